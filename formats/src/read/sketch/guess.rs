//! Guesses a sketch's language. Its shapes suggest a strict one, which must then earn the guess by
//! parsing. If it does not, an informal one takes over, in which the same slips are warnings.
//! A free drawing whose warnings are in doubt is left as boxes and arrows.

use diagrammar_core::{Error, Head, Problem, Session, Severity};
use rustc_hash::FxHashSet;

use super::{Connector, Figure, Links, Sketch, Tip};
use crate::NamedLanguage;
use crate::read::Draft;

/// So many warnings may all be slips, however small the drawing.
const FEW: usize = 4;

/// How much the drawing says for a language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// It only has the shape of one, so any warning speaks against it.
    Weak,
    /// It has a symbol that only that notation uses.
    Strong,
    /// The language has no rules, so only warnings that look untrue speak against it.
    Informal,
}

struct Guess {
    strict: Option<(&'static str, Sign)>,
    otherwise: &'static str,
}

impl Sketch {
    /// Builds the diagram in the likeliest language.
    pub(super) fn guess(self) -> Result<Draft, Error> {
        let Guess { strict, otherwise } = self.candidates();
        let native = self.native;
        let informal = (otherwise, Sign::Informal);
        let may_yield = self.is_drawing() && otherwise.starts_with("informal-");
        let mut tried = strict.into_iter().chain(may_yield.then_some(informal));
        let earned = tried.find_map(|(name, sign)| {
            let language = NamedLanguage::shipped(name).ok()?;
            let draft = self.clone().read_as(&language).ok()?;
            self.earns(&draft, &language, sign).then_some(draft)
        });
        let last = if may_yield { "graph" } else { otherwise };
        let mut draft = match earned {
            Some(draft) => draft,
            None => self.read_as(&NamedLanguage::shipped(last)?)?,
        };
        if native != Some(&draft.language) {
            draft.notes.say(&format!("The language was guessed: {}", draft.language));
        }
        draft.guessed = true;
        Ok(draft)
    }

    fn candidates(&self) -> Guess {
        let evidence = Evidence { sketch: self, links: self.links(), lines: self.lines().count() };
        let directed = evidence.lines > 0 && !evidence.most_lines(Connector::is_plain_line);
        let plain = match self.draws_charts || directed && evidence.has_flow() {
            true => "informal-chart",
            false => "graph",
        };
        let sign = |is_strong: bool| if is_strong { Sign::Strong } else { Sign::Weak };
        let strict = |name, sign, otherwise| Guess { strict: Some((name, sign)), otherwise };
        match self.native {
            Some("statechart") => {
                strict("statechart", sign(evidence.has_every_initial()), "informal-statechart")
            }
            Some(native) => Guess { strict: None, otherwise: native },
            None if evidence.is_class_diagram() => strict("class", Sign::Weak, "graph"),
            None if !directed => Guess { strict: None, otherwise: plain },
            None if evidence.is_statechart() => {
                strict("statechart", Sign::Weak, "informal-statechart")
            }
            None if evidence.has_stores() && evidence.is_data_flow() => {
                strict("dfd", Sign::Strong, "informal-dfd")
            }
            // No other strict language has an edge at a container.
            None if evidence.count(&[Figure::Group]) > 0 => {
                Guess { strict: None, otherwise: plain }
            }
            None if evidence.is_petri_net() => strict("petri", Sign::Weak, plain),
            None if evidence.is_data_flow() => strict("dfd", Sign::Weak, plain),
            None if evidence.is_automaton() => {
                let accepts = evidence.count(&[Figure::DoubleCircle]) > 0;
                // With no initial drawn, only the automaton's rules can tell of a stray state.
                let otherwise = match () {
                    () if evidence.has_marker() => "informal-statechart",
                    () if accepts && evidence.is_labelled() => "automaton",
                    () => plain,
                };
                strict("automaton", sign(accepts), otherwise)
            }
            None if evidence.is_flowchart() => strict("flowchart", Sign::Weak, plain),
            None if self.draws_trees && !evidence.has_flow() && evidence.is_tree() => {
                strict("tree", Sign::Weak, plain)
            }
            None => Guess { strict: None, otherwise: plain },
        }
    }

    /// Whether its lines were read from where they lie, so that the reading may be wrong.
    fn is_drawing(&self) -> bool {
        self.connectors.iter().any(|line| !line.path.is_empty())
    }

