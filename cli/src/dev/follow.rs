//! Following the manifests as they are edited, and saying what that changed.

use std::convert::Infallible;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use keystead_core::clock::Clock;
use keystead_operator::Resource;
use keystead_operator::folder::{Pass, WatchedFolder};
use keystead_operator::manifests::{File, read_files};
use tokio::sync::watch;
use tokio::time::{Instant, sleep};

use crate::manifests::{report, show};

/// Polling sees what notifications miss: swapped links, network drives, a folder that is replaced.
const LOOK_EVERY: Duration = Duration::from_millis(200);
/// How soon a deleted Secret or an edited row is put back.
const REPAIR_EVERY: Duration = Duration::from_secs(3);
/// A large folder gets this many times a pass's length as rest.
const REST_FACTOR: u32 = 20;

macro_rules! examples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../manifests/examples/", $name)))),*] };
}
const EXAMPLES: [(&str, &str); 4] = examples!["clients.yaml", "licensing.yaml", "signing-key.yaml", "workspace.yaml"];

pub struct Follower {
    folder: WatchedFolder,
    /// `None` for the built-in examples.
    path: Option<PathBuf>,
    clock: Clock,
    resources: watch::Sender<Vec<Resource>>,
    due: Instant,
    /// What was last shown to be wrong, so that it is not repeated on every pass.
    trouble: String,
}

impl Follower {
    pub fn new(folder: WatchedFolder, path: Option<PathBuf>, clock: Clock) -> Self {
        Self { folder, path, clock, resources: watch::Sender::default(), due: Instant::now(), trouble: String::new() }
    }

    /// The declared resources, now and after each edit.
    pub fn resources(&self) -> watch::Receiver<Vec<Resource>> {
        self.resources.subscribe()
    }

    /// Makes the first pass, and sums it up in a line.
    pub async fn start(&mut self) -> Result<String> {
        self.load(self.read()).await;
        let pass = self.converge().await?;
        self.show_trouble(trouble(&pass));
        let source = self.path.as_ref().map_or("the built-in examples".into(), |path| path.display().to_string());
        let ready = pass.reports.iter().filter(|report| report.outcome.is_ok() && !report.status.is_null()).count();
        Ok(format!("{source}: {ready} of {} ready", report::count(self.folder.resources().len(), "resource")))
    }

    pub async fn follow(mut self) -> Infallible {
        let mut glimpsed = None;
        loop {
            sleep(LOOK_EVERY).await;
            let files = self.read();
            if self.folder.has_seen(&files) {
                glimpsed = None;
            } else if glimpsed.as_ref() == Some(&files) {
                self.load(files).await;
            } else {
                // A save or a checkout may be under way: wait until two looks agree.
                glimpsed = Some(files);
            }
            if Instant::now() >= self.due {
                let now_wrong = match self.converge().await {
                    Ok(pass) => {
                        show(report::changes(&pass.reports));
                        trouble(&pass)
                    }
                    Err(error) => format!("! the manifests cannot be applied: {error:#}\n"),
                };
                self.show_trouble(now_wrong);
            }
        }
    }

    fn read(&self) -> Vec<File> {
        match &self.path {
            Some(path) => tokio::task::block_in_place(|| read_files(std::slice::from_ref(path))),
            None => EXAMPLES.map(|(name, text)| File { path: name.into(), content: Ok(text.into()) }).into(),
        }
    }

    async fn load(&mut self, files: Vec<File>) {
        self.folder.load(files).await;
        self.resources.send_replace(self.folder.resources().to_vec());
        self.due = Instant::now();
    }

    async fn converge(&mut self) -> Result<Pass> {
        let began = Instant::now();
        let pass = self.folder.converge().await;
        let rest = REPAIR_EVERY.max(began.elapsed() * REST_FACTOR).min(REPAIR_EVERY * REST_FACTOR);
        let next = pass.iter().flat_map(|pass| &pass.reports).filter_map(|report| report.next).min();
        let until_next = next.map(|next| (next - self.clock.now()).to_std().unwrap_or_default());
        self.due = Instant::now() + until_next.map_or(rest, |until_next| until_next.min(rest));
        pass
    }

    fn show_trouble(&mut self, trouble: String) {
        if trouble != self.trouble {
            show(if trouble.is_empty() { "All resources are ready.\n" } else { &trouble });
            self.trouble = trouble;
        }
    }
}

fn trouble(pass: &Pass) -> String {
    let findings: String = pass.findings.iter().map(|finding| format!("{finding}\n")).collect();
    let consequence = if findings.is_empty() { "" } else { "Until that is mended, nothing is deleted.\n" };
    findings + consequence + &report::problems(&pass.reports)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_is_built_in() {
        let shipped = read_files(&[concat!(env!("CARGO_MANIFEST_DIR"), "/../manifests/examples").into()]);
        let names: Vec<_> = shipped.iter().map(|file| file.path.file_name().unwrap()).collect();
        assert_eq!(names, EXAMPLES.map(|(name, _)| name));
    }
}
