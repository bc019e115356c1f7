//! Ways to damage a sample file, so that most of it still makes sense to its reader.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{Index, select};

/// What takes the place of a number.
const NUMBERS: [&str; 20] = [
    "0",
    "-0",
    "1",
    "-1",
    "2",
    "0.001",
    "1e-9",
    "1e-320",
    "0.5",
    "17.3",
    "360",
    "-999",
    "29999",
    "65536",
    "4294967296",
    "1e8",
    "-1e11",
    "1e308",
    "NaN",
    "",
];
const MARKS: [&str; 14] = [
    "null", "[]", "{}", "\"\"", "true", ",", "\"", "<", "&", "(", "\n", "\0", "é", "🚪",
];

#[derive(Clone, Debug)]
pub enum Damage {
    Number(Index, &'static str),
    /// One number becomes another of the file's, which makes points and ids coincide.
    Echo(Index, Index),
    Word(Index, Index),
    Mark(Index, &'static str),
    DropLines(Index, usize),
    RepeatLines(Index, usize),
    Byte(Index, u8),
    Cut(Index),
}

pub fn some() -> impl Strategy<Value = Vec<Damage>> {
    let at = any::<Index>;
    let one = prop_oneof![
        8 => (at(), select(&NUMBERS[..])).prop_map(|(at, to)| Damage::Number(at, to)),
        6 => (at(), at()).prop_map(|(at, from)| Damage::Echo(at, from)),
        2 => (at(), at()).prop_map(|(at, from)| Damage::Word(at, from)),
        1 => (at(), select(&MARKS[..])).prop_map(|(at, to)| Damage::Mark(at, to)),
        2 => (at(), 1..5usize).prop_map(|(at, count)| Damage::DropLines(at, count)),
        2 => (at(), 1..5usize).prop_map(|(at, count)| Damage::RepeatLines(at, count)),
        1 => (at(), any::<u8>()).prop_map(|(at, to)| Damage::Byte(at, to)),
        1 => at().prop_map(Damage::Cut),
    ];
    prop::collection::vec(one, 1..5)
}

/// For files that have no words or lines.
pub fn to_bytes() -> impl Strategy<Value = Vec<Damage>> {
    let byte = prop_oneof![any::<u8>(), 0..4u8, select(&[0x7F, 0x80, 0xFF][..])];
    prop::collection::vec(
        (any::<Index>(), byte).prop_map(|(at, to)| Damage::Byte(at, to)),
        1..4,
    )
}

impl Damage {
    pub fn apply(&self, file: &mut Vec<u8>) -> Option<()> {
        let is_digit = |byte: u8| byte.is_ascii_digit() || b".-".contains(&byte);
        let is_letter = |byte: u8| byte.is_ascii_alphabetic();
        let number = |at| runs(file, is_digit, at, 1);
        let lines = |at, count| runs(file, |byte| byte != b'\n', at, count);
        let (place, new): (Range<usize>, Vec<u8>) = match self {
            Self::Number(at, to) | Self::Mark(at, to) => (number(at)?, to.as_bytes().into()),
            Self::Echo(at, from) => (number(at)?, file[number(from)?].into()),
            Self::Word(at, from) => (
                runs(file, is_letter, at, 1)?,
                file[runs(file, is_letter, from, 1)?].into(),
            ),
            Self::DropLines(at, count) => {
                let place = lines(at, *count)?;
                (place.start..file.len().min(place.end + 1), Vec::new())
            }
            Self::RepeatLines(at, count) => {
                let place = lines(at, *count)?;
                (place.start..place.start, [&file[place], b"\n"].concat())
            }
            Self::Byte(at, to) => {
                let at = at.index(file.len() + 1);
                (at..file.len().min(at + 1), vec![*to])
            }
            Self::Cut(at) => (at.index(file.len() + 1)..file.len(), Vec::new()),
        };
        file.splice(place, new);
        Some(())
    }
}

/// So many runs of bytes in a row, beginning with the one that `at` picks.
fn runs(
    file: &[u8],
    belongs: impl Fn(u8) -> bool,
    at: &Index,
    count: usize,
) -> Option<Range<usize>> {
    let mut all: Vec<Range<usize>> = Vec::new();
    for index in (0..file.len()).filter(|&index| belongs(file[index])) {
        match all.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => all.push(index..index + 1),
        }
    }
    let last = all.len().checked_sub(1)?;
    let first = at.index(all.len());
    Some(all[first].start..all[last.min(first + count - 1)].end)
}
