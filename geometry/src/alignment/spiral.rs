//! Plane curves that are given by their curvature. Lines and circles are such curves too.

use std::sync::OnceLock;

use crate::series::{Full, Plain, Series};
use crate::{Cause, ParameterRange, quadrature};

/// A panel turns by no more than this many radians, which leaves its Gauss rule no error but rounding.
const TURN_OF_PANEL: f64 = 0.5;
/// A law's higher terms change faster than its heading shows, so it has at least this many panels.
const MIN_PANELS: usize = 8;
/// The most radians that a spiral may turn through.
const MAX_TURN: f64 = 1024.0;
/// The steps at which curvature is sampled, to find about its largest.
const PROBES: u32 = 16;

/// Curvature by arc length s: a polynomial, and perhaps a wave. Positive turns left.
#[derive(Debug, Clone, Default)]
pub struct Law {
    /// The coefficients of curvature, from the constant one up.
    curvature: Vec<f64>,
    /// Those of its integral.
    heading: Vec<f64>,
    wave: Option<Wave>,
}

/// `amplitude * cos(frequency * s + phase)`.
#[derive(Debug, Clone, Copy)]
pub struct Wave {
    pub amplitude: f64,
    pub frequency: f64,
    pub phase: f64,
}

impl Law {
    pub fn new(mut curvature: Vec<f64>, wave: Option<Wave>) -> Self {
        while curvature.pop_if(|last| *last == 0.0).is_some() {}
        let integrated = (1..)
            .zip(&curvature)
            .map(|(power, term)| term / f64::from(power));
        Self {
            heading: [0.0].into_iter().chain(integrated).collect(),
            curvature,
            wave,
        }
    }

    /// The curvature of a line or a circle.
    pub(crate) fn constant(&self) -> Option<f64> {
        match (&self.curvature[..], self.wave) {
            ([], None) => Some(0.0),
            (&[curvature], None) => Some(curvature),
            _ => None,
        }
    }

    /// The size of each coefficient, unless it has a wave.
    pub(crate) fn polynomial_sizes(&self) -> Option<Vec<f64>> {
        self.wave
            .is_none()
            .then(|| self.curvature.iter().map(|term| term.abs()).collect())
    }

    pub(crate) fn curvature<const N: usize>(&self, s: Series<N>) -> Series<N> {
        let polynomial = s.polynomial(&self.curvature);
        let Some(wave) = self.wave else {
            return polynomial;
        };
        polynomial + (s * wave.frequency + wave.phase).sin_cos().1 * wave.amplitude
    }

    /// The angle that it has turned through since s = 0.
    #[inline(always)]
    fn heading<const N: usize>(&self, s: Series<N>) -> Series<N> {
        let polynomial = s.polynomial(&self.heading);
        let Some(wave) = self.wave else {
            return polynomial;
        };
        let (sin, _) = (s * wave.frequency + wave.phase).sin_cos();
        polynomial + (sin - wave.phase.sin()) * (wave.amplitude / wave.frequency)
    }

    /// Into how many equal panels to cut a part.
    pub(crate) fn panels(&self, from: f64, to: f64) -> Result<usize, Cause> {
        let mut fastest = self.wave.map_or(0.0, |wave| wave.frequency.abs());
        for probe in 0..=PROBES {
            let s = from + (to - from) * f64::from(probe) / f64::from(PROBES);
            let curvature = self.curvature(Plain::from(s)).value();
            if !curvature.is_finite() {
                return Err(Cause::Diverges);
            }
            fastest = fastest.max(curvature.abs());
        }
        let turn = fastest * (to - from).abs();
        if turn > MAX_TURN || turn.is_nan() {
            return Err(Cause::Diverges);
        }
        let least = if self.constant().is_some() {
            1
        } else {
            MIN_PANELS
        };
        Ok(least.max((turn / TURN_OF_PANEL).ceil() as usize))
    }
}

/// A whole spiral, which passes through the origin along x.
#[derive(Debug)]
pub struct Spiral {
    pub(crate) law: Law,
    /// The arc length in one unit of the parameter.
    pub(crate) unit: f64,
    /// Backwards and forwards, as far as it converges. They are made when a far point is asked for.
    runs: [OnceLock<Result<LawRun, Cause>>; 2],
}

impl Spiral {
    pub fn new(law: Law, unit: f64) -> Self {
        Self {
            law,
            unit,
            runs: Default::default(),
        }
    }

    pub(crate) fn at<const N: usize>(&self, parameter: Series<N>) -> Result<[Series<N>; 2], Cause> {
        let s = parameter * self.unit;
        if self.law.panels(0.0, s.value())? <= MIN_PANELS {
            return LawRun::unprepared(&self.law, 0.0, 1.0).at(&self.law, s);
        }
        let is_forwards = s.value() > 0.0;
        let sense = if is_forwards { 1.0 } else { -1.0 };
        let run = self.runs[usize::from(is_forwards)]
            .get_or_init(|| LawRun::new(&self.law, 0.0, self.reach(sense)));
        let point = run
            .as_ref()
            .map_err(Cause::clone)?
            .at(&self.law, s * sense)?;
        Ok(point.map(|part| part * sense))
    }

