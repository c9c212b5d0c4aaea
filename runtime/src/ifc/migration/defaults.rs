//! Sizes that are left out. In IFC2X3 they have a default, and since IFC4 they are unknown.

use crate::migration::{Draft, Given, Old};

/// Each attribute of IFC2X3 with the one that gives its default.
const SAME_AS: [(&str, &str); 3] = [
    ("TopFlangeFilletRadius", "FilletRadius"),
    ("TopFlangeThickness", "FlangeThickness"),
    ("Width", "Depth"),
];

/// A profile's defaults are written out. Those of radii and slopes are 0.
pub(super) fn written_out(profile: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    for pair in profile.pairs() {
        let name = pair.old_name;
        let is_corner = pair.new_type == Some("IfcNonNegativeLengthMeasure");
        let is_slope = pair.new_type == Some("IfcPlaneAngleMeasure");
        let twin = SAME_AS.iter().find(|(own, _)| *own == name);
        let default = twin
            .and_then(|(_, other)| profile.given(other))
            .or((is_corner || is_slope).then(|| Given::from(0.0)));
        if let Some(default) = default.filter(|_| profile.given(name).is_none()) {
            draft = draft.with(pair.new_name, default);
        }
    }
    Some(draft)
}

/// IFC2X3 allows no 0 for a corner, a lining or a threshold that is not there. It leaves the size out.
pub(super) fn zeros_left_out(item: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    for pair in item.pairs() {
        if pair.new_type == Some("IfcPositiveLengthMeasure")
            && pair.old_type == Some("IfcNonNegativeLengthMeasure")
            && item.real(pair.old_name) == Some(0.0)
        {
            draft = draft.with(pair.new_name, None);
        }
    }
    // A sharp top flange cannot be said beside a rounded bottom one.
    let is_rounded_below = item
        .real("BottomFlangeFilletRadius")
        .is_some_and(|radius| radius > 0.0);
    if is_rounded_below && item.real("TopFlangeFilletRadius") == Some(0.0) {
        draft = draft.losing("TopFlangeFilletRadius");
    }
    Some(draft)
}
