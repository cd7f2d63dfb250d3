//! Addresses: which ones a resource may make Keystead call, and which one a request came from.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use ipnet::{IpNet, Ipv4Net, Ipv6Net};

const fn v4(a: u8, b: u8, c: u8, prefix: u8) -> Ipv4Net {
    Ipv4Net::new_assert(Ipv4Addr::new(a, b, c, 0), prefix)
}

const fn v6(a: u16, b: u16, prefix: u8) -> Ipv6Net {
    Ipv6Net::new_assert(Ipv6Addr::new(a, b, 0, 0, 0, 0, 0, 0), prefix)
}

/// IANA's special-purpose ranges, multicast and the reserved rest.
const NOT_PUBLIC_V4: [Ipv4Net; 13] = [
    v4(0, 0, 0, 8),
    v4(10, 0, 0, 8),
    v4(100, 64, 0, 10),
    v4(127, 0, 0, 8),
    v4(169, 254, 0, 16),
    v4(172, 16, 0, 12),
    v4(192, 0, 0, 24),
    v4(192, 0, 2, 24),
    v4(192, 168, 0, 16),
    v4(198, 18, 0, 15),
    v4(198, 51, 100, 24),
    v4(203, 0, 113, 24),
    v4(224, 0, 0, 3),
];
const GLOBAL_UNICAST: Ipv6Net = v6(0x2000, 0, 3);
/// Protocol assignments with Teredo, documentation, and 6to4.
const NOT_PUBLIC_V6: [Ipv6Net; 3] = [v6(0x2001, 0, 23), v6(0x2001, 0xdb8, 32), v6(0x2002, 0, 16)];
const NAT64: Ipv6Net = v6(0x64, 0xff9b, 96);
/// Where a cluster keeps its pods and nodes. Nobody on the internet connects from these.
const INTERNAL: [IpNet; 10] = [
    IpNet::V4(v4(10, 0, 0, 8)),
    IpNet::V4(v4(100, 64, 0, 10)),
    IpNet::V4(v4(127, 0, 0, 8)),
    IpNet::V4(v4(169, 254, 0, 16)),
    IpNet::V4(v4(172, 16, 0, 12)),
    IpNet::V4(v4(192, 168, 0, 16)),
    IpNet::V4(v4(240, 0, 0, 4)),
    IpNet::V6(Ipv6Net::new_assert(Ipv6Addr::LOCALHOST, 128)),
    IpNet::V6(v6(0xfc00, 0, 7)),
    IpNet::V6(v6(0xfe80, 0, 10)),
];

/// Which addresses a URL from a resource may lead to.
#[derive(Clone, Debug, Default)]
pub struct OutboundRules {
    pub allowed: Vec<IpNet>,
    pub denied: Vec<IpNet>,
}

impl OutboundRules {
    /// The narrowest listed network that holds the address decides, and a tie denies. Any other must be public.
    pub fn permit(&self, address: IpAddr) -> bool {
        let narrowest = |networks: &[IpNet], address: IpAddr| {
            networks.iter().filter(|network| network.contains(&address)).map(IpNet::prefix_len).max()
        };
        let is_denied = |address| {
            let denied = narrowest(&self.denied, address);
            denied.is_some() && denied >= narrowest(&self.allowed, address)
        };
        !is_denied(address) && !is_denied(destination(address)) && may_call(address, &self.allowed)
    }
}

/// The IPv4 address that a mapped or NAT64 address stands for, or the address itself.
fn destination(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) if NAT64.contains(&address) => Ipv4Addr::from_bits(address.to_bits() as u32).into(),
        address => address,
    }
}

/// Whether `address` is public, or among the `allowed`.
pub fn may_call(address: IpAddr, allowed: &[IpNet]) -> bool {
    let address = destination(address);
    is_within(address, allowed)
        || match address {
            IpAddr::V4(address) => !NOT_PUBLIC_V4.iter().any(|net| net.contains(&address)),
            IpAddr::V6(address) => {
                GLOBAL_UNICAST.contains(&address) && !NOT_PUBLIC_V6.iter().any(|net| net.contains(&address))
            }
        }
}

pub fn is_within(address: IpAddr, networks: &[IpNet]) -> bool {
    networks.iter().any(|network| network.contains(&address.to_canonical()))
}

/// The nearest address that is not a trusted proxy. Whatever stands before it in `X-Forwarded-For` is hearsay.
pub fn client_address<'a>(
    peer: IpAddr,
    forwarded_for: impl DoubleEndedIterator<Item = &'a str>,
    trusted_proxies: &[IpNet],
) -> IpAddr {
    let mut hops = forwarded_for.rev();
    let mut address = peer;
    while is_within(address, trusted_proxies) {
        let Some(earlier) = hops.next().and_then(parse_hop) else { break };
        address = earlier;
    }
    address.to_canonical()
}

