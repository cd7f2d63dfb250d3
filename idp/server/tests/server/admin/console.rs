use chrono::TimeDelta;
use serde_json::json;

use super::{at_console, press, says, with_mail};
use crate::harness::{Idp, Party};

#[tokio::test]
async fn a_workspace_s_admin_manages_its_members_and_sees_nothing_of_another() {
    let idp = Idp::start().await;
    let [boss, deputy, clerk] =
        [Party::user(&idp, "boss").await, Party::user(&idp, "deputy").await, Party::user(&idp, "clerk").await];
    idp.add_workspace("harbor", &[(&boss.id, "owner"), (&deputy.id, "admin"), (&clerk.id, "member")]).await;
    let elsewhere = boss.found("workspaces").await;
    idp.add_client("ours", |client| client.workspace_id = Some("harbor".into())).await;
    idp.add_client("theirs", |client| client.workspace_id = Some(elsewhere.clone())).await;
    let browser = &mut at_console(&deputy).await;
    let member = |id: &str, change: &str| format!("/admin/workspaces/harbor/members/{id}/{change}");

    says(&press(&idp, browser, &member(&clerk.id, "owner"), &[]).await.expect(403), "your role here does not allow");
    press(&idp, browser, &member(&boss.id, "remove"), &[]).await.expect(403);
    press(&idp, browser, &format!("/admin/users/{}/suspend", clerk.id), &[]).await.expect(403);
    says(&press(&idp, browser, &member(&clerk.id, "remove"), &[]).await.expect(200), "Done.");
    assert!(!browser.open("/admin/workspaces/harbor").await.expect(200).text.contains(&clerk.email));

    let clients = browser.open("/admin/workspaces/harbor/clients").await.expect(200);
    assert!(clients.text.contains(">ours<") && !clients.text.contains("theirs"));
    let log = browser.open(&format!("/admin/workspaces/harbor/audit?workspace={elsewhere}")).await.expect(200);
    assert!(log.text.contains(&clerk.id) && !log.text.contains(&boss.id), "{}", log.text);
}

#[tokio::test]
async fn a_form_needs_its_token_and_a_refusal_says_why() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    let (browser, path) = (&mut at_console(&admin).await, format!("/admin/users/{}/demote", admin.id));
    browser.send(idp.post("/admin/settings/brand_name").form(&[("brand_name", "Acme")])).await.expect(403);
    assert!(idp.events("setting.changed").await.is_empty());
    says(&press(&idp, browser, &path, &[]).await.expect(409), "This is the last platform admin");
    says(&browser.open("/admin/audit?ip=nowhere").await.expect(400), "write an address like");
    says(&browser.open("/admin/users/usr_none").await.expect(404), "This cannot be shown");
}

#[tokio::test]
async fn every_action_on_a_user_works_under_an_issuer_s_path_and_names_the_admin_in_the_audit_log() {
    let idp = Idp::under_path("/id", &[]).await;
    let (admin, ada) = (Party::admin(&idp).await, Party::user(&idp, "ada").await);
    let browser = &mut at_console(&admin).await;
    let actions = [
        ("sign-out", "session.revoked"),
        ("unlock", "user.unlocked"),
        ("reset-mfa", "user.mfa_reset"),
        ("promote", "user.role_changed"),
        ("demote", "user.role_changed"),
        ("suspend", "user.suspended"),
        ("reactivate", "user.reactivated"),
        ("deactivate", "user.deactivated"),
        ("erase", "user.erased"),
    ];
    for (action, event) in actions {
        let (_, form) = browser.open(&format!("/admin/users/{}", ada.id)).await.expect(200).form(&[]);
        let back = browser.send(idp.post(&format!("/admin/users/{}/{action}", ada.id)).form(&form)).await.expect(200);
        assert!(back.url.path().starts_with("/id/admin/users"), "{}", back.url);
        let log = admin.get(&format!("/admin/audit?actor={}&limit=1", admin.id)).await;
        assert_eq!(log["items"][0]["name"], event);
    }
}

#[tokio::test]
async fn sending_an_invitation_again_keeps_what_it_offers() {
    let (idp, _smtp) = with_mail(&[]).await;
    let admin = Party::admin(&idp).await;
    let browser = &mut at_console(&admin).await;
    let fields = [("email", "new@example.com"), ("name", "Grace"), ("role", "admin")];
    press(&idp, browser, "/admin/invitations", &fields).await.expect(200);
    let id = idp.events("user.invited").await[0]["userId"].as_str().unwrap().to_owned();
    press(&idp, browser, &format!("/admin/users/{id}/reinvite"), &[]).await.expect(200);
    let user = admin.get(&format!("/admin/users/{id}")).await;
    assert_eq!(
        (idp.events("user.invited").await.len(), user.string("name"), user.string("role")),
        (2, "Grace", "admin")
    );
    press(&idp, browser, &format!("/admin/users/{}/reinvite", admin.id), &[]).await.expect(409);
    press(&idp, browser, "/admin/invitations", &[fields[0], ("role", "user")]).await.expect(200);
    assert_eq!(
        idp.events("user.role_changed").await,
        ["admin", "user"].map(|role| json!({"userId": id, "role": role}))
    );
}

#[tokio::test]
async fn a_large_tree_opens_along_the_way_to_the_chosen_node() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    idp.add_workspace("harbor", &[]).await;
    idp.sql(
        "INSERT INTO nodes SELECT 'harbor', 'depot-' || n, 'harbor', 'depot' FROM generate_series(100, 300) n;
         INSERT INTO nodes VALUES ('harbor', 'dock', 'depot-300', 'dock')",
    )
    .await;
    let mut browser = at_console(&admin).await;
    let top = browser.open("/admin/workspaces/harbor/modules").await.expect(200);
    assert_eq!(top.text.matches("?node=").count(), 100);
    let deep = browser.open("/admin/workspaces/harbor/modules?node=depot-300").await.expect(200);
    assert_eq!((deep.text.matches("?node=").count(), deep.text.contains("?node=dock")), (3, true));
}

