//! Tests of the readers, the compiler and the printer.

mod compiling;
mod diagnostics;
mod mutation;
mod shipped;
mod text;

use super::{Grammar, Xpg, analyse};

fn library(name: &str) -> Option<String> {
    diagrammar_languages::source(name).map(str::to_owned)
}

fn faults(text: &str) -> Vec<String> {
    analyse(text, &library).diagnostics.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn compile(text: &str) -> Grammar {
    let analysis = analyse(text, &library);
    analysis.entered.or(analysis.grammar).unwrap_or_else(|| panic!("{}", faults(text).join("\n")))
}

/// Checks that the printed grammar loads again to an equal one, but for its places in the file.
#[track_caller]
fn assert_round_trip(grammar: &Grammar) {
    let printed = Xpg(grammar).to_string();
    let mut reloaded = compile(&printed);
    for (new, old) in reloaded.productions.iter_mut().zip(&grammar.productions) {
        (new.line, new.written) = (old.line, old.written.clone());
    }
    assert!(reloaded == *grammar, "{printed}\nloads as\n{}", Xpg(&reloaded));
}

/// A `.mg` file with these non-terminals and rules, and a stock of everything else.
fn with_rules(non_terminals: &str, rules: &str) -> String {
    format!(
        "relations {{ link(AttachPoint, AttachPoint); left(Area, Area) : right(Area, Area); }}
terminals {{ a(AttachPoint); b(AttachPoint:2); c(AttachPoint:2); box(Area); both(Area, AttachPoint); }}
non-terminals {{ {non_terminals} }}
rules {{ tiepoint x, y; link l, m, n; right r;
{rules}
}}"
    )
}
