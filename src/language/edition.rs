//! Which release's language a text needs. Stored work names the lowest edition that reads it as its format.

/// Each edition reads all that the one before it does, and with the same meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edition {
    #[default]
    First = 1,
    /// Adds functions such as `Or(a, b)`, labels, dots in names, priorities, `let`, loops and declarations.
    Second = 2,
}

impl Edition {
    pub const NEWEST: Self = Self::Second;

    /// The format of a saved session or a journal that holds such text.
    pub fn format(self) -> u32 {
        self as u32
    }
}
