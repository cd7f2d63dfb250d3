//! What came through a provider ends when the provider is revoked.

use keystead_core::events::Cause;
use keystead_core::providers::RevocationReason;
use keystead_core::workspaces::MemberRole;
use keystead_store::{self as store, Tx};
use serde_json::{Value, json};

use super::{Scene, person, with};
use crate::admin::{at_console, press};
use crate::harness::{Browser, Call, Party, Reply, claims, column, token_request};
use crate::machines::account_key;
use crate::machines::devices::{Machine, P256};

pub const STAFF: &str = "team.staff";
const ACCOUNTS: &str = "/workspaces/mercy/service-accounts";

impl Scene {
    /// Signs in just now through the provider, with tokens for the API from the client `app`.
    pub async fn party<'a>(&'a self, browser: &mut Browser<'_>, id: &str, name: &str) -> Party<'a> {
        let email = format!("{name}@mercy.example");
        let just_now = json!({"auth_time": self.idp.clock.now().timestamp()});
        self.travel(browser, id, with(person(name, &email), just_now)).await.expect(200);
        self.party_of(browser, &email).await
    }

    async fn party_of<'a>(&'a self, browser: &mut Browser<'_>, email: &str) -> Party<'a> {
        let scope = "openid groups offline_access keystead:account";
        let redirect_uri = "https://app.example/cb";
        self.idp
            .add_client("app", |client| {
                client.settings.scopes = scope.into();
                client.settings.pkce_optional = true;
                client.settings.backchannel_logout_uri = Some(format!("{}/logout", self.upstream.issuer));
            })
            .await;
        let request =
            format!("/oidc/authorize?response_type=code&client_id=app&scope={scope}&redirect_uri={redirect_uri}");
        let code = browser.open(&request).await.redirect_query().remove("code").expect("a code");
        let form = [("grant_type", "authorization_code"), ("code", &code), ("redirect_uri", redirect_uri)];
        let tokens = token_request(&self.idp, "app", &form).await.expect(200);
        let token = tokens.string("access_token");
        Party {
            idp: &self.idp,
            id: claims(token)["sub"].as_str().unwrap().into(),
            email: email.into(),
            token: token.into(),
            refresh_token: tokens.string("refresh_token").into(),
        }
    }

    /// Revokes in a transaction that the caller commits.
    async fn revoking(&self, id: &str) -> Tx {
        let mut tx = self.idp.store.begin().await.unwrap();
        let cause = Cause::new("test", self.idp.clock.now());
        assert!(store::sources::revoke(&mut tx, &cause, id, RevocationReason::Requested).await.unwrap());
        tx
    }

    pub async fn revoke(&self, id: &str) {
        self.revoking(id).await.commit().await.unwrap();
        self.idp.caught_up().await;
    }

    pub async fn turn_off(&self, id: &str) {
        store::declared::providers::disable(&mut self.idp.store.conn().await.unwrap(), id).await.unwrap();
        self.idp.caught_up().await;
    }

    async fn count(&self, rows: &str) -> i64 {
        let query = sqlx::query_scalar(sqlx::AssertSqlSafe(format!("SELECT count(*) FROM {rows}")));
        query.fetch_one(&mut *self.idp.store.conn().await.unwrap()).await.unwrap()
    }
}

/// Two providers of `mercy` that make admins, and one of the platform.
async fn scene() -> Scene {
    let scene = Scene::start().await;
    for id in [STAFF, "keystead.second"] {
        scene.declare(id, |provider| provider.settings.role = MemberRole::Admin).await;
    }
    scene.declare("keystead.social", |provider| provider.workspace_id = None).await;
    scene
}

pub async fn key_of<'a>(maker: &Party<'a>, path: &str, wish: Value) -> Party<'a> {
    Party { token: maker.post(path, wish).await.expect(201).string("secret").into(), ..maker.clone() }
}

async fn works(party: &Party<'_>) -> bool {
    let reply = party.get("/users/me").await;
    assert!([200, 401].contains(&reply.status), "{reply:?}");
    reply.status == 200
}

