//! Finds an instance by the values of a UNIQUE clause.

use std::collections::BTreeSet;

use super::{Passed, Value, evaluate, hash_of_tuple};
use crate::error::Error;
use crate::schema::Slot;
use crate::schema::def::{Attr, Source, Ty, Type};
use crate::store::keys::{Clause, KeyIndex};
use crate::store::{AnyModel, Data, Field, Instance};

impl AnyModel {
    /// The instance of an entity that has these values, where a UNIQUE clause names just these attributes.
    /// If a faulty model has several, it is the first.
    ///
    /// The first search by a clause builds an index, which edits keep up to date.
    ///
    /// ```
    /// let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// let key = [("GlobalId", "0Pavilion0000000000009".into())];
    /// let found = model.find_by_key("IfcProduct", key)?;
    /// assert!(found.is_some_and(|product| product.is_a("IfcWall")));
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the schema lacks the entity, or neither it nor a supertype has such a clause.
    pub fn find_by_key<'n>(
        &self,
        entity: &str,
        key: impl IntoIterator<Item = (&'n str, Data)>,
    ) -> Result<Option<Instance<'_>>, Error> {
        let (names, values): (Vec<&str>, Vec<Data>) = key.into_iter().unzip();
        let ty = self.schema.entity_asked_for(entity)?;
        let Some((clause, positions)) = self.clause_over(ty, &names) else {
            let names = names.join(", ");
            let entity = self.schema.type_name(ty);
            let problem = format!(
                "{entity} has no UNIQUE clause over just ({})",
                names.escape_debug()
            );
            return Err(Error::Entities(problem));
        };
        let key: Vec<Passed<'_>> = positions
            .into_iter()
            .map(|at| self.passed(&values[at]))
            .collect();
        let mut found = self.with_key(clause, &key).into_iter();
        Ok(found.find(|instance| instance.layout().is(ty)))
    }

    /// The instances that have this text as a whole key, by any clause. For the command line.
    #[doc(hidden)]
    pub fn known_as(&self, text: &str) -> Vec<Instance<'_>> {
        let key = [Passed::Single(Field::Text(text))];
        let clauses = self
            .schema
            .entity_types()
            .flat_map(|entity| self.clauses_of(entity));
        let of_one_value = clauses.filter(|&clause| self.attributes_of(clause).len() == 1);
        let mut found: Vec<_> = of_one_value
            .flat_map(|clause| self.with_key(clause, &key))
            .collect();
        found.sort_by_key(|instance| instance.index());
        found.dedup();
        found
    }

    /// The instances that have the key, in file order. Its values are in the clause's order.
    pub(crate) fn with_key(&self, clause: Clause, key: &[Passed<'_>]) -> Vec<Instance<'_>> {
        let attributes = self.attributes_of(clause);
        let wanted = || {
            let typed = key.iter().zip(attributes);
            typed.map(|(value, &attr)| value.value(self, self.declared_type(attr)))
        };
        if !key.iter().all(|value| value.belongs_to(self)) {
            return Vec::new();
        }
        let Ok(Some(hash)) = evaluate(self, || hash_of_tuple(wanted())) else {
            return Vec::new();
        };

        let mut candidates = self.candidates(clause, hash);
        candidates.retain(|&index| {
            let has_key = || {
                self.key_of(index, clause)
                    .zip(wanted())
                    .all(|(a, b)| a.is_identical(&b))
            };
            self.records[index as usize].is_live() && evaluate(self, has_key) == Ok(true)
        });
        candidates
            .into_iter()
            .map(|index| Instance::stored(self, index))
            .collect()
    }

    /// The instances that have or had a key with this hash.
    fn candidates(&self, clause: Clause, hash: u64) -> Vec<u32> {
        let mut indexes = self.keys.lock();
        let index = indexes.entry(clause).or_insert_with(|| KeyIndex {
            entries: BTreeSet::new(),
            pending: self.population(clause.0),
            is_explicit: true,
        });
        for instance in std::mem::take(&mut index.pending) {
            if !self.records[instance as usize].is_live() || !self.layout(instance).is(clause.0) {
                continue;
            }
            let is_explicit = |&attr| {
                matches!(
                    self.layout(instance).slot(attr),
                    Some(Slot::Explicit { .. })
                )
            };
            index.is_explicit &= self.attributes_of(clause).iter().all(is_explicit);
            if let Ok(Some(hash)) = evaluate(self, || hash_of_tuple(self.key_of(instance, clause)))
            {
                index.entries.insert((hash, instance));
            }
        }
        let entries = index.entries.range((hash, 0)..=(hash, u32::MAX));
        entries.map(|&(_, instance)| instance).collect()
    }

    fn key_of(&self, instance: u32, clause: Clause) -> impl Iterator<Item = Value<'_>> {
        let attributes = self.attributes_of(clause).iter();
        attributes.map(move |&attr| Value::Instance(self, instance).get(attr))
    }

    fn clauses_of(&self, entity: Ty) -> impl Iterator<Item = Clause> + use<> {
        (0..self.schema.entity(entity).unique.len()).map(move |position| (entity, position))
    }

    fn attributes_of(&self, (entity, position): Clause) -> &'static [Attr] {
        self.schema.entity(entity).unique[position].attributes
    }

    fn declared_type(&self, attr: Attr) -> &'static Type {
        match &self.schema.attribute(attr).source {
            Source::Explicit { ty, .. } | Source::Inverse { ty, .. } => ty,
            Source::Derived { .. } => &Type::Generic,
        }
    }

    /// The clause over the attributes of these names, and the position among the names of each of its own.
    fn clause_over(&self, entity: Ty, names: &[&str]) -> Option<(Clause, Vec<usize>)> {
        let layout = self.schema.layout(entity);
        let named = names
            .iter()
            .map(|name| Some(self.schema.root(layout.attribute_named(name)?)));
        let named: Vec<Attr> = named.collect::<Option<_>>()?;
        let position = |&attr| {
            named
                .iter()
                .position(|&other| other == self.schema.root(attr))
        };
        let mut clauses = layout
            .entities
            .iter()
            .flat_map(|&entity| self.clauses_of(entity));
        clauses.find_map(|clause| {
            let positions: Vec<usize> = self
                .attributes_of(clause)
                .iter()
                .map(position)
                .collect::<Option<_>>()?;
            (positions.len() == names.len()).then_some((clause, positions))
        })
    }

    fn passed(&self, value: &Data) -> Passed<'_> {
        Passed::Single(match value {
            Data::Unset | Data::Derived => Field::Unset,
            Data::Integer(value) => Field::Integer(*value),
            Data::Real(value) => Field::Real(*value),
            Data::Logical(value) => Field::Logical(*value),
            Data::Reference(number) => self.instance(*number).map_or(Field::Unset, Field::Instance),
            Data::Text(text) => return Passed::Text(text.clone()),
            Data::Item(name) => return Passed::Item(name.to_ascii_uppercase()),
            Data::Binary(binary) => return Passed::Binary(binary.clone()),
            Data::List(members) => {
                return Passed::List(
                    1,
                    members.iter().map(|member| self.passed(member)).collect(),
                );
            }
            Data::Typed(name, value) => {
                let ty = self.schema.defined_named(name).unwrap_or(Ty::NONE);
                return Passed::Typed(self.schema, ty, Box::new(self.passed(value)));
            }
        })
    }
}
