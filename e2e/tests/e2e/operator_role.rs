//! The operator under the database role of `manifests/database/operator-role.sql`.

use anyhow::{Context, Result, ensure};
use keystead_e2e::{
    Cluster, ControlPlane, Database, Installation, Reply, SIGNING_KEY, Upstream, Visitor, checkout, eventually, http,
    random_text,
};
use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use url::Url;

const TENANT: &str = "
apiVersion: keystead.dev/v1alpha1
kind: Workspace
metadata: {name: harbor, namespace: keystead}
spec:
  domains: [harbor.example]
  members: [{email: ada@harbor.example, role: owner}, {email: later@harbor.example}]
  nodes: [{id: coast, type: region}]
---
apiVersion: keystead.dev/v1alpha1
kind: Module
metadata: {name: tracking, namespace: keystead}
spec: {}
---
apiVersion: keystead.dev/v1alpha1
kind: ModuleLicense
metadata: {name: tracking, namespace: keystead}
spec: {workspace: harbor, modules: [tracking], limits: {seats: 2, usage: {scans: 10}}}
---
apiVersion: keystead.dev/v1alpha1
kind: OAuthClient
metadata: {name: dispatch, namespace: keystead}
spec: {grantTypes: [client_credentials]}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {name: staff, namespace: keystead}
spec: {oidc: {issuer: 'ISSUER', clientId: keystead}}
";

