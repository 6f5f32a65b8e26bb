//! How well errors are located and fixed: `cargo bench -p diagrammar-core --bench faults`.
//!
//! The first table is the one that counts: a fix is good if it gives back the original.
//! Arguments narrow it to some languages. `--cases` prints each case that misses.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use diagrammar_core::{
    Colour, Diagram, Language, Node, Problem, Session, Severity, Symbol, Verdict,
};
use diagrammar_testkit::{Fault, Form, Mutation, ORACLES, Oracle, Rng, SLIPS, Tally, mend, plant};

const SYMBOLS: usize = 100;
const SEEDS: u64 = 40;

/// Cases that met a goal, out of those tried.
#[derive(Clone, Copy, Default)]
struct Share(u32, u32);

impl Share {
    fn add(&mut self, met: bool) {
        *self = Self(self.0 + u32::from(met), self.1 + 1);
    }
}

impl std::fmt::Display for Share {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.1 {
            0 => f.write_str("-"),
            all => write!(f, "{:.1}%", 100.0 * f64::from(self.0) / f64::from(all)),
        }
    }
}

#[derive(Default)]
struct Score {
    /// Named, at most two errors, first fix is green, all three, stays blue, five of five.
    shares: [Share; 6],
    fix_times: Vec<Duration>,
}

