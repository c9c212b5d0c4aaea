//! Finds the tables that lead from one schema to another, in order.

use std::collections::VecDeque;

use super::table::Table;
use crate::error::Error;
use crate::schema::{Schema, plain_name};

impl Table {
    /// The schemas that it leads through, in order.
    fn stations(&self) -> Vec<String> {
        let names = self.from.iter().chain(&self.between).chain(&self.to);
        names.map(|name| plain_name(name)).collect()
    }

    /// The table as it applies to one step, if it does.
    fn for_step(&self, from: &str, to: &str) -> Option<Self> {
        let stations = self.stations();
        let start = stations.iter().position(|name| name == from)?;
        let end = stations.iter().rposition(|name| name == to)?;
        (start != end).then(|| {
            if start < end {
                self.clone()
            } else {
                self.reversed()
            }
        })
    }
}

/// The shortest way through the tables' stations, with both ends.
fn way(tables: &[&Table], from: &str, to: &str) -> Option<Vec<String>> {
    let mut seen = vec![from.to_owned()];
    let mut ways = VecDeque::from([seen.clone()]);
    while let Some(way) = ways.pop_front() {
        let last = way.last()?;
        if last == to {
            return Some(way);
        }
        let lines = tables.iter().map(|table| table.stations());
        for next in lines.filter(|stations| stations.contains(last)).flatten() {
            if !seen.contains(&next) {
                seen.push(next.clone());
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

/// `named` is what the file calls its schema. In each step, the user's `own` tables come before the `shipped` ones.
pub(super) fn tables(
    own: &[Table],
    shipped: &[Table],
    named: &str,
    [old, new]: [&'static Schema; 2],
) -> Result<Vec<Table>, Error> {
    let all: Vec<&Table> = own.iter().chain(shipped).collect();
    let [from, to] = [old.name(), new.name()].map(plain_name);
    let way = way(&all, &plain_name(named), &to).or_else(|| way(&all, &from, &to));
    let way = way.unwrap_or_else(|| vec![from.clone(), to.clone()]);

    // A table between two revisions of one name applies where the way passes that name.
    let mut steps = Vec::new();
    for (at, station) in way.iter().enumerate() {
        steps.push((station, station));
        steps.extend(way.get(at + 1).map(|next| (station, next)));
    }
    for table in own {
        let is_direct = table.from.is_none() || table.stations() == [from.clone(), to.clone()];
        if is_direct {
            table.check_names(old, new)?;
        } else if steps
            .iter()
            .all(|(from, to)| table.for_step(from, to).is_none())
        {
            let stations = table.stations().join(" to ");
            return Err(Error::Table(format!(
                "it leads from {stations}, and the model goes from {from} to {to}"
            )));
        }
    }

    let mut route: Vec<Table> = own
        .iter()
        .filter(|table| table.from.is_none())
        .cloned()
        .collect();
    for (from, to) in steps {
        route.extend(all.iter().filter_map(|table| table.for_step(from, to)));
    }
    Ok(route)
}
