//! The statements of a Mermaid flowchart.

use diagrammar_core::{Error, limits};
use rustc_hash::FxHashSet;

use super::flaws::{self, fault, flow as check};
use super::flow_tokens::{Cursor, Property, Text, named_figure};
use super::{Builder, Source, after, label};
use crate::read::draft::check_count;
use crate::read::sketch::{Connector, Figure, Shape};
use crate::read::{at_line, too_deep};

const DIRECTIONS: [&str; 10] = ["TB", "TD", "BT", "LR", "RL", "BR", ">", "<", "^", "v"];

struct Subgraph {
    shape: usize,
    line: u32,
    /// The shapes that are named in it, each with its line.
    mentioned: Vec<(usize, u32)>,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    builder: &'a mut Builder,
    open: Vec<Subgraph>,
    edge_ids: FxHashSet<&'a str>,
    joins: usize,
    /// The ids that `style` statements name, each with its line.
    styled: Vec<(&'a str, u32)>,
}

pub(super) fn read(source: &Source, builder: &mut Builder) -> Result<(), Error> {
    let mut cursor = Cursor { rest: &source.body, line: source.line };
    cursor.skip_blanks();
    let way = cursor.take_while(|c| !c.is_whitespace() && c != ';');
    if !way.is_empty() && !DIRECTIONS.contains(&way) {
        return Err(at_line(source.line, "the direction must be TB, TD, BT, LR or RL"));
    }
    builder.set_direction(way);
    let is_ended = !way.is_empty() && cursor.rest.starts_with(';');
    cursor.skip_blanks();
    let reason = "the first line has only the type and a direction. Write \"flowchart TD\", and the rest below it";
    builder.flaw(source.line, fault(!is_ended && !cursor.rest.starts_with('\n'), reason));
    let mut parser = Parser {
        cursor,
        builder,
        open: Vec::new(),
        edge_ids: FxHashSet::default(),
        joins: 0,
        styled: Vec::new(),
    };
    loop {
        parser.cursor.take_while(|c| c.is_whitespace() || c == ';');
        if parser.cursor.rest.is_empty() {
            let unclosed =
                |subgraph: &Subgraph| Err(at_line(subgraph.line, "this subgraph has no \"end\""));
            parser.open.last().map_or(Ok(()), unclosed)?;
            return parser.add_styled();
        }
        parser.statement()?;
    }
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Result<(), Error> {
        let mut ahead = self.cursor;
        let word = ahead.take_while(|c| !c.is_whitespace() && c != ';');
        let mut link = ahead;
        link.skip_blanks();
        match word {
            // A keyword that is linked was meant for a node.
            _ if word != "subgraph"
                && ["--", "==", "-."].iter().any(|sign| link.rest.starts_with(sign)) =>
            {
                return self.chain();
            }
            _ if word.starts_with("%%") => {
                let comment = self.cursor.take_while(|c| c != '\n');
                self.builder.flaw(self.cursor.line, check::comment(comment));
                return Ok(());
            }
            "subgraph" => {
                self.cursor = ahead;
                return self.subgraph();
            }
            "end" => {
                self.cursor = ahead;
                return self.end();
            }
            // Mermaid takes a stray mark after `end` for a node.
            _ if !self.open.is_empty() && word.strip_prefix("end").is_some_and(is_stray) => {
                self.cursor.eat("end");
                return self.end();
            }
            "style" | "classDef" | "class" | "linkStyle" | "click" => {
                self.builder.flaw(ahead.line, check::styling(self.cursor.rest, self.joins));
                let rest = ahead.statement();
                self.builder.leave_out_styling(word, rest);
                let styled = rest.split_whitespace().next().filter(|_| word == "style");
                self.styled.extend(styled.map(|id| (id, ahead.line)));
            }
            _ if word.ends_with("direction")
                && after(self.cursor.rest, word).is_some_and(|rest| {
                    DIRECTIONS[..5].iter().any(|way| rest.starts_with(way))
                }) =>
            {
                self.cursor.take_while(|c| c != '\n' && c != ';');
                return Ok(());
            }
            _ => return self.chain(),
        }
        // A style may have a semicolon in it, and then a further statement does not follow.
        let statement = self.cursor.statement();
        while statement.contains(':') && self.cursor.rest.starts_with(';') && is_style(self.cursor)
        {
            self.cursor.take(1);
            self.cursor.statement();
        }
        Ok(())
    }

    /// Mermaid draws a box for an id that only a style names.
    fn add_styled(&mut self) -> Result<(), Error> {
        for &(id, line) in &self.styled {
            if !self.builder.ids.contains_key(id) && !self.edge_ids.contains(id) {
                let shape = self.builder.mention(id, line)?;
                self.builder.declare(shape);
                self.builder.sketch.shapes[shape].decoration = true;
            }
        }
        Ok(())
    }

    /// What follows `subgraph`: an id, and the title, which may be the same text.
    fn heading(&mut self) -> (&'a str, String) {
        let (line, mut ahead, mut quoted) = (self.cursor.line, self.cursor, false);
        // A name may run over several lines if it is all one string.
        let string = ahead.rest.strip_prefix(" \"").and_then(|rest| rest.split_once('"'));
        let is_string = string.is_some_and(|(_, rest)| rest.starts_with('\n'));
        let end = ahead.rest.find(|c| {
            quoted ^= c == '"';
            c == '\n' && !is_string || !quoted && "[;\n".contains(c)
        });
        let name = ahead.take(end.unwrap_or(0));
        self.builder.flaw(line, check::subgraph_name(name, ahead.rest));
        let id = name.trim().trim_matches('"');
        let opens_shape = ["[(", "[/", "[\\"].iter().any(|opener| ahead.rest.starts_with(opener));
        if !ahead.eat("[") {
            self.cursor = ahead;
            return (id, label(name));
        }
        let reason = "this title has punctuation that is syntax. Put it in double quotes, with #quot; for a quote";
        match ahead.text(&["]"]).ok() {
            Some(title) => {
                self.cursor = ahead;
                self.builder.flaw(line, title.fault.or_else(|| fault(opens_shape, reason)));
                let reason =
                    "nothing may follow a subgraph's \"]\", not even a space. End the line there";
                self.builder.flaw(ahead.line, fault(!self.cursor.statement().is_empty(), reason));
                (id, title.plain)
            }
            None => {
                self.builder.flaw(line, fault(true, reason));
                let heading = self.cursor.statement().trim();
                let titled = heading.strip_suffix(']').and_then(|rest| rest.split_once('['));
                titled.map_or_else(|| (heading, label(heading)), |(_, title)| (id, label(title)))
            }
        }
    }

    fn subgraph(&mut self) -> Result<(), Error> {
        let line = self.cursor.line;
        if self.open.len() >= limits::NESTING {
            return Err(too_deep(line));
        }
        let (id, title) = self.heading();
        let shape = match id.is_empty() || id.contains(' ') {
            true => {
                self.builder.sketch.add(Shape { id: id.to_owned(), line, ..Shape::default() })?
            }
            false => self.builder.mention(id, line)?,
        };
        self.builder.declare(shape);
        let group = &mut self.builder.sketch.shapes[shape];
        (group.figure, group.label) = (Figure::Group, title);
        self.open.push(Subgraph { shape, line, mentioned: Vec::new() });
        Ok(())
    }

    /// A node is in the first subgraph to end that names it.
    fn end(&mut self) -> Result<(), Error> {
        let closed = self
            .open
            .pop()
            .ok_or_else(|| at_line(self.cursor.line, "this \"end\" closes no subgraph"))?;
        for (inner, line) in closed.mentioned {
            let sketch = &self.builder.sketch;
            if sketch.shapes[inner].parent.is_some() {
                continue;
            }
            if self.open.iter().any(|outer| outer.shape == inner)
                || sketch.encloses(inner, closed.shape)
            {
                self.builder.flaw(line, flaws::inside_itself(&sketch.shapes[inner].id, "subgraph"));
            } else {
                self.builder.nest(inner, closed.shape);
            }
        }
        if let Some(outer) = self.open.last_mut() {
            outer.mentioned.push((closed.shape, closed.line));
        }
        Ok(())
    }

    fn chain(&mut self) -> Result<(), Error> {
        let mut tails = self.nodes()?;
        let mut is_linked = false;
        loop {
            self.cursor.skip_blanks();
            let mut ahead = self.cursor;
            let id = ahead.id();
            let id = if !id.is_empty() && ahead.eat("@") { id } else { "" };
            if !id.is_empty() {
                self.edge_ids.insert(id);
                self.cursor = ahead;
            }
            let line = self.cursor.line;
            let Some(link) = self.cursor.link()? else { break };
            let gap = self.cursor.take_while(char::is_whitespace);
            self.builder.flaw(line, link.label.fault);
            self.builder.flaw(line, check::gap_after_label(gap).filter(|_| link.has_bars));
            if self.cursor.rest.is_empty() {
                return Err(at_line(line, "a link has no node at its end"));
            }
            let heads = self.nodes()?;
            self.joins = self.joins.saturating_add(tails.len().saturating_mul(heads.len()));
            check_count(self.joins)?;
            for (&from, &to) in tails.iter().flat_map(|from| heads.iter().map(move |to| (from, to)))
            {
                let Some(stroke) = link.stroke else {
                    self.builder.sketch.notes.count("Invisible links left out");
                    continue;
                };
                let (id, label, marks) =
                    (id.chars().take(64).collect(), link.label.plain.clone(), link.marks);
                self.builder.sketch.connect(Connector {
                    id,
                    label,
                    marks,
                    stroke,
                    ..Connector::between(from, to, line)
                })?;
            }
            (tails, is_linked) = (heads, true);
        }
        if !is_linked {
            tails.into_iter().for_each(|node| self.builder.declare(node));
        }
        if self.cursor.rest.starts_with("%%") {
            self.builder.flaw(self.cursor.line, flaws::trailing_comment());
            self.cursor.take_while(|c| c != '\n');
        }
        if self.cursor.rest.is_empty() || self.cursor.rest.starts_with(['\n', ';']) {
            Ok(())
        } else {
            Err(self.cursor.unexpected(match self.cursor.rest.chars().next() {
                Some('[' | '(' | '{') => "a link, or a label with no space or class before it",
                Some(next) if next.is_alphanumeric() => "a link, since an id is a single word",
                _ => "a link such as --> or the end of the statement",
            }))
        }
    }

    /// Nodes with `&` between them.
    fn nodes(&mut self) -> Result<Vec<usize>, Error> {
        let mut nodes = Vec::new();
        loop {
            nodes.extend(self.node()?);
            let (line, before) = (self.cursor.line, self.cursor.skip_blanks());
            if !self.cursor.eat("&") {
                return Ok(nodes);
            }
            let after = self.cursor.take_while(char::is_whitespace);
            let is_cramped = before.is_empty() || after.is_empty() || after.contains('\n');
            let reason =
                "\"&\" needs a space on each side, and both nodes on its line. Write A & B";
            self.builder.flaw(line, fault(is_cramped, reason));
        }
    }

    /// `None` where the id is an edge's, which is being given properties.
    fn node(&mut self) -> Result<Option<usize>, Error> {
        let (start, line, id) = (self.cursor.rest, self.cursor.line, self.cursor.id());
        if id.is_empty() {
            return Err(self.cursor.unexpected("a node"));
        } else if self.edge_ids.contains(id) && self.cursor.eat("@{") {
            self.builder.leave_out_style();
            return self.cursor.properties().map(|_| None);
        }
        self.builder.flaw(line, check::id(id, self.cursor.rest).or_else(|| check::at_sign(start)));
        let index = self.builder.mention(id, line)?;
        if let Some(subgraph) = self.open.last_mut() {
            subgraph.mentioned.push((index, line));
        }
        let (mut figure, mut text) = (None, None);
        if let Some((shape, Text { plain, fault })) = self.cursor.shape()? {
            (figure, text) = (Some(shape), Some(plain));
            self.builder.flaw(line, fault);
            self.builder.declare(index);
        }
        if self.cursor.eat(":::") {
            let class = self.cursor.id();
            let missing =
                fault(class.is_empty(), "no class follows \":::\". Name one, or remove it");
            self.builder
                .flaw(self.cursor.line, missing.or_else(|| check::id(class, self.cursor.rest)));
            self.builder.leave_out_style();
        }
        if self.cursor.eat("@{") {
            self.builder.declare(index);
            for Property { key, value, line, fault } in self.cursor.properties()? {
                self.builder.flaw(line, fault);
                match key {
                    "shape" => figure = Some(named_figure(value)),
                    "label" => text = Some(label(value)),
                    _ => self.builder.leave_out_style(),
                }
            }
        }
        let shape = &mut self.builder.sketch.shapes[index];
        if let Some(figure) = figure.filter(|_| shape.figure != Figure::Group) {
            shape.figure = figure;
            if matches!(figure, Figure::Dot | Figure::Bullseye | Figure::Junction | Figure::Bar) {
                shape.label.clear();
            }
        }
        if let Some(text) = text {
            (shape.label, shape.line) = (text, line);
        }
        Ok(Some(index))
    }
}

/// Whether what is joined to `end` is a stray mark, and not a label or more of an id like `end-user`.
fn is_stray(text: &str) -> bool {
    let start = text.trim_start_matches(['-', '.', ':', '/']);
    !start.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
        && !text.contains(['[', '(', '{', '>', '='])
        && !text.contains("--")
}

/// Whether what follows a semicolon is another `name:value`.
fn is_style(mut cursor: Cursor<'_>) -> bool {
    cursor.take(1);
    cursor.skip_blanks();
    !cursor.take_while(|c| c.is_ascii_lowercase() || c == '-').is_empty()
        && cursor.eat(":")
        && !cursor.eat(":")
}
