//! Heights, from segments that lie in the plane of distance and height.

use super::require_rising;
use crate::series::{Full, Linear, Plain, Series};
use crate::side::Side;
use crate::{Curve, GeometryError, Subject};

/// The secant method needs a handful.
const MAX_ROUNDS: usize = 50;
/// How near a distance has to be met, for its size and its segment's.
const TOLERANCE: f64 = 1e-14;

#[derive(Debug)]
pub struct Gradient {
    /// The distance at which each part starts, and the last one's end.
    pub(super) joints: Vec<f64>,
    parts: Vec<Part>,
}

#[derive(Debug)]
struct Part {
    segment: Curve,
    /// How fast the distance grows at the start.
    pace: f64,
}

impl Gradient {
    /// Each segment holds until the next one starts, whatever its own length. The last holds until `end`,
    /// or else for its own length.
    pub fn new(
        subject: &Subject,
        segments: Vec<Curve>,
        end: Option<f64>,
    ) -> Result<Self, GeometryError> {
        let Some(last) = segments.last() else {
            return Err(subject.fault("it has no segments"));
        };
        let last_start = last.xyz(0.0)?[0];
        let end = match end {
            // Some exporters leave the segment that marks the end at the distance 0.
            Some(end) if end > last_start => end,
            _ => last.xyz(last.range().end)?[0],
        };
        let mut joints = Vec::new();
        let mut parts = Vec::new();
        for segment in segments {
            let own = &segment.0.subject;
            let [distance, ..] =
                segment
                    .as_stretch()?
                    .extended(own, Linear::variable(0, 0.0, 1), Side::After)?;
            let pace = distance.partial(1, 0);
            if pace <= 0.0 {
                return Err(own.fault("it does not lead forwards, so it gives no heights"));
            }
            joints.push(distance.value());
            parts.push(Part { segment, pace });
        }
        joints.push(end);
        require_rising(subject, &joints)?;
        Ok(Self { joints, parts })
    }

    pub(super) fn height<const N: usize>(
        &self,
        distance: Series<N>,
        side: Side,
    ) -> Result<Series<N>, GeometryError> {
        let at = side.part(&self.joints, distance.value());
        let Part { segment, pace } = &self.parts[at];
        let subject = &segment.0.subject;
        let stretch = segment.as_stretch()?;
        let wanted = distance.value();
        let tolerance = TOLERANCE * (wanted.abs() + stretch.length);

        // The secant method, from the start of the segment.
        let mut way = 0.0;
        let mut reached = self.joints[at];
        let mut pace = *pace;
        for _ in 0..MAX_ROUNDS {
            let step = (wanted - reached) / pace;
            way += step;
            let [x, height, _] = stretch.extended(subject, Plain::from(way), side)?;
            if (x.value() - wanted).abs() <= tolerance {
                if distance.order() == 0 {
                    return Ok(distance.constant(height.value()));
                }
                let around = Full::variable(0, way, distance.order());
                let [x, height, _] = stretch.extended(subject, around, side)?;
                return Ok(height.along(x.inverse(way, distance)));
            }
            pace = (x.value() - reached) / step;
            reached = x.value();
            if !pace.is_normal() || pace < 0.0 {
                break;
            }
        }
        Err(subject.fault(&*format!("it does not reach the distance {wanted:?}")))
    }
}
