//! The pieces of each kind of surface.

use std::f64::consts::FRAC_PI_2;

use super::{Cutter, Pace, Piece, Span, carry};
use crate::frame::Frame;
use crate::spline::vector::{add, scale, step};
use crate::spline::{Net, weighted};
use crate::surface::Shape;
use crate::{Cause, Curve, GeometryError, ParameterRange, Surface, curve};

type Pieces = Result<Vec<Piece>, GeometryError>;
type Windows = [ParameterRange; 2];

impl Cutter<'_> {
    /// The pieces of a part of the ranges, in no order. Curves that bound the surface are ignored.
    pub fn surface(&mut self, surface: &Surface, windows: Windows) -> Pieces {
        if !windows.iter().all(|window| window.is_bounded()) {
            return Err(surface.0.subject.fault(Cause::Unbounded));
        }
        let pieces = self.placed(surface.0.frame, |cutter| {
            cutter.by_formula(surface, windows)
        })?;
        if pieces.is_empty() {
            return self.fit_surface(surface, windows);
        }
        Ok(pieces)
    }

    /// In the surface's own frame; none if it has to be fitted.
    fn by_formula(&mut self, surface: &Surface, windows: Windows) -> Pieces {
        let subject = &surface.0.subject;
        let [x, y, z] = Frame::WORLD.axes;
        let line =
            |origin, step| Curve::new(subject.clone(), 3, curve::Shape::Line { origin, step });
        let meridian = |centre: f64, radius, unit| {
            let frame = Frame {
                origin: scale(x, centre),
                axes: [x, z, scale(y, -1.0)],
            };
            let circle = curve::Shape::Ellipse {
                frame,
                radii: [radius; 2],
                unit,
            };
            Curve::new(subject.clone(), 3, circle)
        };
        let mut revolved =
            |profile: Curve, unit| self.revolved(&profile, Frame::WORLD, unit, windows);
        match &surface.0.shape {
            Shape::Plane => self.extruded(&line([0.0; 3], x), y, windows),
            &Shape::Cylinder { radius, unit } => revolved(line(scale(x, radius), z), unit),
            &Shape::Cone {
                radius,
                slope,
                unit,
            } => revolved(line(scale(x, radius), step(z, slope, x)), unit),
            &Shape::Sphere { radius, unit } => revolved(meridian(0.0, radius, unit), unit),
            &Shape::Torus { major, minor, unit }
            | &Shape::DegenerateTorus {
                major, minor, unit, ..
            } => revolved(meridian(major, minor, unit), unit),
            Shape::Extrusion(curve, along) => self.extruded(curve, *along, windows),
            Shape::Revolution { curve, axis, unit } => self.revolved(curve, *axis, *unit, windows),
            Shape::Spline(spline) => {
                let mut pieces = Vec::new();
                for in_u in spline.knots()[0].spans_in(windows[0]) {
                    for in_v in spline.knots()[1].spans_in(windows[1]) {
                        let piece = Piece {
                            spans: [in_u.1, in_v.1].map(Span::even),
                            net: spline.net([in_u, in_v]),
                            error: None,
                        };
                        self.keep(subject, piece, &mut pieces)?;
                    }
                }
                Ok(pieces)
            }
            Shape::Trimmed(basis, trims) => {
                let mut pieces = Vec::new();
                for [own_u, basis_u] in trims[0].parts(windows[0]) {
                    for [own_v, basis_v] in trims[1].parts(windows[1]) {
                        let mut part =
                            self.surface(basis, [basis_u, basis_v].map(ParameterRange::spanning))?;
                        carry(&mut part, 0, basis_u, own_u);
                        carry(&mut part, 1, basis_v, own_v);
                        pieces.append(&mut part);
                    }
                }
                Ok(pieces)
            }
            Shape::Replica(basis) | Shape::Bounded(basis, _) => self.surface(basis, windows),
            Shape::Offset(..) | Shape::Patches(_) => Ok(Vec::new()),
        }
    }

    fn extruded(&mut self, curve: &Curve, along: [f64; 3], [in_u, in_v]: Windows) -> Pieces {
        let sweep = weighted(scale(along, in_v.length()), 1.0);
        let mut pieces = Vec::new();
        for mut piece in self.curve(curve, in_u)? {
            piece.spans[1] = Span::even([in_v.start, in_v.end]);
            piece.net = piece.net.with_lines(1, |line| {
                let [x, y, z, _] = step(line[0], line[0][3], sweep);
                line.push([x, y, z, line[0][3]]);
            });
            piece.net.origin = step(piece.net.origin, in_v.start, along);
            self.keep(&curve.0.subject, piece, &mut pieces)?;
        }
        Ok(pieces)
    }

    fn revolved(
        &mut self,
        profile: &Curve,
        axis: Frame,
        unit: f64,
        [in_u, in_v]: Windows,
    ) -> Pieces {
        let subject = &profile.0.subject;
        let parts = self.placed(axis.inverse(), |cutter| cutter.curve(profile, in_v))?;
        let mut pieces = Vec::new();
        for ends in self
            .divided(subject, in_u, FRAC_PI_2 / unit.abs())?
            .windows(2)
        {
            let mut arc = Span::even([ends[0], ends[1]]);
            let half = unit.abs() * (arc.to - arc.from) / 2.0;
            if half >= f64::EPSILON {
                arc.pace = Pace::Circular(half);
            }
            for part in &parts {
                let mut net = swept_about_z(&part.net, [arc.from * unit, arc.to * unit]);
                net.place(axis);
                let piece = Piece {
                    spans: [arc.clone(), part.spans[0].clone()],
                    net,
                    error: part.error,
                };
                self.keep(subject, piece, &mut pieces)?;
            }
        }
        Ok(pieces)
    }
}

/// The patch that a curve sweeps between two angles, which are less than half a turn apart.
fn swept_about_z(curve: &Net, [from, to]: [f64; 2]) -> Net {
    let turned = |[x, y, z]: [f64; 3], angle: f64, widening: f64| {
        let (sin, cos) = angle.sin_cos();
        [
            (x * cos - y * sin) * widening,
            (x * sin + y * cos) * widening,
            z,
        ]
    };
    let origin = turned(curve.origin, from, 1.0);
    let mut points = Vec::new();
    for (angle, weight) in [
        (from, 1.0),
        (from.midpoint(to), ((to - from) / 2.0).cos()),
        (to, 1.0),
    ] {
        let shift = step(turned(curve.origin, angle, weight.recip()), -1.0, origin);
        for (offset, point) in curve.offsets().zip(&curve.points) {
            let offset = add(shift, turned(offset, angle, weight.recip()));
            points.push(weighted(offset, point[3] * weight));
        }
    }
    Net {
        origin,
        columns: curve.points.len(),
        points,
    }
}
