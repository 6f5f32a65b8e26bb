//! JFLAP's finite automata: `.jff` from version 7 and earlier, and version 8's `.jflap`.

use diagrammar_core::{End, Error, Point, Route};
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::number;
use super::xml::{Element, Xml, child, child_text, children, elements, name};
use super::{Draft, at_line};
use crate::notes::quote;

/// JFLAP would read `a,b` as one word, so we write a transition for each symbol. The first has
/// the whole label in this attribute, and the others have it empty. JFLAP drops it on saving.
pub(crate) const WHOLE_LABEL: &str = "diagrammar-label";

pub(super) fn read(xml: &Xml<'_>) -> Result<Draft, Error> {
    let mut reader = Reader { xml, draft: Draft::new("automaton"), ids: FxHashMap::default() };
    reader.draft.centred = true;
    match xml.root().attribute("type") {
        Some(_) => reader.version_8()?,
        None => reader.version_7()?,
    }
    Ok(reader.draft)
}

/// The automaton language's kind for a state.
pub(super) fn state_kind(initial: bool, accepting: bool) -> &'static str {
    match (initial, accepting) {
        (true, true) => "initial-final",
        (true, false) => "initial",
        (false, true) => "final",
        (false, false) => "state",
    }
}

fn refusal(machine: &str) -> Error {
    let what = match machine {
        "pda" => "pushdown automaton",
        "mealy" | "mealy_machine" => "Mealy machine",
        "moore" | "moore_machine" => "Moore machine",
        "grammar" => "grammar",
        "re" | "regex" => "regular expression",
        "lsystem" => "L-system",
        _ if machine.contains("turing") || machine.ends_with("tm") => "Turing machine",
        _ => &format!("file of the type {}", quote(machine)),
    };
    Error::new(format!("This is a JFLAP {what}. Only finite automata can be opened."))
}

fn point(element: Element<'_>, [x, y]: [&str; 2]) -> Option<Point> {
    Some(Point { x: number(child_text(element, x))?, y: number(child_text(element, y))? })
}

/// A state's name, with JFLAP's label for it on a second line.
fn label(name: &str, extra: &str) -> String {
    if extra.trim().is_empty() { name.to_owned() } else { format!("{name}\n{extra}") }
}

struct Reader<'a> {
    xml: &'a Xml<'a>,
    draft: Draft,
    /// The index of the node for each of JFLAP's ids.
    ids: FxHashMap<&'a str, usize>,
}

impl<'a> Reader<'a> {
    fn version_7(&mut self) -> Result<(), Error> {
        let root = self.xml.root();
        match child_text(root, "type").trim() {
            "fa" => {}
            other => return Err(refusal(other)),
        }
        // Before version 6.1 the states were directly in the root.
        let automaton = child(root, "automaton").unwrap_or(root);
        for state in children(automaton, "state") {
            let id = state.attribute("id").unwrap_or_default().trim();
            let kind =
                state_kind(child(state, "initial").is_some(), child(state, "final").is_some());
            let name = state.attribute("name").map_or_else(|| format!("q{id}"), str::to_owned);
            self.state(
                state,
                id,
                kind,
                label(&name, child_text(state, "label")),
                point(state, ["x", "y"]),
            )?;
        }
        for element in elements(automaton) {
            match (name(element), element.attribute(WHOLE_LABEL)) {
                ("state" | "type", _) | ("transition", Some("")) => {}
                ("transition", whole) => {
                    let ends = ["from", "to"].map(|end| child_text(element, end).trim());
                    let read = whole.unwrap_or_else(|| child_text(element, "read"));
                    self.transition(element, ends, read, point(element, ["controlx", "controly"]))?;
                }
                ("note", _) => {
                    self.note(element, child_text(element, "text"), point(element, ["x", "y"]))?
                }
                (other, _) => self.draft.notes.name("Left out elements that are not known", other),
            }
        }
        Ok(())
    }

