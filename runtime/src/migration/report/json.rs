//! A migration's report as JSON.

use std::fmt::{self, Display, Formatter};

use super::{Change, Consequence, NewFinding, Product, Report, separated};
use crate::report::json::string;

impl Report {
    /// The report as one line of JSON.
    pub fn json(&self) -> impl Display {
        fmt::from_fn(|f| {
            let (from, to, losses) = (string(&self.from), string(&self.to), self.losses());
            write!(f, r#"{{"from":{from},"to":{to},"losses":{losses}"#)?;
            write_list(f, "changes", &self.changes, write_change)?;
            write_list(f, "new_findings", &self.new_findings, write_new_finding)?;
            write_list(f, "consequences", &self.consequences, write_consequence)?;
            write_list(f, "unchecked", &self.unchecked, |f, text| {
                string(text).fmt(f)
            })?;
            f.write_str("}")
        })
    }
}

/// A field that follows another.
fn write_list<T>(
    f: &mut Formatter<'_>,
    name: &str,
    members: &[T],
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    write!(f, r#","{name}":["#)?;
    separated(f, ",", members, write)?;
    f.write_str("]")
}

fn write_instances(f: &mut Formatter<'_>, instances: &[u64]) -> fmt::Result {
    write_list(f, "instances", instances, |f, number| number.fmt(f))
}

fn write_change(f: &mut Formatter<'_>, change: &Change) -> fmt::Result {
    let Change { count, is_loss, .. } = change;
    let (kind, subject) = (change.kind.name(), string(&change.subject));
    write!(
        f,
        r#"{{"kind":"{kind}","subject":{subject},"count":{count},"loss":{is_loss}"#
    )?;
    if change.is_accepted {
        f.write_str(r#","accepted":true"#)?;
    }
    write_list(f, "values", &change.values, |f, (value, instances)| {
        write!(f, r#"{{"value":{}"#, string(value))?;
        write_instances(f, instances)?;
        f.write_str("}")
    })?;
    f.write_str("}")
}

fn write_new_finding(f: &mut Formatter<'_>, finding: &NewFinding) -> fmt::Result {
    write!(f, r#"{{"kind":"{}","rule":"#, finding.kind)?;
    match &finding.rule {
        Some(rule) => string(rule).fmt(f)?,
        None => f.write_str("null")?,
    }
    write!(
        f,
        r#","count":{},"severity":"{}""#,
        finding.count, finding.severity
    )?;
    write_instances(f, &finding.instances)?;
    f.write_str("}")
}

fn write_consequence(f: &mut Formatter<'_>, consequence: &Consequence) -> fmt::Result {
    write!(f, r#"{{"kind":"{}""#, consequence.harm.name())?;
    write_list(f, "products", &consequence.products, write_product)?;
    f.write_str("}")
}

fn write_product(f: &mut Formatter<'_>, product: &Product) -> fmt::Result {
    let (number, entity) = (product.number, string(&product.entity));
    write!(f, r#"{{"instance":{number},"entity":{entity},"labels":{{"#)?;
    separated(f, ",", &product.labels, |f, (name, text)| {
        write!(f, "{}:{}", string(name), string(text))
    })?;
    f.write_str("}}")
}
