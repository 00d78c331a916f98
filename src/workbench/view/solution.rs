//! A verdict in the format of SAT and MaxSAT solvers: perhaps an `o` line, an `s` line, then `v` lines.

use std::io::{self, Write};

use crate::formats::Numbering;
use crate::language::spell;
use crate::logic::{Model, NameRef, Var, Variable, Vars};
use crate::optimise::Best;

const VALUES_PER_LINE: usize = 10;
/// Bytes that are gathered before each write: few enough to stay in the cache.
const BUFFER: usize = 1 << 16;

/// How the `v` lines give a model.
#[derive(Clone, Copy)]
pub enum Values {
    Literals,
    /// A digit for each variable, as MaxSAT solvers answer WCNF.
    Digits,
}

pub fn write(out: &mut dyn Write, vars: &Vars, model: Option<&Model>, values: Values) -> io::Result<()> {
    let Some(model) = model else { return out.write_all(b"s UNSATISFIABLE\n") };
    out.write_all(b"s SATISFIABLE\n")?;
    write_values(out, vars, model, values)
}

pub fn write_best(out: &mut dyn Write, vars: &Vars, best: &Best, values: Values) -> io::Result<()> {
    if best.is_optimal() {
        writeln!(out, "o {}\ns OPTIMUM FOUND", best.cost)?;
    } else {
        writeln!(out, "c no model costs less than {}\no {}\ns SATISFIABLE", best.at_least, best.cost)?;
    }
    write_values(out, vars, &best.model, values)
}

fn write_values(out: &mut dyn Write, vars: &Vars, model: &Model, values: Values) -> io::Result<()> {
    match values {
        Values::Digits if vars.all_ordered().is_empty() => write_digits(out, vars, model),
        Values::Literals | Values::Digits => write_literals(out, vars, model),
    }
}

fn write_digits(out: &mut dyn Write, vars: &Vars, model: &Model) -> io::Result<()> {
    let (numbering, mut digits) = (Numbering::new(vars, &[]), Vec::new());
    for var in vars.shown() {
        digits.resize(numbering.of(var.positive()) as usize - 1, b'0');
        digits.push(b'0' + u8::from(model.value(var)));
    }
    [b"v ", &digits[..], b"\n"].into_iter().try_for_each(|bytes| out.write_all(bytes))
}

fn write_literals(out: &mut dyn Write, vars: &Vars, model: &Model) -> io::Result<()> {
    if let Some(numbers) = vars.only_numbers() {
        let digits =
            |text: &mut Vec<u8>, k: usize| text.extend_from_slice(itoa::Buffer::new().format(k as u32).as_bytes());
        return write_alike(out, numbers, digits, model);
    }
    if let Some(names) = vars.only_texts() {
        let spelled = |text: &mut Vec<u8>, name: &str| match spell::is_bare(name) {
            true => text.extend_from_slice(name.as_bytes()),
            false => text.extend_from_slice(spell::of_name(NameRef::Text(name)).as_bytes()),
        };
        return write_alike(out, names, spelled, model);
    }
    let written = write_by_tens(out, vars.prefix(), model)?;
    let mut text = String::from("v");
    for (place, variable) in vars.variables().skip(written).enumerate() {
        if place > 0 && place % VALUES_PER_LINE == 0 {
            text.push_str("\nv");
        }
        match variable {
            Variable::Truth(var) => {
                text.push_str(if model.value(var) { " " } else { " -" });
                match vars.name(var) {
                    NameRef::Number(number) => text.push_str(itoa::Buffer::new().format(number.get())),
                    name => spell::push_name(&mut text, name),
                }
            }
            Variable::Ordered(of) => {
                text.push(' ');
                spell::push_name(&mut text, of.name.as_ref());
                text.push('=');
                spell::push_value(&mut text, &of.value_in(model));
            }
        }
        if text.len() >= BUFFER {
            out.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    writeln!(out, "{text} 0")
}

/// The same lines for variables of one kind, with no name to look up and no branch on a value.
fn write_alike<Name>(
    out: &mut dyn Write,
    named: impl Iterator<Item = (Name, Var)>,
    push_name: impl Fn(&mut Vec<u8>, Name),
    model: &Model,
) -> io::Result<()> {
    let mut text = Vec::with_capacity(2 * BUFFER);
    text.push(b'v');
    named.enumerate().try_for_each(|(place, (name, var))| -> io::Result<()> {
        if place > 0 && place % VALUES_PER_LINE == 0 {
            if text.len() >= BUFFER {
                out.write_all(&text)?;
                text.clear();
            }
            text.extend_from_slice(b"\nv");
        }
        text.extend_from_slice(b" -");
        text.truncate(text.len() - usize::from(model.value(var)));
        push_name(&mut text, name);
        Ok(())
    })?;
    text.extend_from_slice(b" 0\n");
    out.write_all(&text)
}

/// Writes whole lines of the first `count` variables, all but the last line, and returns how many values that was.
///
/// The numbers of one line share all but their last digit, so only one in ten is converted.
fn write_by_tens(out: &mut dyn Write, count: usize, model: &Model) -> io::Result<usize> {
    const SLOT: usize = 16;
    let lines = count.saturating_sub(1) / VALUES_PER_LINE;
    let (mut buffer, mut len) = (vec![0u8; if lines == 0 { 0 } else { BUFFER + SLOT * (VALUES_PER_LINE + 2) }], 0);
    let (mut stem, mut digits) = ([0u8; SLOT], 0);
    for line in 0..lines {
        buffer[len] = b'v';
        len += 1;
        for unit in 1..=VALUES_PER_LINE {
            if unit == VALUES_PER_LINE {
                let mut tens = itoa::Buffer::new();
                let tens = tens.format(line + 1).as_bytes();
                digits = tens.len();
                stem[..digits].copy_from_slice(tens);
            }
            let slot = &mut buffer[len..len + SLOT + 2];
            let start = 2 - usize::from(model.value(Var::from_index(line * VALUES_PER_LINE + unit - 1)));
            slot[..2].copy_from_slice(b" -");
            slot[start..start + SLOT].copy_from_slice(&stem);
            slot[start + digits] = b'0' + (unit % VALUES_PER_LINE) as u8;
            len += start + digits + 1;
        }
        buffer[len] = b'\n';
        len += 1;
        if len >= BUFFER || line + 1 == lines {
            out.write_all(&buffer[..std::mem::take(&mut len)])?;
        }
    }
    Ok(lines * VALUES_PER_LINE)
}
