//! Guesses what was meant by a statement that is refused.
//!
//! A rule offers a new text only if nothing else can have been meant. Otherwise it says how to write each meaning,
//! or nothing. The statement then drops any offer that does not read, or that says nothing.

use std::ops::Range;

use super::foreign;
use crate::language::diagnostic::{Fault, cite, closest};
use crate::language::lex::{self, Binary, Bound, Bracket, TokenKind, TokenSlice};

/// Words of English that the language lacks, and how to say them.
const PHRASES: &[(&[&str], &str)] = &[
    (&["neither"], "\"neither a nor b\" is written `a nor b`"),
    (&["either"], "\"either a or b\" is written `a or b`, or `a xor b` if not both"),
    (&["both"], "\"both a and b\" is written `a and b`, and \"not both\" `a nand b`"),
    (&["unless"], "\"a unless b\" is written `a or b`"),
    (&["only"], "\"a only if b\" is written `a -> b`, and \"if and only if\" `a <-> b`"),
    (&["if", "then"], "\"if a then b\" and \"b if a\" are written `a -> b`"),
    (&["requires", "needs"], "\"a requires b\" is written `a -> b`"),
    (&["excludes", "conflicts"], "\"a excludes b\" is written `a -> !b`"),
    (&["but"], "\"a but b\" is written `a and b`"),
];

/// Why the token at `at` cannot follow the operand before it.
pub fn missing_operator(input: TokenSlice<'_>, at: usize) -> Fault {
    let (before, here) = (input.spelling(at - 1), input.spelling(at));
    let fault = input.fault(at, format!("an operator is missing between {} and {}", cite(before), cite(here)));
    if let Some(help) = help_for_label(input, at - 1) {
        return fault.help(help);
    }
    let follows_name = input.kind(at - 1) == Some(TokenKind::Name);
    match input.kind(at) {
        Some(TokenKind::Separator) => comma_in_brackets(input, at),
        Some(TokenKind::Define) => input.fault(at, "`:=` may only name the formula, at its start"),
        Some(TokenKind::Not) if here == "-" && input.spelling(at + 1) == "-" => {
            fault.help("a comment starts with `#` or `//`")
        }
        Some(TokenKind::Not) if here == "!" && input.spelling(at + 1) == "=" => {
            fault.offer(input.text, gap(input, at + 1), "")
        }
        Some(TokenKind::Not) if is_tight_vee(input, at) => {
            let spaced = format!("{} v {here}{}", &before[..before.len() - 1], input.spelling(at + 1));
            fault.help(format!("a `v` for \"or\" needs spaces around it: {}", cite(&spaced)))
        }
        _ if is_hyphen(input, at) && follows_name => {
            let last = (at..).step_by(2).take_while(|&at| is_hyphen(input, at)).last().unwrap_or(at) + 1;
            fault.help(format!("a name with a hyphen goes in double quotes: {}", quoted(input, at - 1..last + 1)))
        }
        Some(TokenKind::Open(_)) if follows_name && gap(input, at).is_empty() => call(input, at, fault),
        // In Boolean algebra a factor stands right beside its bracket.
        _ if matches!(input.kind(at - 1), Some(TokenKind::Close(_) | TokenKind::Prime)) && is_algebra(input) => {
            if gap(input, at).is_empty() && here != "-" { offer_product(input, at, fault) } else { fault }
        }
        _ => row_of_words(input, at, fault),
    }
}

/// How to write a label, if the bracket at `close` ends a leading `(a)` or `1)` that a formula follows.
fn help_for_label(input: TokenSlice<'_>, close: usize) -> Option<String> {
    let is_leading = close == 1 || close == 2 && matches!(input.kind(0), Some(TokenKind::Open(_)));
    let is_label = is_leading
        && matches!(input.kind(close), Some(TokenKind::Close(_)))
        && input.kind(close + 1).is_some_and(TokenKind::starts_operand)
        && (close == 1 || !gap(input, close + 1).is_empty());
    if !is_label {
        return None;
    }
    let label = lex::as_label(input.spelling(close - 1))?;
    Some(format!("if {} is a label, write it as {}", cite(text(input, 0..close + 1)), cite(&label)))
}

