//! A conflict with all that a reader wants to know of it: its derivations, and whether it is the only one.

use super::Conflict;
#[cfg(feature = "cli")]
use super::Outlook;
use super::derivation::{self, Derivation};

#[derive(Clone, Debug)]
pub struct Explanation {
    pub conflict: Conflict,
    /// Empty if one constraint is false by itself.
    pub derivations: Vec<Derivation>,
    #[cfg(feature = "cli")]
    pub outlook: Outlook,
}

impl Explanation {
    /// The derivations alone.
    pub fn plain(conflict: Conflict) -> Self {
        let derivations = conflict.chains.as_ref().map(derivation::of_contradiction).unwrap_or_default();
        Self {
            conflict,
            derivations,
            #[cfg(feature = "cli")]
            outlook: Outlook::Unknown,
        }
    }
}
