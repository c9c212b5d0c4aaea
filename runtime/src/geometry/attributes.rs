//! Reads attributes by name, with errors that say which one is wrong.
//!
//! Case and underscores do not count, so `basis_curve` also finds IFC's `BasisCurve`.

use super::builder::Built;
use crate::store::{Field, FromField, Instance, List};
use express_geometry::spline::vector::{is_finite, resize};
use express_geometry::{Cause, GeometryError, Point, Subject};

#[doc(hidden)]
pub trait Attributes<'m>: Copy {
    fn subject(self) -> Subject;

    fn require(self, entity: &str) -> Built<()>;

    fn optional<T: FromField<'m>>(self, name: &str) -> Built<Option<T>>;

    /// The name as the schema spells it, if the instance has such an attribute.
    fn spelling(self, name: &str) -> Option<&'static str>;

    fn has(self, name: &str) -> bool {
        self.spelling(name).is_some()
    }

    /// [`Self::optional`] for an attribute that only some entities have.
    fn if_declared<T: FromField<'m>>(self, name: &str) -> Built<Option<T>> {
        if self.has(name) {
            self.optional(name)
        } else {
            Ok(None)
        }
    }

    /// An error that says "its Name `problem`".
    fn fault_of(self, name: &str, problem: &str) -> GeometryError {
        let name = self.spelling(name).unwrap_or(name);
        self.fault(Cause::Invalid(format!("its {name} {problem}")))
    }

    fn fault(self, cause: impl Into<Cause>) -> GeometryError {
        self.subject().fault(cause)
    }

    fn value<T: FromField<'m>>(self, name: &str) -> Built<T> {
        self.optional(name)?
            .ok_or_else(|| self.fault_of(name, "is missing"))
    }

    fn finite(self, name: &str) -> Built<f64> {
        let value: f64 = self.value(name)?;
        if value.is_finite() {
            Ok(value)
        } else {
            Err(self.fault_of(name, "is not a finite number"))
        }
    }

    /// 0 if it is unset, or the entity lacks it.
    fn finite_or_zero(self, name: &str) -> Built<f64> {
        match self.if_declared::<f64>(name)? {
            Some(_) => self.finite(name),
            None => Ok(0.0),
        }
    }

    fn positive(self, name: &str) -> Built<f64> {
        let value: f64 = self.value(name)?;
        if value > 0.0 && value.is_finite() {
            Ok(value)
        } else {
            Err(self.fault_of(name, "is not positive"))
        }
    }

    fn require_dim(self, found: usize, wanted: usize) -> Built<()> {
        if found == wanted {
            Ok(())
        } else {
            Err(self.fault(Cause::MixedDimensions))
        }
    }

    fn coordinates(self, name: &str) -> Built<Point> {
        self.point_from(self.value(name)?)
    }

    fn point_from(self, numbers: List<'m, f64>) -> Built<Point> {
        let point = Point {
            xyz: resize(&numbers.to_vec()),
            dim: numbers.len(),
        };
        if matches!(point.dim, 2 | 3) && is_finite(point.xyz) {
            Ok(point)
        } else {
            Err(self.fault("expected 2 or 3 finite coordinates"))
        }
    }

    /// The points' coordinates, and their one dimension.
    fn same_dim(
        self,
        points: impl IntoIterator<Item = Built<Point>>,
    ) -> Built<(Vec<[f64; 3]>, usize)> {
        let points = points.into_iter().collect::<Built<Vec<Point>>>()?;
        let dim = points.first().map_or(3, |first| first.dim);
        if points.iter().any(|point| point.dim != dim) {
            return Err(self.fault(Cause::MixedDimensions));
        }
        Ok((points.into_iter().map(Point::xyz).collect(), dim))
    }
}

impl<'m> Attributes<'m> for Instance<'m> {
    fn subject(self) -> Subject {
        Subject {
            instance: self.number(),
            entity: self.entity_name().to_owned(),
        }
    }

    fn require(self, entity: &str) -> Built<()> {
        if self.is_a(entity) {
            Ok(())
        } else {
            Err(self.fault(&*format!("it is no {entity}")))
        }
    }

    fn spelling(self, name: &str) -> Option<&'static str> {
        self.layout()
            .attribute_like(name)
            .map(|(_, spelling)| spelling)
    }

    fn optional<T: FromField<'m>>(self, name: &str) -> Built<Option<T>> {
        let invalid = |problem: String| self.fault(Cause::Invalid(problem));
        let expected = self.layout().columns.len();
        let found = self.cells().len();
        // With a value too few or too many, the others may be in the wrong places.
        if expected != found {
            return Err(invalid(format!(
                "it has {found} values for {expected} attributes"
            )));
        }
        let Some((attr, name)) = self.layout().attribute_like(name) else {
            return Err(invalid(format!("it has no attribute {name}")));
        };
        let field = self
            .field(attr)
            .map_err(|error| invalid(format!("its {name} cannot be evaluated: {error}")))?;
        if matches!(field, Field::Unset) {
            return Ok(None);
        }
        match field.to() {
            Some(value) => Ok(Some(value)),
            None => Err(invalid(format!(
                "its {name} is of the wrong type or refers to nothing: {}",
                field.brief()
            ))),
        }
    }
}
