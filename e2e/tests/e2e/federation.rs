//! A real Keycloak as an upstream provider: by OpenID Connect, by SAML, and as the broker that holds credentials.

use anyhow::{Result, ensure};
use keystead_e2e::{Installation, Keycloak, Reply, SIGNING_KEY, Stack, claims, eventually, http, node, random_text};
use serde_json::{Value, json};

use crate::samples::{add_client, loopback_url};

const EXCHANGE: &str = "urn:ietf:params:oauth:grant-type:token-exchange";

fn realm(issuer: &str, secret: &str, password: &str) -> Value {
    let person = |name: &str, groups: Value| {
        let credentials = json!([{"type": "password", "value": password}]);
        let email = format!("{name}@mercy.example");
        json!({"username": name, "email": email, "emailVerified": true, "firstName": name, "lastName": "Test",
               "enabled": true, "groups": groups, "credentials": credentials})
    };
    let groups = json!({"name": "groups", "protocol": "openid-connect", "protocolMapper": "oidc-group-membership-mapper",
                        "config": {"claim.name": "groups", "full.path": "false", "id.token.claim": "true"}});
    json!({
        "realm": "mercy",
        "enabled": true,
        "groups": [{"name": "it"}],
        // It would ask for the surname that `keystead user create` does not.
        "requiredActions": [{"alias": "VERIFY_PROFILE", "providerId": "VERIFY_PROFILE", "enabled": false}],
        "clients": [{
            "clientId": "keystead",
            "secret": secret,
            "redirectUris": [format!("{issuer}/sso/callback"), format!("{issuer}/sso/callback/keystead.staff")],
            "attributes": {"pkce.code.challenge.method": "S256"},
            "serviceAccountsEnabled": true,
            "directAccessGrantsEnabled": true,
            "protocolMappers": [groups],
        }],
        "users": [
            person("grace", json!(["/it"])),
            person("sam", json!([])),
            {"username": "service-account-keystead", "enabled": true, "serviceAccountClientId": "keystead",
             "clientRoles": {"realm-management": ["manage-users"]}},
        ],
    })
}

fn manifests(realm_url: &str, secret: &str) -> String {
    let oidc = format!(
        "vendor: Keycloak, issuer: '{realm_url}', clientId: keystead, clientSecretFrom: {{name: kc, key: secret}}"
    );
    format!(
        "
apiVersion: keystead.dev/v1alpha1
kind: Workspace
metadata: {{name: mercy, namespace: keystead}}
spec: {{domains: [mercy.example]}}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: staff, namespace: keystead}}
spec:
  workspace: mercy
  domains: [mercy.example]
  provisioning: {{groupRoles: {{it: admin}}}}
  oidc: {{{oidc}}}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: contractors, namespace: keystead}}
spec:
  workspace: mercy
  displayName: Mercy contractors
  saml: {{metadataUrl: '{realm_url}/protocol/saml/descriptor'}}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: broker, namespace: keystead}}
spec:
  displayName: Company account
  oidc: {{{oidc}, tokenExchangeClients: [keystead.portal]}}
---
apiVersion: v1
kind: Secret
metadata: {{name: kc, namespace: keystead, labels: {{keystead.dev/role: input}}}}
stringData: {{secret: '{secret}'}}"
    )
}

