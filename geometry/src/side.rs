//! From which side a parameter is approached. That decides the answer at a corner, and at a gap.

use crate::ParameterRange;

/// A parameter this near a joint, for the size of the parameters, is at it. Trims and segments round that much.
const AT_JOINT: f64 = 1e-14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Before,
    After,
}

impl Side {
    pub fn sign(self) -> f64 {
        match self {
            Self::Before => -1.0,
            Self::After => 1.0,
        }
    }

    /// The side in a parameter that changes at this rate with the present one.
    #[inline(always)]
    pub fn times(self, rate: f64) -> Self {
        if self.sign() * rate < 0.0 {
            Self::Before
        } else {
            Self::After
        }
    }

    /// At an end of a range there is only one side.
    #[inline(always)]
    pub fn inside(self, range: ParameterRange, parameter: f64) -> Self {
        if range.is_periodic || range.start == range.end {
            self
        } else if Self::After.has_passed(range.end, parameter, range) {
            Self::Before
        } else if !Self::Before.has_passed(range.start, parameter, range) {
            Self::After
        } else {
            self
        }
    }

    /// Whether this side of a parameter lies after a joint.
    #[inline(always)]
    pub fn has_passed(self, joint: f64, parameter: f64, range: ParameterRange) -> bool {
        let size = range.start.abs().max(range.end.abs());
        let slack = if size.is_finite() {
            AT_JOINT * size
        } else {
            0.0
        };
        match self {
            Self::Before => joint < parameter - slack,
            Self::After => joint <= parameter + slack,
        }
    }

    /// The part that this side of a parameter lies in, of those between rising joints.
    pub fn part(self, joints: &[f64], parameter: f64) -> usize {
        let last = joints.len() - 1;
        let range = ParameterRange::between(joints[0], joints[last]);
        joints[1..last].partition_point(|&joint| self.has_passed(joint, parameter, range))
    }

    /// [`Self::part`] where the joints are the whole numbers of a range from 0.
    #[inline(always)]
    pub fn unit_part(self, range: ParameterRange, parameter: f64) -> usize {
        let joint = parameter.round();
        let part = if self.has_passed(joint, parameter, range) {
            joint
        } else {
            joint - 1.0
        };
        part.min(range.end - 1.0) as usize
    }
}