    fn version_8(&mut self) -> Result<(), Error> {
        let root = self.xml.root();
        let typed =
            |kind: &str| root.descendants().find(|found| found.attribute("type") == Some(kind));
        let tagged =
            |tag: &'static str| root.descendants().filter(move |&found| name(found) == tag);
        if typed("fsa").is_none() {
            let mut types = root.descendants().filter_map(|found| found.attribute("type"));
            let wrapper = |kind: &&str| kind.ends_with("_panel") || kind.ends_with("_graph");
            return Err(refusal(types.find(|kind| !wrapper(kind)).unwrap_or_default()));
        }
        let members = |set: &str| typed(set).into_iter().flat_map(elements);
        let id = |state: Element<'a>| child_text(state, "id").trim();
        let initial: FxHashSet<&str> = members("start_state").map(id).collect();
        let accepting: FxHashSet<&str> = members("final_states").map(id).collect();
        let at = |holder: Element<'_>| point(child(holder, "point")?, ["x", "y"]);
        let of_state = |holder: Element<'a>| child_text(holder, "state").trim();
        let centres: FxHashMap<_, _> =
            tagged("state_point").map(|entry| (of_state(entry), at(entry))).collect();
        // A label or a note is an entry of its map, whose only free text is what it says.
        let words = |entry: Element<'a>| {
            let free =
                |found: &Element<'_>| !["state", "x", "y", "id", "name"].contains(&name(*found));
            let texts = entry.descendants().filter(Element::is_element).filter(free);
            texts
                .filter_map(|found| found.text())
                .find(|text| !text.trim().is_empty())
                .unwrap_or_default()
        };
        let labels: FxHashMap<_, _> = tagged("state_label_map")
            .flat_map(elements)
            .map(|entry| (of_state(entry), words(entry)))
            .collect();
        for state in members("state_set") {
            let id = id(state);
            let kind = state_kind(initial.contains(id), accepting.contains(id));
            let label = label(child_text(state, "name"), labels.get(id).unwrap_or(&""));
            self.state(state, id, kind, label, centres.get(id).copied().flatten())?;
        }
        for transition in members("transition_set") {
            let ends = ["from", "to"].map(|end| child(transition, end).map_or("", id));
            self.transition(transition, ends, child_text(transition, "input"), None)?;
        }
        for note in tagged("note_map").flat_map(elements) {
            self.note(note, words(note), at(note))?;
        }
        if tagged("control_point").next().is_some() {
            self.draft.notes.say("The transitions' curves were drawn anew");
        }
        Ok(())
    }

    fn state(
        &mut self,
        element: Element<'_>,
        id: &'a str,
        kind: &str,
        label: String,
        centre: Option<Point>,
    ) -> Result<(), Error> {
        let line = self.xml.line(element);
        if self.ids.insert(id, self.draft.nodes.len()).is_some() {
            return Err(at_line(line, format!("the state id {} is used twice", quote(id))));
        }
        let node = self.draft.node(&format!("q{id}"), kind, line)?;
        (node.label, node.position) = (label, centre);
        Ok(())
    }

    fn transition(
        &mut self,
        element: Element<'_>,
        [from, to]: [&str; 2],
        read: &str,
        control: Option<Point>,
    ) -> Result<(), Error> {
        let line = self.xml.line(element);
        let state = |id: &str| {
            let missing =
                || format!("a transition names the state {}, which does not exist", quote(id));
            self.ids
                .get(id)
                .map(|&index| &self.draft.nodes[index])
                .ok_or_else(|| at_line(line, missing()))
        };
        let (tail, head) = (state(from)?, state(to)?);
        // The middle of a quadratic curve, which the edge then passes through.
        let middle =
            tail.position.zip(head.position).zip(control).map(|((tail, head), control)| Point {
                x: ((tail.x + head.x) / 4.0 + control.x / 2.0).round(),
                y: ((tail.y + head.y) / 4.0 + control.y / 2.0).round(),
            });
        let ends = [End::at(&tail.id), End::at(&head.id)];
        let edge = self.draft.edge("", "transition", ends, line)?;
        read.clone_into(&mut edge.label);
        if let Some(middle) = middle.filter(|_| from != to) {
            (edge.waypoints, edge.route) = (vec![middle], Some(Route::Curved));
        }
        Ok(())
    }

    fn note(
        &mut self,
        element: Element<'_>,
        text: &str,
        corner: Option<Point>,
    ) -> Result<(), Error> {
        let node = self.draft.node("", "note", self.xml.line(element))?;
        (node.label, node.position) = (text.to_owned(), corner);
        Ok(())
    }
}
