//! State Chart XML. A choice, a fork or a join is a state that is left at once. Guards are
//! copied, and actions are logged, since neither is known to be code.

use diagrammar_core::{Edge, Node};
use diagrammar_scene::node_frame;
use rustc_hash::FxHashMap;

use super::text::{Names, XML_DECLARATION, is_xml_name, number, xml};
use super::{Step, Writer};
use crate::labels::{Trigger, is_deep};
use crate::notes::called;
use crate::read::NAMESPACE;

struct Machine<'a> {
    names: Names<'a>,
    leaving: FxHashMap<&'a str, Vec<(&'a Edge, &'a Node)>>,
    entering: FxHashMap<&'a str, Vec<&'a Node>>,
    /// The first initial in each container, and at the top.
    initials: FxHashMap<Option<&'a str>, &'a Node>,
}

pub(super) fn write(out: &mut Writer<'_>) {
    // SCXML has no labels, so a state's name is its id where it can be.
    let wish = |node: &Node| {
        let name = node.label.lines().next().unwrap_or_default().replace(' ', "_");
        [name, node.id.clone()].into_iter().find(|name| is_xml_name(name))
    };
    let names = Names::new(out.diagram.nodes().map(|node| (&*node.id, wish(node))), "s");
    let (leaving, entering, initials) = Default::default();
    let mut machine = Machine { names, leaving, entering, initials };
    for (edge, [from, to]) in out.attached_edges() {
        if [from, to].iter().any(|node| node.kind == "note") {
            out.notes.name("Left out edges at notes", called(&edge.label, &edge.id));
            continue;
        }
        out.drop_extras(edge, false);
        machine.leaving.entry(&from.id).or_default().push((edge, to));
        machine.entering.entry(&to.id).or_default().push(from);
    }
    for node in out.diagram.nodes().filter(|node| node.kind == "initial") {
        machine.initials.entry(node.parent.as_deref()).or_insert(node);
    }

    out.line(0, XML_DECLARATION);
    let initial = machine.initial_attributes(out, None);
    out.line(0, format!(r#"<scxml xmlns="http://www.w3.org/2005/07/scxml" xmlns:dg="{NAMESPACE}" version="1.0" dg:exported="1"{initial}>"#));
    for step in out.walk() {
        match step {
            Step::Enter(node, depth) if node.kind == "note" => {
                out.line(
                    depth + 1,
                    format!("<dg:note{}>{}</dg:note>", frame(out, node, "xywh"), xml(&node.label)),
                );
            }
            Step::Enter(node, _) | Step::Leave(node, _)
                if node.kind == "note" || machine.shorthand(out, node).is_some() => {}
            Step::Enter(node, depth) => machine.open(out, node, depth + 1),
            Step::Leave(node, depth) => out.line(depth + 1, format!("</{}>", tag(out, node))),
        }
    }
    out.line(0, "</scxml>");
}

fn tag(out: &Writer<'_>, node: &Node) -> &'static str {
    match node.kind.as_str() {
        "final" => "final",
        "history" => "history",
        _ if out.diagram.children(&node.id).any(|child| child.kind == "region") => "parallel",
        _ => "state",
    }
}

fn frame(out: &Writer<'_>, node: &Node, attribute: &str) -> String {
    let frame = node_frame(node, out.language);
    let [x, y, width, height] = [frame.x0, frame.y0, frame.width(), frame.height()].map(number);
    node.position
        .map(|_| format!(r#" dg:{attribute}="{x} {y} {width} {height}""#))
        .unwrap_or_default()
}

fn attribute(name: &str, value: &str) -> String {
    if value.is_empty() { String::new() } else { format!(r#" {name}="{}""#, xml(value)) }
}

fn action(text: &str) -> String {
    let step = |step: &str| match step.strip_prefix("raise ").filter(|event| is_xml_name(event)) {
        Some(event) => format!(r#"<raise event="{event}"/>"#),
        None => format!(r#"<log label="{}"/>"#, xml(step)),
    };
    text.split("; ").filter(|step| !step.is_empty()).map(step).collect()
}

/// `exact` is the label, where reading the rest back would not give it.
fn transition(trigger: Trigger<'_>, targets: &str, exact: Option<&str>) -> String {
    let events = trigger.events().collect::<Vec<_>>().join(" ");
    let mut text = "<transition".to_owned();
    text.extend(
        [("event", &*events), ("cond", trigger.guard), ("target", targets)]
            .map(|(name, value)| attribute(name, value)),
    );
    text.extend(exact.map(|label| format!(r#" dg:label="{}""#, xml(label))));
    match action(trigger.action) {
        inside if inside.is_empty() => text + "/>",
        inside => format!("{text}>{inside}</transition>"),
    }
}

impl<'a> Machine<'a> {
    fn leaving(&self, node: &Node) -> &[(&'a Edge, &'a Node)] {
        self.leaving.get(&*node.id).map_or(&[], Vec::as_slice)
    }

    /// The target of an initial that an `initial` attribute says all about.
    fn shorthand(&self, out: &Writer<'_>, node: &Node) -> Option<&'a Node> {
        let [(edge, target)] = self.leaving(node) else { return None };
        let holder = node.parent.as_deref().and_then(|id| out.diagram.node(id));
        let plain =
            self.initials.get(&node.parent.as_deref()).is_some_and(|first| first.id == node.id)
                && holder.is_none_or(|holder| holder.kind != "note" && tag(out, holder) == "state")
                && node.label.is_empty()
                && edge.label.is_empty()
                && !out.holds(node)
                && !self.entering.contains_key(&*node.id)
                && target.parent == node.parent
                && target.kind != "initial";
        plain.then_some(*target)
    }

    fn initial_attributes(&self, out: &Writer<'_>, holder: Option<&str>) -> String {
        let Some(initial) = self.initials.get(&holder) else { return String::new() };
        match self.shorthand(out, initial) {
            Some(target) => {
                attribute("initial", self.names.of(&target.id))
                    + &frame(out, initial, "initial-xywh")
            }
            None => attribute("initial", self.names.of(&initial.id)),
        }
    }

    fn open(&self, out: &mut Writer<'_>, node: &Node, depth: usize) {
        let (tag, id) = (tag(out, node), self.names.of(&node.id));
        let mut text = format!(r#"<{tag} id="{id}""#);
        if tag == "state" {
            text += &self.initial_attributes(out, Some(&node.id));
        } else if tag == "history" && is_deep(&node.label) {
            text += r#" type="deep""#;
        }
        if !["state", "final", "history"].contains(&&*node.kind) {
            text += &attribute("dg:kind", &node.kind);
        }
        if node.label != id {
            text += &format!(r#" dg:label="{}""#, xml(&node.label));
        }
        out.line(depth, text + &frame(out, node, "xywh") + ">");

        for line in
            node.label.lines().skip(1).filter(|line| node.kind == "state" && line.contains('/'))
        {
            let trigger = Trigger::parse(line);
            match trigger.event {
                "entry" | "do" => {
                    out.line(depth + 1, format!("<onentry>{}</onentry>", action(trigger.action)))
                }
                "exit" => {
                    out.line(depth + 1, format!("<onexit>{}</onexit>", action(trigger.action)))
                }
                "" if trigger.guard.is_empty() => {}
                _ => out.line(depth + 1, transition(trigger, "", None)),
            }
        }
        let mut leaving = self.leaving(node).to_vec();
        if node.kind == "fork"
            && leaving.len() > 1
            && leaving.iter().all(|(edge, _)| edge.label.is_empty())
        {
            let targets: Vec<&str> = leaving.iter().map(|(_, to)| self.names.of(&to.id)).collect();
            return out.line(depth + 1, transition(Trigger::default(), &targets.join(" "), None));
        } else if node.kind == "fork" && leaving.len() > 1 {
            out.notes.name(
                "A fork whose transitions have labels takes only one of them",
                called(&node.label, &node.id),
            );
        }
        // The first transition that is enabled is taken, so `else` goes last.
        leaving.sort_by_key(|(edge, _)| Trigger::parse(&edge.label).guard == "else");
        leaving.into_iter().for_each(|(edge, to)| out.line(depth + 1, self.transition(edge, to)));
    }

    fn transition(&self, edge: &Edge, to: &Node) -> String {
        let mut trigger = Trigger::parse(&edge.label);
        let simple = |text: &str| {
            text.split(' ').all(|word| !word.contains(char::is_whitespace)) && !text.contains("  ")
        };
        let mut plain = trigger.to_string() == edge.label
            && simple(&edge.label)
            && !trigger.event.contains(',')
            && trigger.action.split("; ").all(|step| {
                !step.starts_with("raise ")
                    && step.trim() == step
                    && (step.is_empty() == trigger.action.is_empty())
            });
        let mut guards: Vec<String> = Vec::from_iter(
            (!["", "else"].contains(&trigger.guard)).then(|| trigger.guard.to_owned()),
        );
        // A join waits for all of its sources.
        let sources =
            self.entering.get(&*to.id).filter(|_| to.kind == "join").into_iter().flatten().take(64);
        let others = sources.filter(|source| Some(&*source.id) != edge.from.node());
        guards.extend(others.map(|source| format!("In('{}')", self.names.of(&source.id))));
        let guard =
            if guards.len() > 1 { format!("({})", guards.join(") && (")) } else { guards.concat() };
        plain &= guard == trigger.guard;
        trigger.guard = &guard;
        transition(trigger, self.names.of(&to.id), (!plain).then_some(&edge.label))
    }
}
