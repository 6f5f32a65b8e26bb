//! We refuse the Mermaid texts that the real Mermaid refuses, and no others.

use std::path::{Path, PathBuf};

use diagrammar_core::End;
use diagrammar_formats::{Opened, open};
use fastrand::Rng;
use serde_json::Value;

use crate::real_tools::ask_mermaid;
use crate::support::{files_in, options, sample};

/// What people type where Mermaid may not expect it.
const SLIPS: [&str; 48] = [
    "(",
    ")",
    " (x)",
    "[",
    "]",
    "[0]",
    "{",
    "}",
    "{id}",
    "\"",
    " \"x\" ",
    "'",
    "`",
    "|",
    "@",
    ":",
    ": ",
    "::",
    ";",
    ",",
    ".",
    "-",
    "/",
    "\\",
    "&",
    " & ",
    "#",
    "=",
    "?",
    "!",
    "*",
    "%",
    "<",
    ">",
    "~",
    " ",
    "  ",
    "<br>",
    "&amp;",
    "#35;",
    "é",
    "→",
    "😀",
    " %% a comment",
    " end",
    "_x",
    " x",
    "\n",
];
const KEYWORDS: [&str; 14] = [
    "end", "End", "class", "style", "graph", "default", "click", "call", "note", "Note", "state",
    "link", "subgraph", "o",
];

/// The text with one slip: a sign at the edge of a word or a line, or a keyword for a word.
fn mutate(text: &str, random: &mut Rng) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let count = lines.len();
    let line = &mut lines[random.usize(usize::from(count > 1)..count)];
    let mut words = Vec::new();
    for word in line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        let start = word.as_ptr().addr() - line.as_ptr().addr();
        words.push(start..start + word.len());
    }
    let word = random.choice(words).unwrap_or(0..0);
    let slip = SLIPS[random.usize(..SLIPS.len())];
    match random.u8(..8) {
        0 => line.replace_range(word, KEYWORDS[random.usize(..KEYWORDS.len())]),
        1 => line.replace_range(word, ""),
        2 => line.push_str(slip),
        3 | 4 => line.insert_str(word.start, slip),
        _ => line.insert_str(word.end, slip),
    }
    lines.join("\n") + "\n"
}

fn mutants(texts: &[String], each: usize, seed: u64) -> Vec<String> {
    let mut random = Rng::with_seed(seed);
    texts.iter().flat_map(|text| vec![text; each]).map(|text| mutate(text, &mut random)).collect()
}

/// The flowcharts, state diagrams and class diagrams in a folder and those inside it.
fn texts_in(folder: &Path) -> Vec<String> {
    let is_ours = |text: &String| {
        let types = ["graph", "flowchart", "stateDiagram", "classDiagram"];
        text.lines().any(|line| types.iter().any(|name| line.trim_start().starts_with(name)))
    };
    let read = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => texts_in(&path),
        Some(extension) if extension == "mmd" => {
            std::fs::read_to_string(path).into_iter().filter(is_ours).collect()
        }
        _ => Vec::new(),
    };
    files_in(folder).into_iter().flat_map(read).collect()
}

/// The first of Mermaid's nodes that we lack, or the two numbers of edges if they differ.
fn difference(text: &str, ours: &Opened, theirs: &Value) -> Option<String> {
    let is_made_up = |id: &str| {
        ["subGraph", "divider-", "id-", "note", "interface"]
            .iter()
            .any(|start| id.starts_with(start))
            || ["_start", "_end", "----parent"].iter().any(|end| id.ends_with(end))
            || id.contains("----note")
            || id == "%%"
    };
    let mut ids = theirs["ids"].as_array().unwrap().iter().filter_map(Value::as_str);
    // Mermaid names a namespace by its whole path.
    let is_ours = |id: &str| {
        [id, id.rsplit('.').next().unwrap()].iter().any(|id| ours.diagram.node(id).is_some())
    };
    let lacking = ids.find(|id| !is_made_up(id) && !is_ours(id));
    let is_note = |end: &End| {
        end.node().and_then(|id| ours.diagram.node(id)).is_some_and(|node| node.kind == "note")
    };
    let links = ours.diagram.edges().filter(|edge| !is_note(&edge.from) && !is_note(&edge.to));
    let edges = (links.count(), theirs["edges"].as_array().unwrap().len());
    let differs = edges.0 != edges.1 && !text.contains("~~~");
    lacking
        .map(|id| format!("no node {id:?}"))
        .or(differs.then(|| format!("edges {edges:?} {:?}", ours.notes)))
}

