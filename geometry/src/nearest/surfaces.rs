//! The nearest point of a surface: the best of the valleys that a grid of samples shows.

use super::descent::Descent;
use crate::spline::vector::distance;
use crate::stations::{divided, stations_of_spline};
use crate::surface::{Region, Shape};
use crate::{Cause, Curve, GeometryError, ParameterRange, Point, Surface};

/// A bounded range has samples at this many equal steps, besides its stations.
const EQUAL_STEPS: usize = 16;
/// The most stations of one direction that get samples.
const MAX_STATIONS: usize = 256;
/// An unbounded range has samples at 0, and at these powers of four on each side.
const ENDLESS_POWERS: std::ops::Range<i32> = -2..10;
/// How many of the grid's valleys are followed to their bottom.
const MAX_VALLEYS: usize = 12;
/// A boundary is followed to this share of its length, to tell what it encloses.
const OUTLINE_TOLERANCE: f64 = 1e-6;

/// Parameters, and the distance to the target there.
type Found = ([f64; 2], f64);

impl Surface {
    /// The surface's point that is nearest to another, and its (u, v). Where curves bound the surface,
    /// it is inside them.
    ///
    /// # Errors
    /// If a coordinate is not finite, or the surface cannot be evaluated.
    pub fn nearest_point(&self, target: [f64; 3]) -> Result<([f64; 2], Point), GeometryError> {
        let subject = &self.0.subject;
        subject.finite(target)?;
        let mut found = self.valleys(target)?;
        if let Shape::Bounded(basis, region) = &self.0.shape {
            found = basis.within(region, found, target)?;
        }
        let best = found.into_iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let ([u, v], _) = best.ok_or_else(|| subject.fault(Cause::from("it has no points")))?;
        Ok(([u, v], self.point_at(u, v)?))
    }

    fn valleys(&self, target: [f64; 3]) -> Result<Vec<Found>, GeometryError> {
        let [in_u, in_v] = [self.samples(0), self.samples(1)];
        let gap = |u: f64, v: f64| {
            self.xyz(u, v)
                .map_or(f64::INFINITY, |point| distance(point, target))
        };
        let gaps: Vec<Vec<f64>> = in_u
            .iter()
            .map(|&u| in_v.iter().map(|&v| gap(u, v)).collect())
            .collect();

        let mut lowest = Vec::new();
        for (row, &u) in in_u.iter().enumerate() {
            for (column, &v) in in_v.iter().enumerate() {
                let here = gaps[row][column];
                let beside = [
                    (row.wrapping_sub(1), column),
                    (row + 1, column),
                    (row, column.wrapping_sub(1)),
                    (row, column + 1),
                ];
                let is_lower = |&(row, column): &(usize, usize)| {
                    gaps.get(row)
                        .and_then(|gaps| gaps.get(column))
                        .is_some_and(|&gap| gap < here)
                };
                if !beside.iter().any(is_lower) {
                    lowest.push(([u, v], here));
                }
            }
        }
        lowest.sort_by(|a, b| a.1.total_cmp(&b.1));
        lowest.truncate(MAX_VALLEYS);
        // If no sample has a point, the first one's error says why.
        let has_point = lowest.first().is_some_and(|best| best.1.is_finite());
        lowest.retain(|sample| sample.1.is_finite() || !has_point);

        let descent = Descent {
            target,
            ranges: self.ranges(),
            point: &|[u, v]| self.xyz(u, v),
            expanded: &|at| self.expanded(at, [crate::side::Side::After; 2], 2),
        };
        lowest
            .into_iter()
            .map(|(start, _)| descent.from(start))
            .collect()
    }

    /// Rising parameters of one direction.
    fn samples(&self, direction: usize) -> Vec<f64> {
        let range = self.ranges()[direction];
        let mut samples = vec![];
        if range.is_bounded() {
            let stations = self.stations(direction);
            samples.extend(stations.iter().step_by(stations.len() / MAX_STATIONS + 1));
            samples.extend(divided(&[range.start, range.end], EQUAL_STEPS));
            samples.push(range.end);
        } else {
            samples.extend(
                ENDLESS_POWERS.flat_map(|power| [4.0_f64.powi(power), -(4.0_f64.powi(power))]),
            );
            samples.push(0.0);
        }
        samples.sort_by(f64::total_cmp);
        samples.dedup();
        samples
    }

    /// Where the surface may bend in one direction.
    fn stations(&self, direction: usize) -> Vec<f64> {
        let range = self.ranges()[direction];
        match (&self.0.shape, direction) {
            (Shape::Spline(spline), _) => stations_of_spline(&spline.knots()[direction], range),
            (Shape::Extrusion(curve, _), 0) | (Shape::Revolution { curve, .. }, 1) => {
                curve.stations().unwrap_or_default()
            }
            (Shape::Trimmed(basis, trims), _) => {
                let stations = basis.stations(direction).into_iter();
                stations
                    .filter_map(|station| trims[direction].locate(station))
                    .collect()
            }
            (Shape::Offset(basis, _) | Shape::Replica(basis) | Shape::Bounded(basis, _), _) => {
                basis.stations(direction)
            }
            (Shape::Patches(_), _) => divided(&[range.start, range.end], MAX_STATIONS).collect(),
            _ => Vec::new(),
        }
    }

    /// Those of the points that are in the region, and the nearest of each of its boundaries.
    fn within(
        &self,
        region: &Region,
        mut found: Vec<Found>,
        target: [f64; 3],
    ) -> Result<Vec<Found>, GeometryError> {
        let outlines = region.outlines.as_ref().map_err(GeometryError::clone)?;
        let mut polygons = Vec::new();
        for outline in outlines {
            let tolerance = OUTLINE_TOLERANCE * outline.length()?;
            polygons.push(outline.polyline(tolerance.max(f64::MIN_POSITIVE))?);
        }
        found.retain(|&(at, _)| {
            let enclosing = polygons
                .iter()
                .filter(|polygon| encloses(polygon, at, self.ranges()));
            (enclosing.count() % 2 == 1) != region.has_implicit_outer
        });

        for outline in outlines {
            let shape = crate::curve::Shape::OnSurface(self.clone(), outline.clone());
            let (parameter, point) =
                Curve::new(outline.0.subject.clone(), 3, shape).nearest_point(target)?;
            let [u, v, _] = outline.xyz(parameter)?;
            found.push(([u, v], distance(point.xyz, target)));
        }
        Ok(found)
    }
}

/// Whether a ray from the point towards greater v crosses the outline an odd number of times.
fn encloses(outline: &[Point], mut point: [f64; 2], ranges: [ParameterRange; 2]) -> bool {
    for (direction, range) in ranges.into_iter().enumerate() {
        if range.is_periodic {
            let least = outline
                .iter()
                .map(|corner| corner.xyz[direction])
                .fold(f64::INFINITY, f64::min);
            point[direction] = least + (point[direction] - least).rem_euclid(range.end);
        }
    }
    let [u, v] = point;
    let crosses = |side: &&[Point]| {
        let [from, to] = [side[0].xyz, side[1].xyz];
        (from[0] <= u) != (to[0] <= u)
            && from[1] + (u - from[0]) / (to[0] - from[0]) * (to[1] - from[1]) > v
    };
    outline.windows(2).filter(crosses).count() % 2 == 1
}
