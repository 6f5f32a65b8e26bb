//! Reads a sketch as a flowchart, a data-flow diagram or a class diagram.

use diagrammar_core::{Error, Head, Line};
use rustc_hash::FxHashMap;

use super::words::{has_level_number, says_end, says_start};
use super::{Connector, Figure, Links, Shape, Sketch, Tip};

impl Sketch {
    pub(super) fn make_flowchart(&mut self, many_ends: bool) -> Result<(), Error> {
        self.move_lines_off_groups();
        self.join_connectors()?;
        let links = self.links();
        let members = self.member_indices();
        for &index in &members {
            let Shape { figure, label, .. } = &self.shapes[index];
            let (entered, exits) = (!links.entering[index].is_empty(), &links.leaving[index]);
            let labelled = exits.iter().all(|&line| !self.connectors[line].label.trim().is_empty());
            let kind = match figure {
                Figure::Diamond => "decision",
                _ if !entered
                    && !exits.is_empty()
                    && (figure.is_terminal() || says_start(label)) =>
                {
                    "start"
                }
                _ if exits.is_empty() && (figure.is_terminal() || says_end(label)) => "end",
                _ if exits.len() > 1
                    && (labelled || *figure == Figure::Unset && self.draws_trees) =>
                {
                    self.note_shape("Taken as decisions, since they branch", index);
                    "decision"
                }
                Figure::Slanted => "io",
                _ => "action",
            };
            self.suggest(index, kind);
        }

        let mut joined = members.iter().copied().filter(|&index| links.is_joined(index));
        if !members.iter().any(|&index| self.is_kind(index, "start"))
            && let Some(first) = self.likely_first(&joined.clone().collect::<Vec<_>>(), &links)
        {
            self.note_shape("There was no start, so one was added before", first);
            let start = self.add_beside(first, "start", "Start")?;
            self.connect(Connector::between(start, first, self.shapes[first].line))?;
        }
        // Where the author drew an end, a step that leads nowhere is a fault to report.
        if !joined.any(|index| self.is_kind(index, "end")) {
            let mut shared = None;
            for &last in &members {
                if links.leaving[last].is_empty()
                    && links.is_joined(last)
                    && !self.is_kind(last, "decision")
                    && self.shapes[last].resembles.is_none()
                {
                    self.note_shape("There was no end, so one was added after", last);
                    let end = shared.map_or_else(|| self.add_beside(last, "end", "End"), Ok)?;
                    shared = (!many_ends).then_some(end);
                    self.connect(Connector::between(last, end, self.shapes[last].line))?;
                }
            }
        }
        Ok(())
    }

    /// Of some shapes, one that nothing else enters, or else the first.
    pub(super) fn likely_first(&self, shapes: &[usize], links: &Links) -> Option<usize> {
        let entered = |shape: usize| {
            links.entering[shape]
                .iter()
                .any(|&line| self.connectors[line].tips[0] != Tip::At(shape))
        };
        let rank = |&shape: &usize| {
            let Shape { begins, frame, resembles, .. } = &self.shapes[shape];
            let from_corner = frame.map_or(0, |frame| (frame.x0 + frame.y0) as i64);
            (
                resembles.is_some(),
                !begins,
                links.leaving[shape].is_empty(),
                entered(shape),
                from_corner,
            )
        };
        shapes.iter().copied().min_by_key(rank)
    }

    pub(super) fn add_beside(
        &mut self,
        neighbour: usize,
        kind: &str,
        label: &str,
    ) -> Result<usize, Error> {
        let Shape { parent, line, .. } = self.shapes[neighbour];
        let (id, label) = (kind.to_owned(), label.to_owned());
        self.add(Shape { kind: Some(id.clone()), id, label, parent, line, ..Shape::default() })
    }

    /// A line to a group goes to its first step, and one from a group comes from its last.
    fn move_lines_off_groups(&mut self) {
        let links = self.links();
        let mut moved: FxHashMap<(usize, usize), Option<usize>> = FxHashMap::default();
        for line in 0..self.connectors.len() {
            for end in 0..2 {
                let Tip::At(group) = self.connectors[line].tips[end] else { continue };
                if self.shapes[group].figure != Figure::Group {
                    continue;
                }
                let inner =
                    *moved.entry((group, end)).or_insert_with(|| self.gate(group, end, &links));
                if let Some(inner) = inner {
                    self.connectors[line].tips[end] = Tip::At(inner);
                    self.note_shape("Lines at a group were moved to its first or last step", group);
                }
            }
        }
    }

    /// The step inside a group that a tail (0) leaves from, or a head (1) arrives at.
    fn gate(&self, group: usize, end: usize, links: &Links) -> Option<usize> {
        let lists = if end == 0 { &links.leaving } else { &links.entering };
        let mut outer = group;
        while self.shapes[outer].figure == Figure::Group {
            let steps = links.held[outer]
                .iter()
                .copied()
                .filter(|&inner| self.shapes[inner].figure != Figure::Note);
            let within = |&line: &usize| {
                self.connectors[line].tips[1 - end]
                    .shape()
                    .is_some_and(|far| self.encloses(outer, far))
            };
            let open = steps.clone().find(|&inner| !lists[inner].iter().any(within));
            outer = open.or_else(|| {
                if end == 0 { steps.clone().next_back() } else { steps.clone().next() }
            })?;
        }
        Some(outer)
    }

