//! Seeded tests of the arithmetic against exact rationals.

mod balls;
pub mod cantor;
mod linear;
mod modular;
mod series;

use super::*;

/// Knuth's linear congruential generator.
pub struct Random(pub u64);

impl Random {
    /// A number in low..=high.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + fit::<i64>(self.0 >> 24) % (high - low + 1)
    }

    /// A p-integral rational.
    pub fn integral(&mut self, p: &Natural) -> Rational {
        let denominator =
            Rational::from(self.between(0, 9)) * Rational::from(p) + Rational::from(1);
        Rational::from(self.between(-1 << 30, 1 << 30)) / denominator
    }

    /// A random ball with a random member. It may be wide, around 0, or exactly 0.
    fn ball(&mut self, field: &Padics) -> (Ball, Rational) {
        let p = field.prime();
        if self.between(0, 15) == 0 {
            return (field.zero(), 0.into());
        }
        // Small numerators make sums cancel often.
        let unit =
            if self.between(0, 1) == 0 { self.between(-2, 2).into() } else { self.integral(p) };
        let centre = unit * power(p, self.between(-2, 2));
        let precision = self.between(-2, field.digits() + 3);
        (
            field.exact(&centre).with_error(precision),
            centre + self.integral(p) * power(p, precision),
        )
    }
}

/// Fields whose units fit in a word, and fields whose units do not.
fn fields() -> Vec<Padics> {
    let large = (Natural::from(1u8) << 89u8) - Natural::from(1u8);
    let small = [(2u8, 9), (2, 70), (3, 1), (3, 12), (5, 8), (11, 18), (11, 19), (101, 6)];
    small
        .map(|(p, digits)| Padics::new(p.into(), digits))
        .into_iter()
        .chain([Padics::new(large, 4)])
        .collect()
}

pub fn polynomial(coefficients: &[i64]) -> Polynomial<Rational> {
    coefficients.iter().map(|&c| c.into()).collect()
}

/// Compares exact numbers, so that the test does not lean on the ball arithmetic.
#[track_caller]
pub fn assert_member(x: &Rational, ball: &Ball) {
    let inside = if ball.is_zero() {
        *x == 0
    } else {
        vanishes_to(&(x - ball.centre()), ball.field().prime(), ball.precision())
    };
    assert!(
        inside,
        "{x} is not in {} + O({}^{})",
        ball.centre(),
        ball.field().prime(),
        ball.precision()
    );
}
