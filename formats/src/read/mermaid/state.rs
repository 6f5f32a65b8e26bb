//! The statements of a Mermaid state diagram.

use std::collections::BTreeMap;

use diagrammar_core::{Error, limits};
use rustc_hash::FxHashSet;

use super::flaws::{self, fault, state as check};
use super::{Builder, Source, label, not_understood};
use crate::read::sketch::{Connector, Figure, Shape};
use crate::read::{at_line, too_deep};

/// The whole diagram, or a composite state whose closing brace is still to come.
#[derive(Default)]
struct Scope {
    state: Option<usize>,
    line: u32,
    /// The region being read, once a `--` has been seen, and how many there are.
    region: Option<usize>,
    regions: usize,
    /// What was put in the state before the first `--`.
    members: Vec<usize>,
    /// The shapes that `[*]` stands for here, as a tail and as a head.
    terminals: [Option<usize>; 2],
}

struct Parser<'a> {
    builder: &'a mut Builder,
    scope: Scope,
    outer: Vec<Scope>,
    /// States that have a description, and those declared as composite inside another.
    described: FxHashSet<usize>,
    settled: FxHashSet<usize>,
    /// Each note and the state that it is beside.
    notes: Vec<(usize, usize)>,
    /// The state that the last statement declared and its line, if a brace may follow.
    declared: Option<(usize, u32)>,
    /// States that have been opened, and those last named inside themselves, with the line.
    composites: FxHashSet<usize>,
    circular: BTreeMap<usize, u32>,
    /// Each description after a state's first, as the state and the line.
    further_descriptions: Vec<(usize, u32)>,
}

pub(super) fn read(source: &Source, builder: &mut Builder) -> Result<(), Error> {
    builder.sketch.native = Some("statechart");
    builder.set_direction("TB");
    let (described, settled) = Default::default();
    let mut parser = Parser {
        builder,
        scope: Scope::default(),
        outer: Vec::new(),
        described,
        settled,
        notes: Vec::new(),
        declared: None,
        composites: FxHashSet::default(),
        circular: BTreeMap::new(),
        further_descriptions: Vec::new(),
    };
    let reason = "a semicolon cannot follow the diagram's type. Remove it";
    parser.builder.flaw(source.line, fault(source.body.starts_with(';'), reason));
    let mut lines = (source.line..).zip(source.body.lines());
    while let Some((line, text)) = lines.next() {
        let mut rest = text.trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        if let Some(note) =
            after(rest, "note").filter(|note| !note.is_empty() && !note.starts_with(['-', ':']))
        {
            parser.note(note, line, &mut lines)?;
            continue;
        }
        while !rest.is_empty() && !rest.starts_with("%%") && !rest.starts_with('#') {
            rest = parser
                .statement(rest, line)?
                .trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        }
    }
    if !parser.outer.is_empty() {
        return Err(at_line(parser.scope.line, "this state's \"{\" is not closed"));
    }
    parser.check_composites();
    let shapes = &mut parser.builder.sketch.shapes;
    for (note, state) in parser.notes {
        (shapes[note].parent, shapes[note].about) = (shapes[state].parent, Some(state));
    }
    Ok(())
}

/// What follows a keyword in either case and white space, if the text begins so.
fn after<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let start = text.get(..keyword.len()).filter(|start| start.eq_ignore_ascii_case(keyword))?;
    super::after(text, start)
}

/// An id, and what follows it and any `:::class`.
fn split_id(text: &str) -> (&str, &str) {
    // A brace or a semicolon that cannot end the statement is part of the id.
    let goes_on = |rest: &str| [":", "-->"].iter().any(|sign| rest.trim_start().starts_with(sign));
    let word = |text: &str| {
        let ends = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || ":{".contains(c)
                || "};".contains(c) && !goes_on(&text[at + 1..])
                || text[at..].starts_with("-->")
                || at > 0 && text[at..].starts_with("<<")
        };
        text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
    };
    let (id, rest) = text.split_at(word(text));
    (
        id,
        rest.trim_start()
            .strip_prefix(":::")
            .map(str::trim_start)
            .map_or(rest, |class| &class[word(class)..])
            .trim_start(),
    )
}

