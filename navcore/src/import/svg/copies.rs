//! How large an SVG file would be with each `<use>` replaced by what it copies.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use crate::import::error::{Result, refuse};

/// Bytes of shapes.
const LARGEST: usize = 64 << 20;
/// What an element counts for, beside its points.
const ELEMENT: usize = 64;
/// Groups and copies within each other.
const DEEPEST: usize = 512;

pub(super) fn refuse_too_many(document: &Document) -> Result<()> {
    let mut copies = Copies::default();
    for node in document.descendants() {
        if let Some(id) = node.attribute("id") {
            copies.by_id.entry(id).or_insert(node);
        }
    }
    copies.size(document.root_element(), 0).map(drop)
}

#[derive(Default)]
struct Copies<'a> {
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    sizes: HashMap<NodeId, usize>,
}

impl<'a> Copies<'a> {
    fn size(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<usize> {
        let title = || match node.attribute("id") {
            Some(id) => format!("<{} id={id:?}>", node.tag_name().name()),
            None => format!("<{}>", node.tag_name().name()),
        };
        if let Some(&size) = self.sizes.get(&node.id()) {
            return Ok(size);
        } else if depth > DEEPEST {
            return refuse(format!(
                "{} holds a copy of itself, or copies nest past the limit of {DEEPEST}. Unlink them.",
                title()
            ));
        }
        let points = ["d", "points"].map(|key| node.attribute(key).map_or(0, str::len));
        let mut size = ELEMENT + points[0] + points[1];
        let link = node.attributes().find(|it| it.name() == "href");
        let copied = (link.filter(|_| node.tag_name().name() == "use")).and_then(|link| {
            self.by_id
                .get(link.value().trim().strip_prefix('#')?)
                .copied()
        });
        for part in node.children().filter(Node::is_element).chain(copied) {
            size = size.saturating_add(self.size(part, depth + 1)?);
        }
        if size > LARGEST {
            return refuse(format!(
                "{} unfolds past the limit of {} MB of shapes. Export fewer layers.",
                title(),
                LARGEST >> 20
            ));
        }
        self.sizes.insert(node.id(), size);
        Ok(size)
    }
}
