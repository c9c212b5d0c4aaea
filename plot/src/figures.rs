//! Samples curves, surfaces and points into strokes.

use express_runtime::families::{self, GeometrySort};
use express_runtime::geometry::reading::Builder;
use express_runtime::geometry::{Curve, GeometryError, ParameterRange, Point, Surface};
use express_runtime::{AnyModel, Instance};

use super::extent::diagonal;

/// A surface is drawn as this many strips in each direction.
const GRID_STRIPS: u32 = 12;
/// The chords in each line between two strips.
const GRID_CHORDS: u32 = 48;
/// The chords of a curve that is sampled at equal steps.
const CURVE_CHORDS: u32 = 32;
/// A chord may stray from its curve by the scene's size over this, which is well below a pixel.
const SIZE_PER_TOLERANCE: f64 = 5000.0;
/// An endless line or plane is drawn for this share of the scene's size on each side of its origin.
const REACH: f64 = 0.25;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pen {
    Surface,
    /// A spline's control polygon or net.
    Control,
    Curve,
    /// An edge of a product.
    Edge,
    /// A single point.
    Mark,
}

impl Pen {
    pub fn strokes(self, mut lines: Vec<Vec<[f64; 3]>>) -> Vec<Stroke> {
        lines.retain(|line| !line.is_empty());
        lines
            .into_iter()
            .map(|points| Stroke { pen: self, points })
            .collect()
    }
}

pub struct Stroke {
    pub pen: Pen,
    pub points: Vec<[f64; 3]>,
}

/// The strokes of one instance.
pub struct Figure {
    pub title: String,
    pub strokes: Vec<Stroke>,
}

/// An instance that cannot be drawn.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LeftOut {
    /// The number after `#`.
    pub number: u64,
    /// Why it cannot be drawn.
    pub error: GeometryError,
}

#[derive(Default)]
pub struct Drawing {
    pub figures: Vec<Figure>,
    pub left_out: Vec<LeftOut>,
}

/// The instances are sampled twice, because how finely to draw them depends on the scene's size.
#[derive(Clone, Copy)]
enum Sampling {
    /// Finds that size. Endless lines and planes count as points.
    Rough,
    Final {
        scene_size: f64,
    },
}

impl Sampling {
    /// How far an endless line or plane is drawn from its origin.
    fn reach(self) -> f64 {
        match self {
            Self::Rough => 0.0,
            Self::Final { scene_size } => scene_size * REACH,
        }
    }
}

pub fn draw<'m>(model: &'m AnyModel, instances: &[Instance<'m>]) -> Drawing {
    let mut builder = families::builder(model);
    let scene_size = scene_size(&mut builder, instances);

    let mut drawing = Drawing::default();
    for &instance in instances {
        let number = instance.number();
        match strokes(&mut builder, instance, Sampling::Final { scene_size }) {
            Ok(strokes) => {
                let title = format!("#{number} {}", instance.entity_name());
                drawing.figures.push(Figure { title, strokes });
            }
            Err(error) => drawing.left_out.push(LeftOut { number, error }),
        }
    }
    drawing
}

/// The diagonal of the box around the instances; 1 if they have no extent.
fn scene_size<'m>(builder: &mut Builder<'m>, instances: &[Instance<'m>]) -> f64 {
    let points = instances
        .iter()
        .filter_map(|&instance| strokes(builder, instance, Sampling::Rough).ok())
        .flatten()
        .flat_map(|stroke| stroke.points);
    let size = diagonal(points);
    if size > 0.0 { size } else { 1.0 }
}

fn strokes<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
    pass: Sampling,
) -> Result<Vec<Stroke>, GeometryError> {
    let sort = families::sort_of(instance);
    if sort == Some(GeometrySort::Curve) {
        return curve_strokes(&builder.curve(instance)?, pass);
    }
    if sort == Some(GeometrySort::Surface) {
        let surface = builder.surface(instance)?;
        if !surface.boundaries().is_empty() {
            return boundary_strokes(&surface, pass);
        }
        let [u_range, v_range] = drawn_ranges(instance, &surface);
        let mut strokes = grid(&surface, u_range, v_range, pass.reach())?;
        strokes.extend(control_net(&surface));
        return Ok(strokes);
    }

    let points = vec![builder.point(instance)?.xyz()];
    Ok(vec![Stroke {
        pen: Pen::Mark,
        points,
    }])
}