    /// Whether the parser finds nothing in the draft that speaks against its language.
    fn earns(&self, draft: &Draft, language: &NamedLanguage, sign: Sign) -> bool {
        let session = draft.diagram().and_then(|it| Session::new(language.language().clone(), it));
        let Ok(session) = session else { return false };
        // Loose ends and mistyped ids are slips in any language.
        let mut problems = session.problems().iter().filter(|problem| {
            problem.severity != Severity::Info
                && !matches!(&*problem.code, "loose-end" | "mistyped-id")
        });
        match sign {
            Sign::Weak => problems.next().is_none(),
            // Labels in another form show that the author had other rules in mind.
            Sign::Strong => problems.all(|it| it.severity != Severity::Error && it.code != "label"),
            Sign::Informal => self.bears_out(&problems.collect::<Vec<_>>()),
        }
    }

    /// Whether a reader of the drawing would see what is warned of. Not if the rules are broken
    /// all over, nor if a shape is seen to have a line that the parser was not shown.
    fn bears_out(&self, warnings: &[&Problem]) -> bool {
        let is_rife = warnings.len() > FEW && 4 * warnings.len() > self.lines().count();
        let named: FxHashSet<&String> =
            warnings.iter().filter_map(|it| it.symbols.first()).collect();
        let mut shapes = self.present().filter(|(_, shape)| named.contains(&shape.id));
        warnings.is_empty()
            || !(self.is_illustration || is_rife || shapes.any(|it| self.has_unread_line(it.0)))
    }

    /// Whether a line that ends at a shape is a decoration, or is tied to something else.
    fn has_unread_line(&self, shape: usize) -> bool {
        let reach = self.shapes[shape].frame.unwrap_or_default().inflate(2.0, 2.0);
        self.connectors.iter().filter(|line| !line.removed).any(|line| {
            let mut ends = line.path.first().into_iter().chain(line.path.last());
            match line.tips.contains(&Tip::At(shape)) {
                true => !self.counts(line),
                false => ends.any(|&end| reach.contains(end)),
            }
        })
    }
}

struct Evidence<'a> {
    sketch: &'a Sketch,
    links: Links,
    lines: usize,
}

