//! Every request passes one stack, the busiest too.

use crate::harness::{Call, Idp, Party};

#[tokio::test]
async fn every_surface_gets_the_same_headers_and_refuses_an_unreadable_target_in_its_own_format() {
    for base_path in ["", "/id"] {
        let idp = Idp::under_path(base_path, &[]).await;
        for (path, words) in [
            ("/.well-known/jwks.json", r#""error":"invalid_request""#),
            ("/oidc/userinfo", r#""error":"invalid_request""#),
            ("/api/v1/users/me", r#""error":"BAD_REQUEST""#),
            ("/api/v2/unknown", r#""error":"BAD_REQUEST""#),
            ("/scim/v2/Users", "urn:ietf:params:scim:api:messages:2.0:Error"),
            ("/oidc/authorize", "<html"),
            ("/login", "<html"),
            ("/admin", "<html"),
            ("/unknown", "<html"),
        ] {
            let reply = idp.get(&format!("{path}?a=%00")).header("x-request-id", "mine").reply().await.expect(400);
            assert!(reply.text.contains(words), "{path}: {}", reply.text);
            assert_eq!([reply.header("x-request-id"), reply.header("x-content-type-options")], ["mine", "nosniff"]);
        }
    }
}

#[tokio::test]
async fn a_query_changes_no_answer_and_no_metric_of_the_busiest_routes() {
    for base_path in ["", "/id"] {
        let idp = Idp::under_path(base_path, &[]).await;
        idp.add_client("web", |_| {}).await;
        let cases = [
            ("/.well-known/jwks.json", None, 200),
            ("/.well-known/openid-configuration", None, 200),
            ("/oidc/introspect", Some("web"), 200),
            ("/oidc/token", Some("unknown"), 401),
        ];
        for (path, client, status) in cases {
            let answer = async |target: &str| {
                let as_client =
                    |id| idp.post(target).basic_auth(id, Some(format!("{id}-secret"))).form(&[("token", "x")]);
                let request = client.map_or_else(|| idp.get(target), as_client);
                let mut reply = request.header("x-request-id", "same").reply().await.expect(status);
                reply.headers.remove("date");
                (reply.headers, reply.text)
            };
            assert_eq!(answer(path).await, answer(&format!("{path}?other")).await);
            let metrics = idp.get(&format!("{}/metrics", idp.ops_url)).reply().await.text;
            let counted = format!(r#"keystead_http_requests_total{{route="{base_path}{path}",status="{status}"}} 2"#);
            assert!(metrics.contains(&counted), "no {counted} in {metrics}");
        }
    }
}

#[tokio::test]
async fn an_unknown_origin_changes_nothing_of_the_access_context() {
    for base_path in ["", "/id"] {
        let idp = Idp::under_path(base_path, &[]).await;
        let (path, ada) = ("/api/v1/me/access-context", Party::user(&idp, "ada").await);
        let cases = [
            ("", &*ada.token, "\"other\"", 200),
            ("", &ada.token, "*", 304),
            ("?node=a&node=b", &ada.token, "*", 400),
            ("", "forged", "*", 401),
        ];
        for (query, token, known, status) in cases {
            let answer = async |header: &str| {
                let request = idp.get(&format!("{path}{query}")).bearer_auth(token).header("if-none-match", known);
                let request = request.header(header, "https://unknown.example").header("x-request-id", "same");
                let mut reply = request.reply().await.expect(status);
                reply.headers.remove("date");
                // An error tells the time, in more or fewer digits.
                reply.json.as_object_mut().and_then(|body| body.remove("timestamp"));
                (reply.headers.remove("content-length").is_some(), reply.headers, reply.json)
            };
            assert_eq!(answer("referer").await, answer("origin").await);
            let metrics = idp.get(&format!("{}/metrics", idp.ops_url)).reply().await.text;
            let counted = format!(r#"keystead_http_requests_total{{route="{base_path}{path}",status="{status}"}} 2"#);
            assert!(metrics.contains(&counted), "no {counted} in {metrics}");
        }
        idp.get(&format!("{path}?node=%00")).bearer_auth(&ada.token).reply().await.expect(400);
    }
}
