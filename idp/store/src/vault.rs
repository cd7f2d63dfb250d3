//! Opening the vault, and moving everything sealed to a new master key.

use std::sync::Arc;

use keystead_core::random;
use keystead_core::vault::{Sealer, Vault};
use secrecy::ExposeSecret;
use sqlx::AssertSqlSafe;

use crate::{Conn, Result, Store};

const HASH_KEY_CONTEXT: &str = "hash-key";

/// Proves the master key against the database, making the hash key on first use. A wrong key changes nothing.
pub async fn open(conn: &mut Conn, sealer: Arc<Sealer>) -> Result<Vault> {
    loop {
        if let Some(sealed) =
            sqlx::query_scalar!("SELECT sealed_hash_key FROM vault").fetch_optional(&mut *conn).await?
        {
            let hash_key = sealer.open(HASH_KEY_CONTEXT, &sealed)?;
            return Ok(Vault::new(sealer, hash_key.expose_secret()));
        }
        let fresh = sealer.seal(HASH_KEY_CONTEXT, &random::bytes::<32>())?;
        sqlx::query!("INSERT INTO vault (sealed_hash_key) VALUES ($1) ON CONFLICT DO NOTHING", fresh)
            .execute(&mut *conn)
            .await?;
    }
}

/// Re-seals, in one transaction, every `sealed_*` column that this role may update. Returns how many values moved.
pub async fn reseal(store: &Store, sealer: &Sealer) -> Result<usize> {
    let Some(previous_mark) = sealer.previous_mark() else { return Ok(0) };
    let mut tx = store.begin().await?;
    let columns = sqlx::query!(
        r#"SELECT quote_ident(table_name) AS "table!", quote_ident(column_name) AS "column!"
           FROM information_schema.columns
           WHERE table_schema = current_schema() AND starts_with(column_name, 'sealed_')
             AND has_column_privilege(format('%I.%I', table_schema, table_name), column_name, 'UPDATE')
           ORDER BY 1, 2"#
    )
    .fetch_all(&mut *tx)
    .await?;

    let mut moved = 0;
    for (table, column) in columns.into_iter().map(|row| (row.table, row.column)) {
        let select = format!("SELECT {column} FROM {table} WHERE position($1 IN {column}) = 1 FOR UPDATE");
        let old: Vec<Vec<u8>> =
            sqlx::query_scalar(AssertSqlSafe(select)).bind(previous_mark).fetch_all(&mut *tx).await?;
        let new = old.iter().map(|sealed| sealer.reseal(sealed)).collect::<Result<Vec<_>, _>>()?;
        let update = format!(
            "UPDATE {table} SET {column} = moved.new FROM unnest($1, $2) AS moved (old, new) WHERE {column} = moved.old"
        );
        sqlx::query(AssertSqlSafe(update)).bind(&old).bind(&new).execute(&mut *tx).await?;
        moved += old.len();
    }
    tx.commit().await?;
    Ok(moved)
}
