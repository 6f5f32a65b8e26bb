//! Moves a diagram to a new version of its language, and loses no symbol on the way.

use diagrammar_core::{Edit, End, Kind, Language, Symbol};

use super::source::language;
use crate::messages::Snapshot;
use crate::messages::editing::{Adopt, Adopted, Orphans};
use crate::worker::outcome::Outcome;

/// The kinds of one language that the other lacks.
fn only_in<'a>(one: &'a Language, other: &Language) -> Vec<&'a Kind> {
    one.kinds().iter().filter(|kind| other.kind(&kind.name).is_none()).collect()
}

pub(crate) fn adopt(Adopt { diagram, text, choices }: Adopt) -> Outcome<Adopted> {
    let ((old, mut diagram), named) = (diagram.open()?, language(&text)?);
    let (old, new) = (&old, named.language());
    let renamed = match (&only_in(old, new)[..], &only_in(new, old)[..]) {
        ([gone], [come]) if gone.role == come.role => Some([&*gone.name, &*come.name]),
        _ => None,
    };
    let successor = |name: &str| {
        let pairs = choices.iter().map(|(gone, come)| [&**gone, &**come]).chain(renamed);
        let mut names = pairs.filter(|pair| pair[0] == name).map(|pair| pair[1]).chain([name]);
        let is_edge = old.kind(name)?.role.is_edge();
        names.find_map(|name| new.kind(name).filter(|kind| kind.role.is_edge() == is_edge))
    };
    // A port that has a new name in its old place keeps its edges.
    let follow_port = |end: &mut End| {
        let End::Attached { node, port: Some(name) } = end else { return None };
        let kind = &diagram.node(node)?.kind;
        let (before, after) = (&old.kind(kind)?.ports, &successor(kind)?.ports);
        let port = after.get(before.iter().position(|port| port.name == *name)?)?;
        after.iter().all(|port| port.name != *name).then(|| name.clone_from(&port.name))
    };

    let (mut edits, mut orphans) = (Vec::new(), Vec::<Orphans>::new());
    let nodes = diagram.nodes().cloned().map(Symbol::Node);
    for mut symbol in nodes.chain(diagram.edges().cloned().map(Symbol::Edge)) {
        let Some(kind) = successor(symbol.kind()) else {
            if orphans.iter().all(|it| it.kind != symbol.kind()) {
                let alike =
                    new.kinds().iter().filter(|it| it.role.is_edge() == symbol.as_edge().is_some());
                let options = alike.map(|kind| kind.name.clone()).collect();
                orphans.push(Orphans { kind: symbol.kind().to_owned(), ids: Vec::new(), options });
            }
            let own = orphans.iter_mut().filter(|it| it.kind == symbol.kind());
            own.for_each(|it| it.ids.push(symbol.id().to_owned()));
            continue;
        };
        match &mut symbol {
            Symbol::Node(node) => node.kind.clone_from(&kind.name),
            Symbol::Edge(edge) => {
                edge.kind.clone_from(&kind.name);
                follow_port(&mut edge.from);
                follow_port(&mut edge.to);
            }
        }
        if diagram.get(symbol.id()) != Some(&symbol) {
            edits.push(Edit::Put(symbol));
        }
    }
    if !orphans.is_empty() {
        return Ok(Adopted::Orphans(orphans));
    }
    diagram.apply(&edits)?;
    named.assign_to(&mut diagram);
    Ok(Adopted::Diagram(Snapshot::of(&diagram)))
}
