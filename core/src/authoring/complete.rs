//! What may be typed at a place. It goes by the tokens before it, which need not parse.

use std::ops::Range;

use super::vocabulary::{self as words, Words};
use super::{Category, LanguageFile, range};
use crate::grammar::compile::names::{Entity, Entry};
use crate::grammar::read::lexer::Value;

/// Something that may be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What the list shows, and what to insert where snippets are not understood.
    pub label: String,
    /// What it is.
    pub category: Category,
    /// A few words about it.
    pub detail: String,
    /// What to insert instead, with tab stops written as `$1` and `${1:default}`.
    pub snippet: Option<String>,
    /// Whether the label only describes the snippet, and is not to be inserted itself.
    pub is_template: bool,
}

/// Where a place is.
#[derive(Debug, Default)]
struct Context<'a> {
    /// The word that began the section.
    section: &'a str,
    /// The brackets that are open, from the section's own on.
    brackets: Vec<&'a str>,
    /// The tokens of the statement so far.
    statement: Vec<&'a str>,
}

impl Context<'_> {
    fn in_arguments(&self) -> bool {
        self.brackets.len() > 1 && self.brackets.last() == Some(&"(")
    }

    /// The keywords and the sorts of name that fit here.
    fn fitting(&self) -> (&'static [Words], &'static [Category]) {
        use Category::{Joint, NonTerminal, Relation, Set, Terminal, TextRule, TiePoint};
        let (first, depth) = (self.statement.first().copied(), self.brackets.len());
        match self.section {
            _ if first == Some("set") && self.statement.contains(&"=") => {
                (&[], &[Terminal, NonTerminal, Set])
            }
            _ if first == Some("StartSymbol")
                || (self.section, first) == ("language", Some("start")) =>
            {
                (&[], &[NonTerminal])
            }
            "nonterm" if depth > 0 && self.in_arguments() && !self.statement.contains(&"->") => {
                (&[words::TYPES], &[])
            }
            _ if (self.section == "nonterm" && depth > 0)
                || (depth == 0 && self.statement.contains(&"->")) =>
            {
                (&[words::POSITIONAL, words::CLAUSES], &[Terminal, NonTerminal, Relation, TextRule])
            }
            _ if depth == 0 && first.is_none() => (&[words::TOP], &[]),
            _ if depth == 0 && first == Some("nonterm") => (&[], &[NonTerminal]),
            _ if depth == 0 => (&[], &[]),
            "rules" if self.in_arguments() => (&[], &[Joint, TiePoint]),
            "rules" if first.is_none() => (&[words::RULE_STARTS], &[NonTerminal, Relation]),
            "rules" if first == Some("acyclic") => (&[], &[Terminal, Set]),
            "rules" if self.has_clause() => (
                &[words::CLAUSES],
                &[Terminal, NonTerminal, Set, Joint, TiePoint, Relation, TextRule],
            ),
            "rules" => (&[words::CLAUSES], &[Terminal, NonTerminal, Set]),
            "translation" => (&[words::TRANSLATING], &[Terminal, NonTerminal, Set, TextRule]),
            "text" => (&[words::PATTERNS], &[TextRule]),
            "warnings" => (&[words::CHECKS], &[Terminal, Set, TextRule]),
            _ if self.in_arguments() => (&[words::TYPES], &[]),
            "relations" | "movements" if self.statement.contains(&"=") => {
                (&[words::MEANINGS], &[Terminal, Set])
            }
            _ if first.is_some() => (&[], &[]),
            "language" => (&[words::SETTINGS], &[]),
            "relations" | "movements" => (&[words::NEW_RELATIONS], &[]),
            "terminals" if depth > 1 => (&[words::PROPERTIES], &[]),
            "terminals" => (&[words::NEW_TERMINALS], &[]),
            _ => (&[], &[]),
        }
    }

    fn has_clause(&self) -> bool {
        let mut alternative = self.statement.iter().rev().take_while(|&&token| token != "|");
        alternative.any(|token| ["where", "when", "unless", "order"].contains(token))
    }
}

