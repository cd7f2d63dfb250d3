//! The row that a resource asks for, and how far the namespace policy allows it.

use keystead_core::clients::{AccessTokenSettings, Authentication, Client, ClientSettings, GrantType};
use keystead_core::issuer::is_secure;
use keystead_core::ownership::Owner;
use keystead_crds::{self as crds, ClientType, Consent, OAuthClient, Requirement, TokenClaims, TokenType};
use url::Url;

use crate::driver::{Problem, Reason, Settings};
use crate::keys::algorithm;
use crate::policy::Allowance;

/// A retired key stays trusted for as long as any token that it signed, so one namespace's choice binds all.
const LONGEST_TOKEN_SECONDS: i64 = 24 * 60 * 60;

/// The row without its secrets, with consent skipped only where the policy allows.
pub fn declared(resource: &OAuthClient, owner: &Owner, operator: &Settings) -> Client {
    let (spec, token) = (&resource.spec, &resource.spec.access_token);
    let mut settings = ClientSettings {
        display_name: resource.display_name(),
        authentication: authentication(resource, owner),
        grant_types: spec.grant_types().iter().map(grant_type).collect(),
        scopes: spec.scopes().iter().collect(),
        redirect_uris: spec.redirect_uris.clone(),
        post_logout_redirect_uris: spec.post_logout_redirect_uris.clone(),
        backchannel_logout_uri: spec.backchannel_logout_uri.clone(),
        pkce_optional: spec.pkce() == Requirement::Optional,
        skip_consent: spec.consent != Some(Consent::Required),
        first_party_redirect_uris: Vec::new(),
        require_pushed_authorization: spec.pushed_authorization() == Requirement::Required,
        require_dpop: spec.dpop() == Requirement::Required,
        require_mfa: spec.mfa() == Requirement::Required,
        access_token: AccessTokenSettings {
            audiences: token.audiences.clone(),
            omit_audience: token.omit_audience,
            lifetime_seconds: token.lifetime().to_chrono().num_seconds(),
            algorithm: token.algorithm.map(algorithm),
            identity_claims_only: token.claims() == TokenClaims::Identity,
            plain_jwt_type: token.type_() == TokenType::Jwt,
        },
    };
    require_consent(&mut settings, &allowance(owner, operator));
    let (id, workspace_id) = (resource.client_id(), spec.workspace.clone());
    Client { id, workspace_id, settings, secrets: Vec::new(), owner: Some(owner.clone()) }
}

pub fn check(client: &Client, owner: &Owner, operator: &Settings) -> Result<(), Problem> {
    let allowance = allowance(owner, operator);
    check_id(&client.id, owner, &allowance)?;
    let refused = cut_to_policy(&mut client.clone(), &allowance);
    let Some((field, _)) = refused.first() else { return Ok(()) };
    let all: Vec<_> = refused.iter().map(|(_, what)| what.as_str()).collect();
    Err(denied(owner, field, &all.join(", ")))
}

/// What the policy leaves of a stored row, or `None` if it no longer allows the id.
pub fn confined(stored: &Client, owner: &Owner, operator: &Settings) -> Option<Client> {
    let allowance = allowance(owner, operator);
    check_id(&stored.id, owner, &allowance).ok()?;
    let mut client = stored.clone();
    cut_to_policy(&mut client, &allowance);
    require_consent(&mut client.settings, &allowance);
    Some(client)
}

/// A row that nobody can use. Unlike a deleted one it keeps its id and its consents, and gets its secret back when a
/// mistake in the policy or in a Workspace is reverted.
pub fn disabled(stored: &Client) -> Client {
    let settings = ClientSettings { display_name: stored.settings.display_name.clone(), ..ClientSettings::default() };
    Client { settings, secrets: Vec::new(), ..stored.clone() }
}

fn allowance<'a>(owner: &Owner, operator: &'a Settings) -> Allowance<'a> {
    operator.policy.allowance(&owner.namespace, &operator.platform_namespace)
}

fn check_id(id: &str, owner: &Owner, allowance: &Allowance) -> Result<(), Problem> {
    let default_id =
        id.split_once('.').filter(|(namespace, name)| is_label(namespace) && name.split('.').all(is_label));
    match default_id {
        Some((namespace, _)) if namespace != owner.namespace => Err(Problem::Stall(
            Reason::PolicyDenied,
            format!(
                "spec.clientId: {id} is the default id of a client in the namespace {namespace}: choose one without a dot"
            ),
        )),
        Some((_, name)) if name == owner.name => check_audience(id, owner, allowance, allowance.is_spelled_out(id)),
        _ if allowance.client_id(id) => Ok(()),
        _ => Err(denied(owner, "spec.clientId", &format!("the client id {id}"))),
    }
}

