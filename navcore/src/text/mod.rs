//! From the bytes of any text file to its text, however it was saved.

mod json;

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

pub use json::json_past_limits;

/// Says why bytes are no text, and what to do. It does not name the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// It is in an older encoding, which it does not name, or it is no text at all.
    #[error("line {line} is not UTF-8 text. If it is the right file, save it again as UTF-8.")]
    NotUnicode {
        /// Counted from 1.
        line: usize,
    },
    /// It begins as the named encoding, and does not go on so.
    #[error("this {0} text is damaged or cut short. Save it again as UTF-8.")]
    Damaged(&'static str),
    /// It is full of zero bytes.
    #[error(
        "this is UTF-32, UTF-16 with no byte-order mark, or no text at all. Save it again as UTF-8."
    )]
    Unmarked,
}

/// Reads UTF-8, or UTF-16 with its byte-order mark. Lines end in `\n` afterwards.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let (text, encoding, is_damaged) = UTF_8.decode(bytes);
    let text = with_plain_lines(text);
    if text.contains("\0\0\0") || text.bytes().take(64).filter(|&byte| byte == 0).count() > 1 {
        Err(TextError::Unmarked)
    } else if !is_damaged {
        Ok(text)
    } else if Encoding::for_bom(bytes).is_some() {
        Err(TextError::Damaged(encoding.name()))
    } else {
        let good = &bytes[..Encoding::utf8_valid_up_to(bytes)];
        let line = good.split(|&byte| byte == b'\n').count();
        Err(TextError::NotUnicode { line })
    }
}

/// Reads text as [`decode`] does, and older encodings too, as spreadsheets still save them.
pub fn decode_any(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    decode_or(bytes, None)
}

/// Reads text as [`decode_any`] does, from a file that may have `named` its older encoding.
pub(crate) fn decode_or<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
) -> Result<Cow<'a, str>, TextError> {
    match decode(bytes) {
        Err(TextError::NotUnicode { .. }) => {
            let encoding = named.unwrap_or_else(|| older_encoding(bytes));
            Ok(with_plain_lines(encoding.decode(bytes).0))
        }
        decoded => decoded,
    }
}

/// The likeliest one, for bytes that are not Unicode.
pub(crate) fn older_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// With `\n` for every line end, and without the marks that joining files leaves within them or
/// that DOS puts at their end.
fn with_plain_lines(mut text: Cow<'_, str>) -> Cow<'_, str> {
    // A program on Windows that writes `\r\n` in text mode gets the first of these.
    for odd in ["\r\r\n", "\r\n", "\r", "\n\u{FEFF}"] {
        if text.contains(odd) {
            text = text.replace(odd, "\n").into();
        }
    }
    let bare = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches(['\u{1A}', '\0']);
    match bare.len() < text.len() {
        true => bare.to_owned().into(),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    fn in_every_form(text: &str) -> [Vec<u8>; 3] {
        [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ]
    }

    #[test]
    fn text_reads_the_same_however_it_was_saved() {
        for saved in [
            "\u{FEFF}{Töölö 東口 🚪}\r\n2\r",
            "\u{FEFF}{Töölö 東口 🚪}\n\u{FEFF}2\n",
            "\u{FEFF}\u{FEFF}{Töölö 東口 🚪}\r\r\n2\n\u{1A}",
        ] {
            for bytes in in_every_form(saved) {
                assert_eq!(decode(&bytes).unwrap(), "{Töölö 東口 🚪}\n2\n");
            }
        }
    }

    #[test]
    fn utf_32_and_unmarked_utf_16_are_refused_by_name() {
        let table = "Счётчик,0-60\nTür,12\n";
        let wide =
            |text: &str| Vec::from_iter(text.chars().flat_map(|it| u32::from(it).to_le_bytes()));
        let [_, little, big] = in_every_form(table);
        for bytes in [little, big, wide(table), wide(&format!("\u{FEFF}{table}"))] {
            assert_eq!(decode_any(&bytes), Err(TextError::Unmarked));
        }
    }

    #[test]
    fn an_older_encoding_is_refused_with_its_line_or_recognised() {
        for (encoding, name) in [
            (WINDOWS_1252, "Tür Süd"),
            (WINDOWS_1251, "Северный вход"),
            (SHIFT_JIS, "東口の改札"),
        ] {
            let table = format!("counter,0-60\n{name},12\n");
            let bytes = encoding.encode(&table).0;
            assert_eq!(decode(&bytes), Err(TextError::NotUnicode { line: 2 }));
            assert_eq!(decode_any(&bytes).unwrap(), table);
        }
    }

    #[test]
    fn unicode_that_is_cut_short_is_never_taken_for_an_older_encoding() {
        let names = ["UTF-8", "UTF-16LE", "UTF-16BE"];
        for (bytes, name) in in_every_form("\u{FEFF}Tür 東").iter().zip(names) {
            let cut = &bytes[..bytes.len() - 1];
            assert_eq!(decode_any(cut), Err(TextError::Damaged(name)));
        }
    }
}
