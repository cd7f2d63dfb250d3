//! What the work costs with no provider around it. Each runs as this program again, on the servers' core.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::KeySize;
use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, RSA_PKCS1_SHA256, RsaKeyPair};
use axum::body::Bytes;
use axum::http::HeaderValue;
use axum::http::header::CONTENT_TYPE;
use axum::serve::ListenerExt;
use keystead_core::passwords::Hasher;

use crate::load::{Load, Request};
use crate::server::{Server, free_address, pinned};
use crate::work::{PASSWORD, RSA_BITS, Work};

pub const COMMAND: &str = "yardstick";
/// About as long as what a token's signature covers.
const MESSAGE: [u8; 400] = [b'a'; 400];

pub enum Yardstick {
    Operation(&'static str),
    BareRoute { load: Box<Load>, _server: Box<Server> },
}

impl Yardstick {
    pub async fn of(work: Work, load: &Load) -> Result<Option<Self>> {
        Ok(Some(match work {
            Work::Rs256 => Self::Operation("rs256"),
            Work::Es256 => Self::Operation("es256"),
            Work::Login => Self::Operation("argon2id"),
            Work::Jwks | Work::Discovery => Self::bare_route(load).await?,
            Work::Refresh | Work::Introspection => return Ok(None),
        }))
    }

    /// It returns the body that `like` gets.
    async fn bare_route(like: &Load) -> Result<Self> {
        let address = free_address()?;
        let server =
            Server::start(&again(&["serve", &address.to_string(), &like.sample().await?])?, address, "/").await?;
        let requests = like.requests.iter().map(|_| Request::get(address, "/")).collect();
        let load = Load { address, requests, expected: like.expected.clone(), ..*like };
        Ok(Self::BareRoute { load: Box::new(load), _server: Box::new(server) })
    }

    pub async fn rate(&mut self, duration: Duration) -> Result<f64> {
        match self {
            Self::Operation(name) => {
                let command = pinned(&again(&[name, &duration.as_millis().to_string()])?);
                Ok(keystead_e2e::run(command).await?.trim().parse()?)
            }
            Self::BareRoute { load, .. } => load.rate(duration).await,
        }
    }
}

fn again(arguments: &[&str]) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(COMMAND).args(arguments);
    Ok(command)
}

pub async fn run(arguments: &[&str]) -> Result<()> {
    let random = SystemRandom::new();
    match *arguments {
        ["rs256", millis] => {
            let (key, mut signature) = (RsaKeyPair::generate(KeySize::Rsa2048)?, [0; RSA_BITS / 8]);
            repeat(millis, || Ok(key.sign(&RSA_PKCS1_SHA256, &random, &MESSAGE, &mut signature)?))
        }
        ["es256", millis] => {
            let key = EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING)?;
            repeat(millis, || Ok(key.sign(&random, &MESSAGE)?))
        }
        // The quickest way known to us: memory that is reused, in huge pages.
        ["argon2id", millis] => {
            let mut hasher = Hasher::default();
            repeat(millis, || Ok(hasher.hash(PASSWORD)?))
        }
        ["serve", address, body] => serve(address, Bytes::from_static(body.to_owned().leak().as_bytes())).await,
        _ => bail!("there is no such yardstick"),
    }
}

/// Prints how often a second the operation runs, its first time apart.
fn repeat<T>(millis: &str, mut operation: impl FnMut() -> Result<T>) -> Result<()> {
    operation()?;
    let (duration, began, mut count) = (Duration::from_millis(millis.parse()?), Instant::now(), 0.0);
    while began.elapsed() < duration {
        black_box(operation()?);
        count += 1.0;
    }
    println!("{}", count / began.elapsed().as_secs_f64());
    Ok(())
}

async fn serve(address: &str, body: Bytes) -> Result<()> {
    let document = async move || ([(CONTENT_TYPE, HeaderValue::from_static("application/json"))], body);
    let listener = tokio::net::TcpListener::bind(address).await?.tap_io(|stream| drop(stream.set_nodelay(true)));
    Ok(axum::serve(listener, axum::Router::new().route("/", axum::routing::get(document))).await?)
}
