//! The reader sees what a conforming XML processor sees: namespaces, normalised values, and each breach.

use express_runtime::Severity;

use crate::support::{fault_path, ifc_reader, open_fault};
use crate::xml::{assert_reads, document, notes};
use express_test_support::data;

#[track_caller]
fn assert_file_reads(name: &str, instances: &str, expected: &[&str]) {
    let bytes = std::fs::read(fault_path(&format!("xml/{name}.ifcxml"))).unwrap();
    assert_reads(bytes, instances, expected);
}

const ORGANIZATION: &str = "#1=IFCORGANIZATION($,'a',$,$,$)";

#[test]
fn names_are_resolved_by_their_namespaces() {
    assert_file_reads(
        "attr-foreigntype",
        "#1=IFCWALL('0Pavilion0000000000009',$,$,$,$,$,$,$,$)",
        &["my:type is of the namespace 'urn:my'"],
    );
    assert_file_reads(
        "attr-xlinktype",
        ORGANIZATION,
        &["xlink:type is of", "xlink:href is of"],
    );
    assert_file_reads(
        "attr-qualified",
        ORGANIZATION,
        &["has no attribute ifc:Description"],
    );
    assert_file_reads(
        "foreign-elem",
        ORGANIZATION,
        &["is of the namespace 'urn:other', and was not read"],
    );
    assert_reads(
        document(
            "<IfcVertexPoint xmlns:i='http://www.w3.org/2001/XMLSchema-instance' xmlns:xsi='urn:o' xml:lang='de'>
               <VertexGeometry i:type='ifc:IfcCartesianPoint' Coordinates='1'/></IfcVertexPoint>
             <IfcVertex xmlns:ifc='urn:o' xsi:type='ifc:IfcVertexPoint'/><ifc:IfcVertex/>",
        ),
        "#1=IFCVERTEXPOINT(#2) #2=IFCCARTESIANPOINT((1.)) #3=IFCVERTEX()",
        &["<ifc:IfcVertexPoint> is no element"],
    );
}

#[test]
fn the_root_s_own_namespace_names_the_schema() {
    let model = open_fault("xml/unused-prefix.ifcxml");
    assert_eq!(
        (model.schema().name(), notes(&model)),
        ("IFC4X3_ADD2", vec![])
    );

    let refusal = |text: &[u8]| ifc_reader().parse(text).unwrap_err().to_string();
    let without = std::fs::read(fault_path("xml/no-ns.ifcxml")).unwrap();
    assert!(refusal(&without).starts_with("the root element has no namespace"));
    let unknown = b"<ifcXML xmlns='urn:o' xmlns:unused='http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1'/>";
    assert!(refusal(unknown).starts_with("the namespace 'urn:o' names no schema"));
}

#[test]
fn values_are_normalised_by_their_datatypes() {
    assert_file_reads(
        "id-nonascii",
        "#3=IFCCARTESIANPOINT((1.,2.,3.)) #2=IFCAXIS2PLACEMENT3D(#3,$,$)",
        &[],
    );
    assert_file_reads(
        "type-ws",
        "#2=IFCAXIS2PLACEMENT3D(#3,$,$) #3=IFCCARTESIANPOINT((1.,2.,3.))",
        &[],
    );
    assert_file_reads(
        "hex-extra-ws",
        "#1=IFCPROPERTYSINGLEVALUE('p',$,IFCBINARY(\"0F\"),$)",
        &[],
    );
    let header = open_fault("xml/hdr-ws.ifcxml").header();
    assert_eq!(header.time_stamp, "2020-01-01T00:00:00");
}

#[test]
fn only_nil_means_no_instance() {
    let task = open_fault("xml/empty-instance.ifcxml");
    assert_eq!(
        (task.instances_of("IfcTaskTime").len(), notes(&task)),
        (1, vec![])
    );
    assert_reads(
        document(
            "<IfcWall id='i1'><OwnerHistory xsi:nil='true'/><ObjectPlacement/><IsDefinedBy/><HasOpenings/></IfcWall>",
        ),
        "#1=IFCWALL($,$,$,$,$,$,$,$,$) #2=IFCRELVOIDSELEMENT($,$,$,$,#1,$)",
        &["the abstract IfcObjectPlacement was read as no value"],
    );
}

