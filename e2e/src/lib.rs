//! Tests of the built binary against real outside programs.