pub async fn gets_tokens(scene: &Scene, account: &Reply) -> bool {
    let request = scene.idp.post("/oidc/token").basic_auth(account.string("id"), Some(account.string("secret")));
    request.form(&[("grant_type", "client_credentials")]).reply().await.status == 200
}

/// All that one session can make.
struct Made<'a> {
    browser: Browser<'a>,
    user: Party<'a>,
    keys: [Party<'a>; 2],
    account: Reply,
    device: String,
}

impl<'a> Made<'a> {
    async fn through(scene: &'a Scene, id: &str, name: &str) -> Self {
        let mut browser = scene.idp.browser();
        let user = scene.party(&mut browser, id, name).await;
        let key = key_of(&user, "/workspaces/mercy/api-keys", account_key()).await;
        let token = key_of(&user, "/me/tokens", account_key()).await;
        let account = user.post(ACCOUNTS, json!({"name": "sync"})).await.expect(201);
        let device = Machine::new(P256).register(&user).await;
        Self { browser, user, keys: [key, token], account, device }
    }

    async fn alive(&mut self, scene: &Scene) -> [bool; 7] {
        let refresh = [("grant_type", "refresh_token"), ("refresh_token", &self.user.refresh_token)];
        [
            self.browser.open("/me").await.url.path() == "/me",
            works(&self.user).await,
            token_request(&scene.idp, "app", &refresh).await.status == 200,
            works(&self.keys[0]).await,
            works(&self.keys[1]).await,
            gets_tokens(scene, &self.account).await,
            scene.count(&format!("devices WHERE id = '{}' AND revoked_at IS NULL", self.device)).await == 1,
        ]
    }
}

#[tokio::test]
async fn a_revocation_ends_all_that_came_through_the_provider_and_nothing_else() {
    let scene = scene().await;
    let mut revoked = Made::through(&scene, STAFF, "grace").await;
    let mut spared = Made::through(&scene, "keystead.second", "sam").await;
    scene.revoke(STAFF).await;
    assert_eq!(revoked.alive(&scene).await, [false; 7]);
    assert_eq!(spared.alive(&scene).await, [true; 7]);

    for (name, count) in
        [("session.revoked", 1), ("api_key.revoked", 2), ("service_account.revoked", 1), ("device.revoked", 1)]
    {
        assert_eq!(column(&scene.idp.events(name).await.into(), "reason"), vec!["provider_revoked"; count], "{name}");
    }
    let event = json!({"providerId": STAFF, "workspaceId": "mercy", "reason": "requested"});
    assert_eq!(scene.idp.events("provider.revoked").await, [event]);
    // The upstream has no such route, so the notice stays for another attempt.
    assert_eq!(scene.count(&format!("logout_notices WHERE user_id = '{}'", revoked.user.id)).await, 1);

    let again = scene.party(&mut scene.idp.browser(), STAFF, "grace").await;
    assert!(again.id == revoked.user.id && works(&again).await);
}

#[tokio::test]
async fn a_deleted_provider_ends_nothing_until_an_admin_revokes_it() {
    let scene = scene().await;
    let admin = Party::admin(&scene.idp).await;
    let mut made = Made::through(&scene, STAFF, "grace").await;
    let sam = scene.party(&mut scene.idp.browser(), "keystead.second", "sam").await;
    scene.turn_off(STAFF).await;
    assert_eq!(made.alive(&scene).await, [true; 7]);
    let listed = admin.get(&format!("/admin/sessions?userId={}", made.user.id)).await;
    assert_eq!(listed["items"][0]["providerIds"], json!([STAFF]));

    admin.post("/admin/providers/team.none/revoke", Value::Null).await.expect(404);
    admin.post(&format!("/admin/providers/{STAFF}/revoke"), Value::Null).await.expect(204);
    scene.idp.caught_up().await;
    assert_eq!(made.alive(&scene).await, [false; 7]);

    let mut console = at_console(&admin).await;
    let path = "/admin/providers/keystead.second/revoke";
    assert!(console.open("/admin/providers").await.text.contains(path) && works(&sam).await);
    press(&scene.idp, &mut console, path, &[]).await.expect(200);
    assert!(!works(&sam).await);

    scene.idp.clock.advance(chrono::TimeDelta::minutes(11));
    admin.post(path, Value::Null).await.expect_error(403, "RECENT_LOGIN_REQUIRED");
}

