//! A surface of any supported kind.

mod points;

use std::sync::{Arc, OnceLock};

use crate::face::Face;
use crate::frame::Frame;
use crate::nearest::Tree;
use crate::series::{Plain, vector};
use crate::side::Side;
use crate::spline::{self, Mesh};
use crate::{Cause, Curve, GeometryError, ParameterRange, Point, Subject, Trim};

/// A surface, checked and prepared for many evaluations. It borrows nothing, and is cheap to clone.
#[derive(Debug, Clone)]
pub struct Surface(pub(crate) Arc<Prepared>);

#[derive(Debug)]
pub(crate) struct Prepared {
    pub subject: Subject,
    pub frame: Frame,
    pub ranges: [ParameterRange; 2],
    pub shape: Shape,
    /// Whether a point itself may depend on the side from which it is approached.
    pub may_jump: bool,
    /// Made when first needed. A failure is kept too, so that it is paid for once.
    pub face: OnceLock<Option<Result<Face, GeometryError>>>,
    pub tree: OnceLock<Result<Tree, GeometryError>>,
}

/// Each `unit` is the radians in one unit of an angular parameter.
#[derive(Debug)]
#[doc(hidden)]
pub enum Shape {
    Plane,
    Cylinder {
        radius: f64,
        unit: f64,
    },
    /// Its radius grows by `slope` for each unit along the axis.
    Cone {
        radius: f64,
        slope: f64,
        unit: f64,
    },
    Sphere {
        radius: f64,
        unit: f64,
    },
    Torus {
        major: f64,
        minor: f64,
        unit: f64,
    },
    /// The outer or the inner part of a torus whose tube crosses the axis.
    DegenerateTorus {
        major: f64,
        minor: f64,
        unit: f64,
        is_outer: bool,
    },
    Spline(spline::Surface),
    Trimmed(Surface, [Trim; 2]),
    Extrusion(Curve, [f64; 3]),
    /// About the z axis of `axis`.
    Revolution {
        curve: Curve,
        axis: Frame,
        unit: f64,
    },
    /// Moved along the normal.
    Offset(Surface, f64),
    /// The same surface in another frame.
    Replica(Surface),
    Bounded(Surface, Region),
    /// Rows of equal length, one for each unit of u.
    Patches(Vec<Vec<Patch>>),
}

/// The part of a surface that curves enclose.
#[derive(Debug)]
#[doc(hidden)]
pub struct Region {
    /// The curves in space.
    pub boundaries: Vec<Curve>,
    /// The same as curves of (u, v). Few questions need them, so their failure waits for one.
    pub outlines: Result<Vec<Curve>, GeometryError>,
    /// Whether the surface's own edges are the outer boundary, so that the curves are holes.
    pub has_implicit_outer: bool,
}

/// A bounded surface as one cell of a composite one.
#[derive(Debug)]
#[doc(hidden)]
pub struct Patch {
    pub surface: Surface,
    pub senses: [bool; 2],
}

