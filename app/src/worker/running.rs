//! Runs automata, statecharts and Petri nets.

use std::collections::BTreeSet;

use diagrammar_core::{Diagram, Session, Severity};
use diagrammar_formats::labels::{split_tokens, symbols};
use diagrammar_run::{Automaton, Halt, Happening, Machine, PetriNet, Statechart};

use super::outcome::Outcome;
use crate::messages::running::{
    Charted, CheckRunnable, Fire, Handled, Marked, Named, Question, ReadWord, Reading, Runnable,
    SendEvents, Sent, Sort,
};
use crate::messages::translating::Remark;

fn named(diagram: &Diagram, id: &str) -> Named {
    let first = diagram.node(id).and_then(|node| split_tokens(&node.label).0.lines().next());
    let name = first.map(str::trim).filter(|name| !name.is_empty()).unwrap_or(id);
    Named { id: id.to_owned(), name: name.to_owned() }
}

pub(super) fn check(CheckRunnable(diagram): CheckRunnable) -> Outcome<Runnable> {
    let (language, diagram) = diagram.open()?;
    let sort = match Machine::of(&language) {
        Some(Machine::Automaton) => Sort::Automaton,
        Some(Machine::Statechart) => Sort::Statechart,
        Some(Machine::PetriNet) => Sort::Net,
        _ => return Ok(Runnable { sort: None, errors: Vec::new() }),
    };
    let session = Session::new(language, diagram)?;
    let errors = session.problems().iter().filter(|it| it.severity == Severity::Error);
    Ok(Runnable { sort: Some(sort), errors: Remark::list(errors) })
}

pub(super) fn read_word(ReadWord { diagram, word, step, list }: ReadWord) -> Outcome<Reading> {
    let diagram = diagram.diagram()?;
    let automaton = Automaton::new(&diagram);
    let word = if symbols(&word) == [""] { "" } else { &word };
    let stages = automaton.trace(word);
    let last = stages.len().checked_sub(1).ok_or("There is no initial state.")?;
    let step = step.min(last);
    let (stage, before) = (&stages[step], &stages[..step]);
    let reads = |from: &str, symbol: &str| match symbol {
        "" => stage.states.contains(&from),
        _ => before.iter().rev().take(symbol.len()).any(|earlier| {
            let rest = word[earlier.read..stage.read].strip_prefix(symbol);
            rest.is_some_and(|rest| rest.trim_matches([' ', ',']).is_empty())
                && earlier.states.contains(&from)
        }),
    };
    let arrivals =
        stage.states.iter().flat_map(|&to| diagram.edges_at(to).map(move |edge| (edge, to)));
    let taken = arrivals.filter(|(edge, to)| {
        let is_forward = edge.to.node() == Some(to);
        let from =
            if is_forward { edge.from.node() } else { edge.to.node().filter(|_| edge.two_way) };
        from.is_some_and(|from| symbols(&edge.label).into_iter().any(|it| reads(from, it)))
    });
    let start = before.last().map_or(stage.read, |earlier| earlier.read);
    let alphabet: BTreeSet<&str> = diagram.edges().flat_map(|edge| symbols(&edge.label)).collect();
    Ok(Reading {
        step,
        last,
        parts: [&word[..start], &word[start..stage.read], &word[stage.read..]].map(str::to_owned),
        states: stage.states.iter().map(|id| named(&diagram, id)).collect(),
        edges: taken.map(|(edge, _)| edge.id.clone()).collect(),
        accepted: automaton.accepts(word),
        verdicts: list.into_iter().map(|word| (automaton.accepts(&word), word)).collect(),
        alphabet: alphabet.into_iter().filter(|it| !it.is_empty()).map(str::to_owned).collect(),
    })
}

pub(super) fn send_events(SendEvents { diagram, sent }: SendEvents) -> Outcome<Charted> {
    let diagram = diagram.diagram()?;
    let is_state =
        |id: &str| diagram.node(id).is_some_and(|it| it.kind != "region" && it.kind != "choice");
    let name = |id: &str| named(&diagram, id).name;
    let (mut answer, mut machine) = (Charted::default(), None::<Statechart>);
    for Sent { event, answers } in sent {
        let mut used = 0;
        let mut guards = |guard: &str| {
            let (_, holds) = answers.get(used).filter(|(asked, _)| asked == guard)?;
            used += 1;
            Some(*holds)
        };
        let outcome = match machine.as_mut().zip(event.as_ref()) {
            Some((machine, event)) => machine.send(event, &mut guards),
            None => Statechart::start(&diagram, &mut guards).map(|(started, happenings)| {
                machine = Some(started);
                happenings
            }),
        };
        let happenings = match outcome {
            Ok(happenings) => happenings,
            Err(Halt::Unanswered(guard)) => {
                answer.question = Some(Question { event, guard, answered: used });
                break;
            }
            Err(halt) => {
                answer.halt = Some(halt.to_string());
                break;
            }
        };
        answer.edges.clear();
        let said = answers.iter().map(|(guard, holds)| {
            format!("[{guard}] {}", if *holds { "holds" } else { "does not hold" })
        });
        let mut lines: Vec<String> = said.collect();
        for happening in happenings {
            match happening {
                Happening::Took(id) => answer.edges.push(id),
                Happening::Exited(id) if is_state(&id) => lines.push(format!("exit {}", name(&id))),
                Happening::Entered(id) if is_state(&id) => {
                    lines.push(format!("enter {}", name(&id)))
                }
                Happening::Action(text) => lines.push(format!("do {text}")),
                _ => {}
            }
        }
        answer.log.push(Handled { event, lines });
    }
    if let Some(machine) = machine {
        let is_shown = |id: &&str| diagram.node(id).is_some_and(|node| node.kind != "region");
        answer.active = machine.active().filter(is_shown).map(|id| named(&diagram, id)).collect();
        let holds_others = |id: &&str| diagram.children(id).any(|it| it.kind != "note");
        answer.around =
            machine.active().filter(is_shown).filter(holds_others).map(str::to_owned).collect();
        answer.events = machine.events().into_iter().map(str::to_owned).collect();
        answer.finished = machine.is_finished();
    }
    Ok(answer)
}

pub(super) fn fire(Fire { diagram, transitions }: Fire) -> Outcome<Marked> {
    let diagram = diagram.diagram()?;
    let mut net = PetriNet::new(&diagram);
    let fired =
        transitions.iter().take_while(|id| net.fire(id)).map(|id| named(&diagram, id)).collect();
    Ok(Marked {
        fired,
        places: net.marking().map(|(id, tokens)| (named(&diagram, id), tokens)).collect(),
        enabled: net.enabled().map(|id| named(&diagram, id)).collect(),
    })
}
