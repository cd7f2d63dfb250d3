//! `keystead break-glass`.

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Context;
use keystead_core::accounts::one_line;
use keystead_core::clock::Clock;
use keystead_core::events::Cause;
use keystead_core::issuer::Issuer;
use keystead_core::users::{Email, PlatformRole};
use keystead_server::console::BREAK_GLASS_PATH;
use keystead_store::admin::break_glass::{self, Pass};

use crate::dev::Instance;
use crate::user::Target;

const LINK_MINUTES: u64 = 10;

#[derive(clap::Args)]
pub struct BreakGlass {
    /// The platform admin to sign in as
    #[arg(long)]
    email: Email,

    /// Why this is needed; it goes into the audit log
    #[arg(long, value_parser = reason)]
    reason: String,

    /// The public URL, and the `iss` of every token; https unless on loopback
    #[arg(long, env = "KEYSTEAD_ISSUER", value_name = "URL")]
    issuer: Option<Issuer>,

    #[command(flatten)]
    target: Target,
}

impl BreakGlass {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        let issuer = match &self.target.data_dir {
            Some(folder) => Instance::running_in(folder)?.issuer.parse()?,
            None => self.issuer.context("KEYSTEAD_ISSUER is not set; give the URL that the link is to lead to")?,
        };
        let mut tx = self.target.open().await?.begin().await?;
        let user = keystead_store::users::find_by_email(&mut tx, &self.email).await?;
        let admin = user.filter(|user| user.is_active() && user.role == PlatformRole::Admin).with_context(|| {
            format!(
                "{} is no active platform admin; name one, or make one with `keystead user create --admin`",
                self.email
            )
        })?;
        let (cause, pass) =
            (Cause::new("cli", Clock::default().now()), Pass { user_id: admin.id, reason: self.reason });
        let token = break_glass::issue(&mut tx, &cause, pass, cause.at + Duration::from_mins(LINK_MINUTES)).await?;
        tx.commit().await?;
        eprintln!(
            "Open this link within {LINK_MINUTES} minutes. It works once, and needs no password or second factor."
        );
        println!("{}?token={token}", issuer.url(BREAK_GLASS_PATH));
        Ok(ExitCode::SUCCESS)
    }
}

fn reason(text: &str) -> Result<String, &'static str> {
    one_line(text).ok().flatten().ok_or("say why in 1 to 200 characters, on one line")
}
