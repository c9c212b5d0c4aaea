//! How far apart two points, frames or curves are.

use express_geometry::Curve;
use express_geometry::spline::vector::{distance, length};

use crate::geometry::reading::{Built, Frame};

/// How far a point may move, in the model's units.
const TOLERANCE: f64 = 1e-6;
/// Far from the origin, rounding moves it further: by this share of its distance.
const RELATIVE_TOLERANCE: f64 = 1e-12;
/// A point that is found by its length along a curve may be off by this share of the curve's length.
const LENGTH_TOLERANCE: f64 = 1e-7;
/// How far the tip of a unit axis may move.
const AXIS_TOLERANCE: f64 = 1e-8;

/// A point before and after.
struct Shift {
    before: [f64; 3],
    after: [f64; 3],
}

impl Shift {
    /// `None` if the two are the same, but for `slack` and the usual tolerance.
    fn between(before: [f64; 3], after: [f64; 3], slack: f64) -> Option<Self> {
        let allowed = TOLERANCE + RELATIVE_TOLERANCE * length(before) + slack;
        (distance(before, after) > allowed).then_some(Self { before, after })
    }

    fn in_words(&self) -> String {
        let [before, after] = [self.before, self.after].map(|[x, y, z]| format!("({x}, {y}, {z})"));
        format!("moves from {before} to {after}")
    }
}

/// How a frame differs, in words, if it does.
pub(super) fn of_frames(before: &Frame, after: &Frame) -> Option<String> {
    if let Some(shift) = Shift::between(before.origin, after.origin, 0.0) {
        return Some(format!("it {}", shift.in_words()));
    }
    let turns = (0..3).any(|axis| distance(before.axes[axis], after.axes[axis]) > AXIS_TOLERANCE);
    turns.then(|| "it turns".to_owned())
}

/// How a curve differs, in words, if it does. The two may have other parameters for the same points.
pub(super) fn of_curves(before: &Curve, after: &Curve, samples: usize) -> Built<Option<String>> {
    let shares = (0..=samples).map(|at| at as f64 / samples as f64);
    let mut by_parameter = Ok(None);
    for share in shares.clone() {
        let parameter = |curve: &Curve| {
            if curve.range().is_bounded() {
                curve.range().at(share)
            } else {
                share
            }
        };
        // Where the old curve had no point, the new one needs none.
        if let Ok(expected) = before.xyz(parameter(before)) {
            by_parameter = after
                .xyz(parameter(after))
                .map(|found| Shift::between(expected, found, 0.0));
        }
        if !matches!(by_parameter, Ok(None)) {
            break;
        }
    }
    let is_same =
        matches!(by_parameter, Ok(None)) || is_same_by_length(before, after, shares) == Ok(true);
    if is_same {
        return Ok(None);
    }
    Ok(by_parameter?.map(|shift| format!("a point of it {}", shift.in_words())))
}

fn is_same_by_length(
    before: &Curve,
    after: &Curve,
    shares: impl Iterator<Item = f64>,
) -> Built<bool> {
    let slack = LENGTH_TOLERANCE * before.length()?;
    for share in shares {
        let point = |curve: &Curve| curve.xyz(curve.parameter_at_length(share * curve.length()?)?);
        if Shift::between(point(before)?, point(after)?, slack).is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
