//! `diagrammar fix`.

use std::collections::HashSet;

use clap::Args;
use diagrammar_core::{Error, Problem, Session, Severity, Verdict};
use diagrammar_layout::place;

use crate::input::{Input, analyse};
use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Fix {
    #[command(flatten)]
    input: Input,
}

impl Fix {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let file = self.input.file.display();
        let mut opened = self.input.open(false)?;
        let mut session = analyse(&self.input.file, &mut opened)?;
        let was_placed = session.diagram().nodes().all(|node| node.position.is_some());
        // A user's grammar may ask for one more symbol after each that is added.
        let mut allowance = 2 * session.diagram().len() + 100;
        let mut report = |title: &str| {
            output::remark(&output::line(&format!("{file}: fixed: {title}")));
            allowance -= 1;
            allowance > 0
        };
        while round(&mut session, opened.guessed, &mut report)? {}
        if opened.guessed {
            self.list_withheld(&mut session);
        }
        if was_placed {
            session.apply(&place(session.diagram(), session.language()))?;
        }
        for error in session.problems().iter().filter(|problem| is_error(problem)) {
            output::remark(&output::line(&format!("{file}: error: {}", error.message)));
        }
        output::print(&session.diagram().to_json())?;
        Ok(Status::from(session.verdict() == Verdict::Accepted))
    }

    /// Names the first fix of each error that is left, and says how to have it applied.
    fn list_withheld(&self, session: &mut Session) {
        let file = self.input.file.display();
        let errors = session.problems().iter().filter(|problem| is_error(problem)).count();
        let mut titles = HashSet::new();
        for fix in (0..errors).filter_map(|index| session.fixes(index).into_iter().next()) {
            if titles.insert(fix.title.clone()) {
                output::remark(&output::line(&format!("{file}: not applied: {}", fix.title)));
            }
        }
        if !titles.is_empty() {
            let language = session.diagram().language();
            output::remark(&output::line(&format!(
                "{file}: note: The language was guessed, so only fixes that leave no doubt were \
                 applied. To apply the rest, give `--language {language}`, or put \
                 `diagrammar: {language}` in a comment in the file."
            )));
        }
    }
}

fn is_error(problem: &Problem) -> bool {
    problem.severity == Severity::Error
}

/// Tries each error once, while `report` says to go on. Returns whether another round may help,
/// since one fix can open the way to another.
fn round(
    session: &mut Session,
    only_certain: bool,
    report: &mut impl FnMut(&str) -> bool,
) -> Result<bool, Error> {
    let (mut index, mut fixed) = (0, false);
    while session.problems().get(index).is_some_and(is_error) {
        let first = session.fixes(index).into_iter().next();
        let Some(fix) = first.filter(|fix| fix.certain || !only_certain) else {
            index += 1;
            continue;
        };
        session.apply(&fix.edits)?;
        if !report(&fix.title) {
            return Ok(false);
        }
        fixed = true;
    }
    Ok(fixed)
}
