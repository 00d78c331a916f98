//! A variable whose name depends on bound values: `g`, `p[i+1]`, `hosts[h].up`.

use std::ops::Range;

use super::Parser;
use super::evaluate::Bindings;
use super::expression::{Expression, Operation};
use super::outline::takes_index;
use super::scan::{Symbol, SymbolKind, dotted_len};
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex;
use crate::language::number_line::variable_number;
use crate::language::spell::{self, continues_name, starts_name};
use crate::logic::{Lit, Name, NameRef, Value, Vars};

pub enum Variable {
    Fixed(Name),
    /// The variable that a value names, or the literal that it numbers.
    Value(Expression),
    Indexed(Vec<Segment>),
}

#[derive(Clone, Debug)]
pub enum Segment {
    Text(String),
    Index(Expression),
}

impl Variable {
    /// Its literal under these bindings. `name` is room to spell it in.
    pub fn lit(&self, bindings: &mut Bindings<'_>, vars: &mut Vars, name: &mut String) -> Result<Lit, Fault> {
        match self {
            Self::Fixed(name) => Ok(vars.intern(name).positive()),
            Self::Value(expression) => match bindings.value(expression)? {
                Value::Name(name) => Ok(named(&name, vars)),
                Value::Number(number) => {
                    let name = Name::Number(variable_number(number.unsigned_abs(), expression.span.clone())?);
                    Ok(vars.intern(&name).is(number > 0))
                }
            },
            Self::Indexed(segments) => {
                spell_indexed(segments, bindings, name)?;
                Ok(named(name, vars))
            }
        }
    }

    /// Its name under these bindings; `None` for a value that is a number.
    pub fn name(&self, bindings: &mut Bindings<'_>) -> Result<Option<Name>, Fault> {
        let value = match self {
            Self::Fixed(name) => return Ok(Some(name.clone())),
            Self::Value(expression) => bindings.value(expression)?,
            Self::Indexed(segments) => bindings.indexed(segments)?,
        };
        Ok(if let Value::Name(text) = value { Some(Name::new(&text)) } else { None })
    }
}

/// Puts the name in place of what `name` holds.
pub fn spell_indexed(segments: &[Segment], bindings: &mut Bindings<'_>, name: &mut String) -> Result<(), Fault> {
    name.clear();
    for segment in segments {
        match segment {
            Segment::Text(text) => name.push_str(text),
            Segment::Index(index) => push_index(name, &bindings.value(index)?),
        }
    }
    Ok(())
}

fn named(text: &str, vars: &mut Vars) -> Lit {
    if text.is_ascii() {
        return vars.intern_ascii(vars.key(text)).positive();
    }
    vars.find(NameRef::Text(text)).unwrap_or_else(|| vars.intern(&Name::new(text))).positive()
}

/// A name has quotes only where it could be taken for several indices, so that different values never meet.
fn push_index(name: &mut String, value: &Value) {
    match value {
        Value::Number(number) => name.push_str(itoa::Buffer::new().format(*number)),
        Value::Name(text) if text.contains([',', '[', ']', '"']) => spell::push_quoted(name, text),
        Value::Name(text) => name.push_str(text),
    }
}

