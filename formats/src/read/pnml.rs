//! Place/transition nets in PNML, and in the dialects that came before the standard.

use diagrammar_core::{End, Error, Point};
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::number;
use super::xml::{Element, Xml, child, child_text, children, elements, name};
use super::{Draft, Wish, at_line};
use crate::labels::with_tokens;
use crate::notes::quote;

/// The name in `toolspecific` elements that we write.
pub(crate) const TOOL: &str = "Diagrammar";

pub(super) fn read(xml: &Xml<'_>, wish: Wish<'_>) -> Result<Draft, Error> {
    let nets: Vec<Element<'_>> = children(xml.root(), "net").collect();
    let title = |net: &Element<'_>| annotation(*net, "name").unwrap_or(id(*net)).to_owned();
    let names: Vec<String> = nets.iter().map(title).collect();
    let page = wish.choose_page(&names)?;
    let net =
        *nets.get(page).ok_or_else(|| at_line(xml.line(xml.root()), "the file has no net"))?;

    let mut reader = Reader {
        xml,
        draft: Draft::new("petri"),
        nodes: FxHashMap::default(),
        references: FxHashMap::default(),
        arcs: Vec::new(),
        taken: FxHashSet::default(),
    };
    reader.draft.centred = true;
    // A net's only page is the canvas. Any other is a group.
    let lone = children(net, "page").count() == 1;
    let mut pending: Vec<_> = elements(net).rev().map(|element| (element, None)).collect();
    while let Some((element, parent)) = pending.pop() {
        if name(element) == "page" {
            let canvas = lone && element.parent() == Some(net);
            let group = if canvas { None } else { Some(reader.node(element, "group", parent)?) };
            pending.extend(elements(element).rev().map(|inner| (inner, group)));
        } else {
            reader.element(element, parent)?;
        }
    }
    for arc in std::mem::take(&mut reader.arcs) {
        reader.arc(arc)?;
    }
    reader.draft.set_page(names, page);
    Ok(reader.draft)
}

fn id<'a>(element: Element<'a>) -> &'a str {
    element.attribute("id").unwrap_or_default()
}

/// The text of a name, a marking or an inscription.
fn annotation<'a>(element: Element<'a>, tag: &str) -> Option<&'a str> {
    let holder = child(element, tag)?;
    child(holder, "text").or(child(holder, "value")).unwrap_or(holder).text().map(str::trim)
}

/// A number of tokens. PIPE puts their colour first, as in `Default,2`.
fn count(text: &str) -> Option<u64> {
    text.strip_prefix("Default,").unwrap_or(text).trim().parse().ok()
}

fn ours<'a>(element: Element<'a>) -> Option<Element<'a>> {
    children(element, "toolspecific").find(|found| found.attribute("tool") == Some(TOOL))
}

/// The label as it was when we wrote the file, where the standard has no place for it.
fn exact_label<'a>(element: Element<'a>) -> Option<&'a str> {
    ours(element)
        .filter(|found| child(*found, "label").is_some())
        .map(|found| child_text(found, "label"))
}

fn positions(element: Element<'_>) -> impl Iterator<Item = Point> {
    let found = children(element, "graphics").flat_map(|graphics| children(graphics, "position"));
    found.filter_map(|at| {
        Some(Point { x: number(at.attribute("x")?)?, y: number(at.attribute("y")?)? })
    })
}

struct Reader<'a> {
    xml: &'a Xml<'a>,
    draft: Draft,
    nodes: FxHashMap<&'a str, usize>,
    /// Nodes that stand for one on another page.
    references: FxHashMap<&'a str, &'a str>,
    arcs: Vec<Element<'a>>,
    taken: FxHashSet<[u64; 2]>,
}

