//! How a text is stored: to write it back in the same way, or to read it a line at a time.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::decode::{Charset, Encoding, as_written, unmarked_utf16};
use super::{foreign, unpack};

const MARK: &str = "\u{feff}";

impl Charset {
    fn encode(self, text: &str) -> Option<Vec<u8>> {
        Some(match self {
            Self::Utf32Le => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            Self::Other(encoding) if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Other(encoding) if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Other(encoding) => match encoding.encode(text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => return None,
            },
        })
    }
}

/// A file's text before it is cleaned, and how to store another text in the same way.
pub struct StoredText {
    pub text: String,
    charset: Charset,
    /// The byte-order mark and the padding; `None` if lines differ in their encoding.
    frame: Option<[Vec<u8>; 2]>,
}

impl StoredText {
    /// `None` if the bytes are compressed, or no text.
    pub fn new(bytes: &[u8], encoding: Option<Encoding>) -> Option<Self> {
        let (text, charset, _) = as_written(bytes.to_vec(), encoding).ok().filter(|_| !is_packed(bytes))?;
        let text = text.strip_prefix(MARK).map_or_else(|| text.clone(), String::from);
        let mark = charset.encode(MARK).filter(|mark| bytes.starts_with(mark)).unwrap_or_default();
        let padding = charset.encode(&text).and_then(|body| bytes[mark.len()..].strip_prefix(&*body));
        Some(Self { text, charset, frame: padding.map(|padding| [mark, padding.to_vec()]) })
    }

    /// The bytes of `text`; `None` if it would not read back in this encoding.
    pub fn encode(&self, text: &str, encoding: Option<Encoding>) -> Option<Vec<u8>> {
        let [mark, padding] = self.frame.as_ref()?;
        let bytes = [&mark[..], &self.charset.encode(text)?, padding].concat();
        let (read, ..) = as_written(bytes.clone(), encoding).ok()?;
        (read.strip_prefix(MARK).unwrap_or(&read) == text).then_some(bytes)
    }

    /// UTF-8, with a byte-order mark where it has to overrule an encoding that was named.
    pub fn utf8(text: &str, encoding: Option<Encoding>) -> Cow<'_, [u8]> {
        let is_marked = encoding.is_some_and(|named| named.0 != UTF_8);
        if is_marked { [MARK, text].concat().into_bytes().into() } else { text.as_bytes().into() }
    }
}

/// Whether input with this start can be cut at its newline bytes, and decoded a piece at a time.
pub fn has_plain_lines(start: &[u8]) -> bool {
    let is_wide = encoding_rs::Encoding::for_bom(start).is_some_and(|(marked, _)| marked != UTF_8)
        || unmarked_utf16(start).is_some();
    !is_wide && !is_packed(start) && foreign::refuse_by_signature(start).is_ok()
}

pub fn is_packed(bytes: &[u8]) -> bool {
    unpack::packing(bytes).is_some()
}
