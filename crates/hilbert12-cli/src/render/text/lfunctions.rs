//! L-values, p-adic L-functions and the derivative of the diagonal restriction, for reading.

use super::{checks, field, in_t, join, structure, table};
use hilbert12::*;

pub fn lvalue(value: &LValue) -> String {
    let root = match value.value.degree() {
        0 => String::new(),
        _ => format!("with x = exp(2πi/{})\n", value.order),
    };
    let reason = match value.method {
        "functional_equation" => "by the functional equation\n".into(),
        "zagier" => "by Zagier's formula\n".into(),
        _ => checks(&value.checks),
    };
    let LValue { field, character, s, value, .. } = value;
    format!("L(ψ, {s}) of {field}\nψ: {character}\n{root}\n{value}\n\n{reason}")
}

fn heading(field: &TotallyRealField, character: &Character, p: u32, branch: u32) -> String {
    format!("{field}, p = {p}\nψ: {character}; s = 1 − k for k ≡ {branch} mod {}\n", (p - 1).max(2))
}

fn root_of_unity(order: u32, embedding: &Option<Polynomial>) -> String {
    embedding
        .as_ref()
        .map_or(String::new(), |g| format!("x = exp(2πi/{order}) is taken to be a root of {g}\n"))
}

fn number(c: &Coefficient, p: u32) -> String {
    format!("{} + O({p}^{})", c.value, c.precision)
}

fn terms(series: &[Coefficient], variable: &str, p: u32) -> String {
    let row = |(n, c): (usize, &Coefficient)| [format!("{variable}^{n}"), number(c, p)];
    table(["term", "coefficient"], series.iter().enumerate().map(row))
}

pub fn lseries(series: &LSeries) -> String {
    let p = series.p;
    let mut text =
        format!("p-adic L-function of {}", heading(&series.field, &series.character, p, series.branch));
    text += &root_of_unity(series.order, &series.embedding);
    if let Some(pole) = &series.pole {
        text += &format!("it has a pole; all that follows is of ({pole})·L_p\n");
    }
    text += &match series.lambda.zip(series.mu) {
        Some((lambda, mu)) if p == 2 => {
            format!("λ = {lambda}, μ = {mu}, for L_p/{}\n", 1 << series.field.degree())
        }
        Some((lambda, mu)) => format!("λ = {lambda}, μ = {mu}\n"),
        None => "λ and μ are not determined at this precision\n".into(),
    };
    let u = if p == 2 { 5 } else { p + 1 };
    text += &format!("\nin T = {u}^s − 1:\n{}", terms(&series.series_in_t, "T", p));
    text += &format!("\nin s:\n{}\n", terms(&series.series_in_s, "s", p));
    if let Some(polynomial) = &series.distinguished_polynomial {
        text += &format!("distinguished polynomial:\n{}\n", terms(polynomial, "T", p));
    }
    text += &match series.zeros.as_deref() {
        Some([]) => format!("it has no zero in Z_{p}\n\n"),
        Some(zeros) => {
            let row = |zero: &Zero| [zero.multiplicity.to_string(), number(&zero.value, p)];
            table(["zeros", "at T"], zeros.iter().map(row)) + "\n"
        }
        None => String::new(),
    };
    text + &checks(&series.checks)
}

pub fn lderivative(value: &LDerivative) -> String {
    format!(
        "L_p′(0) of {}{}\n{}\n\n{}",
        heading(&value.field, &value.character, value.p, value.branch),
        root_of_unity(value.order, &value.embedding),
        number(&value.derivative, value.p),
        checks(&value.checks)
    )
}

pub fn spectral(form: &Spectral) -> String {
    let (d, p) = (form.discriminant, form.p);
    let root = if form.order > 2 { format!(", x = exp(2πi/{})", form.order) } else { String::new() };
    let cusp_form = |f: &CuspForm| {
        let name = format!("f with a₁, a₂, … = {}, …", join(f.eigenform.iter().take(5).map(in_t), ", "));
        match &f.coordinates[..] {
            [lambda] => format!("{name}\n  {}\n", number(lambda, p)),
            all => {
                let term = |(i, c)| format!("  t^{i}: {}\n", number(c, p));
                format!(
                    "{name}, where {} = 0\n{}",
                    in_t(&f.field),
                    join(all.iter().enumerate().map(term), "")
                )
            }
        }
    };
    format!(
        "Derivative of the diagonal restriction of {}, p = {p}\nψ: {}; s = √{d}{root}\n\n{}\n\
         Its ordinary projection has these coefficients.\nE₂^(p) = (p − 1)/24 + q + …\n  {}\n{}\n{}",
        field(d),
        form.character,
        terms(&form.q_expansion, "q", p),
        number(&form.eisenstein, p),
        join(form.cusp_forms.iter().map(cusp_form), ""),
        checks(&form.checks)
    )
}

pub fn characters(list: &CharacterList) -> String {
    let row = |c: &ListedCharacter| {
        let coordinates = if c.coordinates.is_empty() { "0".into() } else { join(&c.coordinates, ",") };
        [coordinates, c.order.to_string(), c.parity.into(), format!("({})", c.conductor)]
    };
    format!(
        "Narrow ray class group of {}, modulo ({}): {}\ngenerators: {}\n\n{}",
        list.field,
        list.modulus,
        structure(&list.group),
        join(list.generators.iter().map(|g| format!("({g})")), ", "),
        table(["--character", "order", "parity", "conductor"], list.characters.iter().map(row))
    )
}
