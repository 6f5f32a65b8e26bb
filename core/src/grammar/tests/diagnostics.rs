use super::{faults, library, with_rules};
use crate::grammar::analyse;
use crate::{Language, limits};

/// Each error, as the text that it marks and its message.
fn errors(text: &str) -> Vec<String> {
    let diagnostics = analyse(text, &library).diagnostics;
    diagnostics
        .iter()
        .filter(|it| it.is_error)
        .map(|it| format!("{} | {}", &text[it.range.clone()], it.message))
        .collect()
}

#[track_caller]
fn check(non_terminals: &str, rules: &str, expected: &[&str]) {
    assert_eq!(errors(&with_rules(non_terminals, rules)), expected);
}

#[test]
fn a_fault_shows_its_line_its_column_and_the_source() {
    let text = "terminals { é(Area); }\nnon-terminals { S; }\nrules {\n\tS -> é(_) é(_, _);\n}";
    let expected = "Error at line 4, column 12: `é` takes 1 argument, but has 2.
    4 |  S -> é(_) é(_, _);
      |            ^^^^^^^";
    assert_eq!(Language::load(text, &library).unwrap_err().to_string(), expected);
}

#[test]
fn all_faults_come_at_once() {
    let text = "
        relations { link(AttachPoint, AttachPoint); inside(Area, Area); near(Area, Area); }
        terminals { state(AttachPoint) { shape oval; colour red; } arrow(AttachPoint) { edge; } state; }
        non-terminals { S; Loop(AttachPoint); Empty; }
        rules { tiepoint x; link l; lnk m;
            S -> stat(l) state(k) | state(l, l) | Loop(_) Empty;
            Loop(x) -> state(x:l) Loop(l);
        }";
    assert_eq!(
        errors(text),
        [
            "inside | The relation `inside` has no inverse. Name one after it, as in `: contains(Area, Area)`.",
            "near | The relation `near` needs a meaning, such as `= link` or `= inside`.",
            "oval | `shape` needs `rectangle`, `rounded`, `stadium`, `ellipse`, `circle`, `diamond`, `parallelogram`, `rails`, `folder`, `page`, `wedge` or `polygon` here.",
            "colour | There is no property `colour`. It may be `edge`, `wire`, `container`, `frame`, `fictitious`, `undirected`, `kind`, `title`, `plural`, `shape`, `fill`, `double`, `entry-arrow`, `mark`, `label`, `size`, `port`, `ends`, `compartments`, `line`, `head`, `optional-head`, `tail` or `route`.",
            "arrow | `arrow` is an edge, so it needs two attaching points.",
            "state | `state` is declared twice.",
            "Loop | `Loop` can never be finished: each of its productions needs a symbol that cannot be.",
            "Empty | `Empty` has no production.",
            "lnk | The relation `lnk` is not declared. Did you mean `link`?",
            "stat | The symbol `stat` is not declared. Did you mean `state`?",
            "k | The joint or tie-point `k` is not declared.",
            "state(l, l) | `state` takes 1 argument, but has 2.",
        ]
    );
}

#[test]
fn reading_goes_on_after_a_syntax_error() {
    check(
        "S; A(AttachPoint);",
        "S -> a(l A(l);\nS -> a(l) A(l)\nA(x) -> a(x);\nA(x) -> d(x);",
        &[
            "A | Expected `,` or `)`, but found `A`.",
            "A(l) | A `;` is missing after this.",
            "d | The symbol `d` is not declared.",
        ],
    );
    assert_eq!(
        errors("terminals { a(Area)\nnon-terminals { S; }\nrules { S -> a(_) \"open; }"),
        [
            "{ | This is never closed with `}`.",
            ") | A `;` is missing after this.",
            "{ | This is never closed with `}`.",
            "\"open; } | A `;` is missing after this.",
            "\"open; } | This text has no closing quote on its line.",
        ]
    );
}

#[test]
fn unused_names_are_warnings() {
    let text = "relations { left(Area, Area) : right(Area, Area); }
        terminals { a(Area); b; } non-terminals { S; Spare; } set Some = a;
        rules { tiepoint x; S -> a(_); Spare -> a(_); } text { Word -> letter+; }";
    let analysis = analyse(text, &library);
    let marked: Vec<&str> = analysis.diagnostics.iter().map(|it| &text[it.range.clone()]).collect();
    assert_eq!(marked, ["left", "right", "b", "Spare", "Some", "x", "Word"]);
    assert_eq!(analysis.grammar.unwrap().productions.len(), 1);
}

#[test]
fn joints_and_tie_points_are_checked() {
    let one = "S; A(AttachPoint);";
    let check_a = |rule: &str, expected| check(one, &format!("S -> A(_); {rule}"), &[expected]);
    check_a("A(x) -> a(_);", "a(_) | The tie-point `x` is on the left, but not here.");
    check_a("A(x) -> b(x, y);", "y | The tie-point `y` is not on the left.");
    check_a("A(l) -> a(l) a(l);", "l | `l` is a joint. Only tie-points stand on the left.");
    check_a(
        "A(x) -> box(x);",
        "x | The tie-point `x` is an attaching point on the left, but an area on the right.",
    );
    check_a(
        "A(x) -> box(_) a(x)?;",
        "x | The tie-point `x` is on a symbol that is optional or repeated.",
    );
    check_a(
        "A(x) -> a(x:l) box(l);",
        "l | The relation `link` needs an attaching point, but this is an area.",
    );
    check_a(
        "A(x) -> a(x) a(l)* a(l)?;",
        "l | The joint `l` joins two symbols that are both optional or repeated.",
    );
    check_a("A(x) -> a(x) where some a(m);", "m | `m` stands on no symbol of this production.");
    check_a("A(x) -> a(x) where some S(x);", "S | `S` is not a terminal that people draw.");
    check_a(
        "A(x) -> a(x) unless one a(x);",
        "one a(x) | Only `some`, `no`, `at least` and `at most` can be negated.",
    );
    check(
        "S;",
        "S -> a(_)* box(_)?;",
        &["a(_)* box(_)? | A production needs a symbol that is not optional."],
    );
}