/// The bytes between the token at `at` and the one before it.
fn gap(input: TokenSlice<'_>, at: usize) -> Range<usize> {
    input.span(at - 1).end..input.span(at).start
}

fn text<'a>(input: TokenSlice<'a>, tokens: Range<usize>) -> &'a str {
    &input.text[input.bytes(&tokens)]
}

fn quoted(input: TokenSlice<'_>, tokens: Range<usize>) -> String {
    cite(&format!("\"{}\"", text(input, tokens).replace('"', "")))
}

fn is_word(input: TokenSlice<'_>, at: usize) -> bool {
    input.spelling(at).starts_with(|c: char| c.is_alphanumeric() || c == '_')
}

fn is_hyphen(input: TokenSlice<'_>, at: usize) -> bool {
    input.spelling(at) == "-" && gap(input, at).is_empty() && is_word(input, at + 1) && gap(input, at + 1).is_empty()
}

/// Whether the name before `at` is a letter, perhaps a number, and a `v`, as in `qv¬p`.
fn is_tight_vee(input: TokenSlice<'_>, at: usize) -> bool {
    let is_letter = |stem: &str| stem.trim_end_matches(char::is_numeric).chars().count() == 1;
    gap(input, at).is_empty()
        && is_word(input, at + 1)
        && input.spelling(at - 1).strip_suffix(['v', 'V']).is_some_and(is_letter)
}

/// Offers an `&` before the token at `at`, unless some name may be a product too, as `AB` may.
fn offer_product(input: TokenSlice<'_>, at: usize, fault: Fault) -> Fault {
    let may_be_product = |&at: &usize| {
        input.kind(at) == Some(TokenKind::Name)
            && is_word(input, at)
            && input.spelling(at).chars().filter(|c| c.is_alphabetic()).count() > 1
    };
    match (0..input.tokens.len()).find(may_be_product) {
        Some(name) => fault.help(format!("write `&` between all factors; {} is one name", cite(input.spelling(name)))),
        None => fault.offer(input.text, gap(input, at), " & "),
    }
}

/// Whether "or" is written `+`.
fn is_algebra(input: TokenSlice<'_>) -> bool {
    (0..input.tokens.len()).any(|at| input.spelling(at) == "+" && input.kind(at) != Some(TokenKind::Plus))
}

/// The tokens from `start` on that are in no further brackets, up to the bracket that closes them all.
pub(super) fn top_level(input: TokenSlice<'_>, start: usize) -> Vec<usize> {
    let (mut depth, mut found) = (0, Vec::new());
    for at in start..input.tokens.len() {
        match input.kind(at) {
            Some(TokenKind::Open(_)) => depth += 1,
            Some(TokenKind::Close(_)) if depth == 0 => break,
            Some(TokenKind::Close(_)) => depth -= 1,
            _ if depth == 0 => found.push(at),
            _ => {}
        }
    }
    found
}

fn top_operators(input: TokenSlice<'_>, start: usize) -> Vec<usize> {
    top_level(input, start).into_iter().filter(|&at| input.kind(at).is_some_and(TokenKind::is_infix)).collect()
}

/// A name right before a bracket: a library's operator, a misspelt count, a product, or a predicate.
fn call(input: TokenSlice<'_>, open: usize, fault: Fault) -> Fault {
    let name = input.spelling(open - 1);
    if let Some(help) = foreign::help_for_call(name) {
        return fault.help(help);
    }
    let has_bound = matches!(input.kind(open + 1), Some(TokenKind::Number(_)));
    if let Some(count) = closest(name, ["atmost", "atleast", "exactly"]).filter(|_| has_bound) {
        return fault.offer(input.text, input.span(open - 1), count);
    }
    let operators = top_operators(input, open + 1);
    if operators.is_empty() {
        return fault.help("a variable with arguments is written `likes[ann, bob]`, or in double quotes");
    }
    let is_factor = name.chars().filter(|c| c.is_alphabetic()).count() == 1;
    let is_sum = operators.iter().all(|&at| input.spelling(at) == "+");
    if is_factor && is_sum { offer_product(input, open, fault) } else { fault }
}

