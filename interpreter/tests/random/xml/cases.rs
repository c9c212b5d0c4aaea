//! Random schemas, bindings and models that are hard for XML: the layout's own words as names, and odd texts.

use express_codegen::Bindings;
use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Reader, Schema};

use crate::dice::{Dice, Outcome};
use crate::edits::with_word_replaced;
use crate::models::any_model;
use crate::outline::{Clause, Outline, Type};
use crate::read;
use crate::schemas::any_schema;

const LAYOUT_WORDS: &str = "id ref href path pos entities xmlns xsi xs exp nil arraySize itemType cType extraBits \
    header Header uos expressXML ifcXML iso_10303_28 iso_10303_28_header express configuration schema_name \
    complexEntity aggregateType instanceAttributes hexBinary base64Binary long Long double decimal anyURI \
    Seq wrapper temp name time_stamp html t f u";

/// In Part 21's spelling.
const ODD_TEXTS: [&str; 8] = [
    r"\X\07",
    r"\X\0A",
    r"\X\0D\X\09",
    "]]>?>--",
    r"\X2\00E9FFFE\X0\",
    r"\X4\0001F600\X0\",
    "  ",
    "\"''",
];

pub struct Case {
    pub text: String,
    pub bindings: String,
    pub schema: &'static Schema,
    pub model: AnyModel,
    pub xml: String,
}

impl Case {
    pub fn any(dice: &mut Dice, has_faults: bool) -> Option<Self> {
        let mut outline = any_schema(dice);
        let mut bindings = match dice.one_in(3) {
            true => any_bindings(dice, &mut outline),
            false => String::new(),
        };
        let mut instances = with_odd_texts(&any_model(dice, &outline, has_faults), dice);
        let mut text = outline.to_string();
        if dice.one_in(3) {
            text = text.replace(":2]", ":k]");
        }

        let words = Vec::from_iter(LAYOUT_WORDS.split_whitespace());
        let mut given = Vec::new();
        for number in 1..=outline.names_given {
            let word = dice.pick(&words);
            // Only attributes, whose names start with `a`, may share a name.
            let is_attribute = text.contains(&format!(" a{number} :"));
            let is_free = !given.contains(&(word.to_lowercase(), is_attribute)) || is_attribute;
            if dice.one_in(2) && is_free {
                given.push((word.to_lowercase(), is_attribute));
                for old in ['a', 'e', 'i', 't'].map(|initial| format!("{initial}{number}")) {
                    text = with_word_replaced(&text, &old, word);
                    bindings = with_word_replaced(&bindings, &old, word);
                    instances =
                        with_word_replaced(&instances, &old.to_uppercase(), &word.to_uppercase());
                }
            }
        }

        Self::of(text, bindings, &instances)
    }

    /// `None` if the schema has a mistake. `bindings` is the content of their `[xml]` table.
    pub fn of(text: String, bindings: String, instances: &str) -> Option<Self> {
        let interpreter = Interpreter::new()
            .main_schema("s")
            .bindings(&bindings_file(&bindings))
            .unwrap();
        let schema = interpreter
            .load(&[Source::new("s.exp", &text)])
            .ok()?
            .schema;
        let model = read(schema, instances);
        let mut xml = Vec::new();
        model.write_xml(&mut xml).unwrap();
        Some(Self {
            text,
            bindings,
            schema,
            model,
            xml: String::from_utf8(xml).unwrap(),
        })
    }

    pub fn xsd(&self) -> String {
        let checked = express_codegen::check(&[Source::new("s.exp", &self.text)]);
        let bindings = Bindings::parse(&bindings_file(&self.bindings)).unwrap();
        express_codegen::xsd(&checked.schema.unwrap(), &bindings).unwrap()
    }

    pub fn parse(&self, xml: impl AsRef<[u8]>) -> AnyModel {
        Reader::new(&[self.schema]).parse(xml).unwrap()
    }

    pub fn fails(&self, fault: &str) -> Outcome {
        let Self {
            text,
            bindings,
            xml,
            ..
        } = self;
        let instances = lines(&self.model).join("\n");
        Outcome::Fails(format!("{fault}\n\n{text}{bindings}\n{instances}\n\n{xml}"))
    }
}

/// Each instance as a file has it. The parts of a complex one are sorted, as renaming leaves them in any order.
pub fn lines(model: &AnyModel) -> Vec<String> {
    let sorted = |line: String| {
        let Some((number, parts)) = line.split_once("=(") else {
            return line;
        };
        let mut depth = 0;
        let ends_part = |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ')' && depth == 0
        };
        let mut parts = Vec::from_iter(parts.strip_suffix(')').unwrap().split_inclusive(ends_part));
        parts.sort_unstable();
        format!("{number}=({})", parts.concat())
    };
    Vec::from_iter(
        model
            .instances()
            .map(|instance| sorted(instance.to_string())),
    )
}

fn bindings_file(xml_table: &str) -> String {
    format!("format = 1\n[xml]\n{xml_table}")
}

fn with_odd_texts(instances: &str, dice: &mut Dice) -> String {
    let pieces = instances.split_inclusive(" <&> ");
    String::from_iter(pieces.map(|piece| match piece.ends_with(" <&> ") {
        true => format!("{piece}{}", dice.pick(&ODD_TEXTS)),
        false => piece.to_owned(),
    }))
}

/// The entity that a type is, or is an aggregate of.
fn referred_entity(outline: &Outline, ty: &Type) -> Option<usize> {
    match ty {
        Type::Aggregate(aggregate) => referred_entity(outline, &aggregate.member),
        Type::Named(name) => outline
            .entities
            .iter()
            .position(|entity| entity.name == *name),
        Type::Simple(_) | Type::Text { .. } => None,
    }
}

/// Gives attributes other forms, as IFC's bindings do, and adds inverses that stand for some.
fn any_bindings(dice: &mut Dice, outline: &mut Outline) -> String {
    let mut departures = ["omitted", "flat_lists", "row_lists"].map(|key| (key, Vec::new()));
    let mut inverses = ["inverses", "repeated_inverses"].map(|key| (key, Vec::new()));
    for entity in outline.entities.clone() {
        for attribute in entity
            .attributes
            .iter()
            .filter(|attribute| attribute.is_stored())
        {
            if let Some((_, listed)) = departures.get_mut(dice.below(4)) {
                listed.push(format!("{}.{}", entity.name, attribute.name));
            }
            if let Some(target) =
                referred_entity(outline, &attribute.ty).filter(|_| !dice.one_in(3))
            {
                let name = outline.new_name('a');
                let target = &mut outline.entities[target];
                inverses[dice.below(2)]
                    .1
                    .push(format!("{}.{name}", target.name));
                let text = format!("BAG OF {} FOR {}", entity.name, attribute.name);
                target.inverses.push(Clause { name, text });
            }
        }
    }
    let all = departures.iter().chain(&inverses);
    String::from_iter(all.map(|(key, listed)| format!("{key} = {listed:?}\n")))
}
