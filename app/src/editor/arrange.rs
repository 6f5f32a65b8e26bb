//! Aligning, distributing, nudging and nesting.

use diagrammar_core::Edit;
use diagrammar_scene::grow_containers;
use diagrammar_scene::kurbo::{Rect, Size, Vec2};

use super::gesture::{Cargo, with_frame};
use super::{Editor, GRID};

/// A direction on the canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// From left to right.
    Across,
    /// From top to bottom.
    Down,
}

/// Which part of each node is lined up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    /// The left or the top.
    Start,
    /// The middle.
    Middle,
    /// The right or the bottom.
    End,
}

impl Axis {
    fn span(self, frame: Rect) -> (f64, f64) {
        if self == Self::Across { (frame.x0, frame.width()) } else { (frame.y0, frame.height()) }
    }

    fn vector(self, length: f64) -> Vec2 {
        if self == Self::Across { Vec2::new(length, 0.0) } else { Vec2::new(0.0, length) }
    }
}

impl Editor {
    /// Makes what holds what agree with the picture after these nodes were placed or resized:
    /// a container takes in the neighbours that it now encloses, and grows around its contents.
    pub(super) fn stage_nesting(&mut self, ids: &[String]) {
        let mut adopted = Vec::new();
        let diagram = self.diagram();
        for id in
            ids.iter().filter(|id| self.kind_of(id).is_some_and(|kind| kind.role.holds_nodes()))
        {
            let (Some(container), Some(frame)) = (diagram.node(id), self.frame(id)) else {
                continue;
            };
            let enclosed = self
                .scene()
                .nodes_within(frame)
                .filter(|node| frame.contains_rect(node.frame()) && node.frame() != frame);
            for node in enclosed.filter_map(|node| diagram.node(node.id())) {
                if node.parent == container.parent && !self.selection.contains(&node.id) {
                    let mut node = node.clone();
                    node.parent = Some(id.clone());
                    adopted.push(Edit::put(node));
                }
            }
        }
        self.stage(&adopted);
        self.stage_growth(ids);
    }

    /// Grows these nodes around their contents, and their containers around them.
    pub(super) fn stage_growth(&mut self, ids: &[String]) {
        let diagram = self.diagram();
        let contents = ids.iter().flat_map(|id| diagram.children(id)).map(|node| &node.id);
        let edits = grow_containers(
            diagram,
            self.language(),
            ids.iter().chain(contents).map(String::as_str),
        );
        self.stage(&edits);
    }

    fn selected_frames(&self) -> Vec<(String, Rect)> {
        self.selected_roots()
            .into_iter()
            .filter_map(|id| self.frame(&id).map(|frame| (id, frame)))
            .collect()
    }

    fn move_each(&mut self, moves: Vec<(String, Vec2)>) {
        let moved =
            |(id, by): &(String, Vec2)| Cargo::new(self, std::slice::from_ref(id)).moved(*by);
        let edits: Vec<Edit> = moves.iter().flat_map(moved).collect();
        self.arrange(&edits);
    }

    fn arrange(&mut self, edits: &[Edit]) {
        self.stage(edits);
        self.stage_growth(&self.selected_roots());
        self.commit();
        self.hide_prompts();
    }

    /// Moves the selection.
    pub fn nudge(&mut self, by: Vec2) {
        self.settle();
        self.arrange(&Cargo::new(self, self.selection.ids()).moved(by));
    }

    /// Widens and heightens each selected node.
    pub fn grow(&mut self, by: Vec2) {
        self.settle();
        let grown = |(id, frame): (String, Rect)| {
            let size =
                Size::new((frame.width() + by.x).max(GRID), (frame.height() + by.y).max(GRID));
            Some(Edit::put(with_frame(self.diagram().node(&id)?, frame.with_size(size))))
        };
        let edits: Vec<Edit> = self.selected_frames().into_iter().filter_map(grown).collect();
        self.arrange(&edits);
    }

    /// Lines the selected nodes up.
    pub fn align(&mut self, axis: Axis, alignment: Alignment) {
        self.settle();
        let frames = self.selected_frames();
        let Some(all) = frames.iter().map(|(_, frame)| *frame).reduce(|all, one| all.union(one))
        else {
            return;
        };
        let stop = |frame: Rect| {
            let (start, length) = axis.span(frame);
            start + length * f64::from(alignment as u8) / 2.0
        };
        self.move_each(
            frames
                .into_iter()
                .map(|(id, frame)| (id, axis.vector(stop(all) - stop(frame))))
                .collect(),
        );
    }

    /// Makes the gaps between the selected nodes equal.
    pub fn distribute(&mut self, axis: Axis) {
        self.settle();
        let mut spans: Vec<(String, (f64, f64))> =
            self.selected_frames().into_iter().map(|(id, frame)| (id, axis.span(frame))).collect();
        spans.sort_unstable_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let [(_, (first, _)), _, .., (_, (last, last_length))] = spans[..] else { return };
        let filled: f64 = spans.iter().map(|(_, span)| span.1).sum();
        let gap = (last + last_length - first - filled) / (spans.len() - 1) as f64;
        let mut next = first;
        let moves = spans.into_iter().map(|(id, (start, length))| {
            let by = axis.vector(next - start);
            next += length + gap;
            (id, by)
        });
        self.move_each(moves.collect());
    }
}
