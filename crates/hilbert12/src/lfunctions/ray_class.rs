//! Ray class characters, through PARI. Its class groups rest on the Riemann hypothesis; a wrong
//! one would give a series that is not modular.

use super::character::{Name, Needs, Psi};
use super::ring_class::RingClassFunction;
use super::{Character, ListedCharacter, TotallyRealField};
use crate::algebra::integers::{factor, gcd, primes_from};
use crate::algebra::smith::order_in_product;
use crate::error::bad_input;
use crate::modular::level::Level;
use crate::pari::Variable::X;
use crate::pari::{Argument, Gen, Pari, gp, with_pari};
use crate::parse::{excerpt, list_items};
use crate::{Control, Discriminant, Result};
use rug::Integer;

const MAX_ORDER: u32 = 1000;
const MAX_MODULUS_NORM: u64 = 100_000_000;
/// The primes above so many rational ones decide whether there is a pole.
pub const SAMPLES: usize = 80;

/// A narrow ray class group.
pub struct RayClassGroup<'a> {
    field: &'a TotallyRealField,
    bnr: Gen<'a>,
    pub orders: Vec<i64>,
}

fn small_items(vector: Gen) -> Result<Vec<i64>> {
    Ok(vector.items()?.into_iter().map(Gen::small).collect::<Result<_, _>>()?)
}

/// PARI's class group, with generators that are the same at every call.
fn bnf<'a>(pari: &'a Pari, field: &TotallyRealField) -> Result<Gen<'a>> {
    gp!(pari, setrand(1))?;
    Ok(gp!(pari, bnfinit(field.nf(pari)?, 1))?)
}

impl<'a> RayClassGroup<'a> {
    pub fn new(pari: &'a Pari, field: &'a TotallyRealField, modulus: &str) -> Result<Self> {
        let bnf = bnf(pari, field)?;
        let mut ideal = gp!(pari, idealhnf(bnf, 0))?;
        for generator in list_items(modulus) {
            ideal = gp!(pari, idealadd(bnf, ideal, field.to_pari(pari, &field.parse_element(&generator)?)?))?;
        }
        if ideal.items()?.is_empty() || !gp!(pari, denominator(ideal))?.equals(1)? {
            return Err(bad_input!("the modulus {} is not a non-zero integral ideal", excerpt(modulus)));
        }
        if gp!(pari, idealnorm(bnf, ideal))?.integer()? > MAX_MODULUS_NORM {
            return Err(bad_input!("the norm of the modulus is past the limit 10^8"));
        }
        let infinite = vec![1; field.degree()];
        let bnr = gp!(pari, bnrinit(bnf, gp!(pari, concat([ideal], [infinite]))?, 1))?;
        Ok(Self { field, bnr, orders: small_items(gp!(pari, "_.cyc"(bnr))?)? })
    }

    fn ideal_text(&self, ideal: Gen) -> Result<String> {
        let nf = gp!(ideal.pari, "_.nf"(self.bnr))?;
        let ideal = gp!(nf.pari, idealhnf(nf, ideal))?;
        let least = ideal.item(0)?.item(0)?;
        if gp!(nf.pari, idealhnf(nf, least))?.equals(ideal)? {
            return Ok(least.rational()?.to_string());
        }
        let [a, b] =
            [0, 1].map(|i| self.field.element_text(nf, gp!(nf.pari, idealtwoelt(nf, ideal))?.item(i)?));
        Ok(format!("{}, {}", a?, b?))
    }

    pub fn generators(&self) -> Result<Vec<String>> {
        gp!(self.bnr.pari, "_.gen"(self.bnr))?.items()?.into_iter().map(|g| self.ideal_text(g)).collect()
    }

    pub fn describe(&self, coordinates: Vec<i64>) -> Result<ListedCharacter> {
        let conductor = gp!(self.bnr.pari, bnrconductor(self.bnr, coordinates))?;
        Ok(ListedCharacter {
            order: order(&coordinates, &self.orders),
            parity: parity(conductor)?.map_or("mixed", |odd| if odd { "odd" } else { "even" }),
            conductor: self.ideal_text(conductor.item(0)?)?,
            coordinates,
        })
    }

