//! The XML parser alone, for a measure of what reading ifcXML could take at best.

use quick_xml::events::Event;

/// Goes through every element and attribute, and prints how many bytes their values have.
pub fn parse(file: &str) {
    let text = std::fs::read_to_string(file).expect("a file in UTF-8");
    let mut reader = quick_xml::Reader::from_str(&text);
    let mut bytes = 0;
    loop {
        match reader.read_event().expect("well-formed XML") {
            Event::Start(start) | Event::Empty(start) => {
                let attributes = start
                    .attributes()
                    .with_checks(false)
                    .flatten()
                    .map(|attribute| attribute.value.len())
                    .sum::<usize>();
                bytes += attributes;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    println!("{bytes}");
}
