//! If a model is valid under the old schema and not under the new, some change breaks data.

use express_codegen::{Breaks, ChangeLog, Snapshot, Source};
use express_runtime::{AnyModel, Schema, Severity};

use super::dice::{Dice, Outcome, check};
use super::edits::any_revision;
use super::models::any_model;
use super::rules::add_rules_that_hold;
use super::schemas::any_schema;
use super::{load, read};

/// Two revisions of a schema, and a model of the first.
pub struct Case {
    pub texts: [String; 2],
    pub schemas: [&'static Schema; 2],
    pub instances: String,
}

impl Case {
    pub fn any(dice: &mut Dice, has_faults: bool) -> Option<Self> {
        let mut outline = any_schema(dice);
        let instances = any_model(dice, &outline, has_faults);
        add_rules_that_hold(dice, &mut outline, &instances)?;
        let texts = [outline.to_string(), any_revision(dice, &outline)];
        let schemas = [load(&texts[0])?, load(&texts[1])?];
        Some(Self {
            texts,
            schemas,
            instances,
        })
    }

    pub fn snapshots(&self) -> [Snapshot; 2] {
        self.texts.each_ref().map(|text| snapshot(text))
    }

    pub fn fails(&self, fault: &str) -> Outcome {
        let [old, new] = &self.texts;
        let changed = new.lines().filter(|line| !old.contains(line));
        let changed = Vec::from_iter(changed).join("\n");
        Outcome::Fails(format!(
            "{fault}\n\n{old}\nThe new lines:\n{changed}\n\n{}",
            self.instances
        ))
    }
}

fn snapshot(text: &str) -> Snapshot {
    Snapshot::from_source(&Source::new("s.exp", text)).unwrap()
}

pub fn first_error(model: &AnyModel) -> Option<String> {
    let findings = model.validate();
    let error = findings
        .iter()
        .find(|finding| finding.severity == Severity::Error)?;
    Some(error.to_string())
}

fn a_break_is_told(dice: &mut Dice) -> Outcome {
    let Some(case) = Case::any(dice, false) else {
        return Outcome::Passed;
    };
    let errors = case
        .schemas
        .map(|schema| first_error(&read(schema, &case.instances)));
    let [None, Some(error)] = errors else {
        return Outcome::Passed;
    };
    let [old, new] = case.snapshots();
    let [stored_old, stored_new] = [&old, &new].map(|side| snapshot(&side.to_string()));
    for log in [
        ChangeLog::between(&old, &new),
        ChangeLog::between(&stored_old, &stored_new),
    ] {
        if !log.breaks(Breaks::Data) {
            return case.fails(&format!("{error}\nbut diff says:\n{log}"));
        }
    }
    Outcome::Holds
}

#[test]
fn diff_tells_of_each_revision_that_makes_a_model_invalid() {
    check(0..400, 10, a_break_is_told);
}
