//! Lists as elements. The values of a list of lists stand side by side, with its size or their positions.

use std::fmt::Write;

use express_vocabulary::xml::names::{self, ARRAY_SIZE};

use super::Writing;
use crate::formats::xml::forms::{Nesting, nesting};
use crate::schema::def::{Aggregate, Type};
use crate::store::cell::Cell;

/// A value inside lists, with its index in each.
type Placed = (Vec<usize>, Cell);

fn joined(numbers: &[usize]) -> String {
    Vec::from_iter(numbers.iter().map(usize::to_string)).join(" ")
}

/// The length at each level, if all lists of a level have the same.
fn regular_sizes(values: &[Placed]) -> Option<Vec<usize>> {
    let depth = values.first()?.0.len();
    let size = |level: usize| values.iter().map(|(path, _)| path[level] + 1).max();
    let sizes: Vec<usize> = (0..depth).map(size).collect::<Option<_>>()?;
    let count = sizes
        .iter()
        .try_fold(1_usize, |count, &size| count.checked_mul(size));
    (count == Some(values.len())).then_some(sizes)
}

impl Writing<'_> {
    pub(super) fn list(&mut self, name: &str, list: Cell, ty: Type, further: &str) -> bool {
        let Nesting { levels, innermost } = nesting(self.model.schema, ty);
        let Some(members) = self.model.pool.as_list(list) else {
            return false;
        };
        let has_gaps = levels.last().is_some_and(|innermost| innermost.optional);
        let write = |writing: &mut Self, member: Cell, position: &str| {
            if member == Cell::UNSET && has_gaps {
                writing.gap(innermost, position);
                return true;
            }
            writing.member(member, innermost, position)
        };
        if levels.len() == 1 || members.is_empty() {
            return self.around(name, further, |writing| {
                members.iter().all(|&member| write(writing, member, ""))
            });
        }

        let mut values = Vec::new();
        if !self.flatten(members, &levels, &mut Vec::new(), &mut values) {
            return false;
        }
        let sizes = regular_sizes(&values);
        self.needs_version_2 |= sizes.is_none() && levels.len() > 2;
        let mut further = further.to_owned();
        if let Some(sizes) = &sizes {
            let prefix = self.model.schema.xml.prefix;
            let _ = write!(further, r#" {prefix}:{ARRAY_SIZE}="{}""#, joined(sizes));
        }
        self.around(name, &further, |writing| {
            values.iter().all(|(path, member)| match sizes {
                Some(_) => write(writing, *member, ""),
                None => write(writing, *member, &format!(r#" pos="{}""#, joined(path))),
            })
        })
    }

    /// Adds the values inside a list's members. False if those do not fit the type.
    fn flatten(
        &mut self,
        members: &[Cell],
        levels: &[Aggregate],
        path: &mut Vec<usize>,
        values: &mut Vec<Placed>,
    ) -> bool {
        for (index, &member) in members.iter().enumerate() {
            path.push(index);
            match (levels.get(1), self.model.pool.as_list(member)) {
                (None, _) => values.push((path.clone(), member)),
                (Some(inner), Some([])) if inner.sizes().0 == 0 => self.leave_out(),
                (Some(_), None) if member == Cell::UNSET && levels[0].optional => self.leave_out(),
                (Some(_), None | Some([])) => return false,
                (Some(_), Some(row)) => {
                    if !self.flatten(row, &levels[1..], path, values) {
                        return false;
                    }
                }
            }
            path.pop();
        }
        true
    }

    /// A gap in an ARRAY OF OPTIONAL is a nil element, of any name that may stand there.
    fn gap(&mut self, ty: Type, position: &str) {
        self.needs_version_2 = true;
        let schema = self.model.schema;
        let element_of = |member| match schema.is_entity(member) {
            true => Some(self.plans.name(self.concrete(member)?).to_owned()),
            false => Some(names::wrapper(self.plans.name(member))),
        };
        let name = match schema.unwrapped(ty) {
            Type::Entity(entity) => element_of(entity),
            Type::Select(select) => schema.members(select).iter().copied().find_map(element_of),
            Type::Generic | Type::GenericEntity => None,
            _ => Some(names::wrapper(self.wrapped_name(ty))),
        };
        match name {
            Some(name) => self.nil(&name, position),
            None => self.leave_out(),
        }
    }

    /// An element for each inner list, with its values as text.
    pub(super) fn rows(&mut self, name: &str, list: Cell, ty: Type) -> bool {
        let schema = self.model.schema;
        let (Type::Aggregate(outer), Some(rows)) =
            (schema.unwrapped(ty), self.model.pool.as_list(list))
        else {
            return false;
        };
        let row_name = names::wrapper(&names::row(
            self.wrapped_name(nesting(schema, ty).innermost),
        ));
        !self.reads_as_unset(list, ty)
            && self.around(name, "", |writing| {
                rows.iter()
                    .all(|&row| writing.text_element(&row_name, row, *outer.member, ""))
            })
    }
}
