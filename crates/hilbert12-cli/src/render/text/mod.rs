//! Results for reading: what was computed, the answer, and the checks that it passed.

mod lfunctions;

pub use lfunctions::{characters, lderivative, lseries, lvalue, spectral};

use super::join;
use hilbert12::*;
use std::path::Path;

pub fn unit(unit: &BrumerStarkUnit) -> String {
    let d = unit.discriminant;
    format!(
        "Brumer–Stark unit of {}, p = {}\ndegree {}, {} roots of unity\nvaluations: {}\n\n{}\n\n{}{}",
        field(d),
        unit.p,
        unit.polynomial.degree(),
        d.roots_of_unity(),
        join(&unit.valuations, " "),
        unit.polynomial,
        conjugates(d, &unit.conjugates),
        checks(&unit.checks)
    )
}

pub fn elliptic_unit(unit: &EllipticUnit) -> String {
    let d = unit.discriminant;
    let zero = "an accidental zero: every valuation vanishes, so the unit is a root of unity\n";
    format!(
        "Elliptic unit of {}, p = {}\nα = {}; the polynomial of u(α, τ)^(1/r) for r = {}, with s = √{d}\nvaluations: {}\n{}\n{}\n\n{}{}",
        field(d),
        unit.p,
        unit.alpha,
        unit.r,
        join(&unit.valuations, " "),
        if unit.is_accidental_zero() { zero } else { "" },
        unit.polynomial,
        conjugates(d, &unit.conjugates),
        checks(&unit.checks)
    )
}

pub fn class_group(group: &NarrowClassGroup) -> String {
    let row = |class| {
        let coordinates = format!("({})", join(group.coordinates(class), ", "));
        [group.form(class).to_string(), coordinates, group.zeta_at_zero(class).to_string()]
    };
    format!(
        "Narrow class group of {}: {}\nclass number {}, narrow class number {}, fundamental unit of norm {}\n\n{}",
        field(group.discriminant()),
        structure(group.structure()),
        group.class_number(),
        group.order(),
        group.discriminant().unit_norm(),
        table(["form", "coordinates", "ζ(0, A)"], group.classes().map(row))
    )
}

pub fn class_field(h: &ClassField) -> String {
    let name = match (h.narrow, h.discriminant.conductor()) {
        (false, 1) => "Hilbert",
        (true, 1) => "Narrow Hilbert",
        (false, _) => "Ring",
        (true, _) => "Narrow ring",
    };
    let unit =
        h.unit.map_or(String::new(), |(d, p)| format!("from the Brumer–Stark unit for D = {d}, p = {p}\n"));
    let answer = match h.degree() {
        1 => "It is the quadratic field itself.\n".into(),
        _ => format!("{}\n\n{}", join(&h.polynomials, "\n"), checks(&h.checks)),
    };
    let (field, group) = (field(h.discriminant), structure(&h.group));
    format!("{name} class field of {field}\ndegree {}, Galois group {group}\n{unit}\n{answer}", h.degree())
}

fn normalisation(sign: Sign, multiple: u32, unit: PointUnit) -> String {
    format!("sign {sign}, multiple {multiple}, {unit} unit")
}

pub fn point(point: &Point) -> String {
    let (curve, d) = (&point.curve, point.discriminant);
    let mut text = match (Discriminant::new(d), point.sign.zip(point.unit)) {
        (Ok(d), Some((sign, unit))) => {
            format!(
                "Stark–Heegner point of {curve} for {}\n{}\n",
                field(d),
                normalisation(sign, point.multiple, unit)
            )
        }
        _ => format!("Heegner point of {curve} for D = {d}\nmultiple {}\n", point.multiple),
    };
    text += if point.torsion { "status: torsion\n\n" } else { "status: verified\n\n" };
    if let Some(exact) = &point.global {
        text += &format!("x-polynomial: {}\n\nwith s = √{d}", exact.x_polynomial);
        if exact.field.degree() > 1 {
            text += &format!(" and t a root of {}", in_t(&exact.field));
        }
        let trace = exact.trace.as_ref().map_or("the origin".into(), |[x, y]| format!("({x}, {y})"));
        text += &format!(
            ":\nx = {}\ny = {}\n\ntrace: {trace}\nheight: {}\n\n",
            in_t(&exact.x),
            in_t(&exact.y),
            exact.height
        );
    }
    if let Some(sides) = &point.gross_zagier {
        text +=
            &format!("L′(E/K, 1) = {}\n2·ord(Δ)·Ω²·h(P_K)/√D = {}\n", sides.l_derivative, sides.height_side);
        text += &sides.a.map_or(String::new(), |a| format!("a(D) = ±{a}, "));
        text += &format!("A(D) = {}\n\n", sides.twisted_value);
    }
    text + &checks(&point.checks)
}

