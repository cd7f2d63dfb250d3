//! The pages of `docs/recipes`, run from their own text with local addresses in place of the examples'.

use std::fs;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{
    Client, Cluster, Installation, Process, Stack, checkout, eventually, free_port, key_id, node, node_server, python,
    random_text, tool,
};
use serde_json::{Value, json};

use crate::samples::{MERCY, add_client, loopback_url};

struct Recipe(String);

impl Recipe {
    fn read(name: &str, issuer: &str) -> Result<Self> {
        Ok(Self(fs::read_to_string(checkout("docs/recipes").join(name))?.replace("https://id.example.com", issuer)))
    }

    fn with(self, example: &str, local: &str) -> Self {
        Self(self.0.replace(example, local))
    }

    /// The first code block in this language.
    fn block(&self, language: &str) -> Result<&str> {
        let (_, rest) =
            self.0.split_once(&format!("```{language}\n")).with_context(|| format!("no {language} block"))?;
        Ok(rest.split_once("\n```").context("the block does not end")?.0)
    }

    async fn apply(&self, stack: &Stack, namespace: &str, name: &str) -> Result<Client> {
        stack.cluster.create_namespaces(&[namespace]).await?;
        stack.cluster.apply_ready(self.block("yaml")?).await?;
        stack.client(namespace, name).await
    }
}

#[tokio::test]
async fn the_clients_for_grafana_and_argo_cd_become_ready_with_the_secrets_that_they_read() -> Result<()> {
    let stack = Stack::start().await?;

    let grafana = Recipe::read("grafana.md", stack.issuer())?.apply(&stack, "monitoring", "grafana").await?.secret;
    let argo_cd = Recipe::read("argo-cd.md", stack.issuer())?.apply(&stack, "argocd", "web").await?;

    assert_eq!(grafana["GF_AUTH_GENERIC_OAUTH_CLIENT_SECRET"], grafana["client-secret"]);
    assert_eq!(grafana["GF_AUTH_GENERIC_OAUTH_TOKEN_URL"], format!("{}/oidc/token", stack.issuer()));
    assert_eq!(argo_cd.id, "argocd.web");
    let labels = &stack.cluster.get("argocd", "secret/web-oauth").await?["metadata"]["labels"];
    assert_eq!(labels["app.kubernetes.io/part-of"], "argocd");
    Ok(())
}

#[tokio::test]
async fn oauth2_proxy_logs_in_refreshes_and_logs_out() -> Result<()> {
    let stack = Stack::start().await?;
    let (origin, page_port) = (loopback_url("")?, free_port()?);
    let recipe = Recipe::read("oauth2-proxy.md", stack.issuer())?.with("https://wiki.example.com", &origin);
    let client = recipe.apply(&stack, "apps", "wiki").await?;
    let user = stack.keystead.create_user("ada@example.com").await?;
    let mut command = tool("oauth2-proxy")?;
    command
        .envs(&client.secret)
        .env("OAUTH2_PROXY_COOKIE_SECRET", random_text()?)
        .args([format!("--http-address={origin}"), format!("--upstream=http://127.0.0.1:{page_port}")])
        .args([format!("--whitelist-domain=127.0.0.1:{}", stack.keystead.port), "--skip-auth-route=^/goodbye$".into()])
        .args(["--cookie-secure=false", "--cookie-refresh=2s", "--pass-access-token"]);
    let mut proxy = Process::spawn("oauth2-proxy", command)?;
    proxy.wait_for_url(&format!("{origin}/ping")).await?;

    let input =
        json!({"proxy": origin, "pagePort": page_port, "user": user.json(), "logoutUrl": recipe.block("text")?});
    let seen = node("oauth2-proxy.js", input).await?;

    assert_eq!((&seen["first"]["email"], &seen["later"]["email"]), (&json!(user.email), &json!(user.email)));
    assert_ne!(seen["later"]["token"], seen["first"]["token"]);
    assert_eq!(seen["afterLogout"], format!("{origin}/goodbye"));
    assert_eq!(seen["asksForPassword"], true);
    assert_eq!(client.get("/oidc/userinfo", seen["later"]["token"].as_str().unwrap()).await?.status, 401);
    Ok(())
}

