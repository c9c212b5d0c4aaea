//! Seeded property tests: what is written reads back the same, and no bytes make the reader panic.

use express_runtime::{AnyModel, Binary, Data, Field, Logical, Reader};
use fastrand::Rng;

use crate::support::{IFC4X3, fault_path, file, model, parse, text};
use express_test_support::saving::{
    assert_saving_is_stable, assert_saving_keeps_values, is_read_whole,
};

fn any_text(rng: &mut Rng) -> String {
    let pieces = [
        "'", "\\", "\\S\\", "\\X2\\", "\\X0\\", "\\PA\\", "\n", "\r", "/*", ";#1=", "\0",
    ];
    let piece = |_| match rng.u8(..4) {
        0 => pieces[rng.usize(..pieces.len())].to_owned(),
        1 => rng.char(..).to_string(),
        _ => rng.char('\0'..'\u{180}').to_string(),
    };
    (0..12).map(piece).collect()
}

fn any_data(rng: &mut Rng, depth: usize) -> Data {
    match rng.u8(..if depth == 0 { 8 } else { 10 }) {
        0 => [
            Data::Unset,
            Data::Derived,
            Logical::Unknown.into(),
            Data::Item("ELF".into()),
        ][rng.usize(..4)]
        .clone(),
        1 => (rng.i64(..) >> rng.u32(..64)).into(),
        2 | 3 => std::iter::repeat_with(|| f64::from_bits(rng.u64(..)))
            .find(|real| real.is_finite())
            .unwrap()
            .into(),
        4 => ((rng.f64() - 0.5) * 10f64.powi(rng.i32(-8..18))).into(),
        5 => any_text(rng).into(),
        6 => (0..rng.usize(..20))
            .map(|_| rng.bool())
            .collect::<Binary>()
            .into(),
        7 => Data::Reference(rng.u64(..) >> rng.u32(1..64)),
        8 => Data::Typed(
            ["IfcLabel", "ELF"][rng.usize(..2)].into(),
            Box::new(any_data(rng, depth - 1)),
        ),
        _ => Data::List(
            (0..rng.usize(..5))
                .map(|_| any_data(rng, depth - 1))
                .collect(),
        ),
    }
}

#[test]
fn any_value_reads_back_the_same() {
    let (mut rng, mut model) = (Rng::with_seed(21), AnyModel::new(*IFC4X3));
    let ids: Vec<_> = (0..5000)
        .map(|_| model.insert_by_name(&["IfcMaterial"], []).unwrap())
        .collect();
    let mut values: Vec<Data> = ids.iter().map(|_| any_data(&mut rng, 3)).collect();
    values[0] = vec![1.5; 70_000].into();
    values[1] = "é".repeat(70_000).into();
    for (id, value) in ids.iter().zip(&values) {
        model.set(*id, "Name", value.clone()).unwrap();
    }
    let written = text(&model);
    let read = parse(&written).unwrap();
    assert!(written.is_ascii() && read.read_findings().is_empty());
    for (instance, value) in read.instances().zip(&values) {
        assert_eq!(
            instance
                .attribute("Name")
                .ok()
                .and_then(Field::to_data)
                .as_ref(),
            Some(value)
        );
    }
    assert_eq!((read.len(), text(&read)), (ids.len(), written));
}

#[test]
fn values_are_written_in_the_standards_form() {
    let line =
        r"#1=ELF(0.,-0.,1.E-05,100.,0.25,1.5E+20,4.9E-324,'\X2\00E9FFFF\X0\\X4\0001F600\X0\''\\');";
    assert!(text(&model(line)).contains(&line.replace("4.9E", "5.E")));
}

fn damage(sound: &[u8], rng: &mut Rng) -> Vec<u8> {
    const PIECES: [&[u8]; 18] = [
        b"'",
        b"\\",
        br"\X2\",
        br"\X0\",
        br"\S\",
        br"\N\",
        b"/*",
        b"*/",
        b"\n",
        b";",
        b"(",
        b")",
        b",",
        b"#7=",
        b"ENDSEC;",
        b"DATA;",
        b"\xD1\xF2\xE5",
        b"\xC3\xA9",
    ];
    let mut bytes = sound.to_vec();
    for _ in 0..rng.usize(1..6) {
        let at = rng.usize(..bytes.len());
        match rng.u8(..4) {
            0 => bytes[at] = *rng.choice(b"0123456789#(),;'\\.$*-E").unwrap(),
            1 => bytes[at] = rng.u8(..),
            2 => drop(bytes.splice(at..at, rng.choice(PIECES).unwrap().to_vec())),
            _ => drop(bytes.remove(at)),
        }
    }
    bytes
}

#[test]
fn a_damaged_file_gives_findings_and_saving_keeps_its_values() {
    let mut paths = vec![fault_path("../../examples/pavilion.ifc"); 50];
    for folder in ["syntax", "archives"] {
        paths.extend(
            std::fs::read_dir(fault_path(folder))
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        );
    }
    paths.extend(
        ["utf16-cut", "1251", "x2-unclosed"].map(|name| fault_path(&format!("models/{name}.ifc"))),
    );
    paths.sort();

    let reader = Reader::assuming(*IFC4X3);
    let mut rng = Rng::with_seed(7);
    let mut with_findings = 0;
    for path in paths {
        let sound = std::fs::read(path).unwrap();
        for _ in 0..100 {
            let Ok(model) = reader.parse(damage(&sound, &mut rng)) else {
                continue;
            };
            with_findings += usize::from(model.validate().len() > 1);
            assert_saving_keeps_values(&model, &reader);
            if is_read_whole(&model) {
                assert_saving_is_stable(&model, &reader);
            }
        }
    }
    assert!(with_findings > 10_000, "{with_findings}");
}

#[test]
fn an_empty_model_is_valid() {
    let mut model = AnyModel::new(*IFC4X3);
    assert_eq!(parse(text(&model)).unwrap().validate(), []);
    let mut header = model.header();
    (header.time_stamp, header.preprocessor_version) = Default::default();
    model.set_header(&header);
    assert_eq!(text(&model), file("IFC4X3_ADD2", "").replace("\n\n", "\n"));
}
