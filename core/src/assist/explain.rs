//! Putting a fault into words: first what is so, from the diagram, then the rule, from the
//! language's own descriptions.

use super::naming::{Names, a, capitalised, listed, number};
use super::report::{Problem, Severity};
use super::workspace::Workspace;
use crate::diagram::{Slot, Symbol};
use crate::grammar::{Count, Kind, Meaning, ProductionId, RelationId, Side, SymbolId, Test};
use crate::parser::{Cause, Fault};
use crate::tables::Bound;

pub(super) fn explain(workspace: &Workspace, fault: &Fault) -> Problem {
    let names = workspace.names();
    let gap = |rule: &str| if rule.is_empty() { "" } else { " " };
    let message = match fault.subject() {
        Some(subject) => {
            let (predicate, rule) = about_symbol(workspace, fault, subject);
            [&capitalised(&names.the(subject)), " ", &predicate, ".", gap(&rule), &rule].concat()
        }
        None => {
            let (fact, rule) = about_diagram(workspace, fault.cause);
            [&fact, gap(&rule), &rule].concat()
        }
    };
    let symbols = workspace.ids(&fault.symbols);
    let code = code(workspace, fault).to_owned();
    Problem { severity: Severity::Error, code, unfinished: fault.unfinished, symbols, message }
}

/// People's settings name these, so they never change.
fn code(workspace: &Workspace, fault: &Fault) -> &'static str {
    let grammar = workspace.language.grammar();
    let is_edge = fault.subject().is_some_and(|slot| workspace.parser.input().is_edge(slot));
    match fault.cause {
        Cause::Empty => "empty",
        Cause::Loose(_) => "loose-end",
        Cause::Refused(_) | Cause::Mismatch(_) | Cause::Clash { .. } | Cause::Loop => "wrong-link",
        Cause::Cycle(_) => "cycle",
        Cause::Misplaced => "misplaced",
        Cause::Unused => "unused-kind",
        Cause::Bare(_) => "missing-link",
        Cause::Unmet(production, index) => {
            match grammar.productions[production].conditions[index].test {
                Test::Label { .. } => "label",
                Test::Remote { relation, .. } if !is_edge => match grammar.meaning(relation) {
                    Meaning::Link | Meaning::Path { .. } if fault.unfinished => "missing-link",
                    Meaning::Link | Meaning::Path { .. } => "extra-link",
                    _ => "misplaced",
                },
                _ => "wrong-link",
            }
        }
        Cause::Missing(_) => "missing-symbol",
        Cause::Surplus(_) => "extra-symbol",
        Cause::Apart => "unconnected",
        Cause::Unrelated(_) => "unreachable",
        Cause::Tangled(_) | Cause::Miscast(..) | Cause::Failed(..) => "structure",
        Cause::Costly(_) => "undecided",
    }
}

pub(super) fn explain_ambiguity(workspace: &Workspace, symbols: &[Slot]) -> Option<Problem> {
    let subject = workspace.names().the(*symbols.first()?);
    Some(Problem {
        severity: Severity::Warning,
        code: "ambiguous".to_owned(),
        unfinished: false,
        symbols: workspace.ids(symbols),
        message: format!("The part around {subject} can be read in two different ways."),
    })
}

fn description(names: Names, production: Option<ProductionId>) -> String {
    production.map(|id| names.grammar.productions[id].description.clone()).unwrap_or_default()
}

/// A condition's own words, or else its production's.
fn rule_of(names: Names, production: ProductionId, condition: usize) -> String {
    match &names.grammar.productions[production].conditions[condition].message {
        message if message.is_empty() => description(names, Some(production)),
        message => message.clone(),
    }
}

