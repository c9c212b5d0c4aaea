//! Takes the snapshot of a checked schema.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::Schema;
use express_parser::ast::*;
use express_parser::print::Printer;

use super::readings::{Reading, Setting, readings};
use super::shape::shape;
use super::{Aspect, Declaration, Fact, Kind, Snapshot};
use express_ir::fingerprint::fingerprint;

impl Snapshot {
    /// The facts of a checked schema.
    pub fn of(schema: &Schema) -> Self {
        express_parser::with_deep_stack(|| Self {
            schema: schema.name().to_owned(),
            declarations: declarations(schema),
            is_from_schema: true,
        })
    }
}

/// A declaration, and the name of the schema or algorithm that it stands in.
struct Captured<'s> {
    declaration: Declaration,
    home: &'s Name,
}

fn declarations(schema: &Schema) -> BTreeMap<String, Declaration> {
    let mut all: Vec<Captured<'_>> = schema
        .declarations()
        .filter_map(|target| capture(schema, target))
        .collect();
    // The schema's own declarations come first, so that they keep their plain names.
    all.sort_by_cached_key(|Captured { home, .. }| (!home.is(schema.name()), home.key()));

    let mut declarations = BTreeMap::new();
    for Captured {
        mut declaration,
        home,
    } in all
    {
        // A type inside an algorithm may share its name with one outside.
        if declarations.contains_key(&declaration.name.to_ascii_lowercase()) {
            declaration.name = format!("{home}.{}", declaration.name);
        }
        declarations.insert(declaration.name.to_ascii_lowercase(), declaration);
    }
    add_readings(&mut declarations);
    declarations
}

/// A file has no algorithm's text, so it says what each one reads. Keywords and variables are left out.
fn add_readings(declarations: &mut BTreeMap<String, Declaration>) {
    let names = BTreeSet::from_iter(declarations.keys().cloned());
    for algorithm in declarations
        .values_mut()
        .filter(|declaration| declaration.has(Aspect::Body))
    {
        // A global rule's WHERE rules are facts of their own, and its name is no part of what it reads.
        let body = algorithm
            .lines
            .iter()
            .skip(1)
            .take_while(|line| *line != "WHERE");
        let text = body.fold(algorithm.head.clone(), |text, line| text + " " + line);
        let found = readings(&text, Setting::Elsewhere);
        let kept = found.iter().filter(|reading| match reading {
            Reading::Name(name) => names.contains(name),
            Reading::Combined(name) => found.contains(&Reading::Attribute(name.clone())),
            _ => true,
        });
        let words = Vec::from_iter(kept.map(Reading::to_string));
        algorithm
            .facts
            .push(Fact::new(Aspect::Reads, "", words.join(" ")));
    }
}

/// `None` for what a snapshot records as part of another declaration.
fn capture(schema: &Schema, target: Target) -> Option<Captured<'_>> {
    let (own_name, scope) = schema.declaration(target)?;
    let name = schema.distinct_name(target)?;
    let mut declaration = match target {
        Target::Entity(id) => entity(schema, id, name),
        Target::Type(id) => defined_type(schema, id, name),
        // Nested algorithms and constants are part of the body around them.
        _ if schema[scope].parent.is_some() => return None,
        Target::Algorithm(id) => algorithm(schema, id, name),
        Target::Constant(id) => constant(schema, id, name),
        _ => return None,
    };

    for (alias, used) in schema.schemas().flat_map(|scope| &scope.used) {
        if *used == target && !own_name.is(alias) {
            declaration.facts.push(Fact::new(Aspect::Alias, alias, ""));
        }
    }
    let home = &schema[scope].name;
    Some(Captured { declaration, home })
}

fn entity(schema: &Schema, id: EntityId, name: String) -> Declaration {
    let entity = &schema[id];
    let printer = Printer::anonymous(schema);
    let mut declaration = Declaration::new(name, Kind::Entity, String::new());
    let facts = &mut declaration.facts;

    let supertypes: Vec<String> = entity
        .supertypes
        .iter()
        .map(|supertype| printer.reference(supertype))
        .collect();
    if !supertypes.is_empty() {
        facts.push(Fact::new(Aspect::Supertypes, "", supertypes.join(", ")));
    }
    let subtypes = combinations(schema, id);
    if !subtypes.is_empty() {
        facts.push(Fact::new(Aspect::Subtypes, "", subtypes));
    }
    if entity.is_abstract {
        facts.push(Fact::new(Aspect::Abstract, "", ""));
    }

    for attribute in &entity.attributes {
        facts.push(attribute_fact(schema, attribute));
    }
    for clause in &entity.unique {
        facts.push(Fact::new(
            Aspect::Unique,
            &clause.label,
            printer.unique(clause),
        ));
    }
    facts.extend(rule_facts(schema, &entity.rules));
    declaration
}

fn defined_type(schema: &Schema, id: TypeId, name: String) -> Declaration {
    let printer = Printer::anonymous(schema);
    let mut facts = Vec::new();
    let (kind, head) = match &schema[id].underlying {
        Underlying::Type(ty) => (Kind::Type, printer.data_type(ty)),
        Underlying::Enumeration(enumeration) => {
            for item in &enumeration.listed {
                facts.push(Fact::new(Aspect::Item, item, ""));
            }
            if schema.is_ordered(id) {
                facts.push(Fact::new(Aspect::Ordered, "", ""));
            }
            (Kind::Enumeration, choice_head(enumeration))
        }
        Underlying::Select(select) => {
            for member in &select.listed {
                facts.push(Fact::new(Aspect::Member, printer.reference(member), ""));
            }
            (Kind::Select, choice_head(select))
        }
    };
    facts.extend(rule_facts(schema, &schema[id].rules));
    Declaration {
        facts,
        ..Declaration::new(name, kind, head)
    }
}

