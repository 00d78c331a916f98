//! The lines of a file that start with a colon.

use super::{Dialect, TextFile};
use crate::formats::saved::instances::{self, Action, Selection};
use crate::formats::saved::relative;
use crate::language::assumption::{self, Assumption};
use crate::language::diagnostic::{Diagnostic, ErrorKind, Fault, span_of};
use crate::language::directive::{self, Directive};
use crate::language::{Grouping, Statement, cite, spell};
use crate::logic::limits::Overflow;
use crate::logic::{ConstraintId, Defined, DefinitionKind, Formula, Line, Lit, Record, State, Words};

impl<'a> TextFile<'a, '_> {
    pub(super) fn directive(&mut self, line: &'a str, number: Line) -> Result<(), Fault> {
        let (directive, arguments) = directive::split(line)?;
        #[cfg(feature = "cli")]
        if let Some(survey) = self.reader.survey.as_mut().filter(|_| directive != Directive::Told) {
            survey.edition = survey.edition.max(directive::edition(arguments));
        }
        let formula = &mut *self.reader.formula;
        let overflow = |overflow: Overflow| Fault::overflow(span_of(line, arguments), overflow);
        match directive {
            Directive::Switch(state) => self.switch(line, arguments, state, number)?,
            Directive::Assume => {
                let mut lits: Vec<Lit> = Vec::new();
                let definitions = self.context.definitions_in(formula, arguments);
                for written in assumption::read(line, arguments, &definitions, formula)? {
                    let literal = match written {
                        Assumption::Literal(literal) => literal,
                        Assumption::Comparison(_, bounds) => {
                            lits.extend(bounds);
                            continue;
                        }
                    };
                    // A saved assumption may have outlived the constraints that mentioned its variable, and a
                    // text that is read alone lacks the files that were loaded before it.
                    lits.push(if self.dialect == Dialect::Saved || self.reader.is_read_alone {
                        formula.vars.intern(&literal.name).is(literal.is_positive)
                    } else {
                        literal.find(line, &formula.vars)?
                    });
                }
                formula.assume(&lits);
            }
            Directive::Declare => directive::declare(line, arguments, &mut formula.vars)?,
            Directive::Order => {
                directive::literals(line, arguments)?.iter().for_each(|literal| _ = formula.vars.intern(&literal.name))
            }
            Directive::Next => {
                let held = formula.next_id().index() - self.first.index();
                formula.skip(relative::gap(line, arguments, held)?).map_err(overflow)?;
                if arguments.starts_with('+') {
                    self.reader.note_second_edition();
                }
            }
            Directive::Whole => self.grouping = Grouping::Whole,
            Directive::Told => self.grouping = Grouping::Told(arguments),
            Directive::Instances => self.change_instances(line, arguments, number)?,
            Directive::Without => self.hide(line, arguments)?,
        }
        Ok(())
    }

    fn switch(&mut self, line: &str, arguments: &str, state: State, number: Line) -> Result<(), Fault> {
        let set = |formula: &mut Formula, id| {
            if formula.state(id) != State::Dropped {
                formula.set_state(id, state);
            }
        };
        if let Some(places) = relative::after_above(arguments) {
            self.reader.note_second_edition();
            relative::pick(line, places, self.above.clone())?.into_iter().for_each(|id| set(self.reader.formula, id));
            return Ok(());
        }
        let (formula, mut last) = (&mut *self.reader.formula, 0);
        for (span, range) in directive::id_ranges(line, arguments)? {
            let shifted = |id: ConstraintId| self.first.index() + id.index();
            let ids = shifted(*range.start())..=shifted(*range.end());
            if *ids.end() >= formula.next_id().index() {
                let message = format!("there is no constraint {} above this line", range.end());
                return Err(Fault::new(span, message).of_kind(ErrorKind::UnknownConstraint));
            }
            last = last.max(*ids.end());
            ids.for_each(|index| set(formula, ConstraintId::from_index(index)));
        }
        // A save writes no such number, but a user may have.
        if formula.rules().get(self.first_rule).is_some_and(|rule| rule.range().start.index() <= last)
            && let Some(name) = resized_list(formula, self.first_definition)
        {
            let message = format!(
                "these numbers may mean other constraints now: the table {} has another number of rows \
                 than the `let` that it replaces",
                cite(name)
            );
            let help = "`:off above` under a statement, and `:instances` under a rule, do not shift";
            self.reader.diagnostics.push(Diagnostic::warning(message).on_line(line, number).help(help));
        }
        Ok(())
    }

    fn hide(&mut self, line: &str, names: &str) -> Result<(), Fault> {
        self.reader.note_second_edition();
        if names.is_empty() {
            return Err(Fault::on(line, names, "expected the name of a `let`"));
        }
        let formula = &mut *self.reader.formula;
        for place in self.first_definition..formula.definitions().len() {
            if names.split_whitespace().any(|name| *name == *formula.definitions()[place].name) {
                self.hidden.push((place, formula.rename_definition(place, "".into())));
            }
        }
        Ok(())
    }

    pub(super) fn reveal(&mut self) {
        self.hidden.drain(..).for_each(|(place, name)| _ = self.reader.formula.rename_definition(place, name));
    }

    fn change_instances(&mut self, line: &str, arguments: &str, number: Line) -> Result<(), Fault> {
        self.reader.note_second_edition();
        let (selection, action) = instances::parse(line, arguments)?;
        let formula = &mut *self.reader.formula;
        let Some(rule) = formula.rules()[self.first_rule..].last() else {
            return Err(Fault::on(line, line.trim(), "there is no rule above this line"));
        };
        let (origin, mut ids) = (rule.origin, Vec::new());
        match selection {
            Selection::All => ids.extend(rule.ids()),
            Selection::Keys(keys) => {
                let known = self.keys.get_or_insert_with(|| instances::keys(rule).collect());
                for key in keys {
                    ids.extend(known.get(&key));
                    if !known.contains_key(&key) {
                        let message = format!("the rule above has no instance {}, so it is passed over", cite(&key));
                        self.reader.diagnostics.push(Diagnostic::warning(message).on_line(line, number));
                    }
                }
            }
        }
        ids.retain(|&id| formula.state(id) != State::Dropped);
        for id in ids {
            match action {
                Action::State(state) => _ = formula.set_state(id, state),
                Action::Priority(priority) => {
                    let overflow = |overflow| Fault::overflow(span_of(line, arguments), overflow);
                    formula.check_priorities(&[(id, priority)]).map_err(overflow)?;
                    formula.replace_priority(id, priority);
                }
                Action::Edit(text) => {
                    let (statement, next) =
                        (Statement::within(line, span_of(line, text).start, number), formula.next_id());
                    let (source, rules) = (self.reader.source, formula.rules().len());
                    if let Err(error) = statement.add_after(&mut self.context, formula, source, Grouping::Whole) {
                        self.reader.diagnostics.push(error);
                        return Ok(());
                    }
                    let is_one = formula.rules().len() == rules && formula.next_id().index() == next.number();
                    let Some(new) = formula.get(next).filter(|_| is_one && !statement.has_priority()) else {
                        return Err(Fault::on(line, text, "expected one constraint, with no priority"));
                    };
                    // With no words of its own, a number line would still read as the instance.
                    let words = Words::typed(&spell::text(&formula.vars, &new), &new.comment().unwrap_or_default());
                    if let Some(record) = formula.pop() {
                        formula.replace(id, Record { origin, words: Some(words), ..record });
                    }
                }
            }
        }
        Ok(())
    }
}

/// The name of a `let`, from the definition `first` on, that a table of another length replaces.
fn resized_list(formula: &Formula, first: usize) -> Option<&str> {
    let rows = |value: &Defined| match value {
        Defined::List(list) => Some(list.len()),
        Defined::Number(_) | Defined::Variables(_) => None,
    };
    let all = formula.definitions();
    let table = |name: &str| all.iter().rfind(|it| it.kind == DefinitionKind::Table && *it.name == *name);
    let mut lets = all[first..].iter().filter(|it| it.kind == DefinitionKind::Let);
    lets.find(|it| table(&it.name).is_some_and(|table| rows(&table.value) != rows(&it.value))).map(|it| &*it.name)
}
