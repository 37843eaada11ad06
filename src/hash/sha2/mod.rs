//! SHA-2 (FIPS 180-4): two compression functions, and six hashes over them.

if_simd_arch!("aarch64", mod armv8;);
if_simd_arch!("aarch64", mod armv8_2;);
if_simd_arch!("x86_64", mod avx2;);
if_simd_arch!("x86_64", mod avx512;);
mod constants;
mod rounds;
mod sha256;
mod sha512;
if_simd_arch!("x86" | "x86_64", mod sha_ni;);
if_simd_arch!("wasm32", mod simd128;);

use crate::simd::if_simd_arch;
pub use sha256::{Sha224, Sha256};
pub use sha512::{Sha384, Sha512, Sha512_224, Sha512_256};
