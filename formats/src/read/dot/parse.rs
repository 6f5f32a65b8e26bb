//! DOT's grammar: statements become nodes, edges and clusters with their attributes.

use std::rc::Rc;

use diagrammar_core::{Error, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Token, Tokens};
use crate::notes::quote;
use crate::read::draft::check_count;
use crate::read::{at_line, too_deep};

/// The attributes that are kept. The others are only style.
const KEPT: [&str; 22] = [
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "shape",
    "style",
    "color",
    "peripheries",
    "pos",
    "root",
    "dir",
    "arrowhead",
    "arrowtail",
    "lhead",
    "ltail",
    "rankdir",
    "cluster",
    "diagrammar",
    "kind",
    "decoration",
    "fromport",
    "toport",
];

#[derive(Clone, Debug, Default)]
pub(super) struct Value {
    pub(super) text: Rc<str>,
    pub(super) html: bool,
}

/// Cheap to copy, as every node and edge starts from its scope's defaults.
#[derive(Clone, Debug, Default)]
pub(super) struct Attributes(Rc<Vec<(&'static str, Value)>>);

impl Attributes {
    pub(super) fn value(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.value(name).map(|value| &*value.text)
    }

    pub(super) fn has_style(&self, word: &str) -> bool {
        self.get("style").is_some_and(|style| {
            style.split(',').take(16).any(|part| part.trim().starts_with(word))
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|(_, value)| value.text.len()).sum()
    }

    fn set(&mut self, name: &'static str, value: Value) {
        let list = Rc::make_mut(&mut self.0);
        list.retain(|(key, _)| *key != name);
        list.push((name, value));
    }

    fn extend(&mut self, other: &Self) {
        other.0.iter().for_each(|(name, value)| self.set(name, value.clone()));
    }
}

/// A node or a subgraph.
pub(super) struct Item {
    pub(super) name: Value,
    pub(super) attributes: Attributes,
    /// The subgraph that it is in.
    pub(super) parent: Option<usize>,
    pub(super) line: u32,
}

impl Item {
    pub(super) fn is_cluster(&self) -> bool {
        self.name.text.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("cluster"))
            || self.attributes.get("cluster") == Some("true")
    }
}

pub(super) struct Edge {
    pub(super) ends: [usize; 2],
    pub(super) tail_port: Option<Rc<str>>,
    pub(super) attributes: Attributes,
    pub(super) line: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) directed: bool,
    pub(super) nodes: Vec<Item>,
    /// For each node, how often it is named. One that a statement declares has `None`.
    pub(super) bare_mentions: Vec<Option<u32>>,
    pub(super) edges: Vec<Edge>,
    /// The first is the graph itself.
    pub(super) subgraphs: Vec<Item>,
    pub(super) styled: bool,
    /// The line of a second graph in the file.
    pub(super) another: Option<u32>,
}

impl Graph {
    /// Takes these attributes off everything.
    pub(super) fn forget(&mut self, names: &[&str]) {
        let items = self.nodes.iter_mut().chain(&mut self.subgraphs).map(|it| &mut it.attributes);
        for attributes in items.chain(self.edges.iter_mut().map(|edge| &mut edge.attributes)) {
            if names.iter().any(|name| attributes.get(name).is_some()) {
                Rc::make_mut(&mut attributes.0).retain(|(key, _)| !names.contains(key));
            }
        }
    }
}

/// A graph or subgraph whose closing brace is still to come.
#[derive(Default)]
struct Scope {
    subgraph: usize,
    /// The innermost cluster, which may be this one.
    cluster: Option<usize>,
    node_defaults: Attributes,
    edge_defaults: Attributes,
    mentioned: Vec<usize>,
    /// The operands so far of the statement being read, each with its port.
    chain: Vec<Vec<(usize, Option<Rc<str>>)>>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    token: Token<'a>,
    line: u32,
    graph: Graph,
    strict: bool,
    nodes: FxHashMap<Rc<str>, usize>,
    subgraphs: FxHashMap<Rc<str>, usize>,
    pairs: FxHashMap<[usize; 2], usize>,
    scope: Scope,
    outer: Vec<Scope>,
    /// Pairs of nodes joined so far, repeats included.
    joins: usize,
}

pub(super) fn parse(text: &str, first_line: u32) -> Result<Graph, Error> {
    let mut parser = Parser {
        tokens: Tokens::new(text, first_line),
        token: Token::End,
        line: first_line,
        graph: Graph::default(),
        strict: false,
        nodes: FxHashMap::default(),
        subgraphs: FxHashMap::default(),
        pairs: FxHashMap::default(),
        scope: Scope::default(),
        outer: Vec::new(),
        joins: 0,
    };
    parser.header()?;
    while !(parser.outer.is_empty()
        && parser.scope.chain.is_empty()
        && parser.token == Token::Sign('}'))
    {
        parser.step()?;
    }
    parser.advance()?;
    parser.eat(';')?;
    if ["strict", "graph", "digraph"].iter().any(|word| parser.token.is_keyword(word)) {
        parser.graph.another = Some(parser.line);
    } else if parser.token != Token::End {
        return Err(parser.unexpected("the end of the file"));
    }
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>, Error> {
        let token;
        (token, self.line) = self.tokens.next()?;
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn eat(&mut self, sign: char) -> Result<bool, Error> {
        let found = self.token == Token::Sign(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, sign: char) -> Result<(), Error> {
        if self.eat(sign)? { Ok(()) } else { Err(self.unexpected(&format!("\"{sign}\""))) }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match &self.token {
            Token::Word(text) | Token::Html(text) | Token::Edge(text) => quote(text),
            Token::Quoted(text) => quote(text),
            Token::Sign(sign) => quote(&sign.to_string()),
            Token::End => "the end of the file".to_owned(),
        };
        at_line(self.line, format!("expected {wanted}, and found {found}"))
    }

    fn value(&mut self, wanted: &str) -> Result<Value, Error> {
        let value = match &self.token {
            Token::Word(text) => Value { text: (*text).into(), html: false },
            Token::Quoted(text) => Value { text: text.as_ref().into(), html: false },
            Token::Html(text) => Value { text: (*text).into(), html: true },
            _ => return Err(self.unexpected(wanted)),
        };
        self.advance()?;
        Ok(value)
    }

    fn header(&mut self) -> Result<(), Error> {
        self.advance()?;
        self.strict = self.token.is_keyword("strict");
        if self.strict {
            self.advance()?;
        }
        self.graph.directed = self.advance()?.is_keyword("digraph");
        let name = self.name_and_brace()?;
        self.graph.subgraphs.push(Item {
            name,
            attributes: Attributes::default(),
            parent: None,
            line: self.line,
        });
        Ok(())
    }

    fn name_and_brace(&mut self) -> Result<Value, Error> {
        let name = if self.token == Token::Sign('{') {
            Value::default()
        } else {
            self.value("a name or \"{\"")?
        };
        self.expect('{')?;
        Ok(name)
    }

    /// Reads one attribute statement, one operand, or one brace.
    fn step(&mut self) -> Result<(), Error> {
        let starting = self.scope.chain.is_empty();
        let line = self.line;
        if self.token == Token::Sign('{') || self.token.is_keyword("subgraph") {
            return self.open_subgraph();
        } else if starting && self.eat(';')? {
            return Ok(());
        } else if starting && self.eat('}')? {
            let inner = std::mem::replace(&mut self.scope, self.outer.pop().unwrap_or_default());
            let mut seen = FxHashSet::default();
            let members: Vec<usize> =
                inner.mentioned.into_iter().filter(|&node| seen.insert(node)).collect();
            if !self.outer.is_empty() {
                self.scope.mentioned.extend(&members);
            }
            return self.operand(
                members.into_iter().map(|node| (node, None)).collect(),
                false,
                line,
            );
        }
        if let Some(target) =
            ["graph", "node", "edge"].into_iter().find(|word| self.token.is_keyword(word))
        {
            if !starting {
                return Err(self.unexpected("a node"));
            }
            self.advance()?;
            if self.token != Token::Sign('[') {
                return Err(self.unexpected("\"[\""));
            }
            let attributes = self.attribute_lists()?;
            match target {
                "node" => self.scope.node_defaults.extend(&attributes),
                "edge" => self.scope.edge_defaults.extend(&attributes),
                _ => self.set_on_graph(&attributes),
            }
            return Ok(());
        }
        let mut name = self.value(if starting { "a statement or \"}\"" } else { "a node" })?;
        if starting && self.eat('=')? {
            let mut attributes = Attributes::default();
            self.assign(&name, &mut attributes)?;
            self.set_on_graph(&attributes);
            return Ok(());
        }
        let mut nodes = Vec::new();
        loop {
            let port = if self.eat(':')? { Some(self.value("a port")?.text) } else { None };
            if self.eat(':')? {
                self.value("a compass point")?;
            }
            nodes.push((self.mention(name, line)?, port));
            check_count(nodes.len())?;
            if !self.eat(',')? {
                return self.operand(nodes, true, line);
            }
            name = self.value("a node")?;
        }
    }

    fn set_on_graph(&mut self, attributes: &Attributes) {
        let subgraph = &mut self.graph.subgraphs[self.scope.subgraph];
        subgraph.attributes.extend(attributes);
        if subgraph.is_cluster() && !self.outer.is_empty() {
            self.scope.cluster = Some(self.scope.subgraph);
        }
    }

    fn open_subgraph(&mut self) -> Result<(), Error> {
        let line = self.line;
        if self.outer.len() >= limits::NESTING {
            return Err(too_deep(line));
        } else if self.token.is_keyword("subgraph") {
            self.advance()?;
        }
        let name = self.name_and_brace()?;
        let subgraph =
            self.subgraphs.get(&name.text).copied().unwrap_or(self.graph.subgraphs.len());
        if subgraph == self.graph.subgraphs.len() {
            check_count(subgraph)?;
            if !name.text.is_empty() {
                self.subgraphs.insert(name.text.clone(), subgraph);
            }
            let parent = self.scope.cluster;
            self.graph.subgraphs.push(Item {
                name,
                attributes: Attributes::default(),
                parent,
                line,
            });
        }
        let inner = Scope {
            subgraph,
            cluster: if self.graph.subgraphs[subgraph].is_cluster() {
                Some(subgraph)
            } else {
                self.scope.cluster
            },
            node_defaults: self.scope.node_defaults.clone(),
            edge_defaults: self.scope.edge_defaults.clone(),
            ..Scope::default()
        };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(())
    }

    fn mention(&mut self, name: Value, line: u32) -> Result<usize, Error> {
        let index = *self.nodes.entry(name.text.clone()).or_insert(self.graph.nodes.len());
        if index == self.graph.nodes.len() {
            check_count(index + 1)?;
            let attributes = self.scope.node_defaults.clone();
            self.graph.nodes.push(Item { name, attributes, parent: None, line });
            self.graph.bare_mentions.push(Some(0));
        }
        self.graph.bare_mentions[index] = self.graph.bare_mentions[index].map(|count| count + 1);
        // The first cluster to name a node keeps it, unless one inside that names it too.
        let current = self.graph.nodes[index].parent;
        let mut around =
            std::iter::successors(self.scope.cluster, |&at| self.graph.subgraphs[at].parent);
        if current.is_none_or(|current| around.any(|cluster| cluster == current)) {
            self.graph.nodes[index].parent = self.scope.cluster;
        }
        if !self.outer.is_empty() {
            self.scope.mentioned.push(index);
        }
        Ok(index)
    }

    /// Adds an operand to the statement, and ends the statement unless an edge follows.
    fn operand(
        &mut self,
        nodes: Vec<(usize, Option<Rc<str>>)>,
        listed: bool,
        line: u32,
    ) -> Result<(), Error> {
        let tails = self.scope.chain.last().map_or(0, Vec::len);
        self.joins = self.joins.saturating_add(tails.saturating_mul(nodes.len()));
        check_count(self.joins)?;
        self.scope.chain.push(nodes);
        if let Token::Edge(sign) = self.token {
            let right = if self.graph.directed { "->" } else { "--" };
            return if sign == right {
                self.advance().map(drop)
            } else {
                Err(self.unexpected(&format!("\"{right}\"")))
            };
        }
        let (given, chain) = (self.attribute_lists()?, std::mem::take(&mut self.scope.chain));
        if let [nodes] = chain.as_slice() {
            // In `a -> {b c}`, the statements in braces declare nothing.
            let is_operand = self.outer.last().is_some_and(|outer| !outer.chain.is_empty());
            for &(node, _) in nodes.iter().filter(|_| listed) {
                self.graph.nodes[node].attributes.extend(&given);
                self.graph.bare_mentions[node].take_if(|_| !is_operand);
            }
        }
        let mut attributes = self.scope.edge_defaults.clone();
        attributes.extend(&given);
        for pair in chain.windows(2) {
            for ((from, port), (to, _)) in
                pair[0].iter().flat_map(|tail| pair[1].iter().map(move |head| (tail, head)))
            {
                let key =
                    if self.graph.directed || from < to { [*from, *to] } else { [*to, *from] };
                let next = self.graph.edges.len();
                let index = if self.strict { *self.pairs.entry(key).or_insert(next) } else { next };
                match self.graph.edges.get_mut(index) {
                    Some(merged) => merged.attributes.extend(&given),
                    None => self.graph.edges.push(Edge {
                        ends: [*from, *to],
                        tail_port: port.clone(),
                        attributes: attributes.clone(),
                        line,
                    }),
                }
            }
        }
        Ok(())
    }

    fn attribute_lists(&mut self) -> Result<Attributes, Error> {
        let mut attributes = Attributes::default();
        while self.eat('[')? {
            while !self.eat(']')? {
                let name = self.value("an attribute or \"]\"")?;
                self.expect('=')?;
                self.assign(&name, &mut attributes)?;
                let _ = self.eat(',')? || self.eat(';')?;
            }
        }
        Ok(attributes)
    }

    fn assign(&mut self, name: &Value, attributes: &mut Attributes) -> Result<(), Error> {
        let value = self.value("a value")?;
        self.graph.styled |= name.text.ends_with("color") || name.text.starts_with("font");
        if let Some(name) = KEPT.into_iter().find(|kept| *kept == &*name.text) {
            attributes.set(name, value);
        }
        Ok(())
    }
}
