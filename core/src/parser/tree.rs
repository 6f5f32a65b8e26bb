//! The parse tree of an accepted diagram.

use super::forests::Forests;
use super::screen::Screen;
use super::sentence::Sentence;
use super::{Budget, Scope, sentence};
use crate::diagram::Slot;
use crate::grammar::{ProductionId, SymbolId};

/// A tree in one list, the root first and each node before its children.
#[derive(Debug, Default)]
pub(crate) struct Derivation {
    pub(crate) nodes: Vec<Derived>,
}

#[derive(Debug)]
pub(crate) struct Derived {
    pub(crate) symbol: SymbolId,
    /// `None` for a terminal.
    pub(crate) production: Option<ProductionId>,
    /// The drawn symbol that it is, or that it opens with.
    pub(crate) anchor: Option<Slot>,
    /// Each with the part that it matched, earliest first within a part.
    pub(crate) children: Vec<(usize, usize)>,
}

pub(super) fn derive(
    scope: Scope,
    screen: &Screen,
    forests: &mut Forests,
    budget: &mut Budget,
) -> Option<Derivation> {
    budget.renew(scope);
    let (forest, sentence) = match sentence::whole(scope, &forests.settler, budget) {
        Some(sentence) => (forests.settler.forest(), sentence),
        None => {
            forests.decide(scope, screen, budget);
            let packed = forests.packed()?;
            (packed.forest(), Sentence::of(packed.sentence()?))
        }
    };
    let sorted = |mut children: Vec<(usize, u32)>| {
        children.sort_by_key(|&(part, id)| (part, forest[id].piece.first));
        children.into_iter().map(|(part, id)| (part, Some(id))).collect()
    };
    let root = sentence.production.map_or(Some(sentence.children[0].1), |_| None);
    Some(unfold(root, |id| match id.map(|id| &forest[id]) {
        Some(tree) => {
            let children = tree.children.iter().map(|&(part, id)| (part as usize, id)).collect();
            (describe(&tree.piece, tree.production.map(|id| id as usize)), sorted(children))
        }
        None => {
            let (symbol, production) = (scope.grammar.start, sentence.production);
            (
                Derived { symbol, production, anchor: None, children: vec![] },
                sorted(sentence.children.clone()),
            )
        }
    }))
}

fn describe(piece: &super::piece::Piece, production: Option<ProductionId>) -> Derived {
    let anchor = (production.is_none() && piece.size > 0).then(|| piece.slot());
    Derived { symbol: piece.symbol, production, anchor, children: Vec::new() }
}

fn unfold<T: Copy>(root: T, expand: impl Fn(T) -> (Derived, Vec<(usize, T)>)) -> Derivation {
    let mut sources = vec![root];
    let mut nodes: Vec<Derived> = Vec::new();
    while let Some(&source) = sources.get(nodes.len()) {
        let (mut node, children) = expand(source);
        for (part, child) in children {
            node.children.push((part, sources.len()));
            sources.push(child);
        }
        nodes.push(node);
    }
    for index in (0..nodes.len()).rev() {
        if let Some(&(_, first)) = nodes[index].children.first() {
            nodes[index].anchor = nodes[first].anchor;
        }
    }
    Derivation { nodes }
}
