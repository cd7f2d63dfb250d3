//! Why a resource is not ready, and what happens next.

/// The `reason` of a condition. Dashboards and health checks match on these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Reason {
    Reconciled,
    Suspended,
    InvalidSpec,
    WrongNamespace,
    PolicyDenied,
    Conflict,
    DependencyNotReady,
    SecretNotFound,
    SecretNotLabelled,
    SecretInvalid,
    ProviderUnavailable,
    ReconcileFailed,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Problem {
    /// Nothing helps but a change to the resource or to the operator's settings.
    #[error("{1}")]
    Stall(Reason, String),
    /// Something else has to appear or change first.
    #[error("{1}")]
    Wait(Reason, String),
    /// A step failed, and is tried again after a growing delay.
    #[error("{0}")]
    Retry(String),
}

impl Problem {
    pub fn reason(&self) -> Reason {
        match self {
            Self::Stall(reason, _) | Self::Wait(reason, _) => *reason,
            Self::Retry(_) => Reason::ReconcileFailed,
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Stall(Reason::InvalidSpec, message.into())
    }

    pub(crate) fn waiting_for(dependency: impl std::fmt::Display) -> Self {
        Self::Wait(Reason::DependencyNotReady, format!("waiting for {dependency}"))
    }

    /// The first claimant keeps `what`. The second waits, and takes over when the first goes.
    pub(crate) fn conflict(what: impl std::fmt::Display, holder: impl std::fmt::Display) -> Self {
        Self::Wait(Reason::Conflict, format!("{what} belongs to {holder}: choose another, or remove it there"))
    }
}

impl From<anyhow::Error> for Problem {
    fn from(error: anyhow::Error) -> Self {
        Self::Retry(format!("{error:#}"))
    }
}
