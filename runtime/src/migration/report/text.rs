//! A migration's report as text. What matters most comes first.

use std::fmt::{self, Display, Formatter};

use super::{Change, Report, separated};
use crate::words::{Printable, counted};

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let first_loss = self.changes.partition_point(|change| !change.is_loss);
        let (harmless, losses) = self.changes.split_at(first_loss);
        for consequence in &self.consequences {
            writeln!(f, "{consequence}")?;
            for product in &consequence.products {
                writeln!(f, "  {}", Printable(product))?;
            }
            writeln!(f)?;
        }
        write_changes(f, losses, "loss: ")?;
        self.write_new_findings(f)?;
        for text in &self.unchecked {
            writeln!(f, "not checked: {}\n", Printable(text))?;
        }
        write_changes(f, harmless, "")?;
        self.write_summary(f)
    }
}

impl Report {
    fn write_new_findings(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.new_findings.is_empty() {
            return Ok(());
        }
        let total: usize = self.new_findings.iter().map(|finding| finding.count).sum();
        writeln!(f, "new findings ({total})")?;
        for finding in &self.new_findings {
            write!(f, "  {}[{}]", finding.severity, finding.kind)?;
            if let Some(rule) = &finding.rule {
                write!(f, " {}", Printable(rule))?;
            }
            write!(f, " ({})", finding.count)?;
            write_instances(f, &finding.instances)?;
            writeln!(f, "      first: {}", Printable(&finding.example))?;
        }
        writeln!(f)
    }

    fn write_summary(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}: ", Printable(&self.from), self.to)?;
        let total = self.changes.iter().map(|change| change.count).sum();
        let changes = counted(total, "change");
        match self.losses() {
            _ if self.changes.is_empty() => f.write_str("no changes"),
            0 => write!(f, "{changes}, nothing lost"),
            losses => write!(f, "{changes}, {losses} with a loss"),
        }
    }
}

fn write_changes(f: &mut Formatter<'_>, changes: &[Change], label: &str) -> fmt::Result {
    for group in changes.chunk_by(|a, b| a.kind == b.kind) {
        let total: usize = group.iter().map(|change| change.count).sum();
        writeln!(f, "{label}{} ({total})", group[0].kind.name())?;
        for change in group {
            let mark = if change.is_accepted { ", accepted" } else { "" };
            writeln!(
                f,
                "  {} ({}){mark}",
                Printable(&change.subject),
                change.count
            )?;
            for (value, instances) in &change.values {
                write!(f, "      {}", Printable(value))?;
                write_instances(f, instances)?;
            }
        }
        writeln!(f)?;
    }
    Ok(())
}

/// Ends a line.
fn write_instances(f: &mut Formatter<'_>, instances: &[u64]) -> fmt::Result {
    if !instances.is_empty() {
        f.write_str(": ")?;
    }
    separated(f, ", ", instances, |f, number| write!(f, "#{number}"))?;
    writeln!(f)
}
