//! The relations of M_k(Γ₀(M), Ψ) in any weight, from PARI's forms of low weight.
//!
//! In low weight they are the kernel of a basis. In high weight no basis is needed. Let Δ_M be the
//! η-quotient whose only zero is at the cusp ∞. For a cusp form g of the weight and the character
//! that make f·g/Δ_M^r a differential, that has a pole only at ∞, and so no residue there. These are
//! all the relations, by Serre duality, and they generalise Siegel's in level one.

use super::q_expansion::{Expansion, Expansions, level_one_dimension};
use super::relations::Relations;
use crate::algebra::integers::{factor, fundamental_part, gcd, kronecker, valuation};
use crate::error::bad_input;
use crate::padic::cyclotomic::{Cyclotomic, Element};
use crate::padic::linear::{Span, kernel, saturation};
use crate::padic::product_cost;
use crate::pari::{Gen, Pari, gp, with_pari};
use crate::{Control, Estimate, Result};
use rayon::prelude::*;
use rug::{Integer, Rational};

/// A level M and a character Ψ of (Z/M)^×.
#[derive(Debug, Clone)]
pub struct Level {
    /// Ψ(a) = x^(exponents\[a\]) for a prime to M, where x is a root of unity of this order.
    pub exponents: Vec<u32>,
    pub order: u32,
}

/// The least power of ∏_(d | M) η(Mz/d)^(μ(d)·M/d) that is a modular form.
struct EtaQuotient {
    /// The pairs (δ, e) of its factors η(δz)^e.
    factors: Vec<(u64, i64)>,
    weight: u32,
    /// The order of its zero.
    zero: usize,
}

impl EtaQuotient {
    fn new(level: u32) -> Self {
        let factors =
            factor(level.into()).iter().fold(vec![(u64::from(level), i64::from(level))], |all, &(l, _)| {
                all.iter().flat_map(|&(delta, e)| [(delta, e), (delta / l, -e / l as i64)]).collect()
            });
        let twice_weight: i64 = factors.iter().map(|(_, e)| e).sum();
        let zero: i64 = factors.iter().map(|&(delta, e)| delta as i64 * e).sum();
        let power = 24 / gcd(gcd(zero, 12 * twice_weight), 24);
        Self {
            factors: factors.into_iter().map(|(delta, e)| (delta, e * power)).collect(),
            weight: (twice_weight * power / 2) as u32,
            zero: (zero * power / 24) as usize,
        }
    }

    /// The discriminant of the quadratic character of the r-th power.
    fn character(&self, r: u32) -> i64 {
        let odd = self.factors.iter().filter(|(_, e)| e * i64::from(r) % 2 != 0);
        odd.fold(if self.weight * r % 2 == 1 { -1 } else { 1 }, |d, &(delta, _)| {
            fundamental_part(d * delta as i64)
        })
    }

    /// (Δ_M/q^zero)^−r.
    fn inverse_power(&self, r: u32, ring: &Expansions) -> Expansion {
        self.factors.iter().fold(ring.series([1.into()]), |product, &(delta, e)| {
            let short =
                Expansions { modulus: ring.modulus.clone(), terms: ring.terms.div_ceil(delta as usize) };
            let spread =
                |c| std::iter::once(c).chain(std::iter::repeat_n(Integer::new(), delta as usize - 1));
            ring.mul(&product, &ring.series(short.eta_power(-e * i64::from(r)).into_iter().flat_map(spread)))
        })
    }
}

/// Forms with coefficients in Z\[exp(2πi/n)\], as their coordinates, and that n.
type Basis = (Vec<Vec<Vec<Integer>>>, u32);

impl Level {
    /// Refuses an M past the limit.
    pub fn check(level: impl Into<Integer>) -> Result<u32> {
        let level = level.into();
        (level.to_u32().filter(|&m| m <= 1000)).ok_or_else(|| {
            bad_input!("the conductor needs modular forms of level {level}, past the limit 1000")
        })
    }

    pub fn trivial(level: u32) -> Self {
        Self { exponents: vec![0; level as usize], order: 1 }
    }

    pub fn get(&self) -> u32 {
        self.exponents.len() as u32
    }

    /// The index of Γ₀(M) in SL₂(Z).
    fn index(&self) -> usize {
        factor(self.get().into()).iter().fold(self.exponents.len(), |n, &(l, _)| n + n / l as usize)
    }

