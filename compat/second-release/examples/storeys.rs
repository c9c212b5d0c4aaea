//! Lists each storey's elements with their property values.
//!
//! `cargo run --example storeys -- examples/pavilion.ifc`

use ifc4x3::{
    IfcBuildingStorey, IfcObjectView, IfcPropertySet,
    IfcPropertySetDefinitionSelectView as Definition, IfcPropertySetView, IfcPropertySingleValue,
    Model,
};

fn property_sets(object: IfcObjectView<'_>) -> impl Iterator<Item = IfcPropertySetView<'_>> {
    let definitions = object.is_defined_by().into_iter().flat_map(|relation| {
        match relation.relating_property_definition() {
            Some(Definition::IfcPropertySetDefinition(one)) => vec![one],
            Some(Definition::IfcPropertySetDefinitionSet(several)) => several.to_vec(),
            None => Vec::new(),
        }
    });
    definitions.filter_map(|definition| definition.cast::<IfcPropertySet>())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Model::open(std::env::args().nth(1).ok_or("usage: storeys MODEL")?)?;
    for storey in model.all::<IfcBuildingStorey>() {
        println!("{:?}", storey.name().unwrap_or_default());
        for element in storey
            .contains_elements()
            .iter()
            .filter_map(|relation| relation.related_elements())
            .flatten()
        {
            println!(
                "  {} {:?}",
                element.entity_name(),
                element.name().unwrap_or_default()
            );
            // A view dereferences to its supertype's.
            for set in property_sets(*element) {
                for property in set
                    .has_properties()
                    .into_iter()
                    .flatten()
                    .filter_map(|property| property.cast::<IfcPropertySingleValue>())
                {
                    // The typed getter has a variant for each of a hundred types; to print one, the untyped serves.
                    let value = property.attribute("NominalValue")?.untyped();
                    println!(
                        "    {}.{} = {value}",
                        set.name().unwrap_or_default(),
                        property.name().unwrap_or_default()
                    );
                }
            }
        }
    }
    Ok(())
}
