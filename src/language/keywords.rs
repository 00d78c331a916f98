//! Finds the words of a `let` or a loop, which the lexer takes for names. The line need not be complete.

use std::ops::Range;

use super::expand::Cursor;
use super::lex::{self, PriorityWord};

/// Where `let`, `for`, `in`, `where` and a rule's priority stand from byte `start` on, in order.
pub fn keywords(line: &str, start: usize) -> Vec<Range<usize>> {
    let (mut cursor, mut found) = (Cursor { text: line, at: start }, Vec::new());
    if cursor.is_at_let() {
        return vec![cursor.take().span()];
    }
    let (mut is_in_header, mut after_operand) = (false, false);
    found.extend(word_of_declaration(cursor));
    while !cursor.peek().text.is_empty() {
        let is_loop = cursor.is_at_loop();
        let symbol = cursor.take();
        if is_loop || is_in_header && symbol.is(",") && cursor.is_at_names() {
            found.extend(is_loop.then(|| symbol.span()));
            skip_names(&mut cursor);
            found.push(cursor.take().span());
            (is_in_header, after_operand) = (true, false);
        } else if is_in_header && symbol.is(":") {
            let is_priority = PriorityWord::of(cursor.peek().text).is_some() && starts_body(cursor.skipped());
            found.extend(is_priority.then(|| cursor.take().span()));
            found.extend(word_of_declaration(cursor));
            (is_in_header, after_operand) = (false, false);
        } else if after_operand
            && (is_in_header && symbol.is("where") || !found.is_empty() && lex::is_weight_word(symbol.text))
        {
            found.push(symbol.span());
            after_operand = false;
        } else {
            let first = lex::tokens(symbol.text, 0, after_operand).flatten().next();
            after_operand = first.is_some_and(|token| token.kind.ends_operand());
        }
    }
    found.sort_by_key(|word| word.start);
    found
}

/// The `in` of the declaration that starts here, if one does.
fn word_of_declaration(mut cursor: Cursor<'_>) -> Option<Range<usize>> {
    let is_declaration = !cursor.is_at_loop() && cursor.is_at_declaration();
    while is_declaration && cursor.skip_name().is_some() && cursor.eat(",") {}
    is_declaration.then(|| cursor.peek().span())
}

fn skip_names(cursor: &mut Cursor<'_>) {
    loop {
        cursor.eat("(");
        cursor.take();
        cursor.eat(")");
        if !cursor.eat(",") {
            return;
        }
    }
}

fn starts_body(cursor: Cursor<'_>) -> bool {
    let next = lex::tokens(cursor.text, cursor.at, true).flatten().next();
    cursor.peek().is(":") || next.is_some_and(|token| token.kind.starts_operand())
}
