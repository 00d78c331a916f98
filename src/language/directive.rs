//! The commands that a file may hold, and the arguments that commands share: constraint numbers and literals.

use std::ops::{Range, RangeInclusive};

use foldhash::HashMap;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, space0, usize as number};
use nom::combinator::{consumed, opt};
use nom::sequence::{delimited, preceded};

use super::diagnostic::{ErrorKind, Fault, cite, closest, span_of};
use super::expand::{Definitions, constant_literal};
use super::lex::{self, Binary, Token, TokenKind, TokenSlice};
use super::number_line::{comment, is_separator, separators};
use crate::logic::{ConstraintId, Definition, Lit, Name, NameRef, State, Vars};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Switch(State),
    Assume,
    /// These variables exist, whether or not a constraint mentions them.
    Declare,
    /// These variables come in this order, if constraints mention them.
    Order,
    /// The next constraint has this number.
    Next,
    /// The next statement is one constraint.
    Whole,
    /// The next statement is one constraint, which this sentence stands for.
    Told,
    /// A change to some instances of the rule above.
    Instances,
    /// The next statement does not see the `let`s of these names.
    Without,
}

const DIRECTIVES: [(&str, Directive); 10] = [
    ("off", Directive::Switch(State::Off)),
    ("on", Directive::Switch(State::On)),
    ("assume", Directive::Assume),
    ("declare", Directive::Declare),
    ("order", Directive::Order),
    ("next", Directive::Next),
    ("whole", Directive::Whole),
    ("told", Directive::Told),
    ("instances", Directive::Instances),
    ("without", Directive::Without),
];

/// The text up to its first white space, and what follows that.
pub fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    (word, rest.trim_start())
}

/// The directive on a line that starts with a colon, and its arguments.
pub fn split(line: &str) -> Result<(Directive, &str), Fault> {
    let (word, arguments) = split_word(line.trim());
    let known = DIRECTIVES.iter().find(|(name, _)| word.get(1..).is_some_and(|word| word.eq_ignore_ascii_case(name)));
    known.map(|&(_, directive)| (directive, arguments)).ok_or_else(|| {
        let message = format!("a file cannot run {}; it may only switch constraints and assume values", cite(word));
        Fault::on(line, word, message).help("to run a file of commands, use `twosat repl < FILE`")
    })
}

/// Constraint numbers, and where they stand in the line.
pub type IdRange = (Range<usize>, RangeInclusive<ConstraintId>);

/// The numbers in `arguments`, a part of `line`: `3`, `#3`, `3-7`. There is at least one.
pub fn id_ranges(line: &str, arguments: &str) -> Result<Vec<IdRange>, Fault> {
    let id = || preceded(opt(char::<_, ()>('#')), number);
    let dash = || delimited(space0, alt((tag("-"), tag("–"), tag(".."))), space0);
    let (mut input, mut ranges) = (separators(arguments), Vec::new());
    loop {
        let word = input.split(is_separator).next().unwrap_or(input);
        let parsed = consumed((id(), opt(preceded(dash(), id())))).parse(input).ok();
        let Some((rest, (text, (first, last)))) =
            parsed.filter(|(rest, _)| rest.is_empty() || rest.starts_with(is_separator))
        else {
            if !ranges.is_empty() && (input.is_empty() || comment(input).is_ok()) {
                return Ok(ranges);
            }
            let found = if word.is_empty() { String::new() } else { format!(", found {}", cite(word)) };
            return Err(Fault::on(line, word, format!("expected a constraint's number, such as 3 or 3-7{found}")));
        };
        let span = span_of(line, text);
        let missing = |number| Fault::on(line, text, format!("there is no constraint #{number}"));
        let known =
            |number| ConstraintId::new(number).ok_or_else(|| missing(number).of_kind(ErrorKind::UnknownConstraint));
        let (first, last) = (known(first)?, known(last.unwrap_or(first))?);
        if first > last {
            let meant = format!("{}-{}", last.number(), first.number());
            return Err(Fault::on(line, text, "this range runs backwards").offer(line, span, &meant));
        }
        ranges.push((span, first..=last));
        input = separators(rest);
    }
}

/// A literal as it was written.
pub struct WrittenLit {
    pub span: Range<usize>,
    pub name: Name,
    pub is_positive: bool,
}

impl WrittenLit {
    /// The literal in a formula, whose variable must exist.
    pub fn find(&self, line: &str, vars: &Vars) -> Result<Lit, Fault> {
        let found = vars.find(self.name.as_ref()).map(|var| var.is(self.is_positive));
        found.ok_or_else(|| unknown_variable(line, self.span.clone(), self.name.as_ref(), vars))
    }
}

