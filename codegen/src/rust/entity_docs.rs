//! The rustdoc page of an entity.

use express_parser::ast::{AttributeId, EntityId, Target};

use super::docs::{fenced, links, rule_line};
use super::module::Module;

pub(super) fn page(module: &Module<'_>, id: EntityId) -> String {
    let schema = module.schema;
    let entity = &schema[id];
    let view = module.names.view(id);
    let kind = if entity.is_abstract {
        "abstract entity"
    } else {
        "entity"
    };
    let supertypes = entity.lineage.iter().rev().skip(1).copied();
    let referrers = module.context.referrers.get(&Target::Entity(id));
    let has_rules = |&id: &EntityId| !schema[id].rules.is_empty() || !schema[id].unique.is_empty();

    let mut text = format!(
        "The {kind} `{}`; [`{view}`] reads its instances.\n",
        entity.name
    );
    text += &links(module, "Supertypes", supertypes.clone());
    text += &links(module, "Subtypes", direct_subtypes(module, id));
    text += &links(
        module,
        "Referred to by",
        referrers.into_iter().flatten().copied(),
    );
    text += &attribute_table(module, id);
    text += &own_rules(module, id);
    text += &links(module, "Inherits rules from", supertypes.filter(has_rules));
    text
}

fn direct_subtypes(module: &Module<'_>, id: EntityId) -> Vec<EntityId> {
    let schema = module.schema;
    let mut subtypes = schema[id].family.clone();
    subtypes.retain(|&subtype| {
        schema[subtype]
            .supertypes
            .iter()
            .any(|supertype| supertype.entity() == Some(id))
    });
    subtypes.sort_by_key(|&subtype| &module.names.types[&Target::Entity(subtype)].name);
    subtypes
}

fn own_rules(module: &Module<'_>, id: EntityId) -> String {
    let mut lines = Vec::new();
    for clause in &module.schema[id].unique {
        lines.push(format!(
            "UNIQUE {} : {};",
            clause.label,
            module.printer().unique(clause)
        ));
    }
    lines.extend(module.program.entities[id.0].rules.iter().map(rule_line));
    if lines.is_empty() {
        return String::new();
    }
    format!("\n# Rules\n\n{}", fenced(lines))
}

fn attribute_table(module: &Module<'_>, id: EntityId) -> String {
    let attributes = module.schema.file_attributes(id);
    if attributes.is_empty() {
        return String::new();
    }
    let mut table =
        "\n# Attributes in file order\n\n| # | attribute | type | declared by |\n|---|---|---|---|\n".to_owned();
    for (number, attribute) in (1..).zip(attributes) {
        table += &row(module, number, attribute);
    }
    table
}

fn row(module: &Module<'_>, number: usize, id: AttributeId) -> String {
    let attribute = &module.schema[id];
    let name = &attribute.name;
    // A bound may hold any text, which a table cell cannot.
    let ty = module.printer().data_type(&attribute.ty);
    let ty = ty.replace('`', "'").replace('|', "\\|");
    let optional = if attribute.is_optional() {
        "OPTIONAL "
    } else {
        ""
    };
    let derived = if attribute.is_explicit() {
        ""
    } else {
        ", derived: `*` in a file"
    };
    let declarer = &module.schema[id.entity].name;
    format!("| {number} | `{name}` | `{optional}{ty}`{derived} | `{declarer}` |\n")
}
