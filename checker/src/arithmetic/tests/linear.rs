//! Matrices and polynomials, exactly and over balls.

use super::*;

fn random_polynomial(random: &mut Random, length: i64) -> Polynomial<Rational> {
    (0..length).map(|_| random.between(-9, 9).into()).collect()
}

/// Laplace's expansion.
fn determinant(rows: &[Vec<Rational>]) -> Rational {
    let Some((first, rest)) = rows.split_first() else { return 1.into() };
    let minor =
        |j: usize| rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Vec<_>>();
    first
        .iter()
        .enumerate()
        .rev()
        .fold(0.into(), |sum: Rational, (j, c)| c * determinant(&minor(j)) - sum)
}

#[test]
fn an_inverse_over_balls_contains_the_true_inverse() {
    let (mut random, mut inverted) = (Random(7), 0);
    for field in fields() {
        for size in (0..200).map(|k| 1 + k % 4) {
            let row = |_| (0..size).map(|_| random.ball(&field)).unzip();
            let (balls, members): (Vec<Vec<Ball>>, Vec<Vec<Rational>>) = (0..size).map(row).unzip();
            let (balls, members) = (Matrix(balls), Matrix(members));
            let square = &members * &members;
            square
                .entries()
                .zip((&balls * &balls).entries())
                .for_each(|(x, ball)| assert_member(x, ball));
            let Some(inverse) = balls.inverse() else { continue };
            let exact = members.inverse().expect("a non-zero ball holds no zero determinant");
            assert_eq!(&exact * &members, Matrix::identity(size, &Rational::from(1)));
            exact.entries().zip(inverse.entries()).for_each(|(x, ball)| assert_member(x, ball));
            inverted += 1;
        }
    }
    assert!(inverted > 500);
}

#[test]
fn the_pivots_multiply_to_the_determinant() {
    let mut random = Random(8);
    for size in (0..300).map(|k| 1 + k % 4) {
        let rows: Vec<Vec<Rational>> =
            (0..size).map(|_| (0..size).map(|_| random.between(-2, 2).into()).collect()).collect();
        let pivots = Matrix(rows.clone()).solve(&Matrix(Vec::new())).map(|(pivots, _)| pivots);
        assert_eq!(
            pivots.map_or(0.into(), |list| list.iter().product::<Rational>().abs()),
            determinant(&rows).abs()
        );
    }
}

#[test]
fn pivoting_keeps_every_digit_of_a_unimodular_matrix() {
    let field = Padics::new(5u8.into(), 6);
    let matrix = Matrix(
        vec![vec![125, 1], vec![1, 1]]
            .into_iter()
            .map(|row| row.into_iter().map(|c| field.integer(c)).collect())
            .collect(),
    );
    assert!(matrix.inverse().unwrap().entries().all(|c| c.precision() >= 6));
}

#[test]
fn polynomial_identities_hold() {
    let mut random = Random(9);
    for k in 0..300 {
        let (a, b) =
            (random_polynomial(&mut random, k % 7), random_polynomial(&mut random, 1 + k % 4));
        let [x, s] = [0, 1].map(|_| Rational::from(random.between(-5, 5)));
        assert_eq!((&a * &b).at(&x), a.at(&x) * b.at(&x));
        assert_eq!(a.translated(&s).at(&x), a.at(&(&x + &s)));
        assert_eq!(a.dilated(&s).at(&x), a.at(&(&x * &s)));
        assert_eq!((&a * &b).derivative(), a.derivative() * &b + &a * b.derivative());
        let Some(monic) = b.monic() else { continue };
        assert_eq!(a.quotient(&monic) * &monic + a.remainder(&monic), a);
        assert!(a.remainder(&monic).len() < monic.len());
        let common = polynomial(&[k % 3, 1]);
        let (left, right) = (&monic * &common, &a * &common);
        let (gcd, cofactor) = left.half_extended_gcd(&right);
        assert!(
            gcd.remainder(&common).is_empty()
                && left.remainder(&gcd).is_empty()
                && right.remainder(&gcd).is_empty()
        );
        let excess = cofactor * &left - &gcd;
        assert!(right.monic().map_or(excess.clone(), |right| excess.remainder(&right)).is_empty());
    }
}

#[test]
fn division_modulo_a_polynomial_contains_the_true_quotient() {
    let (mut random, mut divided) = (Random(10), 0);
    for field in fields() {
        for degree in (0..60).map(|k| k % 4) {
            let roots: Vec<Rational> = (0..degree).map(|_| random.between(-6, 6).into()).collect();
            let u = roots.iter().fold(polynomial(&[1]), |u, root| u * Polynomial::linear(root));
            let (a, b) = (random_polynomial(&mut random, 5), random_polynomial(&mut random, 3));
            let product: Rational = roots.iter().map(|root| b.at(root)).product();
            let embed = |p: &Polynomial<Rational>| p.map(|c| field.exact(c));
            let balls = embed(&b).divide_modulo(&embed(&u), [&embed(&a)]);
            let Some((resultant, [quotient])) = b.divide_modulo(&u, [&a]) else {
                assert!(product == 0 && balls.is_none());
                continue;
            };
            assert_eq!((&resultant).abs(), product.abs());
            assert!((&quotient * &b - &a).remainder(&u).is_empty());
            let Some((ball, [balls])) = balls else { continue };
            assert_member(&resultant.power(2), &ball.power(2));
            let exact = quotient.padded(fit(degree), &0.into());
            exact
                .iter()
                .zip(balls.padded(fit(degree), &field.zero()))
                .for_each(|(x, ball)| assert_member(x, &ball));
            divided += 1;
        }
    }
    assert!(divided > 400);
}
