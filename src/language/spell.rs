//! Writes names, clauses and constraints so that they parse back.

use std::borrow::Cow;

use super::Edition;
use super::clean::{is_joiner, substitute};
use super::indices::quote_indices;
use super::lex::{self, PriorityWord, TokenKind};
use super::usual::word_bytes;
use crate::logic::{
    Bound, Clause, Constraint, Lit, Name, NameRef, Part, Piece, Priority, RuleInstance, Value, Var, Vars, Weight,
};

/// Words that the grammar takes for itself, in any letter case.
const RESERVED: [&str; 10] = ["not", "and", "nand", "xor", "or", "nor", "implies", "iff", "true", "false"];

pub fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub fn continues_name(c: char) -> bool {
    // Unicode counts the middle dot as part of an identifier; here it is "and".
    c != '·' && unicode_ident::is_xid_continue(c) || ('₀'..='₉').contains(&c)
}

pub fn is_reserved(word: &str) -> bool {
    RESERVED.iter().any(|reserved| word.eq_ignore_ascii_case(reserved))
}

/// Whether a terminal or a viewer would act on the character, rather than show it.
pub fn is_hazard(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Most names are tested as two overlapping halves, with no loop whose end would be mispredicted.
#[inline]
fn is_ascii_word(text: &str) -> bool {
    match (text.as_bytes().first_chunk::<8>(), text.as_bytes().last_chunk::<8>()) {
        (Some(&first), Some(&last)) if text.len() <= 16 => {
            let both = u128::from(u64::from_le_bytes(first)) << 64 | u128::from(u64::from_le_bytes(last));
            word_bytes(both.to_le_bytes().into()).all()
        }
        _ => text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'),
    }
}

/// Whether a name can be written without quotes.
#[inline]
pub fn is_bare(text: &str) -> bool {
    if is_ascii_word(text) {
        let may_be_reserved = text.ends_with(|c: char| c.is_ascii_alphabetic());
        return text.starts_with(|c: char| !c.is_ascii_digit()) && !(may_be_reserved && is_reserved(text));
    }
    if text.contains('.') {
        return !text.contains(',') && lex::lexer::spells_itself(text);
    }
    let (stem, mut indices) = text.split_at(text.find('[').unwrap_or(text.len()));
    while let Some((index, rest)) = indices.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        if index.is_empty() || !index.chars().all(continues_name) {
            return false;
        }
        indices = rest;
    }
    indices.is_empty() && stem.starts_with(starts_name) && stem.chars().all(continues_name) && !is_reserved(stem)
}

/// Appends `text` in double quotes.
pub fn push_quoted(out: &mut String, text: &str) {
    let needs_code = |c: char| is_hazard(c) || substitute(c).is_some() || is_joiner(c);
    out.push('"');
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        // A backslash stands for itself unless it would start an escape.
        let escapes = |next: &char| matches!(next, '"' | '\\' | 'u') || needs_code(*next);
        match c {
            '"' => out.push_str("\\\""),
            '\\' if chars.peek().is_none_or(escapes) => out.push_str("\\\\"),
            c if needs_code(c) => out.extend(c.escape_unicode()),
            c => out.push(c),
        }
    }
    out.push('"');
}

/// Appends `x3`, `rain`, `"Ann comes"` or `north["Aunt May"]`.
pub fn push_name(out: &mut String, name: NameRef<'_>) {
    push_name_in(Edition::NEWEST, out, name);
}

fn push_name_in(edition: Edition, out: &mut String, name: NameRef<'_>) {
    match name {
        NameRef::Text(text) if edition == Edition::First && text.contains('.') => push_quoted(out, text),
        NameRef::Number(number) => {
            out.push('x');
            out.push_str(itoa::Buffer::new().format(number.get()));
        }
        NameRef::Text(text) if is_bare(text) => out.push_str(text),
        NameRef::Text(text) => match (edition != Edition::First).then(|| quote_indices(text)).flatten() {
            Some(spelled) => out.push_str(&spelled),
            None => push_quoted(out, text),
        },
        NameRef::Bound(of, var) => out.push_str(&bound(of.bound(var.positive()))),
        NameRef::Helper => out.push_str(&name.to_string()),
    }
}