#[tokio::test]
async fn kubectl_is_the_user_with_a_token_from_the_device_grant_also_after_key_rotations() -> Result<()> {
    let (mut keystead, tls_port) = (Installation::new().await?, free_port()?);
    keystead.set("KEYSTEAD_ISSUER", &format!("https://127.0.0.1:{tls_port}"));
    let recipe = Recipe::read("kubectl.md", keystead.issuer())?;
    let flags: Vec<_> = recipe.block("text")?.lines().chain(["--oidc-ca-file={certificate}"]).collect();
    let stack = Stack::start_with(keystead, &flags).await?;
    let (certificate, key) = (stack.control_plane.certificate(), stack.control_plane.certificate_key());
    let ends = json!({"port": tls_port, "target": stack.idp.url, "certificate": certificate, "key": key});
    let mut ingress = node_server("tls-proxy.js", ends)?;
    ingress.wait_for_log("listening").await?;
    let signing_key = "
        apiVersion: keystead.dev/v1alpha1
        kind: SigningKey
        metadata: {name: default, namespace: keystead}
        spec: {rotation: {publishAhead: 4s}}";
    stack.add_signing_key(signing_key).await?;
    stack.cluster.apply_ready(MERCY).await?;
    let client = recipe.apply(&stack, "keystead", "kubectl").await?;
    let user = stack.keystead.create_user("lead@mercy.example").await?;
    let who_am_i = async |id_token: &str| {
        let cluster = Cluster::connect(stack.cluster.kubeconfig_with_token(id_token).await?)?;
        let review: Value = serde_json::from_str(&cluster.kubectl(&["auth", "whoami", "--output=json"]).await?)?;
        let info = &review["status"]["userInfo"];
        anyhow::Ok((info["username"].clone(), info["groups"].clone()))
    };
    let owner = (json!("lead@mercy.example"), json!(["keystead:mercy:owner", "system:authenticated"]));

    let scope = "openid email groups";
    let input =
        json!({"secret": client.secret, "user": user.json(), "scope": scope, "certificateAuthority": certificate});
    let tokens = node("device.js", input).await?;
    let mut id_token = tokens["id_token"].as_str().unwrap().to_owned();
    let mut refresh_token = tokens["refresh_token"].as_str().unwrap().to_owned();
    assert_eq!(eventually("the API server has found the issuer", async || who_am_i(&id_token).await).await?, owner);

    // The second rotation brings a key that did not exist when the API server fetched the JWKS.
    for rotation in ["first", "second"] {
        let annotation = json!({"metadata": {"annotations": {"keystead.dev/rotate": rotation}}});
        stack.cluster.patch("keystead", "signingkey/default", annotation).await?;
        id_token = eventually("a new key signs", async || {
            let reply = client.refresh(&refresh_token).await?;
            refresh_token = reply.text("refresh_token")?;
            ensure!(key_id(&reply.text("id_token")?)? != key_id(&id_token)?, "the old key still signs");
            reply.text("id_token")
        })
        .await?;
        assert_eq!(who_am_i(&id_token).await?, owner, "after the {rotation} rotation");
    }
    Ok(())
}

#[tokio::test]
async fn a_single_page_app_logs_in_from_another_origin() -> Result<()> {
    let stack = Stack::start().await?;
    let origin = loopback_url("")?;
    let recipe = Recipe::read("single-page-app.md", stack.issuer())?
        .with("https://planner.example.com", &origin)
        .with(r#""apps.planner")"#, r#""apps.planner", {}, undefined, { execute: [oidc.allowInsecureRequests] })"#);
    recipe.apply(&stack, "apps", "planner").await?;
    let user = stack.keystead.create_user("ada@example.com").await?;

    let input = json!({"origin": origin, "script": recipe.block("js")?, "user": user.json()});

    assert_eq!(node("single-page-app.js", input).await?, "Hello, ada@example.com");
    Ok(())
}

#[tokio::test]
async fn authlib_gets_tokens_and_the_api_accepts_only_those_meant_for_it() -> Result<()> {
    let stack = Stack::start().await?;
    let recipe = Recipe::read("api.md", stack.issuer())?;
    let service = recipe.apply(&stack, "keystead", "billing").await?;
    let redirect_uri = "https://portal.example.com/callback";
    let web = add_client(&stack, "keystead", "portal", json!({"redirectUris": [redirect_uri]})).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;

    let input = json!({
        "service": service.secret,
        "web": web.secret,
        "redirectUri": redirect_uri,
        "user": user.json(),
        "api": recipe.block("python")?,
    });
    let seen = python("authlib_client.py", input).await?;

    assert_eq!(seen["identity"]["sub"], user.id);
    assert_eq!(seen["userInfo"]["email"], user.email);
    let verdicts = json!({
        "service": service.id,
        "otherScope": "the token lacks the scope invoices:write",
        "otherAudience": "Audience doesn't match",
        "idToken": "not an access token",
    });
    assert_eq!(seen["verdicts"], verdicts);
    Ok(())
}
