//! The grammar's help, placed on the canvas: prompts, offers, marks and fixes.
//!
//! The editor searches for none of them. It puts one question at a time to an
//! [`Adviser`](crate::Adviser), and drops an answer that comes too late to be true.

mod offer;
mod placement;
mod problems;
mod prompts;

use super::Editor;
use super::gesture::Gesture;
use super::news::News;
use crate::messages::advice::{Advice, Consultation, Question};
pub use offer::Offer;
pub use problems::{Mark, Preview};
pub use prompts::Ghost;

#[derive(Default)]
pub(super) struct State {
    prompts: Option<prompts::Prompts>,
    /// Whether the prompts were dismissed. They come back with the next selection.
    hidden: bool,
    offer: Option<Offer>,
    fixes: Option<problems::Fixes>,
    preview: Option<Preview>,
    /// The question that is with the adviser, and the revision that it is about.
    asked: Option<(Question, u64)>,
    /// An adviser that has failed is not tried again until there is a question.
    has_failed: bool,
}

impl State {
    pub(super) fn selection_changed(&mut self) {
        self.hidden = false;
    }
}

impl Editor {
    /// What the user is waiting for.
    fn question(&self) -> Option<Question> {
        if let Gesture::Connecting(state) = &self.gesture {
            return state.question(self);
        }
        self.offer_question().or_else(|| self.fixes_question()).or_else(|| self.prompts_question())
    }

    /// What to send the adviser next, if anything. The reply goes to [`Self::take_advice`], or
    /// a failure to [`Self::lose_adviser`], before this is called again.
    pub fn consultation(&mut self) -> Option<Consultation> {
        let question = self.question();
        let keeps_up =
            self.document.news.has_any() && !self.is_dragging() && !self.assist.has_failed;
        if question.is_none() && !keeps_up {
            return None;
        }
        let news = self.document.news.tell(self.document.session.diagram());
        let question = question.filter(|_| news.is_whole);
        self.assist.asked = question.clone().zip(Some(self.revision()));
        Some(Consultation { question, ..news })
    }

    /// Takes the reply to the last consultation. Returns whether there is anything new to show.
    pub fn take_advice(&mut self, advice: Advice) -> bool {
        self.assist.has_failed = false;
        let asked = self.assist.asked.take();
        asked.is_some() && asked == self.question().zip(Some(self.revision())) && self.heed(advice)
    }

    /// Notes that the adviser has failed, and knows nothing now. What was wanted goes unanswered.
    pub fn lose_adviser(&mut self) {
        (self.assist.asked, self.assist.has_failed) = (None, true);
        self.document.news = News::all_of(self.diagram());
        while self.heed(Advice::default()) {}
    }

    /// Takes advice as the answer to the open question. Returns whether there was one.
    fn heed(&mut self, advice: Advice) -> bool {
        match self.question() {
            Some(Question::Prompts { without: None, at }) => self.take_prompts(at, advice.prompts),
            Some(Question::Prompts { .. }) => self.fill_offer(advice.prompts),
            Some(Question::Fixes(_)) => self.take_fixes(advice.fixes),
            Some(Question::Targets(edges)) => {
                if let Gesture::Connecting(state) = &mut self.gesture {
                    state.take_targets(&edges, &advice.allowed);
                }
            }
            None => return false,
        }
        true
    }
}
