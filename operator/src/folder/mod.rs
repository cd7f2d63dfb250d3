//! The source that stands in for a cluster: resources from files, and Secrets in a folder.

mod secrets;
mod watch;

pub use secrets::FolderSecrets;
pub use watch::{Pass, WatchedFolder};
