//! Mail. A message is queued in the transaction that causes it, and sent in the background until it is accepted.

mod graph;
mod letter;
mod queue;
mod resend;
mod sender;
mod settings;
mod smtp;

pub use letter::Letter;
pub use queue::deliver;
pub use sender::Mailer;
pub use settings::MailSettings;
