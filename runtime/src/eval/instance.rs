//! What an instance tells only by running the schema's code: derived values, inverses and verdicts.

use super::code::{Condition, behind, derive};
use super::freeze::{Freezer, Naming};
use super::{Value, evaluate};
use crate::error::{Error, EvalError};
use crate::logical::{Logical, Verdict};
use crate::schema::Slot;
use crate::schema::def::{AggregateKind, Attr, Bound, Type};
use crate::store::pool::Pool;
use crate::store::{AttributeKind, Field, Instance};

impl<'m> Instance<'m> {
    /// The checked getter: an explicit, derived or inverse attribute by `name` or `entity.name`, in
    /// any case. Unlike a typed getter, it tells a missing value from one of the wrong type.
    ///
    /// ```
    /// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// let curve = model.instance(70).unwrap();
    /// assert_eq!(curve.attribute("Degree")?.to(), Some(3));
    /// assert_eq!(curve.attribute("Knots")?.to_string(), "(0.,1.,2.,3.)");
    /// assert!(curve.attribute("Colour").is_err());
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such attribute, or its derivation cannot be evaluated.
    pub fn attribute(self, name: &str) -> Result<Field<'m>, Error> {
        self.checked(self.attribute_named(name)?)
    }

    /// The name, kind and value of every attribute: the explicit ones first, in file order.
    pub fn attributes(
        self,
    ) -> impl Iterator<Item = (&'static str, AttributeKind, Result<Field<'m>, Error>)> {
        let layout = self.layout();
        let in_file = layout.columns.iter().map(|column| column.attr);
        let others = layout
            .attributes()
            .filter(|&attr| layout.column(attr).is_none());
        in_file.chain(others).map(move |attr| {
            let kind = match layout.slot(attr) {
                Some(Slot::Derived(_)) => AttributeKind::Derived,
                Some(Slot::Inverse { .. }) => AttributeKind::Inverse,
                _ => AttributeKind::Explicit,
            };
            (layout.schema.attribute(attr).name, kind, self.checked(attr))
        })
    }

    /// Each WHERE rule of its entities as `Entity.Label`, with its verdict.
    pub fn verdicts(self) -> impl Iterator<Item = (String, Verdict)> {
        let model = self.model();
        self.layout().rules.iter().map(move |(entity, rule)| {
            let name = format!("{}.{}", model.schema.type_name(*entity), rule.label);
            let condition: &Condition = behind(rule.check);
            (name, evaluate(model, || condition.on(&self.into())))
        })
    }

    #[doc(hidden)]
    pub fn verdict_of(self, rule: fn(&Value<'_>) -> Logical) -> Verdict {
        evaluate(self.model(), || rule(&self.into()))
    }

    pub(crate) fn checked(self, attr: Attr) -> Result<Field<'m>, Error> {
        self.field(attr).map_err(|source| Error::Evaluation {
            instance: self.number(),
            attribute: self.model().schema.attribute(attr).name,
            source,
        })
    }

    pub(crate) fn field(self, attr: Attr) -> Result<Field<'m>, EvalError> {
        match self.layout().slot(attr) {
            None => Ok(Field::Unset),
            Some(Slot::Explicit { position, ty, .. }) => self.explicit(position as usize, ty),
            Some(Slot::Derived(_) | Slot::Inverse { .. }) => self.computed(attr),
        }
    }

    fn explicit(self, position: usize, ty: &'static Type) -> Result<Field<'m>, EvalError> {
        let field = self.stored_field(position).declared_as(ty);
        let Field::List(list) = field else {
            return Ok(field);
        };
        let aggregate = self.model().schema.aggregate(ty);
        let (AggregateKind::Array, Bound::Computed(low)) = (aggregate.kind, aggregate.low) else {
            return Ok(field);
        };
        let low = evaluate(self.model(), || derive(low, &self.into()).integer())?;
        Ok(Field::List(list.with_first_index(low.unwrap_or(1))))
    }

    fn computed(self, attr: Attr) -> Result<Field<'m>, EvalError> {
        let model = self.model();
        if let Some(known) = model.computed.get(self, attr) {
            return Ok(known);
        }
        let (pool, cell) = evaluate(model, || {
            let value = Value::from(self).get(attr);
            let mut freezer = Freezer {
                model,
                pool: Pool::default(),
            };
            let cell = freezer.freeze(&value, Naming::of(model.schema.holds_select(attr)));
            (freezer.pool, cell)
        })?;
        Ok(model.computed.insert(self, attr, pool, cell))
    }
}
