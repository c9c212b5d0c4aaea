//! Works out which old member each new one continues, and which of them moved.

use super::Members;
use crate::diff::{excerpt, same};
use crate::snapshot::Aspect;

/// What an old and a new member must share, to count as one member.
#[derive(Clone, Copy)]
enum Likeness {
    Name,
    Value,
    NameAndValue,
    PositionAndValue,
    /// The value, apart from renamed attributes.
    RenamedValue,
    /// Most of a value that is long enough to tell by.
    MostOfValue,
}

/// What [`Likeness::MostOfValue`] takes: the length of the value, and the share of it.
const MIN_TELLING_LENGTH: usize = 40;
const MIN_LIKENESS: f32 = 0.7;

/// The likenesses to try, the most telling first.
fn likenesses(aspect: Aspect) -> &'static [Likeness] {
    use Likeness::*;
    match aspect {
        // Labels such as WR1 get renumbered, so a rule's text says more than its name.
        Aspect::Where => &[NameAndValue, Value, Name, MostOfValue],
        Aspect::Unique => &[NameAndValue, Value, Name],
        Aspect::Attribute => &[Name, PositionAndValue],
        Aspect::Alias | Aspect::Item | Aspect::Member => &[Name],
        _ => &[NameAndValue, Name, Value, RenamedValue],
    }
}

impl Members<'_> {
    /// For each new member, the index of the old one that it continues.
    pub(super) fn predecessors(&self) -> Vec<Option<usize>> {
        let mut predecessors = vec![None; self.new.len()];
        let mut is_taken = vec![false; self.old.len()];
        for &likeness in likenesses(self.aspect) {
            for (new_index, predecessor) in predecessors.iter_mut().enumerate() {
                if predecessor.is_some() {
                    continue;
                }
                let found = (0..self.old.len()).find(|&old_index| {
                    !is_taken[old_index] && self.are_alike(likeness, old_index, new_index)
                });
                if let Some(old_index) = found {
                    is_taken[old_index] = true;
                    *predecessor = Some(old_index);
                }
            }
        }
        predecessors
    }

    fn are_alike(&self, likeness: Likeness, old_index: usize, new_index: usize) -> bool {
        let old = self.old[old_index];
        let new = self.new[new_index];
        let same_name = || old.name.eq_ignore_ascii_case(&new.name);
        let same_value = || same(&old.value, &new.value);
        match likeness {
            Likeness::Name => same_name(),
            Likeness::Value => same_value(),
            Likeness::NameAndValue => same_name() && same_value(),
            Likeness::PositionAndValue => old_index == new_index && same_value(),
            Likeness::RenamedValue => self.revisions.renames.explain(&old.value, &new.value),
            Likeness::MostOfValue => {
                old.value.len() >= MIN_TELLING_LENGTH
                    && excerpt::likeness(&old.value, &new.value) >= MIN_LIKENESS
            }
        }
    }

    /// The indices of the old members that changed order among those that stay.
    /// A member has not moved if it only shifts because another comes or goes.
    pub(super) fn moved(&self, predecessors: &[Option<usize>]) -> Vec<usize> {
        // Only attributes are given by position. Each one out of place counts.
        if self.aspect != Aspect::Attribute {
            return Vec::new();
        }
        let new_order: Vec<usize> = predecessors.iter().flatten().copied().collect();
        let mut old_order = new_order.clone();
        old_order.sort_unstable();
        let places = new_order.into_iter().zip(old_order);
        places
            .filter(|(now, before)| now != before)
            .map(|(now, _)| now)
            .collect()
    }
}
