//! Derivation trees: making one of about a given weight, and changing one a little.

use std::ops::Range;

use fastrand::Rng;

use crate::grammar::{Grammar, Part, Production, ProductionId, SymbolClass, SymbolId};

/// The most symbols in a sentence, so that a set of them is one word.
pub(super) const MOST_SYMBOLS: usize = 128;

/// The most steps in a derivation.
const MOST_STEPS: usize = 800;
/// A node weighs 2 and an edge 1. This stands for any weight that is out of reach.
const HEAVY: usize = 2 * MOST_SYMBOLS + 1;

/// A symbol in a derivation tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) symbol: SymbolId,
    /// A terminal has none.
    pub(super) production: Option<ProductionId>,
    /// Which part of its parent's production it stands for.
    pub(super) part: usize,
    pub(super) depth: usize,
    /// Decides whatever the grammar leaves open here, so that a change elsewhere does not.
    pub(super) dice: u64,
}

/// A tree, each step before its children.
#[derive(Clone, Debug)]
pub(super) struct Derivation(pub(super) Vec<Step>);

impl Derivation {
    pub(super) fn subtree(&self, at: usize) -> Range<usize> {
        let below = self.0[at + 1..].iter().take_while(|step| step.depth > self.0[at].depth);
        at..at + 1 + below.count()
    }

    pub(super) fn children(&self, at: usize) -> impl Iterator<Item = usize> {
        self.subtree(at).filter(move |&child| self.0[child].depth == self.0[at].depth + 1)
    }

    pub(super) fn parent(&self, at: usize) -> Option<usize> {
        self.0[..at].iter().rposition(|step| step.depth < self.0[at].depth)
    }

    /// Puts a tree in the place of these steps, as this part at this depth.
    fn splice(&mut self, old: Range<usize>, tree: &[Step], part: usize, depth: usize) {
        let moved = |step: &Step| Step { depth: step.depth - tree[0].depth + depth, ..*step };
        self.0.splice(old.clone(), tree.iter().map(moved));
        self.0[old.start].part = part;
    }

    fn replace(&mut self, at: usize, tree: &[Step]) {
        self.splice(self.subtree(at), tree, self.0[at].part, self.0[at].depth);
    }
}

pub(super) struct Deriver<'a> {
    grammar: &'a Grammar,
    productions: Vec<Vec<ProductionId>>,
    /// The least and the most that each symbol's trees weigh.
    least: Vec<usize>,
    most: Vec<usize>,
}