fn in_t(f: &Polynomial) -> String {
    f.to_string().replace('x', "t")
}

pub fn local_points(local: &LocalPoints) -> String {
    let point = |point: &LocalPoint| {
        let image = point.coordinates.as_ref().map(|[x, y]| format!("x = {x}\n  y = {y}"));
        format!(
            "\n{}\n  J = {}\n  {}\n",
            point.form,
            point.period,
            image.unwrap_or("the origin, to this precision".into())
        )
    };
    format!(
        "Local Stark–Heegner points of {} for {}, not recognised\n{}; s = √{}\n{}",
        local.curve,
        field(local.discriminant),
        normalisation(local.sign, local.multiple, local.unit),
        local.discriminant,
        join(local.points.iter().map(point), "")
    )
}

pub fn moments(table: &CurveMoments) -> String {
    let CurveMoments { curve, p, precision, sign, .. } = table;
    let disc = |(a, moments): (usize, &Vec<Padic>)| {
        format!("a = {a}: {}\n", join(moments.iter().map(|m| m.value().0), " "))
    };
    format!(
        "Moments ∫ (t − a)^k dμ over a + {p}Z_{p} for {curve}, sign {sign}, modulo {p}^{precision}, from k = 0\n\n{}\n{}",
        join(table.moments.iter().enumerate().map(disc), ""),
        checks(&["three-term relation"])
    )
}

pub fn summary(summary: &Summary, path: &Path) -> String {
    let kept = if summary.kept > 0 {
        format!(", of which {} were there already", summary.kept)
    } else {
        String::new()
    };
    format!("{}: {}{kept}; {} failed\n", path.display(), rows(summary.rows), summary.failed)
}

pub fn failures(summary: &Summary) -> String {
    let more = if summary.failures.len() < summary.failed { "\n  …" } else { "" };
    let named = join(summary.failures.iter().map(wrong_row), "\n  ");
    format!("{} failed; the table has the reasons under `error`\n  {named}{more}", rows(summary.failed))
}

pub fn verification(verdict: &Verification) -> String {
    let mut text = join(verdict.wrong.iter().map(|row| wrong_row(row) + "\n"), "");
    text += &format!("{}, {} wrong\n", rows(verdict.rows), verdict.wrong.len());
    if verdict.missing > 0 {
        text += &format!("the table is not complete: it lacks {}\n", rows(verdict.missing));
    }
    if verdict.checks.is_empty() { text } else { text + &checks(&verdict.checks) }
}

fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

fn wrong_row(row: &WrongRow) -> String {
    let line = row.line.map(|line| format!("line {line}"));
    join(line.iter().chain([&row.label, &row.reason]).filter(|part| !part.is_empty()), ": ")
}

fn field(d: Discriminant) -> String {
    format!("{}, D = {d}", d.description())
}

fn structure(orders: &[usize]) -> String {
    if orders.is_empty() { "trivial".into() } else { join(orders.iter().map(|n| format!("Z/{n}")), " × ") }
}

fn checks(names: &[&str]) -> String {
    format!("checks passed: {}\n", join(names, ", ").replace('_', " "))
}

fn conjugates(d: Discriminant, conjugates: &[Conjugate]) -> String {
    if conjugates.is_empty() {
        return String::new();
    }
    let row = |c: &Conjugate| [c.form.to_string(), c.valuation.to_string(), c.value.to_string()];
    table(["class", "valuation", &format!("conjugate, with s = √{d}")], conjugates.iter().map(row)) + "\n"
}

/// Columns under their headings. The last is not padded, so it may be long.
fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = [headings.map(String::from)].into_iter().chain(rows).collect();
    let width = |i: usize| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..N).map(|i| if i + 1 < N { width(i) + 2 } else { 0 }).collect();
    let line =
        |row: &[String; N]| join(row.iter().zip(&widths).map(|(cell, &w)| format!("{cell:w$}")), "") + "\n";
    rows.iter().map(line).collect()
}
