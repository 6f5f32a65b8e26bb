//! Grammars that nobody wrote: random `.mg` files, and sentences derived from their text's own
//! structure, so that the compiler is tried together with the parser.

use fastrand::Rng;

use super::accepts;
use super::agreement::{BUDGET, disagreement, has_known_ports, random_edits, report};
use crate::grammar::analyse;
use crate::{Diagram, Edge, End, Language, Node, Symbol};

/// Names with their numbers of attaching points. The non-terminals come last.
const SYMBOLS: [(&str, usize); 7] =
    [("p", 1), ("q", 2), ("r", 3), ("e", 2), ("A", 1), ("B", 2), ("S", 0)];
const EDGE: usize = 3;
const START: usize = 6;

struct Part {
    symbol: usize,
    mark: &'static str,
    /// For each point, its joint and its tie-point.
    points: Vec<(Option<usize>, Option<usize>)>,
}

struct Rule {
    left: usize,
    parts: Vec<Part>,
    clause: String,
}

fn rule(left: usize, is_base: bool, random: &mut Rng) -> Rule {
    let mut parts: Vec<Part> = Vec::new();
    let mut joints = 0;
    for index in 0..random.usize(1..4) {
        let symbol = random.usize(..if is_base { EDGE + 1 } else { START });
        let mark = if index > 0 && random.usize(..5) == 0 {
            random.choice(["?", "*", "+"]).unwrap()
        } else {
            ""
        };
        let mut points = vec![(None, None); SYMBOLS[symbol].1];
        // Nearly always joined to an earlier part, and sometimes twice.
        for _ in 0..random.choice([0, 1, 1, 1, 1, 1, 2, 2]).unwrap() {
            let singles: Vec<&mut Part> =
                parts.iter_mut().filter(|part| part.mark.is_empty()).collect();
            let Some(earlier) = random.choice(singles) else { break };
            joints += 1;
            let joint = *random.choice(&mut earlier.points).unwrap().0.get_or_insert(joints);
            random.choice(&mut points).unwrap().0.get_or_insert(joint);
        }
        parts.push(Part { symbol, mark, points });
    }
    for tie in 0..SYMBOLS[left].1 {
        let singles = parts.iter_mut().filter(|part| part.mark.is_empty());
        let mut free: Vec<_> =
            singles.flat_map(|part| &mut part.points).filter(|point| point.1.is_none()).collect();
        random.shuffle(&mut free);
        // A point with no joint, three times in four.
        let avoids_joints = random.usize(..4) > 0;
        let Some(point) = free.into_iter().min_by_key(|point| avoids_joints && point.0.is_some())
        else {
            return rule(left, is_base, random);
        };
        point.1 = Some(tie);
    }
    random.shuffle(&mut parts);
    let joint = parts.iter().flat_map(|part| &part.points).find_map(|point| point.0);
    let test = random.choice(["where no", "where some", "unless some", "where at most 1"]).unwrap();
    let clause =
        joint.filter(|_| random.usize(..12) == 0).map(|joint| format!("{test} {{p, q}}(j{joint})"));
    Rule { left, parts, clause: clause.unwrap_or_default() }
}

fn rules(random: &mut Rng) -> [Rule; 6] {
    let lefts = [
        (START, false),
        (4, true),
        (5, true),
        (4, false),
        (5, false),
        (random.usize(4..=START), false),
    ];
    lefts.map(|(left, is_base)| rule(left, is_base, random))
}

fn text(rules: &[Rule]) -> String {
    let argument = |&(joint, tie): &(Option<usize>, Option<usize>)| {
        let labels: Vec<String> = joint
            .map(|it| format!("j{it}"))
            .into_iter()
            .chain(tie.map(|it| format!("x{it}")))
            .collect();
        if labels.is_empty() { "_".to_owned() } else { labels.join(":") }
    };
    let item = |symbol: usize, points: &[_]| {
        format!(
            "{}({})",
            SYMBOLS[symbol].0,
            points.iter().map(argument).collect::<Vec<_>>().join(", ")
        )
    };
    let lines = rules.iter().map(|rule| {
        let ties: Vec<_> = (0..SYMBOLS[rule.left].1).map(|tie| (None, Some(tie))).collect();
        let right: Vec<String> =
            rule.parts.iter().map(|part| item(part.symbol, &part.points) + part.mark).collect();
        format!("    {} -> {} {};\n", item(rule.left, &ties), right.join(" "), rule.clause)
    });
    format!(
        "relations {{ link(AttachPoint, AttachPoint); }} non-terminals {{ S; A(AttachPoint); B(AttachPoint:2); }}
terminals {{ p(AttachPoint); q(AttachPoint:2); r(AttachPoint:3); e(AttachPoint:2) {{ edge; }} w {{ wire; }} }}
rules {{ tiepoint x0, x1; link j1, j2, j3, j4;\n{}}}",
        lines.collect::<String>()
    )
}

