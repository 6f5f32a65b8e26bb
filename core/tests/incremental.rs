//! After any edit, a session says what a new one on the saved file says.

use diagrammar_core::{Colour, Diagram, Edit, Problem, Session, Verdict};
use diagrammar_testkit::{Fault, Form, ORACLES, Oracle, Rng, shipped};

type Report = (Verdict, Vec<Option<Colour>>, Vec<Problem>, Vec<String>);

fn ids(diagram: &Diagram) -> Vec<String> {
    diagram
        .nodes()
        .map(|node| node.id.clone())
        .chain(diagram.edges().map(|edge| edge.id.clone()))
        .collect()
}

fn report(session: &Session) -> Report {
    let colours = ids(session.diagram()).iter().map(|id| session.colour(id)).collect();
    let readings = session.readings().into_iter().map(str::to_owned).collect();
    (session.verdict(), colours, session.problems().to_vec(), readings)
}

fn prompts(session: &mut Session, id: Option<&str>) -> Vec<String> {
    let prompts = session.prompts(id).into_iter();
    prompts
        .map(|p| format!("{:?} {} {} {}", p.edge, p.direction.name(), p.node, p.required))
        .collect()
}

/// Edits that break, mend by undoing, and pin, so that broken states pile up and clear again.
fn run_script(oracle: &Oracle, language: &str, seed: u64, size: usize, edits: usize) {
    let language = shipped(language);
    let mut random = Rng::with_seed(seed);
    let diagram = oracle.generate(Form::ALL[random.usize(..5)], size, seed);
    let mut session = Session::new(language.clone(), diagram).unwrap();
    let mut history: Vec<Vec<Edit>> = Vec::new();
    for step in 0..edits {
        let all = ids(session.diagram());
        let fault = Fault::ALL[random.usize(..Fault::ALL.len())];
        if history.len() > random.usize(..5) {
            session.apply(&history.pop().unwrap()).unwrap();
        } else if random.usize(..12) == 0 {
            history.push(session.apply(&[Edit::Pin(random.choice(&all).cloned())]).unwrap());
        } else if let Some(mutation) = oracle.mutate(session.diagram(), fault, &mut random) {
            history.extend(session.apply(&mutation.edits));
        }

        let saved = session.diagram().to_json();
        let mut fresh =
            Session::new(language.clone(), Diagram::from_json(&saved).unwrap()).unwrap();
        let place = format!("{} seed {seed} step {step}\n{saved}", language.name());
        assert_eq!(report(&session), report(&fresh), "{place}");
        if step % 16 == 5 {
            let at = random.choice(ids(session.diagram()));
            assert_eq!(
                prompts(&mut session, at.as_deref()),
                prompts(&mut fresh, at.as_deref()),
                "{place}"
            );
            // A search for fixes tries many edits, and must take them all back.
            session.fixes(0);
            assert_eq!(session.diagram().to_json(), saved);
        }
    }
}

#[test]
fn incremental_equals_fresh_in_every_language() {
    for oracle in ORACLES {
        (0..24).for_each(|seed| run_script(oracle, oracle.name, seed, 4 + seed as usize * 2, 40));
    }
}

#[test]
fn incremental_equals_fresh_where_the_parser_forks() {
    for (oracle, language) in
        [("automaton", "papers/std"), ("dfd", "papers/dfd"), ("binary-tree", "papers/binary-tree")]
    {
        // These grammars have no frames.
        let mut oracle = *Oracle::of(oracle).unwrap();
        oracle.frame = None;
        (0..12).for_each(|seed| run_script(&oracle, language, seed, 4 + seed as usize, 30));
    }
}

#[test]
fn an_edit_that_changes_no_relation_parses_nothing() {
    for oracle in ORACLES {
        let diagram = oracle.generate(Form::Random, 200, 1);
        let mut node = diagram.nodes().last().unwrap().clone();
        let mut session = Session::new(shipped(oracle.name), diagram).unwrap();
        node.position.as_mut().unwrap().x += 1.0;
        session.apply(&[Edit::put(node)]).unwrap();
        assert_eq!((session.verdict(), session.steps()), (Verdict::Accepted, 0), "{}", oracle.name);
    }
}
