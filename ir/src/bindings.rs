//! What a file of bindings says: native functions, methods, informal checks and errata.

use serde::Deserialize;

use crate::xml::Xml;

/// The newest format that this version reads.
const FORMAT: u32 = 1;
/// The labels of a schema whose bindings name none.
const USUAL_LABELS: [&str; 2] = ["id", "name"];

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entries {
    /// Checked before the rest is read.
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    labels: Vec<String>,
    /// The entities that a report says an instance is part of.
    #[serde(default)]
    pub owners: Vec<String>,
    /// As `Entity.Attribute`: an instance is part of whatever it names there.
    #[serde(default)]
    pub belongs_to: Vec<String>,
    #[serde(default)]
    pub functions: Vec<Function>,
    #[serde(default)]
    pub methods: Vec<Method>,
    #[serde(default)]
    pub informal: Vec<Informal>,
    #[serde(default)]
    pub errata: Vec<Erratum>,
    #[serde(default)]
    pub xml: Xml,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function {
    pub name: String,
    /// The bodies that `native` stands for.
    pub fingerprint: Fingerprints,
    /// Whether a fingerprint covers all that the body calls, and a global rule's WHERE rules.
    #[serde(default)]
    pub deep: bool,
    pub native: String,
    /// Whether a schema may lack the function without remark.
    #[serde(default)]
    pub optional: bool,
    /// The bodies that need no native, and pass without remark.
    #[serde(default)]
    pub except: Vec<String>,
    /// Whether any other body passes without remark too.
    #[serde(skip)]
    pub is_silent: bool,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(untagged, expecting = "a fingerprint, or a list of them")]
pub enum Fingerprints {
    One(String),
    Several(Vec<String>),
}

impl Fingerprints {
    pub fn has(&self, fingerprint: &str) -> bool {
        match self {
            Self::One(only) => only == fingerprint,
            Self::Several(all) => all.iter().any(|own| own == fingerprint),
        }
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Method {
    pub entity: String,
    pub name: String,
    pub doc: String,
    /// Each as `name: Type`.
    #[serde(default)]
    pub parameters: Vec<String>,
    pub returns: String,
    pub native: String,
    /// Whether a schema may lack the entity without remark.
    #[serde(default)]
    pub optional: bool,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Informal {
    pub name: String,
    pub native: String,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Erratum {
    pub rule: String,
    pub note: String,
    /// An EXPRESS condition that picks the findings the defect causes: on SELF, or on a global rule's variables.
    pub when: Option<String>,
    /// The texts of the rule that have the defect. With none, any text has it.
    #[serde(default)]
    pub fingerprints: Vec<String>,
    /// Whether it is left out without remark where it does not fit.
    #[serde(default)]
    pub optional: bool,
}

impl Entries {
    /// Reads TOML. The error says where the text is wrong.
    pub fn parse(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }

        let explain = |error: toml::de::Error| error.to_string().trim_end().to_owned();
        let Versioned { format } = toml::from_str(text).map_err(explain)?;
        if format != FORMAT {
            return Err(format!(
                "the bindings have format {format}; this version reads format {FORMAT}"
            ));
        }
        let entries: Self = toml::from_str(text).map_err(explain)?;
        entries.xml.check()?;
        Ok(entries)
    }

    pub fn extend(&mut self, more: Self) {
        self.labels.extend(more.labels);
        self.owners.extend(more.owners);
        self.belongs_to.extend(more.belongs_to);
        self.functions.extend(more.functions);
        self.methods.extend(more.methods);
        self.informal.extend(more.informal);
        self.errata.extend(more.errata);
        self.xml.extend(more.xml);
    }

    /// The same bindings for a schema that nobody chose them for: what does not fit is left out without remark.
    #[must_use]
    pub fn where_they_fit(mut self) -> Self {
        for function in &mut self.functions {
            function.optional = true;
            function.is_silent = true;
        }
        for erratum in &mut self.errata {
            erratum.optional = true;
        }
        self
    }

    /// The attributes that people know an instance by.
    pub fn labels(&self) -> Vec<String> {
        if self.labels.is_empty() {
            return USUAL_LABELS.map(str::to_owned).into();
        }
        self.labels.clone()
    }
}
