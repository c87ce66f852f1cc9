//! Rational numbers from their approximations, p-adic or real.

use rug::{Integer, Rational};

/// A chance fit this good has a probability of about 2 to minus this, for each step of Euclid's.
const GUARD_BITS: u32 = 36;

/// (r, t) with t·x ≡ r mod m and |r·t| far below m. Such a pair shows as a huge quotient in
/// Euclid's algorithm (Monagan), so no bound on r or t is needed beforehand.
fn short_multiple(x: &Integer, m: &Integer) -> Option<(Integer, Integer)> {
    let (mut previous, mut current) = ((m.clone(), Integer::new()), (x.clone().modulo(m), Integer::from(1)));
    loop {
        let (r, t) = &current;
        if r.significant_bits() + t.significant_bits() + GUARD_BITS <= m.significant_bits() {
            return Some(current);
        }
        if *r == 0 {
            return None;
        }
        let (quotient, remainder) = previous.0.div_rem(r.clone());
        let next = (remainder, previous.1 - quotient * t);
        (previous, current) = (current, next);
    }
}

/// How integers x, given with a modulus m, stand for the numbers wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approximation {
    /// The number is x modulo m.
    Residue,
    /// The number is within 1/m of x/m.
    FixedPoint,
}

/// The rational numbers, if the precision determines them. They are expected to share most of
/// their denominator, so each is multiplied by what has been found of it.
pub fn reconstruct(values: &[Integer], m: &Integer, kind: Approximation) -> Option<Vec<Rational>> {
    let mut denominator = Integer::from(1);
    let number = |x: &Integer| {
        let x = Integer::from(x * &denominator);
        let (r, t) = short_multiple(&x, m)?;
        denominator *= &t;
        let numerator = if kind == Approximation::Residue { r } else { (x * t - r).div_exact(m) };
        Some(Rational::from((numerator, &denominator)))
    };
    values.iter().map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn enough_digits_give_the_fraction_and_too_few_give_none(a: i64, b in (1u64 << 50)..) {
            let r = Rational::from((a, b));
            for (digits, enough) in [(40, true), (12, false)] {
                let m = Integer::from(Integer::u_pow_u(101, digits));
                let Ok(inverse) = r.denom().clone().invert(&m) else { continue };
                let fixed = Integer::from(r.numer() * &m) / r.denom();
                for (x, kind) in [(inverse * r.numer(), Approximation::Residue), (fixed, Approximation::FixedPoint)] {
                    prop_assert_eq!(reconstruct(&[x], &m, kind), enough.then(|| vec![r.clone()]));
                }
            }
        }
    }
}
