//! A line while it is typed: its colours, and how it would be read.

use super::{clause_form, rules};
use crate::language::{self, Statement, TokenKind, span_of};
use crate::logic::{Line, Ordered, Rank};
use crate::report::words::{counted, grouped};
use crate::report::{Page, Tag};
use crate::workbench::session::commands::preview::{Instances, Preview};
use crate::workbench::session::commands::table;

/// Constraints of one line that a preview shows.
const MOST_PREVIEWED: usize = 8;
const COMPARING: [char; 4] = ['<', '>', '≤', '≥'];

/// The line in pieces, which together are all of it.
pub fn highlight(line: &str) -> Vec<(Tag, &str)> {
    let (mut pieces, mut at) = (Vec::new(), line.len() - language::lex::split_label(line).1.len());
    match table::find_typed(line) {
        Some(Ok((command, arguments))) => {
            at = span_of(line, arguments).start;
            pieces.push((Tag::Key, &line[..at]));
            if command.takes != table::Takes::Formula {
                pieces.push((Tag::Plain, &line[at..]));
                return pieces;
            }
        }
        Some(Err(_)) => return vec![(Tag::Plain, line)],
        None if at > 0 => pieces.push((Tag::Comment, &line[..at])),
        None => {}
    }
    // The lexer takes the words of a priority for names, and knows no colon.
    let extent = Statement::within(line, at, Line::FIRST).extent();
    let (all, body) = extent.unwrap_or((at..at, at..at));
    if all.start < body.start {
        pieces.extend([(Tag::Plain, &line[at..all.start]), (Tag::Operator, &line[all.start..body.start])]);
        at = body.start;
    }
    let keywords = language::keywords(line, at);
    let mut tokens = language::tokens(line, at, false);
    while let Some(token) = tokens.next() {
        let token = match token {
            Ok(token) => token,
            // The lexer does not know the signs of a comparison, a `let` or a loop.
            Err(fault) if line[fault.span.start..].starts_with(COMPARING) => {
                let rest = line[fault.span.start..].trim_start_matches(COMPARING);
                let end = line.len() - rest.strip_prefix('=').unwrap_or(rest).len();
                pieces
                    .extend([(Tag::Plain, &line[at..fault.span.start]), (Tag::Operator, &line[fault.span.start..end])]);
                (at, tokens) = (end, language::tokens(line, end, false));
                continue;
            }
            Err(fault) if !keywords.is_empty() => {
                let Some(sign) = line[fault.span.start..].chars().next() else { break };
                tokens = language::tokens(line, fault.span.end.max(fault.span.start + sign.len_utf8()), false);
                continue;
            }
            Err(_) => break,
        };
        let tag = match token.kind {
            _ if (body.end..all.end).contains(&token.span().start) => Tag::Operator,
            _ if keywords.binary_search_by_key(&token.span().start, |word| word.start).is_ok() => Tag::Operator,
            TokenKind::Name | TokenKind::Number(_) => Tag::Name,
            TokenKind::Comment => Tag::Comment,
            TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Separator => Tag::Plain,
            _ => Tag::Operator,
        };
        pieces.extend([(Tag::Plain, &line[at..token.span().start]), (tag, &line[token.span()])]);
        at = token.span().end;
    }
    pieces.push((Tag::Plain, &line[at..]));
    pieces
}

