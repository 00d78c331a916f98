//! Named variables count in the order of their first mention, which a dropped or edited constraint may have set.

use crate::logic::{Clause, NameRef, Var, Vars};

/// Follows the mentions of a text, to tell whether it gives a session's named variables their order.
pub struct MentionOrder<'a> {
    vars: &'a Vars,
    /// The index after the last named variable so far.
    next: usize,
    has_passed_one: bool,
}

impl<'a> MentionOrder<'a> {
    pub fn new(vars: &'a Vars) -> Self {
        Self { vars, next: vars.prefix(), has_passed_one: false }
    }

    #[inline]
    pub fn mention(&mut self, var: Var) {
        if var.index() >= self.next && self.is_named(var.index()) {
            self.has_passed_one |= (self.next..var.index()).any(|index| self.is_named(index));
            self.next = var.index() + 1;
        }
    }

    pub fn mention_all(&mut self, clauses: &[Clause]) {
        clauses.iter().filter_map(|clause| clause.pair()).flatten().for_each(|lit| self.mention(lit.var()));
    }

    /// A name that the session lacks has no place in its order.
    pub fn mention_name(&mut self, name: NameRef<'_>) {
        self.vars.find(name).into_iter().for_each(|var| self.mention(var));
    }

    /// Whether each was mentioned, and none before its turn.
    pub fn is_kept(&self) -> bool {
        !self.has_passed_one && !(self.next..self.vars.slots()).any(|index| self.is_named(index))
    }

    #[inline]
    fn is_named(&self, index: usize) -> bool {
        let var = Var::from_index(index);
        self.vars.is_shown(var) && matches!(self.vars.name(var), NameRef::Text(_))
    }
}
