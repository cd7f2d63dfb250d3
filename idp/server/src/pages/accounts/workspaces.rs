//! What waits on `/me` for the user's answer: invitations, and agencies that ask for a workspace.

use keystead_core::access::Principal;
use keystead_core::agencies::Grant;
use keystead_core::tenancy::{MemberInvitation, Refusal, Right, Tenant};
use keystead_store::{self as store, member_invitations};

use crate::identity::AccountError;
use crate::identity::mfa::{self, Need};
use crate::tenancy::{TenancyError, TenantAccess, grants, invitations};
use crate::web::html::form::Outcome;
use crate::web::html::{Page, Submission};

const MOST_SHOWN: i64 = 100;

pub struct Questions {
    pub invitations: Vec<MemberInvitation>,
    /// Each with the name of its workspace.
    pub grants: Vec<(String, Grant)>,
}

pub async fn questions(page: &Page, principal: &Principal) -> store::Result<Questions> {
    let mut conn = page.identity.store.conn().await?;
    let invitations = member_invitations::of_user(&mut conn, principal, page.identity.now(), "", MOST_SHOWN).await?;
    let mut all = Vec::new();
    for workspace in principal.workspaces().filter(|workspace| workspace.role.allows(Right::Administer)) {
        let listed = store::grants::list(&mut conn, Tenant::Workspace(&workspace.id), "", MOST_SHOWN).await?;
        all.extend(listed.into_iter().map(|grant| (workspace.name.clone(), grant)));
    }
    Ok(Questions { invitations, grants: all })
}

pub async fn answer_invitation(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    let cause = page.requester.cause(&principal.user.id);
    let accept = form.field("decision") == "allow";
    answered(&page, invitations::answer(&page.identity, &cause, &principal, form.field("id"), accept).await)
}

pub async fn answer_grant(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    let cause = page.requester.cause(&principal.user.id);
    let workspace = Tenant::Workspace(form.field("workspace_id"));
    let access = match TenantAccess::of_member(&page.identity, &principal, workspace, Right::Administer, cause) {
        Ok(access) => access,
        Err(Refusal::SecondFactorRequired) => {
            return page.saved(Err(mfa::step_up(&page.identity, &principal, Need::Any).await));
        }
        Err(refusal) => return answered(&page, Err(refusal.into())),
    };
    let outcome = match (form.field("decision"), form.field("scope").parse()) {
        ("allow", Ok(scope)) => grants::approve(&access, form.field("id"), scope).await.map(drop),
        ("deny", _) => grants::end(&access, form.field("id")).await,
        _ => Err(Refusal::NotRequested.into()),
    };
    answered(&page, outcome)
}

/// The page offered only what could be answered, so any refusal means that the question has gone.
fn answered(page: &Page, outcome: Result<(), TenancyError>) -> Outcome {
    match outcome {
        Err(TenancyError::Fault(fault)) => Err(fault.into()),
        outcome => page.saved(outcome.map_err(|_| AccountError::NotFound)),
    }
}
