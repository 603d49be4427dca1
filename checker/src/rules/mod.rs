//! The rules of SPEC.md, sections 3 to 12.
//!
//! | Section | Modules |
//! |---|---|
//! | 1, claims | `claim` |
//! | 3, the model | `model` |
//! | 4, primes | `primality` |
//! | 5, heights by the group law | `ladder`, `anchor`, `witness` |
//! | 6, Frobenius | `frobenius`, `splitting` |
//! | 7, the sets T_q | `chart`, `place` |
//! | 8, logarithms, heights and α | `logarithms`, `heights` |
//! | 9, series on the disks | `site`, `disk`, `rho` |
//! | 10, roots | `roots`, `fate` |
//! | 11, the sieve | `sieve` |
//! | 12, the statement | `statement` |
//!
//! `chabauty` calls them in turn.

pub mod anchor;
mod chabauty;
mod chart;
mod claim;
mod disk;
mod fate;
mod frobenius;
mod heights;
mod ladder;
mod logarithms;
pub mod model;
mod place;
mod primality;
mod rho;
mod roots;
mod sieve;
mod site;
mod splitting;
mod statement;
mod witness;

use std::fmt::Display;

use self::{anchor::Anchor, chabauty::*, chart::Fibre, disk::Expansion, ladder::LocalCurve};
pub use self::{heights::pairs, model::Model, place::tuple, sieve::MOST_IMAGES, site::Site};
use self::{logarithms::Logarithms, place::LocalValues, rho::Rho, sieve::Target};
use crate::{arithmetic::*, certificate::*, failure::*};

/// The proof proves the statement. Returns the paper's bound, if the proof gives one.
pub fn verify(model: &Model, certificate: &Certificate) -> Checked<Option<usize>> {
    let (statement, (places, primality)) = (&certificate.statement, certificate.proof.places());
    primality::primality(primality, places)?;
    let Proof::Chabauty(proof) = &certificate.proof else {
        primality::exponents(model, primality, places)?;
        return statement::obstruction(model, statement, &places[0]).map(|()| None);
    };
    let setting = Setting::new(model, certificate, proof)?;
    let paper_bound = setting.verify()?;
    setting.conclusion(statement).map(|()| paper_bound)
}

#[cfg(test)]
mod tests;
