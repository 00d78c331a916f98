//! The tuned reader for the lines that large files of names consist of: `svc_12 -> !feature_9  # rule 7`.
//!
//! It knows no grammar. The plain reader is tried once on each pattern, and its clauses serve every line of that
//! pattern. Any line that could be read otherwise, or draw a message, is left to the plain reader.

mod scan;

use std::collections::VecDeque;

use foldhash::HashMap;

pub(super) use self::scan::word_bytes;
use self::scan::{LINE_BYTES, Pattern, Scanned, scan};
use super::number_line::comment;
use super::parse::is_formula_name;
use super::warnings::is_telling_name;
use super::{Context, Grouping, Statement};
use crate::logic::limits::Overflow;
use crate::logic::{
    Clause, Formula, Line, Lookup, NameRef, Origin, Priority, RunDraft, SharedText, SourceId, TextKey, Var,
};

/// Names that no rule of the language singles out.
const PROBES: [&str; 2] = ["aa", "bb"];
const MOST_PATTERNS: usize = 1024;
/// How many lines ahead each step of looking up a name is prepared.
const AHEAD: [(usize, Lookup); 3] = [(11, Lookup::Slot), (6, Lookup::Entry), (3, Lookup::Text)];
/// Lines that one call reads.
const STRETCH: usize = 16_384;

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
    /// Whether it has read a name with a dot, which needs the second edition.
    pub has_read_dots: bool,
}

/// The constraints that were read and are not in the formula yet.
struct Pending<'a, 's> {
    run: RunDraft<'a>,
    origin: Origin,
    clauses: Vec<Clause>,
    shared: Option<&'s SharedText>,
}

impl UsualLines {
    /// Whether the text starts with a line that it reads. Such a line continues no closed statement.
    pub fn is_usual(&mut self, text: &str) -> bool {
        self.recognise(text).is_some()
    }

    /// Adds some of the usual lines that `text` starts with, and returns the number and the start of the next line.
    /// The last is left, since the line after it may continue it. No statement may be pending, and no
    /// variable ordered.
    pub fn read<'a>(
        &mut self,
        (first, text): (Line, &'a str),
        context: &mut Context,
        formula: &mut Formula,
        (source, shared): (SourceId, Option<&SharedText>),
    ) -> Result<(Line, &'a str), Overflow> {
        context.note_definitions(formula);
        context.catch_up(&formula.vars, formula.vars.slots());
        let (mut ahead, mut left, mut window) = ((first, text), (first, text), VecDeque::new());
        let origin = Origin { source, line: first };
        let mut pending = Pending { run: RunDraft::default(), origin, clauses: Vec::new(), shared };
        let has_definitions = !formula.definitions().is_empty();
        let mut has_ended = false;
        for _ in 0..STRETCH {
            while window.len() <= AHEAD[0].0 && !has_ended {
                let keys = |[first, second]: [&'a str; 2]| [formula.vars.key(first), formula.vars.key(second)];
                match self.next_line(&mut ahead) {
                    Some(line) => window.push_back((keys(line.scanned.names), line)),
                    None => has_ended = true,
                }
            }
            for (distance, step) in AHEAD {
                if let Some((keys, _)) = window.get(distance) {
                    keys.iter().for_each(|&key| formula.vars.prefetch(key, step));
                }
            }
            let (Some((keys, line)), Some((_, next))) = (window.front(), window.get(1)) else { break };
            pending.make_room(line, formula)?;
            let is_defined = has_definitions && context.definitions(formula).occur_in(line.scanned.code);
            let Some(vars) = (!is_defined).then(|| intern(*keys, context, formula)).flatten() else { break };
            pending.push(line, &self.meanings[line.meaning], vars);
            self.has_read_dots |= line.scanned.has_dot;
            if !next.gap.is_empty() {
                for remark in next.gap.lines().map(str::trim).filter(|remark| !remark.is_empty()) {
                    pending.flush(formula)?;
                    formula.remark(remark);
                }
            }
            left = (next.number, next.from);
            window.pop_front();
        }
        pending.flush(formula).map(|()| left)
    }

    /// Whether the first line that is not empty or a comment is a usual one.
    #[cfg(feature = "cli")]
    pub fn comes_next(&mut self, text: &str) -> bool {
        self.next_line(&mut (Line::FIRST, text)).is_some()
    }

    /// Goes past the next line that is not empty or a comment, if that is a usual one.
    #[inline(always)]
    fn next_line<'a>(&mut self, ahead: &mut (Line, &'a str)) -> Option<UsualLine<'a>> {
        let (mut number, mut from) = *ahead;
        loop {
            if let Some((scanned, meaning, len)) = self.recognise(from) {
                let gap = &ahead.1[..ahead.1.len() - from.len()];
                *ahead = (number.plus(1), &from[len..]);
                return Some(UsualLine { scanned, meaning, number, from, gap });
            }
            let (line, rest) = from.split_once('\n')?;
            if !line.trim().is_empty() && comment(line.trim_start()).is_err() {
                return None;
            }
            (number, from) = (number.plus(1), rest);
        }
    }

    /// The first line, the place of its meaning, and its length.
    #[inline(always)]
    fn recognise<'a>(&mut self, text: &'a str) -> Option<(Scanned<'a>, usize, usize)> {
        let (pattern, scanned, len) = scan(text)?;
        let meaning = match self.patterns.get(&pattern) {
            Some(&known) => known?,
            None => self.learn(pattern, if scanned.names[1].is_empty() { 1 } else { 2 })?,
        };
        let may_be_title = || is_formula_name(scanned.names[0]) || is_telling_name(scanned.names[0]);
        (!(self.meanings[meaning].has_equals && may_be_title())).then_some((scanned, meaning, len))
    }

    #[cold]
    fn learn(&mut self, pattern: Pattern, names: usize) -> Option<usize> {
        let line = pattern.filled(PROBES).filter(|_| self.patterns.len() < MOST_PATTERNS)?;
        let place = Meaning::of(&line, &PROBES[..names]).map(|meaning| {
            self.meanings.push(meaning);
            self.meanings.len() - 1
        });
        self.patterns.insert(pattern, place);
        place
    }
}

