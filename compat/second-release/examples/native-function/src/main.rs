//! `cargo run -p express-native-function-example`

mod survey {
    include!(concat!(env!("OUT_DIR"), "/survey.rs"));
}

use express_runtime::generated::{INDETERMINATE, Value};

fn distance<'m>(x: &Value<'m>, y: &Value<'m>) -> Value<'m> {
    match (x.real(), y.real()) {
        (Some(x), Some(y)) => x.hypot(y).into(),
        _ => INDETERMINATE,
    }
}

fn main() {
    let model = survey::Model::new();
    // The schema's own formula would overflow here, and give `None`.
    let far = survey::functions::distance(&model, 1e200, 0.0);
    assert_eq!(far, Ok(Some(1e200)));
}

#[test]
fn the_native_function_is_the_one_that_runs() {
    main();
}
