//! The nom parsers for every word and symbol of the language.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{alpha1, char, digit1, one_of, satisfy, space0};
use nom::combinator::{eof, not, opt, peek, recognize, rest, value, verify};
use nom::error::{ErrorKind, ParseError};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded, terminated};
use nom::{Err, IResult, Parser};
use unicode_normalization::UnicodeNormalization;

use super::token::Binary::{And, Differ, Implies, Nand, Nor, Or, Same, Xor};
use super::token::Bracket::{Curly, Round, Square};
use super::token::{Bound, Token, TokenKind};
use super::{label, signs};
use crate::language::diagnostic::{Fault, cite, closest, span_of};
use crate::language::spell::{continues_name, is_reserved, starts_name};
use crate::logic::Name;

/// Spellings made of symbols. Where one starts another, the longer comes first.
#[rustfmt::skip]
const SYMBOLS: &[(&[&str], TokenKind)] = &[
    (&["(", "（"], TokenKind::Open(Round)), (&[")", "）"], TokenKind::Close(Round)),
    (&["||", "|", "∨", "\\/", "⋁", "˅", "｜"], TokenKind::Binary(Or)),
    (&["&&", "&", "∧", "/\\", "*", "·", "⋅", "⋀", "˄", "＆", "∙", "•", "×", "∗"], TokenKind::Binary(And)),
    (&["->", "-->", "=>", "==>", "→", "⇒", "⟶", "⟹", "⊃", "−>", "–>"], TokenKind::Binary(Implies)),
    (&["!==", "!=", "=/=", "<>"], TokenKind::Equals(false)), (&["===", "==", "="], TokenKind::Equals(true)),
    (&["!", "¬", "-", "~", "−", "–", "‐", "‑", "－", "∼", "￢", "！"], TokenKind::Not),
    (&[",", ";", "，", "；"], TokenKind::Separator),
    (&["<->", "<-->", "<=>", "<==>", "↔", "⇔", "≡", "⟷", "⟺"], TokenKind::Binary(Same)),
    (&["["], TokenKind::Open(Square)), (&["]"], TokenKind::Close(Square)),
    (&["{", "\\{"], TokenKind::Open(Curly)), (&["}", "\\}"], TokenKind::Close(Curly)),
    (&["⊕", "⊻"], TokenKind::Binary(Xor)), (&["≠"], TokenKind::Binary(Differ)),
    (&["⊼"], TokenKind::Binary(Nand)), (&["⊽"], TokenKind::Binary(Nor)),
    (&["'", "’", "′"], TokenKind::Prime), (&["+"], TokenKind::Plus), (&["^"], TokenKind::Caret), (&[":=", "≔"], TokenKind::Define),
    (&["⊤"], TokenKind::Constant(true)), (&["⊥"], TokenKind::Constant(false)),
];

#[rustfmt::skip]
const WORDS: &[(&str, TokenKind)] = &[
    ("not", TokenKind::Not), ("and", TokenKind::Binary(And)), ("nand", TokenKind::Binary(Nand)), ("xor", TokenKind::Binary(Xor)),
    ("or", TokenKind::Binary(Or)), ("nor", TokenKind::Binary(Nor)), ("implies", TokenKind::Binary(Implies)),
    ("iff", TokenKind::Binary(Same)), ("true", TokenKind::Constant(true)), ("false", TokenKind::Constant(false)),
];

#[rustfmt::skip]
const COUNTS: &[(&str, Bound)] = &[
    ("atmost", Bound::AtMost), ("at_most", Bound::AtMost), ("atleast", Bound::AtLeast), ("at_least", Bound::AtLeast),
    ("exactly", Bound::Exactly),
];

/// Each symbol, and the backslash commands that stand for it. Tab completion turns them into it.
pub const LATEX: &[(&str, &[&str])] = &[
    ("¬", &["not", "neg", "lnot", "overline", "bar", "sim"]),
    ("∧", &["and", "land", "wedge", "cdot", "times"]),
    ("∨", &["or", "lor", "vee"]),
    ("⊕", &["xor", "oplus", "veebar"]),
    ("→", &["implies", "to", "rightarrow", "Rightarrow", "longrightarrow", "Longrightarrow", "supset"]),
    ("↔", &["iff", "leftrightarrow", "Leftrightarrow", "longleftrightarrow", "Longleftrightarrow", "equiv"]),
    ("≠", &["neq", "ne"]),
    ("⊤", &["top", "true"]),
    ("⊥", &["bot", "false"]),
];

