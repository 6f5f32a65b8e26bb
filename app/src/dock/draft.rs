//! The text of the open diagram's language, as it is being written.

use crate::messages::editing::{Checked, Fault, Orphans};

#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// The stored diagram that it belongs to.
    pub id: String,
    pub text: String,
    /// The text of the language in force.
    pub in_force: String,
    /// The latest text that had no errors.
    pub good: String,
    /// The latest text that was checked, and what was found in it.
    pub checked: Option<(String, Checked)>,
    pub orphans: Vec<Orphans>,
    /// Why the text could not be checked or put in force, if that is not for its faults.
    pub failure: Option<String>,
    /// Whether it will be checked, or put in force, without more being done.
    pub busy: bool,
}

/// How a draft stands to the language in force.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Failed(String),
    Errors(usize),
    Orphans,
    /// It could be put in force, but has not been.
    Ready,
    InForce {
        warnings: usize,
    },
}

impl Draft {
    pub fn faults(&self) -> &[Fault] {
        self.checked.as_ref().map_or(&[], |(_, checked)| &checked.faults)
    }

    fn errors(&self) -> usize {
        self.faults().iter().filter(|fault| fault.error).count()
    }

    pub fn is_apart(&self) -> bool {
        self.text != self.in_force
    }

    pub fn standing(&self) -> Standing {
        match (&self.failure, self.errors()) {
            (Some(cause), _) => Standing::Failed(cause.clone()),
            (_, errors @ 1..) => Standing::Errors(errors),
            _ if !self.orphans.is_empty() => Standing::Orphans,
            _ if self.is_apart() => Standing::Ready,
            _ => Standing::InForce { warnings: self.faults().len() },
        }
    }

    /// Goes over to another diagram, or to another language of the same one. `kept` is the text
    /// that was left unfinished there. Writing that is under way outlasts a change of language.
    pub fn follow(&mut self, id: String, in_force: String, kept: Option<String>) {
        let text = match id == self.id && self.is_apart() {
            true => std::mem::take(&mut self.text),
            false => kept.unwrap_or_else(|| in_force.clone()),
        };
        *self = Self { id, text, good: in_force.clone(), in_force, busy: true, ..Self::default() };
    }

    /// Takes in what was found in the present text. Returns whether that is sound and new, and
    /// so may be put in force.
    pub fn take_check(&mut self, checked: Checked) -> bool {
        self.checked = Some((self.text.clone(), checked));
        if self.errors() == 0 {
            self.good.clone_from(&self.text);
        }
        let is_due = self.errors() == 0 && self.is_apart();
        if !is_due {
            self.orphans.clear();
        }
        is_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn checked(errors: &[bool]) -> Checked {
        let fault = |&error: &bool| Fault { range: [0; 2], line: 1, error, message: String::new() };
        Checked { faults: errors.iter().map(fault).collect(), highlights: Vec::new() }
    }

    fn writing(text: &str) -> Draft {
        let mut draft = Draft::default();
        draft.follow("a".into(), "old".into(), None);
        draft.text = text.into();
        draft
    }

    #[test]
    fn only_a_sound_new_text_is_put_in_force() {
        let mut draft = writing("broken");
        assert!(!draft.take_check(checked(&[true, false])));
        assert_eq!((draft.standing(), &*draft.good), (Standing::Errors(1), "old"));
        draft.text = "new".into();
        assert!(draft.take_check(checked(&[false])));
        assert_eq!((draft.standing(), &*draft.good), (Standing::Ready, "new"));
        draft.text = "old".into();
        assert!(!draft.take_check(checked(&[false])));
        assert_eq!(draft.standing(), Standing::InForce { warnings: 1 });
    }

    #[test]
    fn writing_outlasts_an_undo_but_stays_with_its_diagram() {
        let mut draft = writing("half");
        draft.follow("a".into(), "older".into(), None);
        assert_eq!((&*draft.text, &*draft.good), ("half", "older"));
        draft.follow("b".into(), "other".into(), None);
        assert_eq!(draft.text, "other");
        draft.follow("a".into(), "older".into(), Some("half".into()));
        assert_eq!(draft.text, "half");
    }
}
