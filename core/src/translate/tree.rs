//! The parse tree as rules see it: with each production's symbols in their written order, and
//! with sequences in one shape however they were parsed.

use crate::diagram::{Diagram, Slot, Symbol};
use crate::grammar::translation::Source;
use crate::grammar::translation::model::FormId;
use crate::grammar::{Part, Place, Production, Repeat};
use crate::parser::Derivation;

#[derive(Clone, Copy, Debug)]
pub(super) enum Child {
    Symbol(Slot),
    Branch(usize),
}

#[derive(Debug)]
pub(super) struct Branch {
    pub(super) form: FormId,
    /// Each with the number of the written symbol that it stands for, in that order.
    pub(super) children: Vec<(usize, Child)>,
    /// The drawn symbol that it stands for: its own first node, or else its own first edge, or
    /// else that of its first part.
    pub(super) subject: Option<Slot>,
    /// Whether that symbol is all that it holds.
    is_lone: bool,
}

/// The root is the first branch, and each comes before its children.
#[derive(Debug)]
pub(super) struct Tree {
    pub(super) branches: Vec<Branch>,
}

/// A branch that is yet to be made.
enum Pending {
    Node(usize),
    /// A sequence by this production, whose members are listed from the last to the first.
    Rest(usize, Vec<usize>),
}

impl Tree {
    pub(super) fn new(derivation: &Derivation, source: &Source, diagram: &Diagram) -> Self {
        let productions = &source.grammar.productions;
        let mut pending = std::collections::VecDeque::from([Pending::Node(0)]);
        let (mut branches, mut made_by) = (Vec::new(), Vec::new());
        while let Some(mut next) = pending.pop_front() {
            if let Pending::Node(node) = next
                && let Some(id) = derivation.nodes[node].production
                && is_associative(&productions[id], source)
            {
                next = Pending::Rest(id, members(derivation, source, node));
            }
            let (id, mut parts) = match next {
                Pending::Node(node) => {
                    let Some(id) = derivation.nodes[node].production else { continue };
                    let items = &productions[id].written.items;
                    let children = derivation.nodes[node].children.iter();
                    (id, children.map(|&(part, it)| (items[part], Pending::Node(it))).collect())
                }
                Pending::Rest(id, mut members) => {
                    let first = Pending::Node(members.pop().unwrap_or_default());
                    let rest = match members[..] {
                        [last] => Pending::Node(last),
                        _ => Pending::Rest(id, members),
                    };
                    (id, vec![(0, first), (1, rest)])
                }
            };
            parts.sort_by_key(|(item, _)| *item);
            let mut children = Vec::new();
            for (item, part) in parts {
                match part {
                    // A terminal that was only put back is not drawn, and has no anchor.
                    Pending::Node(node) if derivation.nodes[node].production.is_none() => {
                        children.extend(
                            derivation.nodes[node].anchor.map(|it| (item, Child::Symbol(it))),
                        );
                    }
                    _ => {
                        children.push((item, Child::Branch(branches.len() + 1 + pending.len())));
                        pending.push_back(part);
                    }
                }
            }
            branches.push(Branch {
                form: productions[id].written.number,
                children,
                subject: None,
                is_lone: false,
            });
            made_by.push(&productions[id]);
        }
        let mut tree = Self { branches };
        for (index, production) in made_by.into_iter().enumerate().rev() {
            tree.finish(index, production, diagram);
        }
        tree
    }

    pub(super) fn subject(&self, child: Child) -> Option<Slot> {
        match child {
            Child::Symbol(slot) => Some(slot),
            Child::Branch(branch) => self.branches[branch].subject,
        }
    }

    /// Puts lists in the order of the file, unless the production orders them, and finds the subject.
    fn finish(&mut self, index: usize, production: &Production, diagram: &Diagram) {
        let mut children = std::mem::take(&mut self.branches[index].children);
        let is_edge = |slot: Slot| matches!(diagram.at(slot), Some(Symbol::Edge(_)));
        let ordered = || production.order.iter().flat_map(|order| &order.parts);
        for list in children.chunk_by_mut(|a, b| a.0 == b.0) {
            if ordered().all(|&part| production.written.items[part] != list[0].0) {
                list.sort_by_key(|&(_, child)| self.subject(child).map(|it| (is_edge(it), it)));
            }
        }
        let is_lone = |child: Child| match child {
            Child::Symbol(_) => true,
            Child::Branch(branch) => self.branches[branch].is_lone,
        };
        let all = || children.iter().map(|&(_, child)| child);
        let own = || all().filter(|&child| is_lone(child)).filter_map(|child| self.subject(child));
        let subject = own().find(|&slot| !is_edge(slot)).or(own().next());
        let subject = subject.or_else(|| all().find_map(|child| self.subject(child)));
        let is_lone = children.len() == 1 && all().all(is_lone);
        self.branches[index] =
            Branch { children, subject, is_lone, form: self.branches[index].form };
    }
}

/// The members of the sequence at a node, from the last to the first.
fn members(derivation: &Derivation, source: &Source, node: usize) -> Vec<usize> {
    let form = |node: usize| {
        derivation.nodes[node].production.map(|id| source.grammar.productions[id].written.number)
    };
    let (mut members, mut pending) = (Vec::new(), vec![node]);
    while let Some(next) = pending.pop() {
        match derivation.nodes[next].production.filter(|_| form(next) == form(node)) {
            Some(id) => {
                let mut halves = derivation.nodes[next].children.clone();
                halves.sort_by_key(|&(part, _)| source.grammar.productions[id].written.items[part]);
                pending.extend(halves.into_iter().map(|(_, half)| half));
            }
            None => members.push(next),
        }
    }
    members
}

/// Whether it is like `X(x, y) -> X(x, a) X(a, y)`: each half hands up its own attributes
/// unchanged, and is related by those that the other half hands up. Then every grouping of three
/// is as good as any other.
fn is_associative(production: &Production, source: &Source) -> bool {
    let is_half = |part: &Part| {
        part.repeat == Repeat::Once && source.notation.is_same(part.symbol, production.left)
    };
    if production.parts.len() != 2 || !production.parts.iter().all(is_half) {
        return false;
    }
    let comes_from = |part: usize, attribute: usize| {
        production.synthesize[attribute].union == [Place { part, attribute }]
    };
    (0..production.synthesize.len()).all(|it| comes_from(0, it) || comes_from(1, it))
        && production.conditions.is_empty()
        && production
            .relations()
            .all(|(a, _, b)| comes_from(1, a.attribute) && comes_from(0, b.attribute))
}
