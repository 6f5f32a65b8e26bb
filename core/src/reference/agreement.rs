//! The parser against the reference recognizer, on small diagrams and from every start.

use diagrammar_testkit::{ORACLES, sketch};
use fastrand::Rng;

use super::accepts;
use crate::grammar::{Grammar, analyse};
use crate::{Diagram, Edge, Edit, End, Kind, Language, Node, Point, Role, Session, Verdict};

pub(super) const BUDGET: usize = 20_000;

/// Sentences of the papers' grammars. A node's first letter gives its column, where that matters.
const SENTENCES: &[(&str, &[&str])] = &[
    (
        "papers/dfd",
        &[
            "process:p",
            "process:p,q store:s flow:p>s,s>q,q>p",
            "process:p entity:e store:s flow:e>p,p>s,s>e",
        ],
    ),
    (
        "papers/std",
        &[
            "initial-final:i transition:i>i",
            "initial:i state:a final:f transition:i>a,a>f,f>i,a>a",
            "initial:i state:a,b transition:a>i,b>a,b>a",
        ],
    ),
    (
        "papers/flowcharts",
        &[
            "start:s halt:h begin:b function:f end:e wire:s>b,b>f,f>e,e>h",
            "start:s halt:h begin:b,c predicate:p end:e,d wire:s>b,b>p,p.2>c,c>d,d>p,p.3>e,e>h",
            "start:s halt:h begin:b,c,k predicate:p end:e,d,l wire:s>b,b>p,p.2>c,c>d,p.3>k,k>l,d>e,l>e,e>h",
        ],
    ),
    (
        "papers/dataflow",
        &[
            "arg:a",
            "op:o,p arg:a,b,c wire:a>o.1,b>o.2,o>p.1,c>p.2",
            "mux:m test:t arg:a,b,c,d wire:a>m.1,b>m.2,t>m.3,c>t.1,d>t.2",
        ],
    ),
    (
        "papers/semi-structured",
        &[
            "start:s halt:h instruction:a,b,c wire:s>a,a>b,b>c,c>h",
            "start:s halt:h begin:b test:t instruction:a union:u wire:s>b,b>t,t.2>a,a>u.1,t.3>u.2,u>h",
            "start:s halt:h begin:b jump-right:j test:t instruction:a wire:s>b,b>j,j>a,a>t,t.3>j.3,t.2>h",
            "start:s halt:h begin:b test:t,v union:u,w wire:s>b,b>t,t.3>v,t.2>u.1,v.2>u.2,u>w.1,v.3>w.2,w>h",
        ],
    ),
    (
        "papers/functions",
        &[
            "function_name:a0 statement:a1,a2",
            "function_name:a0,b0 function_call:a1 statement:b1 wire:a1.3>b0",
            "function_name:a0 condition:a1 statement:b1,c1,d1 wire:a1.2>b1,a1.3>c1,b1>d1,c1>d1",
        ],
    ),
    (
        "papers/process-flow",
        &[
            "start:s end:e if:i endif:n assign:a,b wire:s>i,i.2>a,i.3>b,a>n,b>n,n>e",
            "start:s end:e fork:f join:j assign:a,b wire:s>f,f>a,f>b,a>j,b>j,j>e",
            "start:s end:e send:a receive:r wire:s>a,a.2>r.1,a.3>r.3,r>e",
        ],
    ),
    (
        "papers/control-flow",
        &[
            "start:s connector:c,d statement:a end:e wire:s>c,c>a,a>d,d>e",
            "start:s connector:c,d,j condition:q end:e wire:s>c,c>q,q.2>d,d>e,q.3>j,j>d",
        ],
    ),
    (
        "papers/list",
        &[
            "circle:a,b arrow:a>b",
            "circle:a,b,c switch:s junction:j arrow:a>s,s.branch>b,b>j,s.next>j,j>c",
        ],
    ),
    (
        "papers/block-flowchart",
        &[
            "start:s stop:t begin:b end:e rect:p,q arrow:s>b,b>p,p>q,q>e,e>t",
            "start:s stop:t choice:c rect:p,q joint:j arrow:s>c,c.yes>p,c.no>q,p>j,q>j,j>t",
            "start:s stop:t choice:c rect:p joint:j arrow:s>j,j>c,c.yes>p,p>j,c.no>t",
            "start:s stop:t choice:c rect:p joint:j arrow:s>j,j>p,p>c,c.yes>j,c.no>t",
        ],
    ),
    ("papers/binary-tree", &["node:a", "node:a,b,c,d branch:a>b,a>c,c>d"]),
    (
        "papers/statechart",
        &[
            "machine:m initial:i/m state:s/m final:f/m transition:i>s,s>f,s>s",
            "machine:m initial:i/m state:s/m name-compartment:n/s text:t/n state-compartment:c/s state:u/c transition:i>u",
        ],
    ),
];

