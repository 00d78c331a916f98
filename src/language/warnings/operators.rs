//! Operators in a row without brackets: a programmer's precedence, and a mathematician's chains.

use std::ops::Range;

use super::readings::mean_the_same;
use super::{Accepted, titles};
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{Binary, Token, TokenKind, TokenSlice};
use crate::language::parse::tree::{NodeKind, Shape, TreeNode};
use crate::language::spell::push_quoted;

/// A line that starts with `v[1+2]` goes on with "or `[1+2]`".
pub fn stem_read_as_or(statement: &Accepted<'_>) -> Option<Fault> {
    let TokenSlice { text, tokens } = statement.tree.input;
    let pair = tokens.windows(2).find(|pair| {
        pair[1].kind == TokenKind::Binary(Binary::Or)
            && matches!(text.as_bytes()[pair[1].span().start..], [b'v' | b'V', b'[', ..])
            && text[pair[0].span().end..pair[1].span().start].contains('\n')
    })?;
    let span = pair[1].span();
    let message = format!("{} is read as \"or\", which joins this line to the one before", cite(&text[span.clone()]));
    Some(
        Fault::new(span, message).help("for a variable with an index, put the line in brackets; for \"or\", write `|`"),
    )
}

/// `a == b && a != b`, `a -> b & b -> a`, `x1 = x2 = 0` and the like.
pub fn unbracketed(statement: &Accepted<'_>) -> Option<Fault> {
    let tree = statement.tree;
    let Shape::Formulas(nodes) = &tree.shape else { return None };
    let (mut first, mut examined_from) = (None, usize::MAX);
    // Backwards, a node comes before its operands, so a row is met whole and only once.
    for (index, node) in nodes.iter().enumerate().rev() {
        if node.size > 3 && node.tokens.start < examined_from && is_doubtful(tree.input, nodes, index) {
            examined_from = node.tokens.start;
            let row = Row::new(tree.input, node.tokens.clone());
            // A formula's name has its own warning.
            if row.is_whole() && titles::is_surely_named(statement, &nodes[index + 1 - node.size..=index]) {
                continue;
            }
            first = row.doubt().filter(|_| row.is_doubtful_with_names_for_comparisons()).or(first);
        }
    }
    first
}

/// Whether precedence or associativity decided an operand of this node, in a way that people disagree on.
fn is_doubtful(input: TokenSlice<'_>, nodes: &[TreeNode], index: usize) -> bool {
    let (node, right) = (&nodes[index], &nodes[index - 1]);
    let is_binary = |operand: &TreeNode| matches!(operand.kind, NodeKind::Binary(_));
    let operator = match node.kind {
        NodeKind::Binary(operator) => operator,
        NodeKind::Is(_) => return is_binary(right) && right.tokens.start == node.tokens.start,
        _ => return false,
    };
    let left = &nodes[index - 1 - right.size];
    let bare = [(left, left.tokens.start == node.tokens.start), (right, right.tokens.end == node.tokens.end)];
    let mut bare = bare.into_iter().filter(|&(_, is_bare)| is_bare).map(|(operand, _)| operand);
    let has_value = |operand: &TreeNode| {
        operand.size > 1 && matches!(input.kind(operand.tokens.end - 2), Some(TokenKind::Equals(_)))
    };
    match operator {
        Binary::Same | Binary::Differ => bare.any(|operand| is_binary(operand) || has_value(operand)),
        Binary::Implies | Binary::Nand | Binary::Nor => bare.any(|operand| operand.kind == node.kind),
        Binary::And | Binary::Or | Binary::Xor => false,
    }
}

pub fn is_comparison(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::Equals(_) | TokenKind::Binary(Binary::Differ))
}

/// Operands, and the operators between them that no bracket encloses.
struct Row<'a> {
    input: TokenSlice<'a>,
    tokens: Range<usize>,
    operators: Vec<usize>,
}

