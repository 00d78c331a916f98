//! Holds somebody's output against each case, as the problem's checker does.

use std::num::NonZeroUsize;

use super::judge::Judge;
use super::submission::{Read, Submission};
use crate::workbench::answers::{Answer, CaseResults};

pub struct Grader<'t> {
    submission: Submission<'t>,
    results: CaseResults,
    /// What was said of the first wrong case.
    mistake: Option<Read<Answer>>,
    /// After a fault of form, there is no telling where the next case starts.
    is_lost: bool,
}

impl<'t> Grader<'t> {
    pub fn new(output: &'t str, only: Option<NonZeroUsize>) -> Self {
        let results = CaseResults { only, ..CaseResults::default() };
        Self { submission: Submission::new(output), results, mistake: None, is_lost: false }
    }

    /// Whether the output of this case is still to be read.
    pub fn reads(&self, case: NonZeroUsize) -> bool {
        !self.is_lost && self.results.only.is_none_or(|only| case <= only)
    }

    pub fn verdict(&mut self, case: NonZeroUsize, is_possible: bool, yes: &str, no: &str) {
        let answer = self.submission.either(yes, no).map(|said| if said { Answer::Yes } else { Answer::No });
        let is_right = matches!((&answer, is_possible), (Ok(Answer::Yes), true) | (Ok(Answer::No), false));
        self.note(case, is_right, answer, None);
    }

    /// `judge` has the clauses of the case, and has just answered it.
    pub fn arrangement(
        &mut self,
        case: NonZeroUsize,
        is_possible: bool,
        judge: &Judge,
        no: &str,
        read: impl FnOnce(&mut Submission) -> Read,
    ) {
        if self.submission.takes(&format!("{no}\n")) {
            return self.note(case, !is_possible, Ok(Answer::No), Some(judge.output()));
        }
        let model = read(&mut self.submission).map(|()| std::mem::take(&mut self.submission.model));
        let is_right = model.as_ref().is_ok_and(|model| judge.clauses.iter().all(|&clause| model.satisfies(clause)));
        self.note(case, is_right, model.map(Answer::Model), None);
    }

    fn note(&mut self, case: NonZeroUsize, is_right: bool, answer: Read<Answer>, example: Option<&[u8]>) {
        self.is_lost = answer.is_err();
        if is_right || !self.is_lost && self.results.only.is_some_and(|only| only != case) {
            return;
        }
        self.results.wrong.push(case);
        if self.mistake.is_none() {
            self.mistake = Some(answer);
            self.results.example = example.map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        }
    }

    /// The results of all `total` cases, and what was said of the first wrong one.
    pub fn finish(mut self, total: usize) -> (CaseResults, Option<Read<Answer>>) {
        if self.mistake.is_none() && self.results.only.is_none() {
            self.mistake = self.submission.finish().err().map(Err);
        }
        (CaseResults { total, ..self.results }, self.mistake)
    }
}
