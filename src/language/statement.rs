//! One statement, gathered line by line and then added to a formula as constraints.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use super::diagnostic::{BEYOND, Diagnostic, Fault, Severity, WIDE_CLAUSE};
use super::lower::reduce::{self, Reduced, Refusal};
use super::number_line::{self, ClauseBuilder, NumberLine, number_line};
use super::parse::source::Source;
use super::parse::token::{Bracket, Token, TokenKind};
use super::parse::{advice, expr, grammar, lexer, lists};
use super::spell;
use crate::logic::limits::{self, Overflow};
use crate::logic::{Formula, Line, Lit, Origin, SourceId, Vars, Words};

/// Bytes of comment that the constraints of one statement may copy in all.
const COMMENT_COPIES: usize = 64 << 20;

/// How many constraints a statement makes.
#[derive(Clone, Copy, Debug)]
pub enum Grouping<'a> {
    /// One for each top-level conjunct.
    Conjuncts,
    /// One in all.
    Whole,
    /// One in all, which this sentence stands for.
    Told(&'a str),
}

/// The lines of a statement so far.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    text: String,
    /// Where it starts in `text`.
    start: usize,
    tokens: Vec<Token>,
    lines: Vec<SourceLine>,
    open: Vec<Bracket>,
    /// A closing bracket is wrong, or one too many is open: more lines cannot help.
    is_hopeless: bool,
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
        (self.is_hopeless, self.fault) = (false, None);
    }

    /// Whether there is nothing but comments and separators.
    pub fn is_blank(&self) -> bool {
        self.fault.is_none() && self.tokens.iter().all(|token| token.kind == TokenKind::Separator)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its first and last line.
    pub fn lines(&self) -> Option<RangeInclusive<Line>> {
        Some(self.lines.first()?.number..=self.lines.last()?.number)
    }

    /// Whether a line has a comment, even an empty one.
    pub fn has_comment(&self) -> bool {
        self.lines.iter().any(|line| !line.comment.is_empty())
    }

    /// Whether it goes on, after a trailing operator or an open bracket.
    pub fn is_open(&self) -> bool {
        let is_dangling = |token: &Token| token.kind.is_infix() || token.kind == TokenKind::Not;
        self.fault.is_none()
            && !self.is_hopeless
            && (!self.open.is_empty() || self.tokens.last().is_some_and(is_dangling))
    }

    /// Whether this line can be the next of an open statement. If not, a bracket was left unclosed.
    pub fn accepts(&self, line: &str) -> bool {
        let last = self.tokens.last().map_or(TokenKind::Separator, |last| last.kind);
        let next = lexer::tokens(line, 0, last.ends_operand()).next().and_then(Result::ok).map(|token| token.kind);
        match (last, next) {
            _ if line.trim_start().starts_with(':') => false,
            (TokenKind::Close(_) | TokenKind::Prime, Some(TokenKind::Open(_))) => true,
            (_, next) => !(last.ends_operand() && next.is_some_and(TokenKind::starts_operand)),
        }
    }

    /// Whether the line starts with a binary operator, and is no statement by itself.
    pub fn continues_another(line: &str) -> bool {
        let kinds =
            |after_operand| lexer::tokens(line, 0, after_operand).map(|token| token.ok().map(|token| token.kind));
        let mut alone = kinds(false);
        match alone.next().flatten() {
            Some(TokenKind::Plus) => !matches!(alone.next().flatten(), Some(TokenKind::Number(_))),
            // `v a` goes on with "or a", but `v v a` and `v | a` are about the variable `v`.
            Some(TokenKind::Name) if line.contains(['v', 'V']) => {
                kinds(true).next().flatten().is_some_and(TokenKind::is_infix)
                    && alone.next().flatten().is_some_and(TokenKind::starts_operand)
            }
            first => first.is_some_and(TokenKind::is_infix),
        }
    }

    /// Whether the line alone is well formed, whatever it means.
    pub fn is_well_formed(line: &str) -> bool {
        let mut statement = Self::default();
        statement.push(line, Line::FIRST);
        let source = statement.source();
        statement.fault.is_none() && grammar::parse(source, source.after_title(), &mut Vars::default()).is_ok()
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
            self.fault = Some(Fault::new(0..0, message));
            return;
        }
        self.text.push_str(line);
        let after_operand = self.tokens.last().is_some_and(|last| last.kind.ends_operand());
        for token in lexer::tokens(&self.text, start, after_operand) {
            match (token, self.lines.last_mut()) {
                (Err(fault), _) => self.fault = Some(fault),
                (Ok(token), Some(line)) if token.kind == TokenKind::Comment => line.comment = token.span(),
                (Ok(token), _) => {
                    match token.kind {
                        TokenKind::Open(bracket) => self.open.push(bracket),
                        TokenKind::Close(bracket) => self.is_hopeless |= self.open.pop() != Some(bracket),
                        _ => {}
                    }
                    self.is_hopeless |= self.open.len() > limits::NESTING;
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

    /// Adds the constraints, and returns any warning. After an error, cut the formula back to a mark.
    pub fn add_to(
        &self,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        let warning = Adder { statement: self, formula, source, grouping, copied: 0 }
            .add()
            .map_err(|fault| self.locate(fault))?;
        Ok(warning.map(|fault| Diagnostic { severity: Severity::Warning, ..self.locate(fault) }))
    }

    /// Adds a number line without taking it apart into tokens; `None` for any other line.
    #[inline]
    pub fn add_number_line(line: &str, formula: &mut Formula, origin: Origin) -> Option<Result<(), Diagnostic>> {
        let added = number_line(line)?
            .and_then(|numbers| add_numbers(numbers, formula, origin).map_err(|full| overflow(0..0, full)));
        Some(added.map_err(|fault| fault.locate(line, origin.line)))
    }

    fn source(&self) -> Source<'_> {
        Source { text: &self.text, tokens: &self.tokens }
    }

    fn line_at(&self, byte: usize) -> usize {
        self.lines.partition_point(|line| line.start <= byte).saturating_sub(1)
    }

    fn locate(&self, fault: Fault) -> Diagnostic {
        let (start, number) =
            self.lines.get(self.line_at(fault.span.start)).map_or((0, Line::FIRST), |line| (line.start, line.number));
        Fault { span: fault.span.start - start..fault.span.end - start, ..fault }.locate(&self.text[start..], number)
    }

    fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.source().span(tokens.start).start..self.source().span(tokens.end - 1).end
    }

    /// The text of some tokens, on one line and without comments.
    fn wording(&self, tokens: &Range<usize>) -> Cow<'_, str> {
        let text = &self.text[self.bytes(tokens)];
        if !text.contains('\n') {
            return text.into();
        }
        let on_one_line = |a: &Token, b: &Token| !self.text[a.span().end..b.span().start].contains('\n');
        let piece = |row: &[Token]| &self.text[row[0].span().start..row[row.len() - 1].span().end];
        self.tokens[tokens.clone()].chunk_by(on_one_line).map(piece).collect::<Vec<&str>>().join(" ").into()
    }
}

