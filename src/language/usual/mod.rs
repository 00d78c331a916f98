//! The tuned reader for the lines that large files of names consist of: `svc_12 -> !feature_9  # rule 7`.
//!
//! It knows no grammar. The plain reader is tried once on each pattern, and its clauses serve every line of that
//! pattern. Any line that could be read otherwise, or draw a message, is left to the plain reader.

mod scan;

use foldhash::HashMap;

use self::scan::{Pattern, Scanned, scan};
use super::number_line::comment;
use super::parse::is_formula_name;
use super::warnings::is_telling_name;
use super::{Context, Grouping, Statement};
use crate::logic::limits::Overflow;
use crate::logic::{Clause, Formula, Line, NameRef, Priority, SourceId, Var, WrittenRun};

/// Names that no rule of the language singles out.
const PROBES: [&str; 2] = ["aa", "bb"];
const MOST_PATTERNS: usize = 1024;
/// Lines whose names are looked up together.
const BATCH: usize = 64;
/// Lines that one call reads, and one run holds.
const RUN: usize = 4096;
const MOST_CLAUSES: usize = WrittenRun::LIMIT / RUN;

/// What the plain reader made of a pattern.
struct Meaning {
    /// Over the variables 0 and 1.
    clauses: Vec<Clause>,
    /// The bytes at the start and at the end of the statement that the constraint's text leaves out.
    margins: [usize; 2],
    /// Whether its first name stands before a `=`, where some names are titles.
    has_equals: bool,
}

/// A line whose pattern has a meaning.
#[derive(Clone, Copy)]
struct UsualLine<'a> {
    scanned: Scanned<'a>,
    /// Its place among the meanings.
    meaning: usize,
    number: Line,
    /// The text from its start on.
    from: &'a str,
    /// The empty lines and comment lines before it.
    gap: &'a str,
}

#[derive(Default)]
pub struct UsualLines {
    patterns: HashMap<Pattern, Option<usize>>,
    meanings: Vec<Meaning>,
    run: WrittenRun,
    clauses: Vec<Clause>,
    /// Whether it has read a name with a dot, which needs the second edition.
    pub has_read_dots: bool,
}

impl UsualLines {
    /// Whether the line is one that it reads. Such a line continues no closed statement.
    pub fn is_usual(&mut self, line: &str) -> bool {
        self.recognise(line).is_some()
    }