const BARS: [char; 2] = ['\u{304}', '\u{305}'];
const LATEX_SIZES: &[&str] = &["left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "Bigg"];
const LATEX_SPACES: &[&str] = &["quad", "qquad", "enspace", "thinspace", "space", "displaystyle"];
const LATEX_FONTS: &[&str] = &["text", "textit", "texttt", "mathit", "mathrm", "mathsf", "mathtt", "mathbf"];
#[rustfmt::skip]
const LATEX_LETTERS: &[(&str, &str)] = &[
    ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"), ("theta", "θ"), ("chi", "χ"),
    ("phi", "φ"), ("varphi", "φ"), ("Phi", "Φ"), ("psi", "ψ"), ("Psi", "Ψ"),
];

/// Why a token cannot be read. After `Mismatch` nom tries the next parser; the others are final.
#[derive(Debug)]
pub enum LexError<'a> {
    Mismatch,
    Unclosed(&'a str),
    Fraction(&'a str),
    DigitFirst(&'a str),
    Overlined(&'a str),
    EmptyName(&'a str),
}

impl<'a> ParseError<&'a str> for LexError<'a> {
    fn from_error_kind(_: &'a str, _: ErrorKind) -> Self {
        Self::Mismatch
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

type Lexed<'a, T> = IResult<&'a str, T, LexError<'a>>;

/// The tokens of the line that starts at byte `start` of `text` and runs to its end. They stop at a fault.
/// `after_operand` tells whether an operator is due, which decides what `v` and `+` are.
pub fn tokens(text: &str, start: usize, mut after_operand: bool) -> impl Iterator<Item = Result<Token, Fault>> {
    let mut input = &text[start..];
    std::iter::from_fn(move || {
        input = filler(input).map_or(input, |(rest, _)| rest);
        // A formula copied from a book often ends its sentence.
        if input.is_empty() || after_operand && full_stop(input).is_ok() {
            return None;
        }
        let start = span_of(text, input).start;
        let (rest, kind) = match token(input, after_operand) {
            Ok(lexed) => lexed,
            // Boolean algebra writes `(a + b).(c + d)`.
            Err(_) if input.starts_with('.') && text[..start].trim_end().ends_with(')') => {
                (&input[1..], TokenKind::Binary(And))
            }
            Err(error) => return Some(Err(explain(text, std::mem::take(&mut input), error))),
        };
        let end = start + input.len() - rest.len();
        (input, after_operand) = (rest, kind.ends_operand());
        Some(Ok(Token { kind, start: start as u32, end: end as u32 }))
    })
}

/// The name that a [`TokenKind::Name`] token spells.
pub fn name(spelling: &str) -> Name {
    Name::new(&name_text(spelling))
}

/// The same without its quotes and markup, but not normalised. A bare name is borrowed.
pub fn name_text(spelling: &str) -> Cow<'_, str> {
    alt((identifier, quoted, latex_name)).parse(spelling).map_or(spelling.into(), |(_, text)| text)
}

/// Whether the word, before a bracket, says that all its arguments have one value. Anywhere else it is a name.
pub fn is_same_word(word: &str) -> bool {
    ["same", "equivalent"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Whether the text, as it stands, is one name that spells itself.
pub fn spells_itself(text: &str) -> bool {
    matches!(word(text), Ok(("", TokenKind::Name))) && name_text(text) == text
}

fn token(input: &str, after_operand: bool) -> Lexed<'_, TokenKind> {
    let comment = value(TokenKind::Comment, (alt((tag("#"), tag("//"))), rest));
    let names = alt((quoted, latex_name)).map(|_| TokenKind::Name);
    let (rest, kind) = alt((word, number, comment, symbol, names, latex_symbol, latex_word)).parse(input)?;
    let is_or =
        after_operand && (kind == TokenKind::Plus || input[..input.len() - rest.len()].eq_ignore_ascii_case("v"));
    Ok((rest, if is_or { TokenKind::Binary(Or) } else { kind }))
}

/// White space, and the marks that LaTeX and Markdown put around a formula.
fn filler(input: &str) -> Lexed<'_, usize> {
    let blank = take_while1(|c: char| c.is_whitespace() || matches!(c, '$' | '`'));
    let latex = preceded(char('\\'), alt((recognize(one_of("()[],;:! \\")), one_word_of(LATEX_SPACES), eof)));
    let fence = recognize((tag("```"), alpha1, space0, eof));
    let environment = recognize((alt((tag("\\begin{"), tag("\\end{"))), alpha1, opt(char('*')), char('}')));
    // An `&` right before an operator only aligns the lines of a display.
    let operator = alt((tag("="), recognize(verify(latex_symbol, |kind| kind.is_infix()))));
    let alignment = terminated(tag("&"), peek((space0, operator)));
    many0_count(alt((fence, blank, latex, environment, alignment))).parse(input)
}

fn full_stop(input: &str) -> Lexed<'_, ()> {
    value((), (char('.'), filler, eof)).parse(input)
}

fn one_word_of<'a>(words: &'static [&'static str]) -> impl Parser<&'a str, Output = &'a str, Error = LexError<'a>> {
    verify(alpha1, |word: &str| words.contains(&word))
}

fn symbol(input: &str) -> Lexed<'_, TokenKind> {
    let spelled = |&(spellings, kind): &(&[&str], TokenKind)| {
        spellings.iter().find_map(|spelling| input.strip_prefix(spelling)).map(|rest| (rest, kind))
    };
    SYMBOLS.iter().find_map(spelled).ok_or(Err::Error(LexError::Mismatch))
}

fn latex_symbol(input: &str) -> Lexed<'_, TokenKind> {
    let (rest, command) = preceded(char('\\'), alpha1).parse(input)?;
    if LATEX_SIZES.contains(&command) {
        return preceded(space0, symbol).parse(rest);
    }
    let (sign, _) =
        LATEX.iter().find(|(_, commands)| commands.contains(&command)).ok_or(Err::Error(LexError::Mismatch))?;
    Ok((rest, symbol(sign)?.1))
}

/// `\text{ or }`
fn latex_word(input: &str) -> Lexed<'_, TokenKind> {
    preceded((char('\\'), one_word_of(LATEX_FONTS)), braced.map_opt(keyword)).parse(input)
}

fn keyword(word: &str) -> Option<TokenKind> {
    WORDS.iter().find(|(spelling, _)| word.eq_ignore_ascii_case(spelling)).map(|&(_, kind)| kind)
}

fn number(input: &str) -> Lexed<'_, TokenKind> {
    let (rest, digits) = digit1(input)?;
    if let Ok((_, all)) = recognize((digit1::<_, LexError>, char('.'), digit1)).parse(input) {
        return Err(Err::Failure(LexError::Fraction(all)));
    }
    if rest.starts_with(starts_name) {
        return Err(Err::Failure(LexError::DigitFirst(take_while(continues_name)(input)?.1)));
    }
    Ok((rest, TokenKind::Number(digits.parse().unwrap_or(u64::MAX))))
}

fn stem(input: &str) -> Lexed<'_, &str> {
    preceded(peek(satisfy(starts_name)), dotted).parse(input)
}

