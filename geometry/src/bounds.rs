//! Bounding boxes. A piece lies in the hull of its control points, which closes in on it as it is halved.

use std::array::from_fn;

use crate::curve::Shape;
use crate::pieces::{Cutter, Piece};
use crate::spline::Net;
use crate::spline::vector::{add, distance, length};
use crate::{Budget, Curve, GeometryError, Subject, Surface};

/// How far a curve's box may be too wide, for the size of a piece.
const CURVE_SLACK: f64 = 1e-13;
/// The same for a surface. A level ridge that runs aslant needs one over the root of this many parts.
const SURFACE_SLACK: f64 = 1e-9;
/// How far rounding moves a control point, for its distance from its net's origin.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// The least and the greatest of each coordinate. In two dimensions, z is 0.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct BoundingBox {
    /// The least.
    pub min: [f64; 3],
    /// The greatest.
    pub max: [f64; 3],
}

impl BoundingBox {
    pub(crate) const EMPTY: Self = Self {
        min: [f64::INFINITY; 3],
        max: [f64::NEG_INFINITY; 3],
    };

    pub(crate) fn around(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let with = |all: Self, point| {
            all.union(Self {
                min: point,
                max: point,
            })
        };
        points.into_iter().fold(Self::EMPTY, with)
    }

    /// Around the control points.
    pub(crate) fn of_hull(net: &Net) -> Self {
        Self::around(net.offsets().map(|offset| add(net.origin, offset)))
    }

    #[inline(always)]
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            min: from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    pub(crate) fn diagonal(self) -> f64 {
        distance(self.min, self.max)
    }

    pub(crate) fn centre(self) -> [f64; 3] {
        from_fn(|axis| self.min[axis].midpoint(self.max[axis]))
    }

    /// 0 for a point inside.
    #[inline(always)]
    pub(crate) fn distance_to(self, point: [f64; 3]) -> f64 {
        let gap = |axis: usize| (self.min[axis] - point[axis]).max(point[axis] - self.max[axis]);
        length([0, 1, 2].map(|axis| gap(axis).max(0.0)))
    }
}

/// Two boxes that are almost the same.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    /// Each of its sides touches the shape.
    pub reached: BoundingBox,
    /// All of the shape is inside it.
    pub proved: BoundingBox,
}

impl Extent {
    const EMPTY: Self = Self {
        reached: BoundingBox::EMPTY,
        proved: BoundingBox::EMPTY,
    };

    fn union(self, other: Self) -> Self {
        Self {
            reached: self.reached.union(other.reached),
            proved: self.proved.union(other.proved),
        }
    }

    fn of_pieces(
        subject: &Subject,
        pieces: &[Piece],
        slack: f64,
        cutter: &mut Cutter<'_>,
    ) -> Result<Self, GeometryError> {
        let mut reached = BoundingBox::around(pieces.iter().flat_map(|piece| corners(&piece.net)));
        let mut proved = reached;
        for axis in 0..3 {
            for sign in [-1.0, 1.0] {
                let mut top = sign * [reached.min, reached.max][usize::from(sign > 0.0)][axis];
                let ceiling = raise(&mut top, pieces, (axis, sign), slack, |cost| {
                    cutter.pay(subject, cost)
                })?;
                if sign > 0.0 {
                    [reached.max[axis], proved.max[axis]] = [top, ceiling];
                } else {
                    [reached.min[axis], proved.min[axis]] = [-top, -ceiling];
                }
            }
        }
        Ok(Self { reached, proved })
    }
}

fn corners(net: &Net) -> [[f64; 3]; 4] {
    net.corners().map(|at| add(net.origin, net.offset(at)))
}

