//! The unit whose automorph gives a period.

use crate::error::{Error, Result, bad_input};
use crate::parse::{excerpt, plain};
use std::{fmt, str::FromStr};

/// Which unit gives the period. They differ only if the order has a unit of norm −1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointUnit {
    /// The fundamental unit, as in Darmon and Pollack.
    #[default]
    Fundamental,
    /// The least unit of norm 1, as in Darmon and Green's tables.
    NormOne,
}

impl fmt::Display for PointUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::NormOne { "norm-one" } else { "fundamental" })
    }
}

impl FromStr for PointUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = plain(text).to_lowercase().replace([' ', '_'], "-");
        let found = [Self::Fundamental, Self::NormOne].into_iter().find(|unit| unit.to_string() == name);
        found.ok_or_else(|| bad_input!("the unit must be fundamental or norm-one, not {}", excerpt(text)))
    }
}
