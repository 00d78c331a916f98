//! A reload as journals of format 1 mean it. Their later entries count on the numbers that it gave, so it stays as
//! it is: the files come first, and a constraint is known by its text.

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::language::spell;
use crate::logic::{Constraint, ConstraintId, Formula, Lit, SourceId, State};
use crate::workbench::session::files::baseline::Baseline;
use crate::workbench::session::{Document, Session};

impl Session {
    /// `None` if a document cannot be read.
    pub fn reload_as_format_1(&mut self, documents: &[Arc<Document>]) -> Option<()> {
        let (old, mut new, mut baselines) = (self.formula(), Formula::default(), Vec::new());
        for document in documents {
            let first = new.next_id();
            document.add_to(&mut new, &self.signal).ok()?;
            baselines.extend(Baseline::loaded(document, &new, first, Vec::new()));
        }
        let text = |formula: &Formula, constraint: &Constraint<'_>| spell::text(&formula.vars, constraint).into_owned();
        let mut twins: HashMap<String, VecDeque<ConstraintId>> = HashMap::default();
        new.constraints().for_each(|it| twins.entry(text(&new, &it)).or_default().push_back(it.id));
        let mut twin_of = |text: String| twins.get_mut(&text).and_then(VecDeque::pop_front);

        for baseline in self.files.baselines(&self.workspace) {
            let said = baseline.outline(&self.signal).ok()?.formula;
            for (was, id) in said.constraints().zip(&baseline.ids) {
                let is_withdrawn = id.and_then(|id| old.get(id)).is_none_or(|now| now.origin.source == SourceId::TYPED);
                if is_withdrawn && let Some(twin) = twin_of(text(&said, &was)) {
                    new.set_state(twin, State::Dropped);
                }
            }
        }
        let files: HashSet<String> = new.reads().map(String::from).collect();
        let is_reread =
            |it: &Constraint<'_>| old.source_name(it.origin.source).is_some_and(|name| files.contains(name));
        for constraint in old.constraints().filter(|it| !is_reread(it) || it.state == State::Off) {
            match twin_of(text(old, &constraint)) {
                Some(twin) => _ = new.set_state(twin, constraint.state),
                None if is_reread(&constraint) => {}
                None => _ = new.copy(old, &constraint).ok()?,
            }
        }
        let translate = |lit: &Lit| Some(new.vars.find(old.vars.name(lit.var()))?.is(lit.is_positive()));
        let assumptions: Vec<Lit> = old.assumptions().iter().filter_map(translate).collect();
        new.assume(&assumptions);
        self.replace_keeping_files(new, baselines);
        Some(())
    }
}
