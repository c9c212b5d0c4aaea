//! A part of a parent curve, moved so that it starts at a placement.

use super::spiral::{Law, LawRun};
use crate::curve::Shape;
use crate::frame::Frame;
use crate::lengths::Lengths;
use crate::pieces::{self, Cutter, Piece};
use crate::series::{Series, Vector};
use crate::side::Side;
use crate::spline::vector::{length, scale};
use crate::{Budget, Cause, Curve, GeometryError, ParameterRange, Subject};

/// A place on a curve, or a way along it.
#[derive(Debug, Clone, Copy)]
pub enum Measure {
    Length(f64),
    Parameter(f64),
}

impl Measure {
    pub fn value(self) -> f64 {
        let (Self::Length(value) | Self::Parameter(value)) = self;
        value
    }
}

/// Its parameter is the length from its start.
#[derive(Debug)]
pub struct Stretch {
    pub(crate) length: f64,
    /// From the path's coordinates to the curve's.
    placement: Frame,
    path: Path,
}

#[derive(Debug)]
enum Path {
    ByLaw(Law, LawRun),
    Along {
        parent: Curve,
        start: f64,
        /// 1 or -1.
        sense: f64,
        /// From 0 at `start`.
        lengths: Lengths,
    },
}

/// A curve's law, and the arc length in one unit of its parameter.
fn law_of(curve: &Curve) -> Option<(Law, f64)> {
    match &curve.0.shape {
        Shape::Line { step, .. } => Some((Law::default(), length(*step))),
        &Shape::Ellipse {
            radii: [a, b],
            unit,
            ..
        } if a == b => Some((Law::new(vec![1.0 / a], None), a * unit)),
        Shape::Spiral(spiral, _) => Some((spiral.law.clone(), spiral.unit)),
        _ => None,
    }
}

impl Stretch {
    /// A negative `length` runs backwards.
    pub fn of_law(
        law: Law,
        start: f64,
        length: f64,
        placement: Frame,
        budget: &mut Budget,
    ) -> Result<Self, Cause> {
        budget.spend(law.panels(start, start + length)?)?;
        let run = LawRun::new(&law, start, length)?;
        Ok(Self {
            length: length.abs(),
            placement,
            path: Path::ByLaw(law, run),
        })
    }

    /// The parent's point at `start` goes to the placement's origin, and the way on from there along its x.
    pub fn of_curve(
        subject: &Subject,
        parent: &Curve,
        [start, way]: [Measure; 2],
        placement: Frame,
        budget: &mut Budget,
    ) -> Result<Self, GeometryError> {
        if let Some((law, unit)) = law_of(parent) {
            let [start, length] = [start, way].map(|measure| match measure {
                Measure::Length(length) => length,
                Measure::Parameter(parameter) => parameter * unit,
            });
            return Self::of_law(law, start, length, placement, budget)
                .map_err(|cause| subject.fault(cause));
        }

        let admit = |stated| {
            parent
                .range()
                .admit_stated(stated)
                .map_err(|cause| subject.fault(cause))
        };
        let start = match start {
            Measure::Length(length) => parent.parameter_within(length, budget)?,
            Measure::Parameter(parameter) => admit(parameter)?,
        };
        let length = match way {
            Measure::Length(length) => length,
            Measure::Parameter(change) => {
                Lengths::between(parent, start, admit(start + change)?, budget)?
            }
        };
        let lengths = Lengths::reaching(parent, start, length, budget)?;
        let range = lengths.range();
        if range.admit_stated(length).is_err() {
            return Err(subject.fault(Cause::PastEnd {
                distance: length,
                range,
            }));
        }

        let sense = if length < 0.0 { -1.0 } else { 1.0 };
        let ahead = scale(parent.tangent_from(start, Side::After.times(sense))?, sense);
        let first = Frame::with_x(parent.xyz(start)?, ahead);
        Ok(Self {
            length: length.abs(),
            placement: placement * first.inverse(),
            path: Path::Along {
                parent: parent.clone(),
                start,
                sense,
                lengths,
            },
        })
    }

    pub(crate) fn at<const N: usize>(
        &self,
        subject: &Subject,
        length: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        let Path::Along {
            parent,
            sense,
            lengths,
            ..
        } = &self.path
        else {
            return self.extended(subject, length, side);
        };
        let point = lengths.point(parent, length * *sense, side.times(*sense))?;
        Ok(self.placement.place(point))
    }

    /// The point at some way from the start, in whichever parameter is quickest, and beyond the ends too.
    pub(super) fn extended<const N: usize>(
        &self,
        subject: &Subject,
        way: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        let local = match &self.path {
            Path::ByLaw(law, run) => {
                let [x, y] = run.at(law, way).map_err(|cause| subject.fault(cause))?;
                [x, y, way.constant(0.0)]
            }
            Path::Along {
                parent,
                start,
                sense,
                ..
            } => parent.at(way * *sense + *start, side.times(*sense))?,
        };
        Ok(self.placement.place(local))
    }

    /// The parent's curvature at a length along; `None` unless it is a line, a circle or a spiral.
    pub(super) fn curvature<const N: usize>(&self, along: Series<N>) -> Option<Series<N>> {
        match &self.path {
            Path::ByLaw(law, run) => Some(law.curvature(run.arc_length(along))),
            Path::Along { .. } => None,
        }
    }

    /// The curvature, if it is a line or an arc.
    pub(crate) fn constant_curvature(&self) -> Option<f64> {
        match &self.path {
            Path::ByLaw(law, _) => law.constant(),
            Path::Along { .. } => None,
        }
    }

    /// Lengths between which a spiral turns little.
    pub(crate) fn stations(&self) -> Vec<f64> {
        match &self.path {
            Path::ByLaw(_, run) => run.stations().collect(),
            Path::Along { .. } => Vec::new(),
        }
    }

    /// Its pieces, unless it follows a law.
    pub(crate) fn along_parent(
        &self,
        window: ParameterRange,
        cutter: &mut Cutter<'_>,
    ) -> Result<Option<Vec<Piece>>, GeometryError> {
        let Path::Along {
            parent,
            sense,
            lengths,
            ..
        } = &self.path
        else {
            return Ok(None);
        };
        let own = [window.start, window.end];
        let ends = own.map(|end| end * sense);
        let mut pieces = lengths.pieces(parent, ParameterRange::spanning(ends), cutter)?;
        pieces::carry(&mut pieces, 0, ends, own);
        pieces::place(&mut pieces, self.placement);
        Ok(Some(pieces))
    }
}

impl Curve {
    /// Its stretch, or an error that says it is none.
    pub(super) fn as_stretch(&self) -> Result<&Stretch, GeometryError> {
        match &self.0.shape {
            Shape::Stretch(stretch) => Ok(stretch),
            _ => Err(self.0.subject.fault("it is no segment of an alignment")),
        }
    }
}
