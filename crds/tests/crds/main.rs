#![allow(clippy::unwrap_used)]

mod definitions;
mod validation;
