//! Any curve or surface as Bézier pieces. Lengths, polylines, boxes, meshes and nearest points all come from these.
//!
//! Most kinds are rational, and their pieces are exact. The rest are fitted.

mod breaks;
mod curves;
mod fit;
mod grid;
mod surfaces;

use std::sync::Arc;

pub(crate) use grid::Grid;

use crate::frame::Frame;
use crate::spline::Net;
use crate::{Budget, GeometryError, ParameterRange, Subject, quadrature};

/// What keeping a piece costs, in the budget's samples, if it has fewer control points than this.
const PIECE_COST: usize = 8;

/// How a parameter runs as a net's share goes from 0 to 1.
#[derive(Debug, Clone, Default)]
pub(crate) enum Pace {
    #[default]
    Even,
    /// As the angle of an arc of twice this many radians.
    Circular(f64),
    /// The same for a hyperbola.
    Hyperbolic(f64),
    /// As the length of this curve, which one Gauss rule measures.
    ByLength(Arc<Net>),
}

/// The parameters of one direction of a piece.
#[derive(Debug, Clone, Default)]
pub(crate) struct Span {
    pub from: f64,
    pub to: f64,
    pub pace: Pace,
}

impl Span {
    pub fn even([from, to]: [f64; 2]) -> Self {
        Self {
            from,
            to,
            pace: Pace::Even,
        }
    }

    pub fn parameter(&self, share: f64) -> f64 {
        if share <= 0.0 || share >= 1.0 {
            return if share <= 0.0 { self.from } else { self.to };
        }
        let centred = 2.0 * share - 1.0;
        let progress = match &self.pace {
            Pace::Even => share,
            Pace::Circular(half) => 0.5 + (centred * (half / 2.0).tan()).atan() / half,
            Pace::Hyperbolic(half) => 0.5 + (centred * (half / 2.0).tanh()).atanh() / half,
            Pace::ByLength(net) => {
                let length_to = |end| quadrature::integral(end, 1, |share| net.speed(share));
                length_to(share) / length_to(1.0)
            }
        };
        carried(progress, [0.0, 1.0], [self.from, self.to])
            .max(self.from)
            .min(self.to)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Piece {
    /// A curve has no use for the second.
    pub spans: [Span; 2],
    pub net: Net,
    /// How far a fitted net was found from the true points.
    pub error: Option<f64>,
}

impl Piece {
    pub fn of_curve(span: Span, net: Net) -> Self {
        Self {
            spans: [span, Span::default()],
            net,
            error: None,
        }
    }
}

/// A parameter, under the linear map that takes the ends `from` exactly to the ends `to`.
fn carried(parameter: f64, from: [f64; 2], to: [f64; 2]) -> f64 {
    let rate = (to[1] - to[0]) / (from[1] - from[0]);
    let nearer = usize::from((parameter - from[0]).abs() > (parameter - from[1]).abs());
    if parameter == from[nearer] {
        return to[nearer];
    }
    to[nearer] + (parameter - from[nearer]) * rate
}

/// Gives pieces the parameters of what is made of them. The ends `to` rise, and `from` may fall.
pub(crate) fn carry(pieces: &mut [Piece], way: usize, from: [f64; 2], to: [f64; 2]) {
    let is_backwards = from[0] > from[1];
    for piece in pieces.iter_mut() {
        let span = &mut piece.spans[way];
        [span.from, span.to] = if from[0] == from[1] {
            to
        } else {
            [span.from, span.to].map(|end| carried(end, from, to))
        };
        if is_backwards {
            [span.from, span.to] = [span.to, span.from];
            piece.net = piece.net.reversed(way);
            if let Pace::ByLength(net) = &mut span.pace {
                *net = Arc::new(net.reversed(0));
            }
        }
    }
    if is_backwards {
        pieces.reverse();
    }
}

pub(crate) fn place(pieces: &mut [Piece], frame: Frame) {
    if frame == Frame::WORLD {
        return;
    }
    for piece in pieces {
        piece.net.place(frame);
        piece.error = piece.error.map(|error| error * frame.stretch());
    }
}

/// Cuts curves and surfaces into pieces, and pays for each.
pub(crate) struct Cutter<'b> {
    pub budget: &'b mut Budget,
    spent: usize,
    /// How near a fit has to be, if not as near as is useful.
    pub tolerance: Option<f64>,
    /// Whether an endless pcurve stands for its parts on its surface. Then a curve may have no pieces.
    pub skips_off_surface: bool,
}

impl<'b> Cutter<'b> {
    pub fn new(budget: &'b mut Budget) -> Self {
        Self {
            budget,
            spent: 0,
            tolerance: None,
            skips_off_surface: false,
        }
    }

    pub fn pay(&mut self, subject: &Subject, samples: usize) -> Result<(), GeometryError> {
        let paid = self
            .budget
            .spend_part(samples, self.spent / samples.max(1) + 1);
        self.spent = self.spent.saturating_add(samples);
        paid.map_err(|cause| subject.fault(cause))
    }

    pub fn keep(
        &mut self,
        subject: &Subject,
        piece: Piece,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), GeometryError> {
        self.pay(subject, PIECE_COST.max(piece.net.points.len()))?;
        subject.finite(piece.net.origin)?;
        piece
            .net
            .offsets()
            .try_for_each(|offset| subject.finite(offset).map(drop))?;
        pieces.push(piece);
        Ok(())
    }

    /// The pieces that `cut` gives, in a frame that may scale them.
    fn placed(
        &mut self,
        frame: Frame,
        cut: impl FnOnce(&mut Self) -> Result<Vec<Piece>, GeometryError>,
    ) -> Result<Vec<Piece>, GeometryError> {
        let outer = self.tolerance;
        self.tolerance = outer.map(|tolerance| tolerance / frame.stretch());
        let pieces = cut(self);
        self.tolerance = outer;
        let mut pieces = pieces?;
        place(&mut pieces, frame);
        Ok(pieces)
    }

    /// The ends of equal parts of a window, none wider than `widest`.
    fn divided(
        &mut self,
        subject: &Subject,
        window: ParameterRange,
        widest: f64,
    ) -> Result<Vec<f64>, GeometryError> {
        // A part may be a little wider, so that a rounded turn is still four quarters.
        let parts = (0.999 * window.length() / widest).ceil().max(1.0);
        self.pay(subject, parts as usize)?;
        Ok(Vec::from_iter(
            (0..=parts as usize).map(|part| window.at(part as f64 / parts)),
        ))
    }
}

/// The window's ends and the parameters inside it, rising, and each once.
fn within(window: ParameterRange, mut parameters: Vec<f64>) -> Vec<f64> {
    parameters.retain(|&parameter| window.start < parameter && parameter < window.end);
    parameters.sort_by(f64::total_cmp);
    parameters.dedup();
    parameters.insert(0, window.start);
    parameters.push(window.end);
    parameters
}
