//! `diagrammar check` on folders, with settings, and for CI.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{LOOSE, Ran, run, run_in};

const SOUND: &str = "stateDiagram\n[*] --> a\n";
/// Its third line has an error.
const LOST: &str = "stateDiagram\n[*] --> a\nlost\n%% diagrammar: statechart\n";
/// Its only problems are warnings that a link is missing.
const IDLE: &str =
    r#"{"diagrammar": 1, "language": "dfd", "nodes": [{"id": "p", "kind": "process"}]}"#;
const ARROW: &str = "graph TD\na --> b\n";

struct Repository(TempDir);

impl Repository {
    fn of(files: &[(&str, &str)]) -> Self {
        let repository = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| repository.write(name, text));
        repository
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    fn check(&self, arguments: &[&str]) -> Ran {
        run_in(self.0.path(), &[&["check"], arguments].concat(), "")
    }

    /// One field of each diagram's JSON.
    fn column(&self, arguments: &[&str], field: &str) -> Vec<Value> {
        let value = |line| serde_json::from_str::<Value>(line).unwrap()[field].clone();
        self.check(&[arguments, &["--json"]].concat()).out.lines().map(value).collect()
    }
}

fn fenced(text: &str) -> String {
    format!("```mermaid\n{text}```\n")
}

#[test]
fn a_walk_is_in_order_and_honours_gitignore() {
    let names = ["z.mmd", ".github/a.mmd", ".git/a.mmd", "build/a.mmd", "d/B.MMD", "d/no.mmd"];
    let repository = Repository::of(&names.map(|name| (name, SOUND)));
    repository.write(".gitignore", "build/\nno.*\n");
    assert_eq!(repository.column(&[".", "d"], "file"), [".github/a.mmd", "d/B.MMD", "z.mmd"]);
    assert_eq!(repository.column(&["d"], "file"), ["d/B.MMD"]);
    let ran = repository.check(&["."]);
    let count = "Checked 3 diagrams in 3 files (3 statechart): 0 errors, 0 warnings.\n";
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, count, ""));
    assert_eq!(repository.check(&[".", "--json"]).err, count);
    assert!(repository.check(&[".", "--verbose"]).out.contains("z.mmd: accepted as statechart\n"));
}

#[test]
fn a_picture_that_hides_other_pages_is_skipped() {
    let page = "<diagram><mxGraphModel><root/></mxGraphModel></diagram>";
    let file = format!("<mxfile>{page}{page}</mxfile>").replace('<', "&lt;");
    let repository = Repository::of(&[("flow.svg", &format!("<svg content='{file}'></svg>"))]);
    let ran = repository.check(&["."]);
    assert!(ran.status == 0 && ran.out.contains("1  picture of several pages"), "{}", ran.out);
}

