//! State Chart XML. A machine inlined in an `invoke` is a page of its own.

use std::collections::BTreeMap;

use diagrammar_core::{End, Error, Point};
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::number;
use super::xml::{Element, Xml, child, children, elements, name};
use super::{Draft, NAMESPACE, Wish, at_line};
use crate::labels::Trigger;
use crate::notes::quote;

/// The most characters of a script or an expression that an action shows.
const LONGEST_ACTION: usize = 48;

pub(super) fn read(xml: &Xml<'_>, wish: Wish<'_>) -> Result<Draft, Error> {
    let machines: Vec<Element<'_>> =
        xml.root().descendants().filter(|&found| name(found) == "scxml").collect();
    let title = |machine: &Element<'_>| {
        let invoke = machine.ancestors().find(|&outer| name(outer) == "invoke");
        invoke
            .and_then(|invoke| invoke.attribute("id"))
            .or(machine.attribute("name"))
            .unwrap_or("machine")
            .to_owned()
    };
    let names: Vec<String> = machines.iter().map(title).collect();
    let page = wish.choose_page(&names)?;
    let root = machines[page];

    let states = walk(root);
    let transitions = states.iter().flat_map(|&state| transitions(state));
    let mut reader = Reader {
        xml,
        draft: Draft::new("statechart"),
        exported: ours(root, "exported").is_some(),
        targets: transitions
            .flat_map(|found| ids(found, "target"))
            .chain(states.iter().flat_map(|&state| ids(state, "initial")))
            .collect(),
        nodes: FxHashMap::default(),
        named: FxHashMap::default(),
        wrappers: BTreeMap::new(),
    };
    reader.draft.exported = reader.exported;
    for &state in &states[1..] {
        reader.state(state)?;
    }
    for (state, wrapper) in reader.wrappers.clone() {
        let initial = reader.pseudo("initial", Some(wrapper), 0)?;
        reader.edge(initial, state, String::new(), 0)?;
    }
    for &state in &states {
        reader.initial(state)?;
        reader.contents(state)?;
    }
    if names.len() > 1 {
        reader.draft.notes.say("Each machine inlined in an invoke is a page of its own");
    }
    reader.draft.set_page(names, page);
    Ok(reader.draft)
}

fn is_state(element: &Element<'_>) -> bool {
    matches!(name(*element), "state" | "parallel" | "final" | "history")
}

/// The machine and its states, in the document's order.
fn walk<'a>(root: Element<'a>) -> Vec<Element<'a>> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(element) = pending.pop() {
        found.push(element);
        pending.extend(elements(element).filter(is_state).rev());
    }
    found
}

fn transitions<'a>(state: Element<'a>) -> impl Iterator<Item = Element<'a>> {
    let initial = children(state, "initial").flat_map(|initial| children(initial, "transition"));
    initial.chain(children(state, "transition"))
}

fn ids<'a>(element: Element<'a>, attribute: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    plain(element, attribute).unwrap_or_default().split_whitespace()
}

/// An attribute in no namespace.
fn plain<'a>(element: Element<'a>, attribute: &str) -> Option<&'a str> {
    let found =
        element.attributes().find(|found| found.name() == attribute && found.namespace().is_none());
    found.map(|found| found.value())
}

fn ours<'a>(element: Element<'a>, attribute: &str) -> Option<&'a str> {
    element.attribute((NAMESPACE, attribute))
}

/// A box, as our exporter, Visual SCXML or Qt's editor writes it.
fn frame(element: Element<'_>, attribute: &str) -> Option<[f64; 4]> {
    let listed =
        element.attributes().find(|found| found.name() == attribute).map(|found| found.value());
    let listed = listed.or_else(|| {
        child(element, "editorinfo")?.attribute("scenegeometry").filter(|_| attribute == "xywh")
    })?;
    let numbers: Vec<f64> = listed.split([' ', ';']).take(6).map(number).collect::<Option<_>>()?;
    numbers.last_chunk::<4>().copied().filter(|[.., width, height]| *width > 0.0 && *height > 0.0)
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A transition's `event [guard] / action`.
fn trigger(transition: Element<'_>) -> String {
    let [event, guard] =
        ["event", "cond"].map(|part| one_line(transition.attribute(part).unwrap_or_default()));
    let written = || Trigger::new(&event, &guard, &actions(transition)).to_string();
    // The label that we wrote no longer counts once the event or the condition was edited.
    let current = |label: &&str| {
        let old = Trigger::parse(label);
        let guarded = if ["", "else"].contains(&old.guard) {
            guard.is_empty() || guard.contains("In('")
        } else {
            guard.contains(&one_line(old.guard))
        };
        guarded && old.events().eq(event.split_whitespace())
    };
    ours(transition, "label").filter(current).map_or_else(written, str::to_owned)
}

/// Executable content, in short.
fn actions(holder: Element<'_>) -> String {
    let action = |element: Element<'_>| {
        let any = |names: &[&str]| {
            names.iter().find_map(|name| element.attribute(*name)).unwrap_or_default()
        };
        let text = match name(element) {
            "editorinfo" => return None,
            "log" if !element.has_attribute("expr") => return Some(one_line(any(&["label"]))),
            "assign" => format!("{} = {}", any(&["location", "name"]), any(&["expr"])),
            "script" => element.text().unwrap_or("script").to_owned(),
            other => format!(
                "{other} {}",
                any(&["event", "eventexpr", "sendid", "name", "expr", "cond", "array"])
            ),
        };
        let text = one_line(&text);
        Some(match text.char_indices().nth(LONGEST_ACTION) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        })
    };
    elements(holder).filter_map(action).collect::<Vec<_>>().join("; ")
}

