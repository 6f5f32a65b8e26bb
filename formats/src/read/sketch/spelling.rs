//! How one id differs from another.

/// A slip of the fingers, the least likely to be on purpose first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slip {
    Case,
    /// A letter twice for once, or once for twice.
    Repeat,
    Swap,
    /// Any other character too many, or too few.
    Length,
    Replacement,
    /// Two characters too many, too few or replaced.
    Double,
}

pub(super) struct Difference {
    pub(super) slip: Slip,
    /// Whether names are often told apart so, as `step1`, `NodeA` and `Users` are.
    pub(super) is_usual: bool,
    /// The length of the longer id.
    pub(super) length: usize,
}

/// `None` if they are the same, or not close.
pub(super) fn difference(first: &[char], second: &[char]) -> Option<Difference> {
    let [shorter, longer] =
        if first.len() < second.len() { [first, second] } else { [second, first] };
    if shorter == longer || longer.len() - shorter.len() > 2 {
        return None;
    }
    let at = shorter.iter().zip(longer).take_while(|(a, b)| a == b).count();
    let rests = [&shorter[at..], &longer[at..]];
    let after =
        rests[0].iter().rev().zip(rests[1].iter().rev()).take_while(|(a, b)| a == b).count();
    let [less, more] = rests.map(|rest| &rest[..rest.len() - after]);
    let before = at.checked_sub(1).map(|before| longer[before]);
    let lower = |text: &[char]| text.iter().collect::<String>().to_lowercase();
    let slip = match (less, more) {
        ([], [extra]) if before == Some(*extra) => Slip::Repeat,
        ([], [_]) => Slip::Length,
        _ if less.len() == more.len() && lower(less) == lower(more) => Slip::Case,
        ([a, b], [c, d]) if (a, b) == (d, c) => Slip::Swap,
        ([_], [_]) => Slip::Replacement,
        _ if are_two_apart(less, more) => Slip::Double,
        _ => return None,
    };
    // A letter that is a word by itself numbers its node, as a digit does.
    let parts = |left: Option<char>, right: Option<char>| {
        left.zip(right).is_none_or(|(left, right)| {
            !left.is_alphabetic()
                || !right.is_alphabetic()
                || left.is_lowercase() && right.is_uppercase()
        })
    };
    let own = Some(more[0]);
    let is_index = parts(before, own) && parts(own, longer.get(at + 1).copied());
    let is_ending = slip == Slip::Length && after == 0 && "sdr".contains(more[0]);
    // In a script with no case, one character is often a whole word.
    let has_letter = less.iter().chain(more).any(|c| c.is_lowercase() || c.is_uppercase());
    let is_usual = !has_letter || slip > Slip::Swap && (is_index || is_ending);
    Some(Difference { slip, is_usual, length: longer.len() })
}

/// Whether two texts that differ at both ends do so by one character at each, and in nothing else.
fn are_two_apart(less: &[char], more: &[char]) -> bool {
    fn middle(text: &[char], front: usize, back: usize) -> Option<&[char]> {
        text.get(front..text.len().checked_sub(back)?)
    }
    let cuts = [[1, 0], [0, 1], [1, 1]];
    cuts.iter().flat_map(|front| cuts.iter().map(move |back| (front, back))).any(|(front, back)| {
        let own = middle(less, front[0], back[0]);
        own.is_some() && own == middle(more, front[1], back[1])
    })
}
