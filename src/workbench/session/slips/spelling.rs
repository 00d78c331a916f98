//! Tells a slip of the fingers from a different name.

use std::ops::RangeInclusive;

use crate::logic::{Name, NameRef, Var, Vars};

/// Longer names are not typed by hand.
const MOST_CHARS: usize = 40;
/// Shorter words are too often one letter from another word: `ann` and `dan`, `mary` and `mark`.
const LONG_WORD: usize = 5;
/// Enough for a swapped or doubled letter, which seldom makes another word.
const SHORT_WORD: usize = 4;
const KEYBOARD: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
/// The small letters that are tried in a name which has one of them, besides `a` to `z`.
const ALPHABETS: [RangeInclusive<char>; 3] = ['ß'..='ž', 'ά'..='ώ', 'а'..='џ'];

/// The variables that `name` may be a slip for. Its misspellings are looked up, so their number does not matter.
pub fn near(name: &str, vars: &Vars) -> Vec<Var> {
    if name.chars().nth(MOST_CHARS).is_some() {
        return Vec::new();
    }
    let mut found: Vec<Var> =
        other_cases(name).iter().filter_map(|other| vars.find(Name::new(other).as_ref())).collect();
    if name.chars().filter(|c| c.is_alphabetic()).count() >= SHORT_WORD - 1 {
        for_each_edit(name, |other| found.extend(vars.find(NameRef::Text(other)).filter(|_| is_slip(name, other))));
    }
    found.sort_unstable_by_key(|var| var.index());
    found.dedup();
    found
}

fn other_cases(name: &str) -> Vec<String> {
    let toggled = name.char_indices().map(|(at, c)| {
        let other: String = if c.is_lowercase() { c.to_uppercase().collect() } else { c.to_lowercase().collect() };
        [&name[..at], &other, &name[at + c.len_utf8()..]].concat()
    });
    let capitalised = name.chars().take(1).flat_map(char::to_uppercase);
    let capitalised = capitalised.chain(name.chars().skip(1).flat_map(char::to_lowercase)).collect();
    toggled.chain([name.to_lowercase(), name.to_uppercase(), capitalised]).filter(|other| other != name).collect()
}

/// Visits each text that is one character added, dropped, replaced or swapped away.
fn for_each_edit(name: &str, mut visit: impl FnMut(&str)) {
    let used = ALPHABETS.into_iter().filter(|alphabet| name.contains(|c| alphabet.contains(&c)));
    let mut letters: Vec<char> = ('a'..='z').chain(used.flatten()).chain(['_']).collect();
    if !name.contains(char::is_lowercase) {
        letters = letters.into_iter().flat_map(char::to_uppercase).collect();
    }
    let mut text = String::new();
    let mut join = |before: &str, middle: &[char], after: &str| {
        text.clear();
        text.push_str(before);
        text.extend(middle);
        text.push_str(after);
        visit(&text);
    };
    for at in name.char_indices().map(|(at, _)| at).chain([name.len()]) {
        let (before, after) = name.split_at(at);
        letters.iter().for_each(|&letter| join(before, &[letter], after));
        let mut rest = after.chars();
        let Some(first) = rest.next() else { break };
        join(before, &[], rest.as_str());
        letters.iter().for_each(|&letter| join(before, &[letter], rest.as_str()));
        if let Some(second) = rest.next() {
            join(before, &[second, first], rest.as_str());
        }
    }
}

/// Whether two names differ by one slip, in a word that is long enough to tell and is no index.
pub fn is_slip(a: &str, b: &str) -> bool {
    let (mut long, mut short): (Vec<char>, Vec<char>) = (a.chars().collect(), b.chars().collect());
    if long.len() < short.len() {
        std::mem::swap(&mut long, &mut short);
    }
    let at = long.iter().zip(&short).take_while(|(a, b)| a == b).count();
    let tail = long[at..].iter().rev().zip(short[at..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (start, end) = word_around(&long, at);
    let word = &long[start..end];
    let is_roman = !word.is_empty() && word.iter().all(|&c| "ivxIVX".contains(c));
    if is_roman || long[..at].iter().any(|&c| "[({".contains(c)) {
        return false;
    }
    match (&long[at..long.len() - tail], &short[at..short.len() - tail]) {
        (['_'], []) => {
            let is_letter = |c: Option<&char>| c.is_some_and(|c| c.is_alphabetic());
            long.len() > LONG_WORD && is_letter(long[..at].last()) && is_letter(long.get(at + 1))
        }
        // A first letter more or less makes another word: `rain` and `train`.
        (&[extra], []) if at > start => word.len() >= if long[at - 1] == extra { SHORT_WORD } else { LONG_WORD },
        (&[x], &[y]) if at > start && word.len() >= LONG_WORD && y.is_alphabetic() => {
            // A last letter may be an index or an ending: `roomc` and `roomd`, `maria` and `mario`.
            let is_inside_long_name = at + 1 < end && long.len() > LONG_WORD;
            is_inside_long_name || are_neighbour_keys(x, y) && u32::from(x).abs_diff(y.into()) > 1
        }
        (&[w, x], &[y, z]) => (w, x) == (z, y) && at + 1 < end && word.len() >= SHORT_WORD,
        _ => false,
    }
}

/// The start and end of the letters around a place. A capital after a small letter starts a word.
fn word_around(name: &[char], at: usize) -> (usize, usize) {
    if !name.get(at).is_some_and(|c| c.is_alphabetic()) {
        return (at, at);
    }
    let is_joined =
        |pair: &&[char]| pair.iter().all(|c| c.is_alphabetic()) && !(pair[0].is_lowercase() && pair[1].is_uppercase());
    let before = name[..=at].windows(2).rev().take_while(is_joined).count();
    (at - before, at + 1 + name[at..].windows(2).take_while(is_joined).count())
}

fn are_neighbour_keys(a: char, b: char) -> bool {
    let column = |row: &str, key: char| row.find(key.to_ascii_lowercase());
    KEYBOARD.iter().any(|row| column(row, a).zip(column(row, b)).is_some_and(|(a, b)| a.abs_diff(b) == 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(pairs: &str, expected: bool) {
        for (a, b) in pairs.split_whitespace().filter_map(|pair| pair.split_once('/')) {
            for (known, new) in [(a, b), (b, a)] {
                let mut vars = Vars::default();
                vars.declare(&Name::new(known));
                assert_eq!(!near(new, &vars).is_empty(), expected, "{new} beside {known}");
            }
        }
    }

    #[test]
    fn a_slip_or_a_case_is_near() {
        assert_near("mum_bride/mum_brid mum_bride/mum_birde mum_bride/mumbride mum_bride/mum_bridr", true);
        assert_near("separate/seperate rain/rian bob/bobb alice/alce guest7/gest7 darkMode/darkMdoe", true);
        assert_near("rain/Rain rain/RAIN Rain/RAIN x1/X1 darkMode/darkmode невеста/невста LOGIN/LOGN", true);
    }

    #[test]
    fn an_index_or_another_word_is_not() {
        assert_near("guest1/guest2 guest1/guest12 guest/guest1 cell_12/cell_21 cell1_2/cell12 guest_/guest", false);
        assert_near("seat_a/seat_b seatA/seatB roomc/roomd seat_ab/seat_ba seat/seatA at[alice]/at[alce]", false);
        assert_near("have/give ann/dan ann_in/dan_in mary/mark maria/mario rain/train light/night", false);
        assert_near("black/block henry_vii/henry_viii ann/anna a_b/ab locked/unlocked guesta/guest1", false);
    }
}
