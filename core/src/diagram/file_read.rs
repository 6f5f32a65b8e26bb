//! Reads the diagram file in one pass, so that a refusal can name its line and column.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::document::Diagram;
use super::file_write::{ROUTES, VERSION, push_string};
use super::later_fields;
use super::style::Style;
use super::symbol::{Edge, End, Node, Point, Route, Symbol, Unknown};
use crate::{Error, limits};

impl Diagram {
    /// Reads a diagram file. Whether its kinds exist is for a [`Session`](crate::Session) to say.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        if text.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(Error::new(format!("The file is over the limit of {limit} MiB.")));
        }
        let text = text.trim_start_matches('\u{feff}');
        let mut reader = serde_json::Deserializer::from_str(text);
        let file = reader.deserialize_map(File::default());
        let file = file.and_then(|file| reader.end().map(|()| file));
        // A newer file may differ in any way, and its version is then the cause to name.
        let file = file.map_err(|error| newer_version(text).unwrap_or_else(|| placed(&error)))?;

        let lacks = |name| Error::new(format!("This is not a diagram file: it has no {name:?}."));
        file.version.ok_or_else(|| lacks("diagrammar"))?;
        let language = file.language.ok_or_else(|| lacks("language"))?;
        let mut symbols = file.nodes.unwrap_or_default();
        symbols.extend(file.edges.unwrap_or_default());
        let mut diagram = Self::from_symbols(language, symbols)?;
        diagram.definition = file.definition.map(|lines| lines.join("\n"));
        diagram.unknown = file.unknown;
        diagram.start = file.start;
        diagram.check(std::iter::empty())?;
        Ok(diagram)
    }
}

fn newer_version(text: &str) -> Option<Error> {
    #[derive(Deserialize)]
    struct Header {
        diagrammar: u32,
    }
    let version = serde_json::from_str::<Header>(text).ok()?.diagrammar;
    (version > VERSION).then(|| {
        Error::new(format!(
            "The file is version {version}, and this release reads up to version {VERSION}. \
             Update Diagrammar to open it."
        ))
    })
}

fn placed(error: &serde_json::Error) -> Error {
    let (line, column) = (error.line(), error.column().max(1));
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause);
    let cause = if cause.contains("EOF while parsing") { "the file ends too soon" } else { cause };
    let cause = cause.replace("expected f64", "expected a number");
    Error::new(format!("Line {line}, column {column}: {cause}."))
}

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

/// Reads a field that may be `null`, and may not be given twice.
fn once<'de, M: MapAccess<'de>, T: Deserialize<'de>>(
    map: &mut M,
    name: &str,
    slot: &mut Option<T>,
) -> Result<(), M::Error> {
    refuse_repeat(name, slot.is_some())?;
    *slot = map.next_value().map_err(|error| M::Error::custom(format!("in {name:?}, {error}")))?;
    Ok(())
}

fn refuse_repeat<E: de::Error>(name: &str, repeated: bool) -> Result<(), E> {
    if repeated { Err(E::custom(format!("the field {name:?} is given twice"))) } else { Ok(()) }
}

fn required<T, E: de::Error>(value: Option<T>, name: &str, id: Option<&str>) -> Result<T, E> {
    value.ok_or_else(|| match id {
        Some(id) => E::custom(format!("the symbol {id:?} has no {name:?}")),
        None => E::custom(format!("a symbol has no {name:?}")),
    })
}

/// Keeps a field as JSON text on one line. `depth` is that of the object that holds it.
fn keep<'de, M: MapAccess<'de>>(
    map: &mut M,
    name: &str,
    mut depth: usize,
    unknown: &mut Unknown,
) -> Result<(), M::Error> {
    let mut value = String::new();
    let (mut quoted, mut escaped) = (false, false);
    for character in map.next_value::<&RawValue>()?.get().chars() {
        match character {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '"' => quoted = !quoted,
            _ if quoted => {}
            ' ' | '\t' | '\r' | '\n' => continue,
            '[' | '{' => depth += 1,
            ']' | '}' => depth -= 1,
            _ => {}
        }
        if depth > limits::NESTING {
            let limit = limits::NESTING;
            return Err(M::Error::custom(format!(
                "{name:?} is nested past the limit of {limit} deep"
            )));
        }
        value.push(character);
        if !quoted && matches!(character, ',' | ':') {
            value.push(' ');
        }
    }
    let mut key = String::new();
    push_string(&mut key, name);
    refuse_repeat(name, unknown.insert(key, value).is_some())
}

