//! Elliptic units, against Dasgupta's tables, Riemann products and the oracle.

mod common;
use common::*;

#[test]
fn dasguptas_tables_come_out() {
    let rows = reference("elliptic-units.jsonl");
    assert_eq!(rows.len(), 66);
    gp_confirms(rows.iter().enumerate().map(|(i, row)| {
        let further = i > 0 && ["D", "p"].iter().all(|key| rows[i - 1][key] == row[key]);
        let arguments = format!(
            "elliptic-unit {} -p {} {}",
            row["D"],
            row["p"],
            if further { "--largest-root" } else { "" }
        );
        let unit = json(&arguments);
        assert_eq!([&unit["r"], &unit["valuations"]], [&row["r"], &row["valuations"]], "{arguments}");
        assert_eq!(unit["accidental_zero"], row["polynomial"] == "x^2 - 2*x + 1");
        // A further root is defined up to a root of unity, so its power is compared.
        let k = if further { row["r"].as_i64().unwrap() / rows[i - 1]["r"].as_i64().unwrap() } else { 1 };
        let power = |f| format!("charpoly(Mod(x, subst({}, s, Mod(s, s^2 - {})))^{k})", bare(f), row["D"]);
        (arguments, format!("{} == {}", power(&unit["polynomial"]), power(&row["polynomial"])))
    }));
}

#[test]
fn the_integrals_agree_with_riemann_products() {
    gp_confirms([(33, 5, 4, 2), (209, 3, 4, 3), (28, 5, 9, 2), (21, 2, 25, 4)].map(|(d, p, level, n)| {
        let unit = json(&format!("elliptic-unit {d} -p {p} --level {level} --conjugates"));
        let [form, value] = [&unit["conjugates"][0]["form"], &unit["conjugates"][0]["value"]["value"]].map(bare);
        // Proposition 3.2, for the whole symbol at once.
        let statement = format!(
            "my([A, B, C] = {form}, e = quadunit({d}), u = imag(e), a = (trace(e) - B * u) / 2, c = A * u, q = {p}^{n}, t = Mod(Mod(1, q) * y, quadpoly({d}, y))); \
             my(saw = x -> if(frac(x), frac(x) - 1/2), N = divisors({level}), E = {}, tau = (t - (B + {d} % 2) / 2) / A, P = [1, 1]); \
             my(F = vector(c * q, y, sum(i = 1, #N, E[i] * saw(N[i] * y / (c * q))))); \
             for(x = 1, q, for(v = 1, q, if(x % {p} || v % {p}, \
               my(m = -12 * sum(l = 0, c - 1, saw((a * (l * q + v) / c - x) / q) * F[l * q + v])); P[1 + (m < 0)] *= (x - v * tau)^abs(m)))); \
             my(root = subst({value}, s, 2 * y - {d} % 2)); P[1] == P[2] * subst(root / {p}^valuation(root, {p}), y, t)^{}",
            unit["exponents"], unit["r"]
        );
        (format!("{d}, {p}"), statement)
    }));
}

#[test]
fn random_units_at_all_levels_lie_in_the_class_field() {
    let case = "my(D = 500 + random(2500), p = randomprime(13), N = [0, 0, 4, 6, 8, 9, 10, 15, 25][1 + random(9)]); \
                if(D % 4 < 2 && kronecker(D, p) < 0 && quadunitnorm(D) > 0 && (N || kronecker(D, 2) > 0 || kronecker(D, 3) > 0 || kronecker(D, 5) > 0 || kronecker(D, 7) > 0) \
                && (!N || !#[l | l <- factor(N)[, 1], kronecker(D, l) < 1]), [D, p, N])";
    gp_confirms(sample(size(20, 100), case).iter().map(|case| {
        let level = if case[2] == 0 { String::new() } else { format!("--level {}", case[2]) };
        let unit = json(&format!("elliptic-unit {} -p {} {level}", case[0], case[1]));
        (case.to_string(), format!("lies_in_class_field({}, {})", bare(&unit["polynomial"]), case[0]))
    }));
}

#[test]
fn the_coefficients_for_an_order_may_lie_outside_it() {
    let units =
        [(1220, 3), (1508, 5), (2745, 11)].map(|(d, p)| (d, json(&format!("elliptic-unit {d} -p {p}"))));
    gp_confirms(units.map(|(d, unit)| {
        (d.to_string(), format!("lies_in_class_field({}, {d})", bare(&unit["polynomial"])))
    }));
}

#[test]
fn a_root_that_leaves_the_class_field_is_not_taken() {
    let unit = json("elliptic-unit 28 -p 5");
    assert_eq!(
        (unit["level"].as_i64(), bare(&unit["exponents"]), unit["r"].as_i64()),
        (Some(9), "[3,-4,1]".into(), Some(2))
    );
    let listed =
        finish(&mut command("table elliptic-units --input - -o -"), "D,p,level\n28,5,27\n").success();
    assert_eq!(lines(&listed)[0]["level"], 27);
    // Twice the exponents give the square.
    assert_eq!(json("elliptic-unit 28 -p 5 --level 9 --exponents 6,-8,2")["polynomial"], unit["polynomial"]);
}

#[test]
fn wrong_input_is_refused_with_its_cause() {
    refused(&[
        ("elliptic-unit 33 -p 2 --level 4", "2 divides the level"),
        ("elliptic-unit 33 -p 17", "17 splits"),
        ("elliptic-unit 17 -p 3", "norm −1"),
        ("elliptic-unit 28 -p 5 --level 4", "does not split"),
        ("elliptic-unit 33 -p 5 --level 2", "composite"),
        ("elliptic-unit 33 -p 5 --level 4 --exponents 1,-2,1", "Σ d·n_d = 0"),
        ("elliptic-unit 33 -p 5 --level 4 --exponents -1,1", "one exponent for each"),
        ("elliptic-unit 33 -p 5 --level 4 --exponents 0,0,0", "not all 0"),
        ("elliptic-unit 33 -p 5 --level 4096", "past the limit"),
    ]);
}

#[test]
fn a_table_passes_verify_and_a_changed_one_fails() {
    let table = output("table elliptic-units --max 500 -p 2..11 -o -");
    let published = std::fs::read_to_string(repository().join("reference/elliptic-units.jsonl")).unwrap();
    for text in [
        &table,
        &published,
        &output("table elliptic-units --max 100 -p 2..7 --level 9 --largest-root -o - --format csv"),
    ] {
        assert!(finish(&mut command("verify -"), text).success().contains(" 0 wrong\n"));
    }
    assert_eq!(lines(&table)[0]["polynomial"], json("elliptic-unit 33 -p 5")["polynomial"]);
    for (key, wrong) in [("r", "12"), ("polynomial", "25*x^2 + x + 25"), ("exponents", "[4,-6,2]")] {
        let mut row = lines(&table).remove(0);
        row[key] = wrong.into();
        finish(&mut command("verify -"), row.to_string()).fails(1, "wrong rows: 1 of 1");
    }
}
