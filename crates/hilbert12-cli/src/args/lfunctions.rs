//! The flags of L-functions.

use super::prime;
use clap::{Args, ValueEnum};

#[derive(Args)]
pub struct NumberField {
    /// A discriminant D, or the polynomial of a totally real field
    #[arg(allow_hyphen_values = true)]
    pub field: String,
}

#[derive(Args)]
pub struct CharacterArgs {
    /// That of F(√d)/F, where d is an integer or a polynomial in the field's variable, or in s = √D
    #[arg(long, value_name = "d", allow_hyphen_values = true, conflicts_with_all = ["class", "modulus", "character"])]
    pub twist: Option<String>,
    /// The indicator 1_A ± 1_A* of the narrow class of a form
    #[arg(long, value_name = "a,b,c", allow_hyphen_values = true, conflicts_with_all = ["modulus", "character"])]
    pub class: Option<String>,
    /// An ideal, such as 5 or '5, x+2'; alone, it lists the characters of its narrow ray class group
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// A character from that list
    #[arg(long, value_name = "i,j,…", allow_hyphen_values = true, requires = "modulus")]
    pub character: Option<String>,
}

#[derive(Args)]
pub struct LValueArgs {
    #[command(flatten)]
    pub field: NumberField,
    /// An integer s ≤ 0
    #[arg(allow_negative_numbers = true, value_parser = super::bound, required_unless_present = "modulus")]
    pub s: Option<i64>,
    /// How to compute the Fourier coefficients
    #[arg(long, value_enum, ignore_case = true, default_value = "auto")]
    pub method: LMethod,
    #[command(flatten, next_help_heading = "Character [default: trivial]")]
    pub character: CharacterArgs,
}

#[derive(Args)]
pub struct LSeriesArgs {
    #[command(flatten)]
    pub field: NumberField,
    /// A prime up to 10000
    #[arg(short, long = "prime", allow_negative_numbers = true, value_parser = prime, required_unless_present = "modulus")]
    pub p: Option<u32>,
    /// Give only the derivative in s at 0
    #[arg(long, requires = "precision", conflicts_with = "zeros")]
    pub derivative: bool,
    #[command(flatten)]
    pub choices: SeriesChoices,
}

#[derive(Args)]
pub struct SeriesChoices {
    /// Give the series in s modulo p^N [default: enough for λ]
    #[arg(long, value_name = "N")]
    pub precision: Option<u32>,
    /// Interpolate at s = 1 − k for k ≡ K mod p − 1 [default: 1 if odd, 2 if even]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub branch: Option<i64>,
    /// Add the distinguished polynomial and its zeros
    #[arg(long)]
    pub zeros: bool,
    /// How to compute the Fourier coefficients
    #[arg(long, value_enum, ignore_case = true, default_value = "auto")]
    pub method: LMethod,
    #[command(flatten, next_help_heading = "Character [default: trivial]")]
    pub character: CharacterArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum LMethod {
    /// By cycles of forms where they apply and are the faster
    Auto,
    /// By totally positive elements, in any degree
    General,
}
