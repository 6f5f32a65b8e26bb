//! Plants one slip in a sound diagram of any language, and tells whether the fixes undo it.

use std::fmt;

use diagrammar_core::{
    Diagram, Edge, End, Language, Node, Point, Role, Session, Severity, Symbol, Verdict,
};

use crate::{Fault, Rng};

/// The slips that are planted.
pub const SLIPS: [Fault; 4] =
    [Fault::LooseEnd, Fault::ReversedEdge, Fault::ChangedKind, Fault::DeletedEdge];

/// How far a loose end is left from its node, in pixels.
const GAPS: [f64; 5] = [3.0, 6.0, 12.0, 24.0, 48.0];
/// How far, in radians, it may stray from the line that the edge comes in on.
const STRAY: f64 = 0.5;
/// One slip that takes more fixes than this is not being undone.
const MOST_FIXES: usize = 8;

/// What became of a planted slip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mended {
    /// The diagram was still accepted.
    Unnoticed,
    /// The fixes gave back the original.
    Restored,
    /// These fixes gave something else.
    Otherwise(Vec<String>),
}

/// A copy of the diagram with one of [`SLIPS`], and the id of the symbol that has it. The copy is
/// built afresh, so that it keeps no trace of what was there.
pub fn plant(
    diagram: &Diagram,
    language: &Language,
    slip: Fault,
    random: &mut Rng,
) -> Option<(Diagram, String)> {
    let nodes = diagram.nodes().cloned().map(Symbol::Node);
    let mut symbols: Vec<Symbol> =
        nodes.chain(diagram.edges().cloned().map(Symbol::Edge)).collect();
    let other_kinds = |symbol: &Symbol| -> Vec<String> {
        let kinds = language.kinds().iter().filter(|kind| {
            is_read(language, &kind.name)
                && kind.role.is_edge() == symbol.as_edge().is_some()
                && kind.name != symbol.kind()
        });
        kinds.map(|kind| kind.name.clone()).collect()
    };
    let suits = |symbol: &Symbol| match slip {
        Fault::ChangedKind => !other_kinds(symbol).is_empty(),
        _ => symbol.as_edge().is_some(),
    };
    let places = (0..symbols.len()).filter(|&at| {
        let symbol = &symbols[at];
        is_read(language, symbol.kind()) && !diagram.is_decoration(symbol.id()) && suits(symbol)
    });
    let at = random.choice(places.collect::<Vec<_>>())?;
    let (id, kinds) = (symbols[at].id().to_owned(), other_kinds(&symbols[at]));
    match (slip, &mut symbols[at]) {
        (Fault::ChangedKind, Symbol::Node(Node { kind, .. }) | Symbol::Edge(Edge { kind, .. })) => {
            *kind = random.choice(kinds)?;
        }
        (Fault::LooseEnd, Symbol::Edge(edge)) => loosen(diagram, language, edge, random)?,
        (Fault::ReversedEdge, Symbol::Edge(edge)) => {
            std::mem::swap(&mut edge.from, &mut edge.to);
            edge.waypoints.reverse();
        }
        (Fault::DeletedEdge, _) => drop(symbols.remove(at)),
        _ => return None,
    }
    Some((Diagram::from_symbols(diagram.language(), symbols).ok()?, id))
}

fn is_read(language: &Language, kind: &str) -> bool {
    language.kind(kind).is_some_and(|kind| !matches!(kind.role, Role::Frame | Role::Note))
}

/// Leaves one end short of its node, and a little to one side.
fn loosen(diagram: &Diagram, language: &Language, edge: &mut Edge, random: &mut Rng) -> Option<()> {
    let centre_and_reach = |end: &End| {
        let node = diagram.node(end.node()?)?;
        let (kind, corner) = (language.kind(&node.kind)?, node.position?);
        let half = [node.width.unwrap_or(kind.width), node.height.unwrap_or(kind.height)]
            .map(|size| size / 2.0);
        Some((Point { x: corner.x + half[0], y: corner.y + half[1] }, half))
    };
    let (end, other, bend) = match random.bool() {
        true => (&mut edge.to, &edge.from, edge.waypoints.last()),
        false => (&mut edge.from, &edge.to, edge.waypoints.first()),
    };
    let (gap, stray) = (random.choice(GAPS)?, STRAY * (2.0 * random.f64() - 1.0));
    let near = centre_and_reach(end).zip(centre_and_reach(other)).map(|((centre, half), far)| {
        let before = bend.unwrap_or(&far.0);
        let (sin, cos) = ((before.y - centre.y).atan2(before.x - centre.x) + stray).sin_cos();
        let length = gap + (half[0] / cos.abs()).min(half[1] / sin.abs());
        Point { x: centre.x + length * cos, y: centre.y + length * sin }
    });
    *end = End::Loose(near.unwrap_or_default());
    Some(())
}

/// Applies each error's first fix until none is left or none applies, and compares.
pub fn mend(original: &Diagram, slipped: Diagram, language: &Language) -> Mended {
    let mut session = Session::new(language.clone(), slipped).expect("a slip keeps to the kinds");
    if session.verdict() == Verdict::Accepted {
        return Mended::Unnoticed;
    }
    let mut titles = Vec::new();
    while titles.len() < MOST_FIXES {
        let errors = session.problems().iter().filter(|it| it.severity == Severity::Error).count();
        let Some(fix) = (0..errors).find_map(|index| session.fixes(index).into_iter().next())
        else {
            break;
        };
        session.apply(&fix.edits).expect("a fix applies");
        titles.push(fix.title);
    }
    if structure(session.diagram()) == structure(original) {
        Mended::Restored
    } else {
        Mended::Otherwise(titles)
    }
}

/// Each node's id, kind and container, and each edge's kind, tail and head.
fn structure(diagram: &Diagram) -> [Vec<[Option<&str>; 3]>; 2] {
    let nodes = diagram.nodes().map(|it| [Some(&*it.id), Some(&*it.kind), it.parent.as_deref()]);
    let edges = diagram.edges().map(|it| [Some(&*it.kind), it.from.node(), it.to.node()]);
    let mut lists: [Vec<_>; 2] = [nodes.collect(), edges.collect()];
    lists.iter_mut().for_each(|list| list.sort_unstable());
    lists
}

/// For each of [`SLIPS`], how many were restored, noticed and planted. It prints as cells of a table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally([[u32; 3]; 4]);

impl Tally {
    /// The headings of its cells.
    pub const HEADINGS: &str =
        "Loose end | Reversed edge | Changed kind | Deleted edge | All | Still accepted";

    /// Counts one slip.
    pub fn add(&mut self, slip: Fault, mended: &Mended) {
        for (counts, _) in self.0.iter_mut().zip(SLIPS).filter(|pair| pair.1 == slip) {
            counts[0] += u32::from(*mended == Mended::Restored);
            counts[1] += u32::from(*mended != Mended::Unnoticed);
            counts[2] += 1;
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = [0, 1, 2].map(|at| self.0.iter().map(|counts| counts[at]).sum::<u32>());
        for [restored, noticed, _] in self.0.into_iter().chain([all]) {
            match noticed {
                0 => f.write_str("- | ")?,
                _ => {
                    let share = 100.0 * f64::from(restored) / f64::from(noticed);
                    write!(f, "{share:.1}% of {noticed} | ")?;
                }
            }
        }
        write!(f, "{}", all[2] - all[1])
    }
}
