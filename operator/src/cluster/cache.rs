//! The cluster's resources, kept small: there may be tens of thousands.

use std::collections::{BTreeSet, HashMap};
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use keystead_core::clock::Timestamp;
use keystead_core::ownership::Owner;
use keystead_crds::marks::FINALIZER;
use kube::api::DynamicObject;
use serde_json::Value;

use crate::driver::{Reason, Reference, Resource};

pub type Key = Arc<Owner>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum State {
    Ready,
    Reconciling,
    Conflict,
    Stalled,
    Suspended,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// A [`Resource`] as JSON, which takes a fraction of the memory.
    packed: Box<[u8]>,
    pub uid: Box<str>,
    pub version: Box<str>,
    pub finalizers: Box<[String]>,
    pub deleting: bool,
    pub state: State,
    pub last_rotation: Option<Timestamp>,
    pub next_rotation: Option<Timestamp>,
    generation: i64,
    annotations: u64,
    references: Box<[u64]>,
}

impl Entry {
    pub fn resource(&self) -> serde_json::Result<Resource> {
        serde_json::from_slice(&self.packed)
    }

    pub fn has_finalizer(&self) -> bool {
        self.finalizers.iter().any(|finalizer| finalizer == FINALIZER)
    }

    /// The operator's own writes, to the status and the finalizer, call for no further pass.
    fn was_edited_since(&self, earlier: &Self) -> bool {
        let intent = |entry: &Self| (entry.generation, entry.annotations, entry.deleting);
        self.uid != earlier.uid
            || intent(self) != intent(earlier)
            || (earlier.has_finalizer() && !self.has_finalizer() && !self.deleting)
    }

    /// The answer to a write and the watch race each other.
    fn is_older_than(&self, other: &Self) -> bool {
        let versions = self.version.parse::<u128>().ok().zip(other.version.parse().ok());
        self.uid == other.uid && versions.is_some_and(|(this, that)| this < that)
    }
}

#[derive(Default)]
pub struct Cache {
    entries: HashMap<Key, Box<Entry>>,
    /// Who refers to what, by a hash of the latter. A collision costs a needless pass.
    dependents: BTreeSet<(u64, Key)>,
    hasher: RandomState,
}

pub fn identify(kind: &str, object: &DynamicObject) -> Owner {
    let (namespace, name) = (object.metadata.namespace.clone(), object.metadata.name.clone());
    Owner { kind: kind.into(), namespace: namespace.unwrap_or_default(), name: name.unwrap_or_default() }
}

impl Cache {
    pub fn get(&self, id: &Owner) -> Option<&Entry> {
        self.entries.get(id).map(AsRef::as_ref)
    }

    /// The cache's own key, if it has one, so that the name is held once.
    pub fn key(&self, id: Owner) -> Key {
        self.entries.get_key_value(&id).map_or_else(|| id.into(), |(key, _)| key.clone())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Key, &Entry)> {
        self.entries.iter().map(|(key, entry)| (key, entry.as_ref()))
    }

    /// Returns whether the object calls for a pass. What was `listed` is believed even if its version went back, as
    /// after a restore of etcd.
    pub fn insert(&mut self, key: &Key, object: DynamicObject, listed: bool) -> bool {
        let entry = self.entry(key, object);
        if !listed && self.get(key).is_some_and(|held| entry.is_older_than(held)) {
            return false;
        }
        let edited = self.remove(key).is_none_or(|held| entry.was_edited_since(&held));
        self.dependents.extend(entry.references.iter().map(|reference| (*reference, key.clone())));
        self.entries.insert(key.clone(), entry.into());
        edited
    }

    pub fn remove(&mut self, key: &Key) -> Option<Box<Entry>> {
        let entry = self.entries.remove(key)?;
        for reference in &entry.references {
            self.dependents.remove(&(*reference, key.clone()));
        }
        Some(entry)
    }

    /// `namespace` matters only for a Secret.
    pub fn dependents(&self, namespace: &str, reference: &Reference) -> Vec<Key> {
        let hash = self.hash(namespace, reference);
        let first = Arc::new(Owner { kind: String::new(), namespace: String::new(), name: String::new() });
        self.dependents
            .range((hash, first)..)
            .take_while(|(found, _)| *found == hash)
            .map(|(_, key)| key.clone())
            .collect()
    }

    fn hash(&self, namespace: &str, reference: &Reference) -> u64 {
        self.hasher.hash_one((matches!(reference, Reference::Secret(_)).then_some(namespace), reference))
    }

    fn entry(&self, id: &Owner, object: DynamicObject) -> Entry {
        let DynamicObject { metadata, mut data, .. } = object;
        let mut take = |field| data.get_mut(field).map(Value::take).unwrap_or_default();
        let annotations =
            metadata.annotations.into_iter().flatten().filter(|(name, _)| name.starts_with("keystead.dev/"));
        let resource = Resource {
            id: id.clone(),
            generation: metadata.generation.unwrap_or_default(),
            annotations: annotations.collect(),
            spec: take("spec"),
            status: take("status"),
        };
        let time = |field| resource.status[field].as_str().and_then(|time| time.parse().ok());
        Entry {
            packed: serde_json::to_vec(&resource).unwrap_or_default().as_slice().into(),
            uid: metadata.uid.unwrap_or_default().into(),
            version: metadata.resource_version.unwrap_or_default().into(),
            finalizers: metadata.finalizers.unwrap_or_default().into(),
            deleting: metadata.deletion_timestamp.is_some(),
            state: state(&resource),
            last_rotation: time("lastRotation"),
            next_rotation: time("nextRotation"),
            generation: resource.generation,
            annotations: self.hasher.hash_one(&resource.annotations),
            references: resource.references().iter().map(|reference| self.hash(&id.namespace, reference)).collect(),
        }
    }
}

fn state(resource: &Resource) -> State {
    let conditions = || resource.status["conditions"].as_array().into_iter().flatten();
    let holds = |type_: &str| conditions().any(|found| found["type"] == type_ && found["status"] == "True");
    if holds("Suspended") {
        State::Suspended
    } else if resource.was_ready() {
        State::Ready
    } else if holds("Stalled") {
        State::Stalled
    } else if conditions().any(|found| found["reason"] == Reason::Conflict.to_string()) {
        State::Conflict
    } else {
        State::Reconciling
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::driver::samples::owner;

    fn object(version: u32, generation: i64, secret: &str) -> DynamicObject {
        let metadata = json!({"uid": "u", "resourceVersion": version.to_string(), "generation": generation});
        serde_json::from_value(json!({"metadata": metadata, "spec": {"secret": {"name": secret}}})).unwrap()
    }

    #[test]
    fn only_an_edit_calls_for_a_pass_and_a_late_event_is_ignored() {
        let (mut cache, key) = (Cache::default(), Arc::new(owner("OAuthClient", "shop/web")));
        assert!(cache.insert(&key, object(9, 1, "a"), false));
        assert!(!cache.insert(&key, object(10, 1, "a"), false));
        assert!(cache.insert(&key, object(12, 2, "b"), false));
        assert!(!cache.insert(&key, object(11, 1, "a"), false));

        let dependents = |namespace, name: &str| cache.dependents(namespace, &Reference::Secret(name.into()));
        assert_eq!(dependents("shop", "b"), [key]);
        assert!(dependents("shop", "a").is_empty() && dependents("blog", "b").is_empty());
    }
}