#[test]
fn what_is_passed_over_gets_a_finding() {
    assert_file_reads(
        "ref-attrs",
        "#1=IFCCARTESIANPOINT((1.,2.,3.)) #2=IFCAXIS2PLACEMENT3D(#1,$,$)",
        &["`ref` has values, which were passed over"],
    );
    assert_file_reads(
        "nan-in-select",
        "#1=IFCPROPERTYSINGLEVALUE('p',$,$,$)",
        &["NaN"],
    );
    assert_reads(
        document(
            "<IfcPolyline><Points><IfcCartesianPoint pos='x' Coordinates='1'/><IfcCartesianPoint xsi:type='No'/></Points></IfcPolyline>",
        ),
        "#1=IFCPOLYLINE((#2)) #2=IFCCARTESIANPOINT((1.))",
        &[
            "pos=\"x\" is no list of whole numbers",
            "<No> is no element",
        ],
    );
}

#[test]
fn the_start_of_a_file_does_not_mislead() {
    assert_file_reads(
        "cdata-html",
        "#1=IFCPROPERTYSINGLEVALUE('p',$,IFCTEXT('<html><b>note</b></html>'),$)",
        &[],
    );
    assert_file_reads("stylesheet", ORGANIZATION, &[]);
}

#[test]
fn code_pages_are_known_by_their_numbers() {
    assert_file_reads("cp932", "#1=IFCORGANIZATION($,'壁',$,$,$)", &[]);
    for (label, bytes, name) in [
        ("cp949", &b"\xBA\xAE"[..], "벽"),
        ("IBM850", b"T\x81r\x9D", "TürØ"),
        ("cp437", b"T\x81r\x9D", "Tür¥"),
        ("ISO8859_2", b"\xA3", "Ł"),
    ] {
        let text = format!(
            "<?xml version='1.0' encoding='{label}'?>{}",
            document("<IfcMaterial Name='@'/>")
        );
        let (start, end) = text.split_once('@').unwrap();
        let file = [start.as_bytes(), bytes, end.as_bytes()].concat();
        assert_reads(file, &format!("#1=IFCMATERIAL('{name}',$,$)"), &[]);
    }
}

/// The breach is an error, and the instances before and after it are read.
#[track_caller]
fn assert_breach(text: &str, fault: &str) {
    let model = ifc_reader().parse(text).unwrap();
    let mut findings = model.read_findings().iter();
    let is_named = findings
        .any(|finding| finding.severity == Severity::Error && finding.message.contains(fault));
    assert!(is_named, "{text}: {:#?}", notes(&model));
    assert_eq!(
        model.instances_of("IfcVertex").len(),
        2,
        "{text}: {}",
        data(&model)
    );
}

