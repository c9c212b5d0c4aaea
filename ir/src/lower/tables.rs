//! Lowers declarations to what the runtime's tables say of them.

use express_parser::Schema;
use express_parser::ast::{
    self, AggregateKind, AttributeId, AttributeKind, EntityId, ExprKind, Reference, ScopeId,
    Target, Ty, Type, TypeId, UnaryOp,
};
use express_parser::print::Printer;

use super::{Bodies, Whole, algorithms};
use crate::{
    AggregateType, Attribute, AttributeSource, Bound, DataType, DefinedType, Entity, Rule,
    Subtypes, Underlying, Width,
};

pub(super) fn entity(whole: &Whole<'_>, id: EntityId, bodies: &mut Bodies) -> Entity {
    let schema = whole.schema;
    let attributes = schema
        .own_attributes(id)
        .map(|id| attribute(whole, id, bodies))
        .collect();
    let mut rules = Vec::new();
    for own in &schema[id].rules {
        let reads = attributes_read(schema, id, &own.condition);
        rules.push(Rule {
            reads,
            ..rule(whole, &schema[id].name, own, bodies)
        });
    }
    Entity {
        home: home(whole, schema[id].scope),
        combinations: combinations(schema, id),
        attributes,
        rules,
    }
}

pub(super) fn defined_type(whole: &Whole<'_>, id: TypeId, bodies: &mut Bodies) -> DefinedType {
    let schema = whole.schema;
    let defined = &schema[id];
    let underlying = match &defined.underlying {
        _ if schema.is_select(id) => {
            let mut nested = schema.selects_within(id);
            nested.retain(|&inner| inner != id && !schema[inner].rules.is_empty());
            Underlying::Select {
                members: defined.members.clone(),
                nested,
            }
        }
        ast::Underlying::Type(ty) => Underlying::Type(data_type(whole, ty, bodies)),
        _ => Underlying::Enumeration(
            defined
                .items
                .iter()
                .map(|item| item.to_ascii_uppercase())
                .collect(),
        ),
    };
    let rules = defined
        .rules
        .iter()
        .map(|own| rule(whole, &defined.name, own, bodies))
        .collect();
    DefinedType {
        home: home(whole, defined.scope),
        underlying,
        rules,
    }
}

fn home(whole: &Whole<'_>, scope: ScopeId) -> Option<String> {
    let name = whole.schema.schema_name(scope);
    (name != whole.main).then(|| name.to_owned())
}

fn rule(
    whole: &Whole<'_>,
    declarer: &ast::Name,
    rule: &ast::DomainRule,
    bodies: &mut Bodies,
) -> Rule {
    let name = format!("{declarer}.{}", rule.label);
    Rule {
        label: rule.label.text.clone(),
        text: Printer::new(whole.schema).expression(&rule.condition),
        reads: Vec::new(),
        body: bodies.add(algorithms::condition(whole, name, &rule.condition)),
    }
}

/// The attributes of SELF that a rule names; if it hands SELF to a function, the entity's own too.
fn attributes_read(schema: &Schema, entity: EntityId, condition: &ast::Expr) -> Vec<AttributeId> {
    let is_self = |expr: &ast::Expr| match &expr.kind {
        ExprKind::Group(base, _) => matches!(base.kind, ExprKind::SelfValue),
        other => matches!(other, ExprKind::SelfValue),
    };
    let mut read = Vec::new();
    let mut add = |id: AttributeId| {
        if !read.contains(&id) {
            read.push(id);
        }
    };
    condition.walk(&mut |expr| match &expr.kind {
        ExprKind::Attribute {
            base, candidates, ..
        } if base.as_deref().is_none_or(is_self) => {
            candidates.iter().copied().for_each(&mut add);
        }
        ExprKind::Call(
            Reference {
                target: Target::Algorithm(_),
                ..
            },
            arguments,
        ) if arguments.iter().any(is_self) => {
            schema
                .own_attributes(entity)
                .filter(|&id| schema[id].is_explicit())
                .for_each(&mut add);
        }
        _ => {}
    });
    read
}

fn attribute(whole: &Whole<'_>, id: AttributeId, bodies: &mut Bodies) -> Attribute {
    let schema = whole.schema;
    let attribute = &schema[id];
    let source = match &attribute.kind {
        AttributeKind::Explicit { optional } => AttributeSource::Explicit {
            ty: data_type(whole, &attribute.ty, bodies),
            is_optional: *optional,
        },
        AttributeKind::Derived(value) => {
            let name = format!("{}.{}", schema[id.entity].name, attribute.name);
            let body = bodies.add(algorithms::derivation(whole, name, value, &attribute.ty));
            AttributeSource::Derived {
                body,
                holds_select: holds_select(schema, &attribute.ty),
            }
        }
        AttributeKind::Inverse(path) => AttributeSource::Inverse {
            ty: data_type(whole, &attribute.ty, bodies),
            via: schema[path.target].root,
        },
    };
    Attribute {
        source,
        redeclares: (attribute.root != id).then_some(attribute.root),
    }
}

