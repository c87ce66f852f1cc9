//! From all the conjugates of a p-unit to its polynomial.

use crate::error::failure;
use crate::padic::{Modulus, Padic, Pair, convolution, power};
use crate::{Polynomial, Result};
use rug::Integer;

/// A wrong coefficient passes for a true one with a chance of 2 to minus this.
const GUARD_BITS: f64 = 40.0;

/// The sum S of the positive valuations: p^S is the leading coefficient.
pub fn height(valuations: &[i64]) -> u32 {
    valuations.iter().filter(|&&v| v > 0).sum::<i64>().try_into().unwrap_or(u32::MAX / 2)
}

/// The digits that determine an integer of size at most 2^bits · p^height, with the guard.
pub fn digits_needed(p: u32, height: u32, bits: f64) -> u32 {
    height + ((bits + 1.0 + GUARD_BITS) / f64::from(p).log2()).ceil() as u32
}

/// ∏ p^k (x − r) over pairs (r, k) with p^k·r integral, modulo p^digits. The roots must be
/// stable under the Frobenius, and `partner` gives the index of each root's image.
pub fn product_over_roots(
    roots: &[(Padic, u32)],
    partner: impl Fn(usize) -> usize,
    digits: u32,
) -> Result<Vec<Integer>> {
    let ring = roots[0].0.field().integers(digits);
    let mut factors = Vec::new();
    for (i, (root, k)) in roots.iter().enumerate().filter(|&(i, _)| i <= partner(i)) {
        if root.precision() + i64::from(*k) < i64::from(digits) {
            return Err(failure!("a conjugate has fewer digits than were planned"));
        }
        let (lead, root) = (power(ring.modulus.p, *k), ring.residue(root.lift(-i64::from(*k))));
        let factor = match root {
            Pair { a, b } if partner(i) == i && b == 0 => vec![-a, lead],
            _ if partner(i) == i => return Err(failure!("a conjugate that should lie in Q_p does not")),
            _ => {
                let image = ring.conjugate(&root);
                vec![ring.mul(&root, &image).a, -(root.a + image.a) * &lead, lead.square()]
            }
        };
        factors.push(factor.into_iter().map(|c| ring.modulus.residue(c)).collect());
    }
    let modulus: &Modulus = &ring.modulus;
    Ok(convolution::product(modulus, &factors).into_iter().map(|c| modulus.centred(c)).collect())
}

/// p^S ∏ (x − ε_A), where `partner` gives the index of the Frobenius image of a conjugate.
pub fn unit_polynomial(
    conjugates: &[Padic],
    partner: impl Fn(usize) -> usize,
    digits: u32,
) -> Result<Polynomial> {
    let with_denominator = |x: &Padic| (x.clone(), (-x.valuation().unwrap_or(0)).max(0) as u32);
    let roots: Vec<_> = conjugates.iter().map(with_denominator).collect();
    product_over_roots(&roots, partner, digits).map(Polynomial::new)
}
