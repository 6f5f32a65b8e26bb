//! The statements of a Mermaid class diagram.

use std::collections::BTreeMap;

use diagrammar_core::{Error, Head, Line, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flaws::{self, Fault, class as check, fault};
use super::{Builder, Source, after, label, not_understood};
use crate::read::sketch::{Connector, Figure, Shape};
use crate::read::{at_line, too_deep};

/// The marks of a relation, as written at its left end and at its right.
const MARKS: [(&str, &str, Head); 5] = [
    ("<|", "|>", Head::Triangle),
    ("*", "*", Head::SolidDiamond),
    ("o", "o", Head::Diamond),
    ("<", ">", Head::Open),
    ("()", "()", Head::Dot),
];

#[derive(Default)]
struct Members {
    stereotypes: Vec<String>,
    attributes: Vec<String>,
    operations: Vec<String>,
}

struct Parser<'a> {
    builder: &'a mut Builder,
    members: BTreeMap<usize, Members>,
    /// The namespaces that are open, each with its line.
    open: Vec<(usize, u32)>,
    packages: FxHashMap<(Option<usize>, String), usize>,
    /// The class whose members are being read, and its line.
    body: Option<(usize, u32)>,
    /// The class that the last statement declared and its line, if a brace may follow.
    declared: Option<(usize, u32)>,
    /// The namespaces that have a statement in them.
    filled: FxHashSet<usize>,
    exported: bool,
}

pub(super) fn read(source: &Source, builder: &mut Builder) -> Result<(), Error> {
    builder.sketch.native = Some("class");
    builder.set_direction("TB");
    let (members, open, packages) = Default::default();
    let mut parser = Parser {
        builder,
        members,
        open,
        packages,
        body: None,
        declared: None,
        filled: FxHashSet::default(),
        exported: !source.hints.is_empty(),
    };
    // Relations at a namespace, which Mermaid cannot draw, are in our exporter's comments.
    let hidden = source
        .hints
        .iter()
        .filter_map(|hint| hint.strip_prefix("hidden "))
        .map(|text| (source.line, text));
    parser.builder.flaw(source.line, heading_fault(&source.body));
    let last_line = source.line + source.body.trim_end().matches('\n').count() as u32;
    for (line, text) in lines(source) {
        parser.line(text, line, line >= last_line)?;
    }
    let flaws = std::mem::take(&mut parser.builder.sketch.flaws);
    for (line, text) in hidden {
        parser.line(text, line, true)?;
    }
    parser.builder.sketch.flaws = flaws;
    if let Some((_, line)) = parser.body.or(parser.open.pop()) {
        return Err(at_line(line, "this \"{\" is not closed"));
    }
    for (class, Members { stereotypes, attributes, operations }) in parser.members {
        let label = &mut parser.builder.sketch.shapes[class].label;
        let mut lines: Vec<String> =
            stereotypes.into_iter().map(|word| format!("«{word}»")).collect();
        lines.push(std::mem::take(label));
        let used = if operations.is_empty() { usize::from(!attributes.is_empty()) } else { 2 };
        for compartment in [attributes, operations].into_iter().take(used) {
            lines.push("--".to_owned());
            lines.extend(compartment);
        }
        *label = lines.join("\n");
    }
    Ok(())
}

fn heading_fault(body: &str) -> Fault {
    let (rest_of_line, below) = body.split_once('\n').unwrap_or((body, ""));
    fault(
        !rest_of_line.trim().is_empty(),
        "the first line has only the type. Put the rest below it",
    )
    .or_else(|| fault(below.trim().is_empty(), "a class diagram cannot be empty. Add a class"))
}

/// Each line and its number. A note goes on to the line that closes its string.
fn lines(source: &Source) -> impl Iterator<Item = (u32, &str)> {
    let (mut rest, mut next) = (source.body.as_str(), source.line);
    std::iter::from_fn(move || {
        let mut end = rest.find('\n')?;
        let first = rest[..end].trim_start();
        if after(first, "note").is_some() && first.matches('"').count() == 1 {
            let (inside, below) = rest[end..].split_once('"').unwrap_or_default();
            if let Some((blank, _)) =
                below.split_once('\n').filter(|(text, _)| text.trim().is_empty())
            {
                end += inside.len() + 1 + blank.len();
            }
        }
        let (line, text) = (next, &rest[..end]);
        (rest, next) = (&rest[end + 1..], next + 1 + text.matches('\n').count() as u32);
        Some((line, text))
    })
}

