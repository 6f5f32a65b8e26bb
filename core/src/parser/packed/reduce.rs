//! Making a subtree of a handle whose parts may overlap, and packing it.

use smallvec::SmallVec;

use super::loans::Loans;
use super::{Cover, Item, Packed, Way, hash};
use crate::grammar::{Meaning, Place, ProductionId};
use crate::parser::forest::{Children, TreeId};
use crate::parser::piece::{Piece, Pin};
use crate::parser::synthesize::{Reduction, reduce};
use crate::parser::{Budget, Move, MoveKind, Scope, looks};
use crate::tables::Occurrence;

/// Copying a cover is free up to this many blocks.
const FREE_BLOCKS: usize = 10;

impl Packed {
    pub(super) fn reduce_all(
        &mut self,
        scope: Scope,
        handles: Vec<(ProductionId, Children)>,
        budget: &mut Budget,
    ) {
        for (id, children) in handles {
            if self.may_stop(budget) {
                return;
            } else if scope.grammar.productions[id].parts.iter().any(|it| it.repeat.allows_many()) {
                self.choose_members(scope, id, &children, budget);
            } else if children.iter().all(|child| !self.item(child.1).is_hidden) {
                self.reduce(scope, id, &children, budget);
            }
        }
    }

    /// The subtree that stands for the handle, if it is one.
    pub(super) fn reduce(
        &mut self,
        scope: Scope,
        id: ProductionId,
        children: &[(u32, TreeId)],
        budget: &mut Budget,
    ) -> Option<TreeId> {
        let added = scope.tables.runs.added(id).filter(|_| self.regroups());
        if children
            .iter()
            .any(|&(part, child)| Some(part as usize) == added && self.item(child).is_run)
        {
            return None;
        }
        let child = |part: usize| Some(children.iter().find(|it| it.0 as usize == part)?.1);
        let chained = scope.tables.runs.chained(scope.grammar, id).filter(|_| added.is_some());
        let chained = chained.and_then(|[first, last]| Some((child(first)?, child(last)?)));
        let earlier_head = chained.and_then(|(first, _)| self.item(first).head);
        if earlier_head.is_some_and(|head| self.chains.park(head, id, children)) {
            return None;
        }
        let head = earlier_head.or(chained.map(|(first, _)| first));
        let item = match self.join(scope, id, children, budget) {
            Ok(item) => Item { is_run: added.is_some(), head, ..item },
            Err(shared) => {
                self.note_clash(scope, id, children, shared, budget);
                return None;
            }
        };
        let handle: SmallVec<[(usize, &Piece); 6]> = children
            .iter()
            .map(|&(part, child)| (part as usize, &self.forest[child].piece))
            .collect();
        let reduction = reduce(scope, id, &handle)?;
        budget.spend(id, (reduction.piece.pins.len() + item.loans.len()) / 16);
        drop(handle);
        if let Some((first, last)) = chained.filter(|_| earlier_head.is_none()) {
            self.chains.link(first, last);
        }
        let tree = self.add(scope, id, children, item, reduction, budget)?;
        self.note_members(scope, id, children, tree);
        Some(tree)
    }

    /// Takes a handle that came near to matching as though it did. Its parts share nothing.
    pub(in crate::parser) fn patch(
        &mut self,
        scope: Scope,
        id: ProductionId,
        children: &[(u32, TreeId)],
        piece: Piece,
        budget: &mut Budget,
    ) -> Option<TreeId> {
        let item = self.join(scope, id, children, budget).ok()?;
        self.is_complete = false;
        let is_new = self.known.len();
        let tree = self.add(
            scope,
            id,
            children,
            item,
            Reduction { piece, ..Reduction::default() },
            budget,
        );
        tree.filter(|_| self.known.len() > is_new)
    }

    /// What the parts come to together, or else a drawn symbol that two of them cover.
    fn join(
        &self,
        scope: Scope,
        id: ProductionId,
        children: &[(u32, TreeId)],
        budget: &mut Budget,
    ) -> Result<Item, crate::diagram::Slot> {
        let production = &scope.grammar.productions[id];
        let read = || {
            let own = children.iter().filter(|child| !production.is_context(child.0 as usize));
            own.map(|child| self.item(child.1))
        };
        let mut item = Item::default();
        for part in read() {
            if let Some(shared) = item.cover.shared(&part.cover) {
                return Err(shared);
            }
            item.cover.add(&part.cover);
            item.sum = item.sum.wrapping_add(part.sum);
            item.leaves += part.leaves;
        }
        let context = children.iter().filter(|child| production.is_context(child.0 as usize));
        if let Some(held) =
            context.map(|it| self.forest[it.1].piece.slot()).find(|&it| item.cover.contains(it))
        {
            return Err(held);
        }
        budget.spend(id, item.cover.blocks().saturating_sub(FREE_BLOCKS));
        item.loans = Loans::join(read().map(|part| &part.loans));
        if self.ways.is_some() {
            let shapes = children.iter().map(|child| self.item(child.1).shape);
            item.shape =
                hash((production.line, production.parts.len(), shapes.fold(0, u64::wrapping_add)));
        }
        Ok(item)
    }

