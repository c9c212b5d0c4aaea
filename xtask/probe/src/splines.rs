//! The splines of some STEP models with our answers on them, for other libraries to be held against.

use std::path::{Path, PathBuf};

use anyhow::Result;
use express_runtime::geometry::BoundingBox;
use express_runtime::geometry::reading::{Builder, Built};
use express_runtime::spline::Knots;
use express_runtime::spline::vector::{distance, step};
use express_runtime::{Instance, step::reading::FAMILY};
use serde_json::{Value, json};

use crate::models;

/// How far each target is moved from a point of its spline, for the spline's size.
const DISTANCES: [f64; 4] = [0.0, 0.01, 0.1, 1.0];

type Point = [f64; 3];

/// Shares that are spread evenly, and are the same in each run.
struct Shares(f64);

impl Shares {
    fn next(&mut self) -> f64 {
        self.0 = (self.0 + 0.618_033_988_749_895).fract();
        self.0
    }
}

fn direction(knots: &Knots) -> Value {
    let (values, multiplicities): (Vec<f64>, Vec<usize>) = knots.multiplicities().unzip();
    json!({"degree": knots.degree(), "knots": values, "multiplicities": multiplicities})
}

/// `point` gives the point at some shares of the ranges, and `nearest` the parameters and the point for a target.
fn answers(
    bounds: BoundingBox,
    shares: &mut Shares,
    point: impl Fn([f64; 2]) -> Built<Point>,
    nearest: impl Fn(Point) -> Built<(Vec<f64>, Point)>,
) -> Built<Value> {
    let size = distance(bounds.min, bounds.max);
    let mut all = Vec::new();
    for away in DISTANCES {
        let start = point([shares.next(), shares.next()])?;
        let target = step(start, away * size, [(); 3].map(|()| shares.next() - 0.5));
        let (parameters, found) = nearest(target)?;
        all.push(json!({"target": target, "parameters": parameters, "distance": distance(found, target)}));
    }
    Ok(json!({"size": size, "box": [bounds.min, bounds.max], "nearest": all}))
}

fn curve<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
    shares: &mut Shares,
) -> Built<Value> {
    let curve = builder.curve(instance)?;
    let spline = curve.as_spline().expect("it is a b_spline_curve");
    let mut case = answers(
        curve.bounding_box()?,
        shares,
        |[share, _]| Ok(curve.point_at(curve.range().at(share))?.xyz()),
        |target| {
            curve
                .nearest_point(target)
                .map(|(parameter, point)| (vec![parameter], point.xyz()))
        },
    )?;
    case["directions"] = json!([direction(spline.knots())]);
    case["points"] = json!(Vec::from_iter(spline.control_points()));
    case["weights"] = json!(spline.weights());
    case["length"] = json!(curve.length()?);
    Ok(case)
}

fn surface<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
    shares: &mut Shares,
) -> Built<Value> {
    let surface = builder.surface(instance)?;
    let spline = surface.as_spline().expect("it is a b_spline_surface");
    let [in_u, in_v] = surface.ranges();
    let mut case = answers(
        surface.bounding_box()?,
        shares,
        |[u, v]| Ok(surface.point_at(in_u.at(u), in_v.at(v))?.xyz()),
        |target| {
            surface
                .nearest_point(target)
                .map(|(parameters, point)| (parameters.to_vec(), point.xyz()))
        },
    )?;
    case["directions"] = json!(spline.knots().each_ref().map(direction));
    case["points"] = json!(Vec::from_iter(spline.control_points()));
    case["weights"] = json!(spline.weights());
    Ok(case)
}

pub fn print(shared: &Path, files: &[PathBuf]) -> Result<()> {
    let reader = models::reader(shared)?;
    let shares = &mut Shares(0.0);
    for file in files {
        let model = reader.open(file)?;
        let builder = &mut Builder::new(&FAMILY, &model);
        let curves = model.instances_of("b_spline_curve");
        for instance in curves.chain(model.instances_of("b_spline_surface")) {
            let mut case = if instance.is_a("curve") {
                curve(builder, instance, shares)?
            } else {
                surface(builder, instance, shares)?
            };
            let name = file.file_name().unwrap_or_default().display();
            case["name"] = json!(format!("{name} #{}", instance.number()));
            println!("{case}");
        }
    }
    Ok(())
}
