//! Text as it comes from files and terminals.

/// `text` without the white space, byte order marks and zero-width spaces around it.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200d}' | '\u{2060}')
    })
}
