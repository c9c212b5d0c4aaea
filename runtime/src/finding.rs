//! One thing that is wrong with a model.

use std::fmt;

use crate::words::Printable;

pub(crate) const MAX_RELATED: usize = 20;

/// Whether a finding makes the model invalid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The model breaks its schema or the file format.
    Error,
    /// The file bends the format, and was read as its author meant it.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        if self == Self::Error {
            "error"
        } else {
            "warning"
        }
    }
}

/// What a finding is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// The file's text.
    Syntax,
    /// The file's header.
    Header,
    /// An unknown or abstract entity, or a forbidden combination.
    Entity,
    /// Count, type, missing value, bounds, width, duplicate member, dangling reference, number used twice.
    Attribute,
    /// Too few or too many instances refer to this one.
    Inverse,
    /// A UNIQUE clause.
    Unique,
    /// A WHERE rule of an entity or a type.
    Where,
    /// A global RULE.
    Global,
    /// A proposition that the specification states in prose.
    Informal,
    /// A rule that could not be evaluated.
    Evaluation,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Syntax,
        Self::Header,
        Self::Entity,
        Self::Attribute,
        Self::Inverse,
        Self::Unique,
        Self::Where,
        Self::Global,
        Self::Informal,
        Self::Evaluation,
    ];

    /// The name in reports, such as `where`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Entity => "entity",
            Self::Attribute => "attribute",
            Self::Inverse => "inverse",
            Self::Unique => "unique",
            Self::Where => "where",
            Self::Global => "global",
            Self::Informal => "informal",
            Self::Evaluation => "evaluation",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One thing that is wrong with a model. It displays on one line, safe for a terminal.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Error or warning.
    pub severity: Severity,
    /// What it is about.
    pub kind: Kind,
    /// `Declarer.Label`, as the schema spells them, or the name of an informal check.
    pub rule: Option<String>,
    /// The schema that declares the rule, if the model was read by several that use one another.
    pub declared_in: Option<&'static str>,
    /// The instance's number.
    pub instance: Option<u64>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// What people know the instance by, such as its GlobalId and Name.
    pub labels: Vec<(&'static str, String)>,
    /// The attribute at fault.
    pub attribute: Option<&'static str>,
    /// The line of the file, from 1.
    pub line: Option<usize>,
    /// The column, from 1, of a fault in the file's text.
    pub column: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// The rule in EXPRESS.
    pub expression: Option<&'static str>,
    /// The attributes that the rule reads, with their values; long ones are cut short.
    pub values: Vec<(&'static str, String)>,
    /// What is known of a defect in the schema that causes this finding.
    pub erratum: Option<&'static str>,
    /// Why a WHERE rule or a global rule is FALSE: the deciding condition, with its values. It is `None`
    /// if tracing the rule takes too long.
    pub reason: Option<String>,
    /// The numbers of the other instances that made it fail; at most twenty.
    pub related: Vec<u64>,
    /// How many such instances there are in all.
    pub related_count: usize,
}

impl Finding {
    pub(crate) fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            kind,
            rule: None,
            declared_in: None,
            instance: None,
            entity: None,
            labels: Vec::new(),
            attribute: None,
            line: None,
            column: None,
            message: message.into(),
            expression: None,
            values: Vec::new(),
            erratum: None,
            reason: None,
            related: Vec::new(),
            related_count: 0,
        }
    }

    pub(crate) fn warning(kind: Kind, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::new(kind, message)
        }
    }

    pub(crate) fn with_related(self, numbers: impl ExactSizeIterator<Item = u64>) -> Self {
        Self {
            related_count: numbers.len(),
            related: numbers.take(MAX_RELATED).collect(),
            ..self
        }
    }

    /// The message with the rule's expression, the values that it reads and any erratum.
    pub fn description(&self) -> String {
        let mut text = self.message.clone();
        if let Some(expression) = self.expression {
            text.extend([": ", expression]);
        }
        for (position, (name, value)) in self.values.iter().enumerate() {
            let separator = if position == 0 { "; with " } else { ", " };
            text.extend([separator, name, " = ", value]);
        }
        if let Some(note) = self.erratum {
            text.extend(["; erratum: ", note]);
        }
        text
    }

    pub(crate) fn subject(&self) -> Option<String> {
        Some(subject(
            self.instance?,
            self.entity.as_deref(),
            &self.labels,
        ))
    }
}

/// `#12 IfcWall (GlobalId '..', Name '..')`.
pub(crate) fn subject(number: u64, entity: Option<&str>, labels: &[(&str, String)]) -> String {
    let mut text = format!("#{number}");
    if let Some(entity) = entity {
        text.extend([" ", entity]);
    }
    let labels: Vec<String> = labels
        .iter()
        .map(|(name, value)| format!("{name} {value}"))
        .collect();
    if labels.is_empty() {
        text
    } else {
        format!("{text} ({})", labels.join(", "))
    }
}

/// One line. The alternate form, `{:#}`, ends with the reason.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.severity, self.kind)?;
        if let Some(line) = self.line {
            write!(f, " line {line}")?;
        }
        if let Some(column) = self.column {
            write!(f, ":{column}")?;
        }
        if let Some(subject) = self.subject() {
            write!(f, " {}", Printable(subject))?;
        }
        write!(f, ": {}", Printable(&self.description()))?;
        match &self.reason {
            Some(reason) if f.alternate() => write!(f, "; reason: {}", Printable(reason)),
            _ => Ok(()),
        }
    }
}