#[derive(Debug, Default)]
struct Tally {
    drawn: usize,
    false_alarms: usize,
    read_otherwise: usize,
    refused: usize,
    missed: usize,
}

/// Prints each disagreement, with the lines that are in none of the originals.
fn compare(texts: &[String], originals: &[String]) -> Option<Tally> {
    let results = ask_mermaid(&texts.iter().map(String::as_str).collect::<Vec<_>>())?;
    let known: std::collections::HashSet<_> =
        originals.iter().flat_map(|text| text.lines()).collect();
    let mut tally = Tally::default();
    for (text, theirs) in texts.iter().zip(results) {
        let changed: Vec<_> = text.lines().filter(|line| !known.contains(line)).collect();
        let kind = text.lines().find(|line| line.contains("Diagram")).unwrap_or("flowchart").trim();
        let report = |count: &mut usize, what: &str, why: &str| {
            *count += 1;
            println!("{what} {kind:.5} {changed:?} {why:?}");
        };
        // In `graph`, no node is added or merged on a guess.
        let language = (kind == "flowchart").then_some("graph");
        let ours =
            open(text.as_bytes(), &options(language, None)).map_err(|error| error.to_string());
        let ours = ours.and_then(|opened| match opened.flaws.first() {
            Some(flaw) => Err(format!("{}: {}", flaw.line, flaw.message)),
            None => Ok(opened),
        });
        let refusal = theirs["error"].as_str();
        *if refusal.is_some() { &mut tally.refused } else { &mut tally.drawn } += 1;
        match (ours, refusal) {
            (Ok(_), Some(why)) => report(&mut tally.missed, "missed", why),
            (Err(why), None) => report(&mut tally.false_alarms, "false alarm", &why),
            (Ok(ours), None) => {
                if let Some(why) = difference(text, &ours, &theirs) {
                    report(&mut tally.read_otherwise, "read otherwise", &why);
                }
            }
            (Err(_), Some(_)) => {}
        }
    }
    println!("{tally:?}");
    Some(tally)
}

fn assert_close(tally: &Tally) {
    assert!(tally.drawn > 50 && tally.refused > 50, "{tally:?}");
    assert!(tally.false_alarms * 100 <= tally.drawn, "{tally:?}");
    assert!(tally.missed * 20 <= tally.refused, "{tally:?}");
}

#[test]
fn slips_in_our_samples_are_judged_as_mermaid_judges_them() {
    let texts = ["kitchen.flow.mmd", "kettle.state.mmd", "zoo.class.mmd"].map(sample);
    compare(&mutants(&texts, 200, 1), &texts).inspect(assert_close);
}

/// For the figures in the docs, `MERMAID_FOLDERS`, `MERMAID_MUTANTS` and `MERMAID_SEED` widen this.
#[test]
fn real_files_and_slips_in_them_are_judged_as_mermaid_judges_them() {
    let Some(corpus) = std::env::var_os("DIAGRAMMAR_CORPUS").map(PathBuf::from) else {
        return eprintln!("skipped: DIAGRAMMAR_CORPUS is not set");
    };
    let number = |name| std::env::var(name).map_or(2, |value| value.parse().unwrap());
    let folders =
        std::env::var_os("MERMAID_FOLDERS").unwrap_or(corpus.with_file_name("wild").into());
    let texts: Vec<_> = std::env::split_paths(&folders).flat_map(|path| texts_in(&path)).collect();
    let Some(tally) = compare(&texts, &texts) else { return };
    let slipped = mutants(&texts, number("MERMAID_MUTANTS") as usize, number("MERMAID_SEED"));
    compare(&slipped, &texts).inspect(assert_close);
    assert_eq!((tally.false_alarms, tally.missed), (0, 0));
}
