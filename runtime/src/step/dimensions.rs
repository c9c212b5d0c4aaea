//! The global rule `compatible_dimension`. As published it tries every point against every context;
//! this hands each context's dimension down to its items instead.

use std::cell::LazyCell;

use super::founding::{FoundingNames, attribute, entity};
use crate::eval::{GlobalRule, Value};
use crate::logical::Logical;
use crate::schema::def::Attr;
use crate::store::AnyModel;

/// `compatible_dimension`: its rule on points, and then that on directions.
pub fn compatible_dimension(rule: &mut GlobalRule<'_>) {
    let model = rule.model();
    let dimensions = LazyCell::new(|| Dimensions::of(model));
    rule.check(|| dimensions.all_agree("cartesian_point", "coordinates"));
    rule.check(|| dimensions.all_agree("direction", "direction_ratios"));
}

/// The dimensions of the contexts that each instance is in.
struct Dimensions<'m> {
    model: &'m AnyModel,
    /// That of each geometric context which states one.
    values: Vec<Value<'m>>,
    /// For each instance, positions in `values`. Two that differ are enough, as no size equals both.
    of_instances: Vec<[Option<u32>; 2]>,
}

impl<'m> Dimensions<'m> {
    fn of(model: &'m AnyModel) -> Self {
        const CONTEXT: &str = "geometric_representation_context";
        let schema = model.schema;
        let names = FoundingNames::of(schema);
        let dimension = attribute(schema, CONTEXT, "coordinate_space_dimension");
        let representations = attribute(schema, CONTEXT, "representations_in_context");

        let mut all = Self {
            model,
            values: Vec::new(),
            of_instances: vec![[None; 2]; model.records.len()],
        };
        let mut waiting = Vec::new();
        for context in model.population(entity(schema, CONTEXT)) {
            let context = Value::Instance(model, context);
            let value = context.get(dimension);
            if value.is_indeterminate() {
                continue;
            }
            all.values.push(value);
            for representation in context.get(representations).members() {
                if let Value::Instance(_, index) = representation
                    && model.layout(index).is(names.representation)
                {
                    add_referred(model, index, |via| via == names.items, &mut waiting);
                }
            }
            while let Some(index) = waiting.pop() {
                if all.add_latest(index) && model.layout(index).is(names.item) {
                    add_referred(model, index, |via| via != Attr::NONE, &mut waiting);
                }
            }
        }
        all
    }

    /// Gives an instance the last of `values`, and tells whether that is news.
    fn add_latest(&mut self, index: u32) -> bool {
        let latest = self.values.len() - 1;
        let known = &mut self.of_instances[index as usize];
        let free = match *known {
            [None, _] => 0,
            [Some(first), None]
                if self.values[first as usize]
                    .ne(&self.values[latest])
                    .is_true() =>
            {
                1
            }
            _ => return false,
        };
        known[free] = Some(latest as u32);
        true
    }

    /// Whether no instance of the entity has a list whose size differs from a dimension of its own.
    fn all_agree(&self, entity_name: &str, list_name: &str) -> Logical {
        let Self { model, .. } = *self;
        let list = attribute(model.schema, entity_name, list_name);
        let disagrees = |index: u32| {
            let size = Value::Instance(model, index).get(list).hi_index();
            let mut own = self.of_instances[index as usize].into_iter().flatten();
            own.any(|position| size.ne(&self.values[position as usize]).is_true())
        };
        let instances = model.population(entity(model.schema, entity_name));
        (!instances.into_iter().any(disagrees)).into()
    }
}

fn add_referred(
    model: &AnyModel,
    index: u32,
    is_wanted: impl Fn(Attr) -> bool,
    all: &mut Vec<u32>,
) {
    model.each_reference(index, |target, used| {
        if is_wanted(used.via) {
            all.push(target);
        }
    });
}
