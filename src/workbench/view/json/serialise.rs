//! What serde cannot derive: arrays that are never held whole, names, and strings that are safe on a terminal.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, Write};

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::ser::{CharEscape, Formatter};

use crate::language::spell::{self, is_hazard};
use crate::logic::{Lit, Model, NameRef, Value, Variable, Vars, Within};

pub fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TerminalSafe))?;
    out.write_all(b"\n")
}

/// Its items are made as they are written, so it can be written only once.
pub struct Array<'a, T>(RefCell<Box<dyn Iterator<Item = T> + 'a>>);

impl<'a, T> Array<'a, T> {
    pub fn new(items: impl Iterator<Item = T> + 'a) -> Self {
        Self(RefCell::new(Box::new(items)))
    }
}

impl<T: Serialize> Serialize for Array<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

/// `{"a":true,"math":"tue","n":3}`
pub struct Assignment<'a> {
    pub vars: &'a Vars,
    pub model: Cow<'a, Model>,
}

impl Serialize for Assignment<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.vars.variables().try_for_each(|variable| match variable {
            Variable::Truth(var) => map.serialize_entry(&SignedName("", self.vars.name(var)), &self.model.value(var)),
            Variable::Ordered(of) => {
                map.serialize_entry(&SignedName("", of.name.as_ref()), &Plain(of.value_in(&self.model)))
            }
        })?;
        map.end()
    }
}

/// `{"math":["mon","tue"]}`
pub struct Ranges<'a>(pub Vec<Within<'a>>);

impl Serialize for Ranges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|it| (SignedName("", it.of.name.as_ref()), it.values().map(Plain))))
    }
}

/// `3` or `"tue"`
struct Plain(Value);

impl Serialize for Plain {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Value::Number(number) => serializer.serialize_i64(*number),
            Value::Name(name) => serializer.serialize_str(name),
        }
    }
}

/// `"a"`, `"-a"` or `"art>=wed"`
pub struct LitName<'a> {
    pub vars: &'a Vars,
    pub lit: Lit,
}

impl Serialize for LitName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let sign = if self.lit.is_positive() { "" } else { "-" };
        match self.vars.name(self.lit.var()) {
            NameRef::Bound(of, _) => serializer.collect_str(&of.bound(self.lit)),
            // Bare, such a name would read as a negation.
            NameRef::Text(text) if text.starts_with('-') => {
                SignedName(sign, NameRef::Text(&spell::name(self.vars, self.lit.var()))).serialize(serializer)
            }
            name => SignedName(sign, name).serialize(serializer),
        }
    }
}

struct SignedName<'a>(&'static str, NameRef<'a>);

impl Serialize for SignedName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            // A model has millions of these, and formatting one would cost more than writing it.
            Self(sign, NameRef::Number(number)) => {
                let (mut text, mut digits) = ([b'-'; 24], itoa::Buffer::new());
                let digits = digits.format(number.get()).as_bytes();
                text[1] = b'x';
                text[2..][..digits.len()].copy_from_slice(digits);
                serializer.serialize_str(str::from_utf8(&text[1 - sign.len()..2 + digits.len()]).unwrap_or_default())
            }
            Self("", NameRef::Text(text)) => serializer.serialize_str(text),
            Self(sign, name) => serializer.collect_str(&format_args!("{sign}{name}")),
        }
    }
}

/// Compact JSON in which every character that could act on a terminal is `\uXXXX`, but for `\n`.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    #[inline]
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        if text.bytes().all(|byte| byte <= b'~') { out.write_all(text.as_bytes()) } else { write_escaped(out, text) }
    }

    fn write_char_escape<W: ?Sized + Write>(&mut self, out: &mut W, escape: CharEscape) -> io::Result<()> {
        let control = match escape {
            CharEscape::Backspace => 0x08,
            CharEscape::Tab => b'\t',
            CharEscape::FormFeed => 0x0c,
            CharEscape::CarriageReturn => b'\r',
            other => return serde_json::ser::CompactFormatter.write_char_escape(out, other),
        };
        write!(out, "\\u{control:04x}")
    }
}

#[cold]
fn write_escaped(out: &mut (impl Write + ?Sized), text: &str) -> io::Result<()> {
    text.chars().try_for_each(|c| match is_hazard(c) {
        true => write!(out, "\\u{:04x}", u32::from(c)),
        false => out.write_all(c.encode_utf8(&mut [0; 4]).as_bytes()),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn nothing_in_a_string_acts_on_a_terminal() {
        let mut out = Vec::new();
        super::write_line(&mut out, &"\"\\/\n\t\r\u{8}\u{c}\u{1b}\u{7f}é\u{9b}¬\u{202e}.").unwrap();
        let expected = r#""\"\\/\n\u0009\u000d\u0008\u000c\u001b\u007fé\u009b¬\u202e.""#;
        assert_eq!(String::from_utf8(out).unwrap(), format!("{expected}\n"));
    }
}
