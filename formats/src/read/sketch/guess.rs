//! Guesses a sketch's language from its shapes. What fits nothing else is a `graph`.

use diagrammar_core::Head;
use rustc_hash::FxHashSet;

use super::charts::{says_end, says_start};
use super::{Connector, Figure, Links, Sketch};

impl Sketch {
    pub(super) fn guess(&self) -> &'static str {
        let evidence = Evidence { sketch: self, links: self.links(), lines: self.lines().count() };
        let directed = evidence.lines > 0 && !evidence.most_lines(Connector::is_plain_line);
        match () {
            () if evidence.is_class_diagram() => "class",
            () if !directed => "graph",
            () if evidence.is_statechart() => "statechart",
            // Only a statechart or a graph can have an edge at a container.
            () if evidence.count(&[Figure::Group]) > 0 && !evidence.has_stores() => "graph",
            () if evidence.is_petri_net() => "petri",
            () if evidence.is_data_flow() => "dfd",
            () if evidence.is_automaton() => "automaton",
            () if evidence.is_flowchart() => "flowchart",
            () if self.draws_trees && evidence.is_tree() => "tree",
            () => "graph",
        }
    }
}

struct Evidence<'a> {
    sketch: &'a Sketch,
    links: Links,
    lines: usize,
}

impl Evidence<'_> {
    /// The shapes that have a line, with their figures.
    fn joined(&self) -> impl Iterator<Item = (usize, Figure)> + Clone {
        let shapes = self.sketch.present().map(|(index, shape)| (index, shape.figure));
        shapes.filter(|&(index, _)| self.links.is_joined(index))
    }

    fn count(&self, figures: &[Figure]) -> usize {
        self.joined().filter(|(_, figure)| figures.contains(figure)).count()
    }

    fn most(&self, figures: &[Figure]) -> bool {
        2 * self.count(figures) > self.joined().count()
    }

    fn most_lines(&self, test: impl Fn(&Connector) -> bool) -> bool {
        2 * self.sketch.lines().filter(|line| test(line)).count() > self.lines
    }

    fn is_labelled(&self) -> bool {
        self.most_lines(|line| !line.label.trim().is_empty())
    }

    fn sources(&self) -> impl Iterator<Item = (usize, Figure)> + Clone {
        self.joined().filter(|&(index, _)| self.links.entering[index].is_empty())
    }

    fn end_figures(&self) -> impl Iterator<Item = [Figure; 2]> {
        let ends = self.sketch.lines().filter_map(Connector::shapes);
        ends.map(|ends| ends.map(|index| self.sketch.shapes[index].figure))
    }

    fn has_decisions(&self) -> bool {
        self.joined()
            .any(|(index, figure)| figure == Figure::Diamond && self.links.leaving[index].len() > 1)
    }

    fn has_stores(&self) -> bool {
        self.count(&[Figure::Store]) > 0
    }

    fn is_class_diagram(&self) -> bool {
        let uml = |line: &Connector| {
            line.marks
                .iter()
                .any(|mark| matches!(mark, Head::Triangle | Head::Diamond | Head::SolidDiamond))
        };
        let parted = self.sketch.members().filter(|(_, shape)| shape.label.contains("\n--"));
        let boxes = self.most(&[Figure::Record, Figure::Box]);
        let members = 2 * parted.filter(|(_, shape)| shape.label.contains("()")).count();
        boxes
            && self.sketch.lines().any(uml)
            && (self.count(&[Figure::Record]) > 0 || self.most_lines(uml))
            || members > self.sketch.members().count()
    }

    fn is_statechart(&self) -> bool {
        let dotted = self.sources().any(|(_, figure)| figure == Figure::Dot);
        let states = self.count(&[Figure::Rounded, Figure::Group, Figure::Record]);
        let others = self.count(&[
            Figure::Box,
            Figure::Slanted,
            Figure::Circle,
            Figure::DoubleCircle,
            Figure::Ellipse,
        ]);
        (dotted || self.count(&[Figure::Bullseye]) > 0) && states > others
    }

    fn is_petri_net(&self) -> bool {
        let alternates = |ends: [Figure; 2]| {
            matches!(
                ends,
                [Figure::Circle, Figure::Box | Figure::Bar]
                    | [Figure::Box | Figure::Bar, Figure::Circle]
            )
        };
        let weight = |line: &Connector| line.label.trim().bytes().all(|byte| byte.is_ascii_digit());
        self.end_figures().count() >= 4
            && self.end_figures().all(alternates)
            && self.sketch.lines().all(weight)
    }

    fn is_data_flow(&self) -> bool {
        let round = [Figure::Ellipse, Figure::Circle, Figure::Rounded];
        let bubbles = self.count(&round[..2]) > 0;
        if self.has_decisions() || self.count(&[Figure::Terminator]) > 0 {
            return false;
        } else if self.has_stores() {
            return true;
        }
        // With no store in a store's shape, it takes flows that all look like a DFD's.
        let stores = self.count(&[Figure::Cylinder, Figure::Subroutine]) > 0;
        let pairs: FxHashSet<[usize; 2]> =
            self.sketch.lines().filter_map(Connector::shapes).collect();
        let exchanges = pairs.iter().any(|&[from, to]| from != to && pairs.contains(&[to, from]));
        let signs = [stores, bubbles, exchanges].into_iter().filter(|&sign| sign).count();
        signs >= 2
            && self.is_labelled()
            && self.count(&[Figure::Box]) > 0
            && self.end_figures().all(|ends| ends.iter().any(|figure| round.contains(figure)))
    }

    fn is_automaton(&self) -> bool {
        let marked = self.sources().any(|(index, _)| self.sketch.is_marker(index, &self.links));
        let states = [Figure::Circle, Figure::DoubleCircle, Figure::Ellipse, Figure::Unset];
        let circles = self.most(&[Figure::Circle]) && self.is_labelled();
        !self.has_decisions()
            && self.count(&states) + usize::from(marked)
                > self.count(&[Figure::Box, Figure::Text, Figure::Rounded])
            && (marked || circles || self.count(&[Figure::DoubleCircle]) > 0)
    }

    fn is_flowchart(&self) -> bool {
        let label = |index: usize| self.sketch.shapes[index].label.as_str();
        let starts = self
            .sources()
            .any(|(index, figure)| figure == Figure::Terminator || says_start(label(index)));
        let ends = self
            .joined()
            .any(|(index, _)| self.links.leaving[index].is_empty() && says_end(label(index)));
        let straight = self.joined().all(|(index, _)| self.links.leaving[index].len() <= 1);
        // Text diagrams with several beginnings are sketches, whatever shapes they use.
        let whole = self.sources().count() <= 1
            && self.sketch.members().all(|(index, _)| self.links.is_joined(index));
        let drawn = self.sketch.members().any(|(_, shape)| shape.frame.is_some());
        if self.has_decisions() {
            whole || starts || drawn
        } else {
            (starts && ends)
                || (whole
                    && straight
                    && self.sources().count() == 1
                    && (starts || !self.sketch.draws_trees))
        }
    }

    fn is_tree(&self) -> bool {
        let mut reached: Vec<usize> = self.sources().map(|(index, _)| index).collect();
        let fits = |(index, shape): (usize, &super::Shape)| {
            self.links.entering[index].len() <= 1
                && shape.figure != Figure::Group
                && (shape.figure == Figure::Note || !shape.label.trim().is_empty())
        };
        if reached.len() != 1 || !self.sketch.present().all(fits) {
            return false;
        }
        let mut next = 0;
        while let Some(&index) = reached.get(next) {
            let heads =
                self.links.leaving[index].iter().map(|&line| self.sketch.connectors[line].tips[1]);
            reached.extend(heads.filter_map(super::Tip::shape));
            next += 1;
        }
        let branches = reached.iter().any(|&index| self.links.leaving[index].len() > 1);
        branches && reached.len() == self.sketch.members().count()
    }
}
