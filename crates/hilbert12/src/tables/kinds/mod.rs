//! The kinds of table: which rows each has, how a row is computed, and how it is verified.

mod elliptic_units;
pub mod points;
pub mod units;

use super::sheet::{Column, D, P, Row, Sheet};
use super::{Input, Primes, VerifyOptions};
use crate::algebra::integers::kronecker;
use crate::error::bad_input;
use crate::{Control, Discriminant, Result};

/// The columns that some kind reads when it verifies a row.
pub const VERIFIED_COLUMNS: [&[Column]; 3] = [units::READ, elliptic_units::READ, points::READ];

/// Checks a row of any kind, and returns the names of the checks.
pub fn verify(row: &Row, options: &VerifyOptions, control: &Control) -> Result<Vec<&'static str>> {
    if row.has_column(points::CURVE) && !row.has_column(units::POLYNOMIAL) {
        points::verify(row, &options.cache, control)
    } else if row.has_column(elliptic_units::R) {
        elliptic_units::verify(row, control)
    } else {
        units::verify(row, options, control)
    }
}

fn inert(d: Discriminant, primes: &Primes) -> Vec<(Discriminant, u32)> {
    primes.0.iter().filter(|&&p| kronecker(d.get(), p.into()) == -1).map(|&p| (d, p)).collect()
}

/// The pairs of a user's list. A row with no p gets those of `primes` that are inert, or
/// without these the least inert prime.
fn read_pairs(input: &Input, primes: Option<&Primes>) -> Result<Vec<(usize, (Discriminant, u32))>> {
    let sheet = Sheet::open(input, &[D, P], &[D, P])?;
    let pairs = sheet.read(|row| {
        let d: Discriminant = row.text(D)?.parse()?;
        Ok(match (row.get(P), primes) {
            (Some(_), _) => vec![(d, row.number(P)?)],
            (None, Some(primes)) => inert(d, primes),
            (None, None) if row.has_column(P) => return Err(bad_input!("there is no p")),
            (None, None) => d.inert_primes().take(1).map(|p| (d, p)).collect(),
        })
    })?;
    Ok(pairs.into_iter().flat_map(|(line, pairs)| pairs.into_iter().map(move |pair| (line, pair))).collect())
}
