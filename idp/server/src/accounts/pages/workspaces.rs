//! What waits on `/me` for the user's answer: invitations, and agencies that ask for a workspace.

use keystead_core::access::Principal;
use keystead_core::agencies::Grant;
use keystead_core::tenancy::{Group, MemberInvitation, Refusal, Right};
use keystead_store::{self as store, grants, member_invitations};

use crate::accounts::AccountError;
use crate::mfa::{self, Need};
use crate::pages::form::Outcome;
use crate::pages::{Page, Submission};

const MOST_SHOWN: i64 = 100;

pub struct Questions {
    pub invitations: Vec<MemberInvitation>,
    /// Each with the name of its workspace.
    pub grants: Vec<(String, Grant)>,
}

pub async fn questions(page: &Page, principal: &Principal) -> store::Result<Questions> {
    let mut conn = page.app.store.conn().await?;
    let invitations = member_invitations::of_user(&mut conn, principal, page.app.now(), "", MOST_SHOWN).await?;
    let mut all = Vec::new();
    for workspace in principal.workspaces().filter(|workspace| workspace.role.allows(Right::Administer)) {
        let listed = grants::list(&mut conn, Group::Workspace(&workspace.id), "", MOST_SHOWN).await?;
        all.extend(listed.into_iter().map(|grant| (workspace.name.clone(), grant)));
    }
    Ok(Questions { invitations, grants: all })
}

pub async fn answer_invitation(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    let (cause, mut tx) = (page.requester.cause(&principal.user.id), page.app.store.begin().await?);
    let accept = form.field("decision") == "allow";
    if member_invitations::answer(&mut tx, &cause, &principal, form.field("id"), accept).await?.is_err() {
        return page.saved(Err(AccountError::NotFound));
    }
    tx.commit().await?;
    page.saved(Ok(()))
}

pub async fn answer_grant(Submission(page, form): Submission) -> Outcome {
    let (principal, id) = (page.signed_in("/me").await?, form.field("id"));
    let workspace = Group::Workspace(form.field("workspace_id"));
    match principal.authorize(workspace, Right::Administer) {
        Ok(_) => {}
        Err(Refusal::SecondFactorRequired) => {
            return page.saved(Err(mfa::step_up(&page.app, &principal, Need::Any).await));
        }
        Err(_) => return page.saved(Err(AccountError::NotFound)),
    }
    let (cause, mut tx) = (page.requester.cause(&principal.user.id), page.app.store.begin_in(workspace.id()).await?);
    let verdict = match (form.field("decision"), form.field("scope").parse()) {
        ("allow", Ok(scope)) => grants::approve(&mut tx, &cause, workspace.id(), id, scope).await?.map(drop),
        ("deny", _) => grants::end(&mut tx, &cause, workspace, id).await?,
        _ => Err(Refusal::NotRequested),
    };
    if verdict.is_err() {
        return page.saved(Err(AccountError::NotFound));
    }
    tx.commit().await?;
    page.saved(Ok(()))
}
