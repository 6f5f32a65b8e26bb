//! Trying to disprove a language's promise to be order-free.

use fastrand::Rng;

use super::sentence;
use crate::grammar::Grammar;
use crate::{Diagram, Language, Session, Symbol, Verdict};

/// How many sentences are tried, and in how many orders each.
const SENTENCES: u64 = 12;
const ORDERS: usize = 4;

/// A diagram that the productions derive, and that the promise loses.
#[derive(Debug)]
#[non_exhaustive]
pub struct Disproof {
    /// The smallest that was found.
    pub diagram: Diagram,
    /// What it shows, and what to do.
    pub message: String,
}

/// Draws sentences of the language as it would be without `order-free`, and parses them with it.
pub fn disprove(language: &Language) -> Option<Disproof> {
    let grammar = Some(language.grammar()).filter(|grammar| grammar.order_free)?;
    let doubted = Language::of(Grammar { order_free: false, ..grammar.clone() }).ok()?;
    let mut random = Rng::with_seed(0);
    let mut found = Vec::new();
    for drawn in (0..SENTENCES).map_while(|seed| sentence(&doubted, seed).ok()) {
        let nodes = drawn.diagram.nodes().cloned().map(Symbol::from);
        let mut symbols: Vec<Symbol> =
            nodes.chain(drawn.diagram.edges().cloned().map(Symbol::from)).collect();
        for _ in 0..ORDERS {
            let diagram = Diagram::from_symbols(language.name(), symbols.clone()).ok()?;
            let mut session = Session::new(language.clone(), diagram.clone()).ok()?;
            if session.verdict() != Verdict::Accepted || !session.parser().needs_no_alternative() {
                found.push((session.verdict(), diagram));
            }
            random.shuffle(&mut symbols);
        }
    }
    let (verdict, diagram) = found.into_iter().min_by_key(|(_, diagram)| diagram.len())?;
    let message = match verdict {
        Verdict::Accepted => {
            "The language is not order-free: in this diagram the first handle found is the wrong one. \
             Such diagrams are slower to check, and may get fewer fixes. Remove `order-free`."
        }
        _ => {
            "The language's meaning leans on `order-free`: its productions derive this diagram, \
             and only the promise rejects it. Remove `order-free`, or rule the diagram out with a condition."
        }
    };
    Some(Disproof { diagram, message: message.to_owned() })
}
