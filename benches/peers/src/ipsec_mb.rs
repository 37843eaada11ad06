//! intel-ipsec-mb: each manager that the CPU has, through its job queue and its burst call.

use std::ffi::{c_int, c_void};

use crate::peers::Hash;
use crate::race::Contestant;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct KeyedStates([u8; 128]);

#[repr(C)]
struct Message {
    data: *const u8,
    len: usize,
    key: *const KeyedStates,
}

unsafe extern "C" {
    fn shim_new(kind: c_int) -> *mut c_void;
    fn shim_key(manager: *mut c_void, hash: c_int, key: &[u8; 32], out: &mut KeyedStates);
    fn shim_submit(
        manager: *mut c_void,
        hash: c_int,
        as_burst: bool,
        messages: *const Message,
        count: usize,
        tags: *mut u8,
        tag_len: usize,
    );
}

/// Message `i` takes key `i % secrets.len()`. `allowed` names the managers to use.
pub fn contestants<'a, H: Hash>(
    secrets: &[[u8; 32]],
    messages: &'a [&'a [u8]],
    allowed: &[&str],
) -> Vec<Contestant<'a>> {
    let Some(hash) =
        (0..).zip(["MD5", "SHA-1", "SHA-256", "SHA-512"]).find(|(_, name)| *name == H::NAME)
    else {
        return Vec::new();
    };
    let managers = [
        ("SSE", true),
        ("AVX2", is_x86_feature_detected!("avx2")),
        ("AVX-512", is_x86_feature_detected!("avx512vl")),
    ];
    // The burst call has no MD5.
    let bursts: &[bool] = if H::NAME == "MD5" { &[false] } else { &[false, true] };

    let mut contestants = Vec::new();
    for (kind, (name, present)) in (0..).zip(managers) {
        if present && allowed.contains(&name) {
            for &as_burst in bursts {
                contestants.push(contestant::<H>(name, kind, hash.0, as_burst, secrets, messages));
            }
        }
    }
    contestants
}

fn contestant<'a, H: Hash>(
    name: &'static str,
    kind: c_int,
    hash: c_int,
    as_burst: bool,
    secrets: &[[u8; 32]],
    messages: &'a [&'a [u8]],
) -> Contestant<'a> {
    // SAFETY: the CPU has this manager's instructions. It lives until the process ends.
    let manager = unsafe { shim_new(kind) };
    let keys = vec![KeyedStates([0; 128]); secrets.len()].leak();
    for (secret, key) in secrets.iter().zip(&mut *keys) {
        // SAFETY: the manager is ready, and `key` has room for two states of any hash.
        unsafe { shim_key(manager, hash, secret, key) };
    }
    let jobs: Vec<Message> = (messages.iter().zip(keys.iter().cycle()))
        .map(|(message, key)| Message { data: message.as_ptr(), len: message.len(), key })
        .collect();
    let mut tags = vec![0; jobs.len() * H::OUTPUT_SIZE];
    Contestant::new(name, move |sink| {
        // SAFETY: the jobs point at live messages and keys, and `tags` has room for each.
        unsafe {
            shim_submit(
                manager,
                hash,
                as_burst,
                jobs.as_ptr(),
                jobs.len(),
                tags.as_mut_ptr(),
                H::OUTPUT_SIZE,
            )
        };
        sink.put(&tags);
    })
}
