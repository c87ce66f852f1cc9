//! Forms whose coefficients fit in machine words, for the inner loops.

use crate::algebra::integers::{gcd, sqrt_mod};
use crate::padic::series::Map;

/// A form (a, b, c), which also stands for its root w = (b + √D)/2a of aw² − bw + c.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SmallForm {
    pub a: i64,
    pub b: i64,
    pub c: i64,
}

impl SmallForm {
    pub fn with_discriminant(a: i64, b: i64, d: i64) -> Self {
        Self { a, b, c: (b * b - d) / (4 * a) }
    }

    /// The reduced form with a = 1.
    pub fn principal(d: i64) -> Self {
        let root = d.isqrt();
        Self::with_discriminant(1, root - (root + d) % 2, d)
    }

    /// A form (l, b, c) with 0 ≤ b ≤ l, for a prime l < 2³¹ that is not inert.
    pub fn of_prime(l: u64, d: i64) -> Option<Self> {
        let b = match l {
            2 => (0..=2).find(|b| (b * b - d) % 8 == 0)?,
            _ => sqrt_mod(d, l).map(|r| if (r as i64 + d) % 2 == 0 { r } else { l - r })? as i64,
        };
        Some(Self::with_discriminant(l as i64, b, d))
    }

    /// The primitive forms with a > 0 divisible by n and b ≡ β mod 2n, by ascending a. Here
    /// β² ≡ d mod 4n, and d may have either sign.
    pub fn of_level(n: i64, beta: i64, d: i64) -> impl Iterator<Item = Self> {
        let all =
            (1..).flat_map(move |m| (0..m).map(move |j| Self::with_discriminant(n * m, beta + 2 * n * j, d)));
        all.filter(move |form| form.discriminant() == d && form.is_primitive())
    }

    pub fn is_primitive(self) -> bool {
        gcd(gcd(self.a, self.b), self.c) == 1
    }

    pub fn discriminant(self) -> i64 {
        // Far from its cycle, a form has products that do not fit although their difference does.
        let [a, b, c] = [self.a, self.b, self.c].map(i128::from);
        (b * b - 4 * a * c) as i64
    }

    /// The form of −w. Its class is this one times the class of an element of negative norm.
    pub fn negated(self) -> Self {
        Self { a: -self.a, b: self.b, c: -self.c }
    }

    /// The form of 1/w.
    pub fn reciprocal(self) -> Self {
        Self { a: -self.c, b: -self.b, c: -self.a }
    }

    /// The form of w + t.
    pub fn shifted(self, t: i64) -> Self {
        Self { a: self.a, b: self.b + 2 * self.a * t, c: (self.a * t + self.b) * t + self.c }
    }

    /// Equivalent forms whose first coefficient is prime to f, a divisor of the conductor.
    fn all_prime_to(self, f: i64) -> impl Iterator<Item = Self> {
        (0..).map(move |t| self.shifted(t).negated().reciprocal()).filter(move |form| gcd(form.a, f) == 1)
    }

    /// One of them with a > 0, if this form has a > 0.
    pub fn prime_to(self, f: i64) -> Self {
        self.all_prime_to(f).find(|form| form.a > 0).expect("the form is primitive")
    }

    /// The form of the same ideal, extended to the order of discriminant D/f², for a small f.
    pub fn extended(self, f: i64) -> Self {
        let form = self.all_prime_to(f).next().expect("the form is primitive");
        let divisible = |form: &Self| form.b % f == 0 && form.c % (f * f) == 0;
        let Self { a, b, c } =
            (0..f).map(|t| form.shifted(t)).find(divisible).expect("f divides the conductor");
        Self { a, b: b / f, c: c / (f * f) }
    }

    /// The form of |w|, for a reduced form.
    pub fn positive(self) -> Self {
        if self.a > 0 { self } else { self.negated() }
    }

    /// The β of w = (β + ω)/a, where ω = (D mod 2 + √D)/2.
    pub fn beta(self) -> i64 {
        self.b >> 1
    }

    /// From coordinates on 1 and w to those on 1 and ω, times a weight.
    pub fn to_omega(self, weight: i64) -> Map {
        Map { matrix: [[self.a * weight, self.beta() * weight], [0, weight]], denominator: self.a }
    }

    /// ⌊|w|⌋, for a reduced form. Here and below `root` is ⌊√D⌋.
    pub fn partial_quotient(self, root: i64) -> i64 {
        (self.b + root) / (2 * self.a.abs())
    }

    /// The neighbour (a', b', a). On reduced forms, |w| = n + 1/|w'| and the sign of a alternates.
    pub fn step(self, root: i64) -> Self {
        let top = root.max(self.a.abs());
        let t = (top + self.b).div_euclid(2 * self.a.abs()) * self.a.signum();
        let Self { a, b, c } = self.shifted(-t);
        Self { a: c, b: -b, c: a }
    }

    pub fn reduced(mut self, root: i64) -> Self {
        while self.b > root || 2 * self.a.abs() + self.b <= root || 2 * self.a.abs() - self.b > root {
            self = self.step(root);
        }
        self
    }

    /// The cycle of this reduced form.
    pub fn reduced_cycle(self) -> impl Iterator<Item = Self> {
        let root = self.discriminant().isqrt();
        std::iter::successors(Some(self), move |f| Some(f.step(root)).filter(|g| *g != self))
    }

    /// The forms with a > 0, c > 0 and b > a + c in the class of this reduced form with a > 0,
    /// each with the n of w = n − 1/w'.
    pub fn zagier_cycle(self) -> impl Iterator<Item = (Self, i64)> {
        let (root, first) = (self.discriminant().isqrt(), self.shifted(1));
        let with_ceiling = move |f: Self| (f, f.partial_quotient(root) + 1);
        std::iter::successors(Some(with_ceiling(first)), move |&(f, n)| {
            Some(f.shifted(-n).negated().reciprocal()).filter(|g| *g != first).map(with_ceiling)
        })
    }
}
