//! Cuts names and sentences so that what tells them from their peers stays.

use std::cmp::Reverse;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::clip::{copy_part, fitting, put_clipped};
use super::words::{MOST_CELLS, clip, cut_middle};
use super::{Page, Row, Tag};
use crate::language::spell;
use crate::logic::{ConstraintId, Formula, NameRef, Var, Vars};

/// Names and constraints that look alike are mostly written together, so this many on each side are the peers.
const NEIGHBOURS: usize = 24;

/// A name within `cells`. It loses its middle, unless a number is there or what tells it from one of `peers`.
pub fn name_among(text: &str, peers: impl IntoIterator<Item = String>, cells: usize, dots: &str) -> String {
    let plain = cut_middle(text, cells, dots);
    if plain == text {
        return plain;
    }
    let bounded = |text: &str| cut_middle(text, MOST_CELLS, dots);
    let (text, peers): (_, Vec<_>) = (bounded(text), peers.into_iter().map(|peer| bounded(&peer)).collect());
    let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    let is_mistakable = peers.iter().any(|peer| *peer != text && cut_middle(peer, cells, dots) == plain);
    if !is_mistakable && digits(&plain) == digits(&text) {
        return plain;
    }
    telling_parts(&text, &peers, cells, dots.width()).map_or(plain, |parts| joined(&text, &parts, dots))
}

/// The names of the variables round `var`, as `spelled`. A bound goes by the name of its variable.
pub fn names_near(vars: &Vars, var: Var, spelled: impl Fn(NameRef<'_>) -> String) -> impl Iterator<Item = String> {
    let (ordered, index) = (vars.all_ordered(), var.index());
    let of = vars.bound(var.positive()).map(|bound| bound.of);
    let place = of.map(|of| ordered.partition_point(|it| it.bounds.indices().start < of.bounds.indices().start));
    let near = |at: usize, len: usize| at.saturating_sub(NEIGHBOURS)..len.min(at + NEIGHBOURS + 1);
    let truths = if of.is_none() { near(index, vars.slots()) } else { 0..0 };
    let truths = truths.map(|index| vars.name(Var::from_index(index))).filter(|name| matches!(name, NameRef::Text(_)));
    let ordered = ordered[place.map_or(0..0, |place| near(place, ordered.len()))].iter().map(|it| it.name.as_ref());
    truths.chain(ordered).map(spelled)
}

/// `text`, which is the name of `var` as the language spells it, within `cells`.
pub fn name(vars: &Vars, var: Var, text: &str, cells: usize, dots: &str) -> String {
    let spelled = |name: NameRef<'_>| match name {
        NameRef::Text(text) => spell::of_name(NameRef::Text(&cut_middle(text, MOST_CELLS, "…"))),
        other => spell::of_name(other),
    };
    name_among(text, names_near(vars, var, spelled), cells, dots)
}

/// `text`, which is that of constraint `id`, within `cells`. It loses its end, unless a neighbour would read the same.
pub fn sentence(formula: &Formula, id: ConstraintId, text: &str, cells: usize, dots: &str) -> String {
    let plain = clip(text, cells, dots);
    if plain == text {
        return plain;
    }
    let near = id.index().saturating_sub(NEIGHBOURS)..formula.next_id().index().min(id.index() + NEIGHBOURS + 1);
    let near = near.filter_map(|index| formula.get(ConstraintId::from_index(index)));
    let peers: Vec<_> = near.map(|peer| clip(&spell::text(&formula.vars, &peer), MOST_CELLS, dots)).collect();
    let text = clip(text, MOST_CELLS, dots);
    if !peers.iter().any(|peer| *peer != text && clip(peer, cells, dots) == plain) {
        return plain;
    }
    telling_parts(&text, &peers, cells, dots.width()).map_or(plain, |parts| joined(&text, &parts, dots))
}

/// The page with no row wider than `width`. Rows that would read the same but for their numbers keep what differs.
pub fn rows(source: &Page, width: usize) -> Page {
    let dots = source.glyphs().dots();
    let bodies: Vec<&str> = source.rows().map(|row| &row.text()[margin(row)..]).collect();
    let bodies: Vec<&str> = bodies.into_iter().map(|body| &body[..fitting(body, MOST_CELLS)]).collect();
    let mut page = Page::new(source.glyphs());
    for (row, &body) in source.rows().zip(&bodies) {
        let start = margin(row);
        let room = width.saturating_sub(row.text()[..start].width());
        let seen = &body[..fitting(body, room.saturating_sub(dots.width()))];
        let is_alike = |&peer: &&str| peer != body && peer.starts_with(seen) && peer.width() > room;
        let is_mistakable = body.width() > room && bodies.iter().any(is_alike);
        let cut = || {
            telling_phrases(body, &bodies, room, dots.width())
                .or_else(|| telling_parts(body, &bodies, room, dots.width()))
        };
        match is_mistakable.then(cut).flatten() {
            None => put_clipped(&mut page, row, width),
            Some(parts) => {
                copy_part(&mut page, row, 0..start);
                for part in parts {
                    match part {
                        Some(part) => copy_part(&mut page, row, start + part.start..start + part.end),
                        None => _ = page.put(Tag::Faint, dots),
                    }
                }
            }
        }
        page.end();
    }
    page
}

