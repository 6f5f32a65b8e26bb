//! Resolves the names in text productions, warnings and `acyclic` rules.

use super::names::{Entity, Space};
use super::{Compiler, all};
use crate::grammar::read::syntax::{File, Kinds, Name, WarningDeclaration};
use crate::grammar::text::{Class, Pattern, TextRule, TextRules};
use crate::grammar::warning::{Check, Need, Only, Warning};
use crate::grammar::{Acyclic, KindId};

/// The most warnings in a language. Each is checked after every edit.
const MAX_WARNINGS: usize = 200;
const MAX_ACYCLIC: usize = 16;

impl Compiler<'_> {
    pub(super) fn declare_text(&mut self, file: &File) {
        for (id, (name, _)) in file.text.iter().enumerate() {
            let builtin = Class::NAMED.iter().any(|(word, _)| *word == name.text);
            if builtin || name.text == "except" || name.text == "caseless" {
                self.faults.error(name.span, format!("`{}` has a meaning of its own.", name.text));
            }
            self.declare(Space::Text, name, Entity::Text(id));
        }
        let rule = |(name, pattern): &(Name, _)| TextRule {
            name: name.text.clone(),
            pattern: self.pattern(pattern),
        };
        self.grammar.text = TextRules::new(file.text.iter().map(rule).collect());
    }

    fn pattern(&mut self, pattern: &Pattern<Name>) -> Pattern {
        let mut each = |items: &[_]| items.iter().map(|item| self.pattern(item)).collect();
        match pattern {
            Pattern::Sequence(items) => Pattern::Sequence(each(items)),
            Pattern::Choice(items) => Pattern::Choice(each(items)),
            Pattern::Literal { text, caseless } => {
                Pattern::Literal { text: text.clone(), caseless: *caseless }
            }
            Pattern::One(class) => Pattern::One(class.clone()),
            Pattern::Rule(name) => {
                self.text_rule(name).map_or(Pattern::One(Class::Any), Pattern::Rule)
            }
            Pattern::Repeat { pattern, optional, many } => Pattern::Repeat {
                pattern: Box::new(self.pattern(pattern)),
                optional: *optional,
                many: *many,
            },
        }
    }

    pub(super) fn declare_warnings(&mut self, file: &File) {
        if let Some(extra) = file.warnings.get(MAX_WARNINGS) {
            let message = format!("This is over the limit of {MAX_WARNINGS} warnings.");
            self.faults.error(extra.subjects[0].span, message);
        }
        self.grammar.warnings = file.warnings.iter().filter_map(|it| self.warning(it)).collect();
    }

    pub(super) fn declare_acyclic(&mut self, file: &File) {
        if let Some((extra, _)) = file.acyclic.get(MAX_ACYCLIC) {
            let message = format!("This is over the limit of {MAX_ACYCLIC} `acyclic` rules.");
            self.faults.error(extra[0].span, message);
        }
        for (names, message) in file.acyclic.iter().take(MAX_ACYCLIC) {
            let Some(edges) = self.edges(names, "A cycle") else { continue };
            self.check_alike(&edges, &names[0]);
            self.grammar.acyclic.push(Acyclic { edges, message: message.clone() });
        }
    }

    fn warning(&mut self, declaration: &WarningDeclaration) -> Option<Warning> {
        let WarningDeclaration { is_info, code, subjects, only, check, given, message } =
            declaration;
        let code = code.as_ref().map_or(check.code(), |code| &code.text).to_owned();
        let about_edges = match check {
            Check::Needs(_) | Check::Reachable { .. } => Some(false),
            Check::Label { from: Some(_), .. }
            | Check::Touches(_)
            | Check::Acyclic
            | Check::Deterministic { .. } => Some(true),
            _ => None,
        };
        let only = self
            .only(only, matches!(check, Check::Needs(_) | Check::Touches(_) | Check::Label { .. }));
        let given =
            all(given.iter().map(|(kinds, count)| Some((self.kinds(kinds, None)?, *count))));
        let (subjects, check) = (self.kinds(subjects, about_edges), self.check(check));
        if let (Some(edges), Some(Check::Acyclic)) = (&subjects, &check) {
            self.check_alike(edges, &declaration.subjects[0]);
        }
        let names_symbol = !matches!(check, Some(Check::Exists));
        for placeholder in message.text.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
            if !names_symbol {
                self.faults
                    .error(message.span, "This warning is about no symbol, so it can name none.");
            } else if !["symbol", "label"].contains(&placeholder.0) {
                self.faults.error(
                    message.span,
                    "A message may hold `{symbol}` and `{label}`, and no other braces.",
                );
            }
        }
        Some(Warning {
            is_info: *is_info,
            code,
            subjects: subjects?,
            only: only?,
            check: check?,
            given: given?,
            message: message.text.clone(),
        })
    }

    /// A cycle of undirected edges is another thing than one of directed edges.
    fn check_alike(&mut self, edges: &[KindId], name: &Name) {
        let undirected = |&edge: &KindId| self.grammar.kinds[edge].undirected;
        if edges.iter().any(undirected) && !edges.iter().all(undirected) {
            self.faults
                .error(name.span, "`acyclic` takes undirected edges or others, but not both.");
        }
    }

    fn only(&mut self, only: &Only<Kinds, Name>, is_local: bool) -> Option<Only> {
        let Only { matching, negated, outside } = only;
        if let Some(name) = matching.iter().chain(outside.iter().flatten()).find(|_| !is_local) {
            let message =
                "Only `needs`, `touches`, `labelled` and `matches` can be for some of a kind.";
            self.faults.error(name.span, message);
        }
        let (matching, outside) =
            (self.optional_text_rule(matching.as_ref()), self.nodes(outside.as_ref()));
        Some(Only { matching: matching?, negated: *negated, outside: outside? })
    }

    fn check(&mut self, check: &Check<Kinds, Name>) -> Option<Check> {
        Some(match check {
            Check::Exists => Check::Exists,
            Check::Needs(choices) => {
                let mut needs = |needs: &Vec<_>| all(needs.iter().map(|need| self.need(need)));
                Check::Needs(all(choices.iter().map(&mut needs))?)
            }
            Check::Label { from, rule, negated } => {
                let (from, rule) =
                    (self.nodes(from.as_ref()), self.optional_text_rule(rule.as_ref()));
                Check::Label { from: from?, rule: rule?, negated: *negated }
            }
            Check::Reachable { sources, edges, entering } => {
                let (sources, edges) =
                    (self.kinds(sources, Some(false)), self.kinds(edges, Some(true)));
                let entering = self.nodes(entering.as_ref())?;
                Check::Reachable { sources: sources?, edges: edges?, entering }
            }
            Check::Touches(nodes) => Check::Touches(self.kinds(nodes, Some(false))?),
            Check::Acyclic => Check::Acyclic,
            Check::Unique { per_container } => Check::Unique { per_container: *per_container },
            Check::Deterministic { separator } => {
                Check::Deterministic { separator: separator.clone() }
            }
        })
    }

    fn need(&mut self, need: &Need<Kinds, Name>) -> Option<Need> {
        let edges = self.kinds(&need.edges, Some(true));
        let matching = self.optional_text_rule(need.matching.as_ref())?;
        Some(Need { count: need.count, incoming: need.incoming, edges: edges?, matching })
    }

    fn nodes(&mut self, names: Option<&Kinds>) -> Option<Option<Vec<KindId>>> {
        names.map_or(Some(None), |names| self.kinds(names, Some(false)).map(Some))
    }

    /// Kinds that are all edges, or all nodes, if `edges` says which.
    fn kinds(&mut self, names: &[Name], edges: Option<bool>) -> Option<Vec<KindId>> {
        all(self.members(names)?.into_iter().map(|(member, name)| {
            let is_edge = member.kind.map(|kind| self.grammar.kinds[kind].role.is_edge());
            let wanted = match edges {
                _ if is_edge.is_some() && (edges.is_none() || edges == is_edge) => {
                    return member.kind;
                }
                Some(true) => "edges",
                Some(false) => "nodes",
                None => "what people draw",
            };
            self.faults.fail(
                name.span,
                format!("This check is for {wanted}, and not for `{}`.", name.text),
            )
        }))
    }
}
