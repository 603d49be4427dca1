//! The estimate of the work is part of the format. If it rose, a certificate that once verified
//! could pass the limit. So its values are kept here, and may fall but never rise.

use super::*;

/// Each sample with its estimate, and with that of a copy whose hints are swollen.
const ESTIMATES: &[(&str, u128, u128)] = &[
    ("obstruction", 252_720, 1_745_856),
    ("large", 3_148_204, 46_662_908),
    ("excluded", 9_589_104, 98_095_280),
    ("double", 23_601_764, 220_253_840),
    ("centres", 21_646_280, 1_586_692_520),
    ("primality", 7_150_016, 54_426_336),
    ("spare", 82_066_170, 519_940_698),
    ("genus3", 268_621_164, 31_429_070_316),
    ("sieve-elliptic", 16_758_202, 78_038_792),
    ("sieve-weierstrass", 69_634_068, 327_772_240),
    ("sieve-genus2", 94_459_066, 2_068_636_234),
    ("sieve-infinity", 198_613_544, 10_565_645_048),
    ("sieve-pointless", 95_277_184, 1_557_911_872),
];

fn swell_place(place: &mut Place) {
    place.prime.0 <<= 70u8;
    for chart in &mut place.charts {
        (chart.centre.0, chart.depth) = (Integer::from(1) << 300u16, chart.depth + 2);
        if let Some(Sample { x, y, .. }) = &mut chart.sample {
            (x.0, y.0) = (Integer::from(1) << 400u16, Integer::from(1) << 500u16);
        }
    }
}

fn swell_disk(disk: &mut Disk) {
    disk.series.resize(disk.series.len() * 7, Padic(Rat(0.into()), 0));
    if let Centre::Ordinary { point, .. } = &mut disk.centre {
        point.x.0 = Integer::from(1) << 600u16;
    }
    for root in disk.solutions.iter_mut().flat_map(|solutions| &mut solutions.roots) {
        root.depth += 50;
        if let Fate::Point(x) | Fate::Double { x, .. } = &mut root.fate {
            x.0 = Rational::from(1) << 700u16;
        }
        if let Fate::Double { a, .. } = &mut root.fate {
            a.resize(5, Rat(1.into()));
        }
    }
}

/// Lengthens each kind of hint by its own amount, so that every size shows in the estimate.
fn swell(Certificate { statement, proof, .. }: &mut Certificate) {
    statement.f[0].0 += Integer::from(1) << 200u8;
    statement.denominator.0 <<= 20u8;
    let proof = match proof {
        Proof::Obstruction { place, .. } => return swell_place(place),
        Proof::Chabauty(proof) => proof,
    };
    (proof.digits, proof.frobenius.digits) = (proof.digits + 60, proof.frobenius.digits + 200);
    proof.anchor.iter_mut().for_each(|point| point.x.0 = Integer::from(1) << 800u16);
    proof.generators.iter_mut().for_each(|e| e.u[0].0 = Rational::from(1) << 900u16);
    proof.disks.iter_mut().for_each(swell_disk);
    match &mut proof.method {
        Method::Linear { multiples, .. } => multiples.iter_mut().for_each(|m| m.factor += 2),
        Method::Quadratic(method) => {
            let factors = vec![(Int(2.into()), Int(3.into())); 3];
            method.primality.push(Pocklington { prime: Int(Integer::from(1) << 999u16), factors });
            method.places.iter_mut().for_each(swell_place);
        }
    }
}

#[test]
fn the_estimates_of_the_samples() {
    let estimates = ESTIMATES.iter().map(|&(name, ..)| {
        let path = format!("{}/tests/certificates/{name}.cbor", env!("CARGO_MANIFEST_DIR"));
        let file = std::fs::read(path).unwrap();
        let mut certificate = ciborium::from_reader(&file[..]).unwrap();
        let plain = work::estimate(&certificate, file.len()).unwrap();
        swell(&mut certificate);
        (name, plain, work::estimate(&certificate, file.len()).unwrap())
    });
    assert_eq!(Vec::from_iter(estimates), ESTIMATES);
}

#[test]
fn the_modulus_of_a_sieve_leaves_out_the_multiplier() {
    let step = Step { prime: 7, multiplier: 10, character: 3, index: 1, survivors: 0 };
    let sieve = Sieve { exponents: vec![(7, 8)], saturation: vec![], depth: 2, steps: vec![step] };
    assert_eq!(sieve_modulus(5, &sieve), Ok(25 * 4 * 3));
}
