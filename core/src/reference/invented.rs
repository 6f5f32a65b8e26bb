//! Grammars that nobody wrote: random `.mg` files, and sentences derived from their text's own
//! structure, so that the compiler is tried together with the parser.

use fastrand::Rng;

use super::accepts;
use super::agreement::{BUDGET, disagreement, has_known_ports, random_edits, report};
use crate::grammar::analyse;
use crate::{Diagram, Edge, Edit, End, Language, Node, Point, Session, Symbol};

/// Names with their numbers of attaching points. The last is never drawn.
const SYMBOLS: [(&str, usize); 8] =
    [("p", 1), ("q", 2), ("r", 3), ("e", 2), ("A", 1), ("B", 2), ("S", 0), ("h", 1)];
const EDGE: usize = 3;
const START: usize = 6;
const HELD: usize = 7;
/// The tie-points from here on are those of what is put back.
const PUT_BACK: usize = 2;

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
    /// The terminal that it puts back.
    puts_back: Option<usize>,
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
    Rule { left, parts, clause: clause.unwrap_or_default(), puts_back: None }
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

/// Makes a grammar ambiguous, or gives it a Γ of either sort, or leaves it as it is.
fn vary(rules: &mut Vec<Rule>, random: &mut Rng) {
    let two = |points: [[(Option<usize>, Option<usize>); 2]; 2]| Rule {
        left: 5,
        parts: points.map(|it| Part { symbol: 5, mark: "", points: it.to_vec() }).into(),
        clause: String::new(),
        puts_back: None,
    };
    if random.usize(..3) == 0 {
        rules.push(two([[(None, Some(0)), (Some(1), None)], [(Some(1), None), (None, Some(1))]]));
    }
    if random.usize(..4) == 0 {
        rules.push(two([
            [(Some(1), Some(0)), (Some(2), Some(1))],
            [(Some(1), None), (Some(2), None)],
        ]));
    }
    let is_free =
        |part: &&mut Part| part.mark.is_empty() && part.points.iter().all(|it| it.1.is_none());
    let sort = random.usize(..3);
    for rule in rules.iter_mut().filter(|rule| rule.left != START && rule.parts.len() > 1) {
        let Some(part) = rule.parts.iter_mut().filter(is_free).find(|part| part.symbol < EDGE)
        else {
            continue;
        };
        if sort > 0 && random.bool() {
            let symbol = if sort == 1 { part.symbol } else { HELD };
            let points = part.points.iter_mut().take(SYMBOLS[symbol].1);
            points.zip(PUT_BACK..).for_each(|(point, tie)| point.1 = Some(tie));
            rule.puts_back = Some(symbol);
        }
    }
    if rules.iter().any(|rule| rule.puts_back == Some(HELD)) {
        let parts = vec![Part { symbol: HELD, mark: "", points: vec![(None, Some(0))] }];
        rules.push(Rule { left: 4, parts, clause: String::new(), puts_back: None });
    }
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
        let left = |symbol: usize, first: usize| {
            item(
                symbol,
                &Vec::from_iter((first..).take(SYMBOLS[symbol].1).map(|tie| (None, Some(tie)))),
            )
        };
        let put_back = rule.puts_back.map_or_else(String::new, |symbol| left(symbol, PUT_BACK));
        let right: Vec<String> =
            rule.parts.iter().map(|part| item(part.symbol, &part.points) + part.mark).collect();
        format!("    {} {put_back} -> {} {};\n", left(rule.left, 0), right.join(" "), rule.clause)
    });
    format!(
        "relations {{ link(AttachPoint, AttachPoint); }} non-terminals {{ S; A(AttachPoint); B(AttachPoint:2); }}
terminals {{ p(AttachPoint); q(AttachPoint:2); r(AttachPoint:3); e(AttachPoint:2) {{ edge; }} w {{ wire; }}
    h(AttachPoint) {{ fictitious; }} }}
rules {{ tiepoint x0, x1, x2, x3, x4; link j1, j2, j3, j4;\n{}}}",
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
    let mut put_back: Vec<(usize, Vec<usize>)> = Vec::new();
    while let Some((symbol, mut nets)) = pending.pop() {
        if symbol <= EDGE || symbol == HELD {
            drawn.push((symbol, nets));
            continue;
        }
        if drawn.len() + pending.len() > 6 || merged.len() > 200 {
            return None;
        }
        let joints = merged.len();
        merged.extend(joints..joints + 8);
        let rule =
            random.choice(rules.iter().filter(|rule| rule.left == symbol).collect::<Vec<_>>())?;
        nets.resize(PUT_BACK, 0);
        nets.extend(joints + 5..joints + 8);
        put_back.extend(rule.puts_back.map(|symbol| (symbol, nets[PUT_BACK..].to_vec())));
        for part in &rule.parts {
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
    // What is put back stands for a symbol that some other production reads.
    for (symbol, nets) in put_back {
        let is_other = |it: &(usize, Vec<usize>)| {
            it.0 == symbol && root(&merged, it.1[0]) != root(&merged, nets[0])
        };
        let (_, others) = drawn.swap_remove(drawn.iter().position(is_other)?);
        for (own, other) in nets.into_iter().zip(others) {
            let other = root(&merged, other);
            merged[other] = root(&merged, own);
        }
    }
    if drawn.iter().any(|it| it.0 == HELD) {
        return None;
    }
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
    let rounds = std::env::var("DIAGRAMMAR_ROUNDS").map_or(600, |it| it.parse().unwrap());
    let (mut failures, mut compared) = (Vec::new(), [0, 0]);
    let mut with_gamma = 0;
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let mut rules = Vec::from(rules(&mut random));
        vary(&mut rules, &mut random);
        let has_gamma = rules.iter().any(|rule| rule.puts_back.is_some());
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
            with_gamma += u64::from(has_gamma && expected);
            if is_derived
                && !expected
                && !has_gamma
                && rules.iter().all(|rule| rule.clause.is_empty())
            {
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
            let differs = round % 4 == 0 && expected;
            let differs =
                differs.then(|| edited_differs(&language, diagram, &mut random)).flatten();
            failures.extend(differs.map(|it| ("edited", format!("{text}\n{it}"))));
        }
    }
    report(failures);
    assert!(compared.iter().all(|&count| count >= rounds), "{compared:?}");
    assert!(with_gamma >= rounds / 10, "{with_gamma}");
}

/// Describes the first edit after which a session says what a new one does not.
fn edited_differs(language: &Language, diagram: Diagram, random: &mut Rng) -> Option<String> {
    let report = |session: &Session| {
        let colours: Vec<_> = session.diagram().nodes().map(|it| session.colour(&it.id)).collect();
        (session.verdict(), colours, session.problems().to_vec())
    };
    let mut session = Session::new(language.clone(), diagram).unwrap();
    let mut history: Vec<Vec<Edit>> = Vec::new();
    (0..8).find_map(|_| {
        match history.pop_if(|_| random.usize(..3) > 0) {
            Some(undo) => drop(session.apply(&undo).unwrap()),
            None => {
                history.extend(session.apply(&random_edits(language, session.diagram(), random)?))
            }
        }
        let saved = session.diagram().to_json();
        let fresh = Session::new(language.clone(), Diagram::from_json(&saved).unwrap()).unwrap();
        let [edited, fresh] = [&session, &fresh].map(report);
        (edited != fresh).then(|| format!("{edited:?}, not {fresh:?}:\n{saved}"))
    })
}

/// Boxes in rows and columns, most of them put beside an earlier one.
#[test]
fn the_parser_agrees_on_invented_spatial_grammars() {
    let rounds = std::env::var("DIAGRAMMAR_ROUNDS").map_or(200, |it| it.parse().unwrap());
    let (mut failures, mut compared) = (Vec::new(), [0, 0]);
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let mut joined = |left: &str| {
            let (mut ends, joint) = (["x", "j", "j", "y"], random.choice(["h", "v"]).unwrap());
            if random.usize(..3) == 0 {
                ends = *random.choice(&[["x:j", "_", "j", "y"], ["x", "y:j", "j", "_"]]).unwrap();
            }
            let parts = [&ends[..2], &ends[2..]].map(|ends| {
                match random.choice(["a", "b", "A", "B"]).unwrap() {
                    name @ ("A" | "B") => format!("{name}({})", ends.join(", ")),
                    name => format!(
                        "{name}({})",
                        Vec::from_iter(ends.iter().copied().filter(|it| *it != "_")).join(":")
                    ),
                }
            });
            format!("{left}(x, y) -> {};", parts.join(" ").replace('j', joint))
        };
        let text = format!(
            "relations {{ over(Area, Area) : under(Area, Area) = above;
    before(Area, Area) : after(Area, Area) = left of; }}
terminals {{ a(Area) {{ size 40 40; }} b(Area) {{ size 40 40; }} }} non-terminals {{ S; A(Area:2); B(Area:2); }}
rules {{ tiepoint x, y; over v; before h; S -> A(_, _); A(x, y) -> a(x:y); B(x, y) -> b(x:y);\n{}}}",
            ["A", "A", "A", "B"].map(&mut joined).join("\n")
        );
        let Ok(language) = Language::load(&text, &|_| None) else { continue };
        for _ in 0..12 {
            let mut cells = vec![[0, 0]];
            for _ in 0..random.usize(1..6) {
                let mut cell = *random.choice(&cells).unwrap();
                cell[random.usize(..2)] += 1;
                cells.extend((!cells.contains(&cell)).then_some(cell));
            }
            random.shuffle(&mut cells);
            let boxes = cells.iter().map(|&[x, y]| {
                let position = Some(Point { x: 40.0 * f64::from(x), y: 40.0 * f64::from(y) });
                let kind = random.choice(["a", "a", "b"]).unwrap();
                Node { position, ..Node::new(format!("n{x}{y}"), kind) }.into()
            });
            let diagram = Diagram::from_symbols("custom", boxes.collect::<Vec<Symbol>>()).unwrap();
            let Some(expected) = accepts(language.grammar(), &diagram, BUDGET) else { continue };
            compared[usize::from(expected)] += 1;
            failures.extend(
                disagreement(&language, &diagram, expected)
                    .map(|it| ("boxes", format!("{text}\n{it}"))),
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
