//! The flags of units and class fields.

use clap::{Args, ValueEnum};
use hilbert12::Discriminant;

#[derive(Args)]
pub struct Field {
    /// A discriminant, or a field as sqrt(6), x^2-6 or 2.2.24.1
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
    /// From the constant term of a modular form
    Diagonal,
}

#[derive(Args)]
pub struct SpectralArgs {
    #[command(flatten)]
    pub field: Field,
    /// An inert prime up to 1000
    #[arg(short, long = "prime", allow_negative_numbers = true, value_parser = prime)]
    pub p: u32,
    /// Give every number modulo p^N
    #[arg(long, value_name = "N")]
    pub precision: u32,
    /// How many coefficients of the q-expansions to give [default: 20]
    #[arg(long, value_name = "N")]
    pub terms: Option<usize>,
    #[command(flatten, next_help_heading = "Odd character [default: the principal class]")]
    pub character: super::CharacterArgs,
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

pub fn prime(text: &str) -> Result<u32, String> {
    let limit = Discriminant::MAX_PRIME;
    text.trim().parse().map_err(|_| format!("p must be a prime from 2 to {limit}"))
}
