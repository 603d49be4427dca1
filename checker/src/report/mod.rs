//! What is said of a verified statement, in the user's model (SPEC.md, section 12).

pub mod json;
mod roots;
mod theorem;

use std::fmt::{self, Display};

use crate::rules::{self, Model};
use crate::{arithmetic::*, certificate::*, failure::*};

/// A statement that has been verified. It displays as the theorem, with its hypothesis.
#[derive(Clone, Debug)]
pub struct Verified {
    pub(crate) certificate: Certificate,
    pub(crate) model: Model,
    pub(crate) paper_bound: Option<usize>,
    pub(crate) sha256: String,
}

impl Verified {
    /// The report, as one line of JSON.
    pub fn to_json(&self) -> String {
        json::object(json::report(self))
    }

    /// The SHA-256 of the file, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }

    /// Whether the list of points is proved complete, under the hypothesis on the rank.
    pub fn is_complete(&self) -> bool {
        self.certificate.statement.complete
    }

    #[doc(hidden)]
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Rule 12.2: compares a claimed set of points with the statement's, and names each difference.
    /// This does not ask whether the statement's list is complete.
    #[doc(hidden)]
    pub fn compare_points(&self, claimed: &[(Rational, Rational)]) -> Result<(), Failure> {
        let claimed = claimed.iter().map(|(x, y)| (Rat(x.clone()), Rat(y.clone()))).collect();
        let found: BTreeSet<_> = self.certificate.statement.points.iter().cloned().collect();
        let differences = [("is missing", &found - &claimed), ("has the extra", &claimed - &found)];
        let named = differences.iter().filter(|(_, points)| !points.is_empty());
        let reasons = named.map(|(verb, points)| format!("{verb} {}", theorem::points(points)));
        require!(found == claimed, "12.2", "the claimed list {}", joined(reasons, ", and "))
    }
}

fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}
