//! Addresses: which ones a resource may make Keystead call, and which one a request came from.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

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

/// Whether a URL from a resource may lead to `address`: it is public, or the platform allows it.
pub fn may_call(address: IpAddr, allowed: &[IpNet]) -> bool {
    let address = match address.to_canonical() {
        IpAddr::V6(address) if NAT64.contains(&address) => Ipv4Addr::from_bits(address.to_bits() as u32).into(),
        address => address,
    };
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
    let mut hops = forwarded_for.rev().map(str::trim);
    let mut address = peer;
    while is_within(address, trusted_proxies) {
        let parse = |hop: &str| hop.parse().ok().or_else(|| Some(hop.parse::<std::net::SocketAddr>().ok()?.ip()));
        let Some(earlier) = hops.next().and_then(parse) else { break };
        address = earlier;
    }
    address.to_canonical()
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
