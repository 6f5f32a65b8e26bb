//! Translations in users' own languages.

use std::collections::BTreeSet;

use diagrammar_catalog::NamedLanguage;
use diagrammar_core::authoring::{Category, LanguageFile};
use diagrammar_core::{Diagram, Role};
use diagrammar_testkit::sketch;
use diagrammar_translate::{targets, translate, translate_among};

use super::{absolute_value, example, labelled, refusal, text};

/// Frozen: it uses all of the notation as it was first released, and must keep its meaning.
const SAMPLE: &str = include_str!("../../../core/tests/frozen/translations-1.mg");

fn in_language(mut diagram: Diagram, text: &str) -> Diagram {
    diagram.set_language(NamedLanguage::own(text).unwrap().name(), Some(text.to_owned()));
    diagram
}

fn extending(base: &str, rest: &str) -> String {
    format!("language mine {{ extends \"{base}\"; }}\n{rest}")
}

/// The absolute value, in a language that has more translations.
fn chart(rest: &str) -> Diagram {
    in_language(absolute_value(), &extending("structured-flowchart", rest))
}

fn errands() -> Diagram {
    let symbols = "trip:town,farm stop:a/town,b/town,c/farm snack:apple/town then:town>farm,b>a";
    let labels = [
        ("a", "baker: 2 rolls, 1 pie, 3 rolls"),
        ("b", "post office"),
        ("c", "post office"),
        ("farm", "farm\n--\nby bike"),
    ];
    in_language(labelled("", symbols, &labels), SAMPLE)
}

#[test]
fn the_frozen_sample_means_what_it_did() {
    let language = NamedLanguage::own(SAMPLE).unwrap();
    assert_eq!(language.warnings(), []);
    let listed = targets(&language)
        .into_iter()
        .map(|it| format!("{} {} {}", it.name, it.title, it.extension));
    assert_eq!(
        listed.take(2).collect::<Vec<_>>(),
        ["list Shopping list md", "graph graph diagram.json"]
    );
    assert_eq!(
        text(&errands(), "list"),
        "# Town, with apple
  - baker (town)
    1. rolls x2
    2. pie x1
  - postOffice

# Farm
by bike
  - postOffice2

Town < Farm then

{shops: baker}
"
    );
    let graph = translate(&errands(), "graph").unwrap().diagram.unwrap();
    let edges =
        graph.edges().map(|it| format!("{}>{}", it.from.node().unwrap(), it.to.node().unwrap()));
    assert_eq!(edges.collect::<Vec<_>>(), ["town>a", "town>b", "farm>c", "town>farm", "b>a"]);
    assert!(graph.nodes().all(|node| node.position.is_some()));

    let one = in_language(sketch("", "trip:t stop:s/t"), SAMPLE);
    let boxes = translate(&one, "boxes").unwrap().diagram.unwrap();
    let [outer, inner] = ["t", "s"].map(|id| boxes.node(id).unwrap().position.unwrap());
    assert_eq!(inner.x - outer.x, 16.0);
}

#[test]
fn repeated_and_optional_symbols_are_mapped_on_both_sides() {
    let (original, copy) = (errands(), translate(&errands(), "copy").unwrap().diagram.unwrap());
    assert_eq!((copy.len(), copy.definition()), (original.len(), Some(SAMPLE)));
    for node in original.nodes() {
        assert_eq!(copy.node(&node.id).unwrap().parent, node.parent);
    }
    assert_eq!(text(&copy, "list"), text(&original, "list"));
}

