//! Which scopes and audiences a token gets: what the request asks for, within what its grant and its client have.

use super::{Ended, Refusal};
use crate::authorizations::Terms;
use crate::clients::Client;
use crate::scopes::{self, Scopes};
use crate::tokens::{AccessClaims, Audience, Confirmation};

/// What one request asks of its access token. What it leaves out is as wide as the grant.
#[derive(Default)]
pub struct Narrowing {
    pub scopes: Option<Scopes>,
    pub resources: Vec<String>,
    /// The thumbprint of the key that the request has proved.
    pub dpop_key: Option<String>,
}

impl Narrowing {
    pub(super) fn bind(&self, claims: AccessClaims) -> AccessClaims {
        AccessClaims { cnf: self.dpop_key.clone().map(|jkt| Confirmation { jkt }), ..claims }
    }
}

pub(super) fn own_scopes(client: &Client, narrowing: &Narrowing) -> Result<Scopes, Refusal> {
    // A service is better served by an error now than by a token that an API refuses later.
    let mut requested = narrowing.scopes.iter().flat_map(Scopes::iter);
    if let Some(foreign) = requested.find(|scope| !client.settings.scopes.contains(scope)) {
        return Err(Refusal::ForeignScope(foreign.into()));
    }
    // OpenID's scopes speak of a user, and there is none.
    Ok(client.grantable_scopes(narrowing.scopes.as_ref()).only(|scope| !scopes::STANDARD.contains(&scope)))
}

/// Empty for all of the client's audiences.
pub(super) fn own_resources<'a>(client: &Client, narrowing: &'a Narrowing) -> Result<&'a [String], Refusal> {
    let are_own = narrowing.resources.iter().all(|resource| client.audiences().contains(resource));
    if are_own { Ok(&narrowing.resources) } else { Err(Refusal::WiderResource) }
}

/// What the client has lost since the authorization is left out.
pub(super) fn authorized_scopes(client: &Client, terms: &Terms, narrowing: &Narrowing) -> Result<Scopes, Refusal> {
    let wanted = narrowing.scopes.as_ref().unwrap_or(&terms.scopes);
    if terms.scopes.covers(wanted) { Ok(wanted.within(&client.settings.scopes)) } else { Err(Refusal::WiderScope) }
}

/// Empty for all of the client's audiences. Those that it has gained since the authorization are left out.
pub(super) fn authorized_resources(
    client: &Client,
    terms: &Terms,
    narrowing: &Narrowing,
) -> Result<Vec<String>, Refusal> {
    let audiences = client.audiences();
    let authorized = if terms.resources.is_empty() { terms.audiences.as_ref() } else { Some(&terms.resources) };
    let allowed = |resource: &String| {
        audiences.contains(resource) && authorized.is_none_or(|authorized| authorized.contains(resource))
    };
    let wanted = if narrowing.resources.is_empty() { &terms.resources } else { &narrowing.resources };
    if !wanted.iter().all(allowed) {
        return Err(Refusal::WiderResource);
    }
    if !wanted.is_empty() || audiences.iter().all(allowed) {
        return Ok(wanted.clone());
    }
    let kept: Vec<String> = audiences.iter().filter(|&audience| allowed(audience)).cloned().collect();
    if kept.is_empty() { Err(Ended::Audiences.into()) } else { Ok(kept) }
}

/// A `keystead:` scope is handed on only when asked for by name.
pub(super) fn exchanged_scopes(client: &Client, given: &Scopes, narrowing: &Narrowing) -> Result<Scopes, Refusal> {
    let available = given.within(&client.settings.scopes);
    match &narrowing.scopes {
        None => Ok(available.only(|scope| !scopes::is_platform(scope))),
        Some(wanted) if available.covers(wanted) => Ok(wanted.clone()),
        Some(_) => Err(Refusal::WiderScope),
    }
}

