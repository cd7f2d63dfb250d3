//! The console in Chromium, and the whole JSON API under schemathesis.

use std::fs;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{
    Installation, Process, Reply, User, checkout, claims, free_port, http, node, run, run_with_input, schemathesis,
};
use serde_json::json;
use tempfile::TempDir;

/// A key that may rotate at once, and a provider at a port on which nothing listens.
fn platform(closed_port: u16) -> String {
    format!(
        "apiVersion: keystead.dev/v1alpha1
kind: SigningKey
metadata: {{name: default, namespace: keystead}}
spec: {{algorithm: ES256, rotation: {{every: 2h, publishAhead: 1s, overlap: 30m}}}}
---
apiVersion: v1
kind: Secret
metadata: {{name: okta, namespace: keystead, labels: {{keystead.dev/role: input}}}}
stringData: {{secret: not-a-real-one}}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: okta, namespace: keystead}}
spec:
  displayName: Okta
  oidc: {{issuer: 'http://127.0.0.1:{closed_port}', clientId: keystead, clientSecretFrom: {{name: okta, key: secret}}}}
---
apiVersion: keystead.dev/v1alpha1
kind: OAuthClient
metadata: {{name: tools, namespace: keystead}}
spec: {{redirectUris: ['{REDIRECT}'], scopes: ['keystead:admin', 'keystead:account']}}
"
    )
}

const REDIRECT: &str = "https://tools.example/callback";

struct Dev {
    process: Process,
    folder: TempDir,
}

impl Dev {
    async fn start(keystead: &mut Installation, is_furnished: bool) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let manifests = folder.path().join("manifests");
        fs::create_dir(&manifests)?;
        if is_furnished {
            for name in ["clients.yaml", "licensing.yaml", "workspace.yaml"] {
                fs::copy(checkout("manifests/examples").join(name), manifests.join(name))?;
            }
            fs::write(manifests.join("platform.yaml"), platform(free_port()?))?;
        }
        keystead.set("KEYSTEAD_LISTEN", &format!("127.0.0.1:{}", keystead.port));
        let mut command =
            keystead.command(&["dev", "--ops-listen=127.0.0.1:0", "--manifests=manifests", "--data-dir=data"])?;
        command.current_dir(folder.path());
        let mut process = Process::spawn("dev", command)?;
        process.wait_for_log("(Press Ctrl-C)").await?;
        Ok(Self { process, folder })
    }

    fn read(&self, path: &str) -> Result<String> {
        fs::read_to_string(self.folder.path().join("data").join(path)).with_context(|| self.process.log())
    }
}

async fn create_admin(keystead: &Installation) -> Result<User> {
    let (email, password) = ("root@example.com", keystead_e2e::random_text()?);
    let command = keystead.command(&["user", "create", "--admin", "--email", email, "--password-stdin"])?;
    Ok(User { id: run_with_input(command, &password).await?.trim().into(), email: email.into(), password })
}

#[tokio::test]
async fn the_first_admin_is_invited_once_and_sets_up_a_factor_to_see_the_empty_console() -> Result<()> {
    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_FIRST_ADMIN_EMAIL", "first@example.com");
    let mut dev = Dev::start(&mut keystead, false).await?;
    let link = dev.process.wait_for_log(r"(http://[\d.:]+/verify\?token=[\w-]+)").await?;
    // A second invitation would replace the link.
    keystead.set("KEYSTEAD_SMTP_URL", &format!("smtp://127.0.0.1:{}", free_port()?));
    keystead.set("KEYSTEAD_MAIL_FROM", "id@example.com");
    let _replica = keystead.replica().await?;
    node("console.js", json!({"issuer": keystead.issuer(), "link": link})).await.map(drop)
}

#[tokio::test]
async fn an_admin_breaks_the_glass_and_does_the_main_tasks() -> Result<()> {
    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_MFA_POLICY", "optional");
    let dev = Dev::start(&mut keystead, true).await?;
    let admin = create_admin(&keystead).await?;
    let owner = User { id: String::new(), email: "demo@harbor.example".into(), password: dev.read("demo-password")? };
    ensure!(keystead.log_in(&owner).await?.status == 200);
    keystead.database.execute(HISTORY).await?;

    let output = run(keystead.command(&["break-glass", "--email", &admin.email, "--reason", "a drill"])?).await?;
    let link = output.lines().find(|line| line.starts_with("http")).context("no link was printed")?;
    let owner = json!({"email": owner.email, "password": owner.password});
    node("console.js", json!({"issuer": keystead.issuer(), "link": link, "owner": owner})).await.map(drop)
}

