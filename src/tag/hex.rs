//! Tags as hex text. Digits are converted by arithmetic: a table would be indexed by a secret.
//!
//! Call these inside `wipe_stack_after!`: they leave pieces of the tag on the stack.

use core::fmt;

use super::compare::Differs;
use crate::error::Error;
use crate::mask::mask_below;
use crate::trim::trim;

/// A label such as `sha256=` is looked for within this many bytes.
const LONGEST_PREFIX: usize = 32;

/// Compares in constant time what `text` spells with `expected`.
#[inline(always)]
pub(crate) fn compare(expected: &[u8], text: &str) -> Result<Differs, Error> {
    let digits = trim(text).as_bytes();
    if digits.len() != 2 * expected.len() {
        return Err(diagnose(digits, expected.len()));
    }
    let (mut difference, mut all_digits) = (0, 0xff);
    for (byte, &[high, low]) in expected.iter().zip(digits.as_chunks().0) {
        let ((high, high_valid), (low, low_valid)) = (decode(high), decode(low));
        difference |= u32::from(byte ^ (high << 4 | low));
        all_digits &= high_valid & low_valid;
    }
    if all_digits == 0 {
        return Err(diagnose(digits, expected.len()));
    }
    Ok(Differs::unless_zero(difference))
}

/// Says why `text` is not the hex of `tag_len` bytes. The text may be huge, so this reads only
/// a few tags' length at each end.
#[cold]
#[inline]
fn diagnose(text: &[u8], tag_len: usize) -> Error {
    let start = &text[..text.len().min(LONGEST_PREFIX + 2 * tag_len)];
    match start.iter().position(|byte| !byte.is_ascii_hexdigit()) {
        None => Error::HexLength { expected: 2 * tag_len, received: text.len() },
        Some(_) if looks_like_a_list(text, tag_len) => Error::HexList,
        // A file's name may follow the tag, and hold any character.
        Some(position)
            if matches!(start.split_at_checked(position), Some((tag, [b' ' | b'\t', ..]))
            if tag.len() == 2 * tag_len) =>
        {
            Error::HexDigit { position }
        }
        Some(_) if ends_after_label(text, tag_len) => Error::HexPrefix,
        Some(_) if !start.is_ascii() => Error::HexNotAscii,
        Some(_) if looks_like_base64(text, tag_len) => Error::HexIsBase64,
        Some(_) if starts_with_label(start) => Error::HexPrefix,
        Some(position) => Error::HexDigit { position },
    }
}

/// Whether `text` starts with two tags, in hex or base64 and with or without labels, or with one
/// tag and a comma or semicolon.
#[inline]
fn looks_like_a_list(text: &[u8], tag_len: usize) -> bool {
    let start = &text[..text.len().min(3 * LONGEST_PREFIX + 4 * tag_len)];
    let is_hex = |word: &[u8]| word.len() == 2 * tag_len && word.iter().all(u8::is_ascii_hexdigit);
    // In base64, a tag of under 10 bytes is no longer than some labels.
    let is_tag = |word: &&[u8]| is_hex(word) || tag_len >= 10 && looks_like_base64(word, tag_len);
    let words = start.split(|byte| b",;=:\"".contains(byte) || byte.is_ascii_whitespace());
    words.filter(is_tag).count() >= 2
        || matches!(start.split_at_checked(2 * tag_len), Some((tag, [b',' | b';', _, ..])) if is_hex(tag))
}

/// White space is skipped, since tools wrap base64 into lines. Hex digits are symbols of base64 too,
/// but a text with only those is more likely another tag's hex.
#[inline]
fn looks_like_base64(text: &[u8], tag_len: usize) -> bool {
    let len = (4 * tag_len).div_ceil(3);
    let mut rest = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    text.len() <= LONGEST_PREFIX + 2 * tag_len
        && !rest.clone().all(u8::is_ascii_hexdigit)
        && rest.by_ref().take(len).filter(|byte| is_base64_symbol(byte)).count() == len
        && matches!(
            [rest.next(), rest.next(), rest.next()],
            [Some(b'=') | None, Some(b'=') | None, None]
        )
}

/// Accepts base64's standard and URL-safe alphabets, which include the hex digits.
#[inline]
fn is_base64_symbol(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+/-_".contains(byte)
}

#[inline]
fn starts_with_label(text: &[u8]) -> bool {
    let mark = text.iter().take(LONGEST_PREFIX).position(|byte| b"=:,".contains(byte));
    match (text, mark.and_then(|mark| text.split_at_checked(mark))) {
        ([b'0', b'x' | b'X', ..], _) => true,
        // A colon or a comma may also stand between the bytes of a tag.
        (_, Some((label, [b':' | b',', ..])))
            if label.iter().all(|byte| byte.is_ascii_hexdigit() || b"\"' ".contains(byte)) =>
        {
            false
        }
        (_, Some((_, [_, value @ ..]))) => {
            value.trim_ascii_start().first().is_some_and(is_base64_symbol)
        }
        _ => false,
    }
}

/// Whether `text` ends in a whole tag's digits, after a mark such as PostgreSQL's `\x`, or a label of
/// any length, such as OpenSSL's, which holds a file name. A character outside ASCII just before the
/// digits may be invisible, so it gets an error of its own.
#[inline]
fn ends_after_label(text: &[u8], tag_len: usize) -> bool {
    let split = text.len().checked_sub(2 * tag_len).and_then(|at| text.split_at_checked(at));
    matches!(split, Some(([.., mark], digits))
        if mark.is_ascii() && digits.iter().all(u8::is_ascii_hexdigit))
}

/// Writes two digits for each byte, or only as many as the precision says. `ten` is the digit for
/// ten: `a` or `A`.
#[inline(always)]
pub(crate) fn write(bytes: &[u8], ten: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut buffer = [0; 128];
    let mut left = f.precision().unwrap_or(usize::MAX).min(2 * bytes.len());
    let is_one_piece = left <= buffer.len();
    for piece in bytes.chunks(buffer.len() / 2) {
        for (pair, byte) in buffer.as_chunks_mut().0.iter_mut().zip(piece) {
            *pair = [encode(byte >> 4, ten), encode(byte & 0xf, ten)];
        }
        let len = left.min(buffer.len());
        let digits = str::from_utf8(&buffer[..len]).map_err(|_| fmt::Error)?;
        // Width and `#` need the text in one piece, as every built-in hash's tag is.
        if is_one_piece {
            return f.pad_integral(true, "0x", digits);
        }
        f.write_str(digits)?;
        left -= len;
    }
    Ok(())
}

#[inline]
fn encode(nibble: u8, ten: u8) -> u8 {
    let digit = b'0' + nibble + (!mask_below(nibble.into(), 10) & (ten - b'0' - 10));
    // `from_utf8` branches on the top bit. That is always zero, and this lets a checker see so.
    digit & core::hint::black_box(0x7f)
}

/// A digit's value, and a mask that is 0xff if it is a digit and 0 if not.
#[inline]
fn decode(digit: u8) -> (u8, u8) {
    let number = digit.wrapping_sub(b'0');
    let letter = (digit | 0x20).wrapping_sub(b'a');
    let (is_number, is_letter) = (mask_below(number.into(), 10), mask_below(letter.into(), 6));
    (number & is_number | letter.wrapping_add(10) & is_letter, is_number | is_letter)
}
