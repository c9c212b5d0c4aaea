//! Hashes that are equal for values that are the same by `:=:`.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Value, enter};
use crate::schema::def::AggregateKind;

/// What a hash tells apart. The more it does, the fewer values share one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hashing {
    /// For values among which is a type's name, which matches in any case.
    BlindToCase,
    /// For any other values. The order of members does not count, as a list may equal a set.
    ByCase,
    /// For values of one declared type, where a list meets only lists.
    ByCaseAndOrder,
}

impl Value<'_> {
    /// Whether this is a string from TYPEOF or ROLESOF, or has one among its members.
    pub(super) fn holds_type_name(&self) -> bool {
        match self {
            Self::Text(..) => self.matches_in_any_case(),
            Self::Aggregate(..) => {
                enter().is_some_and(|_frame| self.members().any(|member| member.holds_type_name()))
            }
            _ => false,
        }
    }

    pub(crate) fn hash(&self, hashing: Hashing) -> u64 {
        let mut hasher = FxHasher::default();
        match self {
            Self::Indeterminate => hasher.write_u8(u8::MAX),
            Self::Integer(..) | Self::Real(..) => {
                // Adding zero turns -0 into 0. Whole numbers differ in their high bits, which go first.
                let bits = self.real().map_or(0, |real| (real + 0.0).to_bits());
                hasher.write_u64(bits.rotate_left(23));
            }
            Self::Logical(value, _) => hasher.write_u8(*value as u8),
            Self::Text(text, _) if hashing == Hashing::BlindToCase => {
                for byte in text.bytes() {
                    hasher.write_u8(byte.to_ascii_uppercase());
                }
            }
            Self::Text(text, _) | Self::Binary(text, _) => hasher.write(text.as_bytes()),
            Self::Item(name, _) => hasher.write(name.as_bytes()),
            Self::Instance(..) | Self::Built(_) => self.identity().hash(&mut hasher),
            Self::Stored(..) | Self::Aggregate(..) => {
                hasher.write_u64(self.hash_of_members(hashing))
            }
        }
        hasher.finish()
    }

    fn hash_of_members(&self, hashing: Hashing) -> u64 {
        let Some(_frame) = enter() else { return 0 };
        let hashes = self.members().map(|member| mixed(member.hash(hashing)));
        let is_ordered = matches!(
            self.kind(),
            Some(AggregateKind::List | AggregateKind::Array)
        );
        if is_ordered && hashing == Hashing::ByCaseAndOrder {
            hashes.fold(0, |so_far, hash| mixed(so_far).wrapping_add(hash))
        } else {
            hashes.fold(0, u64::wrapping_add)
        }
    }
}

/// Keeps the sums of small numbers' hashes from colliding.
fn mixed(hash: u64) -> u64 {
    let product = u128::from(hash) * u128::from(hash ^ 0x9E37_79B9_7F4A_7C15);
    (product >> 64) as u64 ^ product as u64
}

/// `None` for a tuple with a `?` in it, which equals no other.
pub(crate) fn hash_of_tuple<'m>(values: impl Iterator<Item = Value<'m>>) -> Option<u64> {
    // Stirring between values makes the hash depend on their order.
    const ROTATION: u32 = 17;
    const MULTIPLIER: u64 = 31;

    let mut hash: u64 = 0;
    for value in values {
        if value.is_indeterminate() {
            return None;
        }
        let stirred = hash.rotate_left(ROTATION).wrapping_mul(MULTIPLIER);
        hash = stirred ^ value.hash(Hashing::ByCaseAndOrder);
    }
    Some(hash)
}
