//! Random sentences of a grammar, from the grammar alone.
//!
//! A derivation fixes which symbols there are, but not all that holds between them: `where`
//! clauses count what other productions drew, paths span the diagram, and what is reinserted
//! must be read again. So a random derivation is changed, a step at a time, until the drawing
//! that it stands for breaks none of those. The parser then has the last word.

mod derivation;
mod drawing;
mod judge;
mod world;

use fastrand::Rng;

use crate::grammar::Grammar;
use crate::{Diagram, Error, Language, Session, Verdict};
use derivation::{Derivation, Deriver, MOST_SYMBOLS};
use judge::Faults;
use world::World;

/// How many derivations are begun, each aiming a little lower than the last.
const ATTEMPTS: usize = 24;
/// How many changes are tried on each.
const CHANGES: usize = 700;
/// After so many, any sentence will do, however small or untidy.
const CHOOSY_CHANGES: usize = 450;
/// The most work on the first, in the units of [`World::effort`]. The second gets half of it, the
/// third a third, and so on.
const EFFORT: u64 = 150_000_000;
/// What a broken rule costs, what a node too few or too many does, and what a blemish does.
const COSTS: [usize; 3] = [3, 4, 1];

/// A diagram that its language accepts.
#[derive(Debug)]
pub struct Sentence {
    /// It has positions only if the language relates boxes by position.
    pub diagram: Diagram,
    /// How many derivations before it could not be made to keep the rules.
    pub abandoned: usize,
    /// How many seemed to, and were refused by the parser.
    pub refused: usize,
}

/// A random sentence. The same seed gives the same one.
pub fn sentence(language: &Language, seed: u64) -> Result<Sentence, Error> {
    let grammar = language.grammar();
    let deriver = Deriver::new(grammar);
    // Seeds that are neighbours should not start alike.
    let mut random = Rng::with_seed(seed).fork();
    let nodes = random.usize(4..=8);
    let (mut abandoned, mut refused) = (0, 0);
    for attempt in 0..ATTEMPTS {
        let nodes = (nodes * (ATTEMPTS - attempt)).div_ceil(ATTEMPTS);
        let Some(first) = deriver.derive(grammar.start, 3 * nodes, &mut random) else {
            abandoned += 1;
            continue;
        };
        let effort = EFFORT / (attempt as u64 + 1);
        let Some(world) = search(grammar, &deriver, first, nodes, effort, &mut random) else {
            abandoned += 1;
            continue;
        };
        let diagram = world.draw(&mut random)?;
        if Session::new(language.clone(), diagram.clone())?.verdict() == Verdict::Accepted {
            return Ok(Sentence { diagram, abandoned, refused });
        }
        refused += 1;
    }
    Err(Error::new(if deriver.is_too_large(grammar.start) {
        format!(
            "The smallest sentence of this language is over the limit of {MOST_SYMBOLS} symbols."
        )
    } else {
        format!(
            "No sentence was found in {ATTEMPTS} derivations. The rules may contradict each other, \
             or leave an edge with nothing to attach to."
        )
    }))
}

/// Changes a derivation until its drawing keeps the rules, and gives the best that did.
fn search<'a>(
    grammar: &'a Grammar,
    deriver: &Deriver,
    first: Derivation,
    nodes: usize,
    mut effort: u64,
    random: &mut Rng,
) -> Option<World<'a>> {
    // Now and then loops, twin edges and separate parts are left in, since the language has them.
    let blemish_cost = if random.u8(..6) == 0 { 0 } else { COSTS[2] };
    let cost = |faults: &Faults, choosy: bool| {
        let off = nodes.saturating_sub(faults.nodes) + faults.nodes.saturating_sub(nodes + 4);
        let looks = COSTS[1] * off + blemish_cost * faults.blemishes;
        COSTS[0] * faults.blamed.len() + if choosy { looks } else { 0 }
    };
    let mut faults = World::new(grammar, &first, &mut effort)?.judge();
    let mut best = faults.blamed.is_empty().then(|| (cost(&faults, true), first.clone()));
    let mut current = first;
    for change in 0..CHANGES {
        let choosy = change < CHOOSY_CHANGES;
        if effort == 0 || best.as_ref().is_some_and(|(cost, _)| *cost == 0 || !choosy) {
            break;
        }
        let Some(next) = deriver.change(&current, &faults.blamed, random) else { continue };
        let Some(found) = World::new(grammar, &next, &mut effort).map(World::judge) else {
            continue;
        };
        if found.blamed.is_empty() && best.as_ref().is_none_or(|best| cost(&found, true) < best.0) {
            best = Some((cost(&found, true), next.clone()));
        }
        // A step backwards is sometimes taken, to get out of a dead end.
        let slack = if random.u8(..24) == 0 { COSTS[0] } else { 0 };
        if cost(&found, choosy) <= cost(&faults, choosy) + slack {
            (current, faults) = (next, found);
        }
    }
    effort = EFFORT;
    World::new(grammar, &best?.1, &mut effort)
}