/// Someone on the waitlist, a licence that ends soon, and some days of sign-ins.
const HISTORY: &str = "
    SET keystead.workspace = '*';
    INSERT INTO users (id, email, email_verified_at, name, role, status, created_at, updated_at, waitlisted_at)
    VALUES ('usr_grace', 'grace@example.com', now(), '<b>Grace</b>', 'user', 'created', now(), now(), now());
    INSERT INTO assignments (id, workspace_id, node_id, module_code, inherits, state, valid_until, limits, created_at)
    VALUES ('lic_ending', 'harbor', 'inland', 'customs', true, 'active', now() + interval '9 days', '{}', now());
    INSERT INTO events (id, name, subject, actor, data, occurred_at)
    SELECT 'evt_' || n, CASE WHEN n % 9 = 0 THEN 'user.login_failed' ELSE 'user.logged_in' END, 'usr_grace',
           'usr_grace', '{}', now() - n * n * interval '3 seconds'
    FROM generate_series(1, 900) n";

#[tokio::test]
async fn schemathesis_finds_no_server_error_and_no_reply_outside_the_document() -> Result<()> {
    let mut keystead = Installation::new().await?;
    let dev = Dev::start(&mut keystead, true).await?;
    let admin = create_admin(&keystead).await?;
    let bystander = keystead.create_user("bystander@example.com").await?;
    let secret = ["issuer", "client-id", "client-secret"]
        .map(|key| Ok((key.to_owned(), dev.read(&format!("secrets/keystead/tools-oauth/{key}"))?)));
    let client = keystead_e2e::Client::from_secret(secret.into_iter().collect::<Result<_>>()?)?;
    let token =
        client.asking_for("keystead:admin keystead:account").log_in(&admin, REDIRECT).await?.text("access_token")?;

    // Afterwards, so that the token acts in no workspace and outlives this one.
    let owner = format!("INSERT INTO members VALUES ('harbor', '{}', 'owner', false, '{{}}', now())", admin.id);
    keystead.database.execute(&format!("SET keystead.workspace = '*'; {owner}")).await?;
    let session = claims(&keystead.log_in(&bystander).await?.text("accessToken")?)?["sid"].clone();

    // Real ids, so that calls get past "not found", and none of them the caller's own.
    let user = json!(bystander.id);
    let ids = [("/workspaces/", json!("harbor")), ("/users/", user.clone()), ("/sessions/", session)];
    let mut config = format!("[parameters]\nnode = 'coast'\nmodule = 'tracking'\nuser = {user}\n");
    for (paths, id) in ids {
        config += &format!("[[operations]]\ninclude-path-regex = '{paths}'\nparameters = {{ id = {id} }}\n");
    }
    fs::write(dev.folder.path().join("schemathesis.toml"), config)?;
    let document = format!("{}/api/v1/openapi.json", keystead.issuer());
    let checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
    let fuzz = |selection: &[&str]| {
        let mut command = schemathesis()?;
        command.args(["run", &document, "--checks", checks, "--header", &format!("Authorization: Bearer {token}")]);
        command.args(["--phases=examples,fuzzing", "--max-examples=8", "--seed=1", "--suppress-health-check=all"]);
        command.args(selection).current_dir(dev.folder.path());
        anyhow::Ok(run(command))
    };
    // What destroys comes later, so that the other routes find something to work on.
    let (destroying, signing_out) = ("^DELETE|suspend|terminate|purge|deactivate", "^DELETE /api/v1/(me|auth/logout)$");
    println!("{}", fuzz(&["--exclude-name-regex", destroying])?.await?);
    println!("{}", fuzz(&["--include-name-regex", destroying, "--exclude-name-regex", signing_out])?.await?);
    let users = http()?.get(format!("{}/api/v1/admin/users", keystead.issuer())).bearer_auth(&token);
    ensure!(Reply::to(users).await?.status == 200, "the token was lost on the way, so later routes only refused it");
    fuzz(&["--include-name-regex", signing_out])?.await.map(drop)
}
