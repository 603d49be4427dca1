//! Runs the checker on an edited certificate, and compares its verdict with the expected one.

use ciborium::Value;
use quadchab_check::{Failure, Verified, check};

use crate::draft::Draft;

/// Something that the checker can judge.
pub trait Submission {
    fn verdict(&self) -> Result<Verified, Failure>;
}

impl Submission for Vec<u8> {
    fn verdict(&self) -> Result<Verified, Failure> {
        check(self)
    }
}

impl Submission for Value {
    fn verdict(&self) -> Result<Verified, Failure> {
        let mut bytes = Vec::new();
        ciborium::into_writer(self, &mut bytes).unwrap();
        check(&bytes)
    }
}

impl Submission for Draft {
    fn verdict(&self) -> Result<Verified, Failure> {
        check(&self.to_bytes())
    }
}

/// The verdict on `base` after the edit. What the edit returns is dropped.
pub fn forge<T: Submission, R>(
    mut base: T,
    edit: impl FnOnce(&mut T) -> R,
) -> Result<Verified, Failure> {
    edit(&mut base);
    base.verdict()
}

#[track_caller]
pub fn assert_rejected(verdict: Result<Verified, Failure>, rule: &str, reason: &str) {
    let failure = match verdict {
        Ok(verified) => panic!("the forgery was accepted:\n{verified}"),
        Err(failure) => failure,
    };
    let expected = failure.rule() == rule && failure.to_string().contains(reason);
    assert!(expected && !failure.is_unable(), "wanted “{reason}” (rule {rule}), got: {failure}");
    assert_eq!(failure.is_imprecise(), failure.to_string().contains("too few digits"), "{failure}");
}
