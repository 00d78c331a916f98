//! One statement, collected line by line and then taken through the stages.

pub(super) mod advice;
mod notation;
#[cfg(feature = "cli")]
mod typed;

use std::borrow::Cow;
use std::ops::Range;

use super::Edition;
use super::diagnostic::{Diagnostic, ErrorKind, Fault, Severity, span_of};
use super::expand::{self, Outline};
use super::lex::{self, Bracket, Token, TokenKind, TokenSlice};
use super::lower::{Grouping, lower};
use super::number_line::{self, NumberLine, is_separator, number_line};
use super::parse::priority::{self, FirstWord, WrittenPriority};
use super::parse::{self, tree::Tree};
use super::warnings::{Accepted, Context, priorities, values};
use crate::logic::{Clause, Formula, Line, Origin, SourceId, Words, limits};

/// The lines of a statement so far.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    text: String,
    /// Where it starts in `text`, after any label.
    start: usize,
    /// With its colon or dot.
    label: Option<String>,
    first_word: FirstWord,
    tokens: Vec<Token>,
    lines: Vec<SourceLine>,
    open: Vec<Bracket>,
    /// A closing bracket is wrong, or one too many is open: more lines cannot help.
    is_unbalanced: bool,
    fault: Option<Fault>,
    /// In place of tokens, if it has the notation of the expansion stage.
    outline: Option<Outline>,
}

#[derive(Clone, Debug)]
struct SourceLine {
    number: Line,
    start: usize,
    comment: Range<usize>,
}

impl Statement {
    /// The statement that starts at byte `start` of a command's line. Messages show the whole line.
    pub fn within(line: &str, start: usize, number: Line) -> Self {
        let mut statement = Self { text: line[..start].into(), start, ..Self::default() };
        statement.push(&line[start..], number);
        statement
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.tokens.clear();
        self.lines.clear();
        self.open.clear();
        (self.start, self.label, self.is_unbalanced, self.fault) = (0, None, false, None);
        (self.first_word, self.outline) = (FirstWord::Undecided, None);
    }

    /// Whether there is nothing but comments and separators.
    pub fn is_blank(&self) -> bool {
        self.fault.is_none()
            && self.outline.is_none()
            && self.tokens.iter().all(|token| token.kind == TokenKind::Separator)
    }

    /// Its first and last line.
    #[cfg(feature = "cli")]
    pub fn lines(&self) -> Option<std::ops::RangeInclusive<Line>> {
        Some(self.lines.first()?.number..=self.lines.last()?.number)
    }

    /// Whether it goes on, after a trailing operator or an open bracket.
    pub fn is_open(&self) -> bool {
        if let Some(outline) = &self.outline {
            return self.fault.is_none() && outline.is_open();
        }
        let is_dangling = |token: &Token| token.kind.is_infix() || token.kind == TokenKind::Not;
        self.fault.is_none()
            && !self.is_unbalanced
            && (!self.open.is_empty() || self.tokens.last().is_some_and(is_dangling))
    }

    /// Whether this line can be the next of an open statement. If not, a bracket was left unclosed.
    pub fn accepts(&self, line: &str) -> bool {
        if let Some(outline) = &self.outline {
            return outline.accepts(line);
        }
        let last = self.tokens.last().map_or(TokenKind::Separator, |last| last.kind);
        let next = lex::tokens(line, 0, last.ends_operand()).next().and_then(Result::ok).map(|token| token.kind);
        match (last, next) {
            _ if line.trim_start().starts_with(':') || lex::split_label(line).0.is_some() => false,
            (TokenKind::Close(_) | TokenKind::Prime, Some(TokenKind::Open(_))) => true,
            _ if !self.open.is_empty() && expand::continues_literal(line) => true,
            (_, next) => !(last.ends_operand() && next.is_some_and(TokenKind::starts_operand)),
        }
    }