/// Says that the variable written at `span` does not exist, and offers one that does.
pub fn unknown_variable(line: &str, span: Range<usize>, name: NameRef<'_>, vars: &Vars) -> Fault {
    let name = name.to_string();
    let fault =
        Fault::new(span.clone(), format!("there is no variable {}", cite(&name))).of_kind(ErrorKind::UnknownVariable);
    let names = vars.shown().skip(vars.prefix().min(1 << 10)).take(1 << 14).filter_map(|var| match vars.name(var) {
        NameRef::Text(text) => Some(text),
        _ => None,
    });
    // `seat3` is no slip for `seat4`, nor `unhappy` for `happy`.
    let letters = |name: &str| name.replace(char::is_numeric, "");
    let negates = |long: &str, short: &str| {
        long.strip_suffix(short)
            .is_some_and(|prefix| ["un", "in", "no", "non", "not", "dis"].contains(&prefix.trim_end_matches('_')))
    };
    let is_another = |known: &str| letters(known) == letters(&name) || negates(known, &name) || negates(&name, known);
    let Some(meant) = closest(&name, names.filter(|known| !is_another(known))) else { return fault };
    fault.offer(line, span, &super::spell::of_name(NameRef::Text(meant)))
}

/// The computed literals among some tokens, by their place: each one's name, and whether it is positive.
type Computed = HashMap<usize, (Name, bool)>;

/// The tokens from byte `start` on. A name such as `north["Aunt May"]` or `p[n+1]` is one.
fn literal_tokens(text: &str, mut start: usize, definitions: &[Definition]) -> Result<(Vec<Token>, Computed), Fault> {
    let (mut tokens, mut indexed) = (Vec::<Token>::new(), HashMap::default());
    loop {
        let after_operand = tokens.last().is_some_and(|last| last.kind.ends_operand());
        let next = lex::tokens(text, start, after_operand).next().transpose()?;
        let Some(mut token) = next.filter(|token| token.kind != TokenKind::Comment) else {
            return Ok((tokens, indexed));
        };
        let is_defined = Definitions { all: definitions, first_let: 0, named: None }.occur_in(&text[token.span()]);
        if (is_defined || text[token.span().end..].starts_with('['))
            && let Some((name, is_positive, end)) = constant_literal(text, token.span(), definitions)?
        {
            indexed.insert(tokens.len(), (name, is_positive));
            (token.kind, token.end) = (TokenKind::Name, end as u32);
        }
        start = token.span().end;
        tokens.push(token);
    }
}

/// The literals in `arguments`, a part of `line`: `a !b`, `1, -2`, `c=0`. There is at least one.
pub fn literals(line: &str, arguments: &str) -> Result<Vec<WrittenLit>, Fault> {
    literals_after(&[], line, arguments)
}

/// The same where these definitions are seen.
pub fn literals_after(definitions: &[Definition], line: &str, arguments: &str) -> Result<Vec<WrittenLit>, Fault> {
    let span = span_of(line, arguments);
    let text = &line[..span.end];
    let (mut tokens, mut indexed) = literal_tokens(text, span.start, definitions)?;
    // In a list, `v` is a variable and `+` a sign.
    for token in &mut tokens {
        token.kind = match &text[token.span()] {
            "v" | "V" => TokenKind::Name,
            "+" => TokenKind::Plus,
            _ if token.kind == TokenKind::Binary(Binary::And) => TokenKind::Separator,
            _ => token.kind,
        };
    }
    let (input, mut at, mut literals) = (TokenSlice { text, tokens: &tokens }, 0, Vec::new());
    while at < tokens.len() || literals.is_empty() {
        let Some((end, var, mut is_positive)) = input.literal(at) else {
            let span = if tokens.is_empty() { span } else { input.span(at) };
            return Err(Fault::new(span, "expected a literal, such as `a`, `!a` or `-3`"));
        };
        at = end;
        if let (Some(TokenKind::Equals(same)), Some(value @ (TokenKind::Number(0 | 1) | TokenKind::Constant(_)))) =
            (input.kind(at), input.kind(at + 1))
        {
            is_positive ^= same != matches!(value, TokenKind::Number(1) | TokenKind::Constant(true));
            at += 2;
        }
        at += usize::from(input.kind(at) == Some(TokenKind::Separator));
        let (name, keeps_sign) = match indexed.remove(&var) {
            Some(computed) => computed,
            None => (input.name(var).normalise(input.span(var))?, true),
        };
        literals.push(WrittenLit { span: input.span(var), name, is_positive: is_positive == keeps_sign });
    }
    Ok(literals)
}

/// The lowest edition that reads the names in a command's arguments.
#[cfg(feature = "cli")]
pub fn edition(arguments: &str) -> super::Edition {
    if literal_tokens(arguments, 0, &[]).is_ok_and(|(_, indexed)| !indexed.is_empty()) {
        return super::Edition::Second;
    }
    lex::tokens(arguments, 0, false).flatten().map(|token| token.edition(arguments)).max().unwrap_or_default()
}

/// Declares `x1..x6`, or a list of variables.
pub fn declare(line: &str, arguments: &str, vars: &mut Vars) -> Result<(), Fault> {
    let declared = match arguments.strip_prefix("x1..x").and_then(|count| count.parse().ok()) {
        Some(count) => vars.declare_numbers(count),
        None => {
            literals(line, arguments)?.iter().for_each(|literal| _ = vars.declare(&literal.name));
            vars.check()
        }
    };
    declared.map_err(|overflow| Fault::overflow(span_of(line, arguments), overflow))
}
