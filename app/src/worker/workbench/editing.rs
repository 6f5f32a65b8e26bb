//! For the code editor, and for the tools that write in it.

use diagrammar_core::workbench::{self, Fragment};

use super::source::{Offsets, file, library};
use crate::messages::editing::{
    AddProduction, Added, Change, Check, Checked, Complete, Completion, Explain, Explanation,
    Fault, FindDeclaration, Range, Rewrite,
};
use crate::worker::outcome::Outcome;

pub(crate) fn check(Check(text): Check) -> Outcome<Checked> {
    let (file, offsets) = (file(&text), Offsets::of(&text));
    let faults = file.diagnostics().iter().map(|it| match &it.language {
        // A fault in an extended language has no place in this text.
        Some(_) => Fault { range: [0; 2], line: 1, error: it.is_error, message: it.to_string() },
        None => Fault {
            range: offsets.units([it.range.start, it.range.end]),
            line: it.line,
            error: it.is_error,
            message: it.message.clone(),
        },
    });
    let highlights = file.highlights().into_iter();
    let highlights =
        highlights.map(|(at, it)| (offsets.units([at.start, at.end]), it.title().to_owned()));
    Ok(Checked { faults: faults.collect(), highlights: highlights.collect() })
}

pub(crate) fn complete(Complete { text, offset }: Complete) -> Outcome<Vec<Completion>> {
    let all = file(&text).completions(Offsets::of(&text).byte(offset)).into_iter();
    let all = all.map(|it| Completion {
        label: it.label,
        category: it.category.title().to_owned(),
        detail: it.detail,
        snippet: it.snippet,
    });
    Ok(all.collect())
}

pub(crate) fn explain(Explain { text, offset }: Explain) -> Outcome<Option<Explanation>> {
    let offsets = Offsets::of(&text);
    Ok(file(&text).hover(offsets.byte(offset)).map(|it| Explanation {
        range: offsets.units([it.range.start, it.range.end]),
        code: it.code,
        words: it.explanation,
    }))
}

pub(crate) fn find_declaration(call: FindDeclaration) -> Outcome<Option<Range>> {
    let offsets = Offsets::of(&call.text);
    let found = file(&call.text).definition(offsets.byte(call.offset));
    Ok(found.map(|at| offsets.units([at.start, at.end])))
}

pub(crate) fn rewrite(Rewrite { mut text, change }: Rewrite) -> Outcome<String> {
    let old = file(&text);
    match change {
        Change::Rename { offset, name } => {
            let places = old.rename(Offsets::of(&text).byte(offset), &name, &library)?;
            places.into_iter().rev().for_each(|place| text.replace_range(place, &name));
            Ok(text)
        }
        Change::Set { terminal, key, values } => {
            sound(workbench::set_properties(&old, &terminal, &key, &values)?, "")
        }
        Change::Ports { terminal, adding } => {
            let advice = " A symbol in a set or a choice needs a production of its own first.";
            let text = workbench::change_ports(&old, &terminal, adding)?;
            sound(text, if adding { advice } else { "" })
        }
        Change::AddTerminal { name, is_edge } => {
            sound(workbench::add_terminal(&old, &name, is_edge)?, "")
        }
    }
}

/// A tool that cannot show the text must not leave errors in it.
fn sound(text: String, advice: &str) -> Outcome<String> {
    match file(&text).diagnostics().iter().find(|it| it.is_error) {
        Some(error) => {
            let (line, message) = (error.line, &error.message);
            Err(format!("That would cause an error at line {line}: {message}{advice}").into())
        }
        None => Ok(text),
    }
}

pub(crate) fn add_production(call: AddProduction) -> Outcome<Added> {
    let AddProduction { text, diagram, ids, left, open } = call;
    let fragment = Fragment { diagram: &diagram.diagram()?, ids: &ids, left: &left, open };
    let [text, addition] = workbench::add_production(&text, &library, &fragment)?;
    Ok(Added { text, addition })
}