#[derive(Default)]
struct File {
    version: Option<u32>,
    language: Option<String>,
    start: Option<String>,
    definition: Option<Vec<String>>,
    nodes: Option<Vec<Symbol>>,
    edges: Option<Vec<Symbol>>,
    unknown: Unknown,
}

impl<'de> Visitor<'de> for File {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a diagram, in braces")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        let mut room = limits::SYMBOLS;
        while let Some(Name(name)) = map.next_key()? {
            match &*name {
                "diagrammar" => {
                    let version = map.next_value::<&RawValue>()?.get();
                    if version.parse() != Ok(f64::from(VERSION)) {
                        let shown: String = version.chars().take(20).collect();
                        let cause = format!("the version is {shown}, and must be {VERSION}");
                        return Err(M::Error::custom(cause));
                    }
                    self.version = Some(VERSION);
                }
                "language" => once(&mut map, &name, &mut self.language)?,
                "start" => once(&mut map, &name, &mut self.start)?,
                "definition" => once(&mut map, &name, &mut self.definition)?,
                "nodes" | "edges" => {
                    let edges = name == "edges";
                    let list = if edges { &mut self.edges } else { &mut self.nodes };
                    refuse_repeat(&name, list.is_some())?;
                    room -= list.insert(map.next_value_seed(List { edges, room })?).len();
                }
                _ => keep(&mut map, &name, 1, &mut self.unknown)?,
            }
        }
        Ok(self)
    }
}

/// The list of nodes or of edges, which stops as soon as it is past the limit.
struct List {
    edges: bool,
    room: usize,
}

impl<'de> DeserializeSeed<'de> for List {
    type Value = Vec<Symbol>;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Self::Value, D::Error> {
        reader.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for List {
    type Value = Vec<Symbol>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.edges { "a list of edges" } else { "a list of nodes" })
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<Self::Value, S::Error> {
        let mut symbols = Vec::new();
        while let Some(symbol) = list.next_element_seed(Item { edge: self.edges })? {
            if symbols.len() == self.room {
                let cause = format!("the diagram is over the limit of {} symbols", limits::SYMBOLS);
                return Err(S::Error::custom(cause));
            }
            symbols.push(symbol);
        }
        Ok(symbols)
    }
}

pub(super) struct Item {
    pub(super) edge: bool,
}

impl<'de> DeserializeSeed<'de> for Item {
    type Value = Symbol;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<Symbol, D::Error> {
        reader.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Item {
    type Value = Symbol;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.edge { "an edge, in braces" } else { "a node, in braces" })
    }

    fn visit_map<M: MapAccess<'de>>(self, map: M) -> Result<Symbol, M::Error> {
        let mut symbol =
            if self.edge { Symbol::Edge(edge(map)?) } else { Symbol::Node(node(map)?) };
        later_fields::adopt(&mut symbol);
        Ok(symbol)
    }
}

fn node<'de, M: MapAccess<'de>>(mut map: M) -> Result<Node, M::Error> {
    let mut node = Node::default();
    let [mut id, mut kind, mut label]: [Option<String>; 3] = Default::default();
    let (mut x, mut y) = (None, None);
    while let Some(Name(name)) = map.next_key()? {
        match &*name {
            "id" => once(&mut map, &name, &mut id)?,
            "kind" => once(&mut map, &name, &mut kind)?,
            "label" => once(&mut map, &name, &mut label)?,
            "parent" => once(&mut map, &name, &mut node.parent)?,
            "x" => once(&mut map, &name, &mut x)?,
            "y" => once(&mut map, &name, &mut y)?,
            "width" => once(&mut map, &name, &mut node.width)?,
            "height" => once(&mut map, &name, &mut node.height)?,
            _ => keep(&mut map, &name, 3, &mut node.unknown)?,
        }
    }
    node.id = required(id, "id", None)?;
    node.kind = required(kind, "kind", Some(&node.id))?;
    node.label = label.unwrap_or_default();
    if [node.width, node.height].into_iter().flatten().any(|size| size < 0.0) {
        return Err(M::Error::custom(format!("the node {:?} has a negative size", node.id)));
    }
    match (x, y) {
        (Some(x), Some(y)) => node.position = Some(Point { x, y }),
        (Some(half), None) | (None, Some(half)) => {
            let name = if x.is_some() { "\"x\"" } else { "\"y\"" };
            node.unknown.insert(name.to_owned(), half.to_string());
        }
        (None, None) => {}
    }
    Ok(node)
}

