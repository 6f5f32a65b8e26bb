//! Sets of drawn symbols that share what they have in common.

use std::sync::Arc;

use crate::diagram::Slot;

const WORDS: usize = 16;
const BLOCK: Slot = 64 * WORDS as Slot;

type Block = [u64; WORDS];

/// Blocks of bits in order, each with its number. A union copies only those that both sides have.
#[derive(Clone, Debug, Default)]
pub(super) struct Cover(Vec<(u32, Arc<Block>)>);

impl Cover {
    pub(super) fn of(slot: Slot) -> Self {
        let mut block = [0; WORDS];
        block[(slot % BLOCK / 64) as usize] = 1 << (slot % 64);
        Self(vec![(slot / BLOCK, Arc::new(block))])
    }

    /// What it costs to copy.
    pub(super) fn blocks(&self) -> usize {
        self.0.len()
    }

    fn block(&self, number: u32) -> Option<&Block> {
        Some(&self.0[self.0.binary_search_by_key(&number, |entry| entry.0).ok()?].1)
    }

    pub(super) fn contains(&self, slot: Slot) -> bool {
        let word = |block: &Block| block[(slot % BLOCK / 64) as usize];
        self.block(slot / BLOCK).is_some_and(|block| word(block) >> (slot % 64) & 1 == 1)
    }

    pub(super) fn add(&mut self, other: &Self) {
        for (number, block) in &other.0 {
            match self.0.binary_search_by_key(number, |entry| entry.0) {
                Ok(at) => {
                    let own = Arc::make_mut(&mut self.0[at].1);
                    own.iter_mut().zip(block.iter()).for_each(|(own, word)| *own |= word);
                }
                Err(at) => self.0.insert(at, (*number, Arc::clone(block))),
            }
        }
    }

    /// The first symbol that both have.
    pub(super) fn shared(&self, other: &Self) -> Option<Slot> {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.0.iter().find_map(|(number, block)| {
            let words = block.iter().zip(many.block(*number)?).map(|(a, b)| a & b);
            let (index, word) = (0..).zip(words).find(|(_, word)| *word != 0)?;
            Some(number * BLOCK + index * 64 + word.trailing_zeros())
        })
    }

    pub(super) fn is_within(&self, other: &Self) -> bool {
        self.0.iter().all(|(number, block)| {
            other.block(*number).is_some_and(|it| block.iter().zip(it).all(|(a, b)| a & !b == 0))
        })
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().flat_map(|entry| entry.1.iter()).map(|word| word.count_ones() as usize).sum()
    }
}
