//! ifcXML: both layouts, what producers really write, bad input, and the way there and back.

use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Reader};

use crate::support::{bytes, file, ifc_reader};
use express_test_support::data;

const IFC4X3: &str = "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2";

/// The content starts on line 2.
pub fn document(content: &str) -> String {
    format!(
        "<ifcXML xmlns='{IFC4X3}' xmlns:ifc='{IFC4X3}' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>\n{content}</ifcXML>"
    )
}

pub fn notes(model: &AnyModel) -> Vec<String> {
    model
        .read_findings()
        .iter()
        .map(ToString::to_string)
        .collect()
}

/// Each note has the text that is expected of it.
#[track_caller]
pub fn assert_reads(text: impl AsRef<[u8]>, instances: &str, expected: &[&str]) {
    let model = ifc_reader().parse(text).unwrap();
    assert_eq!(data(&model), instances);
    let notes = notes(&model);
    let fits = notes.len() == expected.len()
        && notes
            .iter()
            .zip(expected)
            .all(|(note, part)| note.contains(part));
    assert!(fits, "{notes:#?}");
}

#[test]
fn nested_instances_selects_and_ids() {
    assert_reads(
        document(
            "<IfcTrimmedCurve id='i7' SenseAgreement='true' MasterRepresentation='parameter'>
               <BasisCurve xsi:type='IfcCircle' Radius='2'><Position><IfcAxis2Placement2D><Location ref='o'/></IfcAxis2Placement2D></Position></BasisCurve>
               <Trim1><IfcParameterValue-wrapper>0</IfcParameterValue-wrapper><IfcCartesianPoint id='o' Coordinates='0 1e3'/></Trim1>
             </IfcTrimmedCurve>",
        ),
        "#7=IFCTRIMMEDCURVE(#8,(IFCPARAMETERVALUE(0.),#10),$,.T.,.PARAMETER.) #8=IFCCIRCLE(#9,2.) #9=IFCAXIS2PLACEMENT2D(#10,$) #10=IFCCARTESIANPOINT((0.,1000.))",
        &[],
    );
}

#[test]
fn an_element_without_xml_attributes_may_be_an_instance() {
    assert_reads(
        document(
            "<IfcProject><UnitsInContext><Units><IfcSIUnit UnitType='lengthunit' Name='metre'/></Units></UnitsInContext></IfcProject>",
        ),
        "#1=IFCPROJECT($,$,$,$,$,$,$,$,#2) #2=IFCUNITASSIGNMENT((#3)) #3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)",
        &[],
    );
}

#[test]
fn the_layout_of_ifc2x3_with_revits_namespaces() {
    let text = "<doc:iso_10303_28 xmlns:doc='urn:oid:1.0.10303.28.2.1.3' xmlns:ifc='http://www.iai-tech.org/ifcXML/IFC2x2/FINAL'
        xmlns:exp='urn:oid:1.0.10303.28.2.1.1' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>
        <exp:iso_10303_28_header><exp:name>N</exp:name></exp:iso_10303_28_header>
        <doc:express schema_name='IFC4'/>
        <ifc:uos><IfcAxis1Placement id='i1'>
          <Location><IfcCartesianPoint id='i2'><Coordinates exp:cType='list'>
            <IfcLengthMeasure exp:pos='1'>2</IfcLengthMeasure><IfcLengthMeasure exp:pos='0'>1</IfcLengthMeasure>
          </Coordinates></IfcCartesianPoint></Location>
          <Axis><IfcDirection id='i3'><DirectionRatios>1. 0.</DirectionRatios></IfcDirection></Axis>
        </IfcAxis1Placement>
        <IfcPropertySingleValue id='i4'><Name> a &amp; <![CDATA[<b>]]></Name><Description xsi:nil='true'/><NominalValue><IfcLabel/></NominalValue></IfcPropertySingleValue>
        </ifc:uos></doc:iso_10303_28>";
    assert_reads(
        text,
        "#1=IFCAXIS1PLACEMENT(#2,#3) #2=IFCCARTESIANPOINT((1.,2.)) #3=IFCDIRECTION((1.,0.)) #4=IFCPROPERTYSINGLEVALUE(' a & <b>',$,IFCLABEL(''),$)",
        &["the file was read as IFC4"],
    );
    let model = ifc_reader().parse(text).unwrap();
    assert_eq!(
        (&*model.header().name, model.instance(3).unwrap().line()),
        ("N", Some(9))
    );
}

