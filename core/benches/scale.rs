//! The core's speed and memory, as ratios: `cargo bench -p diagrammar-core --bench scale`.
//!
//! Arguments narrow it to some languages. `--all` prints each form, and not only the worst of
//! them. `--quick` leaves out 100,000 symbols and the long run of edits.

use std::alloc::System;
use std::time::Instant;

use diagrammar_core::{Diagram, Edit, End, Language, Session, Symbol, Verdict};
use diagrammar_testkit::{Fault, Form, ORACLES, Oracle, PAPERS, Rng, edit_steps, paper, shipped};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// Add, delete, reconnect, change kind and reparent, equally often.
const EDITS: [Fault; 10] = [
    Fault::ExtraNode,
    Fault::ExtraEdge,
    Fault::DeletedNode,
    Fault::DeletedEdge,
    Fault::RetargetedEdge,
    Fault::RetargetedEdge,
    Fault::ChangedKind,
    Fault::ChangedKind,
    Fault::Reparented,
    Fault::Reparented,
];

/// The kinds of single fault that are tried at 100,000 symbols.
const FEW_FAULTS: [Fault; 2] = [Fault::RetargetedEdge, Fault::ExtraNode];

/// After so many pairs of an edit and its undoing, the ids that they added are forgotten.
const FORGETTING: usize = 1_000;

const COLUMNS: [&str; 13] = [
    "Fresh, ms",
    "Edit, µs",
    "Edit ÷ fresh",
    "The same, broken",
    "Fresh ÷ reading",
    "One fault ÷ valid",
    "1% faults ÷ valid",
    "Half drawn ÷ valid",
    "Steps, ×10",
    "Memory, ×10",
    "Bytes a symbol",
    "First 200 edits",
    "Next 10,000",
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
    let chosen = arguments.iter().any(|argument| !argument.starts_with('-'));
    let sizes: &[usize] = if has("--quick") { &[1_000, 10_000] } else { &[1_000, 10_000, 100_000] };
    println!("| Language | {} |\n|---{}|", COLUMNS.join(" | "), "|--:".repeat(COLUMNS.len()));
    for oracle in ORACLES.iter().filter(|oracle| !chosen || has(oracle.name)) {
        let language = shipped(oracle.name);
        let mut worst = [0.0; COLUMNS.len()];
        for form in Form::ALL {
            let row = measure(oracle, &language, form, sizes);
            if has("--all") {
                print(&format!("{} {form:?}", oracle.name), &row);
            }
            worst.iter_mut().zip(row).for_each(|(worst, value)| *worst = value.max(*worst));
        }
        if !has("--all") {
            print(oracle.name, &worst);
        }
    }
    println!(
        "\n| Grammar | Fresh, ms | Fresh, steps | Edit, steps | Edit ÷ fresh, % |\n|---|--:|--:|--:|--:|"
    );
    for name in PAPERS.into_iter().filter(|name| !chosen || has(name)) {
        for form in Form::ALL {
            let diagram = paper(name, form, 10_000, 1);
            let seconds = fresh(&shipped(name), std::slice::from_ref(&diagram)).1[0].seconds;
            let [first, edit] = edit_steps(name, diagram, 101).map(|steps| steps as f64);
            print(&format!("{name} {form:?}"), &[seconds * 1e3, first, edit, 100.0 * edit / first]);
        }
    }
}

fn print(name: &str, row: &[f64]) {
    let cell = |&value: &f64| {
        format!(
            "{value:.*}",
            if value >= 100.0 {
                0
            } else if value >= 1.1 {
                1
            } else {
                2
            }
        )
    };
    println!("| {name} | {} |", row.iter().map(cell).collect::<Vec<_>>().join(" | "));
}

fn bytes() -> f64 {
    let stats = ALLOCATOR.stats();
    stats.bytes_allocated as f64 - stats.bytes_deallocated as f64
}

/// A first analysis: the best time of several, and its steps and bytes for each symbol.
#[derive(Clone, Copy)]
struct Fresh {
    seconds: f64,
    steps: f64,
    bytes: f64,
}

