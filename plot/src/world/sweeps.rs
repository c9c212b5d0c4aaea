//! The outlines of swept solids.

use express_geometry::alignment::Measure;
use express_geometry::curve::Shape;
use express_geometry::spline::vector::{dot, scale, sub, unit};
use express_geometry::{Budget, Curve, Trim};
use express_runtime::geometry::reading::{Attributes, Built, Frame, direction};
use express_runtime::{Field, Instance};

use super::World;
use super::items::Line;

/// An outline has a corner where it turns by more than the angle of this cosine: about 25 degrees.
const CORNER: f64 = 0.9;
/// An outline with no corners gets this many lines along its sweep.
const LINES_ON_ROUND: usize = 4;
/// The chords in each radian of a revolution.
const CHORDS_PER_RADIAN: f64 = 6.0;

/// The positions of the points from which a line runs along the sweep.
fn corners(outline: &Line) -> Vec<usize> {
    let last = outline.len() - 1;
    let is_closed = outline[0] == outline[last];
    let way = |side: usize| unit(sub(outline[side + 1], outline[side]));
    let is_corner = |&at: &usize| {
        if !is_closed && (at == 0 || at == last) {
            return true;
        }
        let before = if at == 0 { last - 1 } else { at - 1 };
        at < last
            && way(before)
                .zip(way(at))
                .is_none_or(|(from, to)| dot(from, to) < CORNER)
    };
    let corners: Vec<usize> = (0..=last).filter(is_corner).collect();
    if corners.len() > 2 {
        return corners;
    }
    let evenly = (0..LINES_ON_ROUND).map(|line| line * last / LINES_ON_ROUND);
    evenly.chain(corners).collect()
}

pub fn placed(frame: Frame, mut lines: Vec<Line>) -> Vec<Line> {
    for point in lines.iter_mut().flatten() {
        *point = frame.to_world(*point);
    }
    lines
}

/// Both ends, and the lines between their corners. Each of `ends` goes with the start at its position.
fn prism(starts: Vec<Line>, ends: Vec<Line>, along: [f64; 3]) -> Vec<Line> {
    let ends = placed(
        Frame {
            origin: along,
            ..Frame::WORLD
        },
        ends,
    );
    let mut lines = Vec::new();
    for (start, end) in starts.iter().zip(&ends) {
        let same_share = |at: usize| at * (end.len() - 1) / (start.len() - 1);
        lines.extend(
            corners(start)
                .into_iter()
                .map(|at| vec![start[at], end[same_share(at)]]),
        );
    }
    [starts, ends, lines].concat()
}

fn extruded_by(solid: Instance<'_>) -> Built<[f64; 3]> {
    Ok(scale(
        direction(solid, solid.value("extruded_direction")?, 3)?,
        solid.finite("depth")?,
    ))
}

impl<'m> World<'m> {
    /// The frame of a solid's position; the world's if it has none.
    pub(super) fn position(&mut self, solid: Instance<'m>) -> Built<Frame> {
        match solid.if_declared("position")? {
            Some(position) => Ok(self.builder.placement(position)?.0),
            None => Ok(Frame::WORLD),
        }
    }

    pub(super) fn extrusion(&mut self, solid: Instance<'m>) -> Built<Vec<Line>> {
        let starts = self.outlines(solid.value("swept_area")?)?;
        let ends = match solid.if_declared("end_swept_area")? {
            Some(tapered) => self.outlines(tapered)?,
            None => starts.clone(),
        };
        Ok(placed(
            self.position(solid)?,
            prism(starts, ends, extruded_by(solid)?),
        ))
    }

    /// An extrusion's outlines and the vector that it moves them by, in the coordinates around it.
    pub(super) fn placed_profile(&mut self, solid: Instance<'m>) -> Built<(Vec<Line>, [f64; 3])> {
        let position = self.position(solid)?;
        let turn = Frame {
            origin: [0.0; 3],
            ..position
        };
        let outlines = self.outlines(solid.value("swept_area")?)?;
        Ok((
            placed(position, outlines),
            turn.to_world(extruded_by(solid)?),
        ))
    }

    pub(super) fn revolution(&mut self, solid: Instance<'m>) -> Built<Vec<Line>> {
        let (axis, _) = self.builder.placement(solid.value("axis")?)?;
        let turn = std::f64::consts::TAU;
        let angle = (solid.finite("angle")? * self.builder.angle_unit(solid)?).clamp(-turn, turn);
        let chords = (angle.abs() * CHORDS_PER_RADIAN).ceil().max(1.0) as u32;
        let turned = |chord: u32| {
            let (sin, cos) = (angle * f64::from(chord) / f64::from(chords)).sin_cos();
            axis * Frame::with_x([0.0; 3], [cos, sin, 0.0]) * axis.inverse()
        };

        let starts = self.outlines(solid.value("swept_area")?)?;
        let mut lines = placed(turned(chords), starts.clone());
        for start in &starts {
            for at in corners(start) {
                lines.push(
                    (0..=chords)
                        .map(|chord| turned(chord).to_world(start[at]))
                        .collect(),
                );
            }
        }
        lines.extend(starts);
        Ok(placed(self.position(solid)?, lines))
    }

    /// The part of a solid's directrix between its limits, in the coordinates around the solid.
    pub(super) fn directrix(&mut self, solid: Instance<'m>) -> Built<Curve> {
        let mut curve = self.builder.curve(solid.value("directrix")?)?;
        let mut limits = [limit(solid, "start_param")?, limit(solid, "end_param")?];
        if limits
            .iter()
            .any(|limit| matches!(limit, Some(Measure::Length(_))))
        {
            let budget = &mut Budget::for_one_curve();
            for limit in limits.iter_mut().flatten() {
                *limit = Measure::Length(curve.distance_of(*limit, budget)?);
            }
            curve = curve.by_distance(budget)?;
        }

        let range = curve.range();
        let parameter = |at: usize| match limits[at] {
            None => [range.start, range.end][at],
            Some(Measure::Length(value) | Measure::Parameter(value)) if range.is_periodic => value,
            // Exporters often state limits beyond the curve's ends.
            Some(Measure::Length(value) | Measure::Parameter(value)) => {
                value.clamp(range.start, range.end)
            }
        };
        let trim = Trim::new(range, parameter(0), parameter(1), true, || {
            curve.is_closed() == Ok(true)
        });
        let part = Shape::Trimmed(curve.clone(), trim.map_err(|cause| solid.fault(cause))?);
        let part = Curve::new(solid.subject(), curve.dim(), part);
        Ok(Curve::new(
            solid.subject(),
            3,
            Shape::Replica(part, self.position(solid)?),
        ))
    }
}

/// A limit is a parameter, unless it names a type of length.
fn limit(solid: Instance<'_>, name: &str) -> Built<Option<Measure>> {
    Ok(match solid.if_declared::<Field<'_>>(name)? {
        None => None,
        Some(Field::Typed(typed)) if typed.type_name() != "IfcParameterValue" => {
            Some(Measure::Length(solid.finite(name)?))
        }
        Some(_) => Some(Measure::Parameter(solid.finite(name)?)),
    })
}
