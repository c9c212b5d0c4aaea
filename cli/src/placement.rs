//! `expressc placement`.

use anyhow::{Result, bail};
use express_runtime::geometry::Transform;
use express_runtime::{families, ifc};

use crate::{Outcome, models, terminal};

const IN_THE_WORLD: [&str; 3] = ["IfcProduct", "IfcObjectPlacement", "IfcMappedItem"];

#[derive(clap::Args)]
pub struct PlacementOptions {
    #[command(flatten)]
    model: models::Input,
    /// The number or GlobalId of an IFC product, or the number of an object placement or mapped item. A placement by axes, in STEP too, gives its own matrix
    #[arg(value_name = "ID")]
    id: String,
}

pub fn run(options: &PlacementOptions) -> Result<Outcome> {
    let model = options.model.open()?;
    let instance = models::instance(&model, &options.id)?;
    let transform = if IN_THE_WORLD.iter().any(|entity| instance.is_a(entity)) {
        ifc::world_placement(&instance)?
    } else if families::of(&model).placements.has(instance) {
        Transform(families::builder(&model).placement(instance)?.0)
    } else {
        let entity = instance.entity_name();
        bail!(
            "#{} {entity} is no IFC product, placement or mapped item",
            instance.number()
        );
    };

    // Adding zero turns -0 into 0.
    let matrix = transform.matrix();
    let numbers = matrix
        .as_flattened()
        .iter()
        .map(|number| format!("{:?}", number + 0.0));
    terminal::print(numbers.collect::<Vec<_>>().join(" "))?;
    Ok(models::outcome(&model))
}
