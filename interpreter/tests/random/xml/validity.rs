//! Asks a validator of XSD that is not ours.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use xsd_schema::SchemaSetBuilder;
use xsd_schema::validation::{
    CollectingValidationSink, SchemaValidator, ValidationFlags, drive_quick_xml,
};

pub fn check(xsd: &str, xml: &str) -> Result<(), Box<dyn Error>> {
    let schemas = SchemaSetBuilder::new()
        .add_source(xsd, "s.xsd")?
        .compile()?
        .into_schema_set();
    let validator = SchemaValidator::new(&schemas, ValidationFlags::default());
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    let sink = CollectingValidationSink {
        errors: &mut errors,
        warnings: &mut warnings,
    };
    drive_quick_xml(xml.as_bytes(), &mut validator.start_run(sink), &schemas)?;
    match errors.first() {
        Some(error) => Err(error.to_string().into()),
        None => Ok(()),
    }
}

/// With `EXPRESS_XML_CASES=FOLDER`, each case is left there for other validators.
pub fn keep(xsd: &str, xml: &str) {
    let Some(folder) = std::env::var_os("EXPRESS_XML_CASES") else {
        return;
    };
    let mut hasher = DefaultHasher::new();
    (xsd, xml).hash(&mut hasher);
    let path = Path::new(&folder).join(hasher.finish().to_string());
    std::fs::write(path.with_extension("xsd"), xsd).unwrap();
    std::fs::write(path.with_extension("xml"), xml).unwrap();
}