/// What [`push_name`] appends.
pub fn of_name(name: NameRef<'_>) -> String {
    let mut out = String::new();
    push_name(&mut out, name);
    out
}

#[cfg(any(test, feature = "cli"))]
pub fn name(vars: &Vars, var: Var) -> String {
    of_name(vars.name(var))
}

/// `¬x3`
pub fn lit(vars: &Vars, lit: Lit) -> String {
    lit_in(Edition::NEWEST, vars, lit)
}

/// The same for stored text, which every release is to read: `¬"ui.dark"`.
pub fn stored_lit(vars: &Vars, lit: Lit) -> String {
    lit_in(Edition::First, vars, lit)
}

/// The arguments of a stored `:assume`. Comparisons need commas between them.
#[cfg(feature = "cli")]
pub fn assumptions(formula: &crate::logic::Formula, lits: &[Lit]) -> String {
    use crate::logic::Relation::{AtLeast, Equal};

    let (vars, definitions) =
        (&formula.vars, super::expand::Definitions { all: formula.definitions(), first_let: 0, named: None });
    // A name is in quotes if a definition would be read into it.
    let spell_name = |edition, name: NameRef<'_>| {
        let (text, mut out) = (name.to_string(), String::new());
        if definitions.occur_in(&text) {
            push_quoted(&mut out, &text)
        } else {
            push_name_in(edition, &mut out, name)
        }
        out
    };
    let (mut items, mut rest, mut joint) = (Vec::new(), lits.iter().peekable(), " ");
    while let Some(&lit) = rest.next() {
        let Some(bound) = vars.bound(lit) else {
            let sign = if lit.is_positive() { "" } else { "¬" };
            items.push(format!("{sign}{}", spell_name(Edition::First, vars.name(lit.var()))));
            continue;
        };
        let closes = |next: &&Lit| bound.relation == AtLeast && **next == bound.of.bounds.at_most(bound.rank);
        let relation = if rest.next_if(closes).is_some() { Equal } else { bound.relation };
        let mut item = format!("{} {} ", spell_name(Edition::NEWEST, bound.of.name.as_ref()), relation.sign());
        push_value(&mut item, &bound.value());
        items.push(item);
        joint = ", ";
    }
    items.join(joint)
}

pub fn stored_name(vars: &Vars, var: Var) -> String {
    stored_lit(vars, var.positive())
}

/// `art ≥ wed`, which reads back as that literal.
pub fn bound(bound: Bound<'_>) -> String {
    [&of_name(bound.of.name.as_ref()), bound.relation.sign(), &value(&bound.value())].join(" ")
}

fn lit_in(edition: Edition, vars: &Vars, lit: Lit) -> String {
    if let Some(said) = vars.bound(lit) {
        return bound(said);
    }
    let mut out = String::from(if lit.is_positive() { "" } else { "¬" });
    push_name_in(edition, &mut out, vars.name(lit.var()));
    out
}

/// `¬x3 ∨ x4`
pub fn clause(vars: &Vars, clause: Clause) -> String {
    let lits: Vec<String> = clause.lits().map(|each| stored_lit(vars, each)).collect();
    if lits.is_empty() { "⊥".into() } else { lits.join(" ∨ ") }
}

/// A statement of the first edition that means these clauses and mentions the same variables: `(a ∨ b) ∧ atmost(1, …)`.
pub fn clauses(vars: &Vars, clauses: &[Clause]) -> String {
    let spell = |part: Part| match part {
        Part::Clause(one) if clauses.len() > 1 && one.lits().count() > 1 => format!("({})", clause(vars, one)),
        Part::Clause(one) => clause(vars, one),
        Part::AtMostOne(lits) => {
            format!(
                "atmost(1, {})",
                lits.iter().map(|&each| stored_lit(vars, each)).collect::<Vec<String>>().join(", ")
            )
        }
    };
    if clauses.is_empty() {
        "⊤".into()
    } else {
        Part::all(clauses, vars).map(spell).collect::<Vec<String>>().join(" ∧ ")
    }
}

/// The label that its text starts with, colon or dot included.
#[cfg(feature = "cli")]
pub fn label<'a>(constraint: &Constraint<'a>) -> Option<&'a str> {
    if let Some([Piece::Text(label), ..]) = constraint.instance.map(RuleInstance::body) {
        return Some(label.trim_end()).filter(|label| !label.is_empty());
    }
    lex::split_label(constraint.words.filter(|words| !words.is_prose())?.text()).0
}