impl<'a> Row<'a> {
    fn new(input: TokenSlice<'a>, tokens: Range<usize>) -> Self {
        let (mut depth, mut operators) = (0, Vec::new());
        for at in tokens.clone() {
            match input.tokens[at].kind {
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) => depth -= 1,
                kind if depth == 0 && kind.is_infix() => operators.push(at),
                _ => {}
            }
        }
        Self { input, tokens, operators }
    }

    fn doubt(&self) -> Option<Fault> {
        self.chain().or_else(|| self.comparisons()).or_else(|| self.arrows())
    }

    /// Truth tables tell two readings apart, and know only true/false variables.
    fn is_doubtful_with_names_for_comparisons(&self) -> bool {
        let is_compared = |at: usize| matches!(self.kind(at), TokenKind::Comparison { .. });
        if !self.tokens.clone().any(is_compared) {
            return true;
        }
        // With a token on each side, it is as much a whole formula as before.
        let around = self.tokens.start.saturating_sub(1)..self.input.tokens.len().min(self.tokens.end + 1);
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for at in around.clone() {
            let (start, spelling) = (text.len() as u32, self.input.spelling(at));
            match is_compared(at) {
                true => push_quoted(&mut text, &spelling.replace(char::is_whitespace, "")),
                false => text.push_str(spelling),
            }
            tokens.push(Token { kind: self.kind(at), start, end: text.len() as u32 });
            text.push(' ');
        }
        let row = self.tokens.start - around.start..self.tokens.end - around.start;
        Row::new(TokenSlice { text: &text, tokens: &tokens }, row).doubt().is_some()
    }

    /// `a = b = c` as a statement about each pair of neighbours, and `a nor b nor c` as one about all.
    fn chain(&self) -> Option<Fault> {
        let &[first, second, ..] = self.operators.as_slice() else { return None };
        let kind = self.kind(first);
        if !self
            .operators
            .iter()
            .all(|&at| self.kind(at) == kind || is_comparison(kind) && is_comparison(self.kind(at)))
        {
            return None;
        }
        let operands: Vec<String> = self.split(&self.operators).map(|tokens| self.text(tokens)).collect();
        let meant = match kind {
            TokenKind::Binary(Binary::Nor) => format!("!({})", operands.join(" | ")),
            TokenKind::Binary(Binary::Nand) => format!("!({})", operands.join(" & ")),
            _ if self.is_whole() => self.links(&operands)?.join(", "),
            _ => format!("({})", self.links(&operands)?.join(") & (")),
        };
        let last = self.operators[self.operators.len() - 1];
        let groups_right = kind == TokenKind::Binary(Binary::Implies) || is_comparison(kind) && self.is_digit(last + 1);
        let read = match groups_right {
            true => self.with_brackets(std::iter::once(self.operators[self.operators.len() - 2] + 1..self.tokens.end)),
            false => self.with_brackets(std::iter::once(self.tokens.start..second)),
        };
        self.warn(second, &format!("{} does not chain", cite(self.input.spelling(first))), &read, &meant)
    }

    /// What a chain says of its operands, two at a time.
    fn links(&self, operands: &[String]) -> Option<Vec<String>> {
        let is_value =
            |operand: &&String| ["0", "1", "true", "false"].iter().any(|it| operand.eq_ignore_ascii_case(it));
        let are_equal = self.operators.iter().all(|&at| self.kind(at) == TokenKind::Equals(true));
        let link = |(pair, &at): (&[String], &usize)| {
            let (left, right) = if is_value(&&pair[0]) && is_comparison(self.kind(at)) { (1, 0) } else { (0, 1) };
            format!("{} {} {}", pair[left], self.input.spelling(at), pair[right])
        };
        match operands.iter().filter(is_value).collect::<Vec<&String>>()[..] {
            [value] if are_equal => {
                Some(operands.iter().filter(|it| !is_value(it)).map(|it| format!("{it} = {value}")).collect())
            }
            [] | [_] => Some(operands.windows(2).zip(&self.operators).map(link).collect()),
            // `a = 0 != b = 1` compares two comparisons, and is read so.
            _ => None,
        }
    }

    /// Comparisons that bind tighter than "and" and "or", as in C and Python.
    fn comparisons(&self) -> Option<Fault> {
        let (comparisons, connectives) = self.partition(is_comparison);
        let (&first, &connective) = (comparisons.first()?, connectives.first()?);
        let loosest = comparisons.iter().copied().rfind(|&at| !self.is_digit(at + 1));
        let is_code = |at: usize| matches!(self.input.spelling(at), "&&" | "||" | "and" | "or");
        let is_meant = match loosest {
            // `a AND b = 0` is how contests give the value of both together.
            None => self.input.spelling(first) == "=" && !matches!(self.input.spelling(connective), "&&" | "||"),
            Some(_) if connectives.iter().any(|&at| self.kind(at) == TokenKind::Binary(Binary::Same)) => {
                comparisons.len() == 1
            }
            // An equation of Boolean algebra, such as `p & q = q & p`.
            Some(_) if comparisons.len() == 1 && !connectives.iter().any(|&at| is_code(at)) => {
                connective < first && connectives.last() > Some(&first)
                    || mean_the_same(&self.text(self.tokens.clone()), "true")
            }
            Some(_) => false,
        };
        if is_meant {
            return None;
        }
        let at = loosest.unwrap_or(first);
        let (comparison, connective) = (cite(self.input.spelling(at)), cite(self.input.spelling(connective)));
        let read = match loosest {
            Some(_) => {
                let cuts: Vec<usize> = comparisons.iter().copied().filter(|&at| !self.is_digit(at + 1)).collect();
                self.bracket_between(&cuts, &connectives)
            }
            None => self.bracket_between(&comparisons, &connectives),
        };
        let meant = self.bracket_between(&connectives, &comparisons);
        self.warn(at, &format!("{connective} binds tighter than {comparison}"), &read, &meant)
    }

    /// `a -> b & b -> a` as two rules joined by "and".
    fn arrows(&self) -> Option<Fault> {
        let (arrows, _) = self.partition(|kind| matches!(kind, TokenKind::Binary(Binary::Implies | Binary::Same)));
        let (ands, _) = self.partition(|kind| matches!(kind, TokenKind::Binary(Binary::And) | TokenKind::Caret));
        let and_between =
            |pair: &[usize]| ands.get(ands.partition_point(|&at| at < pair[0])).filter(|&&at| at < pair[1]);
        let cuts: Vec<usize> = arrows.windows(2).map(|pair| and_between(pair).copied()).collect::<Option<_>>()?;
        let &and = cuts.first()?;
        let cause =
            format!("{} binds tighter than {}", cite(self.input.spelling(and)), cite(self.input.spelling(arrows[0])));
        self.warn(and, &cause, &self.bracket_between(&arrows, &ands), &self.bracket_between(&cuts, &arrows))
    }

    fn warn(&self, at: usize, cause: &str, read: &str, meant: &str) -> Option<Fault> {
        // In brackets `a & b = 0` gives a value to `b` alone, so a row that has them keeps them.
        let written = self.text(self.tokens.clone());
        if mean_the_same(&if self.is_whole() { written } else { format!("({written})") }, meant) {
            return None;
        }
        let fault = self.input.fault(at, format!("{cause}, so this is read as {}", cite(read)));
        Some(fault.help(format!("you may mean {}; write either that, or the brackets shown", cite(meant))))
    }

    fn kind(&self, at: usize) -> TokenKind {
        self.input.tokens[at].kind
    }

    fn is_digit(&self, at: usize) -> bool {
        matches!(self.input.kind(at), Some(TokenKind::Number(0 | 1)))
    }

    /// Whether it is a whole formula, rather than a part of one.
    fn is_whole(&self) -> bool {
        let before = self.tokens.start.checked_sub(1).map(|at| self.kind(at));
        matches!(self.input.kind(self.tokens.end), None | Some(TokenKind::Separator))
            && !matches!(before, Some(TokenKind::Binary(_) | TokenKind::Open(_)))
    }

    fn partition(&self, is_wanted: impl Fn(TokenKind) -> bool) -> (Vec<usize>, Vec<usize>) {
        self.operators.iter().partition(|&&at| is_wanted(self.kind(at)))
    }

    /// The stretches of tokens between some of the operators.
    fn split(&self, cuts: &[usize]) -> impl Iterator<Item = Range<usize>> {
        let starts = std::iter::once(self.tokens.start).chain(cuts.iter().map(|at| at + 1));
        starts.zip(cuts.iter().copied().chain([self.tokens.end])).map(|(start, end)| start..end)
    }

    /// The row, with brackets around each stretch between the `cuts` that holds one of the `inner` operators.
    fn bracket_between(&self, cuts: &[usize], inner: &[usize]) -> String {
        let holds_one = |part: &Range<usize>| {
            inner.get(inner.partition_point(|&at| at < part.start)).is_some_and(|at| part.contains(at))
        };
        self.with_brackets(self.split(cuts).filter(holds_one))
    }

    fn with_brackets(&self, parts: impl Iterator<Item = Range<usize>>) -> String {
        let (mut pieces, mut done) = (Vec::new(), self.tokens.start);
        for part in parts {
            pieces.extend([self.text(done..part.start), format!("({})", self.text(part.clone()))]);
            done = part.end;
        }
        pieces.push(self.text(done..self.tokens.end));
        pieces.retain(|piece| !piece.is_empty());
        pieces.join(" ")
    }

    fn text(&self, tokens: Range<usize>) -> String {
        super::one_line(self.input, tokens)
    }
}
