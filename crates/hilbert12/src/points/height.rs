//! The canonical height, from the polynomial of x alone: no ring of integers is needed.
//!
//! ĥ(P) = h(x) + Σ 4^(−n−1)·(h(x(2^(n+1)P)) − 4h(x(2ⁿP))), and each difference is a sum of local
//! terms (Müller and Stoll, Computing canonical heights on elliptic curves in quasi-linear time).

use super::Curve;
use super::tate::invariants;
use crate::Result;
use crate::pari::Variable::{X, Y};
use crate::pari::{Argument, Gen, QuadraticField, gp};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The terms fall like 4^−n, so these give 18 digits.
const DOUBLINGS: u32 = 32;

/// A real number with the 13 significant digits that we are sure of.
pub fn rounded(x: f64) -> f64 {
    format!("{x:.12e}").parse().expect("a number reads back")
}

/// The height of a point of the minimal model whose x is a root of g, which is irreducible over K.
pub fn canonical_height(curve: &Curve, k: QuadraticField, g: Gen) -> Result<f64> {
    let pari = g.pari;
    let g = k.read(g)?;
    let norm = if g.sqrt_coefficients().is_empty() { k.polynomial(&g)? } else { k.norm(k.polynomial(&g)?)? };
    let f = norm.over(gp!(pari, content(norm))?)?;
    let degree = gp!(pari, poldegree(f))?.small()? as u32;
    // x(2P) = top(x)/F(x).
    let [b2, b4, b6] = curve.b_invariants();
    let b8 = (b2 * &b6 - b4.clone().square()) / 4u32;
    let top = gp!(pari, Pol([Rational::from(1), Rational::new(), -b4, b6 * -2i32, -b8], X))?;
    let bottom = curve.cubic(pari)?;
    let term = |x: Gen, n: u32| gp!(pari, log(gp!(pari, abs(x))?))?.over(Integer::from(1) << (2 * n));
    let mut sum = term(gp!(pari, pollead(f))?, 0)?;
    for root in gp!(pari, polroots(f))?.items()? {
        let mut point = [root, gp!(pari, bitprecision(1.0, 128))?];
        for n in 0..=DOUBLINGS {
            let size = gp!(pari, vecmax(gp!(pari, abs(point))?))?;
            sum = sum.plus(term(size, n)?)?;
            let [x, z] = [point[0].over(size)?, point[1].over(size)?];
            let form = |f: Gen| {
                let monomial = |i: i32| gp!(pari, polcoef(f, i, X))?.times(x.pow(i)?)?.times(z.pow(4 - i)?);
                (1..=4).try_fold(monomial(0)?, |sum, i| sum.plus(monomial(i)?))
            };
            // The exact dynamics matter ever less, so a bounded loss of bits at each step is no harm.
            point = [gp!(pari, bitprecision(form(top)?, 128))?, gp!(pari, bitprecision(form(bottom)?, 128))?];
        }
    }
    // By Gauss's lemma the content of the doubled polynomial is the norm of gcd(top, F), which
    // divides Δ². So the coefficients are needed only modulo a power of Δ.
    let [.., discriminant] = invariants(curve);
    let bound = discriminant.numer().clone().pow(2 * degree);
    let mut modulus = bound.clone().pow(DOUBLINGS + 1);
    let mut f: Vec<Integer> =
        gp!(pari, Vecrev(f))?.items()?.into_iter().map(Gen::integer).collect::<Result<_, _>>()?;
    let graph = gp!(pari, subst(bottom, X, Y))?.times(X)?.minus(gp!(pari, subst(top, X, Y))?)?;
    for n in 1..=DOUBLINGS {
        f.iter_mut().for_each(|c| *c %= &modulus);
        // The resultant needs the degree to stay what it is.
        if f[degree as usize] == 0 {
            f[degree as usize] = modulus.clone();
        }
        let doubled = gp!(pari, polresultant(gp!(pari, Polrev(f, Y))?, graph, Y))?;
        f = gp!(pari, Vecrev(doubled, degree + 1))?
            .items()?
            .into_iter()
            .map(Gen::integer)
            .collect::<Result<_, _>>()?;
        let content = f.iter().fold(bound.clone(), |gcd, c| gcd.gcd(c));
        if content == 1 {
            break;
        }
        sum = sum.minus(term(content.to_gen(pari)?, n)?)?;
        f.iter_mut().chain([&mut modulus]).for_each(|c| c.div_exact_mut(&content));
    }
    Ok(rounded(sum.over(degree)?.real()?))
}
