//! Labels for the symbols of a random sentence.

use fastrand::Rng;

use crate::grammar::text::{Class, Pattern, TextRules};
use crate::grammar::{Fill, Kind, LabelPlace, TextRuleId};

/// About how wide a letter is.
const LETTER_WIDTH: f64 = 8.5;
/// How many texts are made up in search of one that fits.
const TRIES: usize = 40;
/// After so many steps, making up a text takes the short ways, and after ten times as many it ends.
const STEPS: usize = 40;

/// The kind's title and a number if there is room, or else a letter. An edge or a mark has none.
pub(super) fn usual(kind: &Kind, earlier_alike: usize, earlier_nodes: usize) -> String {
    let is_sign = kind.fill == Fill::Solid || kind.label_place == LabelPlace::Below;
    if kind.role.is_edge() || is_sign {
        return String::new();
    }
    let named = format!("{} {}", kind.title, earlier_alike + 1);
    if named.chars().count() as f64 * LETTER_WIDTH + 16.0 <= kind.width {
        return named;
    }
    let letter = char::from(b'A' + (earlier_nodes % 26) as u8);
    letter.to_string().repeat(1 + earlier_nodes / 26)
}

/// The usual label, or another if that is not as demanded. A demand without a rule is for any
/// text at all, and one with `true` is for the opposite.
pub(super) fn fitting(
    text: &TextRules,
    usual: String,
    demands: &[(Option<TextRuleId>, bool)],
    random: &mut Rng,
) -> String {
    let fits = |label: &String| {
        demands.iter().all(|&(rule, negated)| match rule {
            Some(rule) => text.matches(rule, label) == Some(!negated),
            None => label.trim().is_empty() == negated,
        })
    };
    let rules = demands.iter().filter(|demand| !demand.1).filter_map(|demand| demand.0);
    let plain = [
        usual.clone(),
        random.lowercase().to_string(),
        String::new(),
        "1".to_owned(),
        "?".to_owned(),
    ];
    let made_up = rules.cycle().take(TRIES).map(|rule| make_up(text, rule, random));
    plain.into_iter().chain(made_up).find(fits).unwrap_or(usual)
}

fn make_up(text: &TextRules, rule: TextRuleId, random: &mut Rng) -> String {
    let (mut label, mut pending) = (String::new(), vec![&text.rules()[rule].pattern]);
    for step in 0..10 * STEPS {
        let Some(pattern) = pending.pop() else { break };
        match pattern {
            Pattern::Literal { text, .. } => label.push_str(text),
            Pattern::One(class) => label.push(character(class, random)),
            Pattern::Rule(rule) => pending.push(&text.rules()[*rule].pattern),
            Pattern::Sequence(items) => pending.extend(items.iter().rev()),
            Pattern::Choice(choices) => pending.extend(random.choice(choices)),
            Pattern::Repeat { pattern, optional, many } => {
                let least = usize::from(!optional);
                let most = if step > STEPS { least } else { 1 + 2 * usize::from(*many) };
                pending.extend(std::iter::repeat_n(&**pattern, random.usize(least..=most)));
            }
        }
    }
    label.trim().to_owned()
}

fn character(class: &Class, random: &mut Rng) -> char {
    match class {
        Class::Any | Class::Letter => random.lowercase(),
        Class::Digit => random.digit(10),
        Class::Space => ' ',
        Class::Newline => '\n',
        Class::Range(first, last) => random.char(*first..=*last.max(first)),
        Class::Except(others) => {
            let mut plain = std::iter::once(random.lowercase()).chain('0'..).take(1000);
            plain.find(|&it| !others.contains(it)).unwrap_or('?')
        }
    }
}
