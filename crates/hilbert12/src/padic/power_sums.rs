//! Sums Σ a^k over a stream of small integers a, for a whole progression of exponents k at once.
//!
//! Equal terms are counted first, and each distinct a then costs one product for each exponent.

use super::Modulus;
use rug::Integer;
use rug::integer::Order;

/// The exponents `first`, `first + step`, …, `count` in all.
#[derive(Debug, Clone, Copy)]
pub struct Progression {
    pub first: u32,
    pub step: u32,
    pub count: usize,
}

impl Progression {
    pub fn get(self, j: usize) -> u32 {
        self.first + self.step * j as u32
    }

    pub fn last(self) -> u32 {
        self.get(self.count - 1)
    }
}

/// A term is a word: a, then its bucket, then how often it counts.
const COUNT_BITS: u32 = 4;
const BUCKET_BITS: u32 = 16;
/// Counters for the small terms, which are most of them, fit in the cache.
const COUNTERS: usize = 1 << 15;
/// So many large terms are sorted together.
const WAITING: usize = 1 << 20;
/// So many chains of products are interleaved, to hide their latency.
const CHAINS: usize = 4;

/// One sum for each bucket and exponent.
pub struct PowerSums<'a> {
    modulus: &'a Modulus,
    exponents: Progression,
    buckets: usize,
    /// At a·buckets + bucket.
    counters: Vec<u64>,
    waiting: Vec<u64>,
    sums: Vec<Integer>,
}

impl<'a> PowerSums<'a> {
    /// The terms a are below this.
    pub const LIMIT: u64 = 1 << (64 - BUCKET_BITS - COUNT_BITS);
    /// The memory of one thread.
    pub const BYTES: f64 = 40.0 * WAITING as f64;

    /// Empty sums, for terms up to about `largest`.
    pub fn new(modulus: &'a Modulus, exponents: Progression, buckets: usize, largest: u64) -> Self {
        assert!(buckets <= 1 << BUCKET_BITS && largest < Self::LIMIT);
        let counters = vec![0; COUNTERS.min((largest as usize + 1) * buckets)];
        let sums = vec![Integer::new(); buckets * exponents.count];
        Self { modulus, exponents, buckets, counters, waiting: Vec::new(), sums }
    }

    /// The estimated seconds for a term, of which about a third are distinct.
    pub fn cost(p: u32, digits: u32, exponents: Progression) -> f64 {
        let limbs = (f64::from(digits) * f64::from(p).log2() / 64.0).ceil();
        let product =
            if limbs <= 8.0 { 2e-9 + 7e-10 * limbs * limbs } else { super::product_cost(p, digits) };
        let products = exponents.count as f64 + f64::from(exponents.first + exponents.step + 1).log2() * 1.5;
        1.5e-8 + products * product / 3.0
    }

    /// Adds a^k to a bucket, fewer than 16 times.
    #[inline]
    pub fn add(&mut self, a: u64, bucket: usize, times: u64) {
        match self.counters.get_mut(a as usize * self.buckets + bucket) {
            Some(counter) => *counter += times,
            None => {
                self.waiting.push((a << BUCKET_BITS | bucket as u64) << COUNT_BITS | times);
                if self.waiting.len() == WAITING {
                    self.flush(Vec::new());
                }
            }
        }
    }

    /// The sums, at bucket·count + j for exponent j.
    pub fn finish(mut self) -> Vec<Integer> {
        let counted = self.counters.iter().enumerate().filter(|&(_, &times)| times > 0);
        let term = |(i, &times)| Term { a: (i / self.buckets) as u64, bucket: i % self.buckets, times };
        self.flush(counted.map(term).collect());
        self.sums
    }

