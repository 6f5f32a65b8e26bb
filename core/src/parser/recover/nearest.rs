//! Finding the production that came nearest to matching, where every symbol is sound by itself.
//!
//! A *near miss* is a whole handle but for one thing: a node is of the wrong kind, or a condition
//! fails. Each is patched, that is, reduced as though it matched, and the parse goes on. If it
//! reaches a sentence, the patches in that sentence are all that is wrong.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::Slot;
use crate::grammar::{ProductionId, SymbolId, Test};
use crate::parser::fault::{Cause, Fault};
use crate::parser::forest::{Children, TreeId};
use crate::parser::packed::Packed;
use crate::parser::piece::Piece;
use crate::parser::screen::fitting;
use crate::parser::synthesize::{apply, at, failed_conditions};
use crate::parser::{Budget, Scope};

struct Miss {
    production: ProductionId,
    children: Children,
    piece: Piece,
    fault: Fault,
    /// Whether it is wrong whatever else is, or is yet to be drawn.
    is_sure: bool,
    /// Where the symbol at fault is written in the production. What opens a construct is taken
    /// to be right, and what closes it to be wrong.
    written: usize,
}

/// The faults, and whether the diagram would be a sentence without them. Only that can bear out a guess.
pub(super) fn near_misses(
    scope: Scope,
    mut packed: Packed,
    mut may_guess: bool,
    budget: &mut Budget,
) -> (Vec<Fault>, bool) {
    let mut patches: FxHashMap<TreeId, Miss> = FxHashMap::default();
    packed.run(scope, budget);
    while packed.sentence().is_none() && !budget.is_spent() {
        let before = patches.len();
        let mut found = misses(scope, &mut packed, false, budget);
        // Guesses are made once, and last.
        if found.iter().any(|miss| miss.is_sure) {
            found.retain(|miss| miss.is_sure);
        } else if may_guess {
            may_guess = false;
            found = misses(scope, &mut packed, true, budget);
        } else {
            break;
        }
        found.sort_by_key(|miss| Reverse(miss.written));
        for miss in found {
            let tree =
                packed.patch(scope, miss.production, &miss.children, miss.piece.clone(), budget);
            patches.extend(tree.map(|tree| (tree, miss)));
        }
        if patches.len() == before {
            break;
        }
        packed.run(scope, budget);
    }

    let (mut used, mut pending) = (Vec::new(), Vec::from_iter(packed.sentence()));
    while let Some(id) = pending.pop() {
        used.extend(patches.contains_key(&id).then_some(id));
        pending.extend(packed.forest()[id].children.iter().map(|child| child.1));
    }
    let is_all = !used.is_empty() && used.iter().filter(|id| !patches[id].is_sure).count() <= 1;
    patches.retain(|id, miss| if is_all { used.contains(id) } else { miss.is_sure });
    let mut faults: Vec<Fault> = patches.into_values().map(|miss| miss.fault).collect();
    faults.sort_by_key(|fault| (scope.input.rank(fault.symbols[0]), fault.cause));
    faults.dedup_by_key(|fault| fault.subject());
    (faults, is_all)
}

/// Unless `anywhere`, only the nodes that are in no subtree are tried as other kinds.
fn misses(scope: Scope, packed: &mut Packed, anywhere: bool, budget: &mut Budget) -> Vec<Miss> {
    let stuck = packed.stuck(scope);
    let is_stuck: FxHashSet<TreeId> = stuck.iter().copied().collect();
    let largest = packed.largest();
    budget.spend(0, largest.len());
    let mut misses = Vec::new();

    for leaf in if anywhere { packed.seeds().to_vec() } else { stuck } {
        let piece = packed.forest()[leaf].piece.clone();
        for symbol in likes(scope, piece.symbol) {
            let fits = fitting(scope, piece.slot(), symbol);
            if fits == 0 || budget.is_spent() {
                continue;
            }
            let alias = packed.add_alias(leaf, Piece::terminal(scope, piece.slot(), symbol, fits));
            for (production, children) in packed.handles_around(scope, alias, budget) {
                let mut miss = miscast(scope, packed, production, children, alias);
                miss.iter_mut().for_each(|miss| {
                    let mut partners =
                        miss.fault.symbols.iter().filter_map(|&it| packed.forest().leaf(it));
                    miss.is_sure &= partners.all(|it| is_stuck.contains(&it));
                });
                misses.extend(miss);
            }
        }
    }
    for root in largest.into_iter().filter(|_| scope.tables.scanning.has_late_conditions) {
        for (production, children) in packed.handles_around(scope, root, budget) {
            misses.extend(unmet(scope, packed, production, children, &is_stuck));
        }
    }
    misses
}

