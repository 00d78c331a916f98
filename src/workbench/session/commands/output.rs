//! Parses the commands that write a file: `:save` and `:export`.

use std::str::FromStr;

use super::Command;
use super::arguments::Arguments;
use super::parse::ParseResult;
use crate::workbench::session::files::writing;
use crate::workbench::session::{Export, Query};

/// What `:export` can write.
enum Kind {
    Formula(Export),
    Csv,
}

impl FromStr for Kind {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.parse() {
            Ok(kind) => Ok(Self::Formula(kind)),
            Err(_) if name.eq_ignore_ascii_case("csv") => Ok(Self::Csv),
            Err(_) => Err("the kinds are csv, svg, dot, latex, dimacs, wcnf and text"),
        }
    }
}

pub fn save(mut arguments: Arguments<'_>) -> ParseResult {
    let is_forced = arguments.is_forced();
    Ok(match arguments.path()? {
        Some(path) if writing::is_standard_output(&path) => {
            Command::Export { kind: Export::Text, path: None, is_forced }
        }
        path => Command::Save { path, is_forced },
    })
}

pub fn export(mut arguments: Arguments<'_>) -> ParseResult {
    let is_forced = arguments.is_forced();
    let named: Option<Kind> = arguments.option("to")?.or_else(|| arguments.leading());
    let path = arguments.path()?;
    let by_ending = || path.as_ref()?.extension()?.to_str()?.parse().ok();
    match named.or_else(by_ending) {
        Some(Kind::Formula(kind)) => Ok(Command::Export { kind, path, is_forced }),
        Some(Kind::Csv) => Ok(match path.filter(|path| !writing::is_standard_output(path)) {
            Some(path) => Command::ExportCsv { path, is_forced },
            None => Command::AskForCsv(Query::Model, None),
        }),
        None => Err(arguments.refuse(arguments.text, "expected csv, svg, dot, latex, dimacs, wcnf or text")),
    }
}