    fn flush(&mut self, mut terms: Vec<Term>) {
        self.waiting.sort_unstable();
        terms.extend(self.waiting.chunk_by(|x, y| x >> COUNT_BITS == y >> COUNT_BITS).map(|equal| Term {
            a: equal[0] >> (BUCKET_BITS + COUNT_BITS),
            bucket: (equal[0] >> COUNT_BITS) as usize % (1 << BUCKET_BITS),
            times: equal.iter().map(|word| word % (1 << COUNT_BITS)).sum(),
        }));
        self.waiting.clear();
        let modulus = self.modulus;
        match (modulus.value.significant_bits() + 2).div_ceil(64) {
            1 => self.accumulate(&Montgomery::<1>::new(modulus), &terms),
            2 => self.accumulate(&Montgomery::<2>::new(modulus), &terms),
            3 => self.accumulate(&Montgomery::<3>::new(modulus), &terms),
            4 => self.accumulate(&Montgomery::<4>::new(modulus), &terms),
            5..=6 => self.accumulate(&Montgomery::<6>::new(modulus), &terms),
            7..=8 => self.accumulate(&Montgomery::<8>::new(modulus), &terms),
            _ => self.accumulate(modulus, &terms),
        }
    }

    fn accumulate<R: Ring>(&mut self, ring: &R, terms: &[Term]) {
        let Progression { first, step, count } = self.exponents;
        let mut sums = vec![R::zero(); self.sums.len()];
        let mut powers = vec![std::array::from_fn(|_| ring.number(1)); count];
        let mut runs = terms.chunk_by(|x, y| x.a == y.a).peekable();
        while runs.peek().is_some() {
            let runs: [&[Term]; CHAINS] = std::array::from_fn(|_| runs.next().unwrap_or_default());
            let bases = runs.map(|run| ring.number(run.first().map_or(1, |term| term.a)));
            powers[0] = pow(ring, &bases, first);
            if count > 1 {
                let ratios = if step == first { powers[0].clone() } else { pow(ring, &bases, step) };
                (1..count).for_each(|j| powers[j] = mul(ring, &powers[j - 1], &ratios));
            }
            for (i, run) in runs.into_iter().enumerate() {
                for term in run {
                    let sums = sums[term.bucket * count..].iter_mut();
                    sums.zip(&powers).for_each(|(sum, power)| R::add(sum, &power[i], term.times));
                }
            }
        }
        for (total, sum) in self.sums.iter_mut().zip(sums) {
            *total = self.modulus.residue(ring.value(sum) + &*total);
        }
    }
}

struct Term {
    a: u64,
    bucket: usize,
    times: u64,
}

type Chains<R> = [<R as Ring>::Number; CHAINS];

#[inline(always)]
fn mul<R: Ring>(ring: &R, x: &Chains<R>, y: &Chains<R>) -> Chains<R> {
    [ring.mul(&x[0], &y[0]), ring.mul(&x[1], &y[1]), ring.mul(&x[2], &y[2]), ring.mul(&x[3], &y[3])]
}

fn pow<R: Ring>(ring: &R, x: &Chains<R>, n: u32) -> Chains<R> {
    let Some(top) = n.checked_ilog2() else { return std::array::from_fn(|_| ring.number(1)) };
    (0..top).rev().fold(x.clone(), |power, i| {
        let square = mul(ring, &power, &power);
        if (n >> i) & 1 == 1 { mul(ring, &square, x) } else { square }
    })
}

/// Z/pⁿ, with sums that are not reduced.
trait Ring {
    type Number: Clone;
    type Sum: Clone;
    fn number(&self, a: u64) -> Self::Number;
    fn mul(&self, x: &Self::Number, y: &Self::Number) -> Self::Number;
    fn zero() -> Self::Sum;
    fn add(sum: &mut Self::Sum, x: &Self::Number, times: u64);
    fn value(&self, sum: Self::Sum) -> Integer;
}

impl Ring for Modulus {
    type Number = Integer;
    type Sum = Integer;

    fn number(&self, a: u64) -> Integer {
        a.into()
    }

    fn mul(&self, x: &Integer, y: &Integer) -> Integer {
        Modulus::mul(self, x, y)
    }

    fn zero() -> Integer {
        Integer::new()
    }

    fn add(sum: &mut Integer, x: &Integer, times: u64) {
        *sum += x * times;
    }

    fn value(&self, sum: Integer) -> Integer {
        sum
    }
}

