//! What 0.1.0 made public in `diagrammar-core`.

use diagrammar_core::*;

use super::*;

const _: usize = limits::FILE_BYTES;
const _: usize = limits::SYMBOLS;
const _: usize = limits::NESTING;
const _: usize = limits::LANGUAGE_BYTES;
const _: usize = limits::TABLE_STATES;

is!(Colour: Copy + Debug + Eq + Send + Sync);
one_of!(Colour: Green, Blue, Black);
const _: fn(Colour) -> &'static str = Colour::name;

is!(Direction: Clone + Debug + Eq + Send + Sync);
const _: fn(String) -> Direction = Direction::Spatial;
one_of!(Direction: Out, In, Inside, Free);
const _: fn(&Direction) -> &str = Direction::name;

is!(Fix: Clone + Debug + PartialEq + Send + Sync);
has!(Fix { title: String, edits: Vec<Edit> });

is!(Problem: Clone + Debug + Eq + Send + Sync);
has!(Problem { severity: Severity, unfinished: bool, symbols: Vec<String>, message: String });

is!(Prompt: Clone + Debug + PartialEq + Send + Sync);
has!(Prompt { edge: Option<String>, direction: Direction, node: String, required: bool, edits: Vec<Edit> });

is!(Session: Debug + Send);
const _: fn(Language, Diagram) -> Result<Session, Error> = Session::new;
const _: fn(&Session) -> &Language = Session::language;
const _: fn(&Session) -> &Diagram = Session::diagram;
const _: fn(&mut Session, &[Edit]) -> Result<Vec<Edit>, Error> = Session::apply;
const _: fn(&Session) -> Verdict = Session::verdict;
const _: fn(&Session) -> u64 = Session::steps;
const _: fn(&Session, &str) -> Option<Colour> = Session::colour;
const _: fn(&Session) -> &[Problem] = Session::problems;
const _: fn(&Session) -> Vec<&str> = Session::readings;
const _: fn(&mut Session, Option<&str>) -> Vec<Prompt> = Session::prompts;
const _: fn(&mut Session, &Edge) -> bool = Session::allows;
const _: fn(&mut Session, usize) -> Vec<Fix> = Session::fixes;
const _: fn(&mut Session) -> Option<String> = Session::parse_tree;

is!(Severity: Copy + Debug + Ord + Send + Sync);
one_of!(Severity: Error, Warning, Info);
const _: fn(Severity) -> &'static str = Severity::name;

is!(Verdict: Copy + Debug + Eq + Send + Sync);
one_of!(Verdict: Accepted, Rejected, Undecided);
const _: fn(Verdict) -> &'static str = Verdict::name;

is!(Diagram: Clone + Debug + Default + PartialEq + Send + Sync);
const _: fn(&Diagram) -> &str = Diagram::language;
const _: fn(&Diagram) -> Option<&str> = Diagram::definition;
const _: fn(&Diagram) -> Option<&str> = Diagram::start;
const _: fn(&Diagram) -> usize = Diagram::len;
const _: fn(&Diagram) -> bool = Diagram::is_empty;
const _: for<'a> fn(&'a Diagram, &str) -> Option<&'a Symbol> = Diagram::get;
const _: for<'a> fn(&'a Diagram, &str) -> Option<&'a Node> = Diagram::node;
const _: for<'a> fn(&'a Diagram, &str) -> Option<&'a Edge> = Diagram::edge;
const _: fn(&Diagram, &str) -> String = Diagram::unused_id;
const _: fn(&mut Diagram, &[Edit]) -> Result<Vec<Edit>, Error> = Diagram::apply;
const _: fn(&str) -> Result<Diagram, Error> = Diagram::from_json;
const _: fn(&Diagram) -> String = Diagram::to_json;

is!(Edge: Clone + Debug + PartialEq + Send + Sync);
has!(Edge { id: String, kind: String, label: String, from: End, to: End, two_way: bool, from_label: String, to_label: String, route: Option<Route>, waypoints: Vec<Point>, label_offset: Option<Point> });

is!(Edit: Clone + Debug + PartialEq + Send + Sync);
const _: fn(Symbol) -> Edit = Edit::Put;
const _: fn(String) -> Edit = Edit::Remove;
const _: fn(Option<String>) -> Edit = Edit::Pin;