/// The best time to read the first diagram, and a first analysis of each. They take turns, so
/// that a slow spell of the machine falls on all alike.
fn fresh(language: &Language, diagrams: &[Diagram]) -> (f64, Vec<Fresh>) {
    let text = diagrams[0].to_json();
    let mut reading = f64::INFINITY;
    let mut runs = vec![Fresh { seconds: f64::INFINITY, steps: 0.0, bytes: 0.0 }; diagrams.len()];
    for _ in 0..(50_000 / diagrams[0].len()).clamp(3, 20) {
        let started = Instant::now();
        let read = Diagram::from_json(&text);
        reading = reading.min(started.elapsed().as_secs_f64());
        drop(read.expect("a saved diagram opens"));
        for (diagram, run) in diagrams.iter().zip(&mut runs) {
            let copy = diagram.clone();
            let (before, started) = (bytes(), Instant::now());
            let session = Session::new(language.clone(), copy).expect("a generated diagram opens");
            std::hint::black_box(session.problems());
            run.seconds = run.seconds.min(started.elapsed().as_secs_f64());
            assert_ne!(session.verdict(), Verdict::Undecided, "{}", language.name());
            let symbols = diagram.len() as f64;
            (run.steps, run.bytes) =
                (session.steps() as f64 / symbols, (bytes() - before) / symbols);
        }
    }
    (reading, runs)
}

/// The bytes for each symbol once a fix has been looked for, which completes the forest.
fn weight_after_fixes(language: &Language, diagram: &Diagram) -> f64 {
    let (copy, before) = (diagram.clone(), bytes());
    let mut session = Session::new(language.clone(), copy).expect("a generated diagram opens");
    std::hint::black_box(session.problems());
    drop(session.fixes(0));
    (bytes() - before) / diagram.len() as f64
}

/// As it would be opened, with no trace of what the edits removed.
fn edited(valid: &Diagram, edits: impl IntoIterator<Item = Vec<Edit>>) -> Diagram {
    let mut diagram = valid.clone();
    // A mutation of the valid diagram may clash with an earlier one, and is then left out.
    edits.into_iter().for_each(|edits| drop(diagram.apply(&edits)));
    Diagram::from_json(&diagram.to_json()).expect("a saved diagram opens")
}

/// The valid diagram; with a fault for every hundred symbols; with half of its edges not drawn
/// yet; and then with one fault of each of these kinds that can break it.
fn states(oracle: &Oracle, valid: Diagram, kinds: &[Fault], random: &mut Rng) -> Vec<Diagram> {
    let mutations = oracle.mutations(&valid, Fault::ALL.into_iter().cycle(), random);
    let many = edited(&valid, mutations.take(valid.len() / 100).map(|mutation| mutation.edits));
    let has_edges = valid.edges().next().is_some();
    let leaves =
        valid.nodes().filter(|node| !has_edges && valid.children(&node.id).next().is_none());
    let ids = valid.edges().map(|edge| &edge.id).chain(leaves.map(|node| &node.id));
    let undrawn = ids.filter(|_| random.bool()).map(|id| Edit::Remove(id.clone()));
    let half = edited(&valid, [undrawn.collect()]);
    let faults = kinds
        .iter()
        .filter_map(|&kind| (0..3).find_map(|_| oracle.break_with(&valid, kind, random)));
    let ones: Vec<Diagram> = faults.map(|fault| edited(&valid, [fault.edits])).collect();
    [valid, many, half].into_iter().chain(ones).collect()
}

/// Most retargeted edges leave a node with too few or too many. One that leaves every symbol sound
/// must be found by trial, so this is the costliest in steps of many.
fn costliest_jump(oracle: &Oracle, language: &Language, valid: &Diagram) -> Option<Diagram> {
    let mut random = Rng::with_seed(1);
    let slips = oracle.mutations(valid, [Fault::RetargetedEdge; 30], &mut random);
    let steps = |edits: &Vec<Edit>| {
        let mut diagram = valid.clone();
        diagram.apply(edits).expect("a mutation applies");
        Session::new(language.clone(), diagram).expect("a generated diagram opens").steps()
    };
    Some(edited(valid, [slips.map(|slip| slip.edits).max_by_key(steps)?]))
}

/// The edits, with ids that no other round has for the symbols that they add.
fn with_fresh_ids(edits: &[Edit], diagram: &Diagram, round: usize) -> Vec<Edit> {
    let mut edits = edits.to_vec();
    let mut ids: Vec<&mut String> = Vec::new();
    for edit in &mut edits {
        match edit {
            Edit::Put(Symbol::Node(node)) => {
                ids.extend([&mut node.id].into_iter().chain(&mut node.parent));
            }
            Edit::Put(Symbol::Edge(edge)) => {
                ids.push(&mut edge.id);
                for end in [&mut edge.from, &mut edge.to] {
                    if let End::Attached { node, .. } = end {
                        ids.push(node);
                    }
                }
            }
            _ => {}
        }
    }
    for id in ids.into_iter().filter(|id| diagram.get(id).is_none()) {
        *id = format!("{id}-{round}");
    }
    edits
}

