//! The one step from a file's bytes to clean text, whatever its compression and encoding.

use std::borrow::Cow;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::code_page::{self, Guess};
use super::{foreign, unpack};
use crate::language::{Diagnostic, Place, cleaned};
use crate::logic::{Line, Signal};

/// Bytes that are enough to tell UTF-16 by its zeros.
const SAMPLE: usize = 4096;

/// A character encoding that the user names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

#[cfg(feature = "cli")]
impl Encoding {
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let known = find(label).or_else(|| find(&web_label(label)));
        known.map(Self).ok_or("no such encoding; try a name such as windows-1252, shift_jis or euc-kr")
    }
}

/// The web's name for an encoding as Windows, Python, Java or iconv names it.
fn web_label(label: &str) -> String {
    let mut key = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let number = ["windows", "win", "ms", "cp", ""].iter().find_map(|vendor| key.strip_prefix(vendor)?.parse().ok());
    if let Some(number) = number.map(|number: u32| format!("cp{number}")) {
        key = number;
    }
    let label = match key.as_str() {
        "cp932" | "shiftjis" | "mskanji" | "windows31j" => "shift_jis",
        "cp936" | "euccn" => "gbk",
        "cp54936" => "gb18030",
        "cp949" | "uhc" | "euckr" => "euc-kr",
        "cp950" | "big5hkscs" => "big5",
        "cp874" | "tis620" => "windows-874",
        "cp51932" | "eucjp" | "ujis" => "euc-jp",
        "cp20866" | "koi8r" => "koi8-r",
        "cp21866" | "koi8u" => "koi8-u",
        "cp65001" | "utf8sig" | "utf8bom" => "utf-8",
        "cp1200" | "utf16" | "utf16le" => "utf-16le",
        "cp1201" | "utf16be" => "utf-16be",
        "cp10000" | "macroman" => "macintosh",
        "cp10007" | "maccyrillic" => "x-mac-cyrillic",
        "cp28591" | "usascii" => "latin1",
        "latin7" => "iso-8859-13",
        "latin9" => "iso-8859-15",
        "latin10" | "iso885916" => "iso-8859-16",
        other => other,
    };
    label.into()
}

/// The clean text, and a notice if its encoding had to be guessed.
pub fn decode(
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
    signal: &Signal,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let (text, _, notice) = as_written(unpack::unpack(bytes, signal)?, encoding)?;
    Ok((cleaned(text), notice))
}

/// How characters became bytes.
#[derive(Clone, Copy)]
pub enum Charset {
    Utf32Le,
    Utf32Be,
    Other(&'static encoding_rs::Encoding),
}

/// The text before it is cleaned.
pub fn as_written(
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
) -> Result<(String, Charset, Option<Diagnostic>), Diagnostic> {
    foreign::refuse_by_signature(&bytes)?;
    let stated = encoding_rs::Encoding::for_bom(&bytes).map(|(marked, _)| marked).or(encoding.map(|named| named.0));
    let charset = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => Charset::Utf32Le,
        [0, 0, 0xfe, 0xff, ..] => Charset::Utf32Be,
        _ => Charset::Other(stated.or_else(|| unmarked_utf16(&bytes)).unwrap_or(UTF_8)),
    };
    let (mut text, charset, notice) = match charset {
        Charset::Utf32Le => (utf32(&bytes, u32::from_le_bytes)?, charset, None),
        Charset::Utf32Be => (utf32(&bytes, u32::from_be_bytes)?, charset, None),
        Charset::Other(encoding) if encoding != UTF_8 => (strictly(&bytes, encoding)?, charset, None),
        Charset::Other(_) => match String::from_utf8(bytes) {
            Ok(text) => (text, charset, None),
            Err(error) if encoding == Some(Encoding(UTF_8)) => (strictly(error.as_bytes(), UTF_8)?, charset, None),
            Err(error) => legacy(error.as_bytes())?,
        },
    };
    // DOS ended files with Ctrl-Z, and some tools pad them with zeros.
    let end = text.trim_end_matches(['\0', '\u{1a}', '\r', '\n']).len();
    if let Some(padding) = text[end..].find(['\0', '\u{1a}']).filter(|_| end > 0) {
        text.truncate(end + padding);
    }
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(foreign::not_a_formula("binary data"));
    }
    Ok((text, charset, notice))
}

/// In UTF-16 the ASCII characters, line ends among them, leave zeros in every other byte.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let units = || bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let ascii_at =
        |side: usize| units().filter(|unit| unit[1 - side] == 0 && matches!(unit[side], b'\t'..=b'~')).count();
    [UTF_16LE, UTF_16BE]
        .into_iter()
        .zip([ascii_at(0), ascii_at(1)])
        .find(|&(_, ascii)| 4 * ascii > units().len() + 1)
        .map(|(found, _)| found)
}

fn strictly(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<String, Diagnostic> {
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    match text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged) {
        None => Ok(text.into_owned()),
        Some(at) => Err(Diagnostic::error(format!("this is not valid {}", encoding.name()))
            .at(Place::new(&text, at..at + char::REPLACEMENT_CHARACTER.len_utf8(), Line::FIRST))
            .help("save the file as UTF-8, or name its encoding with --encoding")),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Diagnostic> {
    let chars = bytes.chunks(4).map(|four| char::from_u32(unit(four.try_into().ok()?)));
    chars.collect::<Option<String>>().ok_or_else(|| Diagnostic::error("this is not valid UTF-32"))
}

/// Text in a legacy code page, or UTF-8 into which some lines in one were pasted.
fn legacy(bytes: &[u8]) -> Result<(String, Charset, Option<Diagnostic>), Diagnostic> {
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 14..=25 | 28..=31);
    if 16 * bytes.iter().take(SAMPLE).filter(is_control).count() > bytes.len().min(SAMPLE) {
        return Err(foreign::not_a_formula("binary data"));
    }
    let lines = || bytes.split_inclusive(|&byte| byte == b'\n');
    let (valid, invalid): (Vec<&[u8]>, Vec<&[u8]>) =
        lines().filter(|line| !line.is_ascii()).partition(|line| str::from_utf8(line).is_ok());
    let is_mixed = valid.len() >= invalid.len();
    let legacy_lines = if is_mixed { invalid } else { lines().filter(|line| !line.is_ascii()).collect() };
    let Guess { page: encoding, rival } = code_page::guess(&legacy_lines, bytes);
    let text = if is_mixed {
        lines()
            .map(|line| {
                str::from_utf8(line).map_or_else(|_| encoding.decode_without_bom_handling(line).0, Cow::Borrowed)
            })
            .collect()
    } else {
        strictly(bytes, encoding)?
    };
    let what = if is_mixed { "some lines are not UTF-8, and were" } else { "this is not UTF-8, and was" };
    let message = format!("{what} read as {}", encoding.name());
    let notice = match rival.map(|rival| rival.name()) {
        None => Diagnostic::notice(message).help("if names look wrong, name the encoding with --encoding"),
        Some(rival) => Diagnostic::warning(format!("{message}; in {rival} it would have other operators"))
            .help(format!("`--encoding {}` or `--encoding {rival}` settles it", encoding.name())),
    };
    Ok((text, Charset::Other(encoding), Some(notice)))
}
