//! The same work, done by the fastest Rust peers.

use espr::ast::SyntaxTree;
use espr::codegen::rust::CratePrefix;
use espr::ir::IR;
use ifc_lite_core::{EntityDecoder, EntityScanner};

use crate::{nearest, splines, to_curvo};

pub fn decode(file: &str) {
    let bytes = std::fs::read(file).expect("a file");
    let (mut scanner, decoder) = (EntityScanner::new(&bytes), EntityDecoder::new(&bytes));
    let decoded = std::iter::from_fn(|| scanner.next_entity())
        .map(|(.., start, end)| decoder.decode_at_uncached(start, end));
    println!(
        "{}",
        decoded
            .collect::<Result<Vec<_>, _>>()
            .expect("instances")
            .leak()
            .len()
    );
}

pub fn generate(file: &str) {
    let tree =
        SyntaxTree::parse(&std::fs::read_to_string(file).expect("a file")).expect("a schema");
    println!(
        "{}",
        IR::from_syntax_tree(&tree)
            .expect("names")
            .to_token_stream(CratePrefix::Internal)
    );
}

pub fn spline() {
    let curve = to_curvo::curve(&splines::cubic());
    let single = |at: f64| curve.point_at(at).into();
    // curvo has no batch call over given parameters.
    splines::report(single, |all, out| {
        all.iter().zip(out).for_each(|(&at, out)| *out = single(at))
    });
}

pub fn nearest(file: &str) {
    nearest::report(
        file,
        to_curvo::curve,
        |curve, target| Some(curve.find_closest_point(&target.into()).ok()?.into()),
        to_curvo::surface,
        |surface, target| {
            Some(
                surface
                    .find_closest_point(&target.into(), None)
                    .ok()?
                    .into(),
            )
        },
    );
}
