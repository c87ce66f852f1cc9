//! The word-sized multipliers of one step of Horner's rule.

use super::Map;

pub const MAX_STRIDE: usize = 8;

/// With the inputs e = (c_n, …, c_(n+k−1), r₀, r₁), a step of stride k makes
///
/// r_i = e_i + Σ_(j<k) multipliers\[i\]\[j\] · e_(j+2) / denominator.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub multipliers: [[i64; MAX_STRIDE]; 2],
    pub denominator: u64,
}

/// (x, y) with u^j = (x + y·u)/a^(j−1), for j = 2, 3, …
fn powers([a, b, c]: [i64; 3]) -> impl Iterator<Item = [i128; 2]> {
    let [a, b, c] = [a, b, c].map(|t| i128::from(t * a.signum()));
    (0..).scan([0, 1], move |power, _| {
        *power = [-c * power[1], a * power[0] - b * power[1]];
        Some(*power)
    })
}

impl Step {
    /// The longest stride whose carries fit in a signed word. Digits are below 3B, so a carry is
    /// at most three times the sum of the multipliers, plus the denominator.
    pub fn longest_stride(point: [i64; 3], word_bits: u32) -> usize {
        let a = i128::from(point[0].abs());
        let (mut sums, mut denominator) = ([0; 2], 1);
        let fits = |power: &[i128; 2]| {
            sums = [0, 1].map(|i| sums[i] * a + power[i].abs());
            denominator *= a;
            3 * sums[0].max(sums[1]) + denominator < (1 << (word_bits - 1)) - (1 << 16)
        };
        powers(point).take(MAX_STRIDE).take_while(fits).count()
    }

    pub fn horner(point: [i64; 3], stride: usize) -> Self {
        let a = point[0].abs();
        let mut multipliers = [[0; MAX_STRIDE]; 2];
        for (j, power) in powers(point).take(stride).enumerate() {
            let scale = a.pow((stride - 1 - j) as u32);
            (0..2).for_each(|i| multipliers[i][j] = power[i] as i64 * scale);
        }
        Self { multipliers, denominator: a.pow(stride as u32) as u64 }
    }

    /// A linear map, as a step of stride 2 whose coefficients are 0.
    pub fn linear(map: &Map) -> Self {
        let entry = |row: [i64; 2], j| row.get(j).map_or(0, |x| x * map.denominator.signum());
        let multipliers = map.matrix.map(|row| std::array::from_fn(|j| entry(row, j)));
        Self { multipliers, denominator: map.denominator.unsigned_abs() }
    }
}