impl<'a> Parser<'a> {
    /// Reads the name that starts with these bytes, which the lexer takes for all of it.
    /// `None` if it is just that, and nothing in it is bound.
    pub(super) fn variable(&mut self, lexed: Range<usize>) -> Result<Option<Variable>, Fault> {
        let text = self.cursor.text;
        let spelling = &text[lexed.clone()];
        self.cursor.at = lexed.end;
        if !spelling.starts_with(starts_name) {
            return Ok(None);
        }
        let stem = &spelling[..spelling.find('[').unwrap_or(spelling.len())];
        let word = Symbol { kind: SymbolKind::Word, text: stem, start: lexed.start };
        self.warn_of_hidden_name(word);
        if !text[word.end()..].starts_with('[') || stem == spelling && !takes_index(stem) {
            return Ok(self.meaning(word)?.map(|operation| Variable::Value(Expression::of(operation, lexed))));
        }
        self.cursor.at = word.end();
        let (mut segments, mut fixed) = (Vec::new(), lex::name_text(stem).into_owned());
        while text[self.cursor.at..].starts_with('[') {
            self.indices(&mut segments, &mut fixed)?;
            let field = self.field(lexed.end);
            self.warn_of_hidden_name(field);
            fixed.extend(field.text.chars().filter(|c| !matches!(c, '{' | '}')));
        }
        if segments.is_empty() && self.cursor.at == lexed.end {
            return Ok(None);
        }
        segments.push(Segment::Text(fixed));
        Ok(Some(Variable::Indexed(segments)))
    }

    /// Reads the `.up` after an index, if there is one. The lexer has read up to `lexed`.
    fn field(&mut self, lexed: usize) -> Symbol<'a> {
        let (start, rest) = (self.cursor.at, &self.cursor.text[self.cursor.at..]);
        self.cursor.at += match rest.strip_prefix('.') {
            Some(_) if start < lexed => rest[..lexed - start].find('[').unwrap_or(lexed - start),
            Some(field) if field.starts_with(continues_name) => 1 + dotted_len(field),
            _ => 0,
        };
        Symbol { kind: SymbolKind::Word, text: &self.cursor.text[start..self.cursor.at], start }
    }

    /// Reads `[i, j+1]`. `fixed` is the text since the last segment.
    fn indices(&mut self, segments: &mut Vec<Segment>, fixed: &mut String) -> Result<(), Fault> {
        fixed.push_str(self.cursor.take().text);
        loop {
            match self.index()? {
                Segment::Text(text) => fixed.push_str(&text),
                index => segments.extend([Segment::Text(std::mem::take(fixed)), index]),
            }
            if !matches!(self.cursor.peek().text, "," | "]") {
                return Err(self
                    .cursor
                    .expected("`,` or `]`")
                    .help("an index with spaces or signs goes in double quotes"));
            }
            fixed.push_str(self.cursor.take().text);
            if fixed.ends_with(']') {
                return Ok(());
            }
        }
    }

    fn index(&mut self) -> Result<Segment, Fault> {
        let start = self.cursor.peek().start;
        let rest = &self.cursor.text[start..];
        let word = Symbol { kind: SymbolKind::Word, text: &rest[..dotted_len(rest)], start };
        if word.text.is_empty() || !rest[word.text.len()..].trim_start().starts_with([',', ']']) {
            return self.expression().map(Segment::Index);
        }
        self.cursor.at = word.end();
        self.warn_of_hidden_name(word);
        let computed = |operation: Operation| Segment::Index(Expression::of(operation, word.span()));
        Ok(self.meaning(word)?.map_or_else(|| Segment::Text(word.text.into()), computed))
    }

    /// Warns of `x_i` and `2i`, in which a loop's name is not replaced.
    fn warn_of_hidden_name(&mut self, word: Symbol<'a>) {
        let factor = word.text.trim_start_matches(|c: char| c.is_ascii_digit());
        let subscripts = word.text.split(['_', '{', '}', ',']).skip(1);
        let hidden = subscripts.chain([factor]).map(str::trim).find(|part| self.slot(part).is_some());
        let Some(name) = hidden.filter(|_| self.slot(word.text).is_none() && self.warnings.is_empty()) else { return };
        let meant = if name == factor {
            format!("{}*{name}", &word.text[..word.text.len() - name.len()])
        } else {
            format!("{}[{name}]", word.text.split('_').next().unwrap_or_default())
        };
        let message = format!("{} is a name as it stands, the same for every {}", cite(word.text), cite(name));
        self.warnings.push(word.fault(message).help(format!("to use the value, write {}", cite(&meant))));
    }
}
