//! The report gives what was verified, in the user's model.

use sha2::{Digest, Sha256};

use crate::draft::*;
use crate::roots::widen;
use crate::verdict::{Submission, forge};

#[track_caller]
fn assert_reports(certificate: impl Submission, entry: &str) {
    let report = certificate.verdict().unwrap().to_json();
    assert!(report.contains(entry), "{report}");
}

#[test]
fn the_hash_and_whether_the_list_is_complete() {
    for (name, complete) in [("sieve-genus2", true), ("genus2", false)] {
        let verified = file(name).verdict().unwrap();
        assert_eq!(verified.sha256(), format!("{:x}", Sha256::digest(file(name))));
        assert_eq!(verified.is_complete(), complete);
    }
}

#[test]
fn the_bound_of_the_paper() {
    // 2·|T|·ΣΥ is 2·2·(1 + 1 + 4 + 1) with μ = 0, and 2·4·(4 + 2 + 5) with μ = −1.
    for (name, bound) in [("elliptic", "28"), ("double", "88"), ("linear", "null")] {
        assert_reports(file(name), &format!(r#""paper_bound":{bound},"#));
    }
}

#[test]
fn a_generator() {
    // The point (2, −2) of y² + y = x³ − x² − 2x + 2.
    assert_reports(file("elliptic"), r#""generators":[{"u":["-2","1"],"v":["-2"]}]"#);
}

#[test]
fn alpha_does_not_depend_on_the_denominator() {
    // This is α for the same curve with D = 1, where the monic model has the user's forms.
    assert_reports(file("denominator"), r#""alpha":[{"value":"304/3","#);
}

#[test]
fn a_ball_near_infinity_is_given_for_x() {
    // The ball is 1/X = 9·10426 + O(3¹¹) with X = −4x, and −4·3056·10426 ≡ 1 (mod 3⁹).
    assert_reports(file("linear-genus3"), r#"{"x":{"value":"3056/9","prec":7},"#);
    let mut c = real("linear-genus3");
    widen(c.root(3, 0), 3, 1);
    assert_reports(c, r#"{"x":{"value":"2/9","prec":-1},"#);
}

#[test]
fn a_ball_that_holds_infinity_is_given_for_the_inverse() {
    let verified = forge(real("linear-genus3"), |c| widen(c.root(3, 0), 3, 0)).unwrap();
    let (report, theorem) = (verified.to_json(), verified.to_string());
    assert!(report.contains(r#"{"x_inverse":{"value":"0","prec":2},"#), "{report}");
    assert_eq!(report.matches("x_inverse").count(), 1, "{report}");
    assert!(theorem.contains("\n  1/x = 0 + O(3^2)\n"), "{theorem}");
}

#[test]
fn a_ball_around_zero_is_not_inverted() {
    assert!(!file("genus2").verdict().unwrap().to_json().contains("x_inverse"));
}

#[test]
fn the_equation() {
    let curve = |c: Draft| c.verdict().unwrap().to_string().lines().nth(1).unwrap().to_owned();
    assert_eq!(curve(real("sieve-pointless")), "Curve: y^2 = x^5 + x^4 - x^2 - x - 1");
    // The substitution of y + 1 for y leaves the monic model as it is.
    let mut c = real("obstruction");
    (c.statement.f, c.statement.h) = (ints(&[-1, 1, 0, 1]), ints(&[3]));
    assert_eq!(curve(c), "Curve: y^2 + (3)*y = x^3 + x - 1");
}
