//! A guessed language is earned, a style is no fault, and a slip is told whatever the guess.

use diagrammar_core::{Diagram, Head, Line, Session, Severity};
use diagrammar_formats::{Format, export, language_of, open};

use crate::support::{assert_outline, is_accepted, opened, options, refusal};

fn chosen(language: &str, text: &str) -> Diagram {
    open(text.as_bytes(), &options(Some(language), None)).unwrap().diagram
}

fn session(diagram: Diagram) -> Session {
    Session::new(language_of(&diagram).unwrap(), diagram).unwrap()
}

/// Each error and warning, as its code and the symbol that it marks.
fn told(diagram: Diagram) -> Vec<String> {
    let session = session(diagram);
    let problems = session.problems().iter().filter(|it| it.severity != Severity::Info);
    problems.map(|it| format!("{} {}", it.code, it.symbols.first().map_or("-", |id| id))).collect()
}

#[track_caller]
fn assert_calm(language: &str, text: &str) {
    let diagram = opened(text).diagram;
    assert_eq!((&*diagram.language().to_owned(), told(diagram)), (language, vec![]), "{text}");
}

#[test]
fn a_strict_language_is_taken_where_it_is_drawn_and_parses() {
    for (language, text) in [
        ("flowchart", "flowchart TD\n s([Go]) --> a -- left --> b --> e([Stop]); a -- right --> e"),
        ("flowchart", "graph TD; s([Go]) --> d{ok?} -->|yes| e([Saved]); d -->|no| f([Lost])"),
        ("flowchart", "graph TD; Başla --> a --> BİTİR"),
        ("automaton", "digraph { i [shape=point]; i -> a; a -> b [label=x]; b [peripheries=2] }"),
        ("automaton", "graph LR; a((a)) -->|0| b(((b))) -->|1| a"),
        (
            "automaton",
            r#"digraph { a [kind="proc"]; p [shape=doublecircle]; a -> b [label=x]; b -> p [label=y] }"#,
        ),
        ("tree", "digraph { a -> {b c}; c -> d }"),
        ("petri", "digraph { node [shape=circle] p q; node [shape=box] p -> t -> q -> u -> p }"),
        ("dfd", "graph LR; u[User] -->|asks| p((Look up)) -->|key| s[(Index)]"),
        (
            "class",
            "digraph { node [shape=record]; a [label=\"{A|x|f()}\"]; b -> a [arrowhead=empty] }",
        ),
        ("statechart", "stateDiagram\n # a comment\n a --> b\n b --> a"),
        ("statechart", "stateDiagram-v2\n [*] --> a : [x]\n [*] --> b : [y]"),
        ("statechart", "digraph { node [shape=box, style=rounded]; i [shape=point]; i -> a -> b }"),
        ("class", "classDiagram\n class I { <<interface>> }\n I ..|> J\n J --|> K"),
    ] {
        assert_calm(language, text);
    }
}

#[test]
fn a_style_is_no_fault() {
    for text in [
        "graph TD; a --> b{ok?} -->|yes| c; b -->|no| a",
        "graph TD; Start --> a --> b & c --> End",
        "graph TD; Start --> a --> helper --> a --> End",
        "graph TD; Start --> a --> End; a -.-> tip; hint -.-> a; a --- aside",
        "graph TD; Start --> a --> End; a --> log[(Log)]; user((User)) --> a",
        "graph TD; Start --> d{ok?} -->|yes| End; d -->|no| t[Throw an error]",
        "graph LR; a[Load list] --> b{For each row} --> c[Print row]",
        "graph LR; a[Writer] <--> q{Queue} <--> b[Reader]",
        "graph LR; a[Owner] ===|1| has{Has} ===|N| b[Pet]; b --> c[Vet]",
        "graph LR; web --> api([API]) & cache; job --> api",
        "graph LR; Start --> s --> End; subgraph s\n a --> b\n end",
        "graph TD; Start --> a --> b --> End; a --> report[Monthly report]",
        "graph TD; Start --> d{menu} --> a & b & c & e & End",
        "graph TD; Start --> a --> End; setup --> b --> c",
        "digraph { node [shape=box]; t [shape=plaintext]; Start -> a -> End; t -> a; a -> a }",
        "digraph { start -> ok; ok [shape=diamond]; ok -> {a b}; a -> end; b -> end }",
    ] {
        assert_calm("informal-chart", text);
    }
    for text in [
        "stateDiagram-v2\n [*] --> a\n [*] --> b",
        "stateDiagram-v2\n a --> b\n c --> b",
        "stateDiagram-v2\n [*] --> a : list [0] first",
        "stateDiagram-v2\n [*] --> A\n state A {\n x : one\n y : two\n }",
        "stateDiagram-v2\n [*] --> a\n AnyState --> Failed\n Failed --> Reset",
        "stateDiagram-v2\n [*] --> a\n note left of a : Ctrl-C goes to Quit\n Quit --> Gone",
        "digraph { i [style=invis]; i -> a; a -> b [label=x] }",
        "digraph { start [shape=plaintext]; start -> a; a -> a [label=x] }",
        "digraph { node [shape=point] i j; node [shape=circle] i -> a; j -> b; a -> b }",
    ] {
        assert_calm("informal-statechart", text);
    }
    assert_calm("graph", "graph { a -- b -- c }");
    assert_calm("graph", "digraph { a -> c; b -> c }");
}

