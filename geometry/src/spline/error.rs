//! Why a spline cannot be made or evaluated.

use std::fmt;

use super::{MAX_DEGREE, MAX_POINTS};

/// Why a spline cannot be made or evaluated. Indices count from 0; messages count from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum SplineError {
    /// The degree is not from 1 to 255.
    Degree(i64),
    /// This knot's multiplicity is not from 1 to the degree plus 1.
    Multiplicity(usize),
    /// This knot is less than the one before it.
    DecreasingKnot(usize),
    /// The knots leave no range of parameters.
    EmptyDomain,
    /// The knots do not add up to the control points, or two lists differ in length.
    #[non_exhaustive]
    Count {
        /// What was counted.
        what: &'static str,
        /// How many there should be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// This weight is not a positive number, or is vanishingly small beside the others.
    Weight(usize),
    /// A knot, a coordinate or a result is not finite, or is beyond 1e100.
    NotFinite,
    /// The parameter is outside the range, or is not a number.
    #[non_exhaustive]
    OutOfRange {
        /// The parameter.
        parameter: f64,
        /// The start of the range.
        start: f64,
        /// Its end.
        end: f64,
    },
    /// There is no tangent or normal here, as the derivatives vanish.
    Singular,
    /// The tolerance or the grid is not positive, or needs too many points.
    Resolution,
    /// This point to interpolate is the same as the one before it.
    RepeatedPoint(usize),
    /// The points to interpolate are too unevenly spaced for this degree.
    NoInterpolation,
}

impl SplineError {
    #[doc(hidden)]
    pub fn unless_equal(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::Count {
                what,
                expected,
                found,
            })
        }
    }
}

impl fmt::Display for SplineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Degree(degree) => write!(
                f,
                "the degree is {degree}, but should be from 1 to {MAX_DEGREE}"
            ),
            Self::Multiplicity(at) => {
                write!(
                    f,
                    "the multiplicity of knot {} is not from 1 to the degree plus 1",
                    at + 1
                )
            }
            Self::DecreasingKnot(at) => {
                write!(
                    f,
                    "the knots decrease: knot {} is less than the one before it",
                    at + 1
                )
            }
            Self::EmptyDomain => {
                f.write_str("the knots leave no range of parameters for this degree")
            }
            Self::Count {
                what,
                expected,
                found,
            } => write!(f, "expected {expected} {what}, found {found}"),
            Self::Weight(at) => {
                write!(
                    f,
                    "weight {} is not positive, or is too small beside the others",
                    at + 1
                )
            }
            Self::NotFinite => {
                f.write_str("a knot, a coordinate or a result is too large, or is not a number")
            }
            Self::OutOfRange { parameter, .. } if !parameter.is_finite() => {
                write!(f, "the parameter {parameter} is not a finite number")
            }
            Self::OutOfRange {
                parameter,
                start,
                end,
            } => {
                write!(
                    f,
                    "the parameter {parameter:?} is outside the range from {start:?} to {end:?}"
                )
            }
            Self::Singular => {
                f.write_str("there is no tangent or normal here, as the derivatives vanish")
            }
            Self::RepeatedPoint(at) => {
                write!(f, "point {} is the same as the one before it", at + 1)
            }
            Self::NoInterpolation => {
                f.write_str("the points are too unevenly spaced for a curve of this degree")
            }
            Self::Resolution => {
                write!(
                    f,
                    "the tolerance or grid must be positive, and need at most {MAX_POINTS} points"
                )
            }
        }
    }
}

impl std::error::Error for SplineError {}