    /// The centre and the radius of the circle that it follows at an arc length.
    pub(crate) fn circle_of_curvature(&self, along: f64) -> Result<([f64; 3], f64), Cause> {
        let [x, y] = self.at(Plain::from(along / self.unit))?.map(Plain::value);
        let (sin, cos) = self.law.heading(Plain::from(along)).value().sin_cos();
        let radius = self.law.curvature(Plain::from(along)).value().recip();
        Ok(([x - radius * sin, y + radius * cos, 0.0], radius.abs()))
    }

    /// The arc length on one side up to which it converges.
    pub(crate) fn reach(&self, sense: f64) -> f64 {
        // Positive numbers are in the order of their bits.
        let mut near = 0.0_f64.to_bits();
        let mut far = f64::MAX.to_bits();
        while far - near > 1 {
            let middle = near.midpoint(far);
            match self.law.panels(0.0, sense * f64::from_bits(middle)) {
                Ok(_) => near = middle,
                Err(_) => far = middle,
            }
        }
        sense * f64::from_bits(near)
    }

    /// Into how many equal parts to cut a range of parameters.
    pub(crate) fn parts(&self, window: ParameterRange) -> usize {
        let panels = self
            .law
            .panels(window.start * self.unit, window.end * self.unit);
        // It may converge on each side of the origin, though the two together turn too far.
        panels.unwrap_or((4.0 * MAX_TURN / TURN_OF_PANEL) as usize)
    }
}

/// A law, followed from some arc length on in one sense. It starts at the origin, along x.
#[derive(Debug)]
pub(crate) struct LawRun {
    start: f64,
    /// 1 or -1.
    sense: f64,
    first_heading: f64,
    /// The length of each panel, and the point at its start.
    step: f64,
    points: Vec<[f64; 2]>,
}

impl LawRun {
    fn unprepared(law: &Law, start: f64, sense: f64) -> Self {
        Self {
            start,
            sense,
            first_heading: law.heading(Plain::from(start)).value(),
            step: 0.0,
            points: Vec::new(),
        }
    }

    /// With a table for its first `length`, which is negative for a run backwards.
    pub fn new(law: &Law, start: f64, length: f64) -> Result<Self, Cause> {
        let mut run = Self::unprepared(law, start, if length < 0.0 { -1.0 } else { 1.0 });
        let panels = law.panels(start, start + length)?;
        run.step = length.abs() / panels as f64;
        let mut point = [0.0; 2];
        for panel in 0..=panels {
            run.points.push(point);
            let from = panel as f64 * run.step;
            point = run.advance(law, point, from, from + run.step);
        }
        Ok(run)
    }

    /// The ends of the table's panels.
    pub fn stations(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.points.len()).map(|panel| panel as f64 * self.step)
    }

    /// The law's own arc length.
    #[inline(always)]
    pub fn arc_length<const N: usize>(&self, along: Series<N>) -> Series<N> {
        along * self.sense + self.start
    }

    #[inline(always)]
    fn direction<const N: usize>(&self, law: &Law, along: Series<N>) -> [Series<N>; 2] {
        let (sin, cos) = (law.heading(self.arc_length(along)) - self.first_heading).sin_cos();
        [cos, sin]
    }

    /// Integrates over one panel.
    fn advance(&self, law: &Law, point: [f64; 2], from: f64, to: f64) -> [f64; 2] {
        let mut change = [0.0; 2];
        for (along, weight) in quadrature::nodes(from, to) {
            let [cos, sin] = self.direction(law, Plain::from(along));
            change[0] += weight * cos.value();
            change[1] += weight * sin.value();
        }
        [point[0] + change[0], point[1] + change[1]]
    }

    fn point(&self, law: &Law, along: f64) -> Result<[f64; 2], Cause> {
        if let Some(curvature) = law.constant() {
            let half_turn = curvature * self.sense * along / 2.0;
            if half_turn == 0.0 {
                return Ok([along, 0.0]);
            }
            let (sin, cos) = half_turn.sin_cos();
            let chord = along * sin / half_turn;
            return Ok([chord * cos, chord * sin]);
        }

        let panel = ((along / self.step) as usize).min(self.points.len().saturating_sub(1));
        let from = panel as f64 * self.step;
        let mut point = self.points.get(panel).copied().unwrap_or_default();
        if (along - from).abs() <= self.step {
            return Ok(self.advance(law, point, from, along));
        }
        let [first, last] = [from, along].map(|end| self.arc_length(Plain::from(end)).value());
        let panels = law.panels(first, last)?;
        let end = |panel: usize| from + (along - from) * panel as f64 / panels as f64;
        for panel in 0..panels {
            point = self.advance(law, point, end(panel), end(panel + 1));
        }
        Ok(point)
    }

    /// The point at any length along it, beyond its table too.
    pub fn at<const N: usize>(&self, law: &Law, along: Series<N>) -> Result<[Series<N>; 2], Cause> {
        let point = self.point(law, along.value())?;
        if along.order() == 0 {
            return Ok(point.map(|part| along.constant(part)));
        }
        let direction = self.direction(law, Full::variable(0, along.value(), along.order() - 1));
        Ok([0, 1].map(|axis| direction[axis].integral(point[axis]).along(along)))
    }
}
