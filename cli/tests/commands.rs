//! The command line: each command's output and exit status.

mod support;

use std::io::Write;
use std::process::Command;

use serde_json::json;
use support::{Folder, MODEL, SCHEMA};

#[test]
fn check() {
    let folder = Folder::new().with(
        "bad.exp",
        "SCHEMA a;\nTYPE t = nothing; END_TYPE; END_SCHEMA;",
    );
    assert_eq!(folder.run("check s.exp", 0).0, "0 errors, 0 warnings\n");
    let expected = json!({"severity": "error", "code": "unknown-name", "file": "bad.exp", "line": 2, "column": 10,
        "message": "there is no type or entity `nothing`"});
    assert_eq!(
        folder.json("check bad.exp --format json", 1),
        json!({"diagnostics": [expected]})
    );
    assert!(
        folder
            .run("generate bad.exp --out x", 1)
            .1
            .contains("^^^^^^^")
    );
    assert!(
        folder
            .run("check absent.exp", 2)
            .1
            .contains("cannot read absent.exp")
    );
}

#[test]
fn generate() {
    let folder = Folder::new();
    assert!(
        folder
            .run("generate s.exp --out a --name my-orchard", 0)
            .0
            .contains("6 entities, 6 types, 8 rules, 2 functions")
    );
    assert!(
        folder
            .read("a/examples/validate.rs")
            .contains("my_orchard::SCHEMA")
            && folder.read("a/Cargo.toml").contains("path = ")
    );
    folder.run("generate s.exp --out a --runtime file:///repository", 0);
    assert!(
        folder
            .read("a/Cargo.toml")
            .contains("git = \"file:///repository\"")
    );
    assert!(
        folder
            .run("generate s.exp --out a --runtime nowhere", 2)
            .1
            .contains("pass --runtime")
    );
    assert!(
        folder
            .with("Cargo.toml", "mine")
            .run("generate s.exp --out .", 2)
            .1
            .contains("nothing was written")
    );
}

#[test]
fn diff() {
    let folder = Folder::new()
        .with("t.exp", &SCHEMA.replace("has_tiers", "tiered"))
        .with("s.snap", include_str!("../../schema/example.snap"));
    let expected = json!({"declaration": "trained_tree", "member": "tiered", "change": "renamed", "old": "has_tiers",
        "new": "tiered", "breaks": ["api"]});
    assert_eq!(
        folder.json("diff s.snap t.exp --format json --fail-on data", 0),
        json!({"changes": [expected]})
    );
    assert!(
        folder
            .run("diff s.exp t.exp --format markdown --fail-on api", 1)
            .0
            .contains("| rule renamed |")
    );
    assert_eq!(
        folder
            .run("diff s.exp t.exp --entity row --fail-on any", 0)
            .0,
        "no changes\n"
    );
}

#[test]
fn validate() {
    let folder = Folder::new().with("other.ifc", &MODEL.replace("IFC4X3_ADD2", "IFC5"));
    let report = folder.json("validate m.ifc --format json", 1);
    let finding = json!({"severity": "error", "kind": "where", "rule": "IfcWall.CorrectPredefinedType", "instance": 9,
        "entity": "IfcWall", "attribute": null, "line": 17, "message": report["findings"][0]["message"],
        "reason": report["findings"][0]["reason"], "related": [], "related_count": 0});
    assert_eq!(
        report,
        json!({"file": "m.ifc", "schema": "IFC4X3_ADD2", "instances": 48, "findings": [finding]})
    );
    assert_eq!(
        folder.run("validate m.ifc --skip IfcWall", 0).0,
        "m.ifc: IFC4X3_ADD2, 48 instances: no findings\n"
    );
    assert!(
        folder
            .run("validate m.ifc --only IfcWal", 2)
            .1
            .contains("it is no rule")
    );
    let (out, err) = folder.run("validate other.ifc m.ifc", 2);
    assert!(
        err.contains("IFC2X3, IFC4, IFC4X3_ADD2")
            && err.contains("--schema")
            && out.ends_with("1 with errors, 1 not read\n")
    );
    assert!(
        folder
            .run("validate other.ifc --schema ifc4x3 --skip where", 0)
            .0
            .contains("0 errors, 1 warning")
    );
}

