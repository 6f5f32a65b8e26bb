//! Copies of what the parser built and did, for the inspector.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::forest::{Forest, TreeId};
use super::forests::leaves;
use super::moves::{Move, MoveKind};
use super::packed::Packed;
use super::piece::Piece;
use super::rendezvous::Rendezvous;
use super::sentence::{self, Sentence};
use super::settle::Settler;
use super::{Parser, Scope};
use crate::diagram::Slot;
use crate::grammar::{ProductionId, SymbolId};
use crate::tables::Dotted;

/// How many of the productions that came nearest are shown at a failure.
const NEAR_MISSES: usize = 3;

#[derive(Debug)]
pub(crate) struct Subtree {
    pub(crate) symbol: SymbolId,
    pub(crate) production: Option<ProductionId>,
    /// Only for a drawn terminal.
    pub(crate) slot: Option<Slot>,
    pub(crate) children: Vec<usize>,
    /// The [`Parser::epoch`] at which it was made, if it is kept from edit to edit.
    pub(crate) born: Option<u32>,
}

/// Subtrees, which refer to each other by index, and what is known of them.
#[derive(Debug, Default)]
pub(crate) struct Observed {
    pub(crate) trees: Vec<Subtree>,
    pub(crate) roots: Vec<usize>,
    pub(crate) moves: Vec<Move>,
    /// Each list holds derivations of the same symbols.
    pub(crate) alternatives: Vec<Vec<usize>>,
    pub(crate) ran_out: bool,
}

fn subtree(piece: &Piece, production: Option<ProductionId>, children: Vec<usize>) -> Subtree {
    let slot = (production.is_none() && piece.size > 0).then(|| piece.slot());
    Subtree { symbol: piece.symbol, production, slot, children, born: None }
}

impl Parser {
    /// Counts the updates so far.
    pub(crate) fn epoch(&mut self) -> u32 {
        self.settle();
        self.forests.settler.forest().epoch()
    }

    /// The subtrees as they stand.
    pub(crate) fn observe_forest(&mut self) -> Observed {
        self.settle();
        let scope = Scope::new(&self.language, &self.input);
        self.budget.allow(false);
        self.budget.renew(scope);
        let sentence = sentence::whole(scope, &self.forests.settler, &mut self.budget);
        match self.forests.packed().filter(|_| sentence.is_none()) {
            Some(packed) => copy_packed(packed),
            None => copy_settled(scope, &self.forests.settler, sentence),
        }
    }

    /// Parses again from nothing, and notes each move.
    pub(crate) fn observe_moves(&mut self) -> Observed {
        let scope = Scope::new(&self.language, &self.input);
        let mut budget = Budget::noting_moves();
        budget.renew(scope);
        let mut settler = Settler::new(scope.grammar);
        settler.start_again(scope, &self.screen, &mut budget);
        let mut moves = budget.take_moves();
        let sentence = sentence::whole(scope, &settler, &mut budget);
        let is_sentence = sentence.is_some();
        if !is_sentence && self.forests.packed().is_some_and(|it| it.sentence().is_some()) {
            budget.take_moves();
            budget.renew(scope);
            let mut packed = Packed::new(scope, leaves(scope, &self.screen), false);
            packed.run(scope, &mut budget);
            return Observed { moves: budget.take_moves(), ..copy_packed(&packed) };
        }
        let mut observed = copy_settled(scope, &settler, sentence);
        let reading = budget.take_moves();
        if is_sentence {
            let root = observed.roots[0];
            if let Some(production) =
                observed.trees[root].production.filter(|_| !reading.is_empty())
            {
                let is_own = |it: &Move| it.item.is_some_and(|item| item.production == production);
                moves.extend(reading.into_iter().filter(is_own));
                moves.push(Move::of(MoveKind::Reduce, root as TreeId));
            }
        } else {
            moves.extend(near_misses(scope, &settler, &observed.roots, &mut budget));
        }
        observed.moves = moves;
        observed
    }

