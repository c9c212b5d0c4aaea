//! Any XML gives an error or findings, and what is read comes back whole from XML and from Part 21.
#![no_main]

use express_runtime::{AnyModel, Reader};

fn lines(model: &AnyModel) -> Vec<String> {
    model
        .instances()
        .map(|instance| instance.to_string())
        .collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = Reader::assuming(&ifc4x3::SCHEMA);
    let Ok(model) = reader.parse(bytes) else {
        return;
    };
    model.validate();
    // Packed input may hold Part 21, whose saving the other target checks.
    if !bytes.starts_with(b"<") {
        return;
    }

    let mut part21 = Vec::new();
    model.write(&mut part21).unwrap();
    assert_eq!(lines(&reader.parse(part21).unwrap()), lines(&model));
    let mut xml = Vec::new();
    if model.write_xml(&mut xml).is_ok() {
        assert_eq!(lines(&reader.parse(xml).unwrap()), lines(&model));
    }
});
