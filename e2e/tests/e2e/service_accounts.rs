//! A pod's projected ServiceAccount token in place of a client secret.

use anyhow::Result;
use keystead_e2e::{Stack, claims, eventually};
use serde_json::json;

use crate::samples::add_client;

#[tokio::test]
async fn only_the_named_account_of_the_same_namespace_with_the_issuer_as_audience_gets_a_token() -> Result<()> {
    let stack = Stack::start().await?;
    let spec = json!({"grantTypes": ["client_credentials"], "serviceAccountName": "exporter"});
    let client = add_client(&stack, "shop", "exporter", spec).await?;
    stack.cluster.create_namespaces(&["blog"]).await?;
    for (namespace, name) in [("shop", "exporter"), ("shop", "importer"), ("blog", "exporter")] {
        stack.cluster.kubectl(&["create", "serviceaccount", "--namespace", namespace, name]).await?;
    }
    let grant = async |namespace: &str, name: &str, audience: Option<&str>| {
        let assertion = stack.cluster.service_account_token(namespace, name, audience).await?;
        let form = [
            ("grant_type", "client_credentials"),
            ("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"),
            ("client_assertion", &assertion),
        ];
        client.post("/oidc/token", &form).await
    };
    let issuer = Some(stack.issuer());

    let accepted = async || grant("shop", "exporter", issuer).await?.text("access_token");
    let token = eventually("the IdP has the cluster's keys", accepted).await?;

    assert_eq!(client.password, None);
    assert_eq!(claims(&token)?["client_id"], "shop.exporter");
    assert_eq!(grant("shop", "importer", issuer).await?.refusal(), (401, "invalid_client"));
    assert_eq!(grant("blog", "exporter", issuer).await?.refusal(), (401, "invalid_client"));
    assert_eq!(grant("shop", "exporter", Some("vault")).await?.refusal(), (401, "invalid_client"));
    assert_eq!(grant("shop", "exporter", None).await?.refusal(), (401, "invalid_client"));
    assert_eq!(client.client_credentials().await?.refusal(), (401, "invalid_client"));
    Ok(())
}
