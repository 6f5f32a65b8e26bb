//! Random sentences. `SEEDS=200 cargo test --test workbench sentences -- --nocapture` prints figures.

use std::collections::BTreeSet;

use diagrammar_core::workbench::sentence;
use diagrammar_core::{Diagram, Language, Role, Session, Verdict};
use diagrammar_languages::LANGUAGES;
use diagrammar_testkit::{Oracle, load, shipped};

fn seeds() -> u64 {
    std::env::var("SEEDS").map_or(20, |seeds| seeds.parse().unwrap())
}

/// Sentences that are all accepted, varied and not trivial.
#[track_caller]
fn sentences(name: &str, language: &Language) -> Vec<Diagram> {
    let (mut all, mut abandoned, mut refused) = (Vec::new(), 0, 0);
    for seed in 0..seeds() {
        let made =
            sentence(language, seed).unwrap_or_else(|error| panic!("{name} {seed}: {error}"));
        let saved = Diagram::from_json(&made.diagram.to_json()).unwrap();
        let verdict = Session::new(language.clone(), saved).unwrap().verdict();
        assert_eq!(verdict, Verdict::Accepted, "{name}, seed {seed}");
        (abandoned, refused) = (abandoned + made.abandoned, refused + made.refused);
        all.push(made.diagram);
    }
    let nodes = all.iter().map(|it| it.nodes().count()).sum::<usize>() as f64 / all.len() as f64;
    let different = all.iter().map(Diagram::to_json).collect::<BTreeSet<_>>().len();
    let made = all.len();
    println!(
        "{name}: {made} made, {different} different, {nodes:.1} nodes, {abandoned} abandoned, {refused} refused"
    );
    assert!(
        nodes >= 3.5 && different >= made.min(20) / 2,
        "{name}: {nodes} nodes, {different} different"
    );
    assert!(refused <= made / 2, "{name}: the parser refused {refused}");
    all
}

#[test]
fn every_sentence_of_every_shipped_language_is_accepted() {
    for file in LANGUAGES {
        let language = shipped(file.name);
        let all = sentences(file.name, &language);
        // The predicates read no grammar.
        for (oracle, diagram) in Oracle::of(file.name)
            .into_iter()
            .flat_map(|it| all.iter().map(move |diagram| (it, diagram)))
        {
            assert!(oracle.accepts(diagram), "{}", diagram.to_json());
        }
        let drawn: BTreeSet<&str> = all
            .iter()
            .flat_map(|it| {
                it.nodes().map(|node| &*node.kind).chain(it.edges().map(|edge| &*edge.kind))
            })
            .collect();
        let kinds =
            language.kinds().iter().filter(|it| ![Role::Note, Role::Frame].contains(&it.role));
        let missing: Vec<&str> =
            kinds.map(|it| &*it.name).filter(|it| !drawn.contains(it)).collect();
        assert!(missing.is_empty(), "{} never draws {missing:?}", file.name);
    }
}

#[test]
fn a_seed_gives_one_sentence() {
    let language = shipped("statechart");
    let [a, b, c] = [7, 7, 8].map(|seed| sentence(&language, seed).unwrap().diagram);
    assert!(a == b && a != c);
}

#[test]
fn the_tutorials_language_has_sentences() {
    let page = include_str!("../../../docs/writing-a-language.md");
    let blocks: Vec<&str> =
        page.split("```mg\n").skip(1).map(|it| it.split_once("```").unwrap().0).collect();
    let text = blocks[0][..blocks[0].find("rules {").unwrap()].to_owned() + &blocks[1..].concat();
    let all = sentences("tutorial", &load(&text));
    assert!(all.iter().any(|it| it.nodes().any(|node| node.kind == "relationship")));
}

#[test]
fn labels_match_their_text_productions() {
    let language = load(
        r#"terminals { box; } non-terminals { S; B; }
        rules { S -> B+; B -> box where box matches Code; }
        text { Code -> "A".."F" digit digit "-" Tail; Tail -> "x" | "(" Tail ")"; }"#,
    );
    for diagram in sentences("labels", &language) {
        assert!(diagram.nodes().all(|node| node.label.as_bytes()[3] == b'-'));
    }
}

#[test]
fn rows_columns_and_containers_that_only_conditions_ask_for_are_drawn() {
    let grid = r#"relations { over(Area, Area) : under(Area, Area) = above touching;
            before(Area, Area) : after(Area, Area) = left of touching; }
        terminals { head(Area); cell(Area); } non-terminals { Table; Rows(Area); Row(Area); }
        rules { tiepoint x; over v; before h;
            Table -> Rows(_);
            Rows(x) -> head(x:h) Row(h) | head(x:h:v) Row(h) Rows(v);
            Row(x) -> cell(x) | cell(x:h) Row(h); }"#;
    let fan = r#"relations { over(Area, Area) : under(Area, Area) = above; }
        terminals { beam(Area); leg(Area); } non-terminals { Bench; }
        rules { over v; Bench -> beam(v) leg(v)+; }"#;
    let flat = r#"language flat { order-free; } relations { contains(Area, Area) : inside(Area, Area); }
        terminals { bag(Area) { container; } coin(Area); } non-terminals { S; P; }
        rules { inside up; S -> P+; P -> bag(_) | coin(up) where some bag(up); }"#;
    let ring = r#"language ring { order-free; }
        relations { link(AttachPoint, AttachPoint); joined(Area, Area) = connected by tie; }
        terminals { bead(Area, AttachPoint); tie(AttachPoint:2) { edge; } } non-terminals { S; B(Area); T; }
        rules { tiepoint x; link a, b; joined c; S -> B(c)+ T*;
            B(x) -> bead(x, a) where one tie(a, _), one tie(_, a);
            T -> tie(a, b) where some bead(a), some bead(b), a != b; }"#;
    sentences("grid", &load(grid));
    sentences("flat", &load(flat));
    sentences("ring", &load(ring));
    assert!((0..8).any(|seed| sentence(&load(fan), seed).unwrap().diagram.len() > 2));
}

#[test]
fn a_language_without_a_sentence_within_reach_says_so() {
    let contrary = r#"relations { link(AttachPoint, AttachPoint); }
        terminals { a(AttachPoint); e(AttachPoint:2) { edge; } } non-terminals { S; }
        rules { link p; S -> a(p) where some e(p, _); }"#;
    assert!(
        sentence(&load(contrary), 1).unwrap_err().to_string().contains("No sentence was found")
    );
    let names: String = (0..12).map(|level| format!("N{level}; ")).collect();
    let rules: String =
        (1..12).map(|level| format!("N{} -> N{level} N{level}; ", level - 1)).collect();
    let huge =
        format!("terminals {{ a; }} non-terminals {{ {names} }} rules {{ {rules} N11 -> a; }}");
    assert!(sentence(&load(&huge), 1).unwrap_err().to_string().contains("limit of 128 symbols"));
}

#[test]
fn a_large_derivation_that_cannot_keep_the_rules_is_given_up() {
    let text = format!(
        "relations {{ link(AttachPoint, AttachPoint); }}
        terminals {{ a(AttachPoint:8); e(AttachPoint:2) {{ edge; }} }} non-terminals {{ S; A; E; }}
        rules {{ link p; S -> {} A*; A -> a(*, *, *, *, *, *, *, p) where at least 999 e(p, _);
            E -> A e(*, *); }}",
        "E ".repeat(60)
    );
    assert!(sentence(&load(&text), 1).unwrap_err().to_string().contains("No sentence was found"));
}
