//! From the bytes of a text plan to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::text::{decode_or, is_legacy, with_plain_lines};

/// Reads Unicode, and else the encoding that an XML declaration names, or Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    with_plain_lines(decode_or(bytes, declared(bytes).unwrap_or(WINDOWS_1252)))
}

/// What to say if `decode` has to guess.
pub(super) fn doubt(bytes: &[u8]) -> Option<String> {
    (declared(bytes).is_none() && is_legacy(bytes)).then(|| {
        "The file is not Unicode, so its names were read as Western European (Windows-1252). \
         If they look wrong, save it as UTF-8."
            .into()
    })
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let (_, rest) = start.strip_prefix("<?xml")?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    // An editor that saves in another encoding leaves the declaration as it was.
    let named = Encoding::for_label(label.as_bytes())?.output_encoding();
    (named != encoding_rs::UTF_8).then_some(named)
}
