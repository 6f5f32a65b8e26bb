//! What 0.1.0 made public in `diagrammar-run`.

use diagrammar_run::*;

use super::*;

is!(Automaton: Clone + Debug + Send + Sync);
const _: fn(&diagrammar_core::Diagram) -> Automaton = Automaton::new;
const _: fn(&Automaton, &str) -> bool = Automaton::accepts;
const _: for<'a> fn(&'a Automaton, &str) -> Vec<Stage<'a>> = Automaton::trace;

is!(Stage<'static>: Clone + Debug + Eq + Send + Sync);
has!(Stage<'static> { read: usize, states: Vec<&'static str> });

is!(PetriNet: Clone + Debug + Send + Sync);
const _: fn(&diagrammar_core::Diagram) -> PetriNet = PetriNet::new;
const _: fn(&mut PetriNet, &str) -> bool = PetriNet::fire;

is!(Halt: Clone + Eq + std::error::Error + Send + Sync);
const _: fn(String) -> Halt = Halt::Unanswered;
one_of!(Halt: Endless);

is!(Happening: Clone + Debug + Eq + Send + Sync);
const _: fn(String) -> Happening = Happening::Exited;
const _: fn(String) -> Happening = Happening::Took;
const _: fn(String) -> Happening = Happening::Entered;
const _: fn(String) -> Happening = Happening::Action;

is!(Statechart: Clone + Debug + Send + Sync);
const _: fn(
    &diagrammar_core::Diagram,
    &mut dyn FnMut(&str) -> Option<bool>,
) -> Result<(Statechart, Vec<Happening>), Halt> = Statechart::start;
const _: fn(
    &mut Statechart,
    &str,
    &mut dyn FnMut(&str) -> Option<bool>,
) -> Result<Vec<Happening>, Halt> = Statechart::send;
const _: fn(&Statechart) -> Vec<&str> = Statechart::events;
const _: fn(&Statechart) -> bool = Statechart::is_finished;

is!(Machine: Copy + Debug + Eq + Send + Sync);
one_of!(Machine: Automaton, Statechart, PetriNet);
const _: fn(&diagrammar_core::Language) -> Option<Machine> = Machine::of;

fn petrinet_marking(it: &PetriNet) -> impl Iterator<Item = (&str, u64)> {
    PetriNet::marking(it)
}

fn petrinet_enabled(it: &PetriNet) -> impl Iterator<Item = &str> {
    PetriNet::enabled(it)
}

fn statechart_active(it: &Statechart) -> impl Iterator<Item = &str> {
    Statechart::active(it)
}
