//! How the instances of one layout are written: their element, and their attributes in the XSD's order.

use crate::formats::xml::forms::{self, Form, is_listed};
use crate::schema::Layout;
use crate::schema::def::{Attr, Type};

pub(super) struct Plan {
    pub members: Vec<Member>,
}

pub(super) struct Member {
    pub name: String,
    pub ty: Type,
    pub role: Role,
}

pub(super) enum Role {
    Explicit {
        position: usize,
        form: Form,
        is_derived: bool,
    },
    /// With `is_repeated`, each referrer is an element of the attribute's name, and no element holds them.
    Inverse { via: Attr, is_repeated: bool },
}

impl Plan {
    pub fn of(layout: &Layout) -> Self {
        let schema = layout.schema;
        // The XSD restricts an entity that derives an element, which takes its inherited inverses away.
        let is_restricted = layout
            .columns
            .iter()
            .any(|column| column.derived && forms::form(schema, column) != Form::Attribute);
        let mut members = Vec::new();
        for attr in layout.attributes() {
            let is_repeated = is_listed(schema.xml.repeated_inverses, schema, attr);
            let is_kept = is_repeated || is_listed(schema.xml.inverses, schema, attr);
            let (ty, role) = match (layout.column(attr), forms::inverse(schema, attr)) {
                (Some(column), _) => {
                    let form = forms::form(schema, column);
                    (
                        *column.ty,
                        Role::Explicit {
                            position: column.position,
                            form,
                            is_derived: column.derived,
                        },
                    )
                }
                (_, Some((ty, via))) if is_kept && !is_restricted => {
                    (ty, Role::Inverse { via, is_repeated })
                }
                _ => continue,
            };
            members.push(Member {
                name: forms::name(layout, attr),
                ty,
                role,
            });
        }
        Self { members }
    }

    pub fn carries(&self, attr: Attr) -> bool {
        self.members
            .iter()
            .any(|member| matches!(member.role, Role::Inverse { via, .. } if via == attr))
    }
}
