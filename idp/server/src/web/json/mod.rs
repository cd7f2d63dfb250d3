//! The toolkit for the JSON API: callers, bodies and errors. The console uses it too.

pub mod caller;
mod error;
pub mod extract;
pub mod paging;
mod refusals;

pub use self::error::{ApiError, ErrorBody, Explanation};

pub const PREFIX: &str = "/api/v1";