    fn add(
        &mut self,
        scope: Scope,
        id: ProductionId,
        children: &[(u32, TreeId)],
        mut item: Item,
        Reduction { piece, reinserted, claims }: Reduction,
        budget: &mut Budget,
    ) -> Option<TreeId> {
        let may_owe =
            if scope.tables.scanning.may_owe[piece.symbol] { self.seeds.len() } else { 0 };
        // A symbol that is read both before and after it is put back would be counted without end.
        let is_overfull =
            |pin: &Pin| !pin.spot.is_area() && pin.weight > scope.input.degree(pin.spot);
        if item.loans.owed.len() > may_owe
            || reinserted.iter().chain([&piece]).flat_map(|it| &it.pins).any(is_overfull)
            || self.regroups() && !self.is_of_use(scope, &piece, &item)
        {
            return None;
        }
        item.loans.claims.extend(claims);
        reinserted.into_iter().for_each(|piece| item.loans.lent.push(self.reinsert(scope, piece)));
        item.loans = item.loans.sorted()?;
        let is_sentence = piece.symbol == scope.grammar.start
            && item.leaves == self.seeds.len()
            && item.loans.is_settled()
            && piece.is_sealed(scope.input);
        let parts = children.iter().map(|&(part, child)| (part as usize, child));
        if is_sentence && !looks::are_in_order(scope, &self.forest, Some(id), parts, budget) {
            self.met_disorder = true;
            return None;
        }
        // All sentences are one, whatever their attributes.
        item.key = match is_sentence {
            true => 0,
            false if self.is_unpacked => hash((id, children)),
            false => hash((piece.symbol, &piece.pins, item.sum, &item.loans, item.is_run)),
        };
        if let Some(&known) = self.known.get(&item.key) {
            let is_other = self.item(known).shape != item.shape;
            if let Some(ways) = self.ways.as_mut().filter(|_| is_other) {
                budget.spend(id, ways.len() / 64);
                if !ways.iter().any(|way| (way.of, way.shape) == (known, item.shape)) {
                    ways.push(Way {
                        of: known,
                        production: id,
                        children: children.into(),
                        shape: item.shape,
                    });
                }
            }
            return Some(known);
        }
        if let Some(larger) = self.larger(scope, &piece, &item, id, budget).filter(|_| !is_sentence)
        {
            return Some(larger);
        }
        let tree = self.forest.add_alternative(piece, Some(id), children);
        self.put(tree, item);
        self.hide_smaller(scope, tree);
        budget.note(|| Move::of(MoveKind::Reduce, tree));
        if is_sentence {
            self.sentence = Some(tree);
        }
        Some(tree)
    }

    /// The leaf for a symbol that is put back. Equal ones are one, whoever puts them back.
    fn reinsert(&mut self, scope: Scope, piece: Piece) -> TreeId {
        let drawn = scope.grammar.kind_of(piece.symbol).map(|_| piece.first);
        let key = hash((piece.symbol, &piece.pins, piece.fits, drawn));
        self.known.get(&key).copied().unwrap_or_else(|| {
            let leaf = self.forest.add_alternative(piece, None, &[]);
            let loans = Loans { owed: vec![leaf], ..Loans::default() };
            self.put(leaf, Item { loans, shape: key, key, ..Item::default() });
            leaf
        })
    }

    /// False if what is beside a subtree shows that no sentence has it.
    fn is_of_use(&self, scope: Scope, piece: &Piece, item: &Item) -> bool {
        let Scope { grammar, tables, input } = scope;
        piece.pins.iter().all(|pin| {
            let slot = pin.spot.slot();
            if pin.spot.is_area() {
                let relations = 0..grammar.relations.len();
                return relations
                    .filter(|&relation| matches!(grammar.meaning(relation), Meaning::Next { .. }))
                    .all(|relation| !self.strands(scope, piece, &item.cover, slot, relation));
            }
            let is_beside = item.is_run
                && !pin.open
                && input.ports_at(pin.spot).nth(1).is_none()
                && self.forest.leaf(slot).is_some_and(|leaf| self.forest[leaf].piece.size == 1)
                && !item.cover.contains(slot);
            // The subtree may stand for one that holds fewer of the junction's points.
            input.symbol(slot).filter(|_| is_beside).is_none_or(|symbol| {
                let (end, port) =
                    ((piece.symbol, pin.attribute.into()), (symbol, pin.spot.attribute()));
                tables.runs.may_end(&tables.knots, end, port, input.degree(pin.spot) as usize - 1)
            })
        })
    }

    /// Whether a box next to one of a subtree's needs that one as a part which it can no longer be.
    fn strands(
        &self,
        scope: Scope,
        piece: &Piece,
        cover: &Cover,
        slot: u32,
        relation: usize,
    ) -> bool {
        let Scope { grammar, tables, input } = scope;
        let inverse = grammar.relations[relation].inverse;
        let can_be = |port| {
            let mut pins =
                piece.pins.iter().filter(|pin| pin.spot.is_area() && pin.spot.slot() == slot);
            pins.any(|pin| tables.joints.feeds((piece.symbol, pin.attribute.into()), port))
        };
        let is_served = |at: &Occurrence| {
            let production = &grammar.productions[at.production];
            let is_met = |own: Place, by: usize, other: Place| {
                own.part != at.part
                    || by != inverse
                    || !production.parts[other.part].repeat.is_required()
                    || can_be(production.attribute_at(other))
            };
            production.relations().filter(|it| !it.1.negated).all(|(earlier, it, later)| {
                is_met(earlier, it.relation, later)
                    && is_met(later, grammar.relations[it.relation].inverse, earlier)
            })
        };
        let mut is_stranded = false;
        input.each_related(grammar, slot, relation, |next| {
            let mut partners = 0;
            input.each_related(grammar, next, inverse, |_| partners += 1);
            let seed = self.forest.leaf(next).map(|leaf| &self.forest[leaf].piece);
            is_stranded |= partners == 1
                && !tables.scanning.reinserts
                && !cover.contains(next)
                && seed.is_some_and(|it| {
                    grammar.kind_of(it.symbol).is_some()
                        && !tables.occurrences.of(it.symbol).iter().any(is_served)
                });
        });
        is_stranded
    }
}
