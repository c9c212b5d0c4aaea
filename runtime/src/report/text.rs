//! The text report.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use super::{Printable, Report};
use crate::finding::{Finding, Kind, Severity, subject};
use crate::store::{AnyModel, Instance};
use crate::words::counted;

// ANSI styles.
const BOLD: &str = "1";
const BOLD_RED: &str = "1;31";
const BOLD_YELLOW: &str = "1;33";
const CYAN: &str = "36";

/// How many related instances are named.
const RELATED_SHOWN: usize = 5;

/// `#12 IfcWall`. A finding with no instance of its own has only these to go by, so they get their labels.
fn named(model: &AnyModel, finding: &Finding, number: u64) -> String {
    let instance = model.instance(number);
    let labels = instance
        .filter(|_| finding.instance.is_none())
        .map(Instance::labels);
    subject(
        number,
        instance.map(Instance::entity_name),
        &labels.unwrap_or_default(),
    )
}

/// What a group of findings is called: the rule, or else the entity and attribute.
fn title(finding: &Finding) -> String {
    match (&finding.rule, &finding.entity, finding.attribute) {
        (Some(rule), ..) => rule.clone(),
        (_, None, _) if finding.kind == Kind::Evaluation => "the checks asked for".to_owned(),
        _ if finding.kind == Kind::Syntax => "the file's text".to_owned(),
        (_, Some(entity), Some(attribute)) => format!("{entity}.{attribute}"),
        (_, Some(entity), None) => entity.clone(),
        _ => "the file's header".to_owned(),
    }
}

/// The findings that share a heading: by kind, and then in order of first appearance.
fn grouped(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut positions = HashMap::new();
    for finding in findings {
        let key = (
            finding.severity,
            finding.kind,
            title(finding),
            finding.erratum,
        );
        let position = *positions.entry(key).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(finding);
    }
    groups.sort_by_key(|group| group[0].kind);
    groups
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for group in grouped(self.findings) {
            self.group(f, &group)?;
        }
        let errors = self
            .findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error)
            .count();
        let outcome = match (errors, self.findings.len() - errors) {
            (0, 0) => "no findings".to_owned(),
            (errors, warnings) => format!(
                "{}, {}",
                counted(errors, "error"),
                counted(warnings, "warning")
            ),
        };
        let file = Printable(self.file);
        let mut schema = self.model.schema.name().to_owned();
        if let Some(path) = self.schema_file {
            schema += &format!(" from {}", Printable(path));
        }
        let instances = counted(self.model.len(), "instance");
        let outcome = self.styled(BOLD, &outcome);
        write!(f, "{file}: {schema}, {instances}: {outcome}")
    }
}

impl Report<'_> {
    /// The lines that give a finding's reason, its related instances and its instance's owner.
    #[doc(hidden)]
    pub fn details(model: &AnyModel, finding: &Finding) -> Vec<String> {
        let mut lines = Vec::new();
        lines.extend(
            finding
                .reason
                .as_ref()
                .map(|reason| format!("reason: {reason}")),
        );
        if !finding.related.is_empty() {
            let shown = finding.related.iter().take(RELATED_SHOWN);
            let mut shown: Vec<String> =
                shown.map(|&number| named(model, finding, number)).collect();
            if finding.related_count > shown.len() {
                shown.push(format!("and {} more", finding.related_count - shown.len()));
            }
            lines.push(format!("related: {}", shown.join(", ")));
        }
        let instance = finding.instance.and_then(|number| model.instance(number));
        if let Some(owner) = instance.and_then(Instance::owner) {
            let owner = subject(owner.number(), Some(owner.entity_name()), &owner.labels());
            lines.push(format!("part of: {owner}"));
        }
        lines
            .iter()
            .map(|line| Printable(line).to_string())
            .collect()
    }

    fn styled(&self, style: &str, text: &str) -> String {
        if self.colour {
            format!("\x1b[{style}m{text}\x1b[0m")
        } else {
            text.to_owned()
        }
    }

    fn group(&self, f: &mut Formatter<'_>, group: &[&Finding]) -> fmt::Result {
        let first = group[0];
        let style = if first.severity == Severity::Error {
            BOLD_RED
        } else {
            BOLD_YELLOW
        };
        let heading = self.styled(style, &format!("{}[{}]", first.severity, first.kind));
        writeln!(
            f,
            "{heading}: {} ({})",
            self.styled(BOLD, &title(first)),
            counted(group.len(), "finding")
        )?;
        if let Some(schema) = first.declared_in {
            writeln!(f, "  schema: {schema}")?;
        }
        if let Some(expression) = first.expression {
            writeln!(f, "  rule: {expression}")?;
        }
        if let Some(note) = first.erratum {
            writeln!(f, "  erratum: {}", Printable(note))?;
        }
        // Each kind of warning stands once, so none may be hidden.
        let shown = if first.severity == Severity::Warning {
            usize::MAX
        } else {
            self.shown_per_group
        };
        for finding in group.iter().take(shown) {
            self.finding(f, finding)?;
        }
        if group.len() > shown {
            writeln!(
                f,
                "  ... and {} more (--all shows them)",
                group.len() - shown
            )?;
        }
        writeln!(f)
    }

    fn finding(&self, f: &mut Formatter<'_>, finding: &Finding) -> fmt::Result {
        let mut place = Printable(self.file).to_string();
        for number in [finding.line, finding.column].into_iter().flatten() {
            place = format!("{place}:{number}");
        }
        // The heading has said which rule is FALSE.
        let says_more = finding.kind != Kind::Where || finding.attribute.is_some();
        let mut parts = Vec::new();
        if let Some(subject) = finding.subject() {
            parts.push(subject);
        }
        if says_more {
            parts.push(finding.message.clone());
        }
        writeln!(
            f,
            "  {}: {}",
            self.styled(CYAN, &place),
            Printable(parts.join(": "))
        )?;
        for (name, value) in &finding.values {
            writeln!(f, "      {name} = {}", Printable(value))?;
        }
        for line in Self::details(self.model, finding) {
            writeln!(f, "      {line}")?;
        }
        Ok(())
    }
}