    /// The group of a character's conductor, and the character there.
    fn primitive(&self, coordinates: &[i64]) -> Result<(Gen<'a>, Vec<i64>)> {
        let (pari, bnr) = (self.bnr.pari, self.bnr);
        // The one character of the trivial group may be written 0.
        let coordinates = if self.orders.is_empty() && coordinates == [0] { &[] } else { coordinates };
        if coordinates.len() != self.orders.len() {
            return Err(bad_input!(
                "the ray class group is {:?}, so a character needs {} coordinates; the modulus alone lists them",
                self.orders,
                self.orders.len()
            ));
        }
        let reduced: Vec<i64> = coordinates.iter().zip(&self.orders).map(|(c, &n)| c.rem_euclid(n)).collect();
        let small = gp!(pari, bnrinit(gp!(pari, "_.bnf"(bnr))?, gp!(pari, bnrconductor(bnr, reduced))?))?;
        if reduced.iter().all(|&c| c == 0) {
            return Ok((small, vec![0; gp!(pari, "_.cyc"(small))?.items()?.len()]));
        }
        Ok((small, small_items(gp!(pari, bnrmap(gp!(pari, bnrmap(bnr, small))?, reduced))?)?))
    }
}

fn order(coordinates: &[i64], orders: &[i64]) -> usize {
    order_in_product(coordinates.iter().zip(orders).map(|(&c, &n)| (c as usize, n as usize)))
}

/// Whether a conductor has all the real places or none of them.
fn parity(conductor: Gen) -> Result<Option<bool>> {
    let places = small_items(conductor.item(1)?)?;
    Ok(places.iter().all(|&place| place == places[0]).then_some(places[0] == 1))
}

/// The character of F(√d)/F on the group of its conductor, unless d is a square.
fn quadratic<'a>(
    pari: &'a Pari,
    field: &TotallyRealField,
    text: &str,
) -> Result<Option<(Gen<'a>, Vec<i64>)>> {
    let (nf, d) = (field.nf(pari)?, field.to_pari(pari, &field.parse_element(text)?)?);
    let d = d.times(gp!(pari, denominator(gp!(pari, content(d))?))?.pow(2)?)?;
    match gp!(pari, nfeltnorm(nf, d))?.integer()?.significant_bits() {
        0 => return Err(bad_input!("the twist {} is 0 in the field", excerpt(text))),
        100.. => return Err(bad_input!("the norm of the twist is past the limit of 30 digits")),
        _ => {}
    }
    let equation = X.to_gen(pari)?.pow(2)?.minus(d)?;
    if !gp!(pari, nfroots(nf, equation))?.items()?.is_empty() {
        return Ok(None);
    }
    let found = gp!(pari, rnfconductor(bnf(pari, field)?, equation))?;
    let (bnr, kernel) = (found.item(1)?, found.item(2)?);
    let coordinate = |(column, n): (Gen, i64)| Ok((gp!(pari, denominator(column))?.small()? - 1) * n / 2);
    let pairs = kernel.pow(-1)?.items()?.into_iter().zip(small_items(gp!(pari, "_.cyc"(bnr))?)?);
    Ok(Some((bnr, pairs.map(coordinate).collect::<Result<_>>()?)))
}

