//! Hearing what changes in the cluster.

use std::sync::Arc;

use futures::StreamExt;
use k8s_openapi::api::core::v1::Secret;
use keystead_core::ownership::Owner;
use keystead_crds::marks::ROLE_LABEL;
use keystead_store::declared::Holding;
use kube::api::{DynamicObject, PartialObjectMeta};
use kube::runtime::watcher::{Config, Event};
use kube::runtime::{WatchStreamExt, watcher};
use kube::{Api, Client, ResourceExt};
use tokio::sync::mpsc::Sender;

/// A page is held whole while it is read, so its size bounds the memory that a list takes.
const PAGE_SIZE: u32 = 100;

/// What one watch covers.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    pub kind: &'static str,
    pub namespace: Option<String>,
}

impl Scope {
    pub fn covers(&self, id: &Owner) -> bool {
        self.kind == id.kind && self.namespace.as_ref().is_none_or(|namespace| *namespace == id.namespace)
    }
}

pub enum News {
    Resource(Arc<Scope>, Box<Event<DynamicObject>>),
    WatchFailed,
    Secret {
        namespace: String,
        name: String,
    },
    /// Changes to Secrets may have been missed.
    SecretsRelisted,
    Holdings(Vec<Holding>),
}

pub async fn resources(api: Api<DynamicObject>, scope: Arc<Scope>, news: Sender<News>) -> anyhow::Result<()> {
    let mut events = watcher(api, Config::default().page_size(PAGE_SIZE)).default_backoff().boxed();
    while let Some(event) = events.next().await {
        let event = event.inspect_err(|error| {
            tracing::warn!(kind = scope.kind, namespace = scope.namespace, %error, "cannot watch; are the CRDs and RBAC installed?");
        });
        news.send(event.map_or(News::WatchFailed, |event| News::Resource(scope.clone(), event.into()))).await?;
    }
    Ok(())
}

/// Watches only the Secrets that opted in, and only their metadata.
pub async fn secrets(client: Client, namespace: Option<String>, news: Sender<News>) -> anyhow::Result<()> {
    let api: Api<PartialObjectMeta<Secret>> = match &namespace {
        Some(namespace) => Api::namespaced(client, namespace),
        None => Api::all(client),
    };
    let mut events = watcher(api, Config::default().labels(ROLE_LABEL).page_size(PAGE_SIZE)).default_backoff().boxed();
    while let Some(event) = events.next().await {
        match event {
            Ok(Event::Apply(secret) | Event::Delete(secret)) => {
                news.send(News::Secret { namespace: secret.namespace().unwrap_or_default(), name: secret.name_any() })
                    .await?;
            }
            Ok(Event::InitDone) => news.send(News::SecretsRelisted).await?,
            Ok(Event::Init | Event::InitApply(_)) => {}
            Err(error) => tracing::warn!(namespace, %error, "cannot watch Secrets; is the RBAC installed?"),
        }
    }
    Ok(())
}
