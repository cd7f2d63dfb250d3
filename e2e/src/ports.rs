//! Loopback ports for the servers of a test.

use std::net::{Ipv4Addr, TcpStream, UdpSocket};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};

static RESERVATIONS: Mutex<Vec<UdpSocket>> = Mutex::new(Vec::new());

/// A TCP port that stays this process's own, even while the server on it restarts.
///
/// It is below the range that the kernel gives to outgoing connections, and holding the UDP port of the same number
/// tells other test processes that it is taken.
pub fn free_port() -> Result<u16> {
    let (port, reservation) = (20_000..32_000)
        .find_map(|port| {
            let reservation = UdpSocket::bind((Ipv4Addr::LOCALHOST, port)).ok()?;
            // Probing with a listener would do, but a child forked meanwhile would hold the port for a moment.
            TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_err().then_some((port, reservation))
        })
        .context("no loopback port between 20000 and 32000 is free")?;
    RESERVATIONS.lock().unwrap_or_else(PoisonError::into_inner).push(reservation);
    Ok(port)
}
