//! What the servers' core did while something was measured.

use std::time::Instant;

use anyhow::{Context, Result};

use crate::server::CORE;

/// Places in a line of `/proc/stat`, whose figures are hundredths of a second.
const IDLE: [usize; 2] = [4, 5];
const STOLEN: [usize; 1] = [8];

pub struct Watch {
    began: Instant,
    idle: f64,
    stolen: f64,
}

impl Watch {
    pub fn start() -> Result<Self> {
        Ok(Self { began: Instant::now(), idle: seconds(&IDLE)?, stolen: seconds(&STOLEN)? })
    }

    /// The share of the time in which it had work.
    pub fn busy(&self) -> Result<f64> {
        Ok(1.0 - (seconds(&IDLE)? - self.idle) / self.began.elapsed().as_secs_f64())
    }

    /// The share that a virtual machine's host gave to other guests.
    pub fn stolen(&self) -> Result<f64> {
        Ok((seconds(&STOLEN)? - self.stolen) / self.began.elapsed().as_secs_f64())
    }
}

fn seconds(places: &[usize]) -> Result<f64> {
    let stat = std::fs::read_to_string("/proc/stat")?;
    let line = stat.lines().find(|line| line.starts_with(&format!("cpu{CORE} "))).context("no such core")?;
    let figures: Vec<_> = line.split_whitespace().collect();
    Ok(places.iter().map(|place| figures[*place].parse::<f64>()).sum::<Result<f64, _>>()? / 100.0)
}