impl LanguageFile {
    /// What may be typed here, names first. It does not narrow by the word being typed.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        let is_prose = |(place, _): &(Range<usize>, Category)| {
            let is_closed = self.text[place.start + 1..place.end].ends_with(['"', '/']);
            place.start < offset && (offset < place.end || (offset == place.end && !is_closed))
        };
        let mut highlights = self.highlights();
        highlights.retain(|(_, category)| matches!(category, Category::Text | Category::Comment));
        if highlights.iter().any(is_prose) {
            return Vec::new();
        }
        let context = self.context(offset);
        let (_, categories) = context.fitting();
        let names = self.analysis.names.entries.iter().filter_map(|entry| {
            let category = self.category(entry).filter(|category| categories.contains(category))?;
            let snippet = self
                .arguments(entry)
                .filter(|_| context.section == "rules" && context.brackets.len() == 1);
            Some(Completion {
                label: entry.name.text.clone(),
                category,
                detail: category.title().to_owned(),
                snippet,
                is_template: false,
            })
        });
        names.chain(self.keywords(offset)).collect()
    }

    pub(super) fn keywords(&self, offset: usize) -> Vec<Completion> {
        let context = self.context(offset);
        let is_property =
            context.section == "terminals" && context.brackets.len() > 1 && !context.in_arguments();
        let values =
            context.statement.first().filter(|_| is_property).map(|key| words::values(key));
        let listed = context.fitting().0.iter().copied().flatten().copied();
        let all = listed.chain(values.into_iter().flatten().map(|word| (word, "", "")));
        all.map(|(label, snippet, detail)| Completion {
            label: label.to_owned(),
            category: Category::Keyword,
            detail: detail.to_owned(),
            snippet: (!snippet.is_empty()).then(|| snippet.to_owned()),
            is_template: label.starts_with("new "),
        })
        .collect()
    }

    /// A symbol with a tab stop for each of its arguments.
    fn arguments(&self, entry: &Entry) -> Option<String> {
        let Entity::Symbol(member) = entry.entity else { return None };
        let count = self.analysis.symbols[member.symbol?].attributes.len();
        let stops: Vec<String> = (1..=count).map(|stop| format!("${{{stop}:_}}")).collect();
        (count > 0).then(|| format!("{}({})", entry.name.text, stops.join(", ")))
    }

    fn context(&self, offset: usize) -> Context<'_> {
        let mut context = Context::default();
        for pair in self.tokens.windows(2) {
            let (token, text, next) =
                (&pair[0], &self.text[range(pair[0].span)], &self.text[range(pair[1].span)]);
            let is_being_typed = token.span.end == offset && matches!(token.value, Value::Word(_));
            if token.span.end > offset || is_being_typed {
                break;
            }
            let is_section = words::TOP.iter().any(|(word, ..)| *word == text);
            // A section that starts a line ends any that was left open.
            let interrupts =
                token.starts_line && (text == "nonterm" || (next == "{" && text != "text"));
            if is_section
                && (interrupts || (context.brackets.is_empty() && context.statement.is_empty()))
            {
                context = Context { section: text, ..Context::default() };
            }
            context.statement.push(text);
            match text {
                "{" | "(" => context.brackets.push(text),
                ")" => drop(context.brackets.pop_if(|open| *open == "(")),
                "}" => while context.brackets.pop().is_some_and(|open| open != "{") {},
                ";" => {
                    while context.in_arguments() {
                        context.brackets.pop();
                    }
                }
                _ => {}
            }
            let is_block = context.section == "terminals" || context.section == "nonterm";
            let bounds_statement = match text {
                "{" => is_block || context.brackets.len() == 1,
                "(" => context.brackets.len() == 1 && context.statement.get(1) != Some(&"->"),
                "}" => is_block || context.brackets.is_empty(),
                ")" => context.brackets.is_empty() && context.statement.get(1) != Some(&"->"),
                _ => text == ";",
            };
            if bounds_statement {
                context.statement.clear();
            }
        }
        context
    }
}
