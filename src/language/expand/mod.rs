//! The stage between parsing and lowering: `let`, declarations, loops, ranges, computed indices and comparisons.
//!
//! A statement is parsed once. Its headers and expressions become loops and postfix code. Its body becomes a tree of
//! the plain grammar, in which one token stands for each computed part. That tree is lowered under each binding.

mod body;
mod chain;
mod declaration;
mod definition;
mod evaluate;
mod expression;
mod header;
mod instance;
mod outline;
mod recent;
mod sample;
mod scan;
mod scope;
mod sum;
mod template;
mod variable;
mod walk;

use std::ops::Range;

pub use self::chain::is_declared;
pub use self::outline::{Outline, continues_literal, has_notation};
pub use self::sample::Sample;
pub use self::scan::Cursor;
pub use self::scope::{Definitions, NamedPlaces};

use self::body::{Body, Literals};
use self::evaluate::Bindings;
use self::header::{Loop, LoopName};
use self::instance::{Generic, InstanceClauses, too_many_literals};
use self::scan::SymbolKind;
use self::scope::Slot;
use self::template::Holes;
use self::variable::Variable;
use self::walk::{Steps, Walk};
use super::diagnostic::Fault;
use super::lex::{Token, TokenSlice, WrittenName};
use super::parse::{self, priority};
use super::warnings::{Accepted, priorities};
use super::{Context, Grouping, Statement, lower};
use crate::logic::{
    Defined, Definition, DefinitionKind, Formula, Name, Origin, SourceId, Template, Vars, Weight, limits,
};

/// Reads the notation of one statement. Each file of this folder has the methods for its part.
struct Parser<'a> {
    cursor: Cursor<'a>,
    /// The end of the line in which the last plain token was read.
    line_end: usize,
    definitions: Definitions<'a>,
    /// By slot.
    bound: Vec<LoopName<'a>>,
    /// The places that name a loop's value.
    uses: Vec<(Range<usize>, Slot)>,
    warnings: Vec<Fault>,
}

/// A statement that needs expanding, and where its constraints go.
pub struct Expansion<'a> {
    pub statement: &'a Statement,
    /// After any label.
    pub start: Cursor<'a>,
    pub context: &'a mut Context,
    pub formula: &'a mut Formula,
    pub source: SourceId,
    pub grouping: Grouping<'a>,
}

impl Expansion<'_> {
    /// Adds its definition, its rule or its constraints, and returns any warnings.
    pub fn add(mut self) -> Result<Vec<Fault>, Fault> {
        let (is_let, first) = (self.start.is_at_let(), self.start.peek());
        if (is_let || self.start.is_at_loop()) && !matches!(self.grouping, Grouping::Conjuncts) {
            return Err(first.fault(format!("one constraint belongs here, and `{}` makes no such thing", first.text)));
        }
        // What is parsed outlives this view of the formula, so it gets a copy of the definitions that it names.
        let named = self.context.definitions(self.formula).named_in(self.start.text);
        let mut parser = Parser::new(self.start, &named);
        if is_let {
            let (name, value) = parser.definition(&self.formula.vars, self.context.sample.as_mut())?;
            self.define(DefinitionKind::Let, name, value);
            return Ok(Vec::new());
        }
        let loops = parser.headers()?;
        if !loops.is_empty() {
            self.context.note_body(self.statement.indentation_of_body(parser.cursor.peek().start));
        }
        let (first_new, mut bindings) = (self.formula.vars.slots(), Bindings::default());
        let signal = self.context.signal().cloned();
        let mut steps = Steps::new(signal.as_ref(), self.context.sample.map(|_| Sample::MOST_STEPS));
        if parser.cursor.is_at_declaration() {
            if !matches!(self.grouping, Grouping::Conjuncts) {
                return Err(parser.cursor.peek().fault("one constraint belongs here, and a declaration is none"));
            }
            let declared = self.declare(&parser.declaration()?, &loops, &mut bindings, &mut steps);
            if let Some(sample) = &mut self.context.sample {
                sample.is_cut_short |= steps.are_spent();
            }
            return declared.map(|()| parser.warnings).map_err(|fault| bindings.explain(fault));
        }
        let mut body = parser.body(&self.formula.vars)?;
        let tokens = std::mem::take(&mut body.tokens);
        let generic = parse_body(self.start.text, &tokens, body)?;
        let mut instance = InstanceClauses::default();
        let expanded = self.expand(&loops, &generic, &parser, &mut instance, &mut bindings, &mut steps);
        if let Some(sample) = &mut self.context.sample {
            sample.is_cut_short = steps.are_spent();
        }
        expanded.map_err(|fault| bindings.explain(fault))?;

        let mut warnings = parser.warnings;
        if let Some((var, mention)) = instance.value_as_truth {
            self.context.warn_of_value(&generic.tree, mention, var, &self.formula.vars, &mut warnings);
        }
        if let Some(weight) = &generic.weight {
            warnings.extend(priorities::weight_of_must(generic.tree.priority, weight.span.clone()));
        }
        if generic.has_one_shape() {
            warnings.extend(self.context.warnings(&Accepted {
                tree: &generic.tree,
                vars: &self.formula.vars,
                first_new,
            }));
        }
        Ok(warnings)
    }

    fn define(&mut self, kind: DefinitionKind, name: &str, value: Defined) {
        let (origin, words, before) = (self.origin(), self.statement.words(), self.formula.next_id());
        self.formula.define(Definition {
            name: name.into(),
            value,
            kind,
            origin,
            words,
            before,
            renamings: Vec::new(),
        });
    }

    fn origin(&self) -> Origin {
        Origin { source: self.source, line: self.statement.line_number(0) }
    }

    fn expand<'t>(
        &mut self,
        loops: &[Loop<'t>],
        generic: &Generic<'t>,
        parser: &Parser<'t>,
        instance: &mut InstanceClauses,
        bindings: &mut Bindings<'t>,
        steps: &mut Steps<'_>,
    ) -> Result<(), Fault> {
        let tree = &generic.tree;
        for (literals, mention) in generic.literals.iter().zip(&tree.mentions) {
            let is_unfiltered = literals.loops.iter().all(|each| each.condition.is_none());
            if is_unfiltered && walk::certain_steps(&literals.loops, 0) > 2 * limits::LIST as u64 {
                return Err(too_many_literals(tree.input.span(mention.token)));
            }
        }
        if loops.is_empty() {
            instance.lower(generic, bindings, steps, &mut self.formula.vars, self.grouping)?;
            let (priority, place) = (generic.priority(bindings)?, (self.source, self.grouping));
            return lower::add(self.statement, tree, &instance.reduced, priority, self.formula, place);
        }
        steps.count_ahead(loops, generic.certain_steps(), bindings)?;
        let holes = Holes::new(generic, &parser.uses, parser.bound.len());
        self.formula.begin_rule(self.origin(), self.template(generic, &holes, &parser.bound));
        let (mut walk, mut row) = (Walk::new(loops), Vec::new());
        while walk.advance(bindings, steps)? {
            instance.lower(generic, bindings, steps, &mut self.formula.vars, self.grouping)?;
            let priority = generic.priority(bindings)?;
            row.clear();
            row.extend(bindings.bound.iter().map(|binding| binding.value.clone()));
            for expression in &holes.computed {
                row.push(bindings.value(expression)?);
            }
            for group in &instance.reduced.groups {
                let added =
                    self.formula.add_instance(&row, priority, |draft| instance.draft(group.conjuncts.clone(), draft));
                added.map_err(|full| Fault::overflow(tree.input.bytes(&group.tokens), full))?;
            }
            if let Some(sample) = self.context.sample.as_mut().filter(|_| self.formula.len() >= Sample::MOST_MADE) {
                return sample.count_rest(&mut walk, instance.reduced.groups.len(), bindings, steps);
            }
        }
        self.formula.end_rule();
        Ok(())
    }

    fn template(&self, generic: &Generic<'_>, holes: &Holes<'_>, bound: &[LoopName<'_>]) -> Template {
        let (tree, words) = (&generic.tree, self.statement.words());
        let bound: Vec<Box<str>> = bound.iter().map(|bound| bound.name.into()).collect();
        let body = |tokens: &Range<usize>| holes.body(self.statement, tree.input.bytes(tokens));
        Template {
            bodies: lower::constraint_tokens(tree).iter().map(body).collect(),
            comment: template::comment(words.comment().unwrap_or_default(), &bound),
            states_priority: tree.priority.is_given(),
            words,
            bound,
        }
    }
}

