//! Makes a [`Kind`] from a terminal's properties, with defaults for what they leave out.

use super::Compiler;
use super::names::{Space, suggestion};
use crate::diagram::{Point, Route};
use crate::grammar::diagnostic::{Faults, counted, one_of};
use crate::grammar::read::lexer::{Token, Value};
use crate::grammar::read::syntax::{Property, SymbolDeclaration};
use crate::grammar::words::{
    END_ORDERS, FILLS, FLOWS, HEADS, LABEL_PLACES, LINES, ROLES, ROUTES, SHAPES,
};
use crate::grammar::{
    Attribute, Fill, Head, Kind, LabelPlace, Line, Meaning, Port, PortFlow, Role, Shape,
};

const KEYS: [&str; 24] = [
    "edge",
    "wire",
    "container",
    "frame",
    "fictitious",
    "undirected",
    "kind",
    "title",
    "plural",
    "shape",
    "fill",
    "double",
    "entry-arrow",
    "mark",
    "label",
    "size",
    "port",
    "ends",
    "compartments",
    "line",
    "head",
    "optional-head",
    "tail",
    "route",
];

/// Steps through the values of one property.
pub(super) struct Values<'a> {
    property: &'a Property,
    rest: &'a [Token],
    faults: &'a mut Faults,
}

impl<'a> Values<'a> {
    pub(super) fn new(property: &'a Property, faults: &'a mut Faults) -> Self {
        Self { property, rest: &property.values, faults }
    }

    fn take<T>(&mut self, read: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
        let value = read(&self.rest.first()?.value)?;
        self.rest = &self.rest[1..];
        Some(value)
    }

    fn expected<T>(&mut self, what: &str) -> Option<T> {
        let key = &self.property.key;
        let span = self.rest.first().map_or(key.span, |token| token.span);
        self.faults.fail(span, format!("`{}` needs {what} here.", key.text))
    }

    fn eat(&mut self, word: &str) -> bool {
        self.take(|value| matches!(value, Value::Word(it) if it == word).then_some(())).is_some()
    }

    fn eat_one<T: Clone>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(word, _)| self.eat(word)).map(|(_, value)| value.clone())
    }

    fn choose<T: Clone>(&mut self, table: &[(&str, T)]) -> Option<T> {
        self.eat_one(table).or_else(|| self.expected(&one_of(table.iter().map(|(word, _)| *word))))
    }

    /// A word, a number or text in quotes.
    pub(super) fn text(&mut self) -> Option<String> {
        let text = self.take(|value| match value {
            Value::Word(text) | Value::Text(text) => Some(text.clone()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        });
        text.or_else(|| self.expected("text in quotes"))
    }

    pub(super) fn number(&mut self, min: f64, max: f64) -> Option<f64> {
        let number = self.take(|value| match *value {
            Value::Number(number) if (min..=max).contains(&number) => Some(number),
            _ => None,
        });
        number.or_else(|| self.expected(&format!("a number from {min} to {max}")))
    }

    /// A property that is on by being there. `off` takes back one that is inherited.
    pub(super) fn flag(&mut self) -> bool {
        !self.eat("off")
    }

    fn fractions(&mut self) -> Option<Point> {
        Some(Point { x: self.number(0.0, 1.0)?, y: self.number(0.0, 1.0)? })
    }

    /// At least `min` values, and as many more as there are.
    fn several<T>(&mut self, min: usize, read: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut values = Vec::new();
        while values.len() < min || !self.rest.is_empty() {
            values.push(read(self)?);
        }
        Some(values)
    }

    pub(super) fn unknown(&mut self, keys: &[&str]) -> Option<()> {
        let key = &self.property.key;
        let mut hint = suggestion(&key.text, keys.iter().copied());
        if hint.is_empty() {
            hint = format!(" It may be {}.", one_of(keys.iter().copied()));
        }
        self.faults.fail(key.span, format!("There is no property `{}`.{hint}", key.text))
    }

    pub(super) fn finish(mut self) -> Option<()> {
        if self.rest.is_empty() { Some(()) } else { self.expected("a `;`") }
    }
}

