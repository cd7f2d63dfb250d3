use serde_json::json;

use super::{ADA, OPEN, Scene, says};
use crate::harness::{Call, PASSWORD, Reply};

const PERSONAL: [&str; 5] = ["quillfeather", "zephyrine", "tax-4711", "203.0.113.77", "curious-browser"];
const EMAIL: &str = "quillfeather@example.com";

/// The tables, of all that there are, in which some row holds `text`.
async fn tables_holding(scene: &Scene, text: &str) -> Vec<String> {
    let names =
        sqlx::query_scalar::<_, String>("SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' ORDER BY 1");
    let mut holding = Vec::new();
    let names = names.fetch_all(&mut *scene.store.conn().await.unwrap()).await.unwrap();
    for name in names {
        if scene.count(&format!("SELECT count(*) FROM {name} t WHERE t::text ILIKE '%{text}%'")).await > 0 {
            holding.push(name);
        }
    }
    holding
}

async fn from_home(scene: &Scene, path: &str, body: serde_json::Value) -> Reply {
    let request = scene.post(&format!("/api/v1/auth/{path}")).json(&body);
    request.header("x-forwarded-for", PERSONAL[3]).header("user-agent", PERSONAL[4]).reply().await
}

#[tokio::test]
async fn after_erasure_no_table_holds_anything_of_the_person() {
    let (scene, ada) = Scene::with_ada(&[OPEN, "--trusted-proxies=127.0.0.1"]).await;
    let signup = json!({ "email": EMAIL, "password": PASSWORD, "name": "Zephyrine", "taxId": "TAX-4711" });
    from_home(&scene, "signup", signup.clone()).await.expect(202);
    let token = json!({ "token": scene.last_mail(EMAIL).await.token(), "password": PASSWORD });
    let login = from_home(&scene, "verify", token).await.expect(200);
    from_home(&scene, "signup", signup).await.expect(202);
    from_home(&scene, "login", json!({ "email": EMAIL, "password": "wrong" })).await.expect(401);
    from_home(&scene, "magic-link", json!({ "email": EMAIL })).await.expect(202);
    scene.add_totp(&login).await;
    from_home(&scene, "login", json!({ "email": EMAIL, "password": PASSWORD })).await.expect(403);
    let id = scene.call(&login, "GET /me", json!({})).await.string("id").to_owned();
    scene.add_workspace("mercy", &[(&ada, "owner"), (&id, "member")]).await;
    scene.add_workspace("other", &[(&ada, "owner")]).await;
    let offer = json!({ "email": EMAIL, "role": "member" });
    scene.call(&scene.login(ADA).await, "POST /workspaces/other/members", offer).await.expect(202);
    let rows = format!(
        "INSERT INTO scim_users (workspace_id, id, user_id, user_name, active, attributes, created_at, updated_at)
         VALUES ('mercy', 's', '{id}', '{EMAIL}', true, '{{}}', now(), now());
         INSERT INTO tickets (hash, data, expires_at) VALUES ('t', '{{\"email\": \"{EMAIL}\"}}', now())"
    );
    scene.sql(&rows).await;
    scene.add_device(&id, "Laptop of Zephyrine").await;

    let export = scene.call(&login, "GET /me/export", json!({})).await.expect(200).text.to_lowercase();
    assert!(!export.contains("argon2") && !export.contains("hash") && !export.contains("sealed"), "{export}");
    for text in PERSONAL {
        assert!(export.contains(text) && !tables_holding(&scene, text).await.is_empty(), "{text}");
    }
    scene.call(&login, "DELETE /me", json!({})).await.expect(204);
    for text in PERSONAL {
        assert_eq!(tables_holding(&scene, text).await, [""; 0], "{text}");
    }
    assert_eq!(tables_holding(&scene, &id).await, ["events", "users"]);
    scene.call(&login, "GET /me", json!({})).await.expect(401);
    assert_eq!(scene.events("user.erased").await, [json!({ "userId": id })]);
    scene.signup(EMAIL, PASSWORD).await.expect(202);
    scene.redeem(EMAIL, PASSWORD).await.expect(200);
}

#[tokio::test]
async fn every_table_that_names_a_user_lets_go_of_them() {
    let scene = Scene::new(&[]).await;
    let clinging =
        "SELECT count(*) FROM pg_constraint WHERE confrelid = 'users'::regclass AND confdeltype NOT IN ('c', 'n')";
    assert_eq!(scene.count(clinging).await, 0, "a reference to users needs ON DELETE CASCADE or SET NULL");
}

#[tokio::test]
async fn the_last_owner_of_a_workspace_cannot_delete_their_account() {
    let (scene, id) = Scene::with_ada(&[]).await;
    let heir = scene.add_user("heir@example.com").await;
    scene.add_workspace("mercy", &[(&id, "owner"), (&heir, "member")]).await;
    let mut browser = scene.signed_in(ADA).await;
    let page = browser.open("/me/delete").await;
    browser.submit(&page, &[("confirmation", "heir@example.com")]).await.expect(400);
    says(&browser.submit(&page, &[("confirmation", ADA)]).await.expect(409), "only owner");
    scene.sql("UPDATE members SET role = 'owner'").await;
    says(&browser.submit(&page, &[("confirmation", ADA)]).await.expect(200), "Your account is deleted");
    scene.login(ADA).await.expect(401);
}
