//! Makes valid diagrams, one symbol or construct at a time.

use crate::Form;
use crate::builder::{Builder, DEPTH};
use crate::predicates::may_relate;

pub(crate) fn dfd(builder: &mut Builder) {
    builder.node("process");
    while builder.has_room() {
        let (anchor, other) = (builder.anchor(builder.nodes.len()), builder.any_node());
        let at_process = builder.kind(anchor) == "process";
        if builder.nodes.len() == 1 || !builder.wants_extra_edge() {
            let kind =
                if at_process { builder.pick(&["process", "store", "entity"]) } else { "process" };
            let new = builder.node(kind);
            builder.join("flow", anchor, new);
        } else if anchor != other && (at_process || builder.kind(other) == "process") {
            builder.join("flow", anchor, other);
        }
    }
}

pub(crate) fn automaton(builder: &mut Builder) {
    let initial = builder.pick(&["initial", "initial", "initial-final"]);
    builder.node(initial);
    let mut exits = vec![0];
    while builder.has_room() {
        let tail = builder.anchor(builder.nodes.len());
        let head = if builder.wants_extra_edge() {
            builder.any_node()
        } else {
            exits.push(0);
            let kind = builder.pick(&["state", "state", "state", "final"]);
            builder.node(kind)
        };
        exits[tail] += 1;
        builder.labelled_edge("transition", tail, head, &format!("a{}", exits[tail]));
    }
}

pub(crate) fn statechart(builder: &mut Builder) {
    let (initial, first) = (builder.node("initial"), builder.node("state"));
    builder.edge("transition", initial, first);
    // Each state with its container and its depth, and whether it holds nothing yet.
    let mut states = vec![(first, None, 0, true)];
    while builder.has_room() {
        let index = builder.anchor(states.len());
        let (anchor, container, depth, is_empty) = states[index];
        let [one, other] = [(); 2].map(|()| builder.pick(&states).0);
        if builder.wants_extra_edge() {
            builder.labelled_edge("transition", anchor, one, "again [n > 0] / count");
            continue;
        }
        let step = match builder.form {
            Form::Nest if depth < DEPTH => builder.pick(&["composite", "composite", "regions"]),
            Form::Random => builder.pick(&[
                "state",
                "state",
                "state",
                "composite",
                "regions",
                "final",
                "choice",
                "fork",
                "join",
                "history",
            ]),
            _ => "state",
        };
        if matches!(step, "composite" | "regions") && is_empty && depth < DEPTH {
            states[index].3 = false;
            let regions = if step == "regions" { builder.random.usize(1..3) } else { 0 };
            for _ in 0..regions.max(1) {
                let holder =
                    if regions > 0 { builder.node_in("region", Some(anchor)) } else { anchor };
                let inner = builder.node_in("state", Some(holder));
                if !(builder.form == Form::Random && builder.chance(4)) {
                    let initial = builder.node_in("initial", Some(holder));
                    builder.edge("transition", initial, inner);
                }
                states.push((inner, Some(holder), depth + 1 + regions.min(1), true));
            }
            continue;
        }
        let fits =
            !matches!(step, "composite" | "regions") && (step != "history" || container.is_some());
        let kind = if fits { step } else { "state" };
        let (container, depth) =
            if builder.form == Form::Nest { (None, 0) } else { (container, depth) };
        let new = builder.node_in(kind, container);
        builder.labelled_edge("transition", anchor, new, &format!("go{new}"));
        match kind {
            "state" => states.push((new, container, depth, true)),
            "choice" | "fork" => {
                [one, other].into_iter().for_each(|it| builder.edge("transition", new, it))
            }
            "join" => [(one, new), (new, other)]
                .into_iter()
                .for_each(|(a, b)| builder.edge("transition", a, b)),
            _ => {}
        }
    }
}

