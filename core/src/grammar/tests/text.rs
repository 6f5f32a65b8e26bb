use super::{assert_round_trip, compile, with_rules};
use crate::grammar::Grammar;

fn rules(text: &str) -> Grammar {
    let grammar = compile(&format!("{} text {{ {text} }}", with_rules("S;", "S -> a(_);")));
    assert_round_trip(&grammar);
    grammar
}

#[track_caller]
fn check(text: &str, matching: &[&str], others: &[&str]) {
    let grammar = rules(text);
    for (labels, expected) in [(matching, true), (others, false)] {
        for label in labels {
            assert_eq!(grammar.text.matches(0, label), Some(expected), "{label:?}");
        }
    }
}

#[test]
fn classes_literals_and_repetition() {
    check(
        r#"T -> letter (letter | digit)* ("=" "0".."7"+)?;"#,
        &["x", " é1=70\n", "λ"],
        &["", "1", "x=8", "x y"],
    );
    check(r#"T -> caseless "sí" | "";"#, &["SÍ", "sí", " "], &["si"]);
    check(r#"T -> "[" except "]λ"* "]" (newline any+)?;"#, &["[a b]", "[μ]\n]"], &["[λ]", "[a]]"]);
}

#[test]
fn productions_may_be_recursive_in_any_way() {
    let sum = r#"Sum -> Sum "+" Term | Term; Term -> Sign digit+ | "(" Sum ")"; Sign -> "-"?;"#;
    check(sum, &["1", "(1+-2)+((3))"], &["", "(1", "1+", "1)"]);
    check(r#"T -> T T | "" | "a";"#, &["", "aaaa"], &["ab"]);
}

#[test]
fn costly_productions_do_not_blow_up() {
    // Backtracking would take exponential time, and so would a deterministic automaton.
    check(r#"T -> ("a"*)* "b";"#, &[], &[&"a".repeat(100_000)]);
    let far = format!(r#"T -> any* "a" {};"#, "any ".repeat(40));
    check(&far, &[&"a".repeat(1_000)], &[&"b".repeat(1_000)]);
    assert_eq!(rules(r#"T -> T T | "a";"#).text.matches(0, &"a".repeat(5_000)), None);
}

/// The same pattern goes through the automaton, and through the chart when a recursive
/// alternative that matches nothing is added.
#[test]
fn both_recognizers_agree() {
    fn pattern(random: &mut fastrand::Rng, depth: usize) -> String {
        let atoms =
            [r#""a""#, r#""ab""#, r#""""#, "letter", "digit", r#"except "é""#, r#""b".."é""#];
        match random.usize(..if depth == 0 { 1 } else { 4 }) {
            0 => random.choice(atoms).unwrap().to_owned(),
            1 => format!(
                "({}){}",
                pattern(random, depth - 1),
                random.choice(["?", "*", "+"]).unwrap()
            ),
            n => format!(
                "({} {} {})",
                pattern(random, depth - 1),
                ["", "|"][n - 2],
                pattern(random, depth - 1)
            ),
        }
    }
    let mut random = fastrand::Rng::with_seed(1);
    let mut matched = 0;
    for _ in 0..200 {
        let pattern = pattern(&mut random, 4);
        let grammar = rules(&format!("A -> {pattern}; B -> {pattern} | B \"never\";"));
        for _ in 0..30 {
            let label: String = (0..random.usize(..5))
                .filter_map(|_| random.choice("aabé1ω-".chars().collect::<Vec<_>>()))
                .collect();
            assert_eq!(
                grammar.text.matches(0, &label),
                grammar.text.matches(1, &label),
                "{pattern} {label}"
            );
            matched += usize::from(grammar.text.matches(0, &label) == Some(true));
        }
    }
    assert!(matched > 500);
}
