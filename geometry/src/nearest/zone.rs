//! The parameters outside which an endless shape is proved to stay away from a place.

use std::array::from_fn;
use std::f64::consts::SQRT_2;

use crate::alignment::{Course, Spiral};
use crate::frame::Frame;
use crate::pieces::Cutter;
use crate::spline::vector::{add, cross, distance, dot, length, scale, step, sub, unit};
use crate::{BoundingBox, Cause, Curve, GeometryError, ParameterRange, Surface, curve, surface};

/// A line of (u, v) whose one direction is this share of the other, or less, runs along the other.
const ALONG: f64 = 1e-12;

type Window = Result<ParameterRange, GeometryError>;

/// The points that a map takes to within a radius of the origin. That is a ball, which may be squeezed,
/// or drawn out to a tube or a slab.
#[derive(Debug, Clone, Copy)]
pub(super) struct Zone {
    map: Frame,
    radius: f64,
}

fn around(centre: f64, half_width: f64) -> ParameterRange {
    ParameterRange::between(centre - half_width, centre + half_width)
}

/// Fujiwara's bound on the roots of a polynomial, from the sizes of its coefficients. `None` for a constant.
fn root_bound(sizes: &[f64]) -> Option<f64> {
    let degree = sizes
        .iter()
        .rposition(|&size| size > 0.0)
        .filter(|&degree| degree > 0)?;
    let root =
        |power: usize| (sizes[power] / sizes[degree]).powf(((degree - power) as f64).recip());
    Some(2.0 * (0..degree).map(root).fold(0.0, f64::max))
}

impl Zone {
    pub fn ball(centre: [f64; 3], radius: f64) -> Self {
        Self {
            map: Frame {
                origin: scale(centre, -1.0),
                ..Frame::WORLD
            },
            radius,
        }
    }

    /// In the coordinates of a frame.
    fn inside(self, frame: Frame) -> Self {
        Self {
            map: self.map * frame,
            ..self
        }
    }

    fn widened(self, distance: f64) -> Self {
        Self {
            radius: self.radius + distance.abs() * self.map.stretch(),
            ..self
        }
    }

    fn direction(self, vector: [f64; 3]) -> [f64; 3] {
        Frame {
            origin: [0.0; 3],
            ..self.map
        }
        .to_world(vector)
    }

    /// The values that one coordinate has in it.
    fn coordinate(self, axis: usize) -> ParameterRange {
        let [own, next, last] = from_fn(|at| self.map.axes[(axis + at) % 3]);
        let dual = scale(cross(next, last), dot(own, cross(next, last)).recip());
        around(-dot(dual, self.map.origin), self.radius * length(dual))
    }

    /// All that a line along a direction can reach it from.
    fn drawn_out(self, direction: [f64; 3]) -> Self {
        let along = unit(self.direction(direction)).unwrap_or_default();
        let across = |vector| step(vector, -dot(vector, along), along);
        Self {
            map: Frame {
                origin: across(self.map.origin),
                axes: self.map.axes.map(across),
            },
            ..self
        }
    }

    fn of_line(self, origin: [f64; 3], direction: [f64; 3]) -> ParameterRange {
        let [origin, direction] = [self.map.to_world(origin), self.direction(direction)];
        let foot = -dot(origin, direction) / dot(direction, direction);
        let miss = length(step(origin, foot, direction));
        let half_chord = ((self.radius - miss).max(0.0) * (self.radius + miss)).sqrt();
        around(foot, half_chord / length(direction))
    }

    /// The window is unbounded, or not a number, if nothing can be proved.
    pub fn of_curve(self, curve: &Curve, cutter: &mut Cutter<'_>) -> Window {
        if curve.range().is_bounded() {
            return Ok(curve.range());
        }
        Ok(match &curve.0.shape {
            curve::Shape::Line { origin, step } => self.of_line(*origin, *step),
            curve::Shape::Hyperbola {
                frame,
                semi_axes: [a, b],
            } => {
                // It is its centre, and one asymptote times e to the t, and the other times e to the -t.
                let zone = self.inside(*frame);
                let [backward, forward] =
                    [-b, *b].map(|b| length(zone.direction([a / 2.0, b / 2.0, 0.0])));
                let reach = |own: f64, other: f64| {
                    ((zone.radius + length(zone.map.origin) + other) / own)
                        .ln()
                        .max(0.0)
                };
                ParameterRange::between(-reach(backward, forward), reach(forward, backward))
            }
            curve::Shape::Polynomial {
                frame,
                coefficients,
            } => self.inside(*frame).of_polynomial(coefficients),
            curve::Shape::Spiral(spiral, frame) => self.inside(*frame).of_spiral(spiral),
            curve::Shape::Replica(basis, frame) => self.inside(*frame).of_curve(basis, cutter)?,
            curve::Shape::Offset {
                basis, distance, ..
            } => self.widened(*distance).of_curve(basis, cutter)?,
            curve::Shape::Aligned(base, Course::Offsets(offsets)) => {
                self.widened(offsets.widest()).of_curve(base, cutter)?
            }
            curve::Shape::ByLength(basis, _) => {
                let window = self.of_curve(basis, cutter)?;
                let start = basis.length_to(window.start, cutter.budget)?;
                ParameterRange::between(start, basis.length_to(window.end, cutter.budget)?)
            }
            curve::Shape::OnSurface(surface, flat) => self.of_pcurve(surface, flat, cutter)?,
            _ => curve.range(),
        })
    }

