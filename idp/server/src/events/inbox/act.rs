//! Acting on one incoming event, in the transaction that remembers its id.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::inbox::{Incoming, Order, is_declarable_id};
use keystead_core::tenancy::Refusal;
use keystead_core::users::User;
use keystead_store::inbox::{self, Receipt};
use keystead_store::workspaces::lifecycle;
use keystead_store::{self as store, Conn};
use tracing::instrument;

use crate::base::fault::Fault;
use crate::events::EventService;
use crate::identity::{AccountError, accounts};

const ACTOR: &str = "inbox";

pub enum Failure {
    /// It will never work.
    Refused(String),
    /// It may work soon, and is set aside if it keeps failing.
    NotYet(String),
    /// The database is down, which is no fault of the message.
    Unavailable,
}

impl From<store::Error> for Failure {
    fn from(error: store::Error) -> Self {
        if error.is_unavailable() {
            return Self::Unavailable;
        }
        tracing::error!(%error, "acting on an incoming event failed");
        Self::NotYet("acting on it failed; the log has the cause".into())
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::NotFound(_) => Self::NotYet(refusal.to_string()),
            _ => Self::Refused(refusal.to_string()),
        }
    }
}

/// Returns the outcome's name.
#[instrument(name = "act.act", level = "trace", skip_all)]
pub async fn act(service: &EventService, event: &Incoming, published_at: Timestamp) -> Result<&'static str, Failure> {
    let cause = Cause { request_id: Some(event.id.clone()), ..Cause::new(ACTOR, service.now()) };
    let receipt = Receipt {
        source: &event.source,
        event_id: &event.id,
        status_of: event.order.status_of(),
        // A time in the future would overtake everything that follows.
        happened_at: event.time.map_or(published_at, |time| time.min(published_at)),
        published_at,
        received_at: cause.at,
    };
    let mut tx = service.store.begin().await?;
    if !inbox::receive(&mut tx, &receipt).await? {
        return Ok("duplicate");
    }
    // Each subject has its own consumer, so a suspension can arrive after the activation that ended it. Nothing ends a
    // termination.
    let overtaken = inbox::is_overtaken(&mut tx, &receipt).await? && !matches!(event.order, Order::Terminate { .. });
    if !overtaken {
        carry_out(service, &mut tx, &cause, &event.order).await?;
    }
    tx.commit().await?;
    Ok(if overtaken { "overtaken" } else { "done" })
}

async fn carry_out(service: &EventService, conn: &mut Conn, cause: &Cause, order: &Order) -> Result<(), Failure> {
    match order {
        Order::Activate { workspace_id: id, name } => {
            if is_declarable_id(id) {
                inbox::create_workspace(conn, cause, id, name.as_ref().unwrap_or(id)).await?;
            }
            lifecycle::reactivate(conn, cause, id).await??;
        }
        Order::Suspend { workspace_id } => lifecycle::suspend(conn, cause, workspace_id).await??,
        Order::Terminate { workspace_id } => lifecycle::terminate(conn, cause, workspace_id).await??,
        Order::Invite { workspace_id, email, name, role } => {
            inbox::add_member(conn, cause, workspace_id, email, *role).await??;
            if store::users::find_by_email(conn, email).await?.is_none() {
                let user = User::new(email, name.as_deref().unwrap_or(email.local_part()), cause.at);
                store::accounts::invite(conn, cause, &user, ACTOR).await?;
            }
        }
        Order::Erase { user_id } => erase(service, conn, cause, user_id).await?,
        Order::Nothing => {}
    }
    Ok(())
}

async fn erase(service: &EventService, conn: &mut Conn, cause: &Cause, user_id: &str) -> Result<(), Failure> {
    let sole = |role| Failure::Refused(format!("{user_id} is the last {role}; appoint another, and publish it again"));
    match accounts::admin::erase_in(service, conn, cause, user_id).await {
        // Someone who is unknown, or erased already, has no data here.
        Ok(()) | Err(AccountError::NotFound) => Ok(()),
        Err(AccountError::LastAdmin) => Err(sole("platform admin")),
        Err(AccountError::LastOwner) => Err(sole("owner of a workspace or admin of an agency")),
        Err(AccountError::Fault(Fault::Unavailable(_))) => Err(Failure::Unavailable),
        Err(error) => {
            tracing::error!(?error, "an erasure failed");
            Err(Failure::NotYet("acting on it failed; the log has the cause".into()))
        }
    }
}
