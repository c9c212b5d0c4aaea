//! Inserting, changing, removing and saving.

use ifc4x3::*;

use crate::support::{findings, model, text, view};

#[test]
fn inverses_derived_values_and_rules_see_each_edit() {
    let mut model = Model::new();
    let [a, b] = [0.0, 1.0].map(|x| model.insert(IfcCartesianPoint::new(vec![x, 0.0])));
    let line = model.insert(IfcPolyline::new(vec![a, b]));
    assert_eq!(
        (
            model.get(line).unwrap().dim(),
            model.get(line).unwrap().styled_by_item().len()
        ),
        (Some(2), 0)
    );
    let style = model.insert(IfcStyledItem {
        item: Some(line.into()),
        ..IfcStyledItem::new(vec![])
    });
    assert_eq!(model.get(line).unwrap().styled_by_item()[0].id(), style);

    model
        .update(a, |point| point.coordinates.push(5.0))
        .unwrap();
    assert_eq!(
        (
            model.get(line).unwrap().dim(),
            model.get(line).unwrap().same_dim()
        ),
        (Some(3), Ok(Logical::False))
    );
    let mut taken = model.get(style).unwrap().to_struct().unwrap();
    taken.item = Some(b.into());
    model.replace(style, taken).unwrap();
    assert_eq!(
        (
            model.get(line).unwrap().styled_by_item().len(),
            model.get(b).unwrap().styled_by_item().len()
        ),
        (0, 1)
    );

    assert_eq!(
        model.remove(b).unwrap_err().to_string(),
        "#2 is still used by #3, #4"
    );
    model
        .remove(style)
        .and_then(|()| model.remove(line))
        .and_then(|()| model.remove(b))
        .unwrap();
    assert_eq!(
        (
            model.len(),
            model.all::<IfcCartesianPoint>().len(),
            model.get(b).is_none()
        ),
        (1, 1, true)
    );
    assert_eq!(
        model.remove(b).unwrap_err().to_string(),
        "the model has no instance #2"
    );
    assert_eq!(model.insert(IfcVertex {}).number(), 5);
}

#[test]
fn a_derived_array_follows_an_edit() {
    let mut model: Model = model(
        "#1=IFCCARTESIANPOINT((0.,0.)); #2=IFCDIRECTION((0.,2.)); #3=IFCAXIS2PLACEMENT2D(#1,#2);",
    );
    let x_axis = |model: &Model| {
        view::<IfcAxis2Placement2D>(model, 3)
            .p()
            .unwrap()
            .get(0)
            .unwrap()
            .direction_ratios()
            .unwrap()
            .to_vec()
    };
    assert_eq!(x_axis(&model), [0.0, 1.0]);
    model.set(2, "DirectionRatios", vec![-3.0, 0.0]).unwrap();
    assert_eq!(x_axis(&model), [-1.0, 0.0]);
}

#[test]
fn ids_widen_to_supertypes_and_selects() {
    let mut model = Model::new();
    let metre = model.insert(IfcSIUnit::new(
        IfcUnitEnum::Lengthunit,
        IfcSIUnitName::Metre,
    ));
    let measure = model.insert(IfcMeasureWithUnit::new(
        IfcValue::IfcLengthMeasure(0.3),
        metre.into(),
    ));
    assert!(text(&model).contains(
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#2=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3),#1);"
    ));
    let Some(IfcUnitView::IfcNamedUnit(unit)) = model.get(measure).unwrap().unit_component() else {
        panic!("no named unit")
    };
    assert_eq!(unit.dimensions().unwrap().length_exponent(), Some(1));
    assert_eq!(unit.cast::<IfcSIUnit>().unwrap().id(), metre);
    assert!(model.get(Id::<IfcWall>::new(1)).is_none());
}

#[test]
fn taking_a_struct_names_what_does_not_fit() {
    let mut model: Model = model("#1=IFCMATERIAL(5,$,$); #2=IFCMATERIAL('a');");
    let material = view::<IfcMaterial>(&model, 1);
    assert_eq!(
        (material.name(), material.attribute("Name").unwrap().to()),
        (None, Some(5i64))
    );
    assert_eq!(
        material.to_struct().unwrap_err().to_string(),
        "#1: Name should be IfcLabel, but is 5"
    );
    assert_eq!(
        view::<IfcMaterial>(&model, 2)
            .to_struct()
            .unwrap_err()
            .to_string(),
        "#2: IfcMaterial has 3 attributes, but 1 value"
    );
    assert_eq!(
        model.set(1, "Colour", "red").unwrap_err().to_string(),
        "#1: Colour is no attribute of IfcMaterial"
    );
    assert_eq!(
        model.set(1, "Name", f64::NAN).unwrap_err().to_string(),
        "#1: Name cannot hold NaN"
    );
    model
        .set(1, "name", "steel")
        .and_then(|()| model.set(2, "Category", "metal"))
        .unwrap();
    assert_eq!(findings(&model), [""; 0]);
}

