use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{admin_operations, declare_key, with_mail};
use crate::harness::{Party, Reply, claims, column};

/// Calls admin routes, and keeps the list of those that have yet to be seen in the audit log.
struct Auditor<'a> {
    admin: Party<'a>,
    unseen: BTreeSet<String>,
}

impl Auditor<'_> {
    /// `route` is a method and a template, and `ids` fill its parameters in order.
    async fn run(&mut self, route: &str, ids: &[&str], body: Value) -> Reply {
        let ((method, template), mut ids) = (route.split_once(' ').unwrap(), ids.iter());
        let path = template.split('/').map(|part| if part.starts_with('{') { *ids.next().unwrap() } else { part });
        let reply = self.admin.call(method.parse().unwrap(), &Vec::from_iter(path).join("/"), body).await;
        assert!(reply.status < 300, "{route}: {}", reply.text);
        let log = self.admin.get(&format!("/admin/audit?actor={}&limit=20", self.admin.id)).await.expect(200);
        let requests = column(&log["items"], "requestId");
        assert!(requests.iter().any(|id| id == reply.header("x-request-id")), "{route} is not in the audit log");
        self.unseen.remove(route);
        reply
    }

    async fn act(&mut self, route: &str, ids: &[&str]) -> Reply {
        self.run(route, ids, Value::Null).await
    }
}

#[tokio::test]
async fn every_admin_route_that_changes_something_is_in_the_audit_log() {
    let (idp, _smtp) = with_mail(&[]).await;
    let changing = admin_operations().into_iter().filter(|(method, _)| method != "GET");
    let unseen = changing.map(|(method, path)| format!("{method} {path}")).collect();
    let auditor = &mut Auditor { admin: Party::admin(&idp).await, unseen };
    let (owner, user) = (Party::user(&idp, "owner").await, Party::user(&idp, "user").await);

    groups(auditor, &owner, &user).await;
    credentials(auditor, &owner).await;
    accounts(auditor, user).await;
    idp.sql("INSERT INTO providers (id, enabled, settings, created_at) VALUES ('keystead.old', false, '{}', now())")
        .await;
    auditor.act("POST /admin/providers/{id}/revoke", &["keystead.old"]).await;
    idp.sql("DELETE FROM providers").await;
    declare_key(&idp).await;
    auditor.act("POST /admin/keys/{algorithm}/rotate", &["ES256"]).await;
    auditor.run("PUT /admin/settings/{name}", &["brand_name"], json!({"value": "Acme"})).await;
    auditor.act("DELETE /admin/settings/{name}", &["brand_name"]).await;
    assert_eq!(auditor.unseen, BTreeSet::new(), "call these in this test");
}

async fn groups(auditor: &mut Auditor<'_>, owner: &Party<'_>, user: &Party<'_>) {
    let made = auditor.run("POST /admin/workspaces", &[], json!({"name": "Acme", "ownerId": owner.id})).await;
    let (workspace, agency) = (made.string("id"), &owner.found("agencies").await);
    for (kind, id, role) in [("workspaces", workspace, "member"), ("agencies", agency, "accountant")] {
        let route = |method: &str, rest: &str| format!("{method} /admin/{kind}/{{id}}{rest}");
        auditor.run(&route("PATCH", ""), &[id], json!({"name": "Other"})).await;
        let offer =
            auditor.run(&route("POST", "/members"), &[id], json!({"email": "a@example.com", "role": role})).await;
        auditor.act(&route("DELETE", "/invitations/{invitation}"), &[id, offer.string("id")]).await;
        auditor.run(&route("PUT", "/members/{user}"), &[id, &user.id], json!({"role": role})).await;
        auditor.run(&route("PATCH", "/members/{user}"), &[id, &user.id], json!({"role": "admin"})).await;
        auditor.act(&route("DELETE", "/members/{user}"), &[id, &user.id]).await;
        let wish = json!({"workspaceId": workspace, "scope": "read"});
        let grant = owner.post(&format!("/agencies/{agency}/grants"), wish).await;
        auditor.act(&route("DELETE", "/grants/{grant}"), &[id, grant.string("id")]).await;
    }
    auditor.act("DELETE /admin/agencies/{id}", &[agency]).await;

    owner.idp.sql("INSERT INTO modules VALUES ('tracking', 'Tracking', false, '{}', '{}')").await;
    let route = "POST /admin/workspaces/{id}/nodes/{node}/licenses";
    let made = auditor.run(route, &[workspace, workspace], json!({"modules": ["tracking"]})).await;
    let ids = [workspace, &column(&made["items"], "id")[0]];
    auditor.run("PATCH /admin/workspaces/{id}/licenses/{license}", &ids, json!({"state": "suspended"})).await;
    auditor.act("DELETE /admin/workspaces/{id}/licenses/{license}", &ids).await;

    let doomed = user.found("workspaces").await;
    owner.idp.add_workspace("haven", &[(&user.id, "member"), (&owner.id, "owner")]).await;
    for action in ["suspend", "reactivate", "terminate", "purge"] {
        auditor.act(&format!("POST /admin/workspaces/{{id}}/{action}"), &[&doomed]).await;
    }
}

async fn credentials(auditor: &mut Auditor<'_>, owner: &Party<'_>) {
    let key = owner.post("/me/tokens", json!({"name": "a", "scopes": ["email"]})).await;
    auditor.act("DELETE /admin/api-keys/{key}", &[key.string("id")]).await;
    let account = auditor.run("POST /admin/service-accounts", &[], json!({"name": "a"})).await;
    auditor.run("POST /admin/service-accounts/{account}/rotate", &[account.string("id")], json!({})).await;
    auditor.act("DELETE /admin/service-accounts/{account}", &[account.string("id")]).await;
    let device = format!("'dev_1', '{}', 'haven', 'a', '', '', false, now(), now()", owner.id);
    owner.idp.sql(&format!("INSERT INTO devices VALUES ({device})")).await;
    auditor.run("PATCH /admin/devices/{device}", &["dev_1"], json!({"trusted": true})).await;
    auditor.act("DELETE /admin/devices/{device}", &["dev_1"]).await;
}

async fn accounts(auditor: &mut Auditor<'_>, mut user: Party<'_>) {
    auditor.run("POST /admin/invitations", &[], json!({"email": "new@example.com"})).await;
    user.sign_in().await;
    let session = claims(&user.token)["sid"].as_str().unwrap().to_owned();
    for route in
        ["POST /admin/sessions/{id}/freeze", "POST /admin/sessions/{id}/unfreeze", "DELETE /admin/sessions/{id}"]
    {
        auditor.act(route, &[&session]).await;
    }
    user.sign_in().await;
    auditor.act("DELETE /admin/users/{id}/sessions", &[&user.id]).await;
    auditor.run("PUT /admin/users/{id}/role", &[&user.id], json!({"role": "admin"})).await;
    user.idp.sql(&format!("UPDATE users SET status = 'created', waitlisted_at = now() WHERE id = '{}'", user.id)).await;
    for action in ["approve", "unlock", "reset-mfa", "suspend", "reactivate", "deactivate"] {
        auditor.act(&format!("POST /admin/users/{{id}}/{action}"), &[&user.id]).await;
    }
    auditor.act("DELETE /admin/users/{id}", &[&user.id]).await;
}
