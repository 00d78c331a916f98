//! The constraints of one file, read by itself, and their lines. A session is compared with them.

use std::ops::RangeInclusive;

use super::known::{KnownLines, Passed};
use super::order::MentionOrder;
use super::write::one_line;
use crate::formats::reader::{FileReader, Format, Survey};
use crate::formats::shapes::cases::OnContestInput;
use crate::language::{Diagnostic, Edition, spell};
use crate::logic::{
    Clause, Constraint, ConstraintId, Declared, Definition, DefinitionKind, Formula, Line, Lit, NameRef, Ordered,
    Origin, Part, Signal, SourceId, Var, Variable, Vars,
};

pub struct Outline {
    pub formula: Formula,
    /// Whether it counts its clauses in a first line, as DIMACS does.
    pub has_header: bool,
    survey: Survey,
    /// What [`KnownLines`] had the reader pass over, in order.
    pub(super) passed: Vec<Passed>,
}

/// A text, and what it is read with.
#[derive(Default)]
pub struct Source<'a> {
    pub text: &'a str,
    pub format: Option<Format>,
    /// The variables that were declared before it, which it may compare.
    pub declared: &'a [Declared],
    pub tables: &'a [Definition],
    pub known: Option<KnownLines<'a>>,
}

impl Outline {
    /// Reads a text that a session has accepted.
    pub fn of_held(source: Source<'_>, signal: &Signal) -> Result<Self, Vec<Diagnostic>> {
        Self::read(source, true, signal)
    }

    /// Reads a text as loading it into an empty session would.
    pub(super) fn of_new(source: Source<'_>, signal: &Signal) -> Result<Self, Vec<Diagnostic>> {
        Self::read(source, false, signal)
    }

    fn read(source: Source<'_>, is_held: bool, signal: &Signal) -> Result<Self, Vec<Diagnostic>> {
        let (mut formula, mut survey) = (with_tables(source.tables), Survey::default());
        for Declared { name, domain } in source.declared {
            formula.vars.declare_ordered(name.clone(), domain.clone()).map_err(|full| vec![full.into()])?;
        }
        let mut reader = FileReader {
            survey: Some(&mut survey),
            known: source.known,
            is_read_alone: is_held,
            on_contest_input: if is_held { OnContestInput::Warn } else { OnContestInput::Refuse },
            ..FileReader::new(&mut formula, SourceId::UNNAMED, signal)
        };
        let (format, _) = reader.read(source.text, source.format)?;
        let passed = reader.known.map(|known| known.passed).unwrap_or_default();
        Ok(Self { formula, has_header: format != Format::Text, survey, passed })
    }

    /// For a text in a format of its own, whose lines cannot be revised.
    pub fn with_header(formula: Formula) -> Self {
        Self { formula, has_header: true, survey: Survey::default(), passed: Vec::new() }
    }

    /// The lowest edition that reads the text.
    pub(super) fn edition(&self) -> Edition {
        self.survey.edition
    }

    /// Whether reading it all would give the session's variables, in the same counting order.
    pub(super) fn has_order_of(&self, session: &Formula) -> bool {
        let read = &self.formula.vars;
        if self.passed.is_empty() {
            return names(read).eq(names(&session.vars));
        }
        let (mut order, mut done) = (MentionOrder::new(&session.vars), read.prefix());
        let mut catch_up = |order: &mut MentionOrder<'_>, slots: usize| {
            (done..slots).for_each(|index| order.mention_name(read.name(Var::from_index(index))));
            done = done.max(slots);
        };
        for Passed { indices, first, slots } in &self.passed {
            catch_up(&mut order, *slots);
            let part = session.run_from(*first).and_then(|part| part.first(indices.len()));
            order.mention_all(part.map_or(&[], |part| part.clauses()));
        }
        catch_up(&mut order, read.slots());
        order.is_kept() && read.shown().all(|var| session.vars.find(read.name(var)).is_some())
    }

    /// The lines of the statement in which a constraint starts on `line`.
    pub fn statement_at(&self, line: Line) -> RangeInclusive<Line> {
        let long = &self.survey.long_statements;
        let candidate = long.get(long.partition_point(|lines| *lines.end() < line));
        candidate.filter(|lines| lines.contains(&line)).cloned().unwrap_or(line..=line)
    }
}

