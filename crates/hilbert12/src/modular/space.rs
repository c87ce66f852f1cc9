//! The spaces M_k(Γ₀(M), Ψ) in any weight, from PARI's in low weight.
//!
//! M_k/Δ·M_(k−12) has dimension μ = [SL₂(Z) : Γ₀(M)] once k ≥ 14, and a form of level one that is
//! 1 at the cusp maps it onto the same quotient in a higher weight. So two spaces of low weight
//! span all the others over the forms of level one.

use super::q_expansion::{Expansion, Expansions, level_one_dimension};
use super::relations::Relations;
use crate::algebra::integers::factor;
use crate::error::bad_input;
use crate::padic::cyclotomic::Cyclotomic;
use crate::padic::linear::{Kernel, kernel};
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

/// A form over Z\[x\], as the coordinates of each coefficient, with the power of x that they step by.
type ExactForm = (Vec<Vec<Integer>>, usize);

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

    fn index(&self) -> usize {
        factor(self.get().into()).iter().fold(self.exponents.len(), |n, &(l, _)| n + n / l as usize)
    }

    /// The coordinates that a relation reads together, in a ring of this degree.
    fn block(&self, degree: usize) -> usize {
        if self.exponents.iter().all(|e| 2 * e % self.order == 0) { 1 } else { degree }
    }

    /// The terms after which the relations begin: past Sturm's bound, and past the first term of
    /// any form 1 + O(q^r) of level one in q^M, which would pass for a constant.
    pub fn terms(&self, weight: u32) -> usize {
        let extremal = level_one_dimension(weight) * self.exponents.len();
        let trivial = self.exponents.iter().all(|&e| e == 0);
        match self.get() {
            1 => extremal,
            _ => (weight as usize * self.index() / 12 + 1).max(if trivial { extremal } else { 0 }),
        }
    }

    /// The digits that the elimination is likely to lose. At p | M the forms have congruences
    /// that deepen with the weight.
    pub fn likely_loss(&self, p: u32, weight: u32) -> u32 {
        let depth = crate::algebra::integers::valuation(self.get().into(), p.into());
        if self.get() == 1 { 0 } else { depth * weight + 2 + 40 / p }
    }

    pub fn estimate(&self, weight: u32, terms: usize, p: u32, digits: u32, degree: usize) -> Estimate {
        let series = Expansions::product_cost(p, digits, terms);
        let number = 32.0 + f64::from(digits) * f64::from(p).log2() / 4.0;
        if self.get() == 1 {
            return Estimate { seconds: 40.0 * series, bytes: 40.0 * terms as f64 * number };
        }
        let block = self.block(degree) as f64;
        let (size, low) = (terms as f64 * block, (self.index() as f64 * f64::from(weight.min(24)) / 12.0));
        let pari = 2e-6 * low * (terms as f64 * low).powf(1.1) * block;
        let elimination = size.powi(3) * product_cost(p, digits) / 6.0;
        Estimate { seconds: pari + size * block * series + elimination, bytes: 2.5 * size * size * number }
    }

    /// The relations of M_k(Γ₀(M), Ψ) for k ≥ 2, or `None` if they need more digits.
    pub fn relations(
        &self,
        weight: u32,
        terms: usize,
        values: &Cyclotomic,
        control: &Control,
    ) -> Result<Option<Relations>> {
        let ring = Expansions { modulus: values.modulus.clone(), terms };
        if self.get() == 1 {
            return Ok(Some(Relations::of_level_one(weight, ring)));
        }
        // There is no form of level one and weight 2 to step from 14 to 16, or from 15 to 17.
        let bottom = if weight < 18 { weight } else { (weight - 6) % 12 + 6 };
        let bottom = if weight >= 18 && (14..16).contains(&bottom) { bottom - 12 } else { bottom };
        let (steps, middle) = ((weight - bottom) / 12, 14 + weight % 2);
        let [lowest, generators] = with_pari(control, |pari| {
            Ok([
                self.basis(pari, bottom, terms)?,
                if steps > 0 { self.basis(pari, middle, terms)? } else { vec![] },
            ])
        })?;
        let block = self.block(values.degree());
        let rank = block * (lowest.len() + steps as usize * self.index());
        let [lowest, generators] = [lowest, generators].map(|forms| multiples(&forms, values, block));
        let piece = |i: u32| {
            control.checkpoint()?;
            let delta = ring.shifted(ring.delta_power((steps - i) as i32), (steps - i) as usize);
            let (forms, multiplier) = match i {
                0 => (&lowest, delta),
                _ => (&generators, ring.mul(&delta, &ring.unit_form(bottom + 12 * i - middle))),
            };
            let row = |form: &Vec<Expansion>| form.iter().flat_map(|c| ring.mul(c, &multiplier)).collect();
            Ok(forms.iter().map(row).collect())
        };
        let pieces: Vec<Vec<Vec<Integer>>> = (0..=steps).into_par_iter().map(piece).collect::<Result<_>>()?;
        let mut rows: Vec<Vec<Integer>> = pieces.into_iter().flatten().collect();
        // The space may be 0.
        rows.push(vec![Integer::new(); block * terms]);
        let found = kernel(&ring.modulus, rows, rank, control)?;
        Ok(found.map(|Kernel { modulus, vectors }| Relations {
            ring: Expansions { modulus, terms },
            block,
            vectors,
        }))
    }

    fn basis(&self, pari: &Pari, weight: u32, terms: usize) -> Result<Vec<ExactForm>> {
        let group = gp!(pari, znstar(self.get(), 1))?;
        let on_generator = |(g, n): (Gen, Gen)| {
            let exponent = self.exponents[g.small()?.rem_euclid(self.get().into()) as usize];
            Ok(i64::from(exponent) * n.small()? / i64::from(self.order))
        };
        let (generators, orders) = (gp!(pari, "_.gen"(group))?.items()?, gp!(pari, "_.cyc"(group))?.items()?);
        let character = generators.into_iter().zip(orders).map(on_generator).collect::<Result<Vec<i64>>>()?;
        let character = gp!(pari, concat([group], [character]))?;
        let space = gp!(pari, mfinit(gp!(pari, concat([self.get(), weight], [character]))?, 4))?;
        // PARI's root of unity is exp(2πi/n), for the cyclotomic polynomial that it names.
        let n = gp!(pari, poliscyclo(gp!(pari, mfparams(space))?.item(4)?))?.small()?;
        let step = (i64::from(self.order) / n.max(1)) as usize;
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
            Ok((series.into_iter().map(|c| c.into_iter().map(cleared).collect()).collect(), step))
        };
        gp!(pari, mfcoefs(space, terms - 1))?.items()?.into_iter().map(form).collect()
    }
}

/// The forms xⁱ·f for i < block, each as `block` series over Z_p.
fn multiples(forms: &[ExactForm], values: &Cyclotomic, block: usize) -> Vec<Vec<Expansion>> {
    let multiple = |((series, step), i): (&ExactForm, usize)| {
        let coefficient = |coordinates: &Vec<Integer>| {
            let mut f = vec![Integer::new(); i + 1 + step * coordinates.len().saturating_sub(1)];
            coordinates.iter().enumerate().for_each(|(j, c)| f[i + j * step] += c);
            values.element(f)
        };
        let series: Vec<_> = series.iter().map(coefficient).collect();
        (0..block).map(|j| series.iter().map(|c| c[j].clone()).collect()).collect()
    };
    forms.par_iter().flat_map_iter(|form| (0..block).map(move |i| (form, i))).map(multiple).collect()
}
