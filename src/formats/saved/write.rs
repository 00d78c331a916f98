//! Writes a session afresh.

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashSet;

use super::order::MentionOrder;
use super::outline::{edition, has_same_clauses};
use super::read_back::read_back;
use super::scope::Scope;
use super::{SIGNATURE, is_saved, leading_digits};
use crate::language::clean::{clean, substitute};
use crate::language::{Diagnostic, Edition, Grouping, Statement, TokenKind, lex, spell};
use crate::logic::{
    Constraint, ConstraintId, Entry, Formula, Line, Lit, NameRef, Priority, Signal, State, Var, Vars, Words, WordsRef,
};

/// Names on one line of a list.
pub(super) const ROW: usize = 12;

/// The first line of a saved session, without its end. [`Saved::in_format_of`] sets its number.
pub fn format_line() -> String {
    format!("{SIGNATURE}{}", Edition::First.format())
}

/// The whole session, written afresh. One with rules or `let`s is read back, and refused if it would differ.
pub fn text(formula: &Formula, signal: &Signal) -> Result<Saved, Diagnostic> {
    let vars = &formula.vars;
    let named = |vars: &Vars| -> Vec<Var> {
        let is_named = |&var: &Var| match vars.name(var) {
            NameRef::Bound(of, _) => of.bounds.indices().start == var.index(),
            name => matches!(name, NameRef::Text(_)),
        };
        vars.shown().skip(vars.prefix()).filter(is_named).collect()
    };
    let names = |vars: &Vars| -> Vec<String> { named(vars).iter().map(|&var| vars.name(var).to_string()).collect() };
    let in_order = || text_with_order(formula, &named(vars));
    if formula.rules().is_empty() && formula.definitions().is_empty() {
        return Ok(if is_in_order_as_written(formula) { text_with_order(formula, &[]) } else { in_order() });
    }
    let saved = text_with_order(formula, &[]);
    if read_back(&saved, None, &[], formula, signal).is_some_and(|read| names(&read.formula.vars) == names(vars)) {
        return Ok(saved);
    }
    let saved = in_order();
    match read_back(&saved, None, &[], formula, signal) {
        Some(_) => Ok(saved),
        None if signal.is_cancelled() => Err(Diagnostic::stopped()),
        None => Err(Diagnostic::error("this session's rules and `let`s would read differently from one file")
            .help("rename a `let` that shares its name with a variable or an index, or `:export wcnf`")),
    }
}

/// Whether `written`, which reads as the formula, is just what [`text`] gives for that.
pub fn is_written_as(formula: &Formula, written: &str, signal: &Signal) -> bool {
    match written.contains("\n:order ") {
        true => text(formula, signal).is_ok_and(|saved| saved.text == written),
        // If they are equal, reading it back would show nothing new.
        false => !written.contains("\n\n") && text_with_order(formula, &[]).text == written,
    }
}

fn text_with_order(formula: &Formula, order: &[Var]) -> Saved {
    let vars = &formula.vars;
    let mut out = SessionWriter::new("\n");
    out.line(&format_line());
    if vars.prefix() > 0 {
        out.line(&format!(":declare x1..x{}", vars.prefix()));
    }
    let mut order = order.iter().copied().peekable();
    // Only its declaration can give an ordered variable its place, so the list goes on after that.
    let mut list_order = |out: &mut SessionWriter| {
        let is_due = |&var: &Var| vars.bound(var.positive()).is_none_or(|it| out.scope.is_declared(&it.of.name));
        let due: Vec<Var> = std::iter::from_fn(|| order.next_if(is_due)).collect();
        let truths = due.into_iter().filter(|var| vars.bound(var.positive()).is_none());
        out.list(":order", truths.map(|var| spell::stored_name(vars, var)));
        order.peek().is_none()
    };
    let mut pinned = declared(vars);
    let mut list_names = |out: &mut SessionWriter| {
        if list_order(out) {
            out.list(":declare", pinned.drain(..).map(|var| spell::stored_name(vars, var)));
        }
    };
    list_names(&mut out);
    let mut remarks = formula.remarks().iter().peekable();
    let (mut next, mut off) = (ConstraintId::from_index(0), Vec::new());
    let mut skip_to = |out: &mut SessionWriter, id: ConstraintId, taken: usize| {
        out.skip(next.index(), id);
        next = ConstraintId::from_index(id.index() + taken).max(next);
    };
    for entry in formula.entries() {
        while let Some(remark) = remarks.next_if(|remark| remark.before <= entry.start()) {
            out.line(&remark.text);
        }
        let singles = match entry {
            Entry::Definition(definition) => {
                out.definition(definition);
                list_names(&mut out);
                continue;
            }
            Entry::Rule(rule) if !formula.is_standing(rule) => continue,
            Entry::Rule(rule) => {
                skip_to(&mut out, entry.start(), 0);
                if out.rule(formula, rule) {
                    skip_to(&mut out, entry.start(), rule.len());
                    continue;
                }
                rule.ids().filter_map(|id| formula.get(id)).collect()
            }
            Entry::Constraint(constraint) => vec![constraint],
        };
        for constraint in singles {
            skip_to(&mut out, constraint.id, 1);
            out.constraint(vars, &constraint, "");
            match constraint.state {
                State::Off if out.numbers_may_shift => out.line(":off above"),
                State::Off => off.push(constraint.id),
                _ => {}
            }
        }
    }
    remarks.for_each(|remark| out.line(&remark.text));
    skip_to(&mut out, formula.next_id(), 0);
    out.list(":off", off.iter().map(|id| id.number().to_string()));
    out.assume(formula, formula.assumptions());
    let lowest = out.edition;
    let saved = out.finish().in_format_of(lowest);
    debug_assert!(saved.text.len() > 1 << 16 || lowest == edition(&clean(&saved.text), None), "{}", saved.text);
    saved
}

