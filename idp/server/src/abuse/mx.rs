//! Whether a domain takes mail.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use keystead_core::random;
use simple_dns::rdata::RData;
use simple_dns::{CLASS, Name, Packet, PacketFlag, Question, RCODE, TYPE};
use tokio::net::UdpSocket;

const TIMEOUT: Duration = Duration::from_secs(3);

pub fn system_resolver() -> anyhow::Result<SocketAddr> {
    let configuration = std::fs::read_to_string("/etc/resolv.conf")?;
    let mut servers = configuration.lines().filter_map(|line| line.strip_prefix("nameserver")?.trim().parse().ok());
    Ok(SocketAddr::new(servers.next().context("/etc/resolv.conf names no server")?, 53))
}

/// An error means that the resolver did not say.
pub async fn takes_mail(resolver: SocketAddr, domain: &str) -> anyhow::Result<bool> {
    let Ok(name) = Name::new(domain) else { return Ok(false) };
    // RFC 5321 §5.1: without an MX record, the domain's own address stands in.
    for kind in [TYPE::MX, TYPE::A, TYPE::AAAA] {
        let reply = tokio::time::timeout(TIMEOUT, ask(resolver, &name, kind)).await??;
        let reply = Packet::parse(&reply)?;
        ensure!(!reply.has_flags(PacketFlag::TRUNCATION), "the answer is truncated");
        match reply.rcode() {
            RCODE::NoError => {}
            RCODE::NameError => return Ok(false),
            other => bail!("the resolver answered {other:?}"),
        }
        match reply.answers.iter().map(|answer| &answer.rdata).find(|data| data.type_code() == kind) {
            // RFC 7505: an exchange of "." says that there is none.
            Some(RData::MX(record)) => return Ok(!record.exchange.get_labels().is_empty()),
            Some(_) => return Ok(true),
            None => {}
        }
    }
    Ok(false)
}

async fn ask(resolver: SocketAddr, name: &Name<'_>, kind: TYPE) -> anyhow::Result<Vec<u8>> {
    let id = random::bytes();
    let mut query = Packet::new_query(u16::from_be_bytes(id));
    query.set_flags(PacketFlag::RECURSION_DESIRED);
    query.questions.push(Question::new(name.clone(), kind.into(), CLASS::IN.into(), false));
    let any: IpAddr = if resolver.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() };
    let socket = UdpSocket::bind((any, 0)).await?;
    socket.connect(resolver).await?;
    socket.send(&query.build_bytes_vec()?).await?;
    let mut reply = Vec::with_capacity(4096);
    socket.recv_buf(&mut reply).await?;
    ensure!(reply.starts_with(&id), "the answer is to another question");
    Ok(reply)
}
