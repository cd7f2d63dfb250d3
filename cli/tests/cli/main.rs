//! The commands that need no cluster, through the built binary.

#![allow(clippy::unwrap_used)]

mod apply;
mod archive;
mod dev;
mod docs;
mod doctor;
mod import;
mod interface;
mod logs;
mod project;
mod traces;
mod validate;
