//! The unit part of a conjugate modulo p.
//!
//! Over Zagier's cycle w_i = n_i − 1/w_(i+1), with A_i = 1/(w_1 ⋯ w_i), it is the product of
//! A_i(x + y w_i) to the power e·(B₁(x/p) B₁(y/p) + n_i B₂(y/p)/2), for 0 < x ≤ p and 0 ≤ y < p.
//! Without their constant terms these exponents lie in Z\[1/p\], so discrete logarithms may be
//! split into parts, and x + yw = y(w + a) turns the p² factors of a form into p.

use crate::algebra::integers::{factor, inverse_mod};
use crate::forms::SmallForm;
use crate::padic::{PadicField, Pair};

/// Elements of F_(p²), on 1 and ω.
type Residue = [i64; 2];

/// What the formula needs of F_(p²). Exponents and logarithms are modulo q = p² − 1.
pub struct Residues {
    p: i64,
    discriminant: i64,
    e: i64,
    generator: Residue,
    /// The logarithms of y and of t + ω, for y and t in F_p.
    log_rational: Vec<i64>,
    log_monic: Vec<i64>,
    /// The exponent of w + a is `exponents[a]` + n·`per_n`.
    exponents: Vec<i64>,
    per_n: i64,
    /// The exponent of A_i, and the logarithm of the rational factors, are each c₀ + n·c₁.
    of_scale: [i64; 2],
    rational: [i64; 2],
}

impl Residues {
    pub fn new(field: PadicField, e: u32) -> Self {
        let (p, e, discriminant) = (i64::from(field.p), i64::from(e), field.discriminant);
        let (q, zeros) = (p * p - 1, vec![0; p as usize]);
        let mut table = Self {
            p,
            discriminant,
            e,
            generator: [0, 1],
            log_rational: zeros.clone(),
            log_monic: zeros.clone(),
            exponents: zeros,
            per_n: 0,
            of_scale: [0; 2],
            rational: [0; 2],
        };
        table.find_logarithms();
        // Modulo q, 1/p is p.
        let first = |x: i64, y: i64| e * x * y - e / 2 * p * (x + y);
        for y in 1..p {
            let (second, log) = (e / 2 * y * (y - p), table.log_rational[y as usize]);
            let (mut x, mut total) = (p, first(y, 0));
            for exponent in &mut table.exponents {
                *exponent += first(x, y);
                total += first(x, y);
                x = if x + y > p { x + y - p } else { x + y };
            }
            table.per_n = (table.per_n + second) % q;
            for (i, sum) in [total % q, p * second % q].into_iter().enumerate() {
                table.of_scale[i] = (table.of_scale[i] + sum) % q;
                table.rational[i] = (table.rational[i] + sum * log) % q;
            }
        }
        table.exponents.iter_mut().for_each(|exponent| *exponent %= q);
        table
    }

    fn mul(&self, [a, b]: Residue, [c, d]: Residue) -> Residue {
        let (delta, m) = (self.discriminant % 4, self.discriminant / 4 % self.p);
        [a * c + b * d * m, a * d + b * c + b * d * delta].map(|x| x % self.p)
    }

    fn pow(&self, x: Residue, n: i64) -> Residue {
        match n {
            0 => [1, 0],
            _ if n % 2 == 1 => self.mul(x, self.pow(x, n - 1)),
            _ => self.pow(self.mul(x, x), n / 2),
        }
    }

    /// The first p + 1 powers of a generator meet every coset of F_p^×, and the next generates it.
    fn find_logarithms(&mut self) {
        let (p, q) = (self.p, self.p * self.p - 1);
        let primes = factor(q as u64);
        let generates = |g: &Residue| primes.iter().all(|&(l, _)| self.pow(*g, q / l as i64) != [1, 0]);
        self.generator = (p..).map(|n| [n % p, n / p]).find(generates).expect("the group is cyclic");
        let (norm, mut y) = (self.pow(self.generator, p + 1)[0], 1);
        for k in 0..p - 1 {
            self.log_rational[y as usize] = k * (p + 1);
            y = y * norm % p;
        }
        let mut power = self.generator;
        for k in 1..=p {
            let t = power[0] * inverse_mod(power[1], p) % p;
            self.log_monic[t as usize] = k - self.log_rational[power[1] as usize];
            power = self.mul(power, self.generator);
        }
    }

    /// The residue for the class of a reduced form with a > 0.
    pub fn of_class(&self, form: SmallForm) -> Pair {
        let (p, e, q) = (self.p, self.e, self.p * self.p - 1);
        let all_monic = self.log_monic.iter().sum::<i64>() % q;
        let (mut log, mut scale, mut constant) = (0, 0, 0);
        for (w, n) in form.zagier_cycle() {
            let (a, mut t) = (w.a % p, w.beta() % p);
            let denominator = self.log_rational[a as usize];
            scale = (scale + denominator - self.log_monic[t as usize]) % q;
            let mut sum = i128::from((all_monic * self.per_n % q) * n);
            for exponent in &self.exponents {
                sum += i128::from(exponent * self.log_monic[t as usize]);
                t = if t + a >= p { t + a - p } else { t + a };
            }
            let [of_scale, rational] = [self.of_scale, self.rational].map(|[c0, c1]| (c0 + n * c1) % q);
            // The factors with y = 0 have no denominator.
            let of_denominator = (of_scale + e / 2 * p * (p * (p - 1) / 2)) % q;
            log = (log + (sum % i128::from(q)) as i64 + of_scale * scale - of_denominator * denominator
                + rational)
                % q;
            constant += n + 3;
        }
        // The constant terms raise the product of all the units of F_(p²), which is −1.
        if p > 2 {
            log += e * constant / 12 % 2 * (q / 2);
        }
        if e % 3 != 0 && p != 3 {
            let SmallForm { a, b, c } = form.shifted(1);
            log += e * (b % 3) * ((a - c + a * a % 3 * c) % 3) % 3 * (q / 3) * scale;
        }
        let [a, b] = self.pow(self.generator, log.rem_euclid(q));
        Pair::new(a, b)
    }
}