/// A primitive character, for the length of one job in PARI.
pub struct Evaluator<'a> {
    pub nf: Gen<'a>,
    /// The group, and the exponent of the value on each generator. The trivial character needs none.
    values: Option<(Gen<'a>, Vec<i64>)>,
    pub order: u32,
    pub odd: bool,
    /// The conductor, or else the one prime whose Euler factor is left out.
    pub modulus: Gen<'a>,
    removed: Option<(u64, u32)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(pari: &'a Pari, field: &'a TotallyRealField, character: &Character) -> Result<Self> {
        let found = match &character.0 {
            Name::Twist(d) => quadratic(pari, field, d)?,
            Name::Ray(modulus, chi) => Some(RayClassGroup::new(pari, field, modulus)?.primitive(chi)?),
            _ => None,
        };
        let Some((bnr, chi)) = found else {
            let modulus = gp!(pari, matid(field.degree()))?;
            return Ok(Self {
                nf: field.nf(pari)?,
                values: None,
                order: 1,
                odd: false,
                modulus,
                removed: None,
            });
        };
        let (conductor, orders) = (gp!(pari, "_.mod"(bnr))?, small_items(gp!(pari, "_.cyc"(bnr))?)?);
        let odd = parity(conductor)?.ok_or_else(|| {
            bad_input!(
                "the character has mixed signature: it must be even at every real place, or odd at every one"
            )
        })?;
        let order = order(&chi, &orders) as i64;
        if order > i64::from(MAX_ORDER) {
            return Err(bad_input!("the order {order} of the character is past the limit {MAX_ORDER}"));
        }
        let values = Some((bnr, chi.iter().zip(orders).map(|(c, n)| c * order / n).collect()));
        let nf = gp!(pari, "_.nf"(bnr))?;
        Ok(Self { nf, values, order: order as u32, odd, modulus: conductor.item(0)?, removed: None })
    }

    /// The exponent of ψ at an ideal that is prime to the conductor.
    pub fn exponent(&self, ideal: impl Argument) -> Result<u32> {
        let Some((bnr, values)) = &self.values else { return Ok(0) };
        let logs = small_items(gp!(bnr.pari, bnrisprincipal(bnr, ideal, 0))?)?;
        Ok((logs.iter().zip(values).map(|(a, b)| a * b).sum::<i64>() % i64::from(self.order)) as u32)
    }

    /// The exponent of the sign that an odd character takes from a generator.
    pub fn sign(&self, element: Gen) -> Result<u32> {
        let negative = self.odd && gp!(element.pari, nfeltnorm(self.nf, element))?.rational()? < 0;
        Ok(if negative { self.order / 2 } else { 0 })
    }

    pub fn norm(&self, ideal: Gen) -> Result<Integer> {
        Ok(gp!(ideal.pari, idealnorm(self.nf, ideal))?.integer()?)
    }

    pub fn is_prime_to_modulus(&self, ideal: Gen) -> Result<bool> {
        Ok(self.norm(gp!(ideal.pari, idealadd(self.nf, ideal, self.modulus))?)? == 1)
    }

    /// The least positive integer in the modulus.
    pub fn level(&self) -> Result<Integer> {
        Ok(self.modulus.item(0)?.item(0)?.integer()?)
    }

    /// The primes above l that are prime to the modulus, each with its degree and the exponent of ψ.
    fn primes_above(&self, l: u64) -> Result<Vec<(Gen<'a>, u32, u32)>> {
        let (pari, mut primes) = (self.nf.pari, Vec::new());
        for prime in gp!(pari, idealprimedec(self.nf, l))?.items()? {
            if self.is_prime_to_modulus(prime)? {
                primes.push((prime, gp!(pari, "_.f"(prime))?.small()? as u32, self.exponent(prime)?));
            }
        }
        Ok(primes)
    }

    /// With no conductor, the Eisenstein series has another constant term in weight 1, and over Q
    /// is not modular in weight 2. Leaving out an Euler factor that does not vanish mends both.
    pub fn fit_to_weight(&mut self, weight: Option<u32>, degree: usize) -> Result<()> {
        if self.level()? != 1
            || !matches!((weight, self.odd, degree), (Some(1), true, _) | (Some(2), false, 1))
        {
            return Ok(());
        }
        for l in primes_from(2) {
            if let Some((prime, f, e)) =
                self.primes_above(l)?.into_iter().find(|prime| prime.2 != 0 || !self.odd)
            {
                self.modulus = gp!(prime.pari, idealhnf(self.nf, prime))?;
                self.removed = Some((l.saturating_pow(f), e));
                break;
            }
        }
        Ok(())
    }

    /// The automorphisms of the field that keep the character and its modulus.
    pub fn automorphisms(&self) -> Result<Vec<Gen<'a>>> {
        let (pari, mut kept) = (self.nf.pari, Vec::new());
        let generators = match &self.values {
            Some((bnr, _)) => {
                let group = gp!(pari, bnrinit(gp!(pari, "_.bnf"(bnr))?, gp!(pari, "_.mod"(bnr))?, 1))?;
                gp!(pari, "_.gen"(group))?.items()?
            }
            None => Vec::new(),
        };
        for sigma in gp!(pari, nfgaloisconj(self.nf))?.items()? {
            let image = |ideal: Gen| gp!(pari, nfgaloisapply(self.nf, sigma, ideal));
            let mut keeps = image(self.modulus)?.equals(self.modulus)?;
            for &g in &generators {
                keeps = keeps && self.exponent(image(g)?)? == self.exponent(g)?;
            }
            kept.extend(keeps.then_some(sigma));
        }
        Ok(kept)
    }

    /// The same character on classes of forms, if the field is quadratic and it is trivial on Z.
    /// Forms list f times the pairs for each coefficient, in the level rad f, so f must not be large.
    fn on_forms(&self, field: &TotallyRealField, level: &Level) -> Result<Option<RingClassFunction>> {
        let (pari, f) = (self.nf.pari, i64::from(level.get()));
        let radical: u64 = factor(f as u64).iter().map(|&(l, _)| l).product();
        let fits = field.degree() == 2
            && radical * radical <= 12 * f as u64
            && level.exponents.iter().all(|&e| e == 0)
            && self.norm(self.modulus)? == f * f;
        let Some(d) = Discriminant::new(f * f * field.discriminant).ok().filter(|_| fits) else {
            return Ok(None);
        };
        // This root of D is the s in which elements are written.
        let different = gp!(pari, deriv(gp!(pari, "_.pol"(self.nf))?))?;
        let sqrt = different.times(f)?.over(gp!(pari, "_.index"(self.nf))?)?;
        RingClassFunction::character(d, self.order, self.odd, |form| {
            self.exponent(gp!(pari, idealhnf(self.nf, form.a, sqrt.minus(form.b)?.over(2)?))?)
        })
        .map(Some)
    }
}