    /// The coordinates that a relation reads together, in a ring of this degree.
    fn block(&self, degree: usize) -> usize {
        if self.exponents.iter().all(|e| 2 * e % self.order == 0) { 1 } else { degree }
    }

    /// Δ_M, if the weight is high enough for it to help.
    fn eta_quotient(&self, weight: u32) -> Option<EtaQuotient> {
        Some(EtaQuotient::new(self.get())).filter(|eta| self.get() > 1 && weight >= (2 * eta.weight).max(12))
    }

    /// The terms that give at least so many relations. They begin past Sturm's bound, and past the
    /// first term of any form 1 + O(q^r) of level one in q^M, which would pass for a constant.
    pub fn terms(&self, weight: u32, relations: usize) -> usize {
        let trivial = self.exponents.iter().all(|&e| e == 0);
        let extremal = if trivial { level_one_dimension(weight) * self.exponents.len() } else { 0 };
        let sturm = if self.get() == 1 { 0 } else { weight as usize * self.index() / 12 + 1 };
        (sturm.max(extremal) + relations)
            .next_multiple_of(self.eta_quotient(weight).map_or(1, |eta| eta.zero))
    }

    /// The weight of the forms that PARI is asked for.
    fn low_weight(&self, weight: u32, terms: usize) -> u32 {
        self.eta_quotient(weight).map_or(weight, |eta| 2 + (terms / eta.zero) as u32 * eta.weight - weight)
    }

    /// The digits that are likely to be lost because PARI's basis is not saturated.
    pub fn likely_loss(&self, p: u32, weight: u32) -> u32 {
        let depth = valuation(self.get().into(), p.into());
        if self.get() == 1 { 0 } else { depth * weight.min(12) + 2 + 40 / p }
    }

    pub fn estimate(&self, weight: u32, terms: usize, p: u32, digits: u32, degree: usize) -> Estimate {
        let series = Expansions::product_cost(p, digits, terms);
        let number = 32.0 + f64::from(digits) * f64::from(p).log2() / 4.0;
        let (block, length) = (self.block(degree) as f64, terms as f64);
        let forms = if self.get() == 1 {
            0.0
        } else {
            self.index() as f64 * f64::from(self.low_weight(weight, terms)) / 12.0
        };
        let (rows, width) = (forms * block, length * block);
        let pari = 1e-6 * forms * (length * forms).powf(1.1) * block;
        let elimination = rows * rows * width * product_cost(p, digits) / 4.0;
        let seconds = pari + elimination + (40.0 + rows * block) * series;
        Estimate { seconds, bytes: (40.0 * length + 4.0 * rows * width) * number }
    }

    /// The relations of M_k(Γ₀(M), Ψ) for k ≥ 2, on a number of terms that [`terms`](Self::terms)
    /// gave, or `None` if they need more digits.
    pub fn relations(
        &self,
        weight: u32,
        terms: usize,
        values: &Cyclotomic,
        control: &Control,
    ) -> Result<Option<Relations>> {
        let (modulus, block) = (&values.modulus, self.block(values.degree()));
        let found = if self.get() == 1 {
            return Ok(Some(Relations::of_level_one(weight, Expansions { modulus: modulus.clone(), terms })));
        } else if let Some(eta) = self.eta_quotient(weight) {
            saturation(modulus, self.dual_rows(&eta, weight, terms, values, control)?, control)?
        } else {
            let basis = with_pari(control, |pari| self.basis(pari, weight, Space::Whole, terms))?;
            let rows = multiples(&basis, values, block).into_iter().map(|form| form.concat()).collect();
            kernel(modulus, rows, block * terms, control)?
        };
        Ok(found.map(|Span { modulus, vectors }| Relations {
            ring: Expansions { modulus, terms },
            block,
            vectors,
        }))
    }