    /// Whether the line starts with a binary operator, and is no statement by itself.
    /// Only the lines that follow can tell that of an `Or(` which it leaves open.
    pub fn continues_another<'a>(line: &'a str, following: impl IntoIterator<Item = &'a str>) -> bool {
        let kinds = |after_operand| lex::tokens(line, 0, after_operand).map(|token| token.ok().map(|token| token.kind));
        let mut alone = kinds(false);
        match alone.next().flatten() {
            Some(TokenKind::Plus) => !matches!(alone.next().flatten(), Some(TokenKind::Number(_))),
            // `v a` goes on with "or a", but `v v a` and `v | a` are about the variable `v`.
            Some(TokenKind::Name) if line.contains(['v', 'V']) => {
                kinds(true).next().flatten().is_some_and(TokenKind::is_infix)
                    && alone.next().flatten().is_some_and(TokenKind::starts_operand)
                    && !expand::Cursor { text: line, at: 0 }.is_at_declaration()
                    && !Self::within(line, 0, Line::FIRST).is_lone_weighted_name()
            }
            first => {
                first.is_some_and(TokenKind::is_infix) && !parse::calls::starts_with_call(line, following.into_iter())
            }
        }
    }

    /// Whether the line alone is well formed, whatever it means, in the first edition.
    /// That tells a statement from a comment or a command, which must stay what they have been.
    pub fn is_well_formed(line: &str) -> bool {
        let mut statement = Self::default();
        statement.push(line, Line::FIRST);
        statement.fault.is_none()
            && statement.edition_of_words() == Edition::First
            && parse::is_formulas(statement.input())
    }

    pub fn push(&mut self, line: &str, number: Line) {
        if self.fault.is_some() {
            return;
        }
        if !self.lines.is_empty() {
            self.text.push('\n');
        }
        let start = self.text.len();
        self.lines.push(SourceLine { number, start: if self.lines.is_empty() { 0 } else { start }, comment: 0..0 });
        if start + line.len() > limits::LINE_BYTES {
            let message = format!("this statement is too long: the limit is {} MiB", limits::LINE_BYTES >> 20);
            self.fault = Some(Fault::new(0..0, message).of_kind(ErrorKind::TooLarge));
            return;
        }
        self.text.push_str(line);
        if self.outline.is_some() {
            return self.outline_line(self.lines.len() - 1);
        }
        let (first, depth) = (self.tokens.len(), self.open.len());
        if self.lines.len() > 1 {
            self.lex(start, self.tokens.last().is_some_and(|last| last.kind.ends_operand()));
        } else {
            self.lex_first_line(start);
        }
        self.look_for_notation(first, depth);
    }

    fn lex_first_line(&mut self, mut start: usize) {
        start = self.take_label(start);
        self.start = start;
        if let Some((word, rest)) = lex::split_priority_word(&self.text, start) {
            start = span_of(&self.text, rest).start;
            self.tokens.push(word);
            self.first_word = FirstWord::Priority;
            if self.label.is_none() {
                start = self.take_label(start);
            }
        }
        self.lex(start, false);
        if self.first_word == FirstWord::Undecided && priority::is_or_misread(self.input()) && !self.is_open() {
            self.tokens.truncate(1);
            self.open.clear();
            (self.first_word, self.is_unbalanced, self.fault) = (FirstWord::Priority, false, None);
            self.lex(self.input().span(0).end, false);
        }
    }

    /// Notes the label at byte `start`, if there is one, and returns where the text goes on.
    fn take_label(&mut self, start: usize) -> usize {
        let (Some(label), rest) = lex::split_label(&self.text[start..]) else { return start };
        self.label = Some(label.into());
        span_of(&self.text, rest).start
    }

    /// Reads the tokens of the last line from byte `start` on.
    fn lex(&mut self, start: usize, after_operand: bool) {
        for token in lex::tokens(&self.text, start, after_operand) {
            match (token, self.lines.last_mut()) {
                (Err(fault), _) => self.fault = Some(fault),
                (Ok(token), Some(line)) if token.kind == TokenKind::Comment => line.comment = token.span(),
                (Ok(token), _) => {
                    match token.kind {
                        TokenKind::Open(bracket) => self.open.push(bracket),
                        TokenKind::Close(bracket) => self.is_unbalanced |= self.open.pop() != Some(bracket),
                        _ => {}
                    }
                    self.is_unbalanced |= self.open.len() > limits::NESTING;
                    self.tokens.push(token);
                }
            }
        }
    }

    /// The comments on the lines in `range`, joined.
    pub fn comment(&self, range: Range<usize>) -> Cow<'_, str> {
        let texts =
            self.lines[range].iter().filter_map(|line| number_line::comment(&self.text[line.comment.clone()]).ok());
        let mut texts = texts.map(|(_, text)| text).filter(|text| !text.is_empty());
        let first = Cow::Borrowed(texts.next().unwrap_or(""));
        texts.fold(first, |joined, text| joined + " " + text)
    }

    pub fn parse(&self) -> Result<Tree<'_>, Fault> {
        self.split().and_then(|(written, body)| parse::parse(body, written))
    }

    /// Adds the constraints, and returns any warnings. After an error, cut the formula back to a mark.
    pub fn add_to(
        &self,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        self.add_after(&mut Context::of_file(&formula.vars), formula, source, grouping)
    }

    /// The same for one of many statements, whose warnings depend on those before it.
    pub fn add_after(
        &self,
        context: &mut Context,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut warnings = self.add(context, formula, source, grouping).map_err(|mut fault| {
            fault.meant.take_if(|meant| !self.is_worth_offering(meant));
            self.locate(parse::advise_on_turnstile(&self.text, advice::advise(&self.text, fault, &formula.vars)))
        })?;
        if let Some(fault) = self.label_like_priority() {
            context.warn_of_label(fault, &mut warnings);
        }
        Ok(warnings.into_iter().map(|fault| Diagnostic { severity: Severity::Warning, ..self.locate(fault) }).collect())
    }

    fn label_like_priority(&self) -> Option<Fault> {
        let label = self.label.as_deref()?;
        let at = self.text[..self.start].rfind(label)?;
        let fault = priorities::label_like_priority(&self.text, at..at + label.len())?;
        self.split().is_ok_and(|(written, _)| written.word.is_none()).then_some(fault)
    }

    fn add(
        &self,
        context: &mut Context,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<Vec<Fault>, Fault> {
        self.check_indentation(context)?;
        context.note_definitions(formula);
        if self.needs_expanding(context, formula) {
            return self.expand(context, formula, source, grouping);
        }
        if let Some(numbers) =
            self.number_line(self.start..self.text.len()).filter(|_| self.first_word == FirstWord::Undecided)
        {
            return self.add_numbers(numbers?, self.input(), formula, source, grouping).map(|()| Vec::new());
        }
        let (written, body) = self.split()?;
        let (bytes, last) =
            (body.bytes(&(0..body.tokens.len().max(1))), self.input().span(self.tokens.len().saturating_sub(1)));
        let mut warnings = Vec::from_iter(priorities::weight_of_must(written, last));
        if written.is_given()
            && let Some(numbers) = self.number_line(bytes.clone())
        {
            let numbers = NumberLine { priority: written.priority(), ..numbers? };
            let has_comma =
                numbers.numbers > 1 && self.text[bytes.clone()].trim_end_matches(is_separator).contains([',', ';']);
            warnings.extend(has_comma.then(|| priorities::comma_between_numbers(bytes.clone())));
            self.add_numbers(numbers, body, formula, source, grouping)?;
            return Ok(warnings);
        }
        let tree = parse::parse(body, written)?;
        let first_new = formula.vars.slots();
        lower(self, &tree, formula, source, grouping)?;
        let mut found = context.warnings(&Accepted { tree: &tree, vars: &formula.vars, first_new });
        if let Some((var, mention)) = values::first_as_truth(&tree, &formula.vars) {
            context.warn_of_value(&tree, mention, var, &formula.vars, &mut found);
        }
        found.append(&mut warnings);
        Ok(found)
    }

    /// The clause, if there is one line and these bytes of it are just numbers.
    fn number_line(&self, bytes: Range<usize>) -> Option<Result<NumberLine, Fault>> {
        let shift = |span: Range<usize>| span.start + bytes.start..span.end + bytes.start;
        let numbers = if self.lines.len() == 1 { number_line(&self.text[bytes.clone()]) } else { None };
        Some(numbers?.map_err(|fault| Fault { span: shift(fault.span), ..fault }))
    }

    fn add_numbers(
        &self,
        mut numbers: NumberLine,
        body: TokenSlice<'_>,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<(), Fault> {
        let comment = self.comment(0..1);
        if let Grouping::Told(sentence) = grouping {
            numbers.words = Some(Words::prose(&self.labelled(sentence.into()), &comment));
        } else if self.label.is_some() && !body.tokens.is_empty() {
            numbers.words = Some(Words::typed(&self.labelled(body.wording(&(0..body.tokens.len()))), &comment));
        } else if body.tokens.len() < self.tokens.len() && !comment.is_empty() {
            let text = &self.text[body.bytes(&(0..body.tokens.len()))];
            numbers.words = number_line(&format!("{text} # {comment}")).transpose()?.and_then(|line| line.words);
        }
        numbers.add_to(formula, Origin { source, line: self.line_number(0) })
    }

    /// Its priority, and the tokens that this covers.
    fn split(&self) -> Result<(WrittenPriority, TokenSlice<'_>), Fault> {
        if let Some(fault) = &self.fault {
            return Err(priority::unreadable_weight(self.input(), fault.span.clone()).unwrap_or_else(|| fault.clone()));
        }
        if self.outline.is_some() {
            return Err(Fault::new(self.start..self.text.len(), "this has to be expanded before it can be read"));
        }
        let (written, body) = priority::split(self.input(), self.first_word)?;
        Ok((written, self.input().part(body)))
    }

    /// `v weight 3`, which cannot mean "or weight".
    fn is_lone_weighted_name(&self) -> bool {
        self.split().is_ok_and(|(written, body)| written.weight.is_some() && body.tokens.len() == 1)
    }

    /// Whether it says `must`, `prefer` or a weight.
    pub fn has_priority(&self) -> bool {
        self.split().is_ok_and(|(written, _)| written.is_given()) || self.has_computed_priority()
    }

    /// The lowest edition that has its label, its priority and its tokens.
    fn edition_of_words(&self) -> Edition {
        let is_second = self.label.is_some() || self.outline.is_some() || self.has_priority();
        let of_label = if is_second { Edition::Second } else { Edition::First };
        self.tokens.iter().map(|token| token.edition(&self.text)).fold(of_label, Edition::max)
    }

    /// The text of one of its constraints, each of which carries the label.
    pub(super) fn labelled<'a>(&self, text: Cow<'a, str>) -> Cow<'a, str> {
        match &self.label {
            Some(label) => format!("{label} {text}").into(),
            None => text,
        }
    }

    /// Whether the text, in place of this one, reads without a doubt, and each of its variables matters.
    fn is_worth_offering(&self, text: &str) -> bool {
        let mut formula = Formula::default();
        let reads = text.is_char_boundary(self.start)
            && Self::within(text, self.start, Line::FIRST)
                .add(&mut Context::of_file(&formula.vars), &mut formula, SourceId::TYPED, Grouping::Whole)
                .is_ok_and(|warnings| warnings.is_empty());
        let clauses: Vec<Clause> = formula.constraints().flat_map(|it| it.clauses).copied().collect();
        let is_idle = |clause: &Clause| {
            clause.is_empty() || clause.is_tautology() || clause.is_unit() && clauses.contains(&clause.map(|lit| !lit))
        };
        reads && !clauses.is_empty() && !clauses.iter().any(is_idle)
    }

    fn input(&self) -> TokenSlice<'_> {
        TokenSlice { text: &self.text, tokens: &self.tokens }
    }

    pub(super) fn line_number(&self, index: usize) -> Line {
        self.lines[index].number
    }

    /// The index of the line that holds this byte.
    pub(super) fn line_at(&self, byte: usize) -> usize {
        self.lines.partition_point(|line| line.start <= byte).saturating_sub(1)
    }

    fn locate(&self, fault: Fault) -> Diagnostic {
        let (start, number) =
            self.lines.get(self.line_at(fault.span.start)).map_or((0, Line::FIRST), |line| (line.start, line.number));
        Fault { span: fault.span.start - start..fault.span.end - start, ..fault }.locate(&self.text[start..], number)
    }
}
