fn main() -> Result<(), express_codegen::Error> {
    let bindings = express_codegen::Bindings::read("bindings.toml")?;
    express_codegen::build(&["survey.exp"], &bindings, "survey.rs")
}