fn about_diagram(workspace: &Workspace, cause: Cause) -> (String, String) {
    let names = workspace.names();
    match cause {
        Cause::Missing(bound) => {
            let bound = &workspace.language.tables().bounds[bound];
            let title = bound_title(names, bound);
            let fact = match bound.count.min {
                1 => format!("There is no {title} yet."),
                min => format!("There must be at least {} of this kind: {title}.", number(min)),
            };
            (fact, description(names, bound.described_by))
        }
        Cause::Costly(id) => {
            let production = &names.grammar.productions[id];
            let (name, line) = (&names.grammar.symbols[production.left].name, production.line);
            let fact = "This language is too costly to check the diagram against.".to_owned();
            (fact, format!("The time went into the production for {name} on line {line}."))
        }
        Cause::Tangled(production) => {
            ("The symbols do not fit together.".to_owned(), description(names, production))
        }
        _ => ("Nothing is drawn yet.".to_owned(), String::new()),
    }
}

/// A non-terminal's title serves if it stands for nothing but the symbols that open it.
fn bound_title(names: Names, bound: &Bound) -> String {
    let grammar = names.grammar;
    let mut own = grammar.productions.iter().filter(|production| production.left == bound.symbol);
    let is_alias =
        own.all(|production| production.parts[1..].iter().all(|part| !part.repeat.is_required()));
    let title = &grammar.symbols[bound.symbol].title;
    if is_alias && !title.is_empty() && bound.symbol != grammar.start {
        return title.clone();
    }
    let titles =
        bound.members.iter().filter_map(|member| Some(grammar.kind_of(member.0)?.title.as_str()));
    listed(&titles.collect::<Vec<_>>(), "or")
}

/// What is so of the subject, and the rule that this breaks.
fn about_symbol(workspace: &Workspace, fault: &Fault, subject: Slot) -> (String, String) {
    let names = workspace.names();
    let ends = names.diagram.targets(subject);
    let node_at = |end: u8| ends[usize::from(end)].map(|node| names.the(node)).unwrap_or_default();
    let plain = |predicate: String| (predicate, String::new());
    match fault.cause {
        Cause::Loose(_) if ends == [None; 2] => plain("is not attached at either end".to_owned()),
        Cause::Loose(_) => plain("has a loose end".to_owned()),
        Cause::Refused(end) => plain(match port_name(names, subject, end) {
            Some(port) => {
                format!("is attached to the port {port:?}, which {} does not have", node_at(end))
            }
            None => {
                format!("is attached to {}, which takes no {}", node_at(end), names.title(subject))
            }
        }),
        Cause::Mismatch(0) => plain(format!("cannot start where it does on {}", node_at(0))),
        Cause::Mismatch(_) => plain(format!("cannot end where it does on {}", node_at(1))),
        Cause::Misplaced => {
            let held = match fault.symbols[1..] {
                [only] => names.the(only),
                _ => "other symbols".to_owned(),
            };
            (
                format!("holds {held}"),
                format!("{} cannot hold anything.", capitalised(&a(names.title(subject)))),
            )
        }
        Cause::Clash { edges } => {
            let first = fault
                .symbols
                .get(1)
                .and_then(|&edge| Some((edge, workspace.parser.faults_of(edge).first()?)));
            let rule = first.map(|(edge, fault)| match about_symbol(workspace, fault, edge).1 {
                rule if rule.is_empty() => format!(
                    "{} takes no {}.",
                    capitalised(&a(names.title(subject))),
                    names.title(edge)
                ),
                rule => rule,
            });
            let plural =
                first.and_then(|(edge, _)| names.kind(edge)).map_or("", |kind| &kind.plural);
            let is_uniform = fault.symbols[1..]
                .iter()
                .all(|&edge| names.kind(edge).is_some_and(|kind| kind.plural == plural));
            let plural = if is_uniform { plural } else { "links" };
            (
                format!("does not go with {} of its {plural}", number(edges)),
                rule.unwrap_or_default(),
            )
        }
        Cause::Bare(attribute) => plain(bare(workspace, subject, attribute)),
        Cause::Cycle(rule) => {
            ("closes a cycle".to_owned(), names.grammar.acyclic[rule].message.clone())
        }
        Cause::Loop => plain(joins(names, subject)),
        Cause::Unmet(production, index) => {
            let condition = &names.grammar.productions[production].conditions[index];
            let mut rule = rule_of(names, production, index);
            // Merging adds symbols that the condition did not count.
            let own = workspace
                .parser
                .faults_of(subject)
                .iter()
                .find(|own| own.cause == fault.cause)
                .unwrap_or(fault);
            if let Test::Remote { count, .. } = condition.test
                && rule.is_empty()
                && !workspace.parser.input().is_edge(subject)
            {
                rule = expected(count);
            }
            (unmet(workspace, own, subject, &condition.test), rule)
        }
        Cause::Surplus(bound) => {
            let bound = &workspace.language.tables().bounds[bound];
            let title = bound_title(names, bound);
            let predicate = match bound.count.max == Some(1)
                && !title.contains(names.title(subject))
            {
                true if !names.title(subject).contains(" and ") => format!("is a second {title}"),
                _ => "is one too many".to_owned(),
            };
            (predicate, description(names, bound.described_by))
        }
        Cause::Apart => {
            let mut complaints = names.grammar.relations.iter().map(|relation| &relation.complaint);
            let complaint = complaints.find(|complaint| !complaint.is_empty()).cloned();
            plain(
                complaint
                    .unwrap_or_else(|| "is not connected to the rest of the diagram".to_owned()),
            )
        }
        Cause::Unrelated(relation) => {
            plain(match names.grammar.relations[relation].complaint.as_str() {
                "" => "cannot be reached".to_owned(),
                complaint => complaint.to_owned(),
            })
        }
        Cause::Tangled(production) => {
            ("does not fit the structure around it".to_owned(), description(names, production))
        }
        Cause::Miscast(production, symbol) => {
            let wanted = a(names.grammar.kind_of(symbol).map_or("", |kind| &kind.title));
            let partner = fault.symbols.get(1).map(|&it| format!(", to go with {}", names.the(it)));
            let predicate = format!("stands where {wanted} should{}", partner.unwrap_or_default());
            (predicate, description(names, Some(production)))
        }
        Cause::Failed(production, index) => {
            let predicate = match fault.symbols.get(1) {
                Some(&other) => format!("does not go with {}", names.the(other)),
                None => "does not fit where it is".to_owned(),
            };
            (predicate, rule_of(names, production, index))
        }
        _ => plain("has no place in this language".to_owned()),
    }
}

