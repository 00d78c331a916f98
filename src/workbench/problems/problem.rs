//! A problem, and the walk over its cases by which it is judged or loaded.

use std::num::NonZeroUsize;

use super::case::{Case, Purpose};
use super::grade::Grader;
use super::judge::{Judge, Solve};
use super::load::Loader;
use super::reader::Reader;
use super::recognise::Rows;
use super::submission::Read;
use crate::language::Diagnostic;
use crate::language::Edition;
use crate::logic::{Formula, SourceId};
use crate::workbench::answers::{Answer, CaseResults};

/// A contest problem that reduces to 2-SAT.
#[derive(Debug)]
pub struct Problem {
    /// What the command line calls it.
    pub name: &'static str,
    /// What people call it.
    pub title: &'static str,
    /// The layout of its input, in one line.
    pub input: &'static str,
    pub(super) cases: Cases,
    pub(super) rows: Rows,
    /// Reads one case, states its rules, and words its answer.
    pub(super) story: fn(&mut Reader, &mut Case) -> Result<(), Diagnostic>,
}

/// How an input says where its cases end.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cases {
    One,
    Counted,
    UntilEnd,
    UntilZeros,
}

impl Problem {
    /// The first edition whose release knows this problem.
    pub fn edition(&self) -> Edition {
        if super::stories::SECOND_EDITION.iter().any(|it| it.name == self.name) {
            Edition::Second
        } else {
            Edition::First
        }
    }

    /// Appends the judge's output for every case of `text`. After an error, `out` is as it was.
    pub fn judge(&self, text: &str, solve: Solve, out: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let before = out.len();
        let mut judge = Judge::new(solve, out);
        let walked = self.walk(text, |number, input| self.tell(input, number, Purpose::Judge(judge.next_case())));
        if walked.is_err() {
            out.truncate(before);
        }
        walked.map(drop)
    }

    /// Judges `output` for every case of `text`, or `only` for one. Also returns what it says of the first wrong case.
    pub fn grade(
        &self,
        text: &str,
        output: &str,
        only: Option<NonZeroUsize>,
        solve: Solve,
    ) -> Result<(CaseResults, Option<Read<Answer>>), Diagnostic> {
        let mut own = Vec::new();
        let (mut judge, mut grader) = (Judge::new(solve, &mut own), Grader::new(output, only));
        let total = self.walk(text, |number, input| {
            let purpose =
                if grader.reads(number) { Purpose::Grade(judge.next_case(), &mut grader) } else { Purpose::Check };
            self.tell(input, number, purpose)
        })?;
        match only.filter(|only| only.get() > total) {
            Some(wanted) => Err(no_such_case(wanted, total)),
            None => Ok(grader.finish(total)),
        }
    }

    /// Adds one case of `text`, by default the first, and returns notices. After an error, cut `formula` back.
    pub fn load(
        &self,
        text: &str,
        case: Option<NonZeroUsize>,
        source: SourceId,
        formula: &mut Formula,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let wanted = case.unwrap_or(NonZeroUsize::MIN);
        let mut start = None;
        // A dry run finds any fault of the input before a name or a sentence is built.
        let total = self.walk(text, |number, input| {
            if number == wanted {
                start = Some(input.clone());
            }
            self.tell(input, number, Purpose::Check)
        })?;
        let mut input = start.ok_or_else(|| no_such_case(wanted, total))?;
        self.tell(&mut input, wanted, Purpose::Load(Loader::new(formula, source)))?;
        let notice =
            Diagnostic::notice(format!("{}, and this is the first; `--case K` picks another", has_cases(total)));
        Ok(if case.is_none() && total > 1 { vec![notice] } else { Vec::new() })
    }

    /// Whether `text` has the items of an input, and no others.
    pub(super) fn reads(&self, text: &str) -> bool {
        self.walk(text, |number, input| self.tell(input, number, Purpose::Recognise)).is_ok()
    }

    /// Has `read_case` read each case, and returns how many there are.
    fn walk<'a>(
        &self,
        text: &'a str,
        read_case: impl FnMut(NonZeroUsize, &mut Reader<'a>) -> Result<(), Diagnostic>,
    ) -> Result<usize, Diagnostic> {
        let walked = self.cases.walk(&mut Reader::new(text), read_case);
        walked.map_err(|error| error.help(format!("{} reads {}", self.name, self.input)))
    }

    fn tell(&self, input: &mut Reader, number: NonZeroUsize, purpose: Purpose) -> Result<(), Diagnostic> {
        // A limit knows no place: it was passed at the latest item.
        (self.story)(input, &mut Case::new(number, purpose))
            .map_err(|error| if error.place.is_some() { error } else { error.at(input.place()) })
    }
}

fn has_cases(total: usize) -> String {
    format!("the input has {total} {}", if total == 1 { "case" } else { "cases" })
}

fn no_such_case(wanted: NonZeroUsize, total: usize) -> Diagnostic {
    Diagnostic::error(format!("there is no case {wanted}: {}", has_cases(total)))
}

impl Cases {
    fn walk<'a>(
        self,
        input: &mut Reader<'a>,
        mut read_case: impl FnMut(NonZeroUsize, &mut Reader<'a>) -> Result<(), Diagnostic>,
    ) -> Result<usize, Diagnostic> {
        let promised = if let Self::Counted = self { input.count("the number of cases")? } else { 1 };
        let mut done = 0;
        while match self {
            Self::One | Self::Counted => done < promised,
            Self::UntilEnd => done == 0 || !input.is_finished(),
            Self::UntilZeros if input.is_finished() => {
                input.word();
                return Err(input.expected("a case or the closing `0 0`"));
            }
            Self::UntilZeros => !input.skip_words(&["0", "0"]),
        } {
            read_case(NonZeroUsize::MIN.saturating_add(done), input)?;
            done += 1;
        }
        input.finish().map(|()| done)
    }
}
