//! Clients that prove themselves with a JWT: `private_key_jwt`, or a Kubernetes ServiceAccount token.

use std::fmt::Display;

use keystead_core::clients::{Authentication, ServedClient};
use keystead_core::proofs::assertion::{Assertion, LONGEST_LIFE};
use keystead_core::proofs::{CLOCK_SKEW, KeySet};
use keystead_store as store;

use crate::base::remote_keys;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::TokenService;
use crate::web::Params;

const JWT_BEARER: &str = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

fn refused(reason: impl Display) -> OAuthError {
    Code::InvalidAssertion.because(format!("the client assertion is refused: {reason}"))
}

pub async fn authenticate(service: &TokenService, params: &Params, token: &str) -> Result<ServedClient, OAuthError> {
    if params.get("client_assertion_type") != Some(JWT_BEARER) {
        return Err(refused(format_args!("client_assertion_type must be {JWT_BEARER}")));
    }
    let claimed =
        Assertion::read_unverified(token).ok_or_else(|| refused("it is no JWT with iss, sub, aud and exp"))?;
    let from_cluster = || {
        let unknown = || refused("its issuer is not the cluster that the operator runs in");
        service.catalog.cluster_keys(&claimed.iss).ok_or_else(unknown)?.verify::<Assertion>(token).map_err(refused)
    };
    let served = match params.get("client_id") {
        Some(id) => service.catalog.served(id),
        None if claimed.iss == claimed.sub => service.catalog.served(&claimed.sub),
        None => only_client_of_service_account(service, &from_cluster()?.sub),
    };
    let served = served.ok_or_else(|| refused("it fits no one client; check client_id"))?;
    let client = &served.client;

    let assertion: Assertion = match &client.settings.authentication {
        Authentication::Jwks { keys } => KeySet::from_jwks(keys).verify(token).map_err(refused)?,
        Authentication::JwksUri { uri } => remote_keys::verify(service, uri, token).await.map_err(refused)?,
        Authentication::ServiceAccount { namespace, name } => {
            from_cluster()?
                .check_for_service_account(namespace, name, &service.issuer, service.now())
                .map_err(refused)?;
            return Ok(served);
        }
        Authentication::Secret | Authentication::Public => {
            return Err(refused("the client has no jwks, jwksUri or serviceAccountName"));
        }
    };
    let id = assertion.check_for_client(&client.id, &service.issuer, service.now()).map_err(refused)?;
    let seen = service.vault().hash("client-assertion", format!("{}\0{id}", client.id));
    let remember_until = service.now() + LONGEST_LIFE + CLOCK_SKEW * 2;
    if !store::tickets::issue(&mut *service.store.conn().await?, &seen, &(), remember_until).await? {
        return Err(refused("it was used before; make one with a new jti"));
    }
    Ok(served)
}

fn only_client_of_service_account(service: &TokenService, subject: &str) -> Option<ServedClient> {
    let account = subject.strip_prefix("system:serviceaccount:")?.split_once(':')?;
    let mut clients = service.catalog.clients_where(|client| {
        matches!(&client.settings.authentication,
            Authentication::ServiceAccount { namespace, name } if account == (namespace.as_str(), name.as_str()))
    });
    service.catalog.served(&clients.pop().filter(|_| clients.is_empty())?.id)
}
