//! Writes a session afresh.

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashSet;

use super::outline::{edition, has_same_clauses};
use super::{SIGNATURE, is_saved, leading_digits};
use crate::language::clean::{clean, substitute};
use crate::language::{Edition, Grouping, Statement, TokenKind, lex, spell};
use crate::logic::{Constraint, ConstraintId, Formula, Line, Name, NameRef, SourceId, State, Var, Vars, Words};

/// Names on one line of a list.
const ROW: usize = 12;

/// The first line of a saved session, without its end. [`SessionWriter::finish`] sets its number.
pub fn format_line() -> String {
    format!("{SIGNATURE}{}", Edition::First.format())
}

/// The whole session, written afresh.
pub fn text(formula: &Formula) -> Saved {
    let vars = &formula.vars;
    let mut out = SessionWriter::new("\n");
    out.line(&format_line());
    write_variables(formula, &mut out);
    let mut remarks = formula.remarks().iter().peekable();
    let mut next = 0;
    for constraint in formula.constraints() {
        while let Some((_, remark)) = remarks.next_if(|(before, _)| *before <= constraint.id) {
            out.line(remark);
        }
        if constraint.id.index() != next {
            out.line(&format!(":next {}", constraint.id.number()));
        }
        next = constraint.id.index() + 1;
        out.constraint(vars, &constraint, "");
    }
    remarks.for_each(|(_, remark)| out.line(remark));
    if formula.next_id().index() != next {
        out.line(&format!(":next {}", formula.next_id().number()));
    }
    let off = formula.constraints().filter(|constraint| constraint.state == State::Off);
    out.list(":off", off.map(|constraint| constraint.id.number().to_string()));
    out.list(":assume", formula.assumptions().iter().map(|&lit| spell::stored_lit(vars, lit)));
    out.finish()
}

pub fn write(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(text(formula).text.as_bytes())
}

/// A session as text.
#[derive(Default)]
pub struct Saved {
    pub text: String,
    /// The session's constraints in the order of the text, each with its line.
    pub places: Vec<(ConstraintId, Line)>,
}

/// Builds the text of a session line by line.
pub(super) struct SessionWriter {
    saved: Saved,
    line_end: &'static str,
    last: Line,
}

impl SessionWriter {
    pub fn new(line_end: &'static str) -> Self {
        Self { saved: Saved::default(), line_end, last: Line(0) }
    }

    /// The text. If it has a format line, that names the lowest format which holds it.
    pub fn finish(mut self) -> Saved {
        let text = &mut self.saved.text;
        let cleaned = clean(text);
        if is_saved(&cleaned) == Ok(true)
            && let Some(start) = text.find(SIGNATURE).map(|at| at + SIGNATURE.len())
        {
            let (format, end) = (edition(&cleaned, None).format(), start + leading_digits(&text[start..]).len());
            text.replace_range(start..end, &format.to_string());
        }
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

    pub fn list(&mut self, directive: &str, items: impl Iterator<Item = String>) {
        for row in items.collect::<Vec<String>>().chunks(ROW) {
            self.line(&format!("{directive} {}", row.join(" ")));
        }
    }

    pub fn constraint(&mut self, vars: &Vars, constraint: &Constraint<'_>, indent: &str) {
        let mut text = spell::text(vars, constraint);
        let reads_back = |grouping| constraint.words.is_none_or(|words| reads_back(vars, words, constraint, grouping));
        if !reads_back(Grouping::Conjuncts) {
            if reads_back(Grouping::Whole) {
                self.line(&format!("{indent}:whole"));
            } else {
                self.line(&format!("{indent}:told {}", one_line(&text)));
                text = spell::clauses(vars, constraint.clauses).into();
            }
        }
        let text = spell::with_priority(&text, constraint.priority);
        self.place(constraint.id, 0);
        match constraint.comment() {
            Some(comment) => self.line(&format!("{indent}{text}  # {}", one_line(&comment))),
            None => self.line(&format!("{indent}{text}")),
        }
    }
}

fn write_variables(formula: &Formula, out: &mut SessionWriter) {
    let vars = &formula.vars;
    if vars.prefix() > 0 {
        out.line(&format!(":declare x1..x{}", vars.prefix()));
    }
    let mut seen = HashSet::default();
    let declared: Vec<Var> = vars.pinned().iter().copied().filter(|&var| seen.insert(var)).collect();
    // Named variables count in the order of first mention, which a dropped or edited constraint may have set.
    let named: Vec<Var> =
        vars.shown().skip(vars.prefix()).filter(|&var| matches!(vars.name(var), NameRef::Text(_))).collect();
    if !named.is_empty()
        && !named.iter().map(|&var| vars.name(var).to_string()).eq(names_as_written(formula, &declared))
    {
        out.list(":order", named.iter().map(|&var| spell::stored_name(vars, var)));
    }
    out.list(":declare", declared.iter().map(|&var| spell::stored_name(vars, var)));
}

/// The named variables in the order in which the saved text mentions them.
fn names_as_written(formula: &Formula, declared: &[Var]) -> Vec<String> {
    let vars = &formula.vars;
    let mut names: Vec<Name> = declared.iter().map(|&var| lex::name(&spell::name(vars, var))).collect();
    for constraint in formula.constraints() {
        let text: Cow<'_, str> = match constraint.words {
            Some(words) if words.is_prose() => spell::clauses(vars, constraint.clauses).into(),
            _ => spell::text(vars, &constraint),
        };
        let (_, text) = lex::split_label(&text);
        let mut tokens = lex::tokens(text, 0, false).flatten().peekable();
        while let Some(token) = tokens.next() {
            let is_function = tokens.peek().is_some_and(|next| matches!(next.kind, TokenKind::Open(_)));
            if token.kind == TokenKind::Name && !is_function {
                names.push(lex::name(&text[token.span()]));
            }
        }
    }
    let mut seen = HashSet::default();
    names.retain(|name| matches!(name, Name::Text(_)) && seen.insert(name.clone()));
    names.iter().map(|name| name.as_ref().to_string()).collect()
}

pub(super) fn one_line(text: &str) -> String {
    clean(text).replace(['\r', '\n'], " ")
}

/// Whether the words, cut from their statement, still give the same text and clauses. A `^`, for one, may not.
fn reads_back(vars: &Vars, words: &Words, constraint: &Constraint<'_>, grouping: Grouping<'_>) -> bool {
    let (mut statement, mut copy) = (Statement::default(), Formula::default());
    if words.is_prose() || Statement::continues_another(words.text(), []) {
        return false;
    }
    statement.push(&spell::with_priority(words.text(), constraint.priority), Line::FIRST);
    if statement.add_to(&mut copy, SourceId::TYPED, grouping).is_err() || copy.len() != 1 {
        return false;
    }
    copy.constraints().all(|read| {
        spell::text(&copy.vars, &read) == words.text()
            && read.priority == constraint.priority
            && has_same_clauses((vars, constraint.clauses), (&copy.vars, read.clauses))
    })
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r') || substitute(c) == Some("\n")
}
