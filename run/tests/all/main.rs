//! The runners' tests, in one program so that it is linked once.

mod automaton;
mod petri;
mod reference;
mod statechart;

use diagrammar_catalog::NamedLanguage;
use diagrammar_core::Diagram;
use diagrammar_formats::{OpenOptions, open};
use diagrammar_run::Machine;

fn diagram(text: &str) -> Diagram {
    open(text.as_bytes(), &OpenOptions::default()).unwrap().diagram
}

#[test]
fn a_language_says_how_it_is_run() {
    let machine = |name| Machine::of(NamedLanguage::shipped(name).unwrap().language());
    let expected = [Machine::Automaton, Machine::Automaton, Machine::Statechart, Machine::PetriNet];
    assert_eq!(["automaton", "std", "statechart", "petri"].map(machine), expected.map(Some));
    assert_eq!(["dfd", "papers/statechart"].map(machine), [None, None]);
}
