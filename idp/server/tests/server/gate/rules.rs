use strum::IntoEnumIterator;

use super::*;
use crate::harness::{Party, claims};

/// What changes after a way has been prepared.
#[derive(Clone, Copy, Debug, PartialEq, strum::EnumIter)]
enum Rule {
    Nothing,
    ClientRequiresFactor,
    ClientServesAnotherWorkspace,
    ClientRevoked,
    PolicyRequiresFactor,
    WorkspaceRequiresFactor,
    /// Under the `adaptive` policy, where a sign-in does not ask for it.
    AdminHasFactor,
    SessionEnded,
    UserSuspended,
    MemberRemoved,
}

impl Rule {
    async fn apply(self, idp: &Idp) {
        idp.sql(match self {
            Self::Nothing => return,
            Self::ClientRequiresFactor => r#"UPDATE clients SET settings = settings || '{"requireMfa": true}'"#,
            Self::ClientServesAnotherWorkspace => "UPDATE clients SET workspace_id = 'other' WHERE id = 'web'",
            Self::ClientRevoked => return super::revocation::revoke(idp, "web").await,
            Self::PolicyRequiresFactor => "INSERT INTO settings VALUES ('mfa_policy', 'required')",
            Self::WorkspaceRequiresFactor => r#"UPDATE workspaces SET settings = '{"requireMfa": true}'"#,
            Self::AdminHasFactor => {
                "INSERT INTO settings VALUES ('mfa_policy', 'adaptive');
                 INSERT INTO factors (id, user_id, kind, label, sealed_secret, counter, created_at)
                 SELECT id, id, 'totp', '', '', 0, now() FROM users"
            }
            Self::SessionEnded => "UPDATE sessions SET ended_at = now()",
            Self::UserSuspended => "UPDATE users SET status = 'suspended'",
            Self::MemberRemoved => "DELETE FROM members",
        })
        .await;
        idp.caught_up().await;
    }
}

/// The rules that leave this way open. Every other one closes it, so a new rule is tested against every way.
fn spared_by(way: Way) -> Vec<Rule> {
    use Rule::*;
    let of_settings = [ClientRequiresFactor, ClientServesAnotherWorkspace];
    let and = |more: &[Rule]| [&of_settings[..], &[ClientRevoked], more].concat();
    match way {
        Way::Refresh | Way::Exchange | Way::UseToken | Way::Introspect | Way::IntrospectRefreshToken => vec![],
        // A revocation ends what was issued before it, and these are issued after it.
        Way::Code | Way::DeviceCode => vec![ClientRevoked],
        Way::UpstreamExchange => vec![ClientRevoked, SessionEnded],
        // No user stands behind these.
        Way::ClientCredentials => Rule::iter().collect(),
        // This and the keys were made with the client's token.
        Way::ServiceAccount => Rule::iter().filter(|rule| *rule != ClientRevoked).collect(),
        // The built-in client's tokens lack the admin scope.
        Way::ApiLogin => and(&[AdminHasFactor, SessionEnded]),
        Way::ApiRefresh | Way::CookieRefresh => and(&[AdminHasFactor]),
        // A key outlasts sessions. One that is not asked into a workspace acts outside any that is closed to it.
        Way::KeyToken | Way::UseKeyToken => [&of_settings[..], &[SessionEnded]].concat(),
        Way::UseKey => [&of_settings[..], &[SessionEnded, WorkspaceRequiresFactor, MemberRemoved]].concat(),
        Way::KeyExchange => vec![SessionEnded, WorkspaceRequiresFactor, MemberRemoved],
    }
}

