//! A DXF file as records of group codes and values, from its text or its binary form.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS};
use glam::{DVec2, DVec3};

use crate::geometry::line::Line;
use crate::import::error::{ImportError, Result, refuse};
use crate::text;

pub(super) type Pair<'a> = (i32, &'a str);

const MOST_RECORDS: usize = 1_000_000;
const MOST_LINES: usize = 50_000_000;
const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1A\0";

/// A pair with the code 0, and the pairs up to the next.
pub(super) struct Record<'a> {
    pub(super) kind: &'a str,
    pub(super) pairs: Vec<Pair<'a>>,
    pub(super) line: usize,
}

impl Record<'_> {
    /// Returns the last number with this code, or `default`.
    pub(super) fn number_or(&self, code: i32, default: f64) -> f64 {
        self.numbers(code).next_back().unwrap_or(default)
    }

    pub(super) fn numbers(&self, code: i32) -> impl DoubleEndedIterator<Item = f64> {
        let pairs = self.pairs.iter().filter(move |pair| pair.0 == code);
        pairs.filter_map(|pair| pair.1.parse().ok())
    }

    /// Returns the points whose x has this code. The code of y is always 10 more.
    pub(super) fn points(&self, code: i32) -> Line {
        let pairs = self.numbers(code).zip(self.numbers(code + 10));
        pairs.map(DVec2::from).collect()
    }

    pub(super) fn vector_or(&self, code: i32, default: DVec3) -> DVec3 {
        DVec3::from([0, 1, 2].map(|axis| self.number_or(code + 10 * axis as i32, default[axis])))
    }

    pub(super) fn point(&self, code: i32) -> DVec2 {
        self.vector_or(code, DVec3::ZERO).truncate()
    }

    pub(super) fn has_flag(&self, code: i32, flag: i16) -> bool {
        self.number_or(code, 0.0) as i16 & flag != 0
    }
}

/// Returns the runs of pairs that each begin with `code`.
pub(super) fn groups<'a>(pairs: &'a [Pair<'a>], code: i32) -> impl Iterator<Item = &'a [Pair<'a>]> {
    let runs = pairs.chunk_by(move |_, next| next.0 != code);
    runs.filter(move |run| run[0].0 == code)
}

pub(super) fn value<'a>(pairs: &[Pair<'a>], code: i32) -> Option<&'a str> {
    pairs.iter().find(|pair| pair.0 == code).map(|pair| pair.1)
}

pub(super) fn number(pairs: &[Pair], code: i32) -> Option<f64> {
    value(pairs, code)?.parse().ok()
}

/// The file's text form, in the code page that it names unless it is valid Unicode.
pub(super) fn text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let legacy = code_page(bytes);
    match bytes.strip_prefix(BINARY_MARK) {
        None => text::decode_or(bytes, legacy).map_err(ImportError::new),
        Some(binary) => binary_as_text(binary, legacy)
            .map(Cow::Owned)
            .ok_or_else(|| ImportError::damaged("it ends before EOF")),
    }
}

fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_uppercase();
    let (_, rest) = head.split_once("$DWGCODEPAGE")?.1.split_once("ANSI_")?;
    let label = match rest.split(|c: char| !c.is_ascii_digit()).next()? {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        page => format!("windows-{page}"),
    };
    Encoding::for_label(label.as_bytes())
}

fn binary_as_text(mut rest: &[u8], legacy: Option<&'static Encoding>) -> Option<String> {
    fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
        rest.split_off(..N)?.try_into().ok()
    }
    // Up to release 12, a code is one byte.
    let is_wide = *rest.get(1)? == 0;
    let (rest, mut text) = (&mut rest, String::new());
    while !text.ends_with("\n0\nEOF\n") {
        let code = match if is_wide { 255 } else { take::<1>(rest)?[0] } {
            255 => i16::from_le_bytes(take(rest)?).into(),
            code => code.into(),
        };
        let value = match code {
            290..=299 if is_wide => take::<1>(rest)?[0].to_string(),
            60..=79 | 170..=179 | 270..=299 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(take(rest)?).to_string()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).to_string(),
            160..=169 => i64::from_le_bytes(take(rest)?).to_string(),
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                f64::from_le_bytes(take(rest)?).to_string()
            }
            310..=319 => {
                let length = usize::from(take::<1>(rest)?[0]);
                rest.split_off(..length).map(|_| String::new())?
            }
            0..=9 | 100..=102 | 105 | 300..=481 | 999..=1009 => {
                let end = rest.iter().position(|&byte| byte == 0)?;
                text::decode_or(&rest.split_off(..=end)?[..end], legacy)
                    .ok()?
                    .replace('\n', " ")
            }
            _ => return None,
        };
        text += &format!("{code}\n{value}\n");
    }
    Some(text)
}

pub(super) fn parse(text: &str) -> Result<Vec<Record<'_>>> {
    let mut records: Vec<Record> = Vec::new();
    let lines = text.trim_start().split('\n').map(str::trim);
    let mut lines = lines.zip(1..);
    while let (Some((code, line)), Some((value, _))) = (lines.next(), lines.next()) {
        let Ok(code) = code.parse() else {
            let found: String = code.chars().take(20).collect();
            return Err(ImportError::damaged(format!(
                "line {line}: {found:?} is no group code"
            )));
        };
        if line > MOST_LINES || records.len() > MOST_RECORDS {
            return refuse(format!(
                "line {line} is past the limit of {MOST_RECORDS} entities or {MOST_LINES} lines. \
                 Purge the drawing, or export fewer layers."
            ));
        }
        match (code, records.last_mut()) {
            (0, _) if value == "EOF" => return Ok(records),
            (0, _) => records.push(Record {
                kind: value,
                pairs: Vec::new(),
                line,
            }),
            (_, Some(record)) => record.pairs.push((code, value)),
            (_, None) => {}
        }
    }
    // Some programs leave out the EOF. Nothing is missing if the entities have ended.
    let opens_entities =
        |it: &Record| it.kind == "SECTION" && value(&it.pairs, 2) == Some("ENTITIES");
    if records.last().is_some_and(|it| it.kind == "ENDSEC") && records.iter().any(opens_entities) {
        return Ok(records);
    }
    Err(ImportError::damaged("it ends before EOF"))
}

/// With each `\U+00E4` or `\M+5C7BD` as its letter, as files before 2007 write what their code page lacks.
pub(super) fn unescaped(name: &str) -> String {
    let code = |digits: Option<&str>| u16::from_str_radix(digits?, 16).ok();
    let escape = |part: &str| match part.get(..2)? {
        "U+" => Some((char::from_u32(code(part.get(2..6))?.into())?.to_string(), 6)),
        "M+" => {
            let encoding = match part.get(2..3)? {
                "1" => SHIFT_JIS,
                "2" => BIG5,
                "3" => EUC_KR,
                "5" => GBK,
                _ => return None,
            };
            let bytes = code(part.get(3..7))?.to_be_bytes();
            Some((encoding.decode_without_bom_handling(&bytes).0.into(), 7))
        }
        _ => None,
    };
    let mut parts = name.split('\\');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (letter, length) = escape(part).unwrap_or(("\\".into(), 0));
        text.extend([&letter, &part[length..]]);
    }
    // A caret begins the name of a control character, so a real one has a space after it.
    text.replace("^ ", "^")
}