    /// Adds some of the usual lines that `text` starts with, and returns the number and the start of the next line.
    /// The last is left, since the line after it may continue it. No statement may be pending.
    pub fn read<'a>(
        &mut self,
        (first, text): (Line, &'a str),
        context: &mut Context,
        formula: &mut Formula,
        source: SourceId,
    ) -> Result<(Line, &'a str), Overflow> {
        if context.follows_body() || !formula.vars.all_ordered().is_empty() {
            return Ok((first, text));
        }
        context.note_definitions(formula);
        context.catch_up(&formula.vars, formula.vars.slots());
        let (mut ahead, mut left, mut batch) = ((first, text), (first, text), Vec::with_capacity(BATCH + 1));
        let has_definitions = !formula.definitions().is_empty();
        'run: for _ in 0..RUN / BATCH {
            while batch.len() <= BATCH
                && let Some(line) = self.next_line(&mut ahead)
            {
                batch.push(line);
            }
            formula.vars.prefetch(batch.iter().flat_map(|line| line.scanned.names));
            for (line, next) in batch.iter().zip(batch.iter().skip(1)) {
                let is_defined = has_definitions && context.definitions(formula).occur_in(line.scanned.code);
                if is_defined || !self.add(line, context, formula) {
                    break 'run;
                }
                for remark in next.gap.lines().map(str::trim).filter(|remark| !remark.is_empty()) {
                    self.flush(formula, source)?;
                    formula.remark(remark);
                }
                left = (next.number, next.from);
            }
            if batch.len() <= BATCH {
                break;
            }
            batch.drain(..BATCH);
        }
        self.flush(formula, source).map(|()| left)
    }

    /// Goes past the next line that is not empty or a comment, if that is a usual one.
    #[inline]
    fn next_line<'a>(&mut self, ahead: &mut (Line, &'a str)) -> Option<UsualLine<'a>> {
        let (mut number, mut from) = *ahead;
        loop {
            let (line, rest) = from.split_at(memchr::memchr(b'\n', from.as_bytes())? + 1);
            if let Some((scanned, meaning)) = self.recognise(line) {
                let gap = &ahead.1[..ahead.1.len() - from.len()];
                *ahead = (number.plus(1), rest);
                return Some(UsualLine { scanned, meaning, number, from, gap });
            }
            if !line.trim().is_empty() && comment(line.trim_start()).is_err() {
                return None;
            }
            (number, from) = (number.plus(1), rest);
        }
    }

    #[inline]
    fn recognise<'a>(&mut self, line: &'a str) -> Option<(Scanned<'a>, usize)> {
        let (pattern, scanned) = scan(line)?;
        let meaning = match self.patterns.get(&pattern) {
            Some(&known) => known?,
            None => self.learn(pattern, if scanned.names[1].is_empty() { 1 } else { 2 })?,
        };
        let may_be_title = || is_formula_name(scanned.names[0]) || is_telling_name(scanned.names[0]);
        (!(self.meanings[meaning].has_equals && may_be_title())).then_some((scanned, meaning))
    }

    #[cold]
    fn learn(&mut self, pattern: Pattern, names: usize) -> Option<usize> {
        if self.patterns.len() == MOST_PATTERNS {
            return None;
        }
        let place = Meaning::of(&pattern.filled(PROBES), &PROBES[..names]).map(|meaning| {
            self.meanings.push(meaning);
            self.meanings.len() - 1
        });
        self.patterns.insert(pattern, place);
        place
    }

    /// Returns whether it could.
    #[inline]
    fn add(&mut self, line: &UsualLine<'_>, context: &mut Context, formula: &mut Formula) -> bool {
        let (Scanned { code, names, comment }, first_new) = (line.scanned, formula.vars.slots());
        let first = formula.vars.intern_ascii(names[0]);
        let second = (!names[1].is_empty()).then(|| formula.vars.intern_ascii(names[1]));
        if second == Some(first) || !context.take_in_quietly(&formula.vars) {
            formula.vars.forget_from(first_new);
            return false;
        }
        let (vars, Meaning { clauses, margins, .. }) = ([first, second.unwrap_or(first)], &self.meanings[line.meaning]);
        self.clauses.extend(clauses.iter().map(|clause| clause.map(|it| vars[it.var().index()].is(it.is_positive()))));
        self.run.push(line.number, &code[margins[0]..code.len() - margins[1]], comment, &self.clauses);
        self.has_read_dots |= memchr::memchr(b'.', code.as_bytes()).is_some();
        true
    }

    fn flush(&mut self, formula: &mut Formula, source: SourceId) -> Result<(), Overflow> {
        let added = formula.extend_written(source, self.run.take(), &self.clauses);
        self.clauses.clear();
        added
    }
}

impl Meaning {
    /// `None` unless the line is a whole statement, and quietly makes one plain constraint over just these names.
    fn of(line: &str, names: &[&str]) -> Option<Self> {
        let (statement, mut formula) = (Statement::within(line, 0, Line::FIRST), Formula::default());
        // Whether `(a) (…)` starts with a label depends on the name.
        let may_be_labelled = line.replace([' ', '\t'], "").starts_with(&format!("({})(", PROBES[0]));
        let stands_alone =
            Statement::is_well_formed(line) && !statement.is_open() && !Statement::continues_another(line, []);
        if may_be_labelled || !stands_alone {
            return None;
        }
        let warnings = statement.add_to(&mut formula, SourceId::UNNAMED, Grouping::Conjuncts).ok()?;
        let read = (0..formula.vars.slots()).map(|index| formula.vars.name(Var::from_index(index)));
        let constraint = formula.constraints().next()?;
        let text = constraint.words?.text();
        let start = line.find(text)?;
        let is_plain = warnings.is_empty()
            && formula.len() == 1
            && constraint.clauses.len() <= MOST_CLAUSES
            && constraint.priority == Priority::default()
            && read.eq(names.iter().copied().map(NameRef::Text))
            && names.iter().all(|name| text.contains(name));
        is_plain.then(|| Self {
            clauses: constraint.clauses.to_vec(),
            margins: [start, line.len() - start - text.len()],
            has_equals: line.contains('='),
        })
    }
}
