//! A cluster's Secrets. They are read when needed, so the operator holds no value longer than a pass.

use std::collections::BTreeMap;

use anyhow::Context;
use async_trait::async_trait;
use k8s_openapi::ByteString;
use k8s_openapi::api::core::v1 as core;
use kube::api::{DeleteParams, ObjectMeta, Patch, PostParams, Preconditions};
use kube::{Api, Client};
use serde_json::json;

use super::{FIELD_MANAGER, patch_params, plain};
use crate::secrets::{Secret, SecretStore};

pub struct ClusterSecrets(pub(super) Client);

impl ClusterSecrets {
    fn api(&self, namespace: &str) -> Api<core::Secret> {
        Api::namespaced(self.0.clone(), namespace)
    }
}

#[async_trait]
impl SecretStore for ClusterSecrets {
    async fn get(&self, namespace: &str, name: &str) -> anyhow::Result<Option<Secret>> {
        let found = self.api(namespace).get_opt(name).await.map_err(plain);
        Ok(found.with_context(|| format!("cannot read Secret {name}"))?.map(|secret| Secret {
            namespace: namespace.into(),
            name: name.into(),
            labels: secret.metadata.labels.unwrap_or_default(),
            annotations: secret.metadata.annotations.unwrap_or_default(),
            data: secret.data.into_iter().flatten().map(|(key, value)| (key, value.0)).collect(),
            version: secret.metadata.resource_version,
        }))
    }

    async fn put(&self, before: Option<&Secret>, after: &Secret) -> anyhow::Result<()> {
        let api = self.api(&after.namespace);
        let written = match before {
            None => {
                let metadata = ObjectMeta {
                    name: Some(after.name.clone()),
                    labels: Some(after.labels.clone()),
                    annotations: Some(after.annotations.clone()),
                    ..ObjectMeta::default()
                };
                let secret = core::Secret { metadata, data: Some(encoded(after)), ..core::Secret::default() };
                api.create(&PostParams { field_manager: Some(FIELD_MANAGER.into()), dry_run: false }, &secret).await
            }
            Some(before) => {
                let patch = json!({
                    "metadata": {
                        "resourceVersion": before.version,
                        "labels": changes(&before.labels, &after.labels),
                        "annotations": changes(&before.annotations, &after.annotations),
                    },
                    "data": changes(&encoded(before), &encoded(after)),
                });
                api.patch(&after.name, &patch_params(), &Patch::Merge(patch)).await
            }
        };
        written.map(drop).map_err(plain).with_context(|| format!("cannot write Secret {}", after.name))
    }

    async fn delete(&self, secret: &Secret) -> anyhow::Result<()> {
        let unchanged = Preconditions { resource_version: secret.version.clone(), uid: None };
        match self.api(&secret.namespace).delete(&secret.name, &DeleteParams::default().preconditions(unchanged)).await
        {
            Err(kube::Error::Api(status)) if status.is_not_found() => Ok(()),
            deleted => {
                deleted.map(drop).map_err(plain).with_context(|| format!("cannot delete Secret {}", secret.name))
            }
        }
    }
}

fn encoded(secret: &Secret) -> BTreeMap<String, ByteString> {
    secret.data.iter().map(|(key, value)| (key.clone(), ByteString(value.clone()))).collect()
}

/// A merge patch (RFC 7396), in which null removes an entry.
fn changes<'a, V: PartialEq>(
    before: &'a BTreeMap<String, V>,
    after: &'a BTreeMap<String, V>,
) -> BTreeMap<&'a String, Option<&'a V>> {
    let changed = before.keys().chain(after.keys()).filter(|key| before.get(*key) != after.get(*key));
    changed.map(|key| (key, after.get(key))).collect()
}
