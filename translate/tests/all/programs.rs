//! The programs, when run by real interpreters and compilers, do what walking the chart does.

use diagrammar_catalog::language_of;
use diagrammar_core::{Diagram, Edit, Node, Session};
use diagrammar_testkit::{Form, Oracle};
use diagrammar_translate::{Untranslated, translate};

use super::{
    absolute_value, compile_java, example, folder, labelled, output, random_chart, refusal,
    relabel, text,
};

/// Every program has these two, in a note. `ask` answers from a sequence of random numbers, and
/// both print what they are given.
const DECLARATIONS: [&str; 3] = [
    "python:
state = 1
def act(n): print(n, end=' ')
def ask(n):
    global state
    act(n)
    state = state * 75 % 65537
    return state // 16 % 2 == 0",
    "Java:
static int state = 1;
static void act(int n) { System.out.print(n + \" \"); }
static boolean ask(int n) { act(n); state = state * 75 % 65537; return state / 16 % 2 == 0; }",
    "Pascal:
var state: LongInt = 1;
procedure act(n: LongInt); begin write(n, ' ') end;
function ask(n: LongInt): Boolean;
begin act(n); state := state * 75 mod 65537; ask := state div 16 mod 2 = 0 end;",
];

fn with_declarations(mut chart: Diagram) -> Diagram {
    for label in DECLARATIONS {
        let mut note = Node::new(chart.unused_id("note"), "note");
        label.clone_into(&mut note.label);
        chart.apply(&[Edit::put(note)]).unwrap();
    }
    chart
}

/// Follows the arrows, knowing nothing of ifs and loops. `None` if that takes long.
fn walk(chart: &Diagram) -> Option<String> {
    let (mut printed, mut state) = (String::new(), 1);
    let mut node = chart.nodes().find(|node| node.kind == "start").unwrap();
    while node.kind != "end" {
        if let Some((_, number)) = node.label.split_once('(') {
            printed += &number.replace(')', " ");
        }
        let ways: Vec<_> =
            chart.edges_at(&node.id).filter(|it| it.from.node() == Some(&node.id)).collect();
        let mut way = 0;
        if let [first, second] = ways[..] {
            state = state * 75 % 65537;
            let first_is_yes = first.label.starts_with(['y', 'Y', 'T']) || second.label == "No";
            way = usize::from(first_is_yes != (state / 16 % 2 == 0));
        }
        node = chart.node(ways[way].to.node().unwrap()).unwrap();
        if printed.len() > 20_000 {
            return None;
        }
    }
    Some(printed)
}

/// Programs from seeded charts, and from their box diagrams, with what each should print.
fn cases(seeds: u64, target: &str) -> (Vec<String>, Vec<String>) {
    let case = |seed| {
        let chart = with_declarations(random_chart(seed));
        let expected = walk(&chart)?;
        let boxes = || translate(&chart, "nassi-shneiderman").unwrap().diagram.unwrap();
        Some((if seed % 4 == 3 { text(&boxes(), target) } else { text(&chart, target) }, expected))
    };
    let cases: (Vec<String>, Vec<String>) = (0..seeds).filter_map(case).unzip();
    assert!(cases.0.len() as u64 > seeds * 9 / 10);
    cases
}

#[track_caller]
fn assert_printed(printed: &str, (programs, expected): &(Vec<String>, Vec<String>)) {
    assert_eq!(printed.lines().count(), expected.len());
    for ((line, expected), program) in printed.lines().zip(expected).zip(programs) {
        assert_eq!(line, expected, "{program}");
    }
}

#[test]
fn python_does_what_walking_the_chart_does() {
    let (cases, folder) = (cases(300, "python"), folder("python"));
    for construct in
        ["if ask", "if not (", "else:", "elif ", "while ask", "while not (", "while True:"]
    {
        assert!(cases.0.iter().filter(|program| program.contains(construct)).count() > 30);
    }
    std::fs::write(folder.join("all.json"), serde_json::to_string(&cases.0).unwrap()).unwrap();
    let driver = "import json\nfor text in json.load(open('all.json')): exec(text, {}); print()";
    let Some(printed) = output(&folder, "python3", &["-c", driver]) else { return };
    assert_printed(&printed, &cases);
}

#[test]
fn java_compiles_and_does_the_same() {
    let (cases, folder) = (cases(40, "java"), folder("java"));
    let driver = "class All { public static void main(String[] arguments) throws Exception {
        for (int n = 0; n < Integer.parseInt(arguments[0]); n++) {
            var main = Class.forName(\"p\" + n + \".Main\").getMethod(\"main\", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) arguments);
            System.out.println();
        }}}";
    let guessed = text(
        &counting([
            "n = 3\nname = \"a;b\"",
            "int k = 2;\nratio = 0.5 // half",
            "n != 0",
            "n = n - 1\nok = true;",
        ]),
        "java",
    );
    let count = cases.0.len();
    if compile_java(&folder, &[&cases.0[..], &[driver.to_owned(), guessed]].concat()).is_some() {
        let printed = output(&folder, "java", &[&format!("p{count}.All"), &count.to_string()]);
        assert_printed(&printed.unwrap(), &cases);
    }
}

/// Two steps, then a while loop.
fn counting([first, second, test, body]: [&str; 4]) -> Diagram {
    labelled(
        "structured-flowchart",
        "start:s action:a,b,body decision:test end:e arrow:s>a,a>b,b>test,test>body,body>test,test>e",
        &[
            ("a", first),
            ("b", second),
            ("test", test),
            ("body", body),
            ("test>body", "yes"),
            ("test>e", "no"),
        ],
    )
}

#[test]
fn pascal_compiles_and_does_the_same() {
    let (mut cases, folder) = (cases(12, "pascal"), folder("pascal"));
    let labels = [
        "n := 3\nname := 'a;b';",
        "ratio := 0.5 // half\nok := True;\npart := n / 2",
        "n <> 0",
        "n := n - 1\nwrite(n)",
    ];
    cases.0.push(text(&counting(labels), "pascal"));
    cases.1.push("210".to_owned());
    // At the end of its input, `read` gives 0.
    let mut absolute = absolute_value();
    relabel(&mut absolute, "read", "read(x)\nx := x - 7");
    relabel(&mut absolute, "print", "write(x)");
    cases.0.push(text(&absolute, "pascal"));
    cases.1.push("7".to_owned());
    let mut printed = String::new();
    for program in &cases.0 {
        std::fs::write(folder.join("main.pas"), program).unwrap();
        let Some(_) = output(&folder, "fpc", &["-B", "main.pas"]) else { return };
        printed += &(output(&folder, folder.join("main").to_str().unwrap(), &[]).unwrap() + "\n");
    }
    assert_printed(&printed, &cases);
}

#[test]
fn the_absolute_value_in_each_language() {
    let chart = absolute_value();
    assert_eq!(text(&chart, "python"), "read(x)\nif x<0:\n    x := -x\nprint(x)\n");
    assert_eq!(
        text(&chart, "pascal"),
        "program Main;\n\nvar x: LongInt;\n\nbegin\n  read(x);\n  if x<0 then\n  begin\n    x := -x;\n  end;\n  print(x);\nend.\n"
    );
    assert!(text(&chart, "java").contains("        if (x<0) {\n            x := -x;\n        }\n"));
}

#[test]
fn labels_stay_as_they_are_over_several_lines() {
    let chart = counting([
        "",
        "  for i in {a}:\r\n      go(\"{i}\")  \r\n\r\n  stop()",
        "a and\nb",
        "# later",
    ]);
    assert_eq!(
        text(&chart, "python"),
        "pass\nfor i in {a}:\n    go(\"{i}\")\n\nstop()\nwhile a and b:\n    # later\n    pass\n"
    );
    let empty = labelled("structured-flowchart", "start:s end:e arrow:s>e", &[]);
    assert_eq!(text(&empty, "python"), "pass\n");
    assert_eq!(text(&empty, "pascal"), "program Main;\n\nbegin\nend.\n");
}

#[test]
fn of_two_arrows_with_no_answer_the_earlier_is_yes() {
    for (arrows, first) in [("d>a,d>b", "a"), ("d>b,d>a", "b")] {
        let symbols = format!("start:s decision:d action:a,b end:e arrow:s>d,a>e,b>e,{arrows}");
        let translation =
            translate(&labelled("structured-flowchart", &symbols, &[]), "python").unwrap();
        assert!(translation.text.starts_with(&format!("if d:\n    {first}\nelse:")));
        assert!(translation.warnings[0].message.contains("labelled yes"));
    }
}

#[test]
fn spans_link_each_line_to_its_symbol() {
    let translation = translate(&example("structured-flowchart-euclid"), "python").unwrap();
    let spans = translation
        .spans
        .iter()
        .map(|it| format!("{}={}", it.symbol, &translation.text[it.range.clone()]));
    assert_eq!(
        spans.collect::<Vec<_>>().join("|"),
        "in=a, b = 48, 18|loop=while a != b:|more=if a > b:|left=a = a - b|more=else:|right=b = b - a|out=print(a)"
    );
}

#[test]
fn the_order_of_the_file_does_not_matter() {
    for seed in 0..40 {
        let chart = random_chart(seed);
        let nodes = chart.nodes().cloned().map(Into::into);
        let mut symbols: Vec<_> = nodes.chain(chart.edges().cloned().map(Into::into)).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut symbols);
        let shuffled = Diagram::from_symbols(chart.language(), symbols).unwrap();
        assert_eq!(text(&chart, "python"), text(&shuffled, "python"));
    }
}