/// The port that an end names, if its node has any ports.
fn port_name<'a>(names: Names<'a>, edge: Slot, end: u8) -> Option<&'a str> {
    let node = names.kind(names.diagram.targets(edge)[usize::from(end)]?)?;
    let edge = names.diagram.at(edge).and_then(Symbol::as_edge)?;
    [&edge.from, &edge.to][usize::from(end)].port().filter(|_| !node.ports.is_empty())
}

fn bare(workspace: &Workspace, subject: Slot, attribute: usize) -> String {
    let names = workspace.names();
    let port = workspace.parser.input().symbol(subject).and_then(|symbol| {
        let index = names.grammar.symbols[symbol].points().position(|point| point == attribute)?;
        names.kind(subject).filter(|kind| kind.ports.len() > 1)?.ports.get(index)
    });
    let input = workspace.parser.input();
    let amount = if input.is_bare(subject, attribute) { "nothing" } else { "too little" };
    match port {
        Some(port) => format!("has {amount} attached to its port {:?}", port.name),
        None => format!("has {amount} attached to it"),
    }
}

fn joins(names: Names, edge: Slot) -> String {
    let [Some(from), Some(to)] = names.diagram.targets(edge) else {
        return "does not fit".to_owned();
    };
    match names.kind(from) {
        _ if from == to => format!("joins {} to itself", names.the(from)),
        Some(kind) if names.title(to) == kind.title => format!("joins two {}", kind.plural),
        _ => format!("goes from {} to {}", a(names.title(from)), a(names.title(to))),
    }
}

