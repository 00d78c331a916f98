//! Guesses the code page of a text that is not UTF-8.
//!
//! A detector knows prose, not logic, and a formula has few letters to go by. So its guess competes with the usual
//! pages, and the one in which the lines parse and their operators are operators wins.

use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, IBM866, ISO_8859_2, ISO_8859_5, KOI8_U, SHIFT_JIS, UTF_8, WINDOWS_1250,
    WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258,
};
use foldhash::HashSet;

use crate::language::clean;
use crate::language::directive::split_word;
use crate::language::lex::{self, TokenKind};

/// The pages that have signs of logic, the likelier first.
#[rustfmt::skip]
const USUAL: [&Encoding; 14] = [
    WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257,
    WINDOWS_1258, SHIFT_JIS, GBK, EUC_KR, BIG5, EUC_JP,
];
/// `¬`, `·` and the no-break space in every windows-125x page.
const SIGNS: [u8; 3] = [0xac, 0xb7, 0xa0];
const SAMPLE_BYTES: usize = 1 << 16;
/// Bytes of words in another script from which on the detector is believed.
const ENOUGH_PROSE: usize = 8;

pub struct Guess {
    pub page: &'static Encoding,
    /// A page that may as well be right, and that gives another formula.
    pub rival: Option<&'static Encoding>,
}

/// The page of `lines`, which are not ASCII. `whole` is the text that they stand in.
pub fn guess(lines: &[&[u8]], whole: &[u8]) -> Guess {
    let prose = sample(lines.iter().copied());
    let (detected, unsigned) = (detect(&prose, without_lone_signs), detect(&prose, without_leading_signs));
    let is_dimacs = memchr::memmem::find(&whole[..whole.len().min(SAMPLE_BYTES)], b"p cnf").is_some();
    let statements = lines.iter().filter(|line| !(is_dimacs && line.starts_with(b"c")));
    let code = sample(statements.copied().filter(|line| !before_comment(line).is_ascii()));
    if code.is_empty() {
        return Guess { page: detected, rival: None };
    }
    let first_lines = whole.split_inclusive(|&byte| byte == b'\n').take(SAMPLE_BYTES);
    let known = Reading::new(UTF_8, &sample(first_lines.filter(|line| before_comment(line).is_ascii()))).names;
    let new_names = |reading: &Reading| reading.names.difference(&known).count();

    let first = Reading::new(detected, &code);
    let words = runs(&prose).filter(|run| !run.is_ascii() && run.len() > 1 && !SIGNS.contains(&run[0]));
    let is_attested = detected == unsigned && words.map(<[u8]>::len).sum::<usize>() >= ENOUGH_PROSE;
    // One byte of a long text is often a sign in some other page, by chance.
    let is_chance = |other: &Reading| {
        is_attested && first.faults == 0 && other.page.is_single_byte() && new_names(other) >= new_names(&first)
    };
    let decodes = |page: &'static Encoding| lines.iter().all(|line| !page.decode_without_bom_handling(line).1);
    let others: Vec<Reading> = [unsigned, windows_twin(unsigned)]
        .into_iter()
        .chain(USUAL)
        .map(|page| Reading::new(page, &code))
        .filter(|other| other.operators > 0 && other.shape != first.shape && !is_chance(other) && decodes(other.page))
        .collect();

    let all = || [&first].into_iter().chain(&others);
    let best = all().min_by_key(|reading| (reading.faults, Reverse(reading.operators))).unwrap_or(&first);
    let is_mixed = |name: &String| !name.is_ascii() && name.contains(|c: char| c.is_ascii_alphabetic());
    let is_rival = |other: &&Reading| {
        if other.operators >= best.operators {
            return other.faults == best.faults || other.operators > best.operators && !is_attested;
        }
        // A sign that the other page takes for a letter is sure before a known name, or among ASCII names.
        let is_sure = new_names(best) < new_names(other)
            || best.names.iter().all(|name| name.is_ascii())
                && (other.page.is_single_byte() || !best.page.is_single_byte() || other.names.iter().any(is_mixed));
        other.faults == best.faults && !is_sure
    };
    let rival = all().filter(|other| other.shape != best.shape).find(is_rival);
    Guess { page: best.page, rival: rival.map(|rival| rival.page) }
}

