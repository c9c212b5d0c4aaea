//! Reads an instance: simple, complex, or with a scope of its own.

use super::oddity::Oddity;
use super::scanner::{Failure, Keyword, Scan, ascii};
use super::statements::StatementReader;
use crate::schema::{InstanceShape, Schema, is_user_defined};
use crate::store::builder::ShapeNumber;

/// The most entities in one complex instance; real ones have under 20.
const MAX_PARTS: usize = 256;
const MAX_NESTED_SCOPES: usize = 16;

impl<'t> StatementReader<'t> {
    /// Reads from the `#` to the `;`. `scopes` counts the scopes around the instance.
    #[inline]
    pub fn instance(&mut self, scopes: usize) -> Scan<()> {
        let offset = self.scanner.at;
        let line = self.line_of(offset);
        if self.piece.batch.len() == 0 {
            self.piece.first_record = offset;
        }
        let number = self.name()?;
        if self.scanner.next_token() == b'&' {
            let outcome = self.scope(offset, scopes);
            self.scanner.instance = Some(number);
            outcome?;
        }
        let shape = match self.scanner.keyword() {
            Some(keyword) => {
                self.scanner.values(0)?;
                self.scanner.expect(b';', "`;`")?;
                if keyword[0] == b'!' {
                    self.scanner.note(Oddity::UserDefinedEntity, offset);
                }
                self.simple_shape(keyword)
            }
            None => self.complex_instance(offset)?,
        };

        let scanner = &mut self.scanner;
        self.piece
            .batch
            .add(number, shape, line, &mut scanner.open, &mut scanner.pool);
        Ok(())
    }

    /// Files have long runs of one entity, so the last is tried first.
    #[inline]
    fn simple_shape(&mut self, keyword: Keyword<'t>) -> ShapeNumber {
        if let Some((last, shape)) = &self.last_shape
            && *last == keyword
        {
            return *shape;
        }
        let shape = match self.simple_shapes.get(&keyword) {
            Some(&known) => known,
            None => {
                let new = self
                    .piece
                    .batch
                    .add_shape(InstanceShape::Simple(ascii(&keyword).to_owned()));
                self.simple_shapes.insert(keyword.clone(), new);
                new
            }
        };
        self.last_shape = Some((keyword, shape));
        shape
    }

    /// Reads `#12=`.
    #[inline]
    fn name(&mut self) -> Scan<u64> {
        let scanner = &mut self.scanner;
        let offset = scanner.at;
        scanner.at += 1;
        scanner.instance = scanner.instance_number();
        let Some(number) = scanner.instance else {
            scanner.at = offset;
            return Err(Failure::Expected("an instance's number, of at most 2^63"));
        };
        if number == 0 {
            scanner.note(Oddity::NumberZero, offset);
        }
        scanner.expect(b'=', "`=`")?;
        Ok(number)
    }

    /// Reads `&SCOPE .. ENDSCOPE /#1,#2/`. Numbers are unique in a whole file, so its instances can
    /// stand beside the others.
    #[cold]
    fn scope(&mut self, offset: usize, scopes: usize) -> Scan<()> {
        if scopes == MAX_NESTED_SCOPES || !self.scanner.eat("&SCOPE") {
            return Err(Failure::Expected(
                "an entity's name, or `&SCOPE` at most 16 levels deep",
            ));
        }
        self.scanner.note(Oddity::Scope, offset);
        while self.scanner.next_token() == b'#' {
            self.instance(scopes + 1)?;
        }
        let scanner = &mut self.scanner;
        if !scanner.eat("ENDSCOPE") {
            return Err(Failure::Expected("an instance or `ENDSCOPE`"));
        }
        if scanner.eat("/") {
            loop {
                scanner.expect(b'#', "an instance to export")?;
                scanner
                    .instance_number()
                    .ok_or(Failure::Expected("an instance's number"))?;
                if !scanner.eat(",") {
                    break;
                }
            }
            scanner.expect(b'/', "`,` or `/`")?;
        }
        Ok(())
    }

    fn complex_instance(&mut self, offset: usize) -> Scan<ShapeNumber> {
        let scanner = &mut self.scanner;
        scanner.expect(b'(', "an entity's name, or `(` for a complex instance")?;
        let mut parts = Vec::new();
        while parts.is_empty() || scanner.next_token() != b')' {
            let keyword = scanner.keyword().filter(|_| parts.len() < MAX_PARTS);
            let keyword = keyword.ok_or(Failure::Expected(
                "an entity's name, and at most 256 of them",
            ))?;
            let values_before = scanner.open.len();
            scanner.values(0)?;
            parts.push((
                ascii(&keyword).to_owned(),
                scanner.open.len() - values_before,
            ));
        }
        scanner.at += 1;
        scanner.expect(b';', "`;`")?;

        if !parts.is_sorted_by_key(|(keyword, _)| keyword) {
            scanner.note(Oddity::UnsortedParts, offset);
        }
        if parts.iter().any(|(keyword, _)| is_user_defined(keyword)) {
            scanner.note(Oddity::UserDefinedEntity, offset);
        }
        if scanner
            .input
            .schema
            .is_some_and(|schema| is_one_lineage(schema, &parts))
        {
            scanner.note(Oddity::NeedlessComplex, offset);
        }
        let shape = InstanceShape::Complex(parts);
        Ok(*self
            .complex_shapes
            .entry(shape)
            .or_insert_with_key(|shape| self.piece.batch.add_shape(shape.clone())))
    }
}

/// Whether the parts are one entity and its supertypes.
fn is_one_lineage(schema: &'static Schema, parts: &[(String, usize)]) -> bool {
    let entities: Option<Vec<_>> = parts
        .iter()
        .map(|(keyword, _)| schema.entity_named(keyword))
        .collect();
    let Some(entities) = entities else {
        return false;
    };
    entities.iter().any(|&leaf| {
        let layout = schema.layout(leaf);
        layout.entities.len() == entities.len() && entities.iter().all(|&entity| layout.is(entity))
    })
}
