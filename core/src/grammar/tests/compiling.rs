use super::{assert_round_trip, compile, library, with_rules};
use crate::grammar::{Alignment, Count, Grammar, Meaning, Place, Role, Side, Test, Xpg, analyse};

fn productions(grammar: &Grammar) -> Vec<String> {
    assert_round_trip(grammar);
    let line = |it: &crate::grammar::Production| {
        format!("{} -> {}", grammar.symbols[it.left].name, Xpg(grammar).right_side(it))
    };
    grammar.productions.iter().map(line).collect()
}

#[track_caller]
fn check(non_terminals: &str, rules: &str, expected: &[&str]) {
    assert_eq!(productions(&compile(&with_rules(non_terminals, rules))), expected);
}

#[test]
fn parts_are_reordered_so_that_a_link_drives_each() {
    check("S;", "S -> a(l) a(m) b(l, m);", &["S -> a link(1,1) b link(2,1) a"]);
    check("S;", "S -> a(l) box(_) a(l);", &["S -> a link(1,1) a any box"]);
}

#[test]
fn a_part_that_moves_takes_the_inverse_relation() {
    check("S;", "S -> a(l) box(r) both(r, l);", &["S -> a link(1,2) both left(1,1) box"]);
}

#[test]
fn links_drive_before_other_relations_and_all_at_once() {
    check("S;", "S -> both(r, l) both(r, l);", &["S -> both link(2,2) ^ right(1,1) both"]);
    check("S;", "S -> b(l, m) c(m, l);", &["S -> b link(2,1) & link(1,2) c"]);
}

/// Reccia's Listings 3.5 and 3.6.
#[test]
fn a_non_terminal_is_split_for_each_way_in() {
    check(
        "S; B(AttachPoint:2) \"pair\";",
        "S -> a(l) B(l, _) | a(l) B(_, l); B(x, y) -> b(x, l) c(l, y);",
        &[
            "S -> a link(1,1) B__1",
            "S -> a link(1,2) B__2",
            "B__1 -> b link(2,1) c",
            "B__2 -> c link(1,2) b",
        ],
    );
}

/// Reccia's Listing 3.2.
#[test]
fn a_driver_that_would_be_an_invalid_entrance_becomes_a_tester() {
    check(
        "S; B(AttachPoint:2);",
        "S -> b(l, m) B(l, m); B(x, y) -> b(x, l) c(l, y);",
        &["S -> b link(1,1) ^ link(2,2) B", "B -> b link(2,1) c"],
    );
}

#[test]
fn a_union_cannot_be_entered_so_the_parser_starts_from_it() {
    check(
        "S; U(AttachPoint);",
        "S -> a(l) U(l); U(x) -> b(x, l) c(l, x);",
        &["S -> U link(1,1) a", "U -> b link(2,1) c"],
    );
}

#[test]
fn an_order_free_grammar_is_not_split() {
    let rules = "S -> a(l) B(l, _) | a(l) B(_, l); B(x, y) -> b(x, l) c(l, y);";
    let grammar = compile(
        &("language free { order-free; }".to_owned() + &with_rules("S; B(AttachPoint:2);", rules)),
    );
    assert_eq!(
        productions(&grammar),
        ["S -> a link(1,1) B", "S -> a link(1,2) B", "B -> b link(2,1) c"]
    );
}

#[test]
fn repetition_never_comes_first_or_drives() {
    check("S;", "S -> a(l)+ b(l, _)*;", &["S -> a link(1,1) a* link(1,1)(-1) b*"]);
    check("S;", "S -> b(l, _)* a(l);", &["S -> a link(1,1) b*"]);
    check("S;", "S -> box(r)+ both(r, _);", &["S -> box right(1,1) both left(1,1) box*"]);
    check("S;", "S -> b(l, _)+ where some a(l);", &["S -> b any b*"]);
}

#[test]
fn a_choice_is_spelled_out() {
    check(
        "S;",
        "set Two = b, c; S -> a(l) Two(l, _);",
        &["S -> a link(1,1) b", "S -> a link(1,1) c"],
    );
    check("S;", "S -> a(l) {b, c}(l, _)*;", &["S -> a link(1,1) b* link(1,1)(-1) c*"]);
}

