//! What holds of a model in XML, whatever its schema's names are.

mod cases;
mod examples;
mod tree;
mod validity;

use cases::{Case, lines};
use express_runtime::AnyModel;
use tree::Element;

use super::dice::{Dice, Outcome, check};
use super::revisions::first_error;

/// The model is the case's, and reading it had nothing to say.
fn is_the_same(case: &Case, read: &AnyModel, document: &str) -> Outcome {
    if lines(read) == lines(&case.model)
        && read.header() == case.model.header()
        && read.read_findings().is_empty()
    {
        return Outcome::Holds;
    }
    case.fails(&format!(
        "{:#?} {:#?}\n{document}",
        lines(read),
        read.read_findings()
    ))
}

#[test]
fn a_model_comes_back_the_same() {
    check(0..400, 2, |dice| {
        let has_faults = dice.one_in(3);
        match Case::any(dice, has_faults) {
            Some(case) => is_the_same(&case, &case.parse(&case.xml), ""),
            None => Outcome::Passed,
        }
    });
}

fn is_valid(dice: &mut Dice) -> Outcome {
    let Some(case) = Case::any(dice, false).filter(|case| first_error(&case.model).is_none())
    else {
        return Outcome::Passed;
    };
    let xsd = case.xsd();
    validity::keep(&xsd, &case.xml);
    match validity::check(&xsd, &case.xml) {
        Ok(()) => Outcome::Holds,
        Err(fault) => case.fails(&fault.to_string()),
    }
}

#[test]
fn a_valid_model_is_valid_by_our_xsd() {
    check(0..400, 3, is_valid);
}

#[test]
fn an_equal_document_gives_the_same_model() {
    check(0..300, 2, |dice| {
        let has_faults = dice.one_in(3);
        let Some(case) = Case::any(dice, has_faults) else {
            return Outcome::Passed;
        };
        let document = Element::parse(&case.xml).written(dice);
        is_the_same(
            &case,
            &case.parse(&document),
            &String::from_utf8_lossy(&document),
        )
    });
}

/// Changes one value of an instance, or takes it away. Each number and text starts with a digit.
fn edit_a_value(dice: &mut Dice, instance: &mut Element) -> Option<()> {
    let is_marked = |text: &String| text.starts_with('1') && text.len() >= 4;
    let mut count = 0;
    instance.walk(&mut |element| count += 1 + element.attributes.len());
    let mut countdown = dice.below(count);
    let removes = dice.one_in(2);
    let mut has_edited = false;
    instance.walk(&mut |element| {
        let mut is_chosen = || {
            countdown = countdown.wrapping_sub(1);
            countdown == usize::MAX
        };
        if is_chosen() {
            if let Some(child) = dice.position(&element.children).filter(|_| removes) {
                element.children.remove(child);
                has_edited = true;
            } else if is_marked(&element.text) {
                element.text.replace_range(..1, "7");
                has_edited = true;
            }
        }
        element.attributes.retain_mut(|(name, value)| {
            if !is_chosen() || !is_marked(value) || name == "pos" || name.contains(':') {
                return true;
            }
            value.replace_range(..1, "7");
            has_edited = true;
            !removes
        });
    });
    has_edited.then_some(())
}

/// If an edit changes what the XML alone says of a value, the model has that value, whatever an instruction says.
fn an_edit_shows(dice: &mut Dice) -> Outcome {
    let Some(case) = Case::any(dice, false).filter(|case| first_error(&case.model).is_none())
    else {
        return Outcome::Passed;
    };
    let original = Element::parse(&case.xml);
    let mut edited = original.clone();
    let has_instruction = |at: &usize| !original.children[*at].instructions.is_empty();
    let instructed = Vec::from_iter((0..original.children.len()).filter(has_instruction));
    let at = match dice.position(&instructed).filter(|_| !dice.one_in(4)) {
        Some(at) => instructed[at],
        None => dice.below(original.children.len()),
    };
    if at == 0 || edit_a_value(dice, &mut edited.children[at]).is_none() {
        return Outcome::Passed;
    }

    let mut values = |document: &Element, keeps_instructions: bool| {
        let mut document = document.clone();
        document.walk(&mut |element| element.instructions.retain(|_| keeps_instructions));
        let model = case.parse(document.written(dice));
        let fields = model.instances().flat_map(|instance| instance.fields());
        Vec::from_iter(fields.map(|field| field.to_string()))
    };
    let (before, after, read) = (
        values(&original, false),
        values(&edited, false),
        values(&edited, true),
    );
    match (0..read.len()).find(|&at| before[at] != after[at] && read[at] != after[at]) {
        Some(at) => case.fails(&format!(
            "{} became {}, but {} was read",
            before[at], after[at], read[at]
        )),
        None if before == after => Outcome::Passed,
        None => Outcome::Holds,
    }
}

#[test]
fn an_edit_is_never_undone() {
    check(0..1000, 20, an_edit_shows);
}

/// Two instances swap their ids. Each reference then still leads to its instance, or there is a warning.
fn renumbering_shows(dice: &mut Dice) -> Outcome {
    let Some(case) = Case::any(dice, false).filter(|case| first_error(&case.model).is_none())
    else {
        return Outcome::Passed;
    };
    let numbers = Vec::from_iter(case.model.instances().map(|instance| instance.number()));
    if numbers.len() < 2 {
        return Outcome::Passed;
    }
    let pair = [dice.pick(&numbers), dice.pick(&numbers)];
    let swapped = |text: &str, start: char| {
        let [one, other] = pair.map(|number| number.to_string());
        let pieces = text.split(start).map(|piece| {
            let rest = piece.trim_start_matches(|character: char| character.is_ascii_digit());
            match &piece[..piece.len() - rest.len()] {
                number if number == one => format!("{other}{rest}"),
                number if number == other => format!("{one}{rest}"),
                _ => piece.to_owned(),
            }
        });
        Vec::from_iter(pieces).join(&start.to_string())
    };

    let mut document = Element::parse(&case.xml);
    document.walk(&mut |element| {
        let ids = element
            .attributes
            .iter_mut()
            .filter(|(name, _)| name == "id" || name == "ref");
        ids.for_each(|(_, id)| *id = swapped(id, 'i'));
    });
    let read = case.parse(document.written(dice));
    let expected = swapped(&lines(&case.model).concat(), '#');
    if lines(&read).concat() == expected || !read.read_findings().is_empty() {
        return Outcome::Holds;
    }
    case.fails(&format!("after {pair:?} swap: {:#?}", lines(&read)))
}

#[test]
fn renumbering_never_moves_a_reference_in_silence() {
    check(0..400, 3, renumbering_shows);
}