#[test]
fn inverses_restore_what_is_omitted() {
    assert_reads(
        document(
            "<IfcWall id='i1'><IsTypedBy id='i3'/><HasOpenings id='i4'/></IfcWall>
             <IfcWall id='i2'><IsDecomposedBy><IfcRelAggregates id='i5'/></IsDecomposedBy><IsTypedBy ref='i3' xsi:nil='true'/></IfcWall>",
        ),
        "#1=IFCWALL($,$,$,$,$,$,$,$,$) #3=IFCRELDEFINESBYTYPE($,$,$,$,(#1,#2),$) #4=IFCRELVOIDSELEMENT($,$,$,$,#1,$) \
         #2=IFCWALL($,$,$,$,$,$,$,$,$) #5=IFCRELAGGREGATES($,$,$,$,#2,$)",
        &[],
    );
}

#[test]
fn what_producers_write_is_read_as_meant() {
    assert_reads(
        document(
            "<IfcCartesianPoint id='p' Coordinates='0,5 1'/>
             <IfcCircle Radius='NAN(SNAN)'><Position href='#p'/></IfcCircle><ifcperson MiddleNames='' href='a link'/>",
        )
        .replace("IFC4/3/ADD2", "IFC4X3/DEV"),
        "#1=IFCCARTESIANPOINT((0.5,1.)) #2=IFCCIRCLE(#1,$) #3=IFCPERSON($,$,$,$,$,$,$,$)",
        &["the namespace is", "decimal comma", "NaN", "`href` was read as `ref`"],
    );
}

#[test]
fn a_net_takes_its_shape_from_its_size_its_positions_or_its_knots() {
    let net = |surface: &str, list: &str, positions: [&str; 6]| {
        let points: String = (1..)
            .zip(positions)
            .map(|(n, pos)| format!("<IfcCartesianPoint ref='i{n}' {pos}/>"))
            .collect();
        document(&format!(
            "<IfcBSplineSurfaceWithKnots id='i9' {surface}><ControlPointsList {list}>{points}</ControlPointsList></IfcBSplineSurfaceWithKnots>"
        ))
    };
    let rows = |text: String| {
        let model = ifc_reader().parse(text).unwrap();
        (
            model
                .instance(9)
                .unwrap()
                .attribute("ControlPointsList")
                .unwrap()
                .to_string(),
            notes(&model).len(),
        )
    };
    let three_rows = ("((#1,#2),(#3,#4),(#5,#6))".to_owned(), 0);
    assert_eq!(rows(net("", "ifc:arraySize='3 2'", [""; 6])), three_rows);
    assert_eq!(
        rows(net("UDegree='2' UMultiplicities='3 3'", "", [""; 6])),
        three_rows
    );
    assert_eq!(
        rows(net(
            "",
            "",
            [
                "pos='0 0'",
                "pos='0 1'",
                "pos='1 0'",
                "pos='1 1'",
                "pos='2 0'",
                "pos='2 1'"
            ]
        )),
        three_rows
    );
    assert_eq!(
        rows(net("", "ifc:arraySize='99999999999 2'", [""; 6])),
        ("((#1,#2,#3,#4,#5,#6))".to_owned(), 1)
    );
}

#[test]
fn each_fault_gets_a_finding_and_the_rest_is_read() {
    let point = "<IfcCartesianPoint id='i1' Coordinates='1'/>";
    for (content, instances, expected) in [
        (
            "<IfcVertexPoint><VertexGeometry ref='x'/></IfcVertexPoint>",
            "#2=IFCVERTEXPOINT(#3) ",
            "line 2: no instance has the id 'x'",
        ),
        (
            "<IfcVertex id='i1'/>\n",
            "",
            "line 3: the id 'i1' is used again",
        ),
        (
            "<IfcNoSuch><IfcVertex/></IfcNoSuch>",
            "#2=IFCVERTEX() ",
            "<IfcNoSuch> is no element of IFC4X3_ADD2",
        ),
        (
            "<IfcVertex Size='1'/>",
            "#2=IFCVERTEX() ",
            "IfcVertex has no attribute Size",
        ),
        (
            "<IfcVertex>text</IfcVertex>",
            "#2=IFCVERTEX() ",
            "text where only elements belong",
        ),
        (
            "<IfcVertex></IfcEdge>",
            "#2=IFCVERTEX() ",
            "not well formed",
        ),
    ] {
        let instances = match instances {
            "" => "#1=IFCVERTEX() #2=IFCCARTESIANPOINT((1.))".to_owned(),
            _ => format!("{instances}#1=IFCCARTESIANPOINT((1.))"),
        };
        assert_reads(
            document(&format!("{content}{point}")),
            &instances,
            &[expected],
        );
    }
}

