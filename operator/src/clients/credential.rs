//! Which value a client's secret has, and which earlier ones still work.
//!
//! The value lives only in the Secret; the database has hashes. A rotation adds the new hash, then shows the new
//! value, then starts the old one's overlap. Nothing records a half-made rotation: a hash whose value the Secret
//! never showed is dropped, and a value that it does show is taken up.

use chrono::TimeDelta;
use keystead_core::clients::{ClientSecret, hash_secret};
use keystead_core::clock::Timestamp;
use keystead_core::vault::fingerprint;
use keystead_crds::OAuthClient;
use keystead_crds::marks::{CLIENT_SECRET_KEY, REVOKE_ANNOTATION, ROTATE_ANNOTATION};
use kube::ResourceExt;
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

use crate::driver::{PROPAGATION, Subject};
use crate::secrets::Secret;

const ISSUED_AT: &str = "keystead.dev/issued-at";
/// Tells a value that the operator generated from one that was edited in.
const CHECKSUM: &str = "keystead.dev/checksum";
const ROTATED_FOR: &str = "keystead.dev/rotated-for";
const REVOKED_FOR: &str = "keystead.dev/revoked-for";

/// Bounds a row whose Secret something keeps deleting.
const MOST_OVERLAPPING: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct History {
    pub current: Vec<u8>,
    pub issued_at: Timestamp,
    /// Newest first.
    previous: Vec<Previous>,
    answered: Requests,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Previous {
    hash: Vec<u8>,
    issued_at: Timestamp,
    expires_at: Timestamp,
}

/// Values of the annotations that ask for a rotation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Requests {
    rotate: Option<String>,
    revoke: Option<String>,
}

impl Requests {
    fn rotates(&self, answered: &Self) -> bool {
        self.rotate.is_some() && self.rotate != answered.rotate
    }

    fn revokes(&self, answered: &Self) -> bool {
        self.revoke.is_some() && self.revoke != answered.revoke
    }

    fn or(self, earlier: &Self) -> Self {
        Self { rotate: self.rotate.or(earlier.rotate.clone()), revoke: self.revoke.or(earlier.revoke.clone()) }
    }
}

impl History {
    /// The hashes that the IdP accepts.
    pub fn secrets(&self) -> Vec<ClientSecret> {
        let previous = self.previous.iter().map(|old| (&old.hash, old.issued_at, Some(old.expires_at)));
        let all = previous.chain([(&self.current, self.issued_at, None)]);
        all.map(|(hash, created_at, expires_at)| ClientSecret { hash: hash.clone(), created_at, expires_at }).collect()
    }

    pub fn overlap_ends(&self) -> impl Iterator<Item = Timestamp> {
        self.previous.iter().map(|old| old.expires_at)
    }

    /// The last value of the revoke annotation that was answered.
    pub fn revoked_for(&self) -> Option<&String> {
        self.answered.revoke.as_ref()
    }

    pub fn was_rotated_since(&self, earlier: &Self) -> bool {
        self.current != earlier.current || self.answered.revokes(&earlier.answered)
    }

    fn advance(&mut self, hash: Vec<u8>, issued_at: Timestamp, overlap: TimeDelta, requests: Requests) {
        if hash != self.current {
            self.previous.retain(|old| old.hash != hash);
            // The overlap counts from when the Secret shows the new value.
            let expires_at = issued_at + PROPAGATION + overlap;
            let hash = std::mem::replace(&mut self.current, hash);
            self.previous.insert(0, Previous { hash, issued_at: self.issued_at, expires_at });
            self.issued_at = issued_at;
        }
        self.previous.truncate(if requests.revokes(&self.answered) { 0 } else { MOST_OVERLAPPING });
        self.answered = requests.or(&self.answered);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Rotation {
    #[strum(to_string = "on schedule")]
    Scheduled,
    #[strum(to_string = "on request")]
    Requested,
    #[strum(to_string = "and the earlier ones revoked")]
    Revoked,
    #[strum(to_string = "because its source changed")]
    Supplied,
    #[strum(to_string = "because the Secret had lost its value")]
    Lost,
}

pub struct Credential {
    pub value: SecretString,
    generated: bool,
    /// What holds until the Secret shows `value`.
    pub before: History,
    pub after: History,
    pub rotation: Option<Rotation>,
}

impl Credential {
    /// Both the old and the new value work while the Secret is written.
    pub fn secrets_meanwhile(&self) -> Vec<ClientSecret> {
        let mut secrets = self.before.secrets();
        secrets.retain(|secret| secret.hash != self.after.current);
        secrets.push(ClientSecret {
            hash: self.after.current.clone(),
            created_at: self.after.issued_at,
            expires_at: None,
        });
        secrets
    }

    /// Enough to rebuild the history from the Secret alone.
    pub fn annotations(&self) -> impl Iterator<Item = (String, String)> {
        let annotations = [
            (ISSUED_AT, Some(self.after.issued_at.to_rfc3339())),
            // A supplied value may be guessable, so it gets no unkeyed hash.
            (CHECKSUM, self.generated.then(|| fingerprint(self.value.expose_secret()))),
            (ROTATED_FOR, self.after.answered.rotate.clone()),
            (REVOKED_FOR, self.after.answered.revoke.clone()),
        ];
        annotations.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)))
    }
}

