//! The ids that carry an instance's number, as `i12` does.

use std::fmt;

use crate::store::MAX_NUMBER;

const PREFIX: char = 'i';

pub(super) struct XmlId(pub u64);

impl fmt::Display for XmlId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PREFIX}{}", self.0)
    }
}

/// 12 for `i12`.
#[inline]
pub(super) fn number_in(id: &str) -> Option<u64> {
    let digits = id.strip_prefix(PREFIX)?;
    let is_plain = digits == "0" || digits.starts_with(|c: char| ('1'..='9').contains(&c));
    digits
        .parse()
        .ok()
        .filter(|&number| is_plain && number <= MAX_NUMBER)
}
