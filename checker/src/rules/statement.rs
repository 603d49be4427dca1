//! The statement is what the proof has shown (SPEC.md, rules 7.4 and 12.1).

use super::*;

/// Rule 7.4: there is no wanted point over one completion of Q. The prime has been verified.
pub fn obstruction(model: &Model, statement: &Statement, place: &Place) -> Checked {
    require!(place.spare.is_empty(), "7.4", "an obstruction has spare charts")?;
    LocalValues::new(model, place)?;
    require!(place.values.is_empty(), "7.4", "there are local points")?;
    let Statement { rank_at_most, points, complete, bound, rational_points, .. } = statement;
    let empty = points.is_empty() && *complete && *bound == 0;
    let plain = rank_at_most.is_none() && rational_points.is_none();
    require!(empty && plain, "7.4", "the statement is not that of an obstruction")
}

impl Setting<'_> {
    /// Rule 12.1: the points, the bound and the completeness. Every fate has been verified.
    pub fn conclusion(&self, statement: &Statement) -> Checked {
        let (recognised, open) = self.findings();
        self.local.iter().try_for_each(|place| place.spare_charts_used(&recognised))?;
        let wanted = recognised.iter().filter(|&x| is_integer(&(x / &self.model.spacing)));
        let (points, complete) = (self.points_above(wanted), open == 0);
        let bound: u64 = fit(points.len() + 2 * open);
        let listed = statement.points == points;
        require!(listed, "12.1", "the points are not those that the proof finds")?;
        require!(statement.complete == complete, "12.1", "`complete` should be {complete}")?;
        require!(statement.bound == bound, "12.1", "the bound should be {bound}")?;
        let rational = (self.is_linear() && complete).then(|| self.points_above(recognised.iter()));
        let same = statement.rational_points == rational;
        require!(same, "12.1", "the rational points are not those that the proof finds")
    }

    /// The recognised x, and the sum of the counts of the open balls.
    fn findings(&self) -> (BTreeSet<Rational>, usize) {
        let (mut recognised, mut open) = (BTreeSet::new(), 0);
        for disk in &self.proof.disks {
            if self.is_linear() && matches!(disk.centre, Centre::Weierstrass(_)) {
                recognised.extend(self.site(disk).rational_centre());
            }
            disk.roots().for_each(|root| match &root.fate {
                Fate::Open => open += root.count,
                Fate::Point(x) | Fate::Double { x, .. } => _ = recognised.insert(x.0.clone()),
                Fate::Excluded(_) | Fate::Large | Fate::Sieved(_) => {}
            });
        }
        (recognised, open)
    }

    /// The points above some recognised x, sorted, in the user's coordinates.
    fn points_above<'a>(&self, abscissas: impl Iterator<Item = &'a Rational>) -> Vec<(Rat, Rat)> {
        let both = |x| {
            let y = self.model.ordinate(x).expect("a recognised x is on the curve");
            [self.model.user_point(x, &y), self.model.user_point(x, &-y)]
        };
        Vec::from_iter(BTreeSet::from_iter(abscissas.flat_map(both)))
    }
}
