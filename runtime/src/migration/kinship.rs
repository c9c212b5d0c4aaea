//! Whether a value may pass from one named type to another. An angle and a length are both reals, and it may not.

use super::run::MigrationRun;
use crate::schema::Schema;
use crate::schema::def::{Ty, Type};

/// The names of a type and of those that it is built on.
fn lineage(schema: &Schema, ty: Ty) -> Vec<&'static str> {
    schema.chain(ty).map(|ty| schema.type_name(ty)).collect()
}

fn position(names: &[&str], name: &str) -> Option<usize> {
    names.iter().position(|own| own.eq_ignore_ascii_case(name))
}

impl<'t> MigrationRun<'t> {
    #[inline]
    pub(super) fn keeps_meaning(&mut self, old: Option<Type>, new: Type) -> bool {
        let (Some(Type::Defined(old)), Type::Defined(new)) = (old, new) else {
            return true;
        };
        let is_kin = match self.kinships.get(&(old, new)) {
            Some(&known) => known,
            None => {
                let is_kin = self.are_kin(old, new);
                self.kinships.insert((old, new), is_kin);
                is_kin
            }
        };
        let is_wrapped_so = |name: &String| name.eq_ignore_ascii_case(self.new.type_name(new));
        is_kin || self.type_for_bare_value.as_ref().is_some_and(is_wrapped_so)
    }

    fn are_kin(&self, old: Ty, new: Ty) -> bool {
        let old_schema = self.source.model.schema;
        // An item has its meaning in its name, and the members of a list or a select have types of their own.
        match (
            old_schema.unwrapped(Type::Defined(old)),
            self.new.unwrapped(Type::Defined(new)),
        ) {
            (Type::Defined(_) | Type::Select(_), _) | (_, Type::Defined(_) | Type::Select(_)) => {
                return true;
            }
            (before, after)
                if matches!(before, Type::Aggregate(_)) != matches!(after, Type::Aggregate(_)) =>
            {
                return true;
            }
            _ => {}
        }
        self.are_lineages_kin(&lineage(old_schema, old), &lineage(self.new, new))
    }

    /// One type is built on the other, and that other has not moved to a new base itself.
    fn are_lineages_kin(&self, old: &[&str], new: &[&str]) -> bool {
        let (Some(old_name), Some(new_name)) = (old.first(), new.first()) else {
            return true;
        };
        if let Some(at) = position(old, new_name) {
            return self.are_lineages_kin(&old[at + 1..], &new[1..]);
        }
        if let Some(at) = position(new, old_name) {
            return self.are_lineages_kin(&old[1..], &new[at + 1..]);
        }
        let is_allowed = |name: &&str| position(&self.allowed_types(name), new_name).is_some();
        old.iter().any(is_allowed)
    }

    /// The types that the tables let a value of this type pass to, in their order.
    pub(super) fn allowed_types(&self, name: &str) -> Vec<&'t str> {
        let mut allowed: Vec<&str> = Vec::new();
        for table in self.tables {
            let is_reached =
                |old: &str| old.eq_ignore_ascii_case(name) || position(&allowed, old).is_some();
            let entries = table.types.iter().filter(|(old, _)| is_reached(old));
            let further: Vec<&String> = entries.flat_map(|(_, new)| new.all()).collect();
            allowed.extend(further.into_iter().map(String::as_str));
        }
        allowed
    }
}
