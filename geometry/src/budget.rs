//! Bounds the work of sampling curves. Curves may share their parts, so a small file can describe
//! more points than any machine could visit. The work is counted, never timed.

use crate::Cause;

/// The samples that any model may take, and how many more for each value in it.
const BASE_SAMPLES: usize = 1 << 22;
const SAMPLES_PER_VALUE: usize = 64;
/// Enough to measure a polyline of a million points.
const SAMPLES_FOR_ONE_CURVE: usize = 1 << 24;
/// Work of this size is always allowed, so one huge curve does not use up the share of plain ones.
const FREE_SAMPLES: usize = 1 << 10;

#[derive(Debug)]
#[doc(hidden)]
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn for_values(count: usize) -> Self {
        Self {
            left: BASE_SAMPLES.saturating_add(count.saturating_mul(SAMPLES_PER_VALUE)),
        }
    }

    /// For one call on one curve, which has no model to go by.
    pub fn for_one_curve() -> Self {
        Self {
            left: SAMPLES_FOR_ONE_CURVE,
        }
    }

    /// The most that can be spent at once.
    pub fn available(&self) -> usize {
        self.left.max(FREE_SAMPLES)
    }

    /// Pays for work that is still to do.
    pub fn spend(&mut self, samples: usize) -> Result<(), Cause> {
        if samples > self.available() {
            return Err(Cause::TooLong);
        }
        self.charge(samples);
        Ok(())
    }

    /// Pays for one more part of a job that has had `parts_done` such. Only a small job is always allowed.
    pub fn spend_part(&mut self, samples: usize, parts_done: usize) -> Result<(), Cause> {
        if samples > self.left && samples.saturating_mul(parts_done) > FREE_SAMPLES {
            return Err(Cause::TooLong);
        }
        self.charge(samples);
        Ok(())
    }

    /// Pays for work that is done.
    pub fn charge(&mut self, samples: usize) {
        self.left = self.left.saturating_sub(samples);
    }
}