/// The variables of a line, unless they are the same or could draw a warning.
#[inline]
fn intern([first, second]: [TextKey<'_>; 2], context: &mut Context, formula: &mut Formula) -> Option<[Var; 2]> {
    let first_new = formula.vars.slots();
    let one = formula.vars.intern_ascii(first);
    let other = if second.text.is_empty() { one } else { formula.vars.intern_ascii(second) };
    let is_quiet = |var: Var, text| var.index() < first_new || context.is_quiet(text, var, &formula.vars);
    if (one == other && !second.text.is_empty())
        || !is_quiet(one, first.text)
        || one != other && !is_quiet(other, second.text)
    {
        formula.vars.forget_from(first_new);
        return None;
    }
    context.take_in_quietly(&formula.vars);
    Some([one, other])
}

impl<'a> Pending<'a, '_> {
    /// Starts a run with this line, unless it fits into the one that there is.
    #[inline]
    fn make_room(&mut self, line: &UsualLine<'a>, formula: &mut Formula) -> Result<(), Overflow> {
        if self.run.len() == 0 || self.run.span_of(line.from).start > RunDraft::BYTES - LINE_BYTES {
            self.flush(formula)?;
            self.run.restart(line.from);
            self.origin.line = line.number;
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, line: &UsualLine<'a>, meaning: &Meaning, vars: [Var; 2]) {
        let (clauses, Scanned { code, comment, .. }) = (meaning.clauses.iter(), line.scanned);
        self.clauses.extend(clauses.map(|clause| clause.map(|it| vars[it.var().index()].is(it.is_positive()))));
        let (text, comment) = (self.run.span_of(meaning.text_of(code)), self.run.span_of(comment));
        self.run.push(text, comment, (line.number.0 - self.origin.line.0) as usize, self.clauses.len());
    }

    fn flush(&mut self, formula: &mut Formula) -> Result<(), Overflow> {
        let run = self.run.finish(self.shared);
        let added = run.map_or(Ok(()), |run| formula.extend_written(self.origin, run, &self.clauses));
        self.run.restart("");
        self.clauses.clear();
        added
    }
}

impl Meaning {
    #[inline]
    fn text_of<'a>(&self, code: &'a str) -> &'a str {
        &code[self.margins[0]..code.len() - self.margins[1]]
    }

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
        let mut vars = constraint.clauses.iter().flat_map(|clause| clause.lits()).map(|lit| lit.var().index());
        let is_plain = warnings.is_empty()
            && formula.len() == 1
            && constraint.clauses.len() <= line.len() - names.len()
            && (0..names.len()).all(|name| vars.find(|&var| var >= name) == Some(name))
            && constraint.priority == Priority::default()
            && read.eq(names.iter().copied().map(NameRef::Text))
            && names.iter().all(|name| text.contains(name))
            && (text == line || Self::of(text, names).is_some_and(|alone| alone.clauses == constraint.clauses));
        is_plain.then(|| Self {
            clauses: constraint.clauses.to_vec(),
            margins: [start, line.len() - start - text.len()],
            has_equals: line.contains('='),
        })
    }
}
