use keystead_core::clock::Timestamp;
use keystead_core::keys::{Algorithm, KeyService, PrivateKey, RemoteKey};
use keystead_core::ownership::Owner;
use keystead_core::vault::{Sealer, VaultError};
use keystead_crds::SigningKey;
use keystead_store::declared::keys::{self as declared, StoredRing, TokenLifetime};

use super::backup::{self, Backup};
use super::ring::{Key, Material, Ring};
use super::{algorithm, plan, service};
use crate::driver::Reconciler;
use crate::secrets::Secret;

pub struct Observed {
    /// One for each algorithm.
    pub rings: Vec<Found>,
    pub import: Option<Secret>,
    /// As many new keys as the plan takes.
    pub spares: Vec<Material>,
    /// Why the key service gave fewer.
    pub kms_fault: Option<String>,
    /// The time for which that number is right.
    pub now: Timestamp,
}

pub struct Found {
    pub algorithm: Algorithm,
    /// The database's revision, which a write must still find.
    pub revision: i64,
    /// The database's copy, without the keys that cannot be opened.
    pub database: Option<Ring>,
    /// Its rows are damaged, disagree with each other, or are sealed under the previous master key.
    pub needs_rewrite: bool,
    pub backup: Backup,
    pub lifetimes: Vec<TokenLifetime>,
    /// Some client's tokens can be signed with no other algorithm.
    pub demanded: bool,
    /// When an admin last pressed "Rotate now".
    pub requested_at: Option<Timestamp>,
}

pub async fn observe(
    reconciler: &Reconciler,
    owner: &Owner,
    resource: Option<&SigningKey>,
) -> anyhow::Result<Observed> {
    let wanted = resource.map(|resource| algorithm(resource.spec.algorithm()));
    let mut rings = Vec::new();
    for algorithm in [Algorithm::RS256, Algorithm::ES256, Algorithm::EdDSA] {
        rings.push(find(reconciler, owner, algorithm, wanted == Some(algorithm)).await?);
    }
    let import = match resource.and_then(|resource| resource.spec.import_from.as_ref()) {
        Some(from) => reconciler.secrets.get(&owner.namespace, &from.name).await?,
        None => None,
    };
    let mut observed = Observed { rings, import, spares: Vec::new(), kms_fault: None, now: reconciler.clock.now() };
    // RSA keys take long to make, so the planner is asked first. The clock is read afterwards: a key's notice
    // begins when it is stored.
    while let Some((resource, algorithm)) = resource
        .zip(wanted)
        .filter(|(resource, _)| observed.kms_fault.is_none() && plan::lacks_spare(resource, &observed, owner))
    {
        tracing::debug!(name = resource.metadata.name, %algorithm, "generating a key");
        match service(resource) {
            None => observed.spares.push(generate(algorithm).await?.into()),
            Some(service) if reconciler.rehearsing => observed.spares.push(stand_in(service, algorithm).await?),
            Some(service) => match reconciler.key_services.spare(service, algorithm, &observed.spares).await {
                Ok(spare) => observed.spares.push(spare),
                Err(error) => observed.kms_fault = Some(format!("{error:#}")),
            },
        }
        observed.now = reconciler.clock.now();
    }
    Ok(observed)
}

async fn generate(algorithm: Algorithm) -> anyhow::Result<PrivateKey> {
    Ok(tokio::task::spawn_blocking(move || PrivateKey::generate(algorithm)).await??)
}

/// A rehearsal must leave nothing behind in a key service.
async fn stand_in(service: KeyService, algorithm: Algorithm) -> anyhow::Result<Material> {
    let public_key = generate(algorithm).await?.verifying_key()?;
    Ok(PrivateKey::from_remote(RemoteKey { service, reference: String::new(), public_key })?.into())
}

async fn find(reconciler: &Reconciler, owner: &Owner, algorithm: Algorithm, wanted: bool) -> anyhow::Result<Found> {
    let sealer = reconciler.vault.sealer();
    let mut conn = reconciler.store.conn().await?;
    let mut found = open(algorithm, declared::ring(&mut conn, algorithm).await?, sealer);
    if wanted || found.database.as_ref().is_some_and(|ring| ring.owner == *owner) {
        found.lifetimes = declared::token_lifetimes(&mut conn, algorithm).await?;
        found.demanded = declared::is_demanded(&mut conn, algorithm).await?;
        found.requested_at = keystead_store::admin::keys::rotation_requested_at(&mut conn, algorithm).await?;
        drop(conn);
        let secret = reconciler.secrets.get(&reconciler.settings.platform_namespace, &backup::name(algorithm)).await?;
        found.backup = Backup::open(secret, algorithm, sealer);
    }
    Ok(found)
}

fn open(algorithm: Algorithm, stored: StoredRing, sealer: &Sealer) -> Found {
    let StoredRing { revision, row, keys: rows, damaged } = stored;
    let open_key = |row: &keystead_core::keys::StoredKey| {
        let key = PrivateKey::open(sealer, &row.kid, &row.sealed_private_key)?;
        let authentic = key.public_key() == row.public_key && key.algorithm() == algorithm;
        authentic
            .then(|| Key { kid: row.kid.clone(), material: key.into(), times: row.times })
            .ok_or(VaultError::Damaged)
    };
    let owner = row.as_ref().map(|row| &row.owner).or(rows.iter().find_map(|row| row.owner.as_ref()));
    let database = owner.map(|owner| {
        let mut ring = Ring::empty(owner, rows.first().map(|row| row.lineage_started_at).unwrap_or_default());
        ring.publish_ahead_seconds = rows.first().map_or(0, |row| row.publish_ahead.num_seconds());
        ring.revision = revision;
        if let Some(row) = &row {
            ring.kept = row.kept;
            ring.record = serde_json::from_value(row.record.clone()).unwrap_or_default();
        }
        rows.iter().filter_map(|row| open_key(row).ok()).for_each(|key| ring.add(key));
        ring
    });
    let sound = rows.iter().all(|row| {
        database.as_ref().is_some_and(|ring| {
            ring.key(&row.kid).is_some()
                && (row.owner.as_ref(), row.publish_ahead, row.lineage_started_at)
                    == (Some(&ring.owner), ring.publish_ahead(), ring.started_at)
                && sealer.is_current(&row.sealed_private_key)
        })
    });
    Found { revision, database, needs_rewrite: damaged || !sound, ..Found::nothing(algorithm) }
}

impl Found {
    pub fn nothing(algorithm: Algorithm) -> Self {
        let (backup, lifetimes) = (Backup::default(), Vec::new());
        Self {
            algorithm,
            revision: 0,
            database: None,
            needs_rewrite: false,
            backup,
            lifetimes,
            demanded: false,
            requested_at: None,
        }
    }
}
