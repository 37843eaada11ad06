//! The public API. These tests are one program, because each program compiles the kernels anew.

mod bad_input;
mod batch;
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[path = "../common/capture.rs"]
mod capture;
#[path = "../common/mod.rs"]
mod common;
mod derivation;
mod differential;
mod dynamic;
mod features;
mod in_place;
mod known_faults;
mod missing_keys;
mod names;
mod nist;
mod outside_hash;
mod random_input;
mod resources;
mod srtp;
mod stored_keys;
mod tags;
mod tls_cbc;
mod totp;
mod traits;
mod webhook;
mod wiping;
#[cfg(target_pointer_width = "64")]
mod zeros;
