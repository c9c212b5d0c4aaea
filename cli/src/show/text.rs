//! One instance, for a person.

use express_runtime::report::{Printable, Report};
use express_runtime::{AttributeKind, Field, Finding, Instance};

pub fn of(instance: Instance<'_>, findings: &[Finding]) -> String {
    let line = instance
        .line()
        .map(|line| format!(" (line {line})"))
        .unwrap_or_default();
    let mut text = format!(
        "#{} {}{line}\n  {}",
        instance.number(),
        instance.entity_name(),
        Printable(instance)
    );
    for (title, rows) in sections(instance)
        .into_iter()
        .filter(|(_, rows)| !rows.is_empty())
    {
        let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        text += &format!("\n\n{title}");
        text.extend(
            rows.iter()
                .map(|(name, value)| format!("\n  {name:width$}  {}", Printable(value))),
        );
    }
    text.extend(findings.first().map(|_| "\n\nFindings"));
    for finding in findings {
        let message = Printable(&finding.message);
        text += &format!("\n  {}[{}]: {message}", finding.severity, finding.kind);
        for line in Report::details(instance.model(), finding) {
            text += &format!("\n      {line}");
        }
    }
    text
}

fn sections(instance: Instance<'_>) -> [(&'static str, Vec<(String, String)>); 4] {
    let attributes = |wanted| {
        let of_kind = instance
            .attributes()
            .filter(move |(_, kind, _)| *kind == wanted);
        let shown = |(name, _, value)| match value {
            Ok(Field::Unset) if wanted != AttributeKind::Explicit => (name, "?".to_owned()),
            Ok(Field::Instance(it)) if !it.is_computed() => {
                (name, format!("#{} {}", it.number(), it.entity_name()))
            }
            Ok(value) => (name, value.to_string()),
            Err(error) => (name, format!("{error}")),
        };
        of_kind
            .map(shown)
            .map(|(name, value): (&str, _)| (name.to_owned(), value))
            .collect()
    };
    let verdicts = instance.verdicts().map(|(rule, verdict)| {
        (
            rule,
            verdict.map_or_else(
                |error| format!("cannot be evaluated: {error}"),
                |verdict| verdict.to_string(),
            ),
        )
    });
    [
        ("Attributes", attributes(AttributeKind::Explicit)),
        ("Derived", attributes(AttributeKind::Derived)),
        ("Inverses", attributes(AttributeKind::Inverse)),
        ("Rules", verdicts.collect()),
    ]
}
