//! Products of polynomials over Z/pⁿ, from the constant term up.

use super::Modulus;
use gmp_mpfr_sys::gmp::limb_t;
use rug::Integer;
use rug::integer::Order;

/// The product over Z of polynomials with coefficients ≥ 0, as one product of integers
/// (Kronecker's substitution).
pub fn convolve(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let bits = |f: &[Integer]| f.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let slot = (bits(f) + bits(g) + f.len().ilog2() + 1).div_ceil(limb_t::BITS) as usize;
    let pack = |f: &[Integer]| {
        let mut limbs = vec![0; slot * f.len()];
        for (place, c) in limbs.chunks_mut(slot).zip(f) {
            debug_assert!(*c >= 0);
            place[..c.as_limbs().len()].copy_from_slice(c.as_limbs());
        }
        Integer::from_digits::<limb_t>(&limbs, Order::Lsf)
    };
    let product = pack(f) * pack(g);
    let slots = product.as_limbs().chunks(slot).map(|c| Integer::from_digits(c, Order::Lsf));
    slots.chain(std::iter::repeat(Integer::new())).take(f.len() + g.len() - 1).collect()
}

/// The product of polynomials with coefficients in [0, pⁿ), by a balanced tree.
pub fn product(modulus: &Modulus, factors: &[Vec<Integer>]) -> Vec<Integer> {
    match factors {
        [] => vec![Integer::from(1)],
        [f] => f.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            let (f, g) = rayon::join(|| product(modulus, left), || product(modulus, right));
            convolve(&f, &g).into_iter().map(|c| modulus.residue(c)).collect()
        }
    }
}
