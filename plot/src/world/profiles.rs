//! The outlines of profiles. Rolled and hollow sections are drawn without their fillets and slopes.

use std::f64::consts::TAU;

use express_runtime::families::{self, GeometrySort};
use express_runtime::geometry::Cause;
use express_runtime::geometry::reading::{Attributes, Built, MAX_DEPTH};
use express_runtime::{Instance, ifc};

use super::World;
use super::items::{Line, PROFILE_FINENESS, sampled};
use super::sweeps::placed;

const CHORDS_OF_CIRCLE: u32 = 32;

type Corners = Vec<[f64; 2]>;
type Section = fn(Instance<'_>) -> Built<Vec<Line>>;

/// The first that fits counts. Each is centred on the box around it.
const SECTIONS: [(&str, Section); 9] = [
    ("IfcCircleHollowProfileDef", hollow_circle),
    ("IfcRectangleHollowProfileDef", hollow_rectangle),
    ("IfcAsymmetricIShapeProfileDef", i_shape),
    ("IfcIShapeProfileDef", i_shape),
    ("IfcLShapeProfileDef", l_shape),
    ("IfcTShapeProfileDef", t_shape),
    ("IfcUShapeProfileDef", u_shape),
    ("IfcCShapeProfileDef", c_shape),
    ("IfcZShapeProfileDef", z_shape),
];

impl<'m> World<'m> {
    /// Each has two points or more.
    pub(super) fn outlines(&mut self, profile: Instance<'m>) -> Built<Vec<Line>> {
        let mut outlines = self.outlines_within(profile, MAX_DEPTH)?;
        outlines.retain(|outline| outline.len() > 1);
        Ok(outlines)
    }

    fn outlines_within(&mut self, profile: Instance<'m>, depth_left: usize) -> Built<Vec<Line>> {
        let depth_left = depth_left
            .checked_sub(1)
            .ok_or_else(|| profile.fault(Cause::TooDeep))?;
        self.spend(profile, 1)?;
        // STEP sweeps a bounded plane.
        if families::sort_of(profile) == Some(GeometrySort::Surface) {
            return self.borders(profile);
        }
        if let Some(parts) = profile.if_declared::<Vec<Instance<'m>>>("Profiles")? {
            let parts = parts
                .into_iter()
                .map(|part| self.outlines_within(part, depth_left));
            return Ok(parts.collect::<Built<Vec<_>>>()?.concat());
        }

        let frame = ifc::reading::profile_frame(&mut self.builder, profile)?;
        if let Some(parent) = profile.if_declared("ParentProfile")? {
            return Ok(placed(frame, self.outlines_within(parent, depth_left)?));
        }
        let outlines = match SECTIONS.iter().find(|(entity, _)| profile.is_a(entity)) {
            Some((_, section)) => placed(frame, section(profile)?),
            None => self.outlines_of_curves(profile)?,
        };
        self.spend(profile, outlines.iter().map(Vec::len).sum())?;
        Ok(outlines)
    }

    fn outlines_of_curves(&mut self, profile: Instance<'m>) -> Built<Vec<Line>> {
        let mut curves: Vec<Instance<'m>> = profile.if_declared("InnerCurves")?.unwrap_or_default();
        curves.extend(profile.if_declared::<Instance<'m>>("OuterCurve")?);
        curves.extend(profile.if_declared::<Instance<'m>>("Curve")?);
        if curves.is_empty() {
            let curve = ifc::reading::profile(&mut self.builder, profile)?;
            return Ok(vec![sampled(&curve, PROFILE_FINENESS)?]);
        }
        curves
            .into_iter()
            .map(|curve| sampled(&self.builder.curve(curve)?, PROFILE_FINENESS))
            .collect()
    }
}

fn closed(corners: Corners) -> Line {
    corners
        .iter()
        .chain(&corners[..1])
        .map(|&[x, y]| [x, y, 0.0])
        .collect()
}

/// One half, and then its image from the last corner back to the first.
fn mirrored(half: Corners, [flip_x, flip_y]: [f64; 2]) -> Vec<Line> {
    let image = half.iter().rev().map(|&[x, y]| [x * flip_x, y * flip_y]);
    vec![closed(half.iter().copied().chain(image).collect())]
}

fn rectangle(width: f64, depth: f64) -> Line {
    let [x, y] = [width / 2.0, depth / 2.0];
    closed(vec![[-x, -y], [x, -y], [x, y], [-x, y]])
}

/// The first of these attributes that is set. The releases name some differently, and some have defaults.
pub fn size(profile: Instance<'_>, names: &[&str]) -> Built<f64> {
    for name in names {
        if profile.if_declared::<f64>(name)?.is_some() {
            return profile.finite(name);
        }
    }
    profile.finite(names[0])
}

fn hollow_circle(profile: Instance<'_>) -> Built<Vec<Line>> {
    let radius = profile.finite("Radius")?;
    let circle = |radius: f64| {
        let angles =
            (0..CHORDS_OF_CIRCLE).map(|at| TAU * f64::from(at) / f64::from(CHORDS_OF_CIRCLE));
        closed(
            angles
                .map(|angle| [radius * angle.cos(), radius * angle.sin()])
                .collect(),
        )
    };
    Ok(vec![
        circle(radius),
        circle(radius - profile.finite("WallThickness")?),
    ])
}

fn hollow_rectangle(profile: Instance<'_>) -> Built<Vec<Line>> {
    let width = profile.finite("XDim")?;
    let depth = profile.finite("YDim")?;
    let walls = 2.0 * profile.finite("WallThickness")?;
    Ok(vec![
        rectangle(width, depth),
        rectangle(width - walls, depth - walls),
    ])
}

fn i_shape(profile: Instance<'_>) -> Built<Vec<Line>> {
    let y = profile.finite("OverallDepth")? / 2.0;
    let web = profile.finite("WebThickness")? / 2.0;
    let bottom = size(profile, &["BottomFlangeWidth", "OverallWidth"])? / 2.0;
    let top = size(profile, &["TopFlangeWidth", "OverallWidth"])? / 2.0;
    let low = size(profile, &["BottomFlangeThickness", "FlangeThickness"])? - y;
    let high = y - size(
        profile,
        &[
            "TopFlangeThickness",
            "BottomFlangeThickness",
            "FlangeThickness",
        ],
    )?;
    let half = vec![
        [bottom, -y],
        [bottom, low],
        [web, low],
        [web, high],
        [top, high],
        [top, y],
    ];
    Ok(mirrored(half, [-1.0, 1.0]))
}

fn l_shape(profile: Instance<'_>) -> Built<Vec<Line>> {
    let x = size(profile, &["Width", "Depth"])? / 2.0;
    let y = profile.finite("Depth")? / 2.0;
    let leg = profile.finite("Thickness")?;
    Ok(vec![closed(vec![
        [-x, -y],
        [x, -y],
        [x, leg - y],
        [leg - x, leg - y],
        [leg - x, y],
        [-x, y],
    ])])
}

/// Half the flange's width, half the depth, the web's thickness and the flange's.
fn flanged(profile: Instance<'_>) -> Built<[f64; 4]> {
    Ok([
        profile.finite("FlangeWidth")? / 2.0,
        profile.finite("Depth")? / 2.0,
        profile.finite("WebThickness")?,
        profile.finite("FlangeThickness")?,
    ])
}

fn t_shape(profile: Instance<'_>) -> Built<Vec<Line>> {
    let [x, y, web, flange] = flanged(profile)?;
    let half = vec![
        [web / 2.0, -y],
        [web / 2.0, y - flange],
        [x, y - flange],
        [x, y],
    ];
    Ok(mirrored(half, [-1.0, 1.0]))
}

fn u_shape(profile: Instance<'_>) -> Built<Vec<Line>> {
    let [x, y, web, flange] = flanged(profile)?;
    let half = vec![[-x, -y], [x, -y], [x, flange - y], [web - x, flange - y]];
    Ok(mirrored(half, [1.0, -1.0]))
}

fn z_shape(profile: Instance<'_>) -> Built<Vec<Line>> {
    let [half_flange, y, web, flange] = flanged(profile)?;
    let tip = 2.0 * half_flange - web / 2.0;
    let half = [
        [-web / 2.0, -y],
        [tip, -y],
        [tip, flange - y],
        [web / 2.0, flange - y],
    ];
    let turned = half.map(|[x, y]| [-x, -y]);
    Ok(vec![closed([half, turned].concat())])
}

fn c_shape(profile: Instance<'_>) -> Built<Vec<Line>> {
    let x = profile.finite("Width")? / 2.0;
    let y = profile.finite("Depth")? / 2.0;
    let wall = profile.finite("WallThickness")?;
    let lip = profile.finite("Girth")? - y;
    let half = vec![
        [-x, -y],
        [x, -y],
        [x, lip],
        [x - wall, lip],
        [x - wall, wall - y],
        [wall - x, wall - y],
    ];
    Ok(mirrored(half, [1.0, -1.0]))
}
