//! Large diagrams in the papers' own grammars, and edits that keep them valid.

use diagrammar_core::{Diagram, Edge, Edit, End, Node, Session, Symbol, Verdict};

use crate::{Form, Oracle, Rng, shipped};

/// The papers' grammars that large diagrams are made for.
pub const PAPERS: [&str; 3] = ["papers/std", "papers/dfd", "papers/flowcharts"];

/// A valid diagram of about `size` symbols.
pub fn paper(name: &str, form: Form, size: usize, seed: u64) -> Diagram {
    let like = match name {
        "papers/std" => "automaton",
        "papers/dfd" => "dfd",
        _ => return Wired::chart(form, size, seed),
    };
    Oracle { frame: None, ..*Oracle::of(like).expect("a shipped language") }
        .generate(form, size, seed)
}

/// Puts a node into an edge, or where the grammar allows it, draws an edge.
fn sound_edit(name: &str, diagram: &Diagram, random: &mut Rng) -> Vec<Edit> {
    let mut any_edge =
        || diagram.edges().nth(random.usize(..diagram.edges().count())).expect("an edge");
    let (edge, other) = (any_edge().clone(), any_edge().to.clone());
    let (id, link) = (diagram.unused_id("added"), diagram.unused_id("link"));
    let kind = match name {
        "papers/std" => "state",
        "papers/dfd" => "process",
        _ => "function",
    };
    if kind != "function" && other != edge.from && random.bool() {
        return vec![Edit::put(Edge::new(link, edge.kind, edge.from, other))];
    }
    let onward = Edge::new(link, &edge.kind, End::at(&id), edge.to);
    vec![
        Edit::put(Node::new(&id, kind)),
        Edit::put(Edge::new(edge.id, edge.kind, edge.from, End::at(id))),
        Edit::put(onward),
    ]
}

/// The steps of a first parse, and the median steps of an edit after which the diagram is valid.
pub fn edit_steps(name: &str, diagram: Diagram, edits: usize) -> [u64; 2] {
    let mut session = Session::new(shipped(name), diagram).expect("a generated diagram opens");
    assert_eq!(session.verdict(), Verdict::Accepted, "{name}");
    let (fresh, mut steps, mut random) = (session.steps(), Vec::new(), Rng::with_seed(1));
    while steps.len() < edits {
        let undo =
            session.apply(&sound_edit(name, session.diagram(), &mut random)).expect("it applies");
        let is_valid = session.verdict() == Verdict::Accepted;
        steps.extend(is_valid.then(|| session.steps()));
        if !is_valid || random.bool() {
            session.apply(&undo).expect("it is undone");
            assert_eq!(session.verdict(), Verdict::Accepted, "{name}");
            steps.extend(is_valid.then(|| session.steps()));
        }
    }
    steps.sort_unstable();
    [fresh, steps[steps.len() / 2]]
}

/// A flowchart whose blocks run from a begin to an end.
struct Wired {
    symbols: Vec<Symbol>,
}

impl Wired {
    fn chart(form: Form, size: usize, seed: u64) -> Diagram {
        let (mut chart, mut random) = (Self { symbols: Vec::new() }, Rng::with_seed(seed));
        let [start, halt] = ["start", "halt"].map(|kind| chart.node(kind));
        // The wires that a statement can be put into, which are drawn last.
        let mut gaps = vec![chart.block(End::at(start), End::at(halt))];
        while chart.symbols.len() + gaps.len() < size {
            let at = if form == Form::Random { random.usize(..gaps.len()) } else { gaps.len() - 1 };
            let [from, to] = gaps.swap_remove(at);
            if form == Form::Chain || random.usize(..3) > 0 {
                let step = chart.node("function");
                chart.wire(from, End::at(&step));
                gaps.push([End::at(step), to]);
                continue;
            }
            let test = chart.node("predicate");
            let port =
                |port: &str| End::Attached { node: test.clone(), port: Some(port.to_owned()) };
            chart.wire(from, port("1"));
            if random.bool() {
                gaps.extend([[port("3"), to], chart.block(port("2"), port("1"))]);
            } else {
                gaps.extend(["2", "3"].map(|way| chart.block(port(way), to.clone())));
            }
        }
        gaps.into_iter().for_each(|[from, to]| chart.wire(from, to));
        Diagram::from_symbols("papers/flowcharts", chart.symbols).expect("its ids are its own")
    }

    fn node(&mut self, kind: &str) -> String {
        let id = format!("n{}", self.symbols.len());
        self.symbols.push(Node::new(&id, kind).into());
        id
    }

    fn wire(&mut self, from: End, to: End) {
        self.symbols.push(Edge::new(format!("w{}", self.symbols.len()), "wire", from, to).into());
    }

    /// An empty block, and the gap in it.
    fn block(&mut self, from: End, to: End) -> [End; 2] {
        let [begin, end] = ["begin", "end"].map(|kind| End::at(self.node(kind)));
        self.wire(from, begin.clone());
        self.wire(end.clone(), to);
        [begin, end]
    }
}
