//! Reading, editing and placing many instances.

use express_runtime::Kind;
use express_test_support::findings;
use ifc4x3::*;

use crate::counting::assert_linear;
use crate::{PLANE, model, references};

#[test]
fn a_remark_that_is_never_closed_on_each_line() {
    assert_linear(200_000, |size| {
        let line = |number| format!("#{number}=IFCVERTEX(); /* open\n");
        let model = model(&String::from_iter((1..=size).map(line)));
        assert_eq!((model.len(), model.read_findings().len()), (size, size));
    });
}

#[test]
fn a_set_whose_members_all_refer_to_one_instance() {
    assert_linear(200_000, |size| {
        let numbers = 100..100 + size;
        let circle = |number| format!("#{number}=IFCCIRCLE(#5,1.);\n");
        let members: String = numbers.clone().map(circle).collect();
        let model = model(&format!(
            "{PLANE}{members}#20=IFCGEOMETRICSET(({},#100));",
            references(numbers)
        ));
        assert_eq!(
            findings(&model),
            ["#20 attribute: Elements should have distinct members, but has #100 twice"]
        );
        assert_eq!(model.instance(5).unwrap().referrers().len(), size + 1);
    });
}

#[test]
fn a_cycle_of_placements() {
    assert_linear(100_000, |size| {
        let link = |at: usize| {
            let next = (at + 1) % size;
            format!("#{}=IFCLOCALPLACEMENT(#{},#2);\n", at + 100, next + 100)
        };
        let links: String = (0..size).map(link).collect();
        let found = model(&format!("{PLANE}{links}")).validate();
        assert_eq!(found.len(), size);
        assert!(found.iter().all(|finding| finding.kind == Kind::Informal));
    });
}

#[test]
fn every_placement_of_a_chain() {
    assert_linear(100_000, |size| {
        let mut data = String::from(
            "#1=IFCCARTESIANPOINT((0.,0.,5.)); #2=IFCAXIS2PLACEMENT3D(#1,$,$); #10=IFCLOCALPLACEMENT($,#2);",
        );
        let numbers = 10..10 + size as u64;
        for number in numbers.clone().skip(1) {
            data += &format!("#{number}=IFCLOCALPLACEMENT(#{},#2);", number - 1);
        }
        let model = model(&data);
        for number in numbers.rev() {
            let placement = model.get(Id::<IfcObjectPlacement>::new(number)).unwrap();
            let height = placement.world_placement().unwrap().matrix()[2][3];
            assert_eq!(height, 5.0 * (number - 9) as f64);
        }
    });
}

#[test]
fn edits_with_queries_between_them() {
    assert_linear(50_000, |size| {
        let mut model = Model::new();
        let shared = model.insert(IfcCartesianPoint::new(vec![0.0, 0.0]));
        let mut lines = Vec::new();
        for step in 0..size {
            let own = model.insert(IfcCartesianPoint::new(vec![step as f64, 1.0]));
            let line = model.insert(IfcPolyline::new(vec![shared, own]));
            let layer = model.insert(IfcPresentationLayerAssignment::new(
                "layer".into(),
                vec![line.into()],
            ));
            assert_eq!(model.get(line).unwrap().layer_assignment().len(), 1);
            assert_eq!(model.get(shared).unwrap().styled_by_item().len(), 0);
            assert_eq!(model.all::<IfcWall>().len(), 0);
            lines.push((layer, line));
        }
        for (layer, line) in lines {
            assert!(model.remove(line).is_err());
            model.remove(layer).unwrap();
            model.remove(line).unwrap();
        }
        model.remove(shared).unwrap();
        assert_eq!(model.len(), size);
    });
}
