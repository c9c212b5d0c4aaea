//! IfcIndexedPolyCurve.

use express_geometry::Curve;

use crate::geometry::curves::through;
use crate::geometry::reading::{Attributes, Builder, Built, point_list};
use crate::store::{Field, Instance, List};

/// The points that a segment's indices name, counting from 1.
fn pick_points(segment: Field<'_>, points: &[[f64; 3]]) -> Option<Vec<[f64; 3]>> {
    let indices: List<'_, i64> = segment.to()?;
    let mut picked = Vec::new();
    for index in indices {
        let position = usize::try_from(index).ok()?.checked_sub(1)?;
        picked.push(*points.get(position)?);
    }
    Some(picked)
}

pub(super) fn poly_curve<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Built<Curve> {
    let (points, dim) = point_list(builder, instance.value("Points")?)?;
    let Some(segments) = instance.optional::<List<'m, Field<'m>>>("Segments")? else {
        return through(instance, points, dim);
    };
    let mut parts = Vec::new();
    for segment in segments {
        let invalid =
            |problem: &str| instance.fault(&*format!("its segment {} {problem}", segment.brief()));
        let Some(picked) = pick_points(segment, &points) else {
            return Err(invalid("has an index outside its points"));
        };
        let type_name = match segment {
            Field::Typed(typed) => typed.type_name(),
            _ => "",
        };
        let curve = match (type_name, &picked[..]) {
            ("IfcLineIndex", _) => through(instance, picked.into(), dim)?,
            ("IfcArcIndex", &[first, middle, last]) => Curve::arc(
                instance.subject(),
                dim,
                [first, middle, last],
                builder.angle_unit(instance)?,
            ),
            _ => {
                return Err(invalid(
                    "is neither an IfcLineIndex nor an IfcArcIndex of three points",
                ));
            }
        };
        parts.push((curve, true, None));
    }
    Curve::composite(instance.subject(), parts)
}
