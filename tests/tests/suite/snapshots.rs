//! The generated code of each construct. `language` compiles and runs the same schemas.

use express_codegen::{Generator, Runtime, Source};

#[test]
fn generated_code() {
    insta::glob!("../../schemas", "*.exp", |path| {
        // It is large, and has no construct that the others lack.
        if path.ends_with("shapes.exp") {
            return;
        }
        let checked = express_codegen::check(&[Source::read(path).unwrap()]);
        assert_eq!(checked.diagnostics, []);
        let generated = Generator::new(&checked.schema.unwrap())
            .package(None, &Runtime::Registry)
            .unwrap();
        let has_constructs = |path: &str| {
            path.matches('/').count() == 2
                || path == "src/algorithms.rs"
                || path == "src/functions.rs"
                || path == "src/tables.rs"
        };
        let texts: Vec<&str> = generated
            .files()
            .filter(|(path, _)| has_constructs(path))
            .map(|(_, text)| text)
            .collect();
        insta::assert_snapshot!(texts.join("\n"));
    });
}