/// Characters of a name, with single dots between them.
fn dotted(input: &str) -> Lexed<'_, &str> {
    let (mut rest, _) = take_while1(continues_name)(input)?;
    while let Some(after) = rest.strip_prefix('.').filter(|after| after.starts_with(continues_name)) {
        rest = after.trim_start_matches(continues_name);
    }
    Ok((rest, &input[..input.len() - rest.len()]))
}

fn word(input: &str) -> Lexed<'_, TokenKind> {
    if let Ok((rest, _)) = barred_stem(input) {
        return Ok((rest, TokenKind::Name));
    }
    let (rest, word) = stem(input)?;
    if let Some(kind) = keyword(word) {
        return Ok((rest, kind));
    }
    let bound = COUNTS.iter().find(|(spelling, _)| word.eq_ignore_ascii_case(spelling));
    if let Some(&(_, bound)) = bound.filter(|_| rest.trim_start().starts_with('(')) {
        return Ok((rest, TokenKind::Count(bound)));
    }
    if !word.is_ascii() && word.nfc().any(|c| BARS.contains(&c)) {
        return Err(Err::Failure(LexError::Overlined(word)));
    }
    identifier.map(|_| TokenKind::Name).parse(input)
}

/// The `{x}_1` of `\bar{x}_1`, where the bar covers only the letter but negates the whole variable.
fn barred_stem(input: &str) -> Lexed<'_, Cow<'_, str>> {
    let subscript = preceded(char('_'), alt((braced, take_while1(continues_name))));
    let parts = (delimited(char('{'), stem, char('}')), subscript);
    parts.map(|(stem, subscript)| format!("{stem}_{subscript}").into()).parse(input)
}

