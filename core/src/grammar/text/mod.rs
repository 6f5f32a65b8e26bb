//! String productions, for the text inside symbols (Positional, section 5.6).

mod automaton;
mod chart;
mod network;

use std::sync::OnceLock;

use automaton::Automaton;
use network::Network;

/// An index into a language's string productions.
pub(crate) type TextRuleId = usize;

/// One string production.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TextRule {
    pub(crate) name: String,
    pub(crate) pattern: Pattern,
}

/// The right side of a string production. Its depth is within the limit on nesting.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pattern<Rule = TextRuleId> {
    Literal { text: String, caseless: bool },
    One(Class),
    Rule(Rule),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat { pattern: Box<Self>, optional: bool, many: bool },
}

/// A set of characters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Class {
    Any,
    Letter,
    Digit,
    /// White space within a line.
    Space,
    Newline,
    Range(char, char),
    Except(String),
}

impl Class {
    pub(crate) const NAMED: [(&str, Self); 5] = [
        ("any", Self::Any),
        ("letter", Self::Letter),
        ("digit", Self::Digit),
        ("space", Self::Space),
        ("newline", Self::Newline),
    ];

    /// The narrowest named class that holds the character.
    fn of(c: char) -> Self {
        match c {
            '\n' | '\r' => Self::Newline,
            _ if c.is_alphabetic() => Self::Letter,
            _ if c.is_numeric() => Self::Digit,
            _ if c.is_whitespace() => Self::Space,
            _ => Self::Any,
        }
    }

    /// Whether it holds a character, given as its code and its named class.
    fn holds(&self, code: u32, named: &Self) -> bool {
        match self {
            Self::Any => true,
            Self::Range(first, last) => (u32::from(*first)..=u32::from(*last)).contains(&code),
            Self::Except(others) => others.chars().all(|other| u32::from(other) != code),
            _ => self == named,
        }
    }
}

/// A language's string productions, with the recognizers that are built on first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextRules {
    rules: Vec<TextRule>,
    network: OnceLock<Network>,
    automata: Vec<OnceLock<Option<Automaton>>>,
}

impl TextRules {
    pub(crate) fn new(rules: Vec<TextRule>) -> Self {
        Self { automata: vec![OnceLock::new(); rules.len()], network: OnceLock::new(), rules }
    }

    pub(crate) fn rules(&self) -> &[TextRule] {
        &self.rules
    }

    /// Whether the rule derives the label, without the white space around it. The work is
    /// linear in the label: `None` says that a recursive rule used up that budget.
    pub(crate) fn matches(&self, rule: TextRuleId, label: &str) -> Option<bool> {
        let network = self.network.get_or_init(|| Network::new(&self.rules));
        match self.automata[rule].get_or_init(|| Automaton::new(network, rule)) {
            Some(automaton) => Some(automaton.accepts(label.trim())),
            None => chart::accepts(network, rule, label.trim()),
        }
    }

    /// The text that a rule spells out by its first choices, if it is that plain.
    pub(crate) fn example(&self, rule: TextRuleId) -> Option<String> {
        let (mut text, mut pending) = (String::new(), vec![&self.rules[rule].pattern]);
        // A rule may begin with itself.
        for _ in 0..100 {
            match pending.pop() {
                None => return Some(text).filter(|text| !text.is_empty()),
                Some(Pattern::Literal { text: more, .. }) => text += more,
                Some(Pattern::One(_)) => break,
                Some(Pattern::Rule(rule)) => pending.push(&self.rules[*rule].pattern),
                Some(Pattern::Sequence(parts)) => pending.extend(parts.iter().rev()),
                Some(Pattern::Choice(choices)) => pending.extend(choices.first()),
                Some(Pattern::Repeat { pattern, optional, .. }) => {
                    pending.extend((!optional).then_some(&**pattern));
                }
            }
        }
        None
    }
}

#[cfg(test)]
impl TextRules {
    /// The names of the rules that are left to the slower recognizer.
    pub(crate) fn without_automaton(&self) -> Vec<&str> {
        let network = Network::new(&self.rules);
        let rules = self.rules.iter().enumerate();
        rules
            .filter(|rule| Automaton::new(&network, rule.0).is_none())
            .map(|rule| &*rule.1.name)
            .collect()
    }
}

impl PartialEq for TextRules {
    fn eq(&self, other: &Self) -> bool {
        self.rules == other.rules
    }
}
