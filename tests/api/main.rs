//! The public API. One program, since each compiles the kernels that it uses anew.

mod around_the_core;
mod bad_input;
mod batch;
#[path = "../common/mod.rs"]
mod common;
mod differential;
mod dynamic;
mod known_faults;
mod names;
mod nist;
mod outside_hash;
mod resources;
mod stored_keys;
mod tags;
mod wiping;
