//! The toolkit for server-rendered pages.

pub mod assets;
mod error;
pub mod form;
mod page;
mod sign_in;
mod submission;

pub use self::error::{PageError, PageResult};
pub use self::page::{Page, Visit};
pub use self::sign_in::{FACTOR_COOKIE, FACTOR_PATH, ask_for_factor, finish_sign_in};
pub use self::submission::{Submission, UnboundSubmission};
