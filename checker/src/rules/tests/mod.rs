//! The steps of the rules, against exact arithmetic and brute force.

mod bounds;
mod charts;
mod conditions;
mod heights;

use super::*;

/// The monic model of y² + h(x)y = f(x), if that is in scope.
pub fn curve(f: &[i64], h: &[i64]) -> Option<Model> {
    let [f, h] = [f, h].map(|list| list.iter().map(|&c| Int(c.into())).collect());
    let (denominator, points) = (Int(1.into()), Vec::new());
    let statement = Statement {
        f,
        h,
        denominator,
        rank_at_most: None,
        points,
        complete: false,
        bound: 0,
        rational_points: None,
    };
    Model::new(&statement).ok()
}
