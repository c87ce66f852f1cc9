//! Results for reading: what was computed, the answer, and the checks that it passed.

use super::join;
use hilbert12::{BrumerStarkUnit, Conjugate, Discriminant, NarrowClassGroup};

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
        group.unit_norm(),
        table(["form", "coordinates", "ζ(0, A)"], group.classes().map(row))
    )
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