#[test]
fn conditions_follow_their_parts_and_open_what_they_vouch_for() {
    let rules =
        "S -> a(l) b(m, n) c(l, m) where 2 to 3 {b, c}(_, n) \"Rule.\" unless at least 2 a(l);";
    let grammar = compile(&with_rules("S;", rules));
    assert_eq!(productions(&grammar), ["S -> a link(1,1) c link(2,1) b"]);
    let [required, preferred] = &grammar.productions[0].conditions[..] else { panic!() };
    let place = Place { part: 2, attribute: 1 };
    let count = Count { min: 2, max: Some(3) };
    assert_eq!(
        required.test,
        Test::Remote { place, relation: 0, targets: vec![(1, 1), (2, 1)], count }
    );
    assert_eq!(
        (&*required.message, required.disambiguates, preferred.disambiguates),
        ("Rule.", false, true)
    );
    assert!(matches!(preferred.test, Test::Remote { count: Count { min: 0, max: Some(1) }, .. }));
    assert_eq!(grammar.productions[0].open, [place]);
}

#[test]
fn a_joint_twice_on_one_symbol_is_a_test() {
    let grammar = compile(&with_rules("S;", "S -> b(l, l);"));
    let [left, right] = [0, 1].map(|attribute| Place { part: 0, attribute });
    assert_eq!(
        grammar.productions[0].conditions[0].test,
        Test::Related { left, relation: 0, right, negated: false }
    );
}

#[test]
fn a_context_symbol_is_put_back() {
    let rules = "S -> A(l) a(l); A(x) a(y) -> b(x, l) a(l:y); A(x) a(y) -> c(x, l) b(l, y);";
    let grammar = compile(&with_rules("S; A(AttachPoint);", rules));
    assert_round_trip(&grammar);
    let [kept, made] = [1, 2].map(|index| &grammar.productions[index].reinsert[0]);
    assert_eq!((kept.preserves, made.preserves), (Some(1), None));
    assert_eq!(made.synthesize[0].union, [Place { part: 1, attribute: 1 }]);
}

#[test]
fn a_bare_listing_can_be_drawn() {
    let text =
        "( {\n code } here \n} )\n".to_owned() + &with_rules("S;", "S -> box(r) box(r) b(l, l);");
    let grammar = compile(&text);
    let roles: Vec<Role> = grammar.kinds[5..].iter().map(|kind| kind.role).collect();
    assert_eq!(roles, [Role::Wire, Role::Note]);
    assert!(grammar.kinds[1].ports.iter().all(|port| port.place.is_some()));
    assert_eq!(
        grammar.relations[2].meaning,
        Meaning::Next { side: Side::Right, touching: false, aligned: Alignment::NONE }
    );
}

#[test]
fn xpg_text_is_read_in_each_of_reccias_spellings() {
    let declarations = "StartSymbol: S; StartMovement: Sp;
        nonTerminals( S; Row; ) movements( Sp; link(AttachPoint,AttachPoint); below(Coordinate,Coordinate); )";
    let expected =
        ["S -> Row any t", "Row -> t below(1,1) & link(2,2) t link(2,2)(-1) ^ !link(2,2) t"];
    let wrapped = "terminals( t(AttachPoint:1,Coordinate:1); )
        nonterm S( () -> Row any(0,0) t; { } { } )
        nonterm Row( (Coordinate:1) -> t below(1,1) & link(2,2) t link(2,2)(-1)^!link(2,2) t;
            { $$coordinate[1] = $1.coordinate[1]; } { preserve(2); } )";
    assert_eq!(productions(&compile(&format!("{declarations} {wrapped}"))), expected);
    let bare = "terminals( t(Coordinate:1, AttachPoint:1); )
        S -> Row any t
        Row -> t below1_1 & link2_2 t' link2_2 (-1) ^ !link2_2 t''";
    assert_eq!(productions(&compile(&format!("{declarations} {bare}"))), expected);
}

#[test]
fn an_extension_adds_amends_and_overrides() {
    let base = "language base { order-free; }".to_owned()
        + &with_rules("S; A(AttachPoint);", "S -> A(_); A(x) -> a(x);");
    let library = |name: &str| if name == "base" { Some(base.clone()) } else { library(name) };
    let extend = |text: &str| {
        analyse(&format!("language more extends base; {text}"), &library).grammar.unwrap()
    };

    let added = extend("terminals { a { shape circle; } d(AttachPoint); } rules { A(x) -> d(x); }");
    assert_eq!(productions(&added), ["S -> A", "A -> a", "A -> d"]);
    assert_eq!((&*added.name, added.order_free), ("more", true));
    assert_eq!((&added.kinds[0].shape, added.kinds[0].ports.len()), (&crate::Shape::Circle, 1));
    assert_eq!(productions(&extend("rules { override A(x) -> b(x, _); }")), ["S -> A", "A -> b"]);
    assert_eq!(productions(&extend("")), ["S -> A", "A -> a"]);
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let text = library("dfd").unwrap();
    for ending in ["\r\n", "\r"] {
        assert_eq!(compile(&format!("\u{feff}{}", text.replace('\n', ending))), compile(&text));
    }
}
