//! Under memcheck, with the key marked undefined: any branch or address that depends on it
//! is reported. Only verdicts are marked defined again, after the calls return.

use crate::calls::{Secrets, Subject, assert_right};

const RUNNING_ON_VALGRIND: usize = 0x1001;
const COUNT_ERRORS: usize = 0x1201;
const MAKE_MEM_UNDEFINED: usize = 0x4d43_0001;
const MAKE_MEM_DEFINED: usize = 0x4d43_0002;

/// The crates for this build C.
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
    for (algorithm, work) in subjects {
        let mut secrets = Secrets::new(*algorithm, 1);
        request(MAKE_MEM_UNDEFINED, &mut secrets.key);
        let mut verdicts = work(&secrets);
        request(MAKE_MEM_DEFINED, &mut verdicts);
        assert_right(verdicts);
        assert_eq!(request(COUNT_ERRORS, &mut ()), 0, "{algorithm}: a secret was used");
    }
}
