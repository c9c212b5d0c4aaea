//! What stands around a file's instances, and the standard's rarer forms.

use crate::support::{file, findings, lenient, open_fault, parse, text};

fn third_edition(sections: &str, data: &str) -> String {
    file("IFC4X3_ADD2", data)
        .replace("'2;1'", "'4;3'")
        .replace("DATA;", &format!("{sections}DATA;"))
}

#[track_caller]
fn assert_one(whole: &str, words: &str) {
    let found = findings(&parse(whole).unwrap());
    assert!(
        matches!(&found[..], [only] if only.contains(words)),
        "{words}: {found:?}"
    );
}

#[test]
fn anchors_and_signatures_are_checked_and_kept() {
    let anchors = "ANCHOR;\n<a>=#1{tag:'x;y'}{t:(1,@PI)};<b>=(<c.ifc#d>,.T.,(),$);\nENDSEC;\n";
    let whole = third_edition(anchors, "#1=IFCVERTEX();") + "SIGNATURE\nAb/c=\nENDSEC;\n";
    let model = parse(&whole).unwrap();
    assert_eq!((findings(&model), text(&model)), (vec![], whole.clone()));

    assert_one(
        &whole.replace("'4;3'", "'2;1'"),
        "needs the standard's third edition",
    );
    assert_one(&whole.replace("=#1", "=#2"), "an ANCHOR names #2");
    assert_one(&whole.replace("<b>=", "b="), "cannot be read from here on");
    assert_one(
        &whole.replace("Ab/c", "Ab?c"),
        "cannot be read from here on",
    );

    let misplaced = third_edition("", &format!("#1=IFCVERTEX();\n{anchors}"));
    assert_one(&misplaced, "out of its place");
    assert_eq!(
        text(&parse(misplaced).unwrap()),
        third_edition(anchors, "#1=IFCVERTEX();")
    );
}

#[test]
fn a_reference_into_another_file_does_not_dangle() {
    let references = "REFERENCE;\n#7=<b.ifc#c>;\nENDSEC;\n";
    let whole = third_edition(references, "#1=IFCVERTEXPOINT(#7);");
    assert_one(&whole, "a REFERENCE section points into another file");
    let mut model = parse(&whole).unwrap();
    assert_eq!(text(&model), whole);
    assert_eq!(model.insert_by_name(&["IfcVertex"], []).unwrap(), 8);
    assert!(
        findings(&parse(third_edition(references, "#7=IFCVERTEX();")).unwrap())[0]
            .contains("#7 is both")
    );
}

#[test]
fn a_named_value_is_kept_and_needs_the_third_edition() {
    let whole = third_edition("", "#1=IFCCARTESIANPOINT((@PI,@12,#E));");
    assert_one(&whole, "given by a constant's name");
    assert_eq!(text(&parse(&whole).unwrap()), whole);
    assert_one(
        &file("IFC4X3_ADD2", "#1=IFCCARTESIANPOINT((@PI,0.));"),
        "which means nothing",
    );
}

#[test]
fn the_instances_in_a_scope_are_read() {
    let model = lenient(
        "#1=&SCOPE\n#2=&SCOPE #3=IFCCARTESIANPOINT((0.,0.)); ENDSCOPE /#3/ IFCVERTEXPOINT(#3);\nENDSCOPE\nIFCVERTEXLOOP(#2);",
    );
    let flat = "#3=IFCCARTESIANPOINT((0.,0.));\n#2=IFCVERTEXPOINT(#3);\n#1=IFCVERTEXLOOP(#2);";
    assert_eq!(text(&model), file("IFC4X3_ADD2", flat));
    assert_eq!(
        model
            .instances()
            .map(|instance| instance.line().unwrap())
            .collect::<Vec<_>>(),
        [9, 9, 8]
    );
    assert!(matches!(&findings(&model)[..], [only] if only.contains("`&SCOPE`")));

    let unclosed = lenient(&("#1=&SCOPE\n".repeat(1000) + "#2=IFCVERTEX();"));
    assert_eq!((unclosed.len(), unclosed.read_findings().len()), (1, 1000));
}

#[test]
fn a_complex_instance_of_one_lineage_is_right_only_in_the_second_class() {
    let whole = file(
        "IFC4X3_ADD2",
        "#1=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));",
    );
    assert_one(&whole, "should be a simple one");
    assert_eq!(
        findings(&parse(whole.replace("'2;1'", "'2;2'")).unwrap()),
        [""; 0]
    );
}

#[test]
fn text_after_the_end_gets_one_error_and_is_kept() {
    let model = open_fault("models/after-end.ifc");
    assert!(matches!(&findings(&model)[..], [only] if only.contains("the text after the end")));
    for trailer in [
        "sent from my phone\n",
        "#2=IFCVERTEX();\nENDSEC;\n",
        "it's\n",
        "SIGNATURE\n",
    ] {
        let whole = file("IFC4X3_ADD2", "#1=IFCVERTEX();") + trailer;
        assert_one(&whole, "expected nothing after `END-ISO-10303-21;`");
        assert_eq!(text(&parse(&whole).unwrap()), whole);
    }
}
