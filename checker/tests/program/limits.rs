//! Each limit of SPEC.md, section 13, from both sides. Every run has at most 200 MB.

use std::fs;
use std::process::Command;

use malachite::Integer;
use quadchab_check::certificate::*;

use crate::{Outcome, PROGRAM, folder, outcome, real};

/// Checks the bytes under a cap on memory, and a cap on CPU time that only a hang would reach.
fn capped(name: &str, bytes: &[u8]) -> Outcome {
    let path = folder(&format!("limit {name}")).join("file.cbor");
    fs::write(&path, bytes).unwrap();
    let script = r#"ulimit -v 200000 && ulimit -t 60 && exec "$0" "$1""#;
    let mut result = outcome(Command::new("sh").args(["-c", script, PROGRAM]).arg(&path));
    fs::remove_file(path).unwrap();
    result.stdout.truncate(result.stdout.find("File: ").unwrap_or(0));
    result
}

/// The file for `last` is not refused for this reason, and the next one is.
#[track_caller]
fn assert_limit(reason: &str, last: u64, file: impl Fn(u64) -> Vec<u8>) {
    let (inside, outside) = (capped(reason, &file(last)), capped(reason, &file(last + 1)));
    assert!(
        inside.code <= 3 && !inside.stdout.contains(reason),
        "{}{}",
        inside.stdout,
        inside.stderr
    );
    assert!(
        outside.code == 3 && outside.stdout.contains(reason),
        "{}{}",
        outside.stdout,
        outside.stderr
    );
}

fn edited(name: &str, edit: impl FnOnce(&mut Certificate)) -> Vec<u8> {
    let mut certificate = ciborium::from_reader(&fs::read(real(name)).unwrap()[..]).unwrap();
    edit(&mut certificate);
    certificate.to_bytes()
}

fn proof(certificate: &mut Certificate) -> &mut Chabauty {
    let Proof::Chabauty(proof) = &mut certificate.proof else {
        panic!("the proof is an obstruction")
    };
    proof
}

fn quadratic(proof: &mut Chabauty) -> &mut Quadratic {
    let Method::Quadratic(method) = &mut proof.method else { panic!("the proof is linear") };
    method
}

fn sieve(proof: &mut Chabauty) -> &mut Sieve {
    proof.sieve.as_mut().unwrap()
}

/// A limit on a complete certificate of genus 2 at p = 3. Its hypothesis is taken away, so that
/// inside the limit rule 3.2 rejects it before any work is done.
#[track_caller]
fn assert_proof_limit(reason: &str, last: u64, edit: impl Fn(&mut Chabauty, u64)) {
    assert_limit(reason, last, |n| {
        edited("sieve-genus2", |certificate| {
            certificate.statement.rank_at_most = None;
            edit(proof(certificate), n);
        })
    });
}

fn to<T: TryFrom<u64>>(n: u64) -> T {
    T::try_from(n).ok().unwrap()
}

/// A file of this version whose second value is the given item.
fn holding(item: &[&[u8]]) -> Vec<u8> {
    [b"\xa2\x68quadchab\x01\x61x", &item.concat()[..]].concat()
}

#[test]
fn limits_on_the_bytes() {
    let filled = |head: &[u8], length: u64| {
        [head, &to::<u32>(length).to_be_bytes(), &vec![0; to(length)]].concat()
    };
    // The exact parts add nothing to the load.
    let exact = |item: Vec<u8>| [b"\xa2\x68quadchab\x01\x65exact", &item[..]].concat();
    assert_limit("size of the file", 1 << 27, |n| exact(filled(b"\xc2\x5a", n - 23)));
    assert_limit("nesting", 32, |n| holding(&[&vec![0x81; to(n - 1)], &[0]]));
    let nested_maps = |n: u64| holding(&[&b"\xa1\x00".repeat(to(n - 1)), &[0]]);
    assert_limit("nesting", 32, nested_maps);
    assert_limit("entries", 1 << 23, |n| exact(filled(b"\x9a", n - 2)));
    // These files have 18 and 19 bytes and 2 entries besides those that are counted.
    let entries = (180_000_000 - 18 - 2 * 48) / 49;
    assert_limit("load", entries, |n| holding(&[&filled(b"\x9a", n)]));
    let fits = |n: &u64| 19 + 2 * 48 + 5 * n + n * n / 256 <= 180_000_000;
    let bytes = (0..).take_while(fits).last().unwrap();
    assert_limit("load", bytes, |n| holding(&[&filled(b"\xc2\x5a", n)]));
    assert_eq!(capped("a false length", &holding(&[&[0x9b], &[0xff; 8]])).code, 3);
}