/// What the general method keeps of a character between its jobs in PARI.
pub struct RayClassCharacter {
    pub field: TotallyRealField,
    pub character: Character,
    pub weight: Option<u32>,
    pub level: Level,
    pub odd: bool,
    pub modulus_norm: u64,
    pub automorphisms: usize,
    /// The norm and the exponent of a prime whose Euler factor has been left out.
    pub removed: Option<(u64, u32)>,
    /// The degrees and the exponents of the primes above p.
    pub primes_above_p: Vec<(u32, u32)>,
    /// The norms and the exponents of the first primes.
    pub samples: Vec<(Integer, u32)>,
}

impl RayClassCharacter {
    pub fn resolve(
        field: &TotallyRealField,
        character: &Character,
        needs: Needs,
        control: &Control,
    ) -> Result<Psi> {
        with_pari(control, |pari| {
            let mut psi = Evaluator::new(pari, field, character)?;
            let level = |psi: &Evaluator| -> Result<Level> {
                let m = i64::from(Level::check(psi.level()?)?);
                let at = |a: i64| if a > 0 && gcd(a, m) == 1 { psi.exponent(a) } else { Ok(0) };
                Ok(Level { exponents: (0..m).map(at).collect::<Result<_>>()?, order: psi.order })
            };
            if !needs.general
                && let Some(on_forms) = psi.on_forms(field, &level(&psi)?)?
            {
                return Ok(Psi::Ring(on_forms));
            }
            psi.fit_to_weight(needs.weight, field.degree())?;
            let modulus_norm = psi.norm(psi.modulus)?.to_u64().filter(|&n| n <= MAX_MODULUS_NORM);
            let (mut primes_above_p, mut samples) = (Vec::new(), Vec::new());
            if let Some(p) = needs.p {
                primes_above_p.extend(psi.primes_above(p.into())?.into_iter().map(|(_, f, e)| (f, e)));
                for l in primes_from(2).take(SAMPLES) {
                    let primes = psi.primes_above(l)?.into_iter();
                    samples.extend(primes.map(|(_, f, e)| (crate::padic::power(l as u32, f), e)));
                }
            }
            Ok(Psi::Ray(Self {
                field: field.clone(),
                character: character.clone(),
                weight: needs.weight,
                level: level(&psi)?,
                odd: psi.odd,
                modulus_norm: modulus_norm
                    .ok_or_else(|| bad_input!("the norm of the conductor is past the limit 10^8"))?,
                automorphisms: psi.automorphisms()?.len(),
                removed: psi.removed,
                primes_above_p,
                samples,
            }))
        })
    }
}