impl Surface {
    #[doc(hidden)]
    pub fn new(subject: Subject, frame: Frame, shape: Shape) -> Self {
        let turn = |unit: &f64| ParameterRange::turn(*unit);
        let unbounded = ParameterRange::UNBOUNDED;
        let ranges = match &shape {
            Shape::Plane => [unbounded; 2],
            Shape::Cylinder { unit, .. } | Shape::Cone { unit, .. } => [turn(unit), unbounded],
            Shape::Sphere { unit, .. } => [
                turn(unit),
                ParameterRange::between(turn(unit).end / -4.0, turn(unit).end / 4.0),
            ],
            Shape::Torus { unit, .. } => [turn(unit); 2],
            Shape::DegenerateTorus {
                major,
                minor,
                unit,
                is_outer,
            } => {
                let on_axis = (-major / minor).acos() / unit;
                let in_v = if *is_outer {
                    ParameterRange::between(-on_axis, on_axis)
                } else {
                    ParameterRange::between(on_axis, turn(unit).end - on_axis)
                };
                [turn(unit), in_v]
            }
            Shape::Spline(spline) => spline.knots().each_ref().map(ParameterRange::from),
            Shape::Trimmed(_, trims) => trims.map(Trim::range),
            Shape::Extrusion(curve, _) => [curve.range(), unbounded],
            Shape::Revolution { curve, unit, .. } => [turn(unit), curve.range()],
            Shape::Offset(basis, _) | Shape::Replica(basis) | Shape::Bounded(basis, _) => {
                basis.ranges()
            }
            Shape::Patches(rows) => {
                [rows.len(), rows[0].len()].map(|count| ParameterRange::between(0.0, count as f64))
            }
        };
        let may_jump = match &shape {
            Shape::Spline(spline) => spline.knots().iter().any(|knots| knots.has_gaps),
            Shape::Trimmed(basis, _) | Shape::Replica(basis) | Shape::Bounded(basis, _) => {
                basis.0.may_jump
            }
            Shape::Extrusion(..)
            | Shape::Revolution { .. }
            | Shape::Offset(..)
            | Shape::Patches(_) => true,
            _ => false,
        };
        Self(Arc::new(Prepared {
            may_jump,
            subject,
            frame,
            ranges,
            shape,
            face: OnceLock::new(),
            tree: OnceLock::new(),
        }))
    }

    /// The parameters that it has points for, in u and in v.
    pub fn ranges(&self) -> [ParameterRange; 2] {
        self.0.ranges
    }

    /// The spline, if it is one, for derivatives, normals, batches and control points.
    pub fn as_spline(&self) -> Option<&spline::Surface> {
        if let Shape::Spline(spline) = &self.0.shape {
            Some(spline)
        } else {
            None
        }
    }

    /// The curves that bound it, if any do.
    #[doc(hidden)]
    pub fn boundaries(&self) -> &[Curve] {
        match &self.0.shape {
            Shape::Bounded(_, region) => &region.boundaries,
            _ => &[],
        }
    }

    /// The point at (u, v).
    ///
    /// # Errors
    /// If a parameter is outside its range.
    pub fn point_at(&self, u: f64, v: f64) -> Result<Point, GeometryError> {
        Ok(Point {
            xyz: self.xyz(u, v)?,
            dim: 3,
        })
    }

    /// A grid of triangles, with that many equal steps over each range.
    ///
    /// # Errors
    /// If the surface is unbounded, a number of steps is 0, or the grid has more than four million points.
    pub fn mesh(&self, u_steps: usize, v_steps: usize) -> Result<Mesh, GeometryError> {
        let Prepared {
            subject, ranges, ..
        } = &*self.0;
        if !ranges.iter().all(|range| range.is_bounded()) {
            return Err(subject.fault(Cause::Unbounded));
        }
        Mesh::over(
            ranges.map(|range| range.start..=range.end),
            [u_steps, v_steps],
            |error| subject.fault(error),
            |u, v| self.xyz(u, v),
        )
    }

    #[doc(hidden)]
    pub fn admit_stated(&self, u: f64, v: f64) -> Result<[f64; 2], Cause> {
        self.admit([u, v], ParameterRange::admit_stated)
    }

    fn admit(
        &self,
        parameters: [f64; 2],
        test: fn(ParameterRange, f64) -> Result<f64, Cause>,
    ) -> Result<[f64; 2], Cause> {
        let admit = |at: usize| {
            let surface = self.0.subject.instance;
            let parameter = parameters[at];
            let range = self.0.ranges[at];
            test(range, parameter).map_err(|_| Cause::OffSurface {
                surface,
                direction: ['u', 'v'][at],
                parameter,
                range,
            })
        };
        Ok([admit(0)?, admit(1)?])
    }

    pub(crate) fn xyz(&self, u: f64, v: f64) -> Result<[f64; 3], GeometryError> {
        self.at(Plain::from(u), Plain::from(v), [Side::After; 2])
            .map(vector::value)
    }
}

/// For the nearest points, boxes and meshes of a spline from your own numbers. Its errors name no instance.
impl From<spline::Surface> for Surface {
    fn from(spline: spline::Surface) -> Self {
        Self::new(Subject::default(), Frame::WORLD, Shape::Spline(spline))
    }
}