impl<'a> Reader<'a> {
    fn element(&mut self, element: Element<'a>, parent: Option<usize>) -> Result<(), Error> {
        match name(element) {
            kind @ ("place" | "transition") => {
                let node = self.node(element, kind, parent)?;
                if self.nodes.insert(id(element), node).is_some() {
                    let cause = format!("the id {} is used twice", quote(id(element)));
                    return Err(at_line(self.xml.line(element), cause));
                }
            }
            "referencePlace" | "referenceTransition" => {
                self.references.insert(id(element), element.attribute("ref").unwrap_or_default());
                self.draft
                    .notes
                    .name("References were replaced by what they stand for", id(element));
            }
            "arc" => self.arcs.push(element),
            "toolspecific" if element.attribute("tool") == Some(TOOL) => {
                for note in children(element, "note") {
                    self.node(note, "note", parent)?;
                }
            }
            "name" | "graphics" => {}
            other => self.draft.notes.name("Left out", other),
        }
        Ok(())
    }

    fn node(
        &mut self,
        element: Element<'a>,
        kind: &str,
        parent: Option<usize>,
    ) -> Result<usize, Error> {
        let title = annotation(element, "name").unwrap_or_default();
        let marking = annotation(element, "initialMarking").unwrap_or_default();
        let label = match (exact_label(element), count(marking)) {
            (Some(label), _) => label.to_owned(),
            (None, Some(tokens)) => with_tokens(title, tokens),
            (None, None) => [title, marking].join("\n").trim().to_owned(),
        };
        let mut position = positions(element).next().filter(|_| kind != "group");
        if position.is_some_and(|at| !self.taken.insert([at.x.to_bits(), at.y.to_bits()])) {
            self.draft.notes.name("Moved out from under another node", id(element));
            position = None;
        }
        if kind != "group" {
            self.leave_out(element, "initialMarking");
        }
        let index = self.draft.nodes.len();
        let node = self.draft.node(id(element), kind, self.xml.line(element))?;
        (node.label, node.position) = (label, position);
        self.draft.set_parent(index, parent)?;
        Ok(index)
    }

    fn arc(&mut self, arc: Element<'a>) -> Result<(), Error> {
        let line = self.xml.line(arc);
        let end = |attribute: &str| {
            let first = arc.attribute(attribute).unwrap_or_default();
            let chain = std::iter::successors(Some(first), |id| self.references.get(id).copied());
            let node =
                chain.take(diagrammar_core::limits::NESTING).find_map(|id| self.nodes.get(id));
            let missing = || {
                format!("an arc's {attribute} is {}, which is no place or transition", quote(first))
            };
            node.map(|&node| End::at(&self.draft.nodes[node].id))
                .ok_or_else(|| at_line(line, missing()))
        };
        let ends = [end("source")?, end("target")?];
        let weight =
            annotation(arc, "inscription").or(annotation(arc, "hlinscription")).unwrap_or_default();
        let edge = self.draft.edge(id(arc), "arc", ends, line)?;
        edge.label = match (exact_label(arc), count(weight)) {
            (Some(label), _) => label.to_owned(),
            (None, Some(1)) => String::new(),
            (None, Some(weight)) => weight.to_string(),
            (None, None) => weight.to_owned(),
        };
        edge.waypoints = positions(arc).collect();
        // PIPE lists the two ends among the bends.
        let path: Vec<_> = children(arc, "arcpath").collect();
        let bends = path.get(1..path.len().saturating_sub(1)).unwrap_or_default().iter();
        edge.waypoints.extend(bends.filter_map(|at| {
            Some(Point { x: number(at.attribute("x")?)?, y: number(at.attribute("y")?)? })
        }));
        if edge.id != id(arc) && !id(arc).is_empty() {
            self.draft.notes.name("Arcs that repeat an id were given new ones", id(arc));
        }
        let sort = child(arc, "type")
            .and_then(|found| found.attribute("value"))
            .or(annotation(arc, "arctype"));
        if let Some(sort) = sort.filter(|sort| *sort != "normal") {
            self.draft.notes.name("Special arcs were read as ordinary ones", sort);
        }
        self.leave_out(arc, "inscription");
        Ok(())
    }

    fn leave_out(&mut self, element: Element<'a>, used: &str) {
        for extra in elements(element).filter(|extra| extra.attribute("tool") != Some(TOOL)) {
            if !["name", "graphics", "arcpath", "type", "arctype", used].contains(&name(extra)) {
                self.draft.notes.name("Left out", name(extra));
            }
        }
    }
}
