use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{count, record};
use crate::harness::{Call, Idp, Party, column, eventually};
use crate::machines::{KEYS, account_key, crew};

#[tokio::test]
async fn the_log_says_who_did_what_from_where_and_how_it_went() {
    let idp = Idp::start().await;
    let ([owner, admin, member], root) = (crew(&idp).await, Party::admin(&idp).await);
    let key = owner.post(KEYS, account_key()).await.expect(201);
    let revoked = admin.delete(&format!("{KEYS}/{}", key.string("id"))).await.expect(204);
    idp.post("/api/v1/auth/login").json(&json!({"email": member.email, "password": "wrong"})).reply().await.expect(401);

    let entries = async |query: &str| root.get(&format!("/admin/audit?{query}")).await.expect(200)["items"].clone();
    let entry = &entries(&format!("actor={}&name=api_key", admin.id)).await[0];
    assert_eq!(
        ["name", "subject", "workspaceId", "ip", "requestId", "outcome"].map(|field| &entry[field]),
        ["api_key.revoked", key.string("id"), "harbor", "127.0.0.1", revoked.header("x-request-id"), "success"]
    );
    let failures = entries("outcome=failure").await;
    assert_eq!(
        (column(&failures, "subject"), column(&failures, "reason")),
        (vec![member.id.clone()], vec!["invalid_credentials".into()])
    );
    let (both, time) = (["api_key.revoked", "api_key.issued"], entry["time"].as_str().unwrap());
    for (query, expected) in [
        (format!("subject={}", key.string("id")), &both[..]),
        (format!("name=api_key&userId={}", owner.id), &both),
        (format!("name=api_key&from={time}"), &both[..1]),
        (format!("name=api_key&until={time}"), &both[1..]),
        ("name=api_key&ip=192.0.2.1".into(), &[]),
        ("name=api_key&workspaceId=other".into(), &[]),
        ("name=api".into(), &[]),
    ] {
        assert_eq!(column(&entries(&query).await, "name"), expected, "{query}");
    }
    root.get("/admin/audit?from=yesterday").await.expect(400);
}

#[tokio::test]
async fn a_workspaces_admins_page_through_its_own_entries_only() {
    let idp = Idp::start().await;
    let [owner, admin, member] = crew(&idp).await;
    let mut made = Vec::new();
    for _ in 0..5 {
        made.insert(0, owner.post(KEYS, account_key()).await.string("id").to_owned());
        owner.post("/workspaces/other/api-keys", account_key()).await.expect(201);
    }
    let (mut seen, mut after) = (Vec::new(), Some(String::new()));
    while let Some(position) = after {
        let page = admin
            .get(&format!("/workspaces/harbor/audit?name=api_key&workspaceId=other&limit=2&after={position}"))
            .await;
        seen.extend(column(&page["items"], "subject"));
        after = page["next"].as_str().map(Into::into);
    }
    assert_eq!(seen, made);
    assert_eq!(admin.get("/workspaces/harbor/audit/export?name=api_key").await.text.lines().count(), 5);
    for path in ["/workspaces/harbor/audit", "/workspaces/harbor/audit/export"] {
        member.get(path).await.expect(403);
    }
}

#[tokio::test]
async fn an_export_holds_every_entry_and_no_formula_and_is_itself_recorded() {
    let idp = Idp::start().await;
    let root = Party::admin(&idp).await;
    idp.sql(&record("first", "=1+1")).await;
    idp.sql(&(0..2100).map(|n| record(&n.to_string(), "a,\"b\"\n@c")).collect::<String>()).await;

    let lines = root.get("/admin/audit/export?name=test").await.expect(200).text;
    let entries: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((entries.len(), &entries[0]["id"], &entries[2100]["subject"]), (2101, &json!("2099"), &json!("=1+1")));

    let file = root.get("/admin/audit/export?name=test&format=csv").await.expect(200);
    assert_eq!(file.header("content-disposition"), r#"attachment; filename="audit.csv""#);
    let mut reader = csv::Reader::from_reader(file.text.as_bytes());
    assert_eq!(&reader.headers().unwrap()[4], "subject");
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), &rows[0][4], &rows[2100][4]), (2101, "a,\"b\"\n'@c", "'=1+1"));
    assert_eq!(column(&idp.events("audit.exported").await.into(), "format"), ["jsonl", "csv"]);
}

#[tokio::test]
async fn with_no_sink_nothing_is_queued_and_what_has_expired_is_removed() {
    let idp = Idp::with_flags(&["--sweep-interval=1s"]).await;
    let [owner, ..] = crew(&idp).await;
    owner.post("/me/devices/challenges", Value::Null).await.expect(201);
    owner.post(KEYS, account_key()).await.expect(201);
    owner.delete(&format!("{KEYS}/{}", owner.post(KEYS, account_key()).await.string("id"))).await.expect(204);
    idp.sql(&(0..2500).map(|n| record(&n.to_string(), "a")).collect::<String>()).await;
    eventually("no event is unsent", async || count(&idp, "events WHERE dispatched_at IS NULL").await == 0).await;
    assert_eq!(count(&idp, "deliveries").await, 0);

    let events = count(&idp, "events").await;
    idp.clock.advance(TimeDelta::days(364));
    eventually("sessions and codes are gone", async || {
        count(&idp, "sessions").await + count(&idp, "tickets").await == 0
    })
    .await;
    assert_eq!((count(&idp, "events").await, count(&idp, "api_keys").await), (events, 2));
    idp.clock.advance(TimeDelta::days(2));
    eventually("only the live key is left", async || {
        (count(&idp, "events").await, count(&idp, "api_keys").await) == (0, 1)
    })
    .await;
}

#[tokio::test]
async fn a_sweep_that_fails_is_counted_and_skips_no_later_one() {
    let idp = Idp::with_flags(&["--sweep-interval=1s"]).await;
    idp.sql(
        "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'refused by the test'; END $$;
         CREATE TRIGGER refuse BEFORE DELETE ON tickets EXECUTE FUNCTION refuse()",
    )
    .await;
    let metrics = format!("{}/metrics", idp.ops_url);
    let failed = r#"keystead_job_failures_total{name="sweep tickets",reason="error"}"#;
    eventually("the first sweep fails", async || idp.get(&metrics).reply().await.text.contains(failed)).await;

    idp.sql(&record("old", "a")).await;
    idp.clock.advance(TimeDelta::days(366));
    eventually("a later sweep removes the event", async || count(&idp, "events").await == 0).await;
}
