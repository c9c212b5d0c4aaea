//! What tells the instances apart that a rule builds.
//!
//! A derived attribute is worked out anew at each read, and is one value all the same. No cache gives that, since
//! steps would then depend on what ran before. Instead each derivation numbers the instances that it builds, from a
//! start that only its owner and its attribute decide.

use std::cell::Cell;

use crate::schema::def::Attr;

/// It has 128 well-mixed bits, so two different instances never have the same by chance.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Identity(u128);

/// Where the next identity comes from.
#[derive(Clone, Copy)]
enum Numbering {
    Next(Identity),
    /// A derivation has begun. Most build nothing, so their start is worked out only when it is needed.
    Begun {
        owner: Identity,
        attr: Attr,
    },
}

thread_local! {
    static NUMBERING: Cell<Numbering> = const { Cell::new(Numbering::Next(Identity::OF_RULE)) };
}

impl Identity {
    const OF_RULE: Self = Self(0);
    const OF_STORED: Self = Self(1 << 64);
    const OF_CONSTANTS: Self = Self(2 << 64);

    /// That of an instance that is built now.
    #[inline]
    pub fn fresh() -> Self {
        let own = match NUMBERING.get() {
            Numbering::Next(own) => own,
            Numbering::Begun { owner, attr } => {
                let Attr { entity, index } = super::schema().root(attr);
                owner.start_for(u32::from(entity.0) << 16 | u32::from(index))
            }
        };
        NUMBERING.set(Numbering::Next(own.next()));
        own
    }

    #[inline]
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    #[inline]
    pub fn of_stored(index: u32) -> Self {
        Self(Self::OF_STORED.0 + u128::from(index))
    }

    /// That of the first instance in a constant.
    pub fn in_constant(constant: u32) -> Self {
        Self::OF_CONSTANTS.start_for(constant)
    }

    /// Runs the derivation of one of this instance's attributes.
    #[inline]
    pub fn deriving<T>(self, attr: Attr, derive: impl FnOnce() -> T) -> T {
        let outer = NUMBERING.replace(Numbering::Begun { owner: self, attr });
        let value = derive();
        NUMBERING.set(outer);
        value
    }

    #[inline]
    fn start_for(self, part: u32) -> Self {
        // The first 128 bits of the golden ratio's fraction, made odd.
        const FACTOR: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
        let mixed = |bits: u128| (bits ^ bits >> 64).wrapping_mul(FACTOR);
        Self(mixed(
            mixed(mixed(self.0) ^ u128::from(part)).wrapping_add(FACTOR),
        ))
    }

    /// Begins an evaluation, whatever an earlier one left undone.
    #[inline]
    pub fn restart() {
        NUMBERING.set(Numbering::Next(Self::OF_RULE));
    }
}
