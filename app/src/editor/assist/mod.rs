//! The grammar's help, placed on the canvas: prompts, offers, marks and fixes.

mod offer;
mod placement;
mod problems;
mod prompts;

use super::Editor;
use super::gesture::Gesture;
pub use offer::Offer;
pub use problems::{Mark, Preview};
pub use prompts::Ghost;

#[derive(Default)]
pub(super) struct State {
    prompts: Option<prompts::Prompts>,
    /// Whether the prompts were dismissed. They come back with the next selection.
    hidden: bool,
    offer: Option<Offer>,
    preview: Option<Preview>,
}

impl State {
    pub(super) fn selection_changed(&mut self) {
        self.hidden = false;
    }
}

impl Editor {
    /// Does one small piece of the work that drawing need not wait for: finding prompts, or
    /// trying a target for the edge in hand. Returns false when there is none.
    pub fn work(&mut self) -> bool {
        let mut gesture = std::mem::take(&mut self.gesture);
        let tried = if let Gesture::Connecting(state) = &mut gesture {
            state.try_target(self)
        } else {
            false
        };
        self.gesture = gesture;
        tried || !self.is_dragging() && self.editing.is_none() && self.find_prompts()
    }
}
