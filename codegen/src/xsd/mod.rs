//! A schema as XSD, by the conventions of IFC4's. `express_vocabulary::xml` has those that files follow too.

mod common;
mod complex;
mod entities;
mod node;
mod shapes;
mod types;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use express_ir::xml::Xml;
use express_parser::Schema;
use express_parser::ast::Target;
use express_vocabulary::xml::names::{self, Declaration};

use crate::{Bindings, Error};
use node::{Node, node};

/// The XSD of a schema's models in XML. The bindings' `[xml]` table has what departs from the conventions.
///
/// ```
/// use express_codegen::{Bindings, Source};
///
/// let text = "SCHEMA shop; ENTITY item; price : REAL; END_ENTITY; END_SCHEMA;";
/// let schema = express_codegen::check(&[Source::new("shop.exp", text)]).schema.unwrap();
/// let xsd = express_codegen::xsd(&schema, &Bindings::default())?;
/// assert!(xsd.contains(r#"<xs:attribute name="price" type="xs:double" use="optional"/>"#));
/// # Ok::<(), express_codegen::Error>(())
/// ```
///
/// # Errors
/// If the bindings give the root a name that the XSD needs for something else.
pub fn xsd(schema: &Schema, bindings: &Bindings) -> Result<String, Error> {
    let writer = XsdWriter {
        schema,
        xml: &bindings.entries.xml,
        on_demand: RefCell::default(),
    };
    express_parser::with_deep_stack(move || writer.document())
}

struct XsdWriter<'s> {
    schema: &'s Schema,
    xml: &'s Xml,
    /// The wrappers and rows that something has referred to, by name.
    on_demand: RefCell<BTreeMap<String, Option<Node>>>,
}

impl XsdWriter<'_> {
    fn name(&self, target: impl Into<Target>) -> String {
        let target = target.into();
        let Some((name, scope)) = self.schema.declaration(target) else {
            return String::new();
        };
        let declaration = Declaration {
            home: self.schema.schema_name(scope),
            name: &name.text,
            is_entity: matches!(target, Target::Entity(_)),
            is_hidden: self.is_hidden(target),
        };
        declaration.name_in(self.xml.root())
    }

    /// Whether another schema has an entity or a type with a better claim to its name.
    fn is_hidden(&self, target: Target) -> bool {
        let schema = self.schema;
        let rank = |scope| names::rank(schema.schema_name(scope), schema.name());
        let Some((name, home)) = schema.declaration(target) else {
            return false;
        };
        let key = name.key();
        let rivals = schema.schemas().filter_map(|scope| scope.names.get(&key));
        rivals
            .filter(|rival| matches!(rival, Target::Entity(_) | Target::Type(_)))
            .filter_map(|&rival| schema.declaration(rival))
            .any(|(own, scope)| own.is(&name.text) && rank(scope) < rank(home))
    }

    /// A name of this XSD, with its prefix.
    fn own(&self, name: impl Display) -> String {
        format!("{}:{name}", self.xml.prefix())
    }

    /// Declares something once, when it is first referred to. It gives the name with its prefix.
    fn demand(&self, name: String, declare: impl FnOnce(&str) -> Node) -> String {
        if !self.on_demand.borrow().contains_key(&name) {
            self.on_demand.borrow_mut().insert(name.clone(), None);
            let declaration = declare(&name);
            self.on_demand
                .borrow_mut()
                .insert(name.clone(), Some(declaration));
        }
        self.own(name)
    }

    fn document(self) -> Result<String, Error> {
        // What an algorithm declares never stands in a file.
        let is_global = |&target: &Target| {
            self.schema
                .declaration(target)
                .is_some_and(|(_, scope)| self.schema[scope].parent.is_none())
        };
        let mut targets: Vec<Target> = self.schema.declarations().filter(is_global).collect();
        targets.sort_by_cached_key(|&target| {
            (
                matches!(target, Target::Type(_)),
                self.name(target).to_ascii_uppercase(),
            )
        });

        let mut all = self.document_types();
        for target in targets {
            match target {
                Target::Entity(id) => all.extend(self.entity(id)),
                Target::Type(id) => all.extend(self.defined_type(id)),
                _ => {}
            }
        }
        all.extend(self.complex_entity());
        all.extend(self.base_types());
        all.extend(self.on_demand.take().into_values().flatten());
        check_names(&all)?;

        let namespace = self.xml.namespaces(self.schema.name()).remove(0);
        let root = node("schema")
            .with("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
            .with(&format!("xmlns:{}", self.xml.prefix()), &namespace)
            .with("targetNamespace", &namespace)
            .with("elementFormDefault", "qualified")
            .with("attributeFormDefault", "unqualified");
        Ok(format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}",
            root.children(all)
        ))
    }
}

fn check_names(all: &[Node]) -> Result<(), Error> {
    let mut seen = BTreeSet::new();
    for declaration in all {
        let space = if declaration.kind.ends_with("Type") {
            "type"
        } else {
            declaration.kind
        };
        let name = declaration.attribute("name").unwrap_or_default();
        if !seen.insert((space, name)) {
            return Err(Error::Invalid(format!(
                "the XSD needs the name `{name}` for itself; give the root another"
            )));
        }
    }
    Ok(())
}