/// `{p ∨ q, ¬p}` is a set of formulas, but `{p, q}` may be a clause.
fn comma_in_brackets(input: TokenSlice<'_>, at: usize) -> Fault {
    let fault = input.fault(at, "a comma inside brackets may mean \"or\" or \"and\"");
    let open = if input.spelling(1) == "=" || input.kind(1) == Some(TokenKind::Define) { 2 } else { 0 };
    let (inside, last) = (top_level(input, open + 1), input.tokens.len() - 1);
    let is_set = matches!(input.kind(open), Some(TokenKind::Open(Bracket::Curly | Bracket::Square)))
        && inside.contains(&at)
        && top_level(input, open).is_empty()
        && (open + 1..last).any(|at| input.kind(at).is_some_and(TokenKind::is_infix))
        && matches!(input.kind(last), Some(TokenKind::Close(_)));
    let fault = fault.help("write `|` for \"or\", and `&` for \"and\"");
    if is_set {
        fault.offer(input.text, input.span(0).start..input.span(last).end, text(input, open + 1..last))
    } else {
        fault
    }
}

/// Operands side by side: a sentence, a name with spaces, or literals that lack their operator.
fn row_of_words(input: TokenSlice<'_>, at: usize, fault: Fault) -> Fault {
    let is = |at: usize, word: &str| input.spelling(at).eq_ignore_ascii_case(word);
    if input.tokens.len() == 4 && is(0, "neither") && is(2, "nor") {
        return fault.offer(input.text, input.span(0).start..input.span(1).start, "");
    }
    if is(at - 1, "assert") && at >= 2 && is(at - 2, "(") {
        return fault.help("twosat does not read SMT-LIB");
    }
    let has_word = |words: &[&str]| words.iter().any(|word| (at - 1..at + 4).any(|at| is(at, word)));
    if let Some((_, help)) = PHRASES.iter().find(|(words, _)| has_word(words)) {
        return fault.help(*help);
    }
    let is_plain =
        |at: usize| is_word(input, at) && matches!(input.kind(at), Some(TokenKind::Name | TokenKind::Number(_)));
    let is_symbol = |at: usize| input.spelling(at).chars().filter(char::is_ascii_alphabetic).count() == 1;
    let second = input.literal(0).filter(|&(end, ..)| end == at).and_then(|_| input.literal(at));
    let is_pair = second.is_some_and(|(end, ..)| end == input.tokens.len());
    let are_words = is_plain(at - 1) && is_plain(at);
    if is_pair && (!are_words || is_symbol(at - 1) && is_symbol(at)) {
        let joined = |sign| cite(&format!("{} {sign} {}", text(input, 0..at), text(input, at..input.tokens.len())));
        return fault.help(format!("write {} for the clause, or {} for both", joined("|"), joined("&")));
    }
    if !are_words {
        return fault;
    }
    let end = (at..).find(|&at| !is_plain(at)).unwrap_or(at);
    if (at - 1..end).all(is_symbol) {
        return fault.help("write `|` for \"or\", and `&` for \"and\"");
    }
    fault.help(format!("if this is one name, it goes in double quotes: {}", quoted(input, at - 1..end)))
}

/// The bracket at `at` closes nothing.
pub fn never_opened(input: TokenSlice<'_>, at: usize) -> Fault {
    let fault = input.fault(at, "this bracket was never opened");
    if let Some(help) = help_for_label(input, at) {
        return fault.help(help);
    }
    let operators = top_operators(input, 0);
    let joins_clauses = |at: &usize| input.kind(*at) == Some(TokenKind::Binary(Binary::And));
    let is_last = at + 1 == input.tokens.len();
    let is_doubled = matches!(input.kind(at - 1), Some(TokenKind::Close(_)));
    if is_last && (is_doubled || operators.len() <= 1) || is_doubled && operators.iter().all(joins_clauses) {
        fault.offer(input.text, input.span(at), "")
    } else if operators.len() == 1 && input.spelling(at) == ")" && input.spelling(at + 2) == "(" {
        let start = input.span(0).start;
        fault.offer(input.text, start..start, "(")
    } else {
        fault
    }
}

