//! Builds the tables that describe a schema to the runtime, as a generated crate has them.

use express_ir::bindings::Entries;
use express_ir::listing::{self, ListingKeys};
use express_ir::{
    AggregateType, AttributeSource, BodyId, Bound, DataType, Program, Subtypes, Underlying, Width,
};
use express_parser::ast::{AggregateKind, AttributeId, EntityId, Target, TypeId};
use express_runtime::Schema;
use express_runtime::generated::def::{self, Handle};
use express_runtime::generated::machine::{self, Entry};
use express_runtime::generated::{GlobalRule, Value};

use crate::natives;
use crate::numbering::{Numbering, kept, kept_text, kept_value};

pub(crate) fn schema(program: &Program<'_>, bindings: &Entries) -> &'static Schema {
    let listing = listing_of(program);
    let tables = Tables {
        program,
        numbering: Numbering::new(program),
        routines: kept_value(machine::Program::new(listing)),
    };

    let mut entities = Vec::new();
    let mut types = Vec::new();
    for &target in &program.order {
        match target {
            Target::Entity(id) => entities.push(kept_value(tables.entity(id))),
            Target::Type(id) => types.push(kept_value(tables.defined_type(id))),
            other => unreachable!("{other:?} has no table"),
        }
    }
    let informal = bindings.informal.iter().filter_map(|check| {
        let run = natives::informal(&check.native)?;
        Some(def::Informal {
            name: kept_text(&check.name),
            run: kept_value(run),
        })
    });
    kept_value(Schema {
        names: texts(&program.names),
        also_reads: &[],
        entities: kept(entities),
        types: kept(types),
        aliases: kept(program.aliases.iter().map(|alias| tables.alias(alias))),
        globals: kept(program.globals.iter().map(|global| tables.global(global))),
        informal: kept(informal),
        errata: kept(program.errata.iter().map(|erratum| tables.erratum(erratum))),
        labels: texts(&program.labels),
        owners: texts(&bindings.owners),
        belongs_to: texts(&bindings.belongs_to),
        xml: xml(&bindings.xml, &program.names[0]),
        listing,
        caches: def::Caches::new(),
    })
}

fn xml(xml: &express_ir::xml::Xml, schema: &str) -> def::Xml {
    def::Xml {
        root: kept_text(xml.root()),
        prefix: kept_text(xml.prefix()),
        is_written: xml.is_written(schema),
        repeats_officially: xml.repeats_officially(schema),
        namespaces: texts(&xml.namespaces(schema)),
        omitted: texts(&xml.omitted),
        inverses: texts(&xml.inverses),
        repeated_inverses: texts(&xml.repeated_inverses),
        flat_lists: texts(&xml.flat_lists),
        row_lists: texts(&xml.row_lists),
        knots: texts(&xml.knots),
    }
}

fn listing_of(program: &Program<'_>) -> def::Listing {
    let names = ListingKeys::new(program);
    let natives = program.functions.iter().filter_map(|function| {
        let native: Handle = kept_value(natives::function(function.native.as_deref()?)?);
        Some((kept_text(names.key(function.body)), native))
    });
    def::Listing {
        natives: kept(natives),
        text: listing::of_all(program, &names).leak(),
    }
}

fn texts(texts: &[String]) -> &'static [&'static str] {
    kept(texts.iter().map(|text| kept_text(text)))
}

struct Tables<'t> {
    program: &'t Program<'t>,
    numbering: Numbering,
    routines: &'static machine::Program,
}

