//! Token exchange (RFC 8693). The new token can never do more than the one given for it.

use super::narrowing::{exchanged_audience, exchanged_scopes};
use super::{Narrowing, Platform, Refusal};
use crate::clients::{BUILT_IN_ID, Client};
use crate::random;
use crate::tokens::{AccessClaims, Actor};

const LONGEST_DELEGATION: usize = 5;

pub(super) fn claims(
    platform: &Platform,
    client: &Client,
    subject: &AccessClaims,
    actor: &str,
    narrowing: &Narrowing,
) -> Result<AccessClaims, Refusal> {
    let refused = |reason| Err(Refusal::NotExchangeable(reason));
    let is_addressed =
        subject.aud.contains(&client.id) || client.audiences().iter().any(|own| subject.aud.contains(own));
    if subject.client_id != client.id && !is_addressed {
        return refused("subject_token was not issued to this client, nor for one of its audiences");
    }
    if client.workspace_id.is_some() && client.workspace_id != subject.tid {
        return refused("subject_token is for another workspace than this client's");
    }
    let act = Actor { sub: actor.into(), act: subject.act.clone().map(Box::new) };
    if std::iter::successors(Some(&act), |actor| actor.act.as_deref()).count() > LONGEST_DELEGATION {
        return refused("subject_token has been exchanged five times already");
    }

    let mut claims = narrowing.bind(AccessClaims {
        scope: exchanged_scopes(client, &subject.scope, narrowing)?,
        aud: exchanged_audience(&subject.aud, narrowing)?,
        exp: subject.exp.min((platform.now + client.token_lifetime()).timestamp()),
        iat: platform.now.timestamp(),
        jti: random::token_id(),
        client_id: client.id.clone(),
        act: Some(act),
        ..subject.clone()
    });
    if ![BUILT_IN_ID, &client.id].contains(&subject.client_id.as_str()) {
        claims.client_generations.entry(subject.client_id.clone()).or_default();
    }
    if client.workspace_id.is_some() {
        claims.confine();
    }
    if client.settings.access_token.identity_claims_only {
        claims.drop_tenancy();
    }
    Ok(claims)
}
