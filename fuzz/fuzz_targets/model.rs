//! Any bytes give an error or findings, geometry is finite or an error, and saving keeps every value.
#![no_main]

use express_runtime::report::Report;
use express_runtime::{Instance, Reader, ifc};
use express_test_support::saving;

/// The input's length picks one, so that the seeds stay ordinary files.
const ENCODINGS: [Option<&str>; 4] = [None, None, None, Some("shift_jis")];

fn assert_geometry_is_finite(instance: &Instance<'_>) {
    let on_curve = ifc::curve(instance).and_then(|curve| curve.point_at(curve.range().at(0.3)));
    let on_surface = ifc::surface(instance).and_then(|surface| surface.point_at(0.3, 0.3));
    for point in [on_curve, on_surface].into_iter().flatten() {
        assert!(point.xyz().into_iter().all(f64::is_finite));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut reader = Reader::assuming(&ifc4x3::SCHEMA);
    // A file in UTF-16 or with a byte-order mark overrules the label, and its saved form would not.
    if let Some(label) =
        ENCODINGS[bytes.len() % ENCODINGS.len()].filter(|_| bytes.starts_with(b"ISO"))
    {
        reader = reader.encoding(label).unwrap();
    }
    let Ok(model) = reader.parse(bytes) else {
        return;
    };

    let report = Report::new("fuzz.ifc", &model, &model.validate())
        .show_all(true)
        .to_string();
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'));
    for instance in model.instances() {
        instance.attributes().for_each(drop);
        assert_geometry_is_finite(&instance);
    }
    // A skipped statement is saved as it stood. If it has an open string or remark, where that ends
    // depends on how the later statements are spelt, so such a file is only saved.
    if saving::is_read_whole(&model) {
        saving::assert_saving_keeps_values(&model, &reader);
        saving::assert_saving_is_stable(&model, &reader);
    } else {
        model.write(std::io::sink()).unwrap();
    }
});