#[test]
fn limits_on_the_curve() {
    let power = |n: u64| (0..=n).map(|i| Int(u8::from(i == n).into())).collect();
    let wide = |bits: u64| Int(Integer::from(1) << (bits - 1));
    assert_limit("degree of f", 64, |n| edited("torsion", |c| c.statement.f = power(n)));
    assert_limit("degree of h", 32, |n| edited("torsion", |c| c.statement.h = power(n)));
    assert_limit("genus", 12, |n| edited("torsion", |c| c.statement.f = power(2 * n + 1)));
    assert_limit("coefficient", 1 << 14, |n| edited("obstruction", |c| c.statement.f[0] = wide(n)));
    assert_limit("denominator", 1 << 14, |n| {
        edited("obstruction", |c| c.statement.denominator = wide(n))
    });
}

#[test]
fn limits_on_precisions() {
    assert_proof_limit("the prime", (1 << 16) - 1, |p, n| p.prime = n);
    assert_proof_limit("of digits", 1 << 14, |p, n| p.digits = to(n));
    assert_proof_limit("of digits", 1 << 14, |p, n| p.frobenius.digits = to(n));
    assert_proof_limit("of digits", 1 << 14, |p, n| {
        quadratic(p).probes[0].multiple.ladder.digits = to(n)
    });
    assert_proof_limit("of digits", 1 << 14, |p, n| quadratic(p).places[0].charts[0].depth = to(n));
    assert_proof_limit("of digits", 1 << 14, |p, n| {
        let entries = p.disks.iter_mut().flat_map(|disk| &mut disk.solutions);
        entries.flat_map(|entry| &mut entry.roots).next().unwrap().depth = to(n);
    });
    assert_proof_limit("bits in a precision", 1 << 13, |p, n| (p.prime, p.digits) = (65521, to(n)));
    // These digits take 29 words, and give L = 1878.
    assert_proof_limit("table of rule 5.2", 928, |p, n| p.digits = to(n));
}

/// Each of these files has nearly the greatest load, and passes a limit only once it is decoded.
#[test]
fn a_large_file_past_a_limit_is_refused_in_the_same_memory() {
    let wide = |bits: u32| Int(Integer::from(1) << bits);
    let edits: [&dyn Fn(&mut Chabauty); 4] = [
        &|p| p.frobenius.exact[0] = vec![wide(8000); 125_000],
        &|p| p.frobenius.scaled[0] = vec![Int(0.into()); 3_500_000],
        &|p| p.frobenius.scaled[0] = vec![wide(64); 1_800_000],
        &|p| {
            let chart = Chart { centre: Int(0.into()), depth: 0, value: None, sample: None };
            quadratic(p).places[0].spare = vec![chart; 500_000];
        },
    ];
    for edit in edits {
        let bytes = edited("sieve-genus2", |c| {
            edit(proof(c));
            proof(c).frobenius.terms = 20_000;
        });
        let Outcome { code, stdout, stderr } = capped("large file", &bytes);
        let late = stdout.contains("number of terms") || stdout.contains("number of charts");
        assert!(code == 3 && late, "{stdout}{stderr}");
    }
}

