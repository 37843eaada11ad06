//! The public API. These tests are one program, because each program compiles the kernels anew.

mod bad_input;
mod batch;
#[path = "../common/mod.rs"]
mod common;
mod derivation;
mod differential;
mod dynamic;
mod features;
mod in_place;
mod known_faults;
mod names;
mod nist;
mod outside_hash;
mod resources;
mod stored_keys;
mod tags;
mod tls_cbc;
mod traits;
mod webhook;
mod wiping;
#[cfg(target_pointer_width = "64")]
mod zeros;
