//! The outlines of CSG primitives and boxes.

use std::f64::consts::{PI, TAU};

use express_runtime::Instance;
use express_runtime::geometry::reading::{Attributes, Built, Frame};

use super::World;
use super::items::Line;
use super::profiles::size;
use super::sweeps::placed;

const MERIDIANS: u32 = 12;
const CHORDS_OF_CIRCLE: u32 = 48;
/// A round profile has a circle at every so many of its points.
const CHORDS_PER_PARALLEL: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    /// From its corner.
    Box,
    Wedge,
    Pyramid,
    Cylinder,
    Cone,
    Sphere,
    Torus,
}

impl<'m> World<'m> {
    pub(super) fn primitive(&mut self, solid: Instance<'m>, kind: Primitive) -> Built<Vec<Line>> {
        let mut frame = self.position(solid)?;
        for name in ["corner", "centre"] {
            if let Some(origin) = solid.if_declared(name)? {
                frame = Frame {
                    origin: self.builder.point(origin)?.xyz(),
                    ..frame
                };
            }
        }
        let sides = || {
            let [x, y, z] = [
                size(solid, &["x_length", "x_dim", "x"]),
                size(solid, &["y_length", "y_dim", "y"]),
                size(solid, &["z_length", "z_dim", "z", "height"]),
            ];
            Built::Ok([x?, y?, z?])
        };
        let lines = match kind {
            Primitive::Box => {
                let [x, y, z] = sides()?;
                joined([0.0, z].map(|z| [[0.0, 0.0, z], [x, 0.0, z], [x, y, z], [0.0, y, z]]))
            }
            Primitive::Wedge => {
                let ([x, y, z], top) = (sides()?, solid.finite("ltx")?);
                joined([0.0, z].map(|z| [[0.0, 0.0, z], [x, 0.0, z], [top, y, z], [0.0, y, z]]))
            }
            Primitive::Pyramid => {
                let [x, y, z] = sides()?;
                joined([
                    [[0.0; 3], [x, 0.0, 0.0], [x, y, 0.0], [0.0, y, 0.0]],
                    [[x / 2.0, y / 2.0, z]; 4],
                ])
            }
            Primitive::Cylinder => {
                let radius = solid.finite("radius")?;
                turned(&[[radius, 0.0], [radius, solid.finite("height")?]], 1)
            }
            Primitive::Cone => turned(&self.side_of_cone(solid)?, 1),
            Primitive::Sphere => {
                turned(&arc(0.0, solid.finite("radius")?, PI), CHORDS_PER_PARALLEL)
            }
            Primitive::Torus => {
                let tube = arc(
                    solid.finite("major_radius")?,
                    solid.finite("minor_radius")?,
                    TAU,
                );
                turned(&tube, CHORDS_PER_PARALLEL)
            }
        };
        Ok(placed(frame, lines))
    }

    /// IFC's cone narrows to a point. STEP's widens by an angle.
    fn side_of_cone(&mut self, cone: Instance<'m>) -> Built<[[f64; 2]; 2]> {
        let height = cone.finite("height")?;
        let bottom = size(cone, &["BottomRadius", "radius"])?;
        let top = match cone.if_declared::<f64>("semi_angle")? {
            Some(angle) => bottom + height * (angle * self.builder.angle_unit(cone)?).tan(),
            None => 0.0,
        };
        Ok([[bottom, 0.0], [top, height]])
    }
}

/// Two rings of corners, and the lines between them.
fn joined(rings: [[[f64; 3]; 4]; 2]) -> Vec<Line> {
    let mut lines = Vec::from_iter(rings.map(|[a, b, c, d]| vec![a, b, c, d, a]));
    lines.extend((0..4).map(|at| vec![rings[0][at], rings[1][at]]));
    lines
}

/// Radii and heights along a circle, from its lowest point.
fn arc(centre: f64, radius: f64, sweep: f64) -> Vec<[f64; 2]> {
    let chords = (sweep / TAU * f64::from(CHORDS_OF_CIRCLE)).round() as u32;
    let angles = (0..=chords).map(|at| sweep * f64::from(at) / f64::from(chords));
    angles
        .map(|angle| [centre + radius * angle.sin(), -radius * angle.cos()])
        .collect()
}

/// A profile of radii and heights at several angles about z, and the circles of every so many of its points.
fn turned(profile: &[[f64; 2]], points_per_circle: usize) -> Vec<Line> {
    let point = |[radius, height]: [f64; 2], step: u32, steps: u32| {
        let (sin, cos) = (TAU * f64::from(step) / f64::from(steps)).sin_cos();
        [radius * cos, radius * sin, height]
    };
    let meridian = |step| {
        profile
            .iter()
            .map(|&place| point(place, step, MERIDIANS))
            .collect()
    };
    let circle = |&place| {
        (0..=CHORDS_OF_CIRCLE)
            .map(|step| point(place, step, CHORDS_OF_CIRCLE))
            .collect()
    };
    let circles = profile.iter().step_by(points_per_circle).map(circle);
    (0..MERIDIANS).map(meridian).chain(circles).collect()
}