/// The length of what comes before a row's own words: its marks, its number and its priority.
fn margin(row: Row<'_>) -> usize {
    let is_words = |tag: Tag| matches!(tag, Tag::Plain | Tag::Name | Tag::Comment);
    let len: usize =
        row.spans().take_while(|&(tag, text)| !is_words(tag) || text.trim().is_empty()).map(|it| it.1.len()).sum();
    let rest = row.text()[len..].trim_start();
    if rest.is_empty() { 0 } else { row.text().len() - rest.len() }
}

/// Ranges of a text in order, with `None` where something is left out.
type Parts = Vec<Option<Range<usize>>>;

fn joined(text: &str, parts: &Parts, dots: &str) -> String {
    parts.iter().map(|part| part.clone().map_or(dots, |part| &text[part])).collect()
}

/// Where `text` parts from its peers. The peer that agrees longest is the easiest to mistake for it, and comes first.
fn forks(text: &str, peers: &[impl AsRef<str>]) -> Vec<usize> {
    let fork = |peer: &str| text.char_indices().zip(peer.chars()).find(|((_, a), b)| a != b).map(|((at, _), _)| at);
    let fork = |peer: &str| fork(peer).or((peer.len() < text.len()).then_some(peer.len()));
    let mut forks: Vec<usize> = peers.iter().filter_map(|peer| fork(peer.as_ref())).filter(|&at| at > 0).collect();
    forks.sort_unstable_by_key(|&at| Reverse(at));
    forks.dedup();
    forks
}

/// Adds `range` to `kept` if all still fits into `cells`, and says whether it did.
fn keep_within(text: &str, kept: &mut Vec<Range<usize>>, range: Range<usize>, cells: usize, dots: usize) -> bool {
    kept.push(range);
    let width = |part: Option<Range<usize>>| part.map_or(dots, |part| text[part].width());
    let fits = parts(text, kept).into_iter().map(width).sum::<usize>() <= cells;
    kept.truncate(kept.len() - usize::from(!fits));
    fits
}

/// Whole words only: where `text` parts from its closest peers, and its start. Nothing if those do not fit.
fn telling_phrases(text: &str, peers: &[impl AsRef<str>], cells: usize, dots: usize) -> Option<Parts> {
    // A number says nothing without the word before it: `row 3`, `from (1, 2)`.
    let phrases = split(text, |before, after| before == ' ' && !" (".contains(after) && !after.is_ascii_digit());
    let mut telling: Vec<usize> =
        forks(text, peers).into_iter().map(|at| phrases.partition_point(|phrase| phrase.end <= at)).collect();
    telling.dedup();
    let closest = *telling.first()?;
    let mut kept = Vec::new();
    let mut keep = |place: usize| keep_within(text, &mut kept, phrases[place].clone(), cells, dots);
    // More islands than two no longer read as a sentence.
    if !telling.iter().copied().take(2).all(&mut keep) {
        return None;
    }
    (0..closest).all(&mut keep);
    (closest + 1..phrases.len()).all(&mut keep);
    Some(parts(text, &kept))
}

/// The words at which `text` parts from each peer, its numbers, and as much of its start as there is room for.
fn telling_parts(text: &str, peers: &[impl AsRef<str>], cells: usize, dots: usize) -> Option<Parts> {
    let (words, mut kept) = (words(text), Vec::new());
    let mut keep = |range: Range<usize>| keep_within(text, &mut kept, range, cells, dots);
    let mut is_telling = false;
    for at in forks(text, peers) {
        let word = words[words.partition_point(|word| word.end <= at)].clone();
        let rest = at..at + fitting(&text[at..word.end], (cells / 3).max(2));
        is_telling |= keep(word) || (!rest.is_empty() && keep(rest));
    }
    let is_number = |word: &&Range<usize>| {
        let word = text[word.start..word.end].trim_matches(|c: char| !c.is_alphanumeric());
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
    };
    // Rows say what they are about first, which matters more than a number far along.
    let first = words.first()?.clone();
    let mut numbers = words.iter().filter(is_number).take(cells).cloned();
    is_telling |= numbers.next().is_some_and(&mut keep);
    if !keep(first.clone()) {
        (2..cells).rev().map(|cells| fitting(&text[first.clone()], cells)).any(|end| end > 0 && keep(0..end));
    }
    numbers.for_each(|number| _ = keep(number));
    words.iter().all(|word| keep(word.clone()));
    is_telling.then(|| parts(text, &kept))
}

