//! The analysis in words, for the status line, the problems panel and the prompt bar.

use std::cell::Cell;

use diagrammar_app::Editor;
use diagrammar_core::{Problem, Severity, Verdict};
use leptos::prelude::*;

use super::state::{edit, read};
use super::ui::{Report, Row, capital, counted, put, ui};

/// The panel lists this many. The rest show as these are mended, and at their marks.
const MOST_ROWS: usize = 100;

thread_local! {
    /// The document and the revision that were last put in words.
    static REPORTED: Cell<Option<(u32, u64)>> = const { Cell::new(None) };
}

pub(crate) fn tone(problem: &Problem) -> &'static str {
    if problem.unfinished && problem.severity == Severity::Error {
        "unfinished"
    } else {
        problem.severity.name()
    }
}

fn row(index: usize, problem: &Problem) -> Row {
    Row { index, tone: tone(problem), message: problem.message.clone() }
}

fn report(editor: &Editor) -> Report {
    let problems = editor.session().problems();
    let count = |wanted: &str| problems.iter().filter(|problem| tone(problem) == wanted).count();
    let (errors, unfinished, warnings) = (count("error"), count("unfinished"), count("warning"));
    let left = format!("{} to finish", counted(unfinished, "thing"));
    let (tone, mut status) = match editor.session().verdict() {
        Verdict::Accepted => ("accepted", "Valid".to_owned()),
        Verdict::Rejected if editor.diagram().is_empty() => {
            ("unfinished", "Nothing drawn yet".to_owned())
        }
        Verdict::Rejected if errors == 0 => ("unfinished", left),
        Verdict::Rejected if unfinished == 0 => ("error", counted(errors, "error")),
        Verdict::Rejected => ("error", format!("{}, {left}", counted(errors, "error"))),
        _ => ("undecided", "Undecided: the grammar is too costly".to_owned()),
    };
    if warnings > 0 {
        status = format!("{status}, {}", counted(warnings, "warning"));
    }
    let rows = problems
        .iter()
        .enumerate()
        .take(MOST_ROWS)
        .map(|(index, problem)| row(index, problem))
        .collect();
    Report { tone, status, rows, total: problems.len(), reading: editor.reading() }
}

pub(crate) fn refresh(editor: &Editor) {
    let ui = ui();
    let prompts = editor.prompts().iter().map(|prompt| (capital(&prompt.title), prompt.required));
    put(ui.prompts, prompts.collect());
    put(ui.prompt, editor.ghosts().first().map_or(0, |ghost| ghost.index));
    let selected = match editor.selection().ids() {
        [] => String::new(),
        [id] => format!("Selected: {}.", editor.describe(id)),
        ids => format!("Selected: {} symbols.", ids.len()),
    };
    let prompt = ui.prompts.with_untracked(|prompts| {
        prompts.get(ui.prompt.get_untracked()).map(|(title, _)| format!(" Tab adds: {title}."))
    });
    put(ui.spoken, selected + &prompt.unwrap_or_default());

    let key = Some((ui.document.get_untracked(), editor.revision()));
    if !editor.is_dragging() && REPORTED.replace(key) != key {
        put(ui.chosen, None);
        put(ui.report, report(editor));
    }
    if let (Some((index, None)), Some(fixes)) = (ui.chosen.get_untracked(), editor.fixes()) {
        ui.chosen.set(Some((index, Some(fixes.to_vec()))));
    }
}

/// Whether the panel's rows and fixes are those of the diagram as it is now.
pub(crate) fn is_current() -> bool {
    REPORTED.get() == Some((ui().document.get_untracked(), read(Editor::revision)))
}

/// Goes to a problem, whose fixes follow.
pub(crate) fn choose(index: usize) {
    edit(|editor| editor.go_to_problem(index));
    read(refresh);
    let Some(row) =
        read(|editor| editor.session().problems().get(index).map(|problem| row(index, problem)))
    else {
        return;
    };
    if !ui().report.with_untracked(|report| report.rows.contains(&row)) {
        ui().report.update(|report| report.rows.insert(0, row));
    }
    ui().problems_open.set(true);
    ui().chosen.set(Some((index, None)));
}

/// Goes to the next problem, or the one before.
pub(crate) fn step(by: isize) {
    let total = read(|editor| editor.session().problems().len()) as isize;
    let chosen =
        ui().chosen.with_untracked(|chosen| chosen.as_ref().map(|(index, _)| *index as isize + by));
    if total > 0 {
        choose(chosen.unwrap_or(by.min(0)).rem_euclid(total) as usize);
    }
}