    /// The coordinates of the residue of f·g/Δ_M^r, as linear forms in those of f.
    fn dual_rows(
        &self,
        eta: &EtaQuotient,
        weight: u32,
        terms: usize,
        values: &Cyclotomic,
        control: &Control,
    ) -> Result<Vec<Vec<Integer>>> {
        let (r, block) = ((terms / eta.zero) as u32, self.block(values.degree()));
        let twisted = |(a, &e): (u64, &u32)| {
            let sign = if a > 0 && kronecker(eta.character(r), a) < 0 { self.order } else { 0 };
            (2 * (self.order - e) + sign) % (2 * self.order)
        };
        let dual =
            Self { exponents: (0..).zip(&self.exponents).map(twisted).collect(), order: 2 * self.order };
        let basis = with_pari(control, |pari| {
            dual.basis(pari, self.low_weight(weight, terms), Space::Cuspidal, terms + 1)
        })?;
        let ring = Expansions { modulus: values.modulus.clone(), terms: terms + 1 };
        let inverse = eta.inverse_power(r, &ring);
        let rows = |form: &[Vec<Expansion>]| {
            let reversed = |multiple: &Vec<Expansion>, i: usize| {
                ring.mul(&multiple[i], &inverse).into_iter().skip(1).rev()
            };
            let row = |i| form.iter().flat_map(|multiple| reversed(multiple, i)).collect();
            control.checkpoint().map(|()| (0..block).map(row).collect::<Vec<_>>())
        };
        let all: Vec<_> =
            multiples(&basis, values, block).par_chunks(block).map(rows).collect::<Result<_>>()?;
        Ok(all.into_iter().flatten().collect())
    }

    fn basis(&self, pari: &Pari, weight: u32, space: Space, terms: usize) -> Result<Basis> {
        let group = gp!(pari, znstar(self.get(), 1))?;
        let on_generator = |(g, n): (Gen, Gen)| {
            let exponent = self.exponents[g.small()?.rem_euclid(self.get().into()) as usize];
            Ok(i64::from(exponent) * n.small()? / i64::from(self.order))
        };
        let (generators, orders) = (gp!(pari, "_.gen"(group))?.items()?, gp!(pari, "_.cyc"(group))?.items()?);
        let character = generators.into_iter().zip(orders).map(on_generator).collect::<Result<Vec<i64>>>()?;
        let character = gp!(pari, concat([group], [character]))?;
        let space = gp!(pari, mfinit(gp!(pari, concat([self.get(), weight], [character]))?, space as i32))?;
        // PARI's root of unity is exp(2πi/n), for the cyclotomic polynomial that it names.
        let n = gp!(pari, poliscyclo(gp!(pari, mfparams(space))?.item(4)?))?.small()?;
        let coordinates = |c: Gen| match c.integer() {
            Ok(c) => Ok(vec![c.into()]),
            Err(_) => {
                gp!(pari, Vecrev(gp!(pari, liftall(c))?))?.items()?.into_iter().map(Gen::rational).collect()
            }
        };
        let form = |column: Gen| {
            let series =
                column.items()?.into_iter().map(coordinates).collect::<Result<Vec<Vec<Rational>>, _>>()?;
            let denominator = series.iter().flatten().fold(Integer::from(1), |d, c| d.lcm(c.denom()));
            let cleared = |c: Rational| (c * &denominator).into_numer_denom().0;
            Ok(series.into_iter().map(|c| c.into_iter().map(cleared).collect()).collect())
        };
        let forms = gp!(pari, mfcoefs(space, terms - 1))?.items()?.into_iter().map(form);
        Ok((forms.collect::<Result<_>>()?, n.max(1) as u32))
    }
}

/// The flags of PARI's `mfinit`.
enum Space {
    Cuspidal = 1,
    Whole = 4,
}

/// The forms xⁱ·f for i < block, each as `block` series over Z_p.
fn multiples((forms, n): &Basis, values: &Cyclotomic, block: usize) -> Vec<Vec<Expansion>> {
    // If x has odd order N, the root of order 2N is −x^((N + 1)/2).
    let root = match values.order % n {
        0 => values.monomial(1, values.order / n),
        _ => values.monomial(-1, values.order.div_ceil(2) * (2 * values.order / n)),
    };
    let multiple = |(series, i): (&Vec<Vec<Integer>>, usize)| {
        let powers =
            std::iter::successors(Some(values.monomial(1, i as u32)), |power| Some(values.mul(power, &root)));
        let powers: Vec<Element> = powers.take(*n as usize).collect();
        let coordinate = |j: usize| {
            let column: Vec<Integer> = powers.iter().map(|power| power[j].clone()).collect();
            series.iter().map(|c| values.modulus.dot(c, &column)).collect()
        };
        (0..block).map(coordinate).collect()
    };
    forms.par_iter().flat_map_iter(|form| (0..block).map(move |i| (form, i))).map(multiple).collect()
}
