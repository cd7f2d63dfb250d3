//! Paging, with its mistakes as the API's errors.

use super::ApiError;
use crate::base::paging::InvalidCursor;
pub use crate::base::paging::{Paged, Paging};

impl Paging {
    /// For lists whose key is a number; none on the first page.
    pub fn after_position(&self) -> Result<Option<i64>, ApiError> {
        Ok(self.position()?)
    }
}

impl From<InvalidCursor> for ApiError {
    fn from(_: InvalidCursor) -> Self {
        Self::invalid_field("after", "give the `next` of the page before")
    }
}