/// A surface's ranges. That of an extrusion is endless, but is drawn only as far as its depth.
pub fn drawn_ranges(instance: Instance<'_>, surface: &Surface) -> [ParameterRange; 2] {
    let [u_range, mut v_range] = surface.ranges();
    if instance.is_a("IfcSurfaceOfLinearExtrusion") || instance.is_a("surface_of_linear_extrusion")
    {
        [v_range.start, v_range.end] = [0.0, 1.0];
    }
    [u_range, v_range]
}

fn boundary_strokes(surface: &Surface, pass: Sampling) -> Result<Vec<Stroke>, GeometryError> {
    let mut strokes = Vec::new();
    for boundary in surface.boundaries() {
        let points = curve_points(boundary, pass)?.into_iter().map(Point::xyz);
        strokes.push(Stroke {
            pen: Pen::Surface,
            points: points.collect(),
        });
    }
    Ok(strokes)
}

/// Equal steps over a range; over an unbounded one, from `-reach` to `reach`.
pub fn steps(range: ParameterRange, count: u32, reach: f64) -> impl Iterator<Item = f64> {
    (0..=count).map(move |step| {
        let share = f64::from(step) / f64::from(count);
        if range.is_bounded() {
            range.at(share)
        } else {
            (2.0 * share - 1.0) * reach
        }
    })
}

fn curve_strokes(curve: &Curve, pass: Sampling) -> Result<Vec<Stroke>, GeometryError> {
    let mut strokes = Vec::new();
    if let Some(spline) = curve.as_spline() {
        let points = spline.control_points().collect();
        strokes.push(Stroke {
            pen: Pen::Control,
            points,
        });
    }
    let points = curve_points(curve, pass)?
        .into_iter()
        .map(Point::xyz)
        .collect();
    strokes.push(Stroke {
        pen: Pen::Curve,
        points,
    });
    Ok(strokes)
}

fn curve_points(curve: &Curve, pass: Sampling) -> Result<Vec<Point>, GeometryError> {
    let steps = steps(curve.range(), CURVE_CHORDS, pass.reach());
    match pass {
        Sampling::Rough => steps.map(|parameter| curve.point_at(parameter)).collect(),
        Sampling::Final { scene_size } if curve.range().is_bounded() => {
            curve.polyline(scene_size / SIZE_PER_TOLERANCE)
        }
        Sampling::Final { .. } => steps
            .map(|length| curve.point_at(curve.parameter_at_length(length)?))
            .collect(),
    }
}

/// The lines of constant u, and then those of constant v.
fn grid(
    surface: &Surface,
    u_range: ParameterRange,
    v_range: ParameterRange,
    reach: f64,
) -> Result<Vec<Stroke>, GeometryError> {
    let mut strokes = Vec::new();
    for u in steps(u_range, GRID_STRIPS, reach) {
        let parameters = steps(v_range, GRID_CHORDS, reach).map(|v| [u, v]);
        strokes.push(grid_line(surface, parameters)?);
    }
    for v in steps(v_range, GRID_STRIPS, reach) {
        let parameters = steps(u_range, GRID_CHORDS, reach).map(|u| [u, v]);
        strokes.push(grid_line(surface, parameters)?);
    }
    Ok(strokes)
}

fn grid_line(
    surface: &Surface,
    parameters: impl Iterator<Item = [f64; 2]>,
) -> Result<Stroke, GeometryError> {
    let mut points = Vec::new();
    for [u, v] in parameters {
        points.push(surface.point_at(u, v)?.xyz());
    }
    Ok(Stroke {
        pen: Pen::Surface,
        points,
    })
}

/// The rows and then the columns of a spline's control points. Other surfaces have none.
fn control_net(surface: &Surface) -> Vec<Stroke> {
    let Some(spline) = surface.as_spline() else {
        return Vec::new();
    };
    let net: Vec<[f64; 3]> = spline.control_points().collect();
    let columns = spline.knots()[1].point_count();

    let mut strokes = Vec::new();
    for row in net.chunks(columns) {
        strokes.push(Stroke {
            pen: Pen::Control,
            points: row.to_vec(),
        });
    }
    for column in 0..columns {
        let points = net[column..].iter().step_by(columns).copied().collect();
        strokes.push(Stroke {
            pen: Pen::Control,
            points,
        });
    }
    strokes
}

pub fn all_points(figures: &[Figure]) -> impl Iterator<Item = [f64; 3]> {
    figures
        .iter()
        .flat_map(|figure| &figure.strokes)
        .flat_map(|stroke| &stroke.points)
        .copied()
}