#[test]
fn parsing_must_end() {
    let endless = "This production puts back as much as it reads, so parsing may never end.";
    check("S; A;", "S -> A a(_); A a(x) -> a(x);", &[&format!("a(x) | {endless}")]);
    check(
        "S; A;",
        "S -> A; A -> a(_); A a(x) -> A b(x, _); A b(x, x) -> A a(x);",
        &[&format!("A b(x, _) | {endless}"), &format!("A a(x) | {endless}")],
    );
    check("S; A;", "S -> A a(_); A a(x) -> b(x, _);", &[]);
    check(
        "S;",
        "S -> a(_) | S a(_)*;",
        &[
            "S a(_)* | `S` is part of a cycle of productions that reads no symbol, so parsing may never end.",
        ],
    );
    let free = "language free { order-free; }".to_owned()
        + &with_rules("S; A;", "S -> A a(_); A a(x) -> b(x, _);");
    assert_eq!(
        errors(&free),
        ["b(x, _) | An `order-free` grammar cannot have context symbols or put symbols back."]
    );
}

fn xpg(rules: &str) -> String {
    format!(
        "StartSymbol: S; nonTerminals(S; B(AttachPoint:2);) terminals(a(AttachPoint:3);) movements(link(AttachPoint, AttachPoint);)\n{rules}"
    )
}

/// Reccia's Listing 3.2, and the cure that he gives.
#[test]
fn an_invalid_entrance_point_is_found() {
    let pair = "B -> a link3_3 a { $$[1] = $1[1]; $$[2] = $2[2]; }";
    assert_eq!(
        errors(&xpg(&format!("S -> a link1_1 & link2_2 B\n{pair}"))),
        [
            "a link3_3 a | Invalid entrance point: a driver enters `B` at attribute 2, which this production does not take from its first symbol alone."
        ]
    );
    assert!(faults(&xpg(&format!("S -> a link1_1 ^ link2_2 B\n{pair}"))).is_empty());
}

#[test]
fn numbers_in_xpg_text_are_checked() {
    assert_eq!(
        errors(&xpg(
            "S -> a link4_1 a link1_1(-2) a !link1_1 B\nB -> a { $$[3] = $1[1]; $$[1] = $2[1]; } { preserve(0); }"
        )),
        [
            "link4_1 | There is no attribute 4: `a` has 3 attributes.",
            "link1_1(-2) | This reaches back past the first symbol.",
            "!link1_1 | A driver cannot be negated. Testers come after `^`.",
            "$$[3] | There is no attribute 3: `B` has 2 attributes.",
            "$2[1] | There is no symbol 2: this production has 1.",
            "preserve(0) | There is no symbol 0: this production has 1.",
        ]
    );
}

#[test]
fn a_fault_in_an_extended_language_names_it() {
    assert_eq!(
        errors("language x extends dfe;"),
        ["dfe | There is no language \"dfe\" to extend."]
    );
    let first = |base: &'static str| {
        analyse("extends base;", &|_| Some(base.into())).diagnostics[0].to_string()
    };
    assert!(first("extends base;").contains("extends itself"));
    assert!(
        first("\nterminals { 3; }")
            .starts_with("Error in the language \"base\" at line 2, column 13:")
    );
}

#[test]
fn each_limit_is_named() {
    let named = |text: &str, limit: &str| {
        let faults = faults(text);
        assert!(faults.iter().any(|it| it.contains(limit)), "{limit}: {faults:?}");
        assert!(faults.iter().all(|it| it.len() < 800));
    };
    named(&"é".repeat(limits::LANGUAGE_BYTES), "limit of 1 MiB");
    named(&format!("text {{ T -> {}; }}", "(".repeat(100_000)), "limit of 200 deep");
    named("terminals { a(Area:65); }", "limit of 64 attributes");
    named(&with_rules("S;", &format!("S -> {};", "a(_) ".repeat(65))), "limit of 64 symbols");
    named(
        &with_rules("S;", &format!("S -> {};", "{b, c}(_, _) ".repeat(14))),
        "limit of 30000 symbols",
    );
    named(
        &with_rules("S;", &format!("S -> {};", "{b, c}(_, _) ".repeat(40))),
        "limit of 1000000 names",
    );
    named(&with_rules("S;", &"S -> a(_);".repeat(10_001)), "limit of 10000 productions");
    named(
        &format!("terminals {{ {} }}", (0..1_001).map(|n| format!("t{n};")).collect::<String>()),
        "limit of 1000 terminals",
    );
    named("", "declares no non-terminal");
}
