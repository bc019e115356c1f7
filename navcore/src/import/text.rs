//! From the bytes of a text plan to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

use super::error::{ImportError, Result};
use crate::text::{decode_or, older_encoding};

/// Reads Unicode, and else the encoding that an XML declaration names, or the likeliest.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_or(bytes, declared(bytes)).map_err(ImportError::new)
}

/// Enough of its start to tell a file's format by.
pub(super) fn start(bytes: &[u8]) -> Cow<'_, str> {
    UTF_8.decode(&bytes[..bytes.len().min(1 << 16)]).0
}

/// What to say if `decode` has to guess.
pub(super) fn doubt(bytes: &[u8]) -> Option<String> {
    (declared(bytes).is_none() && UTF_8.decode(bytes).2).then(|| {
        format!(
            "The file is not Unicode, and its names were read as {}. If they look wrong, save it as UTF-8.",
            older_encoding(bytes).name()
        )
    })
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let (_, rest) = start.strip_prefix("<?xml")?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    // An editor that saves in another encoding leaves the declaration as it was.
    let named = Encoding::for_label(label.as_bytes())?.output_encoding();
    (named != UTF_8).then_some(named)
}
