use keystead_core::clients::GrantType;
use serde_json::{Value, json};

use super::{declare_key, says};
use crate::harness::{Call, Idp, Party, column, eventually, token_request};

#[tokio::test]
async fn a_setting_takes_effect_at_once_unless_configuration_fixes_it() {
    let idp = Idp::with_flags(&["--registration-mode=waitlist"]).await;
    let admin = Party::admin(&idp).await;
    let set = async |name, value| admin.put(&format!("/admin/settings/{name}"), json!({"value": value})).await;
    set("registration_mode", "open").await.expect_error(409, "FIXED_BY_CONFIGURATION");
    let wrong =
        [("mfa_policy", "never"), ("brand_name", " "), ("brand_color", "red;"), ("brand_logo_url", "https://a;b/")];
    for (name, value) in wrong {
        set(name, value).await.expect_error(400, "VALIDATION_FAILED");
    }
    set("brand_name", "<Acme>").await.expect(200);
    says(&idp.get("/login").reply().await, "&#60;Acme&#62;");
    set("mfa_policy", "required").await.expect(200);
    idp.login(&admin.email).await.expect_error(403, "MFA_REQUIRED");
    // The policy holds for tokens that are out already, so the admin goes on only with a factor.
    admin.get("/admin/settings").await.expect(401);
    idp.sql(r#"UPDATE authorizations SET terms = terms || '{"amr": ["pwd", "otp", "mfa"]}'"#).await;
    let sources = column(&admin.get("/admin/settings").await["items"], "source");
    assert_eq!(sources, ["configuration", "admin", "admin", "default", "default"]);
    assert_eq!(admin.delete("/admin/settings/mfa_policy").await["value"], "optional");
    idp.login(&admin.email).await.expect(200);

    // As another replica would write it.
    idp.sql("UPDATE settings SET value = 'Elsewhere'; INSERT INTO settings VALUES ('registration_mode', 'open')").await;
    idp.caught_up().await;
    says(&idp.get("/login").reply().await, "Elsewhere");
    assert_eq!(admin.get("/admin/settings").await["items"][0]["value"], "waitlist");
}

#[tokio::test]
async fn the_overview_counts_sign_ins_and_names_what_needs_attention() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    idp.login("nobody@example.com").await.expect(401);
    for (period, steps) in [("day", 24), ("month", 30)] {
        let overview = admin.get(&format!("/admin/overview?period={period}")).await.expect(200);
        let counts = overview["signIns"].as_array().unwrap();
        let total = |field| counts.iter().map(|count| count[field].as_i64().unwrap()).sum::<i64>();
        assert_eq!((counts.len(), total("succeeded"), total("failed")), (steps, 2, 1));
        assert_eq!(overview["attention"], json!([]));
    }

    declare_key(&idp).await;
    idp.add_workspace("harbor", &[]).await;
    idp.sql(
        "UPDATE signing_keys SET signs_from = now() - interval '25 hours';
         INSERT INTO sinks (name, configured_at) VALUES ('nats', now());
         UPDATE events SET occurred_at = occurred_at - interval '10 minutes';
         INSERT INTO deliveries (sink, position, subject) SELECT 'nats', min(position), '' FROM events ON CONFLICT DO NOTHING;
         INSERT INTO modules VALUES ('soon', '', false, '{}', '{}'), ('later', '', false, '{}', '{}');
         INSERT INTO assignments (id, workspace_id, node_id, module_code, inherits, state, valid_until, limits, created_at)
         SELECT code, 'harbor', 'harbor', code, true, 'active', now() + days * interval '1 day', '{}', now()
         FROM (VALUES ('soon', 29), ('later', 31)) AS ends (code, days)",
    )
    .await;
    let attention = &admin.get("/admin/overview").await["attention"];
    assert_eq!(column(attention, "kind"), ["key_overdue", "events_unsent", "license_expiring"]);
    assert_eq!(column(attention, "subject"), ["ES256", "nats", "harbor"]);
}

#[tokio::test]
async fn a_rotation_is_requested_only_of_a_declared_key_and_shows_until_the_operator_has_seen_it() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    admin.post("/admin/keys/ES256/rotate", Value::Null).await.expect(404);
    declare_key(&idp).await;
    let is_requested = async || admin.get("/admin/keys").await["items"][0]["rotationRequested"] == true;
    assert!(!is_requested().await);
    admin.post("/admin/keys/ES256/rotate", Value::Null).await.expect(202);
    assert!(is_requested().await);
    idp.sql(
        "UPDATE key_rings SET record = (SELECT jsonb_build_object('requestedAt', requested_at) FROM rotation_requests)",
    )
    .await;
    assert!(!is_requested().await);
}

#[tokio::test]
async fn a_client_s_last_use_is_stored_in_the_background() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    idp.add_client("idle", |_| ()).await;
    idp.add_client("billing", |client| client.settings.grant_types = vec![GrantType::ClientCredentials]).await;
    // The token must not wait for this lock.
    let mut tx = idp.store.begin().await.unwrap();
    sqlx::query("LOCK client_uses").execute(&mut *tx).await.unwrap();
    token_request(&idp, "billing", &[("grant_type", "client_credentials")]).await.expect(200);
    tx.commit().await.unwrap();
    eventually("the use is stored", async || {
        let stored = sqlx::query("SELECT 1 FROM client_uses WHERE client_id = 'billing'");
        stored.fetch_optional(&mut *idp.store.conn().await.unwrap()).await.unwrap().is_some()
    })
    .await;
    let clients = admin.get("/admin/clients").await;
    assert_eq!(column(&clients["items"], "id"), ["billing", "console", "idle"]);
    assert_eq!([0, 1, 2].map(|index| clients["items"][index]["lastUsedAt"].is_string()), [true, true, false]);
}
