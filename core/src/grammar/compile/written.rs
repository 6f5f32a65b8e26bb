//! The productions as they were written, for pictures of them: not reordered, not copied, and
//! not dropped where the start symbol does not lead to them.

use super::{Compiler, Library, extend};
use crate::grammar::diagnostic::{Faults, Sources, Span};
use crate::grammar::read::syntax::File;
use crate::grammar::{Grammar, Place, Production, RelationId};

pub(crate) struct Written {
    /// With the symbols as they were declared.
    pub(crate) grammar: Grammar,
    pub(crate) file: File,
    pub(crate) sources: Sources,
    pub(crate) productions: Vec<WrittenProduction>,
}

pub(crate) struct WrittenProduction {
    pub(crate) production: Production,
    /// What its joints, or its drivers and testers, demand.
    pub(crate) relations: Vec<(Place, RelationId, Place)>,
    /// Its right side. The spellings of one choice share it.
    pub(crate) span: Span,
}

/// `None` if the text has errors.
pub(crate) fn written(text: &str, library: Library) -> Option<Written> {
    let (mut sources, mut faults) = (Sources::default(), Faults::default());
    let file = extend::read_with_bases(text, library, &mut sources, &mut faults)?;
    let (compiler, drafts) = Compiler::run(&file, &sources, faults, false);
    let mut grammar = compiler.grammar;
    if compiler.faults.errors() > 0 {
        // XPG text may be meant with its areas numbered first.
        grammar = super::analyse(text, library).grammar?;
    }
    let spans = file.positional_rules.iter().flat_map(|rule| &rule.alternatives).map(|it| it.span);
    let positional = grammar.productions.iter().zip(spans).map(|(production, span)| {
        let demanded = production.relations().filter(|(_, it, _)| !it.negated);
        let relations = demanded.map(|(a, it, b)| (a, it.relation, b)).collect();
        WrittenProduction { production: production.clone(), relations, span }
    });
    let drafted = drafts.into_iter().map(|draft| {
        let joints = draft.joints.iter();
        let relations =
            joints.flat_map(|it| it.others.iter().map(|&b| (it.centre, it.relation, b)));
        let relations = relations.collect();
        WrittenProduction { production: draft.production, relations, span: draft.span }
    });
    let productions = positional.chain(drafted).collect();
    Some(Written { grammar, file, sources, productions })
}
