//! Why a federated login fails, and how that is logged and counted.

use keystead_core::events::users::LoginFailed;
use keystead_core::federation::Rejection;
use keystead_core::federation::linking::Refusal;
use keystead_core::providers::Provider;

use crate::base::Requester;
use crate::base::fault::{Fault, accept_faults};
use crate::base::outbound::OutboundError;
use crate::identity::IdentityService;
use crate::identity::abuse::limits;

pub const UNAVAILABLE: &str = "IDENT_FEDERATION_UNAVAILABLE";

#[derive(Debug)]
pub enum FederationError {
    /// The provider is down or set up wrongly. The cause is for the log and the resource's status, not for visitors.
    Unavailable(String),
    Rejected(Rejection),
    Refused(Refusal),
    Fault(Fault),
}

impl From<Fault> for FederationError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(FederationError);

impl From<Rejection> for FederationError {
    fn from(rejection: Rejection) -> Self {
        Self::Rejected(rejection)
    }
}

impl From<Refusal> for FederationError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

pub fn unreachable(what: &str) -> impl Fn(OutboundError) -> FederationError {
    move |error| FederationError::Unavailable(format!("{what} cannot be used: {error}"))
}

impl FederationError {
    pub fn cause(&self) -> String {
        match self {
            Self::Unavailable(cause) => cause.clone(),
            Self::Rejected(rejection) => rejection.to_string(),
            Self::Refused(refusal) => refusal.to_string(),
            Self::Fault(fault) => fault.report().1.to_owned(),
        }
    }

    /// Logs and counts the failure, and records it where the provider had a say.
    pub async fn note(
        &self,
        service: &IdentityService,
        requester: &Requester,
        provider: &Provider,
    ) -> Result<(), Fault> {
        let outcome = match self {
            Self::Unavailable(_) => "unavailable",
            Self::Rejected(_) => "rejected",
            Self::Refused(refusal) => refusal.into(),
            Self::Fault(_) => return Ok(()),
        };
        tracing::warn!(provider_id = provider.id, outcome, cause = self.cause(), "a federated login failed");
        service.upstreams.count(service, provider, outcome);
        if !matches!(self, Self::Unavailable(_)) {
            let event = LoginFailed { user_id: "anonymous".into(), reason: format!("sso_{outcome}") };
            limits::record_refusal(service, &mut *service.store.conn().await?, requester, &event).await?;
        }
        Ok(())
    }
}
