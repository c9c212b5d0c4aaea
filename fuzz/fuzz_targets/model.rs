//! Any bytes give an error or findings, geometry is finite or an error, and saving is stable.
#![no_main]

use express_runtime::report::Report;
use express_runtime::{AnyModel, Reader, Severity, ifc};

fn text(model: &AnyModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    bytes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = Reader::assuming(&ifc4x3::SCHEMA);
    let Ok(model) = reader.parse(bytes) else { return };
    let report = Report::new("fuzz.ifc", &model, &model.validate()).show_all(true).to_string();
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'));
    for instance in model.instances() {
        instance.attributes().for_each(drop);
        let on_curve = ifc::curve(&instance).and_then(|curve| curve.point_at(curve.range().at(0.3)));
        let on_surface = ifc::surface(&instance).and_then(|surface| surface.point_at(0.3, 0.3));
        assert!(
            [on_curve, on_surface].into_iter().flatten().flat_map(|point| point.xyz()).all(f64::is_finite)
        );
    }
    let written = text(&model);
    if model.read_findings().iter().all(|finding| finding.severity == Severity::Warning) {
        assert_eq!(text(&reader.parse(&written).unwrap()), written);
    }
});
