//! The wiring: the only place that knows every service, every route and every job.

pub mod doctor;
mod heap;
mod ops;
mod routes;
mod schedule;
mod services;
mod settings;

use std::ops::Deref;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::FromRef;
use keystead_core::clock::Clock;
use keystead_core::issuer::Issuer;
use keystead_core::vault::Sealer;
use keystead_store::Store;
use keystead_store::changes::Changes;
use tokio_util::sync::CancellationToken;

pub use self::ops::register_metric;
pub use self::routes::serve;
pub use self::settings::Settings;
use crate::admin::first_admin;
use crate::base::Base;
use crate::base::catalog::Follower;
use crate::events::nats::Nats;
use crate::events::relay::webhook::Webhook;
use crate::events::{inbox, relay};
use crate::identity::IdentityService;
use crate::identity::abuse::proxies;
use crate::machines::MachineService;
use crate::tenancy::TenancyService;
use crate::tokens::TokenService;
use crate::web::connections;
use crate::web::cors::ApiOrigins;

/// A running provider. Clones are cheap and share everything.
#[derive(Clone, FromRef)]
pub struct App {
    base: Arc<Base>,
    identity: Arc<IdentityService>,
    machines: Arc<MachineService>,
    tenancy: Arc<TenancyService>,
    tokens: Arc<TokenService>,
    api_origins: ApiOrigins,
    #[from_ref(skip)]
    connections: connections::Settings,
    #[from_ref(skip)]
    shutdown_delay: Duration,
    /// Cancelled once the last request is answered; background work ends with it.
    #[from_ref(skip)]
    stopped: CancellationToken,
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
        if let Some(warning) = proxies::settings_warning(&settings.trusted_proxies, &issuer) {
            tracing::warn!("{warning}");
        }
        let nats = Nats::connect(&settings.nats).await?;
        let mut subscription = Some(Changes::subscribe(&store).await?);
        let stopped = CancellationToken::new();
        let base = Arc::new(services::base(&settings, issuer, store, sealer, clock, &stopped).await?);
        let identity = Arc::new(services::identity(&settings, &base)?);
        let app = Self {
            machines: services::machines(&settings, &identity).into(),
            tenancy: services::tenancy(&settings, &base)?.into(),
            tokens: services::tokens(&settings, &identity)?.into(),
            api_origins: ApiOrigins(settings.api_origins.as_slice().into()),
            connections: settings.connections,
            shutdown_delay: settings.shutdown_delay,
            base,
            identity,
            stopped,
        };

        let events = Arc::new(services::events(&settings, &app.identity));
        if let Some(nats) = &nats {
            inbox::start(&events, nats)?;
        }
        relay::start(&events, nats, Webhook::all(&settings.webhooks, &app.base.services)?).await?;
        let tenancy = app.tenancy.clone();
        let follower = Follower::new(app.base.clone(), move |change| tenancy.licenses.forget(change));
        app.base.jobs.supervise("follow changes", move || follower.clone().follow(subscription.take()));
        first_admin::invite(&app.identity).await?;
        schedule::start(&app, settings.audit);
        Ok(app)
    }
}

/// So that an `App` can be given to [`first_tokens`](crate::api::auth::first_tokens).
impl Deref for App {
    type Target = TokenService;

    fn deref(&self) -> &TokenService {
        &self.tokens
    }
}
