//! The words of the notation, by where they may stand: label, snippet and explanation.

use rustc_hash::FxHashSet;

use crate::grammar::words::{END_ORDERS, FILLS, FLOWS, HEADS, LABEL_PLACES, LINES, ROUTES, SHAPES};

/// An empty snippet stands for the label itself. A label that starts with `new` names a template.
pub(super) type Words = &'static [(&'static str, &'static str, &'static str)];

pub(super) const TOP: Words = &[
    (
        "language",
        "language ${1:name} \"${2:Title}\" {\n\tdescription \"$3\";\n}",
        "The language's name and settings.",
    ),
    (
        "relations",
        "relations {\n\tlink(AttachPoint, AttachPoint);$0\n}",
        "How symbols can stand to each other.",
    ),
    ("terminals", "terminals {\n\t$0\n}", "What people draw."),
    (
        "non-terminals",
        "non-terminals {\n\t$0\n}",
        "What symbols add up to. The first is the whole diagram.",
    ),
    ("rules", "rules {\n\t$0\n}", "The productions, with their joints and tie-points."),
    ("text", "text {\n\t$0\n}", "Productions for labels."),
    ("warnings", "warnings {\n\t$0\n}", "Checks that leave the diagram green."),
    (
        "translation",
        "translation ${1:name} \"${2:Title}\" {\n\t$0\n}",
        "Rules that turn an accepted diagram into text or into another diagram.",
    ),
    ("set", "set ${1:Name} = $0;", "A name for several symbols."),
    ("StartSymbol", "StartSymbol: $0;", "XPG text: the whole diagram."),
    ("nonTerminals", "nonTerminals(\n\t$0\n)", "XPG text: what symbols add up to."),
    ("movements", "movements(\n\tlink(AttachPoint, AttachPoint);$0\n)", "XPG text: the relations."),
    (
        "nonterm",
        "nonterm ${1:Name}( ($2)\n\t-> $0;\n)",
        "XPG text: the productions of a non-terminal.",
    ),
];

pub(super) const SETTINGS: Words = &[
    ("description", "description \"$1\";", "A sentence or two for the list of languages."),
    ("order-free", "order-free;", "Promises that reducing a match never spoils a derivation."),
    ("unambiguous", "unambiguous;", "Makes a diagram with two derivations worth a warning."),
    ("tolerance", "tolerance ${1:12};", "How many pixels boxes may be off and still touch."),
    ("start", "start $1;", "The start symbol, if it is not the first non-terminal."),
    ("extends", "extends \"$1\";", "Starts from a shipped language."),
    (
        "includes",
        "includes \"${1:shared/programs}\";",
        "Takes in the translations and text productions of a shared file.",
    ),
];

pub(super) const TYPES: Words = &[
    ("AttachPoint", "", "A place where links meet."),
    ("Area", "", "The symbol as a whole, related by position, containment or paths."),
];

pub(super) const NEW_TERMINALS: Words = &[
    ("new node", "${1:name}(AttachPoint) { shape ${2:rectangle}; }", "A box that edges attach to."),
    (
        "new edge",
        "${1:name}(AttachPoint:2) { edge; head ${2:arrow}; }",
        "An edge that is a symbol.",
    ),
    ("new container", "${1:name}(Area, AttachPoint) { container; }", "A box that holds others."),
    ("new frame", "${1:name} { frame; }", "A box that only groups."),
];