/// A name, its type parameters with their tildes, and what follows.
fn split_name(text: &str) -> (&str, &str, &str) {
    let ends = |&(at, c): &(usize, char)| {
        !(c.is_alphanumeric() || c == '_' || "-.".contains(c) && !text[at + 1..].starts_with(c))
    };
    let (name, rest) =
        text.strip_prefix('`').and_then(|rest| rest.split_once('`')).unwrap_or_else(|| {
            text.split_at(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at))
        });
    let ends = |&(at, c): &(usize, char)| {
        "{[:;\"".contains(c) || rest[at..].starts_with("--") || rest[at..].starts_with("..")
    };
    let span = || rest.char_indices().take(1_000).take_while(|found| !ends(found));
    let last = rest.starts_with('~').then(|| span().filter(|&(_, c)| c == '~').last());
    let length = last.flatten().map_or(0, |(at, _)| at + 1);
    (name, &rest[..length], rest[length..].trim_start())
}

/// `List~int~` is `List<int>`. A tilde at the start means package visibility.
fn with_generics(text: &str) -> String {
    let (mut out, mut depth) = (String::new(), 0);
    for (at, character) in text.char_indices() {
        let opens =
            || text[at + 1..].starts_with(|c: char| c.is_alphanumeric() || "?_".contains(c));
        match character {
            '~' if at > 0 => {
                let opening = depth == 0 || opens();
                out += if opening { "#60;" } else { "#62;" };
                depth += if opening { 1 } else { -1 };
            }
            other => out.push(other),
        }
    }
    label(if depth == 0 { &out } else { text })
}

/// Whether a line is only several words, such as a title, of which Mermaid draws nothing.
fn is_prose(text: &str) -> bool {
    let is_word = |word: &str| split_name(word).0 == word && check::name(word, "", false).is_none();
    text.split_whitespace().nth(1).is_some() && text.split_whitespace().all(is_word)
}

/// Where `>>` is, if the text begins with `<<`.
fn annotation_end(text: &str) -> Option<usize> {
    text.starts_with("<<").then(|| text.find(">>"))?
}

/// What is in double quotes at the start, if anything, and what follows.
fn split_quoted(text: &str) -> (&str, &str) {
    let (inside, rest) =
        text.strip_prefix('"').and_then(|rest| rest.split_once('"')).unwrap_or(("", text));
    (inside, rest.trim_start())
}

