//! The outlines of swept solids and boxes.

use express_geometry::spline::vector::{add, dot, scale, sub, unit};
use express_runtime::Instance;
use express_runtime::geometry::reading::{Attributes, Built, Frame, direction};

use super::World;
use super::items::Line;
use super::profiles::rectangle;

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

impl<'m> World<'m> {
    /// The frame of a solid's position; the world's if it has none.
    fn position(&mut self, solid: Instance<'m>) -> Built<Frame> {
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
        let along = scale(
            direction(solid, solid.value("extruded_direction")?, 3)?,
            solid.finite("depth")?,
        );
        Ok(placed(self.position(solid)?, prism(starts, ends, along)))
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

    pub(super) fn cuboid(&mut self, solid: Instance<'m>, sides: [&str; 3]) -> Built<Vec<Line>> {
        let [x, y, z] = sides.map(|side| solid.finite(side));
        let [x, y, z] = [x?, y?, z?];
        let corner = match solid.if_declared("corner")? {
            Some(corner) => self.builder.point(corner)?.xyz(),
            None => [0.0; 3],
        };
        let centre = Frame {
            origin: add(corner, [x / 2.0, y / 2.0, 0.0]),
            ..Frame::WORLD
        };
        let base = vec![rectangle(x, y)];
        Ok(placed(
            self.position(solid)? * centre,
            prism(base.clone(), base, [0.0, 0.0, z]),
        ))
    }
}
