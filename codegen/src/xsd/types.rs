//! Defined types, selects, and the wrappers that give a value an element of its own.

use express_ir::constant_bound;
use express_parser::ast::*;
use express_vocabulary::xml::names;

use super::XsdWriter;
use super::common::{enumeration, extension, facet, list_of};
use super::node::{Node, named, node};
use super::shapes::{Leaf, XsdShape, sizes};

/// Validators build a state for each member that a bound counts, so a larger one is left open.
const MAX_OCCURS: u64 = 1000;

fn named_type(id: TypeId) -> Type {
    Type::Named(Reference {
        name: Name::default(),
        target: Target::Type(id),
    })
}

impl XsdWriter<'_> {
    /// The name of the XSD type of a value that is no aggregate, with its prefix.
    pub(super) fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Integer => format!("xs:{}", names::INTEGER),
            Type::Real { .. } | Type::Number => format!("xs:{}", names::REAL),
            Type::Boolean => "xs:boolean".to_owned(),
            Type::Logical => self.own("logical"),
            Type::Binary(_) => self.own(names::BINARY),
            Type::Named(reference) => self.own(self.name(reference.target)),
            _ => "xs:normalizedString".to_owned(),
        }
    }

    /// The restriction of a string to its width, if it has one.
    pub(super) fn width(&self, ty: &Type) -> Option<Node> {
        let Type::String(Some(width)) = ty else {
            return None;
        };
        let size = constant_bound(self.schema, &width.size)?.max(0);
        let facets = width
            .fixed
            .then(|| facet("minLength", size))
            .into_iter()
            .chain([facet("maxLength", size)]);
        Some(
            node("restriction")
                .with("base", self.type_name(ty))
                .children(facets),
        )
    }

    fn item_type(&self, shape: &XsdShape<'_>) -> String {
        match shape.leaf {
            Leaf::Binary => "xs:hexBinary".to_owned(),
            _ => self.type_name(shape.member),
        }
    }

    /// The restriction that gives a list as text, with its bounds.
    pub(super) fn flat_list(&self, shape: &XsdShape<'_>) -> Node {
        let (least, most) = shape.sizes();
        let facets = [
            (least != 1).then(|| facet("minLength", least)),
            most.map(|most| facet("maxLength", most)),
        ];
        node("restriction")
            .child(list_of(&self.item_type(shape)))
            .children(facets.into_iter().flatten())
    }

    fn aggregate_attributes(&self, item: &str, shape: &XsdShape<'_>) -> [Node; 3] {
        let attribute = |name: &str| node("attribute").with("ref", self.own(name));
        [
            attribute("itemType").with("fixed", item),
            attribute("cType").with("fixed", shape.kinds()),
            attribute("arraySize").with("use", "optional"),
        ]
    }

    /// The content of an element that holds a select's value, or an aggregate's members.
    pub(super) fn holder(&self, shape: &XsdShape<'_>) -> Vec<Node> {
        let (least, most) = shape.sizes();
        let (least, most) = (
            least.min(MAX_OCCURS),
            most.filter(|&most| most <= MAX_OCCURS)
                .map(|most| most.max(least)),
        );
        let one_element = |name: &str| {
            node("sequence").child(node("element").with("ref", name).occurring(least, most))
        };
        let (item, content) = match shape.leaf {
            Leaf::Select(id) => (
                self.own(self.name(id)),
                node("group")
                    .with("ref", self.own(self.name(id)))
                    .occurring(least, most),
            ),
            Leaf::Entity(id) => match &self.heads(&[Target::Entity(id)])[..] {
                [only] => (only.clone(), one_element(only)),
                several => (
                    self.own(self.name(id)),
                    choice(several).occurring(least, most),
                ),
            },
            Leaf::Anything => (self.own("Entity"), one_element(&self.own("Entity"))),
            _ => {
                let wrapper = self.wrapper(shape.member);
                (wrapper.clone(), one_element(&wrapper))
            }
        };
        let attributes =
            (!shape.levels.is_empty()).then(|| self.aggregate_attributes(&item, shape));
        std::iter::once(content)
            .chain(attributes.into_iter().flatten())
            .collect()
    }

    /// The elements that stand for these entities and types, and for all their subtypes.
    /// An element substitutes only for that of its entity's first supertype.
    fn heads(&self, members: &[Target]) -> Vec<String> {
        let schema = self.schema;
        let mut names = Vec::new();
        let mut entities = std::collections::BTreeSet::new();
        for &member in members {
            match member {
                Target::Entity(id) => entities.extend(&schema[id].family),
                Target::Type(id) => names.push(self.wrapper(&named_type(id))),
                _ => {}
            }
        }
        let is_head = |id: &&EntityId| {
            self.first_supertype(**id)
                .is_none_or(|supertype| !entities.contains(&supertype))
        };
        let mut heads: Vec<String> = entities
            .iter()
            .filter(is_head)
            .map(|&id| self.own(self.name(id)))
            .collect();
        heads.sort_by_key(|name| name.to_ascii_uppercase());
        names.sort_by_key(|name| name.to_ascii_uppercase());
        names.dedup();
        [heads, names].concat()
    }

    /// What wrappers call a type.
    fn wrapped_name(&self, ty: &Type) -> String {
        let with_prefix = self.type_name(ty);
        match ty {
            Type::String(_) => "string",
            _ => with_prefix.rsplit(':').next().unwrap_or_default(),
        }
        .to_owned()
    }

    fn wrapper(&self, ty: &Type) -> String {
        let base = self.type_name(ty);
        let shape = XsdShape::of(self.schema, ty);
        let is_text = shape.is_flat() || shape.levels.is_empty();
        self.demand(names::wrapper(&self.wrapped_name(ty)), |name| {
            let content = extension(
                if is_text {
                    "simpleContent"
                } else {
                    "complexContent"
                },
                &base,
                [self.instance_attributes()],
            );
            named("element", name)
                .with("nillable", true)
                .child(node("complexType").child(content))
        })
    }

    /// The element of one inner list.
    pub(super) fn row(&self, shape: &XsdShape<'_>) -> Node {
        let inner = XsdShape {
            levels: shape.levels[1..].to_vec(),
            ..*shape
        };
        let item = self.wrapped_name(shape.member);
        let name = names::row(&item);
        let (least, _) = sizes(self.schema, shape.levels[0]);
        let least = least.min(1);
        let element = named("element", names::wrapper(&name));
        let list = self.flat_list(&inner);
        let declaration = named("simpleType", &name).child(list.clone());

        // The root's attributes have `Seq-anyURI`, and an entity called `Seq` may have `Seq-temp`.
        if !matches!(&*item, "anyURI" | "temp") {
            let ty = self.demand(name.clone(), |_| declaration.clone());
            // An earlier row of such values may have other bounds.
            if self.on_demand.borrow()[&name] == Some(declaration) {
                return element.with("type", ty).occurring(least, None);
            }
        }
        let element = element.child(node("simpleType").child(list));
        element.occurring(least, None)
    }

    pub(super) fn defined_type(&self, id: TypeId) -> Vec<Node> {
        let (name, defined) = (self.name(id), &self.schema[id]);
        let own = named_type(id);
        let shape = XsdShape::of(self.schema, &own);
        let complex = || named("complexType", &name);
        match (&defined.underlying, shape.leaf) {
            (_, Leaf::Select(base)) if shape.levels.is_empty() => {
                vec![named("group", &name).child(choice(&self.heads(&self.schema[base].members)))]
            }
            (Underlying::Enumeration(_), _) => {
                let items: Vec<String> = defined
                    .items
                    .iter()
                    .map(|item| item.to_ascii_lowercase())
                    .collect();
                vec![enumeration(
                    &name,
                    "xs:string",
                    items.iter().map(String::as_str),
                )]
            }
            _ if !shape.levels.is_empty() && shape.is_flat() => {
                let attributes = self.aggregate_attributes(&self.item_type(&shape), &shape);
                let list = names::flat_list(&name);
                vec![
                    complex().child(extension("simpleContent", &self.own(&list), attributes)),
                    named("simpleType", list).child(self.flat_list(&shape)),
                ]
            }
            _ if !shape.levels.is_empty() => vec![complex().children(self.holder(&shape))],
            (Underlying::Type(ty), Leaf::Binary) => {
                vec![complex().child(extension("simpleContent", &self.type_name(ty), []))]
            }
            (Underlying::Type(ty), Leaf::Text | Leaf::Word) => {
                let restriction = self
                    .width(ty)
                    .unwrap_or_else(|| node("restriction").with("base", self.type_name(ty)));
                vec![named("simpleType", &name).child(restriction)]
            }
            // Another name for an entity needs no type of its own.
            _ => Vec::new(),
        }
    }
}

fn choice(elements: &[String]) -> Node {
    node("choice").children(
        elements
            .iter()
            .map(|name| node("element").with("ref", name)),
    )
}
