//! Caps on work that a short input could otherwise demand. `docs/problems.md` states the same figures.

use crate::language::Diagnostic;

/// Weddings, flags or students in a story that compares every two of them.
pub const COMPARED: usize = 10_000;
/// Pairs that such a comparison finds to clash.
pub const CLASHES: Cap = Cap { millions: 10, of: "pairs that clash" };
/// Variables of a loaded case that each need a name.
pub const NAMED: Cap = Cap { millions: 5, of: "variables to name" };
/// Variables whose values the judge's output gives, over all cases.
pub const PRINTED: Cap = Cap { millions: 20, of: "values to print" };

/// A limit on a total.
pub struct Cap {
    millions: usize,
    of: &'static str,
}

impl Cap {
    #[inline]
    pub fn check(&self, total: usize) -> Result<(), Diagnostic> {
        if total <= self.millions * 1_000_000 {
            return Ok(());
        }
        Err(Diagnostic::error(format!("too many {}: the limit is {} million", self.of, self.millions)))
    }
}
