//! Runs piped lines as if they were typed. Replies are flushed whenever the input has to be waited for.

use std::io::{self, Read};

use crate::formats::{self, Encoding};
use crate::language::{self, Diagnostic};
use crate::logic::limits;
use crate::report::diagnostic::Lines;
use crate::workbench::console::printer::Printer;
use crate::workbench::session::{Listener, Outcome, Reply, Session, Watch};

const BLOCK: usize = 1 << 16;

/// What `--encoding` says of a script.
#[derive(Clone, Copy)]
pub enum ScriptEncoding {
    Unknown,
    Named(Encoding),
    /// It may have been named for the files alone, so it is only for lines that are not UTF-8.
    Utf8Or(Encoding),
}

/// Returns whether there was any statement or command.
pub fn run(
    session: &mut Session,
    watches: bool,
    encoding: ScriptEncoding,
    printer: &mut Printer,
) -> Result<bool, Diagnostic> {
    let mut script = Script { session, watches, encoding, printer, has_answered: false, has_quit: false };
    let (mut stdin, mut block, mut bytes) = (io::stdin().lock(), vec![0; BLOCK], Vec::new());
    let mut is_first = true;
    while !script.is_over() {
        script.printer.flush();
        let count = match stdin.read(&mut block) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            read => read.map_err(|error| Diagnostic::io("cannot read standard input", &error))?,
        };
        let block = &block[..count];
        if std::mem::take(&mut is_first) {
            if block.starts_with("\u{feff}".as_bytes()) {
                script.encoding = ScriptEncoding::Unknown;
            }
            let is_wide = matches!(script.encoding, ScriptEncoding::Named(named) if is_utf16(named));
            if is_wide || !formats::has_plain_lines(block) {
                let whole = formats::read_bytes(block.chain(&mut stdin), None, script.session.signal())?;
                script.whole(whole)?;
                break;
            }
        }
        let (lines, rest) = block.split_at(memchr::memrchr(b'\n', block).map_or(0, |at| at + 1));
        if !lines.is_empty() {
            bytes.extend_from_slice(lines);
            script.lines(std::mem::take(&mut bytes));
        }
        bytes.extend_from_slice(rest);
        if bytes.len() > limits::LINE_BYTES {
            return Err(formats::line_too_long());
        } else if count == 0 {
            break;
        }
    }
    script.lines(bytes);
    script.answer(Session::finish);
    Ok(script.has_answered)
}

fn is_utf16(encoding: Encoding) -> bool {
    encoding.name().starts_with("UTF-16")
}

struct Script<'a> {
    session: &'a mut Session,
    watches: bool,
    encoding: ScriptEncoding,
    printer: &'a mut Printer,
    has_answered: bool,
    has_quit: bool,
}

impl Script<'_> {
    fn is_over(&self) -> bool {
        self.has_quit || self.printer.is_broken()
    }

    /// Runs a script that cannot be cut into lines before it is decoded.
    fn whole(&mut self, bytes: Vec<u8>) -> Result<(), Diagnostic> {
        let decode = |bytes, encoding| formats::decode(bytes, encoding, self.session.signal());
        let (text, notice) = match self.encoding {
            ScriptEncoding::Unknown => decode(bytes, None)?,
            ScriptEncoding::Named(encoding) => decode(bytes, Some(encoding))?,
            ScriptEncoding::Utf8Or(encoding) => match decode(bytes.clone(), None) {
                Ok((text, None)) => (text, None),
                _ => decode(bytes, Some(encoding))?,
            },
        };
        self.enter_decoded(&text, notice);
        Ok(())
    }

    fn lines(&mut self, bytes: Vec<u8>) {
        // With a named encoding each line is decoded alone, so that a bad byte spoils no other.
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        match self.encoding {
            ScriptEncoding::Named(encoding) => lines.for_each(|line| self.piece(line, Some(encoding))),
            ScriptEncoding::Utf8Or(encoding) if !is_utf16(encoding) => {
                lines.for_each(|line| self.piece(line, str::from_utf8(line).is_err().then_some(encoding)))
            }
            _ => self.piece(&bytes, None),
        }
    }

    fn piece(&mut self, bytes: &[u8], encoding: Option<Encoding>) {
        if self.is_over() {
            return;
        }
        // A stray zero spoils one line of a script, not all that were read with it.
        match str::from_utf8(bytes) {
            Ok(text) if encoding.is_none() && formats::has_plain_lines(bytes) => self.enter(&language::clean(text)),
            _ => match formats::decode(bytes.to_vec(), encoding, self.session.signal()) {
                Ok((text, notice)) => self.enter_decoded(&text, notice),
                Err(error) => self.refuse(error, bytes),
            },
        }
    }

    /// Lines that cannot be decoded count as empty ones, so that the later keep their numbers.
    fn refuse(&mut self, mut error: Diagnostic, bytes: &[u8]) {
        if let Some(place) = &mut error.place {
            place.line = place.line.plus(self.session.line().0 as usize);
        }
        self.enter(&"\n".repeat(memchr::memchr_iter(b'\n', bytes).count()));
        self.has_answered = true;
        self.printer.outcome(self.session, error.into());
    }

    fn enter_decoded(&mut self, text: &str, notice: Option<Diagnostic>) {
        match self.session.strictness().check(notice) {
            Ok(notes) => {
                self.printer.tell(&notes, Lines::Cited);
                self.enter(text);
            }
            Err(errors) => errors.into_iter().for_each(|error| self.refuse(error, text.as_bytes())),
        }
    }

    fn enter(&mut self, text: &str) {
        for line in text.lines() {
            if self.is_over() {
                return;
            }
            if self.watches {
                self.catch_up(line);
            }
            self.answer(|session, listener| session.enter(line, listener));
        }
    }

    /// A script gets one reply a line, so a reload that it did not ask for is told on the side.
    fn catch_up(&mut self, line: &str) {
        let messages = match self.session.watch(line) {
            Watch::Unchanged => return,
            Watch::Postponed(notice) => vec![notice],
            Watch::Reloaded(Outcome { reply: Err(errors), .. }) => errors,
            Watch::Reloaded(Outcome { mut notes, .. }) => {
                notes.insert(0, Diagnostic::notice("a file has changed, and was reloaded; numbers may differ now"));
                notes
            }
        };
        self.printer.tell(&messages, Lines::Cited);
    }

    #[inline]
    fn answer(&mut self, act: impl FnOnce(&mut Session, &mut dyn Listener)) {
        act(self.session, &mut |session: &Session, outcome: Outcome| {
            self.has_answered = true;
            self.has_quit |= matches!(outcome.reply, Ok(Reply::Quit));
            self.printer.outcome(session, outcome);
        });
    }
}
