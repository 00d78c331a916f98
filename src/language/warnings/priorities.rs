//! A priority's word that is read as a name, as in the first edition, and a priority that surprises.

use std::ops::Range;

use super::Accepted;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{Bracket, PriorityWord, TokenKind};
use crate::language::parse::calls;
use crate::language::parse::priority::WrittenPriority;

/// `must (a) = b` gives the formula `b` a name. `prefer v` at the end of a line, `must +1` and `must Or(a)` are
/// about a variable `must` or `prefer`.
pub fn word_read_as_name(statement: &Accepted<'_>) -> Option<Fault> {
    let (input, start) = (statement.tree.input, statement.tree.start);
    let word = PriorityWord::of(input.spelling(0)).filter(|_| statement.tree.priority.word.is_none())?.spelling();
    let gap = || &input.text[input.span(1).end..input.span(2).start];
    let (end, reading, otherwise) = match (input.kind(1)?, input.spelling(1)) {
        (TokenKind::Open(Bracket::Round), _) if start > 2 && input.spelling(start - 1) == "=" => {
            (start - 2, "the formula's name", "`:=` to name the formula".into())
        }
        (_, sign)
            if matches!(sign, "v" | "V") && gap().contains('\n')
                || sign == "+" && gap().is_empty() && input.span(0).end < input.span(1).start
                || calls::is_library_style(input, 1) =>
        {
            (0, "a variable", format!("`\"{word}\"` for the variable"))
        }
        _ => return None,
    };
    let span = input.span(0).start..input.span(end).end;
    let message = format!("{} is read as {reading}, and states no priority", cite(&input.text[span.clone()]));
    Some(Fault::new(span, message).help(format!("write `{word}:` for the priority, or {otherwise}")))
}

/// What people call each priority.
const SYNONYMS: [(PriorityWord, &str); 2] = [
    (
        PriorityWord::Prefer,
        "wish wishes soft should optional optionally want wants wanted preferred prefers preference preferably \
         ideally maybe may nice nice_to_have desired desirable hope try",
    ),
    (PriorityWord::Must, "hard keep require required requires mandatory essential always shall musts must_have"),
];

/// `soft: a`, whose label is at `span` of `text`.
pub fn label_like_priority(text: &str, span: Range<usize>) -> Option<Fault> {
    let label = &text[span.clone()];
    let name = label.trim_end_matches(':').trim_end();
    let (word, _) = SYNONYMS.iter().find(|(_, names)| names.split(' ').any(|it| it.eq_ignore_ascii_case(name)))?;
    let (reading, meant) = match word {
        PriorityWord::Must => ("a fix may drop", "one that no fix drops"),
        PriorityWord::Prefer => ("has to hold", "a wish"),
    };
    let message = format!("{} is only a label, so this is a plain constraint, which {reading}", cite(label));
    Some(Fault::new(span, message).help(format!("write `{}:` for {meant}, or choose another label", word.spelling())))
}

/// `must a weight 3`, whose weight is at `span`.
pub fn weight_of_must(written: WrittenPriority, span: Range<usize>) -> Option<Fault> {
    (written.word == Some(PriorityWord::Must) && written.weight.is_some()).then(|| {
        Fault::new(span, "a must is never dropped, so its weight plays no part")
            .help("leave out the weight, or leave out `must` to let a fix drop it at that cost")
    })
}

/// `prefer 1, 2` is one clause, as the line `1, 2` is, though a comma elsewhere separates constraints.
pub fn comma_between_numbers(span: Range<usize>) -> Fault {
    Fault::new(span, "these numbers are read as one clause, not as a constraint each")
        .help("leave out the comma for the clause, or write `x1, !x2` for two constraints")
}