impl Parser<'_> {
    /// Reads one statement, and returns the rest of its line.
    fn statement<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let declared = self.declared.take();
        let is_keyword = |word: &str| {
            after(text, word).filter(|rest| !rest.is_empty() && !rest.starts_with(['-', ':']))
        };
        if let Some(rest) = text.strip_prefix('{') {
            let (state, declared_at) = declared.ok_or_else(|| not_understood(line, text))?;
            let reason = "inside a state, \"{\" cannot begin a line. Move it to the line above";
            self.builder.flaw(line, fault(declared_at < line && !self.outer.is_empty(), reason));
            self.open(state, line)?;
            Ok(rest)
        } else if let Some(rest) = text.strip_prefix('}') {
            match self.outer.pop() {
                Some(outer) => self.scope = outer,
                // Mermaid draws a brace that closes nothing as a state.
                None => self.state("}", 0, line).map(|state| self.builder.declare(state))?,
            }
            Ok(rest)
        } else if let Some(rest) =
            text.strip_prefix("--").filter(|rest| !rest.trim_start_matches('-').starts_with('>'))
        {
            self.divide(line)?;
            let is_odd = (rest.len() - rest.trim_start_matches('-').len()) % 2 == 1;
            self.builder.flaw(line, fault(is_odd, "regions are divided by two dashes. Write --"));
            Ok(rest.trim_start_matches('-'))
        } else if let Some(rest) = is_keyword("state") {
            self.declaration(rest, line)
        } else if let Some(rest) = is_keyword("direction") {
            let (way, rest) = split_id(rest);
            if self.outer.is_empty() {
                self.builder.set_direction(way);
            }
            Ok(&rest[rest.find([';', '}']).unwrap_or(rest.len())..])
        } else if let Some((word, rest)) = ["classDef", "class", "style", "click", "hide", "scale"]
            .into_iter()
            .find_map(|word| Some((word, is_keyword(word)?)))
        {
            self.builder.flaw(line, check::styling(word, rest.trim_end()));
            self.builder.leave_out_styling(word, rest);
            Ok("")
        } else {
            self.transition(text, line)
        }
    }

    fn transition<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let (first, rest) = split_id(text);
        let target = rest.strip_prefix("-->").map(|rest| split_id(rest.trim_start()));
        let faulty = |id: &str| id.is_empty() || id.contains("->") || id.starts_with('-');
        if faulty(first) || target.is_some_and(|(second, _)| faulty(second)) {
            return Err(not_understood(line, text));
        }
        let is_nested = !self.outer.is_empty();
        self.builder.flaw(line, check::id(text, false, is_nested));
        if let Some(head) = rest.strip_prefix("-->") {
            self.builder.flaw(line, check::id(head.trim_start(), true, is_nested));
        }
        let from = self.state(first, 0, line)?;
        let rest = target.map_or(rest, |(_, rest)| rest);
        self.builder.flaw(line, rest.strip_prefix(':').and_then(check::description));
        let description =
            rest.strip_prefix(':').map(|text| label(text.split(" %%").next().unwrap_or(text)));
        let rest = if description.is_some() { "" } else { rest };
        if let Some((second, _)) = target {
            let to = self.state(second, 1, line)?;
            let label = description.unwrap_or_default();
            self.builder
                .sketch
                .connect(Connector { label, ..Connector::between(from, to, line) })?;
        } else {
            self.builder.declare(from);
            if let Some(description) = description {
                self.describe(from, description, line);
            }
        }
        Ok(rest)
    }

    /// What follows `state`: a description and an id, or an id and its sort.
    fn declaration<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let quoted = text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let named = quoted.map_or(Some(text), |(_, rest)| after(rest.trim_start(), "as"));
        let (id, mut rest) = named
            .map(split_id)
            .filter(|(id, _)| !id.is_empty() && !id.starts_with('"'))
            .ok_or_else(|| not_understood(line, text))?;
        let state = self.state(id, 0, line)?;
        self.builder.declare(state);
        if let Some((description, _)) = quoted {
            let reason = "a state's description cannot be empty. Write \" \" for a blank one";
            self.builder.flaw(line, fault(description.is_empty(), reason));
            self.describe(state, label(description), line);
        } else if after(rest, "as").is_some() {
            let reason = "the description comes first, in quotes. Write state \"Its name\" as id";
            self.builder.flaw(line, fault(true, reason));
        }
        for kind in ["choice", "fork", "join"] {
            if let Some((_, after)) =
                [format!("<<{kind}>>"), format!("[[{kind}]]")].iter().find_map(|mark| {
                    rest.split_at_checked(mark.len())
                        .filter(|(start, _)| start.eq_ignore_ascii_case(mark))
                })
            {
                let shape = &mut self.builder.sketch.shapes[state];
                (shape.kind, rest) = (Some(kind.to_owned()), after);
                if !self.described.contains(&state) {
                    shape.label.clear();
                }
            }
        }
        if let Some(description) = rest.strip_prefix(':') {
            self.describe(state, label(description), line);
            return Ok("");
        }
        self.declared = Some((state, line));
        // Mermaid passes over a stereotype that it does not know.
        let rest = rest
            .strip_prefix("<<")
            .and_then(|rest| rest.split_once(">>"))
            .map_or(rest, |(_, rest)| rest);
        Ok(rest)
    }

    /// The first description replaces the id as the label, and later ones add lines.
    fn describe(&mut self, state: usize, description: String, line: u32) {
        let label = &mut self.builder.sketch.shapes[state].label;
        if self.described.insert(state) {
            *label = description;
        } else {
            label.extend(["\n", &description]);
            self.further_descriptions.push((state, line));
        }
    }

    /// The state with this id. `end` tells whether `[*]` is a tail (0) or a head (1).
    fn state(&mut self, id: &str, end: usize, line: u32) -> Result<usize, Error> {
        let index = match (id, self.scope.terminals[end]) {
            ("[*]", Some(index)) => index,
            ("[*]", None) => {
                let kind = ["initial", "final"][end];
                let shape = Shape {
                    id: format!("({kind})"),
                    kind: Some(kind.to_owned()),
                    line,
                    ..Shape::default()
                };
                *self.scope.terminals[end].insert(self.builder.sketch.add(shape)?)
            }
            _ => self.builder.mention(id, line)?,
        };
        self.builder.sketch.shapes[index].kind.get_or_insert_with(|| "state".to_owned());
        match self.scope.state {
            Some(holder) if self.builder.sketch.encloses(index, holder) => {
                self.circular.insert(index, line)
            }
            Some(_) => self.circular.remove(&index),
            None => None,
        };
        self.adopt(index);
        Ok(index)
    }

    fn check_composites(&mut self) {
        for (&state, &line) in &self.circular {
            let id = &self.builder.sketch.shapes[state].id;
            self.builder.flaw(line, flaws::inside_itself(id, "state"));
        }
        for &(state, line) in &self.further_descriptions {
            let reason = "a composite state can have only one description. Put the rest in a note";
            self.builder.flaw(line, fault(self.composites.contains(&state), reason));
        }
    }

    /// A state is in the last composite state to name it.
    fn adopt(&mut self, index: usize) {
        if let Some(holder) =
            self.scope.region.or(self.scope.state).filter(|_| !self.settled.contains(&index))
        {
            self.builder.nest(index, holder);
            self.scope.members.push(index);
        }
    }

    fn open(&mut self, state: usize, line: u32) -> Result<(), Error> {
        if self.outer.len() >= limits::NESTING {
            return Err(too_deep(line));
        } else if !self.outer.is_empty() {
            self.settled.insert(state);
        }
        self.composites.insert(state);
        let inner = Scope { state: Some(state), line, ..Scope::default() };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(())
    }

    fn divide(&mut self, line: u32) -> Result<(), Error> {
        let state = self
            .scope
            .state
            .ok_or_else(|| at_line(line, "\"--\" may stand only in a composite state"))?;
        if self.scope.region.is_none() {
            let first = self.region(state, self.scope.line)?;
            for member in std::mem::take(&mut self.scope.members) {
                let parent = &mut self.builder.sketch.shapes[member].parent;
                *parent = if *parent == Some(state) { Some(first) } else { *parent };
            }
        }
        self.scope.region = Some(self.region(state, line)?);
        self.scope.terminals = [None; 2];
        Ok(())
    }

    /// Regions are named `state/1`, `state/2` and so on.
    fn region(&mut self, state: usize, line: u32) -> Result<usize, Error> {
        self.scope.regions += 1;
        let stem: String = self.builder.sketch.shapes[state].id.chars().take(200).collect();
        let (id, kind) = (format!("{stem}/{}", self.scope.regions), Some("region".to_owned()));
        let region = self.builder.sketch.add(Shape {
            id: id.clone(),
            kind,
            parent: Some(state),
            line,
            ..Shape::default()
        })?;
        self.builder.ids.entry(id).or_insert(region);
        Ok(region)
    }

    fn note<'t>(
        &mut self,
        text: &str,
        line: u32,
        lines: &mut (impl Iterator<Item = (u32, &'t str)> + Clone),
    ) -> Result<(), Error> {
        let mut note =
            Shape { id: "(note)".to_owned(), figure: Figure::Note, line, ..Shape::default() };
        if let Some((floating, rest)) = text.strip_prefix('"').and_then(|rest| rest.split_once('"'))
        {
            let reason = "a note that is beside no state needs an id. Write note \"text\" as id";
            self.builder.flaw(line, fault(after(rest.trim_start(), "as").is_none(), reason));
            note.label = label(floating);
            let index = self.builder.sketch.add(note)?;
            self.adopt(index);
            return Ok(());
        }
        let beside = ["left", "right"].into_iter().find_map(|side| {
            let (word, rest) = after(text, side)?.split_at_checked(2)?;
            let is_of = word.eq_ignore_ascii_case("of") && !rest.starts_with(char::is_alphanumeric);
            is_of.then(|| rest.trim_start()).filter(|rest| !rest.is_empty())
        });
        let (id, rest) = beside.map(split_id).ok_or_else(|| not_understood(line, text))?;
        let is_end = |text: &str| {
            let rest = after(text.trim_start(), "end")
                .and_then(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next());
            rest.is_some_and(|word| word.eq_ignore_ascii_case("note"))
        };
        // A colon with nothing after it may open a note of several lines.
        let has_end = || lines.clone().take(100).any(|(_, text)| is_end(text));
        note.label = match rest.strip_prefix(':').filter(|inline| !inline.is_empty() || !has_end())
        {
            Some(inline) => {
                self.builder.flaw(line, check::note(inline));
                label(inline)
            }
            None => {
                let mut body = String::new();
                loop {
                    match lines
                        .next()
                        .ok_or_else(|| at_line(line, "this note has no \"end note\""))?
                    {
                        (_, text) if is_end(text) => break label(&body),
                        (_, text) => body.extend([text, "\n"]),
                    }
                }
            }
        };
        let known = self.builder.ids.get(id).copied();
        known.inspect(|&state| self.builder.count_mention(state));
        let state = known.map_or_else(|| self.state(id, 0, line), Ok)?;
        self.notes.push((self.builder.sketch.add(note)?, state));
        Ok(())
    }
}
