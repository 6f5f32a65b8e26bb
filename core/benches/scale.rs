//! The core's speed and memory, as ratios: `cargo bench -p diagrammar-core --bench scale`.
//!
//! Arguments narrow it to some languages. `--all` prints each form, and not only the worst of
//! them. `--quick` leaves out 100,000 symbols and the long run of edits.

use std::alloc::System;
use std::time::Instant;

use diagrammar_core::{Diagram, Edit, Language, Session, Verdict};
use diagrammar_testkit::{Fault, Form, ORACLES, Oracle, Rng, shipped};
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

const COLUMNS: [&str; 12] = [
    "Fresh, ms",
    "Edit, µs",
    "Edit ÷ fresh",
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
struct Fresh {
    seconds: f64,
    steps: f64,
    bytes: f64,
}

fn best_of(symbols: usize, mut run: impl FnMut() -> f64) -> f64 {
    (0..(60_000 / symbols).clamp(2, 20)).map(|_| run()).fold(f64::INFINITY, f64::min)
}

fn fresh(language: &Language, diagram: &Diagram) -> Fresh {
    let (mut steps, mut used) = (0.0, 0.0);
    let seconds = best_of(diagram.len(), || {
        let copy = diagram.clone();
        let (before, started) = (bytes(), Instant::now());
        let session = Session::new(language.clone(), copy).expect("a generated diagram opens");
        std::hint::black_box(session.problems());
        let seconds = started.elapsed().as_secs_f64();
        assert_ne!(session.verdict(), Verdict::Undecided, "{}", language.name());
        (steps, used) = (session.steps() as f64, bytes() - before);

        seconds
    });
    let symbols = diagram.len() as f64;
    Fresh { seconds, steps: steps / symbols, bytes: used / symbols }
}

/// The costliest first analysis with one fault of any of these kinds, and its kind.
fn one_fault(
    oracle: &Oracle,
    language: &Language,
    valid: &Diagram,
    kinds: &[Fault],
    random: &mut Rng,
) -> (Fresh, Fault) {
    let runs = kinds.iter().filter_map(|&kind| {
        let fault = (0..5).find_map(|_| oracle.break_with(valid, kind, random))?;
        let mut diagram = valid.clone();
        diagram.apply(&fault.edits).expect("a fault applies");
        Some((fresh(language, &diagram), kind))
    });
    runs.max_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds)).expect("some fault breaks it")
}

/// With a fault for every hundred symbols, and with half of the edges not drawn yet.
fn broken(oracle: &Oracle, valid: &Diagram, random: &mut Rng) -> [Diagram; 2] {
    let [mut many, mut half] = [(); 2].map(|()| valid.clone());
    for mutation in
        oracle.mutations(valid, Fault::ALL.into_iter().cycle(), random).take(valid.len() / 100)
    {
        // A mutation of the valid diagram may clash with an earlier one, and is then left out.
        let _ = many.apply(&mutation.edits);
    }
    let has_edges = valid.edges().next().is_some();
    let leaves =
        valid.nodes().filter(|node| !has_edges && valid.children(&node.id).next().is_none());
    let ids = valid.edges().map(|edge| &edge.id).chain(leaves.map(|node| &node.id));
    let undrawn: Vec<Edit> =
        ids.filter(|_| random.bool()).map(|id| Edit::Remove(id.clone())).collect();
    half.apply(&undrawn).expect("edges and empty boxes can go");
    [many, half]
}

/// The median time of an edit and of its undoing, up to colours and problems, and the
/// factors by which memory grows in one pass through the script and in `count` more edits.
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
    let mut timed = |edits: &[Edit]| {
        let started = Instant::now();
        let undo = session.apply(edits).expect("a mutation applies");
        std::hint::black_box(session.problems());
        times.push(started.elapsed().as_secs_f64());
        undo
    };
    let [first, last] = [script.len(), count / 2].map(|pairs| {
        for edits in script.iter().cycle().take(pairs) {
            let undo = timed(edits);
            timed(&undo);
        }
        bytes() - empty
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
    let mut kinds = Fault::ALL.to_vec();
    for &size in sizes {
        let mut random = Rng::with_seed(size as u64);
        let diagram = oracle.generate(form, size, 1);
        let text = diagram.to_json();
        let reading = best_of(size, || {
            let started = Instant::now();
            let read = Diagram::from_json(&text);
            let seconds = started.elapsed().as_secs_f64();
            assert!(read.is_ok());
            seconds
        });
        let valid = fresh(language, &diagram);
        let (one, costliest) = one_fault(oracle, language, &diagram, &kinds, &mut random);
        if size == 10_000 {
            kinds = vec![costliest, Fault::LooseEnd];
        }
        let mut runs = vec![valid, one];
        runs.extend(
            broken(oracle, &diagram, &mut random).iter().map(|diagram| fresh(language, diagram)),
        );

        let mut raise = |column: usize, value: f64| row[column] = row[column].max(value);
        raise(3, runs[0].seconds / reading);
        (1..4).for_each(|state| raise(3 + state, runs[state].seconds / runs[0].seconds));
        let most = |cost: fn(&Fresh) -> f64| runs.iter().map(cost).fold(0.0, f64::max);
        let (steps, used) = (most(|run| run.steps), most(|run| run.bytes));
        raise(9, used);
        if let Some(smaller) = smaller.replace([steps, used]) {
            raise(7, 10.0 * steps / smaller[0]);
            raise(8, 10.0 * used / smaller[1]);
        }
        if size == 10_000 {
            let count = if sizes.len() > 2 && form == Form::Random { 10_000 } else { 0 };
            let (median, growth) = edit(oracle, language, &diagram, count, &mut random);
            raise(0, runs[0].seconds * 1e3);
            raise(1, median * 1e6);
            raise(2, median / runs[0].seconds);
            raise(10, growth[0]);
            raise(11, growth[1]);
        }
    }
    row
}
