//! The limits on JSON. They are found before it is read, since a value takes far more memory than text.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::limits::{MOST_ELEMENTS, MOST_POINTS};

/// Lists and objects within each other.
const DEEPEST: usize = 64;
/// Values of any kind, and the names of fields.
const MOST_VALUES: usize = 30_000_000;

/// Says where one JSON document, or a sequence of them, passes a limit. Bad JSON is its reader's matter.
pub fn json_past_limits(text: &str) -> Option<String> {
    let mut limits = LimitCheck::default();
    let mut source = serde_json::Deserializer::from_str(text);
    // It ends with the error at the end of the text. Every error counts the lines before it, so
    // asking after each document whether another follows would take time as their square.
    loop {
        if let Err(error) = (&mut limits).deserialize(&mut source) {
            let outermost = limits.path.iter().rev().take(4).map(String::as_str);
            let place = format!("{}, line {}", String::from_iter(outermost), error.line());
            let place = place.trim_start_matches(['.', ',', ' ']);
            return limits.fault.map(|fault| format!("{place}: {fault}"));
        }
    }
}

#[derive(Default)]
struct LimitCheck {
    depth: usize,
    values: usize,
    points: usize,
    fault: Option<String>,
    /// The way to the fault, from the inside out.
    path: Vec<String>,
}

enum Seen {
    Number,
    Object,
    Other,
}

impl LimitCheck {
    /// Fails if a limit has been passed. `objects` are those so far in the list at hand.
    fn check<E: Error>(&mut self, objects: usize) -> Result<(), E> {
        self.fault = Some(if self.depth > DEEPEST {
            format!("the nesting is past the limit of {DEEPEST} levels. Flatten it.")
        } else if self.points > MOST_POINTS {
            format!("the file is past the limit of {MOST_POINTS} points. Simplify or split it.")
        } else if objects > MOST_ELEMENTS {
            format!("the list is past the limit of {MOST_ELEMENTS} entries. Split the file.")
        } else if self.values > MOST_VALUES {
            format!("the file is past the limit of {MOST_VALUES} names and values. Split it.")
        } else {
            return Ok(());
        });
        Err(E::custom("past a limit"))
    }
}

impl<'de> DeserializeSeed<'de> for &mut LimitCheck {
    type Value = Seen;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Seen, D::Error> {
        self.values += 1;
        source.deserialize_any(self)
    }
}

macro_rules! see {
    ($($visit:ident($($scalar:ty)?) => $seen:ident),*) => {
        $(fn $visit<E>(self $(, _: $scalar)?) -> Result<Seen, E> { Ok(Seen::$seen) })*
    };
}

impl<'de> Visitor<'de> for &mut LimitCheck {
    type Value = Seen;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    see!(
        visit_unit() => Other,
        visit_bool(bool) => Other,
        visit_str(&str) => Other,
        visit_i64(i64) => Number,
        visit_u64(u64) => Number,
        visit_f64(f64) => Number
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Seen, A::Error> {
        self.depth += 1;
        let mut objects = 0;
        for index in 0usize.. {
            self.check(objects)?;
            let item = items.next_element_seed(&mut *self);
            match item.inspect_err(|_| self.path.push(format!("[{index}]")))? {
                Some(Seen::Number) if index == 0 => self.points += 1,
                Some(Seen::Object) => objects += 1,
                Some(_) => {}
                None => break,
            }
        }
        self.depth -= 1;
        Ok(Seen::Other)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Seen, A::Error> {
        self.depth += 1;
        while let Some(name) = fields.next_key::<String>()? {
            self.values += 1;
            self.check(0)?;
            let value = fields.next_value_seed(&mut *self);
            value.inspect_err(|_| {
                self.path
                    .push(format!(".{:.40}", name.escape_debug().to_string()))
            })?;
        }
        self.depth -= 1;
        Ok(Seen::Object)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_is_named_with_its_place() {
        let within =
            |list: String| json_past_limits(&format!("{{}}\n{{\"a\": [0, {{\"b\": {list}}}]}}"));
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        let repeated = |item: &str, count| format!("[{}null]", item.repeat(count));
        assert_eq!(within(nested(DEEPEST - 3)), None);
        assert_eq!(within(repeated("{},", MOST_ELEMENTS)), None);
        for (list, limit) in [
            (nested(DEEPEST - 2), "limit of 64 levels"),
            (repeated("{},", MOST_ELEMENTS + 1), "500000 entries"),
            (repeated("[0],", MOST_POINTS + 1), "5000000 points"),
            (repeated("0,", MOST_VALUES), "30000000 names and values"),
        ] {
            let fault = within(list).unwrap();
            assert!(
                fault.starts_with("a[1].b") && fault.contains("line 2"),
                "{fault}"
            );
            assert!(fault.contains(limit), "{fault}");
        }
    }

    #[test]
    fn a_long_sequence_is_checked_to_its_last_line() {
        let text = "{\"name\": \"one of very many features\"}\n".repeat(400_000);
        assert_eq!(json_past_limits(&text), None);
        let fault = json_past_limits(&(text + &"[".repeat(DEEPEST + 1))).unwrap();
        assert!(fault.contains("line 400001"), "{fault}");
    }

    #[test]
    fn bad_json_is_left_to_its_reader() {
        for text in ["", "]", "{\"a\": [1,", "{} x"] {
            assert_eq!(json_past_limits(text), None);
        }
    }
}
