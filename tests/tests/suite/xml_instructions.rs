//! A processing instruction of ours holds only while it agrees with the XML beside it.

use express_runtime::{AnyModel, Severity};

use crate::support::{fault_path, file, ifc_reader, open_fault};
use crate::xml::{assert_reads, document, notes};
use express_test_support::data;

fn value(model: &AnyModel, number: u64, attribute: &str) -> String {
    let instance = model.instance(number).unwrap();
    instance.attribute(attribute).unwrap().to_string()
}

#[track_caller]
fn assert_passes_over(model: &AnyModel, instructions: &[&str]) {
    let findings = model.read_findings();
    let is_named = |(finding, instruction): (&express_runtime::Finding, &&str)| {
        finding.severity == Severity::Warning
            && finding.message.starts_with(&format!("<?{instruction}"))
    };
    let fits =
        findings.len() == instructions.len() && findings.iter().zip(instructions).all(is_named);
    assert!(fits, "{:#?}", notes(model));
}

fn xml_of(model: &AnyModel) -> String {
    let mut xml = Vec::new();
    model.write_xml(&mut xml).unwrap();
    String::from_utf8(xml).unwrap()
}

#[test]
fn an_edit_holds_and_the_other_instructions_still_do() {
    let model = open_fault("xml/pi-edited.ifcxml");
    assert_eq!(model.header().author, ["New Author"]);
    assert_eq!(value(&model, 2, "TelephoneNumbers"), "('555')");
    assert_eq!(value(&model, 7, "RelatedObjects"), "(#3,#4)");
    assert_passes_over(&model, &["express-header", "express TelephoneNumbers"]);
}

#[test]
fn after_renumbering_a_relation_keeps_its_wall() {
    let model = open_fault("xml/pi-renum.ifcxml");
    assert_eq!(value(&model, 7, "RelatedObjects"), "(#40)");
    assert_eq!(value(&model, 2, "TelephoneNumbers"), "('0 00 1234')");
    assert_eq!(model.header().description.len(), 2);
    assert_passes_over(&model, &["express RelatedObjects"]);
}

#[test]
fn the_namespace_beats_the_instruction_s_file_schema() {
    let model = open_fault("xml/pi-ns.ifcxml");
    assert_eq!(model.header().schemas, ["IFC4X3_ADD2"]);
    assert_passes_over(&model, &["express-header"]);

    // A FILE_SCHEMA that differed when the file was written comes back.
    let other = express_runtime::Reader::assuming(&ifc4x3::SCHEMA).parse(file("IFC4", ""));
    let back = ifc_reader().parse(xml_of(&other.unwrap())).unwrap();
    assert_eq!(back.header().schemas, ["IFC4"]);
    assert_passes_over(&back, &[]);
}

#[test]
fn the_second_release_s_header_of_a_near_release_comes_back() {
    for (name, schema) in [("IFC4X1", &ifc4::SCHEMA), ("IFC4X3_RC2", &ifc4x3::SCHEMA)] {
        let model = express_runtime::Reader::assuming(schema).parse(file(name, ""));
        let xml = xml_of(&model.unwrap()).replace("<?express-schema", "<?later");
        let back = ifc_reader().parse(xml).unwrap();
        assert_eq!(back.header().schemas, [name]);
        assert_passes_over(&back, &[]);
    }
}

#[test]
fn new_ids_do_not_change_which_member_is_there_twice() {
    let instances = "#1=IFCWALL('a',$,$,$,$,$,$,$,$); #2=IFCWALL('b',$,$,$,$,$,$,$,$);
        #3=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1,#2,#1),$);";
    let xml = xml_of(&ifc_reader().parse(file("IFC4", instances)).unwrap());
    let swapped = xml
        .replace("\"i1\"", "@")
        .replace("\"i2\"", "\"i1\"")
        .replace('@', "\"i2\"");
    let model = ifc_reader().parse(swapped).unwrap();
    assert_eq!(value(&model, 3, "RelatedObjects"), "(#2,#1)");
    assert_passes_over(&model, &["express-2 RelatedObjects"]);
}

#[test]
fn an_instance_that_only_an_instruction_names_may_not_move_or_go() {
    let instances = "#1=IFCWALLTYPE('a',$,$,$,$,$,$,$,$,$); #2=IFCWALLTYPE('b',$,$,$,$,$,$,$,$,$);
        #3=IFCWALL('c',$,$,$,$,$,$,$,$); #4=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1,#3),$);";
    let xml = xml_of(&ifc_reader().parse(file("IFC4", instances)).unwrap());
    let swapped = xml
        .replace("\"i1\"", "@")
        .replace("\"i2\"", "\"i1\"")
        .replace('@', "\"i2\"");
    let line_of_type = xml.lines().find(|line| line.contains("\"i1\"")).unwrap();
    for edited in [swapped, xml.replace(line_of_type, "")] {
        let model = ifc_reader().parse(edited).unwrap();
        assert_eq!(value(&model, 4, "RelatedObjects"), "(#3)");
        assert_passes_over(&model, &["express-2 RelatedObjects"]);
    }
}

#[test]
fn the_second_release_s_instructions_are_read() {
    assert_reads(
        document(
            r#"<IfcPolyline id="i1"><?express Points (#1,'x')?></IfcPolyline>
            <IfcOpenCrossProfileDef id="i2" Tags=" "><?express Tags ('','')?></IfcOpenCrossProfileDef>
            <IfcRelAggregates id="i3"><?express RelatingObject #77?></IfcRelAggregates>
            <IfcPropertySingleValue id="i4">
              <NominalValue><IfcText-wrapper>&#xFFFD;</IfcText-wrapper></NominalValue>
              <?express NominalValue IFCTEXT('\X2\FFFE\X0\')?>
            </IfcPropertySingleValue>"#,
        ),
        "#1=IFCPOLYLINE((#1,'x')) #2=IFCOPENCROSSPROFILEDEF($,$,$,$,$,('',''),$) #3=IFCRELAGGREGATES($,$,$,$,#77,$) \
         #4=IFCPROPERTYSINGLEVALUE($,$,IFCTEXT('\u{FFFE}'),$)",
        &[],
    );
}

#[test]
fn a_damaged_instruction_costs_no_other() {
    let model = ifc_reader().parse(document(
        "<IfcMaterial id='i1' Name='a'><?express Name 'a?></IfcMaterial>
         <IfcPerson id='i2' MiddleNames='b c'><?express MiddleNames ('b c')?></IfcPerson>",
    ));
    let model = model.unwrap();
    assert_eq!(
        data(&model),
        "#1=IFCMATERIAL('a',$,$) #2=IFCPERSON($,$,$,('b c'),$,$,$,$)"
    );
    assert!(notes(&model).concat().contains("holds no value"));
}

#[test]
fn an_instruction_brings_no_white_space_into_an_element_that_has_no_content() {
    let xml = xml_of(&ifc_reader().open(fault_path("xml/phone.ifc")).unwrap());
    let whole = "\"><?express TelephoneNumbers ('0 00 1234')?></IfcTelecomAddress>";
    assert!(xml.contains(whole), "{xml}");
}