#[test]
fn general_endings_are_told_by_content() {
    let repository = Repository::of(&[
        ("package.json", r#"{"dependencies": {"diagrammar": "1"}, "language": "en", "nodes": []}"#),
        ("broken.json", "{"),
        ("pom.xml", "<project><scxml/></project>"),
        ("logo.svg", "<svg><text>mxfile</text></svg>"),
        ("url.txt", "https://example.org/#top"),
        ("notes.txt", "graph theory -- an outline"),
        ("paper.mmd", "Title: MultiMarkdown\n\nText.\n"),
        ("README.md", "graph\n"),
        ("a.json", IDLE),
        ("b.txt", SOUND),
        ("c.xml", "<?xml version='1.0'?><!-- <a> --><scxml><state id='a'/></scxml>"),
        ("d.svg", &run(&["convert", "-", "--to", "svg"], IDLE).out),
        ("e.txt", &run(&["link", "-"], IDLE).out),
    ]);
    repository.write("letter.dot", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0x");
    repository.write("logo.png", b"\x89PNG\r\n\x1a\n\0\0\0\0IEND\xAE\x42\x60\x82");
    assert_eq!(repository.column(&["."], "file"), ["a.json", "b.txt", "c.xml", "d.svg", "e.txt"]);
    let ran = repository.check(&["."]);
    assert!(ran.status == 0 && !ran.out.contains("Skipped"), "{}{}", ran.out, ran.err);
}

#[test]
fn what_is_skipped_is_counted_with_its_reason() {
    for (name, reasons) in [
        ("unreadable-blocks.md", "2:\n  1  include or template\n  1  fragment of DOT"),
        ("skipped-silently.md", "1:\n  1  Mermaid sequenceDiagram, a type that is not checked"),
        ("empty.drawio", "1:\n  1  empty page or stub, with nothing to check"),
    ] {
        for extra in [&[][..], &["--all-pages"]] {
            let path = format!("tests/cases/{name}");
            let ran = run(&[&["check", &path, "--skip-others"], extra].concat(), "");
            let count = format!("Checked 0 diagrams.\nSkipped {reasons}\n");
            assert_eq!((ran.status, ran.out, &*ran.err), (0, count, ""));
        }
    }
    assert_eq!(run(&["check", "tests/cases/unreadable-blocks.md"], "").status, 2);
}

#[test]
fn templates_are_skipped_and_slips_are_not() {
    for (name, text, is_skipped) in [
        ("a.mmd", "graph TD\n{% for step in steps %}\na --> b\n", true),
        ("a.mmd", "{{ diagram }}\n", true),
        ("a.dot", "digraph { a [label=${name}] }", true),
        ("a.dot", "subgraph cluster { a }", true),
        ("a.gv", "", true),
        ("a.md", "```{mermaid} flow.mmd\n```\n", true),
        ("a.md", "```mermaid\n[Your diagram here]\n```\n", true),
        ("a.jff", "<structure><type>turing</type></structure>", true),
        ("a.mmd", "flowchat TD\na --> b\n", false),
        ("a.mmd", "graph TD\na{{hexagon}} --> b[open\n", false),
        ("a.dot", "digrpah G { a -> b }", false),
        ("a.dot", "digraph { a -> b [=] }", false),
        ("a.drawio", "<mxfile><diagram>", false),
    ] {
        let ran = Repository::of(&[(name, text)]).check(&["."]);
        let found = (ran.status == 0, ran.out.contains("Skipped 1:"));
        assert_eq!(found, (is_skipped, is_skipped), "{text}\n{}{}", ran.out, ran.err);
    }
}

#[test]
fn one_faulty_block_hides_no_other() {
    let blocks = ["stateDiagram\na -> b\n", "pie\n", LOST, SOUND].map(fenced).concat();
    let ran = Repository::of(&[("a.md", &blocks), ("b.diagram.json", LOOSE)]).check(&["."]);
    assert_eq!(ran.status, 2);
    assert!(ran.err.starts_with("a.md:3: error: ") && ran.err.ends_with(" [unreadable]\n"));
    for part in ["a.md:11: error: ", "a.md: page 2 rejected", "Checked 3 d", "Could not read 1 d"] {
        assert!(ran.out.contains(part), "{part}\n{}", ran.out);
    }
    let fixes = ran.out.lines().skip_while(|line| !line.ends_with("[loose-end]")).skip(1);
    assert_eq!(fixes.take_while(|line| line.starts_with("  fix: ")).count(), 2);
}

#[test]
fn other_fences_are_read() {
    for text in [
        format!("::: mermaid\n{SOUND}:::\n"),
        format!(":::{{mermaid}}\n:caption: States\n{SOUND}:::\n"),
        format!("```{{mermaid}}\n:name: states\n\n{SOUND}```\n"),
        format!("```{{mermaid}}\n%%| label: states\n{SOUND}```\n"),
        format!(":::note\n{}:::\n", fenced(SOUND)),
        format!("- ```sh\n  ls\n  ```\n\n{}", fenced(SOUND)),
    ] {
        let repository = Repository::of(&[("a.md", &text)]);
        for path in [".", "a.md"] {
            assert_eq!(repository.column(&[path], "verdict"), ["accepted"], "{text}");
        }
    }
}

#[test]
fn a_comment_opts_out_one_block_or_file() {
    let inside = fenced(&format!("%% diagrammar: ignore\n{LOST}"));
    let before = format!("<!-- diagrammar: ignore (half drawn) -->\n{}", fenced("graph\n[[[\n"));
    let repository = Repository::of(&[
        ("a.md", &[inside, before, fenced(SOUND)].concat()),
        ("b.dot", "digraph { a -> // diagrammar: ignore"),
        ("c.drawio", "<!-- diagrammar: ignore --><mxfile>"),
    ]);
    for paths in [&["."][..], &["a.md", "b.dot", "c.drawio"]] {
        let ran = repository.check(paths);
        assert!(
            ran.status == 0 && ran.out.ends_with("  4  opted out by a comment\n"),
            "{}",
            ran.out
        );
        assert_eq!(repository.column(paths, "page"), [3]);
    }
}

#[test]
fn the_flag_wins_over_a_comment_and_a_comment_over_the_settings() {
    let own = diagrammar_languages::source("dfd").unwrap().replace("language dfd", "language own");
    let repository = Repository::of(&[
        (
            "diagrammar.toml",
            "[languages]\n'z/' = 'petri'\n'*.*' = 'dfd'\n'y/*' = 'y/own.mg'\n'z/b*' = 'statechart'",
        ),
        ("a.mmd", ARROW),
        ("b.mmd", &format!("%% diagrammar: automaton\n{ARROW}")),
        ("c.mmd", SOUND),
        ("x/diagrammar.toml", "languages.'/a.mmd' = 'class'"),
        ("x/a.mmd", ARROW),
        ("y/a.mmd", ARROW),
        ("y/b.json", IDLE),
        ("y/own.mg", &own),
        ("z/a.mmd", ARROW),
        ("z/b.mmd", "stateDiagram\n[*] --> a\nlost\n"),
    ]);
    let languages = ["dfd", "automaton", "statechart", "class", "own", "dfd", "dfd", "statechart"];
    assert_eq!(repository.column(&["."], "language"), languages);
    assert_eq!(repository.column(&["a.mmd", "b.mmd"], "guessed"), [false, false]);
    assert_eq!(repository.column(&["a.mmd", "b.mmd", "-l", "graph"], "language"), ["graph"; 2]);
    assert_eq!(repository.column(&["x", "--config", "diagrammar.toml"], "language"), ["dfd"]);
}

#[test]
fn levels_decide_the_verdict_and_the_status() {
    let outcome = |text: &str, levels: &str, flags: &[&str]| {
        let settings = format!("[levels]\n{levels}");
        let repository = Repository::of(&[("a.json", text), ("diagrammar.toml", &settings)]);
        let ran = repository.check(&[&["a.json", "--json"], flags].concat());
        json!([ran.status, ran.json()["verdict"], ran.json()["problems"][0]["severity"]])
    };
    let deny = &["--deny-warnings"];
    assert_eq!(outcome(IDLE, "", &[]), json!([0, "accepted", "warning"]));
    assert_eq!(outcome(IDLE, "", deny), json!([1, "accepted", "warning"]));
    assert_eq!(outcome(IDLE, "missing-link = 'error'", &[]), json!([1, "rejected", "error"]));
    assert_eq!(outcome(IDLE, "missing-link = 'info'", deny), json!([0, "accepted", "info"]));
    assert_eq!(outcome(IDLE, "missing-link = 'off'", deny), json!([0, "accepted", null]));
    assert_eq!(outcome(LOOSE, "loose-end = 'warning'", &[]), json!([0, "accepted", "warning"]));
}

#[test]
fn faulty_settings_are_told_with_their_line() {
    let check =
        |text: &str| Repository::of(&[("a.mmd", SOUND), ("diagrammar.toml", text)]).check(&["."]);
    for text in [
        "\nexclde = []",
        "[levels]\nlabel = 'loud'",
        "[languages]\n'*' = 'latin'",
        "[languages]\n'*' = 'absent.mg'",
        "exclude = [\n'[a']",
        "\n[levels",
    ] {
        check(text).assert_refused("diagrammar.toml: Line 2: ");
    }
    let ran = check("[levels]\nlose-end = 'off'");
    let warning = "diagrammar.toml:2: warning: No problem has the code \"lose-end\".\n";
    assert_eq!((ran.status, &*ran.err), (0, warning));
}

#[test]
fn the_manuals_settings_work_as_printed() {
    let (_, rest) = include_str!("../../../docs/checking.md").split_once("```toml").unwrap();
    let repository = Repository::of(&[
        ("diagrammar.toml", rest.split_once("```").unwrap().0),
        ("vendor/x/a.mmd", LOST),
        ("docs/flows/a.mmd", ARROW),
    ]);
    assert_eq!(repository.column(&["."], "language"), ["flowchart"]);
    let ran = repository.check(&["vendor/x/a.mmd"]);
    assert!(ran.out.ends_with("  1  ignored by the settings\n"), "{}", ran.out);
    assert_eq!((ran.status, &*ran.err), (0, ""));
}

#[test]
fn github_gets_one_escaped_command_for_each_problem() {
    let text = IDLE.replace(r#""p","#, r#""p", "label": "5%0A\n::error::x","#);
    let repository = Repository::of(&[("a,b%.json", &text), ("c.dot", "digraph {\na -> b [=] }")]);
    let ran = repository.check(&[".", "--format", "github"]);
    let commands: Vec<&str> = ran.out.lines().filter(|line| line.starts_with("::")).collect();
    assert_eq!((ran.status, commands.len(), &*ran.err), (2, 3, ""), "{}", ran.out);
    let start = "::warning file=a%2Cb%25.json,line=1,title=diagrammar missing-link::";
    assert!(commands[0].starts_with(start) && commands[0].contains("5%250A"), "{}", ran.out);
    assert!(commands[2].starts_with("::error file=c.dot,line=2,title=diagrammar unreadable::"));
}

#[test]
fn sarif_has_rules_and_relative_addresses() {
    let text = LOOSE.replace("Orders", "[a](b) {0}");
    let repository =
        Repository::of(&[("my docs/#1.json", &text), ("z.dot", "digraph {\na -> b [=] }")]);
    let whole = repository.0.path().display().to_string();
    let ran = run(&["check", &whole, "--format", "sarif"], "");
    let log = &ran.json()["runs"][0];
    let results = log["results"].as_array().unwrap();
    for result in results {
        let index = result["ruleIndex"].as_u64().unwrap() as usize;
        assert_eq!(log["tool"]["driver"]["rules"][index]["id"], result["ruleId"]);
    }
    let place = |result: &Value| {
        let place = &result["locations"][0]["physicalLocation"];
        json!([result["ruleId"], place["artifactLocation"]["uri"], place["region"]["startLine"]])
    };
    assert_eq!(place(&results[0]), json!(["loose-end", "my%20docs/%231.json", 6]));
    assert_eq!(place(results.last().unwrap()), json!(["unreadable", "z.dot", 2]));
    assert!(results[0]["message"]["text"].as_str().unwrap().contains(r"\[a\](b) {{0}}"));
    assert!(ran.status == 2 && ran.err.starts_with("Checked 1 diagram"), "{}", ran.err);
}
