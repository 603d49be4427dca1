//! Section 10: roots that are hidden, miscounted or given a false fate.

use quadchab_check::certificate::*;

use crate::draft::*;
use crate::series::starved;

/// The fate of a double root at x, with these A and B.
fn double(x: i128, a: Vec<Rat>, b: &[i128]) -> Fate {
    Fate::Double { x: whole(x), a, b: wholes(b) }
}

/// The fate of the true double root of y² = x³ + 9.
fn at_zero() -> Fate {
    double(0, wholes(&[3]), &[1])
}

/// Claims rank 0, and takes f₁ on the disk of x = 0. Its Î is z/3 + …, which vanishes at the centre.
fn root_at_a_centre(c: &mut Draft) {
    c.statement.rank_at_most = Some(0);
    let proof = c.chabauty();
    (proof.generators, proof.anchor, proof.logarithms) = (vec![], None, vec![]);
    (*c.multiples(), *c.pivots()) = (vec![], vec![]);
    (c.disk(0).series, c.disk(0).tail) = (vec![Padic(whole(0), 3), Padic(whole(484), 3)], 3);
    (*c.polygon(0, 0), *c.roots(0, 0)) = (vec![(0, 3), (1, 2)], vec![ball(0, 1, 1, point(0))]);
}

/// Widens a listed ball to this depth.
pub fn widen(root: &mut Root, p: i128, depth: u32) {
    root.residue.0 %= int(p.pow(depth)).0;
    root.depth = depth;
}