#[test]
fn an_incomplete_mapping_names_the_production_that_it_lacks() {
    let rules = "translation boxes { into \"nassi-shneiderman\";
        #chart(_, _, body, _) => Program(body);
        #sequence(first, rest) => #sequence(first, rest);
        #step(step, _) => #statement(statement(step));";
    let message = refusal(&chart(&format!("{rules} }}")), "boxes");
    assert!(
        message.contains("has no rule for the production `Block -> Test(x, o) arrow(o, a) Block(a, y:m) arrow(o, m) #if`, which is used at the decision \"x<0\"."),
        "{message}"
    );
    assert!(message.starts_with("Error in the language \"structured-flowchart\" at line"));
    for (rule, expected) in [
        ("#if(test: \"never\", _, body, _) => body;", "#if`, but none applies at the decision"),
        ("#if(test, _, _, _) => test;", "`Test -> decision(x:i, y:o)`, which is used at"),
        ("#if => \"words\";", "gives text for the production"),
        (
            "#if(test, _, body, _) => #loop(statement(test), body);",
            "cannot be made of `statement Block`",
        ),
        (
            "#if(test, _, _, _) => #statement(statement(statement(test)));",
            "stands where text is wanted",
        ),
    ] {
        let message = refusal(&chart(&format!("{rules} {rule} }}")), "boxes");
        assert!(message.contains(expected), "{message}");
    }
    let message =
        refusal(&chart("translation t { into \"tree\"; Chart => node(\"a\") node(\"b\"); }"), "t");
    assert!(message.contains("made a diagram that tree does not accept:\n"), "{message}");
}

#[test]
fn the_examples_in_the_manual_work() {
    let page = include_str!("../../../docs/translating.md");
    let blocks: Vec<&str> =
        page.split("```mg\n").skip(1).map(|it| it.split_once("```").unwrap().0).collect();
    let [story, boxes] = blocks[..] else { panic!("the page has two examples") };
    assert!(blocks.iter().all(|text| NamedLanguage::own(text).unwrap().warnings().is_empty()));
    let chart = sketch(
        "",
        "start:s decision:dry action:water,rest end:e arrow:s>dry,dry>water,water>dry,dry>rest,rest>e",
    );
    assert_eq!(
        text(&in_language(chart, story), "story"),
        "# What to do\n\n- As long as dry:\n  - water\n- rest\n"
    );
    let message = refusal(&in_language(absolute_value(), story), "story");
    assert!(page.replace('\n', " ").contains(message.lines().next().unwrap()), "{message}");
    let steps = in_language(sketch("", "start:s action:a,b end:e arrow:s>a,a>b,b>e"), boxes);
    assert_eq!(translate(&steps, "boxes").unwrap().diagram.unwrap().len(), 2);
}

#[test]
fn an_extending_language_inherits_targets_and_its_rules_come_first() {
    let chart = chart("translation python { statement(step: io) => \"await {step}\"; }");
    assert_eq!(text(&chart, "python"), "await read(x)\nif x<0:\n    x := -x\nawait print(x)\n");
    assert_eq!(text(&chart, "java"), text(&absolute_value(), "java"));
}

#[test]
fn a_sequence_has_one_shape_and_a_rule_may_span_productions() {
    let rules = "translation t { Chart(_, _, body, _) => body; #step(step, _) => step;
        #sequence(a, #sequence(b, #sequence(c, rest))) => \"({a} {b} {c}) {rest}\";
        #sequence(a, b) => \"{a}+{b}\"; }";
    let chain = sketch(
        "",
        "action:e,b,h,d,a,g,c,f start:s end:z arrow:s>a,a>b,b>c,c>d,d>e,e>f,f>g,g>h,h>z",
    );
    assert_eq!(
        text(&in_language(chain, &extending("structured-flowchart", rules)), "t"),
        "(a b c) (d e f) g+h\n"
    );
}

#[test]
fn wires_and_ports_follow_from_the_targets_relations() {
    let rules = "translation t { into \"papers/block-flowchart\";
        #chart(_, _, body, _) => Flowchart(start, body, stop);
        #step(step, _) => ProcBlock(rect(step));
        #sequence(a, b) => ProcBlock(begin, RestBlock(a, RestBlock(b)), end);
        #if(test, _, body, _) => ProcBlock(choice(test), body, joint); }";
    let wired = translate(&chart(rules), "t").unwrap().diagram.unwrap();
    let yes = wired.edges().find(|edge| edge.from.port() == Some("yes")).unwrap();
    assert_eq!([yes.from.node(), yes.to.node()], [Some("test"), Some("flip")]);
}

