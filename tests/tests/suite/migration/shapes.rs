//! Going down, a product keeps its shape if that has an exact form.

use express_runtime::migrate::Report;

use super::{
    assert_has, assert_unharmed, fault_text, line, losses, migrate, migrate_fault, migrate_text,
};

#[track_caller]
fn assert_only_history_is_made_up(report: &Report) {
    let is_history = |loss: &String| loss.contains("a new IfcOwnerHistory");
    assert!(
        losses(report).iter().all(is_history) && report.new_findings.is_empty(),
        "{report}"
    );
}

#[test]
fn a_mesh_becomes_a_faceted_solid_and_an_indexed_curve_a_polyline() {
    let (model, report) = migrate_fault("down-mesh", &ifc2x3::SCHEMA);
    assert_only_history_is_made_up(&report);
    assert_has(
        &model,
        &[
            "#21=IFCFACETEDBREP(",
            "'Body','Brep',(#21))",
            "#31=IFCPOLYLINE(",
        ],
    );
    assert_eq!(model.instances_of("IfcFace").len(), 4);
    assert_eq!(model.instances_of("IfcCartesianPoint").len(), 1 + 4 + 4);
}

#[test]
fn an_open_mesh_with_holes_becomes_a_surface() {
    let faces = "#21=IFCPOLYGONALFACESET(#20,$,(#25,#26),(4,3,2,1)); #25=IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3,1),((2,3,4)));
        #26=IFCINDEXEDPOLYGONALFACE((1,1,2)); #99=IFCDIRECTION((1.,0.";
    let triangles = "#21=IFCTRIANGULATEDFACESET(#20,$,.T.,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$";
    let text = fault_text("down-mesh").replace(triangles, &format!("{faces})"));
    let (model, report) = migrate_text(&text, &ifc2x3::SCHEMA);
    assert_only_history_is_made_up(&report);
    assert_has(
        &model,
        &[
            "#21=IFCFACEBASEDSURFACEMODEL(",
            "'SurfaceModel'",
            "#106=IFCCARTESIANPOINT((0.,0.,1.))",
        ],
    );
    assert_eq!(
        [
            model.instances_of("IfcFace").len(),
            model.instances_of("IfcFaceBound").len()
        ],
        [1, 2]
    );
}

#[test]
fn an_index_outside_its_list_costs_the_shape_and_says_so() {
    let (_, report) = migrate_text(
        &fault_text("down-mesh").replace("(3,1,4)", "(3,1,5)"),
        &ifc2x3::SCHEMA,
    );
    assert!(
        report
            .to_string()
            .starts_with("1 product loses its shape\n  #24 IfcColumn"),
        "{report}"
    );
}

/// The migration compares the points itself, and a difference would be a loss.
#[test]
fn random_lines_and_arcs_keep_their_points() {
    let mut random = fastrand::Rng::with_seed(25);
    for _ in 0..200 {
        let dim = random.usize(2..=3);
        let mut point =
            || Vec::from_iter((0..dim).map(|_| format!("{}.", random.i32(-3..=3)))).join(",");
        let points = Vec::from_iter((0..7).map(|_| point())).join("),(");
        let kinds = [1, 3, 5].map(|at| {
            let name = if random.bool() { "ARC" } else { "LINE" };
            format!("IFC{name}INDEX(({at},{},{}))", at + 1, at + 2)
        });
        let instances = format!(
            "#1=IFCCARTESIANPOINTLIST{dim}D((({points}))); #2=IFCINDEXEDPOLYCURVE(#1,({}),$);",
            kinds.join(",")
        );
        let (model, report) = migrate("IFC4", &ifc2x3::SCHEMA, &instances);
        assert_unharmed(&report);
        assert!(!report.to_string().contains("not checked"), "{instances}");
        assert!(model.instance(2).unwrap().is_a("IfcBoundedCurve"));
    }
}

#[test]
fn a_mirrored_profile_gets_its_operator() {
    let (model, report) = migrate(
        "IFC4",
        &ifc2x3::SCHEMA,
        "#1=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.); #2=IFCMIRROREDPROFILEDEF(.AREA.,$,#1,*,$);",
    );
    assert_unharmed(&report);
    assert!(line(&model, 2).starts_with("#2=IFCDERIVEDPROFILEDEF("));
    assert_has(&model, &["IFCDIRECTION((-1.,0.))"]);
}