pub(crate) fn flowchart(builder: &mut Builder) {
    let mut last = builder.node("start");
    let mut arms = Vec::new();
    if builder.form == Form::Star {
        let hub = builder.node("decision");
        builder.edge("arrow", last, hub);
        while arms.len() < 2 || 3 * arms.len() + 4 < builder.size {
            let arm = builder.node("action");
            builder.labelled_edge("arrow", hub, arm, &format!("case {arm}"));
            arms.push(arm);
        }
        let end = builder.node("end");
        return arms.into_iter().for_each(|arm| builder.edge("arrow", arm, end));
    }
    // A spine that visits every node, then the decisions' other arrows.
    let mut is_last = false;
    while !is_last {
        is_last = 2 * builder.nodes.len() + arms.len() + 1 >= builder.size;
        let kind = match builder.form {
            _ if is_last => "end",
            Form::Dense => "decision",
            Form::Chain => builder.pick(&["action", "io"]),
            _ => builder.pick(&["action", "action", "io", "decision"]),
        };
        let new = builder.node(kind);
        let label = if builder.kind(last) == "decision" { "yes" } else { "" };
        builder.labelled_edge("arrow", last, new, label);
        let others = if builder.form == Form::Dense { 9 } else { builder.pick(&[1, 1, 2]) };
        arms.extend(std::iter::repeat_n(new, if kind == "decision" { others } else { 0 }));
        last = new;
    }
    for decision in arms {
        let ends = builder.form == Form::Random && builder.chance(8);
        let head = if ends { builder.node("end") } else { builder.random.usize(1..=last) };
        builder.labelled_edge("arrow", decision, head, "no");
    }
}

pub(crate) fn petri(builder: &mut Builder) {
    let first = builder.pick(&["place", "transition"]);
    builder.node(first);
    while builder.has_room() {
        let (anchor, other) = (builder.anchor(builder.nodes.len()), builder.any_node());
        if builder.nodes.len() == 1 || !builder.wants_extra_edge() {
            let new =
                builder.node(if builder.kind(anchor) == "place" { "transition" } else { "place" });
            if !(builder.form == Form::Random && builder.chance(8)) {
                builder.join("arc", anchor, new);
            }
        } else if builder.kind(anchor) != builder.kind(other) {
            builder.join("arc", anchor, other);
        }
    }
}

/// Nodes of these kinds, some of them in containers, joined by the edges that `relate` draws.
fn nested(
    builder: &mut Builder,
    container: &str,
    kinds: &[&str],
    relate: fn(&mut Builder, usize, usize),
) {
    builder.node(kinds[0]);
    let mut holders: Vec<(Option<usize>, usize)> = vec![(None, 0)];
    while builder.has_room() {
        let anchor = builder.anchor(builder.nodes.len());
        if builder.wants_extra_edge() {
            let other = builder.any_node();
            relate(builder, anchor.max(other), anchor.min(other));
            continue;
        }
        let (holder, depth) = Some(holders[builder.anchor(holders.len())])
            .filter(|it| it.1 < DEPTH)
            .unwrap_or((None, 0));
        let holds = matches!(builder.form, Form::Nest | Form::Random) && builder.chance(3);
        let kind = if holds { container } else { builder.pick(kinds) };
        let new = builder.node_in(kind, holder);
        holders.extend(holds.then_some((Some(new), depth + 1)));
        if !(builder.form == Form::Random && builder.chance(4)) {
            relate(builder, new, anchor);
        }
    }
}

pub(crate) fn class(builder: &mut Builder) {
    nested(builder, "package", &["class", "class", "interface", "enum"], |builder, tail, head| {
        let kinds = [
            "inherits",
            "inherits",
            "implements",
            "implements",
            "association",
            "aggregation",
            "composition",
            "dependency",
        ];
        let fits = |kind: &&str| {
            may_relate(kind, builder.kind(tail), builder.kind(head))
                && (tail != head || *kind != "inherits")
        };
        let kinds: Vec<&str> = kinds.into_iter().filter(fits).collect();
        let kind = builder.pick(&kinds);
        builder.edge(kind, tail, head);
    });
}

pub(crate) fn graph(builder: &mut Builder) {
    nested(builder, "group", &["node"], |builder, new, old| builder.join("edge", old, new));
}

pub(crate) fn tree(builder: &mut Builder) {
    builder.node("node");
    while builder.has_room() {
        let (parent, child) = (builder.anchor(builder.nodes.len()), builder.node("node"));
        builder.edge("branch", parent, child);
    }
}

pub(crate) fn binary_tree(builder: &mut Builder) {
    let root = builder.node("node");
    let mut vacancies = std::collections::VecDeque::from([root, root]);
    while builder.has_room() {
        let index = builder.anchor(vacancies.len());
        let (parent, child) =
            (vacancies.swap_remove_front(index).unwrap_or(root), builder.node("node"));
        builder.edge("branch", parent, child);
        vacancies.extend([child, child]);
    }
}
