fn main() -> Result<(), express_codegen::Error> {
    express_codegen::build(
        &["library.exp"],
        &express_codegen::Bindings::default(),
        "library.rs",
    )
}
