//! What the tests share.

use std::path::{Path, PathBuf};

use diagrammar_core::{Diagram, Edit, Language};
use diagrammar_formats::{Format, NamedLanguage, OpenOptions, Opened, language_of, open};
use diagrammar_testkit::{Form, ORACLES, Rng};
pub(crate) use diagrammar_testkit::{examples, is_accepted, outline};

pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub(crate) fn tests_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests")
}

pub(crate) fn sample(name: &str) -> String {
    std::fs::read_to_string(tests_folder().join("samples").join(name)).unwrap()
}

pub(crate) fn samples() -> Vec<String> {
    let paths = files_in(&tests_folder().join("samples"));
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

pub(crate) fn options(language: Option<&str>, page: Option<&str>) -> OpenOptions {
    let mut options = OpenOptions::default();
    options.language = language.map(|name| NamedLanguage::shipped(name).unwrap());
    options.page = page.map(str::to_owned);
    options
}

pub(crate) fn opened(text: &str) -> Opened {
    open(text.as_bytes(), &OpenOptions::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub(crate) fn refusal(bytes: impl AsRef<[u8]>) -> String {
    open(bytes.as_ref(), &OpenOptions::default())
        .map(|opened| opened.format)
        .unwrap_err()
        .to_string()
}

pub(crate) fn assert_noted(opened: &Opened, parts: &[&str]) {
    for part in parts {
        assert!(opened.notes.iter().any(|note| note.contains(part)), "{part}: {:#?}", opened.notes);
    }
}

pub(crate) fn assert_outline(diagram: &Diagram, expected: &str) {
    let mut expected: Vec<&str> = expected.trim().lines().map(str::trim).collect();
    expected.sort_unstable();
    assert_eq!(outline(diagram).join("\n"), expected.join("\n"));
}

/// Pieces of labels that are syntax in one format or another.
const HAZARDS: [&str; 64] = [
    "\"",
    "'",
    "\\",
    "\\n",
    "\\N",
    "\\\"",
    "<",
    ">",
    "&",
    "&amp;",
    "&#38;",
    "#35;",
    "#",
    ";",
    ":",
    ":::",
    "|",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "<b>",
    "<br>",
    "<hr>",
    "</text>",
    "<script>alert(1)</script>",
    "]]>",
    "<!--",
    "-->",
    "--",
    "---",
    "%%",
    "%%{init}%%",
    "`",
    "**",
    "_",
    "~",
    "$$",
    "@",
    "/",
    ",",
    " ",
    "  ",
    "\n",
    "\n\n",
    "\n--\n",
    "\t",
    "\u{a0}",
    "end",
    "direction LR",
    "style a fill:#fff;",
    "<<fork>>",
    "[*]",
    "note",
    "é",
    "日本",
    "😀",
    "λ",
    "•",
    "1. ",
    "word",
    "[a](b)",
];

/// Every example, and seeded diagrams of every language with labels that are hard to escape.
pub(crate) fn specimens(seeds: u64) -> Vec<(Diagram, Language)> {
    let mut diagrams: Vec<Diagram> = examples().collect();
    for (oracle, seed) in
        ORACLES.iter().flat_map(|oracle| (0..seeds).map(move |seed| (oracle, seed)))
    {
        let mut diagram = oracle.generate(Form::ALL[seed as usize % Form::ALL.len()], 24, seed);
        let mut random = Rng::with_seed(seed);
        let mut label = || -> String {
            (0..random.usize(..5)).map(|_| HAZARDS[random.usize(..HAZARDS.len())]).collect()
        };
        let mut edits = Vec::new();
        for mut node in diagram.nodes().cloned() {
            node.label = label();
            edits.push(Edit::put(node));
        }
        for mut edge in diagram.edges().cloned() {
            edge.label = label();
            if edge.kind == "association" {
                (edge.from_label, edge.to_label) = (label(), label());
            }
            edits.push(Edit::put(edge));
        }
        diagram.apply(&edits).unwrap();
        diagrams.push(diagram);
    }
    let with_language = |diagram: Diagram| (language_of(&diagram).unwrap(), diagram);
    diagrams.into_iter().map(with_language).map(|(language, diagram)| (diagram, language)).collect()
}

pub(crate) fn fitting_formats(language: &Language) -> impl Iterator<Item = Format> {
    Format::EXPORTS.iter().copied().filter(|format| format.fits(language))
}
