//! The one HTTP client for URLs that come from resources, whose authors must not reach the platform's own network.

use std::net::{IpAddr, SocketAddr};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use keystead_core::network::OutboundRules;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use reqwest::{Certificate, Method, RequestBuilder, Response, StatusCode};
use serde::de::DeserializeOwned;
use tokio::sync::OnceCell;
use tracing::Instrument;
use url::{Host, Url};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const TOTAL_TIMEOUT: Duration = Duration::from_secs(10);
const LARGEST_REPLY: usize = 1024 * 1024;

/// No message repeats the URL, which may carry a secret.
#[derive(Debug, thiserror::Error)]
pub enum OutboundError {
    #[error("the URL is not http or https")]
    NotHttp,
    #[error(
        "the host's address is not public, or is in KEYSTEAD_OUTBOUND_DENY; the platform can allow it with \
         KEYSTEAD_OUTBOUND_ALLOW"
    )]
    PrivateAddress,
    #[error("the call failed: {0}")]
    Failed(String),
    #[error("the reply is larger than 1 MiB")]
    TooLarge,
    #[error("the reply has status {0}; redirects are not followed")]
    Status(StatusCode),
    #[error("the reply is not the expected JSON")]
    NotJson,
}

impl From<reqwest::Error> for OutboundError {
    fn from(error: reqwest::Error) -> Self {
        let error = anyhow::Error::from(error.without_url());
        if error.chain().any(<dyn std::error::Error>::is::<Self>) {
            Self::PrivateAddress
        } else {
            Self::Failed(format!("{error:#}"))
        }
    }
}

pub struct Outbound {
    rules: Arc<OutboundRules>,
    extra_authorities: Vec<Certificate>,
    /// Built on first use: reading the system's certificates costs time and memory that many replicas never need.
    client: OnceCell<reqwest::Client>,
}

pub struct Reply {
    pub status: StatusCode,
    pub body: Vec<u8>,
    /// `Retry-After`, if it is given in seconds.
    pub retry_after: Option<u32>,
}

impl Reply {
    fn head(response: &Response) -> Self {
        let retry_after = response.headers().get("retry-after").and_then(|value| value.to_str().ok()?.parse().ok());
        Self { status: response.status(), retry_after, body: Vec::new() }
    }

    pub fn successful(self) -> Result<Self, OutboundError> {
        if self.status.is_success() { Ok(self) } else { Err(OutboundError::Status(self.status)) }
    }

    pub fn json<T: DeserializeOwned>(self) -> Result<T, OutboundError> {
        serde_json::from_slice(&self.successful()?.body).map_err(|_| OutboundError::NotJson)
    }
}

impl Outbound {
    pub fn new(rules: OutboundRules, ca_bundle: Option<&Path>) -> anyhow::Result<Self> {
        let read = |path| {
            let authorities = Certificate::from_pem_bundle(&std::fs::read(path)?)?;
            anyhow::ensure!(!authorities.is_empty(), "it holds no PEM certificate");
            Ok(authorities)
        };
        let bundle = ca_bundle.map(read).transpose();
        Ok(Self {
            rules: rules.into(),
            extra_authorities: bundle.context("KEYSTEAD_OUTBOUND_CA_BUNDLE cannot be used")?.unwrap_or_default(),
            client: OnceCell::new(),
        })
    }

    /// For a URL in the platform's own settings, which may lead anywhere. Never give it one from a resource or a request.
    pub fn for_platform(&self) -> Self {
        let everywhere = [ipnet::Ipv4Net::default().into(), ipnet::Ipv6Net::default().into()];
        let rules = OutboundRules { allowed: everywhere.into(), denied: Vec::new() };
        Self { rules: rules.into(), extra_authorities: self.extra_authorities.clone(), client: OnceCell::new() }
    }

    #[cfg(test)]
    pub fn rules(&self) -> &OutboundRules {
        &self.rules
    }

    pub async fn get(&self, url: &str) -> Result<Reply, OutboundError> {
        self.send(Method::GET, url, |request| request).await
    }

    pub async fn send(
        &self,
        method: Method,
        url: &str,
        prepare: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Result<Reply, OutboundError> {
        let mut response = self.begin(method, url, prepare).await?;
        let mut reply = Reply::head(&response);
        while let Some(chunk) = response.chunk().await? {
            if reply.body.len() + chunk.len() > LARGEST_REPLY {
                return Err(OutboundError::TooLarge);
            }
            reply.body.extend_from_slice(&chunk);
        }
        Ok(reply)
    }

    /// Posts something whose receipt the status alone confirms. The reply's body is not read.
    pub async fn deliver(
        &self,
        url: &str,
        prepare: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Result<Reply, OutboundError> {
        Ok(Reply::head(&self.begin(Method::POST, url, prepare).await?))
    }

    async fn begin(
        &self,
        method: Method,
        url: &str,
        prepare: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Result<Response, OutboundError> {
        let url = Url::parse(url).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or(OutboundError::NotHttp)?;
        // An address in the URL never reaches the resolver.
        let literal: Option<IpAddr> = match url.host() {
            Some(Host::Ipv4(address)) => Some(address.into()),
            Some(Host::Ipv6(address)) => Some(address.into()),
            Some(Host::Domain(_)) | None => None,
        };
        if literal.is_some_and(|address| !self.rules.permit(address)) {
            return Err(OutboundError::PrivateAddress);
        }

        let client = self.client.get_or_try_init(async || self.build_client()).await?;
        // The host alone: the rest of a URL may carry a secret.
        let span = tracing::trace_span!(
            "outbound",
            otel.kind = "client",
            http.request.method = method.as_str(),
            server.address = url.host_str(),
        );
        Ok(prepare(client.request(method, url)).send().instrument(span).await?)
    }

    fn build_client(&self) -> reqwest::Result<reqwest::Client> {
        reqwest::Client::builder()
            .user_agent(concat!("keystead/", env!("CARGO_PKG_VERSION")))
            .connect_timeout(CONNECT_TIMEOUT)
            .timeout(TOTAL_TIMEOUT)
            .redirect(reqwest::redirect::Policy::none())
            // A proxy would resolve names itself, past the guard.
            .no_proxy()
            .dns_resolver(Arc::new(GuardedResolver(self.rules.clone())))
            .tls_certs_merge(self.extra_authorities.clone())
            .build()
    }
}

/// Judges the very addresses that are then connected to, so a name cannot change its answer in between.
struct GuardedResolver(Arc<OutboundRules>);

impl Resolve for GuardedResolver {
    fn resolve(&self, name: Name) -> Resolving {
        let rules = self.0.clone();
        Box::pin(async move {
            let found = tokio::net::lookup_host((name.as_str(), 0)).await?;
            let callable: Vec<SocketAddr> = found.filter(|address| rules.permit(address.ip())).collect();
            if callable.is_empty() {
                return Err(OutboundError::PrivateAddress.into());
            }
            Ok(Box::new(callable.into_iter()) as Addrs)
        })
    }
}
