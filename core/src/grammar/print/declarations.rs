//! Writes all of a grammar but its productions.

use std::fmt::{self, Formatter};

use super::{Xpg, count, join, message, quoted, types};
use crate::grammar::text::{Class, Pattern};
use crate::grammar::warning::{Check, Need, Only};
use crate::grammar::words::{
    ALIGNMENTS, END_ORDERS, ENDS, FILLS, FLOWS, HEADS, LABEL_PLACES, LINES, ROLES, ROUTES, SHAPES,
};
use crate::grammar::{
    Attribute, GrammarSymbol, Heading, Kind, KindId, Meaning, Relation, Role, Shape, Side,
    SymbolClass, TextRuleId,
};

impl Xpg<'_> {
    pub(super) fn declarations(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let grammar = self.0;
        let mut settings = vec![format!("description {};", quoted(&grammar.description))];
        settings.extend(grammar.order_free.then(|| "order-free;".to_owned()));
        settings.extend(grammar.unambiguous.then(|| "unambiguous;".to_owned()));
        settings.push(format!("tolerance {};", grammar.tolerance));
        writeln!(f, "language {} {} {{", quoted(&grammar.name), quoted(&grammar.title))?;
        writeln!(f, "    {}\n}}\n", settings.join("\n    "))?;
        writeln!(f, "StartSymbol: {};", grammar.symbols[grammar.start].name)?;

        let non_terminals =
            grammar.symbols.iter().filter(|it| it.class == SymbolClass::NonTerminal);
        let non_terminals =
            non_terminals.map(|it| format!("{}{};", signature(it), message(&it.title)));
        section(f, "nonTerminals(", non_terminals, ")")?;
        section(f, "terminals(", self.terminals().into_iter(), ")")?;
        let relations = grammar.relations.iter().enumerate().filter(|(id, it)| *id <= it.inverse);
        section(f, "movements(", relations.map(|(id, it)| self.relation(it, id != it.inverse)), ")")
    }

    /// Symbols and kinds, merged so that each list keeps its order.
    fn terminals(&self) -> Vec<String> {
        let outside = |kind: &Kind| {
            format!("{}{}", self.outside_name(kind), looks(kind, &self.outside_name(kind)))
        };
        let (mut lines, mut next) = (Vec::new(), 0);
        for symbol in &self.0.symbols {
            match symbol.class {
                SymbolClass::Drawn(kind) => {
                    lines.extend(self.0.kinds[next..kind].iter().map(outside));
                    lines.push(signature(symbol) + &looks(&self.0.kinds[kind], &symbol.name));
                    next = kind + 1;
                }
                SymbolClass::Fictitious => lines.push(format!(
                    "{} {} {{ fictitious; }}",
                    signature(symbol),
                    quoted(&symbol.title)
                )),
                SymbolClass::NonTerminal => {}
            }
        }
        lines.extend(self.0.kinds[next..].iter().filter(|it| it.role != Role::Note).map(outside));
        lines
    }

    /// A name for a wire or a frame, which has no symbol to take one from.
    fn outside_name(&self, kind: &Kind) -> String {
        let is_word = !kind.name.is_empty()
            && crate::grammar::read::lexer::word(&kind.name) == kind.name.len();
        let place = || self.0.kinds.iter().position(|other| other.name == kind.name).unwrap_or(0);
        let mut name = if is_word { kind.name.clone() } else { format!("kind__{}", place()) };
        while self.0.symbols.iter().any(|symbol| symbol.name == name) {
            name.push('_');
        }
        name
    }

    fn relation(&self, relation: &Relation, has_inverse: bool) -> String {
        let attribute =
            if relation.meaning == Meaning::Link { Attribute::Point } else { Attribute::Area };
        let types = types(&[attribute]);
        let inverse = Some(&self.0.relations[relation.inverse]).filter(|_| has_inverse);
        let names = [relation]
            .into_iter()
            .chain(inverse)
            .map(|it| format!("{}({types}, {types})", it.name));
        let complaints = match inverse.filter(|it| !it.complaint.is_empty()) {
            Some(inverse) => {
                format!(" {} {}", quoted(&relation.complaint), quoted(&inverse.complaint))
            }
            None => message(&relation.complaint),
        };
        let depth = |deep: &bool| if *deep { " at any depth" } else { "" };
        let meaning = match &relation.meaning {
            Meaning::Link => "link".to_owned(),
            Meaning::Inside { deep } => format!("inside{}", depth(deep)),
            Meaning::Contains { deep } => format!("contains{}", depth(deep)),
            Meaning::Next { side, touching, aligned } => {
                let lines = ALIGNMENTS[side.axis().0].into_iter().zip(aligned.lines());
                let lines = join(lines.filter(|it| it.1).map(|it| it.0.to_owned()), " and ");
                let aligned = if lines.is_empty() { "" } else { " aligned " };
                let side = match side {
                    Side::Down => "above",
                    Side::Up => "below",
                    Side::Right => "left of",
                    Side::Left => "right of",
                };
                format!("{side}{}{aligned}{lines}", if *touching { " touching" } else { "" })
            }
            // Of each pair that follows, the one that has words is always declared first.
            Meaning::Along { ends: [a, b], .. } => {
                format!("{} before {}", word(ENDS, a), word(ENDS, b))
            }
            Meaning::Border { .. } => "on border".to_owned(),
            Meaning::Path { edges, heading, nested } => format!(
                "{} by {}{}",
                if *heading == Heading::Either { "connected" } else { "reaches" },
                self.kind_names(edges),
                if *nested { " or nesting" } else { "" }
            ),
        };
        format!("{} = {meaning}{complaints};", join(names, " : "))
    }

    /// The `acyclic` rules, and the `text` and `warnings` sections.
    pub(super) fn checks(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let acyclic = (self.0.acyclic.iter())
            .map(|it| format!("acyclic {} {};", self.kind_names(&it.edges), quoted(&it.message)));
        section(f, "rules {", acyclic, "}")?;
        let rules = self.0.text.rules().iter();
        section(
            f,
            "text {",
            rules.map(|it| format!("{} -> {};", it.name, self.pattern(&it.pattern, 0))),
            "}",
        )?;
        let warnings = self.0.warnings.iter().map(|it| {
            let word = if it.is_info { "info" } else { "warning" };
            let given =
                it.given.iter().map(|(of, it)| format!("{} {}", count(*it), self.kinds(of)));
            let given = join(given, " and ");
            format!(
                "{word} {}{}{} {}{}{given} {};",
                if it.code == it.check.code() { String::new() } else { format!("#{} ", it.code) },
                self.kinds(&it.subjects),
                self.only(&it.only),
                self.check(&it.check),
                if given.is_empty() { "" } else { " given " },
                quoted(&it.message)
            )
        });
        section(f, "warnings {", warnings, "}")
    }

    /// A pattern, in parentheses unless it binds at least as tightly as `level`.
    fn pattern(&self, pattern: &Pattern, level: u8) -> String {
        let each = |items: &[Pattern], level, separator| {
            join(items.iter().map(|it| self.pattern(it, level)), separator)
        };
        let (own, text) = match pattern {
            Pattern::Choice(items) => (0, each(items, 1, " | ")),
            Pattern::Sequence(items) => (1, each(items, 2, " ")),
            Pattern::Repeat { pattern, optional, many } => {
                let mark = if !many {
                    '?'
                } else if *optional {
                    '*'
                } else {
                    '+'
                };
                (2, format!("{}{mark}", self.pattern(pattern, 3)))
            }
            Pattern::Literal { text, caseless } => {
                (3, format!("{}{}", if *caseless { "caseless " } else { "" }, quoted(text)))
            }
            Pattern::Rule(rule) => (3, self.0.text.rules()[*rule].name.clone()),
            Pattern::One(Class::Range(first, last)) => {
                (3, format!("{}..{}", quoted(&first.to_string()), quoted(&last.to_string())))
            }
            Pattern::One(Class::Except(others)) => (3, format!("except {}", quoted(others))),
            Pattern::One(class) => (3, word(&Class::NAMED, class).to_owned()),
        };
        if own < level { format!("({text})") } else { text }
    }

    fn kinds(&self, kinds: &[KindId]) -> String {
        format!("{{{}}}", self.kind_names(kinds))
    }

    fn kind_names(&self, kinds: &[KindId]) -> String {
        let names = kinds.iter().map(|&kind| {
            let symbol = self.0.symbols.iter().find(|it| it.class == SymbolClass::Drawn(kind));
            symbol.map_or_else(|| self.outside_name(&self.0.kinds[kind]), |it| it.name.clone())
        });
        join(names, ", ")
    }

    fn only(&self, Only { matching, negated, outside }: &Only) -> String {
        let outside = outside.as_ref().map(|kinds| format!(" outside {}", self.kinds(kinds)));
        [
            if *negated { " not" } else { "" },
            &self.matching(*matching),
            &outside.unwrap_or_default(),
        ]
        .concat()
    }

    fn matching(&self, rule: Option<TextRuleId>) -> String {
        rule.map(|rule| format!(" matching {}", self.0.text.rules()[rule].name)).unwrap_or_default()
    }

    fn check(&self, check: &Check) -> String {
        let need = |need: &Need| {
            let is_usual = (need.count.min, need.count.max) == (1, None);
            let amount = if is_usual { String::new() } else { count(need.count) + " " };
            let way = if need.incoming { "incoming" } else { "outgoing" };
            format!("{amount}{way} {}{}", self.kinds(&need.edges), self.matching(need.matching))
        };
        match check {
            Check::Exists => "exists".to_owned(),
            Check::Needs(choices) => format!(
                "needs {}",
                join(choices.iter().map(|needs| join(needs.iter().map(need), " and ")), " or ")
            ),
            Check::Label { from, rule, negated } => {
                let from = from.as_ref().map(|kinds| format!("from {} ", self.kinds(kinds)));
                format!(
                    "{}{}{}",
                    from.unwrap_or_default(),
                    if *negated { "not " } else { "" },
                    self.label_test(*rule)
                )
            }
            Check::Reachable { sources, edges, entering } => {
                let entering =
                    entering.as_ref().map(|kinds| format!(" entering {}", self.kinds(kinds)));
                format!(
                    "reachable from {} by {}{}",
                    self.kinds(sources),
                    self.kinds(edges),
                    entering.unwrap_or_default()
                )
            }
            Check::Touches(nodes) => format!("touches {}", self.kinds(nodes)),
            Check::Acyclic => "acyclic".to_owned(),
            Check::Unique { per_container } => {
                format!("unique{}", if *per_container { " per container" } else { "" })
            }
            Check::Deterministic { separator } => {
                format!("deterministic split {}", quoted(separator))
            }
        }
    }
}

