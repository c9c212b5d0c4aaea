//! The informal propositions on parameters.

use super::reading::{Attributes, Builder, Built, Family};
use crate::store::{AnyModel, Instance};
use crate::validate::{Remark, Remarks};
use express_geometry::Cause;

/// An instance's basis, and what is out of its range, if anything is.
type Checked<'m> = Built<(Instance<'m>, Option<Cause>)>;

fn remarks<'m>(
    family: &'static Family,
    model: &'m AnyModel,
    entity: &str,
    words: &str,
    check: fn(&mut Builder<'m>, Instance<'m>) -> Checked<'m>,
) -> Remarks<'m> {
    let mut builder = Builder::new(family, model);
    let mut remarks = Vec::new();
    for instance in model.instances_of(entity) {
        let remark = match check(&mut builder, instance) {
            Ok((_, None)) => continue,
            Ok((basis, Some(cause @ Cause::OffSurface { surface, .. })))
                if surface == basis.number() =>
            {
                Remark::Violation(format!("{words}: {cause}"))
            }
            Ok((basis, Some(cause))) => {
                Remark::Violation(format!("{words} #{}: {cause}", basis.number()))
            }
            Err(error) if error.cause == Cause::NotSupported => Remark::NotSupported(error.entity),
            Err(error) => Remark::Failure(error.to_string()),
        };
        remarks.push((instance, remark));
    }
    remarks
}

/// Each point on a curve whose parameter is outside its curve's range, or where a pcurve is off its surface.
pub(crate) fn points_off_curve<'m>(family: &'static Family, model: &'m AnyModel) -> Remarks<'m> {
    remarks(
        family,
        model,
        family.point_on_curve,
        "the point is not on its curve",
        |builder, point| {
            let basis = point.value("basis_curve")?;
            let curve = builder.curve(basis)?;
            let parameter = match curve.range().admit_stated(point.value("point_parameter")?) {
                Ok(parameter) => parameter,
                Err(cause) => return Ok((basis, Some(cause))),
            };
            match curve.xyz(parameter) {
                Ok(_) => Ok((basis, None)),
                Err(error) if matches!(error.cause, Cause::OffSurface { .. }) => {
                    Ok((basis, Some(error.cause)))
                }
                Err(error) => Err(error),
            }
        },
    )
}

/// Each point on a surface with a parameter outside its surface's range.
pub(crate) fn points_off_surface<'m>(family: &'static Family, model: &'m AnyModel) -> Remarks<'m> {
    remarks(
        family,
        model,
        family.point_on_surface,
        "the point is not on its surface",
        |builder, point| {
            let basis = point.value("basis_surface")?;
            let u = point.value("point_parameter_u")?;
            let v = point.value("point_parameter_v")?;
            Ok((basis, builder.surface(basis)?.admit_stated(u, v).err()))
        },
    )
}

/// Each pcurve that leaves its surface's ranges.
pub(crate) fn pcurves_off_surface<'m>(family: &'static Family, model: &'m AnyModel) -> Remarks<'m> {
    remarks(
        family,
        model,
        family.pcurve,
        "the pcurve leaves its surface",
        |builder, pcurve| {
            let basis = pcurve.value("basis_surface")?;
            let surface = builder.surface(basis)?;
            let curve = builder.curve((builder.family.reference_curve)(pcurve)?)?;
            Ok((basis, surface.escape_of(&curve, &mut builder.budget)?))
        },
    )
}
