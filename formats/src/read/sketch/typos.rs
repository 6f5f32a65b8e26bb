//! Finds the ids that were likely mistyped. In a text format such a slip makes a new node, and the
//! format's own tool draws it without a word.

use super::{Links, Shape, Sketch};

/// The most pairs of ids that are compared. A diagram with more was not typed by hand.
const PAIRS: usize = 1_000_000;
const LONGEST_ID: usize = 100;

/// How one id differs from another, least doubtful first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    Case,
    Swap,
    /// A character too many, or too few.
    Length,
    Replacement,
    /// Two of these.
    Double,
}

struct Difference {
    slip: Slip,
    /// Whether names are told apart so on purpose, as in `step1`, `NodeA` and `Users`.
    is_usual: bool,
    /// The length of the longer id.
    length: usize,
}

impl Sketch {
    pub(super) fn find_typos(&mut self) {
        let links = self.links();
        let is_bare = |shape: &Shape| shape.bare_mentions.is_some();
        let suspects: Vec<usize> = (self.present())
            .filter(|(_, shape)| shape.bare_mentions == Some(1) && shape.label == shape.id)
            .map(|(index, _)| index)
            .collect();
        if suspects.is_empty() || suspects.len().saturating_mul(self.shapes.len()) > PAIRS {
            return;
        }
        // Where the author declares nearly every node, a bare one stands out.
        let bare = self.members().filter(|(_, shape)| is_bare(shape)).count();
        let stands_out = bare == 1 || 5 * bare <= self.members().count();
        let ids: Vec<Vec<char>> =
            self.shapes.iter().map(|shape| shape.id.chars().take(LONGEST_ID).collect()).collect();
        for typed in suspects {
            let near = self.present().filter_map(|(meant, shape)| {
                // Of two that each stand once, the later is taken for the slip.
                let is_known = shape.bare_mentions != Some(1) || meant < typed;
                let difference = difference(&ids[typed], &ids[meant]).filter(|_| is_known)?;
                Some((difference, meant))
            });
            let near: Vec<_> = near.collect();
            let is_likely = |(Difference { slip, is_usual, length }, meant): &&(_, usize)| {
                let (least, is_sure) = match slip {
                    Slip::Case => ([1, 3], true),
                    Slip::Swap => ([2, 4], true),
                    Slip::Length => ([2, 4], near.len() == 1),
                    Slip::Replacement => ([3, 5], near.len() == 1),
                    Slip::Double => ([8, usize::MAX], false),
                };
                if stands_out && !is_bare(&self.shapes[*meant]) {
                    *length >= least[0]
                } else {
                    *length >= least[1]
                        && is_sure
                        && !is_usual
                        && !self.are_told_apart(typed, *meant, &links)
                }
            };
            let rank = |(difference, meant): &&(Difference, usize)| {
                (difference.slip, self.are_told_apart(typed, *meant, &links), meant.abs_diff(typed))
            };
            self.shapes[typed].resembles =
                near.iter().filter(is_likely).min_by_key(rank).map(|it| it.1);
        }
    }

    /// Whether making them one would make a loop, or the same line twice.
    fn are_told_apart(&self, typed: usize, meant: usize, links: &Links) -> bool {
        [(&links.leaving, 1), (&links.entering, 0)].into_iter().any(|(lines, far)| {
            let of = |shape: usize| lines[shape].iter().map(|&line| &self.connectors[line]);
            of(typed).any(|own| {
                own.tips[far].shape() == Some(meant)
                    || of(meant)
                        .any(|other| (other.tips[far], &other.label) == (own.tips[far], &own.label))
            })
        })
    }
}

fn difference(typed: &[char], meant: &[char]) -> Option<Difference> {
    if typed == meant || typed.len().abs_diff(meant.len()) > 2 {
        return None;
    }
    let before = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
    let rests = [&typed[before..], &meant[before..]];
    let after =
        rests[0].iter().rev().zip(rests[1].iter().rev()).take_while(|(a, b)| a == b).count();
    let [own, other] = rests.map(|rest| &rest[..rest.len() - after]);
    let is_same_word = own
        .iter()
        .map(|c| c.to_lowercase().next())
        .eq(other.iter().map(|c| c.to_lowercase().next()));
    let slip = match (own, other) {
        _ if is_same_word => Slip::Case,
        ([a, b], [c, d]) if (a, b) == (d, c) => Slip::Swap,
        ([_], []) | ([], [_]) => Slip::Length,
        ([_], [_]) => Slip::Replacement,
        _ if is_two_slips(own, other) => Slip::Double,
        _ => return None,
    };
    let longer = if typed.len() > meant.len() { typed } else { meant };
    let changed = || own.iter().chain(other);
    let is_last = after == 0 && slip == Slip::Length;
    let is_doubled = is_last && before > 0 && longer[before - 1] == longer[before];
    let is_ending = is_last && !is_doubled && "sdr".contains(longer[before]);
    // A letter that is a word by itself numbers its node, as a digit does.
    let parts = |at: usize| {
        let pair = at.checked_sub(1).and_then(|at| longer.get(at..at + 2));
        pair.is_none_or(|pair| !pair[0].is_alphabetic() || !pair[1].is_lowercase())
    };
    let is_index =
        matches!(slip, Slip::Length | Slip::Replacement) && parts(before) && parts(before + 1);
    let is_usual = slip != Slip::Swap
        && (is_ending || is_index && changed().all(|c| c.is_alphabetic()))
        || changed().any(|c| c.is_numeric() || !c.is_ascii())
            && changed().all(|c| !c.is_ascii_lowercase());
    Some(Difference { slip, is_usual, length: longer.len() })
}

/// Whether two texts that differ at both ends do so by one character at each, and in nothing else.
fn is_two_slips(own: &[char], other: &[char]) -> bool {
    let cuts = [[1, 0], [0, 1], [1, 1]];
    let middle = |text: &[char], front: usize, back: usize| {
        text.get(front..text.len().checked_sub(back)?)
            .map(<[char]>::len)
            .map(|len| front..front + len)
    };
    cuts.iter().flat_map(|front| cuts.iter().map(move |back| (front, back))).any(|(front, back)| {
        let ranges = middle(own, front[0], back[0]).zip(middle(other, front[1], back[1]));
        ranges.is_some_and(|(a, b)| own[a] == other[b])
    })
}