fn braced(input: &str) -> Lexed<'_, &str> {
    let inside = take_while1(|c| continues_name(c) || matches!(c, ',' | ' '));
    delimited(char('{'), inside, char('}')).map(str::trim).parse(input)
}

/// `rain`, `x_{10}`, `cell[2][3]` or `hosts[0].up`.
fn identifier(input: &str) -> Lexed<'_, Cow<'_, str>> {
    let Ok((mut rest, mut word)) = stem(input) else { return barred_stem(input) };
    let mut name = Cow::Borrowed(word);
    loop {
        if word.ends_with('_')
            && let Ok((after, subscript)) = braced(rest)
        {
            name.to_mut().push_str(subscript);
            rest = after;
        }
        while let Some((after, index)) = index(rest, &name) {
            name.to_mut().extend(["[", &index, "]"]);
            rest = after;
        }
        let Some(Ok(field)) = rest.strip_prefix('.').map(dotted) else { return Ok((rest, name)) };
        (rest, word) = field;
        name.to_mut().extend([".", word]);
    }
}

/// What follows the `[2]` or `[i, j]` after `name`, and the index without spaces.
fn index<'a>(input: &'a str, name: &str) -> Option<(&'a str, String)> {
    let inside = input.strip_prefix('[').filter(|_| !is_reserved(name))?;
    // `Equivalent[a, b]` has always been a name, but `Equivalent[ui.a, ui.b]` is free to be a call.
    let belongs = |c| continues_name(c) || matches!(c, ',' | ' ') || c == '.' && !is_same_word(name);
    let (inside, rest) = inside.split_at(inside.len() - inside.trim_start_matches(belongs).len());
    let (rest, parts) = (rest.strip_prefix(']')?, inside.split(',').map(str::trim).collect::<Vec<&str>>());
    parts.iter().all(|part| matches!(dotted(part), Ok(("", _)))).then(|| (rest, parts.join(",")))
}

/// `\text{Ann comes}` or `\varphi`.
fn latex_name(input: &str) -> Lexed<'_, Cow<'_, str>> {
    let font = preceded(one_word_of(LATEX_FONTS), verify(braced, |name: &str| !is_reserved(name)));
    let letter = alpha1.map_opt(|word| LATEX_LETTERS.iter().find(|(name, _)| *name == word).map(|(_, sign)| *sign));
    preceded(char('\\'), alt((font, terminated(letter, not(char('_')))))).map(Cow::Borrowed).parse(input)
}

/// Any text in double quotes, with the escapes `\"`, `\\` and `\u{…}`.
pub fn quoted(input: &str) -> Lexed<'_, Cow<'_, str>> {
    let (mut rest, opener) = one_of("\"“„").parse(input)?;
    let closes = |c: char| c == '"' || opener != '"' && matches!(c, '”' | '“');
    let mut name = String::new();
    loop {
        let (after, plain) = take_till(|c| c == '\\' || closes(c))(rest)?;
        name.push_str(plain);
        if let (after, Some(_)) = opt(satisfy(closes)).parse(after)? {
            let all = &input[..input.len() - after.len()];
            return if name.is_empty() {
                Err(Err::Failure(LexError::EmptyName(all)))
            } else {
                Ok((after, name.into()))
            };
        }
        let code = delimited(tag("u{"), take_while1(|c: char| c.is_ascii_hexdigit()), char('}'))
            .map_opt(|hex| u32::from_str_radix(hex, 16).ok().and_then(char::from_u32));
        let Ok((after, escaped)) = preceded(char::<_, LexError>('\\'), opt(alt((one_of("\"\\"), code)))).parse(after)
        else {
            return Err(Err::Failure(LexError::Unclosed(&input[..opener.len_utf8()])));
        };
        name.push(escaped.unwrap_or('\\'));
        rest = after;
    }
}