pub(super) const PROPERTIES: Words = &[
    ("edge", "edge;", "An edge whose two attaching points are its tail and its head."),
    ("undirected", "undirected;", "The edge means the same either way round."),
    ("optional-head", "optional-head;", "A plain line from another program gets no head."),
    ("wire", "wire;", "An edge that only joins two ports."),
    ("container", "container;", "A node that may hold others."),
    ("frame", "frame;", "A container that only groups, outside the grammar."),
    ("fictitious", "fictitious;", "Never drawn: only put back by a production."),
    ("kind", "kind $1;", "The name that diagram files use."),
    ("title", "title \"$1\";", "What messages call it."),
    ("plural", "plural \"$1\";", "What messages call several."),
    ("shape", "shape $1;", "The outline."),
    ("size", "size ${1:120} ${2:56};", "The width and height of a new node."),
    ("fill", "fill $1;", "How the outline is filled."),
    ("line", "line $1;", "The pattern of the stroke."),
    ("double", "double;", "Draws the outline twice."),
    ("entry-arrow", "entry-arrow;", "Points a short arrow from nowhere at the node."),
    ("mark", "mark \"$1\";", "Fixed text in the node."),
    ("label", "label $1;", "Where the label goes."),
    ("compartments", "compartments $1;", "Names for the parts of the label."),
    (
        "port",
        "port ${1:name} ${2:in};",
        "Names the next attaching point. `at X Y` gives it a place.",
    ),
    (
        "ends",
        "ends ${1:down};",
        "The ends of edges stand in order along the node, as on a lifeline.",
    ),
    ("head", "head $1;", "The mark at an edge's head."),
    ("tail", "tail $1;", "The mark at an edge's tail."),
    ("route", "route $1;", "How an edge runs."),
];

pub(super) const NEW_RELATIONS: Words = &[
    ("link", "link(AttachPoint, AttachPoint);", "Two attaching points meet."),
    ("inside", "inside(Area, Area) : contains(Area, Area);", "One symbol is directly in another."),
    ("new connection", "${1:joined}(Area, Area) = connected by $2;", "Edges join two symbols."),
];

pub(super) const MEANINGS: Words = &[
    ("link", "", "The two points meet."),
    ("inside", "", "The first is directly in the second."),
    ("contains", "", "The first directly holds the second."),
    ("at any depth", "", "Through other containers too."),
    ("above", "", "The first is the next box above the second."),
    ("below", "", "The first is the next box below the second."),
    ("left of", "", "The first is the next box to the left of the second."),
    ("right of", "", "The first is the next box to the right of the second."),
    ("touching", "", "No further apart than the tolerance."),
    (
        "aligned",
        "",
        "These sides or centres line up, within the tolerance. Join several with `and`.",
    ),
    ("top", "", "The tops of two boxes in a row line up."),
    ("bottom", "", "The bottoms of two boxes in a row line up."),
    ("left", "", "The left sides of two boxes in a column line up."),
    ("right", "", "The right sides of two boxes in a column line up."),
    ("centre", "", "The centres of the two boxes line up."),
    ("on border", "", "The first sits on the outline of the second."),
    (
        "before",
        "",
        "The second edge's end is the next after the first's, along a node that orders its `ends`.",
    ),
    ("head", "", "The end that an edge leads to."),
    ("tail", "", "The end that an edge starts from."),
    ("end", "", "Either end of an edge."),
    ("connected by", "", "These edges or wires join the two, in any direction."),
    ("reaches by", "", "These edges or wires lead from the first to the second."),
    ("or nesting", "", "A path may also step between a container and what it holds."),
];

pub(super) const RULE_STARTS: Words = &[
    ("tiepoint", "tiepoint ${1:x};", "Declares names that hand an attribute up to the left side."),
    ("acyclic", "acyclic $1 \"$2\";", "These edges or wires form no cycle."),
    ("override", "", "Drops the inherited productions of this non-terminal."),
    ("new production", "${1:Name}($2) -> $0;", "A left side, and what it is made of."),
];

pub(super) const CLAUSES: Words = &[
    ("where", "", "Conditions that must hold."),
    ("when", "", "Conditions that pick between productions."),
    ("unless", "", "Conditions that rule this production out, without an error."),
    ("order", "order $1 by ${2:left}", "Sorts interchangeable symbols by where they are drawn."),
    ("some", "", "At least one such symbol."),
    ("no", "", "No such symbol."),
    ("one", "", "Exactly one such symbol."),
    ("exactly", "", "Just so many such symbols."),
    ("at least", "", "So many such symbols, or more."),
    ("at most", "", "So many such symbols, or fewer."),
    ("not", "", "The opposite of the condition."),
    ("labelled", "", "The label is not blank."),
    ("matches", "", "The label matches a text production."),
];

