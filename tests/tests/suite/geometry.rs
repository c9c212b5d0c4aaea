//! Each kind of curve and surface against values worked out in closed form.

use std::f64::consts::{FRAC_1_SQRT_2 as HALF_ROOT, PI};

use express_runtime::geometry::Point;
use ifc4x3::*;

use crate::support::{findings, model, open_fault, view};

/// A project in degrees, the circle #30 of radius 2 about the origin, the line #31 and the cylinder #32.
pub const SCENE: &str = "#1=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
    #2=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#1); #3=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);
    #4=IFCCONVERSIONBASEDUNIT(#3,.PLANEANGLEUNIT.,'DEGREE',#2); #5=IFCUNITASSIGNMENT((#4));
    #6=IFCPROJECT('0000000000000000000001',$,'p',$,$,$,$,$,#5);
    #10=IFCCARTESIANPOINT((0.,0.)); #11=IFCCARTESIANPOINT((2.,0.)); #12=IFCCARTESIANPOINT((0.,2.)); #13=IFCCARTESIANPOINT((2.,2.));
    #14=IFCCARTESIANPOINT((0.,0.,0.)); #15=IFCCARTESIANPOINT((0.,0.,5.));
    #20=IFCAXIS2PLACEMENT2D(#10,$); #21=IFCAXIS2PLACEMENT3D(#14,$,$); #22=IFCAXIS2PLACEMENT3D(#15,$,$);
    #23=IFCDIRECTION((3.,0.)); #24=IFCVECTOR(#23,4.); #25=IFCDIRECTION((0.,0.,2.)); #26=IFCDIRECTION((0.,1.,0.));
    #30=IFCCIRCLE(#20,2.); #31=IFCLINE(#10,#24); #32=IFCCYLINDRICALSURFACE(#21,2.); #33=IFCPOLYLINE((#10,#11));
    #34=IFCPOLYLINE((#10,#11,#13,#12,#10)); #35=IFCPOLYLINE((#11,#13));";

const DIAGONAL: f64 = 2.0 * HALF_ROOT;

#[track_caller]
pub fn assert_near(point: Point, expected: &[f64]) {
    let is_near = point.len() == expected.len()
        && point
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_near, "{point:?} is not {expected:?}");
}

/// The curve #99 runs from 0 to `end` through these points.
#[track_caller]
pub fn assert_curve(data: &str, end: f64, points: &[(f64, &[f64])]) {
    let model: Model = model(&format!("{SCENE}{data}"));
    let curve = view::<IfcCurve>(&model, 99);
    let range = curve.parameter_range().unwrap();
    assert!(
        range.start == 0.0 && (range.end - end).abs() < 1e-9,
        "{range:?} for {data}"
    );
    for (parameter, expected) in points {
        assert_near(curve.point_at(*parameter).unwrap(), expected);
    }
}

pub fn trimmed(number: u64, basis: u64, from: &str, to: &str, sense: char) -> String {
    let trim = |trim: &str| {
        if trim.starts_with('#') {
            trim.to_owned()
        } else {
            format!("IFCPARAMETERVALUE({trim})")
        }
    };
    format!(
        "#{number}=IFCTRIMMEDCURVE(#{basis},({}),({}),.{sense}.,.UNSPECIFIED.);",
        trim(from),
        trim(to)
    )
}

#[test]
fn trimmed_conics() {
    assert_curve(
        &trimmed(99, 30, "0.", "90.", 'T'),
        90.0,
        &[(0.0, &[2.0, 0.0]), (45.0, &[DIAGONAL, DIAGONAL])],
    );
    assert_curve(
        &trimmed(99, 30, "0.", "90.", 'F'),
        270.0,
        &[(90.0, &[0.0, -2.0]), (270.0, &[0.0, 2.0])],
    );
    assert_curve(
        &trimmed(99, 30, "315.", "45.", 'T'),
        90.0,
        &[(45.0, &[2.0, 0.0]), (90.0, &[DIAGONAL, DIAGONAL])],
    );
    assert_curve(
        &trimmed(99, 30, "-90.", "450.", 'T'),
        180.0,
        &[(90.0, &[2.0, 0.0])],
    );
    assert_curve(
        &trimmed(99, 30, "0.", "360.", 'T'),
        360.0,
        &[(180.0, &[-2.0, 0.0])],
    );
    assert_curve(
        &trimmed(99, 30, "#12", "#11", 'F'),
        90.0,
        &[(45.0, &[DIAGONAL, DIAGONAL])],
    );
    assert_curve(
        &trimmed(99, 30, "#11", "#11", 'T'),
        360.0,
        &[(90.0, &[0.0, 2.0])],
    );
    let ellipse = "#40=IFCELLIPSE(#20,4.,1.); #41=IFCCARTESIANPOINT((2.,0.8660254037844386));";
    assert_curve(
        &(trimmed(99, 40, "0.", "#41", 'T') + ellipse),
        60.0,
        &[(60.0, &[2.0, 0.75f64.sqrt()])],
    );
}

