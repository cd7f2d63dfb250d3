//! What the surfaces share: connections, the stack around each request, and the toolkits for pages and for JSON.

pub mod bearer;
pub mod body;
pub mod connections;
pub mod cookies;
pub mod cors;
pub mod dpop;
mod headers;
pub mod html;
pub mod json;
mod params;
mod requester;
pub mod stack;
mod status;
mod tagged;
mod trace;

pub use self::headers::{accepted_languages, authorization, header, header_items};
pub use self::params::Params;
pub use self::stack::current_request;
pub use self::tagged::Tagged;
