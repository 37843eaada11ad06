//! Makes each kind of call with its input and output at every offset from a multiple of 16. `start.s`
//! has turned the CPU's alignment checks on, as they are for a boot loader whose MMU is off.

#![no_std]

/// The crate's own arrays are usually aligned to 16, which would hide a loop that needs that.
#[allow(dead_code)]
#[path = "../../../src/wipe/aarch64.rs"]
mod wipe;

use core::fmt::{self, Write};
use core::hint::black_box;
use core::mem::MaybeUninit;

use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

/// Holds a value that starts `offset` bytes after a multiple of 16.
#[repr(align(16))]
struct Buffer {
    bytes: [u8; 416],
}

impl Buffer {
    fn new() -> Self {
        Self { bytes: [0; 416] }
    }

    fn place(&mut self, offset: usize, value: &[u8]) -> &mut [u8] {
        let place = &mut self.bytes[offset..][..value.len()];
        place.copy_from_slice(value);
        black_box(place)
    }
}

/// Lengths of updates, chosen to reach each way in which `update` copies its input.
const PIECES: [usize; 8] = [1, 3, 4, 7, 8, 13, 16, 45];

/// Makes the calls that are generic over the hash. Returns a digest of their results.
fn calls<H: BuiltInHash>(offset: usize, text: &[u8]) -> H::Output {
    let [mut first, mut second] = [Buffer::new(), Buffer::new()];
    let (text, mut results) = (&*first.place(offset, text), H::init());
    let key = Key::<H>::new(&text[..20]);
    for len in [0, 5, 32, H::BLOCK_SIZE - 1, text.len()] {
        results.update(Hmac::<H>::mac(&text[..len], &text[..len]).as_bytes());
        results.update(H::digest(&text[..len]).as_ref());
    }

    let tag = key.mac(text);
    let received = &*second.place(offset, tag.as_bytes());
    assert_eq!((key.verify(text, received), tag.verify(received)), (Ok(()), Ok(())));
    assert_eq!(tag.truncate_weak(88).and_then(|cut| cut.verify(&received[..11])), Ok(()));
    let mut hmac = Hmac::<H>::new(&text[..20]);
    for len in PIECES {
        text.chunks(len).for_each(|piece| hmac.update(piece));
        assert_eq!(hmac.clone().finalize_reset(&key), tag);
        assert_eq!(hmac.verify_reset(&key, received), Ok(()));
        assert_eq!(key.mac_parts(&[&text[..len], &text[len..]]), tag);
    }
    assert_eq!(key.start().tag_with_secret_len(text, 100), Ok(key.mac(&text[..100])));

    key.mac_many((0..9).map(|i| &text[40 * i..])).for_each(|tag| results.update(tag.as_bytes()));
    assert_eq!(key.verify_many([(text, received); 9]).filter(Result::is_ok).count(), 9);

    let state = second.place(offset, key.export_state().as_ref());
    assert_eq!(Key::<H>::import_state(state).map(|key| key.mac(text)), Ok(tag));

    let out = second.place(offset, &[0; 140]);
    assert_eq!(hkdf::derive::<H>(text, text, &text[..13], out), Ok(()));
    results.update(out);
    assert_eq!(pbkdf2::derive::<H>(&text[..20], &text[..13], 2, out), Ok(()));
    assert_eq!(pbkdf2::verify::<H>(&text[..20], &text[..13], 2, out), Ok(()));
    results.update(out);
    results.finalize()
}

fn at_every_offset<H: BuiltInHash>() {
    let text: [u8; 400] = core::array::from_fn(|i| (i * i / 7) as u8);
    let aligned = calls::<H>(0, &text);
    for offset in 1..16 {
        assert_eq!(calls::<H>(offset, &text), aligned);
    }
}

/// The second case of RFC 4231, through `dynamic` and hex text.
fn known_tag(offset: usize) {
    const TAG: &str = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843";
    let mut buffer = Buffer::new();
    let mut hmac = dynamic::Key::new(Algorithm::SHA256, buffer.place(offset, b"Jefe")).start();
    hmac.update(buffer.place(offset, b"what do ya want for nothing?"));
    let digits = str::from_utf8(buffer.place(offset, TAG.as_bytes())).expect("ASCII");
    assert_eq!(hmac.finalize().verify_hex(digits), Ok(()));
}

fn wipe_an_area_that_is_aligned_only_as_its_words() {
    #[repr(C, align(16))]
    struct Misaligned(u64, MaybeUninit<[u64; 32]>);

    let mut place = Misaligned(1, MaybeUninit::new([1; 32]));
    wipe::zero_from_top(black_box(&mut place.1), 0);
    // SAFETY: the area was filled before it was zeroed.
    assert_eq!((place.0, unsafe { place.1.assume_init() }), (1, [0; 32]));
}

#[unsafe(no_mangle)]
extern "C" fn main() {
    if cfg!(feature = "control") {
        // SAFETY: the bytes lie within the buffer.
        unsafe { core::arch::asm!("ldr wzr, [{}, 1]", in(reg) &Buffer::new()) };
    }
    (0..16).for_each(known_tag);
    at_every_offset::<Md5>();
    at_every_offset::<Sha1>();
    at_every_offset::<Sha256>();
    at_every_offset::<Sha512>();
    at_every_offset::<Ripemd160>();
    wipe_an_area_that_is_aligned_only_as_its_words();
    _ = writeln!(SerialPort, "all calls passed");
}

struct SerialPort;

impl Write for SerialPort {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: this address is the port's data register on QEMU's machine `virt`.
        text.bytes().for_each(|byte| unsafe { (0x0900_0000 as *mut u8).write_volatile(byte) });
        Ok(())
    }
}

unsafe extern "C" {
    safe fn power_off() -> !;
}

#[unsafe(no_mangle)]
extern "C" fn report_exception(syndrome: u64, address: u64) -> ! {
    const ALIGNMENT_FAULT: u64 = 0x21;
    let kind = if syndrome & 0x3f == ALIGNMENT_FAULT { "alignment fault" } else { "exception" };
    panic!("{kind} at {address:#x}, with the syndrome {syndrome:#x}")
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    _ = writeln!(SerialPort, "{info}");
    power_off()
}
