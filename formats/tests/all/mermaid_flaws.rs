//! What we say of text that Mermaid will not draw.

use crate::real_tools::ask_mermaid;
use crate::support::{opened, refusal};

/// Statements, the one among them that has the flaw, and part of its message.
type Case = (&'static str, u32, &'static str);

const FLOWCHARTS: &[Case] = &[
    ("A -->|@Inject| B", 1, "Put the label in double quotes"),
    ("A[me@example.org]", 1, "\"@\" marks the id of an edge"),
    ("A --> B\nB --> end", 2, "\"end\" is a keyword"),
    ("end --> A", 1, "\"end\" is a keyword"),
    ("A --> call", 1, "\"call\" is a keyword"),
    ("A:::end", 1, "\"end\" is a keyword"),
    ("A --> 😀", 1, "an id cannot hold \"😀\""),
    ("A --> B %% why", 1, "a line of its own"),
    ("A --> B; %% why not", 1, "a line of its own"),
    ("A[]", 1, "cannot be empty"),
    ("A -->|\"\"| B", 1, "cannot be empty"),
    ("A[ \"x\" ]", 1, "opening quote"),
    ("A[\"`x` and y\"]", 1, "#96;"),
    ("A -- say \"no\" --> B", 1, "#quot;"),
    ("A -. v1.2 .-> B", 1, "\".\" cannot stand"),
    ("A == x=1 ==> B", 1, "\"=\" cannot stand"),
    ("A -->|x|  B", 1, "only one space"),
    ("A -- x -->|y| B", 1, "two labels"),
    ("A[a]&B --> C", 1, "Write A & B"),
    ("A(-x-)", 1, "no ellipse"),
    ("A@{ shape: blob }", 1, "no shape \"blob\""),
    ("A@{ shape: rect label: x }", 1, "in quotes"),
    ("A@{\nshape: rect,\nlabel: x\n}", 2, "no commas"),
    ("subgraph /list?page=2\nA\nend", 1, "cannot hold \"=\""),
    ("subgraph Front end\nA --> B\nend", 1, "cannot hold \"end\""),
    ("subgraph s [Web (old)]\nA\nend", 1, "double quotes"),
    ("subgraph s [Web] \nA\nend", 1, "not even a space"),
    ("subgraph\nA\nend", 1, "needs a name"),
    ("subgraph s\nA\nA --> s\nend", 3, "inside itself"),
    ("A\nstyle A fill:rgb(1,2,3)", 2, "#rrggbb"),
    ("A\nstyle A fill:red,", 2, "a comma"),
    ("A\nstyle A", 2, "style A fill:red"),
    ("A & B\nclass A, B big", 2, "class A,B name"),
    ("A --> B\nlinkStyle 1 stroke:red", 2, "no link 1"),
    ("A --> B\nlinkStyle 0 stroke:#f00;", 2, "Remove the semicolon"),
    ("A\nclick A go()", 2, "click A \"address\""),
];
const STATES: &[Case] = &[
    ("[*] --> A\nnote right of A: Hint: wait", 2, "#58;"),
    ("A --> B : std::move", 1, "#58;"),
    ("A --> B :", 1, "nothing follows"),
    ("A --> B : go; re-arm", 1, "#59;"),
    ("A --> log-in", 1, "cannot hold \"-\""),
    ("A --> Default", 1, "\"Default\" is a keyword"),
    ("\"A\" --> B", 1, "in quotes"),
    ("state A as \"Text\"", 1, "comes first"),
    ("state A {\nB --> A\n}", 2, "inside itself"),
    ("state A {\nB\n---\nC\n}", 3, "two dashes"),
    ("state A {\nB\n}\nA : x\nA : y", 5, "only one description"),
    ("A\nclassDef is-on fill:red", 2, "Rename it"),
    ("A\nclick A \"x\"", 2, "href"),
];
const CLASSES: &[Case] = &[
    ("A --> B;", 1, "no semicolons"),
    ("A : +size: int", 1, "#58;"),
    ("A --> B %% why\nB --> C", 1, "a line of its own"),
    ("A --> link", 1, "\"link\" is a keyword"),
    ("class A\n{\nx\n}", 2, "Move it up"),
    ("class A {\n +go() {abstract}\n}", 2, "braces"),
    ("class A {\n 1) first\n}", 2, "#41;"),
    ("class A~List~T~~", 1, "nested"),
    ("<<interface>> A", 1, "before its class"),
    ("class A\n<<value object>> A", 2, "single word"),
    ("A:::big --> B", 1, "class A:::name"),
    ("namespace N {\nclass A\nA --> B\n}", 3, "only classes"),
    ("namespace N {\n}", 1, "cannot be empty"),
    ("namespace A {\nclass A\n}", 2, "inside itself"),
    ("class A\nnote for A plain", 2, "double quotes"),
    ("class A\nstyle A stroke-width:2px", 2, "first colon"),
    ("class A\ncssClass A big", 2, "cssClass \"A,B\""),
];
const OPENINGS: &[Case] = &[
    ("graph TD A --> B", 1, "the first line"),
    ("stateDiagram-v2;\nA", 1, "semicolon"),
    ("classDiagram", 1, "cannot be empty"),
    ("---\ntitle: T\n  ---\ngraph TD\nA", 3, "Indent them alike"),
    ("%%\ngraph TD\nA", 1, "cannot be empty"),
    ("%% x\n---\ntitle: T\n---\ngraph TD\nA", 2, "the first line"),
    ("---\ntitle: Step 1: go\n---\ngraph TD\nA", 2, "in quotes"),
    ("---\ntitle: a\ntitle: b\n---\ngraph TD\nA", 3, "twice"),
    ("---\ntitle: a\n  config: b\n---\ngraph TD\nA", 3, "Indent"),
];
/// These come close to a flaw, and Mermaid draws them.
const SOUND: &[&str] = &[
    "graph TD\nfront-end --> End --> default --> end_ --> call[Call]",
    "graph TD\nA[mail me@example.org] -->|\"@Inject\"| B[\" \"] -- a@b --> C[/a|b/]",
    "graph TD\nA[<a href=\"x\">y</a>] --> B[\"\"x\"\"] --> C@{ label: a, b }",
    "graph TD\nsubgraph s [a &amp; b]\nA\nend\nsubgraph t [\"a\nb\"]\nB\nend",
    "graph TD\nA ~~~ B\nlinkStyle 0 stroke:red;\nstyle A fill:#f00;\nclick A call go() \"tip\"",
    "---\ntitle: \"a: b\"\nconfig:\n  themeCSS: |\n    a: b: c\n---\ngraph TD\nA",
    "stateDiagram-v2\nState A {\nB --> default : at 10:30\n}\nNote left of A:\na: b\nEnd note",
    "stateDiagram-v2\nstate P {\nstate A {\nB --> A\n}\nA --> C\n}\nstate D <<history>>",
    "stateDiagram-v2\nstate A {\nB\n}\n}",
    "graph TD\nsubgraph s\n#direction LR\nA\nend.",
    "classDiagram\ntitle Our model\nclass A {\n +size: int;\n}\nnote for A \"a\nb\"\nA --> B %% last",
];

