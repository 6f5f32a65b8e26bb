//! The language is guessed, and a valid diagram stays valid.

use diagrammar_formats::open;

use crate::support::{assert_outline, is_accepted, opened, options};

#[test]
fn valid_diagrams_open_green_in_the_likely_language() {
    for (language, text) in [
        ("flowchart", "graph TD; a --> b{ok?} -->|yes| c; b -->|no| a"),
        ("flowchart", "graph\n a{ok?} -- yes --> b\n a -- no --> c"),
        ("flowchart", "flowchart TD\n s([Go]) --> a -- left --> b --> e([Stop]); a -- right --> e"),
        (
            "flowchart",
            "digraph { start -> ok; ok [shape=diamond]; ok -> {a b}; a -> end; b -> end }",
        ),
        ("graph", "graph LR; web --> api & cache; job --> api"),
        ("graph", "graph LR; subgraph s\n a --> b{x} --> c & d\n end\n e --> s"),
        ("graph", "graph { a -- b -- c }"),
        ("automaton", "digraph { i [shape=point]; i -> a; a -> b [label=x] }"),
        ("automaton", "digraph { i [style=invis]; i -> a; a -> b [label=x] }"),
        ("automaton", "digraph { start [shape=plaintext]; start -> a; a -> a [label=x] }"),
        ("automaton", "digraph { node [shape=circle]; b -> b [label=x]; a -> b [label=y] }"),
        ("automaton", "graph LR; a((a)) -->|0| b(((b))) -->|1| a"),
        ("tree", "digraph { a -> {b c}; c -> d }"),
        ("petri", "digraph { node [shape=circle] p q; node [shape=box] p -> t -> q -> u -> p }"),
        ("dfd", "graph LR; u[User] -->|asks| p((Look up)) -->|key| s[(Index)]"),
        (
            "class",
            "digraph { node [shape=record]; a [label=\"{A|x|f()}\"]; b -> a [arrowhead=empty] }",
        ),
        ("statechart", "stateDiagram\n # a comment\n a --> b\n b --> a"),
        ("statechart", "stateDiagram-v2\n [*] --> a : [x]\n [*] --> b : [y]"),
        ("statechart", "stateDiagram-v2\n [*] --> A\n state A {\n state B {\n x --> A\n }\n }"),
        ("statechart", "digraph { node [shape=box, style=rounded]; i [shape=point]; i -> a -> b }"),
        ("class", "classDiagram\n class I { <<interface>> }\n I ..|> J\n J --|> K"),
    ] {
        let diagram = opened(text).diagram;
        assert_eq!((diagram.language(), is_accepted(&diagram)), (language, true), "{text}");
    }
}

#[test]
fn real_faults_are_not_hidden() {
    for text in [
        "graph TD; s([Go]) --> d{ok?} -->|yes| e([Stop]); d -->|no| forgotten",
        "graph TD; s([Go]) --> d{ok?} --> e([Stop])",
        "stateDiagram-v2\n [*] --> a\n b --> c",
        "digraph { node [shape=point] i j; node [shape=circle] i -> a; j -> b; a -> b }",
        "classDiagram\n class E { <<enumeration>> }\n A --|> E",
    ] {
        assert!(!is_accepted(&opened(text).diagram), "{text}");
    }
}

#[test]
fn a_chosen_language_decides_what_shapes_mean() {
    let chosen = |language, text: &str| {
        open(text.as_bytes(), &options(Some(language), None)).unwrap().diagram
    };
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
    let diagram =
        opened("digraph { node [shape=circle]; b -> b [label=x]; a -> b [label=y] }").diagram;
    assert_eq!(diagram.node("a").unwrap().kind, "initial");
}