#[test]
fn trimmed_lines_polylines_and_splines() {
    assert_curve(
        &trimmed(99, 31, "2.", "-1.", 'F'),
        3.0,
        &[(0.0, &[8.0, 0.0]), (3.0, &[-4.0, 0.0])],
    );
    assert_curve(
        &trimmed(99, 31, "#10", "#11", 'T'),
        0.5,
        &[(0.25, &[1.0, 0.0])],
    );
    assert_curve(
        &trimmed(99, 34, "#12", "#11", 'T'),
        2.0,
        &[(0.5, &[0.0, 1.0]), (1.5, &[1.0, 0.0])],
    );
    let parabola =
        "#40=IFCBSPLINECURVEWITHKNOTS(2,(#10,#11,#13),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.);
        #41=IFCCARTESIANPOINT((1.02,0.18));";
    assert_curve(
        &(trimmed(99, 40, "#41", "#13", 'T') + parabola),
        0.7,
        &[(0.2, &[1.5, 0.5])],
    );
}

#[test]
fn the_master_representation_picks_among_trims() {
    for (master, end) in [("CARTESIAN", 90.0), ("PARAMETER", 10.0)] {
        let both =
            format!("#99=IFCTRIMMEDCURVE(#30,(#11),(#12,IFCPARAMETERVALUE(10.)),.T.,.{master}.);");
        assert_curve(&both, end, &[(0.0, &[2.0, 0.0])]);
    }
}

#[test]
fn composite_curves() {
    let parts = trimmed(40, 30, "90.", "0.", 'F')
        + "#41=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#33); #99=IFCCOMPOSITECURVE((#41,#42),.F.);";
    let points: [(f64, &[f64]); 4] = [
        (0.5, &[1.0, 0.0]),
        (1.0, &[2.0, 0.0]),
        (46.0, &[DIAGONAL, DIAGONAL]),
        (91.0, &[0.0, 2.0]),
    ];
    assert_curve(
        &format!("{parts}#42=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.F.,#40);"),
        91.0,
        &points,
    );
    let reparametrised = "#42=IFCREPARAMETRISEDCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.F.,#40,2.);";
    assert_curve(
        &format!("{parts}{reparametrised}"),
        3.0,
        &[(2.0, &[DIAGONAL, DIAGONAL])],
    );
}

#[test]
fn indexed_poly_curves() {
    let flat = "#40=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,0.),(2.,0.),(3.,-1.),(2.,-2.)),$);";
    assert_curve(
        &format!("{flat}#99=IFCINDEXEDPOLYCURVE(#40,$,$);"),
        4.0,
        &[(2.5, &[2.5, -0.5])],
    );
    let with_arc = format!(
        "{flat}#99=IFCINDEXEDPOLYCURVE(#40,(IFCLINEINDEX((1,2,3)),IFCARCINDEX((3,4,5))),$);"
    );
    assert_curve(
        &with_arc,
        182.0,
        &[
            (1.5, &[1.5, 0.0]),
            (47.0, &[2.0 + HALF_ROOT, HALF_ROOT - 1.0]),
            (182.0, &[2.0, -2.0]),
        ],
    );
    assert_curve(
        &format!("{flat}#99=IFCINDEXEDPOLYCURVE(#40,(IFCARCINDEX((1,2,3))),$);"),
        2.0,
        &[(1.5, &[1.5, 0.0])],
    );
    let upright = "#40=IFCCARTESIANPOINTLIST3D(((0.,1.,0.),(0.,0.,1.),(0.,0.,-1.)),$); #99=IFCINDEXEDPOLYCURVE(#40,(IFCARCINDEX((1,2,3))),$);";
    assert_curve(upright, 270.0, &[(180.0, &[0.0, -1.0, 0.0])]);
}

#[test]
fn pcurves_and_surface_curves() {
    let helix = "#40=IFCCARTESIANPOINT((180.,6.)); #41=IFCPOLYLINE((#10,#40)); #42=IFCPCURVE(#32,#41); #43=IFCPOLYLINE((#14,#15));";
    assert_curve(
        &format!("{helix}#99=IFCSURFACECURVE(#43,(#42),.PCURVE_S1.);"),
        1.0,
        &[(0.5, &[0.0, 2.0, 3.0])],
    );
    assert_curve(
        &format!("{helix}#99=IFCSURFACECURVE(#43,(#42),.CURVE3D.);"),
        1.0,
        &[(0.5, &[0.0, 0.0, 2.5])],
    );
}