fn edge<'de, M: MapAccess<'de>>(mut map: M) -> Result<Edge, M::Error> {
    let [mut id, mut kind, mut route]: [Option<String>; 3] = Default::default();
    let [mut label, mut from_label, mut to_label]: [Option<String>; 3] = Default::default();
    let [mut from, mut to]: [Option<ReadEnd>; 2] = Default::default();
    let (mut two_way, mut offset, mut waypoints) = (None, None, None::<Vec<[f64; 2]>>);
    let mut unknown = Unknown::new();
    while let Some(Name(name)) = map.next_key()? {
        match &*name {
            "id" => once(&mut map, &name, &mut id)?,
            "kind" => once(&mut map, &name, &mut kind)?,
            "from" => once(&mut map, &name, &mut from)?,
            "to" => once(&mut map, &name, &mut to)?,
            "label" => once(&mut map, &name, &mut label)?,
            "fromLabel" => once(&mut map, &name, &mut from_label)?,
            "toLabel" => once(&mut map, &name, &mut to_label)?,
            "twoWay" => once(&mut map, &name, &mut two_way)?,
            "route" => once(&mut map, &name, &mut route)?,
            "waypoints" => once(&mut map, &name, &mut waypoints)?,
            "labelOffset" => once(&mut map, &name, &mut offset)?,
            _ => keep(&mut map, &name, 3, &mut unknown)?,
        }
    }
    let id = required(id, "id", None)?;
    let mut end = |end: Option<ReadEnd>, name: &str| -> Result<End, M::Error> {
        let ReadEnd(end, extra) = required(end, name, Some(&id))?;
        for (key, value) in extra {
            unknown.insert(format!("{name}{key}"), value);
        }
        Ok(end)
    };
    let point = |[x, y]: [f64; 2]| Point { x, y };
    Ok(Edge {
        kind: required(kind, "kind", Some(&id))?,
        from: end(from, "from")?,
        to: end(to, "to")?,
        label: label.unwrap_or_default(),
        from_label: from_label.unwrap_or_default(),
        to_label: to_label.unwrap_or_default(),
        two_way: two_way.unwrap_or_default(),
        route: route.as_deref().map(route_named).transpose()?,
        waypoints: waypoints.into_iter().flatten().map(point).collect(),
        label_offset: offset.map(point),
        decoration: false,
        style: Style::default(),
        id,
        unknown,
    })
}

fn route_named<E: de::Error>(name: &str) -> Result<Route, E> {
    let found = ROUTES.iter().find(|(known, _)| *known == name).map(|(_, route)| *route);
    found.ok_or_else(|| {
        E::custom(format!("the route {name:?} is not straight, curved or orthogonal"))
    })
}

struct ReadEnd(End, Unknown);

impl<'de> Deserialize<'de> for ReadEnd {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_any(EndForms)
    }
}

struct EndForms;

const END_FORMS: &str = r#"a node's id, {"node", "port"} or {"x", "y"}"#;

impl<'de> Visitor<'de> for EndForms {
    type Value = ReadEnd;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(END_FORMS)
    }

    fn visit_str<E: de::Error>(self, id: &str) -> Result<ReadEnd, E> {
        Ok(ReadEnd(End::at(id), Unknown::new()))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<ReadEnd, M::Error> {
        let (mut node, mut port, mut x, mut y) = (None, None, None, None);
        let mut unknown = Unknown::new();
        while let Some(Name(name)) = map.next_key()? {
            match &*name {
                "node" => once(&mut map, &name, &mut node)?,
                "port" => once(&mut map, &name, &mut port)?,
                "x" => once(&mut map, &name, &mut x)?,
                "y" => once(&mut map, &name, &mut y)?,
                _ => keep(&mut map, &name, 4, &mut unknown)?,
            }
        }
        match (node, port, x, y) {
            (Some(node), port, None, None) => Ok(ReadEnd(End::Attached { node, port }, unknown)),
            (None, None, Some(x), Some(y)) => Ok(ReadEnd(End::Loose(Point { x, y }), unknown)),
            _ => Err(M::Error::custom(format!("an end must be {END_FORMS}"))),
        }
    }
}
