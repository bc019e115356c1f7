//! From the bytes of any text file to its text, however it was saved.

mod json;

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
}

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Lines end in `\n` afterwards.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let (form, body) = Form::of(bytes);
    match (form.unwrap_or(Form::Coded(UTF_8)).read(body), form) {
        ((text, false), _) => Ok(with_plain_lines(text)),
        (_, Some(form)) => Err(TextError::Damaged(form.name())),
        (_, None) => {
            let good = &bytes[..Encoding::utf8_valid_up_to(bytes)];
            let line = good.split(|&byte| byte == b'\n').count();
            Err(TextError::NotUnicode { line })
        }
    }
}

/// The same, but what is no Unicode is taken for Windows-1252, as Western spreadsheets save it.
pub fn decode_western(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    match decode(bytes) {
        Err(TextError::NotUnicode { .. }) => Ok(with_plain_lines(decode_or(bytes, WINDOWS_1252))),
        decoded => decoded,
    }
}

/// Reads Unicode as far as it can, and anything else as `legacy`. Line ends stay as they are.
pub(crate) fn decode_or<'a>(bytes: &'a [u8], legacy: &'static Encoding) -> Cow<'a, str> {
    let (form, body) = Form::of(bytes);
    let unmarked = || Form::Coded(if is_legacy(bytes) { legacy } else { UTF_8 });
    form.unwrap_or_else(unmarked).read(body).0
}

/// Whether the bytes are in no form of Unicode.
pub(crate) fn is_legacy(bytes: &[u8]) -> bool {
    Form::of(bytes).0.is_none() && str::from_utf8(bytes).is_err()
}

/// With `\n` for every line end, and without the marks that joining files leaves within them or
/// that DOS puts at their end.
pub(crate) fn with_plain_lines(mut text: Cow<'_, str>) -> Cow<'_, str> {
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

#[derive(Clone, Copy)]
enum Form {
    Coded(&'static Encoding),
    /// UTF-32, which `encoding_rs` lacks, in one byte order.
    Wide(fn([u8; 4]) -> u32),
}

impl Form {
    /// The form that a file's first bytes give away, and the file without its byte-order mark.
    fn of(bytes: &[u8]) -> (Option<Self>, &[u8]) {
        let (form, mark) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] => (Some(Self::Wide(u32::from_le_bytes)), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Some(Self::Wide(u32::from_be_bytes)), 4),
            [1..0x80, 0, 0, 0, ..] => (Some(Self::Wide(u32::from_le_bytes)), 0),
            [0, 0, 0, 1..0x80, ..] => (Some(Self::Wide(u32::from_be_bytes)), 0),
            _ => match Encoding::for_bom(bytes) {
                Some((encoding, mark)) => (Some(Self::Coded(encoding)), mark),
                None => (unmarked_utf16(bytes).map(Self::Coded), 0),
            },
        };
        (form, &bytes[mark..])
    }

    /// The text, and whether any of it was unreadable.
    fn read(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        let unit = match self {
            Self::Coded(encoding) => return encoding.decode_without_bom_handling(bytes),
            Self::Wide(unit) => unit,
        };
        let (units, rest) = bytes.as_chunks();
        let letters = units.iter().map(|&bytes| char::from_u32(unit(bytes)));
        let is_damaged = !rest.is_empty() || letters.clone().any(|letter| letter.is_none());
        (letters.flatten().collect::<String>().into(), is_damaged)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Coded(encoding) => encoding.name().trim_end_matches(['L', 'B', 'E']),
            Self::Wide(_) => "UTF-32",
        }
    }
}

/// Digits, commas and brackets have a zero byte in UTF-16, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let zeros = |side: usize| {
        let is_zero = |pair: &&[u8; 2]| pair[side] == 0 && pair[1 - side] != 0;
        pairs.iter().filter(is_zero).count()
    };
    let (first, second) = (zeros(0), zeros(1));
    let is_common = first.max(second) > 1 && 8 * first.max(second) > pairs.len();
    is_common.then_some(if second > first { UTF_16LE } else { UTF_16BE })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_every_form(text: &str) -> [Vec<u8>; 5] {
        let wide = || text.chars().map(u32::from);
        [
            text.into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            wide().flat_map(u32::to_le_bytes).collect(),
            wide().flat_map(u32::to_be_bytes).collect(),
        ]
    }

    #[test]
    fn text_reads_the_same_however_it_was_saved() {
        for saved in [
            "{Töölö 東口 🚪}\r\n2\r",
            "\u{FEFF}{Töölö 東口 🚪}\n\u{FEFF}2\n",
            "\u{FEFF}\u{FEFF}{Töölö 東口 🚪}\r\r\n2\n\u{1A}",
        ] {
            for bytes in in_every_form(saved) {
                assert_eq!(decode(&bytes).unwrap(), "{Töölö 東口 🚪}\n2\n");
            }
        }
    }

    #[test]
    fn unmarked_utf16_need_not_begin_with_a_latin_letter() {
        let table = "Счётчик,0-60\n一,12\n";
        for bytes in &in_every_form(table)[..3] {
            assert_eq!(decode(bytes).unwrap(), table);
        }
    }

    #[test]
    fn an_older_encoding_is_refused_with_its_line_or_read_as_western() {
        let bytes = b"one\r\nT\xFCr \x80\r\n";
        assert_eq!(decode(bytes), Err(TextError::NotUnicode { line: 2 }));
        assert_eq!(decode_western(bytes).unwrap(), "one\nTür €\n");
    }

    #[test]
    fn unicode_that_is_cut_short_is_never_taken_for_an_older_encoding() {
        let names = ["UTF-8", "UTF-16", "UTF-16", "UTF-32", "UTF-32"];
        for (bytes, name) in in_every_form("\u{FEFF}Tür 東").iter().zip(names) {
            let cut = &bytes[..bytes.len() - 1];
            assert_eq!(decode_western(cut), Err(TextError::Damaged(name)));
        }
    }
}
