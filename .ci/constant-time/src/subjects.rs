//! The hashes that are checked, and the controls, by the names that the command line takes.

use std::hint::black_box;

use digest::{KeyInit, Mac};
use rfc2104::dynamic::Algorithm;
use rfc2104::*;

use crate::calls::{DATA, MESSAGE, Subject, checks, computations, tls_record};

macro_rules! subject {
    ($H:ident, $ALGORITHM:ident) => {
        Subject::new::<$H>(Algorithm::$ALGORITHM, |secrets| {
            black_box(
                &AsMac::<$H>::new_from_slice(&secrets.key)
                    .map(|mac| mac.chain_update(DATA).finalize()),
            );
            computations::<$H>(Algorithm::$ALGORITHM, &secrets.key);
            checks::<$H>(Algorithm::$ALGORITHM, secrets)
        })
    };
}

/// One hash for each compression function that SHA-NI can run.
const ON_SHA_NI: &[Subject] = &[subject!(Sha1, SHA1), subject!(Sha256, SHA256)];

/// One hash for each other compression function.
const ON_OTHER_KERNELS: &[Subject] = &[
    subject!(Sha512, SHA512),
    subject!(Md5, MD5),
    subject!(Ripemd128, RIPEMD128),
    subject!(Ripemd160, RIPEMD160),
];

/// Hashes that differ from one above only in their initial value and output size. They run the
/// same kernels, so the single-stepper, which is slow, leaves them out.
const SHARING_A_KERNEL: &[Subject] = &[
    subject!(Sha224, SHA224),
    subject!(Sha384, SHA384),
    subject!(Sha512_224, SHA512_224),
    subject!(Sha512_256, SHA512_256),
];

/// The function of `examples/tls_cbc.rs`, with the hashes of TLS's CBC cipher suites.
const TLS_RECORDS: &[Subject] = &[
    Subject {
        algorithm: Algorithm::SHA1,
        calls: |secrets| checks::<Sha1>(Algorithm::SHA1, secrets),
        secret_len: tls_record::<Sha1>,
    },
    Subject {
        algorithm: Algorithm::SHA256,
        calls: |secrets| checks::<Sha256>(Algorithm::SHA256, secrets),
        secret_len: tls_record::<Sha256>,
    },
    Subject {
        algorithm: Algorithm::SHA384,
        calls: |secrets| checks::<Sha384>(Algorithm::SHA384, secrets),
        secret_len: tls_record::<Sha384>,
    },
];

/// Short enough to single-step without optimization. A batch has the deepest wipe.
const FEW_CALLS: Subject = Subject::new::<Sha256>(Algorithm::SHA256, |secrets| {
    let key = Key::<Sha256>::new(&secrets.key);
    key.mac_many([MESSAGE; 10]).for_each(|tag| _ = black_box(&tag));
    checks::<Sha256>(Algorithm::SHA256, secrets)
});

const EARLY_EXIT: Subject = Subject::new::<Sha256>(Algorithm::SHA256, |secrets| {
    let tag = Hmac::<Sha256>::mac(&secrets.key[..32], MESSAGE);
    black_box(tag.as_bytes().iter().zip(secrets.received[1]).all(|(a, b)| black_box(*a) == b));
    checks::<Sha256>(Algorithm::SHA256, secrets)
});

const TABLE_LOOKUP: Subject = Subject::new::<Sha256>(Algorithm::SHA256, |secrets| {
    black_box(black_box(&DATA)[usize::from(secrets.key[0])]);
    checks::<Sha256>(Algorithm::SHA256, secrets)
});

/// Hashes only as much as the secret length says, which is the fault behind Lucky 13.
const LUCKY_13: Subject = Subject {
    algorithm: Algorithm::SHA256,
    calls: |secrets| checks::<Sha256>(Algorithm::SHA256, secrets),
    secret_len: |secrets| _ = black_box(&Hmac::<Sha256>::mac(b"key", &DATA[..secrets.len])),
};

/// Branches on a record's padding, and then checks it as the example does.
const PADDING_ORACLE: Subject = Subject {
    secret_len: |secrets| {
        let [.., before_last, last] = secrets.record;
        if before_last == last {
            black_box(());
        }
        tls_record::<Sha256>(secrets);
    },
    ..LUCKY_13
};

/// Runs a SHA instruction while a vector register's upper half is in use.
#[cfg(target_arch = "x86_64")]
const DIRTY_UPPER_HALF: Subject = Subject::new::<Sha256>(Algorithm::SHA256, |secrets| {
    // SAFETY: the script runs this only on a CPU with AVX and SHA-NI, and only register 0 changes.
    unsafe { std::arch::asm!("vxorps ymm0, ymm0, ymm1", "sha1msg1 xmm0, xmm1", out("xmm0") _) };
    checks::<Sha256>(Algorithm::SHA256, secrets)
});

/// Moves the stack pointer over some zeros, with no unwind tables to say so.
#[cfg(target_arch = "x86_64")]
const NO_UNWIND_TABLES: Subject = Subject::new::<Sha256>(Algorithm::SHA256, |secrets| {
    #[inline(never)]
    fn zero_some_stack() {
        // SAFETY: assembly without `nostack` may use the stack, and the pointer is restored.
        unsafe {
            std::arch::asm!(
                "mov rax, rsp", "2:", "push 0", "loop 2b", "mov rsp, rax",
                inout("rcx") 8 => _, out("rax") _,
            );
        }
    }
    zero_some_stack();
    checks::<Sha256>(Algorithm::SHA256, secrets)
});

pub fn named(name: &str) -> Vec<Subject> {
    let every_hash = [ON_SHA_NI, ON_OTHER_KERNELS, SHARING_A_KERNEL].concat();
    // The crate names all of its hashes when it refuses an unknown one.
    for hash in
        Error::UnknownAlgorithm.to_string().split_once("hashes ").expect("a list").1.split(", ")
    {
        let is_listed = every_hash.iter().any(|subject| hash.parse() == Ok(subject.algorithm));
        assert!(is_listed, "{hash} is in none of the lists in subjects.rs");
    }
    match name {
        "every-hash" => [&every_hash, TLS_RECORDS].concat(),
        "every-kernel" => [ON_SHA_NI, ON_OTHER_KERNELS, TLS_RECORDS].concat(),
        "sha1-and-sha256" => ON_SHA_NI.to_vec(),
        "few-calls" => vec![FEW_CALLS],
        "early-exit" => vec![EARLY_EXIT],
        "table-lookup" => vec![TABLE_LOOKUP],
        "lucky-13" => vec![LUCKY_13],
        "padding-oracle" => vec![PADDING_ORACLE],
        #[cfg(target_arch = "x86_64")]
        "dirty-upper-half" => vec![DIRTY_UPPER_HALF],
        #[cfg(target_arch = "x86_64")]
        "no-unwind-tables" => vec![NO_UNWIND_TABLES],
        other => panic!("no subject {other}"),
    }
}
