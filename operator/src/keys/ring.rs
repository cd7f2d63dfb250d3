//! One algorithm's keys, as the planner sees them and as the Secret stores them.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::keys::{KeyService, KeyTimes, Phase, PrivateKey};
use keystead_core::ownership::Owner;
use secrecy::ExposeSecret;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A private key. It serialises in the clear, so whatever holds one is sealed before it is stored.
#[derive(Clone)]
pub struct Material(pub Arc<PrivateKey>);

impl Material {
    pub fn thumbprint(&self) -> String {
        self.0.public_key().thumbprint()
    }

    pub fn service(&self) -> Option<KeyService> {
        self.0.remote().map(|key| key.service)
    }
}

impl From<PrivateKey> for Material {
    fn from(key: PrivateKey) -> Self {
        Self(Arc::new(key))
    }
}

impl PartialEq for Material {
    fn eq(&self, other: &Self) -> bool {
        self.0.public_key() == other.0.public_key()
    }
}

impl fmt::Debug for Material {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.thumbprint())
    }
}

impl Serialize for Material {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.encoded().expose_secret().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Material {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PrivateKey::decode(&Vec::deserialize(deserializer)?).map(Self::from).map_err(D::Error::custom)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Key {
    pub kid: String,
    pub material: Material,
    pub times: KeyTimes,
}

impl Key {
    pub fn standby(kid: String, material: Material, now: Timestamp) -> Self {
        Self {
            kid,
            material,
            times: KeyTimes { published_at: now, signs_from: None, signs_until: None, expires_at: None },
        }
    }

    /// A standby whose turn is not fixed. It has signed nothing.
    pub fn is_waiting(&self) -> bool {
        self.times.signs_from.is_none()
    }

    /// Signs, or is about to, and has no successor.
    pub fn is_last(&self) -> bool {
        self.times.signs_from.is_some() && self.times.signs_until.is_none()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Ring {
    pub owner: Owner,
    /// Its SigningKey is gone, or names another algorithm now.
    pub kept: bool,
    pub revision: i64,
    pub publish_ahead_seconds: i64,
    pub started_at: Timestamp,
    pub record: Record,
    /// In the order of their ids.
    pub keys: Vec<Key>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Record {
    pub overlap_seconds: i64,
    /// For the console, which shows when a rotation is overdue.
    pub every_seconds: i64,
    /// The last value of the rotate annotation that was seen.
    pub rotated_for: Option<String>,
    /// The time of the last "Rotate now" that was seen.
    pub requested_at: Option<Timestamp>,
    /// The standby is to take over as soon as it may.
    pub rotation_wanted: bool,
    /// Each is imported once, so that a key which has been rotated out does not come back.
    pub imported: Vec<Imported>,
    pub revoked: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Imported {
    /// The Secret's name and key.
    pub source: String,
    pub kid: String,
    pub thumbprint: String,
}

impl Ring {
    pub fn empty(owner: &Owner, now: Timestamp) -> Self {
        let (owner, record) = (owner.clone(), Record::default());
        Self { owner, kept: false, revision: 0, publish_ahead_seconds: 0, started_at: now, record, keys: Vec::new() }
    }

    pub fn publish_ahead(&self) -> TimeDelta {
        TimeDelta::seconds(self.publish_ahead_seconds)
    }

    pub fn key(&self, kid: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.kid == kid)
    }

    pub fn signer(&self, now: Timestamp) -> Option<&Key> {
        self.keys.iter().find(|key| key.times.phase(now) == Phase::Signing)
    }

    pub fn revoke(&mut self, kids: &[String]) {
        self.record.revoked.extend(self.keys.extract_if(.., |key| kids.contains(&key.kid)).map(|key| key.kid));
    }

    pub fn add(&mut self, key: Key) {
        self.keys.retain(|held| held.kid != key.kid);
        self.keys.push(key);
        self.keys.sort_by(|a, b| a.kid.cmp(&b.kid));
    }
}

/// The ring to go on from, given the database's copy and the Secret's.
///
/// The database is written first, so it is either level with the Secret or ahead. If it is level and differs, or is
/// behind, it was edited, emptied or restored, and the Secret, which is authenticated as a whole, is right.
pub fn recover(database: Option<&Ring>, backup: Option<&Ring>, now: Timestamp) -> Option<Ring> {
    let Some(backup) = backup.filter(|backup| database.is_none_or(|ring| ring.revision <= backup.revision)) else {
        return database.cloned();
    };
    let mut ring = backup.clone();
    for key in ring.keys.iter_mut().filter(|key| key.is_waiting()) {
        if database.is_none_or(|ring| ring.key(&key.kid).is_none()) {
            key.times.published_at = now;
        }
    }
    // What the IdP has been signing with in the meantime must outlast its tokens too.
    for stray in database.iter().flat_map(|ring| &ring.keys).filter(|key| !backup.record.revoked.contains(&key.kid)) {
        let known = backup.key(&stray.kid).map(|key| key.times.phase(now));
        match (stray.times.phase(now), known) {
            (Phase::Signing, None | Some(Phase::Retiring | Phase::Expired)) => {
                ring.add(Key {
                    times: KeyTimes { signs_until: Some(now), expires_at: None, ..stray.times },
                    ..stray.clone()
                });
            }
            (Phase::Retiring, None) => ring.add(stray.clone()),
            _ => {}
        }
    }
    Some(ring)
}