fn load(name: &str) -> (Language, Grammar) {
    let library = |name: &str| diagrammar_languages::source(name).map(str::to_owned);
    let text = library(name).unwrap();
    (Language::load(&text, &library).unwrap(), analyse(&text, &library).grammar.unwrap())
}

/// The test kit is built against another copy of this crate, so its diagrams come as text.
fn sentence(name: &str, text: &str) -> Diagram {
    let mut diagram = Diagram::from_json(&sketch(name, text).to_json()).unwrap();
    let place = |node: &Node| {
        let (column, row) =
            (node.id.as_bytes()[0], node.id.as_bytes().get(1).map_or(0, |it| it - b'0'));
        let position = Some(Point { x: f64::from(column) * 400.0, y: f64::from(row) * 120.0 });
        Edit::put(Node { position, ..node.clone() })
    };
    diagram.apply(&diagram.nodes().map(place).collect::<Vec<_>>()).unwrap();
    diagram
}

/// Describes the first start from which the parser gives another verdict.
pub(super) fn disagreement(
    language: &Language,
    diagram: &Diagram,
    expected: bool,
) -> Option<String> {
    let expected = if expected { Verdict::Accepted } else { Verdict::Rejected };
    let starts = diagram.occupied().map(|(_, symbol)| Some(symbol.id().to_owned()));
    [None].into_iter().chain(starts).find_map(|start| {
        let mut pinned = diagram.clone();
        pinned.apply(&[Edit::Pin(start)]).unwrap();
        let verdict = Session::new(language.clone(), pinned.clone()).unwrap().verdict();
        (verdict != expected)
            .then(|| format!("{verdict:?}, not {expected:?}:\n{}", pinned.to_json()))
    })
}

pub(super) fn random_edits(
    language: &Language,
    diagram: &Diagram,
    random: &mut Rng,
) -> Option<Vec<Edit>> {
    let kind = |random: &mut Rng, is_edge: bool| {
        let fits = |kind: &&Kind| kind.role.is_edge() == is_edge && kind.role != Role::Note;
        Some(random.choice(language.kinds().iter().filter(fits).collect::<Vec<_>>())?.name.clone())
    };
    let node = |random: &mut Rng| random.choice(diagram.nodes().cloned().collect::<Vec<_>>());
    let edge = |random: &mut Rng| random.choice(diagram.edges().cloned().collect::<Vec<_>>());
    let end = |random: &mut Rng| {
        let node = node(random)?;
        let port =
            random.choice(&language.kind(&node.kind)?.ports).filter(|port| port.place.is_some());
        Some(End::Attached { node: node.id, port: port.map(|port| port.name.clone()) })
    };
    let id = diagram.unused_id("x");
    let container =
        node(random).filter(|it| language.kind(&it.kind).is_some_and(|it| it.role.holds_nodes()));
    Some(match random.usize(..9) {
        0 => vec![Edit::Remove(edge(random)?.id)],
        1 => vec![Edit::put(Edge::new(id, kind(random, true)?, end(random)?, end(random)?))],
        2 => vec![Edit::put(Edge { to: end(random)?, ..edge(random)? })],
        3 => vec![Edit::put(Edge { from: end(random)?, ..edge(random)? })],
        4 => vec![Edit::put(Edge { to: End::Loose(Point::default()), ..edge(random)? })],
        5 => vec![Edit::put(Node { kind: kind(random, false)?, ..node(random)? })],
        6 => vec![Edit::put(Node { parent: container.map(|it| it.id), ..node(random)? })],
        7 => {
            let id = node(random)?.id;
            diagram
                .edges_at(&id)
                .map(|it| it.id.clone())
                .chain([id.clone()])
                .map(Edit::Remove)
                .collect()
        }
        _ => {
            // A new node in the middle of an edge.
            let (edge, kind) = (edge(random)?, kind(random, false)?);
            let position = Some(Point { x: -400.0 * diagram.slot_count() as f64, y: 0.0 });
            let node = Node {
                label: id.clone(),
                parent: container.map(|it| it.id),
                position,
                ..Node::new(&id, kind)
            };
            let second = Edge { id: format!("{id}'"), from: End::at(&id), ..edge.clone() };
            vec![Edit::put(node), Edit::put(Edge { to: End::at(id), ..edge }), Edit::put(second)]
        }
    })
}

