//! Plots of curved faces, clipped extrusions, sweeps, primitives, points and types.

mod support;

use support::Folder;
use support::plots::{BOX, chords, file, size, wall};

/// The picture of `w.ifc`, of which nothing may be left out.
#[track_caller]
fn plot(folder: &Folder, arguments: &str) -> String {
    let (svg, warnings) = folder.run(&format!("plot w.ifc {arguments} --out -"), 0);
    assert_eq!(warnings, "");
    svg
}

fn fault(text: &str) -> Folder {
    Folder::new().with("w.ifc", text)
}

/// The points of each line of one class, in pixels from the top left of the drawing.
fn lines(svg: &str, class: &str) -> Vec<Vec<[f64; 2]>> {
    let start = format!("<polyline class=\"{class}\" points=\"");
    let point = |pair: &str| {
        let (x, y) = pair.split_once(',').unwrap();
        [x, y].map(|pixels| pixels.parse::<f64>().unwrap() - 24.0)
    };
    let all = svg
        .lines()
        .filter_map(|line| line.strip_prefix(&start)?.strip_suffix("\"/>"));
    all.map(|pairs| pairs.split(' ').map(point).collect())
        .collect()
}

#[test]
fn a_dome_rises_and_points_and_primitives_are_drawn() {
    let folder = fault(include_str!("../../tests/faults/splines/world-spline.ifc"));
    // It is 10 wide and 5.625 high.
    let [width, height] = size(&plot(&folder, "1 --view front"));
    assert!(width == 900 && (490..=507).contains(&height), "{height}");
    assert_eq!(
        plot(&folder, "2 --view top")
            .matches("class=\"mark\"")
            .count(),
        1
    );
    assert!(chords(&plot(&folder, "3")) > 100);
}

#[test]
fn each_primitive_has_its_size() {
    for (item, expected) in [
        ("IFCSPHERE(#2,2.)", [700, 700]),
        ("IFCRIGHTCIRCULARCYLINDER(#2,1.,4.5)", [900, 100]),
        ("IFCRIGHTCIRCULARCONE(#2,2.,4.5)", [900, 200]),
        ("IFCRECTANGULARPYRAMID(#2,9.,1.,3.)", [900, 300]),
        ("IFCBLOCK(#2,9.,1.,4.)", [900, 400]),
    ] {
        assert_eq!(size(&plot(&wall(item), "--view front")), expected, "{item}");
    }
}

#[test]
fn a_sweep_keeps_to_its_limits() {
    let bend = plot(
        &fault(include_str!("../../tests/faults/splines/disk-circle.ifc")),
        "--view top",
    );
    let line = &lines(&bend, "curve")[0];
    assert_eq!(
        [line[0], line[line.len() - 1]],
        [[700.0, 700.0], [0.0, 0.0]]
    );

    let rod = |limits: &str| {
        let folder = wall(&format!(
            "IFCSWEPTDISKSOLID(#31,0.1,$,{limits}); #31=IFCPOLYLINE((#1,#5,#32)); #32=IFCCARTESIANPOINT((10.,5.,0.))"
        ));
        size(&plot(&folder, "--view top"))
    };
    assert_eq!(rod("$,$"), [900, 450]);
    assert_eq!(rod("0.1,1.2"), [900, 100]);
    assert_eq!(rod("-3.,40."), [900, 450]);
}

/// The wall is 9 long and 3 high. Each roof plane passes through its middle at a height of 2.
const ROOF: &str = "#40=IFCCARTESIANPOINT((0.,0.,2.));
    #41=IFCDIRECTION((1.,0.,3.)); #42=IFCAXIS2PLACEMENT3D(#40,#41,$); #43=IFCPLANE(#42);
    #44=IFCDIRECTION((1.,0.,-3.)); #45=IFCAXIS2PLACEMENT3D(#40,#44,$); #46=IFCPLANE(#45)";

