//! `make record-interface`: adds this build's names to the record of what was released. It never removes one.
//!
//! For another build, `KEYSTEAD_BIN` names its binary and the argument names its checkout.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use keystead_e2e::{Interface, Process, RELEASED_INTERFACE, checkout};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    Process::hide_logs();
    let source = std::env::args_os().nth(1).map_or_else(|| checkout(""), PathBuf::from);
    let path = checkout(RELEASED_INTERFACE);
    let mut record: Interface = fs::read_to_string(&path)?.parse()?;
    let added = Interface::read(&source).await?.without(&record);
    print!("{added}");
    record.extend(added);
    Ok(fs::write(path, record.to_string())?)
}