/// Whether a type is a select, or an aggregate of one.
fn holds_select(schema: &Schema, ty: &Type) -> bool {
    match schema.aggregate(ty) {
        Some(aggregate) => holds_select(schema, &aggregate.member),
        None => matches!(ty.ty(), Ty::Defined(id) if schema.is_select(id)),
    }
}

fn combinations(schema: &Schema, entity: EntityId) -> Vec<Subtypes> {
    let mut constraints: Vec<_> = schema.constraint_ids().map(|id| &schema[id]).collect();
    constraints.retain(|constraint| constraint.entity.entity() == Some(entity));
    constraints.sort_by_key(|constraint| constraint.name.key());

    let of_constraints = constraints
        .iter()
        .flat_map(|constraint| &constraint.combinations);
    let mut all: Vec<Subtypes> = schema[entity]
        .combinations
        .iter()
        .chain(of_constraints)
        .map(subtypes)
        .collect();
    for constraint in constraints {
        if !constraint.total_over.is_empty() {
            all.push(Subtypes::TotalOver(
                constraint
                    .total_over
                    .iter()
                    .filter_map(Reference::entity)
                    .collect(),
            ));
        }
    }
    all
}

fn subtypes(expression: &ast::Subtypes) -> Subtypes {
    let plain = |term: &ast::Subtypes| match term {
        ast::Subtypes::Entity(reference) => reference.entity(),
        _ => None,
    };
    let all = |terms: &[ast::Subtypes]| terms.iter().map(subtypes).collect();
    match expression {
        ast::Subtypes::Entity(_) => {
            Subtypes::Entity(plain(expression).expect("the checker has found the entity"))
        }
        ast::Subtypes::OneOf(terms) => match terms.iter().map(plain).collect() {
            Some(entities) => Subtypes::OneEntity(entities),
            None => Subtypes::OneOf(all(terms)),
        },
        ast::Subtypes::And(terms) => Subtypes::And(all(terms)),
        ast::Subtypes::AndOr(terms) => Subtypes::AndOr(all(terms)),
    }
}

fn data_type(whole: &Whole<'_>, ty: &Type, bodies: &mut Bodies) -> DataType {
    match ty {
        Type::Integer => DataType::Integer,
        Type::Real { .. } => DataType::Real,
        Type::Number => DataType::Number,
        Type::Logical => DataType::Logical,
        Type::Boolean => DataType::Boolean,
        Type::Generic { entity: true, .. } => DataType::GenericEntity,
        Type::Generic { .. } => DataType::Generic,
        Type::String(stated) => DataType::String(width(whole, stated.as_deref(), bodies)),
        Type::Binary(stated) => DataType::Binary(width(whole, stated.as_deref(), bodies)),
        Type::Named(reference) => match reference.target {
            Target::Type(id) if whole.schema.is_select(id) => DataType::Select(id),
            Target::Type(id) => DataType::Defined(id),
            Target::Entity(id) => DataType::Entity(id),
            other => unreachable!("the checker lets no type be {other:?}"),
        },
        Type::Aggregate(aggregate) => {
            let (low, high) = match &aggregate.bounds {
                Some((low, high)) => (bound(whole, low, bodies), bound(whole, high, bodies)),
                None if aggregate.kind == AggregateKind::Array => (Bound::Open, Bound::Open),
                None => (Bound::At(0), Bound::Open),
            };
            DataType::Aggregate(Box::new(AggregateType {
                kind: aggregate.kind,
                low,
                high,
                is_unique: aggregate.unique,
                is_sparse: aggregate.optional,
                member: data_type(whole, &aggregate.member, bodies),
            }))
        }
    }
}

fn width(whole: &Whole<'_>, stated: Option<&ast::Width>, bodies: &mut Bodies) -> Width {
    match stated {
        None => Width::Any,
        Some(width) if width.fixed => Width::Fixed(bound(whole, &width.size, bodies)),
        Some(width) => Width::Max(bound(whole, &width.size, bodies)),
    }
}

fn bound(whole: &Whole<'_>, bound: &ast::Expr, bodies: &mut Bodies) -> Bound {
    match constant_bound(whole.schema, bound) {
        Some(value) => Bound::At(value),
        None if matches!(bound.kind, ExprKind::Indeterminate) => Bound::Open,
        None => Bound::Computed(bodies.add(algorithms::bound(whole, bound))),
    }
}

/// A bound or a width that the tables hold as a number. XML's layout depends on which those are.
pub fn constant_bound(schema: &Schema, bound: &ast::Expr) -> Option<i64> {
    let literal = |expr: &ast::Expr| match expr.kind {
        ExprKind::Integer(value) => Some(value),
        _ => None,
    };
    match &bound.kind {
        ExprKind::Unary(UnaryOp::Minus, operand) => literal(operand).map(|value| -value),
        ExprKind::Name(Reference {
            target: Target::Constant(id),
            ..
        }) => literal(&schema[*id].value),
        _ => literal(bound),
    }
}
