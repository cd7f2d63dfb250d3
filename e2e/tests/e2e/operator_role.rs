//! The operator under the database role of `manifests/database/operator-role.sql`.

use anyhow::{Result, ensure};
use keystead_e2e::{
    Cluster, ControlPlane, Database, Installation, Reply, SIGNING_KEY, checkout, eventually, http, random_text,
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
