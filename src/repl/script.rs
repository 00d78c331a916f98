//! Runs piped lines as if they were typed. Replies are flushed whenever the input has to be waited for.

use std::io::{self, Read};

use crate::console::printer::Printer;
use crate::logic::limits;
use crate::render::diagnostic::Lines;
use crate::session::{Listener, Outcome, Reply, Session, commands};
use crate::syntax::{self, Diagnostic};

const BLOCK: usize = 1 << 16;

pub fn run(session: &mut Session, watches: bool, printer: &mut Printer) -> Result<(), Diagnostic> {
    let mut script = Script { session, watches, printer, has_quit: false };
    let (mut stdin, mut block, mut bytes) = (io::stdin().lock(), vec![0; BLOCK], Vec::new());
    let mut is_first = true;
    while !script.is_over() {
        script.printer.flush();
        let count = match stdin.read(&mut block) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            read => read.map_err(|error| Diagnostic::io("cannot read standard input", &error))?,
        };
        let block = &block[..count];
        if std::mem::take(&mut is_first) && !syntax::has_plain_lines(block) {
            bytes = syntax::read_bytes(block.chain(&mut stdin), None, script.session.signal())?;
            break;
        }
        let (lines, rest) = block.split_at(memchr::memrchr(b'\n', block).map_or(0, |at| at + 1));
        if !lines.is_empty() {
            bytes.extend_from_slice(lines);
            script.lines(std::mem::take(&mut bytes));
        }
        bytes.extend_from_slice(rest);
        if bytes.len() > limits::LINE_BYTES {
            return Err(syntax::line_too_long());
        } else if count == 0 {
            break;
        }
    }
    script.lines(bytes);
    script.answer(Session::finish);
    Ok(())
}

fn is_save(line: &str) -> bool {
    // The first letter spares most statements the look-up.
    line.trim_start().starts_with([':', 's'])
        && matches!(commands::find_typed(line), Some(Ok((command, _))) if command.name == "save")
}

struct Script<'a> {
    session: &'a mut Session,
    watches: bool,
    printer: &'a mut Printer,
    has_quit: bool,
}

impl Script<'_> {
    fn is_over(&self) -> bool {
        self.has_quit || self.printer.is_broken()
    }

    fn lines(&mut self, bytes: Vec<u8>) {
        // A stray zero spoils one line of a script, not all that were read with it.
        let decoded = match String::from_utf8(bytes) {
            Ok(text) if syntax::has_plain_lines(text.as_bytes()) => Ok((syntax::clean(&text).into_owned(), None)),
            other => syntax::decode(
                other.map_or_else(|error| error.into_bytes(), String::into_bytes),
                None,
                self.session.signal(),
            ),
        };
        let (text, notice) = match decoded {
            Ok(decoded) => decoded,
            Err(error) => return self.printer.outcome(self.session, error.into()),
        };
        self.printer.tell(notice.as_slice(), Lines::Cited);
        for line in text.lines() {
            if self.is_over() {
                return;
            }
            if self.watches && self.session.has_stale_file() {
                let Outcome { notes, reply, .. } = self.session.reload();
                self.printer.tell(&reply.err().unwrap_or(notes), Lines::Cited);
            }
            if is_save(line) {
                // The file may be standard output, where earlier replies come first.
                self.printer.flush();
            }
            self.answer(|session, listener| session.enter(line, listener));
        }
    }

    #[inline]
    fn answer(&mut self, act: impl FnOnce(&mut Session, &mut Listener<'_>)) {
        act(self.session, &mut |session, outcome| {
            self.has_quit |= matches!(outcome.reply, Ok(Reply::Quit));
            self.printer.outcome(session, outcome);
        });
    }
}
