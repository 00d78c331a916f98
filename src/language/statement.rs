//! One statement, collected line by line and then taken through the stages.

use std::borrow::Cow;
use std::ops::Range;

use super::Edition;
use super::diagnostic::{Diagnostic, ErrorKind, Fault, Severity, span_of};
use super::lex::{self, Bracket, Token, TokenKind, TokenSlice};
use super::lower::{Grouping, lower};
use super::number_line::{self, number_line};
use super::parse::{self, tree::Tree};
use super::warnings::{Accepted, Context};
use crate::logic::{Clause, Formula, Line, Origin, SourceId, Words, limits};

/// The lines of a statement so far.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    text: String,
    /// Where it starts in `text`, after any label.
    start: usize,
    /// With its colon or dot.
    label: Option<String>,
    tokens: Vec<Token>,
    lines: Vec<SourceLine>,
    open: Vec<Bracket>,
    /// A closing bracket is wrong, or one too many is open: more lines cannot help.
    is_unbalanced: bool,
    fault: Option<Fault>,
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
    }

    /// Whether there is nothing but comments and separators.
    pub fn is_blank(&self) -> bool {
        self.fault.is_none() && self.tokens.iter().all(|token| token.kind == TokenKind::Separator)
    }

    /// Its first and last line.
    #[cfg(feature = "cli")]
    pub fn lines(&self) -> Option<std::ops::RangeInclusive<Line>> {
        Some(self.lines.first()?.number..=self.lines.last()?.number)
    }

    /// Whether it goes on, after a trailing operator or an open bracket.
    pub fn is_open(&self) -> bool {
        let is_dangling = |token: &Token| token.kind.is_infix() || token.kind == TokenKind::Not;
        self.fault.is_none()
            && !self.is_unbalanced
            && (!self.open.is_empty() || self.tokens.last().is_some_and(is_dangling))
    }

    /// Whether this line can be the next of an open statement. If not, a bracket was left unclosed.
    pub fn accepts(&self, line: &str) -> bool {
        let last = self.tokens.last().map_or(TokenKind::Separator, |last| last.kind);
        let next = lex::tokens(line, 0, last.ends_operand()).next().and_then(Result::ok).map(|token| token.kind);
        match (last, next) {
            _ if line.trim_start().starts_with(':') || lex::split_label(line).0.is_some() => false,
            (TokenKind::Close(_) | TokenKind::Prime, Some(TokenKind::Open(_))) => true,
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
        let mut start = self.text.len();
        self.lines.push(SourceLine { number, start: if self.lines.is_empty() { 0 } else { start }, comment: 0..0 });
        if start + line.len() > limits::LINE_BYTES {
            let message = format!("this statement is too long: the limit is {} MiB", limits::LINE_BYTES >> 20);
            self.fault = Some(Fault::new(0..0, message).of_kind(ErrorKind::TooLarge));
            return;
        }
        self.text.push_str(line);
        if self.lines.len() == 1
            && let (Some(label), rest) = lex::split_label(line)
        {
            start += span_of(line, rest).start;
            (self.start, self.label) = (start, Some(label.into()));
        }
        let after_operand = self.tokens.last().is_some_and(|last| last.kind.ends_operand());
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
        self.fault.clone().map_or_else(|| parse::parse(self.input()), Err)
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
        let warnings = self.add(context, formula, source, grouping).map_err(|mut fault| {
            fault.meant.take_if(|meant| !self.is_worth_offering(meant));
            self.locate(fault)
        })?;
        Ok(warnings.into_iter().map(|fault| Diagnostic { severity: Severity::Warning, ..self.locate(fault) }).collect())
    }

    fn add(
        &self,
        context: &mut Context,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<Vec<Fault>, Fault> {
        if let [line] = self.lines.as_slice()
            && let Some(numbers) = number_line(&self.text[self.start..])
        {
            let shift = |span: Range<usize>| span.start + self.start..span.end + self.start;
            let mut numbers = numbers.map_err(|fault| Fault { span: shift(fault.span), ..fault })?;
            if let Grouping::Told(sentence) = grouping {
                numbers.words = Some(Words::prose(&self.labelled(sentence.into()), &self.comment(0..1)));
            } else if self.label.is_some() && !self.tokens.is_empty() {
                let text = self.labelled(self.wording(&(0..self.tokens.len())));
                numbers.words = Some(Words::typed(&text, &self.comment(0..1)));
            }
            return numbers.add_to(formula, Origin { source, line: line.number }).map(|()| Vec::new());
        }
        let tree = self.parse()?;
        let first_new = formula.vars.slots();
        lower(self, &tree, formula, source, grouping)?;
        Ok(context.warnings(&Accepted { tree: &tree, vars: &formula.vars, first_new }))
    }

    /// The lowest edition that has its label and its tokens.
    fn edition_of_words(&self) -> Edition {
        let of_label = if self.label.is_some() { Edition::Second } else { Edition::First };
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
        let clauses = formula.active_clauses();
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

    pub(super) fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.input().span(tokens.start).start..self.input().span(tokens.end - 1).end
    }

    /// The text of some tokens, on one line and without comments.
    pub(super) fn wording(&self, tokens: &Range<usize>) -> Cow<'_, str> {
        let text = &self.text[self.bytes(tokens)];
        if !text.contains('\n') {
            return text.into();
        }
        let on_one_line = |a: &Token, b: &Token| !self.text[a.span().end..b.span().start].contains('\n');
        let piece = |row: &[Token]| &self.text[row[0].span().start..row[row.len() - 1].span().end];
        self.tokens[tokens.clone()].chunk_by(on_one_line).map(piece).collect::<Vec<&str>>().join(" ").into()
    }
}

/// For lines that are typed one at a time.
#[cfg(feature = "cli")]
impl Statement {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the line is [well formed](Self::is_well_formed), or the first of several.
    pub fn is_begun(line: &str) -> bool {
        Self::is_well_formed(line) || Self::within(line, 0, Line::FIRST).is_open()
    }

    /// The lowest edition that reads it.
    pub fn edition(&self) -> Edition {
        // A number line has no tree.
        self.edition_of_words().max(self.parse().map_or(Edition::First, |tree| tree.edition))
    }

    /// The statement with this label, unless it has its own.
    pub fn or_label(&self, label: Option<&str>) -> Self {
        Self { label: self.label.clone().or(label.map(String::from)), ..self.clone() }
    }

    /// Whether a line has a comment, even an empty one.
    pub fn has_comment(&self) -> bool {
        self.lines.iter().any(|line| !line.comment.is_empty())
    }

    /// Adds a number line without taking it apart into tokens; `None` for any other line.
    #[inline]
    pub fn add_number_line(line: &str, formula: &mut Formula, origin: Origin) -> Option<Result<(), Diagnostic>> {
        let added = number_line(line)?.and_then(|numbers| numbers.add_to(formula, origin));
        Some(added.map_err(|fault| fault.locate(line, origin.line)))
    }
}
