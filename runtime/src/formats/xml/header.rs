//! The header as XML has it: one text for each of `names::HEADER_FIELDS`.

use crate::store::Header;

pub(super) fn texts(header: &Header) -> [String; 8] {
    let first = |texts: &[String]| texts.first().cloned().unwrap_or_default();
    [
        header.name.clone(),
        header.time_stamp.clone(),
        first(&header.author),
        first(&header.organization),
        header.preprocessor_version.clone(),
        header.originating_system.clone(),
        header.authorization.clone(),
        header.description.join(" "),
    ]
}

pub(super) fn from_texts(texts: [String; 8], schema: &str) -> Header {
    let [
        name,
        time_stamp,
        author,
        organization,
        preprocessor_version,
        originating_system,
        authorization,
        description,
    ] = texts;
    Header {
        description: vec![description],
        implementation_level: "2;1".to_owned(),
        name,
        time_stamp,
        author: vec![author],
        organization: vec![organization],
        preprocessor_version,
        originating_system,
        authorization,
        schemas: vec![schema.to_owned()],
    }
}