#[test]
fn slips_are_told_whatever_the_guess() {
    let store = "s@{ shape: datastore }";
    for (text, expected) in [
        ("graph TD; s([Go]) --> d{ok?} -->|yes| e([Stop]); d -->|no| lost", "dead-end lost"),
        ("graph TD; s([Go]) --> d{ok?} --> e([Stop])", "missing-branch d"),
        ("graph TD; a --> d{ok} -->|Yes, surely| b", "missing-branch d"),
        ("graph TD; a --> d{ok?} -->|yes| b & c", "missing-branch d"),
        ("graph TD; a --> d{ok?} -->|no| b", "missing-branch d"),
        ("graph TD; Start --> a --> End; b --> a", "unreachable b"),
        ("stateDiagram-v2\n [*] --> a\n b --> a", "unreachable b"),
        ("graph TD; Start --> a -- left --> End; a -- right --> b; a -- up --> a", "dead-end b"),
        ("stateDiagram-v2\n [*] --> a\n note left of a : Waits\n Quit --> a", "unreachable Quit"),
        ("stateDiagram-v2\n [*] --> a\n b", "unreachable b"),
        (
            "digraph { i [shape=point]; i -> a -> f [label=x]; f [peripheries=2]; b }",
            "unreachable b",
        ),
        (&format!("graph LR; u[User] --> p((Sort)) --> {store}; s --> u"), "wrong-link e3"),
        ("classDiagram\n class E { <<enumeration>> }\n A --|> E", "wrong-link e1"),
    ] {
        assert_eq!(told(opened(text).diagram), [expected], "{text}");
    }
}

#[test]
fn a_chart_that_is_cut_in_two_is_told_on_both_sides() {
    let cut = opened("graph TD; Start --> a; b --> c --> End").diagram;
    assert_eq!(told(cut), ["unreachable b", "dead-end a"]);
}

#[test]
fn a_solid_arrow_that_is_taken_as_an_aside_stays_solid() {
    let opened = opened("graph TD; Start --> a --> End; a --> report");
    let edge = opened.diagram.edges_at("report").next().unwrap();
    assert_eq!((&*edge.kind, edge.style.line), ("aside", Some(Line::Solid)));
    let exported = export(&opened.diagram, &opened.language, Format::Mermaid).unwrap().text;
    assert!(exported.contains("a --> report"), "{exported}");
    assert_eq!(told(crate::support::opened(&exported).diagram), [""; 0], "{exported}");
}

#[test]
fn nothing_is_added_to_a_chart_whose_language_is_guessed() {
    let opened = opened("graph TD; a --> d{ok?} -->|yes| b; d -->|no| c");
    assert!(opened.guessed);
    assert_eq!(
        opened.diagram.nodes().map(|node| &*node.id).collect::<Vec<_>>(),
        ["a", "d", "b", "c"]
    );
}

#[test]
fn a_chosen_language_stays_strict() {
    for (language, text) in [
        ("flowchart", "graph TD; Start --> a --> b & c --> End"),
        ("statechart", "stateDiagram-v2\n [*] --> a\n b --> c"),
        (
            "automaton",
            "digraph { node [shape=point] i j; node [shape=circle] i -> a; j -> b; a -> b }",
        ),
    ] {
        assert!(!is_accepted(&chosen(language, text)), "{text}");
    }
    assert!(is_accepted(&chosen("informal-statechart", "stateDiagram-v2\n [*] --> a\n b --> c")));
}

