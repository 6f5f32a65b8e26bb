//! After any edit, a session says what a new one on the saved file says.

use diagrammar_core::{Colour, Diagram, Edge, Edit, End, Node, Problem, Session, Verdict};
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

        if step % 16 == 9 {
            let before = session.diagram().clone();
            let undone = history.concat();
            let may_return =
                |id: &str| undone.iter().any(|edit| matches!(edit, Edit::Put(it) if it.id() == id));
            session.forget_removed(may_return);
            let kept = |id: &&str| before.get(id).is_some() || may_return(id);
            assert!(
                session.diagram().places().into_iter().eq(before.places().into_iter().filter(kept))
            );
            assert_eq!(*session.diagram(), before);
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

/// Deep enough that subtrees are grafted, and on both sides of the size at which tangles wait.
#[test]
fn incremental_equals_fresh_in_deep_nests() {
    let oracle = Oracle::of("structured-flowchart").unwrap();
    (0..10).for_each(|seed| run_script(oracle, oracle.name, seed, 300 + seed as usize * 45, 24));
}

/// Each step is put into an arrow, in one edit or by way of broken states.
#[test]
fn grafted_trees_stay_whole() {
    let oracle = Oracle::of("structured-flowchart").unwrap();
    for (seed, form) in (0..).zip(Form::ALL) {
        let mut random = Rng::with_seed(seed);
        let mut session =
            Session::new(shipped(oracle.name), oracle.generate(form, 600, seed)).unwrap();
        for step in 0..60 {
            let edges: Vec<&Edge> = session.diagram().edges().collect();
            let mut first = (*random.choice(&edges).unwrap()).clone();
            let id = format!("added{step}");
            let second = Edge::new(format!("{id}-out"), "arrow", End::at(&id), first.to.clone());
            first.to = End::at(&id);
            let edits = [Edit::put(Node::new(id, "action")), Edit::put(first), Edit::put(second)];
            let mut undo = Vec::new();
            for batch in edits.chunks(if random.bool() { 3 } else { 1 }) {
                undo = [session.apply(batch).unwrap(), undo].concat();
            }
            // A step in the arrow that closes a do-while loop is no structured chart.
            let mut fresh = Session::new(shipped(oracle.name), session.diagram().clone()).unwrap();
            assert_eq!(report(&session), report(&fresh), "{form:?} step {step}");
            assert_eq!(leaves(&mut session), leaves(&mut fresh), "{form:?} step {step}");
            if session.verdict() != Verdict::Accepted || random.usize(..4) == 0 {
                session.apply(&undo).unwrap();
            }
            assert_eq!(session.verdict(), Verdict::Accepted);
        }
    }
}

/// The drawn symbols in the parse tree.
fn leaves(session: &mut Session) -> Vec<String> {
    let tree = session.parse_tree().unwrap_or_default();
    let mut ids: Vec<String> =
        tree.lines().filter_map(|line| Some(line.split_once('"')?.1.to_owned())).collect();
    ids.sort();
    ids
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
