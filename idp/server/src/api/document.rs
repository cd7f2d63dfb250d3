//! The OpenAPI document that is served: the handlers' descriptions, with what holds for all of them.

use std::sync::{Arc, LazyLock};

use axum::Json;
use axum::extract::State;
use serde_json::{Value, json};

use super::PREFIX;
use crate::base::Base;

const DESCRIPTION: &str = "Send an access token or an API key as Bearer. Lists are paged with limit and after. \
                           Every refusal has an ErrorBody.";

pub(super) static DOCUMENT: LazyLock<Value> = LazyLock::new(|| {
    let mut document = serde_json::to_value(super::openapi()).unwrap_or_default();
    document["info"] = json!({"title": "Keystead", "version": env!("CARGO_PKG_VERSION"), "description": DESCRIPTION});
    document["components"]["securitySchemes"] = json!({"bearer": {"type": "http", "scheme": "bearer"}});
    for (path, item) in document["paths"].as_object_mut().into_iter().flatten() {
        let ids: Vec<_> = members(item).map(|(_, operation)| operation["operationId"].clone()).collect();
        for (method, operation) in item.as_object_mut().into_iter().flatten() {
            // One handler may serve two methods, but ids must differ.
            if ids.iter().filter(|id| **id == operation["operationId"]).count() > 1 {
                operation["operationId"] = format!("{}_by_{method}", text(&operation["operationId"])).into();
            }
            operation["security"] = security(path.trim_start_matches(PREFIX));
        }
    }
    document
});

fn security(route: &str) -> Value {
    match route {
        "/auth/refresh" => json!([{"bearer": []}, {}]),
        "/auth/logout" | "/auth/token" => json!([{"bearer": []}]),
        _ if ["/auth/", "/devices/", "/legal/"].iter().any(|open| route.starts_with(open)) => json!([]),
        _ => json!([{"bearer": []}]),
    }
}

pub(super) fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub async fn serve(State(base): State<Arc<Base>>) -> Json<Value> {
    let mut document = DOCUMENT.clone();
    document["servers"] = json!([{"url": base.issuer.url("")}]);
    Json(document)
}
