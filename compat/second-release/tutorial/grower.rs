use express_example::{Model, TrainedTree};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Model::open("examples/orchard.p21")?;

    // Each attribute is a method, and so is each rule.
    for tree in model.all::<TrainedTree>() {
        println!("{} has the remark {:?}", tree.id(), tree.remark());
        println!("has_tiers is {}", tree.has_tiers()?);
    }

    for finding in model.validate() {
        let rule = finding.rule.unwrap_or_default();
        let reason = finding.reason.unwrap_or_default();
        println!("{rule} fails: {reason}");
    }
    Ok(())
}
