//! The statements of a Mermaid flowchart.

use diagrammar_core::{Error, limits};
use rustc_hash::FxHashSet;

use super::flow_tokens::{Cursor, named_figure};
use super::{Builder, Source, after, label};
use crate::read::draft::check_count;
use crate::read::sketch::{Connector, Figure, Shape};
use crate::read::{at_line, too_deep};

const DIRECTIONS: [&str; 10] = ["TB", "TD", "BT", "LR", "RL", "BR", ">", "<", "^", "v"];

struct Subgraph {
    shape: usize,
    line: u32,
    mentioned: Vec<usize>,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    builder: &'a mut Builder,
    open: Vec<Subgraph>,
    edge_ids: FxHashSet<&'a str>,
    joins: usize,
}

pub(super) fn read(source: &Source, builder: &mut Builder) -> Result<(), Error> {
    let mut cursor = Cursor { rest: &source.body, line: source.line };
    cursor.skip_blanks();
    let way = cursor.take_while(|c| !c.is_whitespace() && c != ';');
    if !way.is_empty() && !DIRECTIONS.contains(&way) {
        return Err(at_line(source.line, "the direction must be TB, TD, BT, LR or RL"));
    }
    builder.set_direction(way);
    let mut parser =
        Parser { cursor, builder, open: Vec::new(), edge_ids: FxHashSet::default(), joins: 0 };
    loop {
        parser.cursor.take_while(|c| c.is_whitespace() || c == ';');
        if parser.cursor.rest.is_empty() {
            let unclosed =
                |subgraph: &Subgraph| Err(at_line(subgraph.line, "this subgraph has no \"end\""));
            return parser.open.last().map_or(Ok(()), unclosed);
        }
        parser.statement()?;
    }
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Result<(), Error> {
        let mut ahead = self.cursor;
        let word = ahead.take_while(|c| !c.is_whitespace() && c != ';');
        match word {
            "subgraph" => {
                self.cursor = ahead;
                return self.subgraph();
            }
            "end" => {
                self.cursor = ahead;
                return self.end();
            }
            "style" | "classDef" | "class" | "linkStyle" | "click" => {
                self.builder.leave_out_styling(word, ahead.statement())
            }
            "direction"
                if after(self.cursor.rest, word).is_some_and(|rest| {
                    DIRECTIONS[..5].iter().any(|way| rest.starts_with(way))
                }) => {}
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

    fn subgraph(&mut self) -> Result<(), Error> {
        let line = self.cursor.line;
        if self.open.len() >= limits::NESTING {
            return Err(too_deep(line));
        }
        let heading = self.cursor.statement().trim();
        let titled = heading
            .strip_suffix(']')
            .and_then(|rest| rest.split_once('['))
            .filter(|_| !heading.starts_with('"'));
        let (id, title) =
            titled.map_or((heading.trim_matches('"'), heading), |(id, title)| (id.trim(), title));
        let shape = match id.is_empty() || id.contains(' ') {
            true => {
                self.builder.sketch.add(Shape { id: id.to_owned(), line, ..Shape::default() })?
            }
            false => self.builder.mention(id, line)?,
        };
        self.builder.declare(shape);
        let group = &mut self.builder.sketch.shapes[shape];
        (group.figure, group.label) = (Figure::Group, label(title));
        self.open.push(Subgraph { shape, line, mentioned: Vec::new() });
        Ok(())
    }

    /// A node is in the first subgraph to end that names it.
    fn end(&mut self) -> Result<(), Error> {
        let closed = self
            .open
            .pop()
            .ok_or_else(|| at_line(self.cursor.line, "this \"end\" closes no subgraph"))?;
        for inner in closed.mentioned {
            let is_open = || self.open.iter().any(|outer| outer.shape == inner);
            if self.builder.sketch.shapes[inner].parent.is_none() && !is_open() {
                self.builder.nest(inner, closed.shape);
            }
        }
        if let Some(outer) = self.open.last_mut() {
            outer.mentioned.push(closed.shape);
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
            self.cursor.take_while(char::is_whitespace);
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
                    (id.chars().take(64).collect(), link.label.clone(), link.marks);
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
            self.cursor.take_while(|c| c != '\n');
        }
        if self.cursor.rest.is_empty() || self.cursor.rest.starts_with(['\n', ';']) {
            Ok(())
        } else {
            Err(self.cursor.unexpected("a link or the end of the statement"))
        }
    }

    /// Nodes with `&` between them.
    fn nodes(&mut self) -> Result<Vec<usize>, Error> {
        let mut nodes = Vec::new();
        loop {
            nodes.extend(self.node()?);
            self.cursor.skip_blanks();
            if !self.cursor.eat("&") {
                return Ok(nodes);
            }
            self.cursor.take_while(char::is_whitespace);
        }
    }

    /// `None` where the id is an edge's, which is being given properties.
    fn node(&mut self) -> Result<Option<usize>, Error> {
        let (line, id) = (self.cursor.line, self.cursor.id());
        if id.is_empty() {
            return Err(self.cursor.unexpected("a node"));
        } else if self.edge_ids.contains(id) && self.cursor.eat("@{") {
            self.builder.leave_out_style();
            return self.cursor.properties().map(|_| None);
        }
        let index = self.builder.mention(id, line)?;
        if let Some(subgraph) = self.open.last_mut() {
            subgraph.mentioned.push(index);
        }
        let (mut figure, mut text) = self.cursor.shape()?.unzip();
        if figure.is_some() {
            self.builder.declare(index);
        }
        if self.cursor.eat(":::") {
            self.cursor.id();
            self.builder.leave_out_style();
        }
        if self.cursor.eat("@{") {
            self.builder.declare(index);
            for (key, value) in self.cursor.properties()? {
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

/// Whether what follows a semicolon is another `name:value`.
fn is_style(mut cursor: Cursor<'_>) -> bool {
    cursor.take(1);
    cursor.skip_blanks();
    !cursor.take_while(|c| c.is_ascii_lowercase() || c == '-').is_empty()
        && cursor.eat(":")
        && !cursor.eat(":")
}
