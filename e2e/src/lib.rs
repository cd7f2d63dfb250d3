//! Runs the built `keystead` binary among real outside programs. Most tests begin with [`Stack::start`].
//!
//! Every value here owns what it started: dropping it ends its processes and removes its files or its database. Only
//! a control plane may be emptied and kept for the next test. The end of each process's log is printed then, which the
//! test runner shows if the test failed. What Keystead put out is searched for secrets then too, and one that is found
//! fails the test.

mod attached;
mod cable;
mod client;
mod clock;
mod cluster;
mod control_plane;
mod database;
mod installation;
mod interface;
mod key_services;
mod keycloak;
mod nats;
mod nats_cluster;
mod peers;
mod pod;
mod polling;
mod ports;
mod postgres;
mod process;
mod programs;
mod release;
mod secrets;
mod stack;
mod standalone;
mod token;
mod visitor;

pub use attached::ATTACH_VARIABLE;
pub use cable::Cable;
pub use client::{Client, Code, Reply, http};
pub use clock::FalseClock;
pub use cluster::Cluster;
pub use control_plane::ControlPlane;
pub use database::Database;
pub use installation::{Installation, Service, User};
pub use interface::{Interface, RELEASED_INTERFACE};
pub use key_services::{Moto, OpenBao};
pub use keycloak::Keycloak;
pub use nats::Nats;
pub use nats_cluster::NatsCluster;
pub use peers::{Upstream, node, node_server, python, python_server, schemathesis};
pub use pod::Pod;
pub use polling::{eventually, wait_for_url};
pub use ports::free_port;
pub use postgres::Postgres;
pub use process::{Process, run, run_with_input};
pub use programs::{cache, checkout, keystead, tool};
pub use release::{Release, helm};
pub use secrets::keep_secret;
pub use stack::{SIGNING_KEY, Stack};
pub use standalone::Api;
pub use token::{Verifier, claims, key_id, random_text};
pub use visitor::{Page, Visitor};
