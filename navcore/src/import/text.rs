//! From the bytes of a text plan to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-16 and UTF-8, and else the encoding that an XML declaration names, or Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    decode_or(bytes, declared(bytes).unwrap_or(WINDOWS_1252))
}

/// Reads UTF-16 and UTF-8, and else `legacy`.
pub(super) fn decode_or<'a>(bytes: &'a [u8], legacy: &'static Encoding) -> Cow<'a, str> {
    let encoding = match bytes {
        // Every format begins with an ASCII character, which gives unmarked UTF-16 away.
        [1..0x80, 0, ..] => UTF_16LE,
        [0, 1..0x80, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => legacy,
    };
    // A byte order mark overrules `encoding`.
    encoding.decode(bytes).0
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let (_, rest) = start.strip_prefix("<?xml")?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
}

/// "1 wall", "2 walls".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
