//! Gigabytes of zeros that take no memory.

/// Lends `test` pages that come straight from the system, which fills none until it is written.
/// With `vec!`, this program's counting allocator would write every byte.
#[expect(unsafe_code, reason = "mapped pages have no safe interface")]
pub fn with_zeros(len: usize, test: impl FnOnce(&mut [u8])) {
    let mut pages = region::alloc(len, region::Protection::READ_WRITE).unwrap();
    // SAFETY: the pages hold at least `len` zeros, and stay mapped until `test` has returned.
    test(unsafe { std::slice::from_raw_parts_mut(pages.as_mut_ptr(), len) });
}
