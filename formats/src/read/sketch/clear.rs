//! Takes out of a sketch what only serves the drawing.

use diagrammar_core::{Error, Head};

use super::words::{says_caption, says_legend};
use super::{Connector, Figure, Shape, Sketch, Tip};

impl Sketch {
    /// Removes the unseen shapes that our exporter draws entry arrows from.
    pub(super) fn drop_markers(&mut self) {
        let links = self.links();
        for index in 0..self.shapes.len() {
            if self.shapes[index].figure == Figure::Invisible && self.shapes[index].kind.is_none() {
                self.remove_with_lines(index, &links);
            }
        }
    }

    /// Takes out what only serves the drawing, and tells notes and containers from the rest.
    pub(super) fn clear_up(&mut self) -> Result<(), Error> {
        for connector in &mut self.connectors {
            if matches!(connector.marks, [Head::Arrow | Head::Open, Head::None]) {
                connector.reverse();
            }
        }
        self.dissolve_junctions()?;
        let links = self.links();
        let all_text = self.present().all(|(_, shape)| shape.figure == Figure::Text);
        for index in self.present().map(|(index, _)| index).collect::<Vec<_>>() {
            let (joined, held) = (links.is_joined(index), &links.held[index]);
            let shape = &mut self.shapes[index];
            let unseen = shape.figure == Figure::Invisible
                || shape.figure == Figure::Text && shape.label.is_empty();
            match shape.figure {
                _ if shape.kind.is_some() && shape.figure != Figure::Note => {}
                Figure::Note if joined => {
                    let lines = || links.entering[index].iter().chain(&links.leaving[index]);
                    let mut ends =
                        lines().flat_map(|&line| self.connectors[line].tips).filter_map(Tip::shape);
                    self.shapes[index].about = ends.find(|&end| end != index);
                    lines().for_each(|&line| self.connectors[line].decoration = true);
                }
                _ if !joined && (unseen || shape.figure == Figure::Dot && held.is_empty()) => {
                    shape.removed = true;
                    self.note_shape(
                        "Left out dots and unseen shapes that nothing is joined to",
                        index,
                    );
                }
                Figure::Text if !joined && !all_text => shape.figure = Figure::Note,
                Figure::Group if joined && held.is_empty() => shape.figure = Figure::Box,
                Figure::Title | Figure::Note => {}
                // A box with lines of its own, and only badges in it, is no container.
                _ if !held.is_empty()
                    && (!joined || held.iter().any(|&inner| links.is_joined(inner))) =>
                {
                    shape.figure = Figure::Group;
                }
                _ => {}
            }
        }
        self.set_legends_apart();
        Ok(())
    }

    /// A legend or a title that says so, and that no line joins to the rest, is a decoration.
    fn set_legends_apart(&mut self) {
        let is_legend = |index: &usize| {
            let Shape { id, label, .. } = &self.shapes[*index];
            says_legend(id) || says_legend(label)
        };
        let named: Vec<bool> = (0..self.shapes.len()).map(|index| is_legend(&index)).collect();
        let legends: Vec<Option<usize>> = (0..self.shapes.len())
            .map(|index| self.lineage(index).filter(|&outer| named[outer]).last())
            .collect();
        let mut is_joined = vec![false; self.shapes.len()];
        for ends in
            self.lines().filter_map(Connector::shapes).map(|ends| ends.map(|end| legends[end]))
        {
            if ends[0] != ends[1] {
                ends.into_iter().flatten().for_each(|legend| is_joined[legend] = true);
            }
        }
        let links = self.links();
        let is_apart = |&(index, shape): &(usize, &Shape)| {
            let is_alone = !links.is_joined(index) && links.held[index].is_empty();
            shape.figure != Figure::Note
                && legends[index].map_or(is_alone && says_caption(&shape.id), |it| !is_joined[it])
        };
        let apart: Vec<usize> = self.present().filter(is_apart).map(|(index, _)| index).collect();
        // A class or a state may well be called Note. And a legend is of something.
        if self.native.is_none() && apart.len() < self.members().count() {
            for index in apart {
                self.shapes[index].decoration = true;
                self.note_shape("Legends and titles were taken as decorations", index);
            }
        }
    }

    /// Replaces the lines that meet at a junction with lines that run right through.
    fn dissolve_junctions(&mut self) -> Result<(), Error> {
        let mut links = self.links();
        for index in 0..self.shapes.len() {
            if self.shapes[index].figure != Figure::Junction {
                continue;
            }
            let present = |lines: &[usize]| -> Vec<usize> {
                lines.iter().copied().filter(|&line| !self.connectors[line].removed).collect()
            };
            let (entering, leaving) =
                (present(&links.entering[index]), present(&links.leaving[index]));
            let looped =
                leaving.iter().any(|&line| self.connectors[line].tips[1] == Tip::At(index));
            if entering.len().min(leaving.len()) != 1 || looped {
                self.shapes[index].figure = Figure::Dot;
                continue;
            }
            self.remove_with_lines(index, &links);
            self.notes.count("Points where lines meet were replaced by whole lines");
            for (first, second) in
                entering.iter().flat_map(|&a| leaving.iter().map(move |&b| (a, b)))
            {
                let (mut whole, rest) = (self.connectors[first].clone(), &self.connectors[second]);
                (whole.tips[1], whole.marks[1], whole.removed) =
                    (rest.tips[1], rest.marks[1], false);
                whole.label = [whole.label.as_str(), &rest.label].join("\n").trim().to_owned();
                whole.waypoints.clear();
                for (tip, lists) in whole.tips.iter().zip([&mut links.leaving, &mut links.entering])
                {
                    if let Tip::At(shape) = tip {
                        lists[*shape].push(self.connectors.len());
                    }
                }
                self.connect(whole)?;
            }
        }
        Ok(())
    }
}