/// A state's name, and a line for each thing that it does.
fn state_label(state: Element<'_>) -> String {
    let mut lines = vec![state.attribute("id").unwrap_or_default().to_owned()];
    for element in elements(state) {
        let (event, action) = match name(element) {
            "onentry" => ("entry", actions(element)),
            "onexit" => ("exit", actions(element)),
            "invoke" => {
                let what = ["id", "src", "type"].iter().find_map(|name| element.attribute(*name));
                ("do", one_line(&format!("invoke {}", what.unwrap_or_default())))
            }
            "transition" if ids(element, "target").next().is_none() => {
                let line = trigger(element);
                lines.push(if Trigger::parse(&line).action.is_empty() {
                    format!("{line} /")
                } else {
                    line
                });
                continue;
            }
            _ => continue,
        };
        if !action.is_empty() {
            lines.push(format!("{event} / {action}"));
        }
    }
    lines.join("\n")
}

struct Reader<'a> {
    xml: &'a Xml<'a>,
    draft: Draft,
    /// Whether we wrote the file, and so nothing in it is implicit.
    exported: bool,
    /// The ids that transitions lead to.
    targets: FxHashSet<&'a str>,
    nodes: FxHashMap<roxmltree::NodeId, usize>,
    named: FxHashMap<&'a str, usize>,
    /// The regions and states that were added, by the state that each is around.
    wrappers: BTreeMap<usize, usize>,
}

impl<'a> Reader<'a> {
    fn state(&mut self, state: Element<'a>) -> Result<(), Error> {
        let (line, id) = (self.xml.line(state), state.attribute("id").unwrap_or_default());
        let outer = state.parent_element().unwrap_or(state);
        let mut parent = self.nodes.get(&outer.id()).copied();
        let (mut kind, mut label) = (name(state), state_label(state));
        if kind == "history" {
            let deep = state.attribute("type") == Some("deep");
            label = if deep { format!("{id} *").trim_start().to_owned() } else { label };
        } else if kind == "parallel" {
            kind = "state";
        }
        let mut wrapper = None;
        if name(outer) == "parallel" && !self.exported {
            // A region takes no transition and does nothing, so a state that does gets one around it.
            let only_holds = name(state) == "state"
                && elements(state).any(|inner| is_state(&inner))
                && label == id
                && child(state, "transition").is_none()
                && !self.targets.contains(id);
            if only_holds {
                kind = "region";
            } else if kind == "history" {
                parent = parent.and_then(|parallel| self.wrappers.get(&parallel)).copied();
            } else {
                wrapper = Some(self.pseudo("region", parent, line)?);
                self.draft.notes.name(
                    "Regions were added around parallel states that are more than a region",
                    id,
                );
            }
        }
        // A state that holds regions holds nothing else, so its history goes in one around it.
        if name(state) == "parallel" && child(state, "history").is_some() && !self.exported {
            let shell = self.pseudo("state", wrapper.or(parent), line)?;
            self.wrappers.extend(wrapper.replace(shell).map(|region| (shell, region)));
            self.draft.notes.name("States were added to hold the histories of", id);
        }
        let parent = wrapper.or(parent);

        let index = self.draft.nodes.len();
        let known = ["initial", "final", "state", "region", "choice", "fork", "join", "history"];
        let kind = ours(state, "kind").filter(|kind| known.contains(kind)).unwrap_or(kind);
        self.draft.node(id, kind, line)?.label = ours(state, "label").map_or(label, str::to_owned);
        self.draft.set_parent(index, parent)?;
        self.place(index, frame(state, "xywh"));
        self.nodes.insert(state.id(), index);
        self.wrappers.extend(wrapper.map(|wrapper| (index, wrapper)));
        if !id.is_empty() && self.named.insert(id, index).is_some() {
            return Err(at_line(line, format!("the id {} is used twice", quote(id))));
        }
        Ok(())
    }

