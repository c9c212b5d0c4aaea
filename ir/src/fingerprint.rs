//! Identifies what an algorithm says, however it is spaced, cased or remarked on, and whatever its
//! schema is called. Bindings and snapshots store these, so the recipe must not change.

use express_parser::Schema;
use express_parser::ast::{AlgorithmId, AlgorithmKind, Expr, ExprKind, Target};
use express_parser::print::Printer;
use sha2::{Digest, Sha256};

pub fn fingerprint(schema: &Schema, algorithm: AlgorithmId) -> String {
    let mut lines = Printer::anonymous(schema).algorithm(algorithm);
    // A global rule's WHERE rules are facts of their own.
    lines.truncate(
        lines
            .iter()
            .position(|line| line == "WHERE")
            .unwrap_or(lines.len()),
    );
    // Without its name, a renamed rule is known again.
    if schema[algorithm].kind == AlgorithmKind::Rule {
        lines.remove(0);
    }
    digest(&lines.join("\n"))
}

/// Of an algorithm's whole text, and of the algorithms and constants that it uses, directly or not.
pub fn deep(schema: &Schema, algorithm: AlgorithmId) -> String {
    let printer = Printer::anonymous(schema);
    let mut used = vec![Target::Algorithm(algorithm)];
    let mut texts = Vec::new();
    while let Some(&next) = used.get(texts.len()) {
        texts.push(match next {
            Target::Algorithm(id) => printer.algorithm(id).join("\n"),
            Target::Constant(id) => printer.constant(id),
            other => unreachable!("{other:?} is no algorithm or constant"),
        });
        for target in schema.used_by(next) {
            if !used.contains(&target) {
                used.push(target);
            }
        }
    }
    texts.sort_by_cached_key(|text| without_case(text));
    digest(&texts.join("\n"))
}

/// Of one WHERE rule: its condition, the statements of its global rule, and the functions that it calls itself.
pub fn of_rule(schema: &Schema, owner: Target, condition: &Expr) -> String {
    let mut parts = vec![Printer::anonymous(schema).expression(condition)];
    if let Target::Algorithm(rule) = owner {
        parts.push(fingerprint(schema, rule));
    }
    condition.walk(&mut |expr| {
        if let ExprKind::Call(callee, _) = &expr.kind
            && let Target::Algorithm(id) = callee.target
        {
            parts.push(fingerprint(schema, id));
        }
    });
    digest(&parts.join("\n"))
}

/// Of any printed EXPRESS.
pub fn digest(text: &str) -> String {
    Sha256::digest(without_case(text))[..8]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// Printed EXPRESS with everything but its strings in lower case.
pub fn without_case(text: &str) -> String {
    let mut in_string = false;
    let fold = |c: char| {
        in_string ^= c == '\'';
        if in_string { c } else { c.to_ascii_lowercase() }
    };
    text.chars().map(fold).collect()
}
