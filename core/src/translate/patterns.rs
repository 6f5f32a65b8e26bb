//! Matches a rule's patterns and tests its guard.

use super::machine::{Machine, STEP_BYTES, Scope, Value};
use crate::Error;
use crate::grammar::translation::model::{Guard, Pattern, Rule, Shape, Test, Variable};

impl<'a> Machine<'a> {
    pub(super) fn matches_rule(
        &mut self,
        rule: &'a Rule,
        values: &[Value<'a>],
        scope: Scope,
    ) -> Result<bool, Error> {
        for (pattern, value) in rule.patterns.iter().zip(values) {
            if !self.bind(pattern, value, scope)? {
                return Ok(false);
            }
        }
        'choices: for guards in &rule.guard {
            for guard in guards {
                if self.holds(guard, scope)? == guard.negated {
                    continue 'choices;
                }
            }
            return Ok(true);
        }
        Ok(rule.guard.is_empty())
    }

    fn bind(
        &mut self,
        pattern: &'a Pattern,
        value: &Value<'a>,
        scope: Scope,
    ) -> Result<bool, Error> {
        let value = match (value, &pattern.shape) {
            // Of a list, it keeps the members that are such symbols.
            (Value::List(members), shape @ Shape::Symbols { .. }) => {
                let mut kept = Vec::new();
                for member in members.iter() {
                    kept.extend(self.fits(shape, member, scope)?.then(|| member.clone()));
                }
                self.list(kept)?
            }
            (_, shape) if self.fits(shape, value, scope)? => value.clone(),
            _ => return Ok(false),
        };
        if let Some(variable) = pattern.variable {
            self.variables[scope + variable] = value;
        }
        Ok(true)
    }

    fn fits(&mut self, shape: &'a Shape, value: &Value<'a>, scope: Scope) -> Result<bool, Error> {
        let branch = match value.members() {
            [Value::Branch(branch)] => Some(&self.tree.branches[*branch]),
            _ => None,
        };
        match shape {
            Shape::Any => Ok(true),
            Shape::Symbols { kinds, forms } => {
                self.spend(1 + (kinds.len() + forms.len()) / STEP_BYTES)?;
                let slot = if let [only] = value.members() { self.subject(only) } else { None };
                let kind = slot.and_then(|slot| self.kinds[slot as usize]);
                Ok(kind.is_some_and(|kind| kinds.contains(&kind))
                    || branch.is_some_and(|branch| forms.contains(&branch.form)))
            }
            Shape::Parts(forms, patterns) => {
                self.spend(forms.len() / STEP_BYTES)?;
                let Some(branch) = branch.filter(|it| forms.contains(&it.form)) else {
                    return Ok(false);
                };
                let (lists, mut rest) =
                    (&self.source.notation.forms[branch.form].lists, &branch.children[..]);
                for (item, pattern) in patterns.iter().enumerate() {
                    let own;
                    (own, rest) = rest.split_at(rest.partition_point(|child| child.0 == item));
                    let value = match own {
                        [(_, child)] if !lists[item] => Value::from(*child),
                        _ => self.list(own.iter().map(|&(_, child)| child.into()).collect())?,
                    };
                    if !self.nested(|this| this.bind(pattern, &value, scope))? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Shape::Text { start, gaps } => {
                let text = self.read(value)?;
                let Some(found) = cut(text.text.trim(), start, gaps) else { return Ok(false) };
                for (variable, piece) in found {
                    self.variables[scope + variable] = Value::text(piece.trim(), text.origin);
                }
                Ok(true)
            }
        }
    }

    fn holds(&mut self, guard: &'a Guard, scope: Scope) -> Result<bool, Error> {
        let subject = self.evaluate(&guard.subject, scope)?;
        Ok(match &guard.test {
            Test::Exists => {
                for member in subject.members() {
                    let is_drawn = matches!(member, Value::Symbol(..) | Value::Branch(_));
                    if is_drawn || !self.read(member)?.text.is_empty() {
                        return Ok(true);
                    }
                }
                false
            }
            Test::Once => {
                let key = self.read(&subject)?;
                self.asked.insert(key.text.clone())
            }
            Test::Is(shape) => self.fits(shape, &subject, scope)?,
            Test::Matches(rule) => {
                let text = self.read(&subject)?;
                self.spend(text.text.len() / 4)?;
                self.source.grammar.text.matches(*rule, &text.text) == Some(true)
            }
            Test::Equals(other) => {
                let other = self.evaluate(other, scope)?;
                self.read(&subject)?.text == self.read(&other)?.text
            }
            Test::Before(other) => {
                let other = self.evaluate(other, scope)?;
                let rank = |value| {
                    let slot = self.subject(value)?;
                    Some((self.diagram.at(slot)?.as_edge().is_some(), slot))
                };
                rank(&subject) < rank(&other)
            }
        })
    }
}

/// What each gap takes: all up to the first place where its text stands, or for the last gap, up to
/// that text at the very end. Nothing is tried twice, and the case of ASCII letters is ignored.
fn cut<'t>(
    text: &'t str,
    start: &str,
    gaps: &[(Option<Variable>, String)],
) -> Option<Vec<(Variable, &'t str)>> {
    let lower = text.to_ascii_lowercase();
    let mut at = lower.starts_with(start).then_some(start.len())?;
    let mut found = Vec::new();
    for (index, (variable, after)) in gaps.iter().enumerate() {
        let rest = &lower[at..];
        let is_last = index + 1 == gaps.len();
        let length =
            if is_last { rest.strip_suffix(&**after)?.len() } else { rest.find(&**after)? };
        found.extend(variable.map(|variable| (variable, &text[at..at + length])));
        at += length + after.len();
    }
    (at == text.len()).then_some(found)
}
