//! Splines that are written into a STEP model are valid by each protocol, and come back the same.

use std::path::Path;

use anyhow::{Context, Result};
use express_runtime::spline::{Curve, Knots, Surface};
use express_runtime::{AnyModel, Data, Kind, Schema, step};

use crate::models;

const POINTS: [[f64; 3]; 4] = [[0.0; 3], [1.0, 2.0, 0.0], [2.0, 0.0, 1.0], [3.0, 1.0, 0.0]];
const WEIGHTS: [f64; 4] = [1.0, 0.5, 2.0, 1.0];

fn holds(schema: &'static Schema, weights: Option<&[f64]>) -> Result<bool> {
    let curve = Curve::new(
        Knots::new(2, &[0.0, 0.0, 0.0, 1.0, 2.0, 2.0, 2.0])?,
        &POINTS,
        weights,
    )?;
    let straight = Knots::new(1, &[0.0, 0.0, 1.0, 1.0])?;
    let surface = Surface::new(straight.clone(), straight, &POINTS, weights)?;

    let mut model = AnyModel::new(schema);
    let items = [
        model.insert_spline_curve(&curve)?,
        model.insert_spline_surface(&surface)?,
    ];
    let context = model.insert_by_name(
        &["geometric_representation_context"],
        [
            ("context_identifier", "".into()),
            ("context_type", "".into()),
            ("coordinate_space_dimension", 3.into()),
        ],
    )?;
    model.insert_by_name(
        &["representation"],
        [
            ("name", "".into()),
            ("items", Data::List(items.map(Data::Reference).into())),
            ("context_of_items", Data::Reference(context)),
        ],
    )?;

    // A protocol's global rules ask for products and contexts, which a model of two splines does not have.
    let mut findings = model.validate();
    findings.retain(|finding| finding.kind != Kind::Global);
    findings
        .iter()
        .for_each(|finding| println!("{}: {finding}", schema.name()));
    let instance = |at: usize| model.instance(items[at]).context("it was not inserted");
    Ok(findings.is_empty()
        && step::curve(&instance(0)?)?.as_spline() == Some(&curve)
        && step::surface(&instance(1)?)?.as_spline() == Some(&surface))
}

pub fn check(shared: &Path) -> Result<bool> {
    let mut has_passed = true;
    for file in models::STEP_SCHEMAS {
        let schema = models::load(shared, file)?;
        has_passed &= holds(schema, None)? & holds(schema, Some(&WEIGHTS))?;
    }
    Ok(has_passed)
}
