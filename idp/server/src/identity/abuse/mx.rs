//! Whether a domain takes mail.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::{Context, bail};
use hickory_resolver::TokioResolver;
use hickory_resolver::config::{NameServerConfig, ResolveHosts, ResolverConfig};
use hickory_resolver::net::runtime::TokioRuntimeProvider;
use hickory_resolver::net::{DnsError, NetError};
use hickory_resolver::proto::op::ResponseCode;
use hickory_resolver::proto::rr::{Name, RData, RecordType};
use tracing::instrument;

const TIMEOUT: Duration = Duration::from_secs(3);

pub fn system_resolver() -> anyhow::Result<SocketAddr> {
    let configuration = std::fs::read_to_string("/etc/resolv.conf")?;
    let mut servers = configuration.lines().filter_map(|line| line.strip_prefix("nameserver")?.trim().parse().ok());
    Ok(SocketAddr::new(servers.next().context("/etc/resolv.conf names no server")?, 53))
}

/// An error means that the resolver did not say.
#[instrument(name = "mx.takes_mail", level = "trace", skip_all)]
pub async fn takes_mail(resolver: SocketAddr, domain: &str) -> anyhow::Result<bool> {
    let Ok(name) = Name::from_ascii(format!("{domain}.")) else { return Ok(false) };
    // The client would itself answer for `localhost`, with a loopback address.
    if name.is_localhost() {
        return Ok(false);
    }
    let client = client_of(resolver)?;
    // RFC 5321 §5.1: without an MX record, the domain's own address stands in.
    for kind in [RecordType::MX, RecordType::A, RecordType::AAAA] {
        let found = match tokio::time::timeout(TIMEOUT, client.lookup(name.clone(), kind)).await? {
            Ok(found) => found,
            Err(NetError::Dns(DnsError::NoRecordsFound(none))) => match none.response_code {
                ResponseCode::NoError => continue,
                ResponseCode::NXDomain => return Ok(false),
                other => bail!("the resolver answered {other:?}"),
            },
            Err(error) => return Err(error.into()),
        };
        match found.answers().iter().map(|answer| &answer.data).find(|data| data.record_type() == kind) {
            // RFC 7505: an exchange of "." says that there is none.
            Some(RData::MX(record)) => return Ok(!record.exchange.is_root()),
            Some(_) => return Ok(true),
            None => {}
        }
    }
    Ok(false)
}

/// A client serves one check and keeps nothing: the resolver has the cache, and strangers choose the names.
fn client_of(resolver: SocketAddr) -> Result<TokioResolver, NetError> {
    let mut server = NameServerConfig::udp_and_tcp(resolver.ip());
    for connection in &mut server.connections {
        connection.port = resolver.port();
    }
    let config = ResolverConfig::from_name_servers(vec![server]);
    let mut builder = TokioResolver::builder_with_config(config, TokioRuntimeProvider::default());
    let options = builder.options_mut();
    options.timeout = TIMEOUT;
    options.attempts = 0;
    options.cache_size = 0;
    options.use_hosts_file = ResolveHosts::Never;
    builder.build()
}
