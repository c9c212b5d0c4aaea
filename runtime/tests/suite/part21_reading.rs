//! Reading is tolerant, and says what it tolerated.

use express_runtime::{AnyModel, Error, Field, Severity};

use crate::support::{IFC4X3, file, findings, ifc_reader, lenient, model, open_fault, parse, text};

#[test]
fn a_token_that_bends_the_standard_is_read_as_meant() {
    for (written, meant, warning) in [
        (
            "#1=ELF(1E5,.5,-.5E1);",
            "#1=ELF(100000.,0.5,-5.);",
            "as meant (3 times in this file)",
        ),
        (
            "#1=ELF(1.5e-3,1.23456789012e+002);",
            "#1=ELF(0.0015,123.456789012);",
            "upper case (2 times",
        ),
        (
            "#1=Elf(.t.,.Left.,IfcReal(1.),\"0ab\");",
            "#1=ELF(.T.,.LEFT.,IFCREAL(1.),\"0AB\");",
            "upper case (5 times",
        ),
        (
            "#1=ELF(1.E-400,0.000E-400);",
            "#1=ELF(0.,0.);",
            "too small for 64 bits, and was read as 0",
        ),
        (
            "#1=ELF(\"3F\",\"31\");",
            "#1=ELF(\"3F\",\"31\");",
            "the bit was ignored",
        ),
        ("#0=ELF();", "#0=ELF();", "numbers start at 1"),
        (
            "#1=ELF(/* Wände */);",
            "#1=ELF();",
            "a remark holds characters outside ASCII",
        ),
        (
            "#1=ELF('a);\n#2=ELF(b');",
            "#1=ELF('a);#2=ELF(b');",
            "two apostrophes may be missing",
        ),
    ] {
        let model = lenient(written);
        assert_eq!(text(&model), file("IFC4X3_ADD2", meant));
        let [only] = model.read_findings() else {
            panic!("{written}: {:?}", model.read_findings())
        };
        assert!(
            only.severity == Severity::Warning && only.message.contains(warning),
            "{only}"
        );
    }
}

#[test]
fn print_directives_and_control_characters_separate_tokens() {
    let model = model("\\N\\#1=\x0BELF\\F\\(1\\N\\,\x0C+2.,\"0A\\N\\B\"\t,'a'\\N\\);");
    assert_eq!(
        text(&model),
        file("IFC4X3_ADD2", "#1=ELF(1,2.,\"0AB\",'a');")
    );
}

#[test]
fn a_missing_apostrophe_is_reported_where_its_string_starts() {
    let model = open_fault("models/header-apostrophe.ifc");
    let [only] = &model.validate()[..] else {
        panic!("{:?}", model.validate())
    };
    assert!(only.message.starts_with("expected a closing `'`"), "{only}");
    assert_eq!((only.line, model.len()), (Some(4), 2));

    let one_line = lenient("#1=IFCMATERIAL('a,$,$);#2=IFCMATERIAL('b',$,$);");
    assert_eq!(
        (one_line.read_findings()[0].column, one_line.len()),
        (Some(16), 1)
    );
}

#[test]
fn layout_and_encoding_change_nothing() {
    let plain = file(
        "IFC4X3_ADD2",
        "#9223372036854775808=IFCVERTEXPOINT(#1);\n#1=IFCCARTESIANPOINT((1.E-03,-2.));",
    );
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{plain}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let remarked = plain
        .replace('(', " /* ( ' ; */ (\t")
        .replace(',', " , /**/")
        .replace('=', "\n= ");
    let lower = plain
        .replace("IFCCARTESIANPOINT((1.E", "IfcCartesianPoint((1.e")
        .replace("ENDSEC", "endsec");
    for (bytes, warnings, line) in [
        (plain.replace('\n', "\r\n").into_bytes(), 0, 9),
        (plain.replace('\n', "\r").into_bytes(), 0, 9),
        (plain.replace('\n', "").into_bytes(), 0, 1),
        (remarked.into_bytes(), 0, 10),
        (lower.into_bytes(), 1, 9),
        (format!("\u{FEFF}{plain}\u{1A}").into_bytes(), 2, 9),
        (utf16(u16::to_le_bytes), 1, 9),
        (utf16(u16::to_be_bytes), 1, 9),
    ] {
        let model = parse(bytes).unwrap();
        assert_eq!(text(&model), plain.replace("1.E-03", "0.001"));
        assert_eq!(
            (model.validate().len(), model.instance(1).unwrap().line()),
            (warnings, Some(line))
        );
    }
}

