//! Numbers with a decimal point or a decimal comma, and with marks between their thousands.

/// How one table writes its numbers.
#[derive(Clone, Copy)]
pub struct Numbers {
    decimal: char,
    /// Whether a number has shown it. Otherwise it is the custom that goes with the separator.
    is_evident: bool,
}

impl Numbers {
    pub fn of<'a>(separator: u8, cells: impl Iterator<Item = &'a str>) -> Self {
        let custom = Self {
            decimal: if separator == b';' { ',' } else { '.' },
            is_evident: false,
        };
        let marked = cells.filter(|cell| cell.contains(['.', ',']) && custom.read(cell).is_some());
        let marked: Vec<&str> = marked.collect();
        let is_padded = |mark: &char| {
            let zeros = format!("{mark}000");
            marked.len() > 3 && marked.iter().all(|cell| cell.ends_with(&zeros))
        };
        let evident = marked.iter().find_map(|cell| evident_decimal(cell));
        let evident = evident.or(['.', ','].into_iter().find(is_padded));
        evident.map_or(custom, |decimal| Self {
            decimal,
            is_evident: true,
        })
    }

    pub fn read(self, text: &str) -> Option<f64> {
        let decimal = evident_decimal(text).unwrap_or(self.decimal);
        let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
        let groups: Vec<&str> = whole.split(['.', ',', ' ', '\'']).collect();
        let is_grouped = groups[0].len() <= 3 && groups[1..].iter().all(|it| is_group(it));
        let number = match fraction {
            _ if groups.len() > 1 && !is_grouped => return None,
            "" => groups.concat(),
            _ => format!("{}.{fraction}", groups.concat()),
        };
        number.parse().ok().filter(|it: &f64| it.is_finite())
    }

    /// Whether nothing says if it is a little over one, or over a thousand, as with `1,234`.
    pub fn is_ambiguous(self, text: &str) -> bool {
        !self.is_evident && text.contains(self.decimal) && evident_decimal(text).is_none()
    }
}

fn is_group(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|it| it.is_ascii_digit())
}

fn evident_decimal(text: &str) -> Option<char> {
    let at = text.rfind(['.', ','])?;
    let (head, tail) = (&text[..at], &text[at + 1..]);
    let [mark, other] = match text[at..].starts_with('.') {
        true => ['.', ','],
        false => [',', '.'],
    };
    let may_be_thousands =
        is_group(tail) && (1..=3).contains(&head.len()) && !head.starts_with('0');
    match head.contains(mark) {
        true => Some(other),
        false => (!may_be_thousands).then_some(mark),
    }
}
