//! What looks like a diagram from outside, and is not one to check.

use diagrammar_core::Error;

use super::{Subject, is_free_drawing};
use crate::Opened;
use crate::read::{self, mermaid};

/// Why a page or a block is not checked.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    /// It is of a type that cannot be opened, which has this name.
    OtherType(String),
    /// Another program fills it in.
    Template,
    /// It is some statements of DOT, and not a graph.
    Fragment,
    /// It is empty, or has too little in it to be wrong.
    Stub,
    /// A comment says so.
    OptedOut,
    /// The user's settings say so.
    Settings,
    /// One page was asked for, and this is another.
    OtherPage,
}

/// How the lines begin that MkDocs, mdBook, VitePress, Git LFS and their like replace with a file.
const INCLUDES: [&str; 8] =
    ["--8<--", "{{#", "{!", "!include", "#include", "@include", "<<<", "version https://git-lfs"];
/// What opens a slot in a template.
const SLOTS: [&str; 5] = ["{{", "{%", "${", "<%", "<?php"];

/// What can be told from how the text begins.
pub(super) fn at_sight(subject: &Subject<'_>) -> Option<Skip> {
    let text = subject.text.trim_start();
    if subject.is_placeholder
        || INCLUDES.iter().any(|start| text.starts_with(start)) && !read::is_dot(text)
    {
        return Some(Skip::Template);
    }
    if read::is_dot(text) || text.starts_with(['<', '{']) && !subject.is_meant_as_dot {
        return None;
    }
    let keyword = mermaid::keyword(text);
    if keyword.is_empty() {
        // Front matter that is never closed hides the diagram, and is a fault.
        return (!text.starts_with("---") && !text.contains("%%{")).then_some(Skip::Stub);
    }
    // Mermaid gains types faster than we can list them, and they all begin as betas.
    let is_other =
        mermaid::refusal(text, 1).is_some() || keyword.ends_with("-beta") || keyword == "info";
    (is_other && !subject.is_meant_as_dot).then(|| other_type("Mermaid", &keyword))
}

/// What can be told once opening it has been tried.
pub(super) fn once_tried(subject: &Subject<'_>, result: &Result<Opened, Error>) -> Option<Skip> {
    let text = subject.text.trim_start();
    let is_markup = text.starts_with('<') && !text.starts_with("<%")
        || text.starts_with('{') && text[1..].trim_start().starts_with('"');
    match result {
        Ok(opened) if opened.flaws.is_empty() => is_stub(subject, opened).then_some(Skip::Stub),
        _ if is_markup && !subject.is_meant_as_dot => other_machine(text),
        _ if text.lines().any(is_filled_in) => Some(Skip::Template),
        Err(_) if subject.is_meant_as_dot && is_fragment(text) => Some(Skip::Fragment),
        _ => None,
    }
}

fn other_type(family: &str, name: &str) -> Skip {
    let name = name.trim_start().chars().take_while(char::is_ascii_alphanumeric).take(30);
    Skip::OtherType(format!("{family} {}", String::from_iter(name)))
}

/// JFLAP keeps grammars, Turing machines and more in files of one ending.
fn other_machine(text: &str) -> Option<Skip> {
    let (_, inside) = text.split_once("<structure")?;
    let (name, _) = inside.split_once("<type>")?.1.split_once("</type>")?;
    (name.trim() != "fa").then(|| other_type("JFLAP", name))
}

/// A language that was chosen holds even for one symbol. In a guess, only lines can be wrong.
fn is_stub(subject: &Subject<'_>, opened: &Opened) -> bool {
    let diagram = opened.diagram.without_decorations();
    // What the import added has no line.
    let drawn = diagram.nodes().filter(|node| opened.line(&node.id).is_some()).count();
    let is_attached = diagram.edges().any(|edge| edge.from.node().or(edge.to.node()).is_some());
    diagram.is_empty()
        || opened.guessed && is_free_drawing(subject, opened) && (drawn < 2 || !is_attached)
}

/// Whether a line is an include, or has a slot where a statement, an id or a value would be.
/// Braces in a label are not one, and nor is Mermaid's hexagon, `id{{label}}`.
fn is_filled_in(line: &str) -> bool {
    let line = line.trim_start();
    let (mut depth, mut is_quoted, mut last) = (0_usize, false, ' ');
    let has_slot = line.char_indices().any(|(at, character)| {
        let is_free = !is_quoted && (last == '=' || depth == 0 && last.is_whitespace());
        match character {
            '"' | '|' => is_quoted = !is_quoted,
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        last = character;
        is_free && SLOTS.iter().any(|slot| line[at..].starts_with(slot))
    });
    has_slot || INCLUDES.iter().any(|start| line.starts_with(start))
}

/// Whether it leaves something out with dots, or has no heading, not even a misspelt one.
fn is_fragment(text: &str) -> bool {
    let heading = text.split_once('{').map_or("", |(heading, _)| heading);
    let is_name =
        |word: &str| word.trim_matches('"').chars().all(|c| c.is_alphanumeric() || c == '_');
    let has_heading = (1..=3).contains(&heading.split_whitespace().count())
        && heading.split_whitespace().all(is_name)
        && !heading.starts_with("subgraph");
    let is_damaged = text.starts_with(char::REPLACEMENT_CHARACTER);
    text.lines().any(|line| matches!(line.trim(), "..." | "…"))
        || !(has_heading || is_damaged || read::is_dot(text))
}