#[test]
fn a_file_that_cannot_be_read_gets_a_line_of_json() {
    let folder = Folder::new().with("other.ifc", &MODEL.replace("IFC4X3_ADD2", "IFC5"));
    for (file, kind, message) in [
        (
            "other.ifc",
            "header",
            "the file's schema is 'IFC5'; known here: IFC2X3, IFC4, IFC4X3_ADD2",
        ),
        (
            "s.exp",
            "syntax",
            "this is an EXPRESS schema, not an ISO 10303-21 (.ifc, .stp) file",
        ),
    ] {
        let finding = json!({"severity": "error", "kind": kind, "rule": null, "instance": null,
            "entity": null, "attribute": null, "line": null, "message": message,
            "reason": null, "related": [], "related_count": 0});
        assert_eq!(
            folder.json(&format!("validate {file} --format json --only where"), 2),
            json!({"file": file, "schema": null, "instances": 0, "findings": [finding]})
        );
    }
    assert_eq!(
        folder
            .run("validate absent.ifc m.ifc --format json", 2)
            .0
            .lines()
            .count(),
        2
    );
}

#[test]
fn under_strict_a_warning_fails() {
    let folder = Folder::new().with("marked.ifc", &format!("\u{FEFF}{MODEL}"));
    folder.run("validate marked.ifc --skip IfcWall", 0);
    folder.run("validate marked.ifc --skip IfcWall --strict", 1);
    folder.run("validate m.ifc --skip IfcWall --strict", 0);
}

#[test]
fn show() {
    let folder = Folder::new();
    insta::assert_snapshot!(folder.run("show m.ifc #70", 0).0);
    let folder = folder.with(
        "bad.ifc",
        &MODEL
            .replace("1.E-05", "-1.#IND")
            .replace("DATA;", "DATA; #99=IFCCOLOURRGB($,2.,0.,0.);"),
    );
    assert!(
        folder
            .run("show bad.ifc 99", 1)
            .0
            .ends_with("Findings\n  error[where]: Red: IfcNormalisedRatioMeasure.WR1 is FALSE\n      reason: the value is 2.0, which is above 1.0\n")
    );
    assert!(
        folder
            .run("show m.ifc 999", 2)
            .1
            .contains("no instance #999")
    );
}

#[test]
fn convert() {
    let folder = Folder::new().with("broken.ifc", &MODEL.replace("1.E-05", "-1.#IND"));
    folder.run("convert m.ifc m.ifczip", 0);
    folder.run("convert m.ifc m.ifc", 0);
    assert_eq!(folder.run("convert m.ifczip -", 0).0, folder.read("m.ifc"));
    assert!(
        folder
            .run("convert broken.ifc out.ifc", 1)
            .1
            .contains("line 12")
            && folder.read("out.ifc").contains("-1.#IND")
    );
    assert!(
        folder
            .run("convert m.ifc absent/out.ifc", 2)
            .1
            .contains("cannot write absent/out.ifc")
    );
}

#[test]
fn raw_bytes_are_read_in_the_encoding_given() {
    let folder = Folder::new();
    std::fs::write(
        folder.0.path().join("r.ifc"),
        include_bytes!("../../tests/faults/models/1251.ifc"),
    )
    .unwrap();
    assert!(
        folder
            .run("convert r.ifc same.ifc", 0)
            .1
            .contains("pass --encoding")
    );
    assert!(
        folder
            .run("show same.ifc 1 --encoding windows-1251", 0)
            .0
            .contains("'Стена'")
    );
    assert!(
        folder
            .run("validate r.ifc --encoding klingon", 2)
            .1
            .contains("is no encoding's label")
    );
}

