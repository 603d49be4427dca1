//! Section 9: disks left out, false constants, and false series and tails.

use quadchab_check::certificate::*;

use crate::draft::*;
use crate::frobenius::make_vacuous;

/// Keeps the first coefficients of a series, with this tail.
fn cut(c: &mut Draft, disk: usize, length: usize, tail: i64) {
    c.disk(disk).series.truncate(length);
    c.disk(disk).tail = tail;
}

/// An elliptic proof with so few digits that no digit of α is known, and with claims to match.
pub fn starved() -> Draft {
    let mut c = real("elliptic");
    c.chabauty().digits = 1;
    blur(c.chabauty().logarithms.iter_mut().flatten(), 5, -9);
    blur(c.frobenius().matrix.iter_mut().flatten(), 5, -9);
    let Quadratic { dual_basis, heights, alpha, probes, .. } = c.quadratic();
    blur(dual_basis.iter_mut().flatten(), 5, 1);
    blur(heights.iter_mut().flatten(), 5, -9);
    blur([&mut alpha[0], &mut probes[0].at_p], 5, -9);
    blur([c.tau(0)], 5, -9);
    blur(c.integrals(0), 5, -9);
    blur(&mut c.disk(0).series, 5, -9);
    c
}

forgeries! {
    "9.1" {
        no_disks: real("elliptic"), "x ≡ 0 is missing", |c| c.disks().clear();
        the_first_disk_left_out: real("elliptic"), "x ≡ 0 is missing", |c| (c.disks().remove(0), c.deny(0));
        the_last_disk_left_out: real("elliptic"), "x ≡ 4 is missing", |c| (c.disks().pop(), c.deny(4), c.deny(-1));
        a_weierstrass_disk_left_out: real("double"), "x ≡ 1 is missing", |c| (c.disks().remove(1), c.deny(6));
        one_disk_for_another: real("elliptic"), "x ≡ 1 is missing", |c| *c.disk(1) = c.disk(0).clone();
        disks_out_of_order: real("elliptic"), "out of place", |c| c.disks().swap(1, 2);
        a_disk_too_many: real("elliptic"), "too many", |c| repeat(c.disks(), 3);
        an_ordinary_disk_as_weierstrass: real("elliptic"), "x ≡ 1", |c| c.disk(1).centre = Centre::Weierstrass(1);
        a_weierstrass_disk_as_ordinary: real("double"), "x ≡ 1", |c| {
            c.disk(1).centre = c.disk(0).centre.clone();
            c.base(1).x = int(1);
        };
        a_weierstrass_residue_that_is_not_reduced: real("double"), "x ≡ 1", |c| c.disk(1).centre = Centre::Weierstrass(6);
        infinity_for_an_affine_disk: real("linear"), "x ≡ 2", |c| c.disks().remove(1);
        infinity_left_out: real("linear"), "∞ is missing", |c| c.disks().pop();
        an_affine_disk_for_infinity: real("linear"), "∞ is missing", |c| *c.disk(2) = c.disk(1).clone();
        infinity_twice: real("linear"), "too many", |c| repeat(c.disks(), 2);
        infinity_in_a_quadratic_proof: real("elliptic"), "too many", |c| {
            repeat(c.disks(), 3);
            c.disk(4).centre = Centre::Infinity;
        };
        a_base_point_off_the_curve: real("torsion"), "not on the curve", |c| c.base(0).y = 1;
        a_base_point_that_is_not_reduced: real("elliptic"), "not on the curve", |c| c.base(2).y += 5;
    }
    "9.2" {
        a_false_integral: real("torsion"), "integrals disagrees", |c| nudge(&mut c.integrals(0)[0], 5);
        a_false_last_integral: real("genus2"), "integrals disagrees", |c| nudge(&mut c.integrals(1)[3], 3);
        no_integrals: real("elliptic"), "0 entries", |c| c.integrals(0).clear();
        the_opposite_base_point: real("elliptic"), "integrals disagrees", |c| c.base(0).y = 4;
        another_base_point: real("elliptic"), "integrals disagrees", |c| c.base(0).x = int(10);
        integrals_from_an_identity_that_says_nothing: real("torsion"), "singular", |c| {
            make_vacuous(c);
            blur(c.frobenius().matrix.iter_mut().flatten(), 5, -2);
        };
        integrals_beyond_the_identity: real("torsion"), "known to O(p^7)", |c| {
            c.coarsen_frobenius(9);
            blur(c.frobenius().matrix.iter_mut().flatten(), 5, 7);
        };
        integrals_beyond_the_ladder: real("elliptic"), "by the ladder", |c| c.ladder(0).as_mut().unwrap().digits = 8;
        a_false_tau: real("unit-root"), "τ disagrees", |c| nudge(c.tau(5), 11);
        a_false_tau_at_a_weierstrass_point: real("double"), "τ disagrees", |c| nudge(c.tau(1), 5);
        no_ladder: real("elliptic"), "ladder belongs", |c| *c.ladder(0) = None;
        a_ladder_on_a_weierstrass_disk: real("double"), "ladder belongs", |c| *c.ladder(1) = *c.ladder(0);
        a_vanishing_integral_at_full_rank: real("elliptic"), "suit the method", |c| c.disk(0).function = Function::Vanishing(0);
        rho_in_a_linear_proof: real("linear"), "suit the method",
            |c| c.disk(1).function = Function::Rho { tau: Padic(whole(0), 0), ladder: None };
        the_integral_of_a_pivot: real("linear"), "no vanishing integral", |c| c.disk(0).function = Function::Vanishing(0);
        an_integral_of_the_second_kind: real("torsion"), "no vanishing integral", |c| c.disk(0).function = Function::Vanishing(1);
    }
    "9.3" {
        no_series: real("elliptic"), "empty", |c| c.disk(0).series.clear();
        a_false_constant: real("elliptic"), "disk x ≡ 4: the coefficient of t^0", |c| nudge(&mut c.disk(3).series[0], 5);
        a_false_last_coefficient: real("elliptic"), "t^9 disagrees", |c| nudge(&mut c.disk(3).series[9], 5);
        a_false_weierstrass_series: real("double"), "t^1 disagrees", |c| nudge(&mut c.disk(1).series[1], 5);
        a_false_series_at_infinity: real("linear"), "disk at ∞: the coefficient of t^2", |c| nudge(&mut c.disk(2).series[2], 3);
        a_false_coefficient_far_out: real("torsion"), "t^40 disagrees", |c| {
            c.disk(0).series.resize(41, Padic(whole(0), 8));
            nudge(&mut c.disk(0).series[40], 5);
        };
        the_series_of_another_integral: real("excluded"), "disagrees", |c| c.disk(0).function = Function::Vanishing(1);
        a_digit_that_is_not_known: real("torsion"), "known to O(p^8)", |c| c.disk(1).series[0].1 = 9;
        // b(10) = 10 + 0 − 2.
        a_tail_out_of_range: real("torsion"), "out of range", |c| c.disk(0).tail = -65537;
        a_precision_out_of_range: real("torsion"), "out of range", |c| c.disk(0).series[0] = Padic(whole(0), 65537);
        the_greatest_precision: real("torsion"), "disagrees", |c| c.disk(0).series[0] = Padic(whole(0), 65536);
        a_tail_one_too_high: real("elliptic"), "bound is O(p^8)", |c| c.disk(0).tail += 1;
        a_short_series_with_its_old_tail: real("elliptic"), "bound is O(p^2)", |c| cut(c, 0, 2, 8);
        // b(14) = 14 − 1 − 2, because α has the valuation −1.
        a_tail_that_ignores_alpha: real("double"), "bound is O(p^11)", |c| c.disk(0).tail += 1;
        a_tail_that_rests_on_unknown_digits: starved(), "too little known", |_| ();
        // b(7) = 7 − 2, but b(8) = 8 − 4.
        a_tail_that_ignores_the_next_power_of_p: real("large"), "bound is O(p^4)", |c| cut(c, 0, 7, 5);
        // b(3) = 6 − 2 and b(4) = 8 − 4.
        a_ramified_tail_one_too_high: real("large"), "bound is O(p^4)", |c| cut(c, 1, 3, 5);
    }
}