    fn place(&mut self, index: usize, frame: Option<[f64; 4]>) {
        if let Some([x, y, width, height]) = frame {
            let node = &mut self.draft.nodes[index];
            (node.position, node.width, node.height) =
                (Some(Point { x, y }), Some(width), Some(height));
        }
    }

    fn pseudo(&mut self, kind: &str, parent: Option<usize>, line: u32) -> Result<usize, Error> {
        let index = self.draft.nodes.len();
        self.draft.node(&format!("({kind})"), kind, line)?;
        self.draft.set_parent(index, parent)?;
        Ok(index)
    }

    fn initial(&mut self, state: Element<'a>) -> Result<(), Error> {
        let transition = child(state, "initial").and_then(|initial| child(initial, "transition"));
        let (source, attribute) =
            transition.map_or((state, "initial"), |transition| (transition, "target"));
        let mut targets = self.resolve(source, attribute)?;
        if targets.is_empty() && name(state) != "parallel" && !self.exported {
            let first = elements(state).find(|inner| is_state(inner) && name(*inner) != "history");
            targets.extend(first.map(|first| self.nodes[&first.id()]));
            if !targets.is_empty() {
                self.draft.notes.count("Initials added where the first state is implied");
            }
        }
        if targets.first().is_some_and(|&first| self.draft.nodes[first].kind != "initial") {
            let (parent, line) = (self.nodes.get(&state.id()).copied(), self.xml.line(source));
            let initial = self.pseudo("initial", parent, line)?;
            self.place(initial, frame(state, "initial-xywh"));
            self.transition(
                initial,
                parent,
                &targets,
                transition.map(trigger).unwrap_or_default(),
                line,
            )?;
        }
        Ok(())
    }

    fn contents(&mut self, state: Element<'a>) -> Result<(), Error> {
        let node = self.nodes.get(&state.id()).copied();
        let outer = state.parent_element().and_then(|outer| self.nodes.get(&outer.id()));
        let parent = node.and_then(|node| self.wrappers.get(&node)).or(outer).copied();
        for element in elements(state).filter(|inner| !is_state(inner)) {
            let line = self.xml.line(element);
            match (name(element), node) {
                ("transition", Some(node)) => {
                    let targets = self.resolve(element, "target")?;
                    if self.exported {
                        targets.iter().try_for_each(|&target| {
                            self.edge(node, target, trigger(element), line)
                        })?;
                    } else if targets.is_empty() {
                        self.draft
                            .notes
                            .count("Transitions with no target, now lines of their state's label");
                    } else {
                        self.transition(node, parent, &targets, trigger(element), line)?;
                    }
                    if element.attribute("type") == Some("internal") {
                        self.draft.notes.count("Internal transitions that were read as external");
                    }
                }
                ("note", _) if element.tag_name().namespace() == Some(NAMESPACE) => {
                    let note = self.pseudo("note", node, line)?;
                    element
                        .text()
                        .unwrap_or_default()
                        .clone_into(&mut self.draft.nodes[note].label);
                    self.place(note, frame(element, "xywh"));
                }
                ("onentry" | "onexit" | "invoke", Some(_)) if !self.exported => {
                    self.draft.notes.say("Executable content is shown in short, as text");
                }
                ("initial" | "editorinfo", _) | ("onentry" | "onexit" | "invoke", Some(_)) => {}
                (other, _) => self.draft.notes.name("Left out", other),
            }
        }
        Ok(())
    }

    fn resolve(&self, element: Element<'a>, attribute: &str) -> Result<Vec<usize>, Error> {
        let missing =
            |id| at_line(self.xml.line(element), format!("there is no state {}", quote(id)));
        ids(element, attribute)
            .map(|id| self.named.get(id).copied().ok_or_else(|| missing(id)))
            .collect()
    }

    /// Draws a transition, through a fork in `parent` if it has several targets.
    fn transition(
        &mut self,
        from: usize,
        parent: Option<usize>,
        targets: &[usize],
        label: String,
        line: u32,
    ) -> Result<(), Error> {
        if let [only] = targets {
            return self.edge(from, *only, label, line);
        }
        self.draft.notes.count("Forks added for transitions with several targets");
        let fork = self.pseudo("fork", parent, line)?;
        self.edge(from, fork, label, line)?;
        targets.iter().try_for_each(|&target| self.edge(fork, target, String::new(), line))
    }

    fn edge(&mut self, from: usize, to: usize, label: String, line: u32) -> Result<(), Error> {
        let ends = [from, to].map(|node| End::at(&self.draft.nodes[node].id));
        self.draft.edge("", "transition", ends, line)?.label = label;
        Ok(())
    }
}