#[tokio::test]
async fn a_service_account_belongs_to_whoever_may_know_one_of_its_secrets() {
    let scene = scene().await;
    let grace = scene.party(&mut scene.idp.browser(), STAFF, "grace").await;
    let sam = scene.party(&mut scene.idp.browser(), "keystead.second", "sam").await;
    let mut accounts = Vec::new();
    for (maker, rotator, overlap) in [(&sam, &grace, 60), (&grace, &sam, 60), (&grace, &sam, 0)] {
        let made = maker.post(ACCOUNTS, json!({"name": "sync"})).await.expect(201);
        let path = format!("{ACCOUNTS}/{}/rotate", made.string("id"));
        accounts.push(rotator.post(&path, json!({"overlapSeconds": overlap})).await.expect(200));
    }
    scene.revoke(STAFF).await;
    for (account, goes_on) in accounts.iter().zip([false, false, true]) {
        assert_eq!(gets_tokens(&scene, account).await, goes_on);
    }
}

#[tokio::test]
async fn what_names_no_provider_ends_with_any_revocation_that_may_be_its_own() {
    let scene = scene().await;
    scene.declare("keystead.elsewhere", |provider| provider.workspace_id = Some("other".into())).await;
    let mut made = Made::through(&scene, STAFF, "grace").await;
    let mut local = Party::user(&scene.idp, "local").await;
    scene
        .idp
        .sql(&format!("INSERT INTO members VALUES ('mercy', '{}', 'admin', false, '{{}}', now())", local.id))
        .await;
    local.switch("workspace_id=mercy").await.expect(200);
    let local_key = key_of(&local, "/workspaces/mercy/api-keys", account_key()).await;
    let mut browser = scene.idp.browser();
    scene.travel(&mut browser, "keystead.social", person("s1", "sam@home.example")).await.expect(200);
    let social = scene.party_of(&mut browser, "sam@home.example").await;
    for table in ["sessions", "api_keys", "devices", "clients"] {
        scene.idp.sql(&format!("UPDATE {table} SET provider_ids = DEFAULT")).await;
    }

    scene.revoke("keystead.elsewhere").await;
    assert_eq!(made.alive(&scene).await, [true; 7]);
    scene.revoke("keystead.second").await;
    // Nothing tells who made such a service account.
    assert_eq!(made.alive(&scene).await, [false, false, false, false, false, true, false]);
    assert!(works(&social).await);
    scene.revoke("keystead.social").await;
    assert!(!works(&social).await && works(&local).await && works(&local_key).await);
}

#[tokio::test]
async fn a_link_that_was_made_through_the_provider_ends_with_what_came_through_the_link() {
    let scene = scene().await;
    scene.declare("keystead.forum", |provider| provider.workspace_id = None).await;
    let mut browser = scene.idp.browser();
    let just_now = json!({"auth_time": scene.idp.clock.now().timestamp()});
    scene.travel(&mut browser, "keystead.social", with(person("s1", "sam@home.example"), just_now)).await.expect(200);
    let departure = browser.open("/sso/start/keystead.forum?intent=link").await;
    let offer = browser.open(&scene.upstream.approve(&departure, person("f1", "other@forum.example"))).await;
    browser.submit(&offer, &[("ticket", &offer.form(&["ticket"]).1["ticket"])]).await.expect(200);
    let sam = scene.party_of(&mut browser, "sam@home.example").await;
    let mut by_link = scene.idp.browser();
    scene.travel(&mut by_link, "keystead.forum", person("f1", "other@forum.example")).await.expect(200);
    let linked = scene.party_of(&mut by_link, "sam@home.example").await;
    assert_eq!(linked.id, sam.id);

    scene.revoke("keystead.social").await;
    assert!(!works(&linked).await);
    let unlinked = json!({"userId": sam.id, "providerId": "keystead.forum"});
    assert_eq!(scene.idp.events("external_identity.unlinked").await, [unlinked]);
    assert_ne!(scene.sign_in("keystead.forum", person("f1", "other@forum.example")).await["sub"], sam.id);
    assert_eq!(scene.sign_in("keystead.social", person("s1", "sam@home.example")).await["sub"], sam.id);
}

