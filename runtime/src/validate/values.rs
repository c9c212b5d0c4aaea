//! Checks an attribute's value against its type, and runs the rules of the defined types in it.

use super::Ranked;
use super::instance::{Checker, unmet_size};
use super::plan::Planned;
use super::rules;
use crate::eval::{self, Value};
use crate::finding::{Finding, Kind};
use crate::logical::Logical;
use crate::schema::Column;
use crate::schema::def::{Ty, Type, Underlying, Width};
use crate::store::cell::{Cell, tag};
use crate::store::{Binary, Field};

/// One attribute gets at most this many findings about its members' types.
const MAX_PER_ATTRIBUTE: usize = 10;

/// Whether a value is checked against the type that spells it, or against a redeclaration of that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypePass {
    Declared,
    Narrowed,
}

impl Checker<'_> {
    #[inline]
    pub(super) fn column(&mut self, column: &Column, cell: Cell) {
        self.attr = column.attr;
        self.first_of_attribute = self.found.len();
        match (cell.tag(), column.derived) {
            (tag::DERIVED, true) => {}
            (_, true) => self.fault(&format!(
                "is derived here, so it should be *, but is {}",
                self.brief(cell)
            )),
            (tag::UNSET, _) if column.optional => {}
            (tag::UNSET, _) => self.fault("is required, but is $"),
            (tag::DERIVED, _) => self.fault("is not derived here, so it cannot be *"),
            _ => {
                self.value(cell, column.ty, TypePass::Declared);
                for narrowed in &column.narrowed {
                    if self.faults_of_attribute().next().is_none() {
                        self.value(cell, narrowed, TypePass::Narrowed);
                    }
                }
            }
        }
    }

    /// What has been reported so far about the type of the current attribute's value.
    fn faults_of_attribute(&self) -> impl Iterator<Item = &Finding> {
        self.found[self.first_of_attribute..]
            .iter()
            .map(|(_, finding)| finding)
            .filter(|finding| finding.kind == Kind::Attribute)
    }

    fn brief(&self, cell: Cell) -> String {
        match self.model.origin().field(cell) {
            Field::Instance(instance) => {
                format!(
                    "#{}, which is {}",
                    instance.number(),
                    instance.entity_name()
                )
            }
            other => other.brief(),
        }
    }

    /// The attribute's name, with the index of each list on the way to the value.
    fn place(&self) -> (&'static str, String) {
        let name = self.model.schema.attribute(self.attr).name;
        let mut place = name.to_owned();
        for index in &self.path {
            place = format!("{place}[{index}]");
        }
        (name, place)
    }

    #[cold]
    pub(super) fn fault(&mut self, problem: &str) {
        let earlier = self.faults_of_attribute().count();
        let (name, place) = self.place();
        let message = match earlier {
            ..MAX_PER_ATTRIBUTE => format!("{place} {problem}"),
            MAX_PER_ATTRIBUTE => {
                format!("{name} has more faults, from {place} on, which are not listed")
            }
            _ => return,
        };
        self.report(Finding {
            attribute: Some(name),
            ..Finding::new(Kind::Attribute, message)
        });
    }

    /// Whether the value is of the right kind; if not, that has been reported.
    #[inline]
    pub(super) fn value(&mut self, cell: Cell, ty: &'static Type, pass: TypePass) -> bool {
        self.fits(cell, ty, pass) || self.mismatch(cell, ty)
    }

    #[cold]
    fn mismatch(&mut self, cell: Cell, ty: &'static Type) -> bool {
        let schema = self.model.schema;
        match self.model.origin().field(cell) {
            // Reading has reported these, and what they stand for is anyone's guess.
            Field::Invalid(_) => {}
            Field::Typed(typed) if matches!(typed.value(), Field::Invalid(_)) => {}
            Field::Instance(instance) if instance.layout().is_foreign => {}
            Field::Dangling(number) if self.model.surroundings.external.contains(&number) => {}
            Field::Dangling(number) if self.model.surroundings.skipped.contains(&number) => {
                self.fault(&format!("refers to #{number}, which could not be read"))
            }
            Field::Dangling(number) => {
                self.fault(&format!("refers to #{number}, which does not exist"))
            }
            field => {
                let wanted = schema.describe(ty);
                let plain = schema.describe(schema.plain(ty));
                let hint = match (schema.plain(ty), field) {
                    (Type::Defined(_), Field::Item(_)) => ", which is not one of its items",
                    (Type::Select(_), Field::Typed(_) | Field::Instance(_)) => "",
                    (Type::Select(_), _) => ", which does not name its type",
                    (Type::Real, Field::Integer(_)) => ", which lacks a decimal point",
                    _ => "",
                };
                let plain = if plain == wanted {
                    String::new()
                } else {
                    format!(" ({plain})")
                };
                self.fault(&format!(
                    "should be {wanted}{plain}, but is {}{hint}",
                    self.brief(cell)
                ));
            }
        }
        false
    }

    #[inline]
    fn fits(&mut self, cell: Cell, ty: &'static Type, pass: TypePass) -> bool {
        let pool = &self.model.pool;
        match (ty, cell.tag()) {
            (Type::Entity(wanted) | Type::Select(wanted), tag::INSTANCE) => {
                let fits = self.model.layout(cell.instance_index()).is(*wanted);
                if fits && matches!(ty, Type::Select(_)) {
                    self.select_rules(cell, *wanted);
                }
                fits
            }
            (Type::Defined(defined), _) => self.fits_defined(cell, *defined, pass),
            (Type::Real | Type::Number, _) if cell.is_real() => cell.as_real().is_finite(),
            (Type::Aggregate(aggregate), tag::LIST) => {
                self.aggregate(cell, aggregate, pass);
                true
            }
            (Type::Integer | Type::Number, tag::INTEGER) | (Type::Logical, tag::LOGICAL) => true,
            (Type::Integer | Type::Number, tag::WIDE) => pool.number(cell).is_none(),
            (Type::Boolean, tag::LOGICAL) => cell.as_logical() != Logical::Unknown,
            (Type::String(Width::Any), tag::TEXT) | (Type::GenericEntity, tag::INSTANCE) => true,
            (Type::String(width), tag::TEXT) => {
                self.width(pool.str(cell).chars().count(), *width, "characters")
            }
            (Type::Binary(width), tag::BINARY) => {
                self.width(Binary::length_of(pool.str(cell)), *width, "bits")
            }
            (Type::Select(select), tag::TYPED) => self.fits_select(cell, *select, pass),
            (Type::Generic, _) => pool.number(cell).is_none(),
            (_, tag::TYPED) if pass == TypePass::Narrowed => self.fits(pool.inner(cell), ty, pass),
            (Type::Real, tag::INTEGER) => pass == TypePass::Narrowed,
            _ => false,
        }
    }

    fn fits_select(&mut self, cell: Cell, select: Ty, pass: TypePass) -> bool {
        let schema = self.model.schema;
        let inner = self.model.pool.inner(cell);
        let members = schema.members(select);
        let is_member = match pass {
            TypePass::Declared => !schema.is_entity(cell.ty()) && members.contains(&cell.ty()),
            TypePass::Narrowed => schema.chain(cell.ty()).any(|ty| members.contains(&ty)),
        };
        if is_member && pass == TypePass::Declared && !self.fits_defined(inner, cell.ty(), pass) {
            let wanted = match schema.defined(cell.ty()).map(|defined| &defined.underlying) {
                Some(Underlying::Type(ty)) => schema.describe(schema.plain(ty)),
                _ => "one of its items".to_owned(),
            };
            if inner.tag() != tag::INVALID {
                self.fault(&format!(
                    "is {}, but {} holds {wanted}",
                    self.brief(cell),
                    schema.type_name(cell.ty())
                ));
            }
        } else if is_member {
            self.select_rules(cell, select);
        }
        is_member
    }

    fn fits_defined(&mut self, cell: Cell, ty: Ty, pass: TypePass) -> bool {
        let model = self.model;
        let pool = &model.pool;
        let Some(defined) = model.schema.defined(ty) else {
            return false;
        };
        let fits = match (&defined.underlying, cell.tag()) {
            (_, tag::TYPED) if pass == TypePass::Narrowed => {
                let renames = |ty: Ty, base: Ty| model.schema.chain(ty).any(|link| link == base);
                (renames(cell.ty(), ty) || renames(ty, cell.ty()))
                    && self.fits_defined(pool.inner(cell), ty, pass)
            }
            (Underlying::Type(underlying), _) => self.fits(cell, underlying, pass),
            (Underlying::Enumeration(items), tag::ITEM) => items.contains(&pool.str(cell)),
            (Underlying::Enumeration(items), tag::LOGICAL) => {
                items.contains(&cell.as_logical().letter())
            }
            _ => false,
        };
        if fits && !defined.rules.is_empty() {
            self.type_rules(cell, ty);
        }
        fits
    }

    /// Runs the rules of a select, and of those inside it that admit the value.
    #[inline]
    fn select_rules(&mut self, cell: Cell, select: Ty) {
        let Some(defined) = self.model.schema.defined(select) else {
            return;
        };
        if !defined.rules.is_empty() {
            self.type_rules(cell, select);
        }
        if let Underlying::Nested(_, nested) = defined.underlying {
            for &inner in nested {
                let is_admitted = match cell.tag() {
                    tag::INSTANCE => self.model.layout(cell.instance_index()).is(inner),
                    _ => self.model.schema.members(inner).contains(&cell.ty()),
                };
                if is_admitted {
                    self.type_rules(cell, inner);
                }
            }
        }
    }

    fn type_rules(&mut self, cell: Cell, ty: Ty) {
        let model = self.model;
        let this = || Value::load_defined(model, cell, ty);
        for &Planned {
            rule, condition, ..
        } in self.plan.rules_of_type(ty)
        {
            let verdict = eval::evaluate(model, || condition.on(&this()));
            if verdict.is_ok_and(|verdict| !verdict.is_false()) {
                continue;
            }
            // One finding for each rule and attribute: it shows the first value that breaks the rule.
            let kind = if verdict.is_ok() {
                Kind::Where
            } else {
                Kind::Evaluation
            };
            let is_repeat = |(_, earlier): &Ranked| {
                let names = earlier
                    .rule
                    .as_deref()
                    .and_then(|name| name.split_once('.'));
                earlier.kind == kind && names == Some((model.schema.type_name(ty), rule.label))
            };
            if !self.found[self.first_of_attribute..].iter().any(is_repeat)
                && let Some(finding) = rules::violation(model, ty, rule, verdict, &this)
            {
                let (name, place) = self.place();
                let message = format!("{place}: {}", finding.message);
                let values = vec![("SELF", model.origin().field(cell).untyped().brief())];
                self.report(Finding {
                    attribute: Some(name),
                    message,
                    values,
                    ..finding
                });
            }
        }
    }

    fn width(&mut self, length: usize, width: Width, unit: &str) -> bool {
        if !self.plan.checks_attributes {
            return true;
        }
        let (low, high) = match width {
            Width::Any => (None, None),
            Width::Max(bound) => (None, self.bound(bound)),
            Width::Fixed(bound) => {
                let size = self.bound(bound);
                (size, size)
            }
        };
        if let Some(wanted) = unmet_size(length, low, high) {
            self.fault(&format!("should have {wanted} {unit}, but has {length}"));
        }
        true
    }
}