impl<'a> Deriver<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let own = |symbol: SymbolId| match grammar.symbols[symbol].class {
            SymbolClass::NonTerminal => None,
            SymbolClass::Drawn(_) if !grammar.is_edge_symbol(symbol) => Some(2),
            _ => Some(1),
        };
        let symbols = 0..grammar.symbols.len();
        let mut this = Self {
            grammar,
            productions: vec![Vec::new(); symbols.len()],
            least: symbols.clone().map(|symbol| own(symbol).unwrap_or(HEAVY)).collect(),
            most: symbols.map(|symbol| own(symbol).unwrap_or(0)).collect(),
        };
        for (id, production) in grammar.productions.iter().enumerate() {
            this.productions[production.left].push(id);
        }
        for _ in 0..MOST_STEPS {
            let before = (this.least.clone(), this.most.clone());
            for production in grammar.productions.iter().rev() {
                let ([least, most], left) = (this.weights(production), production.left);
                this.least[left] = this.least[left].min(least);
                this.most[left] = this.most[left].max(most);
            }
            if (&this.least, &this.most) == (&before.0, &before.1) {
                break;
            }
        }
        this
    }

    pub(super) fn is_too_large(&self, symbol: SymbolId) -> bool {
        self.least[symbol] >= HEAVY
    }

    /// The least and the most that a production's trees weigh.
    fn weights(&self, production: &Production) -> [usize; 2] {
        let least = |part: &Part| usize::from(part.repeat.is_required()) * self.least[part.symbol];
        let most =
            |part: &Part| if part.repeat.allows_many() { HEAVY } else { self.most[part.symbol] };
        let parts = production.parts.iter();
        [parts.clone().map(least).sum::<usize>(), parts.map(most).sum()].map(|it| it.min(HEAVY))
    }

    /// A random tree that weighs about so much, or as little more as it can.
    pub(super) fn derive(
        &self,
        symbol: SymbolId,
        weight: usize,
        random: &mut Rng,
    ) -> Option<Derivation> {
        self.grow(symbol, None, weight, random)
    }

    fn grow(
        &self,
        symbol: SymbolId,
        mut first: Option<ProductionId>,
        weight: usize,
        random: &mut Rng,
    ) -> Option<Derivation> {
        let (mut steps, mut pending) = (Vec::new(), vec![(symbol, 0, 0, weight)]);
        while let Some((symbol, part, depth, weight)) = pending.pop() {
            if steps.len() + pending.len() >= MOST_STEPS || self.is_too_large(symbol) {
                return None;
            }
            let weight = weight.max(self.least[symbol]);
            let production = first.take().or_else(|| self.choose(symbol, weight, random));
            steps.push(Step { symbol, production, part, depth, dice: random.u64(..) });
            let Some(production) = production.map(|id| &self.grammar.productions[id]) else {
                continue;
            };
            for (part, weights) in self.share(production, weight, random).iter().enumerate().rev() {
                let symbol = production.parts[part].symbol;
                pending.extend(weights.iter().map(|&weight| (symbol, part, depth + 1, weight)));
            }
        }
        Some(Derivation(steps))
    }

    /// A production that is light enough, and most likely one that can be heavy enough.
    fn choose(&self, symbol: SymbolId, weight: usize, random: &mut Rng) -> Option<ProductionId> {
        let chance = |&id: &ProductionId| match self.weights(&self.grammar.productions[id]) {
            [least, _] if least > weight => 0,
            [_, most] if most + 2 >= weight => 12,
            _ => 1,
        };
        let chances: Vec<usize> = self.productions[symbol].iter().map(chance).collect();
        let mut lot = random.choice(0..chances.iter().sum::<usize>())?;
        let is_drawn = |&chance: &usize| lot.checked_sub(chance).map(|rest| lot = rest).is_none();
        Some(self.productions[symbol][chances.iter().position(is_drawn)?])
    }

    /// For each part, the weight of each of its members.
    fn share(&self, production: &Production, weight: usize, random: &mut Rng) -> Vec<Vec<usize>> {
        let required = |part: &Part| {
            Vec::from_iter(part.repeat.is_required().then(|| self.least[part.symbol]))
        };
        let mut members: Vec<Vec<usize>> = production.parts.iter().map(required).collect();
        let mut spare = weight.saturating_sub(self.weights(production)[0]);
        for _ in 0..4 * spare {
            let index = random.usize(..members.len());
            let (part, own) = (&production.parts[index], &mut members[index]);
            let (least, most) = (self.least[part.symbol], self.most[part.symbol]);
            let has_room = part.repeat.allows_many() || own.is_empty();
            let growing = own.last_mut().filter(|weight| spare > 0 && **weight < most);
            if let Some(weight) = growing.filter(|_| !has_room || random.u8(..4) == 0) {
                let more = random.usize(1..=spare.min(4));
                (*weight, spare) = (*weight + more, spare - more);
            } else if has_room && least <= spare {
                // A little over the least, or only the lightest productions would be chosen.
                let weight = (least + random.usize(..=2)).min(most).clamp(least, spare);
                own.push(weight);
                spare -= weight;
            }
        }
        members
    }

    /// A derivation that differs in one place, often one that is blamed for a fault.
    pub(super) fn change(
        &self,
        old: &Derivation,
        blamed: &[usize],
        random: &mut Rng,
    ) -> Option<Derivation> {
        let changed = (0..8).find_map(|_| {
            let mut new = old.clone();
            let blamed = random.choice(blamed).copied().filter(|_| random.bool());
            let at = blamed.unwrap_or_else(|| random.usize(..old.0.len()));
            match random.u8(..20) {
                0..7 => self.add_member(&mut new, random),
                7..11 => reroll(&mut new, at, random),
                11..13 => self.remove_member(&mut new, at),
                13..16 => self.derive_again(&mut new, at, random),
                16..19 => self.wrap(&mut new, at, random),
                _ => unwrap(&mut new, at, random),
            }
            .map(|()| new)
        });
        changed.filter(|new| new.0.len() <= MOST_STEPS)
    }

    fn production_at(&self, tree: &Derivation, at: usize) -> Option<&'a Production> {
        Some(&self.grammar.productions[tree.0[at].production?])
    }

    fn add_member(&self, tree: &mut Derivation, random: &mut Rng) -> Option<()> {
        let mut places = Vec::new();
        for at in 0..tree.0.len() {
            let parts = self.production_at(tree, at).into_iter().flat_map(|it| &it.parts);
            for (index, part) in parts.enumerate() {
                let is_absent = || tree.children(at).all(|child| tree.0[child].part != index);
                if part.repeat.allows_many() || (!part.repeat.is_required() && is_absent()) {
                    places.push((at, index, part.symbol));
                }
            }
        }
        let (at, part, symbol) = random.choice(places)?;
        let member = self.derive(symbol, self.some_weight(symbol, random), random)?;
        let later = tree.children(at).find(|&child| tree.0[child].part > part);
        let place = later.unwrap_or(tree.subtree(at).end);
        tree.splice(place..place, &member.0, part, tree.0[at].depth + 1);
        Some(())
    }

    fn some_weight(&self, symbol: SymbolId, random: &mut Rng) -> usize {
        self.least[symbol] + random.usize(..4) * random.usize(..3)
    }

    /// Drops the nearest member around this step that its production can do without.
    fn remove_member(&self, tree: &mut Derivation, mut at: usize) -> Option<()> {
        loop {
            let (parent, part) = (tree.parent(at)?, tree.0[at].part);
            let members = tree.children(parent).filter(|&child| tree.0[child].part == part).count();
            if members > 1 || !self.production_at(tree, parent)?.parts[part].repeat.is_required() {
                tree.0.drain(tree.subtree(at));
                return Some(());
            }
            at = parent;
        }
    }

    fn derive_again(&self, tree: &mut Derivation, at: usize, random: &mut Rng) -> Option<()> {
        let at = if tree.0[at].production.is_some() { at } else { tree.parent(at)? };
        let symbol = tree.0[at].symbol;
        let production = random.choice(self.productions[symbol].iter().copied());
        let new = self.grow(symbol, production, self.some_weight(symbol, random), random)?;
        tree.replace(at, &new.0);
        Some(())
    }

    /// Puts one more round of a recursive production around a subtree.
    fn wrap(&self, tree: &mut Derivation, at: usize, random: &mut Rng) -> Option<()> {
        let symbol = tree.0[at].symbol;
        let production = random.choice(self.productions[symbol].iter().copied())?;
        let mut new = self.grow(symbol, Some(production), 0, random)?;
        let inner = random.choice(namesakes(&new, 0))?;
        new.replace(inner, &tree.0[tree.subtree(at)]);
        tree.replace(at, &new.0);
        Some(())
    }
}

/// The steps below this one that have its symbol.
fn namesakes(tree: &Derivation, at: usize) -> Vec<usize> {
    tree.subtree(at).skip(1).filter(|&inner| tree.0[inner].symbol == tree.0[at].symbol).collect()
}

fn unwrap(tree: &mut Derivation, at: usize, random: &mut Rng) -> Option<()> {
    let inner = *namesakes(tree, at).get(random.usize(..2))?;
    let kept = tree.0[tree.subtree(inner)].to_vec();
    tree.replace(at, &kept);
    Some(())
}

fn reroll(tree: &mut Derivation, at: usize, random: &mut Rng) -> Option<()> {
    let step = random.choice(tree.subtree(at))?;
    tree.0[step].dice = random.u64(..);
    Some(())
}
