//! Sets literals and constraints as mathematics.
//!
//! A constraint keeps the shape that its author gave it where every token is plain. Otherwise its clauses stand in.

use super::{comparison, escape};
use crate::language::{lex, spell};
use crate::logic::{Constraint, Lit, Name, NameRef, Part, Vars};
use crate::workbench::picture::{clip, shorten};

/// A longer name is cut.
const NAME_CELLS: usize = 60;
/// A longer name may break across lines at its spaces.
const UNBROKEN_NAME: usize = 24;
/// How much of a constraint a step of a derivation repeats.
const BRIEF_CELLS: usize = 60;
/// How many of a constraint's clauses, or of the literals of an "at most one", are written out.
pub const MOST_ITEMS: usize = 100;

/// Each symbol with its other spellings. `!=` and the arrows come before the signs that they start with.
const SPELLINGS: [(char, &[&str]); 9] = [
    ('≠', &["!=", "\\neq"]),
    ('↔', &["<->", "<=>", "==", "iff", "\\leftrightarrow", "\\iff"]),
    ('→', &["->", "=>", "implies", "\\to", "\\rightarrow", "\\Rightarrow", "\\implies"]),
    ('¬', &["!", "~", "-", "not", "\\neg", "\\lnot"]),
    ('∧', &["&&", "&", "/\\", "*", "·", "and", "\\land", "\\wedge"]),
    ('∨', &["||", "|", "\\/", "+", "or", "\\lor", "\\vee"]),
    ('⊕', &["xor", "\\oplus"]),
    ('⊤', &["true"]),
    ('⊥', &["false"]),
];
const COUNTERS: [&str; 3] = ["atmost", "atleast", "exactly"];

/// For math mode.
pub fn lit(vars: &Vars, lit: Lit) -> String {
    match vars.bound(lit) {
        Some(bound) => comparison::with_value(bound.of, bound.relation, &bound.value()),
        None => format!("{}{}", if lit.is_positive() { "" } else { "\\lnot " }, name(vars.name(lit.var()))),
    }
}

/// For text mode.
pub fn constraint(vars: &Vars, constraint: &Constraint<'_>) -> String {
    let (word, weight) = spell::priority(constraint.priority);
    let word = word.map(|word| format!("{} ", word.spelling())).unwrap_or_default();
    let weight = weight.map(|weight| format!(" weight {weight}")).unwrap_or_default();
    let label = spell::label(constraint).map(|label| escape::text(label) + " ").unwrap_or_default();
    match constraint.words {
        Some(words) if words.is_prose() => {
            format!("{}: {word}${}${weight}", escape::text(words.text()), clauses(vars, constraint))
        }
        // Here `+` and `-` may be arithmetic, and the clauses are as many as the values.
        _ if constraint.clauses.iter().flat_map(|it| it.lits()).any(|lit| vars.bound(lit).is_some()) => {
            let text = spell::text(vars, constraint);
            let set = comparison::typed(lex::split_label(&text).1);
            set.map_or_else(
                || format!("\\texttt{{{}}}", escape::text(&spell::with_priority(&text, constraint.priority))),
                |set| format!("{label}{word}${set}${weight}"),
            )
        }
        _ => {
            let as_typed = if constraint.is_number_line() {
                None
            } else {
                typed(vars, lex::split_label(&spell::text(vars, constraint)).1)
            };
            format!("{label}{word}${}${weight}", as_typed.unwrap_or_else(|| clauses(vars, constraint)))
        }
    }
}

/// For text mode: the constraint if it is short, or else how it starts.
pub fn brief(vars: &Vars, whole: &Constraint<'_>) -> String {
    let text = spell::text(vars, whole);
    let start = clip(&text, BRIEF_CELLS, "…");
    if start == text && whole.words.is_none_or(|words| !words.is_prose()) {
        constraint(vars, whole)
    } else {
        escape::text(&start)
    }
}

pub fn name(name: NameRef<'_>) -> String {
    match name {
        NameRef::Number(number) => format!("x_{{{}}}", number.get()),
        NameRef::Text(text) if text.len() == 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()) => text.into(),
        NameRef::Text(text) if is_plain(text) => italic(text),
        other => format!("\\text{{``}}{}\\text{{''}}", italic(&other.to_string())),
    }
}

/// Whether a name reads as one without quotes, as `seat[1,2]` does.
pub fn is_plain(name: &str) -> bool {
    spell::is_bare(name) || name.ends_with(']') && spell::is_bare(&name.replace(',', "]["))
}

/// Text within mathematics is a box, so the name is set in pieces wherever it may have to break.
fn italic(name: &str) -> String {
    // TeX charges 500 for a break at a relation and 700 at an operator, so it tries those first.
    let seam = |penalty: u32| format!("}}\\penalty{penalty}\\textit{{");
    let mut set = escape::text(&shorten(name, NAME_CELLS, "…"));
    if name.chars().count() > UNBROKEN_NAME {
        set = set.replace(' ', &format!(" {}", seam(800)));
    }
    format!("\\textit{{{}}}", set.replace(escape::BREAK, &seam(2000)))
}