fn algorithm(schema: &Schema, id: AlgorithmId, name: String) -> Declaration {
    let algorithm = &schema[id];
    let printer = Printer::anonymous(schema);
    let kind = match algorithm.kind {
        AlgorithmKind::Function => Kind::Function,
        AlgorithmKind::Procedure => Kind::Procedure,
        AlgorithmKind::Rule => Kind::Rule,
    };

    // The head is what follows the keyword and the name.
    let prefix = format!("{} {}", kind.word(), algorithm.name.text);
    let signature = printer.signature(id);
    let head = signature[prefix.len()..].trim_start().to_owned();

    let mut facts = vec![
        Fact::new(Aspect::Body, "", fingerprint(schema, id)),
        Fact::new(Aspect::Shape, "", shape(schema, id)),
    ];
    if kind == Kind::Rule && !algorithm.locals.is_empty() {
        let names: Vec<String> = algorithm
            .locals
            .iter()
            .map(|(local, _)| schema[*local].name.key())
            .collect();
        facts.push(Fact::new(Aspect::Locals, "", names.join(" ")));
    }
    facts.extend(rule_facts(schema, &algorithm.rules));
    let lines = printer.algorithm(id);
    Declaration {
        name,
        kind,
        head,
        facts,
        lines,
    }
}

fn constant(schema: &Schema, id: ConstantId, name: String) -> Declaration {
    // The head is what follows the name and a space.
    let text = Printer::anonymous(schema).constant(id);
    let head = text[schema[id].name.text.len() + 1..].to_owned();
    Declaration::new(name, Kind::Constant, head)
}

fn rule_facts(schema: &Schema, rules: &[DomainRule]) -> impl Iterator<Item = Fact> {
    rules.iter().map(move |rule| {
        let condition = Printer::anonymous(schema).expression(&rule.condition);
        Fact {
            regroups: regroups(schema, &rule.condition),
            ..Fact::new(Aspect::Where, &rule.label, condition)
        }
    })
}

fn regroups(schema: &Schema, expression: &Expr) -> bool {
    let mut regroups = true;
    expression.walk(&mut |part| {
        if let ExprKind::Operation(operator, left, right) = &part.kind {
            regroups &= !Printer::new(schema).depends_on_grouping(*operator, left, right);
        }
    });
    regroups
}

fn attribute_fact(schema: &Schema, attribute: &Attribute) -> Fact {
    let aspect = match attribute.kind {
        AttributeKind::Explicit { .. } if attribute.redeclares.is_some() => Aspect::Redeclares,
        AttributeKind::Explicit { .. } => Aspect::Attribute,
        AttributeKind::Derived(_) => Aspect::Derive,
        AttributeKind::Inverse(_) => Aspect::Inverse,
    };
    let mut value = Printer::anonymous(schema).attribute(attribute);
    if attribute.redeclares.is_some() {
        let root_entity = &schema[attribute.root.entity].name;
        let root_attribute = &schema[attribute.root].name;
        value = format!("SELF\\{root_entity}.{root_attribute} : {value}");
    }
    Fact {
        regroups: matches!(&attribute.kind, AttributeKind::Derived(value) if regroups(schema, value)),
        ..Fact::new(aspect, &attribute.name, value)
    }
}

/// All that an enumeration or a select says, apart from its list.
fn choice_head<T>(choice: &Choice<T>) -> String {
    let mut words = Vec::new();
    if choice.extensible {
        words.push("EXTENSIBLE".to_owned());
    }
    if choice.entities_only {
        words.push("GENERIC_ENTITY".to_owned());
    }
    if let Some(base) = &choice.based_on {
        words.push(format!("BASED_ON {}", base.name));
    }
    words.join(" ")
}

/// All that SUPERTYPE OF and SUBTYPE_CONSTRAINTs say of an entity, with operands sorted.
fn combinations(schema: &Schema, id: EntityId) -> String {
    let printer = Printer::anonymous(schema);
    let mut all = Vec::new();
    if let Some(subtypes) = &schema[id].combinations {
        all.push(printer.subtypes(&sorted(printer, subtypes)));
    }
    for constraint_id in schema.constraint_ids() {
        let constraint = &schema[constraint_id];
        if constraint.entity.entity() != Some(id) {
            continue;
        }
        if let Some(subtypes) = &constraint.combinations {
            all.push(printer.subtypes(&sorted(printer, subtypes)));
        }
        if !constraint.total_over.is_empty() {
            all.push(total_over(&constraint.total_over));
        }
    }
    all.sort();
    all.join("; ")
}

fn total_over(subtypes: &[Reference]) -> String {
    let mut names: Vec<&str> = subtypes
        .iter()
        .map(|subtype| subtype.name.text.as_str())
        .collect();
    names.sort_by_key(|name| name.to_ascii_lowercase());
    format!("TOTAL_OVER({})", names.join(", "))
}

fn sorted(printer: Printer<'_>, subtypes: &Subtypes) -> Subtypes {
    let mut subtypes = subtypes.clone();
    if let Subtypes::OneOf(terms) | Subtypes::And(terms) | Subtypes::AndOr(terms) = &mut subtypes {
        *terms = terms.iter().map(|term| sorted(printer, term)).collect();
        terms.sort_by_cached_key(|term| printer.subtypes(term).to_ascii_lowercase());
    }
    subtypes
}