fn names(vars: &Vars) -> impl Iterator<Item = NameRef<'_>> {
    vars.variables().map(|variable| match variable {
        Variable::Truth(var) => vars.name(var),
        Variable::Ordered(ordered) => ordered.name.as_ref(),
    })
}

/// The latest table of each name.
pub fn tables(formula: &Formula) -> Vec<Definition> {
    let mut tables: Vec<Definition> = Vec::new();
    for table in formula.definitions().iter().filter(|it| it.kind == DefinitionKind::Table) {
        tables.retain(|earlier| earlier.name != table.name);
        tables.push(table.clone());
    }
    tables
}

/// A formula of nothing but these tables.
fn with_tables(tables: &[Definition]) -> Formula {
    let mut formula = Formula::default();
    for table in tables {
        let origin = Origin { source: SourceId::TYPED, ..table.origin };
        formula.define(Definition { before: ConstraintId::from_index(0), origin, ..table.clone() });
    }
    formula
}

/// The lowest edition that reads a clean text.
pub fn edition(text: &str, format: Option<Format>) -> Edition {
    let read = Outline::of_held(Source { text, format, ..Source::default() }, &Signal::default());
    read.map_or(Edition::NEWEST, |outline| outline.edition())
}

/// Whether constraints of two formulas are the same, priority included.
pub fn is_written_alike(one: (&Vars, &Constraint<'_>), other: (&Vars, &Constraint<'_>)) -> bool {
    one.1.priority == other.1.priority && is_same_constraint(one, other)
}

/// Whether constraints of two formulas have the same text, comment and meaning.
pub fn is_same_constraint(one: (&Vars, &Constraint<'_>), other: (&Vars, &Constraint<'_>)) -> bool {
    let is_same = |a: &str, b: &str| a == b || one_line(a).trim() == one_line(b).trim();
    is_same(&spell::text(one.0, one.1), &spell::text(other.0, other.1))
        && is_same(&one.1.comment().unwrap_or_default(), &other.1.comment().unwrap_or_default())
        && (has_same_clauses((one.0, one.1.clauses), (other.0, other.1.clauses))
            || is_redeclared(one, other.0)
            || is_redeclared(other, one.0))
}

/// Whether a variable of the constraint has other values there. That changes its clauses, but it is no edit.
fn is_redeclared((vars, constraint): (&Vars, &Constraint<'_>), there: &Vars) -> bool {
    let differs = |it: &&Ordered| there.find_ordered(&it.name).is_some() && !there.has_alike(it);
    vars.ordered_in(constraint.clauses).iter().any(differs)
}

/// Whether clauses of two formulas are the same but for their order and their helper variables.
pub fn has_same_clauses((vars, clauses): (&Vars, &[Clause]), (other_vars, other): (&Vars, &[Clause])) -> bool {
    let is_alike =
        |lit: Lit| matches!(vars.name(lit.var()), name @ NameRef::Text(_) if name == other_vars.name(lit.var()));
    if clauses == other && clauses.iter().flat_map(|clause| clause.lits()).all(is_alike) {
        return true;
    }
    let translate = |lit: Lit| match other_vars.name(lit.var()) {
        NameRef::Bound(of, var) => {
            let (own, rank) = (vars.ordered(vars.find_ordered(&of.name)?).bounds, of.bounds.rank_of(var));
            (own.end() == of.bounds.end()).then(|| own.at_least(rank).var().is(lit.is_positive()))
        }
        name => vars.find(name).map(|var| var.is(lit.is_positive())),
    };
    let canonical = |mut parts: Vec<Vec<Option<Lit>>>| {
        parts.iter_mut().for_each(|part| part.sort_unstable());
        parts.sort_unstable();
        parts
    };
    canonical(Part::all(other, other_vars).map(|part| part.lits().into_iter().map(translate).collect()).collect())
        == canonical(Part::all(clauses, vars).map(|part| part.lits().into_iter().map(Some).collect()).collect())
}
