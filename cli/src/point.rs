//! `expressc point`.

use anyhow::{Result, bail};
use express_runtime::families::{self, GeometrySort};

use crate::{Outcome, models, terminal};

#[derive(clap::Args)]
pub struct PointOptions {
    #[command(flatten)]
    model: models::Input,
    /// The number of a curve, a surface or a point
    #[arg(value_name = "ID")]
    id: String,
    /// The parameter of a curve, or the first of a surface; angles are in the model's unit
    #[arg(allow_hyphen_values = true)]
    u: Option<f64>,
    /// The second parameter of a surface
    #[arg(allow_hyphen_values = true)]
    v: Option<f64>,
}

pub fn run(options: &PointOptions) -> Result<Outcome> {
    let model = options.model.open()?;
    let instance = models::instance(&model, &options.id)?;
    let subject = format!("#{} {}", instance.number(), instance.entity_name());
    let mut builder = families::builder(&model);
    let point = match (families::sort_of(instance), options.u, options.v) {
        (Some(GeometrySort::Curve), Some(u), None) => builder.curve(instance)?.point_at(u)?,
        (Some(GeometrySort::Surface), Some(u), Some(v)) => {
            builder.surface(instance)?.point_at(u, v)?
        }
        (Some(GeometrySort::Point), None, None) => builder.point(instance)?,
        (Some(GeometrySort::Curve), ..) => bail!("{subject} is a curve: give one parameter"),
        (Some(GeometrySort::Surface), ..) => bail!("{subject} is a surface: give two parameters"),
        (Some(GeometrySort::Point), ..) => bail!("{subject} is a point: give no parameter"),
        (None, ..) => bail!("{subject} is no curve, surface or point"),
    };
    terminal::print(point)?;
    Ok(models::outcome(&model))
}
