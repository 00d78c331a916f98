//! Reads a `let`.

use std::sync::Arc;

use super::evaluate::Bindings;
use super::header::{Source, check_name};
use super::instance::too_many_literals;
use super::scan::{Symbol, SymbolKind};
use super::walk::range_len;
use super::{Parser, Sample};
use crate::language::diagnostic::{Fault, cite};
use crate::logic::{Defined, List, Name, NameRef, Value, Vars, limits};

impl<'a> Parser<'a> {
    /// The name and the value of `let NAME = VALUE`.
    pub(super) fn definition(&mut self, vars: &Vars, sample: Option<&mut Sample>) -> Result<(&'a str, Defined), Fault> {
        self.cursor.take();
        let name = self.cursor.take();
        self.cursor.take();
        self.check_free(name, vars)?;
        let (start, mut bindings) = (self.cursor.peek().start, Bindings::default());
        let value = match self.source()? {
            None => Defined::Number(bindings.number(&self.expression()?)?),
            Some(Source::List(ordered)) => Defined::List(Arc::clone(&ordered.list)),
            Some(Source::Computed { arity, values }) => Defined::List(Arc::clone(&bindings.list(arity, &values)?.list)),
            Some(Source::Range(first, last)) => {
                let (first, last) = (bindings.number(&first)?, bindings.number(&last)?);
                if range_len(first, last) > limits::LIST as u64 {
                    return Err(too_many_literals(start..self.cursor.at));
                }
                if let Some(sample) = sample.filter(|_| range_len(first, last) > Sample::MOST_STEPS) {
                    sample.is_cut_short = true;
                    return Err(too_many_literals(start..self.cursor.at));
                }
                Defined::List(Arc::new(List::new(1, (first..=last).map(Value::Number).collect())))
            }
        };
        self.cursor.eat(";");
        if self.cursor.peek().kind != SymbolKind::End {
            return Err(self.cursor.expected("the end of the `let`").help("each `let` has a line of its own"));
        }
        Ok((name.text, value))
    }

    fn check_free(&self, name: Symbol<'_>, vars: &Vars) -> Result<(), Fault> {
        check_name(name)?;
        let taken = |what: &str| name.fault(format!("{} is {what} already", cite(name.text)));
        if self.definitions.find_let(name.text).is_some() {
            return Err(taken("defined").help("a `let` names its value once; choose another name"));
        }
        let variable = Name::new(name.text);
        if vars.find(variable.as_ref()).is_some() || vars.find_ordered(&variable).is_some() {
            return Err(taken("a variable").help("choose another name, or put the `let` before its first use"));
        }
        if let Some(ordered) = vars.ordered_with_value(name.text) {
            let of = cite(&ordered.name.as_ref().to_string());
            return Err(taken(&format!("a value of {of}")).help("choose another name"));
        }
        let indexed = |text: &&str| has_index(text, name.text);
        let ordered = vars
            .all_ordered()
            .iter()
            .filter_map(|it| if let Name::Text(text) = &it.name { Some(&**text) } else { None });
        let truths = vars.texts().filter(indexed).filter(|text| vars.find(NameRef::Text(text)).is_some());
        match truths.chain(ordered).find(indexed) {
            Some(text) => Err(taken(&format!("an index of {}", cite(text)))
                .help("choose another name, or put the `let` before its first use")),
            None => Ok(()),
        }
    }
}

fn has_index(variable: &str, index: &str) -> bool {
    let mut brackets = variable.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
    brackets.any(|(inside, _)| inside.split(',').any(|part| part == index))
}
