//! Colours, tiles and other styles.

use crate::migration::{Draft, Given, Old};

/// One vector, or two for a pattern of tiles.
pub(super) fn repeat_factors(factor: Old<'_>, _: Option<&str>) -> Option<Given> {
    let first = factor.given("RepeatFactor")?;
    Some(match factor.given("SecondRepeatFactor") {
        Some(second) => Given::List(vec![first, second]),
        None => first,
    })
}

/// In IFC2X3 an item has its styles through an assignment.
pub(super) fn style_assignment(item: Old<'_>) -> Option<Draft> {
    let assigned = |style: Old<'_>| match style.is_a("IfcPresentationStyleAssignment") {
        true => style.into(),
        false => Given::instance(
            "IfcPresentationStyleAssignment",
            [("Styles", Given::list([style]))],
        ),
    };
    Some(match item.instances("Styles") {
        Some(styles) => {
            Draft::default().with("Styles", Given::list(styles.into_iter().map(assigned)))
        }
        None => Draft::default(),
    })
}