#[test]
fn a_gable_ends_at_its_roof() {
    let folder = wall(&format!(
        "IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#32,#34); #32=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#33,#35);
         #33={BOX}; #34=IFCHALFSPACESOLID(#43,.F.); #35=IFCHALFSPACESOLID(#46,.T.); {ROOF}"
    ));
    let svg = plot(&folder, "--view front");
    // A prism on a pentagon.
    assert_eq!(chords(&svg), 15);
    assert!(lines(&svg, "edge").contains(&vec![[900.0, 200.0], [900.0, 150.0]]));
    assert!(lines(&svg, "edge").contains(&vec![[450.0, 0.0]; 2]));
}

#[test]
fn a_bounded_half_space_cuts_only_within_its_boundary() {
    // The boundary holds the right end of the wall, and runs along its faces.
    let folder = wall(&format!(
        "IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#33,#34); #33={BOX}; {ROOF};
         #34=IFCPOLYGONALBOUNDEDHALFSPACE(#43,.F.,#2,#35); #35=IFCPOLYLINE((#50,#51,#52,#53,#50));
         #50=IFCCARTESIANPOINT((1.5,-0.5)); #51=IFCCARTESIANPOINT((4.5,-0.5));
         #52=IFCCARTESIANPOINT((4.5,0.5)); #53=IFCCARTESIANPOINT((1.5,0.5))"
    ));
    let mut corners = lines(&plot(&folder, "--view front"), "edge").concat();
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
    corners.dedup();
    assert_eq!(
        corners,
        [
            [0.0, 0.0],
            [0.0, 300.0],
            [600.0, 0.0],
            [600.0, 150.0],
            [900.0, 250.0],
            [900.0, 300.0]
        ]
    );
}

#[test]
fn a_union_has_both_operands_and_any_other_cut_is_reported() {
    let folder = |operator: &str| {
        wall(&format!(
            "IFCBOOLEANRESULT(.{operator}.,#33,#34); #33={BOX}; #34=IFCBLOCK(#2,1.,1.,1.)"
        ))
    };
    assert_eq!(chords(&plot(&folder("UNION"), "--view iso")), 24);
    let (svg, warnings) = folder("DIFFERENCE").run("plot w.ifc --out -", 0);
    assert_eq!(chords(&svg), 12);
    assert!(
        warnings.contains("1 IfcBlock, such as #34 IfcBlock: what it cuts"),
        "{warnings}"
    );
}

#[test]
fn an_edge_may_have_a_curve_in_the_plane() {
    let folder = wall(
        "IFCEDGECURVE(#31,#32,#33,.T.); #31=IFCVERTEXPOINT(#1); #32=IFCVERTEXPOINT(#5); #33=IFCPOLYLINE((#34,#35));
         #34=IFCCARTESIANPOINT((0.,0.)); #35=IFCCARTESIANPOINT((20.,0.))",
    );
    assert_eq!(chords(&plot(&folder, "--view top")), 1);
}

/// A face on a ball of radius 2, bounded by its equator. That starts away from the ball's seam.
fn half_ball(orientation: &str) -> Folder {
    wall(&format!(
        "IFCADVANCEDFACE((#31),#32,.T.); #31=IFCFACEOUTERBOUND(#33,{orientation}); #32=IFCSPHERICALSURFACE(#2,2.);
         #33=IFCEDGELOOP((#34)); #34=IFCORIENTEDEDGE(*,*,#35,.T.); #35=IFCEDGECURVE(#36,#36,#37,.T.);
         #36=IFCVERTEXPOINT(#38); #37=IFCCIRCLE(#2,2.); #38=IFCCARTESIANPOINT((0.,2.,0.))"
    ))
}

