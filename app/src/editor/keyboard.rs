//! The keys whose meaning depends on what is on show.

use diagrammar_scene::kurbo::Vec2;

use super::{Editor, Tool};

impl Editor {
    /// Backs out of one thing: a drag, a label, an offer, a tool, the prompts or the selection.
    pub fn escape(&mut self) {
        if self.cancel_gesture() {
            return;
        }
        if self.editing.is_some() || self.offer().is_some() {
            self.settle();
        } else if self.tool != Tool::Select {
            self.tool = Tool::Select;
        } else if !self.ghosts().is_empty() {
            self.hide_prompts();
        } else {
            self.set_selection([]);
            self.hide_prompts();
        }
    }

    /// An arrow key: it chooses among prompts, or else nudges the selection, or else pans.
    pub fn arrow(&mut self, direction: Vec2) {
        if self.choose_prompt(if direction.x + direction.y < 0.0 { -1 } else { 1 }) {
            return;
        }
        if self.selection.ids().is_empty() {
            self.camera.pan(direction * -64.0);
        } else {
            self.nudge(direction);
        }
    }

    /// Selects the nearest symbol in a direction. From a node that is an edge, or a node.
    pub fn select_towards(&mut self, direction: Vec2) {
        let current = self.selection.ids().last().and_then(|id| self.scene().get(id));
        let from = current.map_or(self.camera.clear().center(), |placed| placed.middle());
        let others = self.scene().all().filter(|placed| !self.selection.contains(placed.id()));
        let scored = others.filter_map(|placed| {
            let way = placed.middle() - from;
            let (ahead, aside) = (way.dot(direction), way.cross(direction).abs());
            match current {
                Some(_) => (ahead > 0.5).then_some((placed, ahead + 2.0 * aside)),
                None => (!placed.is_edge()).then_some((placed, way.length())),
            }
        });
        if let Some((next, _)) = scored.min_by(|a, b| a.1.total_cmp(&b.1)) {
            self.go_to(&[next.id().to_owned()]);
        }
    }
}
