//! Names that may be formulas: `"~a"`, `ā` and `pvq`. Most are in doubt only beside the variables that they would be
//! about, and those may come later.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::Accepted;
use crate::language::Statement;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{self, Binary, TokenKind};
use crate::language::parse::tree::Shape;
use crate::language::spell::{is_bare, push_name};
use crate::logic::{Name, NameRef, Vars};

/// Another reading of a name.
#[derive(Clone, Debug)]
pub struct Doubt {
    /// The variables that it is about.
    parts: Vec<Name>,
    likely: Likely,
    /// What the name is not read as.
    reading: &'static str,
    /// How to write that.
    meant: String,
}

/// Where a reading is likely, even if the variables that it is about do not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Likely {
    Nowhere,
    /// Programs write their literals as strings.
    InLists,
    Anywhere,
}

impl Likely {
    fn anywhere_if(is_likely: bool) -> Self {
        if is_likely { Self::Anywhere } else { Self::Nowhere }
    }
}

/// What a new variable is judged by.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub vars: &'a Vars,
    /// Only this many of them count as existing.
    pub known: usize,
    pub is_in_lists: bool,
}

pub type Family = fn(&str, &Vars) -> Option<Doubt>;

pub const FAMILIES: [Family; 3] = [in_quotes, barred, joined_by_v];

/// The names of one family whose other reading is about a variable that does not exist yet, by that variable.
#[derive(Clone, Debug, Default)]
pub struct Pending(HashMap<Name, Vec<(Name, Doubt)>>);

/// Whether no family can doubt the name. Most names are like this.
pub fn is_plain(name: NameRef<'_>) -> bool {
    let NameRef::Text(text) = name else { return true };
    let is_usual = |byte: u8| matches!(byte, b'a'..=b'u' | b'w'..=b'z' | b'A'..=b'U' | b'W'..=b'Z' | b'0'..=b'9' | b'_' | b'[' | b']' | b',');
    text.bytes().all(is_usual) && !text.starts_with(|c: char| c.is_ascii_digit())
}

impl Pending {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn awaits(&self, name: NameRef<'_>) -> bool {
        !self.is_empty() && name.to_name().is_some_and(|name| self.0.contains_key(&name))
    }

    /// Takes in the variables that are new in a statement, and warns of the first that confirms a doubt.
    pub fn check(&mut self, family: Family, statement: &Accepted<'_>) -> Option<Fault> {
        let is_in_lists = matches!(statement.tree.shape, Shape::Lists(_));
        let setting = Setting { vars: statement.vars, known: statement.vars.slots(), is_in_lists };
        let mut first = None;
        for new in statement.new_names() {
            if let Some(confirmed) = self.meet(family, new, setting) {
                first.get_or_insert((new, confirmed));
            }
        }
        let (new, (name, doubt)) = first?;
        let at = statement.token_of(&new.to_name()?)?;
        let message = format!("{} is read as a variable of its own, not as {}", cite(&spelled(&name)), doubt.reading);
        let help = format!("for that, write {}; if it is a variable, give it another name", cite(&doubt.meant));
        Some(statement.tree.input.fault(at, message).help(help))
    }

    /// Takes in a variable. Returns the name, its own or an earlier one, that is now in doubt.
    #[inline]
    pub fn meet(&mut self, family: Family, new: NameRef<'_>, setting: Setting<'_>) -> Option<(Name, Doubt)> {
        let own = if let NameRef::Text(text) = new { family(text, setting.vars) } else { None };
        if own.is_none() && self.is_empty() { None } else { self.settle(new.to_name()?, own, setting) }
    }

    fn settle(&mut self, new: Name, own: Option<Doubt>, setting: Setting<'_>) -> Option<(Name, Doubt)> {
        let Setting { vars, known, is_in_lists } = setting;
        let exists = |name: &Name| vars.find(name.as_ref()).is_some_and(|var| var.index() < known);
        let earlier = self.0.remove(&new).unwrap_or_default();
        let mut confirmed = None;
        for (name, doubt) in earlier.into_iter().chain(own.map(|doubt| (new, doubt))) {
            let is_likely = doubt.likely == Likely::Anywhere || is_in_lists && doubt.likely == Likely::InLists;
            match doubt.parts.iter().find(|part| !exists(part)) {
                _ if !exists(&name) => {}
                Some(missing) if !is_likely => self.0.entry(missing.clone()).or_default().push((name, doubt)),
                _ => confirmed = confirmed.or(Some((name, doubt))),
            }
        }
        confirmed
    }
}

