//! The settings that were chosen at run time.

use std::collections::HashMap;

use keystead_core::events::Cause;
use keystead_core::events::admin::SettingChanged;

use crate::{Conn, Result, events};

pub async fn all(conn: &mut Conn) -> Result<HashMap<String, String>> {
    let rows = sqlx::query!("SELECT name, value FROM settings").fetch_all(conn).await?;
    Ok(rows.into_iter().map(|row| (row.name, row.value)).collect())
}

/// Without a value, the setting goes back to its default. Call it in a transaction.
pub async fn set(conn: &mut Conn, cause: &Cause, name: &str, value: Option<String>) -> Result<()> {
    let write = match &value {
        Some(value) => sqlx::query!(
            "INSERT INTO settings VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2",
            name,
            value
        ),
        None => sqlx::query!("DELETE FROM settings WHERE name = $1", name),
    };
    write.execute(&mut *conn).await?;
    events::record(conn, cause, &SettingChanged { name: name.into(), value }).await
}
