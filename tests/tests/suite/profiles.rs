//! Surfaces that sweep IFC's profiles, and bounded planes.

use ifc4x3::*;

use crate::geometry::{SCENE, assert_near};
use crate::geometry_faults::assert_fault;
use crate::support::{model, open_fault, view};

fn sweep(profile: &str) -> String {
    format!("#99=IFCSURFACEOFLINEAREXTRUSION(#40,#21,#25,10.); #40={profile};")
}

#[test]
fn each_profile_runs_counter_clockwise() {
    let rectangle =
        "#41=IFCRECTANGLEPROFILEDEF(.CURVE.,$,#42,4.,2.); #42=IFCAXIS2PLACEMENT2D(#13,$)";
    let stretch = "#43=IFCCARTESIANTRANSFORMATIONOPERATOR2DNONUNIFORM($,$,#11,2.,3.)";
    for (profile, u, [x, y]) in [
        (
            "IFCCIRCLEPROFILEDEF(.CURVE.,$,$,4.)".to_owned(),
            90.0,
            [0.0, 4.0],
        ),
        (
            "IFCELLIPSEPROFILEDEF(.CURVE.,$,$,4.,3.)".to_owned(),
            270.0,
            [0.0, -3.0],
        ),
        (
            "IFCRECTANGLEPROFILEDEF(.CURVE.,$,$,4.,2.)".to_owned(),
            1.5,
            [2.0, 0.0],
        ),
        (
            "IFCTRAPEZIUMPROFILEDEF(.CURVE.,$,$,4.,3.,2.,3.)".to_owned(),
            2.0,
            [3.0, 1.0],
        ),
        (
            "IFCROUNDEDRECTANGLEPROFILEDEF(.CURVE.,$,$,6.,4.,1.)".to_owned(),
            31.0,
            [2.5, -1.0 - 0.75_f64.sqrt()],
        ),
        (
            "IFCROUNDEDRECTANGLEPROFILEDEF(.CURVE.,$,$,6.,4.,2.)".to_owned(),
            181.0,
            [1.0, 2.0],
        ),
        (
            format!("IFCMIRROREDPROFILEDEF(.CURVE.,$,#41,*,$); {rectangle}"),
            1.0,
            [-4.0, 1.0],
        ),
        (
            format!("IFCDERIVEDPROFILEDEF(.CURVE.,$,#41,#43,$); {rectangle}; {stretch}"),
            1.0,
            [10.0, 3.0],
        ),
    ] {
        let model: Model = model(&format!("{SCENE}{}", sweep(&profile)));
        assert_near(
            view::<IfcSurface>(&model, 99).point_at(u, 0.5).unwrap(),
            &[x, y, 5.0],
        );
    }
}

#[test]
fn faulty_profiles() {
    for (profile, words) in [
        (
            "IFCROUNDEDRECTANGLEPROFILEDEF(.CURVE.,$,$,6.,4.,2.5)",
            "more than half a side",
        ),
        (
            "IFCMIRROREDPROFILEDEF(.CURVE.,$,#40,*,$)",
            "it refers to itself",
        ),
        (
            "IFCCIRCLEHOLLOWPROFILEDEF(.CURVE.,$,$,4.,1.)",
            "not supported",
        ),
    ] {
        assert_fault(&sweep(profile), 0.5, 40, words);
    }
}

#[test]
fn a_bounded_plane_has_the_parameters_of_its_plane() {
    let model = open_fault("models/bounded-plane.ifc");
    for number in [3, 4] {
        let disc = runtime::ifc::surface(&model.instance(number).unwrap()).unwrap();
        assert_near(disc.point_at(1.0, 2.0).unwrap(), &[1.0, 2.0, 0.0]);
        assert_near(
            disc.nearest_point([6.0, 8.0, 1.0]).unwrap().1,
            &[3.0, 4.0, 0.0],
        );
    }
}
