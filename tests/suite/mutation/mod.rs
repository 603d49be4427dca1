//! Every single edit of a certificate is rejected, or leaves a report that is still true.
//!
//! A few edits of each field are tried by default. `QUADCHAB_MUTATE=all` tries them all, and with
//! `--nocapture` prints the counts.

pub mod edits;
pub mod truth;

use std::collections::BTreeMap;
use std::{env, fs};

use quadchab_check::check;

use self::edits::{Edit, decode, edits, encode, sites};
use crate::programs::root;

/// One certificate of each kind.
const CERTIFICATES: [&str; 12] = [
    "obstruction",
    "primality",
    "large",
    "excluded",
    "linear",
    "denominator",
    "spare",
    "sieve-elliptic",
    "sieve-torsion",
    "sieve-pointless",
    "sieve-genus2",
    "sieve-infinity",
];

/// The ends of the fields that some edit changes without a rejection. docs/trust.md says why each
/// is harmless.
const FREE: &[&str] = &[
    ".precision",
    "disks.series",
    "disks.tail",
    "roots.depth",
    "chabauty.digits",
    "ladder.digits",
    "ladder.multiple",
    "multiples.factor",
    "anchor.x",
    "anchor.y",
    "places.spare",
    "sample.x",
    "sample.y",
    "witness.a",
    "witness.b",
    "double.a",
    "double.b",
    "primality.factors",
    "sieve.exponents",
    "sieve.depth",
    "saturation.reductions",
    "steps.multiplier",
    "statement.f",
    "statement.h",
    "statement.denominator",
];

/// What became of the edits of one field.
#[derive(Debug, Default)]
struct Tally {
    /// Rejected by rule 2.1.
    malformed: usize,
    /// Rejected by another rule.
    refuted: usize,
    unable: usize,
    accepted: usize,
}

fn mutate(name: &str, all: bool, tallies: &mut BTreeMap<String, Tally>) {
    let path = root().join("checker/tests/certificates").join(name);
    let [bytes, finer] = ["cbor", "json"].map(|kind| fs::read(path.with_extension(kind)).unwrap());
    let finer = serde_json::from_slice(&finer).unwrap();
    let (original, mut tree) = (truth::report(&check(&bytes).unwrap()), decode(&bytes));
    let (sites, mut fields) = (sites(&tree), BTreeMap::<_, Vec<_>>::new());
    for site in &sites {
        let list = fields.entry(&site.field).or_default();
        list.extend(
            edits(site.node(&mut tree).unwrap()).into_iter().map(|edit: Edit| (site, edit)),
        );
    }
    for (field, list) in fields {
        // The stride is prime to the number of edits of an integer, so that each kind comes up.
        let stride = if all { 1 } else { list.len() / 80 * 10 + 1 };
        let tally = tallies.entry(field.clone()).or_default();
        for (site, edit) in list.into_iter().step_by(stride) {
            let saved = site.node(&mut tree).unwrap().clone();
            edit.apply(site.node(&mut tree).unwrap());
            let edited = encode(&tree);
            let verdict = std::panic::catch_unwind(|| {
                check(&edited).inspect(|verified| {
                    truth::assert_true(&original, &finer, &truth::report(verified))
                })
            });
            match verdict.unwrap_or_else(|_| panic!("{name}: {field}: {edit:?} of {saved:?}")) {
                Ok(_) => tally.accepted += 1,
                Err(failure) if failure.is_unable() => tally.unable += 1,
                Err(failure) if failure.rule() == "2.1" => tally.malformed += 1,
                Err(_) => tally.refuted += 1,
            }
            *site.node(&mut tree).unwrap() = saved;
        }
    }
}

#[test]
fn an_edit_is_rejected_or_harmless() {
    let all = env::var("QUADCHAB_MUTATE").is_ok_and(|value| value == "all");
    let mut tallies = BTreeMap::new();
    CERTIFICATES.iter().for_each(|name| mutate(name, all, &mut tallies));
    tallies.iter().for_each(|(field, tally)| println!("{field}: {tally:?}"));
    let sum = |count: fn(&Tally) -> usize| tallies.values().map(count).sum();
    let total = Tally {
        malformed: sum(|tally| tally.malformed),
        refuted: sum(|tally| tally.refuted),
        unable: sum(|tally| tally.unable),
        accepted: sum(|tally| tally.accepted),
    };
    println!("in all: {total:?}");
    for (field, tally) in tallies.iter().filter(|(_, tally)| tally.accepted > 0) {
        assert!(FREE.iter().any(|end| field.ends_with(end)), "{field} can change: {tally:?}");
        assert!(tally.refuted > 0 || !all, "no rule reads {field}: {tally:?}");
    }
}
