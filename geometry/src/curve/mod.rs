//! A curve of any supported kind.

mod points;

use std::sync::{Arc, OnceLock};

use crate::alignment::{Course, Spiral, Stretch};
use crate::bounds::Extent;
use crate::frame::Frame;
use crate::lengths::Lengths;
use crate::nearest::Tree;
use crate::series::{Plain, vector};
use crate::side::Side;
use crate::spline;
use crate::spline::vector::{cross, distance, dot, step, sub, unit};
use crate::{Cause, GeometryError, ParameterRange, Point, Subject, Surface, Trim};

/// Three points lie on a line if the squared sine of their angle is no more than this.
const COLLINEAR: f64 = 1e-20;

/// A curve, checked and prepared for many evaluations. It borrows nothing, and is cheap to clone.
#[derive(Debug, Clone)]
pub struct Curve(pub(crate) Arc<Prepared>);

#[derive(Debug)]
pub(crate) struct Prepared {
    pub subject: Subject,
    pub dim: usize,
    pub range: ParameterRange,
    pub shape: Shape,
    /// Whether its parameter is a distance along, as an alignment's is.
    pub is_by_distance: bool,
    /// Made when first needed. A failure is kept too, so that it is paid for once.
    pub extent: OnceLock<Result<Extent, GeometryError>>,
    pub tree: OnceLock<Result<Tree, GeometryError>>,
    pub lengths: OnceLock<Result<Lengths, GeometryError>>,
}

#[derive(Debug)]
#[doc(hidden)]
pub enum Shape {
    Line {
        origin: [f64; 3],
        step: [f64; 3],
    },
    /// `unit` is the radians in one unit of the parameter.
    Ellipse {
        frame: Frame,
        radii: [f64; 2],
        unit: f64,
    },
    Hyperbola {
        frame: Frame,
        semi_axes: [f64; 2],
    },
    /// The coefficients of each coordinate, from the constant one up.
    Polynomial {
        frame: Frame,
        coefficients: [Vec<f64>; 3],
    },
    Polyline(Arc<[[f64; 3]]>),
    Spline(spline::Curve<3>),
    Trimmed(Curve, Trim),
    Composite(Vec<Segment>),
    OnSurface(Surface, Curve),
    /// Moved to the left, as seen from the direction `up`.
    Offset {
        basis: Curve,
        distance: f64,
        up: [f64; 3],
    },
    Replica(Curve, Frame),
    Spiral(Spiral, Frame),
    Stretch(Stretch),
    /// Another curve with the length from its start for a parameter, and the range of that.
    ByLength(Curve, ParameterRange),
    Aligned(Curve, Course),
}

/// One part of a composite curve.
#[derive(Debug)]
#[doc(hidden)]
pub struct Segment {
    pub curve: Curve,
    pub same_sense: bool,
    /// Its share of the composite's parameters.
    pub span: ParameterRange,
}

impl Segment {
    pub fn to_own(&self, parameter: f64) -> f64 {
        let share = if self.span.length() > 0.0 {
            (parameter - self.span.start) / self.span.length()
        } else {
            0.0
        };
        self.curve
            .range()
            .at(if self.same_sense { share } else { 1.0 - share })
    }
}

impl Curve {
    #[doc(hidden)]
    pub fn new(subject: Subject, dim: usize, shape: Shape) -> Self {
        let range = match &shape {
            Shape::Line { .. }
            | Shape::Hyperbola { .. }
            | Shape::Polynomial { .. }
            | Shape::Spiral(..) => ParameterRange::UNBOUNDED,
            Shape::Ellipse { unit, .. } => ParameterRange::turn(*unit),
            Shape::Polyline(points) => ParameterRange::between(0.0, points.len() as f64 - 1.0),
            Shape::Spline(spline) => spline.knots().into(),
            Shape::Trimmed(_, trim) => trim.range(),
            Shape::Composite(segments) => {
                ParameterRange::between(0.0, segments.last().map_or(0.0, |last| last.span.end))
            }
            Shape::OnSurface(_, basis) | Shape::Offset { basis, .. } | Shape::Replica(basis, _) => {
                basis.range()
            }
            Shape::Stretch(stretch) => ParameterRange::between(0.0, stretch.length),
            Shape::ByLength(_, range) => *range,
            Shape::Aligned(base, course) => course.range(base),
        };
        let is_by_distance = match &shape {
            Shape::Stretch(_) | Shape::ByLength(..) | Shape::Aligned(..) => true,
            Shape::Trimmed(basis, _) => basis.0.is_by_distance,
            Shape::Composite(segments) => segments
                .iter()
                .all(|segment| segment.curve.0.is_by_distance),
            _ => false,
        };
        Self(Arc::new(Prepared {
            is_by_distance,
            subject,
            dim,
            range,
            shape,
            extent: OnceLock::new(),
            tree: OnceLock::new(),
            lengths: OnceLock::new(),
        }))
    }

