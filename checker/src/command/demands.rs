//! What a user may demand of a verified statement (SPEC.md, rule 12.2).

use super::*;

#[derive(clap::Args)]
pub struct Demands {
    /// Demand this curve: `[[f0,f1,...],[h0,...]]`, from the constant terms up
    #[arg(long, value_name = "COEFFICIENTS", value_parser = curve)]
    curve: Option<[Polynomial; 2]>,
    /// Demand that exactly these points, `[[x,y],...]`, are proved to be all of them
    #[arg(long, value_name = "LIST", value_parser = points)]
    points: Option<Points>,
    /// Demand that the statement follows from rank J(Q) <= R
    #[arg(long, value_name = "R")]
    rank: Option<usize>,
    /// Demand that the list of points is proved complete
    #[arg(long)]
    require_complete: bool,
}

type Points = Vec<(Rational, Rational)>;

impl Demands {
    /// Rule 12.2.
    pub fn met_by(&self, verified: Verified) -> Checked<Verified> {
        let Statement { f, h, rank_at_most, complete, .. } = &verified.certificate.statement;
        let curve = [f, h].map(|list| list.iter().map(Int::rational).collect());
        let same = self.curve.as_ref().is_none_or(|demanded| *demanded == curve);
        require!(same, "12.2", "the certificate is about another curve, {}", verified.equation())?;
        if let Some((r, s)) = self.rank.zip(*rank_at_most) {
            let why = format!("the certificate assumes rank ≤ {s}, which rank ≤ {r} does not give");
            require!(r <= s, "12.2", "{why}")?;
        }
        self.points.iter().try_for_each(|points| verified.compare_points(points))?;
        let demanded = self.require_complete || self.points.is_some();
        require!(*complete || !demanded, "12.2", "the list of points is not proved complete")?;
        Ok(verified)
    }
}

/// A list of lists of numbers. A number may stand in double quotes, as it does in the report.
fn table(text: &str) -> Result<Vec<Vec<Rational>>, String> {
    let malformed = "expected a list of lists, such as [[1,0,0,1],[]]";
    let row = |(i, row): (usize, &str)| {
        let row = row.trim().strip_prefix(if i == 0 { "" } else { "," });
        let row = row.and_then(|row| inside(row, '[', ']')).ok_or(malformed)?;
        row.split(',').filter(|_| !row.is_empty()).map(number).collect()
    };
    inside(text, '[', ']').ok_or(malformed)?.split_inclusive(']').enumerate().map(row).collect()
}

fn inside(text: &str, open: char, close: char) -> Option<&str> {
    Some(text.trim().strip_prefix(open)?.strip_suffix(close)?.trim())
}

fn number(text: &str) -> Result<Rational, String> {
    let text = inside(text, '"', '"').unwrap_or(text.trim());
    let plain = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'/'));
    text.parse().ok().filter(|_| plain).ok_or(format!("{text:?} is not an integer or a fraction"))
}

fn curve(text: &str) -> Result<[Polynomial; 2], String> {
    let rows: [_; 2] = table(text)?.try_into().map_err(|_| "expected the two lists [[f],[h]]")?;
    match rows.iter().flatten().find(|c| !is_integer(c)) {
        Some(c) => Err(format!("{c} is not an integer")),
        None => Ok(rows.map(Polynomial::new)),
    }
}

fn points(text: &str) -> Result<Points, String> {
    let pairs = table(text)?.into_iter().map(|row| <[_; 2]>::try_from(row).ok().map(Into::into));
    pairs.collect::<Option<_>>().ok_or("a point is a pair [x,y]".into())
}