fn spelled(name: &Name) -> String {
    let mut text = String::new();
    push_name(&mut text, name.as_ref());
    text
}

/// Whether this is a variable as books have them: one letter, and perhaps an index.
pub fn is_letter(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_alphabetic) && chars.all(|c| c.is_numeric() || c == '_')
}

fn negation(stem: Name, likely: Likely, reading: &'static str) -> Doubt {
    Doubt { meant: format!("¬{}", spelled(&stem)), parts: vec![stem], likely, reading }
}

/// A negation, a number or a whole formula, where only quotes can have made it a name.
fn in_quotes(name: &str, _: &Vars) -> Option<Doubt> {
    let numbered = |digits: &str| digits.parse().ok().filter(|&k| k > 0 && !digits.starts_with('0')).map(Name::indexed);
    if let Some(variable) = name.starts_with(|c: char| c.is_ascii_digit()).then(|| numbered(name)).flatten() {
        return Some(Doubt {
            meant: spelled(&variable),
            parts: vec![variable],
            likely: Likely::Nowhere,
            reading: "a number",
        });
    }
    if is_bare(name) {
        return None;
    }
    let after_word = name.split_once(' ').filter(|(word, _)| word.eq_ignore_ascii_case("not")).map(|(_, rest)| rest);
    let after_sign = name.strip_prefix(['¬', '~', '!', '-', '−', '–', '∼', '￢']);
    let Some(stem) = after_sign.or(after_word).or(name.strip_suffix(['\'', '’', '′'])) else {
        return formula(name);
    };
    let stem = stem.trim();
    let variable = numbered(stem).unwrap_or_else(|| Name::new(stem));
    // `"-g"`, `"!important"` and `"not sure"` are names like any other, until `g`, `important` or `sure` is one.
    let is_likely = matches!(variable, Name::Number(_)) && (after_sign.is_some() || after_word.is_some())
        || name.starts_with(['¬', '~', '∼', '￢']) && is_bare(stem)
        || (name.starts_with('!') || after_word.is_some()) && is_letter(stem);
    let likely = match is_likely {
        true => Likely::Anywhere,
        false if is_bare(stem) => Likely::InLists,
        false => Likely::Nowhere,
    };
    formula(name).or_else(|| Some(negation(variable, likely, "a negation")))
}

/// `"a | b"`, but not `"R&D"` or `"salt and pepper"`.
fn formula(name: &str) -> Option<Doubt> {
    if !name.contains(['|', '&', '>', '∨', '∧', '→', '↔', '⇒', '⇔']) || !Statement::is_well_formed(name) {
        return None;
    }
    let tokens: Vec<_> = lex::tokens(name, 0, false).flatten().collect();
    let words = || tokens.iter().filter(|token| token.kind == TokenKind::Name).map(|token| &name[token.span()]);
    let is_ampersand = |kind: TokenKind| matches!(kind, TokenKind::Name | TokenKind::Binary(Binary::And));
    let is_firm = !name.contains(['∧', ' ']) && tokens.iter().all(|token| is_ampersand(token.kind));
    let parts: Vec<Name> = words().map(lex::name).collect();
    let likely = Likely::anywhere_if(!is_firm && words().all(is_letter));
    (2..=MOST_PARTS).contains(&parts.len()).then(|| Doubt { parts, likely, reading: "a formula", meant: name.into() })
}

/// A doubt is looked at again as each of its parts appears, so they are few.
const MOST_PARTS: usize = 64;

