//! The commands and their flags.

use clap::{Args, Parser, Subcommand, ValueEnum};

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

fn prime(text: &str) -> Result<u32, String> {
    let limit = hilbert12::Discriminant::MAX_PRIME;
    text.trim().parse().map_err(|_| format!("p must be a prime from 2 to {limit}"))
}