/// Splits after spaces and the signs that join the parts of a name, and where digits or a capital start.
fn words(text: &str) -> Vec<Range<usize>> {
    split(text, |before, after| {
        (" _[.,".contains(before) && after != ' ')
            || (before.is_lowercase() && after.is_uppercase())
            || (before.is_alphabetic() && after.is_ascii_digit())
    })
}

fn split(text: &str, is_break: impl Fn(char, char) -> bool) -> Vec<Range<usize>> {
    let breaks = text.chars().zip(text.char_indices().skip(1)).filter(|&(before, (_, after))| is_break(before, after));
    let mut start = 0;
    breaks.map(|(_, (at, _))| at).chain([text.len()]).map(|end| std::mem::replace(&mut start, end)..end).collect()
}

/// Sorts and merges `kept`, and marks the gaps. A gap takes the place of the separator before it.
fn parts(text: &str, kept: &[Range<usize>]) -> Parts {
    let (mut kept, mut parts, mut end) = (kept.to_vec(), Parts::new(), 0);
    kept.sort_unstable_by_key(|range| range.start);
    for range in kept.into_iter().chain(std::iter::once(text.len()..text.len())) {
        match parts.last_mut() {
            Some(Some(last)) if range.start <= end => last.end = end.max(range.end),
            last => {
                if let Some(Some(last)) = last {
                    last.end = last.start + text[last.clone()].trim_end_matches([' ', '_']).len();
                }
                parts.extend((range.start > end).then_some(None));
                parts.push(Some(range.clone()));
            }
        }
        end = end.max(range.end);
    }
    parts
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::report::Glyphs;

    fn cut(names: &[&str], cells: usize) -> Vec<String> {
        names.iter().map(|name| name_among(name, names.iter().map(|&it| it.into()), cells, "…")).collect()
    }

    #[test]
    fn a_name_keeps_its_number_and_what_tells_it_apart() {
        assert_eq!(cut(&["\"wedding 12 at its start\""], 12), ["\"wedding 12…"]);
        let names = ["the_guest_ann_sits_outside", "the_guest_bob_sits_outside"];
        assert_eq!(cut(&names, 14), ["the_guest_ann…", "the_guest_bob…"]);
        assert_eq!(cut(&names, 9), ["the…ann…", "the…bob…"]);
    }

    #[test]
    fn two_names_that_differ_anywhere_stay_apart_and_within_their_cells() {
        let (mut rng, letters) = (fastrand::Rng::with_seed(16), ['a', 'B', '7', '_', ' ', '日', 'é', '[']);
        for _ in 0..2_000 {
            let mut name: Vec<char> = (0..rng.usize(1..60)).map(|_| letters[rng.usize(..letters.len())]).collect();
            let (at, cells) = (rng.usize(..name.len()), rng.usize(..30));
            let [a, b] = ['x', 'y'].map(|letter| {
                name[at] = letter;
                name.iter().collect::<String>()
            });
            let cut = cut(&[&a, &b], cells);
            assert!(cut.iter().all(|it| it.width() <= cells) && (cells < 6 || cut[0] != cut[1]), "{a} {cut:?}");
        }
    }

    #[test]
    fn a_sentence_is_cut_between_words_and_a_number_stays_with_its_word() {
        let mut page = Page::new(Glyphs::Unicode);
        for road in ["row 1", "column 3"] {
            page.line(Tag::Plain, &format!("bus 4, from (1, 1) to (3, 3), needs {road} to be open"));
        }
        let cut = rows(&page, 22);
        assert_eq!(cut.rows().map(Row::text).collect::<Vec<_>>(), ["bus 4,…row 1 to be…", "bus 4,…column 3 to be…"]);
    }

    #[test]
    fn rows_that_start_alike_do_not_read_the_same() {
        let mut page = Page::new(Glyphs::Unicode);
        for (a, b) in [("start", "start"), ("start", "end"), ("end", "start"), ("end", "end")] {
            page.put(Tag::Id, "1  ")
                .line(Tag::Plain, &format!("wedding 2 at its {a} overlaps wedding 1 at its {b} (8:00)"));
        }
        for width in 17..60 {
            let cut = rows(&page, width);
            assert!(cut.rows().all(|row| row.text().width() <= width));
            assert_eq!(cut.rows().map(Row::text).collect::<BTreeSet<_>>().len(), 4, "{}", cut.as_str());
        }
    }
}
