//! Holds the result of each migration against its source.

pub(super) mod integrity;
