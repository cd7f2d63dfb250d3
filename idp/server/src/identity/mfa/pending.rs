//! A sign-in that waits for its second factor, or a session that steps up to one.

use keystead_core::access::Principal;
use keystead_core::mfa::{self, Authenticator, Demand, FactorKind, Need};
use keystead_core::random;
use keystead_core::scopes::{self, Scopes};
use keystead_core::sessions::methods;
use keystead_core::users::User;
use keystead_core::vault::same_secret;
use keystead_store::mfa::{Factor, PendingSignIn};
use keystead_store::{self as store, Conn};
use secrecy::ExposeSecret;
use serde::Serialize;
use tracing::instrument;
use utoipa::ToSchema;

use super::ceremony::{self, Answer};
use super::{enrolment, factors, passkeys, sms};
use crate::base::Requester;
use crate::identity::sign_in::{self, Proof};
use crate::identity::{AccountError, IdentityService};

const PURPOSE: &str = "pending-sign-in";

/// How to go on after `MFA_REQUIRED`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = MfaChallenge)]
pub struct Challenge {
    /// Stands for the first factor in the calls under `/auth/mfa`, for 15 minutes.
    pub token: String,
    /// The kinds that can answer it or, with `mustEnroll`, that can be set up.
    pub methods: Vec<FactorKind>,
    pub must_enroll: bool,
}

impl std::fmt::Debug for Challenge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Challenge").finish_non_exhaustive()
    }
}

/// Always an error: [`AccountError::MfaRequired`] with the way on, or why there is none.
#[instrument(name = "pending.challenge", level = "trace", skip_all)]
pub async fn challenge(
    service: &IdentityService,
    proof: Proof,
    session_id: Option<String>,
    need: Need,
) -> AccountError {
    let token = random::token();
    let row = PendingSignIn {
        hash: service.vault().hash(PURPOSE, &token),
        user_id: proof.user.id.clone(),
        session_id,
        amr: proof.methods.clone(),
        confined_to: proof.confined_to.clone(),
        source: proof.source.clone(),
        needs_strong_factor: need == Need::Strong,
        sms_code_hash: None,
        expires_at: service.now() + ceremony::LIFETIME,
    };
    let is_stale =
        proof.authenticated_at.is_some_and(|at| at + service.settings.accounts.recent_login <= service.now());
    let begun = async {
        let mut tx = service.store.begin().await?;
        // A step-up dies with its session instead.
        if row.session_id.is_none() {
            proof.require_unchanged(&mut tx).await?;
        }
        let pending = Pending::load(service, &mut tx, row, proof.user).await?;
        // Whoever finds a browser left signed in, here or at a provider, must not put their own factor on the account.
        if pending.must_enroll() && is_stale {
            return Err(AccountError::RecentLoginRequired);
        }
        store::mfa::begin_sign_in(&mut tx, &pending.row, service.now()).await?;
        tx.commit().await?;
        Ok(Challenge { token, must_enroll: pending.must_enroll(), methods: pending.methods })
    };
    begun.await.map_or_else(|error| error, AccountError::MfaRequired)
}

/// As [`challenge`], for a session.
pub async fn step_up(service: &IdentityService, principal: &Principal, need: Need) -> AccountError {
    let Principal { user, session, .. } = principal;
    let source = async { store::sources::hold(&mut *service.store.conn().await?, &session.provider_ids).await };
    let source = match source.await {
        Ok(source) => source,
        Err(error) => return error.into(),
    };
    let proof = Proof {
        user: user.clone(),
        methods: session.amr.clone(),
        confined_to: session.confined_to.clone(),
        source,
        authenticated_at: Some(session.authenticated_at),
    };
    challenge(service, proof, Some(session.id.clone()), need).await
}

/// What the session must still give for these scopes. `required` is what a client, workspace or request insists on;
/// `preferred` asks only those who have a factor.
pub async fn unmet_need(
    conn: &mut Conn,
    principal: &Principal,
    scopes: &Scopes,
    required: bool,
    preferred: bool,
) -> store::Result<Option<Need>> {
    let amr = &principal.session.amr;
    let demand = Demand { required, preferred, for_admin: scopes.contains(scopes::ADMIN) };
    let has_factor = demand.depends_on_factors(amr) && !store::mfa::factors(conn, &principal.user.id).await?.is_empty();
    Ok(demand.unmet(amr, has_factor))
}

pub struct Pending {
    row: PendingSignIn,
    pub user: User,
    factors: Vec<Factor>,
    pub methods: Vec<FactorKind>,
}

impl Pending {
    pub async fn find(service: &IdentityService, token: &str) -> Result<Self, AccountError> {
        let mut conn = service.store.conn().await?;
        let row = store::mfa::find_sign_in(&mut conn, &service.vault().hash(PURPOSE, token), service.now()).await?;
        let row = row.ok_or(AccountError::SignInExpired)?;
        // Starting the session asks again. This keeps a factor from being set up, or a code spent, before that.
        if !store::sources::still_vouches(&mut conn, &row.source, row.confined_to.as_deref()).await? {
            return Err(AccountError::SignInExpired);
        }
        let user = store::users::find(&mut conn, &row.user_id).await?.ok_or(AccountError::SignInExpired)?;
        Self::load(service, &mut conn, row, user).await
    }