/// x is held as xR in [0, 2pⁿ), where R = 2^(64L) > 4pⁿ. For p = 2 it is held modulo R itself.
struct Montgomery<const L: usize> {
    words: [u64; L],
    /// −1/pⁿ modulo 2⁶⁴, or 0 for p = 2.
    inverse: u64,
    r_squared: [u64; L],
    r_inverse: Integer,
}

impl<const L: usize> Montgomery<L> {
    fn new(modulus: &Modulus) -> Self {
        let words = |n: &Integer| {
            let mut words = [0; L];
            n.write_digits(&mut words, Order::Lsf);
            words
        };
        let r = Integer::from(1) << if modulus.p == 2 { 0 } else { 64 * L };
        let inverse = (-modulus.value.clone()).invert(&(Integer::from(1) << 64));
        Self {
            words: words(&modulus.value),
            inverse: inverse.map_or(0, |n| n.to_u64_wrapping()),
            r_squared: words(&modulus.mul(&r, &r)),
            r_inverse: modulus.inverse(&r),
        }
    }
}

/// xy + z + carry, as its low word and a new carry.
#[inline(always)]
fn multiply_add(x: u64, y: u64, z: u64, carry: &mut u64) -> u64 {
    let sum = u128::from(x) * u128::from(y) + u128::from(z) + u128::from(*carry);
    *carry = (sum >> 64) as u64;
    sum as u64
}

impl<const L: usize> Ring for Montgomery<L> {
    type Number = [u64; L];
    type Sum = ([u64; L], u64);

    fn number(&self, a: u64) -> [u64; L] {
        self.mul(&self.r_squared, &std::array::from_fn(|i| if i == 0 { a } else { 0 }))
    }

    #[inline(always)]
    fn mul(&self, x: &[u64; L], y: &[u64; L]) -> [u64; L] {
        let mut t = [0; L];
        if self.inverse == 0 {
            for i in 0..L {
                let mut carry = 0;
                (i..L).for_each(|j| t[j] = multiply_add(x[j - i], y[i], t[j], &mut carry));
            }
            return t;
        }
        for &y in y {
            let (mut carry, mut second) = (0, 0);
            let low = multiply_add(x[0], y, t[0], &mut carry);
            let m = low.wrapping_mul(self.inverse);
            multiply_add(m, self.words[0], low, &mut second);
            for j in 1..L {
                let word = multiply_add(x[j], y, t[j], &mut carry);
                t[j - 1] = multiply_add(m, self.words[j], word, &mut second);
            }
            t[L - 1] = carry.wrapping_add(second);
        }
        t
    }

    fn zero() -> Self::Sum {
        ([0; L], 0)
    }

    #[inline(always)]
    fn add((words, top): &mut Self::Sum, x: &[u64; L], times: u64) {
        let mut carry = 0;
        (0..L).for_each(|j| words[j] = multiply_add(x[j], times, words[j], &mut carry));
        *top += carry;
    }

    fn value(&self, (words, top): Self::Sum) -> Integer {
        (Integer::from_digits(&words, Order::Lsf) + (Integer::from(top) << (64 * L))) * &self.r_inverse
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn sums_agree_with_powers_taken_one_by_one(
            p in prop::sample::select(vec![2u32, 3, 7, 9973]),
            bits in 1..600u32,
            (first, step, count) in (0..50u32, 1..50u32, 1..6usize),
            terms in prop::collection::vec((1..PowerSums::LIMIT, 0..44u32, 0..3usize, 1..16u64), 0..30),
        ) {
            let modulus = Modulus::new(p, bits / p.ilog2() + 1);
            let exponents = Progression { first, step, count };
            let mut sums = PowerSums::new(&modulus, exponents, 3, PowerSums::LIMIT - 1);
            let mut expected = vec![Integer::new(); 3 * count];
            for &(a, shift, bucket, times) in terms.iter().chain(&terms[..terms.len() / 2]) {
                sums.add((a >> shift).max(1), bucket, times);
                for j in 0..count {
                    let power = modulus.pow(&(a >> shift).max(1).into(), exponents.get(j).into());
                    expected[bucket * count + j] += power * times;
                }
            }
            prop_assert_eq!(sums.finish(), expected.into_iter().map(|c| modulus.residue(c)).collect::<Vec<_>>());
        }
    }
}
