//! Marks the shapes that only serve the picture: legends, titles, badges and icons.

use diagrammar_scene::kurbo::Rect;

use super::{BESIDE, Figure, Shape, Sketch, TOUCH, fits};
use crate::read::sketch::words::says_legend;

/// How far apart the entries of a legend with no frame may be.
const SPACING: f64 = 2.0 * BESIDE;

impl Sketch {
    fn decorate(&mut self, shape: usize, note: &str) {
        self.shapes[shape].decoration = true;
        self.note_shape(note, shape);
    }

    /// A legend is what its frame holds, or what clusters under its heading, if no line leads
    /// from there to the rest.
    pub(super) fn mark_legends(&mut self) {
        let (links, shapes) = (self.links(), self.index(|_| true));
        let headings = self.framed().filter(|(_, shape, _)| says_legend(&shape.label));
        let headings: Vec<_> = headings.map(|(index, _, frame)| (index, frame)).collect();
        let mut legend_of = vec![None; self.shapes.len()];
        for (heading, frame) in headings {
            if links.is_joined(heading) || legend_of[heading].is_some() {
                continue;
            }
            let is_text = self.shapes[heading].is_text();
            let (mut members, mut next) = (vec![(heading, frame)], 0);
            legend_of[heading] = Some(heading);
            while let Some(&(_, from)) = members.get(next).filter(|_| is_text || next == 0) {
                for (shape, at) in shapes.near(from, SPACING) {
                    let is_entry = next > 0 || at.x1 > frame.x0 && at.x0 < frame.x1;
                    let below = is_entry && at.y0 >= frame.y0 && !links.is_joined(shape);
                    if legend_of[shape].is_none() && if is_text { below } else { fits(at, frame) } {
                        legend_of[shape] = Some(heading);
                        members.push((shape, at));
                    }
                }
                next += 1;
            }
            let lines = members
                .iter()
                .flat_map(|&(shape, _)| links.entering[shape].iter().chain(&links.leaving[shape]));
            let mut ends = lines.filter_map(|&line| self.connectors[line].shapes()).flatten();
            let is_apart = ends.all(|end| legend_of[end] == Some(heading));
            // A lone box that says "Key" is a key.
            if is_apart && members.len() > 1 {
                for (shape, _) in members {
                    if !self.shapes[shape].is_text() || links.is_joined(shape) {
                        self.decorate(shape, "Legends were kept as decorations");
                    }
                }
            }
        }
    }

    /// Among shapes that have lines, one with none may be a title, a badge or an icon.
    pub(super) fn mark_ornaments(&mut self, hollow: &[bool]) {
        let (links, segments) = (self.links(), self.segments(|_| true));
        let (outlines, texts) = (self.index(Shape::is_outlined), self.index(Shape::is_text));
        let solid =
            self.framed().filter(|&(index, shape, _)| shape.is_outlined() && !hollow[index]);
        let (mut joined, apart): (Vec<_>, Vec<_>) =
            solid.partition(|&(index, ..)| links.is_joined(index));
        joined.sort_by(|a, b| a.2.area().total_cmp(&b.2.area()));
        let Some(&(.., usual)) = joined.get(joined.len() / 2) else { return };
        let top = joined.iter().map(|(.., frame)| frame.y0).fold(f64::INFINITY, f64::min);
        let sort = |(index, shape, frame): (usize, &Shape, Rect)| {
            if !links.held[index].is_empty()
                || matches!(shape.figure, Figure::Group | Figure::Title)
            {
                return None;
            }
            let on_shape = |reach: f64| {
                outlines.near(frame, reach).any(|(_, other)| other.area() > frame.area())
            };
            let is_small = frame.area() < 0.5 * usual.area();
            let on_line =
                segments.passing(frame.center(), frame.width() / 2.0 + BESIDE).next().is_some();
            let explained = texts.near(frame, BESIDE).next().is_some();
            let covers =
                outlines.near(frame, TOUCH).any(|(other, _)| other != index && !hollow[other]);
            let is_banner =
                frame.width() > 1.5 * usual.width() && frame.width() > 4.0 * frame.height();
            let note = match () {
                () if shape.is_numbered()
                    && is_small
                    && (on_line || explained || on_shape(TOUCH)) =>
                {
                    "Numbered badges were kept as decorations"
                }
                () if shape.label.is_empty()
                    && (covers || is_small && (explained || on_shape(0.0))) =>
                {
                    "Icons and samples were kept as decorations"
                }
                () if !shape.label.is_empty() && is_banner && frame.y1 <= top => {
                    "Titles were kept as decorations"
                }
                () => return None,
            };
            Some((index, note))
        };
        for (shape, note) in apart.into_iter().filter_map(sort).collect::<Vec<_>>() {
            self.decorate(shape, note);
        }
    }
}