#[test]
fn limits_on_the_hints() {
    assert_proof_limit("charts", 1 << 16, |p, n| {
        let places = &mut quadratic(p).places;
        let present: usize =
            places.iter().map(|place| place.charts.len() + place.spare.len()).sum();
        let chart = Chart { centre: Int(0.into()), depth: 0, value: None, sample: None };
        places[0].spare.extend(vec![chart; to::<usize>(n) - present]);
    });
    assert_proof_limit("move", 32, |p, n| {
        let (ladder, b) = (Ladder { multiple: 1, digits: 1 }, vec![Rat(1.into()); to(n)]);
        quadratic(p).probes[0].at_bad[0].witness = Some(Witness { ladder, a: Vec::new(), b });
    });
    assert_proof_limit("factor", 1 << 12, |p, n| quadratic(p).probes[0].multiple.factor = to(n));
    assert_proof_limit("terms", 1 << 14, |p, n| p.frobenius.terms = to(n));
    assert_proof_limit("series", 1 << 14, |p, n| {
        p.disks[0].series = vec![Padic(Rat(0.into()), 0); to(n)]
    });
    // The identity may be as large as this sum, until that reaches 2²⁴.
    let length = fs::metadata(real("sieve-genus2")).unwrap().len();
    let terms = ((1 << 21) + length) / (5 * 10007 * 3) - 1;
    assert_proof_limit("Frobenius", terms, |p, n| {
        (p.prime, p.frobenius.digits, p.frobenius.terms) = (10007, 4, to(n))
    });
    assert_proof_limit("Frobenius", (1 << 24) / (5 * 10007 * 3) - 1, |p, n| {
        p.frobenius.exact[0] = vec![Int(Integer::from(1) << 8000u32); 16_000];
        (p.prime, p.frobenius.digits, p.frobenius.terms) = (10007, 4, to(n))
    });
}

#[test]
fn limits_on_the_sieve() {
    assert_proof_limit("prime of the sieve", (1 << 20) - 1, |p, n| sieve(p).exponents[0].0 = n);
    assert_proof_limit("index", 1 << 20, |p, n| sieve(p).steps[0].index = n);
    assert_proof_limit("classes", 1 << 22, |p, n| sieve(p).steps[0].survivors = n);
    assert_limit("size of the classes", (1 << 24) / 3, |n| {
        edited("sieve-elliptic", |c| sieve(proof(c)).steps[0].survivors = n)
    });
    // 3⁷⁹ < 2¹²⁶ < 3⁸⁰.
    assert_proof_limit("modulus", 79, |p, n| {
        (sieve(p).depth, sieve(p).steps) = (to(n), Vec::new())
    });
}

#[test]
fn the_limit_on_the_work() {
    // Each of these pairs is charged 68 additions of 1,728 units for each element of F_v.
    let pairs = (1 << 40) / (1_000_000 * 68 * 1728);
    assert_proof_limit("work", pairs, |p, n| {
        sieve(p).exponents.extend(vec![(1_000_000, u64::MAX); to(n)])
    });
}

#[test]
fn a_small_file_cannot_ask_for_much() {
    let edits: [fn(&mut Chabauty); 6] = [
        |p| quadratic(p).probes[0].multiple.factor = 4096,
        |p| (p.frobenius.terms, p.frobenius.digits) = (16000, 16000),
        |p| (p.prime, p.frobenius.terms) = (65521, 100),
        |p| {
            let step = Step { index: 1 << 20, survivors: 1 << 20, ..sieve(p).steps[0].clone() };
            sieve(p).steps = vec![step; 2];
        },
        |p| sieve(p).saturation[0] = Saturation { prime: 1009, reductions: vec![5; 9000] },
        |p| {
            let (prime, factors) =
                (Int(Integer::from(1) << 400_000u32), vec![(Int(2.into()), Int(3.into()))]);
            quadratic(p).primality.push(Pocklington { prime, factors });
        },
    ];
    for edit in edits {
        let result = capped("small file", &edited("sieve-genus2", |c| edit(proof(c))));
        assert_eq!(result.code, 3, "{}", result.stdout);
    }
}

#[test]
fn generous_hints_are_accepted() {
    let bytes = edited("sieve-genus2", |c| {
        let proof = proof(c);
        (proof.digits, quadratic(proof).probes[0].multiple.ladder.digits) = (100, 5000);
    });
    let result = capped("generous", &bytes);
    assert_eq!(result.code, 0, "{}", result.stdout);
}
