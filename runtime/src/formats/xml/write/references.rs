//! Elements that refer to an instance.

use std::fmt::Write;

use super::Writing;
use crate::formats::xml::ids::XmlId;
use crate::schema::Schema;
use crate::schema::def::{Ty, Type};
use crate::store::cell::Cell;
use crate::store::{Field, Instance};

/// Whether the XSD's type of one entity extends that of the other. It follows only first supertypes.
fn extends(schema: &Schema, subtype: Ty, supertype: Ty) -> bool {
    let first_supertype = |&entity: &Ty| schema.entity(entity).supertypes.first().copied();
    std::iter::successors(Some(subtype), first_supertype).any(|entity| entity == supertype)
}

impl Writing<'_> {
    /// The entity that an element names for an instance, where `declared` is wanted.
    fn entity_for(&self, value: Cell, declared: Type) -> Option<Ty> {
        let schema = self.model.schema;
        let wanted = match declared {
            Type::Entity(wanted) | Type::Select(wanted) => Some(wanted),
            Type::Generic | Type::GenericEntity => None,
            _ => return None,
        };
        match self.model.origin().field(value) {
            Field::Instance(instance) => {
                let leaves = &self.plans.of_instance(instance.index()?).leaves;
                let fits =
                    |leaf: &&Ty| wanted.is_some_and(|wanted| schema.layout(**leaf).is(wanted));
                leaves.iter().find(fits).or(leaves.first()).copied()
            }
            Field::Dangling(_) => {
                let wanted = wanted?;
                let mut admitted = std::iter::once(&wanted).chain(schema.members(wanted));
                admitted.find(|&&ty| schema.is_entity(ty)).copied()
            }
            _ => None,
        }
    }

    /// Without a `name` it is called after the instance's entity. False if the value is no reference.
    pub(super) fn reference(
        &mut self,
        name: Option<&str>,
        value: Cell,
        declared: Type,
        further: &str,
    ) -> bool {
        let schema = self.model.schema;
        let declared = schema.unwrapped(declared);
        self.needs_version_2 |= matches!(declared, Type::Generic | Type::GenericEntity);
        let Some(entity) = self.entity_for(value, declared) else {
            return false;
        };
        let stored = || Instance::stored(self.model, value.instance_index()).number();
        let number = self.model.pool.number(value).unwrap_or_else(stored);
        // Where a second supertype is wanted, the XSD would refuse the instance's own type.
        let keeps_declared_type = matches!(declared, Type::Entity(wanted)
            if entity == wanted || schema.layout(entity).is(wanted) && !extends(schema, entity, wanted));

        self.indent();
        let entity = self.plans.name(entity);
        let _ = match name {
            Some(name) if !keeps_declared_type => {
                write!(self.out, r#"<{name} xsi:type="{entity}""#)
            }
            _ => write!(self.out, "<{}", name.unwrap_or(entity)),
        };
        let _ = writeln!(
            self.out,
            r#" ref="{}" xsi:nil="true"{further}/>"#,
            XmlId(number)
        );
        true
    }

    /// This entity or a subtype, if one is not abstract.
    pub(super) fn concrete(&self, entity: Ty) -> Option<Ty> {
        let schema = self.model.schema;
        let mut entities = std::iter::once(entity).chain(schema.entity_types());
        entities.find(|&own| !schema.entity(own).is_abstract && schema.layout(own).is(entity))
    }
}