impl Tables<'_> {
    fn entry(&self, body: BodyId) -> Entry {
        Entry {
            program: self.routines,
            position: body.0,
        }
    }

    fn derivation(&self, body: BodyId) -> Handle {
        let entry = self.entry(body);
        let compute: Box<dyn for<'m> Fn(&Value<'m>) -> Value<'m> + Sync> =
            Box::new(move |this| entry.value(this));
        kept_value(def::Derivation::Interpreted(Box::leak(compute)))
    }

    fn condition(&self, body: BodyId) -> Handle {
        let entry = self.entry(body);
        kept_value(def::Condition::Interpreted(Box::leak(Box::new(
            move |this: &Value<'_>| entry.verdict(this),
        ))))
    }

    fn global_body(&self, body: BodyId) -> Handle {
        let entry = self.entry(body);
        kept_value(def::GlobalBody::Interpreted(Box::leak(Box::new(
            move |rule: &mut GlobalRule<'_>| entry.global_rule(rule),
        ))))
    }

    fn entity(&self, id: EntityId) -> def::Entity {
        let schema = &*self.program.schema;
        let declared = &schema[id];
        let lowered = &self.program.entities[id.0];
        let unique = declared.unique.iter().map(|clause| def::Unique {
            label: kept_text(&clause.label.text),
            attributes: kept(
                clause
                    .attributes
                    .iter()
                    .map(|path| self.numbering.attr(path.target)),
            ),
        });
        def::Entity {
            name: kept_text(&declared.name.text),
            schema: lowered.home.as_deref().map(kept_text),
            is_abstract: declared.is_abstract,
            supertypes: kept(
                declared
                    .supertypes
                    .iter()
                    .map(|supertype| self.numbering.ty(supertype.target)),
            ),
            combinations: self.combinations(&lowered.combinations),
            attributes: kept(
                schema
                    .own_attributes(id)
                    .map(|attribute| self.attribute(attribute)),
            ),
            unique: kept(unique),
            rules: self.rules(&lowered.rules),
        }
    }

    fn combinations(&self, terms: &[Subtypes]) -> &'static [def::Subtypes] {
        kept(terms.iter().map(|term| match term {
            Subtypes::Entity(id) => def::Subtypes::Entity(self.numbering.ty(*id)),
            Subtypes::OneEntity(ids) => def::Subtypes::OneEntity(self.numbering.types(ids)),
            Subtypes::TotalOver(ids) => def::Subtypes::TotalOver(self.numbering.types(ids)),
            Subtypes::OneOf(terms) => def::Subtypes::OneOf(self.combinations(terms)),
            Subtypes::And(terms) => def::Subtypes::And(self.combinations(terms)),
            Subtypes::AndOr(terms) => def::Subtypes::AndOr(self.combinations(terms)),
        }))
    }

    fn attribute(&self, id: AttributeId) -> def::Attribute {
        let name = kept_text(&self.program.schema[id].name.text);
        let lowered = &self.program.entities[id.entity.0].attributes[id.index];
        let attribute = match &lowered.source {
            AttributeSource::Explicit {
                ty,
                is_optional: true,
            } => def::optional(name, self.data_type(ty)),
            AttributeSource::Explicit { ty, .. } => def::explicit(name, self.data_type(ty)),
            AttributeSource::Derived {
                body,
                holds_select: true,
            } => def::derived_select(name, self.derivation(*body)),
            AttributeSource::Derived { body, .. } => def::derived(name, self.derivation(*body)),
            AttributeSource::Inverse { ty, via } => {
                def::inverse(name, self.data_type(ty), self.numbering.attr(*via))
            }
        };
        match lowered.redeclares {
            Some(first) => attribute.redeclares(self.numbering.attr(first)),
            None => attribute,
        }
    }

    fn rules(&self, rules: &[express_ir::Rule]) -> &'static [def::Rule] {
        kept(rules.iter().map(|rule| def::Rule {
            label: kept_text(&rule.label),
            text: kept_text(&rule.text),
            reads: self.numbering.attrs(&rule.reads),
            check: self.condition(rule.body),
        }))
    }

    fn defined_type(&self, id: TypeId) -> def::Defined {
        let lowered = &self.program.types[id.0];
        let underlying = match &lowered.underlying {
            Underlying::Type(ty) => def::Underlying::Type(self.data_type(ty)),
            Underlying::Enumeration(items) => def::Underlying::Enumeration(texts(items)),
            Underlying::Select { members, nested } if nested.is_empty() => {
                def::Underlying::Select(self.numbering.types(members))
            }
            Underlying::Select { members, nested } => {
                def::Underlying::Nested(self.numbering.types(members), self.numbering.types(nested))
            }
        };
        def::Defined {
            name: kept_text(&self.program.schema[id].name.text),
            schema: lowered.home.as_deref().map(kept_text),
            underlying,
            rules: self.rules(&lowered.rules),
        }
    }

    fn data_type(&self, ty: &DataType) -> def::Type {
        match ty {
            DataType::Integer => def::Type::Integer,
            DataType::Real => def::Type::Real,
            DataType::Number => def::Type::Number,
            DataType::Logical => def::Type::Logical,
            DataType::Boolean => def::Type::Boolean,
            DataType::Generic => def::Type::Generic,
            DataType::GenericEntity => def::Type::GenericEntity,
            DataType::String(width) => def::Type::String(self.width(*width)),
            DataType::Binary(width) => def::Type::Binary(self.width(*width)),
            DataType::Entity(id) => def::Type::Entity(self.numbering.ty(*id)),
            DataType::Select(id) => def::Type::Select(self.numbering.ty(*id)),
            DataType::Defined(id) => def::Type::Defined(self.numbering.ty(*id)),
            DataType::Aggregate(aggregate) => self.aggregate(aggregate),
        }
    }

    fn aggregate(&self, aggregate: &AggregateType) -> def::Type {
        let of_kind = match aggregate.kind {
            AggregateKind::Array => def::array,
            AggregateKind::List => def::list,
            AggregateKind::Set => def::set,
            AggregateKind::Bag => def::bag,
            AggregateKind::General => def::general,
        };
        let member = kept_value(self.data_type(&aggregate.member));
        let mut ty = of_kind(
            self.bound(aggregate.low),
            self.bound(aggregate.high),
            member,
        );
        if aggregate.is_unique {
            ty = ty.unique();
        }
        if aggregate.is_sparse {
            ty = ty.sparse();
        }
        ty
    }

    fn width(&self, width: Width) -> def::Width {
        match width {
            Width::Any => def::Width::Any,
            Width::Max(size) => def::Width::Max(self.bound(size)),
            Width::Fixed(size) => def::Width::Fixed(self.bound(size)),
        }
    }

    fn bound(&self, bound: Bound) -> def::Bound {
        match bound {
            Bound::Open => def::Open,
            Bound::At(value) => def::At(value),
            Bound::Computed(body) => def::Computed(self.derivation(body)),
        }
    }

    fn global(&self, global: &express_ir::Global) -> def::Global {
        let target = Target::Algorithm(global.rule);
        let function = self
            .program
            .functions
            .iter()
            .find(|function| function.target == target);
        let native =
            function.and_then(|function| natives::global_rule(function.native.as_deref()?));
        let run: Handle = match native {
            Some(native) => kept_value(def::GlobalBody::Compiled(native)),
            None => self.global_body(self.program.body_of[&target]),
        };
        def::Global {
            name: kept_text(&self.program.schema[global.rule].name.text),
            schema: global.home.as_deref().map(kept_text),
            except_in: schemas(&global.except_in),
            rules: kept(
                global
                    .rules
                    .iter()
                    .map(|(label, text)| (kept_text(label), kept_text(text))),
            ),
            run,
        }
    }

    fn erratum(&self, erratum: &express_ir::Erratum) -> def::Erratum {
        def::Erratum {
            rule: kept_text(&erratum.rule),
            note: kept_text(&erratum.note),
            applies: if erratum.is_global {
                self.global_body(erratum.applies)
            } else {
                self.condition(erratum.applies)
            },
        }
    }

    fn alias(&self, alias: &express_ir::Alias) -> def::Alias {
        def::Alias {
            name: kept_text(&alias.name),
            ty: self.numbering.ty(alias.target),
            schemas: schemas(&alias.schemas),
        }
    }
}

fn schemas(runs: &express_ir::Schemas) -> def::Schemas {
    kept(runs.iter().map(|run| (run.start, run.end)))
}