impl Score {
    fn print(&mut self, name: &str) {
        self.fix_times.sort();
        let time = self.fix_times.get(self.fix_times.len() / 2).copied().unwrap_or_default();
        let [named, few, fixed, all, blue, five] = self.shares;
        let (cases, millis) = (all.1, time.as_secs_f64() * 1e3);
        println!(
            "| {name} | {cases} | {named} | {few} | {fixed} | {all} | {blue} | {five} | {millis:.1} ms |"
        );
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let shows_cases = arguments.iter().any(|argument| argument == "--cases");
    let chosen: Vec<&String> =
        arguments.iter().filter(|argument| !argument.starts_with('-')).collect();
    let oracles = || {
        ORACLES.iter().filter(|o| chosen.is_empty() || chosen.iter().any(|name| *name == o.name))
    };
    restoring(oracles());
    println!(
        "\n| Language | Cases | Named | ≤ 2 errors | First fix green | All three | Stays blue | Five of five | Fix search |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut total = Score::default();
    for oracle in oracles() {
        let language = diagrammar_testkit::shipped(oracle.name);
        let mut score = Score::default();
        for seed in 0..SEEDS {
            let diagram = oracle.generate(Form::Random, SYMBOLS, seed);
            let mut random = Rng::with_seed(seed);
            for fault in Fault::ALL {
                let Some(mutation) = inject(oracle, &diagram, fault, &mut random) else {
                    continue;
                };
                if let Some(report) =
                    one_fault(&language, &diagram, &mutation, &mut score).filter(|_| shows_cases)
                {
                    println!("{} seed {seed} {fault:?} {}: {report}", oracle.name, mutation.symbol);
                }
            }
            for _ in 0..5 {
                if let Some(missed) = five_faults(oracle, &language, &diagram, &mut random) {
                    score.shares[5].add(missed.is_empty());
                    if shows_cases && !missed.is_empty() {
                        println!("{} seed {seed} of five missed {missed:?}", oracle.name);
                    }
                }
            }
        }
        score.print(oracle.name);
        for (sum, share) in total.shares.iter_mut().zip(score.shares) {
            *sum = Share(sum.0 + share.0, sum.1 + share.1);
        }
        total.fix_times.extend(score.fix_times);
    }
    total.print("All");
}

/// Prints how often the fixes give back the diagram that a slip was planted in.
fn restoring<'a>(oracles: impl Iterator<Item = &'a Oracle>) {
    println!("| Restored | {} |\n|---|{}", Tally::HEADINGS, "--:|".repeat(6));
    let mut total = Tally::default();
    for oracle in oracles {
        let (language, mut tally) = (diagrammar_testkit::shipped(oracle.name), Tally::default());
        for seed in 0..SEEDS {
            let diagram = oracle.generate(Form::Random, SYMBOLS, seed);
            let mut random = Rng::with_seed(seed);
            for slip in SLIPS {
                if let Some((slipped, _)) = plant(&diagram, &language, slip, &mut random) {
                    let mended = mend(&diagram, slipped, &language);
                    tally.add(slip, &mended);
                    total.add(slip, &mended);
                }
            }
        }
        println!("| {} | {tally} |", oracle.name);
    }
    println!("| All | {total} |");
}

/// A slip that breaks a diagram. Boxes that touch the faulty one are its neighbours too.
fn inject(oracle: &Oracle, diagram: &Diagram, fault: Fault, random: &mut Rng) -> Option<Mutation> {
    let mut mutation = oracle.break_with(diagram, fault, random)?;
    if let Some(node) = diagram.node(&mutation.symbol) {
        mutation.neighbours.extend(stacked_with(diagram, node).map(|other| other.id.clone()));
    }
    Some(mutation)
}

/// In a diagram with no edges, the boxes on top of a box and under it.
fn stacked_with<'a>(diagram: &'a Diagram, node: &'a Node) -> impl Iterator<Item = &'a Node> {
    let rests_on = |a: &Node, b: &Node| {
        let (Some(upper), Some(lower), Some(height)) = (a.position, b.position, a.height) else {
            return false;
        };
        a.parent == b.parent
            && (upper.y + height - lower.y).abs() < 12.0
            && (upper.x - lower.x).abs() < 60.0
    };
    let boxes = diagram.nodes().filter(|_| diagram.edges().next().is_none());
    boxes.filter(move |other| rests_on(node, other) || rests_on(other, node))
}

fn errors(session: &Session) -> Vec<Problem> {
    session
        .problems()
        .iter()
        .filter(|problem| problem.severity == Severity::Error)
        .cloned()
        .collect()
}

fn names(errors: &[Problem], mutation: &Mutation) -> bool {
    let mut named = errors.iter().flat_map(|error| &error.symbols);
    named.any(|id| *id == mutation.symbol || mutation.neighbours.contains(id))
}

/// Scores one case, and describes it if it misses.
fn one_fault(
    language: &Language,
    diagram: &Diagram,
    mutation: &Mutation,
    score: &mut Score,
) -> Option<String> {
    let mut session =
        Session::new(language.clone(), diagram.clone()).expect("a generated diagram opens");
    session.apply(&mutation.edits).expect("a mutation applies");
    let errors = errors(&session);

    let ids = session
        .diagram()
        .nodes()
        .map(|node| &node.id)
        .chain(session.diagram().edges().map(|edge| &edge.id));
    let colours: Vec<Colour> = ids.filter_map(|id| session.colour(id)).collect();
    let blue = colours.iter().filter(|&&colour| colour == Colour::Blue).count();
    let stays_blue = blue * 10 >= colours.len() * 9;
    let disconnects = pieces(session.diagram()) > pieces(diagram);
    if !disconnects {
        score.shares[4].add(stays_blue);
    }

    let started = Instant::now();
    let fix = session.fixes(0).into_iter().next();
    score.fix_times.push(started.elapsed());
    let is_fixed = fix.as_ref().is_some_and(|fix| {
        session.apply(&fix.edits).is_ok() && session.verdict() == Verdict::Accepted
    });
    let goals = [names(&errors, mutation), errors.len() <= 2, is_fixed];
    let is_perfect = goals == [true; 3];
    for (share, met) in score.shares.iter_mut().zip(goals.into_iter().chain([is_perfect])) {
        share.add(met);
    }
    let messages: Vec<&str> = errors.iter().map(|error| error.message.as_str()).collect();
    (!is_perfect || !disconnects && !stays_blue)
        .then(|| format!("{goals:?} blue {blue} {messages:?} fix {:?}", fix.map(|fix| fix.title)))
}

/// How many pieces edges, containment and touching boxes leave a diagram in.
fn pieces(diagram: &Diagram) -> usize {
    let is_frame = |id: &str| {
        ORACLES
            .iter()
            .any(|o| o.name == diagram.language() && o.frame == diagram.get(id).map(Symbol::kind))
    };
    let mut seen: HashSet<&str> = HashSet::new();
    let mut count = 0;
    for first in diagram.nodes().filter(|node| node.kind != "note" && !is_frame(&node.id)) {
        let mut pending = Vec::from_iter(seen.insert(&first.id).then_some(first));
        count += pending.len();
        while let Some(node) = pending.pop() {
            let ends = diagram
                .edges_at(&node.id)
                .flat_map(|edge| [edge.from.node(), edge.to.node()])
                .flatten();
            let nested =
                diagram.children(&node.id).map(|child| &*child.id).chain(node.parent.as_deref());
            let stacked = stacked_with(diagram, node);
            let next = ends
                .chain(nested)
                .chain(stacked.map(|other| &*other.id))
                .filter(|id| !is_frame(id));
            pending.extend(next.filter(|id| seen.insert(id)).filter_map(|id| diagram.node(id)));
        }
    }
    count
}

/// The faults that no error names, of five that each break the diagram alone and that share no
/// symbol or neighbour. `None` if there is no room for five.
fn five_faults(
    oracle: &Oracle,
    language: &Language,
    diagram: &Diagram,
    random: &mut Rng,
) -> Option<Vec<Fault>> {
    let mut session =
        Session::new(language.clone(), diagram.clone()).expect("a generated diagram opens");
    let mut taken: HashSet<String> = HashSet::new();
    let mut injected = Vec::new();
    for _ in 0..200 {
        let fault = Fault::ALL[random.usize(..Fault::ALL.len())];
        let Some(mutation) = inject(oracle, diagram, fault, random) else { continue };
        let near = || mutation.neighbours.iter().chain([&mutation.symbol]);
        if near().all(|id| !taken.contains(id)) && session.apply(&mutation.edits).is_ok() {
            taken.extend(near().cloned());
            injected.push((fault, mutation));
        }
        if injected.len() == 5 {
            let errors = errors(&session);
            return Some(
                injected.iter().filter(|(_, m)| !names(&errors, m)).map(|pair| pair.0).collect(),
            );
        }
    }
    None
}