/// The token before which the bracket at `open` was meant to close, if only one place is likely.
pub fn place_to_close(input: TokenSlice<'_>, open: usize) -> Option<usize> {
    let is_and = |at: usize| input.kind(at) == Some(TokenKind::Binary(Binary::And));
    let is_conjunct = open == 0 || is_and(open - 1);
    match top_operators(input, open + 1)[..] {
        [] | [_] => Some(input.tokens.len()),
        ref all if is_conjunct && all.iter().all(|&at| is_and(at)) => Some(input.tokens.len()),
        // `(a | b & (c | d)` is a row of clauses.
        [_, next, ..] if is_conjunct && is_and(next) && input.spelling(next + 1) == input.spelling(open) => Some(next),
        _ => None,
    }
}

/// The literals of `a = b = c` or `a -> b -> c`, if the tokens are such a chain of `link`.
fn chain<'a>(input: TokenSlice<'a>, tokens: &Range<usize>, link: TokenKind) -> Option<Vec<&'a str>> {
    let (mut at, mut literals) = (tokens.start, Vec::new());
    loop {
        let (end, ..) = input.literal(at)?;
        literals.push(text(input, at..end));
        if end == tokens.end {
            return Some(literals).filter(|literals| literals.len() <= 8);
        }
        if input.kind(end) != Some(link) {
            return None;
        }
        at = end + 1;
    }
}

/// A name that is set equal to several others, as if they were its values.
pub struct Choice<'a> {
    name: &'a str,
    pub values: Vec<&'a str>,
}

impl<'a> Choice<'a> {
    const MOST_VALUES: usize = 8;

    /// `colour = red | colour = blue`, if that is all that the statement says.
    pub fn find(input: TokenSlice<'a>) -> Option<Self> {
        let is_bracket = |at: usize| matches!(input.kind(at), Some(TokenKind::Open(_) | TokenKind::Close(_)));
        let mut words = (0..input.tokens.len()).filter(|&at| !is_bracket(at));
        let mut choice = Self { name: "", values: Vec::new() };
        while let Some(name) = words.next() {
            let (sign, value) = (words.next()?, words.next()?);
            let is_equation = [name, sign, value].map(|at| input.tokens[at].kind)
                == [TokenKind::Name, TokenKind::Equals(true), TokenKind::Name];
            let (name, value) = (input.spelling(name), input.spelling(value));
            let is_same_name = choice.values.is_empty() || choice.name == name;
            let is_new_value = value != name && !choice.values.contains(&value);
            if !is_equation || !is_same_name || !is_new_value || choice.values.len() == Self::MOST_VALUES {
                return None;
            }
            choice.name = name;
            choice.values.push(value);
            words.next();
        }
        (choice.values.len() > 1).then_some(choice)
    }

    pub fn help(&self) -> String {
        format!(
            "for a variable with several values, declare them first: `{} in {{{}}}`",
            self.name,
            self.values.join(", ")
        )
    }
}

/// What to write for `exactly(1, mon, tue, wed)`, if the tokens are such a count.
fn one_of_several(input: TokenSlice<'_>, tokens: &Range<usize>) -> Option<String> {
    let is_one = input.kind(tokens.start) == Some(TokenKind::Count(Bound::Exactly))
        && input.kind(tokens.start + 2) == Some(TokenKind::Number(1));
    let listed = || (tokens.start + 3..tokens.end - 1).filter(|&at| input.kind(at) != Some(TokenKind::Separator));
    let is_name = |at: usize| input.kind(at) == Some(TokenKind::Name) && !input.spelling(at).contains('[');
    is_one.then(|| {
        let choice = match listed().all(is_name) && listed().count() <= Choice::MOST_VALUES {
            true => Choice { name: "choice", values: listed().map(|at| input.spelling(at)).collect() },
            false => Choice { name: "day", values: vec!["mon", "tue", "wed"] },
        };
        choice.help()
    })
}

