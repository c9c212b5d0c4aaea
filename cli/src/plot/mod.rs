//! `expressc plot`: `world` samples products, `figures` samples single items, and `svg` draws either.

mod extent;
mod figures;
mod svg;
mod view;
mod world;

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use express_parser::words::counted;
use express_runtime::geometry::reading::Attributes;
use express_runtime::{AnyModel, Instance};

use crate::{Outcome, family, models, terminal};
use figures::{Drawing, Failure};
use view::View;

/// How many instances that cannot be drawn get a warning each. The rest are only counted.
const MAX_WARNINGS: usize = 10;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    model: models::Input,
    /// What to draw: curves, surfaces and points by number, or IFC products by number or GlobalId [default: all products]
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// The picture to write
    #[arg(long, value_name = "FILE.svg")]
    out: PathBuf,
    /// Draw every curve and surface in its own coordinates, in place of the products
    #[arg(long)]
    local: bool,
    /// From where to look [default: from the top if all is flat, else from a corner]
    #[arg(long)]
    view: Option<View>,
}

pub fn run(options: &Options) -> Result<Outcome> {
    let is_svg = options
        .out
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    ensure!(
        is_svg || terminal::is_dash(&options.out),
        "cannot write {}: the name should end in .svg",
        options.out.display()
    );

    let model = options.model.open()?;
    let named = options.ids.iter().map(|id| models::instance(&model, id));
    let named: Vec<Instance<'_>> = named.collect::<Result<_>>()?;
    let is_in_world = !options.local && named.iter().all(|it| it.is_a("IfcProduct"));
    let svg = match is_in_world
        .then(|| products(&model, &named, options))
        .flatten()
    {
        Some(svg) => svg,
        None if is_in_world && !named.is_empty() => {
            bail!("none of these products has a shape that can be drawn")
        }
        None => items(&model, &named, options)?,
    };
    terminal::write_file(&options.out, &svg)?;
    Ok(models::outcome(&model))
}

/// The products that are named, or else all. `None` if none has a shape that can be drawn.
fn products<'m>(model: &'m AnyModel, named: &[Instance<'m>], options: &Options) -> Option<String> {
    let Drawing { figures, failures } = world::draw(model, named);
    if let Some(first) = failures.first() {
        let count = counted(failures.len(), "item");
        let message = format_args!(
            "{count} of products could not be drawn, such as {}",
            first.error
        );
        terminal::complain("warning", &message);
    }
    let view = options.view.unwrap_or_else(|| View::for_products(&figures));
    (!figures.is_empty()).then(|| svg::render(&figures, view))
}

fn items<'m>(model: &'m AnyModel, named: &[Instance<'m>], options: &Options) -> Result<String> {
    let mut instances = chosen(model, named)?;
    instances.extend(points_on(model, &instances));
    let Drawing { figures, failures } = figures::draw(model, &instances);

    // It is an error to leave out an instance that was asked for by number.
    for failure in &failures {
        if named.iter().any(|it| it.number() == failure.number) {
            return Err(failure.error.clone().into());
        }
    }
    warn_of(&failures);
    ensure!(
        !figures.is_empty(),
        "the model has no curve or surface that can be drawn"
    );

    let view = options.view.unwrap_or_else(|| View::for_items(&figures));
    Ok(svg::render(&figures, view))
}

fn warn_of(failures: &[Failure]) {
    for Failure { number, error } in failures.iter().take(MAX_WARNINGS) {
        terminal::complain("warning", &format_args!("#{number} is left out: {error}"));
    }
    if failures.len() > MAX_WARNINGS {
        let others = failures.len() - MAX_WARNINGS;
        terminal::complain("warning", &format_args!("{others} more are left out"));
    }
}

/// The instances that are named, or else every surface and curve.
fn chosen<'m>(model: &'m AnyModel, named: &[Instance<'m>]) -> Result<Vec<Instance<'m>>> {
    if named.is_empty() {
        let surfaces = model.instances_of(family::of(model).surfaces.entity);
        let curves = model.instances_of(family::of(model).curves.entity);
        return Ok(surfaces.chain(curves).collect());
    }

    if let Some(other) = named.iter().find(|&&it| family::sort_of(it).is_none()) {
        let (number, entity) = (other.number(), other.entity_name());
        bail!("#{number} {entity} is no curve, surface or point");
    }
    Ok(named.to_vec())
}

/// The points that lie on a chosen curve or surface, and were not chosen themselves.
fn points_on<'m>(model: &'m AnyModel, chosen: &[Instance<'m>]) -> Vec<Instance<'m>> {
    let chosen: HashSet<u64> = chosen.iter().map(|instance| instance.number()).collect();
    let mut points = Vec::new();
    let family = family::of(model);
    for (entity, attribute) in [
        (family.point_on_curve, "basis_curve"),
        (family.point_on_surface, "basis_surface"),
    ] {
        for point in model.instances_of(entity) {
            if !chosen.contains(&point.number())
                && let Ok(basis) = point.value::<Instance<'m>>(attribute)
                && chosen.contains(&basis.number())
            {
                points.push(point);
            }
        }
    }
    points
}