#[test]
fn a_diagram_that_is_not_accepted_gets_its_errors() {
    let mut chart = absolute_value();
    chart.apply(&[Edit::Remove("flip>print".into())]).unwrap();
    let Err(Untranslated::Rejected(errors)) = translate(&chart, "python") else { panic!() };
    let session = Session::new(language_of(&chart).unwrap(), chart.clone()).unwrap();
    assert_eq!(errors, session.problems());
    assert!(refusal(&chart, "code").ends_with("It has python, java, pascal, nassi-shneiderman."));
    assert_eq!(refusal(&example("dfd-library"), "python"), "The language dfd has no translations.");
}

#[test]
fn long_and_deep_charts_need_no_call_stack() {
    let work = || {
        let chart =
            |form, size| Oracle::of("structured-flowchart").unwrap().generate(form, size, 1);
        let long = chart(Form::Chain, 10_001);
        assert_eq!(text(&long, "python").lines().count(), long.nodes().count() - 2);
        assert_eq!(translate(&long, "nassi-shneiderman").unwrap().diagram.unwrap().len(), 4_999);
        let deep = chart(Form::Nest, 3_000);
        let decisions = deep.nodes().filter(|node| node.kind == "decision").count();
        let java = text(&deep, "java");
        assert_eq!(java.matches("if (").count() + java.matches("while (").count(), decisions);
        assert!(refusal(&deep, "nassi-shneiderman").contains("limit of 200 deep"));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
