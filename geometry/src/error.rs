//! Why a curve, a surface or a point cannot be evaluated.

use std::fmt;

use crate::spline::SplineError;

/// Why a curve, a surface or a point cannot be evaluated, and the instance at fault.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GeometryError {
    /// The instance's number.
    pub instance: u64,
    /// Its entity; empty for a spline that comes from no model.
    pub entity: String,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with an instance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// This kind of entity is not evaluated.
    NotSupported,
    /// It is defined by itself.
    Cycle,
    /// It is defined through more than 64 levels of other curves and surfaces.
    TooDeep,
    /// Sampling it takes more steps than the model's budget allows.
    TooLong,
    /// It mixes two dimensions with three.
    MixedDimensions,
    /// Its rows of control points or of weights differ in length.
    RaggedNet,
    /// Its degree, knots or weights make no spline.
    Spline(SplineError),
    /// A parameter of a curve or a trim is outside its range, or is not finite.
    #[non_exhaustive]
    OutOfRange {
        /// The parameter.
        parameter: f64,
        /// The range.
        range: crate::ParameterRange,
    },
    /// A parameter of a surface is outside its range, or is not finite.
    #[non_exhaustive]
    OffSurface {
        /// The surface's number.
        surface: u64,
        /// `u` or `v`.
        direction: char,
        /// The parameter.
        parameter: f64,
        /// The range in that direction.
        range: crate::ParameterRange,
    },
    /// It has no ends, where something needs them.
    Unbounded,
    /// An attribute is missing, of the wrong type or degenerate; the text says which and how.
    Invalid(String),
    /// It is defined through more offsets of offsets than derivatives are kept for: six for a point,
    /// and four for curvature.
    TooManyOffsets,
    /// It is a spiral that winds so tightly, or so far, that its integral does not converge.
    Diverges,
    /// A distance along a curve is before its start or past its end.
    #[non_exhaustive]
    PastEnd {
        /// The distance.
        distance: f64,
        /// The distances that the curve has points for.
        range: crate::ParameterRange,
    },
}

/// The instance that a curve or surface was made from.
#[derive(Debug, Clone, Default)]
#[doc(hidden)]
pub struct Subject {
    pub instance: u64,
    pub entity: String,
}

impl Subject {
    pub fn fault(&self, cause: impl Into<Cause>) -> GeometryError {
        GeometryError {
            instance: self.instance,
            entity: self.entity.clone(),
            cause: cause.into(),
        }
    }

    pub fn finite(&self, point: [f64; 3]) -> Result<[f64; 3], GeometryError> {
        if crate::spline::vector::is_finite(point) {
            Ok(point)
        } else {
            Err(self.fault(SplineError::NotFinite))
        }
    }
}

impl From<SplineError> for Cause {
    fn from(error: SplineError) -> Self {
        Self::Spline(error)
    }
}

impl From<&str> for Cause {
    fn from(problem: &str) -> Self {
        Self::Invalid(problem.to_owned())
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotSupported => f.write_str("evaluating this kind of entity is not supported"),
            Self::Cycle => f.write_str("it refers to itself"),
            Self::TooDeep => f.write_str(
                "it is defined through more than 64 levels of curves and surfaces, which is the limit",
            ),
            Self::TooManyOffsets => f.write_str("it is an offset of too many offsets"),
            Self::PastEnd { distance, range } => write!(
                f,
                "the distance {distance:?} is past an end of the curve, which runs from {:?} to {:?}",
                range.start, range.end
            ),
            Self::Diverges => f.write_str("the spiral does not converge: it turns through more than 1024 radians"),
            Self::TooLong => f.write_str("sampling it takes more steps than the budget allows"),
            Self::MixedDimensions => f.write_str("it has mixed dimensions: 2D and 3D"),
            Self::RaggedNet => f.write_str("its net is ragged: the rows differ in length"),
            Self::Spline(error) => error.fmt(f),
            Self::OutOfRange { parameter, range } => {
                SplineError::OutOfRange { parameter: *parameter, start: range.start, end: range.end }.fmt(f)
            }
            &Self::OffSurface { surface, direction, parameter, range } => {
                write!(
                    f,
                    "in {direction} of the surface #{surface}, {}",
                    Self::OutOfRange { parameter, range }
                )
            }
            Self::Unbounded => f.write_str("it is unbounded, and a bounded one is needed"),
            Self::Invalid(problem) => f.write_str(problem),
        }
    }
}

impl fmt::Display for GeometryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.entity.is_empty() {
            return self.cause.fmt(f);
        }
        write!(f, "#{} {}: {}", self.instance, self.entity, self.cause)
    }
}

impl std::error::Error for GeometryError {}