#[test]
fn several_data_sections_are_kept() {
    let data = "#1=IFCVERTEXPOINT(#2);\nENDSEC;\nDATA('more',('IFC4X3_ADD2'));\n#2=IFCCARTESIANPOINT((0.,0.));";
    let whole = file("IFC4X3_ADD2", data).replace("DATA;", "DATA('first',('IFC4X3_ADD2'));");
    let model = parse(&whole).unwrap();
    assert_eq!((model.validate(), text(&model)), (vec![], whole));
}

#[test]
fn a_fault_costs_one_located_finding() {
    let deep = format!("#2=IFCVERTEX({});", "(".repeat(100_000));
    for (line, column, instances, expected) in [
        (
            "#2=IFCCARTESIANPOINT((-1.#IND,0.));",
            23,
            3,
            "expected a value, found `-1.#IND`, which means nothing",
        ),
        (
            "#2=IFCCARTESIANPOINT((1.E999,0.));",
            23,
            3,
            "expected a value, found `1.E999`, which is out of range",
        ),
        (
            "#2=IFCCARTESIANPOINT((-nan(ind),0.));",
            23,
            3,
            "found `-nan(ind)`, which means nothing",
        ),
        (
            "#2=IFCMATERIAL('Bob's/*.png');\n#4=IFCVERTEX(); /**/",
            21,
            3,
            "expected `,` or `)`",
        ),
        ("Reference model follows", 10, 2, "expected a section"),
        (
            "#2 IFCVERTEX(); /* old:\n#4=IFCVERTEX(); */",
            4,
            2,
            "expected `=`",
        ),
        (
            "#2=IFCVERTEX() aéééééééééééééééééééé;",
            16,
            2,
            "found `aééééééééééééééééééé`",
        ),
        (
            "#2=IFCVERTEXPOINT(#99999999999999999999);",
            19,
            3,
            "which is out of range",
        ),
        (
            "#2=IFCCARTESIANPOINT((0.,0.);",
            29,
            2,
            "expected `,` or `)`, found `;`",
        ),
        ("#2=IFCCARTESIANPOINT((0.,,0.));", 26, 2, "expected a value"),
        ("#2 IFCVERTEX();", 4, 2, "expected `=`"),
        (
            "#2=IFCMATERIAL('open,$,$);",
            16,
            2,
            "expected a closing `'`",
        ),
        (
            "#2=IFCVERTEX(); /* open",
            17,
            3,
            "this remark is never closed",
        ),
        ("<<<<<<< HEAD", 1, 2, "expected an instance"),
        (&deep, 78, 2, "at most 64 levels deep"),
    ] {
        let model = lenient(&format!(
            "#1=IFCVERTEX();\n{line}\n#3=IFCMATERIAL('last',$,$);"
        ));
        let [finding] = &model.validate()[..] else {
            panic!("{line}: {:?}", model.validate())
        };
        assert!(finding.message.contains(expected), "{finding}");
        assert_eq!(
            (finding.line, finding.column, model.len()),
            (Some(9), Some(column), instances),
            "{finding}"
        );
        assert_eq!(
            model.instance(3).unwrap().to_string(),
            "#3=IFCMATERIAL('last',$,$)"
        );
        assert!(
            text(&model).contains(
                line.trim_start_matches("#2=IFCVERTEX(); ")
                    .trim_end_matches(" /**/")
            ),
            "saving loses {line}"
        );
    }
}

#[test]
fn a_truncated_file_keeps_what_came_before() {
    let whole = file(
        "IFC4X3_ADD2",
        "#1=IFCVERTEX();\n#2=IFCMATERIAL('name',$,$);",
    );
    for length in 1..whole.len() - 1 {
        match parse(&whole[..length]) {
            Ok(model) => {
                assert!(
                    matches!(model.read_findings(), [only] if only.message.contains("truncated")),
                    "{length}: {:?}",
                    model.read_findings()
                );
                assert_eq!(
                    model.len(),
                    ["VERTEX();", "$,$);"]
                        .iter()
                        .filter(|end| whole[..length].contains(*end))
                        .count()
                );
            }
            Err(error) => assert!(
                error.to_string().contains("truncated") && length < whole.find("ENDSEC").unwrap(),
                "{length}: {error}"
            ),
        }
    }
}