/// A comparison stands among the literals of a count, or before their `for`.
pub fn comparison_among_literals(span: Range<usize>) -> Fault {
    Fault::new(span, "a literal belongs here, and a comparison is none")
        .help("give a bound a name first, as in `late <-> a >= 3`, and write that name here")
}

/// Adds what to try when these tokens need a clause of three literals.
pub fn for_wide(input: TokenSlice<'_>, tokens: Range<usize>, fault: Fault) -> Fault {
    if let Some(help) = one_of_several(input, &tokens).or_else(|| Choice::find(input).map(|it| it.help())) {
        return fault.help(help);
    }
    let same = |literals: Vec<&str>| format!("same({})", literals.join(", "));
    if let Some(same) = chain(input, &tokens, TokenKind::Equals(true)).map(same) {
        let span = input.bytes(&tokens);
        return fault.help(format!("to make them all equal, write `{same}`")).offer(input.text, span, &same);
    }
    if let Some(same) = chain(input, &tokens, TokenKind::Binary(Binary::Same)).map(same) {
        return fault.help(format!("to make them all equal, write `{same}`"));
    }
    if let Some(literals) = chain(input, &tokens, TokenKind::Binary(Binary::Implies)) {
        let steps: Vec<String> = literals.windows(2).map(|pair| pair.join(" -> ")).collect();
        return fault.help(format!("if each implies the next, write `{}`", steps.join(", ")));
    }
    let is_value = |at| matches!(input.kind(at), Some(TokenKind::Number(0 | 1)));
    let operators: Vec<usize> =
        top_operators(input, tokens.start).into_iter().filter(|at| tokens.contains(at)).collect();
    let is_comparison = |&&at: &&usize| matches!(input.kind(at), Some(TokenKind::Equals(_))) && !is_value(at + 1);
    let comparisons = operators.iter().filter(is_comparison).count();
    let is_joined = operators.iter().any(|&at| input.kind(at) == Some(TokenKind::Binary(Binary::And)));
    let starts_like_title = tokens.start == 0 && input.kind(0) == Some(TokenKind::Name) && input.spelling(1) == "=";
    if comparisons > 1 && is_joined {
        fault.help("`=` and `!=` bind loosest, so bracket each comparison: `(a = b) & (c != d)`")
    } else if comparisons == 1 && starts_like_title {
        fault.help(format!("if {} only names the formula, write `:=` for `=`", cite(input.spelling(0))))
    } else {
        fault.help("a clause may have two literals at most")
    }
}

/// Points to `why`, if the fault is at a sign for "entails" or "therefore".
pub fn advise_on_turnstile(text: &str, fault: Fault) -> Fault {
    const SIGNS: [&str; 9] = ["∴", "⊢", "⊨", "⊦", "⊧", "⊬", "⊭", "||=", "|="];
    let mut signs = SIGNS.iter().flat_map(|sign| text.match_indices(sign)).map(|(at, sign)| at..at + sign.len());
    let Some(span) = signs.find(|span| span.contains(&fault.span.start)) else { return fault };
    let after = text[span.end..].lines().next().unwrap_or("");
    let end = lex::tokens(after, 0, false).flatten().find(|token| token.kind == TokenKind::Comment);
    let claim = after[..end.map_or(after.len(), |comment| comment.span().start)].trim();
    let question = cite(&format!(":why {}", if claim.is_empty() { "CLAIM" } else { claim }));
    let sign = &text[span.clone()];
    let role = if sign == "∴" { "marks a conclusion" } else { "is a turnstile" };
    let message = format!("{} {role}, which is no part of a formula", cite(sign));
    Fault::new(span, message).help(format!("to ask what follows, enter the premises alone and then {question}"))
}
