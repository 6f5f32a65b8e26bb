//! What the Run panel calls.
//!
//! The panel keeps only what the user has done, and each call plays that from the start. Stepping
//! back, and editing the diagram in the middle of a run, then need nothing more.

use std::collections::BTreeSet;

use diagrammar_core::{Diagram, Session, Severity};
use diagrammar_formats::labels::{split_tokens, symbols};
use diagrammar_formats::language_of;
use diagrammar_run::{Automaton, Halt, Happening, Machine, PetriNet, Statechart};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::translating::{Remark, remarks};

/// An id, and the name that people know it by.
type Named<'a> = (&'a str, &'a str);

fn send(answer: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(answer)?)
}

fn named<'a>(diagram: &'a Diagram, id: &'a str) -> Named<'a> {
    let first = diagram.node(id).and_then(|node| split_tokens(&node.label).0.lines().next());
    (id, first.map(str::trim).filter(|name| !name.is_empty()).unwrap_or(id))
}

#[derive(Serialize)]
struct Runnable<'a> {
    sort: Option<&'static str>,
    errors: Vec<Remark>,
    alphabet: BTreeSet<&'a str>,
}

/// How a diagram is run, and the errors that keep it from running.
#[wasm_bindgen]
pub fn runnable(text: &str) -> Result<JsValue, JsError> {
    let diagram = Diagram::from_json(text)?;
    let language = language_of(&diagram)?;
    let sort = match Machine::of(&language) {
        Some(Machine::Automaton) => "automaton",
        Some(Machine::Statechart) => "statechart",
        Some(Machine::PetriNet) => "net",
        _ => return send(&Runnable { sort: None, errors: Vec::new(), alphabet: BTreeSet::new() }),
    };
    let session = Session::new(language, diagram)?;
    let errors = remarks(session.problems().iter().filter(|it| it.severity == Severity::Error));
    let read = session.diagram().edges().flat_map(|edge| symbols(&edge.label));
    send(&Runnable {
        sort: Some(sort),
        errors,
        alphabet: read.filter(|it| !it.is_empty()).collect(),
    })
}

#[derive(Serialize)]
struct Reading<'a> {
    /// The step that is shown, and the last that there is.
    step: usize,
    last: usize,
    /// The word, cut before and after what was read last.
    parts: [&'a str; 3],
    states: Vec<Named<'a>>,
    /// The transitions that led to those states.
    edges: Vec<&'a str>,
    accepted: bool,
    /// The verdict on each word of the list.
    verdicts: Vec<bool>,
}

/// An automaton after so many steps through a word, and its verdicts on a list of others.
#[wasm_bindgen]
pub fn read_word(
    text: &str,
    word: &str,
    step: usize,
    list: Vec<String>,
) -> Result<JsValue, JsError> {
    let diagram = Diagram::from_json(text)?;
    let automaton = Automaton::new(&diagram);
    let word = if symbols(word) == [""] { "" } else { word };
    let stages = automaton.trace(word);
    let last =
        stages.len().checked_sub(1).ok_or_else(|| JsError::new("There is no initial state."))?;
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
    send(&Reading {
        step,
        last,
        parts: [&word[..start], &word[start..stage.read], &word[stage.read..]],
        states: stage.states.iter().map(|id| named(&diagram, id)).collect(),
        edges: taken.map(|(edge, _)| &*edge.id).collect(),
        accepted: automaton.accepts(word),
        verdicts: list.iter().map(|word| automaton.accepts(word)).collect(),
    })
}

/// An event with what the user said of the guards that it met, in order. The start has no event.
#[derive(Deserialize)]
struct Sent {
    event: Option<String>,
    answers: Vec<(String, bool)>,
}

#[derive(Default, Serialize)]
struct Charted {
    /// For each event that was handled, what happened: a verb and its object.
    log: Vec<Vec<(&'static str, String)>>,
    active: Vec<(String, String)>,
    /// Those of the active states that hold others.
    around: Vec<String>,
    edges: Vec<String>,
    events: Vec<String>,
    finished: bool,
    /// The guard that the next event waits for, and how many of its answers were used before that.
    question: Option<(String, usize)>,
    halt: Option<String>,
}

/// A statechart after these events, as far as they can be handled.
#[wasm_bindgen]
pub fn send_events(text: &str, sent: JsValue) -> Result<JsValue, JsError> {
    let diagram = Diagram::from_json(text)?;
    let is_state =
        |id: &str| diagram.node(id).is_some_and(|it| it.kind != "region" && it.kind != "choice");
    let name = |id: &str| named(&diagram, id).1.to_owned();
    let (mut answer, mut machine) = (Charted::default(), None::<Statechart>);
    for Sent { event, answers } in serde_wasm_bindgen::from_value::<Vec<Sent>>(sent)? {
        let mut used = 0;
        let mut guards = |guard: &str| {
            let (_, holds) = answers.get(used).filter(|(asked, _)| asked == guard)?;
            used += 1;
            Some(*holds)
        };
        let outcome = match machine.as_mut().zip(event) {
            Some((machine, event)) => machine.send(&event, &mut guards),
            None => Statechart::start(&diagram, &mut guards).map(|(started, happenings)| {
                machine = Some(started);
                happenings
            }),
        };
        let happenings = match outcome {
            Ok(happenings) => happenings,
            Err(Halt::Unanswered(guard)) => {
                answer.question = Some((guard, used));
                break;
            }
            Err(halt) => {
                answer.halt = Some(halt.to_string());
                break;
            }
        };
        answer.edges.clear();
        let mut lines = Vec::new();
        for happening in happenings {
            match happening {
                Happening::Took(id) => answer.edges.push(id),
                Happening::Exited(id) if is_state(&id) => lines.push(("exit", name(&id))),
                Happening::Entered(id) if is_state(&id) => lines.push(("enter", name(&id))),
                Happening::Action(text) => lines.push(("do", text)),
                _ => {}
            }
        }
        answer.log.push(lines);
    }
    if let Some(machine) = machine {
        let is_shown = |id: &&str| diagram.node(id).is_some_and(|node| node.kind != "region");
        answer.active =
            machine.active().filter(is_shown).map(|id| (id.to_owned(), name(id))).collect();
        let holds_others = |id: &&str| diagram.children(id).any(|it| it.kind != "note");
        answer.around =
            machine.active().filter(is_shown).filter(holds_others).map(str::to_owned).collect();
        answer.events = machine.events().into_iter().map(str::to_owned).collect();
        answer.finished = machine.is_finished();
    }
    send(&answer)
}

#[derive(Serialize)]
struct Marked<'a> {
    /// The transitions that could be fired, in order.
    fired: Vec<Named<'a>>,
    /// Tokens go as text, since there may be more than a script can count.
    places: Vec<(Named<'a>, String)>,
    enabled: Vec<Named<'a>>,
}

/// A Petri net after these transitions have fired, as far as they can.
#[wasm_bindgen]
pub fn fire(text: &str, transitions: Vec<String>) -> Result<JsValue, JsError> {
    let diagram = Diagram::from_json(text)?;
    let mut net = PetriNet::new(&diagram);
    let fired =
        transitions.iter().take_while(|id| net.fire(id)).map(|id| named(&diagram, id)).collect();
    send(&Marked {
        fired,
        places: net
            .marking()
            .map(|(id, tokens)| (named(&diagram, id), tokens.to_string()))
            .collect(),
        enabled: net.enabled().map(|id| named(&diagram, id)).collect(),
    })
}
