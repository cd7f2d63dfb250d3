//! Mail. A message is queued in the transaction that causes it, and sent in the background until it is accepted.

mod graph;
mod letter;
mod queue;
mod resend;
mod sender;
mod settings;
mod smtp;

pub use self::letter::Letter;
pub use self::queue::deliver;
pub use self::sender::Mailer;
pub use self::settings::MailSettings;
