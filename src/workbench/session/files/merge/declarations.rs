//! Declarations on reload. Their variables may get other values, so whatever compares them is read again.

use super::Baseline;
use super::rules::Owned;
use super::{Document, Merger};
use crate::formats::saved::statement_line;
use crate::formats::{Outline, Source};
use crate::language::{Diagnostic, Mentions, cite};
use crate::logic::{Declared, Definition, Formula, Name, Ordered, Signal};

fn cited(name: &Name) -> String {
    cite(&name.as_ref().to_string())
}

fn of_both_kinds(name: &Name) -> Diagnostic {
    Diagnostic::error(format!("{} would have values and be a true/false variable too", cited(name)))
        .help("nothing was changed; rename one of the two")
}

impl Merger<'_> {
    /// Adds a definition, and the variables that it declares.
    pub(super) fn declare(&mut self, definition: Definition) -> Result<(), Diagnostic> {
        for Declared { name, domain } in definition.declared() {
            if self.new.vars.find_ordered(name).is_some() {
                let (name, text) = (cited(name), cite(definition.words.text()));
                return Err(Diagnostic::error(format!("{text} fails after this change: {name} is declared already"))
                    .help("nothing was changed; edit or drop one of the two declarations"));
            }
            if self.new.vars.find(name.as_ref()).is_some() {
                return Err(of_both_kinds(name));
            }
            self.new.vars.declare_ordered(name.clone(), domain.clone())?;
        }
        self.define(definition);
        Ok(())
    }

    /// Refuses a statement that compares a variable which has lost its declaration. `a = b` would change its meaning.
    pub(super) fn check_declared<'o>(
        &self,
        text: &str,
        used: impl IntoIterator<Item = &'o Ordered>,
    ) -> Result<(), Diagnostic> {
        let lost = used.into_iter().find(|it| !self.new_scope.is_declared(&it.name)).map(|it| cited(&it.name));
        // A comparison that always holds has no bounds.
        let Some(lost) = lost.or_else(|| self.old_scope.declared_only_here(&self.new_scope, text).map(cite)) else {
            return Ok(());
        };
        let message = format!("{} fails after this change: {lost} is not declared above it", cite(text));
        Err(Diagnostic::error(message).help("nothing was reloaded; edit or drop it, or change the file back"))
    }

    pub(super) fn check_kinds(&self) -> Result<(), Diagnostic> {
        let vars = &self.new.vars;
        let Some(both) = vars.all_ordered().iter().find(|it| vars.find(it.name.as_ref()).is_some()) else {
            return Ok(());
        };
        Err(of_both_kinds(&both.name))
    }
}

/// The document with the user's edits of its declarations in their lines, if there are any, and a notice of each.
/// What was typed since may need their values, so they cannot wait until the merge is done, as `let`s do.
pub(super) fn with_edits(
    document: &Document,
    owned: &Owned<'_>,
    tables: &[Definition],
    declared: &[Declared],
    signal: &Signal,
) -> (Option<Document>, Vec<Diagnostic>) {
    let mut edits: Vec<&Definition> = owned.redeclared.clone();
    let (text, format) = (&document.text, document.reading.format);
    let read = || Outline::of_held(Source { text, format, declared, tables, known: None }, signal).ok();
    let Some(outline) = (!edits.is_empty()).then(read).flatten() else { return (None, Vec::new()) };
    let (mut lines, mut notes) = (document.text.lines().map(String::from).collect::<Vec<_>>(), Vec::new());
    // The file's other lines could not be read after a declaration that no longer has their names.
    lines.iter_mut().for_each(|line| *line = renamed(line, owned));
    for theirs in outline.formula.definitions() {
        let Some(place) = edits.iter().position(|it| it.overlaps(theirs)) else { continue };
        let (yours, own) = (edits.remove(place), outline.statement_at(theirs.origin.line));
        if yours.words != theirs.words {
            let mut text = statement_line(&yours.words);
            let own = lines.iter_mut().take(own.end().0 as usize).skip(own.start().0 as usize - 1);
            own.for_each(|line| *line = std::mem::take(&mut text));
            let [theirs, yours] = [theirs, yours].map(|it| cite(it.words.text()));
            notes.push(Diagnostic::notice(format!("the file has {theirs}; your {yours} stays")));
        }
    }
    // The file has given these up.
    lines.extend(edits.iter().map(|it| statement_line(&it.words)));
    (Some(Document { text: lines.join("\n").into(), ..document.clone() }), notes)
}

/// A line of the file, with the names that the user has given to its ordered variables.
fn renamed(line: &str, owned: &Owned<'_>) -> String {
    let renamings = owned.redeclared.iter().flat_map(|it| &it.renamings);
    renamings.fold(line.into(), |line, renaming| Mentions::find(&line, renaming, &[]).renamed(|_| true))
}

/// The file's old text with those names, and what it says, to be compared with the new. `None` if there are none.
pub(super) fn with_renamings(baseline: &Baseline, owned: &Owned<'_>, signal: &Signal) -> Option<(String, Formula)> {
    owned.redeclared.iter().find(|it| !it.renamings.is_empty())?;
    let text = baseline.document.text.lines().map(|line| renamed(line, owned)).collect::<Vec<String>>().join("\n");
    let outline = Outline::of_held(Source { text: &text, ..baseline.source() }, signal).ok()?;
    Some((text, outline.formula))
}
