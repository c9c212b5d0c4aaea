//! What no input can excuse: an instance under another's number, or a reference that newly dangles.

use crate::error::Error;
use crate::schema::Layout;
use crate::store::AnyModel;

/// An instance of the source: its number, and its layout in the result unless it is gone.
pub(super) type Promise<'p> = (u64, Option<&'p Layout>);

/// `promises` has an entry for each record of the source.
pub(super) fn check<'p>(
    result: &AnyModel,
    promises: impl Iterator<Item = Promise<'p>>,
) -> Result<(), Error> {
    let mut first_added = 0;
    for (number, layout) in promises {
        check_kept(result, first_added, number, layout)?;
        first_added += 1;
    }
    for (index, record) in (0..).zip(&result.records) {
        if index >= first_added && result.numbers.get(record.number) != Some(index) {
            let problem = format!("a new instance got the number #{}", record.number);
            return Err(Error::Migration(problem));
        }
        if record.is_live() {
            check_references(result, index)?;
        }
    }
    Ok(())
}

fn check_kept(
    result: &AnyModel,
    index: u32,
    number: u64,
    layout: Option<&Layout>,
) -> Result<(), Error> {
    let record = result.records.get(index as usize);
    let found = record
        .filter(|record| record.is_live())
        .map(|record| (record.number, &result.layout(index).name));
    if found == layout.map(|layout| (number, &layout.name)) {
        return Ok(());
    }
    Err(Error::Migration(format!(
        "another instance stands in the place of #{number}"
    )))
}

fn check_references(result: &AnyModel, index: u32) -> Result<(), Error> {
    let mut dangles = false;
    for &cell in result.values(index) {
        result.pool.references(cell, &mut |target| {
            let record = result.records.get(target as usize);
            dangles |= !record.is_some_and(|record| record.is_live());
        });
    }
    if !dangles {
        return Ok(());
    }
    let number = result.records[index as usize].number;
    Err(Error::Migration(format!(
        "#{number} refers to an instance that is gone"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Reader;
    use crate::schema::{Caches, Schema, def};
    use crate::store::Moved;

    /// It knows no entity, and so carries any.
    static SCHEMA: Schema = Schema {
        names: &["S"],
        also_reads: &[],
        entities: &[],
        types: &[],
        aliases: &[],
        globals: &[],
        informal: &[],
        errata: &[],
        labels: &[],
        owners: &[],
        belongs_to: &[],
        xml: def::Xml {
            root: "",
            prefix: "",
            is_written: false,
            repeats_officially: false,
            namespaces: &[],
            omitted: &[],
            inverses: &[],
            repeated_inverses: &[],
            flat_lists: &[],
            row_lists: &[],
            knots: &[],
        },
        listing: def::Listing {
            text: "",
            natives: &[],
        },
        caches: Caches::new(),
    };

    /// Checks a result whose places hold these instances of the source, against the promise to keep those `kept`.
    fn verdict(places: [Option<usize>; 2], kept: [bool; 2]) -> Result<(), String> {
        let text = "ISO-10303-21;HEADER;ENDSEC;DATA;#1=A(#2);#2=B();ENDSEC;END-ISO-10303-21;";
        let source = Reader::assuming(&SCHEMA).parse(text).unwrap();
        let moved = places.map(|place| {
            place.map_or(Moved::GONE, |from| Moved {
                layout: source.records[from].layout,
                start: source.records[from].start,
                length: source.records[from].length,
            })
        });
        let layouts = source.layouts.clone();
        let result = source
            .clone()
            .moved_to(&SCHEMA, layouts, &moved, Vec::new());
        let promises = (0..2).map(|index: u32| {
            let layout = kept[index as usize].then(|| &**source.layout(index));
            (u64::from(index) + 1, layout)
        });
        check(&result.unwrap(), promises).map_err(|error| error.to_string())
    }

    #[test]
    fn a_sound_result_passes() {
        assert_eq!(verdict([Some(0), Some(1)], [true, true]), Ok(()));
        assert_eq!(verdict([None, Some(1)], [false, true]), Ok(()));
    }

    #[test]
    fn an_instance_under_the_number_of_its_neighbour_is_found() {
        let error = verdict([Some(1), None], [false, true]).unwrap_err();
        assert!(error.contains("stands in the place of #1"), "{error}");
    }

    #[test]
    fn a_reference_to_a_dropped_instance_is_found() {
        let error = verdict([Some(0), None], [true, false]).unwrap_err();
        assert!(
            error.contains("#1 refers to an instance that is gone"),
            "{error}"
        );
    }
}