impl Parser<'_> {
    fn line(&mut self, text: &str, line: u32, is_last: bool) -> Result<(), Error> {
        let is_gap = |c: char| c.is_whitespace() || c == ';';
        let mut rest = text.trim_start_matches(is_gap);
        // Only outside `class` and `namespace` does Mermaid know a comment.
        let knows_comments = after(rest, "class").is_none() && !rest.starts_with('}');
        while !rest.is_empty() && !rest.starts_with("%%") {
            rest = self.statement(rest, line)?;
            if self.body.is_none() {
                self.builder.flaw(line, check::remainder(rest, is_last && knows_comments));
            }
            rest = rest.trim_start_matches(is_gap);
        }
        Ok(())
    }

    /// Reads one statement, and returns the rest of its line.
    fn statement<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let declared = self.declared.take();
        let is_keyword = |word: &str| {
            after(text, word)
                .filter(|rest| !rest.is_empty() && !rest.starts_with([':', '-', '.', '<', '*']))
        };
        if let Some(&(package, _)) =
            self.open.last().filter(|_| self.body.is_none() && !text.starts_with(['{', '}']))
        {
            self.filled.insert(package);
            let is_foreign =
                ["class", "namespace", "note"].into_iter().all(|word| is_keyword(word).is_none());
            let reason = "a namespace holds only classes and notes. Move this below its \"}\"";
            self.builder.flaw(line, fault(is_foreign, reason));
        }
        if let Some((class, _)) = self.body {
            let (member, rest) = text
                .split_once('}')
                .filter(|(member, _)| !member.contains('{'))
                .map_or((text, None), |(member, rest)| (member, Some(rest)));
            let reason = "a member cannot hold braces. Write #123; and #125; for them";
            self.builder
                .flaw(line, fault(member.contains('{'), reason).or_else(|| check::member(member)));
            self.member(class, member);
            self.body = self.body.filter(|_| rest.is_none());
            Ok(rest.unwrap_or_default())
        } else if let Some(rest) = text.strip_prefix('{') {
            let (class, declared_at) = declared.ok_or_else(|| not_understood(line, text))?;
            let reason = "\"{\" cannot begin a line. Move it up, after the class's name";
            self.builder.flaw(line, fault(declared_at < line, reason));
            self.body = Some((class, line));
            Ok(rest)
        } else if let Some(rest) = text.strip_prefix('}') {
            let (package, opened_at) =
                self.open.pop().ok_or_else(|| at_line(line, "this \"}\" closes nothing"))?;
            let reason = "a namespace cannot be empty. Declare a class in it, or remove it";
            self.builder.flaw(opened_at, fault(!self.filled.contains(&package), reason));
            Ok(rest)
        } else if let Some(rest) = is_keyword("class") {
            self.declaration(rest, line)
        } else if let Some(rest) = is_keyword("namespace") {
            self.namespace(rest, line)
        } else if let Some(rest) =
            is_keyword("note").filter(|rest| rest.starts_with('"') || after(rest, "for").is_some())
        {
            let (class, _, rest) = after(rest, "for").map_or(("", "", rest), split_name);
            self.builder.flaw(line, check::note(rest));
            self.builder.references.push(class.to_owned());
            let about = self.builder.ids.get(class).copied();
            let beside = about.and_then(|class| self.builder.sketch.shapes[class].parent);
            let parent = beside.or(self.open.last().map(|&(package, _)| package));
            let note = Shape {
                id: "(note)".to_owned(),
                label: label(rest),
                figure: Figure::Note,
                parent,
                about,
                line,
                ..Shape::default()
            };
            self.builder.sketch.add(note).map(|_| "")
        } else if let Some(way) = is_keyword("direction") {
            self.builder.set_direction(way);
            Ok("")
        } else if let Some((word, rest)) =
            ["classDef", "cssClass", "style", "click", "link", "callback"]
                .into_iter()
                .find_map(|word| Some((word, is_keyword(word)?)))
        {
            self.builder.flaw(line, check::styling(text));
            self.builder.leave_out_styling(word, rest);
            Ok("")
        } else if let Some(end) = annotation_end(text) {
            let known = self.builder.sketch.shapes.len();
            let (class, rest) = self.class(text[end + 2..].trim_start(), line, false)?;
            let reason = "this annotation comes before its class. Declare the class above it";
            self.builder.flaw(
                line,
                check::single_word(&text[2..end]).or_else(|| fault(class >= known, reason)),
            );
            self.member(class, &text[..end + 2]);
            Ok(rest)
        } else if is_prose(text) {
            self.builder.sketch.notes.name("Left out the line", text);
            Ok("")
        } else {
            let (class, rest) = self.class(text, line, false)?;
            match rest.strip_prefix(':') {
                Some(member) => {
                    self.builder.flaw(line, check::label(member).or_else(|| check::member(member)));
                    self.member(class, member);
                    Ok("")
                }
                None if rest.is_empty() || rest.starts_with("%%") => {
                    self.builder.declare(class);
                    Ok("")
                }
                None => self
                    .relation(class, rest, line)
                    .and_then(|rest| rest.ok_or_else(|| not_understood(line, text))),
            }
        }
    }

    /// The class that the text begins with, and what follows.
    fn class<'t>(
        &mut self,
        text: &'t str,
        line: u32,
        is_declaration: bool,
    ) -> Result<(usize, &'t str), Error> {
        let (first, mut parameters, mut rest) = split_name(text);
        if first.is_empty() {
            return Err(not_understood(line, text));
        }
        // Mermaid joins the words of a name. A lone `o` is the mark of an aggregation.
        let (mut name, is_plain) = (first.to_owned(), !text.starts_with('`'));
        while is_plain && parameters.is_empty() && rest.starts_with(char::is_alphanumeric) {
            let next = split_name(rest);
            if next.0 == "o" {
                break;
            }
            name.extend([" ", next.0]);
            (_, parameters, rest) = next;
        }
        self.builder
            .flaw(line, check::name(&name, parameters, is_declaration).filter(|_| is_plain));
        let name = &*if is_plain { name.replace(' ', "") } else { name };
        let class = self.builder.mention(name, line)?;
        let shape = &mut self.builder.sketch.shapes[class];
        if self.exported {
            shape.kind.get_or_insert_with(|| "class".to_owned());
        }
        if !parameters.is_empty() && shape.label == name {
            shape.label = with_generics(&[name, parameters].concat());
        }
        if let Some(style) = rest.strip_prefix(":::") {
            let reason =
                "\":::\" belongs in a declaration. Write class A:::name on a line of its own";
            self.builder.flaw(line, fault(!is_declaration, reason));
            rest = self.style(style, line);
        }
        Ok((class, rest))
    }

    /// Reads the name after `:::`.
    fn style<'t>(&mut self, text: &'t str, line: u32) -> &'t str {
        let (name, _, rest) = split_name(text.trim_start());
        self.builder.flaw(line, check::single_word(name));
        self.builder.leave_out_style();
        rest
    }

    fn declaration<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let (class, mut rest) = self.class(text, line, true)?;
        self.builder.declare(class);
        rest = self.title(class, rest);
        if let Some(style) = rest.strip_prefix(":::") {
            rest = self.style(style, line);
        }
        if let Some(end) = annotation_end(rest) {
            self.builder.flaw(line, check::single_word(&rest[2..end]));
            self.member(class, &rest[..end + 2]);
            rest = &rest[end + 2..];
        }
        if let Some(&(package, _)) = self.open.last() {
            let shapes = &self.builder.sketch.shapes;
            if shapes[package].parent.is_none() && shapes[package].id == shapes[class].id {
                self.builder.flaw(line, flaws::inside_itself(&shapes[class].id, "namespace"));
            }
            self.builder.nest(class, package);
        }
        self.declared = Some((class, line));
        Ok(rest)
    }

    /// Reads `["label"]`, if that comes next.
    fn title<'t>(&mut self, shape: usize, text: &'t str) -> &'t str {
        let Some((title, rest)) = text.strip_prefix("[\"").and_then(|rest| rest.split_once("\"]"))
        else {
            return text;
        };
        self.builder.sketch.shapes[shape].label = label(title);
        rest.trim_start()
    }

    /// `A.B` is the package `B` inside `A`.
    fn namespace<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let (path, _, rest) = split_name(text);
        self.builder.flaw(line, check::name(path, "", true).filter(|_| !text.starts_with('`')));
        let mut package = self.open.last().map(|&(package, _)| package);
        for (depth, name) in (self.open.len()..).zip(path.split('.')) {
            if depth >= limits::NESTING {
                return Err(too_deep(line));
            }
            let key = (package, name.to_owned());
            if !self.packages.contains_key(&key) {
                let (id, kind) = (name.to_owned(), Some("package".to_owned()));
                let shape = Shape {
                    label: id.clone(),
                    id,
                    kind,
                    figure: Figure::Group,
                    parent: package,
                    line,
                    ..Shape::default()
                };
                let index = self.builder.sketch.add(shape)?;
                // Only our exporter's comments name a package, and then no class has its name.
                if self.exported {
                    self.builder.ids.entry(name.to_owned()).or_insert(index);
                }
                self.packages.insert(key.clone(), index);
            }
            package = self.packages.get(&key).copied();
        }
        let package =
            package.filter(|_| !path.is_empty()).ok_or_else(|| not_understood(line, text))?;
        self.open.push((package, line));
        self.title(package, rest)
            .strip_prefix('{')
            .ok_or_else(|| at_line(line, "a \"{\" must follow a namespace's name"))
    }

    fn member(&mut self, class: usize, text: &str) {
        self.builder.declare(class);
        let text = text.trim();
        let members = self.members.entry(class).or_default();
        if let Some(word) = text.strip_prefix("<<").and_then(|rest| rest.strip_suffix(">>")) {
            let kind = match word.trim().to_lowercase().as_str() {
                "interface" => "interface",
                "enum" | "enumeration" => "enum",
                _ => return members.stereotypes.push(label(word)),
            };
            self.builder.sketch.shapes[class].kind = Some(kind.to_owned());
        } else if text.contains(')') {
            members.operations.push(with_generics(text));
        } else if !text.is_empty() {
            members.attributes.push(with_generics(text));
        }
    }

    /// `None` if what follows the first class is no relation.
    fn relation<'t>(
        &mut self,
        from: usize,
        text: &'t str,
        line: u32,
    ) -> Result<Option<&'t str>, Error> {
        let (from_label, rest) = split_quoted(text);
        let (tail, rest) = MARKS
            .iter()
            .find_map(|(sign, _, mark)| Some((*mark, rest.strip_prefix(sign)?)))
            .unwrap_or((Head::None, rest));
        let strokes = [("--", Line::Solid), ("..", Line::Dashed)];
        let Some((stroke, rest)) = strokes.iter().find_map(|(sign, stroke)| {
            Some((*stroke, rest.trim_start().strip_prefix(sign)?.trim_start()))
        }) else {
            return Ok(None);
        };
        // In `A --order` and `A -- oB`, the letter begins a name.
        let marked = |(_, sign, mark): &(&str, &str, Head)| {
            Some((
                *mark,
                rest.strip_prefix(sign).filter(|after| {
                    *sign != "o" || !after.starts_with(|c: char| c.is_alphanumeric() || c == '_')
                })?,
            ))
        };
        let (head, rest) = MARKS.iter().find_map(marked).unwrap_or((Head::None, rest));
        let (to_label, rest) = split_quoted(rest.trim_start());
        let (to, rest) = self.class(rest, line, false)?;
        self.builder.flaw(line, rest.strip_prefix(':').and_then(check::label));
        let (text, rest) = rest.strip_prefix(':').map_or(("", rest), |text| (text, ""));
        let (label, end_labels) = (label(text), [from_label, to_label].map(label));
        let connector = Connector {
            label,
            end_labels,
            marks: [tail, head],
            stroke,
            ..Connector::between(from, to, line)
        };
        self.builder.sketch.connect(connector).map(|()| Some(rest))
    }
}
