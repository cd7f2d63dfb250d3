//! Control planes that a test has finished with. The next test takes one, since a start costs seconds of CPU.

use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::Servers;

static SPARES: Mutex<Vec<Spare>> = Mutex::new(Vec::new());

/// A static is never dropped. So this shell waits until its input closes, which is when this process ends.
const REAPER: &str = r#"trap '' INT TERM HUP; read -r _; kill -9 "$1" "$2"; sleep 1; shift 2; rm -rf "$@""#;

struct Spare {
    servers: Servers,
    reaper: Child,
}

pub(super) fn keep(servers: Servers) -> Result<()> {
    let mut reaper = Command::new("sh");
    reaper.args(["-c", REAPER, "reaper"]);
    reaper.args([servers.api_server.id(), servers.etcd.process.id()].map(|id| id.to_string()));
    reaper.args([servers.folder.path(), servers.api_server.log_path(), servers.etcd.process.log_path()]);
    let reaper = reaper.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    SPARES.lock().unwrap_or_else(PoisonError::into_inner).push(Spare { servers, reaper });
    Ok(())
}

pub(super) fn take() -> Result<Option<Servers>> {
    let Some(mut spare) = SPARES.lock().unwrap_or_else(PoisonError::into_inner).pop() else { return Ok(None) };
    spare.reaper.kill()?;
    spare.reaper.wait()?;
    Ok(Some(spare.servers))
}
