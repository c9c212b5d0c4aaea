//! The checks of `cargo xtask` that need the runtime in their own process, because they have
//! thousands of cases. Each prints what it found, and exits with 1 if it fails.

mod census;
mod gaps;
mod migrations;
mod models;
mod new_findings;
mod reasons;
mod splines;
mod tables;
mod timing;
mod written_splines;
mod xml;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
enum Command {
    /// Composite curves hang together
    Gaps { models: Vec<PathBuf> },
    /// The points of STEP and of alignments, and world placements, are the reference's
    Tables { shared: PathBuf },
    /// Every curve, surface and point is of a kind that is supported
    Census {
        shared: PathBuf,
        models: Vec<PathBuf>,
    },
    /// IFC models reach IFC4X3_ADD2 and STEP models AP214, with their products and their curves' points
    Migrations {
        shared: PathBuf,
        models: Vec<PathBuf>,
    },
    /// IFC models reach each built-in release, and the report names each finding that is new
    NewFindings {
        /// A valid model must be valid in later releases too
        #[arg(long)]
        stay_valid: bool,
        models: Vec<PathBuf>,
    },
    /// Each file of ifcXML is read with all its GlobalIds, and as many instances as its twin in Part 21
    ReadXml { models: Vec<PathBuf> },
    /// Each model of IFC4 or IFC4X3 goes to XML and back with the same values and findings
    ThroughXml { models: Vec<PathBuf> },
    /// No fact of a reason is false, where it can be looked up in the model
    Reasons {
        shared: PathBuf,
        models: Vec<PathBuf>,
    },
    /// Splines that are written into a model of each STEP protocol are valid, and come back the same
    WrittenSplines { shared: PathBuf },
    /// Print each spline of these STEP models as a line of JSON, with our nearest points, length and box
    Splines {
        shared: PathBuf,
        models: Vec<PathBuf>,
    },
    /// Print the nanoseconds for each of so many points along an IFC curve, the mean sum of their coordinates, and the curve's end
    Time {
        model: PathBuf,
        curve: u64,
        points: u32,
    },
}

fn main() -> Result<ExitCode> {
    let has_passed = match Command::parse() {
        Command::Gaps { models } => gaps::check(&models),
        Command::Tables { shared } => tables::check(&shared),
        Command::Census { shared, models } => census::check(&shared, &models),
        Command::Migrations { shared, models } => migrations::check(&shared, &models),
        Command::NewFindings { stay_valid, models } => new_findings::check(&models, stay_valid),
        Command::ReadXml { models } => xml::check_reading(&models),
        Command::ThroughXml { models } => xml::check_round_trips(&models),
        Command::WrittenSplines { shared } => written_splines::check(&shared),
        Command::Reasons { shared, models } => reasons::check(&shared, &models),
        Command::Splines { shared, models } => splines::print(&shared, &models).map(|()| true),
        Command::Time {
            model,
            curve,
            points,
        } => timing::print(&model, curve, points).map(|()| true),
    }?;
    Ok(ExitCode::from(u8::from(!has_passed)))
}
