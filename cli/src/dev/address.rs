//! Where `keystead dev` listens: on loopback, unless it is told a host.

use std::net::{Ipv4Addr, SocketAddr};

use anyhow::{Context, Result};
use keystead_core::issuer::Issuer;
use tokio::net::TcpListener;

use crate::process::listen;

#[derive(clap::Args)]
pub struct Addresses {
    /// Address of the public listener; port 0 takes a free one
    #[arg(long, env = "KEYSTEAD_LISTEN", default_value = "127.0.0.1:8082", value_name = "ADDR")]
    listen: String,

    /// Address for /metrics, /healthz and /readyz [default: 127.0.0.1:9082, or a free port if that is taken]
    #[arg(long, env = "KEYSTEAD_OPS_LISTEN", value_name = "ADDR")]
    ops_listen: Option<String>,

    /// The public URL [default: http:// and the listen address]
    #[arg(long, env = "KEYSTEAD_ISSUER", value_name = "URL")]
    issuer: Option<Issuer>,
}

pub struct Listeners {
    pub issuer: Issuer,
    pub public: TcpListener,
    pub ops: TcpListener,
    /// Where this process reaches its own public listener.
    pub own_address: SocketAddr,
}

impl Addresses {
    pub async fn bind(&self) -> Result<Listeners> {
        let address = with_host(&self.listen);
        let public = listen("--listen", Some(&address), 8082).await?;
        let ops = match &self.ops_listen {
            Some(address) => listen("--ops-listen", Some(&with_host(address)), 9082).await?,
            None => TcpListener::bind(&[9082, 0].map(|port| SocketAddr::from((Ipv4Addr::LOCALHOST, port)))[..]).await?,
        };

        let mut own_address = public.local_addr()?;
        if own_address.ip().is_unspecified() {
            own_address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        let derived = if address.starts_with("localhost:") {
            format!("http://localhost:{}", own_address.port())
        } else {
            format!("http://{own_address}")
        };
        let issuer = self.issuer.clone().map_or_else(|| derived.parse(), Ok);
        let issuer = issuer.with_context(|| format!("{derived} cannot be the issuer, so set KEYSTEAD_ISSUER"))?;
        Ok(Listeners { issuer, public, ops, own_address })
    }
}

fn with_host(address: &str) -> String {
    address.trim_start_matches(':').parse::<u16>().map_or_else(|_| address.into(), |port| format!("127.0.0.1:{port}"))
}
