//! The rise and the roll of a track's centre.
//!
//! Exporters disagree on the scale of a cant segment's parent. So only its shape counts: the cant goes
//! from one placement to the next as the parent's curvature goes from its first value to its last.

use super::require_rising;
use crate::series::{Plain, Series};
use crate::side::Side;
use crate::{Curve, GeometryError, Subject};

/// Curvature that changes by less than this share of itself is constant.
const ROUNDING: f64 = 1e-13;

/// The cant at one distance along.
#[derive(Debug, Clone, Copy)]
pub struct Rail {
    pub distance: f64,
    pub height: f64,
    /// In radians; positive leans to the left.
    pub roll: f64,
}

#[derive(Debug)]
pub struct Cant {
    /// The distance at which each ramp starts, and the last one's end.
    pub(super) joints: Vec<f64>,
    ramps: Vec<Ramp>,
}

#[derive(Debug)]
struct Ramp {
    segment: Curve,
    ends: [Rail; 2],
    first_curvature: f64,
    /// One over the whole change in curvature; 0 if there is none.
    share_per_curvature: f64,
}

impl Cant {
    /// From each segment, with its own placement and the one that follows it, if any does.
    pub fn new(
        subject: &Subject,
        segments: Vec<(Curve, Rail, Option<Rail>)>,
    ) -> Result<Self, GeometryError> {
        let Some((last, own, next)) = segments.last() else {
            return Err(subject.fault("it has no segments"));
        };
        // Some exporters leave the segment that marks the end at the distance 0.
        let stated_end = next
            .map(|next| next.distance)
            .filter(|&end| end > own.distance);
        let end = stated_end.unwrap_or(own.distance + last.range().end);
        let mut joints = Vec::new();
        let mut ramps = Vec::new();
        for (segment, own, next) in segments {
            let stretch = segment.as_stretch()?;
            let ends = [0.0, stretch.length].map(|along| stretch.curvature(Plain::from(along)));
            let [Some(first), Some(last)] = ends.map(|end| end.map(Plain::value)) else {
                return Err(segment
                    .0
                    .subject
                    .fault("a cant needs a line, a circle or a spiral for its parent"));
            };
            let is_constant = (last - first).abs() <= ROUNDING * first.abs();
            joints.push(own.distance);
            ramps.push(Ramp {
                segment,
                ends: [own, next.unwrap_or(own)],
                first_curvature: first,
                share_per_curvature: if is_constant {
                    0.0
                } else {
                    1.0 / (last - first)
                },
            });
        }
        joints.push(end);
        require_rising(subject, &joints)?;
        Ok(Self { joints, ramps })
    }

    pub(super) fn height_and_roll<const N: usize>(
        &self,
        distance: Series<N>,
        side: Side,
    ) -> (Series<N>, Series<N>) {
        let ramp = &self.ramps[side.part(&self.joints, distance.value())];
        let [from, to] = ramp.ends;
        let stretch = ramp.segment.as_stretch().ok();
        let curvature = stretch.and_then(|stretch| stretch.curvature(distance - from.distance));
        let curvature = curvature.expect("making a cant checks that each segment has a law");
        let share = (curvature - ramp.first_curvature) * ramp.share_per_curvature;
        (
            share * (to.height - from.height) + from.height,
            share * (to.roll - from.roll) + from.roll,
        )
    }
}