#[test]
fn point_plot_and_diagram() {
    let folder = Folder::new();
    assert_eq!(folder.run("point m.ifc 70 3", 0).0, "13.0 7.0 0.0\n");
    assert_eq!(
        folder.run("point m.ifc 52", 0).0,
        folder.run("point m.ifc 40 0.75 0.4", 0).0
    );
    assert!(
        folder
            .run("point m.ifc 70 -1e-3", 1)
            .1
            .contains("#70 IfcBSplineCurveWithKnots: the parameter -0.001 is outside")
    );
    assert!(
        folder
            .run("point m.ifc 40 0.5", 2)
            .1
            .contains("give two parameters")
    );
    folder.run("plot m.ifc 70 --out p.svg", 0);
    let counts = ["\"curve\"", "\"control\"", "\"knob\"", "\"mark\""]
        .map(|class| folder.read("p.svg").matches(class).count());
    assert_eq!(counts, [1, 1, 6, 2]);
    assert_eq!(
        folder
            .run("plot m.ifc --out -", 0)
            .0
            .matches("<title>")
            .count(),
        7
    );
    folder.run("diagram s.exp grafted_tree --out d.dot", 0);
    assert!(folder.read("d.dot").contains("\"tagged\" -> \"tree\""));
}

#[test]
fn pipes_and_colours() {
    let folder = Folder::new();
    let mut child = folder.command("validate -").spawn().unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(MODEL.as_bytes())
        .unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(1), vec![]));
    let has_colour = |variables: &[&str]| {
        folder
            .command("validate m.ifc")
            .envs(variables.iter().map(|name| (name, "1")))
            .output()
            .unwrap()
            .stdout
            .contains(&0x1B)
    };
    assert_eq!(
        [
            &[][..],
            &["CLICOLOR_FORCE"],
            &["CLICOLOR_FORCE", "NO_COLOR"]
        ]
        .map(has_colour),
        [false, true, false]
    );
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let folder = Folder::new();
    let completions = folder.run("completions bash", 0).0;
    for name in [
        "check",
        "generate",
        "diff",
        "diagram",
        "validate",
        "show",
        "convert",
        "point",
        "placement",
        "plot",
    ] {
        assert!(
            folder
                .run(&format!("{name} --help"), 0)
                .0
                .contains(&format!("Example:\n  expressc {name} "))
                && completions.contains(name)
        );
    }
    assert_eq!(
        folder.run("--version", 0).0,
        concat!("expressc ", env!("CARGO_PKG_VERSION"), "\n")
    );
}

#[cfg(unix)]
#[test]
fn standard_output_by_name_adds_to_a_log() {
    let folder = Folder::new().with("log", "earlier\n");
    let log = std::fs::File::options()
        .append(true)
        .open(folder.0.path().join("log"))
        .unwrap();
    assert!(
        folder
            .command("convert m.ifc /dev/stdout")
            .stdout(log)
            .status()
            .unwrap()
            .success()
    );
    assert!(folder.read("log").starts_with("earlier\nISO-10303-21;"));
}

/// The limit on the size of a file stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_plot_that_fails_leaves_the_old_picture() {
    let folder = Folder::new().with("p.svg", "<svg/>");
    let done = Command::new("sh")
        .current_dir(&folder.0)
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 1; exec \"$0\" plot m.ifc --out p.svg",
        ])
        .arg(env!("CARGO_BIN_EXE_expressc"))
        .output()
        .unwrap();
    assert_eq!(done.status.code(), Some(2));
    assert_eq!(folder.read("p.svg"), "<svg/>");
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 3);
}