#[inline]
pub fn add_numbers(numbers: NumberLine, formula: &mut Formula, origin: Origin) -> Result<(), Overflow> {
    let clause = numbers.clause.map(|lit| number_line::intern(&mut formula.vars, lit));
    match numbers.words {
        None => formula.extend_plain(origin, 1, &[clause]),
        Some(words) => formula.add(origin, words, |draft| draft.clause(clause)).map(drop),
    }
}

fn overflow(span: Range<usize>, overflow: Overflow) -> Fault {
    Fault::new(span, overflow.to_string())
}

struct Adder<'a> {
    statement: &'a Statement,
    formula: &'a mut Formula,
    source: SourceId,
    grouping: Grouping<'a>,
    copied: usize,
}

impl Adder<'_> {
    fn add(&mut self) -> Result<Option<Fault>, Fault> {
        let statement = self.statement;
        let source = statement.source();
        if let [line] = statement.lines.as_slice()
            && let Some(numbers) = number_line(&statement.text[statement.start..])
        {
            let shift = |at: usize| at + statement.start;
            let mut numbers =
                numbers.map_err(|fault| Fault { span: shift(fault.span.start)..shift(fault.span.end), ..fault })?;
            if let Grouping::Told(sentence) = self.grouping {
                numbers.words = Some(Words::prose(sentence, &statement.comment(0..1)));
            }
            let origin = Origin { source: self.source, line: line.number };
            return add_numbers(numbers, self.formula, origin).map(|()| None).map_err(|full| overflow(0..0, full));
        }
        if let Some(fault) = &statement.fault {
            return Err(fault.clone());
        }
        let start = source.after_title();
        if start == source.tokens.len() {
            return Err(source.fault(start, "a formula is missing"));
        }
        let (parts, stray_number) = match lists::lists(source, start) {
            Some(lists) => (lists.into_iter().map(|list| self.list(list)).collect::<Result<Vec<Part>, Fault>>()?, None),
            None => {
                let parsed = grammar::parse(source, start, &mut self.formula.vars)?;
                let parts = expr::conjuncts(&parsed.nodes).into_iter().map(|nodes| self.conjunct(nodes));
                (parts.collect::<Result<Vec<Part>, Fault>>()?, parsed.stray_number)
            }
        };
        match self.grouping {
            Grouping::Conjuncts => parts.chunks(1).try_for_each(|part| self.constraint(&part[0].tokens, part))?,
            _ if parts.len() == 1 => self.constraint(&parts[0].tokens, &parts)?,
            _ => self.constraint(&(start..source.tokens.len()), &parts)?,
        }
        Ok(stray_number.map(|at| {
            let number = source.spelling(at);
            let fault = source.fault(at, format!("`{number}` is read as the variable x{number}"));
            if number == "1" { fault.help("the constant is `true`") } else { fault }
        }))
    }

    fn list(&mut self, list: lists::List) -> Result<Part, Fault> {
        let source = self.statement.source();
        // Lists copied from DIMACS keep their closing 0.
        let is_closed = list.lits.len() > 1 && list.lits.last().is_some_and(|&(at, _)| source.spelling(at) == "0");
        let mut builder = ClauseBuilder::default();
        for &(at, positive) in &list.lits[..list.lits.len() - usize::from(is_closed)] {
            builder.push(self.formula.vars.intern(&source.name(at)?).is(positive));
        }
        let clause = builder.clause().map_err(|lits| self.too_wide(&list.tokens, &lits))?;
        Ok(Part { tokens: list.tokens, reduced: Reduced::Clauses(vec![clause]) })
    }

    fn conjunct(&self, nodes: &[expr::Node]) -> Result<Part, Fault> {
        let tokens = nodes.last().map_or(0..0, |root| root.tokens.clone());
        match reduce::reduce(nodes) {
            Ok(reduced) => Ok(Part { tokens, reduced }),
            Err(Refusal::Wide(lits)) => Err(self.too_wide(&tokens, &lits)),
            Err(Refusal::TooLarge) => {
                let message = format!(
                    "this expands too far: the limit is {} million clauses for one constraint",
                    limits::EXPANSION / 1_000_000
                );
                Err(Fault::new(self.statement.bytes(&tokens), message).help("write it as several smaller constraints"))
            }
        }
    }

    fn too_wide(&self, tokens: &Range<usize>, lits: &[Lit]) -> Fault {
        let shown: Vec<String> = lits.iter().take(5).map(|&lit| spell::lit(&self.formula.vars, lit)).collect();
        let more = if lits.len() > shown.len() { " ∨ …" } else { "" };
        let many = if lits.len() == 3 { "three".into() } else { lits.len().to_string() };
        let message = format!("this needs {WIDE_CLAUSE} {}{more} of {many} literals, {BEYOND}", shown.join(" ∨ "));
        Fault::new(self.statement.bytes(tokens), message)
            .help(advice::for_wide(self.statement.source(), tokens.clone()))
    }

    fn constraint(&mut self, tokens: &Range<usize>, parts: &[Part]) -> Result<(), Fault> {
        let statement = self.statement;
        let bytes = statement.bytes(tokens);
        let (first, last) = (statement.line_at(bytes.start), statement.line_at(bytes.end));
        let comment = if self.copied < COMMENT_COPIES { statement.comment(first..last + 1) } else { "".into() };
        self.copied += comment.len();
        let words = match self.grouping {
            Grouping::Told(sentence) => Words::prose(sentence, &comment),
            _ => Words::typed(&statement.wording(tokens), &comment),
        };
        let origin = Origin { source: self.source, line: statement.lines[first].number };
        let added = self.formula.add(origin, words, |draft| parts.iter().for_each(|part| part.reduced.draft(draft)));
        added.map(drop).map_err(|full| overflow(bytes, full))
    }
}

/// A conjunct or a list, and what it comes to.
struct Part {
    tokens: Range<usize>,
    reduced: Reduced,
}
