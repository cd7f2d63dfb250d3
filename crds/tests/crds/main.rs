#![allow(clippy::unwrap_used)]

mod definitions;
mod rules;
mod validation;