fn unmet(workspace: &Workspace, fault: &Fault, subject: Slot, test: &Test) -> String {
    let names = workspace.names();
    match test {
        Test::Label { .. } if fault.unfinished => "has no label".to_owned(),
        Test::Label { .. } => "has a label that this language cannot read".to_owned(),
        Test::Remote { relation, targets, count, .. }
            if matches!(names.grammar.meaning(*relation), Meaning::Along { .. }) =>
        {
            counted(names, fault, *relation, targets, *count)
        }
        _ if workspace.parser.input().is_edge(subject) => joins(names, subject),
        Test::Related { .. } => "has ports that are joined in the wrong way".to_owned(),
        Test::Remote { relation, targets, count, .. } => {
            counted(names, fault, *relation, targets, *count)
        }
    }
}

/// Such as `has two outgoing arrows`.
fn counted(
    names: Names,
    fault: &Fault,
    relation: RelationId,
    targets: &[(SymbolId, usize)],
    count: Count,
) -> String {
    let grammar = names.grammar;
    let found = &fault.symbols[1..];
    let mut kinds: Vec<&Kind> = match found {
        [] => targets.iter().filter_map(|target| grammar.kind_of(target.0)).collect(),
        _ => found.iter().filter_map(|&slot| names.kind(slot)).collect(),
    };
    kinds.sort_by_key(|kind| grammar.kinds.iter().position(|other| other.name == kind.name));
    kinds.dedup_by_key(|kind| &kind.name);
    let words: Vec<&str> =
        kinds.iter().map(|k| if found.len() > 1 { &*k.plural } else { &*k.title }).collect();
    let nouns = match words.len() {
        2.. if found.len() > 1 => "symbols".to_owned(),
        4.. => "symbol".to_owned(),
        _ => listed(&words, "or"),
    };
    let amount = match found.len() {
        len if len + 1 == Fault::LISTED => "many".to_owned(),
        len if len > 0 && len < count.min => format!("only {}", number(len)),
        len => number(len),
    };
    match grammar.meaning(relation) {
        Meaning::Inside { .. } => match found.first() {
            Some(&holder) => format!("is inside {}", names.the(holder)),
            None => format!("is not inside {}", a(&nouns)),
        },
        Meaning::Contains { .. } => format!("holds {amount} {nouns}"),
        Meaning::Next { side, .. } => format!("has {amount} {nouns} {} it", beside(*side)),
        Meaning::Border { bears: true } => format!("has {amount} {nouns} on its border"),
        Meaning::Border { .. } => match found.first() {
            Some(&host) => format!("is on the border of {}", names.the(host)),
            None => format!("is not on the border of {}", a(&nouns)),
        },
        Meaning::Along { back, .. } => {
            format!("has {amount} {nouns} just {} it", if *back { "before" } else { "after" })
        }
        Meaning::Path { .. } => format!("leads to {amount} {nouns}"),
        Meaning::Link => match grammar.shared_end(targets) {
            Some(0) => ["has ", &amount, " outgoing ", &nouns].concat(),
            Some(_) => ["has ", &amount, " incoming ", &nouns].concat(),
            None => format!("is linked to {amount} {nouns}"),
        },
    }
}

pub(super) fn beside(side: Side) -> &'static str {
    match side {
        Side::Up => "above",
        Side::Down => "below",
        Side::Left => "to the left of",
        Side::Right => "to the right of",
    }
}

/// The rule, where the language gives no words for it.
fn expected(Count { min, max }: Count) -> String {
    match max {
        Some(0) => "It may have none.".to_owned(),
        Some(max) if max == min => format!("It needs exactly {}.", number(min)),
        Some(max) if min == 0 => format!("It may have at most {}.", number(max)),
        Some(max) => format!("It needs {} to {}.", number(min), number(max)),
        None => format!("It needs at least {}.", number(min)),
    }
}
