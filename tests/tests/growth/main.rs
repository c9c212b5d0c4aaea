//! Ten times the input costs about ten times the allocations. They are counted for the whole process,
//! so these tests have a program of their own.

mod counting;
mod curves;
mod instances;
mod rules;

use std::ops::Range;

use express_test_support::file;
use ifc4x3::Model;

/// The plane #3, the 2D point #4 and the circle #10.
const PLANE: &str =
    "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCAXIS2PLACEMENT3D(#1,$,$); #3=IFCPLANE(#2);
    #4=IFCCARTESIANPOINT((0.,0.)); #5=IFCAXIS2PLACEMENT2D(#4,$); #10=IFCCIRCLE(#5,1.);";

fn model(data: &str) -> Model {
    Model::parse(file("IFC4X3_ADD2", data)).unwrap()
}

fn references(numbers: Range<usize>) -> String {
    Vec::from_iter(numbers.map(|number| format!("#{number}"))).join(",")
}