#[test]
fn reasons_are_in_json_text_and_show_and_several_files_get_a_table() {
    let flat = support::MODEL.replacen("DATA;", "DATA; #901=IFCCARTESIANPOINT((0.,0.)); #902=IFCCARTESIANPOINT((0.,0.,1.)); #903=IFCPOLYLINE((#902,#901));", 1);
    let folder = Folder::new().with("flat.ifc", &flat);
    let reason = "Points[2].Dim is 2, but Points[1].Dim is 3";

    let finding = &folder.json("validate flat.ifc --format json", 1)["findings"][0];
    assert_eq!(finding["reason"], reason);
    assert_eq!(finding["related"], serde_json::json!([901]));
    let details = format!("      reason: {reason}\n      related: #901 IfcCartesianPoint\n");
    assert!(folder.run("show flat.ifc 903", 0).0.contains(&details));

    let (text, _) = folder.run("validate flat.ifc m.ifc none.ifc", 2);
    assert!(text.contains(&details));
    insta::assert_snapshot!(&text[text.find("file  ").unwrap()..], @r"
    file      schema       instances  errors  warnings
    flat.ifc  IFC4X3_ADD2         51       2         0
    m.ifc     IFC4X3_ADD2         48       1         0
    none.ifc  not read             -       -         -

    3 files: 0 without errors, 2 with errors, 1 not read
    ");
}

#[test]
fn migrate_writes_nothing_after_a_loss_unless_that_is_allowed() {
    let folder = Folder::new();
    let (report, error) = folder.run("migrate m.ifc old.ifc --to IFC2X3", 1);
    assert!(report.contains("loss: value made up") && error.contains("pass --allow-loss"));
    assert!(!folder.0.path().join("old.ifc").exists());

    let report = folder.json(
        "migrate m.ifc old.ifc --to IFC2X3 --allow-loss --format json",
        0,
    );
    assert!(report["losses"].as_u64().unwrap() > 0);
    assert!(folder.read("old.ifc").contains("FILE_SCHEMA(('IFC2X3'));"));

    let (model, report) = folder.run("migrate m.ifc - --to IFC4X3_ADD2", 0);
    assert_eq!(model, folder.run("convert m.ifc -", 0).0);
    assert_eq!(report, "IFC4X3_ADD2 to IFC4X3_ADD2: no changes\n");
    assert!(
        folder
            .run("migrate m.ifc x.ifc --to IFC4 --table s.exp", 2)
            .1
            .contains("cannot read s.exp")
    );
}

#[test]
fn migrate_accepts_some_losses_and_can_be_strict() {
    let revised = support::SCHEMA
        .replace("note : OPTIONAL STRING;", "")
        .replace("1900 <=", "2090 <=");
    let folder = Folder::new()
        .with("new.exp", &revised)
        .with("o.p21", include_str!("../../examples/orchard.p21"));
    let migrate = "migrate o.p21 out.p21 --schema s.exp --to new.exp";
    folder.run(&format!("{migrate} --accept harvest"), 1);
    folder.run(&format!("{migrate} --accept tagged.nose"), 2);
    let (_, error) = folder.run(&format!("{migrate} --accept tagged.note --strict"), 1);
    assert!(error.contains("--strict") && !folder.0.path().join("out.p21").exists());

    let (report, _) = folder.run(&format!("{migrate} --accept tagged.note"), 0);
    let places = [
        ", accepted",
        "tree.planted_in_living_memory",
        "attribute removed",
    ]
    .map(|part| report.find(part));
    assert!(places[0].is_some() && places.is_sorted(), "{report}");
    assert!(folder.0.path().join("out.p21").exists());
}

#[test]
fn diff_writes_a_table_that_migrate_takes() {
    let folder = Folder::new()
        .with(
            "old.exp",
            include_str!("../../tests/faults/revisions/rename/old.exp"),
        )
        .with(
            "new.exp",
            include_str!("../../tests/faults/revisions/rename/new.exp"),
        )
        .with(
            "m.p21",
            include_str!("../../tests/faults/revisions/rename/m.p21"),
        );
    let migrate = "migrate m.p21 - --schema old.exp --to new.exp";
    folder.run(migrate, 1);
    folder.run("diff old.exp new.exp --format table --entity e", 2);

    let (table, _) = folder.run("diff old.exp new.exp --format table", 0);
    let folder = folder.with("t.toml", &table);
    let (model, _) = folder.run(&format!("{migrate} --table t.toml"), 0);
    assert!(model.contains("#1=E(1.,'x');"), "{model}");
}

#[test]
fn a_model_goes_to_xml_and_back_and_a_schema_to_xsd() {
    let folder = Folder::new();
    let plain = folder.run("convert m.ifc -", 0).0;
    for name in ["m.ifcxml", "m.ifcxmlzip"] {
        folder.run(&format!("convert m.ifc {name}"), 0);
        assert_eq!(folder.run(&format!("convert {name} -"), 0).0, plain);
    }
    folder.run("migrate m.ifcxml old.ifc --to IFC2X3 --allow-loss", 0);
    assert!(
        folder
            .run("convert old.ifc old.ifcxml", 2)
            .1
            .contains("`expressc migrate`")
    );
    insta::assert_snapshot!("xsd", folder.run("xsd s.exp --out -", 0).0);
}