/// The caller that `peer` names, if `peer` looks like a proxy that nobody has listed: it is on an internal network,
/// and sends `X-Forwarded-For`. Only the last hop is read, since a proxy writes that one itself.
pub fn unverified_client<'a>(
    peer: IpAddr,
    mut forwarded_for: impl DoubleEndedIterator<Item = &'a str>,
    trusted_proxies: &[IpNet],
) -> Option<IpAddr> {
    let client = forwarded_for.next_back().and_then(parse_hop)?;
    (is_within(peer, &INTERNAL) && !is_within(peer, trusted_proxies)).then(|| client.to_canonical())
}

fn parse_hop(hop: &str) -> Option<IpAddr> {
    let hop = hop.trim();
    hop.parse().ok().or_else(|| Some(hop.parse::<SocketAddr>().ok()?.ip()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_public_or_allowed_addresses_may_be_called() {
        let allowed = ["10.1.0.0/16".parse().unwrap()];
        let verdict = |address: &str| may_call(address.parse().unwrap(), &allowed);
        for address in ["93.184.216.34", "2606:2800:220:1::1", "10.1.2.3", "::ffff:10.1.2.3", "64:ff9b::5db8:d822"] {
            assert!(verdict(address), "{address}");
        }
        let v4 = ["0.0.0.0", "10.2.0.1", "100.64.0.1", "127.0.0.1", "169.254.0.1", "172.31.0.1", "255.255.255.255"];
        let v6 = ["::", "::1", "fe80::1", "fd00::1", "::ffff:127.0.0.1", "64:ff9b::a02:1", "2002:7f00:1::"];
        for address in v4.into_iter().chain(v6) {
            assert!(!verdict(address), "{address}");
        }
    }

    fn permits(allowed: &[&str], denied: &[&str], address: &str) -> bool {
        let parse = |networks: &[&str]| networks.iter().map(|network| network.parse().unwrap()).collect();
        OutboundRules { allowed: parse(allowed), denied: parse(denied) }.permit(address.parse().unwrap())
    }

    #[test]
    fn a_denied_network_is_refused_in_every_spelling() {
        let denied = ["34.118.224.0/20", "2600:2d00:0:4::/64"];
        for address in
            ["34.118.224.0", "34.118.239.255", "::ffff:34.118.224.1", "64:ff9b::2276:e001", "2600:2d00:0:4::1"]
        {
            assert!(permits(&[], &[], address) && !permits(&[], &denied, address), "{address}");
        }
        assert!(permits(&[], &denied, "34.118.223.255") && permits(&[], &denied, "34.118.240.0"));
        assert!(!permits(&[], &denied, "10.0.0.1"));
        assert!(!permits(&[], &["64:ff9b::/96"], "64:ff9b::5db8:d822"));
    }

    #[test]
    fn the_narrowest_network_decides_and_a_tie_denies() {
        assert!(!permits(&["10.0.0.0/8"], &["10.96.0.0/12"], "10.96.0.1"));
        assert!(permits(&["10.0.0.0/8"], &["10.96.0.0/12"], "10.1.0.1"));
        assert!(permits(&["10.0.0.0/8", "10.96.0.7/32"], &["10.96.0.0/12"], "10.96.0.7"));
        assert!(!permits(&["10.96.0.0/12"], &["10.96.0.0/12"], "10.96.0.1"));
        assert!(!permits(&["::ffff:10.96.0.1/128"], &["10.96.0.0/12"], "::ffff:10.96.0.1"));
    }

    #[test]
    fn only_an_unlisted_internal_peer_names_an_unverified_client() {
        let proxies = ["10.1.0.0/16".parse().unwrap()];
        let named = |peer: &str, header: &str| unverified_client(peer.parse().unwrap(), header.split(','), &proxies);
        for peer in ["10.2.0.1", "::ffff:192.168.0.1", "fd00::1", "::1"] {
            assert_eq!(named(peer, "192.0.2.1, 203.0.113.9"), "203.0.113.9".parse().ok(), "{peer}");
        }
        for peer in ["10.1.0.1", "93.184.216.34", "2606:2800:220:1::1"] {
            assert_eq!(named(peer, "203.0.113.9"), None, "{peer}");
        }
        assert_eq!(named("10.2.0.1", "203.0.113.9, unknown"), None);
    }

    #[test]
    fn forwarded_addresses_count_only_from_trusted_proxies() {
        let proxies = ["10.0.0.0/8".parse().unwrap()];
        let client =
            |peer: &str, header: &str| client_address(peer.parse().unwrap(), header.split(','), &proxies).to_string();
        assert_eq!(client("192.0.2.1", "198.51.100.1"), "192.0.2.1");
        assert_eq!(client("10.0.0.1", "203.0.113.9, 198.51.100.1:4711, 10.0.0.2"), "198.51.100.1");
        assert_eq!(client("::ffff:10.0.0.1", "198.51.100.1, unknown"), "10.0.0.1");
    }
}
