//! Signing up.

use keystead_core::abuse::Risk;
use keystead_core::accounts::{Admission, LinkPurpose};
use keystead_core::users::{Email, User, UserStatus};
use keystead_store::links::Link;
use keystead_store::{self as store, Conn};
use tracing::instrument;

use super::profile::Profile;
use super::requests::{Action, MailRequest, evenly, may_mail, note_refusal, record_refusal};
use super::{credentials, links};
use crate::base::mail::Letter;
use crate::identity::{AccountError, IdentityService};

pub struct Signup<'a> {
    pub request: MailRequest<'a>,
    pub password: &'a str,
    pub profile: Profile,
}

impl Signup<'_> {
    /// Succeeds alike for a new address, one that has an account, and one that was not invited.
    #[instrument(name = "registration.submit", level = "trace", skip_all)]
    pub async fn submit(&self, service: &IdentityService) -> Result<(), AccountError> {
        record_refusal(service, self.request.requester, Action::Signup, self.check_and_register(service).await).await
    }

    async fn check_and_register(&self, service: &IdentityService) -> Result<(), AccountError> {
        let (requester, rules) = (self.request.requester, service.registration_rules());
        let (email, attempts) = self.request.screen(service, Action::Signup).await?;
        let risk = Risk { new_device: requester.browser.is_none(), new_network: false, recent_failures: attempts - 1 };
        if service.settings.abuse.risk_threshold.is_some_and(|threshold| risk.score() >= threshold) {
            return Err(AccountError::RiskTooHigh);
        }
        let mut user = self.profile.applied_to(User::new(&email, "", service.now()))?;
        let is_invited =
            store::invitations::is_invited(&mut *service.store.conn().await?, &email, service.now()).await?;
        let admission = rules.admit(&email, is_invited);
        if admission == Admission::DomainNotAllowed {
            return Err(AccountError::DomainNotAllowed);
        }
        service.screening.check_address(&email).await?;
        let held = store::users::find_with_password(&mut *service.store.conn().await?, &email).await?;
        let hash =
            credentials::hash_new_password(service, &user, self.password, held.and_then(|(_, hash)| hash)).await?;

        (user.internal, user.role) = (rules.is_internal(&email), rules.role_of(&email));
        user.waitlisted_at = (admission == Admission::Waitlisted).then_some(user.created_at);
        evenly(async {
            let mut tx = service.store.begin().await?;
            if may_mail(service, &mut tx, requester, Action::Signup, &email).await? {
                self.register(service, &mut tx, &email, user, &hash, admission).await?;
            }
            Ok(tx.commit().await?)
        })
        .await
    }

    async fn register(
        &self,
        service: &IdentityService,
        conn: &mut Conn,
        email: &Email,
        user: User,
        hash: &str,
        admission: Admission,
    ) -> Result<(), AccountError> {
        let (requester, return_to) = (self.request.requester, Some(self.request.return_to.to_string()));
        if let Some(known) = store::users::find_by_email(conn, email).await? {
            // Wherever a free address would be registered. If this one is claimed below, its password replaces this.
            if admission != Admission::NotInvited {
                store::decoys::keep(conn, &known.id, hash).await?;
            }
            if let Some(invitation) =
                store::links::live(conn, &known.id, LinkPurpose::Invitation, service.now()).await?
                && known.status == UserStatus::AwaitingPassword
            {
                return Ok(links::mail(service, conn, &known, Link { return_to, ..invitation }).await?);
            }
            if known.email_verified_at.is_some() {
                note_refusal(service, conn, requester, Action::Signup, "email_taken").await?;
                return Ok(Letter::new("already_registered", &known, service.issuer.url("/login"))
                    .queue(service, conn)
                    .await?);
            }
        }
        if admission == Admission::NotInvited {
            return Ok(note_refusal(service, conn, requester, Action::Signup, "not_invited").await?);
        }
        let cause = requester.cause("anonymous");
        let Some(id) = store::accounts::claim_address(conn, &cause, &user, "signup").await? else {
            return Ok(note_refusal(service, conn, requester, Action::Signup, "email_taken").await?);
        };
        store::users::set_password(conn, &id, hash, cause.at).await?;
        let browser = requester.browser.as_deref().map(|cookie| links::browser_mark(service, cookie));
        let link = Link { return_to, browser, ..Link::new(&id, LinkPurpose::Verification, cause.at) };
        Ok(links::mail(service, conn, &User { id, ..user }, link).await?)
    }
}
