//! Entities and their attributes.

use express_ir::xml::is_listed;
use express_parser::ast::*;
use express_vocabulary::xml::forms::{Departure, Form};
use express_vocabulary::xml::names;

use super::XsdWriter;
use super::common::{extension, optional_attribute};
use super::node::{Node, named, node};
use super::shapes::{Leaf, XsdShape};

impl XsdWriter<'_> {
    pub(super) fn first_supertype(&self, id: EntityId) -> Option<EntityId> {
        self.schema[id].supertypes.first()?.entity()
    }

    /// Whether the first supertypes lead from one entity to the other.
    fn extends(&self, subtype: EntityId, supertype: EntityId) -> bool {
        let mut chain = std::iter::successors(Some(subtype), |&id| self.first_supertype(id));
        chain.any(|id| id == supertype)
    }

    /// The first declarations of the attributes of these entities.
    fn declared(&self, entities: &[EntityId]) -> Vec<AttributeId> {
        let all = entities
            .iter()
            .flat_map(|&entity| self.schema.own_attributes(entity));
        all.filter(|&id| self.schema[id].redeclares.is_none())
            .collect()
    }

    pub(super) fn entity(&self, id: EntityId) -> Vec<Node> {
        let (name, entity) = (self.name(id), &self.schema[id]);
        let supertype = self.first_supertype(id);
        let supertype_name =
            self.own(supertype.map_or("Entity".to_owned(), |supertype| self.name(supertype)));
        let inherited = supertype.map_or(&[][..], |supertype| &self.schema[supertype].lineage);

        // A type extends only one other, so it repeats what further supertypes declare.
        let mut own = entity.lineage.clone();
        own.retain(|entity| !inherited.contains(entity));
        let members = self
            .declared(&own)
            .into_iter()
            .filter_map(|attribute| self.member(id, attribute));
        let (elements, attributes): (Vec<Node>, Vec<Node>) =
            members.partition(|member| member.kind == "element");
        let sequence = (!elements.is_empty()).then(|| node("sequence").children(elements));

        let restriction = self.restriction(id, inherited).map(|kept| {
            let restriction = node("restriction")
                .with("base", &supertype_name)
                .child(node("sequence").children(kept));
            named("complexType", format!("{name}-temp"))
                .with("abstract", true)
                .child(node("complexContent").child(restriction))
        });
        let base = if restriction.is_some() {
            self.own(format!("{name}-temp"))
        } else {
            supertype_name.clone()
        };
        let element = named("element", &name)
            .with("type", self.own(&name))
            .with_if(entity.is_abstract, "abstract", true)
            .with("substitutionGroup", supertype_name)
            .with("nillable", true);
        let content = extension(
            "complexContent",
            &base,
            sequence.into_iter().chain(attributes),
        );
        // A reference to an instance whose type does not extend this one has no other type to name.
        let is_extended_by_all = entity
            .family
            .iter()
            .all(|&subtype| self.extends(subtype, id));
        let ty = named("complexType", &name)
            .with_if(entity.is_abstract && is_extended_by_all, "abstract", true)
            .child(content);
        [Some(element), restriction, Some(ty)]
            .into_iter()
            .flatten()
            .collect()
    }

    fn derives(&self, entity: EntityId, attribute: AttributeId) -> bool {
        let mut own = self.schema[entity].attributes.iter();
        own.any(|own| {
            own.root == attribute
                && own.redeclares.is_some()
                && matches!(own.kind, AttributeKind::Derived(_))
        })
    }

    /// The inherited elements that stay, if the entity derives others. As in IFC4, no inverse stays.
    /// An element whose type has no name cannot be restricted, so with one of those all stay as they are.
    fn restriction(&self, id: EntityId, inherited: &[EntityId]) -> Option<Vec<Node>> {
        let mut kept = Vec::new();
        let mut drops_any = false;
        for attribute in self
            .declared(inherited)
            .into_iter()
            .filter(|&attribute| self.schema[attribute].is_explicit())
        {
            let Some(element) = self
                .member(id, attribute)
                .filter(|member| member.kind == "element")
            else {
                continue;
            };
            drops_any |= self.derives(id, attribute);
            if !self.schema[id]
                .lineage
                .iter()
                .any(|&entity| self.derives(entity, attribute))
            {
                element.attribute("type")?;
                kept.push(element);
            }
        }
        drops_any.then_some(kept)
    }

    fn member_name(&self, entity: EntityId, id: AttributeId) -> String {
        let name = &self.schema[id].name.text;
        let declared = self.declared(&self.schema[entity].lineage);
        let mut earlier = declared.iter().take_while(|&&other| other != id);
        let is_kept = |other: AttributeId| {
            let lists = [&self.xml.inverses, &self.xml.repeated_inverses];
            self.schema[other].is_explicit()
                || lists.iter().any(|list| is_listed(list, &self.path(other)))
        };
        let is_hidden =
            earlier.any(|&other| self.schema[other].name.text == *name && is_kept(other));
        names::attribute(&self.schema[id.entity].name.text, name, is_hidden)
    }

    /// What bindings call an attribute.
    fn path(&self, id: AttributeId) -> String {
        format!("{}.{}", self.schema[id.entity].name, self.schema[id].name)
    }

    fn departure(&self, path: &str) -> Option<Departure> {
        let lists = [
            (&self.xml.omitted, Departure::Omitted),
            (&self.xml.flat_lists, Departure::Flat),
            (&self.xml.row_lists, Departure::Rows),
        ];
        let mut asked_for = lists.into_iter().filter(|(list, _)| is_listed(list, path));
        asked_for.next().map(|(_, departure)| departure)
    }

    /// An attribute as an element or an XML attribute of an entity; `None` if it is left out.
    fn member(&self, entity: EntityId, id: AttributeId) -> Option<Node> {
        let attribute = &self.schema[id];
        let path = self.path(id);
        let name = self.member_name(entity, id);
        let shape = XsdShape::of(self.schema, &attribute.ty);
        let element = named("element", &name);
        let holding = |content: Vec<Node>| node("complexType").children(content);

        match attribute.kind {
            AttributeKind::Explicit { .. } => {}
            AttributeKind::Inverse(_) if is_listed(&self.xml.repeated_inverses, &path) => {
                return Some(
                    element
                        .with("type", self.type_name(shape.member))
                        .with("nillable", true)
                        .occurring(0, shape.sizes().1),
                );
            }
            AttributeKind::Inverse(_) if is_listed(&self.xml.inverses, &path) => {
                return Some(
                    element
                        .with("nillable", true)
                        .with("minOccurs", 0)
                        .child(holding(self.holder(&shape))),
                );
            }
            _ => return None,
        }

        let is_derived_below = self.schema[id.entity]
            .family
            .iter()
            .any(|&subtype| self.derives(subtype, id));
        let form = shape.form(self.departure(&path));
        let may_be_absent =
            attribute.is_optional() || is_derived_below || shape.may_lack_a_form(form);
        let element = match (form, shape.leaf) {
            (Form::Omitted, _) => return None,
            (Form::Attribute, _) => return Some(self.xml_attribute(&name, &attribute.ty, &shape)),
            (Form::Rows, _) => {
                element.child(holding(vec![node("sequence").child(self.row(&shape))]))
            }
            (Form::Instance, Leaf::Entity(entity)) => element
                .with("type", self.own(self.name(entity)))
                .with("nillable", true),
            (_, Leaf::Binary) if shape.levels.is_empty() => {
                element.with("type", self.type_name(&attribute.ty))
            }
            _ => element
                .with_if(attribute.is_optional(), "nillable", true)
                .child(holding(self.holder(&shape))),
        };
        Some(element.with_if(may_be_absent, "minOccurs", 0))
    }

    fn xml_attribute(&self, name: &str, ty: &Type, shape: &XsdShape<'_>) -> Node {
        let restricted = |restriction: Node| {
            named("attribute", name)
                .with("use", "optional")
                .child(node("simpleType").child(restriction))
        };
        match (ty, self.width(ty)) {
            (_, Some(width)) => restricted(width),
            _ if shape.levels.is_empty() => optional_attribute(name, &self.type_name(ty)),
            (Type::Named(reference), _) if shape.is_flat() => optional_attribute(
                name,
                &self.own(names::flat_list(&self.name(reference.target))),
            ),
            _ => restricted(self.flat_list(shape)),
        }
    }
}
