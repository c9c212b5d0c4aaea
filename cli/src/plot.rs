//! `expressc plot`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use express_parser::words::counted;
use express_plot::{LeftOut, Plot, View};
use express_runtime::{AnyModel, Instance, families};

use crate::{Outcome, models, terminal};

/// How many instances that cannot be drawn get a warning each. The rest are only counted.
const MAX_WARNINGS: usize = 10;

#[derive(clap::Args)]
pub struct PlotOptions {
    #[command(flatten)]
    model: models::Input,
    /// What to draw: curves, surfaces and points by number, or IFC products and types by number or GlobalId [default: all products]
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
    view: Option<ViewName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ViewName {
    /// From above, with y up
    Top,
    /// Along y, with z up
    Front,
    /// Against x, with z up
    Side,
    /// From above the front right corner
    Iso,
}

impl From<ViewName> for View {
    fn from(name: ViewName) -> Self {
        match name {
            ViewName::Top => Self::Top,
            ViewName::Front => Self::Front,
            ViewName::Side => Self::Side,
            ViewName::Iso => Self::Iso,
        }
    }
}

pub fn run(options: &PlotOptions) -> Result<Outcome> {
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
    let is_in_world = !options.local
        && named
            .iter()
            .all(|it| it.is_a("IfcProduct") || it.is_a("IfcTypeProduct"));
    let plot = match is_in_world.then(|| products(&model, &named)) {
        Some(plot) if !plot.is_empty() => plot,
        Some(_) if !named.is_empty() => {
            bail!("none of these products has a shape that can be drawn")
        }
        _ => items(&model, &named)?,
    };
    let view = options.view.map_or(plot.usual_view(), View::from);
    terminal::write_file(&options.out, &plot.to_svg(view))?;
    Ok(models::outcome(&model))
}

fn products<'m>(model: &'m AnyModel, named: &[Instance<'m>]) -> Plot {
    let plot = Plot::of_products(model, named);
    let mut by_entity: BTreeMap<&str, Vec<&LeftOut>> = BTreeMap::new();
    for item in plot.left_out() {
        let entity = model
            .instance(item.number)
            .map_or(&*item.error.entity, |it| it.entity_name());
        by_entity.entry(entity).or_default().push(item);
    }
    if !by_entity.is_empty() {
        let mut message = format!(
            "{} of products could not be drawn:",
            counted(plot.left_out().len(), "item")
        );
        for (entity, items) in by_entity {
            message += &format!("\n  {} {entity}, such as {}", items.len(), items[0].error);
        }
        terminal::complain("warning", &message);
    }
    plot
}

fn items<'m>(model: &'m AnyModel, named: &[Instance<'m>]) -> Result<Plot> {
    if let Some(other) = named.iter().find(|&&it| families::sort_of(it).is_none()) {
        let (number, entity) = (other.number(), other.entity_name());
        bail!("#{number} {entity} is no curve, surface or point");
    }
    let plot = Plot::of_items(model, named);

    // It is an error to leave out an instance that was asked for by number.
    for item in plot.left_out() {
        if named.iter().any(|it| it.number() == item.number) {
            return Err(item.error.clone().into());
        }
    }
    warn_of(plot.left_out());
    ensure!(
        !plot.is_empty(),
        "the model has no curve or surface that can be drawn"
    );
    Ok(plot)
}

fn warn_of(left_out: &[LeftOut]) {
    for LeftOut { number, error, .. } in left_out.iter().take(MAX_WARNINGS) {
        terminal::complain("warning", &format_args!("#{number} is left out: {error}"));
    }
    if left_out.len() > MAX_WARNINGS {
        let others = left_out.len() - MAX_WARNINGS;
        terminal::complain("warning", &format_args!("{others} more are left out"));
    }
}
