//! IfcGloballyUniqueId: 128 bits in 22 digits of IFC's own base 64.

use crate::store::{AnyModel, Field, Instance};

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const BITS_PER_DIGIT: usize = 6;
const LENGTH: usize = 22;

/// A new GlobalId, from a random (version 4) UUID.
///
/// # Panics
/// If the operating system has no source of randomness.
pub fn new_global_id() -> String {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).expect("the operating system gives random bytes");
    // RFC 9562 fixes these bits: the version, then the variant.
    bytes[6] = bytes[6] & 0x0F | 0x40;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    encode(u128::from_be_bytes(bytes))
}

pub(super) fn encode(uuid: u128) -> String {
    let mut id = String::with_capacity(LENGTH);
    for place in (0..LENGTH).rev() {
        let digit = (uuid >> (BITS_PER_DIGIT * place)) as usize % DIGITS.len();
        id.push(char::from(DIGITS[digit]));
    }
    id
}

fn fault(id: &str) -> Option<&'static str> {
    if !id
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$')
    {
        Some("it may hold only 0-9, A-Z, a-z, _ and $")
    } else if id.len() != LENGTH {
        Some("it should have 22 characters")
    } else if !id.starts_with(['0', '1', '2', '3']) {
        Some("it should start with 0, 1, 2 or 3, to fit 128 bits")
    } else {
        None
    }
}

/// The instances whose GlobalId encodes no UUID.
pub fn malformed_global_ids(model: &AnyModel) -> Vec<(Instance<'_>, String)> {
    let root = model.schema.entity_named("IfcRoot");
    let Some(attr) = root.and_then(|root| model.schema.layout(root).attribute_named("GlobalId"))
    else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for instance in model.instances_of("IfcRoot") {
        if let Ok(value @ Field::Text(id)) = instance.field(attr)
            && let Some(fault) = fault(id)
        {
            let message = format!("the GlobalId {} is malformed: {fault}", value.brief());
            found.push((instance, message));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodes_all_128_bits() {
        assert_eq!(encode(0), "0000000000000000000000");
        assert_eq!(encode(u128::MAX), "3$$$$$$$$$$$$$$$$$$$$$");
        assert_eq!(encode(64 * 10 + 62), "00000000000000000000A_");
    }

    #[test]
    fn new_ids_are_well_formed_and_distinct() {
        let ids: std::collections::HashSet<String> = (0..1000).map(|_| new_global_id()).collect();
        assert_eq!(ids.len(), 1000);
        assert!(ids.iter().all(|id| fault(id).is_none()));
    }
}
