//! `placement`, and plots of products in the world.

mod support;

use support::Folder;
use support::plots::{BOX, chords, file, size, wall};

const SHAPES: &str = include_str!("../../tests/schemas/shapes.exp");

#[test]
fn placement_prints_a_matrix() {
    let folder = wall(BOX);
    let matrix = "1.0 0.0 0.0 10.0 0.0 1.0 0.0 0.0 0.0 0.0 1.0 0.0 0.0 0.0 0.0 1.0\n";
    for number in [20, 7, 6] {
        assert_eq!(
            folder.run(&format!("placement w.ifc {number}"), 0).0,
            matrix
        );
    }
    assert!(
        folder
            .run("placement w.ifc 3", 2)
            .1
            .contains("#3 IfcDirection is no IFC product")
    );
}

#[test]
fn each_view_of_an_extrusion() {
    let folder = wall(BOX);
    for (view, expected) in [
        ("top", [900, 100]),
        ("front", [900, 300]),
        ("side", [234, 700]),
    ] {
        let (svg, warnings) = folder.run(&format!("plot w.ifc --view {view} --out -"), 0);
        assert_eq!(
            (size(&svg), chords(&svg), &*warnings),
            (expected, 12, ""),
            "{view}"
        );
    }
    assert_eq!(
        folder.run("plot w.ifc --out -", 0),
        folder.run("plot w.ifc --view iso --out -", 0)
    );
}

#[test]
fn products_have_no_control_polygons_but_items_do() {
    let folder = wall(
        "IFCBSPLINECURVEWITHKNOTS(1,(#1,#5),.UNSPECIFIED.,.F.,.F.,(2,2),(0.,1.),.UNSPECIFIED.)",
    );
    assert!(
        !folder
            .run("plot w.ifc --out -", 0)
            .0
            .contains("\"control\"")
    );
    assert!(
        folder
            .run("plot w.ifc --local --out -", 0)
            .0
            .contains("\"control\"")
    );
}

#[test]
fn the_triangles_of_one_plane_show_only_their_outline() {
    let folder = wall(
        "IFCTRIANGULATEDFACESET(#31,$,$,((1,2,3),(1,3,4),(1,2,5)),$);
         #31=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(1.,1.,0.),(0.,1.,0.),(0.,0.,1.)))",
    );
    assert_eq!(chords(&folder.run("plot w.ifc --out -", 0).0), 6);
}

#[test]
fn what_cannot_be_drawn_is_counted_by_kind() {
    let folder = wall(
        "IFCGEOMETRICSET((#31,#32,#33,#34)); #31=IFCPOLYLINE((#1,#5)); #32=IFCPLANE(#2); #34=IFCPLANE(#6); #33=IFCCIRCLE(#2,-1.)",
    );
    assert_eq!(
        folder.run("plot w.ifc --out p.svg", 0).1,
        "warning: 3 items of products could not be drawn:
  1 IfcCircle, such as #33 IfcCircle: its Radius is not positive
  2 IfcPlane, such as #32 IfcPlane: it is unbounded, and a bounded one is needed\n"
    );
}

#[test]
fn mapped_items_that_loop_or_double_come_to_an_end() {
    let maps = "#40=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#5,$,$); #41=IFCPOLYLINE((#1,#5))";
    let looping = wall(&format!(
        "IFCMAPPEDITEM(#31,#40); #31=IFCREPRESENTATIONMAP(#2,#8); {maps}"
    ));
    assert!(
        looping
            .run("plot w.ifc --out p.svg", 0)
            .1
            .contains("it refers to itself")
    );

    let level = |at: u32| {
        let [shape, first, second, map, below] =
            [0, 1, 2, 3, 10].map(|offset| 100 + 10 * at + offset);
        format!(
            "#{shape}=IFCSHAPEREPRESENTATION(#4,$,$,(#{first},#{second})); #{map}=IFCREPRESENTATIONMAP(#2,#{below});
             #{first}=IFCMAPPEDITEM(#{map},#40); #{second}=IFCMAPPEDITEM(#{map},#40);"
        )
    };
    let levels: String = (0..50).map(level).collect();
    let doubling = wall(&format!(
        "IFCMAPPEDITEM(#31,#40); #31=IFCREPRESENTATIONMAP(#2,#100); {levels} #600=IFCSHAPEREPRESENTATION(#4,$,$,(#41)); {maps}"
    ));
    assert!(
        doubling
            .run("plot w.ifc --out p.svg", 0)
            .1
            .contains("more steps than the budget allows")
    );
}