is!(End: Clone + Debug + PartialEq + Send + Sync);
const _: fn(String, Option<String>) -> End = |node, port| End::Attached { node, port };
const _: fn(Point) -> End = End::Loose;
const _: fn(&End) -> Option<&str> = End::node;
const _: fn(&End) -> Option<&str> = End::port;

is!(Node: Clone + Debug + Default + PartialEq + Send + Sync);
has!(Node { id: String, kind: String, label: String, parent: Option<String>, position: Option<Point>, width: Option<f64>, height: Option<f64> });

is!(Point: Copy + Debug + Default + PartialEq + Send + Sync);
has!(Point { x: f64, y: f64 });
const _: fn(Point) = |Point { x: _, y: _ }| ();

is!(Route: Copy + Debug + Default + Eq + Send + Sync);
one_of!(Route: Straight, Curved, Orthogonal);

is!(Symbol: Clone + Debug + PartialEq + Send + Sync);
is!(Symbol: From<Node>);
is!(Symbol: From<Edge>);
const _: fn(Node) -> Symbol = Symbol::Node;
const _: fn(Edge) -> Symbol = Symbol::Edge;
const _: fn(Symbol) = |(Symbol::Node(..) | Symbol::Edge(..))| ();
const _: fn(&Symbol) -> &str = Symbol::id;
const _: fn(&Symbol) -> &str = Symbol::kind;
const _: fn(&Symbol) -> &str = Symbol::label;
const _: fn(&Symbol) -> Option<&Node> = Symbol::as_node;
const _: fn(&Symbol) -> Option<&Edge> = Symbol::as_edge;

is!(Error: Clone + Eq + std::error::Error + Send + Sync);

is!(authoring::Completion: Clone + Debug + Eq + Send + Sync);
has!(authoring::Completion { label: String, category: authoring::Category, detail: String, snippet: Option<String>, is_template: bool });

is!(authoring::Category: Copy + Debug + Eq + Send + Sync);
one_of!(authoring::Category: Terminal, NonTerminal, Set, Relation, Joint, TiePoint, TextRule, Keyword, Text, Number, Comment);
const _: fn(authoring::Category) -> &'static str = authoring::Category::title;

is!(authoring::Hover: Clone + Debug + Eq + Send + Sync);
has!(authoring::Hover { range: std::ops::Range<usize>, code: String, explanation: String });

is!(authoring::LanguageFile: Debug + Send + Sync);
const _: fn(&authoring::LanguageFile, usize) -> Vec<authoring::Completion> =
    authoring::LanguageFile::completions;
const _: fn(&str, &dyn Fn(&str) -> Option<String>) -> authoring::LanguageFile =
    authoring::LanguageFile::new;
const _: fn(&authoring::LanguageFile) -> &str = authoring::LanguageFile::text;
const _: fn(&authoring::LanguageFile) -> &[Diagnostic] = authoring::LanguageFile::diagnostics;
const _: fn(&authoring::LanguageFile, usize) -> Option<std::ops::Range<usize>> =
    authoring::LanguageFile::name_at;
const _: fn(&authoring::LanguageFile, usize) -> Option<std::ops::Range<usize>> =
    authoring::LanguageFile::definition;
const _: fn(&authoring::LanguageFile, usize) -> Vec<std::ops::Range<usize>> =
    authoring::LanguageFile::references;
const _: fn(&authoring::LanguageFile) -> Vec<(std::ops::Range<usize>, authoring::Category)> =
    authoring::LanguageFile::declarations;
const _: fn(&authoring::LanguageFile, usize) -> Option<authoring::Hover> =
    authoring::LanguageFile::hover;
const _: fn(
    &authoring::LanguageFile,
    usize,
    &str,
    &dyn Fn(&str) -> Option<String>,
) -> Result<Vec<std::ops::Range<usize>>, Error> = authoring::LanguageFile::rename;
const _: fn(&authoring::LanguageFile) -> Vec<(std::ops::Range<usize>, authoring::Category)> =
    authoring::LanguageFile::highlights;

is!(Diagnostic: Clone + Debug + Display + Eq + Send + Sync);
has!(Diagnostic { is_error: bool, message: String, language: Option<String>, range: std::ops::Range<usize>, line: usize, column: usize });

is!(Fill: Copy + Debug + Eq + Send + Sync);
one_of!(Fill: Paper, Solid, None);

