//! How a model's instances are written: for each layout its element, and its attributes in the XSD's order.

use std::cell::OnceCell;

use crate::formats::xml::forms::{self, Form, is_listed};
use crate::schema::def::{Attr, Ty, Type};
use crate::schema::{Layout, Schema};
use crate::store::AnyModel;

pub(in crate::formats::xml) struct ElementPlans<'m> {
    model: &'m AnyModel,
    pub(super) by_layout: Vec<ElementPlan>,
    declared_names: Vec<OnceCell<String>>,
}

pub(super) struct ElementPlan {
    /// The most specific entities, by their names.
    pub leaves: Vec<Ty>,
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

impl<'m> ElementPlans<'m> {
    pub fn of(model: &'m AnyModel) -> Self {
        let declarations = model.schema.entities.len() + model.schema.types.len();
        Self {
            model,
            by_layout: model
                .layouts
                .iter()
                .map(|layout| ElementPlan::of(layout))
                .collect(),
            declared_names: vec![OnceCell::new(); declarations],
        }
    }

    pub(super) fn of_instance(&self, index: u32) -> &ElementPlan {
        &self.by_layout[self.model.records[index as usize].layout as usize]
    }

    /// What XML calls an entity or a defined type.
    pub fn name(&self, ty: Ty) -> &str {
        self.declared_names[ty.index()].get_or_init(|| forms::declared_name(self.model.schema, ty))
    }

    /// Whether the target's element has an inverse that can list the referrer, which names it by that attribute.
    pub fn has_inverse_for(&self, target: u32, attr: Attr, referrer: u32) -> bool {
        let referrer = self.model.layout(referrer);
        let mut members = self.of_instance(target).members.iter();
        members.any(|member| member.is_inverse_of(self.model.schema, attr, referrer))
    }
}

impl Member {
    pub fn is_inverse_of(&self, schema: &Schema, attr: Attr, referrer: &Layout) -> bool {
        matches!(self.role, Role::Inverse { via, .. } if via == attr)
            && matches!(forms::nesting(schema, self.ty).innermost, Type::Entity(entity) if referrer.is(entity))
    }
}

impl ElementPlan {
    /// Whether the layout leaves out the attribute at that position.
    pub fn omits(&self, position: usize) -> bool {
        self.members.iter().any(|member| match member.role {
            Role::Explicit {
                position: own,
                form,
                ..
            } => own == position && form == Form::Omitted,
            Role::Inverse { .. } => false,
        })
    }

    fn of(layout: &Layout) -> Self {
        let schema = layout.schema;
        // Order and names must not depend on how a file has listed the parts of a complex instance.
        let usual = schema.layout_of_shape(&layout.shape_in_file());
        // The XSD restricts an entity that derives an element, which takes its inherited inverses away.
        let is_restricted = layout
            .columns
            .iter()
            .any(|column| column.derived && forms::form(schema, column) != Form::Attribute);
        let mut members = Vec::new();
        for attr in usual.attributes() {
            let is_repeated = is_listed(schema.xml.repeated_inverses, schema, attr);
            let is_kept = forms::is_kept_inverse(schema, attr);
            let (ty, role) = match (layout.column(attr), forms::inverse(schema, attr)) {
                (Some(column), _) => {
                    let role = Role::Explicit {
                        position: column.position,
                        form: forms::form(schema, column),
                        is_derived: column.derived,
                    };
                    (*column.ty, role)
                }
                (_, Some((ty, via))) if is_kept && !is_restricted => {
                    (ty, Role::Inverse { via, is_repeated })
                }
                _ => continue,
            };
            members.push(Member {
                name: forms::attribute_name(&usual, attr),
                ty,
                role,
            });
        }
        let mut leaves = Vec::from_iter(layout.leaves());
        leaves.sort_by_key(|&leaf| schema.type_name(leaf));
        Self { leaves, members }
    }
}