forgeries! {
    "10.1" {
        no_solutions: real("elliptic"), "0 entries", |c| c.disk(3).solutions.clear();
        no_solutions_in_a_linear_proof: real("linear"), "0 entries", |c| (c.disk(0).solutions.clear(), c.deny(0));
        a_tuple_left_out: real("elliptic"), "1 entries", |c| c.disks().iter_mut().for_each(|disk| _ = disk.solutions.pop());
        tuples_out_of_order: real("elliptic"), "polygon", |c| c.disk(2).solutions.swap(0, 1);
        no_polygon: real("elliptic"), "polygon", |c| c.polygon(2, 0).clear();
        a_polygon_that_ends_early: real("elliptic"), "polygon", |c| (c.polygon(0, 0).pop(), c.roots(0, 0).clear(), c.deny(0));
        a_false_height: real("elliptic"), "polygon", |c| c.polygon(0, 1)[0].1 = 3;
        a_vertex_left_out: real("genus2"), "polygon", |c| c.polygon(0, 1).remove(1);
        a_vertex_inside_an_edge: real("genus2"), "polygon", |c| c.polygon(1, 0).insert(1, (1, 0));
        so_few_digits_that_all_agrees: real("elliptic"), "unknown", |c| blur(&mut c.disk(0).series, 5, 1);
        a_later_coefficient_that_may_tie: real("elliptic"), "unknown", |c| blur([&mut c.disk(0).series[4]], 5, 1);
        a_constant_that_may_be_larger: real("elliptic"), "unknown", |c| blur([&mut c.disk(0).series[0]], 5, 0);
        a_tail_that_may_tie: real("elliptic"), "unknown", |c| c.disk(0).tail = 1;
        a_low_tail_needs_no_digit_of_alpha: starved(), "unknown", |c| c.disk(0).tail = -9;
        only_the_constant_term: real("elliptic"), "unknown", |c| {
            c.disk(0).series.truncate(1);
            (c.disk(0).tail, *c.polygon(0, 0), *c.roots(0, 0)) = (1, vec![(0, 1)], vec![]);
        };
    }
    "10.2" {
        a_ball_where_there_is_no_root: real("elliptic"), "more balls", |c| c.roots(2, 0).push(ball(0, 1, 1, Fate::Open));
        one_ball_for_two_roots: real("genus2"), "do not rise", |c| *c.root(0, 1) = c.roots(0, 1)[1].clone();
        balls_out_of_order: real("genus2"), "do not rise", |c| c.roots(0, 1).swap(0, 1);
        // Both balls hold only the root −1, and their counts add up to the disk's.
        one_ball_inside_another: real("genus2"), "contains another", |c| *c.root(0, 1) = ball(2, 1, 1, point(0));
        a_ball_beside_its_root: real("elliptic"), "has the count 0", |c| c.root(0, 1).residue.0 += int(5i128.pow(6)).0;
        an_empty_ball: real("elliptic"), "has the count 0", |c| *c.root(0, 1) = ball(1, 1, 0, Fate::Open);
        one_root_counted_twice: real("genus2"), "has the count 1", |c| (c.roots(0, 1).pop(), c.root(0, 1).count = 2);
        two_roots_counted_once: real("genus2"), "has the count 2", |c| *c.roots(0, 1) = vec![ball(0, 0, 1, point(0))];
        a_double_root_counted_once: real("double"), "has the count 2", |c| c.root(0, 3).count = 1;
        a_digit_that_is_not_known: real("elliptic"), "unknown", |c| c.root(0, 1).depth += 1;
        a_digit_that_the_tail_hides: real("elliptic"), "unknown", |c| c.disk(0).tail -= 1;
        a_residue_equal_to_its_modulus: real("elliptic"), "not reduced", |c| *c.root(0, 1) = ball(5, 1, 1, Fate::Open);
        a_negative_residue: real("elliptic"), "not reduced", |c| c.root(0, 0).residue = int(-1);
    }
    "10.3" {
        a_real_point_left_out: real("elliptic"), "is not listed", |c| (c.roots(1, 1).clear(), c.deny(11));
        the_same_on_a_weierstrass_disk: real("double"), "is not listed", |c| (c.roots(1, 3).clear(), c.deny(6));
        the_same_in_a_linear_proof: real("linear"), "not listed", |c| (c.roots(1, 0).clear(), c.deny(2));
        one_of_two_left_out: real("genus2"), "is not listed", |c| (c.roots(0, 1).pop(), c.deny(0));
        the_root_at_the_digit_zero_left_out: real("genus2"), "not listed", |c| c.roots(0, 1).remove(0);
        both_left_out: real("genus2"), "not listed", |c| (c.roots(1, 0).clear(), c.deny(1));
        a_double_root_left_out: real("double"), "not listed", |c| (c.roots(0, 3).clear(), c.deny(0));
        a_root_at_infinity_left_out: real("linear-genus3"), "not listed", |c| c.roots(3, 0).clear();
        a_root_at_a_centre_left_out: real("centres"), "not listed", |c| (root_at_a_centre(c), c.roots(0, 0).clear());
        an_open_root_left_out: real("elliptic"), "not listed", |c| {
            c.roots(0, 1).clear();
            (c.statement.complete, c.statement.bound) = (true, 12);
        };
    }
    "10.4" {
        a_point_that_hides_its_neighbour: real("genus2"), "not alone", |c| *c.roots(0, 1) = vec![ball(0, 0, 2, point(0))];
        no_point_above_x: real("elliptic"), "not on the curve", |c| c.root(0, 1).fate = point(5 + 5 * 46895);
        a_point_of_the_twist: real("torsion"), "not on the curve", |c| c.root(2, 0).fate = point(-2);
        one_point_for_another: real("elliptic"), "not in its ball", |c| c.hide(11, point(1));
        a_point_of_another_disk: real("elliptic"), "not in its ball", |c| *c.root(0, 1) = ball(0, 0, 1, point(1));
        a_point_one_digit_away: real("elliptic"), "not in its ball", |c| *c.root(1, 1) = ball(1, 1, 1, point(1));
        an_affine_point_at_infinity: real("linear-genus3"), "not in its ball", |c| c.root(3, 0).fate = point(4);
        the_point_zero_at_infinity: real("linear-genus3"), "not in its ball", |c| c.root(3, 0).fate = point(0);
        // x = 1 lies in the wider ball, but it is a root for the other tuple.
        a_point_of_another_tuple: real("elliptic"), "no chart at 3", |c| (*c.root(1, 1) = ball(0, 0, 1, point(1)), c.deny(11));
        a_point_of_the_child_chart: real("elliptic"), "no chart at 3", |c| (*c.root(1, 0) = ball(0, 0, 1, point(11)), c.deny(1));
        a_point_with_a_denominator: real("elliptic"), "not an integer", |c| *c.root(0, 0) = ball(0, 0, 1, Fate::Point(rat(5, 4)));
        the_centre_of_a_ramified_disk: real("centres"), "centre of a ramified disk", root_at_a_centre;
        an_unused_spare_chart: real("elliptic"), "spare chart", |c| c.place(2).spare.push(chart(3, 1, None));
    }
    "10.5" {
        a_simple_root_as_double: real("double"), "count 2", |c| c.roots(0, 2)[1].fate = at_zero();
        a_double_root_in_a_linear_proof: real("linear"), "needs ρ", |c| c.root(0, 0).fate = at_zero();
        a_double_root_on_a_weierstrass_disk: real("double"), "ordinary disk", |c| c.root(1, 3).fate = at_zero();
        a_double_root_off_the_curve: real("double"), "not on the curve", |c| c.root(0, 3).fate = double(5i128.pow(6), wholes(&[3]), &[1]);
        a_double_root_of_another_disk: real("double"), "not in its ball", |c| *c.roots(2, 1) = vec![ball(0, 0, 2, at_zero())];
        a_double_root_of_another_tuple: real("double"), "no chart", |c| *c.roots(0, 2) = vec![ball(0, 0, 2, at_zero())];
        a_constant_function: real("double"), "B or A(x) is 0", |c| c.root(0, 3).fate = double(0, wholes(&[3]), &[]);
        a_function_that_vanishes_at_both_points: real("double"), "B or A(x) is 0", |c| c.root(0, 3).fate = double(0, wholes(&[0, 3]), &[0, 1]);
        a_zero_on_top: real("double"), "zero on top", |c| c.root(0, 3).fate = double(0, wholes(&[3]), &[1, 0]);
        a_point_of_infinite_order: real("double"), "elsewhere", |c| *c.roots(2, 1) = vec![ball(0, 0, 2, double(3, wholes(&[6]), &[1]))];
        // (1, 0) has order 3, and A + y is its tangent. But the disk's other root is another one.
        a_simple_torsion_root_with_its_neighbour: real("simple-torsion"), "dρ",
            |c| *c.roots(1, 0) = vec![ball(0, 0, 2, double(1, vec![rat(5, 2), whole(-2)], &[1]))];
    }
    "10.6" {
        a_real_point_excluded: real("excluded"), "may vanish", |c| c.hide(0, Fate::Excluded(1));
        excluded_by_its_own_integral: real("excluded"), "may vanish", |c| c.root(1, 0).fate = Fate::Excluded(0);
        a_ball_too_wide_to_exclude: real("excluded"), "may vanish", |c| widen(c.root(1, 0), 3, 0);
        excluded_by_a_pivot: real("linear"), "no vanishing integral", |c| c.hide(2, Fate::Excluded(0));
        excluded_by_the_second_kind: real("excluded"), "no vanishing integral", |c| c.hide(0, Fate::Excluded(2));
        excluded_in_a_quadratic_proof: real("elliptic"), "no vanishing integral", |c| c.hide(11, Fate::Excluded(0));
    }
    "10.7" {
        a_torsion_point_as_large: real("torsion"), "holds the point", |c| c.hide(0, Fate::Large);
        a_positive_one: real("negative-torsion"), "holds the point x = 8", |c| c.hide(8, Fate::Large);
        a_negative_one: real("negative-torsion"), "holds the point x = -2", |c| c.hide(-2, Fate::Large);
        large_in_rank_one: real("elliptic"), "elliptic of rank 0", |c| c.root(0, 1).fate = Fate::Large;
        large_in_genus_two: real("excluded"), "elliptic of rank 0", |c| c.root(1, 0).fate = Fate::Large;
        // C = x³ − 176x − 896 and 4Δ = 2¹⁷, so β = 64, and 3⁴ < 2β < 3⁵.
        a_ball_too_wide_to_be_large: real("large"), "too wide", |c| widen(c.root(0, 0), 3, 3);
    }
}
