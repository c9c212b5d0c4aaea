//! Each file of `faults/syntax` either breaks ISO 10303-21 or keeps it, as its name says.

use express_runtime::Severity::{self, Error, Warning};

use crate::support::{bytes, fault_path, findings, ifc_reader, open_fault, text};

/// Each file that gets a finding, with the finding's severity and words. No other file gets any.
const FINDINGS: &[(&str, Severity, &str)] = &[
    ("bad-anchor-after-data", Warning, "out of its place"),
    ("bad-anchor-garbage", Warning, "cannot be read from here"),
    ("bad-anchor-in-data", Warning, "out of its place"),
    ("bad-author-empty", Warning, "author should be a list"),
    ("bad-backslash", Warning, "a backslash"),
    ("bad-bang-alone", Warning, "a name after its `!`"),
    ("bad-binary-pad", Warning, "unused bit"),
    ("bad-comment-utf8", Warning, "a remark holds"),
    ("bad-complex-needless", Warning, "a simple one"),
    ("bad-complex-order", Warning, "alphabetical order"),
    ("bad-data-args", Warning, "DATA should have"),
    (
        "bad-description-empty",
        Warning,
        "description should be a list",
    ),
    ("bad-double-semi", Error, "expected an instance"),
    ("bad-dup", Error, "used twice"),
    ("bad-dup-zero-lead", Error, "used twice"),
    ("bad-empty-x2", Warning, "no characters"),
    ("bad-esc-in-string", Warning, "a control character"),
    ("bad-header-args", Warning, "and its `;`"),
    ("bad-header-ref", Warning, "refers to an instance"),
    ("bad-header-unknown", Warning, "no entry of the standard"),
    ("bad-header-unknown-first", Warning, "should come after"),
    ("bad-int-big", Error, "out of range"),
    ("bad-iso-space", Warning, "and its `;`"),
    ("bad-level", Warning, "implementation_level should be"),
    ("bad-lower-e", Warning, "lower case"),
    ("bad-lower-enum", Warning, "lower case"),
    ("bad-lower-hex", Warning, "lower case"),
    ("bad-lower-keyword", Warning, "lower case"),
    ("bad-lower-sections", Warning, "lower case"),
    ("bad-name-300", Warning, "at most 256 characters"),
    ("bad-nul-in-string", Warning, "a control character"),
    ("bad-raw-utf8-ed2", Warning, "read as UTF-8"),
    ("bad-real-dotless", Warning, "lacks its point"),
    ("bad-real-noexp", Error, "means nothing"),
    ("bad-real-overflow", Error, "out of range"),
    ("bad-real-underflow", Warning, "too small"),
    ("bad-schema-junk", Warning, "nothing after it"),
    ("bad-schema-lower", Warning, "in upper case"),
    ("bad-schema-twice", Warning, "twice"),
    ("bad-tab-in-string", Warning, "a control character"),
    ("bad-timestamp", Warning, "a date and time"),
    ("bad-trailing-nul", Warning, "NUL"),
    ("bad-trailing-text", Error, "after the end"),
    ("bad-two-data-unnamed", Warning, "several data sections"),
    ("bad-two-schemas", Warning, "names 2 schemas"),
    ("bad-typed-dollar", Error, "IfcText holds STRING"),
    ("bad-typed-star", Error, "IfcText holds STRING"),
    ("bad-x2-lone-surrogate", Warning, "malformed escape"),
    ("bad-x2-odd", Warning, "malformed escape"),
    ("bad-x2-surrogates", Warning, "surrogates"),
    ("bad-x2-unclosed", Warning, "malformed escape"),
    ("bad-zero-id", Warning, "the number 0"),
    // These are legal, but not understood in full.
    ("ok-ed3-const", Warning, "a constant's name"),
    ("ok-ed3-reference", Warning, "a REFERENCE section"),
    ("ok-ed3-value", Warning, "a REFERENCE section"),
    ("ok-scope", Warning, "&SCOPE"),
    ("ok-two-schemas", Warning, "were not checked"),
    ("ok-user-entity", Warning, "user-defined entity"),
];

#[test]
fn each_file_gets_what_its_name_says() {
    let mut count = 0;
    for entry in std::fs::read_dir(fault_path("syntax")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let found = ifc_reader().open(&path).unwrap().validate();
        match FINDINGS.iter().find(|(listed, ..)| *listed == name) {
            Some(&(_, severity, words)) => {
                assert_eq!(
                    found.iter().map(|finding| finding.severity).min(),
                    Some(severity),
                    "{name}: {found:?}"
                );
                assert!(
                    found.iter().any(|finding| finding.message.contains(words)),
                    "{name}: {found:?}"
                );
            }
            None => assert!(
                !name.starts_with("bad-") && found.is_empty(),
                "{name}: {found:?}"
            ),
        }
        count += 1;
    }
    assert_eq!(count, 93);
}

#[test]
fn rare_forms_give_the_right_values() {
    for (name, value) in [
        ("ok-newline-in-apos", "IFCTEXT('it''s')"),
        ("ok-newline-in-keyword", "IFCPROPERTYSINGLEVALUE("),
        ("ok-newline-in-number", "IFCREAL(1.2345)"),
        ("ok-newline-in-string", "IFCTEXT('onetwo')"),
        ("ok-newline-in-x2", r"IFCTEXT('\X2\00E400F6\X0\')"),
        ("ok-print-N-string", "IFCTEXT('onetwo')"),
        ("ok-print-N-with-S", r"IFCTEXT('\X2\00C4\X0\pfelx')"),
        ("ok-drive-S", r"IFCTEXT('A:\X2\00A7\X0\')"),
        ("ok-user-entity", "#2=!MYTHING('a',#1);"),
        ("ok-user-header", "!MINE('x');"),
    ] {
        let saved = text(&open_fault(&format!("syntax/{name}.ifc")));
        assert!(saved.contains(value), "{name}: {saved}");
    }
}

#[test]
fn a_file_is_read_by_the_first_schema_that_is_known() {
    let model = open_fault("models/two-schemas-wall.ifc");
    assert_eq!(
        findings(&model),
        [
            "header: FILE_SCHEMA names 2 schemas, but DATA does not say which is its own; the file was read as IFC4"
        ]
    );
}

#[test]
fn a_section_of_another_schema_is_kept_and_said_to_be_unchecked() {
    let name = "syntax/ok-two-schemas.ifc";
    let model = open_fault(name);
    assert_eq!(
        findings(&model),
        [
            "header: the section 'b' is of 'IFC2X3', but the file was read as IFC4; its instances are kept, and were not checked"
        ]
    );
    assert_eq!(bytes(&model), std::fs::read(fault_path(name)).unwrap());
}