fn section(
    f: &mut Formatter<'_>,
    opening: &str,
    lines: impl Iterator<Item = String>,
    closing: &str,
) -> fmt::Result {
    let lines = join(lines, "\n    ");
    if lines.is_empty() { Ok(()) } else { writeln!(f, "\n{opening}\n    {lines}\n{closing}") }
}

fn signature(symbol: &GrammarSymbol) -> String {
    let GrammarSymbol { name, attributes, .. } = symbol;
    if attributes.is_empty() { name.clone() } else { format!("{name}({})", types(attributes)) }
}

fn word<T: PartialEq>(words: &[(&'static str, T)], value: &T) -> &'static str {
    words.iter().find(|(_, other)| other == value).map_or("", |(word, _)| word)
}

/// The properties of a kind that are not the defaults, with what ends its declaration.
fn looks(kind: &Kind, declared_as: &str) -> String {
    let mut lines =
        Vec::from_iter((kind.role != Role::Node).then(|| word(ROLES, &kind.role).to_owned()));
    lines.extend((kind.name != declared_as).then(|| format!("kind {}", quoted(&kind.name))));
    lines.extend(kind.undirected.then(|| "undirected".to_owned()));
    let plain = Kind::plain(&kind.name, kind.role).undirected_if(kind.undirected);
    let is_retitled = (&kind.title, &kind.plural) != (&plain.title, &plain.plural);
    let defaults = properties(&plain);
    let is_needed =
        |line: &String| !defaults.contains(line) || (is_retitled && line.starts_with("plural"));
    lines.extend(properties(kind).into_iter().filter(is_needed));
    if lines.is_empty() { ";".to_owned() } else { format!(" {{ {}; }}", lines.join("; ")) }
}

fn properties(kind: &Kind) -> Vec<String> {
    let shape = match &kind.shape {
        Shape::Polygon(corners) => {
            format!("polygon {}", join(corners.iter().map(|it| format!("{} {}", it.x, it.y)), ", "))
        }
        shape => word(SHAPES, shape).to_owned(),
    };
    let mut lines = vec![
        format!("title {}", quoted(&kind.title)),
        format!("plural {}", quoted(&kind.plural)),
        format!("shape {shape}"),
        format!("fill {}", word(FILLS, &kind.fill)),
        format!("mark {}", quoted(&kind.mark)),
        format!("label {}", word(LABEL_PLACES, &kind.label_place)),
        format!("size {} {}", kind.width, kind.height),
        format!("compartments {}", join(kind.compartments.iter().map(|it| quoted(it)), ", ")),
        format!("line {}", word(LINES, &kind.line)),
        format!("head {}", word(HEADS, &kind.head)),
        format!("tail {}", word(HEADS, &kind.tail)),
        format!("route {}", word(ROUTES, &kind.route)),
    ];
    lines.extend(kind.ends.map(|order| format!("ends {}", word(END_ORDERS, &order))));
    lines.extend(kind.double.then(|| "double".to_owned()));
    lines.extend(kind.optional_head.then(|| "optional-head".to_owned()));
    lines.extend(kind.entry_arrow.then(|| "entry-arrow".to_owned()));
    lines.extend(kind.ports.iter().map(|port| {
        let place = port.place.map(|it| format!("at {} {}", it.x, it.y)).unwrap_or_default();
        let words =
            ["port", &quoted(&port.name), word(FLOWS, &port.flow), &place].map(str::to_owned);
        join(words.into_iter().filter(|word| !word.is_empty()), " ")
    }));
    lines
}
