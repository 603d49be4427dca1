//! Long polynomials modulo p^W, against exact ones.

use super::*;

#[test]
fn a_homogeneous_sum_is_the_sum_of_its_terms() {
    let (mut random, modulus) = (Random(17), Natural::from(3u8).pow(50));
    let reduce = |p: &Polynomial| Modular::reduce(p, &modulus);
    let (a, b) = (polynomial(&[3, -1, 4]), polynomial(&[-2, 7, 0, 1]));
    for n in 1..14 {
        let c: Vec<_> = (0..n).map(|_| Rational::from(random.between(-99, 99)) >> 3u8).collect();
        let (mut sum, mut power) = (Polynomial::ZERO, polynomial(&[1]));
        for c in &c {
            (sum, power) = (sum * &b + power.scaled(c), power * &a);
        }
        let [a, b] = [&a, &b].map(|base| Powers::new(reduce(base), n));
        assert!(Modular::homogeneous(&c, &a, &b) == reduce(&sum));
    }
}

#[test]
fn the_values_at_roots_of_unity_are_those_of_horners_rule() {
    let mut random = Random(18);
    for (p, generator) in [(3u64, 2u8), (7, 3), (13, 2)] {
        let modulus = Natural::from(p).pow(9);
        let zeta = Natural::from(generator).mod_pow(Natural::from(p).pow(8), &modulus);
        let roots: Vec<_> = (0..p - 1).map(|k| (&zeta).pow(k) % &modulus).collect();
        for length in [0, 1, 5, 40] {
            let exact: Polynomial = (0..length).map(|_| random.between(-999, 999).into()).collect();
            let values = roots.iter().map(|x| residue(&exact.at(&x.into()), &modulus).unwrap());
            let found = Modular::reduce(&exact, &modulus).at_roots_of_unity(&roots);
            assert_eq!(found, Vec::from_iter(values));
        }
    }
}