#[test]
fn trimmed_and_swept_surfaces() {
    let profile = "#40=IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,#35); #41=IFCAXIS1PLACEMENT(#14,#26);";
    for (surface, ends, [u, v], expected) in [
        (
            "IFCRECTANGULARTRIMMEDSURFACE(#32,315.,7.,45.,3.,.T.,.F.)",
            [90.0, 4.0],
            [45.0, 1.0],
            [2.0, 0.0, 6.0],
        ),
        (
            "IFCSURFACEOFLINEAREXTRUSION(#40,#22,#25,3.)",
            [1.0, f64::INFINITY],
            [0.5, 0.5],
            [2.0, 1.0, 6.5],
        ),
        (
            "IFCSURFACEOFLINEAREXTRUSION(#40,$,#25,3.)",
            [1.0, f64::INFINITY],
            [1.0, 2.0],
            [2.0, 2.0, 6.0],
        ),
        (
            "IFCSURFACEOFREVOLUTION(#40,#22,#41)",
            [360.0, 1.0],
            [90.0, 0.5],
            [0.0, 1.0, 3.0],
        ),
        (
            "IFCSPHERICALSURFACE(#22,2.)",
            [360.0, 90.0],
            [90.0, 30.0],
            [0.0, 3f64.sqrt(), 6.0],
        ),
        (
            "IFCTOROIDALSURFACE(#21,5.,1.)",
            [360.0, 360.0],
            [180.0, 90.0],
            [-5.0, 0.0, 1.0],
        ),
    ] {
        let model: Model = model(&format!(
            "{SCENE}{profile}#99={surface}; #98=IFCPOINTONSURFACE(#99,{u:?},{v:?});"
        ));
        assert_eq!(
            view::<IfcSurface>(&model, 99)
                .parameter_ranges()
                .unwrap()
                .map(|range| range.end),
            ends
        );
        assert_near(
            view::<IfcSurface>(&model, 99).point_at(u, v).unwrap(),
            &expected,
        );
        assert_near(
            view::<IfcPointOnSurface>(&model, 98).location().unwrap(),
            &expected,
        );
    }
}

#[test]
fn the_older_releases() {
    let beziers =
        "#40=IFCRATIONALBEZIERCURVE(2,(#11,#13,#12),.CIRCULAR_ARC.,.F.,.F.,(1.,0.7071067811865476,1.));
        #41=IFCBEZIERCURVE(2,(#10,#11,#13,#12,#10),.UNSPECIFIED.,.F.,.F.); #42=IFCPOINTONCURVE(#41,1.5);";
    let old: ifc2x3::Model = model(&format!("{SCENE}{beziers}"));
    assert_near(
        view::<ifc2x3::IfcCurve>(&old, 40).point_at(0.5).unwrap(),
        &[DIAGONAL, DIAGONAL],
    );
    assert_near(
        view::<ifc2x3::IfcPointOnCurve>(&old, 42)
            .location()
            .unwrap(),
        &[0.5, 1.5],
    );
    let in_radians: ifc4::Model = model(&SCENE.replace("((#4))", "((#1))"));
    assert_near(
        view::<ifc4::IfcCircle>(&in_radians, 30)
            .point_at(PI)
            .unwrap(),
        &[-2.0, 0.0],
    );
}

#[test]
fn a_polyline_along_any_curve_keeps_its_tolerance() {
    let model: Model = model(&(SCENE.to_owned() + &trimmed(99, 30, "300.", "200.", 'T')));
    let points = view::<IfcCurve>(&model, 99)
        .to_curve()
        .unwrap()
        .polyline(1e-4)
        .unwrap();
    let sag = |pair: &[Point]| {
        2.0 - pair[0][0]
            .midpoint(pair[1][0])
            .hypot(pair[0][1].midpoint(pair[1][1]))
    };
    assert!(points.windows(2).all(|pair| sag(pair) <= 1e-4) && points.len() < 1000);
    assert_near(points[0], &[1.0, -(3f64.sqrt())]);
}

#[test]
fn parameters_out_of_range_are_informal_findings() {
    let data = "#40=IFCRECTANGULARTRIMMEDSURFACE(#32,0.,0.,90.,1.,.T.,.T.); #41=IFCPCURVE(#40,#33); #42=IFCPCURVE(#40,#35);
        #43=IFCPOINTONCURVE(#33,1.); #44=IFCPOINTONCURVE(#33,1.01); #45=IFCPOINTONCURVE(#30,400.);
        #46=IFCPOINTONSURFACE(#40,90.,1.); #47=IFCPOINTONSURFACE(#40,90.,-1.);";
    assert_eq!(
        findings(&model::<Schema>(&format!("{SCENE}{data}"))),
        [
            "#42 informal IfcPcurve.WithinSurface",
            "#44 informal IfcPointOnCurve.WithinRange",
            "#47 informal IfcPointOnSurface.WithinRange"
        ]
    );
}

