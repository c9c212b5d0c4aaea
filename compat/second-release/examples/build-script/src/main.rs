//! `cargo run -p express-build-script-example`

mod library {
    include!(concat!(env!("OUT_DIR"), "/library.rs"));
}

use library::{Book, Model};

fn main() {
    let mut model = Model::new();
    model.insert(Book {
        title: "Almanac".into(),
        pages: 301,
    });
    model.insert(Book {
        title: "Notes".into(),
        pages: 0,
    });
    for book in model.all::<Book>() {
        println!("{:?} has {:?} sheets", book.title(), book.sheets());
    }
    for finding in model.validate() {
        println!("{finding}");
    }
}