/// A sentence, unless it grows too large or leaves an edge with no node to end on.
fn derive(rules: &[Rule], random: &mut Rng) -> Option<Diagram> {
    // Each point is the number of a net. `merged` leads from a net to one that it became part of.
    let mut merged: Vec<usize> = Vec::new();
    let root = |merged: &[usize], net: usize| {
        std::iter::successors(Some(net), |&it| Some(merged[it]).filter(|up| *up != it))
            .last()
            .unwrap()
    };
    let (mut pending, mut drawn) = (vec![(START, Vec::new())], Vec::new());
    while let Some((symbol, nets)) = pending.pop() {
        if symbol <= EDGE {
            drawn.push((symbol, nets));
            continue;
        }
        if drawn.len() + pending.len() > 6 || merged.len() > 200 {
            return None;
        }
        let joints = merged.len();
        merged.extend(joints..joints + 5);
        for part in &random
            .choice(rules.iter().filter(|rule| rule.left == symbol).collect::<Vec<_>>())?
            .parts
        {
            let (least, most) = (
                usize::from(matches!(part.mark, "" | "+")),
                1 + usize::from(matches!(part.mark, "*" | "+")),
            );
            for _ in 0..random.usize(least..=most) {
                let own = part.points.iter().map(|&(joint, tie)| {
                    let net = merged.len();
                    merged.push(net);
                    for other in
                        joint.map(|it| joints + it).into_iter().chain(tie.map(|it| nets[it]))
                    {
                        let other = root(&merged, other);
                        merged[other] = net;
                    }
                    net
                });
                pending.push((part.symbol, own.collect()));
            }
        }
    }

    random.shuffle(&mut drawn);
    let ports = |net: usize| {
        let nodes = drawn.iter().enumerate().filter(|(_, (symbol, _))| *symbol != EDGE);
        let points = nodes.flat_map(|(id, (_, nets))| {
            nets.iter().zip(1..).map(move |(&net, port)| (id, port, net))
        });
        let here = points.filter(|&(.., other)| root(&merged, other) == root(&merged, net));
        here.map(|(id, port, _): (usize, usize, usize)| End::Attached {
            node: format!("n{id}"),
            port: Some(port.to_string()),
        })
        .collect::<Vec<End>>()
    };
    let mut symbols: Vec<Symbol> = Vec::new();
    for (id, (symbol, nets)) in drawn.iter().enumerate() {
        symbols.push(match *symbol {
            EDGE => Edge::new(format!("n{id}"), "e", ports(nets[0]).pop()?, ports(nets[1]).pop()?)
                .into(),
            _ => Node::new(format!("n{id}"), SYMBOLS[*symbol].0).into(),
        });
    }
    for net in (0..merged.len()).filter(|&net| merged[net] == net) {
        for pair in ports(net).windows(2) {
            symbols.push(
                Edge::new(format!("w{}", symbols.len()), "w", pair[0].clone(), pair[1].clone())
                    .into(),
            );
        }
    }
    (drawn.len() <= 7).then(|| Diagram::from_symbols("custom", symbols).unwrap())
}

#[test]
fn the_parser_agrees_on_invented_grammars() {
    let rounds = std::env::var("DIAGRAMMAR_ROUNDS").map_or(200, |it| it.parse().unwrap());
    let (mut failures, mut compared) = (Vec::new(), [0, 0]);
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let rules = rules(&mut random);
        let text = text(&rules);
        // A cycle of productions that reads nothing is rightly refused.
        let Some(grammar) = analyse(&text, &|_| None).grammar else { continue };
        let language = Language::load(&text, &|_| None).unwrap();
        for round in 0..12 {
            let Some(mut diagram) = derive(&rules, &mut random) else { continue };
            let is_derived = round % 2 == 0;
            if !is_derived {
                let _ = diagram
                    .apply(&random_edits(&language, &diagram, &mut random).unwrap_or_default());
            }
            let Some(expected) = has_known_ports(&language, &diagram)
                .then(|| accepts(&grammar, &diagram, BUDGET))
                .flatten()
            else {
                continue;
            };
            compared[usize::from(expected)] += 1;
            if is_derived && !expected && rules.iter().all(|rule| rule.clause.is_empty()) {
                failures.push((
                    "compiler",
                    format!("{text}\nIts compiled form rejects\n{}", diagram.to_json()),
                ));
            }
            let side = if expected { "sentence" } else { "other" };
            failures.extend(
                disagreement(&language, &diagram, expected)
                    .map(|it| (side, format!("{text}\n{it}"))),
            );
        }
    }
    report(failures);
    assert!(compared.iter().all(|&count| count >= rounds), "{compared:?}");
}

#[test]
fn the_workbench_finds_a_sentence_of_an_invented_grammar_that_has_one() {
    let (mut tried, mut missed) = (0, Vec::new());
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let rules = rules(&mut random);
        let Ok(language) = Language::load(&text(&rules), &|_| None) else { continue };
        let is_sentence = |it: Diagram| accepts(language.grammar(), &it, BUDGET) == Some(true);
        if (0..12).filter_map(|_| derive(&rules, &mut random)).any(is_sentence) {
            tried += 1;
            missed.extend(crate::workbench::sentence(&language, seed).err().map(|_| text(&rules)));
        }
    }
    assert!(tried >= 50 && missed.is_empty(), "{} of {tried}\n{}", missed.len(), missed.join("\n"));
}
