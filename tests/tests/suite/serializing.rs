//! Views and values through serde.

use express_tests::hierarchy::{self, Amphibian};
use ifc4x3::{IfcAxis2Placement2D, IfcPropertySingleValue};
use serde_json::{json, to_value};

use crate::support::{lenient, model, view};

#[test]
fn a_view_gives_its_explicit_attributes() {
    let model: ifc4x3::Model = model(
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#2=IFCPROPERTYSINGLEVALUE('a\"b',$,IFCLOGICAL(.U.),#1);",
    );
    let property = view::<IfcPropertySingleValue>(&model, 2);
    let value = json!({"type": "IfcLogical", "value": "UNKNOWN"});
    let attributes =
        json!({"Name": "a\"b", "Specification": null, "NominalValue": value, "Unit": {"ref": 1}});
    assert_eq!(
        to_value(property).unwrap(),
        json!({"id": 2, "entity": "IfcPropertySingleValue", "attributes": attributes})
    );

    assert_eq!(to_value(property.nominal_value()).unwrap(), value);
    assert_eq!(
        to_value(property.unit()).unwrap()["attributes"],
        json!({"UnitType": "LENGTHUNIT", "Prefix": null, "Name": "METRE"})
    );
}

#[test]
fn a_computed_instance_has_no_id() {
    let model: ifc4x3::Model = model("#1=IFCCARTESIANPOINT((0.,0.));#2=IFCAXIS2PLACEMENT2D(#1,$);");
    let axes = to_value(view::<IfcAxis2Placement2D>(&model, 2).p()).unwrap();
    let attributes = json!({"DirectionRatios": [1.0, 0.0]});
    assert_eq!(
        axes[0],
        json!({"id": null, "entity": "IfcDirection", "attributes": attributes})
    );
}

#[test]
fn namesakes_and_faulty_values_are_all_there() {
    let model: hierarchy::Model = lenient("#1=AMPHIBIAN('A',#9,'car',4,'boat',\"0F\");");
    let attributes = json!({"plate": "A", "load": {"ref": 9}, "car.name": "car", "wheels": 4, "boat.name": "boat"});
    assert_eq!(
        to_value(view::<Amphibian>(&model, 1)).unwrap(),
        json!({"id": 1, "entity": "amphibian", "attributes": attributes, "other_values": [{"binary": "0F"}]})
    );
}
