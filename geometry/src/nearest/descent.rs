//! Newton's method on a shape's own formula, for the digits that a fitted piece lacks.

use super::search::{Found, Goal};
use crate::GeometryError;
use crate::series::{Full, vector};
use crate::spline::vector::{dot, sub};

const MAX_ROUNDS: usize = 100;
/// How often a step that leads no nearer is halved.
const MAX_HALVINGS: i32 = 30;
/// Near its least, rounding hides a distance's change. The last steps may seem to lose this share.
const ROUNDING: f64 = 1e-12;

type Parameters = [f64; 2];

pub(super) struct Descent<'a> {
    pub goal: &'a Goal<'a>,
    /// The point with two orders of derivatives.
    pub expanded: &'a dyn Fn(Parameters) -> Result<[Full; 3], GeometryError>,
}

impl Descent<'_> {
    /// Takes a rough point to the bottom of its valley, and brings angles into their ranges.
    pub fn finish(&self, mut found: Found) -> Found {
        if found.is_rough {
            (found.parameters, found.distance) = self.bottom(found.parameters, found.distance);
        }
        for (parameter, range) in found.parameters.iter_mut().zip(self.goal.ranges) {
            if range.is_periodic {
                *parameter = parameter.rem_euclid(range.end);
            }
        }
        found
    }

    fn bottom(&self, mut at: Parameters, mut gap: f64) -> (Parameters, f64) {
        for _ in 0..MAX_ROUNDS {
            let steps = self.steps(at);
            let nearer = steps
                .iter()
                .filter_map(|&step| self.shortened(at, step, gap));
            if let Some(best) = nearer.min_by(|a, b| a.1.total_cmp(&b.1)) {
                (at, gap) = best;
                continue;
            }
            let mut last = steps.iter().filter_map(|&step| self.moved(at, step));
            if let Some(best) = last.find(|&(_, new_gap)| new_gap <= gap * (1.0 + ROUNDING)) {
                (at, gap) = best;
            }
            break;
        }
        (at, gap)
    }

    /// The step in both parameters, and that in each alone, which can follow an edge or a crease.
    /// There are none where the derivatives fail.
    fn steps(&self, at: Parameters) -> Vec<Parameters> {
        let Ok(point) = (self.expanded)(at) else {
            return Vec::new();
        };
        let away = sub(vector::value(point), self.goal.target);
        let [by_u, by_v] = [vector::partial(point, 1, 0), vector::partial(point, 0, 1)];
        let bend = |first, second, [i, j]: [usize; 2]| {
            let straight = dot(first, second);
            let curved = straight + dot(away, vector::partial(point, i, j));
            // On a ridge the true second derivative would lead uphill.
            if i != j || curved > 0.0 {
                curved
            } else {
                straight
            }
        };
        let [slope_u, slope_v] = [dot(away, by_u), dot(away, by_v)];
        let uu = bend(by_u, by_u, [2, 0]);
        let uv = bend(by_u, by_v, [1, 1]);
        let vv = bend(by_v, by_v, [0, 2]);
        let determinant = uu * vv - uv * uv;

        let mut steps = vec![
            [
                (uv * slope_v - vv * slope_u) / determinant,
                (uv * slope_u - uu * slope_v) / determinant,
            ],
            [-slope_u / uu, 0.0],
            [0.0, -slope_v / vv],
        ];
        steps.retain(|step| step.iter().all(|part| part.is_finite()));
        steps
    }

    /// The longest part of a step that leads nearer.
    fn shortened(&self, at: Parameters, step: Parameters, gap: f64) -> Option<(Parameters, f64)> {
        (0..MAX_HALVINGS)
            .map(|halvings| step.map(|part| part * 0.5_f64.powi(halvings)))
            .filter_map(|step| self.moved(at, step))
            .take_while(|&(to, _)| to != at)
            .find(|&(_, new_gap)| new_gap < gap)
    }

    fn moved(&self, at: Parameters, step: Parameters) -> Option<(Parameters, f64)> {
        let to = std::array::from_fn(|i| {
            let limits = self.goal.ranges[i].limits();
            (at[i] + step[i]).clamp(limits.start, limits.end)
        });
        let counts = self.goal.face.is_none_or(|face| face.contains(to));
        counts.then_some((to, self.goal.at(to).ok()?.distance))
    }
}