    async fn load(
        service: &IdentityService,
        conn: &mut Conn,
        row: PendingSignIn,
        user: User,
    ) -> Result<Self, AccountError> {
        sign_in::require_active(&user)?;
        let factors = store::mfa::factors(conn, &user.id).await?;
        // One workspace's provider must not be able to put a factor on the account.
        let may_enroll = factors.is_empty() && row.confined_to.is_none();
        let mut methods = factors::offered(service);
        methods.retain(|kind| may_enroll || factors.iter().any(|factor| factor.kind == *kind));
        methods.retain(|kind| !(row.needs_strong_factor && *kind == FactorKind::Sms));
        if store::mfa::recovery_codes_left(conn, &user.id).await? > 0 {
            methods.push(FactorKind::RecoveryCode);
        }
        if methods.is_empty() { Err(AccountError::NoUsableFactor) } else { Ok(Self { row, user, factors, methods }) }
    }

    pub fn must_enroll(&self) -> bool {
        self.factors.is_empty()
    }

    /// The session that is stepping up.
    pub fn session_id(&self) -> Option<&str> {
        self.row.session_id.as_deref()
    }

    fn allow(&self, kind: FactorKind, enrolling: bool) -> Result<(), AccountError> {
        let is_allowed = self.methods.contains(&kind) && self.must_enroll() == enrolling;
        if is_allowed { Ok(()) } else { Err(AccountError::FactorUnavailable) }
    }

    fn factor(&self, kind: FactorKind) -> Result<&Factor, AccountError> {
        self.factors.iter().find(|factor| factor.kind == kind).ok_or(AccountError::FactorUnavailable)
    }

    pub fn passkey_prompt(&self, service: &IdentityService) -> Result<passkeys::Prompt, AccountError> {
        self.allow(FactorKind::Passkey, false)?;
        passkeys::prompt(service, &self.factors)
    }

    pub async fn send_sms(&self, service: &IdentityService) -> Result<(), AccountError> {
        self.allow(FactorKind::Sms, false)?;
        let number = factors::secret_of(service, &self.user.id, self.factor(FactorKind::Sms)?)?;
        let code = sms::send_code(service, &self.user, &String::from_utf8_lossy(number.expose_secret())).await?;
        Ok(store::mfa::expect_sms_code(
            &mut *service.store.conn().await?,
            &self.row.hash,
            &self.sms_hash(service, &code),
        )
        .await?)
    }

    fn sms_hash(&self, service: &IdentityService, code: &str) -> Vec<u8> {
        service.vault().hash("sms-code", [&self.row.hash, mfa::as_issued(code).as_bytes()].concat())
    }

    #[instrument(name = "pending.prove", level = "trace", skip_all)]
    pub async fn prove(
        &self,
        service: &IdentityService,
        requester: &Requester,
        kind: FactorKind,
        answer: &Answer,
    ) -> Result<Proof, AccountError> {
        self.allow(kind, false)?;
        let user_id = &self.user.id;
        let by_code = async |method| {
            factors::limit_guesses(service, user_id, kind, self.spend_code(service, kind, &answer.code))
                .await
                .map(|()| method)
        };
        let outcome = match kind {
            FactorKind::Passkey => passkeys::verify(service, user_id, &self.factors, answer).await,
            FactorKind::Totp => by_code(methods::ONE_TIME_CODE).await,
            FactorKind::Sms => by_code(methods::SMS).await,
            FactorKind::RecoveryCode => by_code(methods::RECOVERY_CODE).await,
        };
        self.finish(service, factors::record_failure(service, requester, user_id, kind, outcome).await?).await
    }

    async fn spend_code(&self, service: &IdentityService, kind: FactorKind, code: &str) -> Result<bool, AccountError> {
        let (user_id, now, mut conn) = (&self.user.id, service.now(), service.store.conn().await?);
        if kind == FactorKind::RecoveryCode {
            return Ok(store::mfa::spend_recovery_code(
                &mut conn,
                user_id,
                &factors::recovery_hash(service, user_id, code),
            )
            .await?);
        }
        let factor = self.factor(kind)?;
        let counter = match kind {
            FactorKind::Sms => self
                .row
                .sms_code_hash
                .as_ref()
                .filter(|sent| same_secret(sent, self.sms_hash(service, code)))
                .map(|_| 0),
            _ => Authenticator::new(factors::secret_of(service, user_id, factor)?.expose_secret(), "", "")
                .step_of(code, now),
        };
        let Some(counter) = counter else { return Ok(false) };
        Ok(store::mfa::record_use(&mut conn, &factor.id, counter, now).await?)
    }

    #[instrument(name = "pending.begin_enrolment", level = "trace", skip_all)]
    pub async fn begin_enrolment(
        &self,
        service: &IdentityService,
        kind: FactorKind,
        phone: &str,
    ) -> Result<enrolment::Enrolment, AccountError> {
        self.allow(kind, true)?;
        enrolment::begin(service, &self.user, kind, phone).await
    }

    /// Sets up the user's first factor, which also answers the challenge. Returns the recovery codes too.
    #[instrument(name = "pending.enroll", level = "trace", skip_all)]
    pub async fn enroll(
        &self,
        service: &IdentityService,
        requester: &Requester,
        factor: (FactorKind, &str),
        answer: &Answer,
    ) -> Result<(Proof, Vec<String>), AccountError> {
        self.allow(factor.0, true)?;
        let enrolled = enrolment::confirm(service, requester, &self.user, factor, answer, None).await?;
        Ok((self.finish(service, enrolled.method).await?, enrolled.recovery_codes))
    }

    async fn finish(&self, service: &IdentityService, method: &str) -> Result<Proof, AccountError> {
        if !store::mfa::finish_sign_in(&mut *service.store.conn().await?, &self.row.hash).await? {
            return Err(AccountError::SignInExpired);
        }
        let methods = mfa::with_second_factor(&self.row.amr, method);
        Ok(Proof {
            user: self.user.clone(),
            methods,
            confined_to: self.row.confined_to.clone(),
            source: self.row.source.clone(),
            authenticated_at: None,
        })
    }
}
