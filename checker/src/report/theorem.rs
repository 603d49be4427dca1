//! The verified statement as a theorem in words.

use super::{roots::*, *};

impl Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Certificate { statement, proof, .. } = &self.certificate;
        let Statement { denominator: Int(d), bound, .. } = statement;
        let (count, known) = (statement.points.len(), listing(&statement.points));
        let wanted = |noun: &str| match *d == 1 {
            true => format!("integral {noun}"),
            false => format!("rational {noun} with {d}x integral"),
        };
        let (all, these) = (wanted("points"), wanted(if count == 1 { "point" } else { "points" }));
        let status = match (statement.complete, statement.rank_at_most) {
            (true, Some(_)) => "complete, under the hypothesis below",
            (true, None) => "complete",
            (false, _) => "NOT proved complete",
        };
        let hypothesis = statement.rank_at_most.map_or("none".into(), |rank| {
            format!("the Jacobian has rank at most {rank} over Q. This is assumed, not proved")
        });
        writeln!(f, "Verified: the list of {all} is {status}.")?;
        writeln!(f, "Curve: {}\nHypothesis: {hypothesis}.", self.equation())?;
        write!(f, "Theorem: the curve has ")?;
        match proof {
            Proof::Obstruction { place, .. } => {
                writeln!(f, "no {all}, not even over Q_{}.", place.prime.0)?;
            }
            _ if statement.complete => writeln!(f, "exactly {count} {these}{known}")?,
            Proof::Chabauty(proof) => {
                writeln!(f, "at most {bound} {all}, with {count} known{known}")?;
                writeln!(f, "Any other such point has its x in one of these undecided balls:")?;
                let open = user_balls(&self.model, proof).into_iter().filter(|b| b.fate == "open");
                for UserBall { inverted, value, precision, .. } in open {
                    let name = if inverted { "1/x" } else { "x" };
                    writeln!(f, "  {name} = {value} + O({}^{precision})", proof.prime)?;
                }
            }
        }
        if let Some(all) = &statement.rational_points {
            writeln!(f, "Its affine rational points number exactly {}{}", all.len(), listing(all))?;
        }
        write!(f, "SHA-256: {}", self.sha256)
    }
}

impl Verified {
    pub(crate) fn equation(&self) -> String {
        let Statement { f, h, .. } = &self.certificate.statement;
        match &h[..] {
            [] => format!("y^2 = {}", polynomial(f)),
            [Int(one)] if *one == 1 => format!("y^2 + y = {}", polynomial(f)),
            _ => format!("y^2 + ({})*y = {}", polynomial(h), polynomial(f)),
        }
    }
}

pub fn points<'a>(points: impl IntoIterator<Item = &'a (Rat, Rat)>) -> String {
    joined(points.into_iter().map(|(x, y)| format!("({}, {})", x.0, y.0)), ", ")
}

/// The end of a sentence that announces the points, six to a line.
fn listing(all: &[(Rat, Rat)]) -> String {
    let lines = joined(all.chunks(6).map(points), ",\n  ");
    if all.is_empty() { ".".into() } else { format!(":\n  {lines}") }
}

/// A polynomial in x that is not 0, from the top down.
fn polynomial(coefficients: &[Int]) -> String {
    let term = |(i, Int(c)): (usize, &Int)| {
        let power = if i == 1 { "x".into() } else { format!("x^{i}") };
        match i {
            0 => c.to_string(),
            _ if *c == 1 => power,
            _ if *c == -1 => format!("-{power}"),
            _ => format!("{c}*{power}"),
        }
    };
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| c.0 != 0).map(term);
    joined(terms, " + ").replace("+ -", "- ")
}
