//! A variable's change of name.

use super::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub old: Name,
    pub new: Name,
    /// Whether these are stems, such as the `seat` of `seat[ann]`, and all that have the old one change.
    pub is_stem: bool,
}

#[cfg(feature = "cli")]
impl Renaming {
    /// What becomes of a name, if it changes.
    pub fn apply(&self, name: super::NameRef<'_>) -> Option<Name> {
        if !self.is_stem {
            return (name == self.old.as_ref()).then(|| self.new.clone());
        }
        let indices = name.indices_after(&self.old)?;
        Some(Name::new(&format!("{}{indices}", self.new.as_ref())))
    }
}
