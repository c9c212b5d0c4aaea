//! One stored value in eight bytes. A real is itself; everything else is packed into a NaN.

use crate::logical::Logical;
use crate::schema::def::Ty;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

/// The top 16 bits of a cell that is no real.
pub(crate) mod tag {
    pub const UNSET: u16 = 0xFFF1;
    pub const DERIVED: u16 = 0xFFF2;
    pub const LOGICAL: u16 = 0xFFF3;
    pub const INTEGER: u16 = 0xFFF4;
    /// A reference, by the instance's index.
    pub const INSTANCE: u16 = 0xFFF5;
    /// A reference, by a number that is not yet, or never, resolved.
    pub const NUMBERED: u16 = 0xFFF6;
    // Spans of the pool's text.
    pub const TEXT: u16 = 0xFFF7;
    pub const BINARY: u16 = 0xFFF8;
    pub const ITEM: u16 = 0xFFF9;
    pub const INVALID: u16 = 0xFFFA;
    /// An integer, or `#` and a number, too wide for 48 bits.
    pub const WIDE: u16 = 0xFFFB;
    // Spans of the pool's cells.
    pub const LIST: u16 = 0xFFFC;
    /// A type and the index of its value; with no type, a name and then the value are there.
    pub const TYPED: u16 = 0xFFFD;
    /// A derived array: its lower bound, then its members.
    pub const ARRAY: u16 = 0xFFFE;
    /// An entity value that a derivation built: its layout's number, then its values.
    pub const BUILT: u16 = 0xFFFF;
}

const PAYLOAD: u64 = (1 << 48) - 1;
const SIGN_BIT: u64 = 1 << 63;

impl Cell {
    pub const UNSET: Self = Self::new(tag::UNSET, 0);
    pub const DERIVED: Self = Self::new(tag::DERIVED, 0);

    #[inline]
    pub const fn new(tag: u16, payload: u64) -> Self {
        Self((tag as u64) << 48 | payload)
    }

    /// A cell with a 16-bit and a 32-bit part.
    #[inline]
    pub fn pair(tag: u16, short: u16, start: usize) -> Self {
        Self::new(tag, u64::from(short) << 32 | u64::from(start as u32))
    }

    #[inline]
    pub fn real(value: f64) -> Self {
        if value.is_nan() {
            // A negative NaN could be mistaken for a tag.
            return Self(f64::NAN.abs().to_bits() & !SIGN_BIT);
        }
        Self(value.to_bits())
    }

    #[inline]
    pub fn logical(value: Logical) -> Self {
        Self::new(tag::LOGICAL, value as u64)
    }

    #[inline]
    pub fn narrow_integer(value: i64) -> Option<Self> {
        let fits_payload = value << 16 >> 16 == value;
        fits_payload.then_some(Self::new(tag::INTEGER, value as u64 & PAYLOAD))
    }

    #[inline]
    pub fn narrow_number(number: u64) -> Option<Self> {
        (number <= PAYLOAD).then_some(Self::new(tag::NUMBERED, number))
    }

    #[inline]
    pub fn instance(index: u32) -> Self {
        Self::new(tag::INSTANCE, index.into())
    }

    /// Anything below [`tag::UNSET`] is a real.
    #[inline]
    pub fn tag(self) -> u16 {
        (self.0 >> 48) as u16
    }

    #[inline]
    pub fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    /// The index of the instance that it refers to. Its tag has to be [`tag::INSTANCE`].
    #[inline]
    pub fn instance_index(self) -> u32 {
        self.0 as u32
    }

    /// The index of the instance that it refers to, if it is a reference that does not dangle.
    #[inline]
    pub fn as_instance(self) -> Option<u32> {
        (self.tag() == tag::INSTANCE).then_some(self.instance_index())
    }

    /// Where its contents start in the pool.
    #[inline]
    pub fn start(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    pub fn short(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline]
    pub fn ty(self) -> Ty {
        Ty(self.short())
    }

    #[inline]
    pub fn is_real(self) -> bool {
        self.tag() < tag::UNSET
    }

    #[inline]
    pub fn as_real(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub fn as_integer(self) -> i64 {
        (self.0 << 16) as i64 >> 16
    }

    #[inline]
    pub fn as_logical(self) -> Logical {
        match self.0 as u8 {
            0 => Logical::False,
            1 => Logical::Unknown,
            _ => Logical::True,
        }
    }

    /// Whether the value lies in a pool, and not in the cell itself.
    pub fn needs_pool(self) -> bool {
        self.tag() >= tag::TEXT
    }

    /// The cell after its pool has been appended to one with that many cells and bytes of text.
    #[inline]
    pub fn moved(self, cells: u64, text: u64) -> Self {
        let offset = if self.tag() >= tag::LIST {
            cells
        } else if self.tag() >= tag::TEXT {
            text
        } else {
            0
        };
        Self(self.0 + offset)
    }
}
