//! The commands that need no cluster, through the built binary.

#![allow(clippy::unwrap_used)]

mod apply;
mod dev;
mod import;
mod project;
mod validate;