/// Makes a role as the documentation says, and returns its name and the URL that connects as it.
async fn restricted_role(keystead: &Installation) -> Result<(String, Url)> {
    let (name, password) = (format!("operator_{}", random_text()?), random_text()?);
    keystead_e2e::run(keystead.command(&["migrate"])?).await?;
    keystead.database.execute(&format!("CREATE ROLE {name} LOGIN PASSWORD '{password}'")).await?;
    let grants = std::fs::read_to_string(checkout("manifests/database/operator-role.sql"))?;
    keystead.database.execute(&grants.replace(r#":"role""#, &name)).await?;
    let mut url: Url = keystead.database.url().parse()?;
    ensure!(url.set_username(&name).and(url.set_password(Some(&password))).is_ok(), "the URL has no host");
    Ok((name, url))
}

/// Roles belong to the server, and would outlive the test's database.
async fn drop_role(database: &Database, name: &str) -> Result<()> {
    database.execute(&format!("GRANT {name} TO current_user; DROP OWNED BY {name}; DROP ROLE {name}")).await
}

#[tokio::test]
async fn the_role_reads_no_credential_and_no_later_table() -> Result<()> {
    let keystead = Installation::new().await?;
    keystead_e2e::run(keystead.command(&["migrate"])?).await?;
    keystead.database.execute("CREATE TABLE added_later (secret text)").await?;
    let (name, url) = restricted_role(&keystead).await?;

    let mut connection = PgConnection::connect(url.as_str()).await?;
    let closed = ["passwords", "tickets", "events", "added_later"].map(|table| format!("count(*) FROM {table}"));
    let hidden = ["cookie_hash FROM sessions", "salt FROM authorizations", "* FROM principals", "name FROM users"];
    for query in closed.iter().map(String::as_str).chain(hidden) {
        let outcome = sqlx::raw_sql(AssertSqlSafe(format!("SELECT {query}"))).execute(&mut connection).await;
        ensure!(outcome.is_err_and(|error| error.to_string().contains("permission denied")), "it may SELECT {query}");
    }
    let secrets = format!(
        "SELECT array_agg(DISTINCT table_name::text) AS tables FROM information_schema.columns
         WHERE table_schema = 'public' AND column_name ~ 'hash|sealed|salt|secret'
           AND has_column_privilege('{name}', table_name, column_name, 'SELECT')"
    );
    let its_own = json!(["client_secrets", "providers", "saml_keys", "signing_keys", "vault"]);
    assert_eq!(keystead.database.rows(&secrets).await?[0]["tables"], its_own);
    keystead.database.execute(&format!("REVOKE UPDATE ON providers FROM {name}")).await?;
    let withdrawn = sqlx::raw_sql("SELECT withdraw_credentials('any', now())").execute(&mut connection).await;
    ensure!(withdrawn.is_err_and(|error| error.to_string().contains("needs UPDATE on providers")));
    connection.close().await?;
    drop_role(&keystead.database, &name).await
}

#[tokio::test]
async fn under_the_role_the_operator_reconciles_reports_breaches_and_suspends() -> Result<()> {
    let mut keystead = Installation::new().await?;
    let (role, url) = restricted_role(&keystead).await?;
    let (idp, ada) = (keystead.serve().await?, keystead.create_user("ada@harbor.example").await?);
    let control_plane = ControlPlane::start(&[]).await?;
    let cluster = Cluster::connect(control_plane.kubeconfig())?;
    cluster.install_keystead().await?;
    keystead.set("KEYSTEAD_DATABASE_URL", url.as_str());
    keystead.set("KEYSTEAD_NO_MIGRATE", "true");
    let mut operator = keystead.operator(&cluster).await?;
    let manifests = format!("{SIGNING_KEY}---{TENANT}").replace("ISSUER", keystead.issuer());
    cluster.apply_ready(&manifests).await?;

    let (http, api) = (http()?, format!("{}/api/v1", idp.url));
    let log_in = async || {
        let request = http.post(format!("{api}/auth/login?workspace_id=harbor"));
        Reply::to(request.json(&json!({"email": ada.email, "password": ada.password}))).await?.text("accessToken")
    };
    let token = eventually("the IdP has a key", &log_in).await?;
    let tracking = format!("{api}/workspaces/harbor/nodes/coast/modules/tracking");
    http.put(format!("{tracking}/seats/{}", ada.id)).bearer_auth(&token).send().await?.error_for_status()?;
    let usage = json!({"metric": "scans", "quantity": 11, "idempotencyKey": "first"});
    http.post(format!("{tracking}/usage")).bearer_auth(&token).json(&usage).send().await?.error_for_status()?;
    let status_shows = async |breaches: Value| {
        eventually("the status shows the seat and the breaches", async || {
            let status = &cluster.get("keystead", "modulelicense/tracking").await?["status"];
            ensure!(status["seatsUsed"] == 1 && status["breaches"] == breaches, "{status}");
            Ok(())
        })
        .await
    };
    status_shows(json!([{"module": "tracking", "limit": "scans", "allowed": 10, "used": 11}])).await?;
    cluster.patch("keystead", "modulelicense/tracking", json!({"spec": {"limits": {"usage": {"scans": 20}}}})).await?;
    status_shows(Value::Null).await?;

    let key = json!({"name": "deploy", "scopes": ["keystead:account"]});
    http.post(format!("{api}/me/tokens")).bearer_auth(&token).json(&key).send().await?.error_for_status()?;
    keystead.database.execute("UPDATE api_keys SET client_ids = '{keystead.dispatch}'").await?;
    cluster.kubectl(&["annotate", "--namespace", "keystead", "oauthclient/dispatch", "keystead.dev/revoke=1"]).await?;
    eventually("the key that was made through the client ends", async || {
        ensure!(keystead.database.rows("SELECT id FROM api_keys WHERE revoked_at IS NOT NULL").await?.len() == 1);
        Ok(())
    })
    .await?;

    cluster.kubectl(&["delete", "keystead", "--all", "--namespace", "keystead", "--timeout", "2m"]).await?;
    let ended = keystead.database.rows("SELECT ended_at FROM sessions").await?;
    assert!(matches!(&ended[..], [session] if session["ended_at"].is_string()), "{ended:?}");
    assert!(log_in().await.is_err());
    cluster.apply_ready(&manifests).await?;
    log_in().await?;

    operator.stop().await?;
    assert!(!operator.log().contains("permission denied"), "{}", operator.log());
    drop_role(&keystead.database, &role).await
}

/// One of each thing that the open session could have made, as the IdP stores them.
const MADE_IN_THE_SESSION: &str = "
WITH s AS (SELECT * FROM sessions WHERE ended_at IS NULL),
key AS (
    INSERT INTO api_keys (id, kind, user_id, workspace_id, name, hash, hint, scopes, audiences, amr, created_at, provider_ids)
    SELECT id, 'workspace', user_id, confined_to, '', id::bytea, '', '{}', '{}', amr, now(), provider_ids FROM s),
device AS (
    INSERT INTO devices (id, user_id, workspace_id, name, public_key, fingerprint, trusted, created_at, last_seen_at, provider_ids)
    SELECT id, user_id, confined_to, '', '', id, true, now(), now(), provider_ids FROM s)
INSERT INTO clients (id, workspace_id, settings, created_at, provider_ids)
SELECT 'svc_' || s.id, s.confined_to, jsonb_set(c.settings, '{scopes}', '\"keystead:scim\"'), now(), s.provider_ids
FROM s, clients c WHERE c.id = 'team.sync'";

/// How many sessions, keys, devices and service accounts are in force.
const IN_FORCE: &str = "
SELECT ARRAY[(SELECT count(*) FROM sessions WHERE ended_at IS NULL), (SELECT count(*) FROM api_keys WHERE revoked_at IS NULL),
    (SELECT count(*) FROM devices WHERE revoked_at IS NULL), (SELECT count(*) FROM clients WHERE owner IS NULL)] AS counts";

#[tokio::test]
async fn under_the_role_a_provider_is_revoked_on_request_by_a_move_and_with_its_namespace_but_not_by_a_prune()
-> Result<()> {
    let mut keystead = Installation::new().await?;
    let (role, url) = restricted_role(&keystead).await?;
    let _idp = keystead.serve().await?;
    let control_plane = ControlPlane::start(&[]).await?;
    let cluster = Cluster::connect(control_plane.kubeconfig())?;
    cluster.install_keystead().await?;
    cluster.create_namespaces(&["team"]).await?;
    keystead.set("KEYSTEAD_DATABASE_URL", url.as_str());
    keystead.set("KEYSTEAD_NO_MIGRATE", "true");
    let mut operator = keystead.operator(&cluster).await?;

    let accounts = json!({"u-17": {"email": "grace@corp.example", "email_verified": true}});
    let upstream = Upstream::start(&format!("{}/sso/callback/team.staff", keystead.issuer()), accounts).await?;
    let Upstream { issuer, client_id, client_secret, .. } = &upstream;
    let resource = |kind: &str, namespace: &str, name: &str, spec: Value| {
        let metadata = json!({"name": name, "namespace": namespace});
        json!({"apiVersion": "keystead.dev/v1alpha1", "kind": kind, "metadata": metadata, "spec": spec}).to_string()
    };
    let metadata = json!({"name": "staff", "namespace": "team", "labels": {"keystead.dev/role": "input"}});
    let secret =
        json!({"apiVersion": "v1", "kind": "Secret", "metadata": metadata, "stringData": {"it": client_secret}});
    cluster.apply(&secret.to_string()).await?;
    let oidc = json!({"issuer": issuer, "clientId": client_id, "clientSecretFrom": {"name": "staff", "key": "it"}});
    for manifest in [
        resource("Workspace", "keystead", "harbor", json!({"namespaces": ["team"], "namespaceMaxRole": "owner"})),
        resource("Workspace", "keystead", "quay", json!({"namespaces": ["team"]})),
        resource("OAuthClient", "team", "sync", json!({"workspace": "quay", "grantTypes": ["client_credentials"]})),
        resource("SSOProvider", "team", "staff", json!({"workspace": "harbor", "oidc": oidc})),
    ] {
        cluster.apply_ready(&manifest).await?;
    }

    let in_force = async |counts: [u8; 4]| {
        eventually("so many credentials are in force", async || {
            let found = &keystead.database.rows(IN_FORCE).await?[0]["counts"];
            ensure!(*found == json!(counts), "{found}, not {counts:?}");
            Ok(())
        })
        .await
    };
    let sign_in = async || {
        eventually("a login gives a session", async || {
            let mut here = Visitor::new()?;
            let mut there = Visitor::new()?;
            let start = here.open(format!("{}/sso/start/team.staff", keystead.issuer()).parse()?).await?;
            let login = there.open(start.leaves_for.context("the provider is not offered")?).await?;
            let done = there.press(&login, "Continue", &[("account", "u-17")]).await?;
            let back = here.open(done.leaves_for.context("the upstream does not lead back")?).await?;
            ensure!(back.status == 200, "{}", back.html);
            Ok(())
        })
        .await?;
        keystead.database.execute(MADE_IN_THE_SESSION).await?;
        in_force([1; 4]).await
    };

    sign_in().await?;
    cluster.patch("keystead", "workspace/harbor", json!({"spec": {"namespaceMaxRole": null}})).await?;
    in_force([1, 1, 1, 0]).await?;
    cluster.kubectl(&["annotate", "--namespace", "team", "ssoprovider/staff", "keystead.dev/revoke=1"]).await?;
    in_force([0; 4]).await?;

    sign_in().await?;
    cluster.patch("team", "ssoprovider/staff", json!({"spec": {"workspace": "quay"}})).await?;
    in_force([0; 4]).await?;

    sign_in().await?;
    cluster.delete("team", "ssoprovider/staff").await?;
    assert_eq!(keystead.database.rows("SELECT enabled FROM providers").await?, [json!({"enabled": false})]);
    in_force([1; 4]).await?;
    let only_clients = json!({"spec": {"namespaces": null, "clientNamespaces": ["team"]}});
    cluster.patch("keystead", "workspace/quay", only_clients).await?;
    in_force([0; 4]).await?;
    let client = json!({"workspace": "quay", "grantTypes": ["client_credentials"]});
    cluster.apply_ready(&resource("OAuthClient", "team", "later", client)).await?;
    cluster.apply(&resource("SSOProvider", "team", "staff", json!({"workspace": "quay", "oidc": oidc}))).await?;
    cluster.wait_for_reason("team", "ssoprovider/staff", "WrongNamespace").await?;

    let reasons =
        "SELECT json_agg(data -> 'reason' ORDER BY position) AS all FROM events WHERE name = 'provider.revoked'";
    assert_eq!(keystead.database.rows(reasons).await?[0]["all"], json!(["requested", "moved", "namespace_taken_back"]));
    operator.stop().await?;
    assert!(!operator.log().contains("permission denied"), "{}", operator.log());
    drop_role(&keystead.database, &role).await
}
