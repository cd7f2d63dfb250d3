//! Running the platform: the use cases that the console and the admin API share.

pub mod api;
pub mod clients;
mod error;
pub mod first_admin;
pub mod keys;
pub mod overview;
pub mod providers;
pub mod sessions;
pub mod settings;
pub mod users;

pub use error::AdminError;

pub fn moment(time: keystead_core::clock::Timestamp) -> String {
    time.format("%Y-%m-%d %H:%M UTC").to_string()
}
