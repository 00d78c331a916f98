//! A statement with a `let`, a declaration, a loop, a comparison or a computed name.
//! It keeps only its text, which the expansion stage parses.

use std::ops::Range;

use super::Statement;
use crate::language::diagnostic::Fault;
use crate::language::expand::{self, Cursor, Expansion, Outline};
use crate::language::lex::{PriorityWord, Token, TokenKind};
use crate::language::{Context, Grouping};
use crate::logic::{Formula, SourceId, Vars, Words};

impl Statement {
    fn cursor(&self, at: usize) -> Cursor<'_> {
        Cursor { text: &self.text, at }
    }

    /// Tries it on a formula that has no constraints, and makes only the first instances of a rule.
    #[cfg(feature = "cli")]
    pub fn sample(&self, formula: &mut Formula) -> Result<expand::Sample, crate::language::Diagnostic> {
        let mut context = Context::of_file(&formula.vars);
        context.sample = Some(expand::Sample::default());
        let added = self.add_after(&mut context, formula, SourceId::TYPED, Grouping::Conjuncts);
        let sample = context.sample.unwrap_or_default();
        if sample.is_cut_short { Ok(sample) } else { added.map(|_| sample) }
    }

    /// Hands it to the expansion stage if its last line, whose tokens start at `first`, has that stage's notation.
    /// `depth` is how many brackets were open before that line.
    pub(super) fn look_for_notation(&mut self, first: usize, depth: usize) {
        let line = self.cursor(self.lines.last().map_or(0, |line| line.start).max(self.start));
        // Only text that is no plain formula can have any.
        let meet = |pair: &[Token]| {
            pair[0].kind.ends_operand()
                && pair[1].kind.starts_operand()
                && !matches!((pair[0].kind, pair[1].kind), (TokenKind::Close(_), TokenKind::Open(_)))
        };
        let is_suspect = self.fault.is_some() || self.tokens[first.saturating_sub(1)..].windows(2).any(meet);
        let is_let = self.lines.len() == 1 && self.input().spelling(0).eq_ignore_ascii_case("let") && line.is_at_let();
        let is_declaration = || self.lines.len() == 1 && after_priority(line).is_at_declaration();
        if is_let || is_suspect && (is_declaration() || expand::has_notation(line, depth)) {
            (self.outline, self.fault) = (Some(Outline::default()), None);
            self.tokens.clear();
            (0..self.lines.len()).for_each(|index| self.outline_line(index));
        }
    }

    pub(super) fn outline_line(&mut self, index: usize) {
        let end = self.lines.get(index + 1).map_or(self.text.len(), |next| next.start - 1);
        let line = Cursor { text: &self.text[..end], at: self.lines[index].start.max(self.start) };
        if let Some(outline) = &mut self.outline {
            self.lines[index].comment = outline.take_line(line);
        }
    }

    /// Whether the line is a statement of its own about `v[…]` or `v - w`, though it could go on with "or".
    /// It is where a `let`, a table, a loop or an ordered variable is involved: no text of the first edition has those.
    pub fn ends_before(&self, line: &str, context: &Context, formula: &Formula) -> bool {
        if !line.trim_start().starts_with(['v', 'V']) || self.is_open() {
            return false;
        }
        let mut cursor = Cursor { text: line, at: 0 };
        let mut words = std::iter::repeat_with(|| cursor.take().text).take_while(|word| !word.is_empty());
        let is_declaration = self.outline.is_some() && self.cursor(self.start).after_headers().is_at_declaration();
        is_declaration
            || Self::starts_with_ordered(line, &formula.vars)
            || line.trim_start()[1..].starts_with('[')
                && (self.outline.is_some() || words.any(|word| context.definitions(formula).find(word).is_some()))
    }

    /// Whether an ordered variable starts the line, and a sign of arithmetic or comparison follows.
    /// Then it is no command and no comment, whatever the variable's name.
    pub fn starts_with_ordered(line: &str, vars: &Vars) -> bool {
        let mut cursor = Cursor { text: line, at: 0 };
        !vars.all_ordered().is_empty()
            && cursor.skip_name().is_some_and(|name| expand::is_declared(&line[name], vars))
            && cursor.is_in_comparison()
    }

    /// Whether `NAME in` starts the line, and a list or a range follows. `assume in out` is about a variable `in`.
    pub fn is_surely_declaration(line: &str) -> bool {
        let mut cursor = Cursor { text: line, at: 0 };
        if !line.contains(['{', '.']) || cursor.skip_name().is_none() || !cursor.eat_in() {
            return false;
        }
        cursor.eat("-");
        cursor.peek().is("{") || cursor.skipped().peek().is("..")
    }

    /// Whether it has notation, or may use a `let`, a table or an ordered variable.
    pub(super) fn needs_expanding(&self, context: &Context, formula: &Formula) -> bool {
        let definitions = context.definitions(formula);
        let end =
            self.lines.last().filter(|line| !line.comment.is_empty()).map_or(self.text.len(), |it| it.comment.start);
        let is_named = || self.tokens.iter().any(|token| token.kind == TokenKind::Name) || self.fault.is_some();
        let is_whole = self.fault.as_ref().is_none_or(|fault| !fault.span.is_empty());
        let is_defined = || definitions.occur_in(&self.text[self.start..end]) && is_named();
        is_whole && (self.outline.is_some() || is_defined() || self.may_compare(&formula.vars))
    }

    fn may_compare(&self, vars: &Vars) -> bool {
        let is_ordered =
            |token: &Token| token.kind == TokenKind::Name && expand::is_declared(&self.text[token.span()], vars);
        !vars.all_ordered().is_empty() && (self.fault.is_some() || self.tokens.iter().any(is_ordered))
    }

    pub(super) fn expand(
        &self,
        context: &mut Context,
        formula: &mut Formula,
        source: SourceId,
        grouping: Grouping<'_>,
    ) -> Result<Vec<Fault>, Fault> {
        Expansion { statement: self, start: self.cursor(self.start), context, formula, source, grouping }.add()
    }

    /// Whether it has a priority that only the expansion stage can read.
    pub(super) fn has_computed_priority(&self) -> bool {
        match &self.outline {
            Some(outline) => outline.has_weight || PriorityWord::of(self.cursor(self.start).peek().text).is_some(),
            None => (1..self.tokens.len()).any(|at| {
                self.tokens[at - 1].kind.ends_operand()
                    && crate::language::lex::is_weight_word(self.input().spelling(at))
            }),
        }
    }

    /// All of it on one line, and its comments.
    pub(in crate::language) fn words(&self) -> Words {
        let text = self.on_one_line(self.start..self.text.len());
        Words::typed(&self.labelled(text.trim().into()), &self.comment(0..self.lines.len()))
    }

    /// These bytes without their comments, and with a space for each line end.
    pub(in crate::language) fn on_one_line(&self, bytes: Range<usize>) -> String {
        let mut joined = String::new();
        let (first, last) = (self.line_at(bytes.start), self.line_at(bytes.end));
        for index in first..=last {
            let line = &self.lines[index];
            let end = self.lines.get(index + 1).map_or(self.text.len(), |next| next.start - 1);
            let end = if line.comment.is_empty() { end } else { line.comment.start }.min(bytes.end);
            let mut text = &self.text[line.start.max(bytes.start).min(end)..end];
            if index > first {
                joined.truncate(joined.trim_end().len());
                joined.push(' ');
                text = text.trim_start();
            }
            joined.push_str(text);
        }
        joined
    }

    /// How far a body that starts at this byte is indented, if it has a line of its own and stands out from its header.
    pub(in crate::language) fn indentation_of_body(&self, start: usize) -> Option<usize> {
        let before = &self.text[self.lines[self.line_at(start)].start..start];
        (before.trim().is_empty() && before.len() > indentation(&self.text)).then(|| indentation(&self.text) + 1)
    }

    /// Refuses it if it is indented as if it went on with the body of the rule before it.
    pub(super) fn check_indentation(&self, context: &mut Context) -> Result<(), Fault> {
        if !context.is_in_body(&self.text) {
            context.note_body(None);
            return Ok(());
        }
        let line = self.text.lines().next().unwrap_or_default();
        Err(Fault::on(
            &self.text,
            line.trim(),
            "this line is indented like the loop's body, but a body is one statement",
        )
        .help("give it a `for` of its own, or join the two with a comma on one line; if it stands alone, unindent it"))
    }
}

fn indentation(text: &str) -> usize {
    text.len() - text.trim_start().len()
}

fn after_priority(mut cursor: Cursor<'_>) -> Cursor<'_> {
    if !cursor.is_at_declaration() && PriorityWord::of(cursor.peek().text).is_some() {
        cursor.take();
        cursor.eat(":");
    }
    cursor
}