/// The assembly #20, in millimetres, has a part #21 in metres twice: at the origin and 8,000 along x.
/// The part is the upper half of a circle of radius 1, as an edge.
fn assembly(second_use: &str) -> Folder {
    let data = format!(
        "#1=(LENGTH_UNIT()NAMED_UNIT()SI_UNIT(.MILLI.,.METRE.)); #2=(LENGTH_UNIT()NAMED_UNIT()SI_UNIT($,.METRE.));
         #3=GLOBAL_UNIT_ASSIGNED_CONTEXT((#1)); #4=GLOBAL_UNIT_ASSIGNED_CONTEXT((#2));
         #5=CARTESIAN_POINT((0.,0.,0.)); #6=AXIS2_PLACEMENT_3D(#5,$,$); #7=CARTESIAN_POINT((8000.,0.,0.)); #8=AXIS2_PLACEMENT_3D(#7,$,$);
         #10=CARTESIAN_POINT((1.,0.,0.)); #11=CARTESIAN_POINT((-1.,0.,0.)); #12=VERTEX(#10); #13=VERTEX(#11);
         #14=CIRCLE(#6,1.); #15=EDGE_CURVE(#13,#12,#14,.F.); #16=REPRESENTATION((#15),#4);
         #21=REPRESENTATION((#6),#4); #17=SHAPE_REPRESENTATION_RELATIONSHIP(#21,#16);
         #22=PRODUCT_DEFINITION(); #23=PRODUCT_DEFINITION_SHAPE(#22); #24=SHAPE_DEFINITION_REPRESENTATION(#23,#20);
         #25=PRODUCT_DEFINITION(); #26=PRODUCT_DEFINITION_SHAPE(#25); #27=SHAPE_DEFINITION_REPRESENTATION(#26,#21);
         #30=ITEM_DEFINED_TRANSFORMATION(#6,#6); #31=RELATIONSHIP_WITH_TRANSFORMATION(#21,#20,#30); {second_use}"
    );
    Folder::new()
        .with("shapes.exp", SHAPES)
        .with("a.stp", &file("SHAPES", &data))
}

#[test]
fn an_assembly_places_its_parts_in_its_own_unit() {
    let plain = "#20=REPRESENTATION((#6,#8),#3);";
    for second_use in [
        format!("{plain} #40=ITEM_DEFINED_TRANSFORMATION(#6,#8); #41=RELATIONSHIP_WITH_TRANSFORMATION(#21,#20,#40);"),
        // With the two representations the wrong way round.
        format!(
            "{plain} #40=ITEM_DEFINED_TRANSFORMATION(#8,#6); #41=RELATIONSHIP_WITH_TRANSFORMATION(#20,#21,#40);
             #42=ASSEMBLY_USAGE(#22,#25); #43=PRODUCT_DEFINITION_SHAPE(#42); #44=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#41,#43);"
        ),
        "#20=REPRESENTATION((#41),#3); #40=REPRESENTATION_MAP(#6,#21); #41=MAPPED_ITEM(#40,#8);".to_owned(),
    ] {
        let (svg, warnings) = assembly(&second_use).run("plot a.stp --schema shapes.exp --out -", 0);
        assert_eq!((size(&svg), svg.matches("<polyline").count(), &*warnings), ([900, 90], 2, ""), "{second_use}");
    }
}

#[test]
fn point_works_with_a_schema_file() {
    let folder = assembly("#20=REPRESENTATION((#6),#3);");
    assert_eq!(
        folder.run("point a.stp 14 0 --schema shapes.exp", 0).0,
        "1.0 0.0 0.0\n"
    );
}

#[test]
fn a_product_is_named_by_its_global_id() {
    let folder = wall("IFCPOLYLINE((#1,#5))");
    for command in ["placement w.ifc ID", "plot w.ifc ID --out -"] {
        let [by_number, by_key] =
            ["20", "0000000000000000000020"].map(|id| folder.run(&command.replace("ID", id), 0));
        assert_eq!(by_number, by_key);
    }
    assert_eq!(
        folder.run("plot w.ifc 20 --out -", 0),
        folder.run("plot w.ifc --out -", 0)
    );
    let (_, error) = folder.run("plot m.ifc 9 --out -", 2);
    assert_eq!(
        error,
        "error: none of these products has a shape that can be drawn\n"
    );
}
