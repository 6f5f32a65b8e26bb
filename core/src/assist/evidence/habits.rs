//! What the symbols of one diagram usually do.

use rustc_hash::FxHashMap;

use super::Clue;
use super::labels::first_word;
use super::links::closes_loop;
use super::places::{bearing, gap_between};
use crate::assist::workspace::Workspace;
use crate::diagram::Slot;
use crate::grammar::KindId;

/// Habits are learnt from this many nodes, and as many edges.
const SAMPLE: usize = 500;
/// How many of a hub's edges are read.
const FEW: usize = 16;
/// A trait is a number below this.
const VALUES: usize = 4;

/// Something that nodes of one kind tend to share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Trait {
    Outgoing,
    Incoming,
    /// Blank, a question, a line or several.
    Label,
    /// Whether its outgoing edges have labels.
    EdgeLabels,
}

impl Trait {
    pub(super) const ALL: [Self; 4] =
        [Self::Outgoing, Self::Incoming, Self::Label, Self::EdgeLabels];

    pub(super) fn of(self, workspace: &Workspace, node: Slot) -> usize {
        match self {
            Self::Outgoing => degrees(workspace, node)[0].min(VALUES - 1),
            Self::Incoming => degrees(workspace, node)[1].min(VALUES - 1),
            Self::Label => match workspace.label(node) {
                "" => 0,
                label if label.ends_with(['?', '？']) => 1,
                label => 2 + usize::from(label.contains('\n')),
            },
            Self::EdgeLabels => {
                usize::from(workspace.links(node, 0).any(|it| !workspace.label(it.0).is_empty()))
            }
        }
    }

    pub(super) fn clue(self) -> Clue {
        match self {
            Self::Outgoing | Self::Incoming => Clue::KindsDegree,
            Self::Label => Clue::KindsLabel,
            Self::EdgeLabels => Clue::KindsEdgeLabels,
        }
    }
}

/// What is counted. Each has a few values, and the counts say how usual each value is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    Kind,
    /// Of the nodes of a kind, or of all.
    Node(Trait, Option<KindId>),
    /// Which way an edge runs along this axis.
    Bearing(usize),
    /// How an edge's head stands to its tail in the file.
    Step,
    /// The kinds of an edge and its head, given the kind of its tail.
    Kinds(KindId),
    /// Whether an edge has a label, given the kind of its tail.
    Labelling(KindId),
}

#[derive(Default)]
pub(super) struct Habits {
    /// By answer, and under `None` in all.
    counts: FxHashMap<(Question, Option<usize>), f64>,
    /// Nodes and edges, each in the order of the file.
    order: [Vec<Slot>; 2],
    /// The median gap between the nodes of an edge.
    pub(super) length: f64,
    pub(super) has_loops: bool,
}

impl Habits {
    pub(super) fn new(workspace: &Workspace) -> Self {
        let input = workspace.parser.input();
        let (edges, nodes): (Vec<Slot>, Vec<Slot>) =
            input.symbols().partition(|&slot| input.is_edge(slot));
        let mut habits = Self { order: [nodes, edges], ..Self::default() };
        let mut answers = Vec::new();
        for &node in habits.order[0].iter().take(SAMPLE) {
            let Some(kind) = input.kind(node) else { continue };
            answers.push((Question::Kind, kind));
            for which in Trait::ALL {
                let value = which.of(workspace, node);
                answers.extend([Some(kind), None].map(|of| (Question::Node(which, of), value)));
            }
        }
        let (mut lengths, mut backward) = (Vec::new(), Vec::new());
        for &edge in habits.order[1].iter().take(SAMPLE) {
            let ([Some(tail), Some(head)], Some(kind)) =
                (workspace.diagram.targets(edge), input.kind(edge))
            else {
                continue;
            };
            answers.extend(habits.answers(workspace, kind, [tail, head], workspace.label(edge)));
            let rects = workspace.rect(tail).zip(workspace.rect(head));
            lengths.extend(rects.map(|(tail, head)| gap_between(tail, head)));
            backward.extend((head < tail).then_some([tail, head]));
        }
        for (question, answer) in answers {
            for key in [Some(answer), None] {
                *habits.counts.entry((question, key)).or_default() += 1.0;
            }
        }
        lengths.sort_by(f64::total_cmp);
        habits.length = lengths.get(lengths.len() / 2).map_or(60.0, |length| length.max(16.0));
        habits.has_loops = backward.into_iter().take(FEW).any(|ends| closes_loop(workspace, ends));
        habits
    }

