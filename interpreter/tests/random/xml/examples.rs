//! Cases that the random ones do not reach, or that once failed.

use super::cases::{Case, lines};
use super::validity;
use crate::revisions::first_error;

/// The model is valid, also by the XSD, and comes back the same.
#[track_caller]
fn assert_holds(declarations: &str, instances: &str) -> Case {
    let text = format!("SCHEMA s; {declarations} END_SCHEMA;");
    let case = Case::of(text, String::new(), instances).unwrap();
    assert_eq!(first_error(&case.model), None);
    let back = case.parse(&case.xml);
    assert_eq!(
        (lines(&back), back.read_findings()),
        (lines(&case.model), &[][..]),
        "{}",
        case.xml
    );
    if let Err(fault) = validity::check(&case.xsd(), &case.xml) {
        panic!("{fault}\n{}", case.xml);
    }
    case
}

#[test]
fn the_validator_refuses_what_is_not_valid() {
    let case = assert_holds(
        "ENTITY a; n : INTEGER; next : a; END_ENTITY;",
        "#1=A(5,#1);",
    );
    for (right, wrong) in [
        ("\"5\"", "\"five\""),
        ("<next", "<other"),
        ("ref=\"i1", "ref=\"i2"),
    ] {
        assert!(
            validity::check(&case.xsd(), &case.xml.replace(right, wrong)).is_err(),
            "{wrong}"
        );
    }
}

#[test]
fn the_layout_s_words_as_names() {
    assert_holds(
        "ENTITY item; itemType : STRING; arraySize : INTEGER; cType : STRING; extraBits : INTEGER; b : BINARY; END_ENTITY;",
        "#1=ITEM('bolt',3,'c',4,\"31\");",
    );
    assert_holds(
        "ENTITY doc; xmlns : STRING; END_ENTITY;",
        "#1=DOC('urn:a');",
    );
    assert_holds(
        "TYPE long = REAL; END_TYPE; TYPE any = SELECT (long); END_TYPE;
         ENTITY map; x : any; cells : LIST OF LIST OF INTEGER; END_ENTITY;",
        "#1=MAP(LONG(1.5),((1,2),(3,4)));",
    );
    let case = assert_holds(
        "ENTITY header; name : STRING; END_ENTITY;",
        "#1=HEADER('H1');",
    );
    assert!(case.xml.contains("<s.header id="), "{}", case.xml);
}

#[test]
fn the_second_release_s_spelling_of_those_names_is_read() {
    let case = assert_holds(
        "TYPE long = REAL; END_TYPE; TYPE any = SELECT (long); END_TYPE;
         ENTITY header; xmlns : STRING; x : any; next : header; END_ENTITY;",
        "#1=HEADER('urn:a',LONG(1.5),#1);",
    );
    let older = case
        .xml
        .replace("s.header", "header")
        .replace("header.xmlns", "xmlns")
        .replace("s.long", "long");
    let back = case.parse(older);
    assert_eq!(
        (lines(&back), back.read_findings()),
        (lines(&case.model), &[][..])
    );
}

#[test]
fn namesakes_in_two_schemas() {
    assert_holds(
        "USE FROM other (part AS piece); ENTITY part; of_piece : piece; END_ENTITY; END_SCHEMA;
         SCHEMA other; ENTITY part; n : INTEGER; END_ENTITY;",
        "#1=PART(#2); #2=PIECE(3);",
    );
}

#[test]
fn a_reference_through_an_abstract_second_supertype() {
    assert_holds(
        "ENTITY p; END_ENTITY; ENTITY q ABSTRACT SUPERTYPE; END_ENTITY; ENTITY pq SUBTYPE OF (p, q); END_ENTITY;
         ENTITY user; r : q; END_ENTITY;",
        "#1=PQ(); #2=USER(#1);",
    );
}

#[test]
fn gaps_and_ragged_lists_need_no_instruction() {
    let case = assert_holds(
        "ENTITY a; v : ARRAY [1:3] OF OPTIONAL INTEGER; r : ARRAY [1:2] OF OPTIONAL a;
         deep : LIST OF LIST OF LIST OF INTEGER; END_ENTITY;",
        "#1=A((1,$,3),($,#1),(((1),(2,3)),((4))));",
    );
    assert!(!case.xml.contains("<?express"), "{}", case.xml);
}

#[test]
fn a_list_of_empty_rows_in_a_select() {
    assert_holds(
        "TYPE rows = LIST [1:?] OF LIST [0:?] OF INTEGER; END_TYPE; TYPE any = SELECT (rows); END_TYPE;
         ENTITY a; v : any; END_ENTITY;",
        "#1=A(ROWS((())));",
    );
}

#[test]
fn selects_that_nest_or_are_renamed() {
    assert_holds(
        "TYPE n = INTEGER; END_TYPE; TYPE tuple = LIST [1:?] OF any; END_TYPE; TYPE any = SELECT (n, tuple, a); END_TYPE;
         TYPE other = any; END_TYPE; TYPE outer = SELECT (other); END_TYPE;
         ENTITY a; v : any; w : other; x : outer; END_ENTITY;",
        &format!("#1=A({}N(1){},N(2),#1);", "TUPLE((".repeat(9), "))".repeat(9)),
    );
}

#[test]
fn generic_attributes() {
    assert_holds(
        "ENTITY a ABSTRACT; one : GENERIC_ENTITY; all : SET OF GENERIC_ENTITY; END_ENTITY;
         ENTITY b SUBTYPE OF (a); SELF\\a.one : b; SELF\\a.all : SET OF b; END_ENTITY;",
        "#1=B(#1,(#1));",
    );
}
