//! The report as JSON, on one line of printable ASCII.

use super::*;

/// Keys, each with the JSON of its value.
pub type Entries = Vec<(&'static str, String)>;

pub fn text(value: impl Display) -> String {
    let escape = |unit: u16| match u8::try_from(unit).map(char::from) {
        Ok(c @ ('"' | '\\')) => format!("\\{c}"),
        Ok(c @ ' '..='~') => c.into(),
        _ => format!("\\u{unit:04x}"),
    };
    format!("\"{}\"", value.to_string().encode_utf16().map(escape).collect::<String>())
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", joined(items, ","))
}

pub fn object(pairs: impl IntoIterator<Item = (impl Display, String)>) -> String {
    let pairs = pairs.into_iter().map(|(key, value)| format!("{}:{value}", text(key)));
    format!("{{{}}}", joined(pairs, ","))
}

fn padic(value: &Rational, precision: i64) -> String {
    object([("value", text(value)), ("prec", precision.to_string())])
}

fn points<'a>(points: impl Iterator<Item = &'a (Rat, Rat)>) -> String {
    list(points.map(|(x, y)| list([text(&x.0), text(&y.0)])))
}

pub fn report(Verified { certificate, model, paper_bound, sha256 }: &Verified) -> Entries {
    let Certificate { statement, proof, .. } = certificate;
    let integers = |polynomial: &[Int]| list(polynomial.iter().map(|c| text(&c.0)));
    let optional = |n: Option<usize>| n.map_or("null".into(), |n| n.to_string());
    let mut entries = vec![
        ("verdict", text("accepted")),
        ("sha256", text(sha256)),
        ("curve", object([("f", integers(&statement.f)), ("h", integers(&statement.h))])),
        ("denominator", text(&statement.denominator.0)),
        ("rank_at_most", optional(statement.rank_at_most)),
        ("complete", statement.complete.to_string()),
        ("integral_points", points(statement.points.iter().filter(|(x, _)| is_integer(&x.0)))),
    ];
    if statement.denominator.0 > 1 {
        entries.push(("points_with_denominator", points(statement.points.iter())));
    }
    if let Some(all) = &statement.rational_points {
        entries.push(("rational_points", points(all.iter())));
    }
    entries.push(("bound", statement.bound.to_string()));
    entries.push(("paper_bound", optional(*paper_bound)));

    let places = proof.places().0;
    let sets = by_place(model, places, |i| list(user_values(model, &places[i]).map(text)));
    match proof {
        Proof::Chabauty(proof) => entries.extend(chabauty(model, proof, places, sets)),
        _ => entries.extend([("method", text("obstruction")), ("T", sets), ("roots", list([]))]),
    }
    entries
}

/// The user's T_q.
fn user_values(model: &Model, place: &Place) -> impl Iterator<Item = Rational> {
    place.values.iter().map(|t| model.user_value(&t.0, place.prime.natural()))
}

/// An object with an entry for each place, by its position, unless the user's T_q is {0}.
fn by_place(model: &Model, places: &[Place], entry: impl Fn(usize) -> String) -> String {
    let shown = places.iter().enumerate().filter(|(_, place)| user_values(model, place).ne([0]));
    object(shown.map(|(i, place)| (&place.prime.0, entry(i))))
}

fn chabauty(model: &Model, proof: &Chabauty, places: &[Place], sets: String) -> Entries {
    let generators = proof.generators.iter().map(|generator| {
        let Divisor { u, v } = model.user_divisor(generator);
        object([("u", list(u.iter().map(text))), ("v", list(v.iter().map(text)))])
    });
    let mut entries = vec![("prime", proof.prime.to_string()), ("generators", list(generators))];
    if let Method::Quadratic(method) = &proof.method {
        let row = |row: &Vec<Padic>| list(row.iter().map(|h| padic(&h.0.0, h.1)));
        let alpha = rules::pairs(model.genus).zip(&method.alpha).map(|((i, j), Padic(a, n))| {
            let value = &a.0 * model.form_scale(i) * model.form_scale(j);
            padic(&normal_form(&value, &proof.prime.into(), *n), *n)
        });
        entries.extend([
            ("method", text("quadratic")),
            ("T", sets),
            ("splitting", text(if method.unit_root { "unit-root" } else { "klein" })),
            ("heights", list(method.heights.iter().map(row))),
            ("alpha", list(alpha)),
        ]);
    } else {
        entries.push(("method", text("linear")));
    }
    let root = |ball: roots::UserBall| {
        let tuple = rules::tuple(places, ball.tuple);
        let value = |i: usize| text(model.user_value(tuple[i], places[i].prime.natural()));
        object([
            (if ball.inverted { "x_inverse" } else { "x" }, padic(&ball.value, ball.precision)),
            ("t", by_place(model, places, value)),
            ("count", ball.count.to_string()),
            ("fate", text(ball.fate)),
        ])
    };
    entries.push(("roots", list(roots::user_balls(model, proof).into_iter().map(root))));
    entries
}
