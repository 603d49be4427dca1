//! Each operation on balls contains the true result, and loses no digit that it need not.

use super::*;

#[test]
fn ring_operations_contain_the_true_result() {
    let mut random = Random(1);
    for field in fields() {
        for _ in 0..2000 {
            let ((a, x), (b, y)) = (random.ball(&field), random.ball(&field));
            assert_member(&x, &a);
            assert_member(&(&x + &y), &(&a + &b));
            assert_member(&(&x - &y), &(&a - &b));
            assert_member(&(&x * &y), &(&a * &b));
            assert_member(&x.power(5), &a.power(5));
            assert_member(&(&x * power(field.prime(), -3)), &a.shifted(-3));
            assert_eq!(a.inverse().is_some(), a.is_nonzero());
            a.inverse().iter().for_each(|inverse| assert_member(&x.inverse().unwrap(), inverse));
            if a.is_nonzero() {
                assert_eq!(valuation(&x, field.prime()), Some(a.valuation()));
            }
        }
    }
}

#[test]
fn no_digit_is_lost_needlessly() {
    let mut random = Random(2);
    for field in fields() {
        for _ in 0..500 {
            let (a, b) = (random.ball(&field).0, random.ball(&field).0);
            assert_eq!((&a + &b).precision(), a.precision().min(b.precision()));
            assert_eq!((&a + field.zero()).precision(), a.precision());
            assert_eq!((&a * field.integer(-1)).precision(), a.precision());
            assert!((&a * field.zero()).is_zero());
            if !a.is_zero() && !b.is_zero() {
                let best = (a.precision() + b.valuation()).min(b.precision() + a.valuation());
                assert_eq!((&a * &b).precision(), best);
            }
        }
    }
}

#[test]
fn comparisons_tell_false_from_unknown() {
    let field = Padics::new(5u8.into(), 6);
    let ball = |x: i64, precision| field.integer(x).with_error(precision);
    assert!(ball(7, 2).contains(&ball(32, 3)) && ball(7, 2).contains(&ball(32, 2)));
    assert!(!ball(32, 3).contains(&ball(7, 2)) && ball(32, 3).overlaps(&ball(7, 2)));
    assert!(!ball(7, 3).overlaps(&ball(32, 3)));
    assert!(!ball(25, 2).is_nonzero() && !ball(25, 2).is_zero() && ball(25, 3).is_nonzero());
    assert_eq!(ball(32, 2).residue(2), Some(7.into()));
    assert_eq!(ball(32, 2).residue(3), None);
    assert_eq!(ball(32, 4).shifted(-1).residue(1), None);
    assert_eq!(least_valuation(&[ball(25, 2), ball(25, 3)]), (2, true));
    assert_eq!(least_valuation(&[ball(25, 1), ball(25, 3)]), (1, false));
}

#[test]
fn a_ball_survives_a_change_of_working_precision() {
    let mut random = Random(3);
    let (wide, narrow) = (Padics::new(3u8.into(), 50), Padics::new(3u8.into(), 4));
    for _ in 0..200 {
        let ((a, x), (b, y)) = (random.ball(&wide), random.ball(&narrow));
        assert_member(&x, &narrow.adopt(&a));
        assert_member(&y, &wide.adopt(&b));
    }
    (1..200).for_each(|n| assert_member(&Rational::from_unsigneds(1, n), &narrow.reciprocal(n)));
}

#[test]
fn logarithms_agree_with_their_series() {
    let mut random = Random(4);
    for (p, digits) in [(3u8, 1), (3, 8), (3, 9), (3, 26), (3, 28), (5, 5), (5, 25), (11, 11)] {
        let field = Padics::new(p.into(), digits);
        for _ in 0..8 {
            let z = Rational::from(random.between(-99, 99) * i64::from(p));
            let series =
                (1..2 * digits + 9).map(|n| -z.power(n.unsigned_abs()) / Rational::from(n));
            let log = field.exact(&(Rational::from(1) - &z)).log().unwrap();
            assert_member(&series.sum(), &log);
            assert_eq!(log.precision(), digits);
        }
    }
}

#[test]
fn the_logarithm_is_a_homomorphism_that_kills_p() {
    let mut random = Random(5);
    for field in fields().iter().filter(|field| *field.prime() > 2 && *field.prime() < 200) {
        assert!(!field.integer(field.prime()).negated().log().unwrap().is_nonzero());
        for _ in 0..100 {
            let ((a, x), (b, y)) = (random.ball(field), random.ball(field));
            assert_eq!(a.log().is_some(), a.is_nonzero());
            if let Some((first, second)) = a.log().zip(b.log()) {
                assert!((first + second).contains(&field.exact(&(x * y)).log().unwrap()));
            }
        }
    }
}

#[test]
fn square_roots_are_the_ones_near_their_hints() {
    let mut random = Random(6);
    for field in fields() {
        let p = field.prime();
        for _ in 0..50 {
            let root = random.integral(p) * power(p, random.between(0, 3));
            let slope = valuation(&(&root + &root), p).unwrap();
            let near = &root + random.integral(p) * power(p, slope + 1);
            let ball = field.square_root(&root.power(2), &near).unwrap();
            assert_member(&root, &ball);
            assert_eq!(ball.precision() - ball.valuation(), field.digits());
        }
    }
}

#[test]
fn hensel_lifting_demands_its_condition() {
    let two = 2u8.into();
    // 5 ≡ 1 modulo 4, but is no square in Q_2.
    assert_eq!(lift_root(&polynomial(&[-5, 0, 1]), &1.into(), &two, 9), None);
    assert_eq!(lift_root(&polynomial(&[0, 0, 1]), &0.into(), &two, 9), None);
    let root = lift_root(&polynomial(&[-17, 0, 1]), &1.into(), &two, 40).unwrap();
    assert!(vanishes_to(&(root.power(2) - Rational::from(17)), &two, 41));
    assert_eq!(residue(&root, &4u8.into()), Some(1u8.into()));
}

#[test]
fn a_ball_has_no_square_root_only_if_no_member_has_one() {
    let (mut random, mut refused) = (Random(19), 0);
    for field in fields().iter().filter(|field| *field.prime() > 2 && *field.prime() < 200) {
        let p = field.prime();
        let non_residue = (2u8..).find(|&n| Natural::from(n).jacobi_symbol(p) == -1).unwrap();
        for _ in 0..300 {
            let root = random.integral(p) * power(p, random.between(-2, 3));
            let ball = field.exact(&root.power(2)).with_error(random.between(-5, 12));
            let found = ball.square_root().unwrap();
            let near = |root: Rational| vanishes_to(&(root - found.centre()), p, found.precision());
            assert!(near(-&root) || near(root));
            assert!(found.power(2).precision() >= ball.precision());
            for twist in [field.integer(non_residue), field.integer(p)] {
                assert_eq!((&ball * twist).square_root().is_none(), ball.is_nonzero());
            }
            refused += usize::from(ball.is_nonzero());
        }
    }
    assert!(refused > 500);
}

#[test]
fn the_normal_form_is_the_least_member() {
    let mut random = Random(20);
    for p in [2u8, 3, 11].map(Natural::from) {
        for _ in 0..300 {
            let x = random.integral(&p) * power(&p, random.between(-3, 3));
            let n = random.between(-4, 6);
            let normal = normal_form(&x, &p, n);
            assert!(vanishes_to(&(x - &normal), &p, n) && normal >= 0 && normal < power(&p, n));
            assert!(is_integer(&(normal * power(&p, 3))));
        }
    }
}