#[test]
fn putting_a_struct_back_loses_nothing() {
    let lines = "#1=IFCWALLSTANDARDCASE('0000000000000000000001',$,'old',$,$,$,$,$,$);\n#2=IFCQUANTITYNUMBER('n',$,$,25,$);";
    let mut model: Model = model(lines);
    model
        .update(Id::<IfcWall>::new(1), |wall| wall.name = Some("new".into()))
        .unwrap();
    model
        .update(Id::<IfcQuantityNumber>::new(2), |_| {})
        .unwrap();
    assert!(text(&model).contains(&lines.replace("old", "new")));
}

#[test]
fn a_new_number_is_not_one_that_dangles() {
    assert_eq!(
        model::<Schema>("#1=IFCVERTEXPOINT(#8);")
            .insert(IfcVertex {})
            .number(),
        9
    );
    let mut full: Model = model("#9223372036854775808=IFCVERTEX();");
    full.insert(IfcVertex {});
    assert_eq!(Model::parse(text(&full)).unwrap().validate(), []);
}

#[test]
fn saving_is_atomic_plain_and_zipped() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["model.ifc", "model.IFCZIP"] {
        let path = folder.path().join(name);
        let mut model = Model::new();
        model.insert(IfcMaterial::new("Stahl ä".into()));
        model.save(&path).unwrap();
        let saved = std::fs::read(&path).unwrap();
        assert_eq!(saved.starts_with(b"PK"), name.ends_with("ZIP"));
        assert_eq!(text(&Model::open(&path).unwrap()), text(&model));
        model.insert(IfcCartesianPoint::new(vec![f64::INFINITY, 0.0]));
        let error = model.save(&path).unwrap_err().to_string();
        assert_eq!(
            error,
            "#2: Coordinates holds a real that is not finite or the id of a computed instance, which no file can"
        );
        assert_eq!(std::fs::read(&path).unwrap(), saved);
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn models_and_views_cross_threads() {
    let model: Model = model("#1=IFCCARTESIANPOINT((0.,0.));");
    let point = view::<IfcCartesianPoint>(&model, 1);
    assert_eq!(
        std::thread::scope(|scope| scope.spawn(move || point.dim()).join().unwrap()),
        Some(2)
    );
    assert_eq!(std::thread::spawn(move || model.len()).join().unwrap(), 1);
}

#[test]
fn an_edit_leaves_untouched_values_as_they_are() {
    let whole = crate::support::file(
        "IFC4X3_ADD2",
        "#1=IFCQUANTITYLENGTH('old',IFCTEXT('d'),$,25,$);",
    )
    .replace("FILE_NAME('','',('')", "FILE_NAME('old',$,'me'");
    let mut model = Model::read(whole.as_bytes()).unwrap();
    model
        .update(Id::<IfcQuantityLength>::new(1), |quantity| {
            quantity.name = "new".into()
        })
        .unwrap();
    let mut header = model.header();
    header.name = "new".into();
    model.set_header(&header);
    assert_eq!(text(&model), whole.replace("old", "new"));
}

#[test]
fn a_computed_instance_cannot_be_saved_as_a_reference() {
    let mut model: Model = model("#1=IFCCARTESIANPOINT((0.,0.)); #2=IFCAXIS2PLACEMENT2D(#1,$);");
    let computed = view::<IfcAxis2Placement2D>(&model, 2)
        .p()
        .unwrap()
        .get(0)
        .unwrap()
        .id();
    assert!(model.set(2, "RefDirection", computed).is_err());
    model.insert(IfcVector::new(computed, 1.0));
    assert!(
        model
            .write(Vec::new())
            .unwrap_err()
            .to_string()
            .starts_with("#3: Orientation holds")
    );
}

#[test]
fn an_edit_keeps_the_bytes_of_the_strings_beside_it() {
    let whole =
        express_test_support::file("IFC4X3_ADD2", "#1=IFCPERSON('@',$,$,('@','b'),$,$,$,$);");
    let original =
        Vec::from_iter(whole.split('@').map(str::as_bytes)).join(&b"\xD1\xF2\xE5\xED\xE0"[..]);
    let mut model = Model::parse(original).unwrap();
    model
        .update(Id::<IfcPerson>::new(1), |person| {
            person.middle_names.as_mut().unwrap().push("c".into())
        })
        .unwrap();
    model.set(1, "Identification", "Стена").unwrap();
    let expected = b"('\\X2\\042104420435043D0430\\X0\\',$,$,('\xD1\xF2\xE5\xED\xE0','b','c'),";
    assert!(express_test_support::contains(
        &crate::support::bytes(&model),
        expected
    ));
}