pub fn write(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let saved = text(formula, &Signal::default()).map_err(|error| io::Error::other(error.message.to_string()))?;
    out.write_all(saved.text.as_bytes())
}

/// A session as text.
#[derive(Default)]
pub struct Saved {
    pub text: String,
    /// The session's constraints in the order of the text, each with its line.
    pub places: Vec<(ConstraintId, Line)>,
    /// What could not be kept as it was.
    pub notes: Vec<Diagnostic>,
}

impl Saved {
    /// If it has a format line, that names the format of this edition.
    pub(super) fn in_format_of(mut self, edition: Edition) -> Self {
        if let Some(start) = self.text.find(SIGNATURE).map(|at| at + SIGNATURE.len())
            && is_saved(&clean(&self.text[..start])) == Ok(true)
        {
            let end = start + leading_digits(&self.text[start..]).len();
            self.text.replace_range(start..end, &edition.format().to_string());
        }
        self
    }
}

/// Builds the text of a session line by line.
pub(super) struct SessionWriter {
    saved: Saved,
    line_end: &'static str,
    last: Line,
    /// The definitions so far.
    pub scope: Scope,
    /// Whether a rule stands above, so that numbers from here on depend on the lengths of lists.
    pub numbers_may_shift: bool,
    /// The lowest that reads the statements which it has spelled itself.
    pub edition: Edition,
}

impl SessionWriter {
    pub fn new(line_end: &'static str) -> Self {
        Self {
            saved: Saved::default(),
            line_end,
            last: Line(0),
            scope: Scope::default(),
            numbers_may_shift: false,
            edition: Edition::First,
        }
    }

    pub fn note(&mut self, note: Diagnostic) {
        self.saved.notes.push(note);
    }

    pub fn finish(self) -> Saved {
        self.saved
    }

    /// Adds a line that has its own end, or is a file's last and lacks one.
    pub fn verbatim(&mut self, line: &str) {
        if !self.saved.text.is_empty() && !self.saved.text.ends_with(is_line_end) {
            self.saved.text.push_str(self.line_end);
        }
        self.saved.text.push_str(line);
        self.last = self.last.plus(1);
    }

    pub fn line(&mut self, line: &str) {
        self.verbatim(line);
        self.saved.text.push_str(self.line_end);
    }

    /// Notes that a constraint starts this many lines after the next one to be written.
    pub fn place(&mut self, id: ConstraintId, offset: usize) {
        self.saved.places.push((id, self.last.plus(1 + offset)));
    }

    /// Has the next constraint get the number `id`, where it would get the index `next`.
    pub fn skip(&mut self, next: usize, id: ConstraintId) {
        match id.index().saturating_sub(next) {
            0 => {}
            gap if self.numbers_may_shift => self.line(&format!(":next +{gap}")),
            _ => self.line(&format!(":next {}", id.number())),
        }
    }

    pub fn list(&mut self, directive: &str, items: impl Iterator<Item = String>) {
        for row in items.collect::<Vec<String>>().chunks(ROW) {
            self.line(&format!("{directive} {}", row.join(" ")));
        }
    }

