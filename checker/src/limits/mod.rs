//! The limits (SPEC.md, section 13). Past one of them the answer is "unable", before any rule of
//! sections 4 to 12 has run.
//!
//! The theorem needs only the limit on the genus, for rule 7.2. Otherwise the rules rely on the
//! limits only to keep their counters from overflowing, which would be a panic.

mod work;

use crate::{arithmetic::*, certificate::*, failure::*, rules};

/// The size of a file, in bytes.
pub const FILE_BYTES: u64 = 1 << 27;

fn at_most(value: impl TryInto<u128>, limit: u128, name: &str) -> Checked {
    match value.try_into() {
        Ok(value) if value <= limit => Ok(()),
        _ => Kind::Unable.by("13", format_args!("{name} is above the limit of {limit}")),
    }
}

pub fn file(length: usize) -> Checked {
    at_most(length, FILE_BYTES.into(), "the size of the file in bytes")
}

/// The load bounds both the memory and the time that decoding takes.
pub fn load(file: usize, items: u128) -> Checked {
    at_most(fit::<u128>(file) + items, 180_000_000, "the load of decoding")
}

/// The load of an array or a map. It lies at this level, and brings the file's entries to `total`.
pub fn list_load(length: u64, level: usize, total: u128) -> Checked<u128> {
    at_most(level, 32, "the nesting")?;
    at_most(total, 1 << 23, "the number of entries in arrays and maps")?;
    Ok(48 * u128::from(length))
}

/// Putting a rational in lowest terms takes up to quadratic time.
pub fn bignum_load(bytes: usize) -> u128 {
    let bytes: u128 = fit(bytes);
    4 * bytes + bytes * bytes / 256
}

/// The limits on a decoded certificate. They do not read the exact parts.
pub fn certificate(certificate: &Certificate, file: usize) -> Checked {
    let Statement { f, h, denominator, .. } = &certificate.statement;
    at_most(f.len().saturating_sub(1), 64, "the degree of f")?;
    at_most(h.len().saturating_sub(1), 32, "the degree of h")?;
    let bits = f.iter().chain(h).chain([denominator]).map(|n| n.0.significant_bits()).max();
    at_most(bits.unwrap_or(0), 1 << 14, "the number of bits in a coefficient or the denominator")?;
    at_most(work::estimate(certificate, file)?, 1 << 40, "the estimate of the work")
}

/// The least common multiple of p^depth and every N′d, which every lattice of the sieve contains.
pub fn sieve_modulus(p: u64, sieve: &Sieve) -> Checked<u128> {
    let mut modulus = u128::from(p).checked_pow(sieve.depth);
    for step in &sieve.steps {
        // A step with no pair, or with a zero in it, is left for rule 11.4 to reject.
        let pair = sieve.exponents.binary_search_by_key(&step.prime, |pair| pair.0);
        let exponent = pair.map_or(1, |i| sieve.exponents[i].1.max(1));
        let order = u128::from(exponent / exponent.gcd(step.multiplier));
        modulus = modulus.and_then(|m| m.checked_lcm(order * u128::from(step.character.max(1))));
    }
    let modulus = modulus.unwrap_or(u128::MAX);
    at_most(modulus, 1 << 126, "the modulus of the sieve").map(|()| modulus)
}

#[cfg(test)]
mod tests;
