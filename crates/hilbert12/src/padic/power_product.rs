//! Products of many short numbers raised to exponents of either sign.

use super::{Pair, Unramified};
use rug::Integer;
use std::collections::BTreeMap;

/// A product of powers of units. Factors with one exponent are multiplied while they are
/// still short, and all the exponents share their squarings.
pub struct PowerProduct<'a> {
    ring: &'a Unramified,
    bases: BTreeMap<i64, Pair>,
    scratch: Integer,
}

impl<'a> PowerProduct<'a> {
    pub fn new(ring: &'a Unramified) -> Self {
        Self { ring, bases: BTreeMap::new(), scratch: Integer::new() }
    }

    /// Multiplies by (t + ω)^exponent for each t.
    pub fn linear(&mut self, factors: impl IntoIterator<Item = i64>, exponent: i64) {
        let base = self.bases.entry(exponent).or_insert_with(Pair::one);
        factors.into_iter().for_each(|t| self.ring.mul_linear(base, t, &mut self.scratch));
    }

    /// Multiplies by factor^exponent.
    pub fn times(&mut self, factor: &Pair, exponent: i64) {
        let base = self.bases.entry(exponent).or_insert_with(Pair::one);
        *base = self.ring.mul(base, factor);
    }

    pub fn value(&self) -> Pair {
        let ring = self.ring;
        let [top, bottom] = [1, -1].map(|sign| {
            let largest = self.bases.keys().map(|e| sign * e).max().unwrap_or(0).max(1);
            (0..=largest.ilog2()).rev().fold(Pair::one(), |product, i| {
                let wanted = |(e, _): &(&i64, &Pair)| sign * **e > 0 && (e.abs() >> i) & 1 == 1;
                let bases = self.bases.iter().filter(wanted);
                let row = bases.fold(Pair::one(), |row, (_, base)| ring.mul(&row, base));
                ring.mul(&ring.mul(&product, &product), &row)
            })
        });
        ring.mul(&top, &ring.inverse(&bottom))
    }
}
