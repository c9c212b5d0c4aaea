//! The runtime on schemas that the interpreter loads, so that no generated crate has to be built.

mod archives;
mod migration;
mod part21_large_files;
mod part21_reading;
mod part21_round_trips;
mod part21_sections;
mod part21_strings;
mod part21_syntax;
mod step_natives;
mod support;
