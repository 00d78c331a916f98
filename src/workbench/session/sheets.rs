//! The answers that `--csv` and `:export csv` ask for.

use std::path::PathBuf;

use super::files::writing;
use super::{Command, ModelStream, Outcome, Query, Reasons, Reply, Seconds, Session};
use crate::language::Diagnostic;
use crate::logic::Model;
use crate::optimise::Best;
use crate::report::words::grouped_cost;
use crate::workbench::view::csv;

/// What is to be written as CSV.
pub enum Sheet {
    Model(Option<Model>),
    Best(Box<Best>),
    Models(Box<ModelStream>),
}

impl Session {
    pub(super) fn export_sheet(&mut self, path: PathBuf, is_forced: bool) -> Result<Outcome, Diagnostic> {
        self.spare_tables(&path)?;
        self.files.check_export(&path, is_forced)?;
        let outcome = self.ask_for_sheet(Query::Model, None);
        let Ok(Reply::Csv(sheet)) = &outcome.reply else { return Ok(outcome) };
        writing::write(&path, |out| csv::write(out, &self.formula().vars, sheet).map(drop))?;
        self.files.note_exported(&path);
        Ok(Outcome { reply: Ok(Reply::Exported(path)), ..outcome })
    }

    /// Rows have no room for a verdict or a bound, so the notes tell those.
    pub(super) fn ask_for_sheet(&mut self, query: Query, limit: Option<Seconds>) -> Outcome {
        let query = match query {
            Query::Best { aim, .. } => Query::Best { aim, reasons: Reasons::None },
            query => query,
        };
        let mut outcome = self.run(Command::Ask(query, limit));
        let sheet = match outcome.reply {
            Ok(Reply::Model(model)) => Sheet::Model(model),
            Ok(Reply::Best(found)) => Sheet::Best(Box::new(found.best)),
            Ok(Reply::Models(stream)) => Sheet::Models(stream),
            _ => return outcome,
        };
        if self.workspace.model().is_none() {
            let notice = Diagnostic::notice("there is no model, so there are no rows");
            outcome.notes.push(notice.help("`explain` says why, and `fix` what to drop"));
        } else if let Sheet::Best(best) = &sheet
            && !best.is_optimal()
        {
            let (cost, bound) = (grouped_cost(best.cost), grouped_cost(best.at_least));
            let message =
                format!("this model is not proved the best: it costs {cost}, and none costs less than {bound}");
            outcome.notes.push(Diagnostic::warning(message));
        }
        Outcome { reply: Ok(Reply::Csv(sheet)), ..outcome }
    }
}
