//! Finds SHA instructions that run while the upper half of a vector register is in use. They are
//! slow on Intel CPUs, but a trace from any CPU can count them.

use iced_x86::{CpuidFeature, Instruction, Mnemonic, Register};
use rfc2104::dynamic::Algorithm;

#[derive(Default)]
pub struct UpperHalves {
    /// The address of the last instruction that used an upper half, until they are cleared.
    last_user: Option<u64>,
    sha_instructions: usize,
    /// The address of each slow SHA instruction, and that of the last user before it.
    slow: Vec<[u64; 2]>,
}

impl UpperHalves {
    pub fn follow(&mut self, instruction: &Instruction) {
        // Legacy SSE cannot name the registers from 16 up, so those cost it nothing.
        let is_wide = |name: Register| (name.is_ymm() || name.is_zmm()) && name.number() < 16;
        if (0..instruction.op_count()).any(|i| is_wide(instruction.op_register(i))) {
            self.last_user = Some(instruction.ip());
        } else if matches!(instruction.mnemonic(), Mnemonic::Vzeroupper | Mnemonic::Vzeroall) {
            self.last_user = None;
        } else if instruction.cpuid_features().contains(&CpuidFeature::SHA) {
            self.sha_instructions += 1;
            self.slow.extend(self.last_user.map(|user| [instruction.ip(), user]));
        }
    }

    pub fn assert_none_in_use(&self, algorithm: Algorithm) {
        let (slow, all) = (self.slow.len(), self.sha_instructions);
        println!("{algorithm}: {slow} of {all} SHA instructions ran beside upper halves");
        assert_ne!(all, 0, "the trace has no SHA instruction");
        assert_eq!(
            self.slow.first().map(|pair| format!("{pair:x?}")),
            None,
            "upper halves were in use"
        );
    }
}
