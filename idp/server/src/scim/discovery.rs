//! What the server says of itself (RFC 7644 §4). It is the same for every workspace, so it needs no token.

use std::sync::Arc;

use axum::extract::{Path, State};
use serde_json::{Value, json};

use super::BASE;
use super::listing::MOST_RESULTS;
use super::resources::Kind;
use super::wire::{Scim, ScimError};
use crate::tokens::TokenService;

fn described(service: &TokenService, mut resource: Value, resource_type: &str, path: &str) -> Value {
    resource["schemas"] = json!([format!("urn:ietf:params:scim:schemas:core:2.0:{resource_type}")]);
    resource["meta"] =
        json!({"resourceType": resource_type, "location": service.issuer.url(&format!("{BASE}/{path}"))});
    resource
}

pub async fn configuration(State(service): State<Arc<TokenService>>) -> Scim {
    let configuration = json!({
        "patch": {"supported": true},
        "bulk": {"supported": false, "maxOperations": 0, "maxPayloadSize": 0},
        "filter": {"supported": true, "maxResults": MOST_RESULTS},
        "changePassword": {"supported": false},
        "sort": {"supported": false},
        "etag": {"supported": false},
        "authenticationSchemes": [{
            "type": "oauthbearertoken",
            "name": "Bearer token",
            "description": "A workspace's API key or access token with the scope keystead:scim",
        }],
    });
    Scim(described(&service, configuration, "ServiceProviderConfig", "ServiceProviderConfig"))
}

pub async fn resource_types(
    State(service): State<Arc<TokenService>>,
    id: Option<Path<String>>,
) -> Result<Scim, ScimError> {
    let types = Kind::ALL.map(|kind| {
        let resource = kind.resource_type();
        let extensions = Value::from_iter(resource.extensions().map(|urn| json!({"schema": urn, "required": false})));
        json!({"id": resource.name, "name": resource.name, "endpoint": kind.endpoint(), "schema": resource.schema, "schemaExtensions": extensions})
    });
    all_or_one(&service, "ResourceType", types, id)
}

pub async fn schemas(State(service): State<Arc<TokenService>>, id: Option<Path<String>>) -> Result<Scim, ScimError> {
    all_or_one(&service, "Schema", Kind::ALL.iter().flat_map(|kind| kind.resource_type().schemas()), id)
}

fn all_or_one(
    service: &TokenService,
    resource_type: &str,
    all: impl IntoIterator<Item = Value>,
    id: Option<Path<String>>,
) -> Result<Scim, ScimError> {
    let mut all = all.into_iter().map(|resource| {
        let path = format!("{resource_type}s/{}", resource["id"].as_str().unwrap_or_default());
        described(service, resource, resource_type, &path)
    });
    if let Some(Path(id)) = id {
        return all.find(|resource| resource["id"] == id).map(Scim).ok_or_else(ScimError::not_found);
    }
    let all: Vec<_> = all.collect();
    let total = all.len() as i64;
    Ok(Scim::list(all, total, 1))
}
