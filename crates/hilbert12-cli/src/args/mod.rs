//! The commands and their flags.

mod lfunctions;
mod points;
mod tables;
mod units;

pub use lfunctions::*;
pub use points::*;
pub use tables::*;
pub use units::*;

use clap::{Parser, Subcommand, ValueEnum};
use hilbert12::Sign;
use std::path::PathBuf;

/// Explicit class field theory for real quadratic fields.
#[derive(Parser)]
#[command(
    name = "hilbert12",
    version,
    after_help = "\
Examples:
  hilbert12 unit 8441 -p 3
  hilbert12 class-group 'Q(sqrt(79))' --format json

Exit codes: 0 done and checked; 1 a computation or a check failed; 2 wrong input."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How to print the result
    #[arg(long, global = true, value_enum, ignore_case = true, default_value = "text")]
    pub format: Format,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Show no estimate and no progress
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Neither read nor write the cache
    #[arg(long, global = true)]
    pub no_cache: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
    Gp,
    Sage,
    Magma,
    Latex,
    #[value(skip)]
    Typed,
}

#[derive(Subcommand)]
pub enum Command {
    /// The minimal polynomial of the Brumer–Stark unit, which generates the narrow class field
    #[command(after_help = "\
Examples:
  hilbert12 unit 8441 -p 3
  hilbert12 unit 'sqrt(6)'                 the cheapest inert prime
  hilbert12 unit 221 -p 3 --conjugates     with the Galois action
  hilbert12 unit 321 -p 7 --format gp")]
    Unit(UnitArgs),
    /// The narrow class group, with a form and the value ζ(0, A) for each class
    #[command(after_help = "\
Examples:
  hilbert12 class-group 321
  hilbert12 class-group 2.2.316.1 --format json")]
    ClassGroup(Field),
    /// The Hilbert class field, or the ring class field if D is not fundamental
    #[command(after_help = "\
Examples:
  hilbert12 class-field 229 --reduce
  hilbert12 class-field 4190205 --narrow --format json")]
    ClassField(ClassFieldArgs),
    /// Dasgupta's elliptic unit u(α, τ), as its canonical root
    #[command(after_help = "\
Examples:
  hilbert12 elliptic-unit 209 -p 3
  hilbert12 elliptic-unit 209 -p 3 --largest-root
  hilbert12 elliptic-unit 28 -p 5 --level 9 --exponents 3,-4,1")]
    EllipticUnit {
        #[command(flatten)]
        field: Field,
        /// An inert prime up to 1000
        #[arg(short, long = "prime", allow_negative_numbers = true, value_parser = prime)]
        p: u32,
        #[command(flatten)]
        choices: EllipticChoices,
        /// List each class with the valuation and the p-adic value of its conjugate
        #[arg(long)]
        conjugates: bool,
    },
    /// The Stark–Heegner point of an elliptic curve, or its Heegner point if D < 0
    #[command(after_help = "\
Examples:
  hilbert12 point 37a1 257
  hilbert12 point 11a1 24 --sign minus
  hilbert12 point 11a1 13 --unit norm-one --multiple 1   as in Darmon and Green's tables
  hilbert12 point 37a1 257 --local --precision 30
  hilbert12 point '[-1728,-100656]' -43")]
    Point(PointArgs),
    /// The moments of the p-adic measure of a curve of prime conductor p
    #[command(after_help = "\
Example:
  hilbert12 moments 11a1 --precision 20 --format json")]
    Moments {
        #[arg(help = CURVE)]
        curve: String,
        /// Give the moments modulo p^N
        #[arg(long, value_name = "N")]
        precision: u32,
        /// The modular symbol: plus or minus
        #[arg(long, default_value = "plus", allow_hyphen_values = true)]
        sign: Sign,
    },
    /// The exact value L(ψ, s) of a totally real field, at an integer s ≤ 0
    #[command(after_help = "\
Examples:
  hilbert12 lvalue 229 -1
  hilbert12 lvalue 'x^3 - 3x - 1' -1 --twist 5
  hilbert12 lvalue 192 -1 --class 1,0,-48
  hilbert12 lvalue 5 --modulus 11                 list the characters
  hilbert12 lvalue 229 -3 --modulus 1 --character 1")]
    Lvalue(LValueArgs),
    /// The p-adic L-function of a totally real field, as a series in s and in T
    #[command(after_help = "\
Examples:
  hilbert12 lseries 'x^3 - 3x - 1' -p 7 --precision 22 --twist 5
  hilbert12 lseries 141 -p 5 --precision 10 --twist -3 --zeros
  hilbert12 lseries 321 -p 7 --precision 60 --class 1,1,-80 --derivative")]
    Lseries(LSeriesArgs),
    /// The modular form whose spectral expansion holds the logarithms of the unit and of the points
    #[command(after_help = "\
Examples:
  hilbert12 spectral 21 -p 11 --precision 10
  hilbert12 spectral 321 -p 23 --precision 10 --class 4,15,-6
  hilbert12 spectral 321 -p 7 --precision 10 --modulus 1 --character 1")]
    Spectral(SpectralArgs),
    /// A table of results, which carries on after an interruption
    #[command(subcommand)]
    Table(TableKind),
    /// Join the shards of a table
    #[command(after_help = "\
Example:
  hilbert12 merge part-*.jsonl -o units.jsonl")]
    Merge {
        /// The shards, in any order
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The whole table, .jsonl or .csv as the shards are, or -
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Check a table, ours or a CSV of D, p, polynomial, and name each wrong row
    #[command(after_help = "\
Examples:
  hilbert12 verify units.jsonl
  hilbert12 unit 8441 -p 3 --format json | hilbert12 verify - --prove")]
    Verify {
        /// The table, or -
        file: PathBuf,
        /// Prove each Brumer–Stark unit by exact tests
        #[arg(long)]
        prove: bool,
    },
    /// Draw a table, as SVG or PNG
    #[command(after_help = "\
Examples:
  hilbert12 plot roots units.jsonl -o roots.svg
  hilbert12 plot newton units.jsonl -D 469 -p 2 -o newton.png")]
    Plot(PlotArgs),
    /// A script that completes commands and flags in a shell
    #[command(after_help = "\
Example:
  hilbert12 completions bash > ~/.local/share/bash-completion/completions/hilbert12")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
