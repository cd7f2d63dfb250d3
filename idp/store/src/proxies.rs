//! The last proxy that was seen and is not trusted.

use std::net::IpAddr;

use keystead_core::clock::Timestamp;

use crate::{Conn, Result};

pub async fn untrusted_since(conn: &mut Conn, since: Timestamp) -> Result<Option<IpAddr>> {
    let address = sqlx::query_scalar!("SELECT address FROM untrusted_proxy WHERE seen_at > $1", since);
    Ok(address.fetch_optional(conn).await?.and_then(|address| address.parse().ok()))
}

pub async fn record_untrusted(conn: &mut Conn, address: IpAddr, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO untrusted_proxy (address, seen_at) VALUES ($1, $2)
         ON CONFLICT (singleton) DO UPDATE SET address = $1, seen_at = $2",
        address.to_string(),
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}
