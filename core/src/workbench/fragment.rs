//! Turns some drawn symbols into a production.

use rustc_hash::FxHashSet;

use crate::authoring::rewrite::{appended, check_name};
use crate::authoring::{Written, written};
use crate::grammar::{
    Attribute, Grammar, MAX_ARITY, Meaning, Place, RelationId, SymbolClass, SymbolId,
};
use crate::parser::Parser;
use crate::{Diagram, Edge, End, Error, Language, PortFlow, Role, Symbol};

/// Some symbols of a diagram, and what to make of them.
#[derive(Debug)]
pub struct Fragment<'a> {
    pub diagram: &'a Diagram,
    /// The edges between two of these nodes belong to it too.
    pub ids: &'a [String],
    /// The non-terminal on the left, which is declared if it is new.
    pub left: &'a str,
    /// Whether other edges may end at its nodes. If not, those that do become tie-points.
    pub open: bool,
}

/// A production, in neither notation yet.
#[derive(Default)]
struct Draft {
    parts: Vec<SymbolId>,
    /// The first place has the relation to each later one.
    joints: Vec<(RelationId, Vec<Place>)>,
    /// The left side's attributes, and where each comes from.
    ties: Vec<(Attribute, Option<Place>)>,
    open: Vec<Place>,
}

/// Points that meet.
struct Junction {
    places: Vec<Place>,
    /// Whether something outside the fragment is attached, and if so which way it leads.
    outside: Option<PortFlow>,
    flow: PortFlow,
}

/// The language's text with the production added, and the text that was added.
pub fn add_production(
    text: &str,
    library: &dyn Fn(&str) -> Option<String>,
    fragment: &Fragment,
) -> Result<[String; 2], Error> {
    check_name(fragment.left)?;
    let mend = || Error::new("Mend the errors in the language's text first.");
    let language = Language::load(text, library).map_err(|_| mend())?;
    let written = written(text, library).ok_or_else(mend)?;
    let left = written.grammar.symbols.iter().find(|symbol| symbol.name == fragment.left);
    if left.is_some_and(|symbol| symbol.class != SymbolClass::NonTerminal) {
        return Err(Error::new(format!("`{}` is a terminal. Name a non-terminal.", fragment.left)));
    }
    let draft = draft(&language, fragment, left.map(|symbol| &symbol.attributes[..]))?;
    let types =
        draft.ties.iter().map(|tie| if tie.0 == Attribute::Point { "AttachPoint" } else { "Area" });
    let heading = format!("{}{}", fragment.left, arguments(types.map(str::to_owned)));
    let (declaration, production) = if written.file.is_positional {
        (
            format!("nonTerminals( {heading}; )\n\n"),
            positional(&written.grammar, fragment.left, &draft),
        )
    } else {
        (format!("non-terminals {{ {heading}; }}\n\n"), rule(&written, fragment.left, &draft))
    };
    let added = if left.is_some() { production } else { declaration + &production };
    Ok([appended(text, &added), added])
}

fn arguments(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

/// The fragment's symbols, each soon after one that it is attached to, from the top down.
fn members<'a>(fragment: &Fragment<'a>) -> Vec<&'a Symbol> {
    let (diagram, ids) =
        (fragment.diagram, FxHashSet::from_iter(fragment.ids.iter().map(|id| &**id)));
    let holds = |end: &End| end.node().is_some_and(|id| ids.contains(id));
    let takes = |edge: &&Edge| ids.contains(&*edge.id) || (holds(&edge.from) && holds(&edge.to));
    let mut nodes: Vec<_> = diagram.nodes().filter(|node| ids.contains(&*node.id)).collect();
    nodes.sort_by_key(|node| node.position.map(|at| (at.y as i64, at.x as i64)));
    let all =
        nodes.iter().map(|node| &*node.id).chain(diagram.edges().filter(takes).map(|it| &*it.id));
    let mut pending: Vec<&str> = all.collect();
    pending.reverse();
    let (mut members, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(id) = pending.pop() {
        let Some(symbol) = diagram.get(id).filter(|_| seen.insert(id)) else { continue };
        members.push(symbol);
        let mut edges: Vec<&Edge> = diagram.edges_at(id).filter(takes).collect();
        edges.sort_by_key(|edge| edge.from.node() != Some(id));
        pending.extend(edges.iter().rev().map(|edge| &*edge.id));
        let ends = symbol.as_edge().into_iter().flat_map(|edge| [&edge.from, &edge.to]);
        pending.extend(ends.filter(|end| holds(end)).filter_map(End::node));
    }
    members
}