    /// Finds every derivation, and lists the parts of the sentence that have several, smallest first.
    pub(crate) fn observe_ways(&mut self) -> Observed {
        let scope = Scope::new(&self.language, &self.input);
        self.budget.allow(false);
        self.budget.renew(scope);
        let mut packed = Packed::new(scope, leaves(scope, &self.screen), true);
        packed.run(scope, &mut self.budget);
        let (forest, mut observed) = (packed.forest(), copy_packed(&packed));
        let mut others: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for way in packed.ways() {
            others.entry(way.of as usize).or_default().push(observed.trees.len());
            let children = in_order(forest, &way.children);
            observed.trees.push(subtree(&forest[way.of].piece, Some(way.production), children));
        }
        let mut pending = Vec::from_iter(packed.sentence().map(|id| id as usize));
        let mut is_seen = vec![false; observed.trees.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_seen[id], true) {
                let ways = others.remove(&id).unwrap_or_default();
                pending.extend(observed.trees[id].children.iter().chain(&ways));
                observed.alternatives.extend((!ways.is_empty()).then(|| [vec![id], ways].concat()));
            }
        }
        let piece = |ways: &Vec<usize>| &forest[ways[0] as TreeId].piece;
        observed.alternatives.sort_by_key(|ways| (piece(ways).size, piece(ways).first));
        observed
    }
}

fn in_order(forest: &Forest, children: &[(u32, TreeId)]) -> Vec<usize> {
    let mut children = children.to_vec();
    children.sort_by_key(|&(part, id)| (part, forest[id].piece.first));
    children.into_iter().map(|child| child.1 as usize).collect()
}

fn copy_trees(forest: &Forest, is_kept: bool) -> Vec<Subtree> {
    let copy = |id: TreeId| {
        let tree = &forest[id];
        let production = tree.production.map(|id| id as ProductionId);
        let born = is_kept.then_some(tree.born);
        Subtree { born, ..subtree(&tree.piece, production, in_order(forest, &tree.children)) }
    };
    (0..forest.capacity()).map(copy).collect()
}

fn copy_packed(packed: &Packed) -> Observed {
    let roots = packed.sentence().map_or_else(|| packed.largest(), |root| vec![root]);
    Observed {
        trees: copy_trees(packed.forest(), false),
        roots: roots.into_iter().map(|id| id as usize).collect(),
        ran_out: !packed.is_complete(),
        ..Observed::default()
    }
}

fn copy_settled(scope: Scope, settler: &Settler, sentence: Option<Sentence>) -> Observed {
    let forest = settler.forest();
    let mut trees = copy_trees(forest, true);
    let production = sentence.as_ref().and_then(|sentence| sentence.production);
    let roots: Vec<(u32, TreeId)> = match sentence {
        Some(sentence) => sentence.children.iter().map(|&(part, id)| (part as u32, id)).collect(),
        None => settler.roots().map(|id| (0, id)).collect(),
    };
    let mut roots = in_order(forest, &roots);
    if production.is_some() {
        let children = std::mem::replace(&mut roots, vec![trees.len()]);
        trees.push(Subtree {
            symbol: scope.grammar.start,
            production,
            slot: None,
            children,
            born: None,
        });
    }
    Observed { trees, roots, ran_out: settler.is_interrupted(), ..Observed::default() }
}

/// Starts a forward parser at each root, and keeps the runs that got furthest.
fn near_misses(scope: Scope, settler: &Settler, roots: &[usize], budget: &mut Budget) -> Vec<Move> {
    let (forest, shelf) = (settler.forest(), settler.shelf());
    let mut runs: Vec<(usize, Vec<Move>)> = Vec::new();
    for root in roots.iter().map(|&root| root as TreeId) {
        for at in scope.tables.occurrences.of(forest[root].piece.symbol) {
            if at.part > 0 || budget.is_spent() {
                continue;
            }
            let mut parsers = Rendezvous::new(scope, forest, shelf, budget);
            let is_found = parsers.opening_with(at.production, root);
            let mut run = budget.take_moves();
            let dot = |it: &Move| it.item.map_or(0, |item: Dotted| item.dot);
            let furthest = (0..run.len()).rev().max_by_key(|&index| dot(&run[index]));
            let Some(furthest) = furthest.filter(|_| !is_found) else { continue };
            run.truncate(furthest + 1);
            let last = run[furthest];
            run.push(Move { kind: MoveKind::Stuck, ..last });
            runs.push((dot(&last), run));
        }
    }
    runs.sort_by_key(|run| std::cmp::Reverse(run.0));
    runs.into_iter().take(NEAR_MISSES).flat_map(|run| run.1).collect()
}