/// Whether each port that an edge names is one that its node's kind has.
pub(super) fn has_known_ports(language: &Language, diagram: &Diagram) -> bool {
    diagram.edges().flat_map(|edge| [&edge.from, &edge.to]).all(|end| {
        let kind = end.node().and_then(|id| language.kind(&diagram.node(id)?.kind));
        end.port()
            .is_none_or(|name| kind.is_some_and(|it| it.ports.iter().any(|port| port.name == name)))
    })
}

pub(super) fn report(mut failures: Vec<(&str, String)>) {
    failures.sort_by_key(|(name, text)| (*name, text.len()));
    let count = failures.len();
    failures.dedup_by_key(|(name, _)| *name);
    let shortest: Vec<String> = failures.into_iter().map(|(_, text)| text).collect();
    assert!(
        count == 0,
        "{count} disagreements, the shortest of each sort:\n{}",
        shortest.join("\n")
    );
}

#[test]
fn the_reference_accepts_the_papers_sentences() {
    for (name, sentences) in SENTENCES {
        let (_, grammar) = load(name);
        for text in *sentences {
            assert_eq!(
                accepts(&grammar, &sentence(name, text), BUDGET),
                Some(true),
                "{name}: {text}"
            );
        }
    }
}

#[test]
fn the_parser_agrees_on_the_papers_grammars() {
    let mut failures = Vec::new();
    for (name, sentences) in SENTENCES {
        let (language, grammar) = load(name);
        let mut pool: Vec<Diagram> = sentences.iter().map(|text| sentence(name, text)).collect();
        let largest = pool.iter().map(Diagram::len).max().unwrap().max(8);
        let mut random = Rng::with_seed(3);
        let mut compared = [0, 0];
        for _ in 0..400 {
            let mut diagram = random.choice(&pool).unwrap().clone();
            for _ in 0..random.usize(..3) {
                // Edits that would leave the diagram in pieces are refused, and change nothing.
                let _ = diagram
                    .apply(&random_edits(&language, &diagram, &mut random).unwrap_or_default());
            }
            let is_usable = diagram.len() <= largest && has_known_ports(&language, &diagram);
            let Some(expected) = is_usable.then(|| accepts(&grammar, &diagram, BUDGET)).flatten()
            else {
                continue;
            };
            compared[usize::from(expected)] += 1;
            failures.extend(disagreement(&language, &diagram, expected).map(|text| (*name, text)));
            if expected && !pool.contains(&diagram) {
                pool.push(diagram);
            }
        }
        assert!(compared.iter().all(|&count| count >= 50), "{name}: {compared:?}");
    }
    report(failures);
}

/// The reference stands between the two: it shows whether a fault is the grammar's or the parser's.
#[test]
fn the_parser_and_the_predicates_agree_on_the_shipped_languages() {
    let mut failures = Vec::new();
    for oracle in ORACLES.iter().filter(|oracle| !oracle.edges.is_empty()) {
        let (language, grammar) = load(oracle.name);
        let mut compared = 0;
        for seed in 0..200 {
            let drawn = oracle.nearly_valid(7, seed);
            let diagram = Diagram::from_json(&drawn.to_json()).unwrap();
            let Some(expected) =
                (diagram.len() <= 10).then(|| accepts(&grammar, &diagram, BUDGET)).flatten()
            else {
                continue;
            };
            compared += 1;
            if expected != oracle.accepts(&drawn) {
                failures.push((
                    oracle.name,
                    format!("The grammar says {expected}:\n{}", drawn.to_json()),
                ));
            }
            failures.extend(
                disagreement(&language, &diagram, expected).map(|text| (oracle.name, text)),
            );
        }
        assert!(compared >= 100, "{}: {compared}", oracle.name);
    }
    report(failures);
}
