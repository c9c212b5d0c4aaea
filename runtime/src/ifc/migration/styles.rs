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

/// In IFC2X3 an item has all its styles through one assignment.
pub(super) fn style_assignment(item: Old<'_>) -> Option<Draft> {
    const ASSIGNMENT: &str = "IfcPresentationStyleAssignment";
    let styles = match item.instances("Styles") {
        Some(styles) if styles.iter().any(|style| !style.is_a(ASSIGNMENT)) => styles,
        _ => return Some(Draft::default()),
    };
    let (assignments, bare): (Vec<_>, Vec<_>) =
        styles.into_iter().partition(|style| style.is_a(ASSIGNMENT));
    let further = Given::instance(ASSIGNMENT, [("Styles", Given::list(bare))]);
    let all = assignments.into_iter().map(Given::from).chain([further]);
    Some(Draft::default().with("Styles", Given::list(all)))
}