const TYPO: &str = "flowchart TD
  Read[Read form] --> Ok{Valid?}
  Ok -->|yes| Save[Save]
  Ok -->|no| Warn[Show warning]
  Warn --> Raed";

#[test]
fn a_mistyped_id_is_named_and_its_arrow_is_led_to_the_right_node() {
    let mut session = session(opened(TYPO).diagram);
    assert_eq!(
        session.problems().iter().map(|it| &*it.message).collect::<Vec<_>>(),
        [r#"The id "Raed" is used only once, and never declared. Is it a slip for "Read"?"#]
    );
    let fix = session.fixes(0).remove(0);
    assert_eq!(fix.title, r#"Change "Raed" to "Read", the step "Read form""#);
    session.apply(&fix.edits).unwrap();
    assert_eq!(session.diagram(), &opened(&TYPO.replace("Raed", "Read")).diagram);
    assert_eq!(session.problems(), []);
}

#[test]
fn no_end_or_start_is_added_beside_a_mistyped_id() {
    assert_eq!(told(chosen("flowchart", TYPO)), ["missing-link Raed", "mistyped-id Raed"]);
    let early = chosen("flowchart", "graph TD; Raed --> b[B]; Read[Read form] --> c[C] --> b");
    assert_eq!(
        early.edges_at("start").map(|edge| edge.to.node()).collect::<Vec<_>>(),
        [Some("Read")]
    );
}

#[test]
fn ids_are_mistyped_in_every_text_format_and_not_where_they_differ_on_purpose() {
    for (text, typed) in [
        ("stateDiagram-v2\n [*] --> Waiting\n Waiting --> Busy\n Busy --> Wiating", "Wiating"),
        ("classDiagram\n class Order\n Order --> Line\n Shop --> Ordre", "Ordre"),
        ("digraph { parser [shape=box]; lexer -> parser; Parser -> checker }", "Parser"),
        ("graph TD; A[One] --> B[Two]; BB --> C[Three]", "BB"),
    ] {
        assert_eq!(told(opened(text).diagram), [format!("mistyped-id {typed}")], "{text}");
    }
    for text in [
        "graph TD; A --> B --> C; B --> D",
        "graph TD; A[One] --> B[Two] --> C[Three]; B --> D",
        "graph TD; step1 --> x; step1 --> y; step2 --> z",
        "graph TD; NodeA --> x; NodeA --> y; NodeB --> z",
        "graph TD; User --> x; User --> y; Users --> z",
        "graph TD; Read[Read] --> x[X]; x --> Raed[Raed]",
        "graph TD; Read[Read] --> x[X] --> Raed; Raed --> y[Y]",
        "digraph { Num -> Real; Num -> Fractional; Enum -> Integral }",
        "digraph { store -> x; store2 [label=store]; x [label=X]; x -> store2 }",
        "digraph { x -> reader; x -> header; reader -> y }",
    ] {
        assert_eq!(told(opened(text).diagram), [""; 0], "{text}");
    }
}

#[test]
fn titles_and_legends_are_decorations_and_stay_so_in_exports() {
    let machine =
        "i [style=invis]; i -> shut; shut -> open [label=pull]; open -> shut [label=push]";
    let chart = "graph TD; Start --> a --> End";
    for (text, decorations) in [
        (format!("digraph {{ title [label=Door, style=dotted]; {machine} }}"), &["title"][..]),
        (format!("{chart}; subgraph Legend\n x --> y\n end"), &["Legend", "x", "y"]),
        (format!("{chart}; a --> x --> End; subgraph Legend\n x\n end"), &[]),
    ] {
        let opened = opened(&text);
        let found = |diagram: &Diagram| diagram.nodes().filter(|node| node.decoration).count();
        assert!(decorations.iter().all(|id| opened.diagram.is_decoration(id)), "{text}");
        assert_eq!(found(&opened.diagram), decorations.len(), "{text}");
        assert_eq!(told(opened.diagram.clone()), [""; 0], "{text}");
        for format in [Format::Dot, Format::Drawio, Format::Mermaid] {
            let exported = export(&opened.diagram, &opened.language, format).unwrap();
            let is_lost = exported.notes.iter().any(|note| note.contains("Decorations"));
            let again = crate::support::opened(&exported.text).diagram;
            assert_eq!(
                found(&again),
                if is_lost { 0 } else { decorations.len() },
                "{format:?} {text}"
            );
        }
    }
}

#[test]
fn a_dotted_line_stays_dotted() {
    let text = "graph TD; a[Mix] --> b[Bake]; a -.-> n[Tip: use a whisk]";
    for diagram in [opened(text).diagram, chosen("graph", text), chosen("flowchart", text)] {
        let language = language_of(&diagram).unwrap();
        let edge = diagram.edges().find(|edge| edge.to.node() == Some("n")).unwrap();
        assert_eq!(
            edge.style.line.unwrap_or(language.kind(&edge.kind).unwrap().line),
            Line::Dotted
        );
        for (format, sign) in [
            (Format::Mermaid, "a -.-> n"),
            (Format::Dot, "style=dotted"),
            (Format::Svg, "stroke-dasharray"),
        ] {
            assert!(export(&diagram, &language, format).unwrap().text.contains(sign), "{format:?}");
        }
    }
}

#[test]
fn a_plain_line_gains_no_head_where_direction_means_nothing() {
    let opened = opened("graph { a -- b }");
    assert_eq!(
        opened.diagram.edges().map(|edge| edge.style.head).collect::<Vec<_>>(),
        [Some(Head::None)]
    );
    assert!(
        export(&opened.diagram, &opened.language, Format::Mermaid)
            .unwrap()
            .text
            .contains("a --- b")
    );
    assert_eq!(Diagram::from_json(&opened.diagram.to_json()).unwrap(), opened.diagram);
}

#[test]
fn an_association_keeps_its_direction() {
    for (drawn, written) in [
        ("A --> B", "A --> B"),
        ("A <-- B", "B --> A"),
        ("A o--> B", "A o--> B"),
        ("A -- B", "A -- B"),
    ] {
        let first = opened(&format!("classDiagram\n {drawn}"));
        for format in [Format::Mermaid, Format::Dot, Format::Drawio] {
            let again = opened(&export(&first.diagram, &first.language, format).unwrap().text);
            let text = export(&again.diagram, &again.language, Format::Mermaid).unwrap().text;
            assert!(text.contains(written), "{format:?}: {text}");
        }
    }
}

#[test]
fn dot_is_read_in_the_code_page_that_it_names_and_an_unfinished_edge_is_refused() {
    let text = b"digraph { charset=latin1\n a [label=\"\xe1\xe2\xe3\xe4\xe5\xe6\xe7\"] }";
    let opened = open(text, &options(None, None)).unwrap();
    assert_eq!(opened.diagram.node("a").unwrap().label, "áâãäåæç");
    assert_eq!(refusal("digraph { a -> }"), "Line 1: expected a node, and found \"}\".");
}

#[test]
fn a_sheet_of_paper_at_an_arrow_is_a_file_and_at_a_broken_line_a_remark() {
    let text = "digraph { settings [shape=note]; settings -> build [label=read]; source -> build }";
    assert_outline(
        &opened(text).diagram,
        "node settings\nnode build\nnode source\nedge settings -> build : read\nedge source -> build",
    );
    let remark = opened(&text.replace("label=read", "style=dashed")).diagram;
    assert_eq!(remark.node("settings").unwrap().kind, "note");
    assert!(remark.edges_at("settings").map(|edge| edge.decoration).eq([true]));
    assert!(is_accepted(&remark));
}

#[test]
fn a_chosen_language_decides_what_shapes_mean() {
    let text = "graph TD; d{ok?} -->|yes| a; d -->|no| b";
    assert_outline(
        &chosen("graph", text),
        "node ok?\nnode a\nnode b\nedge ok? -> a : yes\nedge ok? -> b : no",
    );
    for language in ["structured-flowchart", "tree", "binary-tree", "automaton", "statechart"] {
        assert!(is_accepted(&chosen(language, text)), "{language}");
    }
    let grouped = chosen("flowchart", "graph TD; a --> s --> z; subgraph s\n b --> c\n end");
    assert!(is_accepted(&grouped));
}

#[test]
fn the_initial_state_is_the_one_that_nothing_enters() {
    let text = "digraph { node [shape=circle]; b -> b [label=x]; a -> b [label=y] }";
    assert_eq!(chosen("automaton", text).node("a").unwrap().kind, "initial");
}
