//! Turns a file argument, standard input or `-e` text into a document, and loads it.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::Failure;
use super::arguments::Options;
use crate::formats::{self, Format};
use crate::language::Diagnostic;
use crate::logic::Signal;
use crate::report::diagnostic::Lines;
use crate::workbench::console::printer::Printer;
use crate::workbench::platform::{self, END_OF_INPUT};
use crate::workbench::session::{Document, Reading, Session};

/// The `-e` text, if there is any. A first number line in it is a clause.
pub fn statements(options: &Options) -> Option<Document> {
    let text = options.statements.join("\n");
    let is_dimacs = || text.lines().any(formats::is_dimacs_header) || formats::is_wcnf(&text, None);
    let reading = Reading { format: options.format.or((!is_dimacs()).then_some(Format::Text)), ..options.reading() };
    (!options.statements.is_empty()).then(|| Document { reading, ..Document::pasted(&text) })
}

/// The file, or standard input for `-` or nothing.
pub fn file(
    path: Option<&Path>,
    options: &Options,
    signal: &Signal,
    printer: &mut Printer,
) -> Result<Document, Diagnostic> {
    read(path, options.reading(), signal, printer)
}

/// The same for a file that the options are not about.
pub fn read(
    path: Option<&Path>,
    reading: Reading,
    signal: &Signal,
    printer: &mut Printer,
) -> Result<Document, Diagnostic> {
    if let Some(path) = path.filter(|path| *path != Path::new("-")) {
        return Document::from_file(path, reading, signal);
    }
    announce_keyboard(printer);
    match platform::as_file(io::stdin()) {
        Some(file) => Document::from_open(file, reading, signal),
        None => Document::from_bytes(formats::read_bytes(io::stdin(), None, signal)?, reading, signal),
    }
}

/// With no prompt, waiting for the keyboard would look like a hang.
pub fn announce_keyboard(printer: &mut Printer) {
    if io::stdin().is_terminal() {
        printer
            .tell(&[Diagnostic::notice(format!("reading from the keyboard; end with {END_OF_INPUT}"))], Lines::Cited);
    }
}

/// The one input of a batch command.
pub fn only(
    path: Option<&Path>,
    options: &Options,
    signal: &Signal,
    printer: &mut Printer,
) -> Result<Document, Failure> {
    match (statements(options), path) {
        (Some(_), Some(_)) => Err(Failure::Usage("-e gives statements in place of a file; use one or the other")),
        (Some(document), None) => Ok(document),
        (None, path) => Ok(file(path, options, signal, printer)?),
    }
}

/// Names the file of a document that no session reads.
pub fn in_document(diagnostic: Diagnostic, document: &Document) -> Diagnostic {
    Diagnostic { file: document.name.as_deref().map(Into::into), ..diagnostic }
}

/// Returns the notices and warnings.
pub fn load(session: &mut Session, document: Document) -> Result<Vec<Diagnostic>, Failure> {
    let outcome = session.load(document);
    outcome.reply.map(|_| outcome.notes).map_err(Failure::Input)
}

pub fn load_tables(session: &mut Session, options: &Options, printer: &mut Printer) -> Result<(), Failure> {
    for table in &options.tables {
        let outcome = session.load_table(table, options.encoding);
        outcome.reply.map_err(Failure::Input)?;
        printer.tell(&outcome.notes, Lines::Cited);
    }
    Ok(())
}

/// Makes the assumptions of `--assume`, once the formula is loaded.
pub fn assume(session: &mut Session, options: &Options) -> Result<(), Failure> {
    options.assume.iter().try_for_each(|literals| session.assume(literals).map_err(Failure::from))
}