    /// What an edge would add to the counts.
    pub(super) fn answers(
        &self,
        workspace: &Workspace,
        kind: KindId,
        [tail, head]: [Slot; 2],
        label: &str,
    ) -> Vec<(Question, usize)> {
        let [from, to] = [tail, head].map(|node| workspace.parser.input().kind(node).unwrap_or(0));
        let step = (self.turn(head, false) - self.turn(tail, false)).clamp(-2, 3) + 2;
        let mut answers = vec![
            (Question::Step, step as usize),
            (Question::Kinds(from), kind * workspace.language.kinds().len() + to),
            (Question::Labelling(from), usize::from(label.trim().is_empty())),
        ];
        if let Some((tail, head)) = workspace.rect(tail).zip(workspace.rect(head)) {
            answers.extend([0, 1].map(|axis| (Question::Bearing(axis), bearing(tail, head, axis))));
        }
        answers
    }

    /// A symbol's place in the file, among the nodes or among the edges.
    pub(super) fn turn(&self, slot: Slot, is_edge: bool) -> isize {
        self.order[usize::from(is_edge)].partition_point(|&other| other < slot) as isize
    }

    /// The edges that are written just before and just after this one.
    pub(super) fn around(&self, edge: Slot) -> [Option<Slot>; 2] {
        let turn = self.turn(edge, true);
        [turn - 1, turn + 1].map(|at| self.order[1].get(usize::try_from(at).ok()?).copied())
    }

    /// How often an answer was given, and any was, leaving out the symbol's `own`.
    fn tally(&self, question: Question, answer: usize, own: Option<usize>) -> [f64; 2] {
        let count = |key| self.counts.get(&(question, key)).copied().unwrap_or(0.0);
        let (same, all) = (f64::from(own == Some(answer)), f64::from(own.is_some()));
        [count(Some(answer)) - same, count(None) - all].map(|count| count.max(0.0))
    }

    /// The negative logarithm of an answer's share.
    pub(super) fn oddness(&self, question: Question, answer: usize, own: Option<usize>) -> f64 {
        let [same, all] = self.tally(question, answer, own);
        -((same + 0.5) / (all + 1.5)).ln()
    }

    pub(super) fn rarity(&self, kind: KindId, own: Option<KindId>) -> f64 {
        self.oddness(Question::Kind, kind, own)
    }

    /// How odd a node's trait would be in a kind. A kind with few nodes is taken to be like the rest.
    pub(super) fn surprise(
        &self,
        kind: KindId,
        which: Trait,
        value: usize,
        own_kind: Option<KindId>,
    ) -> f64 {
        let anywhere =
            (-self.oddness(Question::Node(which, None), value, own_kind.and(Some(value)))).exp();
        let own = (own_kind == Some(kind)).then_some(value);
        let [same, all] = self.tally(Question::Node(which, Some(kind)), value, own);
        -((same + anywhere) / (all + 1.0)).ln()
    }

    /// The share that a kind has of the other nodes whose labels start as this one's does.
    pub(super) fn likeness(&self, workspace: &Workspace, node: Slot, kind: KindId) -> f64 {
        let Some(word) = first_word(workspace.label(node)) else { return 0.0 };
        let alike = self.order[0]
            .iter()
            .take(SAMPLE)
            .filter(|&&other| other != node && first_word(workspace.label(other)) == Some(word));
        let (same, all) = alike.fold((0.0, 0.5), |(same, all), &other| {
            (same + f64::from(workspace.parser.input().kind(other) == Some(kind)), all + 1.0)
        });
        same / all
    }
}

/// How many edges leave a node and how many enter it, of the first few.
pub(super) fn degrees(workspace: &Workspace, node: Slot) -> [usize; 2] {
    [0, 1].map(|end| workspace.links(node, end).count())
}

impl Workspace {
    pub(in crate::assist) fn label(&self, slot: Slot) -> &str {
        self.diagram.at(slot).map_or("", |symbol| symbol.label().trim())
    }

    /// The first few edges that have this end on a node, each with the node at its other end.
    pub(in crate::assist) fn links(
        &self,
        node: Slot,
        end: usize,
    ) -> impl Iterator<Item = (Slot, Option<Slot>)> + Clone {
        let input = self.parser.input();
        let referrers = self.diagram.referrers(node).iter().take(4 * FEW);
        let edges = referrers.filter(|&&slot| input.counts(slot) && input.is_edge(slot));
        let ends = edges.map(|&edge| (edge, self.diagram.targets(edge)));
        ends.filter(move |it| it.1[end] == Some(node))
            .map(move |it| (it.0, it.1[1 - end]))
            .take(FEW)
    }
}