impl Kind {
    /// A kind with the default looks for its role.
    pub(crate) fn plain(name: &str, role: Role) -> Self {
        let title = name.replace(['-', '_'], " ");
        let (width, height) = if role.holds_nodes() { (240.0, 160.0) } else { (120.0, 56.0) };
        Self {
            name: name.to_owned(),
            plural: plural(&title),
            title,
            role,
            shape: if role == Role::Note { Shape::Page } else { Shape::Rectangle },
            fill: if role == Role::Frame { Fill::None } else { Fill::Paper },
            double: false,
            entry_arrow: false,
            mark: String::new(),
            label_place: if role == Role::Frame { LabelPlace::Top } else { LabelPlace::Centre },
            width,
            height,
            ports: Vec::new(),
            ends: None,
            compartments: Vec::new(),
            line: Line::Solid,
            undirected: false,
            optional_head: false,
            head: if role == Role::Edge { Head::Arrow } else { Head::None },
            tail: Head::None,
            route: Route::Straight,
        }
    }

    /// An undirected edge has no head unless it asks for one.
    pub(crate) fn undirected_if(self, undirected: bool) -> Self {
        Self { undirected, head: if undirected { Head::None } else { self.head }, ..self }
    }
}

fn plural(noun: &str) -> String {
    let hisses = ["s", "x", "z", "ch", "sh"].iter().any(|ending| noun.ends_with(ending));
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ => format!("{noun}{}", if hisses { "es" } else { "s" }),
    }
}

impl Compiler<'_> {
    /// A terminal's kind, and whether it is drawn at all.
    pub(super) fn kind(
        &mut self,
        declaration: &SymbolDeclaration,
        attributes: &[Attribute],
    ) -> (Kind, bool) {
        let name = &declaration.signature.name;
        let (mut kind_name, mut role, mut is_drawn) = (name.text.clone(), Role::Node, true);
        let (mut looks, mut undirected) = (Vec::new(), false);
        // These decide the defaults of the others, wherever they stand.
        for property in &declaration.properties {
            let mut values = Values::new(property, &mut self.faults);
            match (&*property.key.text, ROLES.iter().find(|(word, _)| *word == property.key.text)) {
                (_, Some(&(_, new))) => role = new,
                ("fictitious", _) => is_drawn = false,
                ("undirected", _) => undirected = values.flag(),
                ("kind", _) => kind_name = values.text().unwrap_or(kind_name),
                _ => {
                    looks.push(property);
                    continue;
                }
            }
            values.finish();
        }
        let mut kind = Kind::plain(&kind_name, role).undirected_if(undirected);
        kind.plural.clear();
        kind.title = declaration.title.clone().unwrap_or(kind.title);
        for property in looks {
            apply(&mut kind, Values::new(property, &mut self.faults));
        }
        if kind.plural.is_empty() {
            kind.plural = plural(&kind.title);
        }

        let points = attributes.iter().filter(|&&it| it == Attribute::Point).count();
        let ports = if role.is_edge() { 0 } else { points };
        let fault = match role {
            Role::Edge if points != 2 => "is an edge, so it needs two attaching points".to_owned(),
            _ if undirected && role != Role::Edge => {
                "is `undirected`, so it must be an `edge`".to_owned()
            }
            _ if kind.ends.is_some() && ports == 0 => {
                "orders its `ends`, so it must be a node with an attaching point".to_owned()
            }
            Role::Wire | Role::Frame if !attributes.is_empty() => {
                "is outside the grammar, so it has no attributes".to_owned()
            }
            _ if kind.ports.len() > ports => {
                format!("has room for {}, but names {}", counted(ports, "port"), kind.ports.len())
            }
            _ if (kind.ports.len() + 1..=ports)
                .any(|number| kind.ports.iter().any(|it| it.name == number.to_string())) =>
            {
                "gives a port the number of a later one. Ports are listed in order".to_owned()
            }
            _ => {
                kind.ports.extend((kind.ports.len()..ports).map(|at| default_port(at, ports)));
                return (kind, is_drawn);
            }
        };
        self.faults.error(name.span, format!("`{}` {fault}.", name.text));
        (kind, is_drawn)
    }

    /// Adds `note`, and a wire if there are links and nothing to draw them with.
    pub(super) fn complete_kinds(&mut self) {
        let kinds = &self.grammar.kinds;
        let links = self.grammar.relations.iter().any(|it| it.meaning == Meaning::Link);
        let ports = kinds.iter().any(|kind| !kind.ports.is_empty());
        if links && ports && !kinds.iter().any(|kind| kind.role.is_edge()) {
            let mut name = "wire".to_owned();
            while self.names.get(Space::Symbol, &name).is_some()
                || kinds.iter().any(|it| it.name == name)
            {
                name.insert_str(0, "plain-");
            }
            self.grammar.kinds.push(Kind::plain(&name, Role::Wire));
        }
        self.grammar.kinds.push(Kind::plain("note", Role::Note));
    }
}

