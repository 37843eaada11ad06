//! Under memcheck, with the key, the secret length and the record marked undefined: any branch or
//! address that depends on them is reported. Only verdicts are marked defined again, after the
//! calls return.

use crate::calls::{Secrets, Subject, assert_right};

const RUNNING_ON_VALGRIND: usize = 0x1001;
const COUNT_ERRORS: usize = 0x1201;
const MAKE_MEM_UNDEFINED: usize = 0x4d43_0001;
const MAKE_MEM_DEFINED: usize = 0x4d43_0002;

/// Makes a client request of valgrind. The crates that offer this would build C.
fn request<T>(code: usize, value: &mut T) -> usize {
    let address = std::ptr::from_mut(value).expose_provenance();
    let (arguments, mut result) = ([code, address, size_of::<T>(), 0, 0, 0], 0);
    // SAFETY: on a real CPU the rotations sum to 128, and nothing changes.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") arguments.as_ptr(), inout("rdx") result, out("rdi") _,
        );
    }
    result
}

pub fn check(subjects: &[Subject]) {
    assert_ne!(request(RUNNING_ON_VALGRIND, &mut ()), 0, "run this under valgrind");
    let errors = || request(COUNT_ERRORS, &mut ());
    for Subject { algorithm, calls, secret_len } in subjects {
        let (mut secrets, before) = (Secrets::new(*algorithm, 1), errors());
        request(MAKE_MEM_UNDEFINED, &mut secrets.key);
        request(MAKE_MEM_UNDEFINED, &mut secrets.len);
        request(MAKE_MEM_UNDEFINED, &mut secrets.record);
        let mut verdicts = calls(&secrets);
        request(MAKE_MEM_DEFINED, &mut verdicts);
        assert_right(verdicts);
        assert_eq!(errors(), before, "{algorithm}: a secret was used");

        secret_len(&secrets);
        assert_eq!(
            errors(),
            before + 1,
            "{algorithm}: a secret was used beyond the one range check"
        );
    }
}