#[test]
fn a_language_in_xpg_text_and_a_target_of_the_users_own() {
    let rules = "translation t { into \"errands\"; Chain => trip(\"all\"); }
        translation names { #more(chain, _, node) => \"{chain}, {node}\"; }";
    let xpg = "nonTerminals(Chain(AttachPoint);) movements(link(AttachPoint, AttachPoint);)
        terminals(node(AttachPoint); arc(AttachPoint:2) { edge; })
        nonterm Chain( (AttachPoint) -> node; { $$[1] = $1[1]; }
            -> Chain link1_1 arc link2_1 node #more; { $$[1] = $3[1]; } )";
    let chain = in_language(sketch("", "node:b,c,a arc:a>b,b>c"), &format!("{xpg}\n{rules}"));
    assert_eq!(text(&chain, "names"), "a, b, c\n");
    assert!(refusal(&chain, "t").contains("There is no language \"errands\""));
    let made = translate_among(&chain, "t", &[NamedLanguage::own(SAMPLE).unwrap()]).unwrap();
    assert_eq!(made.diagram.unwrap().definition(), Some(SAMPLE));
}

#[test]
fn faults_have_their_places_and_do_not_keep_the_language_from_loading() {
    for (rules, place, expected) in [
        ("#iff => _;", "#iff", "No production is called `#iff`. Did you mean `#if`?"),
        ("#step(a) => a;", "#step(a)", "has 2 symbols on its right, but this names 1"),
        ("#step(a, a) => a;", "a", "stands twice"),
        (r#"#step(step, _) => "\"\t{stp}";"#, "stp", "is no variable of this rule"),
        (r#"#step(a, _) => "é {a.lable}";"#, "lable", "Did you mean `label`?"),
        (r#"#step(a, _) => "x {a";"#, "{", "no closing `}`"),
        (r#"#step(a, _) => "{a + 1}";"#, "{a + 1}", "A hole holds names"),
        (r#"#step("{a}{b}", _) => a;"#, "b", "with text between"),
        ("#step(a, _) => f(a); f(x, y) => f(x, y);", "f", "takes 2 arguments, but has 1"),
        ("#step(a, _) when a matches Yess => a;", "Yess", "Did you mean `Yes`?"),
        ("Blok(a, b) => a;", "Blok", "never called. Did you mean `Block`?"),
        ("#empty => \"a\"\n #step => \"b\";", "=>", "lacks its `;`"),
        ("uses cod;", "cod", "Did you mean `code`?"),
        ("into \"nowhere\";", "\"nowhere\"", "no language"),
        (
            "into \"tree\"; Chart => nod;",
            "nod",
            "no production or symbol of tree. Did you mean `node`?",
        ),
        ("extension \"../x\";", "\"../x\"", "letters and digits"),
        ("colour red;", "colour", "Expected a rule"),
    ] {
        let source = extending("structured-flowchart", &format!("translation t {{ {rules} }}"));
        let faults = NamedLanguage::own(&source).unwrap().warnings();
        let [fault] = &faults[..] else { panic!("{rules}: {faults:#?}") };
        assert_eq!(&source[fault.range.clone()], place, "{fault}");
        assert!(!fault.is_error && fault.message.contains(expected), "{fault}");
        let chart = in_language(absolute_value(), &source);
        assert!(translate(&chart, "t").is_err() && translate(&chart, "python").is_ok());
    }
}

/// The papers' grammars are searched and not settled, copy non-terminals, and put symbols back.
#[test]
fn rules_see_every_symbol_in_every_shipped_grammar() {
    for file in diagrammar_languages::EXAMPLES.iter().filter(|file| file.name != "welcome") {
        let diagram = example(file.name);
        let language = NamedLanguage::of(&diagram).unwrap();
        let source = diagrammar_languages::source(language.name()).unwrap();
        let library = |name: &str| diagrammar_languages::source(name).map(str::to_owned);
        let mut rules = String::new();
        let base =
            source.split_once("extends \"").and_then(|(_, rest)| library(rest.split('"').next()?));
        let declaring = base.as_deref().unwrap_or(source);
        for (place, category) in LanguageFile::new(declaring, &library).declarations() {
            let name = &declaring[place];
            if category == Category::Terminal {
                rules += &format!("it: {name} => it.id;");
            }
            // A rule with the wrong number of parts is a fault, which tells the right ones.
            for parts in (1..7).filter(|_| category == Category::NonTerminal) {
                let parts = &["a", "b", "c", "d", "e", "f"][..parts];
                let rule = format!("{name}({}) => {};", parts.join(", "), parts.join(" "));
                let faults =
                    LanguageFile::new(&format!("{source}translation t {{ {rule} }}"), &library);
                rules += if faults.diagnostics().is_empty() { &rule } else { "" };
            }
        }
        let counted = |kind: &str| {
            let role = language.language().kind(kind).unwrap().role;
            matches!(role, Role::Node | Role::Container | Role::Edge)
        };
        let nodes = diagram.nodes().filter(|it| counted(&it.kind)).map(|it| &*it.id);
        let expected: BTreeSet<&str> =
            nodes.chain(diagram.edges().filter(|it| counted(&it.kind)).map(|it| &*it.id)).collect();
        let listed = text(
            &in_language(diagram.clone(), &format!("{source}translation t {{ {rules} }}")),
            "t",
        );
        assert_eq!(listed.lines().collect::<BTreeSet<_>>(), expected, "{}", file.name);
    }
}

#[test]
fn the_new_words_are_still_free_as_names() {
    let source = "terminals { translation; into; } non-terminals { uses; } rules { uses -> translation into; }
        translation shared { uses(a, b) => \"{a}{b}\"; into => \"!\"; }";
    assert_eq!(text(&in_language(sketch("", "translation:a into:b"), source), "shared"), "a!\n");
}

#[test]
fn renaming_a_symbol_reaches_into_translations() {
    let library = |name: &str| diagrammar_languages::source(name).map(str::to_owned);
    let file = LanguageFile::new(SAMPLE, &library);
    assert_eq!(file.references(SAMPLE.find("Amount").unwrap()).len(), 2);
}

#[test]
fn rules_that_never_end_are_stopped() {
    let doubling: String =
        (0..40).map(|n| format!("f{n}(x) => f{}(\"{{x}}{{x}}\".label);", n + 1)).collect();
    for (rules, limit) in [
        ("chart: Chart => chart;".to_owned(), "steps"),
        ("Chart => f(\"x\"); f(x) => f(\"{x}{x}\") x;".to_owned(), "steps"),
        ("Chart => f; f() when f => \"x\";".to_owned(), "200 deep"),
        ("Chart => f(symbols, symbols, symbols, symbols, symbols, symbols, symbols); f(a, b, c, d, e, g, h) => a;".to_owned(), "steps"),
        (format!("Chart => f; f() => \"{}\" \"    {{f}}\";", "x".repeat(9_000)), "64 MiB"),
        (format!("Chart => f0(\"x\"); {doubling} f40(x) => x;"), "steps"),
        ("into \"graph\"; Chart => f; f() => node node node node node node node node f;".to_owned(), "over the limit"),
        (format!("Chart => {}_{};", "f(".repeat(5_000), ")".repeat(5_000)), "32 deep"),
    ] {
        let message = refusal(&chart(&format!("translation t {{ {rules} }}")), "t");
        assert!(message.contains(limit), "{rules:.60}: {message}");
    }
}

#[test]
fn damaged_translations_never_panic() {
    let flowchart = diagrammar_languages::source("structured-flowchart").unwrap();
    let mut translated = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (source, diagram, names) = match seed % 2 {
            0 => (SAMPLE, errands(), ["list", "graph", "copy"]),
            _ => (
                flowchart,
                example("structured-flowchart-collatz"),
                ["python", "java", "nassi-shneiderman"],
            ),
        };
        let (head, tail) = source.split_at(source.find("\ntranslation").unwrap());
        let mut words: Vec<&str> =
            tail.split_inclusive([' ', '(', ')', '{', '.', ',', '"']).collect();
        let (at, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
        words[at] = [other, "", "é", "\\", "{a|"][random.usize(..5)];
        let source = head.to_owned() + &words.concat();
        let Ok(language) = NamedLanguage::own(&source) else { continue };
        assert!(language.warnings().iter().all(|fault| source.get(fault.range.clone()).is_some()));
        translated += usize::from(
            translate(&in_language(diagram, &source), names[random.usize(..3)]).is_ok(),
        );
    }
    assert!(translated > 50);
}
