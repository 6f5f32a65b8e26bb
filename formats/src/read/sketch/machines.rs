//! Reads a sketch as an automaton, a Petri net or a statechart.

use diagrammar_core::{Error, Line};
use diagrammar_scene::kurbo::{Point, Rect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{names_in, says_any_state};
use super::{Connector, Figure, Links, Shape, Sketch, Tip};
use crate::read::jflap::state_kind;

impl Sketch {
    /// Whether a shape is only there for an arrow to come from.
    pub(super) fn is_marker(&self, index: usize, links: &Links) -> bool {
        let Shape { figure, label, .. } = &self.shapes[index];
        let bare = matches!(figure, Figure::Invisible | Figure::Dot | Figure::Text)
            || label.trim().is_empty() && *figure == Figure::Unset;
        // In a drawing that is all text, text is no marker.
        let to_a_state = |&line: &usize| {
            let connector = &self.connectors[line];
            connector.tips[1].shape().is_some_and(|to| self.shapes[to].figure != Figure::Text)
                && (connector.label.is_empty() || *figure != Figure::Text || label.is_empty())
        };
        bare && links.entering[index].is_empty()
            && !links.leaving[index].is_empty()
            && links.leaving[index].iter().all(to_a_state)
    }

    pub(super) fn make_automaton(&mut self) {
        let links = self.links();
        let mut initial = vec![false; self.shapes.len()];
        let markers: Vec<usize> = self
            .members()
            .map(|(index, _)| index)
            .filter(|&index| self.is_marker(index, &links))
            .collect();
        let mut entries: Vec<usize> =
            markers.iter().flat_map(|&marker| &links.leaving[marker]).copied().collect();
        if markers.is_empty() {
            // In a drawing, the one arrow from nowhere.
            let loose = |line: &Connector| {
                !line.removed && matches!(line.tips, [Tip::Loose(_), Tip::At(_)])
            };
            entries
                .extend((0..self.connectors.len()).filter(|&line| loose(&self.connectors[line])));
            entries.retain(|&line| self.connectors[line].label.is_empty());
            entries.truncate(usize::from(entries.len() == 1));
        }
        for marker in markers {
            self.shapes[marker].removed = true;
        }
        for line in entries {
            self.connectors[line].removed = true;
            if let Tip::At(state) = self.connectors[line].tips[1] {
                initial[state] = true;
                self.note_shape("The arrow from nowhere marks the initial state", state);
            }
        }
        let states = self.member_indices();
        if !initial.contains(&true)
            && let Some(first) = self.likely_first(&states, &links)
        {
            initial[first] = true;
            self.note_shape("No state is marked as initial, so the likeliest was taken", first);
        }
        for index in states {
            let accepting =
                matches!(self.shapes[index].figure, Figure::DoubleCircle | Figure::Bullseye);
            self.suggest(index, state_kind(initial[index], accepting));
        }
    }

    pub(super) fn make_petri_net(&mut self) {
        for index in self.member_indices() {
            let round = matches!(
                self.shapes[index].figure,
                Figure::Circle | Figure::DoubleCircle | Figure::Ellipse | Figure::Unset
            );
            self.suggest(index, if round { "place" } else { "transition" });
        }
    }

    pub(super) fn make_statechart(&mut self) -> Result<(), Error> {
        self.name_states()?;
        let links = self.links();
        self.branch_initials(&links)?;
        self.add_initial(&links)
    }

    /// A state that nothing enters is no slip if it is called "Any state", or a note speaks of it.
    pub(super) fn make_informal_statechart(&mut self) -> Result<(), Error> {
        self.name_states()?;
        let links = self.links();
        let notes = self.present().filter(|(_, shape)| shape.figure == Figure::Note);
        let noted: FxHashSet<&str> = notes.flat_map(|(_, note)| names_in(&note.label)).collect();
        let is_anytime = |&(index, shape): &(usize, &Shape)| {
            let name = shape.label.lines().next().unwrap_or_default();
            self.is_kind(index, "state")
                && shape.resembles.is_none()
                && links.entering[index].is_empty()
                && links.held[index].is_empty()
                && (says_any_state(name) || noted.contains(name))
        };
        for index in self.members().filter(is_anytime).map(|it| it.0).collect::<Vec<_>>() {
            self.shapes[index].kind = Some("anytime".to_owned());
            self.note_shape("Taken as states that need no way in", index);
        }
        Ok(())
    }

    /// Gives each shape of a state diagram its kind.
    fn name_states(&mut self) -> Result<(), Error> {
        for shape in self.shapes.iter_mut().filter(|shape| shape.figure == Figure::Title) {
            // There are no frames in a statechart, so only the title is kept.
            shape.figure = Figure::Note;
            shape.frame = shape.frame.map(|frame| Rect {
                y1: frame.y0 + 28.0,
                x1: frame.x1.min(frame.x0 + 420.0),
                ..frame
            });
        }
        for index in 0..self.shapes.len() {
            let holder = self
                .lineage(index)
                .skip(1)
                .find(|&outer| self.shapes[outer].figure != Figure::Note);
            self.shapes[index].parent = holder;
        }
        self.cut_regions()?;
        let links = self.links();
        for index in self.present().map(|(index, _)| index).collect::<Vec<_>>() {
            let Shape { figure, label, .. } = &self.shapes[index];
            let (entering, leaving) = (links.entering[index].len(), links.leaving[index].len());
            let round = matches!(figure, Figure::Circle | Figure::Ellipse);
            let pseudo = *figure == Figure::Dot || round && label.is_empty();
            let kind = match figure {
                Figure::Note => continue,
                _ if round && matches!(label.as_str(), "H" | "H*") => {
                    self.shapes[index].label.remove(0);
                    "history"
                }
                _ if self.is_marker(index, &links) || pseudo && entering == 0 => "initial",
                Figure::Bullseye => "final",
                Figure::DoubleCircle if leaving == 0 => "final",
                _ if pseudo && leaving == 0 => "final",
                _ if pseudo && leaving > 1 => "choice",
                Figure::Diamond if leaving != 1 || entering < 2 => "choice",
                Figure::Bar if leaving > 1 => "fork",
                Figure::Bar => "join",
                _ => "state",
            };
            self.suggest(index, kind);
        }
        Ok(())
    }

    /// An initial has one transition, so guarded ones go through a choice.
    fn branch_initials(&mut self, links: &Links) -> Result<(), Error> {
        for (index, leaving) in links.leaving.iter().enumerate() {
            let guarded = leaving.iter().all(|&line| !self.connectors[line].label.is_empty());
            if self.is_kind(index, "initial") && leaving.len() > 1 && guarded {
                let choice = self.add_beside(index, "choice", "")?;
                for &line in leaving {
                    self.connectors[line].tips[0] = Tip::At(choice);
                }
                self.connect(Connector::between(index, choice, self.shapes[index].line))?;
                self.notes.count("Choices added after initials that branch");
            }
        }
        Ok(())
    }

    fn add_initial(&mut self, links: &Links) -> Result<(), Error> {
        let top = self
            .present()
            .filter(|(_, shape)| self.holder(shape).is_none())
            .map(|(index, _)| index);
        let states: Vec<usize> =
            top.clone().filter(|&index| self.is_kind(index, "state")).collect();
        let has_initial = top.into_iter().any(|index| self.is_kind(index, "initial"));
        if let Some(first) = self.likely_first(&states, links).filter(|_| !has_initial) {
            self.note_shape("There was no initial, so one was added before", first);
            let initial = self.add_beside(first, "initial", "")?;
            self.connect(Connector::between(initial, first, self.shapes[first].line))?;
        }
        Ok(())
    }

    /// A dashed line right across a state, with no arrowhead, parts its regions.
    fn cut_regions(&mut self) -> Result<(), Error> {
        let links = self.links();
        let mut cuts: FxHashMap<usize, (usize, Vec<f64>)> = FxHashMap::default();
        for line in 0..self.connectors.len() {
            if let Some((state, axis, at)) = self.divider(&self.connectors[line]) {
                let (first_axis, places) = cuts.entry(state).or_insert((axis, Vec::new()));
                if *first_axis == axis {
                    places.push(at);
                    self.connectors[line].removed = true;
                }
            }
        }
        let mut cuts: Vec<_> = cuts.into_iter().collect();
        cuts.sort_by_key(|(state, _)| *state);
        for (state, (axis, mut places)) in cuts {
            self.note_shape("Dashed lines were taken to part regions in", state);
            let Shape { frame: Some(frame), line, .. } = self.shapes[state] else { continue };
            let inner = Rect { y0: frame.y0 + 24.0, ..frame };
            places.extend(if axis == 0 { [inner.x0, inner.x1] } else { [inner.y0, inner.y1] });
            places.sort_by(f64::total_cmp);
            let first = self.shapes.len();
            for pair in places.windows(2) {
                let frame = if axis == 0 {
                    Rect { x0: pair[0], x1: pair[1], ..inner }
                } else {
                    Rect { y0: pair[0], y1: pair[1], ..inner }
                };
                let (id, figure) = ("region".to_owned(), Figure::Group);
                self.add(Shape {
                    kind: Some(id.clone()),
                    id,
                    figure,
                    frame: Some(frame),
                    parent: Some(state),
                    line,
                    ..Shape::default()
                })?;
            }
            for &held in &links.held[state] {
                let centre =
                    self.shapes[held].frame.map_or(0.0, |frame| along(frame.center(), axis));
                let before = places[1..places.len() - 1].partition_point(|&place| place < centre);
                self.shapes[held].parent = Some(first + before);
            }
        }
        Ok(())
    }

    /// The state that a line divides, the axis along which it is divided, and where.
    fn divider(&self, connector: &Connector) -> Option<(usize, usize, f64)> {
        if connector.removed || connector.stroke == Line::Solid || !connector.is_plain_line() {
            return None;
        }
        let span = Rect::from_points(*connector.path.first()?, *connector.path.last()?);
        let axis = usize::from(span.width() > span.height());
        let mut states = connector.tips.iter().filter_map(|tip| tip.shape());
        states.find_map(|state| {
            let frame =
                self.shapes[state].frame.filter(|_| self.shapes[state].figure == Figure::Group)?;
            let across = if axis == 1 {
                span.width() / frame.width()
            } else {
                span.height() / frame.height()
            };
            (across > 0.8 && frame.contains(span.center())).then_some((
                state,
                axis,
                along(span.center(), axis),
            ))
        })
    }
}

fn along(point: Point, axis: usize) -> f64 {
    [point.x, point.y][axis]
}
