//! Gathering what the gate needs to know, and asking it.

use keystead_core::access::{Context, Principal};
use keystead_core::clients::{Client, ServedClient};
use keystead_core::gate::{self, Facts, Grant, Platform, Refusal, UserFacts};
use keystead_core::tokens::AccessClaims;
use keystead_store::{self as store, Conn};

use super::{GrantError, TokenService};
use crate::base::fault::Fault;

pub fn decide(service: &TokenService, client: &ServedClient, grant: Grant) -> Result<AccessClaims, Refusal> {
    gate::decide(&Facts { platform: platform(service), client, grant })
}

/// For a token with at most these scopes. Hold no connection: this takes one, in the rare cases that need it.
pub async fn user_facts<'a>(
    service: &TokenService,
    principal: &'a Principal,
    scopes: &[String],
    context: &Context,
) -> Result<UserFacts<'a>, Fault> {
    let mut facts = UserFacts { principal, has_factor: false, node_is_missing: false };
    let asks_about_factors = gate::asks_about_factors(principal, scopes);
    if asks_about_factors || context.node_id.is_some() {
        // Boxed, so that the usual check of a token does not pay for the size of this future.
        let look_up = Box::pin(async {
            let mut conn = service.store.conn().await?;
            facts.has_factor =
                asks_about_factors && !store::mfa::factors(&mut conn, &principal.user.id).await?.is_empty();
            facts.node_is_missing = node_is_missing(&mut conn, context).await?;
            Ok::<_, store::Error>(())
        });
        look_up.await?;
    }
    Ok(facts)
}

/// Whether this user may use this client in this context, for a page that is about to ask for their approval.
pub async fn admit(
    service: &TokenService,
    conn: &mut Conn,
    principal: &Principal,
    client: &Client,
    context: &Context,
) -> Result<(), GrantError> {
    let user = UserFacts { principal, has_factor: false, node_is_missing: node_is_missing(conn, context).await? };
    Ok(gate::admit(&platform(service), client, &user, context)?)
}

fn platform(service: &TokenService) -> Platform<'_> {
    Platform {
        issuer: &service.issuer,
        mfa: service.mfa_policy(),
        session_limits: service.settings.session_limits,
        key_allowance: service.grantable.allowance(),
        now: service.now(),
    }
}

async fn node_is_missing(conn: &mut Conn, context: &Context) -> store::Result<bool> {
    match (&context.workspace_id, &context.node_id) {
        (Some(workspace_id), Some(node_id)) => Ok(!store::workspaces::has_node(conn, workspace_id, node_id).await?),
        _ => Ok(false),
    }
}
