//! TYPEOF, USEDIN and ROLESOF.

use super::members::Members;
use super::value::Text;
use super::value::TextType;
use super::{Value, schema, spend};
use crate::logical::Logical;
use crate::schema::def::{AggregateKind, Attr, Ty};

/// Looking through this many types costs as much as a step of a rule.
const TYPES_PER_STEP: usize = 8;

/// Stands for a literal that names no type of the schema: no value is of it.
pub const fn no_such_type(_literal: &str) -> Ty {
    Ty::NONE
}

impl<'m> Value<'m> {
    /// `'SCHEMA.TYPE' IN TYPEOF(self)`.
    #[inline]
    pub fn is(&self, ty: Ty) -> Logical {
        self.layout()
            .map_or_else(|| self.is_of_defined(ty), |layout| layout.is(ty))
            .into()
    }

    fn is_of_defined(&self, ty: Ty) -> bool {
        let members = schema().members(ty);
        schema()
            .chain(self.ty())
            .any(|own| own == ty || members.contains(&own))
    }

    /// `SIZEOF([..] * TYPEOF(self))`.
    pub fn count_types(&self, types: &[Ty]) -> Self {
        Self::count_of(types.iter().filter(|&&ty| self.is(ty).is_true()).count())
    }

    /// TYPEOF.
    pub fn type_of(&self) -> Self {
        let names = match self.layout() {
            Some(layout) => layout.type_names(),
            None => &self.names_of_plain_type(),
        };
        spend(names.len());
        let names = names
            .iter()
            .map(|name| Self::Text(Text::Borrowed(name), TextType::Name));
        Members::new(AggregateKind::Set, 1, names.collect()).into()
    }

    /// TYPEOF of anything but an instance.
    fn names_of_plain_type(&self) -> Vec<&'static str> {
        let schema = schema();
        let mut names = Vec::new();
        if schema.defined(self.ty()).is_some() {
            spend(schema.types.len() / TYPES_PER_STEP);
            for ty in schema.defined_types().filter(|&ty| self.is_of_defined(ty)) {
                names.extend(schema.qualified_names(ty).iter().map(String::as_str));
            }
        }
        let simple: &[&str] = match self {
            Self::Integer(..) => &["INTEGER", "REAL", "NUMBER"],
            Self::Real(..) => &["REAL", "NUMBER"],
            Self::Logical(Logical::Unknown, _) => &["LOGICAL"],
            Self::Logical(..) => &["BOOLEAN", "LOGICAL"],
            Self::Text(..) => &["STRING"],
            Self::Binary(..) => &["BINARY"],
            _ => &[],
        };
        names.extend(simple);
        names.extend(self.kind().map(|kind| match kind {
            AggregateKind::General => "LIST",
            _ => kind.keyword(),
        }));
        names
    }

    /// `USEDIN(self, 'SCHEMA.ENTITY.ATTRIBUTE')`.
    pub fn used_in(&self, entity: Ty, via: Attr) -> Self {
        let mut found = Vec::new();
        if let Self::Instance(model, index) = self {
            let via = model.schema.root(via);
            model.each_referrer(*index, entity, via, |referrer| {
                found.push(Self::Instance(model, referrer))
            });
        }
        bag(found)
    }

    /// `USEDIN(self, '')`: each instance once for each attribute through which it refers.
    pub fn users(&self) -> Self {
        let (mut found, mut last) = (Vec::new(), None);
        if let Self::Instance(model, index) = self {
            model.each_use(*index, None, |used| {
                if last.replace(used) != Some(used) && used.via != Attr::NONE {
                    found.push(Self::Instance(model, used.referrer));
                }
            });
        }
        bag(found)
    }

    /// USEDIN with a role that the rule computes.
    pub fn used_in_role(&self, role: impl Into<Self>) -> Self {
        let named = |role: &str| {
            let (qualified, attribute) = role.rsplit_once('.')?;
            let is_named = |&ty: &Ty| {
                schema()
                    .qualified_names(ty)
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(qualified))
            };
            let (_, name) = qualified.split_once('.')?;
            let aliases = schema()
                .aliases
                .iter()
                .filter(|alias| alias.name.eq_ignore_ascii_case(name));
            // Namesakes have consecutive numbers.
            let first = schema().entity_named(name);
            let namesakes = first
                .into_iter()
                .flat_map(|first| schema().entity_types().skip(first.index()));
            let entity = namesakes
                .take_while(|&ty| schema().type_name(ty).eq_ignore_ascii_case(name))
                .chain(
                    aliases
                        .map(|alias| alias.ty)
                        .filter(|&ty| schema().is_entity(ty)),
                )
                .find(is_named)?;
            Some((entity, schema().layout(entity).attribute_named(attribute)?))
        };
        match &role.into() {
            Self::Text(role, _) if role.is_empty() => self.users(),
            Self::Text(role, _) => named(role).map_or_else(
                || bag(Vec::new()),
                |(entity, via)| self.used_in(entity, via),
            ),
            _ => bag(Vec::new()),
        }
    }

    /// ROLESOF.
    pub fn roles_of(&self) -> Self {
        let mut roles = Vec::new();
        if let Self::Instance(model, index) = self {
            model.each_use(*index, None, |used| roles.push(used.via));
        }
        spend(roles.len());
        roles.dedup();
        let mut names = Vec::new();
        for via in roles.into_iter().filter(|&via| via != Attr::NONE) {
            let attribute = schema().attribute(via).name.to_ascii_uppercase();
            let entities = schema().qualified_names(via.entity);
            spend(entities.len() - 1);
            let role = |entity| Self::Text(format!("{entity}.{attribute}").into(), TextType::Name);
            names.extend(entities.iter().map(role));
        }
        Members::new(AggregateKind::Set, 1, names).into()
    }
}

fn bag(members: Vec<Value<'_>>) -> Value<'_> {
    spend(members.len());
    Members::new(AggregateKind::Bag, 1, members).into()
}
