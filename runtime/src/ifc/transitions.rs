//! The transition curves of IFC4X1, which lead from one curvature to another. Geometry evaluates them, and
//! migration writes them as IFC4X3's spirals.

use std::f64::consts::TAU;

/// Curvature by the length s from its start: a polynomial, and perhaps a wave.
pub(super) struct Curvature {
    /// From the constant one up.
    pub terms: Vec<f64>,
    pub wave: Option<CurvatureWave>,
}

/// Each has its amplitude.
#[derive(Clone, Copy)]
pub(super) enum CurvatureWave {
    /// Half a period over the length.
    Cosine(f64),
    /// A whole period over the length.
    Sine(f64),
}

pub(super) enum Transition {
    /// The graph of a polynomial from x = 0 on, by its coefficients.
    Graph([f64; 4]),
    Spiral(Curvature),
    /// Two spirals, each of half the length.
    Halves([Curvature; 2]),
}

impl Transition {
    /// The curvature starts at `first`, and has changed by `change` at the end. `None` if `kind` is no
    /// item of IfcTransitionCurveType.
    pub fn of(kind: &str, first: f64, change: f64, length: f64) -> Option<Self> {
        // From the share of the change that is made at each share of the length.
        let curvature = |shares: &[f64], wave| {
            let term = |(power, share)| change * share / length.powi(power);
            let mut terms = Vec::from_iter((0..).zip(shares).map(term));
            terms[0] += first;
            Curvature { terms, wave }
        };
        Some(match kind {
            "CLOTHOIDCURVE" => Self::Spiral(curvature(&[0.0, 1.0], None)),
            "BLOSSCURVE" => Self::Spiral(curvature(&[0.0, 0.0, 3.0, -2.0], None)),
            "COSINECURVE" => {
                let wave = CurvatureWave::Cosine(change * -0.5);
                Self::Spiral(curvature(&[0.5], Some(wave)))
            }
            "SINECURVE" => {
                let wave = CurvatureWave::Sine(change * (-1.0 / TAU));
                Self::Spiral(curvature(&[0.0, 1.0], Some(wave)))
            }
            "CUBICPARABOLA" => Self::Graph([0.0, 0.0, first / 2.0, change / (6.0 * length)]),
            "BIQUADRATICPARABOLA" => Self::Halves([
                curvature(&[0.0, 0.0, 2.0], None),
                curvature(&[0.5, 2.0, -2.0], None),
            ]),
            _ => return None,
        })
    }
}
