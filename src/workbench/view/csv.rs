//! Models as CSV, for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Flow, Out};
use crate::language::{Diagnostic, split_indices};
use crate::logic::{Model, Variable, Vars};
use crate::report::words::harmless;
use crate::workbench::session::{ModelStream, Sheet};

/// A spreadsheet runs a cell that starts with one of these.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Returns the warning of a list that was stopped.
pub fn write(out: &mut dyn Write, vars: &Vars, sheet: &Sheet) -> io::Result<Option<Diagnostic>> {
    let mut writer = csv::Writer::from_writer(out);
    let written = match sheet {
        Sheet::Model(model) => write_model(&mut writer, vars, model.as_ref()).map(|()| None),
        Sheet::Best(best) => write_model(&mut writer, vars, Some(&best.model)).map(|()| None),
        Sheet::Models(stream) => write_models(&mut writer, vars, stream),
    };
    // A closed pipe has to stay recognisable.
    let warning = written.map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })?;
    writer.flush()?;
    Ok(warning)
}

/// Puts the rows on a page, until its reader wants no more.
pub fn show(out: &mut Out<'_>, vars: &Vars, sheet: &Sheet) -> Flow<Option<Diagnostic>> {
    write(&mut PageLines { out, line: Vec::new() }, vars, sheet).map_or(Flow::Break(()), Flow::Continue)
}

struct PageLines<'a, 'b> {
    out: &'a mut Out<'b>,
    line: Vec<u8>,
}

impl Write for PageLines<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            if byte != b'\n' {
                self.line.push(byte);
                continue;
            }
            self.out.page.plain(&String::from_utf8_lossy(&std::mem::take(&mut self.line)));
            if self.out.end().is_break() {
                return Err(io::ErrorKind::BrokenPipe.into());
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The whole text, and its warning.
pub fn text(vars: &Vars, sheet: &Sheet) -> io::Result<(String, Option<Diagnostic>)> {
    let mut bytes = Vec::new();
    let warning = write(&mut bytes, vars, sheet)?;
    Ok((String::from_utf8_lossy(&bytes).into_owned(), warning))
}

/// A row for each variable.
fn write_model(writer: &mut csv::Writer<impl Write>, vars: &Vars, model: Option<&Model>) -> csv::Result<()> {
    let names = || vars.variables().map(|variable| (variable, variable.name(vars).to_string()));
    let columns = names().map(|(_, name)| split_indices(&name).len()).max().unwrap_or(1);
    let indices = (1..columns).map(|place| if columns == 2 { "index".into() } else { format!("index {place}") });
    writer.write_record(["variable".into()].into_iter().chain(indices).chain(["value".into()]))?;
    let Some(model) = model else { return Ok(()) };
    for (variable, name) in names() {
        let mut parts = split_indices(&name);
        parts.resize(columns, "".into());
        parts.iter().try_for_each(|part| writer.write_field(inert(part).as_bytes()))?;
        writer.write_record([cell(model, variable)])?;
    }
    Ok(())
}

/// A row for each model.
fn write_models(
    writer: &mut csv::Writer<impl Write>,
    vars: &Vars,
    stream: &ModelStream,
) -> csv::Result<Option<Diagnostic>> {
    writer.write_record(vars.variables().map(|variable| inert(&variable.name(vars).to_string())))?;
    for found in stream.iter() {
        match found {
            Ok(model) => writer.write_record(vars.variables().map(|variable| cell(&model, variable)))?,
            Err(cut) => return Ok(cut.warning()),
        }
    }
    Ok(None)
}

fn cell(model: &Model, variable: Variable<'_>) -> Cow<'static, [u8]> {
    match variable {
        Variable::Truth(var) => Cow::Borrowed(if model.value(var) { b"true" } else { b"false" }),
        Variable::Ordered(of) => Cow::Owned(inert(&of.value_in(model).to_string()).into_bytes()),
    }
}

/// The text as a cell that neither a spreadsheet nor a terminal acts on.
fn inert(text: &str) -> String {
    let shown = harmless(text);
    if text.trim_start().starts_with(FORMULA_STARTS) && text.parse::<i64>().is_err() {
        format!("'{shown}")
    } else {
        shown
    }
}