/// `ā` and `ȳ₁`, but not `māori`. A bar or a prime may also be a letter by Unicode's rules.
fn barred(name: &str, _: &Vars) -> Option<Doubt> {
    if name.is_ascii() {
        return None;
    }
    let is_mark = |c: char| matches!(c, '\u{304}' | '\u{305}' | 'ˉ' | 'ʼ' | 'ʹ');
    if !name.chars().skip(2).all(|c| c.is_numeric() || c == '_' || is_mark(c)) || !name.nfd().any(is_mark) {
        return None;
    }
    let stem: String = name.nfd().filter(|&c| !is_mark(c)).nfc().collect();
    let reading = if name.contains(['ʼ', 'ʹ']) { "a negation by a prime" } else { "a negation by a bar" };
    is_letter(&stem).then(|| negation(Name::new(&stem), Likely::Nowhere, reading))
}

/// `svc_12`: a file may have a million such names, so none waits for its parts to appear.
fn is_partly_indexed(name: &str) -> bool {
    let is_indexed = |part: &str| part.ends_with(char::is_numeric);
    name.split(['v', 'V']).any(|part| is_indexed(part) != is_indexed(name))
}

/// Whether no family can doubt a bare name in ASCII, whichever of the interned variables exist.
#[inline]
pub fn is_beyond_doubt(name: &str, vars: &Vars) -> bool {
    let mut vees = name.bytes().enumerate().filter(|(_, byte)| byte.eq_ignore_ascii_case(&b'v')).peekable();
    let Some(&(first, _)) = vees.peek() else { return true };
    let is_interned = |part: &str| vars.is_interned(NameRef::Text(part));
    if is_letter(&name[..first]) && name.split(['v', 'V']).all(is_letter) {
        let may_exist = |part: &str| part.starts_with('x') || is_interned(part);
        return is_partly_indexed(name) && !name.split(['v', 'V']).all(may_exist);
    }
    !vees.any(|(at, _)| is_interned(&name[..at]) && is_interned(&name[at + 1..]))
}

/// `pvq` and `x1vx2`, but not `eve` or `svg`.
fn joined_by_v(name: &str, vars: &Vars) -> Option<Doubt> {
    if name.len() > MOST_PARTS || !name.bytes().any(|byte| byte.eq_ignore_ascii_case(&b'v')) {
        return None;
    }
    let either = |parts: &[&str], is_likely| Doubt {
        parts: parts.iter().map(|part| Name::new(part)).collect(),
        likely: Likely::anywhere_if(is_likely),
        reading: "an \"or\"",
        meant: parts.join(" v "),
    };
    if !name.split(['v', 'V']).all(is_letter) {
        let is_known = |part: &&str| part.len() > 1 && vars.find(NameRef::Text(part)).is_some();
        let mut halves = name.match_indices(['v', 'V']).map(|(at, _)| [&name[..at], &name[at + 1..]]);
        return halves.find(|halves| halves.iter().all(is_known)).map(|halves| either(&halves, false));
    }
    let parts: Vec<&str> = name.split(['v', 'V']).collect();
    if is_partly_indexed(name) {
        let are_known = parts.iter().all(|part| vars.find(Name::new(part).as_ref()).is_some());
        return are_known.then(|| either(&parts, false));
    }
    let letters: Vec<char> = parts.iter().filter_map(|part| part.chars().next()).collect();
    let are_indexed = parts.iter().all(|part| part.ends_with(char::is_numeric));
    let is_vowel = |c: &char| "aeiouy".contains(c.to_ascii_lowercase());
    // Books take their letters from a few short stretches of the alphabet.
    let are_from = |stretch: &&str| letters.iter().all(|c| stretch.contains(c.to_ascii_lowercase()));
    let are_near = ["abcd", "pqrs", "xyz"].iter().any(are_from);
    let is_repeated = parts.iter().all(|part| *part == parts[0]);
    let is_word =
        !are_indexed && (letters.iter().all(is_vowel) || is_repeated && !parts[0].starts_with(['p', 'q', 'x']));
    let are_usual = are_near
        && letters.windows(2).all(|pair| pair[0] != pair[1] && pair[0].is_uppercase() == pair[1].is_uppercase());
    (!is_word).then(|| either(&parts, are_indexed || are_usual))
}
