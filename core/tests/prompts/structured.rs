//! Every small structured flowchart, built from its statements.

use std::sync::LazyLock;

use diagrammar_core::Diagram;

/// Enough to finish any diagram that the test draws.
const STEPS: usize = 7;

#[derive(Clone)]
enum Statement {
    Action,
    If(Vec<Statement>, Vec<Statement>),
    While(Vec<Statement>),
    DoWhile(Vec<Statement>),
}

/// Each node's kind and successors.
type Chart = Vec<(&'static str, Vec<usize>)>;

fn sequences(steps: usize) -> Vec<Vec<Statement>> {
    let mut all = Vec::from_iter((steps == 0).then(Vec::new));
    for first in 1..=steps {
        for rest in sequences(steps - first) {
            all.extend(
                statements(first).into_iter().map(|head| [vec![head], rest.clone()].concat()),
            );
        }
    }
    all
}

fn statements(steps: usize) -> Vec<Statement> {
    if steps == 1 {
        return vec![Statement::Action];
    }
    let loops = sequences(steps - 1)
        .into_iter()
        .flat_map(|body| [Statement::While(body.clone()), Statement::DoWhile(body)]);
    let mut all: Vec<Statement> = loops.collect();
    for shorter in 0..=(steps - 1) / 2 {
        for longer in sequences(steps - 1 - shorter) {
            all.extend(
                sequences(shorter).into_iter().map(|other| Statement::If(longer.clone(), other)),
            );
        }
    }
    all
}

/// Adds the nodes of a sequence that leads to `next`, and returns its first.
fn draw(chart: &mut Chart, sequence: &[Statement], next: usize) -> usize {
    sequence.iter().rev().fold(next, |next, statement| {
        let node = chart.len();
        chart.push(("decision", Vec::new()));
        chart[node] = match statement {
            Statement::Action => ("action", vec![next]),
            Statement::If(a, b) => ("decision", vec![draw(chart, a, next), draw(chart, b, next)]),
            Statement::While(body) | Statement::DoWhile(body) => {
                ("decision", vec![draw(chart, body, node), next])
            }
        };
        if matches!(statement, Statement::DoWhile(_)) { chart[node].1[0] } else { node }
    })
}

static CHARTS: LazyLock<Vec<Chart>> = LazyLock::new(|| {
    let chart = |sequence: Vec<Statement>| {
        let mut chart = vec![("end", Vec::new())];
        let first = draw(&mut chart, &sequence, 0);
        chart.push(("start", vec![first]));
        chart
    };
    (0..=STEPS).flat_map(sequences).map(chart).collect()
});

pub(crate) fn is_part_of_a_chart(diagram: &Diagram) -> bool {
    let index = |id: Option<&str>| diagram.nodes().position(|node| Some(&*node.id) == id).unwrap();
    let kinds: Vec<&str> = diagram
        .nodes()
        .map(|node| if node.kind == "io" { "action" } else { &*node.kind })
        .collect();
    let arrows: Vec<(usize, usize)> =
        diagram.edges().map(|edge| (index(edge.from.node()), index(edge.to.node()))).collect();
    CHARTS.iter().any(|chart| embeds(chart, &kinds, &arrows, &mut Vec::new()))
}

/// `places` holds the chart's node for each of the diagram's first nodes.
fn embeds(
    chart: &Chart,
    kinds: &[&str],
    arrows: &[(usize, usize)],
    places: &mut Vec<usize>,
) -> bool {
    // No two arrows of a chart have the same ends.
    let fits = |(index, &(from, to)): (usize, &(usize, usize))| {
        from.max(to) >= places.len()
            || chart[places[from]].1.contains(&places[to]) && !arrows[..index].contains(&(from, to))
    };
    if !arrows.iter().enumerate().all(fits) {
        return false;
    }
    let Some(kind) = kinds.get(places.len()) else { return true };
    (0..chart.len()).filter(|&node| chart[node].0 == *kind).any(|node| {
        !places.contains(&node) && {
            places.push(node);
            let found = embeds(chart, kinds, arrows, places);
            places.pop();
            found
        }
    })
}