/// A lone port is the whole outline. Of several, the first is on top and the rest are below.
fn default_port(index: usize, count: usize) -> Port {
    let (place, flow) = match index {
        _ if count == 1 => (None, PortFlow::Any),
        0 => (Some(Point { x: 0.5, y: 0.0 }), PortFlow::In),
        _ => (Some(Point { x: index as f64 / count as f64, y: 1.0 }), PortFlow::Out),
    };
    Port { name: (index + 1).to_string(), place, flow }
}

fn apply(kind: &mut Kind, mut values: Values) -> Option<()> {
    match &*values.property.key.text {
        "title" => kind.title = values.text()?,
        "plural" => kind.plural = values.text()?,
        "shape" if values.eat("polygon") => {
            kind.shape = Shape::Polygon(values.several(3, Values::fractions)?);
        }
        "shape" => {
            let words = SHAPES.iter().map(|(word, _)| *word).chain(["polygon"]);
            kind.shape = values.eat_one(SHAPES).or_else(|| values.expected(&one_of(words)))?;
        }
        "fill" => kind.fill = values.choose(FILLS)?,
        "double" => kind.double = values.flag(),
        "entry-arrow" => kind.entry_arrow = values.flag(),
        "optional-head" => kind.optional_head = values.flag(),
        "mark" => kind.mark = values.text()?,
        "label" => kind.label_place = values.choose(LABEL_PLACES)?,
        "size" => (kind.width, kind.height) = (values.number(1.0, 1e4)?, values.number(1.0, 1e4)?),
        "port" => {
            let name = values.text()?;
            if kind.ports.iter().take(crate::grammar::MAX_ARITY).any(|port| port.name == name) {
                let span = values.property.values[0].span;
                return values.faults.fail(span, format!("Two ports are called `{name}`."));
            }
            let flow = values.eat_one(FLOWS).unwrap_or(PortFlow::Any);
            let place = if values.eat("at") { Some(values.fractions()?) } else { None };
            kind.ports.push(Port { name, place, flow });
        }
        "ends" if values.eat("off") => kind.ends = None,
        "ends" => kind.ends = Some(values.choose(END_ORDERS)?),
        "compartments" => kind.compartments = values.several(1, Values::text)?,
        "line" => kind.line = values.choose(LINES)?,
        "head" => kind.head = values.choose(HEADS)?,
        "tail" => kind.tail = values.choose(HEADS)?,
        "route" => kind.route = values.choose(ROUTES)?,
        _ => return values.unknown(&KEYS),
    }
    values.finish()
}
