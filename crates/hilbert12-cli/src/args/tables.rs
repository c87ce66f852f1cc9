//! The flags of tables and of their pictures.

use super::{CURVE, EllipticChoices, PointChoices, SeriesChoices};
use clap::{Args, Subcommand, ValueEnum};
use hilbert12::{Discriminant, Primes, Shard};
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum TableKind {
    /// Brumer–Stark units: every fundamental D with no unit of norm −1, at every inert p listed
    #[command(after_help = "\
Examples:
  hilbert12 table units --max 10000 -p 2..19 -o units.jsonl
  hilbert12 table units --max 100000 -p 2,3,5..19 --shard 2/8 -o part-2.csv
  hilbert12 table units --input pairs.csv -o units.csv")]
    Units {
        #[command(flatten)]
        table: TableArgs,
        /// The primes, such as 2,3,5..19
        #[arg(short, long = "primes", required_unless_present = "input")]
        p: Option<Primes>,
        /// How to compute the units
        #[arg(long, value_enum, ignore_case = true, default_value = "zagier")]
        method: super::UnitMethod,
    },
    /// Elliptic units: every discriminant with no unit of norm −1 that fits the level (default 4)
    #[command(after_help = "\
Example:
  hilbert12 table elliptic-units --max 500 -p 3..11 -o elliptic.jsonl")]
    EllipticUnits {
        #[command(flatten)]
        table: TableArgs,
        /// The primes, such as 3,5..11
        #[arg(short, long = "primes", required_unless_present = "input")]
        p: Option<Primes>,
        #[command(flatten)]
        choices: EllipticChoices,
    },
    /// p-adic L-functions, with λ and μ: every fundamental D, at every p listed
    #[command(after_help = "\
Examples:
  hilbert12 table lseries --min 141 --max 141 -p 2..229 --twist -3 -o lambda.csv
  hilbert12 table lseries --max 1000 -p 3,5 --precision 10 -o zeta.jsonl")]
    Lseries {
        #[command(flatten)]
        table: TableArgs,
        /// The primes, such as 2,3,5..19
        #[arg(short, long = "primes", required_unless_present = "input")]
        p: Option<Primes>,
        #[command(flatten)]
        choices: SeriesChoices,
    },
    /// Points of a curve, for every discriminant that has one
    #[command(after_help = "\
Examples:
  hilbert12 table points 37a1 --max 500 -o points.jsonl
  hilbert12 table points 37a1 --min -200 --max -3 -o heegner.csv
  hilbert12 table points --input curves.csv -o points.csv")]
    Points {
        #[arg(help = CURVE, required_unless_present_any = ["input", "named_curve"])]
        curve: Option<String>,
        /// The same, as a flag
        #[arg(long = "curve", value_name = "CURVE", conflicts_with = "curve")]
        named_curve: Option<String>,
        #[command(flatten)]
        table: TableArgs,
        #[command(flatten)]
        choices: PointChoices,
    },
}

#[derive(Args)]
pub struct TableArgs {
    /// The least D
    #[arg(long, value_name = "D", default_value = "1", allow_negative_numbers = true, value_parser = bound)]
    pub min: i64,
    /// The greatest D
    #[arg(long, value_name = "D", required_unless_present = "input", allow_negative_numbers = true, value_parser = bound)]
    pub max: Option<i64>,
    /// Take the rows from a list, as a spreadsheet or an editor saves it, or from -
    #[arg(long, value_name = "FILE", conflicts_with_all = ["min", "max"])]
    pub input: Option<PathBuf>,
    /// The table, ending in .jsonl or .csv, or -
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Compute only part I of N, split by estimated cost
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

#[derive(Args)]
pub struct PlotArgs {
    /// What to draw
    #[arg(value_enum, ignore_case = true)]
    pub kind: PlotKind,
    /// The table, or -
    pub file: PathBuf,
    /// The picture, ending in .svg or .png, or - for SVG
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Only the rows with this D
    #[arg(short = 'D', long, value_name = "D")]
    pub discriminant: Option<Discriminant>,
    /// Only the rows with these primes
    #[arg(short, long = "primes")]
    pub p: Option<Primes>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PlotKind {
    /// The roots on the unit circle, and the distribution of their arguments
    Roots,
    /// The middle coefficient of the monic polynomial, against D
    MiddleCoefficient,
    /// The Newton polygons of units, or of p-adic L-functions in T
    Newton,
}

pub fn bound(text: &str) -> Result<i64, String> {
    hilbert12::parse_integer(text).map_err(|error| error.to_string())
}
