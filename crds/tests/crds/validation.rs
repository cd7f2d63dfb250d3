use keystead_crds::*;
use serde_json::{Value, json};

pub fn read<K: Declared>(spec: Value) -> Result<K, Vec<String>> {
    let metadata = json!({"name": "it", "namespace": "shop"});
    let manifest = json!({"apiVersion": API_VERSION, "kind": K::kind(&()), "metadata": metadata, "spec": spec});
    K::from_manifest(&manifest).map_err(|problems| problems.iter().map(Problem::to_string).collect())
}

#[test]
fn a_minimal_client_gets_the_documented_defaults() {
    let client: OAuthClient = read(json!({"redirectUris": ["https://shop.example.com/cb"], "secret": null})).unwrap();
    assert_eq!((client.client_id().as_str(), client.secret_name().as_str()), ("shop.it", "it-oauth"));
    assert_eq!(client.spec.grant_types(), [GrantType::AuthorizationCode, GrantType::RefreshToken]);
    assert_eq!(client.spec.scopes(), ["openid", "profile", "email", "offline_access"]);
    assert_eq!(client.spec.pkce(), Requirement::Required);
    assert_eq!(client.spec.access_token.lifetime().to_std().as_secs(), 900);
    assert!(client.spec.has_secret());
}

#[test]
fn short_and_long_grant_names_mean_the_same() {
    let grants = json!(["device_code", "urn:ietf:params:oauth:grant-type:device_code", "token_exchange"]);
    let client: OAuthClient = read(json!({"grantTypes": grants})).unwrap();
    assert_eq!(client.spec.grant_types(), [GrantType::DeviceCode, GrantType::DeviceCode, GrantType::TokenExchange]);
}

#[test]
fn a_misspelt_field_is_reported_once_with_the_nearest_name() {
    let problems = read::<ModuleLicense>(json!({"workspace": "a", "module": ["b"]})).unwrap_err();
    assert_eq!(problems, ["spec.module: unknown field; did you mean `modules`?"]);
}

#[test]
fn a_module_cannot_depend_on_itself() {
    let problems = read::<Module>(json!({"dependsOn": ["other", "it"]})).unwrap_err();
    assert_eq!(problems, ["spec.dependsOn[1]: a module cannot depend on itself; remove this entry"]);
}

#[test]
fn redirect_uris_are_exact_and_safe() {
    let verdict = |uri: &str| read::<OAuthClient>(json!({"redirectUris": [uri]}));
    for uri in ["https://a.example/cb?x=1", "http://localhost:8000", "http://[::1]/cb", "com.example:/cb", "app://cb"] {
        assert!(verdict(uri).is_ok(), "{uri}");
    }
    for (uri, cause) in [
        ("https://*.example.com/cb", "wildcards"),
        ("https://a.example/cb#x", "fragment"),
        ("http://a.example/cb", "use https"),
        ("http://localhost.example.com/cb", "use https"),
        ("http://localhost:80@example.com/cb", "use https"),
        ("https://good.example@other.example/cb", "user name"),
        ("https://good.example\\.other.example/cb", "host"),
        ("javascript:alert(1)", "scheme"),
        ("/callback", "absolute"),
    ] {
        let problems = verdict(uri).unwrap_err();
        assert!(problems[0].starts_with("spec.redirectUris[0]: ") && problems[0].contains(cause), "{problems:?}");
    }
}

#[test]
fn a_node_tree_has_unique_ids_known_parents_and_no_cycle() {
    let node = |id: &str, parent: &str| json!({"id": id, "type": "site", "parent": parent});
    let verdict = |nodes: Value| read::<Workspace>(json!({"nodes": nodes}));
    assert!(verdict(json!([node("b", "a"), node("a", "it")])).is_ok());
    for (nodes, expected) in [
        (json!([node("a", "it"), node("a", "it")]), "spec.nodes[1].id"),
        (json!([node("it", "it")]), "spec.nodes[0].id"),
        (json!([node("a", "x")]), "there is no node \"x\""),
        (json!([node("a", "b"), node("b", "a")]), "cycle"),
    ] {
        assert!(verdict(nodes).unwrap_err()[0].contains(expected), "{expected}");
    }
}

#[test]
fn a_private_key_in_a_clients_jwks_is_refused_and_not_repeated() {
    let jwks = json!({"keys": [{"kty": "OKP", "d": "hush"}]}).to_string();
    let problems = read::<OAuthClient>(json!({"grantTypes": ["client_credentials"], "jwks": jwks})).unwrap_err();
    assert!(problems[0].contains("private key") && !problems[0].contains("hush"));
}