fn draft(
    language: &Language,
    fragment: &Fragment,
    left: Option<&[Attribute]>,
) -> Result<Draft, Error> {
    let (grammar, diagram) = (language.grammar(), fragment.diagram);
    let terminal = |symbol: &Symbol| {
        (0..grammar.symbols.len())
            .find(|&id| grammar.kind_of(id).is_some_and(|it| it.name == symbol.kind()))
    };
    let members = members(fragment);
    let parts: Vec<(&Symbol, SymbolId)> =
        members.iter().filter_map(|&it| Some((it, terminal(it)?))).take(MAX_ARITY + 1).collect();
    if parts.is_empty() {
        return Err(Error::new(
            "Select some symbols first. Notes, frames and wires are in no production.",
        ));
    } else if parts.len() > MAX_ARITY {
        return Err(Error::new(format!(
            "The selection is over the limit of {MAX_ARITY} symbols in a production."
        )));
    }
    let junctions = junctions(language, diagram, &members, &parts);
    let mut draft = Draft { parts: parts.iter().map(|part| part.1).collect(), ..Draft::default() };
    let link = grammar.relations.iter().position(|relation| relation.meaning == Meaning::Link);
    for junction in junctions.iter().filter(|junction| junction.places.len() > 1) {
        let link = link.ok_or_else(|| Error::new("The language has no link among its relations. Add `link(AttachPoint, AttachPoint);`."))?;
        draft.joints.push((link, junction.places.clone()));
    }

    let area = |part: usize| {
        let attribute = grammar.symbols[parts[part].1]
            .attributes
            .iter()
            .position(|&it| it == Attribute::Area)?;
        Some(Place { part, attribute })
    };
    let areas: Vec<Place> = (0..parts.len()).filter_map(area).collect();
    let parser = Parser::new(language.clone(), diagram);
    for (index, &a) in areas.iter().enumerate() {
        for &b in &areas[index + 1..] {
            let [Some(near), Some(far)] = [a, b].map(|it| diagram.slot(parts[it.part].0.id()))
            else {
                continue;
            };
            let holds = |&relation: &RelationId| {
                !matches!(grammar.meaning(relation), Meaning::Path { .. })
                    && parser.input().holds(grammar, near, relation, far)
            };
            draft
                .joints
                .extend((0..grammar.relations.len()).find(holds).map(|it| (it, vec![a, b])));
        }
    }

    let mut crossing: Vec<&Junction> = junctions.iter().filter(|it| it.outside.is_some()).collect();
    crossing.sort_by_key(|junction| junction.outside != Some(PortFlow::In));
    let new = vec![Attribute::Point; if fragment.open { 0 } else { crossing.len() }];
    let mut crossing = crossing.into_iter();
    for &attribute in left.unwrap_or(&new) {
        let is_first = draft.ties.iter().all(|tie| tie.0 != attribute);
        let unused = |flow: PortFlow| {
            junctions.iter().filter(move |it| it.places.len() == 1 && it.flow == flow)
        };
        let spare =
            if is_first { unused(PortFlow::In).next() } else { unused(PortFlow::Out).next_back() };
        let place = match attribute {
            Attribute::Area => if is_first { areas.first() } else { areas.last() }.copied(),
            Attribute::Point => {
                crossing.next().or(spare).or(junctions.first()).map(|it| it.places[0])
            }
        };
        draft.ties.push((attribute, place));
    }
    let open: Vec<&Junction> =
        if fragment.open { junctions.iter().collect() } else { crossing.collect() };
    draft.open = open.iter().map(|junction| junction.places[0]).collect();
    Ok(draft)
}

fn junctions(
    language: &Language,
    diagram: &Diagram,
    members: &[&Symbol],
    parts: &[(&Symbol, SymbolId)],
) -> Vec<Junction> {
    let grammar = language.grammar();
    let point = |id: &str, number: usize| {
        let part = parts.iter().position(|part| part.0.id() == id)?;
        Some(Place { part, attribute: grammar.symbols[parts[part].1].points().nth(number)? })
    };
    let port = |end: &End, is_head: bool| {
        let node = diagram.node(end.node()?)?;
        point(&node.id, language.kind(&node.kind)?.port_index(end.port(), is_head)?)
    };
    let mut junctions = Vec::new();
    for (part, &(_, symbol)) in parts.iter().enumerate() {
        for (number, attribute) in grammar.symbols[symbol].points().enumerate() {
            let port = grammar.kind_of(symbol).and_then(|kind| kind.ports.get(number));
            let flow = port.map_or(PortFlow::Any, |port| port.flow);
            junctions.push(Junction {
                places: vec![Place { part, attribute }],
                outside: None,
                flow,
            });
        }
    }
    let members = FxHashSet::from_iter(members.iter().map(|symbol| symbol.id()));
    for edge in diagram.edges() {
        let [tail, head] = [port(&edge.from, false), port(&edge.to, true)];
        let is_wire = language.kind(&edge.kind).is_some_and(|kind| kind.role == Role::Wire);
        // Each pair is what leads out, and what that leads into.
        let pairs = match members.contains(&*edge.id) {
            true if is_wire => vec![(tail, head)],
            true => vec![(tail, point(&edge.id, 0)), (point(&edge.id, 1), head)],
            false => vec![(tail, None), (None, head)],
        };
        for (from, to) in pairs {
            match [from, to].map(|place| {
                junctions
                    .iter()
                    .position(|it: &Junction| place.is_some_and(|place| it.places.contains(&place)))
            }) {
                [Some(a), Some(b)] if a != b => {
                    let (gone, kept) = (junctions.remove(a.max(b)), &mut junctions[a.min(b)]);
                    kept.places.extend(gone.places);
                    kept.places.sort();
                    kept.outside = kept.outside.or(gone.outside);
                }
                [Some(a), None] => _ = junctions[a].outside.get_or_insert(PortFlow::Out),
                [None, Some(b)] => junctions[b].outside = Some(PortFlow::In),
                _ => {}
            }
        }
    }
    junctions
}

