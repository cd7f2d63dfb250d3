//! Authorization codes (RFC 6749 §4.1).

use chrono::TimeDelta;
use keystead_core::access::{Context, Principal};
use keystead_core::authorizations::Terms;
use keystead_core::proofs::pkce;
use keystead_core::random;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};

use super::approval::Approval;
use crate::base::Base;
use crate::oidc::authorize::AuthorizationRequest;
use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{CODE_REUSED, Narrowing, Origin, Tokens};

const LIFETIME: TimeDelta = TimeDelta::seconds(60);

#[derive(Serialize, Deserialize)]
struct IssuedCode {
    approval: Approval,
    redirect_uri: String,
    code_challenge: Option<String>,
    dpop_key: Option<String>,
}

/// With the client inside, another client can neither spend a code nor learn that it exists.
fn ticket(base: &Base, client_id: &str, code: &str) -> Vec<u8> {
    base.vault().hash("authorization-code", format!("{client_id}\0{code}"))
}

pub async fn issue(
    base: &Base,
    conn: &mut Conn,
    request: &AuthorizationRequest,
    principal: &Principal,
    context: Context,
) -> store::Result<String> {
    let terms = Terms {
        resources: request.resources.clone(),
        claims: request.claims.clone(),
        ..Terms::new(&principal.session, request.scopes.clone())
    };
    let issued = IssuedCode {
        approval: Approval::new(principal, context, terms, request.nonce.clone()),
        redirect_uri: request.reply.redirect_uri.clone(),
        code_challenge: request.code_challenge.clone(),
        dpop_key: request.dpop_key.clone(),
    };
    let code = random::token();
    store::tickets::issue(conn, &ticket(base, &request.client_id, &code), &issued, base.now() + LIFETIME).await?;
    Ok(code)
}

pub async fn redeem(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let service = &request.service;
    let now = service.now();
    let hash = ticket(service, &request.client.id, request.params.require("code")?);
    let mut tx = service.store.begin().await?;
    let unknown = || Code::InvalidGrant.because("the code is unknown, or was issued to another client");
    let ticket = store::tickets::lock::<IssuedCode>(&mut tx, &hash).await?.ok_or_else(unknown)?;
    let mismatch = mismatch(&ticket.data, request, &narrowing);

    let refusal = if ticket.spent {
        // Whoever merely saw the code in a URL must not be able to end the real client's tokens.
        if mismatch.is_none() {
            store::authorizations::revoke(
                &mut tx,
                &request.cause(),
                &ticket.data.approval.authorization_id,
                "code_reused",
            )
            .await?;
        }
        CODE_REUSED
    } else if now >= ticket.expires_at {
        "the code has expired; it lasts 60 seconds"
    } else if let Some(mismatch) = mismatch {
        store::tickets::spend::<IssuedCode>(&mut tx, &hash, now).await?;
        mismatch
    } else {
        drop(tx);
        return ticket.data.approval.redeem(request, Origin::Code(&hash, now), &narrowing).await;
    };
    tx.commit().await?;
    Err(Code::InvalidGrant.because(refusal))
}

fn mismatch(issued: &IssuedCode, request: &ClientRequest, narrowing: &Narrowing) -> Option<&'static str> {
    let same_redirect = match request.params.get("redirect_uri") {
        Some(uri) => uri == issued.redirect_uri,
        // OAuth 2.1 §10.2 leaves it out, since PKCE does its job.
        None => issued.code_challenge.is_some(),
    };
    if !same_redirect {
        Some("redirect_uri is not the one of the authorization request")
    } else if !pkce::is_satisfied(issued.code_challenge.as_deref(), request.params.get("code_verifier")) {
        Some("code_verifier does not match the code_challenge of the authorization request")
    } else if issued.dpop_key.is_some() && issued.dpop_key != narrowing.dpop_key {
        Some("the code is bound to another DPoP key")
    } else {
        None
    }
}
