//! Parameters on curves, going down. IFC4X3 may give a length in their place, and IFC2X3 needs both ends of a sweep.
//! A spline that becomes a chain of Bézier pieces has other parameters too: piece n runs from n to n + 1.

use express_geometry::Curve;

use crate::geometry::reading::Builder;
use crate::ifc::geometry::FAMILY;
use crate::migration::{Draft, Given, Old};
use crate::store::Field;

/// So many curves may be visited for one parameter. Composites that share their parts could take for ever.
const MAX_VISITS: usize = 100_000;

struct Translator<'s> {
    builder: Builder<'s>,
    visits: usize,
}

impl<'s> Translator<'s> {
    fn new(any: Old<'s>) -> Self {
        Self {
            builder: Builder::new(&FAMILY, any.stored().model()),
            visits: 0,
        }
    }

    fn prepared(&mut self, curve: Old<'s>) -> Option<Curve> {
        self.visits += 1;
        self.builder
            .curve(curve.stored())
            .ok()
            .filter(|_| self.visits <= MAX_VISITS)
    }

    /// The new curve's parameter of the point that the old one has at `parameter`.
    fn translate(&mut self, curve: Old<'s>, parameter: f64) -> Option<f64> {
        let prepared = self.prepared(curve)?;
        if let Some(spline) = prepared
            .as_spline()
            .filter(|_| curve.becomes("IfcBezierCurve"))
        {
            let breaks = spline.knots().breaks();
            let piece = breaks[1..breaks.len() - 1].partition_point(|&start| start <= parameter);
            return Some(
                piece as f64 + (parameter - breaks[piece]) / (breaks[piece + 1] - breaks[piece]),
            );
        }
        if curve.is_a("IfcCompositeCurve") {
            return self.along_segments(&curve.instances("Segments")?, parameter);
        }
        match curve.instance("BasisCurve").or(curve.instance("Curve3D")) {
            Some(basis) if !curve.is_a("IfcTrimmedCurve") => self.translate(basis, parameter),
            _ => Some(parameter),
        }
    }

    fn along_segments(&mut self, segments: &[Old<'s>], parameter: f64) -> Option<f64> {
        let (mut old_start, mut new_start) = (0.0, 0.0);
        let mut is_unchanged = true;
        for (at, &segment) in segments.iter().enumerate() {
            let parent = segment.instance("ParentCurve")?;
            let range = self.prepared(parent)?.range();
            let ends = [
                self.translate(parent, range.start)?,
                self.translate(parent, range.end)?,
            ];
            let old_length = segment.real("ParamLength").unwrap_or(range.length());
            if parameter <= old_start + old_length || at + 1 == segments.len() {
                let share = if old_length > 0.0 {
                    (parameter - old_start) / old_length
                } else {
                    0.0
                };
                let is_forward: bool = segment.value("SameSense")?;
                let old = range.at(if is_forward { share } else { 1.0 - share });
                let new = self.translate(parent, old)?;
                // Rounding must not change a parameter that has no cause to change.
                is_unchanged &=
                    new == old && ends == [range.start, range.end] && old_length == range.length();
                let way = if is_forward {
                    new - ends[0]
                } else {
                    ends[1] - new
                };
                return Some(if is_unchanged {
                    parameter
                } else {
                    new_start + way
                });
            }
            old_start += old_length;
            new_start += ends[1] - ends[0];
            is_unchanged &= old_start == new_start;
        }
        None
    }
}

/// Gives an attribute its parameter on the new curve. `default` picks one for an attribute that is unset.
fn with_parameter<'s>(
    draft: Draft,
    (owner, attribute): (Old<'s>, &'static str),
    curve: Old<'s>,
    default: impl FnOnce(&Curve) -> Option<f64>,
) -> Option<Draft> {
    let mut translator = Translator::new(owner);
    let prepared = translator.prepared(curve);
    let is_length = matches!(owner.field(attribute), Some(Field::Typed(typed)) if typed.type_name() != "IfcParameterValue");
    let old = match owner.real(attribute) {
        // Without its ends, a sweep would silently run along the whole curve.
        Some(length) if is_length => Some(prepared?.parameter_at_length(length).ok()?),
        Some(parameter) => Some(parameter),
        None => prepared.and_then(|prepared| default(&prepared)),
    };
    let new = old.map(|old| translator.translate(curve, old).unwrap_or(old));
    Some(match new {
        Some(new) if is_length || Some(new) != owner.real(attribute) => {
            draft.with(attribute, Given::from(new))
        }
        _ => draft,
    })
}

pub(super) fn of_sweep(sweep: Old<'_>) -> Option<Draft> {
    let Some(directrix) = sweep.instance("Directrix") else {
        return Some(Draft::default());
    };
    let needs_ends = sweep.needs("StartParam");
    let range =
        |curve: &Curve| Some(curve.range()).filter(|range| needs_ends && range.is_bounded());
    let draft = with_parameter(
        Draft::default(),
        (sweep, "StartParam"),
        directrix,
        |curve| Some(range(curve)?.start),
    )?;
    let draft = with_parameter(draft, (sweep, "EndParam"), directrix, |curve| {
        Some(range(curve)?.end)
    })?;
    // A sweep from 0 to 0 would be no shape at all.
    let has_ends = ["StartParam", "EndParam"]
        .iter()
        .all(|end| sweep.given(end).is_some() || draft.gives(end));
    (has_ends || !needs_ends).then_some(draft)
}

pub(super) fn of_point(point: Old<'_>) -> Option<Draft> {
    match point.instance("BasisCurve") {
        Some(basis) => with_parameter(Draft::default(), (point, "PointParameter"), basis, |_| None),
        None => Some(Draft::default()),
    }
}

/// No release allows a spline to be trimmed, but exporters do it.
pub(super) fn of_trims(trimmed: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    let Some(basis) = trimmed
        .instance("BasisCurve")
        .filter(|basis| basis.is_a("IfcBoundedCurve"))
    else {
        return Some(draft);
    };
    let mut translator = Translator::new(trimmed);
    for attribute in ["Trim1", "Trim2"] {
        let old: Vec<Field<'_>> = trimmed.value(attribute).unwrap_or_default();
        let parameter = old.iter().find_map(|trim| trim.untyped().to::<f64>());
        let new = parameter.and_then(|parameter| translator.translate(basis, parameter));
        if let Some(new) = new.filter(|_| new != parameter) {
            let points = old.iter().filter_map(|trim| trim.to().map(Given::stored));
            draft = draft.with(
                attribute,
                Given::list(points.chain([Given::typed("IfcParameterValue", new)])),
            );
        }
    }
    Some(draft)
}
