//! The built binary against real outside programs. `docs/testing.md` tells how to run and write these tests.

mod control_plane;
mod demo;
mod operator_role;
mod verdicts;