    /// The curves one after another, each with its sense and, if it has another, its length in parameters.
    #[doc(hidden)]
    pub fn composite(
        subject: Subject,
        parts: Vec<(Curve, bool, Option<f64>)>,
    ) -> Result<Self, GeometryError> {
        let Some((first, ..)) = parts.first() else {
            return Err(subject.fault("it has no segments"));
        };
        let dim = first.dim();
        let is_path = parts.len() > 1;
        let mut segments = Vec::new();
        let mut start = 0.0;
        for (curve, same_sense, length) in parts {
            let curve = if is_path {
                curve.without_empty_turn()
            } else {
                curve
            };
            if curve.dim() != dim {
                return Err(subject.fault(Cause::MixedDimensions));
            }
            let end = start + length.unwrap_or(curve.range().length());
            if !curve.range().is_bounded() || !end.is_finite() {
                return Err(curve.0.subject.fault(Cause::Unbounded));
            }
            segments.push(Segment {
                curve,
                same_sense,
                span: ParameterRange::between(start, end),
            });
            start = end;
        }
        Ok(Self::new(subject, dim, Shape::Composite(segments)))
    }

    /// Alone, an arc from 0 to 0 is a whole turn. Among other segments it is a corner of radius zero,
    /// as Tekla writes them.
    fn without_empty_turn(self) -> Self {
        if let Shape::Trimmed(basis, trim) = &self.0.shape
            && let Some(collapsed) = trim.collapsed()
        {
            return Self::new(
                self.0.subject.clone(),
                self.dim(),
                Shape::Trimmed(basis.clone(), collapsed),
            );
        }
        self
    }

    /// The arc through three points, by angle from the first; their polyline if they lie on a line.
    #[doc(hidden)]
    pub fn arc(subject: Subject, dim: usize, points: [[f64; 3]; 3], angle_unit: f64) -> Self {
        let shape = Self::circular_arc(&subject, dim, points, angle_unit)
            .unwrap_or_else(|| Shape::Polyline(points.into()));
        Self::new(subject, dim, shape)
    }

    /// The frame of the circle through three points. Its x points at the first, and the others follow to the left.
    /// `None` if they lie on a line.
    #[doc(hidden)]
    pub fn frame_of_arc([first, middle, last]: [[f64; 3]; 3]) -> Option<Frame> {
        let a = sub(middle, first);
        let b = sub(last, first);
        let normal = cross(a, b);
        let is_bent = dot(normal, normal) > COLLINEAR * dot(a, a) * dot(b, b);
        if !is_bent {
            return None;
        }

        let towards_centre = step([0.0; 3], dot(a, a), cross(b, normal));
        let towards_centre = step(towards_centre, dot(b, b), cross(normal, a));
        let centre = step(first, 0.5 / dot(normal, normal), towards_centre);
        Frame::new(centre, unit(normal)?, unit(sub(first, centre)))
    }

    /// `None` if no circle passes through the points.
    fn circular_arc(
        subject: &Subject,
        dim: usize,
        points: [[f64; 3]; 3],
        angle_unit: f64,
    ) -> Option<Shape> {
        let [first, _, last] = points;
        let frame = Self::frame_of_arc(points)?;
        let circle = Shape::Ellipse {
            frame,
            radii: [distance(first, frame.origin); 2],
            unit: angle_unit,
        };

        let [x, y, _] = frame.to_local(last);
        let sweep = y.atan2(x).rem_euclid(std::f64::consts::TAU) / angle_unit;
        let trim = Trim::new(ParameterRange::UNBOUNDED, 0.0, sweep, true, || false).ok()?;
        let basis = Self::new(subject.clone(), dim, circle);
        Some(Shape::Trimmed(basis, trim))
    }

    /// 2 or 3.
    pub fn dim(&self) -> usize {
        self.0.dim
    }

    /// The parameters that it has points for.
    pub fn range(&self) -> ParameterRange {
        self.0.range
    }

    /// The spline, if it is one, for derivatives, batches and control points. In 2D its z is 0.
    pub fn as_spline(&self) -> Option<&spline::Curve<3>> {
        if let Shape::Spline(spline) = &self.0.shape {
            Some(spline)
        } else {
            None
        }
    }

    /// The point at a parameter.
    ///
    /// # Errors
    /// If the parameter is outside the range, or a pcurve leaves its surface there.
    pub fn point_at(&self, parameter: f64) -> Result<Point, GeometryError> {
        Ok(Point {
            xyz: self.xyz(parameter)?,
            dim: self.dim(),
        })
    }

    #[doc(hidden)]
    pub fn xyz(&self, parameter: f64) -> Result<[f64; 3], GeometryError> {
        self.at(Plain::from(parameter), Side::After)
            .map(vector::value)
    }
}

/// For the lengths, nearest points and boxes of a spline from your own numbers. Its errors name no instance.
impl<const D: usize> From<spline::Curve<D>> for Curve {
    fn from(spline: spline::Curve<D>) -> Self {
        Self::new(
            Subject::default(),
            D.max(2),
            Shape::Spline(spline.in_space()),
        )
    }
}

impl From<&spline::Knots> for ParameterRange {
    fn from(knots: &spline::Knots) -> Self {
        Self::between(*knots.domain().start(), *knots.domain().end())
    }
}
