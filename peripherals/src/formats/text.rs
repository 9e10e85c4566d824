//! Text files as editors and word processors save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252. Every kind of line end becomes LF, and a
/// byte-order mark and a closing Ctrl-Z are dropped.
pub fn decode(bytes: &[u8]) -> String {
    let (text, _, _) = encoding(bytes).decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let end = text.trim_end_matches(['\u{1a}', '\n']).len();
    let end = text[end..].find('\u{1a}').map_or(text.len(), |at| end + at);
    // Files joined end to end keep their byte-order marks.
    text[..end].replace('\u{feff}', "")
}

/// Undoes what word processors do to blanks, dashes and quotes.
pub fn plain(typed: char) -> char {
    match typed {
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => ' ',
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{2018}'..='\u{201b}' => '\'',
        '\u{201c}'..='\u{201f}' => '"',
        _ => typed,
    }
}

pub(super) fn is_utf16(bytes: &[u8]) -> bool {
    [UTF_16LE, UTF_16BE].contains(&encoding(bytes))
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        marked
    } else if is_unmarked_utf16(bytes, u16::from_le_bytes) {
        UTF_16LE
    } else if is_unmarked_utf16(bytes, u16::from_be_bytes) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether most pairs of bytes are printable ASCII and none is NUL, as a blank binary column is.
fn is_unmarked_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, rest) = bytes.as_chunks();
    let units = || pairs.iter().map(|&pair| unit(pair));
    let ascii = units().filter(|unit| (0x20..0x7f).contains(unit)).count();
    rest.is_empty() && 2 * ascii > pairs.len() && units().all(|unit| unit != 0)
}
