//! What happened: the audit log, the relay that sends events out, and the inbox that takes other services' in.

pub mod audit;
pub mod inbox;
pub mod nats;
pub mod relay;

use std::ops::Deref;
use std::sync::Arc;

use crate::identity::IdentityService;

pub struct EventService {
    pub(crate) identity: Arc<IdentityService>,
    pub(crate) inbox: inbox::Settings,
    pub(crate) nats: nats::Settings,
}

impl Deref for EventService {
    type Target = IdentityService;

    fn deref(&self) -> &IdentityService {
        &self.identity
    }
}