/// The other nodes that have the same attaching points.
fn likes<'a>(scope: Scope<'a>, symbol: SymbolId) -> impl Iterator<Item = SymbolId> {
    let grammar = scope.grammar;
    let role =
        move |symbol| grammar.kind_of(symbol).map(|kind| kind.role).filter(|it| !it.is_edge());
    (0..grammar.symbols.len()).filter(move |&other| {
        other != symbol
            && role(symbol).is_some_and(|own| role(other) == Some(own))
            && grammar.symbols[other].attributes == grammar.symbols[symbol].attributes
    })
}

fn handle<'a>(packed: &'a Packed, children: &Children) -> Vec<(usize, &'a Piece)> {
    children.iter().map(|&(part, id)| (part as usize, &packed.forest()[id].piece)).collect()
}

/// A handle in which `alias` stands for a node of another kind.
fn miscast(
    scope: Scope,
    packed: &Packed,
    production: ProductionId,
    children: Children,
    alias: TreeId,
) -> Option<Miss> {
    let (handle, own) = (handle(packed, &children), &packed.forest()[alias].piece);
    let part = children.iter().find(|child| child.1 == alias)?.0 as usize;
    if children.len() < 2 || failed_conditions(scope, production, &handle).next().is_some() {
        return None;
    }
    let is_partner =
        |piece: &&Piece| scope.grammar.is_node_symbol(piece.symbol) && piece.slot() != own.slot();
    let partners = handle.iter().map(|entry| entry.1).filter(is_partner);
    let symbols: Vec<Slot> = std::iter::once(own).chain(partners).map(Piece::slot).collect();
    let rule = &scope.grammar.productions[production];
    Some(Miss {
        production,
        piece: apply(scope, production, &handle)?.piece,
        fault: Fault::new(Cause::Miscast(production, own.symbol), &symbols, false)
            .blaming(&symbols[..1]),
        is_sure: symbols.len() > 1 && scope.tables.scanning.pairs_nodes[production],
        written: rule.written.items.get(part).copied().unwrap_or(part),
        children,
    })
}

/// A handle of which a condition fails.
fn unmet(
    scope: Scope,
    packed: &Packed,
    production: ProductionId,
    children: Children,
    stuck: &FxHashSet<TreeId>,
) -> Option<Miss> {
    let (handle, conditions) =
        (handle(packed, &children), &scope.grammar.productions[production].conditions);
    let failed: Vec<usize> = failed_conditions(scope, production, &handle).collect();
    let index =
        *failed.first().filter(|_| failed.iter().all(|&it| !conditions[it].disambiguates))?;
    let test = &conditions[index].test;
    let [first, second] = test.parts();
    let mut pairs = at(&handle, first).flat_map(|a| at(&handle, second).map(move |b| [a, b]));
    let pair = pairs.find(|&[a, b]| (first != second || a == b) && !scope.passes(test, [a, b]))?;
    let mut symbols = pair.map(Piece::slot).to_vec();
    symbols.dedup();
    Some(Miss {
        production,
        piece: apply(scope, production, &handle)?.piece,
        fault: Fault::new(Cause::Failed(production, index), &symbols, false)
            .blaming(&symbols[symbols.len() - 1..]),
        // Drawing on cannot take a relation away.
        is_sure: matches!(test, Test::Related { negated: true, .. })
            && children.iter().any(|child| stuck.contains(&child.1)),
        written: usize::MAX,
        children,
    })
}