#[tokio::test]
async fn another_sign_in_in_the_same_browser_does_not_shed_a_provider() {
    let scene = scene().await;
    let mut browser = scene.idp.browser();
    let first = scene.party(&mut browser, STAFF, "grace").await;
    let second = scene.party(&mut browser, "keystead.second", "grace").await;
    assert!(first.id == second.id && !works(&first).await);
    scene.revoke(STAFF).await;
    assert!(works(&second).await);

    let mut browser = scene.idp.browser();
    let sam = || with(person("s1", "sam@home.example"), json!({"auth_time": scene.idp.clock.now().timestamp()}));
    scene.travel(&mut browser, "keystead.social", sam()).await.expect(200);
    let page = browser.open("/me/password").await;
    browser.submit(&page, &[("password", crate::harness::PASSWORD)]).await.expect(200);
    for starts_at_the_provider in [true, false] {
        let mut browser = scene.idp.browser();
        if starts_at_the_provider {
            scene.travel(&mut browser, "keystead.social", sam()).await.expect(200);
        }
        browser.sign_in_at("/login", "sam@home.example").await.expect(200);
        if !starts_at_the_provider {
            scene.travel(&mut browser, "keystead.social", sam()).await.expect(200);
        }
        let party = scene.party_of(&mut browser, "sam@home.example").await;
        scene.revoke("keystead.social").await;
        assert!(!works(&party).await, "{starts_at_the_provider}");
    }
}

#[tokio::test]
async fn neither_a_login_nor_a_key_that_is_under_way_outlasts_a_revocation() {
    let scene = scene().await;
    let sam = || with(person("s1", "sam@home.example"), json!({"auth_time": scene.idp.clock.now().timestamp()}));
    let mut browser = scene.idp.browser();
    scene.travel(&mut browser, "keystead.social", sam()).await.expect(200);
    let maker = scene.party_of(&mut browser, "sam@home.example").await;
    let commit_late = async |tx: Tx| {
        scene.idp.until_blocked("the request waits for the revocation").await;
        tx.commit().await.unwrap();
    };

    let tx = scene.revoking("keystead.social").await;
    let (key, ()) = tokio::join!(maker.post("/me/tokens", account_key()), commit_late(tx));
    key.expect_error(401, "SIGN_IN_EXPIRED");

    let mut browser = scene.idp.browser();
    let tx = scene.revoking("keystead.social").await;
    tokio::join!(scene.travel(&mut browser, "keystead.social", sam()), commit_late(tx));
    assert!(!browser.cookies.contains_key("id-session"));

    let departure = browser.open("/sso/start/keystead.social").await.expect(303);
    scene.revoke("keystead.social").await;
    browser.open(&scene.upstream.approve(&departure, sam())).await;

    // While the provider holds back its answer, the ticket is spent already, and a revocation changes only the count.
    let departure = browser.open("/sso/start/keystead.social").await.expect(303);
    scene.idp.sql("UPDATE providers SET revocations = revocations + 1").await;
    let refusal = browser.open(&scene.upstream.approve(&departure, sam())).await;
    super::assert_page(&refusal, 400, "revoked during this login");
    assert_eq!([scene.count("sessions WHERE ended_at IS NULL").await, scene.count("api_keys").await], [0, 0]);
}

#[tokio::test]
async fn a_session_that_names_no_provider_makes_no_service_account() {
    let scene = scene().await;
    let sam = scene.party(&mut scene.idp.browser(), STAFF, "sam").await;
    scene.idp.sql("UPDATE sessions SET provider_ids = '{}'").await;
    sam.post(ACCOUNTS, json!({"name": "sync"})).await.expect_error(403, "RECENT_LOGIN_REQUIRED");
    assert_eq!(scene.count("clients WHERE id <> 'app'").await, 0);
}
