//! Checks a file's header, and the arguments of its data sections.

mod entries;
mod schemas;
mod time_stamp;

use crate::finding::{Finding, Kind, Severity};
use crate::store::AnyModel;

struct Checker<'m> {
    model: &'m AnyModel,
    findings: Vec<Finding>,
}

pub(super) fn check(model: &AnyModel) -> Vec<Finding> {
    let mut checker = Checker {
        model,
        findings: Vec::new(),
    };
    checker.entries();
    checker.schemas();
    checker.findings
}

/// Where in the header a finding is.
#[derive(Clone, Copy, Default)]
struct HeaderPlace {
    line: Option<usize>,
    attribute: Option<&'static str>,
}

impl HeaderPlace {
    fn line(line: Option<usize>) -> Self {
        Self {
            line,
            attribute: None,
        }
    }
}

impl Checker<'_> {
    fn error(&mut self, place: HeaderPlace, message: String) {
        self.report(Severity::Error, place, message);
    }

    fn warning(&mut self, place: HeaderPlace, message: String) {
        self.report(Severity::Warning, place, message);
    }

    fn report(
        &mut self,
        severity: Severity,
        HeaderPlace { line, attribute }: HeaderPlace,
        message: String,
    ) {
        self.findings.push(Finding {
            severity,
            line,
            attribute,
            ..Finding::new(Kind::Header, message)
        });
    }
}