/// Whether the id is a default one that a dot in the resource's name lets pass for a host, as `orders.example.com` does.
pub fn may_pass_for_a_host(id: &str, owner: &Owner) -> bool {
    owner.name.contains('.') && id.split_once('.') == Some((&owner.namespace, &owner.name))
}

/// For an id that a client of another namespace has among its audiences.
pub fn check_named_id(id: &str, owner: &Owner, operator: &Settings) -> Result<(), Problem> {
    check_audience(id, owner, &allowance(owner, operator), true)
}

/// A client's id is the audience of its tokens, so it must not be the name that others use for an API.
fn check_audience(id: &str, owner: &Owner, allowance: &Allowance, is_named: bool) -> Result<(), Problem> {
    if !is_named || !may_pass_for_a_host(id, owner) || allowance.audience(id) || allowance.client_id(id) {
        return Ok(());
    }
    let message = format!(
        "metadata.name: the client id {id} is an audience that another namespace names: choose a name without a dot, \
         or have a rule with that audience added for {}",
        owner.namespace
    );
    Err(Problem::Stall(Reason::PolicyDenied, message))
}

/// Whether Kubernetes could take it for a namespace, or for a part of a name.
fn is_label(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

/// Takes out what the policy does not allow, and names it with its field.
fn cut_to_policy(client: &mut Client, allowance: &Allowance) -> Vec<(&'static str, String)> {
    let settings = &mut client.settings;
    let (scopes, foreign): (Vec<_>, Vec<_>) = settings.scopes.iter().partition(|scope| allowance.scope(scope));
    let mut refused: Vec<_> = foreign.iter().map(|scope| ("spec.scopes", format!("the scope {scope}"))).collect();
    settings.scopes = scopes.into_iter().collect();

    let token = &mut settings.access_token;
    let foreign = token.audiences.extract_if(.., |audience| *audience != client.id && !allowance.audience(audience));
    refused.extend(foreign.map(|audience| ("spec.accessToken.audiences", format!("the audience {audience}"))));
    if token.omit_audience && !allowance.omit_audience() {
        token.omit_audience = false;
        refused.push(("spec.accessToken.omitAudience", "omitAudience".into()));
    }
    if token.lifetime_seconds > LONGEST_TOKEN_SECONDS && !allowance.long_lived_tokens() {
        token.lifetime_seconds = LONGEST_TOKEN_SECONDS;
        refused.push(("spec.accessToken.lifetime", "a token lifetime above 24h".into()));
    }
    refused
}

fn require_consent(settings: &mut ClientSettings, allowance: &Allowance) {
    if allowance.is_unlimited() {
        return;
    }
    if std::mem::take(&mut settings.skip_consent) {
        settings.first_party_redirect_uris.clone_from(&settings.redirect_uris);
    }
    // In a private scheme anyone can name any host.
    settings.first_party_redirect_uris.retain(|uri| {
        Url::parse(uri)
            .is_ok_and(|url| is_secure(&url) && url.host_str().is_some_and(|host| allowance.first_party_host(host)))
    });
}

fn denied(owner: &Owner, field: &str, what: &str) -> Problem {
    let namespace = &owner.namespace;
    let message = format!(
        "{field}: the namespace policy does not allow {what} in {namespace}: remove that, or have a rule added"
    );
    Problem::Stall(Reason::PolicyDenied, message)
}

fn authentication(resource: &OAuthClient, owner: &Owner) -> Authentication {
    let spec = &resource.spec;
    if spec.type_() == ClientType::Public {
        Authentication::Public
    } else if let Some(text) = &spec.jwks {
        Authentication::Jwks { keys: serde_json::from_str(text).unwrap_or_default() }
    } else if let Some(uri) = spec.jwks_uri.clone() {
        Authentication::JwksUri { uri }
    } else if let Some(name) = spec.service_account_name.clone() {
        Authentication::ServiceAccount { namespace: owner.namespace.clone(), name }
    } else {
        Authentication::Secret
    }
}

fn grant_type(grant: &crds::GrantType) -> GrantType {
    match grant {
        crds::GrantType::AuthorizationCode => GrantType::AuthorizationCode,
        crds::GrantType::RefreshToken => GrantType::RefreshToken,
        crds::GrantType::ClientCredentials => GrantType::ClientCredentials,
        crds::GrantType::DeviceCode => GrantType::DeviceCode,
        crds::GrantType::TokenExchange => GrantType::TokenExchange,
    }
}
