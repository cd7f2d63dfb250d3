//! Building each feature's service from its part of the settings.

use std::sync::Arc;

use anyhow::Result;
use keystead_core::clock::Clock;
use keystead_core::issuer::Issuer;
use keystead_core::sessions::SessionLimits;
use keystead_core::vault::Sealer;
use keystead_store::Store;
use tokio_util::sync::CancellationToken;

use super::Settings;
use crate::base::Base;
use crate::base::catalog::Catalog;
use crate::base::jobs::Jobs;
use crate::base::mail::Mailer;
use crate::base::metrics::Metrics;
use crate::base::policy::FixedPolicy;
use crate::events::EventService;
use crate::identity::abuse::Screening;
use crate::identity::accounts::Legal;
use crate::identity::mfa::SmsGateway;
use crate::identity::passwords::Passwords;
use crate::identity::{IdentityService, IdentitySettings};
use crate::machines::MachineService;
use crate::tenancy::TenancyService;
use crate::tenancy::tenant_service::TenantService;
use crate::tokens::{RemoteSigning, TokenService, TokenStatuses};

pub async fn base(
    settings: &Settings,
    issuer: Issuer,
    store: Store,
    sealer: Arc<Sealer>,
    clock: Clock,
    stopped: &CancellationToken,
) -> Result<Base> {
    let metrics = Metrics::new()?;
    let outbound = settings.outbound()?;
    let accounts = &settings.accounts;
    Ok(Base {
        catalog: Catalog::load(&store, sealer).await?,
        fixed_policy: FixedPolicy {
            registration: accounts.registration_mode,
            default_registration: accounts.default_registration_mode,
            mfa: settings.mfa.mfa_policy,
            brand_name: accounts.brand_name.clone(),
            brand_colour: accounts.brand_color,
            brand_logo: accounts.brand_logo_url.clone(),
        },
        trusted_proxies: settings.trusted_proxies.clone(),
        jobs: Jobs::new(store.clone(), stopped.clone(), metrics.job_failures.clone()),
        mailer: Mailer::new(&settings.mail)?,
        services: outbound.for_platform(),
        remote_keys: Default::default(),
        outbound,
        metrics,
        issuer,
        store,
        clock,
    })
}

pub fn identity(settings: &Settings, base: &Arc<Base>) -> Result<IdentityService> {
    Ok(IdentityService {
        base: base.clone(),
        settings: IdentitySettings {
            abuse: settings.abuse.clone(),
            accounts: settings.accounts.clone(),
            federation: settings.federation.clone(),
            login_url: settings.login_url.clone(),
            register_url: settings.register_url.clone(),
            session_limits: SessionLimits {
                idle: settings.session_idle_timeout,
                absolute: settings.session_max_lifetime,
                concurrent: settings.session_max_concurrent,
            },
        },
        legal: Legal::new(&settings.accounts)?,
        passwords: Passwords::new(settings.password_concurrency),
        screening: Screening::new(&settings.abuse)?,
        sms: SmsGateway::new(&settings.mfa)?,
        upstreams: Default::default(),
    })
}

pub fn tenancy(settings: &Settings, base: &Arc<Base>) -> Result<TenancyService> {
    Ok(TenancyService {
        base: base.clone(),
        internal_allow: settings.access.internal_allow.clone(),
        licenses: Default::default(),
        tenant_service: TenantService::new(&settings.access, &base.services)?,
    })
}

pub fn machines(settings: &Settings, identity: &Arc<IdentityService>) -> MachineService {
    MachineService {
        identity: identity.clone(),
        grantable: settings.machine_credentials.clone(),
        certificate_lifetime: settings.devices.device_certificate_lifetime,
        revocations: Default::default(),
    }
}

pub fn tokens(settings: &Settings, identity: &Arc<IdentityService>) -> Result<TokenService> {
    Ok(TokenService {
        identity: identity.clone(),
        grantable: settings.machine_credentials.clone(),
        refresh_token_lifetime: settings.refresh_token_lifetime,
        client_uses: Default::default(),
        remote_signing: RemoteSigning::new(&settings.kms)?,
        token_statuses: TokenStatuses::new(&identity.store),
    })
}

pub fn events(settings: &Settings, identity: &Arc<IdentityService>) -> EventService {
    EventService { identity: identity.clone(), inbox: settings.inbox.clone(), nats: settings.nats.clone() }
}