pub(super) fn exchanged_audience(given: &Audience, narrowing: &Narrowing) -> Result<Audience, Refusal> {
    let wanted = &narrowing.resources;
    if !wanted.iter().all(|name| given.contains(name)) {
        return Err(Refusal::WiderResource);
    }
    Ok(Audience(given.0.iter().filter(|name| wanted.is_empty() || wanted.contains(name)).cloned().collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::authorizations::RequestedClaims;
    use crate::clock::Timestamp;

    fn words(text: &str) -> Vec<String> {
        text.split_whitespace().map(Into::into).collect()
    }

    fn client(scopes: &str, audiences: &str) -> Client {
        let mut client = Client { id: "web".into(), ..Client::built_in() };
        client.settings.scopes = scopes.into();
        client.settings.access_token.audiences = words(audiences);
        client
    }

    fn terms(scopes: &str, resources: &str, audiences: Option<&str>) -> Terms {
        Terms {
            scopes: scopes.into(),
            resources: words(resources),
            audiences: audiences.map(words),
            claims: RequestedClaims::default(),
            dpop_key: None,
            authenticated_at: Timestamp::UNIX_EPOCH,
            amr: Vec::new(),
        }
    }

    fn for_scopes(scopes: Option<&str>) -> Narrowing {
        Narrowing { scopes: scopes.map(Into::into), ..Narrowing::default() }
    }

    fn for_resources(resources: &str) -> Narrowing {
        Narrowing { resources: words(resources), ..Narrowing::default() }
    }

    #[test]
    fn a_client_gets_its_own_scopes_and_audiences_but_none_about_a_user() {
        let client = client("openid read write keystead:scim", "a b");
        for (asked, expected) in [
            (None, Ok("read write")),
            (Some("openid write"), Ok("write")),
            (Some("keystead:scim"), Ok("keystead:scim")),
            (Some("read delete"), Err(Refusal::ForeignScope("delete".into()))),
        ] {
            assert_eq!(own_scopes(&client, &for_scopes(asked)), expected.map(Scopes::from), "{asked:?}");
        }
        for (asked, expected) in [("", Ok("")), ("b", Ok("b")), ("b c", Err(Refusal::WiderResource))] {
            assert_eq!(own_resources(&client, &for_resources(asked)).map(Vec::from), expected.map(words), "{asked}");
        }
    }

    #[test]
    fn an_authorization_gives_the_scopes_that_it_and_its_client_both_have() {
        for (of_client, asked, expected) in [
            ("read write gained", None, Ok("read write")),
            ("read write", Some("write"), Ok("write")),
            ("read", None, Ok("read")),
            ("read", Some("write"), Ok("")),
            ("read write gained", Some("gained"), Err(Refusal::WiderScope)),
        ] {
            let got = authorized_scopes(&client(of_client, ""), &terms("read write", "", None), &for_scopes(asked));
            assert_eq!(got, expected.map(Scopes::from), "{of_client} {asked:?}");
        }
    }

    #[test]
    fn an_authorization_gives_the_audiences_that_it_and_its_client_both_have() {
        for (of_client, authorized, of_client_then, asked, expected) in [
            ("a b", "", Some("a b"), "", Ok("")),
            ("a b", "", Some("a b"), "b", Ok("b")),
            ("a b", "a", Some("a b"), "", Ok("a")),
            ("a b", "a", Some("a b"), "b", Err(Refusal::WiderResource)),
            ("a gained", "", Some("a"), "", Ok("a")),
            ("a gained", "", Some("a"), "gained", Err(Refusal::WiderResource)),
            ("a gained", "", None, "gained", Ok("gained")),
            ("b", "a", Some("a b"), "", Err(Refusal::WiderResource)),
            ("gained", "", Some("a"), "", Err(Ended::Audiences.into())),
        ] {
            let terms = terms("", authorized, of_client_then);
            let got = authorized_resources(&client("", of_client), &terms, &for_resources(asked));
            assert_eq!(got, expected.map(words), "{of_client} | {authorized} | {of_client_then:?} | {asked}");
        }
    }

    #[test]
    fn an_exchange_gives_no_more_than_the_token_that_was_given() {
        let client = client("read other keystead:account", "c");
        let scopes = Scopes::from("read write keystead:account");
        for (asked, expected) in [
            (None, Ok("read")),
            (Some("keystead:account"), Ok("keystead:account")),
            (Some("write"), Err(Refusal::WiderScope)),
            (Some("other"), Err(Refusal::WiderScope)),
        ] {
            assert_eq!(exchanged_scopes(&client, &scopes, &for_scopes(asked)), expected.map(Scopes::from), "{asked:?}");
        }
        for (given, asked, expected) in [
            ("a b", "", Ok("a b")),
            ("a b", "b b", Ok("b")),
            ("a b", "b c", Err(Refusal::WiderResource)),
            ("", "", Ok("")),
            ("", "a", Err(Refusal::WiderResource)),
        ] {
            let got = exchanged_audience(&Audience(words(given)), &for_resources(asked));
            assert_eq!(got.map(|audience| audience.0), expected.map(words), "{given} | {asked}");
        }
    }
}