/// The median time of an edit and of its undoing, up to colours and problems, and the factors
/// by which the peak of memory grows in one pass through the script and in `count` more edits.
fn edit(
    oracle: &Oracle,
    language: &Language,
    diagram: &Diagram,
    count: usize,
    random: &mut Rng,
) -> (f64, [f64; 2]) {
    let mutations = oracle.mutations(diagram, EDITS.into_iter().cycle(), random);
    let script: Vec<Vec<Edit>> = mutations.take(100).map(|mutation| mutation.edits).collect();
    let (mut times, copy) = (Vec::with_capacity(count + 2 * script.len()), diagram.clone());
    let empty = bytes();
    let mut session = Session::new(language.clone(), copy).expect("a generated diagram opens");
    let opened = bytes() - empty;
    let mut timed = |session: &mut Session, edits: &[Edit]| {
        let started = Instant::now();
        let undo = session.apply(edits).expect("a mutation applies");
        std::hint::black_box(session.problems());
        times.push(started.elapsed().as_secs_f64());
        undo
    };
    let (mut rounds, mut peak) = ((1..).zip(script.iter().cycle()), opened);
    let [first, last] = [script.len(), count / 2].map(|pairs| {
        for (round, edits) in rounds.by_ref().take(pairs) {
            let undo = timed(&mut session, &with_fresh_ids(edits, diagram, round));
            timed(&mut session, &undo);
            drop(undo);
            peak = peak.max(bytes() - empty);
            if round % FORGETTING == 0 {
                session.forget_removed(|_| false);
            }
        }
        peak
    });
    let growth = [first / opened, last / first];
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2], growth)
}

/// Times are at 10,000 symbols. The other ratios are the worst at any size.
fn measure(
    oracle: &Oracle,
    language: &Language,
    form: Form,
    sizes: &[usize],
) -> [f64; COLUMNS.len()] {
    let mut row = [0.0f64; COLUMNS.len()];
    let mut smaller: Option<[f64; 2]> = None;
    for &size in sizes {
        let mut random = Rng::with_seed(size as u64);
        let kinds = if size > 10_000 { &FEW_FAULTS[..] } else { &Fault::ALL };
        let mut diagrams = states(oracle, oracle.generate(form, size, 1), kinds, &mut random);
        if oracle.name == "structured-flowchart" {
            diagrams.extend(costliest_jump(oracle, language, &diagrams[0]));
        }
        let (reading, runs) = fresh(language, &diagrams);

        let mut raise = |column: usize, value: f64| row[column] = row[column].max(value);
        let valid = runs[0].seconds;
        raise(4, valid / reading);
        runs[3..].iter().for_each(|one| raise(5, one.seconds / valid));
        raise(6, runs[1].seconds / valid);
        raise(7, runs[2].seconds / valid);
        let most = |cost: fn(&Fresh) -> f64| runs.iter().map(cost).fold(0.0, f64::max);
        let (steps, used) = (most(|run| run.steps), most(|run| run.bytes));
        if let Some(smaller) = smaller.replace([steps, used]) {
            raise(8, 10.0 * steps / smaller[0]);
            raise(9, 10.0 * used / smaller[1]);
        }
        raise(10, used);
        if size == 10_000 {
            diagrams[1..3].iter().for_each(|it| raise(10, weight_after_fixes(language, it)));
            let count = if sizes.len() > 2 && form == Form::Random { 10_000 } else { 0 };
            let (median, growth) = edit(oracle, language, &diagrams[0], count, &mut random);
            raise(0, valid * 1e3);
            raise(1, median * 1e6);
            raise(2, median / valid);
            for (diagram, run) in diagrams.iter().zip(&runs).skip(1).take(3) {
                raise(
                    3,
                    edit(oracle, language, diagram, 0, &mut random).0 / run.seconds.max(valid),
                );
            }
            raise(11, growth[0]);
            raise(12, growth[1]);
        }
    }
    row
}