#[tokio::test]
async fn a_request_that_passed_the_gate_before_a_demotion_does_not_undo_it() {
    let idp = Idp::start().await;
    let (boss, deputy) = (Party::user(&idp, "boss").await, Party::user(&idp, "deputy").await);
    idp.add_workspace("harbor", &[(&boss.id, "owner"), (&deputy.id, "admin")]).await;
    let browser = &mut at_console(&deputy).await;
    let mut demotion = idp.store.begin().await.unwrap();
    let demote = "SELECT FROM workspaces FOR UPDATE; UPDATE members SET role = 'member' WHERE role = 'admin'";
    sqlx::raw_sql(demote).execute(&mut *demotion).await.unwrap();
    let committing = async {
        idp.until_blocked("the request waits for the workspace").await;
        demotion.commit().await.unwrap();
    };
    let path = format!("/admin/workspaces/harbor/members/{}/admin", deputy.id);
    tokio::join!(press(&idp, browser, &path, &[]), committing).0.expect(403);
}

#[tokio::test]
async fn an_admin_who_passed_the_gate_before_a_demotion_invites_no_other() {
    let (idp, _smtp) = with_mail(&[]).await;
    let admin = Party::admin(&idp).await;
    let browser = &mut at_console(&admin).await;
    let mut demotion = idp.store.begin().await.unwrap();
    sqlx::raw_sql("UPDATE users SET role = 'user'").execute(&mut *demotion).await.unwrap();
    let committing = async {
        idp.until_blocked("the request waits for its sender's account").await;
        demotion.commit().await.unwrap();
    };
    let fields = [("email", "accomplice@example.com"), ("role", "admin")];
    tokio::join!(press(&idp, browser, "/admin/invitations", &fields), committing).0.expect(403);
    assert!(idp.events("user.invited").await.is_empty());
}

#[tokio::test]
async fn withdrawing_an_invitation_spares_whoever_has_accepted_it() {
    let (idp, _smtp) = with_mail(&[]).await;
    let admin = Party::admin(&idp).await;
    let browser = &mut at_console(&admin).await;
    for (email, status, expected) in
        [("late@example.com", "awaiting_password", 200), ("quick@example.com", "active", 409)]
    {
        press(&idp, browser, "/admin/invitations", &[("email", email)]).await.expect(200);
        let id = idp.events("user.invited").await.pop().unwrap()["userId"].as_str().unwrap().to_owned();
        let withdraw = format!("/admin/users/{id}/discard");
        says(&browser.open("/admin/invitations").await, &withdraw);
        idp.sql(&format!("UPDATE users SET status = '{status}' WHERE id = '{id}'")).await;
        press(&idp, browser, &withdraw, &[]).await.expect(expected);
    }
    assert_eq!(idp.events("user.erased").await.len(), 1);
}

#[tokio::test]
async fn what_gives_lasting_access_or_cannot_be_undone_needs_a_recent_login() {
    let (idp, _smtp) = with_mail(&[]).await;
    let (admin, ada) = (Party::admin(&idp).await, idp.add_user("ada@example.com").await);
    let browser = &mut at_console(&admin).await;
    idp.clock.advance(TimeDelta::minutes(11));
    let actions = ["promote", "reset-mfa", "erase"].map(|action| format!("/admin/users/{ada}/{action}"));
    for path in actions.iter().map(String::as_str).chain(["/admin/invitations"]) {
        let page = press(&idp, browser, path, &[("email", "new@example.com"), ("role", "admin")]).await;
        assert_eq!(page.url.path(), "/login", "{path}");
    }
    says(&press(&idp, browser, &format!("/admin/users/{ada}/suspend"), &[]).await, "Done.");
}

#[tokio::test]
async fn freezing_a_session_stops_the_factor_that_it_had_begun_to_set_up() {
    let idp = Idp::start().await;
    let boss = idp.add_user("boss@example.com").await;
    idp.add_workspace("harbor", &[(&boss, "owner")]).await;
    let mut browser = idp.browser();
    let choice = browser.sign_in_at("/admin", "boss@example.com").await.expect(200);
    says(&browser.open(choice.url.as_str()).await, "Set up a second factor");
    idp.sql("UPDATE sessions SET frozen_at = now()").await;
    browser.open(choice.url.as_str()).await.expect(401);
}

#[tokio::test]
async fn a_workspace_that_takes_a_purged_ones_id_does_not_get_its_log() {
    let idp = Idp::start().await;
    let (admin, heir) = (Party::admin(&idp).await, Party::user(&idp, "heir").await);
    idp.add_workspace("acme", &[]).await;
    for command in ["suspend", "purge"] {
        assert!(admin.post(&format!("/admin/workspaces/acme/{command}"), json!({})).await.status < 300);
    }
    idp.add_workspace("acme", &[(&heir.id, "owner")]).await;
    heir.post("/workspaces/acme/members", json!({"email": "a@example.com", "role": "member"})).await.expect(202);

    let log = heir.get("/workspaces/acme/audit").await.expect(200);
    assert!(log.text.contains(&heir.id) && !log.text.contains(&admin.id), "{}", log.text);
    assert!(admin.get("/admin/audit?workspaceId=acme").await.text.contains("workspace.purged"));
}
