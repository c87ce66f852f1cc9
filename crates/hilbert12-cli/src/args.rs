//! The commands and their flags.

use clap::{Args, Parser, Subcommand, ValueEnum};
use hilbert12::{Discriminant, Primes, Shard, Sign};
use std::path::PathBuf;

const CURVE: &str = "A label such as 37a1 or 37.a1, or [a1,a2,a3,a4,a6] or [a4,a6]";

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

#[derive(Args)]
pub struct Field {
    /// A discriminant up to 10^12, or a field as sqrt(6), x^2-6 or 2.2.24.1
    #[arg(value_name = "D", allow_negative_numbers = true)]
    pub d: String,
}

#[derive(Args)]
pub struct UnitArgs {
    #[command(flatten)]
    pub field: Field,
    /// An inert prime up to 10000 [default: the cheapest]
    #[arg(short, long = "prime", allow_negative_numbers = true, value_parser = prime)]
    pub p: Option<u32>,
    /// How to compute the unit
    #[arg(long, value_enum, ignore_case = true, default_value = "zagier")]
    pub method: UnitMethod,
    /// List each class with the valuation and the p-adic value of its conjugate
    #[arg(long)]
    pub conjugates: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum UnitMethod {
    /// From the cycles of reduced forms
    Zagier,
}

#[derive(Args)]
pub struct ClassFieldArgs {
    #[command(flatten)]
    pub field: Field,
    /// The narrow class field, in which the real places may ramify
    #[arg(long)]
    pub narrow: bool,
    /// One polynomial, not one for each cyclic factor of prime-power order
    #[arg(long)]
    pub single: bool,
    /// Make the coefficients small, through PARI
    #[arg(long)]
    pub reduce: bool,
}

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
pub struct EllipticChoices {
    /// The level of the modular unit α [default: the square of the least split prime]
    #[arg(long, value_name = "N")]
    pub level: Option<u32>,
    /// The exponents of Δ(dz) in α, for the divisors d of the level in ascending order
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true, requires = "level")]
    pub exponents: Option<Vec<i32>>,
    /// Go on to the largest root that lies in the class field
    #[arg(long)]
    pub largest_root: bool,
}

#[derive(Args)]
pub struct PointArgs {
    #[arg(help = CURVE)]
    pub curve: String,
    /// A discriminant of either sign, or a field as sqrt(6), x^2+7 or 2.2.24.1
    #[arg(value_name = "D", allow_negative_numbers = true)]
    pub d: String,
    #[command(flatten)]
    pub choices: PointChoices,
    /// How to compute the periods
    #[arg(long, value_enum, ignore_case = true, default_value = "symbols")]
    pub method: PointMethod,
    /// Give the p-adic points, without recognition
    #[arg(long)]
    pub local: bool,
    /// The digits of local points, or those at which recognition starts
    #[arg(long, value_name = "N")]
    pub precision: Option<u32>,
}

#[derive(Args)]
pub struct PointChoices {
    /// The modular symbol: plus or minus
    #[arg(long, default_value = "plus", allow_hyphen_values = true)]
    pub sign: Sign,
    /// The multiple of the symbol [default: the least that gives a global point]
    #[arg(long, value_name = "K")]
    pub multiple: Option<u32>,
    /// The unit whose automorph gives the period
    #[arg(long, value_enum, ignore_case = true, default_value = "fundamental")]
    pub unit: PointUnit,
    /// The digits at which recognition gives up [default: what takes a few minutes]
    #[arg(long, value_name = "N")]
    pub max_precision: Option<u32>,
    /// Add both sides of Darmon and Green's Conjectures 4.1 and 4.3
    #[arg(long)]
    pub gross_zagier: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PointMethod {
    /// Overconvergent modular symbols
    Symbols,
    /// Riemann products: local points, to a few digits
    Riemann,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PointUnit {
    /// As in Darmon and Pollack
    Fundamental,
    /// As in Darmon and Green's tables
    NormOne,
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
    /// The Newton polygon of one row, or those of many, scaled
    Newton,
}

fn bound(text: &str) -> Result<i64, String> {
    hilbert12::parse_integer(text).map_err(|error| error.to_string())
}

fn prime(text: &str) -> Result<u32, String> {
    let limit = Discriminant::MAX_PRIME;
    text.trim().parse().map_err(|_| format!("p must be a prime from 2 to {limit}"))
}
