//! Copies of what the parser built and did, for the inspector.

use super::budget::Budget;
use super::forest::{Forest, TreeId};
use super::moves::{Move, MoveKind};
use super::piece::Piece;
use super::rendezvous::Rendezvous;
use super::search::{NodeId, Search, Verdict};
use super::sentence::{self, Sentence};
use super::settle::Settler;
use super::{Parser, Scope};
use crate::diagram::Slot;
use crate::grammar::{ProductionId, SymbolId};
use crate::order::Sort;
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
        self.settler.forest().epoch()
    }

    /// The subtrees as they stand.
    pub(crate) fn observe_forest(&mut self) -> Observed {
        self.settle();
        let scope = Scope::new(&self.language, &self.input);
        self.budget.allow(false);
        self.budget.renew(scope);
        let sentence = whole_sentence(scope, &self.settler, &mut self.budget);
        if sentence.is_none() && !scope.grammar.order_free {
            return self.observe_search(false);
        }
        copy_settled(scope, &self.settler, sentence)
    }

    /// Parses again from nothing, and notes each move.
    pub(crate) fn observe_moves(&mut self) -> Observed {
        let scope = Scope::new(&self.language, &self.input);
        if !scope.grammar.order_free {
            return self.observe_search(false);
        }
        let mut budget = Budget::noting_moves();
        budget.renew(scope);
        let mut settler = Settler::new(scope.grammar);
        let all: Vec<Slot> = (0..self.input.slot_count()).collect();
        settler.update(scope, &self.screen, &all, &mut budget);
        let mut moves = budget.take_moves();
        let sentence = whole_sentence(scope, &settler, &mut budget);
        let is_sentence = sentence.is_some();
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

    /// Runs the forking parser, on to the last derivation if `exhaustive`.
    pub(crate) fn observe_search(&mut self, exhaustive: bool) -> Observed {
        let scope = Scope::new(&self.language, &self.input);
        self.budget.allow(false);
        self.budget.renew(scope);
        let mut search = Search::new(scope, &self.screen, self.input.symbols());
        search.others = exhaustive.then(Vec::new);
        let verdict = search.run(exhaustive, &mut self.budget);
        let copy = |piece, production, children: &[(usize, NodeId)]| {
            subtree(piece, production, children.iter().map(|child| child.1 as usize).collect())
        };
        let trees = search.nodes.iter().map(|it| copy(&it.piece, it.production, &it.children));
        let mut observed = Observed {
            trees: trees.collect(),
            ran_out: self.budget.is_spent(),
            ..Observed::default()
        };
        let Verdict::Accepted { root, .. } = verdict else {
            (observed.roots, observed.moves) = search.furthest_path();
            return observed;
        };
        observed.roots = vec![root as usize];
        observed.moves = search.path_of(root);
        for (node, ways) in search.alternatives() {
            let mut list = vec![node as usize];
            for (production, children) in ways {
                list.push(observed.trees.len());
                let piece = &search.nodes[node as usize].piece;
                observed.trees.push(copy(piece, Some(production), &children));
            }
            observed.alternatives.push(list);
        }
        observed
    }
}

fn whole_sentence(scope: Scope, settler: &Settler, budget: &mut Budget) -> Option<Sentence> {
    sentence::read(scope, settler, budget).filter(|sentence| sentence.takes_all(settler))
}

fn copy_settled(scope: Scope, settler: &Settler, sentence: Option<Sentence>) -> Observed {
    let forest: &Forest = settler.forest();
    let in_order = |mut children: Vec<(usize, TreeId)>| -> Vec<usize> {
        children.order_by_key(|&(part, id)| (part, forest[id].piece.first));
        children.into_iter().map(|child| child.1 as usize).collect()
    };
    let copy = |id: TreeId| {
        let tree = &forest[id];
        let children = tree.children.iter().map(|&(part, id)| (part as usize, id)).collect();
        let production = tree.production.map(|id| id as ProductionId);
        Subtree { born: Some(tree.born), ..subtree(&tree.piece, production, in_order(children)) }
    };
    let mut trees: Vec<Subtree> = (0..forest.capacity()).map(copy).collect();
    let roots = match sentence {
        Some(Sentence { production: None, children }) => in_order(children),
        Some(Sentence { production, children }) => {
            let (symbol, children) = (scope.grammar.start, in_order(children));
            trees.push(Subtree { symbol, production, slot: None, children, born: None });
            vec![trees.len() - 1]
        }
        None => in_order(settler.shelf().all().map(|id| (0, id)).collect()),
    };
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
    runs.order_by_key(|run| std::cmp::Reverse(run.0));
    runs.into_iter().take(NEAR_MISSES).flat_map(|run| run.1).collect()
}
