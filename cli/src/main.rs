//! `expressc`: a thin shell over the libraries.

mod allocator;
mod catalogue;
mod check;
mod convert;
mod diagram;
mod generate;
mod migrate;
mod models;
mod placement;
mod plot;
mod point;
mod schemas;
mod show;
mod terminal;
mod validate;
mod xsd;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use express_runtime::geometry::GeometryError;

/// Compiles EXPRESS schemas to Rust, and validates IFC and STEP models against all that their schema says
#[derive(Parser)]
#[command(name = "expressc", version, after_help = AFTER_HELP)]
enum Command {
    /// Report the errors and warnings of a schema
    #[command(after_help = "Example:\n  expressc check schema/orchard.exp")]
    Check(check::CheckOptions),
    /// Compile a schema into a Rust crate
    #[command(after_help = "Example:\n  expressc generate my_ifc.exp --out my-ifc --bindings ifc")]
    Generate(generate::GenerateOptions),
    /// List the changes between two revisions of a schema, and what each breaks
    #[command(after_help = "Example:\n  expressc diff IFC4.exp IFC4X3_ADD2.exp --entity IfcPcurve")]
    Diff(expressc_diff::DiffOptions),
    /// Draw entities in EXPRESS-G
    #[command(
        after_help = "Example:\n  expressc diagram schema/orchard.exp grafted_tree harvest --out orchard.svg"
    )]
    Diagram(diagram::DiagramOptions),
    /// Write the XSD of a schema's models in XML
    #[command(
        after_help = "Example:\n  expressc xsd IFC4X3_ADD2.exp --out ifc4x3.xsd --bindings ifc"
    )]
    Xsd(xsd::XsdOptions),
    /// Check models against their schema
    #[command(
        after_help = "Example:\n  expressc validate house.ifc deliveries/ --skip inverse\n  expressc validate part.stp --schema AP214E3.exp --skip errata"
    )]
    Validate(validate::ValidateOptions),
    /// Print one instance with its derived values, inverses and rules
    #[command(
        after_help = "Example:\n  expressc show house.ifc 42\n  expressc show house.ifc '2O2Fr$t4X7Zf8NOew3FLOH' --format json"
    )]
    Show(show::ShowOptions),
    /// Write a model again as Part 21 text or as ifcXML, plain or zipped
    #[command(after_help = "Example:\n  expressc convert house.ifc house.ifczip")]
    Convert(convert::ConvertOptions),
    /// Move a model to another schema, and report what that changes and loses
    #[command(
        after_help = "Example:\n  expressc migrate old.ifc new.ifc --to IFC4X3_ADD2 --allow-loss"
    )]
    Migrate(migrate::MigrateOptions),
    /// Print a point of a curve or a surface, or where a point on one is
    #[command(after_help = "Example:\n  expressc point house.ifc 42 0.5")]
    Point(point::PointOptions),
    /// Print where a product is in the world: a 4 by 4 matrix, row by row
    #[command(after_help = "Example:\n  expressc placement house.ifc 42")]
    Placement(placement::PlacementOptions),
    /// Draw a model's products, or some of its curves and surfaces, as SVG
    #[command(
        after_help = "Example:\n  expressc plot house.ifc --view top --out plan.svg\n  expressc plot house.ifc 42 43 --out curves.svg"
    )]
    Plot(plot::PlotOptions),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  expressc completions bash > expressc.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

const AFTER_HELP: &str = "A file named - is standard input or output. NO_COLOR turns colours off.\n\
                          Exit status: 0 no errors, 1 the input has errors, 2 could not run.";

/// How a command that could run has ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Clean,
    InputHasErrors,
    PartlyFailed,
}

impl Outcome {
    fn of(has_errors: bool) -> Self {
        if has_errors {
            Self::InputHasErrors
        } else {
            Self::Clean
        }
    }
}

fn run(command: Command) -> Result<Outcome> {
    match command {
        Command::Check(options) => check::run(&options),
        Command::Generate(options) => generate::run(&options),
        Command::Diff(options) => {
            let (log, fails) = expressc_diff::compare(&options)?;
            terminal::print(log)?;
            Ok(Outcome::of(fails))
        }
        Command::Diagram(options) => diagram::run(&options),
        Command::Point(options) => point::run(&options),
        Command::Placement(options) => placement::run(&options),
        Command::Plot(options) => plot::run(&options),
        Command::Validate(options) => validate::run(&options),
        Command::Show(options) => show::run(&options),
        Command::Convert(options) => convert::run(&options),
        Command::Xsd(options) => xsd::run(&options),
        Command::Migrate(options) => migrate::run(&options),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "expressc", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end())?;
            Ok(Outcome::Clean)
        }
    }
}

fn main() -> ExitCode {
    let outcome = run(Command::parse()).unwrap_or_else(|error| {
        terminal::complain("error", &error);
        let is_in_input = error.is::<GeometryError>()
            || matches!(
                error.downcast_ref(),
                Some(express_codegen::Error::Schema(_))
            );
        if is_in_input {
            Outcome::InputHasErrors
        } else {
            Outcome::PartlyFailed
        }
    });
    ExitCode::from(outcome as u8)
}
