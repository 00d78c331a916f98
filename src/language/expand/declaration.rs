//! Reads a declaration, such as `math, art in {mon, tue, wed}`, and adds its ordered variables.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::evaluate::Bindings;
use super::header::{Loop, Source};
use super::scan::{Symbol, SymbolKind};
use super::variable::Variable;
use super::walk::{Steps, Walk, range_len};
use super::{Expansion, Parser, Sample};
use crate::language::diagnostic::{ErrorKind, Fault, cite};
use crate::language::lex;
use crate::logic::{Defined, DefinitionKind, Domain, List, Name, Value, Vars, limits};

pub struct Declaration {
    variables: Vec<(Variable, Range<usize>)>,
    values: Source,
    /// The bytes of its values.
    span: Range<usize>,
}

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Result<Declaration, Fault> {
        let mut variables = Vec::new();
        while let Some(lexed) = self.cursor.peek_name() {
            let name = &self.cursor.text[lexed.clone()];
            if self.slot(name).is_none() && self.definitions.find(name).is_some() {
                let message = format!("{} is the name of a `let` or a table already", cite(name));
                return Err(Fault::new(lexed, message).help("choose another name"));
            }
            let fixed = Variable::Fixed(lex::name(&self.cursor.text[lexed.clone()]));
            variables.push((self.variable(lexed.clone())?.unwrap_or(fixed), lexed.start..self.cursor.at));
            if !self.cursor.eat(",") {
                break;
            }
        }
        if !self.cursor.eat_in() {
            return Err(self.cursor.expected("`in`"));
        }
        let start = self.cursor.peek().start;
        let values = self.source().and_then(|values| values.ok_or_else(|| self.no_source()));
        let values = values.map_err(|fault| match fault.help {
            None => fault.help("values are a range or a list: `a in 1..9`, or `day in {mon, tue}`"),
            Some(_) => fault,
        })?;
        let span = start..self.cursor.at;
        self.cursor.eat(";");
        if self.cursor.peek().kind != SymbolKind::End {
            let fault = self.cursor.expected("the end of the declaration");
            return Err(fault.help("a declaration is no constraint, and has a line of its own"));
        }
        Ok(Declaration { variables, values, span })
    }
}

impl Expansion<'_> {
    pub(super) fn declare<'t>(
        &mut self,
        declaration: &Declaration,
        loops: &[Loop<'t>],
        bindings: &mut Bindings<'t>,
        steps: &mut Steps<'_>,
    ) -> Result<(), Fault> {
        steps.count_ahead(loops, 0, bindings)?;
        let (vars, mut walk) = (&mut self.formula.vars, Walk::new(loops));
        let (first, first_slot, mut last) = (vars.all_ordered().len(), vars.slots(), None::<Arc<Domain>>);
        while walk.advance(bindings, steps)? {
            let domain = match last.filter(|_| matches!(declaration.values, Source::List(_))) {
                Some(same) => same,
                None => Arc::new(declaration.domain(bindings)?),
            };
            for (variable, span) in &declaration.variables {
                let name = free_name(variable.name(bindings)?, &domain, vars, span)?;
                vars.declare_ordered(name, Arc::clone(&domain)).map_err(|full| Fault::overflow(span.clone(), full))?;
                let is_long = (vars.slots() - first_slot) as u64 > Sample::MOST_BOUNDS;
                if let Some(sample) = self.context.sample.as_mut().filter(|_| is_long) {
                    sample.is_cut_short = true;
                    return Ok(());
                }
            }
            last = Some(domain);
        }
        let declared = vars.all_ordered()[first..].iter().map(|it| it.declared()).collect();
        self.define(DefinitionKind::Declaration, "", Defined::Variables(declared));
        Ok(())
    }
}

fn free_name(name: Option<Name>, domain: &Domain, vars: &Vars, span: &Range<usize>) -> Result<Name, Fault> {
    let Some(name) = name else {
        let fault = Fault::new(span.clone(), "this is a number, and a declaration needs a name");
        return Err(fault.help("use it as an index: `for i in 1..n: x[i] in 0..9`"));
    };
    let text = name.as_ref().to_string();
    let taken = |what: &str, help: &str| Err(Fault::new(span.clone(), format!("{} is {what}", cite(&text))).help(help));
    if vars.find_ordered(&name).is_some() {
        taken("declared already", "a variable gets its values once; narrow them with a comparison")
    } else if vars.find(name.as_ref()).is_some() {
        taken("a true/false variable already", "choose another name, or declare it before its first use")
    } else if !text.contains('[') && domain.rank_of_name(&text).is_some() {
        taken("one of its own values", "choose another name")
    } else {
        Ok(name)
    }
}

impl Declaration {
    fn domain(&self, bindings: &mut Bindings<'_>) -> Result<Domain, Fault> {
        match &self.values {
            Source::Range(first, last) => {
                let (least, last) = (bindings.number(first)?, bindings.number(last)?);
                Ok(Domain::Interval { least, len: self.checked_len(range_len(least, last))? })
            }
            Source::List(listed) => self.listed(&listed.list),
            Source::Computed { arity, values } => self.listed(&bindings.list(*arity, values)?.list),
        }
    }

    fn checked_len(&self, len: u64) -> Result<u32, Fault> {
        if len == 0 {
            return Err(self
                .fault("this has no values, and a variable needs one")
                .help("a range runs upwards: `1..9`"));
        }
        if len > limits::VALUES as u64 {
            let message = format!("this has too many values: the limit is {} million", limits::VALUES / 1_000_000);
            return Err(self.fault(&message).of_kind(ErrorKind::TooLarge));
        }
        Ok(len as u32)
    }

    fn listed(&self, list: &List) -> Result<Domain, Fault> {
        self.checked_len(list.len() as u64)?;
        if list.arity() > 1 {
            return Err(self.fault("a variable's values are a plain list, and these are rows of several"));
        }
        let (mut numbers, mut names, mut seen) = (Vec::new(), Vec::new(), HashSet::default());
        for value in list.values() {
            match value {
                _ if !seen.insert(value) => {
                    return Err(self.fault(&format!("{} is among the values twice", cite(&value.to_string()))));
                }
                Value::Number(number) => numbers.push(*number),
                Value::Name(name) => names.push(Arc::clone(name)),
            }
        }
        numbers.sort_unstable();
        match (numbers.first(), names.first()) {
            (Some(number), Some(name)) => Err(self
                .fault(&format!("the values mix numbers and names, such as {number} and {}", cite(name)))
                .help(format!("numbers are ordered by size, and names as listed; as a name, write `\"{number}\"`"))),
            (Some(_), None) => Ok(Domain::Numbers(numbers.into())),
            (None, _) => Ok(Domain::Names(names.into())),
        }
    }

    fn fault(&self, message: &str) -> Fault {
        Fault::new(self.span.clone(), message)
    }
}

pub fn misplaced_declaration(word: Symbol<'_>) -> Fault {
    word.fault("`in` declares variables, and a declaration is a statement of its own, with no priority")
        .help("write `a in 1..9` on a line before its first use; to narrow a variable, compare it: `2 <= a <= 5`")
}
