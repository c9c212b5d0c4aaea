//! A schema's functions, called from Rust.

use express_runtime::{EvalError, Field, Logical};
use express_tests::algorithms::{self, functions as small};
use ifc4x3::functions::*;
use ifc4x3::{IfcAxis2Placement3D, IfcDirection, IfcDirectionView, IfcPolyline, Model};

use crate::support::{model, view};

fn axes() -> Model {
    model(
        "#1=IFCDIRECTION((1.,0.,0.));#2=IFCDIRECTION((0.,2.,0.));#3=IFCCARTESIANPOINT((0.,0.));
         #4=IFCPOLYLINE((#3,#3));#5=IFCAXIS2PLACEMENT3D(#3,#1,$);",
    )
}

fn ratios(direction: Option<IfcDirectionView<'_>>) -> Vec<f64> {
    direction.unwrap().direction_ratios().unwrap().to_vec()
}

#[test]
fn views_go_in_and_computed_instances_come_out() {
    let model = axes();
    let [x, y] = [1, 2].map(|number| view::<IfcDirection>(&model, number));
    let cross = ifc_cross_product(&model, x, y).unwrap().unwrap();
    assert!(cross.is_computed());
    assert_eq!(ratios(cross.orientation()), [0.0, 0.0, 1.0]);

    // A result is an argument in turn, and so is the view of a select.
    assert_eq!(
        ifc_dot_product(&model, cross.orientation(), x),
        Ok(Some(0.0))
    );
    let unit = ifc_normalise(&model, y).unwrap();
    let tripled = ifc_scalar_times_vector(&model, 3.0, unit).unwrap().unwrap();
    assert_eq!(tripled.magnitude(), Some(3.0));
}

#[test]
fn a_subtype_serves_and_none_is_the_indeterminate_value() {
    let model = axes();
    assert_eq!(
        ifc_curve_dim(&model, view::<IfcPolyline>(&model, 4)),
        Ok(Some(2))
    );
    assert_eq!(ifc_curve_dim(&model, Field::Unset), Ok(None));

    let placement = view::<IfcAxis2Placement3D>(&model, 5);
    let built = ifc_build_axes(&model, placement.axis(), placement.ref_direction());
    assert_eq!(ratios(built.unwrap().unwrap().get(2)), [1.0, 0.0, 0.0]);
}

#[test]
fn an_instance_of_another_model_is_refused() {
    let (one, other) = (axes(), axes());
    let foreign = view::<IfcPolyline>(&other, 4);
    assert_eq!(ifc_curve_dim(&one, foreign), Err(EvalError::OtherModel));
}

#[test]
fn arguments_take_the_types_of_their_parameters() {
    let model = algorithms::Model::new();
    assert_eq!(small::first_of_array(&model, [7, 8]), Ok(Some(7)));
    assert_eq!(small::is_score(&model, 1), Ok(Logical::True));
    assert_eq!(small::half(&model, 4, 2), Ok(Some("half")));
    assert_eq!(
        small::choose(&model, false, 1, "two"),
        Ok(Some(Field::Text("two")))
    );
    assert_eq!(
        small::distinct(&model, vec![1, 2, 1])
            .unwrap()
            .unwrap()
            .len(),
        2
    );

    let squares = small::squares_between(&model, 3, 4).unwrap().unwrap();
    assert_eq!((squares.first_index(), squares.at(4)), (3, Some(16)));
}

#[test]
fn members_of_a_select_keep_their_types() {
    use express_example::{Amount, functions::total_mass};
    let model = express_example::Model::new();
    let picked = [Amount::CrateCount(2), Amount::Mass(4.5)];
    assert_eq!(total_mass(&model, picked), Ok(Some(40.5)));
}

#[test]
fn a_call_has_the_budget_of_a_rule() {
    let model = algorithms::Model::new();
    assert!(matches!(small::countdown(&model, 1000), Ok(Some(_))));
    assert_eq!(small::countdown(&model, -1), Err(EvalError::TooDeep));
    assert_eq!(small::spin(&model), Err(EvalError::TooLong));
}
