//! Finds the ids that were likely mistyped. In a text format such a slip makes a new node, and the
//! format's own tool draws it without a word.

use super::spelling::{Difference, Slip, difference};
use super::{Links, Shape, Sketch};

/// The most pairs of ids that are compared. A diagram with more was not typed by hand.
const PAIRS: usize = 1_000_000;
const LONGEST_ID: usize = 100;

/// How unusual it is, in this file, for a node to be undeclared.
#[derive(Clone, Copy)]
enum Habit {
    /// Every other node has a label, so that a bare id shows in the picture.
    Unique,
    Rare,
    Common,
}

impl Habit {
    /// How long ids must be for this difference between them to be no accident.
    fn least_length(self, slip: Slip) -> usize {
        let [unique, rare, common] = match slip {
            Slip::Case => [1, 1, 3],
            Slip::Repeat => [2, 2, 2],
            Slip::Swap => [2, 2, 3],
            Slip::Length => [2, 2, 4],
            Slip::Replacement => [1, 3, 5],
            Slip::Double => [8, 8, usize::MAX],
        };
        match self {
            Self::Unique => unique,
            Self::Rare => rare,
            Self::Common => common,
        }
    }
}

impl Sketch {
    pub(super) fn find_typos(&mut self) {
        let is_suspect = |shape: &Shape| shape.bare_mentions == Some(1) && shape.label == shape.id;
        let suspects: Vec<usize> =
            self.present().filter(|(_, shape)| is_suspect(shape)).map(|(index, _)| index).collect();
        if suspects.is_empty() || suspects.len().saturating_mul(self.shapes.len()) > PAIRS {
            return;
        }
        let count = |test: fn(&Shape) -> bool| self.members().filter(|it| test(it.1)).count();
        let habit = match (count(|it| it.label == it.id), count(|it| it.bare_mentions.is_some())) {
            (1, _) => Habit::Unique,
            (_, bare) if 3 * bare <= count(|_| true) => Habit::Rare,
            _ => Habit::Common,
        };
        let links = self.links();
        let ids: Vec<Vec<char>> =
            self.shapes.iter().map(|shape| shape.id.chars().take(LONGEST_ID).collect()).collect();
        for typed in suspects {
            self.shapes[typed].resembles = self.meant(typed, &ids, habit, &links);
        }
    }

    fn meant(&self, typed: usize, ids: &[Vec<char>], habit: Habit, links: &Links) -> Option<usize> {
        let near = self.present().filter_map(|(meant, shape)| {
            // A node `x2` that is labelled `x` is drawn as a second `x` on purpose.
            let own = &self.shapes[typed].id;
            let number = shape.id.strip_prefix(own).filter(|_| shape.label == *own);
            if number.is_some_and(|it| it.parse::<u8>().is_ok()) {
                return None;
            }
            let found = difference(&ids[typed], &ids[meant])?;
            // Of two that each stand once, the slip is the one with a letter twice, or the later.
            let is_known = match found.slip {
                _ if shape.bare_mentions != Some(1) => true,
                Slip::Repeat => ids[meant].len() < ids[typed].len(),
                _ => meant < typed,
            };
            is_known.then_some((found, meant))
        });
        let mut near: Vec<(Difference, usize)> = near.collect();
        // After A, B and C, a bare D is a new node that has no label yet.
        let follows = |other: &[char]| match (ids[typed].split_last(), other.split_last()) {
            (Some((own, stem)), Some((last, same))) => {
                stem == same && *own as u32 == *last as u32 + 1
            }
            _ => false,
        };
        if near.iter().any(|(_, other)| follows(&ids[*other])) {
            near.retain(|(found, _)| found.slip != Slip::Replacement);
        }
        let is_likely = |(found, meant): &&(Difference, usize)| {
            let habit =
                if self.shapes[*meant].bare_mentions.is_some() { Habit::Common } else { habit };
            let is_one_of_many = found.slip > Slip::Swap && near.len() > 1;
            let is_on_purpose =
                || found.is_usual || is_one_of_many || self.are_told_apart(typed, *meant, links);
            found.length >= habit.least_length(found.slip)
                && !(matches!(habit, Habit::Common) && is_on_purpose())
        };
        let rank = |(found, meant): &&(Difference, usize)| {
            let lacks = |lines: &[Vec<usize>]| !lines[typed].is_empty() && lines[*meant].is_empty();
            let lacks_the_link = lacks(&links.entering) || lacks(&links.leaving);
            let is_apart = self.are_told_apart(typed, *meant, links);
            (
                found.slip,
                is_apart,
                !lacks_the_link,
                self.shapes[*meant].line.abs_diff(self.shapes[typed].line),
            )
        };
        near.iter().filter(is_likely).min_by_key(rank).map(|(_, meant)| *meant)
    }

    /// Whether making them one would make a loop, or the same line twice.
    fn are_told_apart(&self, typed: usize, meant: usize, links: &Links) -> bool {
        [(&links.leaving, 1), (&links.entering, 0)].into_iter().any(|(lines, far)| {
            let of = |shape: usize| lines[shape].iter().map(|&line| &self.connectors[line]);
            of(typed).any(|own| {
                own.tips[far].shape() == Some(meant)
                    || of(meant).any(|it| (it.tips[far], &it.label) == (own.tips[far], &own.label))
            })
        })
    }
}
