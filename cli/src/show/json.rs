//! One instance, as a line of JSON.

use std::collections::BTreeMap;
use std::fmt::Display;

use express_runtime::{AttributeKind, Field, Finding, Instance, Logical};
use serde::Serialize;

#[derive(Serialize)]
struct Shown<'a> {
    #[serde(flatten)]
    instance: Instance<'a>,
    line: Option<usize>,
    derived: BTreeMap<String, Evaluated<Field<'a>>>,
    inverses: BTreeMap<String, Evaluated<Field<'a>>>,
    rules: BTreeMap<String, Evaluated<Logical>>,
    findings: &'a [Finding],
}

#[derive(Serialize)]
#[serde(untagged)]
enum Evaluated<T> {
    Value(T),
    Failed { error: String },
}

pub fn of(instance: Instance<'_>, findings: &[Finding]) -> serde_json::Result<String> {
    let attributes = |wanted| {
        let of_kind = instance.attributes().filter(|&(_, kind, _)| kind == wanted);
        by_name(of_kind.map(|(name, _, value)| (name, value)))
    };
    serde_json::to_string(&Shown {
        instance,
        line: instance.line(),
        derived: attributes(AttributeKind::Derived),
        inverses: attributes(AttributeKind::Inverse),
        rules: by_name(instance.verdicts()),
        findings,
    })
}

/// Two supertypes may each have a member of one name. The second is then `name.2`.
fn by_name<T>(
    members: impl Iterator<Item = (impl Display, Result<T, impl Display>)>,
) -> BTreeMap<String, Evaluated<T>> {
    let mut map = BTreeMap::new();
    for (name, value) in members {
        let mut key = name.to_string();
        let mut count = 1;
        while map.contains_key(&key) {
            count += 1;
            key = format!("{name}.{count}");
        }
        let failed = |error| Evaluated::Failed {
            error: format!("{error}"),
        };
        map.insert(key, value.map_or_else(failed, Evaluated::Value));
    }
    map
}