/// A label without its colon or dot.
#[cfg(feature = "cli")]
pub fn bare_label(label: &str) -> &str {
    label.trim_end_matches([':', '.']).trim_end()
}

/// The word in front of a constraint of this priority, and the weight behind it.
pub fn priority(priority: Priority) -> (Option<PriorityWord>, Option<Weight>) {
    let word = match priority {
        Priority::Must => Some(PriorityWord::Must),
        Priority::Plain(_) => None,
        Priority::Wish(_) => Some(PriorityWord::Prefer),
    };
    (word, priority.weight().filter(|&weight| weight != Weight::ONE))
}

/// A constraint's text as a statement that gives it this priority: `C1: prefer a & b weight 3`.
pub fn with_priority(text: &str, wanted: Priority) -> Cow<'_, str> {
    if wanted == Priority::default() {
        return text.into();
    }
    let (word, weight) = priority(wanted);
    let body = lex::split_label(text).1;
    let label = &text[..text.len() - body.len()];
    let weight = weight.map(|weight| format!(" weight {weight}")).unwrap_or_default();
    match word.map(PriorityWord::spelling) {
        Some(word) if needs_colon(body) => format!("{label}{word}: {body}{weight}"),
        Some(word) => format!("{label}{word} {body}{weight}"),
        None if PriorityWord::of(body).is_some() => format!("{label}({body}){weight}"),
        None => format!("{text}{weight}"),
    }
    .into()
}

/// Whether a word before this text might be read as a name: `must v`, `must (a) = b`.
fn needs_colon(body: &str) -> bool {
    let mut kinds = lex::tokens(body, 0, true).flatten().map(|token| token.kind);
    match kinds.next() {
        Some(TokenKind::Open(_)) => {
            kinds.find(|kind| !matches!(kind, TokenKind::Name | TokenKind::Separator));
            matches!(kinds.next(), Some(TokenKind::Equals(true)))
        }
        first => !first.is_some_and(TokenKind::starts_operand),
    }
}

/// Appends a value as a list or an index has it: `3`, `ann` or `"Aunt May"`.
pub fn push_value(out: &mut String, value: &Value) {
    match value {
        Value::Number(number) => out.push_str(itoa::Buffer::new().format(*number)),
        Value::Name(name) if name.chars().all(continues_name) && is_bare(name) => out.push_str(name),
        Value::Name(name) => push_quoted(out, name),
    }
}

/// What [`push_value`] appends.
pub fn value(value: &Value) -> String {
    let mut out = String::new();
    push_value(&mut out, value);
    out
}

/// The body of its rule, with the values in place.
fn instance_text(instance: RuleInstance<'_>) -> String {
    let mut out = String::new();
    for piece in instance.body() {
        match *piece {
            Piece::Text(ref text) => out.push_str(text),
            Piece::Value(place) => push_value(&mut out, &instance.value(place)),
            Piece::Variable(place) => match instance.value(place) {
                Value::Name(name) => push_name(&mut out, Name::new(&name).as_ref()),
                Value::Number(number) => {
                    out.push_str(if number < 0 { "!" } else { "" });
                    push_name(&mut out, Name::indexed(number.unsigned_abs()).as_ref());
                }
            },
        }
    }
    out
}

/// The constraint as it was written: its own text, its rule's with the values in place, or its number line.
pub fn text<'a>(vars: &Vars, constraint: &Constraint<'a>) -> Cow<'a, str> {
    if let Some(words) = constraint.words {
        return words.text().into();
    }
    if let Some(instance) = constraint.instance {
        return instance_text(instance).into();
    }
    let number = |lit: Lit| match vars.name(lit.var()) {
        NameRef::Number(number) => Some(format!("{}{}", if lit.is_positive() { "" } else { "-" }, number.get())),
        _ => None,
    };
    let numbers: Option<Vec<String>> = match constraint.clauses {
        [one] if !one.is_empty() => one.lits().map(number).collect(),
        _ => None,
    };
    numbers.map_or_else(|| clauses(vars, constraint.clauses), |numbers| numbers.join(" ")).into()
}
