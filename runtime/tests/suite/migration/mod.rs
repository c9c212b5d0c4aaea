//! Migration between small schemas. IFC's tables are tested with the generated crates.

mod gaps;
mod schemas;
mod values;

use express_test_support::data;
use express_test_support::migration::*;