    pub fn assume(&mut self, formula: &Formula, lits: &[Lit]) {
        lits.chunks(ROW).for_each(|row| self.line(&format!(":assume {}", spell::assumptions(formula, row))));
    }

    pub fn constraint(&mut self, vars: &Vars, constraint: &Constraint<'_>, indent: &str) {
        self.declare_for(vars, constraint);
        let mut text = spell::text(vars, constraint);
        let reads_back = |grouping| match constraint.words {
            Some(words) if words.is_whole_line() && self.scope.is_empty() => Some(Vec::new()),
            Some(words) => reads_back(&self.scope, vars, words, constraint, grouping),
            None if constraint.instance.is_some() => {
                reads_back(&self.scope, vars, Words::typed(&text, "").as_ref(), constraint, grouping)
            }
            None => Some(Vec::new()),
        };
        if let Some(without) = reads_back(Grouping::Conjuncts) {
            self.without(&without, indent);
        } else if let Some(without) = reads_back(Grouping::Whole) {
            self.without(&without, indent);
            self.line(&format!("{indent}:whole"));
        } else {
            self.line(&format!("{indent}:told {}", one_line(&text)));
            text = spell::clauses(vars, constraint.clauses).into();
            let without: Vec<Box<str>> = self.scope.mentioned(&text).iter().map(|it| it.name.clone()).collect();
            self.without(&without, indent);
        }
        let text = spell::with_priority(&text, constraint.priority);
        self.place(constraint.id, 0);
        let is_usual =
            constraint.words.map_or(constraint.is_number_line(), |words| words.is_whole_line() && !text.contains('.'));
        if self.edition < Edition::NEWEST && !(is_usual && constraint.priority == Priority::default()) {
            self.edition = Statement::within(&text, 0, Line::FIRST).edition();
        }
        self.verbatim(indent);
        self.saved.text.push_str(&text);
        if let Some(comment) = constraint.comment() {
            self.saved.text.extend(["  # ", &one_line(&comment)]);
        }
        self.saved.text.push_str(self.line_end);
    }
}

fn declared(vars: &Vars) -> Vec<Var> {
    let mut seen = HashSet::default();
    vars.pinned().iter().copied().filter(|&var| seen.insert(var)).collect()
}

/// Whether a text of its declared variables and its constraints would give the named variables their order.
fn is_in_order_as_written(formula: &Formula) -> bool {
    let (vars, mut order) = (&formula.vars, MentionOrder::new(&formula.vars));
    vars.pinned().iter().for_each(|&var| order.mention(var));
    for constraint in formula.constraints().filter(|constraint| !constraint.is_number_line()) {
        let text: Cow<'_, str> = match constraint.words {
            Some(words) if words.is_whole_line() => {
                order.mention_all(constraint.clauses);
                continue;
            }
            Some(words) if words.is_prose() => spell::clauses(vars, constraint.clauses).into(),
            _ => spell::text(vars, &constraint),
        };
        let (_, text) = lex::split_label(&text);
        let mut tokens = lex::tokens(text, 0, false).flatten().peekable();
        while let Some(token) = tokens.next() {
            let is_function = tokens.peek().is_some_and(|next| matches!(next.kind, TokenKind::Open(_)));
            if token.kind == TokenKind::Name && !is_function {
                order.mention_name(lex::name(&text[token.span()]).as_ref());
            }
        }
    }
    order.is_kept()
}

pub(super) fn one_line(text: &str) -> Cow<'_, str> {
    let is_plain = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    if is_plain { text.into() } else { clean(text).replace(['\r', '\n'], " ").into() }
}

/// The `let`s without which the words, cut from their statement, still give the same text and clauses.
/// `None` if they never do, as may happen with a `^`.
fn reads_back(
    scope: &Scope,
    vars: &Vars,
    words: WordsRef<'_>,
    constraint: &Constraint<'_>,
    grouping: Grouping<'_>,
) -> Option<Vec<Box<str>>> {
    if words.is_prose() || Statement::continues_another(words.text(), []) {
        return None;
    }
    let is_right = |copy: &Formula| {
        copy.len() == 1
            && copy.constraints().all(|read| {
                spell::text(&copy.vars, &read) == words.text()
                    && read.priority == constraint.priority
                    && has_same_clauses((vars, constraint.clauses), (&copy.vars, read.clauses))
            })
    };
    let text = spell::with_priority(words.text(), constraint.priority);
    scope.find(&text, constraint.origin.source, grouping, is_right).map(|read| read.without)
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r') || substitute(c) == Some("\n")
}
