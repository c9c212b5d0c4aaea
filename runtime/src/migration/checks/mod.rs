//! Holds the result of each migration against its source.

pub(super) mod findings;
pub(super) mod integrity;