    /// Small circles with one label stand for a line that was not drawn.
    fn join_connectors(&mut self) -> Result<(), Error> {
        let links = self.links();
        let circles = self.members().filter(|(_, shape)| {
            matches!(shape.figure, Figure::Circle | Figure::Junction)
                && (1..=3).contains(&shape.label.chars().count())
                && !says_end(&shape.label)
        });
        let (exits, entries): (Vec<_>, Vec<_>) =
            circles.partition(|&(index, _)| links.leaving[index].is_empty());
        let entries: FxHashMap<&str, usize> =
            entries.into_iter().map(|(index, shape)| (&*shape.label, index)).collect();
        let pairs: Vec<_> = exits
            .into_iter()
            .filter_map(|(exit, shape)| Some((exit, *entries.get(&*shape.label)?)))
            .collect();
        for (exit, entry) in pairs {
            self.note_shape("Connectors with the same label were joined", exit);
            self.connect(Connector::between(exit, entry, self.shapes[exit].line))?;
        }
        Ok(())
    }

    pub(super) fn make_data_flow(&mut self) {
        // Processes are circles in one school, rounded boxes in another, and plain in a third.
        let schools: [&[Figure]; 3] = [
            &[Figure::Ellipse, Figure::Circle, Figure::DoubleCircle, Figure::Unset],
            &[Figure::Rounded, Figure::Terminator],
            &[Figure::Box, Figure::Record],
        ];
        let used =
            |school: &&[Figure]| self.members().any(|(_, shape)| school.contains(&shape.figure));
        let processes = schools.into_iter().find(used).unwrap_or_default();
        for index in self.member_indices() {
            let kind = match self.shapes[index].figure {
                Figure::Store | Figure::Cylinder | Figure::Subroutine | Figure::Document => "store",
                figure if processes.contains(&figure) => "process",
                _ if has_level_number(&self.shapes[index].label) => "process",
                _ => "entity",
            };
            self.suggest(index, kind);
        }
        for line in 0..self.connectors.len() {
            let connector = &self.connectors[line];
            let is_tie = connector.is_plain_line() && connector.stroke != Line::Solid;
            let mut ends = connector.shapes().into_iter().flatten();
            if is_tie && !ends.any(|end| self.is_kind(end, "process")) {
                self.connectors[line].decoration = true;
                self.notes
                    .count("Broken lines with no head and no process were kept as decorations");
            }
        }
    }

    pub(super) fn make_classes(&mut self) {
        let mut stated = vec![false; self.shapes.len()];
        for index in self.member_indices() {
            let shape = &mut self.shapes[index];
            if let Some((kind, rest)) = stereotype(&shape.label) {
                (shape.kind, shape.label) = (Some(kind.to_owned()), rest);
            }
            stated[index] = shape.kind.is_some();
            self.suggest(index, "class");
        }
        for connector in &mut self.connectors {
            if connector.marks[0] == Head::Triangle && connector.marks[1] != Head::Triangle {
                connector.reverse();
            }
        }
        // What is realized, or is extended by an interface, is an interface even if unmarked.
        let links = self.links();
        let is_interface =
            |sketch: &Self, index: usize| sketch.shapes[index].kind.as_deref() == Some("interface");
        let mut pending: Vec<usize> = (0..self.connectors.len()).collect();
        while let Some(line) = pending.pop() {
            let connector = &self.connectors[line];
            if let Some([from, to]) =
                connector.shapes().filter(|_| connector.marks[1] == Head::Triangle)
                && (connector.stroke != Line::Solid || is_interface(self, from))
                && self.shapes[to].figure != Figure::Group
                && !std::mem::replace(&mut stated[to], true)
            {
                self.shapes[to].kind = Some("interface".to_owned());
                self.note_shape("Taken as interfaces, since they are realized", to);
                pending.extend(&links.leaving[to]);
            }
        }
        for line in 0..self.connectors.len() {
            let connector = &self.connectors[line];
            if let Some([from, to]) = connector
                .shapes()
                .filter(|_| connector.marks[1] == Head::Triangle && connector.kind.is_none())
                && is_interface(self, to)
            {
                let (kind, stroke) = if is_interface(self, from) {
                    ("inherits", true)
                } else {
                    ("implements", false)
                };
                if (connector.stroke == Line::Solid) != stroke {
                    self.note_shape("Lines to an interface were read as what UML allows there", to);
                }
                self.connectors[line].kind = Some(kind.to_owned());
            }
        }
    }
}

/// The kind that a label's first line names, and the rest of the label.
fn stereotype(label: &str) -> Option<(&'static str, String)> {
    let label = label.strip_prefix("<<").or(label.strip_prefix('«'))?;
    let (word, rest) = label.split_once(">>").or(label.split_once('»'))?;
    let kind = match word.trim().to_lowercase().as_str() {
        "interface" => "interface",
        "enum" | "enumeration" => "enum",
        _ => return None,
    };
    Some((kind, rest.trim_start().to_owned()))
}