#[test]
fn lines_are_counted_however_they_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = document("\n<IfcVertex Size='1'/>").replace('\n', line_end);
        assert_reads(text, "#1=IFCVERTEX()", &["line 3"]);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_says_so() {
    let whole = document(
        "<IfcPropertySingleValue Name='é'><NominalValue><IfcReal-wrapper>12345</IfcReal-wrapper></NominalValue></IfcPropertySingleValue>",
    );
    for end in 0..whole.len() {
        if let Ok(model) = ifc_reader().parse(&whole.as_bytes()[..end]) {
            assert!(
                notes(&model).concat().contains("truncated"),
                "at {end}: {:?}",
                notes(&model)
            );
            assert!(!data(&model).contains("REAL") || data(&model).contains("12345."));
        }
    }
}

#[test]
fn no_entity_is_expanded() {
    let doctype = "<!DOCTYPE ifcXML [<!ENTITY a 'aaaa'><!ENTITY f SYSTEM 'file:///no/such/file'>]>";
    assert_reads(
        doctype.to_owned()
            + &document("<IfcMaterial Name='&a;'><Description>&f;</Description></IfcMaterial>"),
        "#1=IFCMATERIAL('&a;','&f;',$)",
        &["DOCTYPE", "was kept as it is", "was kept as it is"],
    );
}

#[test]
fn deep_nesting_needs_no_stack_and_has_a_limit() {
    let nested = |depth: usize| {
        let open = "<PlacementRelTo xsi:type='IfcLocalPlacement'>".repeat(depth);
        document(&format!(
            "<IfcLocalPlacement>{open}{}</IfcLocalPlacement>",
            "</PlacementRelTo>".repeat(depth)
        ))
    };
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let read = move || {
        assert_eq!(
            there_and_back(&ifc_reader(), &ifc_reader().parse(nested(9_000)).unwrap()).len(),
            0
        )
    };
    small_stack.spawn(read).unwrap().join().unwrap();
    assert!(
        ifc_reader()
            .parse(nested(10_000))
            .unwrap_err()
            .to_string()
            .contains("nested more than 10000 deep")
    );
}

#[test]
fn a_stray_byte_leaves_the_other_texts_as_they_are() {
    let text = document("<IfcOrganization Name='Łódź' Description='caf?'/>");
    let stray = |byte| if byte == b'?' { 0xE9 } else { byte };
    assert_reads(
        text.bytes().map(stray).collect::<Vec<u8>>(),
        "#1=IFCORGANIZATION($,'Łódź','café',$,$)",
        &["some bytes are not UTF-8"],
    );
}

#[test]
fn any_declared_encoding() {
    let text = |label: &str| {
        format!(
            "<?xml version='1.0' encoding='{label}'?>{}",
            document("<IfcMaterial Name='Стена'/>")
        )
    };
    let utf16: Vec<u8> = text("UTF-16")
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let utf32: Vec<u8> = text("UTF-32")
        .chars()
        .flat_map(|c| u32::from(c).to_le_bytes())
        .collect();
    let koi8 = encoding_rs::KOI8_R.encode(&text("KOI8-R")).0.into_owned();
    for bytes in [utf16, utf32, koi8, text("utf-16").into_bytes()] {
        assert_reads(bytes, "#1=IFCMATERIAL('Стена',$,$)", &[]);
    }
    assert!(
        ifc_reader()
            .parse(text("klingon"))
            .unwrap_err()
            .to_string()
            .contains("'klingon' is no encoding")
    );
}

/// The way back gives the same file. It gives the writer's warnings.
#[track_caller]
fn there_and_back(reader: &Reader, model: &AnyModel) -> Vec<String> {
    let mut xml = Vec::new();
    let warnings = model.write_xml(&mut xml).unwrap();
    let back = reader.parse(&xml).unwrap();
    let xml = String::from_utf8(xml).unwrap();
    assert_eq!((data(&back), notes(&back)), (data(model), vec![]), "{xml}");
    assert_eq!(bytes(&back), bytes(model));
    assert!(!xml.contains(|c: char| c.is_ascii_control() && c != '\n'));
    warnings
        .into_iter()
        .map(|warning| warning.message)
        .collect()
}

fn warnings_of(instances: &str) -> Vec<String> {
    there_and_back(
        &ifc_reader(),
        &ifc_reader().parse(file("IFC4X3_ADD2", instances)).unwrap(),
    )
}