/// Raises `top` to the pieces' greatest height along an axis, and gives a height that they do not pass.
fn raise(
    top: &mut f64,
    pieces: &[Piece],
    (axis, sign): (usize, f64),
    slack: f64,
    mut pay: impl FnMut(usize) -> Result<(), GeometryError>,
) -> Result<f64, GeometryError> {
    let height =
        |net: &Net, at: usize| sign * (net.origin[axis] + net.points[at][axis] / net.points[at][3]);
    let highest = |net: &Net| {
        (0..net.points.len())
            .map(|at| height(net, at))
            .fold(f64::NEG_INFINITY, f64::max)
    };
    let mut ceiling = *top;
    for piece in pieces {
        let error = piece.error.unwrap_or(0.0);
        let Some(mut pending) =
            (highest(&piece.net) + error > *top).then(|| vec![piece.net.clone()])
        else {
            continue;
        };
        let allowed = (slack + ROUNDING) * piece.net.reach() + error;
        while let Some(net) = pending.pop() {
            *top = net
                .corners()
                .map(|at| height(&net, at))
                .into_iter()
                .fold(*top, f64::max);
            if highest(&net) <= *top + allowed {
                ceiling = ceiling.max(highest(&net) + error);
                continue;
            }
            pay(net.points.len())?;
            let way = net
                .uneven_way()
                .unwrap_or_else(|| most_bent_way(&net, |at| height(&net, at) - *top));
            let mut halves = net.halves(way);
            // The higher half comes first, so that the other is likely to be left alone.
            halves.sort_by(|a, b| highest(a).total_cmp(&highest(b)));
            pending.extend(halves);
        }
    }
    Ok(ceiling.max(*top))
}

/// The direction in which the weighted heights are furthest from a straight line.
fn most_bent_way(net: &Net, height: impl Fn(usize) -> f64) -> usize {
    let [in_u, in_v] = [0, 1].map(|way| {
        let [low, high] = net
            .layout()
            .second_differences(way, |at| height(at) * net.points[at][3]);
        high.max(-low)
    });
    usize::from(in_v > in_u)
}

impl Curve {
    /// The least box with sides along the axes that holds it.
    ///
    /// # Errors
    /// If the curve is unbounded, cannot be evaluated somewhere, or has millions of parts.
    pub fn bounding_box(&self) -> Result<BoundingBox, GeometryError> {
        Ok(self.extent(&mut Budget::for_one_curve())?.proved)
    }

    /// Worked out once, however many pcurves and composites share the curve.
    pub(crate) fn extent(&self, budget: &mut Budget) -> Result<Extent, GeometryError> {
        self.0
            .extent
            .get_or_init(|| self.measure_extent(budget))
            .clone()
    }

    fn measure_extent(&self, budget: &mut Budget) -> Result<Extent, GeometryError> {
        let subject = &self.0.subject;
        match &self.0.shape {
            Shape::Polyline(points) => {
                budget
                    .spend(points.len())
                    .map_err(|cause| subject.fault(cause))?;
                let reached = BoundingBox::around(points.iter().copied());
                Ok(Extent {
                    reached,
                    proved: reached,
                })
            }
            Shape::Composite(segments) => {
                segments.iter().try_fold(Extent::EMPTY, |all, segment| {
                    Ok(all.union(segment.curve.extent(budget)?))
                })
            }
            _ => {
                let mut cutter = Cutter::new(budget);
                let pieces = cutter.curve(self, self.range())?;
                Extent::of_pieces(subject, &pieces, CURVE_SLACK, &mut cutter)
            }
        }
    }
}

impl Surface {
    /// The least box with sides along the axes that holds it. Where curves bound a surface that is not a plane,
    /// the box may be larger: it holds all between their least and greatest u and v.
    ///
    /// # Errors
    /// If the surface is unbounded, cannot be evaluated somewhere, or has millions of parts.
    pub fn bounding_box(&self) -> Result<BoundingBox, GeometryError> {
        let budget = &mut Budget::for_one_curve();
        let mut windows = self.ranges();
        if let Some(face) = self.face(budget)? {
            if face.is_flat() {
                let with =
                    |all: BoundingBox, edge: &Curve| Ok(all.union(edge.extent(budget)?.proved));
                return face.edges.iter().try_fold(BoundingBox::EMPTY, with);
            }
            windows = face.windows;
        }
        let mut cutter = Cutter::new(budget);
        let pieces = cutter.surface(self, windows)?;
        Ok(Extent::of_pieces(&self.0.subject, &pieces, SURFACE_SLACK, &mut cutter)?.proved)
    }
}