#[test]
fn each_breach_of_well_formedness_is_reported_and_reading_goes_on() {
    let text_value = |text: &str| format!("<IfcMaterial><Name>{text}</Name></IfcMaterial>");
    for (content, fault) in [
        ("<IfcMaterial Name='\0'/>", "no character U+0000"),
        ("<IfcMaterial Name='&#1;'/>", "no character U+0001"),
        ("<!-- \u{FFFF} -->", "no character U+FFFF"),
        (&text_value("&#x1;"), "no character U+0001"),
        (&text_value("a & b"), "starts no reference"),
        (&text_value("]]>"), "ends no CDATA"),
        (&text_value("a < b"), "cannot be a name"),
        ("<IfcMaterial Name='<'/>", "has a <"),
        ("<IfcMaterial href='a&b' Name=''/>", "starts no reference"),
        (
            "<IfcMaterial Name='a'Category='b'/>",
            "no space stands between",
        ),
        ("<IfcMaterial Name=a />", "is not written as name="),
        ("<IfcMaterial Name='a' Name='b'/>", "Name twice"),
        (
            "<IfcMaterial xmlns:a='urn:a' xmlns:b='urn:a' a:n='' b:n=''/>",
            "b:n twice",
        ),
        ("<no:IfcMaterial/>", "the prefix no is not declared"),
        ("<IfcMaterial xmlns:a=''/>", "declared with no namespace"),
        ("<IfcMaterial xmlns:xml='urn:a'/>", "cannot be bound"),
        ("<express><a:b:c/></express>", "'a:b:c' cannot be a name"),
        ("<IfcPolyline><Points></IfcPolyline>", "expected </Points>"),
        ("</IfcMaterial>", "expected </ifcXML>"),
        ("<!-- a -- b -->", "--"),
        ("<!ELEMENT a>", "starts no comment"),
        ("<!DOCTYPE a>", "before the root element"),
        ("<?xml version='1.0'?>", "only at the very start"),
        ("<?XML a?>", "cannot name a processing instruction"),
    ] {
        assert_breach(
            &document(&format!("<IfcVertex/>{content}<IfcVertex/>")),
            fault,
        );
    }

    let whole = document("<IfcVertex/><IfcVertex/>");
    for (before, after, fault) in [
        ("<?xml encoding='UTF-8'?>", "", "needs version"),
        ("\n<?xml version='1.0'?>", "", "only at the very start"),
        ("", "text", "outside the root"),
        ("", "</ifcXML>", "ends no element"),
    ] {
        assert_breach(&format!("{before}{whole}{after}"), fault);
    }
    assert_file_reads(
        "after-root",
        &format!("{ORGANIZATION} #2=IFCORGANIZATION($,'b',$,$,$)"),
        &["stands after the root element's end"],
    );
    let application = open_fault("xml/attr-dupref.ifcxml");
    assert!(
        notes(&application)
            .concat()
            .contains("has the attribute ref twice")
    );
}

#[test]
fn a_file_that_would_be_taken_for_the_model_moves_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let resaved = |source: &str, name: &str| {
        let path = folder.path().join(name);
        let warnings = crate::support::open_fault(source)
            .save_with_warnings(&path)
            .unwrap();
        let archive = rawzip::ZipArchive::from_slice(std::fs::read(path).unwrap()).unwrap();
        let names = archive.entries().map(|member| {
            String::from_utf8_lossy(member.unwrap().file_path().as_bytes()).into_owned()
        });
        let moves = warnings
            .iter()
            .filter(|warning| warning.message.contains("so it is now"));
        (Vec::from_iter(names).join(" "), moves.count())
    };
    assert_eq!(
        resaved("xml/both.ifczip", "both.ifcxmlzip"),
        ("both.ifcxml other-1/both.ifcxml".to_owned(), 1)
    );
    assert_eq!(
        resaved("xml/tex.ifczip", "tex.xml.zip"),
        ("tex.ifcxml t.png".to_owned(), 0)
    );
}

#[test]
fn a_member_that_cannot_be_read_does_not_cost_the_others_their_order() {
    let point = |members: &str| {
        document(&format!(
            "<IfcCartesianPoint><Coordinates>{members}</Coordinates></IfcCartesianPoint>"
        ))
    };
    let member = |pos: &str, value: u8| {
        format!("<IfcLengthMeasure-wrapper {pos}>{value}</IfcLengthMeasure-wrapper>")
    };
    let [second, first] = [member("pos='1'", 2), member("pos='0'", 1)];
    let unknown = "<No pos='2'/>";
    for members in [
        [unknown, &second, &first],
        [&second, unknown, &first],
        [&second, &first, unknown],
    ] {
        assert_reads(
            point(&members.concat()),
            "#1=IFCCARTESIANPOINT((1.,2.))",
            &["<No> is no element"],
        );
    }
    assert_reads(
        point(&(second + &member("", 1))),
        "#1=IFCCARTESIANPOINT((2.,1.))",
        &["only some members of a list have a `pos`"],
    );
}