/// The literal that starts with the bytes `lexed` and is computed, as `north["Aunt May"]` and `p[n]` are: its name,
/// whether it is positive, and its end.
pub fn constant_literal(
    text: &str,
    lexed: Range<usize>,
    definitions: &[Definition],
) -> Result<Option<(Name, bool, usize)>, Fault> {
    let mut parser = Parser::new(Cursor { text, at: lexed.start }, definitions);
    let Some(variable) = parser.variable(lexed)? else { return Ok(None) };
    let mut vars = Vars::default();
    let lit = variable.lit(&mut Bindings::default(), &mut vars, &mut String::new())?;
    Ok(vars.name(lit.var()).to_name().map(|name| (name, lit.is_positive(), parser.cursor.at)))
}

impl<'a> Parser<'a> {
    fn new(cursor: Cursor<'a>, definitions: &'a [Definition]) -> Self {
        let (bound, uses, warnings) = Default::default();
        Self {
            cursor,
            line_end: 0,
            definitions: Definitions { all: definitions, first_let: 0, named: None },
            bound,
            uses,
            warnings,
        }
    }

    /// The loops in front of the body, outermost first.
    fn headers(&mut self) -> Result<Vec<Loop<'a>>, Fault> {
        let mut loops = Vec::new();
        while self.cursor.is_at_loop() {
            self.header(&mut loops)?;
            if !self.cursor.eat(":") {
                return Err(self.cursor.expected("`:`").help("write it as `for i in 1..n where i > 2: p[i]`"));
            }
            if self.cursor.peek().kind == SymbolKind::End {
                return Err(self.cursor.expected("a constraint after the colon"));
            }
            if self.cursor.is_at_let() {
                return Err(self.cursor.peek().fault("a `let` cannot stand in a loop"));
            }
        }
        Ok(loops)
    }
}

fn parse_body<'t>(text: &'t str, tokens: &'t [Token], mut body: Body<'t>) -> Result<Generic<'t>, Fault> {
    let (mut written, covered) = priority::split(TokenSlice { text, tokens }, body.first_word)?;
    written.weight = body.weight.as_ref().map(|_| Weight::ONE).or(written.weight);
    let input = TokenSlice { text, tokens: &tokens[covered] };
    // A bound `g` before `= (…)` is a variable, and no formula's name.
    let is_bound = body.literals.contains_key(&input.span(0).start);
    let mut tree = if is_bound { parse::parse_from(input, 0, written)? } else { parse::parse(input, written)? };
    let mut literals = Vec::new();
    for mention in &mut tree.mentions {
        let span = input.span(mention.token);
        literals.push(match body.literals.remove(&span.start) {
            Some(computed) => {
                mention.name = WrittenName::Text(text[span].into());
                computed
            }
            None => Literals::one(Variable::Fixed(mention.name.normalise(span)?)),
        });
    }
    Ok(Generic { tree, literals, bounds: body.bounds, chains: body.chains, weight: body.weight })
}
