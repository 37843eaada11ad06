//! Prints or verifies the HMAC of a file, in constant memory.
//!
//! ```text
//! HMAC_KEY=secret hmac_file ALGORITHM [FILE] [--verify TAG]
//! ```
//!
//! With no file, or `-`, it reads standard input. The key comes from the environment because other
//! users can see arguments. With `--verify`, only the right tag in hex exits with 0. A wrong tag exits
//! with 1, and any other fault with 2.
//!
//! A copy of this file needs the crate `zeroize`.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::process::ExitCode;

use rfc2104::dynamic::{self, Algorithm};
use zeroize::Zeroizing;

const USAGE: &str = "usage: HMAC_KEY=secret hmac_file ALGORITHM [FILE] [--verify TAG]
Prints the file's tag in hex, or verifies TAG. With no FILE, or -, it reads standard input.
ALGORITHM is a name such as sha256, md5 or hmac-sha1-96.
Exits with 1 for a wrong tag, and with 2 for any other fault.";

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    report(&error);
    ExitCode::from(if error.downcast_ref() == Some(&rfc2104::Error::Mismatch) { 1 } else { 2 })
}

/// `eprintln!` would panic if it could not write, and so change the exit status.
fn report(message: impl Display) {
    _ = writeln!(io::stderr(), "hmac_file: {message}");
}

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    // Help exits with 0, as a right tag does, so it must stand alone.
    if arguments == ["--help"] || arguments == ["-h"] {
        return Ok(writeln!(io::stdout(), "{USAGE}")?);
    }
    let (words, received) = split_off_tag(&arguments)?;
    let is_option = |word: &OsString| word == "-h" || word.as_encoded_bytes().starts_with(b"--");
    let (algorithm, path) = match words {
        _ if words.iter().any(is_option) => return Err(USAGE.into()),
        [algorithm] => (algorithm, OsStr::new("-")),
        [algorithm, path] => (algorithm, path.as_os_str()),
        _ => return Err(USAGE.into()),
    };
    let algorithm: Algorithm = algorithm.to_string_lossy().parse()?;
    let secret = read_secret(std::env::var_os("HMAC_KEY").unwrap_or_default())?;

    let mut hmac = dynamic::Key::new(algorithm, &secret).start();
    read_into(&mut hmac, path)
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let tag = hmac.finalize();

    match received {
        Some(received) => {
            tag.verify_hex(&received)?;
            writeln!(io::stdout(), "OK")?;
        }
        None => writeln!(io::stdout(), "{tag:x}")?,
    }
    Ok(())
}

/// Takes `--verify TAG` or `--verify=TAG` off the end. It may stand nowhere else, so that a received
/// tag cannot bring a file or an option of its own.
fn split_off_tag(arguments: &[OsString]) -> Result<(&[OsString], Option<String>), &'static str> {
    let Some((last, before)) = arguments.split_last() else { return Ok((arguments, None)) };
    let last = last.to_string_lossy();
    match (before, last.strip_prefix("--verify=")) {
        _ if last == "--verify" || last == "--verify=" => Err("--verify needs a tag after it"),
        ([words @ .., flag], _) if flag == "--verify" => Ok((words, Some(last.into()))),
        (words, Some(tag)) => Ok((words, Some(tag.into()))),
        _ => Ok((arguments, None)),
    }
}

/// Takes the value of `HMAC_KEY`. It is read where it lies, since a copy as text would not be wiped.
pub(crate) fn read_secret(value: OsString) -> Result<Zeroizing<Vec<u8>>, &'static str> {
    let secret = Zeroizing::new(value.into_encoded_bytes());
    // An empty key is valid HMAC, but here it is more likely an unset shell variable.
    if str::from_utf8(&secret).is_ok_and(|text| text.chars().all(is_invisible)) {
        return Err(
            "no key: the environment variable HMAC_KEY is unset, empty or only white space",
        );
    }
    let (first, last) = (secret.utf8_chunks().next(), secret.utf8_chunks().last());
    // The characters stay in the key, which may really have them.
    if first.is_some_and(|start| start.valid().starts_with(is_invisible))
        || last.is_some_and(|end| end.invalid().is_empty() && end.valid().ends_with(is_invisible))
    {
        report(
            "warning: HMAC_KEY starts or ends in white space or an invisible character, \
             which counts as part of the key",
        );
    }
    Ok(secret)
}

/// Files and pasting add such characters to the ends of a secret.
fn is_invisible(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200d}' | '\u{2060}')
}

fn read_into(hmac: &mut dynamic::Hmac, path: &OsStr) -> io::Result<u64> {
    let source: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    io::copy(&mut BufReader::with_capacity(1 << 16, source), hmac)
}
