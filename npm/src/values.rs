//! What the core reports, in the shapes that index.d.ts promises.

use diagrammar_catalog::NamedLanguage;
use diagrammar_core::{self as engine, Role, Session};
use serde::Serialize;

use crate::Answer;
use crate::edits::{self, Sent};

pub(crate) fn send(value: &impl Serialize) -> Answer {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

#[derive(Serialize)]
struct Language<'a> {
    name: &'a str,
    title: &'a str,
    description: &'a str,
    kinds: Vec<Kind<'a>>,
}

#[derive(Serialize)]
struct Kind<'a> {
    name: &'a str,
    title: &'a str,
    role: &'static str,
    ports: Vec<&'a str>,
}

fn kind(kind: &engine::Kind) -> Kind<'_> {
    let role = match kind.role {
        Role::Container => "container",
        Role::Frame => "frame",
        Role::Note => "note",
        Role::Wire => "wire",
        role if role.is_edge() => "edge",
        _ => "node",
    };
    let ports = kind.ports.iter().map(|port| port.name.as_str()).collect();
    Kind { name: &kind.name, title: &kind.title, role, ports }
}

pub(crate) fn language(named: &NamedLanguage) -> Answer {
    let language = named.language();
    send(&Language {
        name: named.name(),
        title: language.title(),
        description: language.description(),
        kinds: language.kinds().iter().map(kind).collect(),
    })
}

#[derive(Serialize)]
struct Analysis<'a> {
    verdict: &'static str,
    /// Pairs, since assigning to an object would lose an id such as `__proto__`.
    colours: Vec<(&'a str, &'static str)>,
    problems: Vec<Problem<'a>>,
}

#[derive(Serialize)]
struct Problem<'a> {
    severity: &'static str,
    code: &'a str,
    unfinished: bool,
    symbols: &'a [String],
    message: &'a str,
}

fn problem(problem: &engine::Problem) -> Problem<'_> {
    let engine::Problem { severity, code, unfinished, symbols, message, .. } = problem;
    Problem { severity: severity.name(), code, unfinished: *unfinished, symbols, message }
}

pub(crate) fn analysis(session: &Session) -> Answer {
    let diagram = session.diagram();
    let ids = diagram.nodes().map(|node| &*node.id).chain(diagram.edges().map(|edge| &*edge.id));
    send(&Analysis {
        verdict: session.verdict().name(),
        colours: ids.filter_map(|id| Some((id, session.colour(id)?.name()))).collect(),
        problems: session.problems().iter().map(problem).collect(),
    })
}

#[derive(Serialize)]
struct Prompt<'a> {
    edge: Option<&'a str>,
    direction: &'a str,
    node: &'a str,
    required: bool,
    edits: Vec<Sent<'a>>,
}

pub(crate) fn prompts(prompts: &[engine::Prompt]) -> Answer {
    let all = prompts.iter().map(|prompt| Prompt {
        edge: prompt.edge.as_deref(),
        direction: prompt.direction.name(),
        node: &prompt.node,
        required: prompt.required,
        edits: edits::write(&prompt.edits),
    });
    send(&all.collect::<Vec<_>>())
}

#[derive(Serialize)]
struct Fix<'a> {
    title: &'a str,
    edits: Vec<Sent<'a>>,
}

pub(crate) fn fixes(fixes: &[engine::Fix]) -> Answer {
    let all = fixes.iter().map(|fix| Fix { title: &fix.title, edits: edits::write(&fix.edits) });
    send(&all.collect::<Vec<_>>())
}