#[test]
fn rounded_trims_mean_what_they_round() {
    assert_curve(
        &trimmed(99, 30, "0.", "360.01", 'T'),
        360.01,
        &[(180.0, &[-2.0, 0.0])],
    );
    assert_curve(
        &trimmed(99, 30, "359.9", "0.", 'T'),
        0.1,
        &[(0.1, &[2.0, 0.0])],
    );
    assert_curve(
        &(trimmed(99, 30, "#11", "#40", 'T') + "#40=IFCCARTESIANPOINT((2.,1.E-16));"),
        360.0,
        &[],
    );
    let sphere = "#40=IFCSPHERICALSURFACE(#21,1.); #99=IFCRECTANGULARTRIMMEDSURFACE(#40,0.,-1.5708,1.,1.5708,.T.,.T.);";
    let in_radians: Model = model(&(SCENE.replace("((#4))", "((#1))") + sphere));
    assert_near(
        view::<IfcSurface>(&in_radians, 99)
            .point_at(0.0, PI)
            .unwrap(),
        &[0.0, 0.0, 1.0],
    );
}

#[test]
fn the_sense_says_where_a_trimmed_open_curve_starts() {
    assert_curve(
        &trimmed(99, 31, "0.", "2.", 'F'),
        2.0,
        &[(0.0, &[8.0, 0.0]), (2.0, &[0.0, 0.0])],
    );
    assert_curve(
        &trimmed(99, 31, "2.", "0.", 'T'),
        2.0,
        &[(0.0, &[0.0, 0.0]), (2.0, &[8.0, 0.0])],
    );
}

#[test]
fn a_helix_of_whole_turns_is_no_line() {
    let helix =
        "#40=IFCCARTESIANPOINT((11520.,6.)); #41=IFCPOLYLINE((#10,#40)); #99=IFCPCURVE(#32,#41);";
    let model: Model = model(&format!("{SCENE}{helix}"));
    let points = view::<IfcCurve>(&model, 99)
        .to_curve()
        .unwrap()
        .polyline(0.01)
        .unwrap();
    assert!(
        points
            .windows(2)
            .filter(|pair| pair[0][0] > 0.0 && pair[1][0] <= 0.0)
            .count()
            == 32
    );
}

#[test]
fn pcurves_that_leave_their_surface_unbounded_or_only_just() {
    // The circle #52 reaches v = 1.0001 at an angle that is no sample's.
    let data = "#40=IFCRECTANGULARTRIMMEDSURFACE(#32,0.,0.,90.,1.,.T.,.T.);
        #41=IFCPCURVE(#40,#31); #42=IFCLINE(#12,#24); #43=IFCPCURVE(#40,#42);
        #44=IFCPOINTONCURVE(#41,1.); #45=IFCPOINTONCURVE(#41,-1.);
        #49=IFCCARTESIANPOINT((5.,0.6)); #50=IFCDIRECTION((1.,0.0245)); #51=IFCAXIS2PLACEMENT2D(#49,#50);
        #52=IFCCIRCLE(#51,0.4001); #53=IFCPCURVE(#40,#52); #54=IFCCIRCLE(#51,0.4); #55=IFCPCURVE(#40,#54);";
    assert_eq!(
        findings(&model::<Schema>(&format!("{SCENE}{data}"))),
        [
            "#43 informal IfcPcurve.WithinSurface",
            "#45 informal IfcPointOnCurve.WithinRange",
            "#53 informal IfcPcurve.WithinSurface"
        ]
    );
}

#[test]
fn among_other_segments_an_arc_with_equal_ends_has_no_length() {
    let tekla = open_fault("models/zero-arc.ifc");
    let curve = |number| runtime::ifc::curve(&tekla.instance(number).unwrap()).unwrap();
    assert_eq!(
        [curve(11).range().end, curve(2).range().end],
        [2.0, 2.0 * PI]
    );
    assert_near(curve(11).point_at(1.5).unwrap(), &[50.0, 50.0]);
    assert_eq!(curve(11).polyline(0.1).unwrap().len(), 3);

    for (from, to, segments, length) in [
        ("90.", "90.", "#41,#42", 1.0),
        ("#11", "#11", "#41,#42", 1.0),
        ("#43", "#11", "#41,#42", 1.0),
        ("0.", "360.", "#41,#42", 361.0),
        ("0.", "0.", "#42", 360.0),
    ] {
        let model: Model = model(&format!(
            "{SCENE}{} #43=IFCCARTESIANPOINT((2.,-1.E-16));
             #41=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#33); #42=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#40);
             #99=IFCCOMPOSITECURVE(({segments}),.F.);",
            trimmed(40, 30, from, to, 'T')
        ));
        assert_eq!(
            view::<IfcCurve>(&model, 99).parameter_range().unwrap().end,
            length,
            "{from} to {to}"
        );
    }
}