/// The first lines, joined. A long one is cut between two characters.
fn sample<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut sample: Vec<u8> = lines.flatten().copied().take(SAMPLE_BYTES).collect();
    if sample.len() == SAMPLE_BYTES {
        sample.truncate(sample.iter().rposition(|&byte| byte < b'0').map_or(SAMPLE_BYTES, |at| at + 1));
    }
    sample
}

/// No page has a `#` inside another character.
fn before_comment(line: &[u8]) -> &[u8] {
    &line[..memchr::memchr(b'#', line).unwrap_or(line.len())]
}

fn runs(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii())
}

fn without_leading_signs(run: &[u8]) -> &[u8] {
    &run[run.iter().take_while(|byte| SIGNS.contains(byte)).count()..]
}

fn without_lone_signs(run: &[u8]) -> &[u8] {
    if without_leading_signs(run).is_empty() { &[] } else { run }
}

/// The detector's guess, when it sees only the `letters` of each run.
fn detect(bytes: &[u8], letters: fn(&[u8]) -> &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut has_letters = false;
    for run in runs(bytes).map(letters) {
        has_letters |= !run.is_ascii();
        detector.feed(if run.is_empty() { b" " } else { run }, false);
    }
    detector.feed(b"", true);
    if has_letters { detector.guess(None, Utf8Detection::Deny) } else { WINDOWS_1252 }
}

/// The page for the same script that has a `¬`.
fn windows_twin(page: &'static Encoding) -> &'static Encoding {
    if page == ISO_8859_2 {
        WINDOWS_1250
    } else if [ISO_8859_5, KOI8_U, IBM866].contains(&page) {
        WINDOWS_1251
    } else {
        WINDOWS_1252
    }
}

/// What some lines come to in one page.
struct Reading {
    page: &'static Encoding,
    /// Lines with a sign that means nothing, or with operands and operators out of turn.
    faults: usize,
    /// Operators beyond ASCII, on the other lines.
    operators: usize,
    /// The tokens without their spelling.
    shape: Vec<Option<TokenKind>>,
    names: HashSet<String>,
}

impl Reading {
    fn new(page: &'static Encoding, bytes: &[u8]) -> Self {
        let mut reading = Self { page, faults: 0, operators: 0, shape: Vec::new(), names: HashSet::default() };
        for line in clean(&page.decode_without_bom_handling(bytes).0).lines().map(str::trim) {
            reading.line(if line.starts_with(':') { split_word(line).1 } else { line });
        }
        reading
    }

    fn line(&mut self, line: &str) {
        let (mut operators, mut is_sound, mut last) = (0, true, None::<TokenKind>);
        for token in lex::tokens(line, 0, false) {
            self.shape.push(token.as_ref().ok().map(|token| token.kind));
            let Ok(token) = token else {
                is_sound = false;
                break;
            };
            let (kind, spelling) = (token.kind, &line[token.span()]);
            // A line may start with an operator, and a group may follow another or a function's name.
            if let Some(last) = last.filter(|_| !matches!(kind, TokenKind::Open(_))) {
                is_sound &= if last.ends_operand() { !kind.starts_operand() } else { !kind.is_infix() };
            }
            let is_in_word = line[..token.span().start].ends_with(|c: char| c.is_alphabetic() && !c.is_ascii());
            if kind == TokenKind::Name {
                self.names.insert(spelling.into());
            } else if kind != TokenKind::Comment && !spelling.is_ascii() {
                let leads = last.is_none() && kind.is_infix() && !line[token.span().end..].starts_with([' ', '(']);
                operators += usize::from(!(self.page.is_single_byte() && (is_in_word || leads)));
            }
            last = Some(kind);
        }
        if is_sound { self.operators += operators } else { self.faults += 1 }
    }
}
