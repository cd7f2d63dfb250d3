//! The source that stands in for a cluster: resources from files, and Secrets in a folder.

mod preview;
mod secrets;
mod watch;

pub use preview::preview;
pub use secrets::FolderSecrets;
pub use watch::{Pass, WatchedFolder};