pub(super) const POSITIONAL: Words = &[
    ("any", "", "No driver: any symbol of the input will do."),
    ("open", "", "Leaves the other links at these points to other productions."),
    ("preserve", "preserve($1);", "Puts a terminal of the right side back."),
    ("insert", "insert $1($2);", "Puts a new terminal into the input."),
];

pub(super) const PATTERNS: Words = &[
    ("letter", "", "One letter, in any script."),
    ("digit", "", "One digit, in any script."),
    ("space", "", "One character of white space within a line."),
    ("newline", "", "A line break."),
    ("any", "", "Any one character."),
    ("except", "except \"$1\"", "One character that is not listed."),
    ("caseless", "caseless \"$1\"", "This text, in upper or lower case."),
];

pub(super) const CHECKS: Words = &[
    ("warning", "", "A likely mistake."),
    ("info", "", "Something worth knowing."),
    ("exists", "", "The diagram has one of these."),
    ("needs", "needs ${1:outgoing} $2", "The node has such an edge."),
    ("incoming", "", "An edge whose head is on the node."),
    ("outgoing", "", "An edge whose tail is on the node."),
    ("matching", "", "Only those whose labels match a text production."),
    ("outside", "", "Only those that are not directly in one of these."),
    ("touches", "", "The edge has one of these at an end."),
    ("given", "given ${1:some} $2", "The warning is silent unless so many of these are drawn."),
    ("labelled", "", "The label is not blank."),
    ("matches", "", "The label matches a text production."),
    ("reachable", "reachable from $1 by $2", "Edges lead to the node from a source."),
    ("entering", "", "Reaching a container reaches these kinds in it."),
    ("acyclic", "", "The edges form no cycle."),
    ("unique", "", "No two have the same label."),
    ("per container", "", "Only within one container."),
    ("deterministic", "deterministic split \"${1:,}\"", "Edges that leave a node share no label."),
];

pub(super) const TRANSLATING: Words = &[
    ("extension", "extension \"${1:txt}\";", "How the name of a file with this text ends."),
    ("into", "into \"$1\";", "The language of the diagrams that it makes."),
    ("indent", "indent $1 ${2:32};", "How far a container's contents stand in from its left."),
    ("uses", "uses $1;", "Tries another translation's rules after its own."),
    ("shared", "shared;", "It is no target, and only holds rules for others to use."),
    ("when", "", "What must hold for the rule to apply."),
    ("is", "", "The value fits a pattern."),
    ("matches", "", "The text matches a text production."),
    ("before", "", "The symbol is earlier in the file."),
    ("once", "once \"$1\"", "Holds only the first time that it is asked of this text."),
    ("symbols", "", "All that is drawn."),
    ("noted", "", "The texts that have gone through `.noted` so far."),
];

/// The words that may follow a property.
pub(super) fn values(key: &str) -> Vec<&'static str> {
    fn words<T>(table: &[(&'static str, T)]) -> Vec<&'static str> {
        table.iter().map(|(word, _)| *word).collect()
    }
    match key {
        "shape" => [words(SHAPES), vec!["polygon"]].concat(),
        "fill" => words(FILLS),
        "line" => words(LINES),
        "label" => words(LABEL_PLACES),
        "head" | "tail" => words(HEADS),
        "route" => words(ROUTES),
        "ends" => words(END_ORDERS),
        "port" => [words(FLOWS), vec!["at"]].concat(),
        _ => Vec::new(),
    }
}

/// Every word of the notation.
pub(super) fn all_words() -> FxHashSet<&'static str> {
    let lists = [
        TOP,
        SETTINGS,
        TYPES,
        PROPERTIES,
        MEANINGS,
        RULE_STARTS,
        CLAUSES,
        POSITIONAL,
        PATTERNS,
        CHECKS,
        TRANSLATING,
    ];
    let labels = lists
        .into_iter()
        .flatten()
        .map(|(label, ..)| *label)
        .filter(|label| !label.starts_with("new "));
    let values = PROPERTIES.iter().flat_map(|(key, ..)| values(key));
    let others =
        ["and", "from", "to", "if", "split", "off", "Coordinate", "Coordinates", "StartMovement"];
    labels.flat_map(|label| label.split(' ')).chain(values).chain(others).collect()
}
