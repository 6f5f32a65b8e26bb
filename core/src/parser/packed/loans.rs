//! Γ among alternatives. A subtree may read a symbol that another one puts back, and the debt is
//! settled where the two meet.

use crate::parser::forest::TreeId;
use crate::parser::input::Spot;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Loans {
    /// The leaves that it has put back and not read again.
    pub(super) lent: Vec<TreeId>,
    /// Those that it has read and not put back itself.
    pub(super) owed: Vec<TreeId>,
    /// Junctions that it let go of while context links may still come. Only one subtree may.
    pub(super) claims: Vec<Spot>,
}

impl Loans {
    pub(super) fn is_settled(&self) -> bool {
        self.lent.is_empty() && self.owed.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.lent.len() + self.owed.len() + self.claims.len()
    }

    /// The loans of a handle. One part pays another's debt, unless it is itself waiting for that one.
    pub(super) fn join<'a>(parts: impl Iterator<Item = &'a Self>) -> Self {
        let mut parts: Vec<Self> = parts.filter(|it| it.len() > 0).cloned().collect();
        let count = parts.len();
        let mut waits = vec![vec![false; count]; count];
        for (debtor, lender) in (0..count).rev().flat_map(|a| (0..count).map(move |b| (a, b))) {
            if debtor == lender || waits[lender][debtor] {
                continue;
            }
            let mut owed = std::mem::take(&mut parts[debtor].owed);
            let (lent, before) = (&mut parts[lender].lent, owed.len());
            owed.retain(|leaf| lent.binary_search(leaf).map(|at| lent.remove(at)).is_err());
            if owed.len() < before {
                let mut needed = waits[lender].clone();
                needed[lender] = true;
                for (_, row) in
                    (0..).zip(&mut waits).filter(|(at, row)| *at == debtor || row[debtor])
                {
                    row.iter_mut().zip(&needed).for_each(|(own, needed)| *own |= needed);
                }
            }
            parts[debtor].owed = owed;
        }
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.lent.extend(part.lent);
            all.owed.extend(part.owed);
            all.claims.extend(part.claims);
            all
        })
    }

    /// Puts the lists in order. `None` if a junction is claimed twice.
    pub(super) fn sorted(mut self) -> Option<Self> {
        self.lent.sort();
        self.owed.sort();
        self.claims.sort();
        self.claims.windows(2).all(|pair| pair[0] != pair[1]).then_some(self)
    }
}
