//! What the constructions return.

use super::{GrossZagier, PointUnit};
use crate::{Curve, Discriminant, Form, Padic, Polynomial, Record, Sign, Value};

/// A point in exact coordinates, on the model that was given. Throughout, s is √D.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GlobalPoint {
    /// The product of x − x(P) over the wide classes where that is defined over Q, else over the
    /// narrow ones, scaled to be primitive. It may have repeated roots.
    pub x_polynomial: Polynomial,
    /// An irreducible polynomial over K = Q(√D). One root generates the coordinates.
    pub field: Polynomial,
    /// The x-coordinate, as a polynomial in that root.
    pub x: Polynomial,
    /// The y-coordinate, likewise.
    pub y: Polynomial,
    /// The trace to K from the ring class field, or from the narrow one if the point is not
    /// real, as two constants. `None` is the origin.
    pub trace: Option<[Polynomial; 2]>,
    /// The canonical height, scaled as PARI's `ellheight` over Q, whatever the field.
    pub height: f64,
}

/// A Stark–Heegner or Heegner point.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The curve.
    pub curve: Curve,
    /// The discriminant.
    pub discriminant: i64,
    /// The modular symbol, for D > 0.
    pub sign: Option<Sign>,
    /// The multiple of the symbol, or of the modular parametrisation.
    pub multiple: u32,
    /// The unit, for D > 0.
    pub unit: Option<PointUnit>,
    /// Whether the point is torsion. Otherwise it has been verified to have infinite order.
    pub torsion: bool,
    /// The point. A torsion point has none if it is the origin, or lies outside the class field.
    pub global: Option<GlobalPoint>,
    /// Both sides of the Gross–Zagier conjectures, if they were asked for.
    pub gross_zagier: Option<GrossZagier>,
    /// The names of the checks that it passed.
    pub checks: Vec<&'static str>,
}

impl Point {
    /// The point under the keys of the `point` command.
    pub fn record(&self) -> Record {
        let global = self.global.as_ref();
        // As in GP, the origin is [0].
        let trace = |point: &GlobalPoint| {
            point.trace.clone().map_or(Value::list([Polynomial::default()]), Value::list)
        };
        let record = Record::new()
            .with("curve", self.curve.to_string())
            .with("D", self.discriminant)
            .with("sign", self.sign.map(|sign| sign.to_string()))
            .with("multiple", self.multiple)
            .with("unit", self.unit.map(|unit| unit.to_string()))
            .with("status", if self.torsion { "torsion" } else { "verified" })
            .with("x_polynomial", global.map(|point| point.x_polynomial.clone()))
            .with("field", global.map(|point| point.field.clone()))
            .with("x", global.map(|point| point.x.clone()))
            .with("y", global.map(|point| point.y.clone()))
            .with("trace", global.map(trace))
            .with("height", global.map_or(0.0, |point| point.height))
            .with("checks", Value::list(self.checks.iter().copied()));
        self.gross_zagier.iter().fold(record, |record, sides| record.with("gross_zagier", sides.record()))
    }
}

/// The p-adic point of one narrow class.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LocalPoint {
    /// A form of the class.
    pub form: Form,
    /// The period J_τ, to the power of the multiple.
    pub period: Padic,
    /// Its image under Tate's map, unless the period is 1 to the precision.
    pub coordinates: Option<[Padic; 2]>,
}

/// Stark–Heegner points that have not been recognised.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LocalPoints {
    /// The curve.
    pub curve: Curve,
    /// The discriminant.
    pub discriminant: Discriminant,
    /// The modular symbol.
    pub sign: Sign,
    /// The multiple of the symbol.
    pub multiple: u32,
    /// The unit.
    pub unit: PointUnit,
    /// One point for each narrow class.
    pub points: Vec<LocalPoint>,
}

impl LocalPoints {
    /// The points under the keys of `point --local`.
    pub fn record(&self) -> Record {
        let point = |point: &LocalPoint| {
            let [x, y] = [0, 1].map(|i| point.coordinates.as_ref().map(|xy| xy[i].clone()));
            Record::new()
                .with("form", &point.form)
                .with("period", point.period.clone())
                .with("x", x)
                .with("y", y)
        };
        Record::new()
            .with("curve", self.curve.to_string())
            .with("D", self.discriminant)
            .with("p", self.curve.conductor())
            .with("sign", self.sign.to_string())
            .with("multiple", self.multiple)
            .with("unit", self.unit.to_string())
            .with("status", "local")
            .with("points", Value::list(self.points.iter().map(point)))
    }
}

/// The moments of the measure μ{0 → ∞} of a curve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CurveMoments {
    /// The curve.
    pub curve: Curve,
    /// Its conductor.
    pub p: u32,
    /// The moments are known modulo p to this power.
    pub precision: u32,
    /// The modular symbol.
    pub sign: Sign,
    /// Entry a, k is ∫ (t − a)^k dμ over a + pZ_p, for 0 ≤ a < p and k below the precision.
    pub moments: Vec<Vec<Padic>>,
}

impl CurveMoments {
    /// The moments under the keys of the `moments` command.
    pub fn record(&self) -> Record {
        Record::new()
            .with("curve", self.curve.to_string())
            .with("p", self.p)
            .with("precision", self.precision)
            .with("sign", self.sign.to_string())
            .with("moments", Value::list(self.moments.iter().map(|disc| Value::list(disc.iter().cloned()))))
    }
}
