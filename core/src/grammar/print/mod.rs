//! Writes a compiled grammar as XPG text, which loads again to an equal grammar.

mod declarations;

use std::fmt::{self, Display, Formatter};

use super::{
    Attribute, Constraint, Count, Grammar, Place, Production, Reinsertion, Side, Test, Value,
};

/// A grammar that displays as XPG text.
pub(crate) struct Xpg<'a>(pub(crate) &'a Grammar);

impl Display for Xpg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.declarations(f)?;
        for productions in self.0.productions.chunk_by(|a, b| a.left == b.left) {
            let left = &self.0.symbols[productions[0].left];
            writeln!(f, "\nnonterm {}( ({})", left.name, types(&left.attributes))?;
            for production in productions {
                self.production(f, production)?;
            }
            writeln!(f, ")")?;
        }
        self.checks(f)
    }
}

impl Xpg<'_> {
    /// The symbols and relations of a right side, on one line.
    pub(crate) fn right_side(&self, production: &Production) -> String {
        let constraint = |it: &Constraint| {
            let (not, name) =
                (if it.negated { "!" } else { "" }, &self.0.relations[it.relation].name);
            let back = if it.back > 0 { format!("(-{})", it.back) } else { String::new() };
            format!("{not}{name}({},{}){back}", it.from + 1, it.to + 1)
        };
        let parts = production.parts.iter().enumerate().map(|(index, part)| {
            let symbol = format!("{}{}", self.0.symbols[part.symbol].name, part.repeat.mark());
            let drivers = if part.drivers.is_empty() {
                "any".to_owned()
            } else {
                join(part.drivers.iter().map(constraint), " & ")
            };
            let relations =
                join([drivers].into_iter().chain(part.testers.iter().map(constraint)), " ^ ");
            if index == 0 { symbol } else { format!("{relations} {symbol}") }
        });
        join(parts, " ")
    }

    fn production(&self, f: &mut Formatter<'_>, production: &Production) -> fmt::Result {
        write!(f, "    -> {}", self.right_side(production))?;
        if !production.description.is_empty() {
            write!(f, "\n        {}", quoted(&production.description))?;
        }
        for condition in &production.conditions {
            let word = if condition.disambiguates { "when" } else { "where" };
            write!(
                f,
                "\n        {word} {}{}",
                self.test(&condition.test),
                message(&condition.message)
            )?;
        }
        for order in &production.order {
            let side = match order.towards {
                Side::Right => "left",
                Side::Left => "right",
                Side::Down => "top",
                Side::Up => "bottom",
            };
            let parts = join(order.parts.iter().map(|part| format!("${}", part + 1)), ", ");
            write!(f, "\n        order {parts} by {side}")?;
        }
        if !production.open.is_empty() {
            write!(f, "\n        open {}", join(production.open.iter().map(place), ", "))?;
        }
        writeln!(f, ";")?;

        let attributes = &self.0.symbols[production.left].attributes;
        let assignments = attributes.iter().zip(&production.synthesize).enumerate().map(
            |(index, (attribute, it))| {
                let word = if *attribute == Attribute::Point { "attachPoint" } else { "area" };
                format!("$$.{word}[{}] = {};", index + 1, value(it))
            },
        );
        if !attributes.is_empty() {
            writeln!(f, "    {{ {} }}", join(assignments, " "))?;
        }
        if !production.reinsert.is_empty() {
            writeln!(
                f,
                "    {{ {} }}",
                join(production.reinsert.iter().map(|it| self.reinsertion(it)), " ")
            )?;
        }
        Ok(())
    }

    fn test(&self, test: &Test) -> String {
        let not = |negated: &bool| if *negated { "not " } else { "" };
        match test {
            Test::Remote { place: at, relation, targets, count: range } => {
                let targets = targets.iter().map(|&(symbol, index)| {
                    format!("{}[{}]", self.0.symbols[symbol].name, index + 1)
                });
                format!(
                    "{} {} {} {{{}}}",
                    count(*range),
                    place(at),
                    self.0.relations[*relation].name,
                    join(targets, ", ")
                )
            }
            Test::Related { left, relation, right, negated } => {
                format!(
                    "{}{} {} {}",
                    not(negated),
                    place(left),
                    self.0.relations[*relation].name,
                    place(right)
                )
            }
            Test::Label { part, rule, negated } => {
                format!("{}${} {}", not(negated), part + 1, self.label_test(*rule))
            }
        }
    }

    fn label_test(&self, rule: Option<usize>) -> String {
        rule.map_or("labelled".to_owned(), |rule| {
            format!("matches {}", self.0.text.rules()[rule].name)
        })
    }

    fn reinsertion(&self, reinsertion: &Reinsertion) -> String {
        let when = reinsertion
            .when
            .as_ref()
            .map(|(it, range)| format!(" if {} {}", count(*range), value(it)));
        let when = when.unwrap_or_default();
        if let Some(part) = reinsertion.preserves {
            return format!("preserve({}){when};", part + 1);
        }
        let values = join(reinsertion.synthesize.iter().map(value), ", ");
        format!("insert {}({values}){when};", self.0.symbols[reinsertion.symbol].name)
    }
}

fn join(items: impl Iterator<Item = String>, separator: &str) -> String {
    items.collect::<Vec<String>>().join(separator)
}

fn place(place: &Place) -> String {
    format!("${}[{}]", place.part + 1, place.attribute + 1)
}

fn value(value: &Value) -> String {
    if value.union.is_empty() {
        return "_".to_owned();
    }
    let union = join(value.union.iter().map(place), " + ");
    join([union].into_iter().chain(value.minus.iter().map(place)), " - ")
}

fn count(count: Count) -> String {
    match (count.min, count.max) {
        (1, None) => "some".to_owned(),
        (0, Some(0)) => "no".to_owned(),
        (min, None) => format!("at least {min}"),
        (0, Some(max)) => format!("at most {max}"),
        (min, Some(max)) if min == max => format!("exactly {min}"),
        (min, Some(max)) => format!("{min} to {max}"),
    }
}

fn types(attributes: &[Attribute]) -> String {
    let runs = attributes.chunk_by(PartialEq::eq).map(|run| {
        let name = if run[0] == Attribute::Point { "AttachPoint" } else { "Area" };
        if run.len() == 1 { name.to_owned() } else { format!("{name}:{}", run.len()) }
    });
    join(runs, ", ")
}

fn quoted(text: &str) -> String {
    let escapes = [('\\', r"\\"), ('"', "\\\""), ('\n', r"\n"), ('\r', r"\r"), ('\t', r"\t")];
    format!(
        "\"{}\"",
        escapes.iter().fold(text.to_owned(), |text, (c, escape)| text.replace(*c, escape))
    )
}

/// Text that may be left out, with the space before it.
fn message(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!(" {}", quoted(text)) }
}
