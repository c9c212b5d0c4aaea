//! Prints each B-spline curve's derived attributes and rule verdicts.
//!
//! `cargo run --example spline_rules -- examples/pavilion.ifc`

use ifc4x3::{IfcBSplineCurveWithKnots, IfcRationalBSplineCurveWithKnots, Model};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Model::open(std::env::args().nth(1).ok_or("usage: spline_rules MODEL")?)?;
    for curve in model.all::<IfcBSplineCurveWithKnots>() {
        println!("{} {}", curve.id(), curve.entity_name());
        println!("  Dim: {:?}", curve.dim());
        println!(
            "  UpperIndexOnControlPoints: {:?}",
            curve.upper_index_on_control_points()
        );
        println!("  UpperIndexOnKnots: {:?}", curve.upper_index_on_knots());
        let points = curve
            .control_points()
            .map(|points| points.iter().map(|point| point.id()).collect::<Vec<_>>());
        println!("  ControlPoints: {points:?}");
        println!("  SameDim: {}", curve.same_dim()?);
        println!("  ConsistentBSpline: {}", curve.consistent_b_spline()?);
        println!(
            "  CorrespondingKnotLists: {}",
            curve.corresponding_knot_lists()?
        );
        if let Some(rational) = curve.cast::<IfcRationalBSplineCurveWithKnots>() {
            println!("  Weights: {:?}", rational.weights());
            println!(
                "  SameNumOfWeightsAndPoints: {}",
                rational.same_num_of_weights_and_points()?
            );
            println!("  WeightsGreaterZero: {}", rational.weights_greater_zero()?);
        }
    }
    Ok(())
}
