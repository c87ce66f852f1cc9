//! The ways to name an elliptic curve.

use super::{excerpt, parse_polynomial, plain};
use crate::error::{Result, bad_input};
use rug::Rational;

pub enum CurveName {
    /// The conductor, and the label in lower case, with its number.
    Label(u32, String),
    Model(Box<[Rational; 5]>),
}

pub fn parse_curve(text: &str) -> Result<CurveName> {
    let compact = plain(text).to_lowercase().replace(' ', "");
    label(&compact).or_else(|| model(&compact)).ok_or_else(|| {
        bad_input!(
            "{} is no curve; write a label such as 37a1 or 37.a1, or [a1,a2,a3,a4,a6] or [a4,a6]",
            excerpt(text)
        )
    })
}

fn label(text: &str) -> Option<CurveName> {
    let (conductor, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let (class, number) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    let letters = class.strip_prefix('.').unwrap_or(class);
    let number: u32 = if number.is_empty() { 1 } else { number.parse().ok()? };
    let conductor = conductor.parse().ok().filter(|&n| n > 0)?;
    let well_formed = (1..=4).contains(&letters.len()) && letters.bytes().all(|b| b.is_ascii_lowercase());
    well_formed.then(|| CurveName::Label(conductor, format!("{conductor}{class}{number}")))
}

fn model(text: &str) -> Option<CurveName> {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let list = [('[', ']'), ('(', ')')].into_iter().find_map(inside).unwrap_or(text);
    let number = |entry| match parse_polynomial(entry, None) {
        Ok((value, None)) => Some(value.coefficient(0).0.clone()),
        _ => None,
    };
    let mut model: Vec<Rational> = list.split([',', ';']).map(number).collect::<Option<_>>()?;
    if model.len() == 2 {
        model.splice(..0, [0, 0, 0].map(Rational::from));
    }
    model.try_into().ok().map(CurveName::Model)
}
