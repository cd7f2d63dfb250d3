//! The way back from an OpenID provider.

use axum::http::{HeaderMap, Uri};
use keystead_core::federation::Rejection;

use super::attempt::{Attempt, Stage};
use super::outcome::answer;
use crate::identity::federation::oidc::{Callback, identify};
use crate::web::html::{PageError, PageResult, Visit};

pub async fn callback(uri: Uri, headers: HeaderMap, Visit(page, query): Visit) -> PageResult {
    let (service, state) = (&page.identity, query.field("state"));
    let (attempt, provider) = Attempt::resume(service, &headers, Stage::AtProvider, state).await?;
    Attempt::spend(service, Stage::AtProvider, state).await?;
    let settings = provider.oidc().ok_or(PageError::Expired)?;
    let outcome = async {
        let is_own_path = service.route_of(uri.path()) == provider.callback_path();
        Rejection::unless(is_own_path, "the response arrived at another provider's redirect URI")?;
        let callback = Callback {
            state,
            // With a parameter given twice, no issuer is the right one.
            issuer: query.get("iss").or(query.repeated().map(|_| "")),
            code: query.get("code"),
            error: query.get("error"),
        };
        let identity = identify(service, &provider, settings, callback).await?;
        attempt.conclude(&page, &provider, identity).await
    };
    answer(&page, &provider, outcome.await).await
}