#[test]
fn a_loop_round_a_ball_has_the_face_on_its_left() {
    for (orientation, equator) in [(".T.", 450.0), (".F.", 0.0)] {
        let svg = plot(&half_ball(orientation), "--view front");
        assert!(size(&svg)[1].abs_diff(450) <= 3, "{:?}", size(&svg));
        assert!(
            lines(&svg, "edge")[0]
                .iter()
                .all(|[_, y]| (y - equator).abs() <= 3.0),
            "{orientation}"
        );
    }
}

#[test]
fn lines_on_a_cylinder_keep_within_a_face_across_its_seam() {
    // The half that has x > 0, and is 1 high.
    let folder = wall(
        "IFCADVANCEDFACE((#31),#32,.T.); #31=IFCFACEOUTERBOUND(#33,.T.); #32=IFCCYLINDRICALSURFACE(#2,2.);
         #33=IFCEDGELOOP((#40,#41,#42,#43)); #40=IFCORIENTEDEDGE(*,*,#44,.T.); #41=IFCORIENTEDEDGE(*,*,#45,.T.);
         #42=IFCORIENTEDEDGE(*,*,#46,.F.); #43=IFCORIENTEDEDGE(*,*,#47,.F.);
         #44=IFCEDGECURVE(#50,#51,#60,.T.); #45=IFCEDGE(#51,#52); #46=IFCEDGECURVE(#53,#52,#61,.T.); #47=IFCEDGE(#50,#53);
         #50=IFCVERTEXPOINT(#54); #51=IFCVERTEXPOINT(#55); #52=IFCVERTEXPOINT(#56); #53=IFCVERTEXPOINT(#57);
         #54=IFCCARTESIANPOINT((0.,-2.,0.)); #55=IFCCARTESIANPOINT((0.,2.,0.));
         #56=IFCCARTESIANPOINT((0.,2.,1.)); #57=IFCCARTESIANPOINT((0.,-2.,1.));
         #60=IFCCIRCLE(#2,2.); #61=IFCCIRCLE(#62,2.); #62=IFCAXIS2PLACEMENT3D(#63,$,$); #63=IFCCARTESIANPOINT((0.,0.,1.))",
    );
    let svg = plot(&folder, "--view front");
    assert_eq!(size(&svg), [900, 450]);
    let rulings = lines(&svg, "surface");
    assert_eq!(rulings.len(), 12);
    assert!(
        rulings
            .iter()
            .all(|line| line[0][1] == 450.0 && line[line.len() - 1][1] == 0.0)
    );
}

#[test]
fn a_shape_that_only_a_type_holds_is_drawn_beside_the_products() {
    let only_a_type = "#70=IFCWALLTYPE('0000000000000000000070',$,$,$,$,$,(#71),$,$,.NOTDEFINED.);
        #71=IFCREPRESENTATIONMAP(#2,#72); #72=IFCSHAPEREPRESENTATION(#4,$,$,(#73)); #73=IFCBLOCK(#2,7.2,1.,1.)";
    let both = wall(&format!("{BOX}; {only_a_type}"));
    let svg = plot(&both, "--view front");
    assert_eq!((size(&svg)[0], chords(&svg)), (900, 24));
    assert!(svg.contains("<title>#70 IfcWallType</title>"));
    assert_eq!(chords(&plot(&both, "70")), 12);

    let used = wall(&format!(
        "IFCMAPPEDITEM(#71,#31); #31=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#1,$,$); {only_a_type}"
    ));
    assert_eq!(chords(&plot(&used, "--view front")), 12);

    let typed = wall(&format!(
        "{BOX}; {only_a_type}; #74=IFCRELDEFINESBYTYPE('0000000000000000000074',$,$,$,(#20),#70)"
    ));
    assert_eq!(chords(&plot(&typed, "--view front")), 12);

    let data = format!(
        "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCAXIS2PLACEMENT3D(#1,$,$);
        #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#2,$); {only_a_type};"
    );
    assert_eq!(
        chords(&plot(&fault(&file("IFC4", &data)), "--view front")),
        12
    );
}