fn clauses(vars: &Vars, constraint: &Constraint<'_>) -> String {
    let set = |part: Part| match part {
        Part::Clause(clause) if clause.is_empty() => "\\bot".into(),
        Part::Clause(clause) => {
            let inner = joined(clause.lits().map(|each| lit(vars, each)), " \\lor ");
            if constraint.clauses.len() > 1 && !clause.is_unit() { format!("({inner})") } else { inner }
        }
        Part::AtMostOne(lits) => {
            let inner = joined(lits.iter().map(|&each| lit(vars, each)), ",\\allowbreak\n  ");
            format!("\\operatorname{{atmost}}(1, {inner})")
        }
    };
    if constraint.clauses.is_empty() {
        return "\\top".into();
    }
    joined(Part::all(constraint.clauses, vars).map(set), " \\land\n  ")
}

pub fn joined(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut kept: Vec<String> = items.by_ref().take(MOST_ITEMS).collect();
    kept.extend(items.next().map(|_| "\\dots".into()));
    kept.join(separator)
}

/// `None` at the first token whose meaning would take the grammar to tell.
fn typed(vars: &Vars, text: &str) -> Option<String> {
    let mut rest = Some(text.trim()).filter(|text| !text.is_empty() && text.len() <= escape::MOST_CELLS)?;
    let mut out: Vec<String> = Vec::new();
    let mut after_operand = false;
    while let Some(first) = rest.chars().next() {
        let word = &rest[..word_length(rest)];
        let is_count = out.iter().rev().nth(1).is_some_and(|token| token.starts_with("\\operatorname"));
        let (token, length, is_operand) = if let Some((symbol, length)) = operator(rest, word) {
            // Without its left operand, it is a function.
            if !after_operand && !matches!(symbol, '¬' | '⊤' | '⊥') {
                return None;
            }
            (escape::symbol(symbol)?.into(), length, matches!(symbol, '⊤' | '⊥'))
        } else if first == '(' && after_operand && out.last().is_some_and(|last| last != ")") {
            return None;
        } else if matches!(first, '(' | ')') {
            (first.into(), 1, first == ')')
        } else if first == ',' {
            (",\\allowbreak".into(), 1, false)
        } else if after_operand && word == "v" {
            ("\\lor".into(), 1, false)
        } else if after_operand {
            return None;
        } else if COUNTERS.contains(&word) && rest[word.len()..].starts_with('(') {
            (format!("\\operatorname{{{word}}}"), word.len(), false)
        } else if is_count {
            (word.parse::<u32>().ok()?.to_string(), word.len(), true)
        } else {
            let (written, length) = match rest.strip_prefix('"') {
                Some(inner) => {
                    inner.split_once('"').map(|(name, _)| (name, name.len() + 2)).filter(|it| !it.0.contains('\\'))?
                }
                None if spell::is_bare(word) => (word, word.len()),
                None => return None,
            };
            (name(vars.name(vars.find(Name::new(written).as_ref())?)), length, true)
        };
        out.push(token);
        (rest, after_operand) = (rest[length..].trim_start(), is_operand);
    }
    Some(out.join(" "))
}

/// A name with its indices, a number, or a LaTeX command.
pub fn word_length(text: &str) -> usize {
    let belongs =
        |at: usize, c: char| spell::continues_name(c) || if at == 0 { c == '\\' } else { matches!(c, '[' | ']' | '.') };
    text.char_indices().find(|&(at, c)| !belongs(at, c)).map_or(text.len(), |(at, _)| at)
}

/// The symbol that `text` starts with, and the length of its spelling.
pub fn operator(text: &str, word: &str) -> Option<(char, usize)> {
    let starts = |spelling: &&&str| {
        let is_word = spelling.ends_with(|c: char| c.is_ascii_alphabetic());
        if is_word { word.eq_ignore_ascii_case(spelling) } else { text.starts_with(**spelling) }
    };
    let spelled =
        SPELLINGS.iter().find_map(|(symbol, spellings)| Some((*symbol, spellings.iter().find(starts)?.len())));
    spelled.or_else(|| text.chars().next().filter(|&c| escape::symbol(c).is_some()).map(|c| (c, c.len_utf8())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workbench::picture::samples::Fixture;

    #[test]
    fn keeps_the_shape_of_plain_text_and_declines_the_rest() {
        let fixture = Fixture::story(&["a | v", "x1 | order"]);
        let set = |text| typed(&fixture.solved().formula.vars, text);
        assert_eq!(set("!a->(x₁ OR order)").unwrap(), r"\lnot a \rightarrow ( x_{1} \lor \textit{order} )");
        assert_eq!(set(r#"v v \neg "a""#).unwrap(), r"v \lor \lnot a");
        assert_eq!(set("atmost(1, a)").unwrap(), r"\operatorname{atmost} ( 1 ,\allowbreak a )");
        for text in ["-1 2", "a = 1", "a' | v", r"\overline{a}", r"\input{a}", "a ^ v", "stranger", "a nand v", ""] {
            assert_eq!(set(text), None, "{text}");
        }
    }
}
