//! Mends the walls that are USERDEFINED without saying as what, and saves the model.
//!
//! `cargo run --example mend -- examples/pavilion.ifc target/mended.ifc`

use ifc4x3::{Id, IfcWall, Model};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: mend MODEL OUT".into());
    };
    let mut model = Model::open(input)?;
    for finding in model.validate() {
        if finding.rule.as_deref() == Some("IfcWall.CorrectPredefinedType")
            && let Some(number) = finding.instance
        {
            println!("mending {finding}");
            model.update(Id::<IfcWall>::new(number), |wall| {
                wall.object_type = wall.name.clone().or(Some("Wall".into()))
            })?;
        }
    }
    println!("{} findings are left", model.validate().len());
    Ok(model.save(output)?)
}
