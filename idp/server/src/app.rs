//! What every request and job shares.

use std::ops::Deref;
use std::sync::Arc;

use keystead_core::clock::{Clock, Timestamp};
use keystead_core::issuer::Issuer;
use keystead_core::vault::{Sealer, Vault};
use keystead_store::Store;
use keystead_store::changes::Changes;
use tokio_util::sync::CancellationToken;

use crate::abuse::Screening;
use crate::access::tenant_service::TenantService;
use crate::accounts::Legal;
use crate::catalog::Catalog;
use crate::jobs::Jobs;
use crate::licensing::cache::LicenseCache;
use crate::mail::Mailer;
use crate::metrics::Metrics;
use crate::mfa::SmsGateway;
use crate::nats::Nats;
use crate::oidc::discovery::DocumentCache;
use crate::outbound::Outbound;
use crate::passwords::Passwords;
use crate::remote_keys::RemoteKeys;
use crate::tokens::{RemoteSigning, TokenStatuses};
use crate::{Settings, catalog, schedule};

/// A running provider. Clones are cheap and share everything.
#[derive(Clone)]
pub struct App(Arc<Shared>);

pub struct Shared {
    pub(crate) issuer: Issuer,
    pub(crate) settings: Settings,
    pub(crate) store: Store,
    pub(crate) clock: Clock,
    pub(crate) catalog: Catalog,
    pub(crate) client_uses: crate::admin::clients::ClientUses,
    pub(crate) documents: DocumentCache,
    pub(crate) upstreams: crate::federation::Upstreams,
    pub(crate) jobs: Jobs,
    pub(crate) licenses: LicenseCache,
    pub(crate) tenant_service: Option<TenantService>,
    pub(crate) legal: Legal,
    pub(crate) mailer: Option<Mailer>,
    pub(crate) metrics: Metrics,
    pub(crate) screening: Screening,
    /// For URLs from the platform's own settings, which may well be on its own network.
    pub(crate) services: Outbound,
    pub(crate) sms: Option<SmsGateway>,
    pub(crate) outbound: Outbound,
    pub(crate) passwords: Passwords,
    pub(crate) remote_signing: RemoteSigning,
    pub(crate) remote_keys: RemoteKeys,
    pub(crate) revocations: crate::devices::RevocationCache,
    pub(crate) token_statuses: TokenStatuses,
    /// Cancelled when the process is asked to stop, while it still serves.
    pub(crate) draining: CancellationToken,
    /// Cancelled once the last request is answered; background work ends with it.
    pub(crate) stopped: CancellationToken,
}

impl App {
    /// Loads what requests need from a migrated database, and starts the background jobs.
    pub async fn start(
        issuer: Issuer,
        settings: Settings,
        store: Store,
        sealer: Arc<Sealer>,
        clock: Clock,
    ) -> anyhow::Result<Self> {
        if let Some(warning) = crate::abuse::proxies::settings_warning(&settings, &issuer) {
            tracing::warn!("{warning}");
        }
        let nats = Nats::connect(&settings.nats).await?;
        let changes = Changes::subscribe(&store).await?;
        let metrics = Metrics::new()?;
        let stopped = CancellationToken::new();
        let app = Self(Arc::new(Shared {
            catalog: Catalog::load(&store, sealer).await?,
            client_uses: Default::default(),
            documents: DocumentCache::default(),
            upstreams: Default::default(),
            jobs: Jobs::new(store.clone(), stopped.clone(), metrics.job_failures.clone()),
            licenses: LicenseCache::default(),
            tenant_service: TenantService::new(&settings)?,
            legal: Legal::new(&settings.accounts)?,
            mailer: Mailer::new(&settings.mail)?,
            metrics,
            screening: Screening::new(&settings.abuse)?,
            services: Outbound::for_platform(&settings)?,
            sms: SmsGateway::new(&settings.mfa)?,
            outbound: Outbound::new(&settings)?,
            passwords: Passwords::new(&settings),
            remote_signing: RemoteSigning::new(&settings.kms)?,
            remote_keys: RemoteKeys::default(),
            revocations: Default::default(),
            token_statuses: TokenStatuses::new(&store),
            draining: CancellationToken::new(),
            stopped,
            issuer,
            settings,
            store,
            clock,
        }));
        if let Some(nats) = &nats {
            crate::inbox::start(&app, nats)?;
        }
        crate::relay::start(&app, nats).await?;
        let follower = app.clone();
        let mut subscription = Some(changes);
        app.jobs.supervise("follow changes", move || catalog::follow(follower.clone(), subscription.take()));
        crate::admin::first_admin::invite(&app).await?;
        schedule::start(&app);
        Ok(app)
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.clock.now()
    }

    pub(crate) fn vault(&self) -> Arc<Vault> {
        self.catalog.vault()
    }

    /// `path` as a browser must ask for it: under the issuer's own path.
    pub(crate) fn path(&self, path: &str) -> String {
        format!("{}{path}", self.issuer.base_path())
    }

    /// A request's path without the issuer's own, which a proxy may or may not have stripped.
    pub(crate) fn route_of<'a>(&self, path: &'a str) -> &'a str {
        path.strip_prefix(self.issuer.base_path()).filter(|rest| rest.starts_with('/')).unwrap_or(path)
    }
}

impl Deref for App {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}
