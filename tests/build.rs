//! Compiles each schema in `schemas/`, as a user's build script would.

fn main() -> Result<(), express_codegen::Error> {
    for name in ["algorithms", "hierarchy", "interfaces", "names", "operators", "types"] {
        express_codegen::build(&[format!("schemas/{name}.exp")], &Default::default(), &format!("{name}.rs"))?;
    }
    Ok(())
}