fn explain(text: &str, input: &str, error: Err<LexError<'_>>) -> Fault {
    let Err::Failure(error) = error else { return unknown(text, input) };
    let replace = |word, message, meant: Option<String>| match meant {
        Some(meant) => Fault::on(text, word, message).offer(text, span_of(text, word), &meant),
        None => Fault::on(text, word, message),
    };
    match error {
        LexError::Unclosed(quote) => {
            let fault = Fault::on(text, quote, "this quote is never closed");
            let rest = text[span_of(text, quote).end..].trim_end();
            let is_name = rest.split(' ').all(|word| word.chars().all(continues_name) && !is_reserved(word));
            if is_name { fault.offer(text, span_of(text, rest).end..text.len(), "\"") } else { fault }
        }
        LexError::EmptyName(quotes) => Fault::on(text, quotes, "a name cannot be empty"),
        LexError::Fraction(number) => Fault::on(text, number, "a variable's number must be whole"),
        LexError::DigitFirst(word) => {
            // `1v2` and `1or2` lack spaces, and `2a` may be a product or a clause.
            let letters = word.trim_matches(|c: char| c.is_ascii_digit());
            let is_name = letters.chars().count() > 1 && !is_reserved(letters) && !letters.starts_with(['v', 'V']);
            let quoted = is_name.then(|| format!("\"{word}\""));
            replace(word, "a name cannot start with a digit, unless it is in double quotes", quoted)
        }
        LexError::Overlined(word) => {
            let is_one_letter = word.chars().filter(|c| c.is_alphabetic()).count() == 1;
            let negated = is_one_letter.then(|| format!("¬{}", word.replace(BARS, "")));
            replace(word, "a bar over a letter may be a negation or a part of the name", negated)
        }
        LexError::Mismatch => unknown(text, input),
    }
}

/// Whether `typed` is `known` with letters swapped, doubled or left out. One more letter, or another one, is
/// usually a command with another meaning, such as `\nequiv` or `\subset`.
fn is_slip(typed: &str, known: &str) -> bool {
    let (typed, known) = (typed.to_ascii_lowercase(), known.to_ascii_lowercase());
    typed[..1] == known[..1] && typed.chars().all(|c| known.contains(c)) && strsim::osa_distance(&typed, &known) <= 1
}

fn unknown(text: &str, input: &str) -> Fault {
    if let Ok((_, command)) = recognize((char::<_, LexError>('\\'), alpha1)).parse(input) {
        let span = span_of(text, command);
        let fault = Fault::new(span.clone(), format!("{} is no operator that twosat knows", cite(command)));
        let known = LATEX.iter().flat_map(|(_, commands)| commands.iter().copied());
        return match closest(&command[1..], known.filter(|known| is_slip(&command[1..], known))) {
            Some(meant) => fault.offer(text, span, &format!("\\{meant}")),
            None => fault,
        };
    }
    let backwards = ["<--", "<-", "<=", "←", "⇐", "⟵", "⟸"].into_iter().find(|arrow| input.starts_with(arrow));
    let width = backwards.map_or_else(|| input.chars().next().map_or(0, char::len_utf8), str::len);
    let (sign, span) = (&input[..width], span_of(text, &input[..width]));
    let fault = Fault::new(span.clone(), format!("{} has no meaning in a formula", cite(sign)));
    let help = signs::help_for_operator(input);
    let fault = Fault { help: help.map(String::from), ..fault };
    match sign {
        "<=" => fault.help(
            "write an implication forwards, as `a -> b`; to compare sizes, declare the values first: `a, b in 1..9`",
        ),
        _ if backwards.is_some() => fault.help("write an implication forwards, as `a -> b`, and \"same\" as `a <-> b`"),
        // SymPy's `>>` binds tighter than `&` and `|`, and `->` does not.
        ">" if input.starts_with(">>") && !text.contains(['&', '|']) => {
            fault.offer(text, span.start..span.end + 1, "->")
        }
        _ if help.is_some() => fault,
        "\u{1b}" => fault.help("it starts a terminal's colour code; save the text without colours"),
        "\u{fffd}" => fault.help("it stands for a byte that was lost or could not be decoded"),
        _ if sign.contains(char::is_control) => fault.help("it is a control character; delete it"),
        ":" | "." => {
            let before = text[..span.start].rsplit('\n').next().unwrap_or("");
            fault.help(label::help(before, sign).unwrap_or(signs::QUOTE_IT))
        }
        ">" if text[..span.start].trim_end().ends_with(['-', '=', '>']) => {
            fault.offer(text, text[..span.start].trim_end_matches([' ', '-', '=', '>']).len()..span.end, " ->")
        }
        ">" => fault.help("\"implies\" is written `->`; to compare sizes, declare the values first: `a, b in 1..9`"),
        "/" | "\\" => {
            fault.help("\"or\" is `|` or `\\/`, \"and\" is `&` or `/\\`, and a comment starts with `#` or `//`")
        }
        "%" => fault.help("a comment starts with `#` or `//`"),
        _ => fault.help(signs::help_by_place(&text[..span.start], sign, &input[width..])),
    }
}
