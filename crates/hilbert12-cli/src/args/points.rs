//! The flags of points.

use clap::{Args, ValueEnum};
use hilbert12::{PointUnit, Sign};

pub const CURVE: &str = "A label such as 37a1 or 37.a1, or [a1,a2,a3,a4,a6] or [a4,a6]";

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
    /// The modular symbol: plus or minus [default: plus; for the diagonal method, minus]
    #[arg(long, allow_hyphen_values = true)]
    pub sign: Option<Sign>,
    /// The multiple of the symbol [default: the least that gives a global point]
    #[arg(long, value_name = "K")]
    pub multiple: Option<u32>,
    /// The unit: fundamental, as in Darmon and Pollack, or norm-one, as in Darmon and Green's tables
    #[arg(long, default_value_t)]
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
    /// The cuspidal part of a modular form: minus points of curves with L(E, 1) ≠ 0
    Diagonal,
}