/// The production in the `.mg` notation, with the joints and tie-points that are declared
/// already, and new ones when those run out.
fn rule(written: &Written, left: &str, draft: &Draft) -> String {
    let (grammar, declared) = (&written.grammar, &written.file.labels);
    let (mut used, mut declarations) = (Vec::<String>::new(), Vec::<(&str, Vec<String>)>::new());
    let mut label = |relation: Option<RelationId>| {
        let sort = relation.map_or("tiepoint", |relation| &grammar.relations[relation].name);
        let fitting =
            declared.iter().filter(|it| it.1.as_ref().map_or("tiepoint", |it| &it.text) == sort);
        let old = fitting.map(|it| it.0.text.clone()).find(|name| !used.contains(name));
        let name = old.unwrap_or_else(|| {
            let stem = if relation.is_some() { "j" } else { "t" };
            let is_free = |name: &String| {
                !used.contains(name) && declared.iter().all(|it| it.0.text != *name)
            };
            let name =
                (1..).map(|number| format!("{stem}{number}")).find(is_free).unwrap_or_default();
            match declarations.iter_mut().find(|it| it.0 == sort) {
                Some((_, names)) => names.push(name.clone()),
                None => declarations.push((sort, vec![name.clone()])),
            }
            name
        });
        used.push(name.clone());
        name
    };
    let mut marks: Vec<(Place, String)> = Vec::new();
    let heading = arguments(draft.ties.iter().map(|tie| {
        let Some(place) = tie.1 else { return "_".to_owned() };
        let name = label(None);
        marks.push((place, name.clone()));
        name
    }));
    for (relation, places) in &draft.joints {
        let name = label(Some(*relation));
        marks.extend(places.iter().map(|&place| (place, name.clone())));
    }
    marks.extend(draft.open.iter().map(|&place| (place, "*".to_owned())));
    let item = |(part, &symbol): (usize, &SymbolId)| {
        let symbol = &grammar.symbols[symbol];
        let argument = |attribute| {
            let own = marks.iter().filter(|mark| mark.0 == Place { part, attribute });
            let own: Vec<&str> = own.map(|mark| &*mark.1).collect();
            if own.is_empty() { "_".to_owned() } else { own.join(":") }
        };
        format!("{}{}", symbol.name, arguments((0..symbol.attributes.len()).map(argument)))
    };
    let items: Vec<String> = draft.parts.iter().enumerate().map(item).collect();
    let lines: Vec<String> = items.chunks(3).map(|items| items.join(" ")).collect();
    let declarations =
        declarations.iter().map(|(sort, names)| format!("    {sort} {};\n", names.join(", ")));
    let declarations: String = declarations.collect();
    format!(
        "rules {{\n{declarations}    {left}{heading} ->\n        {};\n}}",
        lines.join("\n        ")
    )
}

/// The production in XPG text. Each symbol's first relation drives, and the others test.
fn positional(grammar: &Grammar, left: &str, draft: &Draft) -> String {
    let reference = |place: Place| format!("${}[{}]", place.part + 1, place.attribute + 1);
    let (mut right, mut clauses) = (String::new(), Vec::new());
    for (part, &symbol) in draft.parts.iter().enumerate() {
        let mut constraints = Vec::new();
        for (relation, places) in &draft.joints {
            let (name, first) = (&grammar.relations[*relation].name, places[0]);
            for &place in places[1..].iter().filter(|place| place.part == part) {
                let written = format!("{name}({},{})", first.attribute + 1, place.attribute + 1);
                match part - first.part {
                    0 => clauses.push(format!(
                        "where {} {name} {}",
                        reference(first),
                        reference(place)
                    )),
                    1 => constraints.push(written),
                    back => constraints.push(format!("{written}(-{})", back - 1)),
                }
            }
        }
        if part > 0 {
            right += &if constraints.is_empty() {
                " any ".to_owned()
            } else {
                format!(" {} ", constraints.join(" ^ "))
            };
        }
        right += &grammar.symbols[symbol].name;
    }
    clauses.extend(draft.open.iter().map(|&place| format!("open {}", reference(place))));
    let values = draft.ties.iter().zip(1..).map(|(tie, number)| {
        format!(" $$[{number}] = {};", tie.1.map_or("_".to_owned(), reference))
    });
    let values: String = values.collect();
    let values = if values.is_empty() { values } else { format!("\n    {{{values} }}") };
    let clauses: String = clauses.iter().map(|clause| format!(" {clause}")).collect();
    format!("{left} -> {right}{clauses};{values}")
}