#[tokio::test]
async fn every_way_to_a_token_keeps_every_rule() {
    let mut wrong = Vec::new();
    for rule in Rule::iter() {
        let scene = scene(&[]).await;
        let mut ada = Holder::new(&scene).await;
        let mut requests = Vec::new();
        for way in Way::iter() {
            requests.push((way, ada.prepare(way).await));
        }
        rule.apply(&scene.idp).await;
        for (way, request) in requests {
            let should_pass = rule == Rule::Nothing || spared_by(way).contains(&rule);
            if passes(request).await != should_pass {
                wrong
                    .push(format!("{way:?} under {rule:?} should {}", if should_pass { "pass" } else { "be refused" }));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[tokio::test]
async fn each_grant_type_has_a_way_that_sends_it() {
    let scene = scene(&[]).await;
    let mut ada = Holder::new(&scene).await;
    for grant in grant_types() {
        let request = ada.prepare(way_of(grant)).await.build().unwrap();
        let form: Vec<(String, String)> =
            serde_urlencoded::from_bytes(request.body().unwrap().as_bytes().unwrap()).unwrap();
        assert!(form.contains(&("grant_type".into(), grant.to_string())), "{grant}");
    }
}

#[tokio::test]
async fn a_password_alone_is_not_exchanged_at_a_client_that_requires_a_factor() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    add_web(idp, "strict").await;
    idp.sql(r#"UPDATE clients SET settings = settings || '{"requireMfa": true}' WHERE id = 'strict'"#).await;
    idp.caught_up().await;
    let mut ada = Holder::new(&scene).await;
    let weak = ada.tokens("openid").await;
    let refusal = exchange(idp, "strict", weak.string("access_token"), "openid").reply().await;
    assert!(refusal.expect_error(400, "invalid_request").string("error_description").contains("second factor"));

    idp.sql("UPDATE sessions SET amr = '{pwd,otp,mfa}'").await;
    let strong = ada.tokens("openid").await;
    exchange(idp, "strict", strong.string("access_token"), "openid").reply().await.expect(200);
    exchange(idp, "strict", weak.string("access_token"), "openid").reply().await.expect(400);
}

#[tokio::test]
async fn an_admin_who_has_set_up_a_factor_administers_only_with_it() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    let mut ada = Holder::new(&scene).await;
    let uses = [Way::UseToken, Way::UseKey, Way::UseKeyToken];
    let mut earlier = Vec::new();
    for way in uses {
        earlier.push(ada.prepare(way).await);
        earlier.last().unwrap().try_clone().unwrap().reply().await.expect(200);
    }
    idp.add_factor(claims(ada.login.string("accessToken"))["sub"].as_str().unwrap()).await;
    assert_eq!(ada.browser.open("/admin/users").await.url.path(), "/login/second-factor");

    idp.sql("UPDATE sessions SET amr = '{pwd,otp,mfa}'").await;
    for request in earlier {
        assert!(request.reply().await.expect(401).text.contains("second factor"));
    }
    let mut later = Vec::new();
    for way in uses {
        later.push(ada.prepare(way).await);
    }
    assert_eq!(ada.browser.open("/admin/users").await.expect(200).url.path(), "/admin/users");
    for request in later {
        request.reply().await.expect(200);
    }
}

#[tokio::test]
async fn introspection_and_exchange_tell_the_roles_of_today() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    let mut ada = Holder::new(&scene).await;
    let of_key = ada.prepare(Way::KeyToken).await.reply().await;
    let tokens = ada.tokens("openid").await;
    let token = tokens.string("access_token");
    assert_eq!(introspect(idp, token).reply().await["workspaceRole"], "owner");

    idp.sql("UPDATE members SET role = 'member'; UPDATE users SET role = 'user'").await;
    let exchanged = exchange(idp, "web", token, "openid").reply().await;
    for seen in [
        introspect(idp, token).reply().await.json,
        introspect(idp, of_key.string("accessToken")).reply().await.json,
        claims(exchanged.string("access_token")),
    ] {
        assert_eq!([&seen["workspaceRole"], &seen["role"]], ["member", "user"]);
    }
}

#[tokio::test]
async fn an_exchange_does_not_lead_out_of_a_bound_clients_workspace() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    let email = ADA.to_owned();
    let ada = Party { idp, id: String::new(), email, token: String::new(), refresh_token: String::new() };
    let bound = ada.through("bound", "keystead:admin", Some("mercy")).await;
    bound.get("/admin/users").await.expect(403);
    let exchanged = exchange(idp, "web", &bound.token, "keystead:admin").reply().await.expect(200);
    Party { token: exchanged.string("access_token").into(), ..bound }.get("/admin/users").await.expect(403);
}
