//! XML as a tree, within limits that a tree's reader does not keep by itself.

use quick_xml::events::Event;
use roxmltree::{Document, ParsingOptions};

use super::error::{ImportError, Result, refuse};

const DEEPEST: usize = 256;
const MOST_ELEMENTS: usize = 1_000_000;
/// Each is compared with every other of its element.
const MOST_ATTRIBUTES: usize = 1000;
/// Bytes that the file's entities may stand for in all.
const MOST_EXPANDED: usize = 64 << 20;

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    check_elements(text)?;
    check_entities(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    Document::parse_with_options(text, options).map_err(ImportError::damaged)
}

fn check_elements(text: &str) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let (mut depth, mut count) = (0, 0);
    loop {
        let (tag, opens) = match reader.read_event() {
            Ok(Event::Start(tag)) => (tag, 1),
            Ok(Event::Empty(tag)) => (tag, 0),
            Ok(Event::End(_)) => {
                depth = usize::saturating_sub(depth, 1);
                continue;
            }
            // The tree's reader stops there too, and has the better words for it.
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => continue,
        };
        (depth, count) = (depth + opens, count + 1);
        let limit = if depth > DEEPEST {
            format!("{DEEPEST} levels of nesting. Ungroup it")
        } else if count > MOST_ELEMENTS {
            format!("{MOST_ELEMENTS} elements. Export fewer layers")
        } else if tag.len() > MOST_ATTRIBUTES
            && tag
                .attributes()
                .with_checks(false)
                .nth(MOST_ATTRIBUTES)
                .is_some()
        {
            format!("{MOST_ATTRIBUTES} attributes. Export it again")
        } else {
            continue;
        };
        let before = text.bytes().take(reader.buffer_position() as usize);
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        return refuse(format!(
            "<{:.40}> on line {line} is past the limit of {limit}.",
            tag.name().0
        ));
    }
}

/// Drawing programs declare entities for namespaces and styles, which are short and plain.
fn check_entities(text: &str) -> Result<()> {
    /// The tree's reader follows no more within one reference.
    const MOST_NESTED: usize = 255;
    let declared = text.split("<!ENTITY").skip(1).filter_map(|declaration| {
        let (name, rest) = declaration.split_at(declaration.find(['"', '\''])?);
        let (quote, rest) = rest.split_at(1);
        Some((name.trim(), rest.split(quote).next()?))
    });
    if let Some((name, _)) = declared.clone().find(|(_, value)| value.contains('<')) {
        return refuse(format!(
            "the entity {name:?} holds elements, which cannot be read. Save the file again without entities."
        ));
    }
    let Some((name, longest)) = declared.clone().max_by_key(|(_, value)| value.len()) else {
        return Ok(());
    };
    let nests = declared.clone().any(|(_, value)| value.contains('&'));
    let references = text.matches('&').count() * if nests { MOST_NESTED } else { 1 };
    if references.saturating_mul(longest.len()) > MOST_EXPANDED {
        return refuse(format!(
            "the entity {name:?} may expand past the limit of {} MB. Save the file again without entities.",
            MOST_EXPANDED >> 20
        ));
    }
    Ok(())
}