#[test]
fn what_the_official_layout_holds_gets_no_warning() {
    let instances = "#9=IFCWALL('<&\"''>',$,'',$,$,$,$,$,$); #2=IFCWALL($,$,$,$,$,$,$,$,$); #3=IFCRELDEFINESBYTYPE($,$,$,$,(#2,#9),$);
        #4=IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3),((1,2,3),(4,5,6,7))); #5=IFCCARTESIANPOINTLIST2D(((-0.,1.E-300),(2.,3.)),$);
        #6=IFCSTRUCTURALLOADCONFIGURATION($,(#77),((1.),(2.,3.))); #7=IFCBLOBTEXTURE(.T.,.F.,$,$,$,'PNG',\"15A\");
        #8=IFCPROPERTYLISTVALUE('p',$,(IFCCOMPLEXNUMBER((1.,2.)),IFCTEXT(' '),IFCLOGICAL(.U.)),$);
        #9223372036854775808=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#9),IFCPROPERTYSETDEFINITIONSET((#8)));";
    assert_eq!(warnings_of(instances), [""; 0]);
}

#[test]
fn what_it_has_no_form_for_comes_back_with_a_warning() {
    for (instances, subject) in [
        (
            "#1=IFCPERSON($,$,$,('Mary Ann',''),$,$,$,$);",
            "IfcPerson.MiddleNames",
        ),
        (
            "#1=IFCMATERIAL('bell \\X\\07 ?> --> ]]>',$,$);",
            "IfcMaterial.Name",
        ),
        (
            "#1=IFCMATERIAL('two\\X\\0Alines',$,$);",
            "IfcMaterial.Name has a tab or a line break",
        ),
        (
            "#1=IFCWALL($,$,$,$,$,$,$,$,$); #2=IFCRELDEFINESBYOBJECT($,$,$,$,(#1),#1);",
            "IfcRelDefinesByObject.RelatingObject",
        ),
        (
            "#1=IFCWALLTYPE($,$,$,$,$,$,$,$,$,$); #2=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),$);",
            "IfcRelDefinesByProperties.RelatedObjects",
        ),
        (
            "#1=IFCTEXTURECOORDINATEINDICESWITHVOIDS($,$,((1,2,3),(4,5,6,7)));",
            "IfcTextureCoordinateIndicesWithVoids.InnerTexCoordIndices",
        ),
        (
            "#1=IFCPIXELTEXTURE($,$,$,$,$,$,$,$,(\"15A\"));",
            "IfcPixelTexture.Pixel",
        ),
        (
            "#1=IFCCARTESIANPOINT((1,'x'));",
            "IfcCartesianPoint.Coordinates",
        ),
        ("#1=IFCPOLYLINE(());", "IfcPolyline.Points"),
    ] {
        let warnings = warnings_of(instances);
        assert!(
            warnings.len() == 1 && warnings[0].starts_with(subject),
            "{warnings:?}"
        );
    }
    let two_authors = file("IFC4", "").replace("(''),(''),", "('a','b'),(''),");
    assert!(
        there_and_back(&ifc_reader(), &ifc_reader().parse(two_authors).unwrap())[0]
            .starts_with("the header")
    );
}

#[test]
fn what_cannot_be_written_is_refused_by_name() {
    for (instances, expected) in [
        ("#1=IFCNOSUCH();", "#1: IFC4 has no entity IFCNOSUCH"),
        (
            "#1=IFCVERTEX(1);",
            "#1: IfcVertex has 0 attributes, but 1 value",
        ),
        (
            "#1=IFCDIRECTION((-1.#IND));",
            "#1: DirectionRatios is (-1.#IND), which XML cannot hold",
        ),
    ] {
        let error = ifc_reader()
            .parse(file("IFC4", instances))
            .unwrap()
            .write_xml(Vec::new())
            .unwrap_err();
        assert!(error.to_string().ends_with(expected), "{error}");
    }
}

#[test]
fn any_schema_with_complex_instances_and_names_that_clash() {
    let text =
        "SCHEMA s; TYPE words = LIST OF STRING; END_TYPE; TYPE any = SELECT (words, a); END_TYPE;
        ENTITY p; id : STRING; END_ENTITY;
        ENTITY a SUBTYPE OF (p); name : words; gaps : ARRAY [1:2] OF OPTIONAL REAL; END_ENTITY;
        ENTITY b SUBTYPE OF (p); name : any; n : NUMBER; END_ENTITY; END_SCHEMA;";
    let reader = Reader::new(&[Interpreter::new()
        .load(&[Source::new("s.exp", text)])
        .unwrap()
        .schema]);
    let model = reader
        .parse(file(
            "S",
            "#1=(A(('x y',''),(1.,2.))B(WORDS(('z')),3)P('id')); #2=B('',#1,3.);",
        ))
        .unwrap();
    assert_eq!(there_and_back(&reader, &model), [""; 0]);
}
