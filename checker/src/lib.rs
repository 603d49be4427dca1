//! Verifies quadchab certificates for the integral points on y² + h(x)y = f(x).
//!
//! [`check`] applies every rule of SPEC.md to the bytes of a certificate. It returns the
//! [`Verified`] statement, or a [`Failure`] that names the rule.
//!
//! ```
//! let failure = quadchab_check::check(b"not a certificate").unwrap_err();
//! assert_eq!(failure.rule(), "2.1");
//! ```
//!
//! To audit the checker, read `arithmetic` and then `rules`, whose modules follow SPEC.md. The
//! other modules read the file, apply the limits and print the result.
#![forbid(unsafe_code, unused_must_use)]
#![deny(clippy::float_arithmetic, clippy::as_conversions)]

#[macro_use]
mod failure;

mod arithmetic;
#[doc(hidden)]
pub mod certificate;
#[doc(hidden)]
pub mod command;
mod decoding;
mod encoding;
mod limits;
mod report;
mod rules;

use sha2::{Digest, Sha256};

pub use crate::{failure::Failure, report::Verified};

/// Verifies the bytes of a certificate.
///
/// # Errors
/// If a rule of SPEC.md is broken or cannot be decided, or a limit is passed.
pub fn check(bytes: &[u8]) -> Result<Verified, Failure> {
    let certificate = decoding::decode(bytes)?;
    let model = rules::Model::new(&certificate.statement)?;
    let paper_bound = rules::verify(&model, &certificate)?;
    let sha256 = format!("{:x}", Sha256::digest(bytes));
    Ok(Verified { certificate, model, paper_bound, sha256 })
}
