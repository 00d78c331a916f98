//! The tables of a saved session that is being revised. It holds the rows of each as a `let`.

use super::Reviser;
use crate::formats::saved::is_saved;
use crate::formats::saved::rules::let_of_value;
use crate::formats::saved::write::one_line;
use crate::language::clean;
use crate::logic::Definition;

impl Reviser<'_> {
    /// Puts the rows in the place of a `let`. `false`, with nothing written, if no table replaces it.
    pub(super) fn replace_by_table(&mut self, before: &[&str], lines: &[&str], old: &Definition) -> bool {
        let Some(table) = self.held_tables.iter().find(|table| table.name == old.name).cloned() else { return false };
        self.unwritten_tables.retain(|it| it.name != table.name);
        self.lines_before(before, true);
        match old.words.comment() {
            _ if old.value == table.value && self.out.scope.mentioned(old.words.text()).len() == 1 => {
                lines.iter().for_each(|line| self.out.verbatim(line));
            }
            Some(comment) => self.out.line(&format!("{}  # {}", let_of_value(&table), one_line(comment))),
            None => self.out.line(&let_of_value(&table)),
        }
        true
    }

    /// Writes the tables that the statement in `lines` is the first to use. They go above its comments and
    /// directives, which end the lines `before` it. Returns those of these lines that are still to be written.
    pub(super) fn tables_for<'l>(&mut self, before: &'l [&'l str], lines: &[&str]) -> &'l [&'l str] {
        if self.unwritten_tables.is_empty() {
            return before;
        }
        let used = self.out.scope.mentioned(&clean(&lines.concat()));
        let is_used = |table: &Definition| used.iter().any(|it| it.name == table.name);
        let (due, later): (Vec<_>, Vec<_>) = std::mem::take(&mut self.unwritten_tables).into_iter().partition(is_used);
        self.unwritten_tables = later;
        if due.is_empty() {
            return before;
        }
        let is_its_own = |line: &str| {
            let line = clean(line);
            super::is_about_next(&line) || line.trim_start().starts_with('#') && is_saved(&line) == Ok(false)
        };
        let (above, own) = before.split_at(before.iter().rposition(|line| !is_its_own(line)).map_or(0, |at| at + 1));
        self.lines_before(above, true);
        due.iter().for_each(|table| self.out.line(&let_of_value(table)));
        own
    }

    pub(super) fn remaining_tables(&mut self) {
        std::mem::take(&mut self.unwritten_tables).iter().for_each(|table| self.out.line(&let_of_value(table)));
    }
}
