//! `cargo run -p express-native-function-example`

mod survey {
    include!(concat!(env!("OUT_DIR"), "/survey.rs"));
}

use express_runtime::generated::{INDETERMINATE, Value};

/// Stands for the schema's `distance`. Unlike that, it does not overflow on the way.
fn distance<'m>(x: &Value<'m>, y: &Value<'m>) -> Value<'m> {
    match (x.real(), y.real()) {
        (Some(x), Some(y)) => x.hypot(y).into(),
        _ => INDETERMINATE,
    }
}

fn main() {
    let mut model = survey::Model::new();
    model.insert(survey::Peg::new(300.0, 400.0));
    for finding in model.validate() {
        println!("{finding}");
    }
}

#[test]
fn the_native_function_is_the_one_that_runs() {
    let model = survey::Model::new();
    let far = survey::functions::distance(&model, 1e200, 0.0);
    assert_eq!(far, Ok(Some(1e200)));
}
