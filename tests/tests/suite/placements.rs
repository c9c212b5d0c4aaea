//! Where products are in the world.

use ifc4x3::*;

use crate::alignments::road;
use crate::geometry::SCENE;
use crate::support::{model, view};

/// The placement #70 is raised by 5 and turned left by a quarter. The product #99 is at #98.
const SITE: &str = "#69=IFCAXIS2PLACEMENT3D(#15,#25,#26); #70=IFCLOCALPLACEMENT($,#69);
    #99=IFCBUILDINGELEMENTPROXY('0000000000000000000099',$,$,$,$,#98,$,$,$);";

/// Axes #72 along x through the origin, and #73 against y through (2, 0).
const GRID: &str = "#72=IFCGRIDAXIS($,#33,.T.); #73=IFCGRIDAXIS($,#35,.F.);
    #74=IFCGRID('0000000000000000000074',$,$,$,$,#70,$,(#72),(#73),$,$);";

fn site(data: &str) -> Model {
    model(&format!("{SCENE}{SITE}{data}"))
}

/// The product's origin, and its x axis.
#[track_caller]
fn assert_placed(data: &str, origin: [f64; 3], x: [f64; 3]) {
    let matrix = view::<IfcProduct>(&site(data), 99)
        .world_placement()
        .unwrap()
        .matrix();
    for axis in 0..3 {
        let is_near =
            (matrix[axis][3] - origin[axis]).abs() + (matrix[axis][0] - x[axis]).abs() < 1e-12;
        assert!(is_near, "{matrix:?} for {data}");
    }
}

#[test]
fn local_grid_and_linear_placements() {
    assert_placed(
        "#97=IFCAXIS2PLACEMENT2D(#11,$); #98=IFCLOCALPLACEMENT(#70,#97);",
        [0.0, 2.0, 5.0],
        [0.0, 1.0, 0.0],
    );

    let on_grid = |offsets: &str, direction: &str| {
        format!(
            "{GRID} #97=IFCVIRTUALGRIDINTERSECTION((#72,#73),({offsets})); #98=IFCGRIDPLACEMENT($,#97,{direction});"
        )
    };
    assert_placed(&on_grid("0.,0.", "$"), [0.0, 2.0, 5.0], [0.0, 1.0, 0.0]);
    assert_placed(
        &on_grid("1.,0.5,3.", "#26"),
        [-1.0, 2.5, 8.0],
        [-1.0, 0.0, 0.0],
    );

    let on_road = road()
        + "#96=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(4.),1.,$,$,#58);
           #97=IFCAXIS2PLACEMENTLINEAR(#96,$,$); #98=IFCLINEARPLACEMENT(#70,#97,$);";
    assert_placed(&on_road, [-1.0, 4.0, 10.0], [0.0, 0.8, 0.6]);
}

#[test]
fn a_mapped_item_is_where_its_product_puts_it() {
    let mapped = "#98=IFCLOCALPLACEMENT(#70,#21);
        #80=IFCSHAPEREPRESENTATION(#79,$,$,(#33)); #81=IFCREPRESENTATIONMAP(#22,#80);
        #79=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#21,$);
        #82=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#15,2.,$); #83=IFCMAPPEDITEM(#81,#82);
        #84=IFCSHAPEREPRESENTATION(#79,$,$,(#83)); #85=IFCPRODUCTDEFINITIONSHAPE($,$,(#84));
        #86=IFCWALL('0000000000000000000086',$,$,$,$,#70,#85,$,$);";
    let placement = view::<IfcMappedItem>(&site(mapped), 83)
        .world_placement()
        .unwrap();
    assert_eq!(placement.apply([1.0, 0.0, 0.0]), [0.0, 2.0, 20.0]);

    let twice = format!("{mapped} #87=IFCWALL('0000000000000000000087',$,$,$,$,$,#85,$,$);");
    let error = view::<IfcMappedItem>(&site(&twice), 83)
        .world_placement()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "#83 IfcMappedItem: it is in 2 places, so it has no one placement"
    );
}

#[test]
fn faulty_placements() {
    let past_the_end = road()
        + "#96=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(14.),$,$,$,#53);
           #97=IFCAXIS2PLACEMENTLINEAR(#96,$,$); #98=IFCLINEARPLACEMENT($,#97,$);";
    let parallel = format!(
        "{GRID} #75=IFCGRIDAXIS($,#31,.T.); #97=IFCVIRTUALGRIDINTERSECTION((#72,#75),(0.,1.)); #98=IFCGRIDPLACEMENT($,#97,$);"
    );
    for (data, expected) in [
        (
            "#97=IFCLOCALPLACEMENT(#98,#21); #98=IFCLOCALPLACEMENT(#97,#21);",
            "#98 IfcLocalPlacement: it refers to itself",
        ),
        (
            "#96=IFCDIRECTION((0.,0.,0.)); #97=IFCAXIS2PLACEMENT3D(#14,#96,$); #98=IFCLOCALPLACEMENT($,#97);",
            "#96 IfcDirection: it has no length",
        ),
        (
            &past_the_end,
            "#96 IfcPointByDistanceExpression: the distance 14.0 is past an end",
        ),
        (
            &parallel,
            "#97 IfcVirtualGridIntersection: its axes do not cross",
        ),
    ] {
        let error = view::<IfcProduct>(&site(data), 99)
            .world_placement()
            .unwrap_err();
        assert!(error.to_string().starts_with(expected), "{error}");
    }
}

#[test]
fn an_edit_moves_what_is_placed() {
    let mut model = site("#98=IFCLOCALPLACEMENT(#70,#21);");
    let height = |model: &Model| {
        view::<IfcProduct>(model, 99)
            .world_placement()
            .unwrap()
            .matrix()[2][3]
    };
    assert_eq!(height(&model), 5.0);
    let point = Id::<IfcCartesianPoint>::new(15);
    model
        .update(point, |point| point.coordinates[2] = 7.0)
        .unwrap();
    assert_eq!(height(&model), 7.0);
}