/// Appends what the line would do.
pub fn preview(page: &mut Page, preview: &Preview) {
    match preview {
        Preview::Nothing => {}
        Preview::Open => _ = page.put(Tag::Faint, "…"),
        Preview::Command(command) => _ = page.put(Tag::Faint, &format!("{}  {}", command.synopsis(), command.summary)),
        Preview::Wrong(error) => {
            let column = error.place.as_ref().map(|place| format!("column {}: ", place.column));
            page.put(Tag::Bad, "✗ ").put(Tag::Faint, &column.unwrap_or_default()).put(Tag::Faint, &error.message);
        }
        Preview::Defines(definition) => rules::defined(page, definition),
        Preview::Declares(first, count) => declaration(page, first, *count),
        Preview::Rule(formula, instances) => {
            let count = match *instances {
                Instances::Exactly(0) => "no instances".into(),
                Instances::AtLeast(0) => "a long loop, with no instance in its first steps".into(),
                Instances::Exactly(count) => counted(count as usize, "instance"),
                Instances::AtLeast(count) => format!("at least {}", counted(count as usize, "instance")),
            };
            page.put(Tag::Faint, &count);
            if let Some(first) = formula.constraints().next() {
                clause_form::reading(page.put(Tag::Faint, "; the first reads as "), &formula.vars, &first);
            }
        }
        Preview::Reads(formula) => {
            for (place, each) in formula.constraints().take(MOST_PREVIEWED).enumerate() {
                page.put(Tag::Faint, if place == 0 { "reads as " } else { ", " });
                clause_form::reading(page, &formula.vars, &each);
            }
            page.put(Tag::Faint, if formula.len() > MOST_PREVIEWED { ", …" } else { "" });
        }
    }
}

/// Appends `declares math, art with 3 values, mon to wed`.
fn declaration(page: &mut Page, first: &[Ordered], count: usize) {
    let Some(Ordered { domain, .. }) = first.first() else {
        page.put(Tag::Faint, "declares no variables");
        return;
    };
    // In a loop each may have its own values.
    let named = first.iter().take_while(|it| it.domain == *domain).count();
    for (place, each) in first[..named].iter().enumerate() {
        page.put(Tag::Faint, if place == 0 { "declares " } else { ", " }).ordered(Tag::Name, each);
    }
    let values = counted(domain.end().index(), "value");
    page.put(Tag::Faint, &format!(" with {values}, ")).value(Tag::Name, &domain.value(Rank::LEAST));
    if domain.end().0 > 1 {
        page.put(Tag::Faint, " to ").value(Tag::Name, &domain.value(Rank(domain.end().0 - 1)));
    }
    if count > named {
        page.put(Tag::Faint, &format!(", and {} more", grouped(count - named)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_of_a_loop_are_coloured_unless_they_are_names() {
        for (line, words) in [
            ("let n = 8", "let"),
            ("for i in 1..n, (a, b) in pairs where i < 3: prefer p[i] weight i # in", "for in in where prefer weight"),
            ("R: FOR in IN where where in > 1: for j in {1}: let", "FOR IN where for in"),
            ("atmost(1, p[i] for i in 1..9 where i % 2 = 0)", "atmost for in where"),
            ("for i in 1..", "for in"),
            ("math, art in {mon, tue}", "in"),
            ("for t in talks: start[t] in 9..17", "for in in"),
            ("a + 1 <= b or b ≥ 3 and c", "or and"),
            ("for | in, let | where", ""),
        ] {
            let coloured = highlight(line).into_iter().filter(|&(tag, _)| tag == Tag::Operator).map(|(_, text)| text);
            let coloured: Vec<&str> = coloured.filter(|text| text.starts_with(char::is_alphabetic)).collect();
            assert_eq!(coloured.join(" "), words, "{line}");
        }
    }

    #[test]
    fn the_pieces_of_a_broken_loop_are_all_of_it() {
        let parts: Vec<&str> =
            "for~ ~i~ in ~ where ~..~:~,~(~]~\"~“~\\~\\text{~é~<~.~1~#~$~'~v[~must ~%~≥~=".split('~').collect();
        for mut rng in (0..3000).map(fastrand::Rng::with_seed) {
            let tail: String = (0..8).map(|_| parts[rng.usize(..parts.len())]).collect();
            let line = format!("for i in {tail}");
            assert_eq!(highlight(&line).into_iter().map(|(_, text)| text).collect::<String>(), line);
        }
    }
}