/// One test, since Keycloak is slow to start.
#[tokio::test]
async fn keycloak_signs_users_in_by_oidc_by_encrypted_saml_and_as_the_broker() -> Result<()> {
    let mut keycloak = Keycloak::spawn()?;
    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_AUTH_BACKEND", "keycloak_broker");
    let stack = Stack::start_with(keystead, &[]).await?;
    stack.add_signing_key(SIGNING_KEY).await?;
    let (cluster, redirect_uri) = (&stack.cluster, loopback_url("/callback")?);
    let spec = json!({"redirectUris": [redirect_uri], "scopes": ["openid", "profile", "email", "groups"],
                      "grantTypes": ["authorization_code", EXCHANGE]});
    let client = add_client(&stack, "keystead", "portal", spec).await?;

    let (secret, password, realm_url) = (random_text()?, random_text()?, format!("{}/realms/mercy", keycloak.url));
    keycloak.add_realm(&realm(stack.issuer(), &secret, &password)).await?;
    let broken = json!({"apiVersion": "keystead.dev/v1alpha1", "kind": "SSOProvider", "metadata": {"name": "broken", "namespace": "keystead"},
                        "spec": {"oidc": {"issuer": format!("{}/realms/none", keycloak.url), "clientId": "keystead"}}});
    cluster.apply(&broken.to_string()).await?;
    cluster.apply(&manifests(&realm_url, &secret)).await?;
    for name in ["staff", "contractors", "broker"] {
        cluster.wait_ready("keystead", &format!("ssoprovider/{name}")).await?;
    }

    let status = async || anyhow::Ok(cluster.get("keystead", "ssoprovider/contractors").await?["status"].take());
    let entity_id = status().await?["serviceProviderEntityId"].as_str().unwrap().to_owned();
    let metadata = eventually("our metadata is served", async || {
        Ok(http()?.get(&entity_id).send().await?.error_for_status()?.text().await?)
    })
    .await?;
    keycloak
        .import_saml_client("mercy", metadata, |client| {
            assert_eq!([&client["attributes"]["saml.client.signature"], &client["attributes"]["saml.encrypt"]], ["true"; 2]);
            client["attributes"]["saml_name_id_format"] = "persistent".into();
            client["protocolMappers"] = json!([{"name": "email", "protocol": "saml", "protocolMapper": "saml-user-property-mapper",
                                                "config": {"user.attribute": "email", "attribute.name": "email"}}]);
        })
        .await?;

    let local = stack.keystead.create_user("ada@home.example").await?;
    let upstream_token = eventually("Keycloak has the new user and their password", async || {
        let form = [
            ("grant_type", "password"),
            ("scope", "openid"),
            ("username", &local.email),
            ("password", &local.password),
        ];
        let request =
            http()?.post(format!("{realm_url}/protocol/openid-connect/token")).basic_auth("keystead", Some(&secret));
        Reply::to(request.form(&form)).await?.text("id_token")
    })
    .await?;

    let logins = json!([
        {"email": "grace@mercy.example", "password": password},
        {"button": "Mercy contractors", "email": "sam@mercy.example", "password": password},
        {"button": "Company account", "email": local.email, "password": local.password},
    ]);
    let results =
        node("keycloak-login.js", json!({"secret": client.secret, "redirectUri": redirect_uri, "logins": logins}))
            .await?;

    let [by_oidc, by_saml, brokered] = [0, 1, 2].map(|index| &results[index]["identity"]);
    assert_eq!([&by_oidc["iss"], &by_oidc["email"]], [stack.issuer(), "grace@mercy.example"]);
    assert_eq!(by_oidc["groups"], json!(["mercy:admin", "mercy:it"]));
    assert_eq!((&by_saml["email"], &by_saml["groups"]), (&json!("sam@mercy.example"), &json!(["mercy:member"])));
    let on_the_wire = results[1]["samlResponse"].as_str().unwrap();
    assert!(on_the_wire.contains("EncryptedAssertion") && !on_the_wire.contains("sam@"), "{on_the_wire}");
    assert_eq!(brokered["sub"], local.id);

    let subject_type = ("subject_token_type", "urn:ietf:params:oauth:token-type:id_token");
    let exchanged = client
        .post("/oidc/token", &[("grant_type", EXCHANGE), subject_type, ("subject_token", &upstream_token)])
        .await?;
    assert_eq!(claims(&exchanged.text("access_token")?)?["sub"], local.id);

    let condition = cluster.wait_for_reason("keystead", "ssoprovider/broken", "ProviderUnavailable").await?;
    assert!(
        condition.to_string().contains("its discovery document cannot be used: the reply has status 404"),
        "{condition}"
    );
    eventually("the status names the SAML provider", async || {
        ensure!(status().await?["entityId"] == realm_url, "it does not");
        Ok(())
    })
    .await
}
