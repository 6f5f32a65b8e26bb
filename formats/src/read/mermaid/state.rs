//! The statements of a Mermaid state diagram.

use diagrammar_core::{Error, limits};
use rustc_hash::FxHashSet;

use super::{Builder, Source, after, label, not_understood};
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
    /// The state that the last statement declared, if a brace may follow.
    declared: Option<usize>,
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
    };
    let mut lines = (source.line..).zip(source.body.lines());
    while let Some((line, text)) = lines.next() {
        let mut rest = text.trim();
        if let Some(note) = after(rest, "note").filter(|note| !note.starts_with(['-', ':'])) {
            parser.note(note, line, &mut lines)?;
            continue;
        }
        while !rest.is_empty() && !rest.starts_with("%%") && !rest.starts_with('#') {
            rest = parser.statement(rest, line)?.trim_start_matches([' ', '\t', ';']);
        }
    }
    if !parser.outer.is_empty() {
        return Err(at_line(parser.scope.line, "this state's \"{\" is not closed"));
    }
    let shapes = &mut parser.builder.sketch.shapes;
    for (note, state) in parser.notes {
        (shapes[note].parent, shapes[note].about) = (shapes[state].parent, Some(state));
    }
    Ok(())
}

/// An id, and what follows it and any `:::class`.
fn split_id(text: &str) -> (&str, &str) {
    let word = |text: &str| {
        let ends = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || ":{};".contains(c)
                || text[at..].starts_with("-->")
                || text[at..].starts_with("<<")
        };
        text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
    };
    let (id, rest) = text.split_at(word(text));
    (id, rest.strip_prefix(":::").map_or(rest, |class| &class[word(class)..]).trim_start())
}

impl Parser<'_> {
    /// Reads one statement, and returns the rest of its line.
    fn statement<'t>(&mut self, text: &'t str, line: u32) -> Result<&'t str, Error> {
        let declared = self.declared.take();
        let is_keyword =
            |word: &str| after(text, word).filter(|rest| !rest.starts_with(['-', ':']));
        if let Some(rest) = text.strip_prefix('{') {
            self.open(declared.ok_or_else(|| not_understood(line, text))?, line)?;
            Ok(rest)
        } else if let Some(rest) = text.strip_prefix('}') {
            self.scope =
                self.outer.pop().ok_or_else(|| at_line(line, "this \"}\" closes no state"))?;
            Ok(rest)
        } else if let Some(rest) =
            text.strip_prefix("--").filter(|rest| !rest.trim_start_matches('-').starts_with('>'))
        {
            self.divide(line)?;
            Ok(rest.trim_start_matches('-'))
        } else if let Some(rest) = is_keyword("state") {
            self.declaration(rest, line)
        } else if let Some(rest) = is_keyword("direction") {
            let (way, rest) = split_id(rest);
            if self.outer.is_empty() {
                self.builder.set_direction(way);
            }
            Ok(rest)
        } else if let Some((word, rest)) = ["classDef", "class", "style", "click", "hide", "scale"]
            .into_iter()
            .find_map(|word| Some((word, is_keyword(word)?)))
        {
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
        let from = self.state(first, 0, line)?;
        let rest = target.map_or(rest, |(_, rest)| rest);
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
                self.describe(from, description);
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
            self.describe(state, label(description));
        }
        for kind in ["choice", "fork", "join"] {
            if let Some(after) = [format!("<<{kind}>>"), format!("[[{kind}]]")]
                .iter()
                .find_map(|mark| rest.strip_prefix(mark))
            {
                let shape = &mut self.builder.sketch.shapes[state];
                (shape.kind, rest) = (Some(kind.to_owned()), after);
                if !self.described.contains(&state) {
                    shape.label.clear();
                }
            }
        }
        if let Some(description) = rest.strip_prefix(':') {
            self.describe(state, label(description));
            return Ok("");
        }
        self.declared = Some(state);
        Ok(rest)
    }

    /// The first description replaces the id as the label, and later ones add lines.
    fn describe(&mut self, state: usize, description: String) {
        let label = &mut self.builder.sketch.shapes[state].label;
        if self.described.insert(state) {
            *label = description;
        } else {
            label.extend(["\n", &description]);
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
        self.adopt(index);
        Ok(index)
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
        lines: &mut impl Iterator<Item = (u32, &'t str)>,
    ) -> Result<(), Error> {
        let mut note =
            Shape { id: "(note)".to_owned(), figure: Figure::Note, line, ..Shape::default() };
        if let Some((floating, _)) = text.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
            note.label = label(floating);
            let index = self.builder.sketch.add(note)?;
            self.adopt(index);
            return Ok(());
        }
        let beside = ["left", "right"].into_iter().find_map(|side| after(after(text, side)?, "of"));
        let (id, rest) = beside.map(split_id).ok_or_else(|| not_understood(line, text))?;
        note.label = match rest.strip_prefix(':') {
            Some(inline) => label(inline),
            None => {
                let mut body = String::new();
                loop {
                    match lines
                        .next()
                        .ok_or_else(|| at_line(line, "this note has no \"end note\""))?
                    {
                        (_, text) if text.trim() == "end note" => break label(&body),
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