is!(Head: Copy + Debug + Eq + Send + Sync);
one_of!(Head: None, Arrow, Open, Triangle, Diamond, SolidDiamond, Dot);

is!(Kind: Clone + Debug + PartialEq + Send + Sync);
has!(Kind { name: String, title: String, plural: String, role: Role, shape: Shape, fill: Fill, double: bool, entry_arrow: bool, mark: String, label_place: LabelPlace, width: f64, height: f64, ports: Vec<Port>, compartments: Vec<String>, line: Line, head: Head, tail: Head, route: Route });
const _: fn(&Kind, Option<&str>, bool) -> Option<usize> = Kind::port_index;

is!(LabelPlace: Copy + Debug + Eq + Send + Sync);
one_of!(LabelPlace: Centre, Top, Bottom, Below);

is!(Line: Copy + Debug + Eq + Send + Sync);
one_of!(Line: Solid, Dashed, Dotted);

is!(Port: Clone + Debug + PartialEq + Send + Sync);
has!(Port { name: String, place: Option<Point>, flow: PortFlow });

is!(PortFlow: Copy + Debug + Eq + Send + Sync);
one_of!(PortFlow: In, Out, Any);

is!(Role: Copy + Debug + Eq + Send + Sync);
one_of!(Role: Node, Container, Frame, Note, Edge, Wire);
const _: fn(Role) -> bool = Role::is_edge;
const _: fn(Role) -> bool = Role::holds_nodes;

is!(Shape: Clone + Debug + PartialEq + Send + Sync);
const _: fn(Vec<Point>) -> Shape = Shape::Polygon;
one_of!(Shape: Rectangle, Rounded, Stadium, Ellipse, Circle, Diamond, Parallelogram, Rails, Folder, Page, Wedge);

is!(Language: Clone + Debug + Send + Sync);
const _: fn(&str, &dyn Fn(&str) -> Option<String>) -> Result<Language, Error> = Language::load;
const _: fn(&str, &dyn Fn(&str) -> Option<String>) -> Vec<Diagnostic> = Language::diagnose;
const _: fn(&Language) -> String = Language::to_xpg;
const _: fn(&Language) -> String = Language::to_table;
const _: fn(&Language) -> Vec<String> = Language::conflicts;
const _: fn(&Language) -> &str = Language::name;
const _: fn(&Language) -> &str = Language::title;
const _: fn(&Language) -> &str = Language::description;
const _: fn(&Language) -> &[Kind] = Language::kinds;
const _: for<'a> fn(&'a Language, &str) -> Option<&'a Kind> = Language::kind;
const _: fn(&Language) -> Option<f64> = Language::spatial_tolerance;

fn diagram_new(language: impl Into<String>) -> Diagram {
    Diagram::new(language)
}

fn diagram_from_symbols(
    language: impl Into<String>,
    symbols: impl IntoIterator<Item = Symbol>,
) -> Result<Diagram, Error> {
    Diagram::from_symbols(language, symbols)
}

fn diagram_set_language(it: &mut Diagram, name: impl Into<String>, definition: Option<String>) {
    Diagram::set_language(it, name, definition)
}

fn diagram_nodes<'a>(it: &'a Diagram) -> impl Iterator<Item = &'a Node> {
    Diagram::nodes(it)
}

fn diagram_edges<'a>(it: &'a Diagram) -> impl Iterator<Item = &'a Edge> {
    Diagram::edges(it)
}

fn diagram_edges_at<'a>(it: &'a Diagram, id: &str) -> impl Iterator<Item = &'a Edge> {
    Diagram::edges_at(it, id)
}

fn diagram_children<'a>(it: &'a Diagram, id: &str) -> impl Iterator<Item = &'a Node> {
    Diagram::children(it, id)
}

fn edge_new(id: impl Into<String>, kind: impl Into<String>, from: End, to: End) -> Edge {
    Edge::new(id, kind, from, to)
}

fn edit_put(symbol: impl Into<Symbol>) -> Edit {
    Edit::put(symbol)
}

fn end_at(node: impl Into<String>) -> End {
    End::at(node)
}

fn node_new(id: impl Into<String>, kind: impl Into<String>) -> Node {
    Node::new(id, kind)
}

fn error_new(message: impl Into<String>) -> Error {
    Error::new(message)
}
