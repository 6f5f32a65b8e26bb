//! Searches for prompts, fixes and legal targets, in a session that mirrors the editor's.
//!
//! A search tries edits and parses each, which in a costly grammar takes seconds. So the page
//! keeps its adviser in a worker.

use diagrammar_core::{
    Diagram, Direction, Edge, Edit, End, Error, Language, Node, Point, Session, Symbol,
};
use diagrammar_formats::language_of;

use crate::editor::subject;
use crate::messages::advice::{Advice, Consultation, Fix, LanguageText, Prompt, Question};
use crate::messages::{decode, encode};

/// A preview of so many edits is painted within a frame.
const MOST_SHOWN: usize = 48;

/// The other side of [`Editor::consultation`](crate::Editor::consultation).
#[derive(Default)]
pub struct Adviser {
    session: Option<Session>,
    /// News that is not yet whole.
    language: Option<LanguageText>,
    edits: Vec<Edit>,
}

impl Adviser {
    /// Gives the encoded advice, or the words of a refusal, for an encoded consultation.
    pub fn answer(&mut self, request: &[u8]) -> Vec<u8> {
        let advise = |consultation| self.advise(consultation).map_err(|error| error.to_string());
        encode(&decode(request).and_then(advise))
    }

    fn advise(&mut self, news: Consultation) -> Result<Advice, Error> {
        if news.language.is_some() {
            *self = Self { language: news.language, ..Self::default() };
        }
        self.edits.extend(news.edits);
        if !news.is_whole {
            return Ok(Advice::default());
        }
        let session = self.catch_up()?;
        news.question.map_or_else(|| Ok(Advice::default()), |question| search(session, question))
    }

    fn catch_up(&mut self) -> Result<&mut Session, Error> {
        let edits = std::mem::take(&mut self.edits);
        if let Some(LanguageText { name, definition }) = self.language.take() {
            let mut diagram = Diagram::default();
            diagram.set_language(name, definition);
            let language = language_of(&diagram)?;
            diagram.apply(&in_their_places(edits, &diagram, &language))?;
            return Ok(self.session.insert(Session::new(language, diagram)?));
        }
        let session = self.session.as_mut().ok_or_else(|| Error::new("No diagram was sent."))?;
        session.apply(&in_their_places(edits, session.diagram(), session.language()))?;
        Ok(session)
    }
}

/// The edits, after a stand-in for each new id. So ids get their places in the editor's order,
/// even those that are removed by now, or referred to before their turn. With the same places,
/// both sessions number their problems alike, and no new id is one that undo may bring back.
fn in_their_places(edits: Vec<Edit>, diagram: &Diagram, language: &Language) -> Vec<Edit> {
    let stand_in = |edit: &Edit| {
        let id = subject(edit)?;
        let kind = language.kinds().first().filter(|_| diagram.place(id).is_none())?;
        let nowhere = || End::Loose(Point::default());
        Some(match kind.role.is_edge() {
            true => Edit::put(Edge::new(id, &kind.name, nowhere(), nowhere())),
            false => Edit::put(Node::new(id, &kind.name)),
        })
    };
    let stand_ins: Vec<Edit> = edits.iter().filter_map(stand_in).collect();
    stand_ins.into_iter().chain(edits).collect()
}

fn search(session: &mut Session, question: Question) -> Result<Advice, Error> {
    let mut advice = Advice::default();
    match question {
        Question::Prompts { at, without } => {
            let undo = session.apply(&Vec::from_iter(without.map(Edit::Remove)))?;
            let found = session.prompts(at.as_deref()).into_iter();
            advice.prompts = found.map(|found| prompt(session.language(), found)).collect();
            session.apply(&undo)?;
        }
        Question::Fixes(problem) => {
            let found = session.fixes(problem).into_iter();
            let marked = session.problems().get(problem).and_then(|it| it.symbols.first());
            let shown = |edits: &[Edit]| nearest(edits, session.diagram(), marked);
            advice.fixes =
                found.map(|fix| Fix::new(fix.title, shown(&fix.edits), fix.edits)).collect();
        }
        Question::Targets(edits) => {
            let allows =
                |edit: &Edit| matches!(edit, Edit::Put(Symbol::Edge(edge)) if session.allows(edge));
            advice.allowed = edits.iter().map(allows).collect();
        }
    }
    Ok(advice)
}

/// The edits to preview, in their order: of those to nodes that are there, the nearest to a symbol.
fn nearest(edits: &[Edit], diagram: &Diagram, marked: Option<&String>) -> Vec<Edit> {
    let position = |id: &str| diagram.node(id)?.position;
    let distance = |edit: &Edit| {
        let (from, to) = (position(marked?)?, position(subject(edit)?)?);
        Some((to.x - from.x).hypot(to.y - from.y) as u64)
    };
    let mut chosen: Vec<usize> = (0..edits.len()).collect();
    chosen.sort_by_cached_key(|&index| distance(&edits[index]));
    chosen.truncate(MOST_SHOWN);
    chosen.sort_unstable();
    chosen.into_iter().map(|index| edits[index].clone()).collect()
}

fn prompt(language: &Language, found: diagrammar_core::Prompt) -> Prompt {
    let title = |name: &str| language.kind(name).map_or(name.to_owned(), |kind| kind.title.clone());
    let node = title(&found.node);
    let title = match (&found.direction, found.edge.as_deref().map(title)) {
        (Direction::In, Some(edge)) => format!("{edge} from {node}"),
        (_, Some(edge)) => format!("{edge} to {node}"),
        (Direction::Free, None) => node,
        (Direction::In | Direction::Out, None) => format!("{node} at the loose end"),
        (direction, None) => format!("{node} {}", direction.name().replace(['-', '_'], " ")),
    };
    let leaving = found.edge.filter(|_| found.direction == Direction::Out);
    Prompt { title, required: found.required, node: found.node, leaving, edits: found.edits }
}