    fn of_polynomial(self, coefficients: &[Vec<f64>; 3]) -> ParameterRange {
        let term = |power: usize| {
            coefficients
                .each_ref()
                .map(|own| own.get(power).copied().unwrap_or(0.0))
        };
        let count = coefficients.iter().map(Vec::len).fold(1, usize::max);
        let mut sizes = Vec::from_iter((0..count).map(|power| length(self.direction(term(power)))));
        sizes[0] = length(self.map.to_world(term(0))) + self.radius;
        around(0.0, root_bound(&sizes).unwrap_or(0.0))
    }

    /// Once its curvature only grows, a spiral stays inside its circle of curvature.
    fn of_spiral(self, spiral: &Spiral) -> ParameterRange {
        if spiral.law.constant() == Some(0.0) {
            return self.of_line([0.0; 3], [spiral.unit, 0.0, 0.0]);
        }
        let growing_from = spiral
            .law
            .polynomial_sizes()
            .and_then(|sizes| root_bound(&sizes));
        let end = |sense: f64| {
            // A little short of its last point, which rounding could take it past.
            let last = spiral.reach(sense) * (1.0 - ALONG);
            let stays_outside = |&along: &f64| {
                let is_growing = growing_from.is_some_and(|from| along.abs() >= from);
                is_growing
                    && spiral
                        .circle_of_curvature(along)
                        .is_ok_and(|(centre, radius)| {
                            length(self.map.to_world(centre)) > self.widened(radius).radius
                        })
            };
            let halved = std::iter::successors(Some(last), |along| Some(along / 2.0));
            halved.take_while(stays_outside).last().unwrap_or(last) / spiral.unit
        };
        ParameterRange::spanning([end(-1.0), end(1.0)])
    }

    fn of_pcurve(self, surface: &Surface, flat: &Curve, cutter: &mut Cutter<'_>) -> Window {
        let ranges = surface.ranges();
        if let curve::Shape::Line { step, .. } = flat.0.shape {
            let goes_round = |&way: &usize| {
                ranges[way].is_periodic && step[1 - way].abs() <= ALONG * step[way].abs()
            };
            if let Some(way) = (0..2).find(goes_round) {
                return Ok(ParameterRange::between(
                    0.0,
                    ranges[way].end / step[way].abs(),
                ));
            }
        }
        // The ellipse around the rectangle of (u, v) that it has to stay in.
        let mut map = Frame {
            origin: [0.0; 3],
            axes: [[0.0; 3]; 3],
        };
        for (way, window) in self.of_surface(surface, cutter)?.into_iter().enumerate() {
            if !window.is_periodic {
                let centre = window.at(0.5);
                let half_width = (window.length() / 2.0).max(ALONG * (1.0 + centre.abs()));
                map.axes[way][way] = half_width.recip();
                map.origin[way] = -centre / half_width;
            }
        }
        Self {
            map,
            radius: SQRT_2,
        }
        .of_curve(flat, cutter)
    }

    pub fn of_surface(
        self,
        surface: &Surface,
        cutter: &mut Cutter<'_>,
    ) -> Result<[ParameterRange; 2], GeometryError> {
        let ranges = surface.ranges();
        if ranges.iter().all(|range| range.is_bounded()) {
            return Ok(ranges);
        }
        let zone = self.inside(surface.0.frame);
        Ok(match &surface.0.shape {
            surface::Shape::Plane => [zone.coordinate(0), zone.coordinate(1)],
            surface::Shape::Cylinder { .. } | surface::Shape::Cone { .. } => {
                [ranges[0], zone.coordinate(2)]
            }
            surface::Shape::Extrusion(curve, along) => {
                let in_u = zone.drawn_out(*along).of_curve(curve, cutter)?;
                let hulls = cutter
                    .curve(curve, in_u)?
                    .into_iter()
                    .map(|piece| BoundingBox::of_hull(&piece.net));
                let hull = hulls.fold(BoundingBox::EMPTY, BoundingBox::union);
                [
                    in_u,
                    zone.widened(hull.diagonal()).of_line(hull.centre(), *along),
                ]
            }
            surface::Shape::Revolution { curve, axis, .. } => {
                // Turning keeps the distance from a point of the axis.
                let [min, max] =
                    [0.0, 1.0].map(|end| from_fn(|axis| zone.coordinate(axis).at(end)));
                let centre = scale(add(min, max), 0.5);
                let foot = step(
                    axis.origin,
                    dot(sub(centre, axis.origin), axis.axes[2]),
                    axis.axes[2],
                );
                let ball = Self::ball(foot, distance(centre, foot) + distance(centre, max));
                [ranges[0], ball.of_curve(curve, cutter)?]
            }
            surface::Shape::Offset(basis, distance) => {
                zone.widened(*distance).of_surface(basis, cutter)?
            }
            surface::Shape::Replica(basis) | surface::Shape::Bounded(basis, _) => {
                zone.of_surface(basis, cutter)?
            }
            _ => return Err(surface.0.subject.fault(Cause::Unbounded)),
        })
    }
}