fn cases() -> Vec<(String, u32, &'static str)> {
    let tables = [
        ("flowchart LR\n", FLOWCHARTS),
        ("stateDiagram-v2\n", STATES),
        ("classDiagram\n", CLASSES),
        ("", OPENINGS),
    ];
    let whole = |(heading, table): (&'static str, &'static [Case])| {
        let above = heading.lines().count() as u32;
        table
            .iter()
            .map(move |(text, line, part)| (format!("{heading}{text}\n"), line + above, *part))
    };
    tables.into_iter().flat_map(whole).collect()
}

#[test]
fn a_flaw_has_its_line_and_says_what_to_write() {
    for (text, line, part) in cases() {
        let flaws = opened(&text).flaws;
        let [flaw] = &flaws[..] else { panic!("{flaws:?}\n{text}") };
        assert_eq!((flaw.line, flaw.code), (line, "mermaid-syntax"), "{text}");
        assert!(flaw.message.starts_with("Mermaid will not draw this: "), "{flaw:?}");
        assert!(flaw.message.contains(part), "{flaw:?}\n{text}");
    }
    for text in SOUND {
        assert_eq!(opened(text).flaws, [], "{text}");
    }
}

#[test]
fn mermaid_agrees_with_the_tables() {
    let cases = cases();
    let texts: Vec<&str> =
        cases.iter().map(|(text, ..)| &**text).chain(SOUND.iter().copied()).collect();
    for (index, result) in ask_mermaid(&texts).iter().flatten().enumerate() {
        assert_eq!(result["error"].is_string(), index < cases.len(), "{result}\n{}", texts[index]);
    }
}

#[test]
fn flaws_are_capped_and_count_lines_from_the_top_of_the_file() {
    let text = format!("# Title\n\n```mermaid\ngraph TD\n{}```\n", "A --> end\n".repeat(100));
    let lines: Vec<u32> = opened(&text).flaws.iter().map(|flaw| flaw.line).collect();
    assert_eq!(lines, (5..25).collect::<Vec<_>>());
}

#[test]
fn an_id_that_only_a_style_names_is_drawn_as_a_decoration() {
    let diagram = opened("graph TD\nstyle A fill:red\nA --> B\nstyle C fill:red").diagram;
    assert_eq!(["A", "C"].map(|id| diagram.node(id).unwrap().decoration), [false, true]);
}

#[test]
fn newer_types_are_known_as_mermaid() {
    for keyword in ["venn-beta", "treeView-beta", "railroad-ebnf-beta", "swimlane-beta"] {
        assert!(refusal(format!("{keyword}\n")).contains("this is a Mermaid"), "{keyword}");
    }
}
