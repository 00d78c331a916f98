//! A list of models: on a screen a numbered table of what differs, and elsewhere a line for each.

use super::{Flow, Out, listing};
use crate::language::Diagnostic;
use crate::logic::{Model, Rank, Variable, Vars};
use crate::report::words::grouped;
use crate::report::{Page, Tag};
use crate::workbench::session::ModelStream;

/// Returns the warning of a list that was stopped.
pub fn models(out: &mut Out<'_>, vars: &Vars, stream: &ModelStream) -> Flow<Option<Diagnostic>> {
    let mut table = (out.width < usize::MAX).then(|| Table::new(out, vars));
    let (mut count, mut cut) = (0, None);
    for found in stream.iter() {
        match (found, &mut table) {
            (Ok(model), Some(table)) => table.push(out, model)?,
            (Ok(model), None) => listing::model(out, vars, &model)?,
            (Err(why), _) => cut = Some(why),
        }
        count += usize::from(cut.is_none());
    }
    if let Some(table) = &mut table {
        table.flush(out)?;
        if cut.is_some() {
            out.page.line(Tag::Faint, &format!("… the first {}; `count` tells how many there are", grouped(count)));
        }
    }
    if count == 0 && cut.is_none() {
        out.page.line(Tag::Bad, "There is no model: it is unsatisfiable.");
    }
    Flow::Continue(cut.and_then(|cut| cut.warning()))
}

/// A column for each model and a row for each variable that changes, in blocks as wide as the screen.
struct Table<'a> {
    vars: &'a Vars,
    name_cells: usize,
    value_cells: usize,
    /// How many models the earlier blocks had, and the last of those.
    printed: usize,
    previous: Option<Model>,
    block: Vec<Model>,
}

impl<'a> Table<'a> {
    fn new(out: &Out<'_>, vars: &'a Vars) -> Self {
        let mut page = Page::new(out.page.glyphs());
        let mut cells = |put: &dyn Fn(&mut Page)| {
            page.clear();
            put(&mut page);
            page.column()
        };
        let names = vars.variables().map(|variable| cells(&|page| put_name(page, vars, &variable)));
        let name_cells = names.fold("model".len(), usize::max).min(out.width / 2);
        let values = vars.all_ordered().iter().flat_map(|of| {
            // The longest number is at one of the ends.
            let ranks = (0..of.domain.names().len() as u32).chain([0, of.bounds.end().0 - 1]);
            ranks.map(|rank| of.domain.value(Rank(rank)))
        });
        let value_cells = values.map(|value| cells(&|page| _ = page.value(Tag::Name, &value))).fold(1, usize::max);
        Self { vars, name_cells, value_cells, printed: 0, previous: None, block: Vec::new() }
    }

    /// The width of each column, with its space and its mark, in a block of so many.
    fn column_cells(&self, models: usize) -> usize {
        ((self.printed + models).to_string().len() + 1).max(self.value_cells + 2)
    }

    fn push(&mut self, out: &mut Out<'_>, model: Model) -> Flow {
        let models = self.block.len() + 1;
        if self.name_cells + 1 + models * self.column_cells(models) > out.width {
            self.flush(out)?;
        }
        self.block.push(model);
        Flow::Continue(())
    }

    fn flush(&mut self, out: &mut Out<'_>) -> Flow {
        let (vars, cells) = (self.vars, self.column_cells(self.block.len()));
        let Some(first) = self.block.first() else { return Flow::Continue(()) };
        let before = self.previous.as_ref().unwrap_or(first);
        let changes =
            |variable: &Variable<'_>| self.block.iter().any(|model| rank(variable, model) != rank(variable, before));
        if self.printed > 0 {
            out.page.end();
        } else if self.block.len() > 1 {
            out.page.line(Tag::Faint, "* differs from the model before");
        }
        out.page.put(Tag::Faint, "model").pad_to(self.name_cells + 1);
        for number in (self.printed + 1..).take(self.block.len()) {
            out.page.put(Tag::Id, &format!("{number:>cells$}"));
        }
        out.end()?;
        let mut cell = Page::new(out.page.glyphs());
        for variable in vars.variables().filter(changes) {
            put_name(out.page, vars, &variable);
            if out.page.column() > self.name_cells {
                out.end()?;
            }
            out.page.pad_to(self.name_cells + 1);
            for (model, earlier) in self.block.iter().zip([before].into_iter().chain(&self.block)) {
                cell.clear();
                put_value(&mut cell, &variable, model, rank(&variable, model) != rank(&variable, earlier));
                let start = out.page.column() + cells.saturating_sub(cell.column());
                cell.end().rows().fold(out.page.pad_to(start), Page::copy);
            }
            out.end()?;
        }
        // A variable that a later block leaves out is as it was in the block before.
        let unchanged = vars.variables().zip(vars.facts_of(first)).filter(|(variable, _)| !changes(variable));
        let mut unchanged = unchanged.map(|(_, fact)| fact).peekable();
        if unchanged.peek().is_some() && self.printed > 0 {
            out.page.line(Tag::Faint, &format!("The others are as in model {}.", self.printed));
        } else if unchanged.peek().is_some() {
            let count = self.block.len();
            out.page.put(Tag::Faint, &if count > 1 { format!("In 1 to {count}: ") } else { "  ".into() });
            out.facts(vars, unchanged.by_ref(), 2)?;
        }
        drop(unchanged);
        self.printed += self.block.len();
        self.previous = self.block.pop();
        self.block.clear();
        Flow::Continue(())
    }
}

/// False comes before true.
fn rank(variable: &Variable<'_>, model: &Model) -> Rank {
    match variable {
        Variable::Truth(var) => Rank(model.value(*var).into()),
        Variable::Ordered(of) => of.bounds.rank_in(model),
    }
}

fn put_name(page: &mut Page, vars: &Vars, variable: &Variable<'_>) {
    match variable {
        Variable::Truth(var) => page.name(Tag::Name, vars, *var),
        Variable::Ordered(of) => page.ordered(Tag::Name, of),
    };
}

fn put_value(page: &mut Page, variable: &Variable<'_>, model: &Model, differs: bool) {
    page.put(Tag::Fresh, if differs { "*" } else { "" });
    match variable {
        Variable::Truth(var) if model.value(*var) => page.put(Tag::Good, "T"),
        Variable::Truth(_) => page.put(Tag::False, "F"),
        Variable::Ordered(of) => page.value(Tag::Name, &of.value_in(model)),
    };
}
