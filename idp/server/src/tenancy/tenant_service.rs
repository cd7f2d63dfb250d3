//! The optional outside tenant service. Its answers are never cached, and its failure is never guessed around.

use std::fmt::Display;
use std::time::Duration;

use reqwest::{Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use url::Url;

use super::AccessSettings;
use super::roles::{Belonging, ScopedRole};
use crate::base::fault::Fault;
use crate::base::outbound::Outbound;
use crate::base::settings::secret;

pub struct TenantService {
    base: Url,
    token: Option<SecretString>,
    timeout: Duration,
    outbound: Outbound,
}

impl TenantService {
    pub fn new(access: &AccessSettings, outbound: &Outbound) -> anyhow::Result<Option<Self>> {
        let Some(base) = access.tenant_service_url.clone() else { return Ok(None) };
        let token_file = access.tenant_service_token_file.as_deref();
        let token = secret("KEYSTEAD_TENANT_SERVICE_TOKEN", &access.tenant_service_token, token_file)?;
        let outbound = outbound.for_platform();
        Ok(Some(Self { base, token, timeout: access.tenant_service_timeout, outbound }))
    }

    /// The ids from the root down to the node; none if the node is not in this workspace.
    pub async fn path(&self, workspace_id: &str, node_id: &str) -> Result<Vec<String>, Fault> {
        #[derive(Deserialize)]
        struct Answer {
            ancestors: Vec<Ancestor>,
        }
        #[derive(Deserialize)]
        struct Ancestor {
            id: String,
        }

        if node_id == workspace_id {
            return Ok(vec![node_id.into()]);
        }
        // A URL cannot hold these as a segment.
        if matches!(node_id, "." | "..") {
            return Ok(Vec::new());
        }
        let route = ["hierarchy", "nodes", node_id, "ancestors"];
        let answer: Option<Answer> = self.get(&route, &[("workspaceId", workspace_id)]).await?;
        let ancestors = answer.into_iter().flat_map(|answer| answer.ancestors).map(|ancestor| ancestor.id);
        let path: Vec<String> = ancestors.filter(|id| id != node_id).chain([node_id.into()]).collect();
        Ok(if path.first().is_some_and(|root| root == workspace_id) { path } else { Vec::new() })
    }

    /// `place` is a workspace and one of its nodes.
    pub async fn roles(&self, user_id: &str, place: Option<(&str, &str)>) -> Result<Vec<ScopedRole>, Fault> {
        #[derive(Deserialize)]
        struct Answer {
            roles: Vec<ScopedRole>,
        }

        let Some((workspace_id, node_id)) = place else { return Ok(Vec::new()) };
        let query = [("workspaceId", workspace_id), ("nodeId", node_id)];
        let answer: Option<Answer> = self.get(&["users", user_id, "roles"], &query).await?;
        Ok(answer.map(|answer| answer.roles).unwrap_or_default())
    }

    pub async fn memberships(&self, user_id: &str) -> Result<Vec<Belonging>, Fault> {
        #[derive(Deserialize)]
        struct Answer {
            memberships: Vec<Belonging>,
        }

        let answer: Option<Answer> = self.get(&["users", user_id, "memberships"], &[]).await?;
        Ok(answer.map(|answer| answer.memberships).unwrap_or_default())
    }

    /// None for a 404.
    async fn get<T: DeserializeOwned>(&self, route: &[&str], query: &[(&str, &str)]) -> Result<Option<T>, Fault> {
        let mut url = self.base.clone();
        let no_path = |()| unavailable("its URL can have no path");
        url.path_segments_mut().map_err(no_path)?.pop_if_empty().extend(["tenant", "internal"]).extend(route);
        let call = self.outbound.send(Method::GET, url.as_str(), |request| {
            let request = request.query(query).timeout(self.timeout);
            self.token.iter().fold(request, |request, token| request.bearer_auth(token.expose_secret()))
        });
        let reply = call.await.map_err(unavailable)?;
        (reply.status != StatusCode::NOT_FOUND).then(|| reply.json()).transpose().map_err(unavailable)
    }
}

fn unavailable(error: impl Display) -> Fault {
    tracing::warn!(%error, "the tenant service gave no usable answer");
    Fault::Unavailable("the tenant service is unavailable; try again shortly")
}