pub struct Evidence<'a> {
    pub history: Option<&'a History>,
    /// The hashes in the client's row.
    pub accepted: &'a [ClientSecret],
    pub shown: Option<&'a Secret>,
    pub supplied: Option<SecretString>,
    pub fresh: &'a SecretString,
}

pub fn decide(resource: &OAuthClient, evidence: Evidence, subject: &Subject) -> Credential {
    let (id, schedule, now) = (resource.client_id(), &resource.spec.secret.rotation, subject.now);
    let hash = |value: &str| hash_secret(subject.vault, &id, value);
    let annotation = |name| resource.annotations().get(name).cloned();
    let requests = Requests { rotate: annotation(ROTATE_ANNOTATION), revoke: annotation(REVOKE_ANNOTATION) };
    let overlap = schedule.overlap().to_chrono();
    let generated = evidence.supplied.is_none();

    let shown = evidence.shown.and_then(|secret| Shown::read(secret, hash));
    let Some(mut before) = caught_up(&evidence, shown.as_ref(), overlap, now) else {
        let value = evidence.supplied.unwrap_or_else(|| evidence.fresh.clone());
        let first =
            History { current: hash(value.expose_secret()), issued_at: now, previous: Vec::new(), answered: requests };
        return Credential { value, generated, before: first.clone(), after: first, rotation: None };
    };
    before.previous.retain(|old| old.expires_at > now);

    let (value, rotation) = match (evidence.supplied, shown.filter(|shown| shown.hash == before.current)) {
        (supplied, _) if requests.revokes(&before.answered) => (supplied, Some(Rotation::Revoked)),
        (Some(supplied), _) => {
            let changed = hash(supplied.expose_secret()) != before.current;
            (Some(supplied), changed.then_some(Rotation::Supplied))
        }
        (None, None) => (None, Some(Rotation::Lost)),
        (None, Some(shown)) if !looks_generated(shown.value) => (None, Some(Rotation::Supplied)),
        (None, Some(_)) if requests.rotates(&before.answered) => (None, Some(Rotation::Requested)),
        (None, Some(_)) if schedule.every.is_some_and(|every| before.issued_at + every.to_chrono() <= now) => {
            (None, Some(Rotation::Scheduled))
        }
        (None, Some(shown)) => (Some(shown.value.into()), None),
    };
    let value = value.unwrap_or_else(|| evidence.fresh.clone());
    let mut after = before.clone();
    after.advance(hash(value.expose_secret()), now, overlap, requests);
    Credential { value, generated, before, after, rotation }
}

struct Shown<'a> {
    value: &'a str,
    hash: Vec<u8>,
    /// Whether the checksum fits, if there is one.
    intact: Option<bool>,
    issued_at: Option<Timestamp>,
    answered: Requests,
}

impl<'a> Shown<'a> {
    fn read(secret: &'a Secret, hash: impl Fn(&str) -> Vec<u8>) -> Option<Self> {
        let value = secret.text(CLIENT_SECRET_KEY)?;
        let annotation = |name| secret.annotation(name).map(str::to_owned);
        Some(Self {
            value,
            hash: hash(value),
            intact: secret.annotation(CHECKSUM).map(|checksum| checksum == fingerprint(value)),
            issued_at: secret.annotation(ISSUED_AT).and_then(|time| time.parse().ok()),
            answered: Requests { rotate: annotation(ROTATED_FOR), revoke: annotation(REVOKED_FOR) },
        })
    }
}

/// The history, brought level with a Secret that is ahead of it: after a crash, or with an older or empty database.
fn caught_up(evidence: &Evidence, shown: Option<&Shown>, overlap: TimeDelta, now: Timestamp) -> Option<History> {
    let Some(shown) = shown else { return evidence.history.cloned() };
    let issued_at = shown.issued_at.map_or(now, |time| time.min(now));
    let Some(mut history) = evidence.history.cloned() else {
        let genuine = match &evidence.supplied {
            Some(supplied) => supplied.expose_secret() == shown.value,
            None => looks_generated(shown.value) && shown.intact != Some(false),
        };
        let (current, answered) = (shown.hash.clone(), shown.answered.clone());
        return genuine.then_some(History { current, issued_at, previous: Vec::new(), answered });
    };
    // A Secret restored from an older backup must not bring back a value that was since replaced or revoked.
    let newer = shown.issued_at.is_some() && issued_at >= history.issued_at;
    let accepted = evidence.accepted.iter().any(|secret| secret.hash == shown.hash && secret.expires_at.is_none());
    if shown.hash != history.current && newer && (accepted || shown.intact == Some(true)) {
        history.advance(shown.hash.clone(), issued_at, overlap, shown.answered.clone());
    }
    Some(history)
}

/// Keeps a placeholder in a prepared Secret from becoming the client's secret.
fn looks_generated(value: &str) -> bool {
    value.len() == 43 && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}