#[test]
fn other_files_are_called_by_their_names() {
    for (bytes, expected) in [
        (&b" \n"[..], "the file is empty"),
        (b"%PDF-1.7", "this is a PDF document"),
        (
            b"<?xml version=\"1.0\"?>\n<svg>",
            "this is XML whose root is <svg>",
        ),
        (b"SCHEMA a;\nEND_SCHEMA;", "this is an EXPRESS schema"),
        (b"PK\x03\x04 cut short", "this zip archive cannot be read"),
        (b"hello", "expected `ISO-10303-21;`"),
    ] {
        let error = parse(bytes).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        ifc_reader().open(folder.path()).unwrap_err().to_string(),
        "this is a folder, not a file"
    );
    let huge = folder.path().join("huge.ifc");
    std::fs::File::create(&huge)
        .unwrap()
        .set_len(5 << 30)
        .unwrap();
    assert!(matches!(ifc_reader().open(&huge), Err(Error::TooLarge(_))));
}

#[test]
fn an_archive_that_would_unpack_too_far_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("small.ifczip");
    AnyModel::new(*IFC4X3).save(&path).unwrap();
    let mut bytes = std::fs::read(&path).unwrap();
    let directory = bytes
        .windows(4)
        .rposition(|window| window == b"PK\x01\x02")
        .unwrap();
    bytes[directory + 24..][..4].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert!(matches!(parse(&bytes), Err(Error::TooLarge(_))));
}

#[test]
fn a_file_read_in_pieces_may_have_instances_inside_strings_and_remarks() {
    let decoy = ";#7=IFCVERTEX();".repeat(40_000);
    let data = format!("#1=IFCMATERIAL('a','{decoy}',$);\n/*{decoy}\n*/\n#2=IFCMATERIAL('b',$,$);");
    let model = model(&data.repeat(8));
    assert_eq!(
        (model.len(), model.instances().last().unwrap().line()),
        (16, Some(32))
    );
    assert!(
        matches!(model.instance(1).unwrap().attribute("Description"), Ok(Field::Text(text)) if text == decoy)
    );
}

#[test]
fn a_file_in_utf16_that_is_cut_inside_a_character_is_truncated() {
    let found = findings(&open_fault("models/utf16-cut.ifc"));
    let [encoding, cut] = &found[..] else {
        panic!("{found:?}")
    };
    assert!(
        encoding.contains("UTF-16") && cut.contains("the file is truncated"),
        "{found:?}"
    );
}

#[test]
fn line_breaks_are_ignored_wherever_they_fall() {
    let line = r#"#12=ELF('it''s \X2\00E9\X0\, /* so */',1.25E-07,#123456,.ITEM.,IFCLABEL('a;b'),"0AB",-12,$);"#;
    let expected = file("IFC4X3_ADD2", &[line; 3].join("\n"));
    let flat = expected
        .replace(";\n#", "; /* a * b */ \\N\\#")
        .replace('\n', "");
    let last = flat.rfind("#12=").unwrap();
    for width in 1..120 {
        let lines: Vec<&[u8]> = flat.as_bytes().chunks(width).collect();
        for line_end in ["\n", "\r\n", "\r"] {
            let model = parse(lines.join(line_end.as_bytes())).unwrap();
            assert_eq!(
                (model.read_findings(), text(&model)),
                (&[][..], expected.clone()),
                "at {width}"
            );
            assert_eq!(
                model.instances().last().unwrap().line(),
                Some(last / width + 1),
                "at {width}"
            );
        }
    }
}

#[test]
fn wrapped_exports_are_whole() {
    let long_header = open_fault("models/wrap-72-long-header.ifc");
    assert_eq!(
        (
            findings(&long_header),
            text(&long_header).matches("(1234.567890123)").count()
        ),
        (vec![], 5)
    );
    let narrow = open_fault("models/wrap-at-64.ifc");
    assert!(findings(&narrow).is_empty() && text(&narrow).contains("mid_word"));
}

#[test]
fn a_skipped_statement_is_not_called_missing() {
    let data = "#1=IFCVERTEXPOINT(#2);\n#2=IFCCARTESIANPOINT(;\n#3=IFCVERTEX(;";
    let mut model = parse(file("IFC4X3_ADD2", data).replace("FILE_NAME(", "FILE_NAME((")).unwrap();
    let found = model.validate();
    assert_eq!(
        (found.len(), &*found[3].message),
        (4, "VertexGeometry refers to #2, which could not be read")
    );
    assert_eq!(model.insert_by_name(&["IfcVertex"], []).unwrap(), 4);
}
