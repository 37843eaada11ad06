//! On the real CPU, one instruction at a time: each key must give the same instruction
//! addresses and the same memory addresses.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::sync::Mutex;

use iced_x86::{Decoder, DecoderOptions, InstructionInfoFactory, Mnemonic, Register};

use crate::calls::{Secrets, Subject, assert_right};
use crate::trap::step_through;
use crate::upper_halves::UpperHalves;

const KEYS: u64 = 3;

/// Each back end, and instructions that nothing else in this program runs, with default target
/// features.
const BACK_ENDS: [(&str, &[Mnemonic]); 3] = [
    ("sha-ni", &[Mnemonic::Sha1rnds4, Mnemonic::Sha256rnds2]),
    ("avx2", &[Mnemonic::Rorx]),
    ("avx512", &[Mnemonic::Vprold, Mnemonic::Vprolq]),
];

#[derive(Default)]
struct Trace {
    /// For each instruction, its address and a mix of those that it reads or writes.
    steps: Vec<(u64, u64)>,
    mnemonics: BTreeSet<Mnemonic>,
    /// Whether an address came from a vector register, which this checker cannot read.
    gathers: bool,
    upper_halves: UpperHalves,
}

/// The traced code neither locks nor allocates, so the handler may.
static TRACE: Mutex<Option<Trace>> = Mutex::new(None);

extern "C" fn on_trap(_: i32, _: *mut libc::siginfo_t, context: &libc::ucontext_t) {
    use libc::*;
    const ORDER: [i32; 16] = [
        REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI, REG_R8, REG_R9,
        REG_R10, REG_R11, REG_R12, REG_R13, REG_R14, REG_R15,
    ];
    let register = |index: i32| context.uc_mcontext.gregs[index as usize] as u64;
    let value = |name: Register, _, _| match name {
        _ if name.is_segment_register() => Some(0),
        _ if name.is_gpr() => Some(register(ORDER[name.full_register().number()])),
        _ => None,
    };

    let rip = register(REG_RIP);
    // SAFETY: code is readable, and no instruction is longer. More code or data follows it.
    let code = unsafe { std::slice::from_raw_parts(rip as *const u8, 15) };
    let instruction = Decoder::with_ip(64, code, rip, DecoderOptions::NONE).decode();
    assert!(!instruction.is_invalid());
    let mut trace = TRACE.lock().expect("no panic");
    let trace = trace.get_or_insert_default();
    let mut addresses = 0u64;
    for memory in InstructionInfoFactory::new().info(&instruction).used_memory() {
        match memory.virtual_address(0, value) {
            Some(address) => addresses = addresses.rotate_left(23) ^ address,
            None => trace.gathers = true,
        }
    }
    trace.steps.push((rip, addresses));
    trace.mnemonics.insert(instruction.mnemonic());
    trace.upper_halves.follow(&instruction);
}

#[inline(never)]
fn trace(subject: &Subject, secrets: &Secrets) -> Trace {
    assert_right(step_through(on_trap, &|| black_box(subject).run(black_box(secrets))));
    TRACE.lock().expect("no panic").take().expect("single steps")
}

/// Needs only one key, since the path does not depend on it.
pub fn check_upper_halves(subjects: &[Subject]) {
    for subject in subjects {
        let secrets = Secrets::new(subject.algorithm, 0);
        trace(subject, &secrets).upper_halves.assert_none_in_use(subject.algorithm);
    }
}

pub fn check(subjects: &[Subject]) {
    let (mut mnemonics, mut count) = (BTreeSet::new(), 0);
    for subject @ Subject { algorithm, .. } in subjects {
        let mut secrets = Box::new(Secrets::new(*algorithm, 0));
        // This settles CPU detection.
        assert_right(subject.run(&secrets));
        let mut first = None;
        for seed in 0..KEYS {
            *secrets = Secrets::new(*algorithm, seed);
            let this = trace(subject, &secrets);
            let first = first.get_or_insert_with(|| this.steps.clone());
            if let Some((a, b)) = first.iter().zip(&this.steps).find(|(a, b)| a != b) {
                let what = if a.0 == b.0 { "a memory address" } else { "the path" };
                panic!("{algorithm}: {what} depends on a secret, at {:#x}", a.0);
            }
            assert!(!this.gathers, "{algorithm}: a gather hides its addresses");
            count += this.steps.len();
            mnemonics.extend(this.mnemonics);
        }
    }
    let names = |ran: bool| {
        let chosen =
            BACK_ENDS.iter().filter(|(_, own)| own.iter().any(|m| mnemonics.contains(m)) == ran);
        chosen.map(|(name, _)| format!(",{name}")).collect::<String>()
    };
    println!("{count} steps alike under {KEYS} keys");
    println!("ran: portable{}", names(true));
    println!("did not run: {}", names(false).strip_prefix(',').unwrap_or("none"));
}
