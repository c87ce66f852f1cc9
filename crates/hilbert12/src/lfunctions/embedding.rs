//! Where the values of a character lie, and the numbers that results are made of.

use crate::algebra::integers::valuation;
use crate::padic::cyclotomic::Cyclotomic;
use crate::padic::{Modulus, Padic, PadicField, power};
use crate::pari::{Gen, gp, to_polynomial, with_pari};
use crate::{Control, Polynomial, Record, Result, Value};
use rug::{Integer, Rational};

/// Z_p\[x\] for a root of unity x of some order.
#[derive(Debug, Clone, Copy)]
pub struct Values {
    pub p: u32,
    pub order: u32,
    /// Whether x is a root of one irreducible factor of the cyclotomic polynomial, or of all of it.
    pub local: bool,
}

impl Values {
    /// The factor is the one above the least factor modulo p, comparing coefficients in [0, p)
    /// from the constant term up.
    pub fn ring(self, digits: u32, control: &Control) -> Result<Cyclotomic> {
        let Self { p, order, local } = self;
        let modulus = Modulus::new(p, digits);
        let integers = |f: Gen| -> Result<Vec<Integer>> {
            Ok(to_polynomial(gp!(f.pari, liftall(f))?)?
                .coefficients()
                .iter()
                .map(|c| c.numer().clone())
                .collect())
        };
        if order <= 2 {
            return Ok(Cyclotomic {
                modulus,
                order,
                polynomial: vec![(2 * order as i32 - 3).into(), 1.into()],
            });
        }
        let polynomial = with_pari(control, |pari| {
            let whole = gp!(pari, polcyclo(order))?;
            let tame = gp!(pari, polcyclo(order / p.pow(valuation(order.into(), p.into()))))?;
            let factors = gp!(pari, factormod(tame, p))?.item(0)?.items()?;
            if !local || factors.len() == 1 {
                return integers(whole);
            }
            let least = factors.iter().map(|&f| integers(f)).collect::<Result<Vec<_>>>()?.into_iter().min();
            let ramification = gp!(pari, poldegree(whole))?.over(gp!(pari, poldegree(tame))?)?;
            let factor =
                gp!(pari, Polrev(least.expect("there is a factor")))?.times(gp!(pari, Mod(1, p))?)?;
            let factor = factor.pow(ramification)?;
            let pair = gp!(pari, liftall([factor, gp!(pari, divrem(whole, factor))?.item(0)?]))?;
            integers(gp!(pari, polhensellift(whole, pair, p, digits))?.item(0)?)
        })?;
        Ok(Cyclotomic { modulus, order, polynomial })
    }
}

/// The polynomial over Z_p of which x is a root, unless x = ±1.
pub fn embedding(ring: &Cyclotomic) -> Option<Polynomial> {
    (ring.order > 2).then(|| Polynomial::new(ring.polynomial.iter().map(|c| ring.modulus.centred(c.clone()))))
}

/// A number of Q(x), which prints as a rational number when it is one.
pub fn number(value: &Polynomial) -> Value {
    if value.degree() == 0 && value.sqrt_coefficients().is_empty() {
        value.coefficient(0).0.clone().into()
    } else {
        value.clone().into()
    }
}

/// An element of Q_p(x) or Q_p(√D)(x), where x is the root of unity in which a character takes its values.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coefficient {
    /// A polynomial in x, which is constant if the character needs no extension.
    pub value: Polynomial,
    /// Each coefficient of `value` is known modulo p to this power.
    pub precision: u32,
}

impl Coefficient {
    /// element/p^shift + O(p^precision).
    pub(super) fn new(p: u32, element: &[Integer], shift: u32, precision: u32) -> Self {
        let modulus = Modulus::new(p, precision + shift);
        let coordinate = |c: &Integer| Rational::from((modulus.residue(c.clone()), power(p, shift)));
        Self { value: Polynomial::new(element.iter().map(coordinate)), precision }
    }

    pub(super) fn append_to(&self, record: Record) -> Record {
        record.with("value", number(&self.value)).with("precision", self.precision)
    }

    /// Σ cᵢ·xⁱ.
    pub(crate) fn from_coordinates(coordinates: &[Padic]) -> Self {
        let precision = coordinates.iter().map(Padic::precision).min().expect("there is a coordinate");
        let (rational, irrational) = coordinates.iter().map(|c| c.truncated(precision).value()).unzip();
        Self { value: Polynomial::over_field(rational, irrational), precision: precision as u32 }
    }

    /// A p-adic number, if it has no x.
    pub(crate) fn to_value(&self, field: PadicField) -> Value {
        if self.value.degree() > 0 {
            return self.append_to(Record::new()).into();
        }
        let ((a, b), precision) = (self.value.coefficient(0), i64::from(self.precision));
        let irrational =
            (*b != 0).then(|| field.sqrt(precision + i64::from(b.denom().significant_bits())).scaled(b));
        irrational.into_iter().fold(field.number(a, precision), |a, b| &a + &b).into()
    }

    /// The terms of a series, each with its power n.
    pub(crate) fn terms(series: &[Self]) -> Value {
        Value::list(series.iter().enumerate().map(|(n, c)| c.append_to(Record::new().with("n", n))))
    }
}