impl Evidence<'_> {
    /// The shapes that have a line, with their figures.
    fn joined(&self) -> impl Iterator<Item = (usize, Figure)> + Clone {
        let shapes = self.sketch.present().map(|(index, shape)| (index, shape.figure));
        shapes.filter(|&(index, _)| self.links.is_joined(index))
    }

    fn count(&self, figures: &[Figure]) -> usize {
        self.joined().filter(|(_, figure)| figures.contains(figure)).count()
    }

    fn most(&self, figures: &[Figure]) -> bool {
        2 * self.count(figures) > self.joined().count()
    }

    fn most_lines(&self, test: impl Fn(&Connector) -> bool) -> bool {
        2 * self.sketch.lines().filter(|line| test(line)).count() > self.lines
    }

    fn is_labelled(&self) -> bool {
        self.most_lines(|line| !line.label.trim().is_empty())
    }

    fn sources(&self) -> impl Iterator<Item = (usize, Figure)> + Clone {
        self.joined().filter(|&(index, _)| self.links.entering[index].is_empty())
    }

    fn end_figures(&self) -> impl Iterator<Item = [Figure; 2]> {
        let ends = self.sketch.lines().filter_map(Connector::shapes);
        ends.map(|ends| ends.map(|index| self.sketch.shapes[index].figure))
    }

    fn has_decisions(&self) -> bool {
        self.joined()
            .any(|(index, figure)| figure == Figure::Diamond && self.links.leaving[index].len() > 1)
    }

    fn has_stores(&self) -> bool {
        self.count(&[Figure::Store]) > 0
    }

    fn is_class_diagram(&self) -> bool {
        let uml = |line: &Connector| {
            line.marks
                .iter()
                .any(|mark| matches!(mark, Head::Triangle | Head::Diamond | Head::SolidDiamond))
        };
        let parted = self.sketch.members().filter(|(_, shape)| shape.label.contains("\n--"));
        let boxes = self.most(&[Figure::Record, Figure::Box]);
        let members = 2 * parted.filter(|(_, shape)| shape.label.contains("()")).count();
        boxes
            && self.sketch.lines().any(uml)
            && (self.count(&[Figure::Record]) > 0 || self.most_lines(uml))
            || members > self.sketch.members().count()
    }

    fn is_statechart(&self) -> bool {
        let dotted = self.sources().any(|(_, figure)| figure == Figure::Dot);
        let states = self.count(&[Figure::Rounded, Figure::Group, Figure::Record]);
        let others = self.count(&[
            Figure::Box,
            Figure::Slanted,
            Figure::Circle,
            Figure::DoubleCircle,
            Figure::Ellipse,
        ]);
        (dotted || self.count(&[Figure::Bullseye]) > 0) && states > others
    }

    /// Whether the author says where things begin, at the top and in each composite state.
    fn has_every_initial(&self) -> bool {
        let of_kind =
            |kind| self.sketch.present().filter(move |it| self.sketch.is_kind(it.0, kind));
        let begun: FxHashSet<Option<usize>> = of_kind("initial").map(|it| it.1.parent).collect();
        of_kind("state").all(|(_, state)| begun.contains(&state.parent))
    }

    fn is_petri_net(&self) -> bool {
        let alternates = |ends: [Figure; 2]| {
            matches!(
                ends,
                [Figure::Circle, Figure::Box | Figure::Bar]
                    | [Figure::Box | Figure::Bar, Figure::Circle]
            )
        };
        let weight = |line: &Connector| line.label.trim().bytes().all(|byte| byte.is_ascii_digit());
        self.end_figures().count() >= 4
            && self.end_figures().all(alternates)
            && self.sketch.lines().all(weight)
    }

    fn is_data_flow(&self) -> bool {
        let round = [Figure::Ellipse, Figure::Circle, Figure::Rounded];
        let bubbles = self.count(&round[..2]) > 0;
        if self.has_decisions()
            || self.count(&[Figure::Terminator]) > 0
            || self.count(&[Figure::Diamond]) > self.count(&[Figure::Store]) && self.has_stores()
        {
            return false;
        } else if self.has_stores() {
            return true;
        }
        // With no store in a store's shape, it takes flows that all look like a DFD's.
        let stores = self.count(&[Figure::Cylinder, Figure::Subroutine]) > 0;
        let pairs: FxHashSet<[usize; 2]> =
            self.sketch.lines().filter_map(Connector::shapes).collect();
        let exchanges = pairs.iter().any(|&[from, to]| from != to && pairs.contains(&[to, from]));
        let signs = [stores, bubbles, exchanges].into_iter().filter(|&sign| sign).count();
        signs >= 2
            && self.is_labelled()
            && self.count(&[Figure::Box]) > 0
            && self.end_figures().all(|ends| ends.iter().any(|figure| round.contains(figure)))
    }

    fn has_marker(&self) -> bool {
        self.sources().any(|(index, _)| self.sketch.is_marker(index, &self.links))
    }

    fn is_automaton(&self) -> bool {
        let marked = self.has_marker();
        let states = [Figure::Circle, Figure::DoubleCircle, Figure::Ellipse, Figure::Unset];
        let circles = self.most(&[Figure::Circle]) && self.is_labelled();
        !self.has_decisions()
            && self.count(&states) + usize::from(marked)
                > self.count(&[Figure::Box, Figure::Text, Figure::Rounded])
            && (marked || circles || self.count(&[Figure::DoubleCircle]) > 0)
    }

    /// Whether anything in it is a sign of a flowchart.
    fn has_flow(&self) -> bool {
        self.count(&[Figure::Diamond]) > 0
            || self.sketch.terminals(&self.links).iter().any(Option::is_some)
    }

    /// The author drew a start and an end, and nothing that a flowchart has no symbol for.
    fn is_flowchart(&self) -> bool {
        let terminals = self.sketch.terminals(&self.links);
        let is_step = |(index, figure): (usize, Figure)| {
            terminals[index].is_some()
                || !figure.is_terminal() && !matches!(figure, Figure::Store | Figure::Cylinder)
                || matches!(figure, Figure::Circle | Figure::Junction)
        };
        terminals.contains(&Some("end"))
            && self.sources().any(|(index, _)| terminals[index] == Some("start"))
            && self.joined().all(is_step)
            && self.sketch.lines().all(|line| !line.is_plain_line())
    }

    fn is_tree(&self) -> bool {
        let mut reached: Vec<usize> = self.sources().map(|(index, _)| index).collect();
        let fits = |(index, shape): (usize, &super::Shape)| {
            self.links.entering[index].len() <= 1
                && shape.figure != Figure::Group
                && (shape.figure == Figure::Note || !shape.label.trim().is_empty())
        };
        if reached.len() != 1 || !self.sketch.present().all(fits) {
            return false;
        }
        let mut next = 0;
        while let Some(&index) = reached.get(next) {
            let heads =
                self.links.leaving[index].iter().map(|&line| self.sketch.connectors[line].tips[1]);
            reached.extend(heads.filter_map(Tip::shape));
            next += 1;
        }
        let branches = reached.iter().any(|&index| self.links.leaving[index].len() > 1);
        branches && reached.len() == self.sketch.members().count()
    }
}
