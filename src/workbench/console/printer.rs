//! Prints outcomes: results to standard output, as text or JSON, and everything else to standard error.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use super::progress;
use super::theme::Theme;
use crate::language::Diagnostic;
use crate::logic::Line;
use crate::report::diagnostic::{self, Lines};
use crate::report::{Glyphs, Page, Tag};
use crate::workbench::platform::{self, terminal};
use crate::workbench::session::{Outcome, Reply, Session};
use crate::workbench::view::layout::{Size, put_wrapped};
use crate::workbench::view::{self, Flow, Manner, Out, json, status};

const BUFFER: usize = 1 << 16;

type Output = BufWriter<Box<dyn Write + Send>>;

pub struct Printer {
    pub manner: Manner,
    out: Output,
    page: Page,
    theme: Theme,
    width: usize,
    is_json: bool,
    /// Those that were told since the last JSON object, for the next.
    warnings: Vec<Diagnostic>,
    has_failed: bool,
    /// Why standard output takes no more.
    broken: Option<io::Error>,
}

impl Printer {
    pub fn new(is_json: bool, glyphs: Glyphs) -> Self {
        // Standard output would search every block for its last line end, and write that apart.
        let file = platform::as_file(io::stdout());
        let out: Box<dyn Write + Send> = file.map_or_else(|| Box::new(io::stdout()) as _, |file| Box::new(file) as _);
        let (theme, width) = (Theme::for_stream(&io::stdout()), terminal::width());
        Self {
            manner: Manner::Script,
            out: BufWriter::with_capacity(BUFFER, out),
            page: Page::new(glyphs),
            theme,
            width,
            is_json,
            warnings: Vec::new(),
            has_failed: false,
            broken: None,
        }
    }

    pub fn is_json(&self) -> bool {
        self.is_json
    }

    pub fn glyphs(&self) -> Glyphs {
        self.page.glyphs()
    }

    /// Whether nobody reads the output any more.
    pub fn is_broken(&self) -> bool {
        self.broken.is_some()
    }

    #[inline]
    pub fn outcome(&mut self, session: &Session, outcome: Outcome) {
        let lines = if self.manner == Manner::Script { Lines::Cited } else { Lines::Obvious };
        self.tell(&outcome.notes, lines);
        match &outcome.reply {
            Ok(reply) => self.reply(session, reply),
            Err(errors) => self.refuse(errors, lines, Some(session.line())),
        }
        if let Some(stage) = outcome.tour.filter(|_| !self.is_json) {
            self.text(|page| view::tour::stage(page.end(), stage, view::tour::Seat::Repl));
        }
    }

    #[inline]
    pub fn reply(&mut self, session: &Session, reply: &Reply) {
        let mut warning = None;
        self.has_failed |= matches!(reply, Reply::Unfixable(_));
        if self.is_json {
            let glyphs = self.glyphs();
            self.object(|out, warnings| {
                json::reply(out, session, reply, warnings, glyphs).map(|stopped| warning = stopped)
            });
        } else if let Reply::Export(export) = reply {
            self.raw(|out| export.write(out, session.workspace()));
        } else if let Reply::Csv(sheet) = reply {
            self.raw(|out| view::csv::write(out, &session.formula().vars, sheet).map(|stopped| warning = stopped));
        } else {
            let (mut page, manner, width) = (std::mem::take(&mut self.page), self.manner, self.width);
            let mut drain = |page: &mut Page| self.drain(page);
            let flow =
                view::reply::reply(&mut Out { page: &mut page, manner, width, drain: &mut drain }, session, reply);
            warning = flow.continue_value().flatten();
            let _ = self.drain(&mut page);
            self.page = page;
        }
        // The object has said that it is not complete, and the next has nothing to do with it.
        self.print_aside(warning.as_slice(), Lines::Cited);
    }

    /// Prints the verdict alone, with the size of the formula.
    pub fn verdict(&mut self, session: &Session) {
        if self.is_json {
            return self.object(|out, warnings| json::verdict(out, session, warnings));
        }
        self.text(|page| {
            status::verdict(page, session.workspace(), None);
            page.line(Tag::Faint, &format!(" · {}", status::size(session.formula())));
        });
    }

    pub fn text(&mut self, fill: impl FnOnce(&mut Page)) {
        let mut page = Page::new(self.glyphs());
        fill(&mut page);
        let _ = self.drain(&mut page);
    }

    /// Prints text that is about no formula.
    pub fn text_or_json(&mut self, fill: impl FnOnce(&mut Page)) {
        if !self.is_json {
            return self.text(fill);
        }
        let mut page = Page::new(self.glyphs());
        fill(&mut page);
        self.verbatim(page.as_str());
    }

    /// Prints text whose every byte counts, and which holds nothing of the user's.
    pub fn verbatim(&mut self, text: &str) {
        if self.is_json {
            self.object(|out, warnings| json::text(out, text, warnings))
        } else {
            self.raw(|out| out.write_all(text.as_bytes()))
        }
    }

    /// Errors that a person saw and dealt with do not make the run a failure.
    pub fn forgive(&mut self) {
        self.has_failed = false;
    }

    /// Lets `write` write to standard output.
    #[inline]
    pub fn raw(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        self.write(|out| write(out));
    }

    /// Lets `write` write a JSON object, with the warnings that wait for one.
    #[inline]
    pub fn object(&mut self, write: impl FnOnce(&mut Output, &[Diagnostic]) -> io::Result<()>) {
        let warnings = std::mem::take(&mut self.warnings);
        self.write(|out| write(out, &warnings));
    }

    /// JSON comes in pieces of a few bytes, too small for a virtual call each.
    #[inline]
    fn write(&mut self, write: impl FnOnce(&mut Output) -> io::Result<()>) {
        if self.width < usize::MAX || self.out.buffer().is_empty() {
            progress::hush();
        }
        if self.broken.is_none() {
            self.broken = write(&mut self.out).err();
        }
    }

    pub fn flush(&mut self) {
        self.raw(|out| out.flush());
    }

    /// Measures the terminal again.
    pub fn refit(&mut self) {
        self.width = terminal::width();
    }

    pub fn refuse(&mut self, errors: &[Diagnostic], lines: Lines, typed_on: Option<Line>) {
        self.has_failed = true;
        if let Some(first) = errors.first().filter(|_| self.is_json) {
            self.object(|out, warnings| json::error(out, first, typed_on, warnings));
        }
        self.tell(errors, lines);
    }

    /// Prints to standard error. Warnings also go into the next JSON object.
    #[inline]
    pub fn tell(&mut self, diagnostics: &[Diagnostic], lines: Lines) {
        if self.is_json {
            self.warnings.extend(diagnostics.iter().filter(|each| each.is_warning()).cloned());
        }
        self.print_aside(diagnostics, lines);
    }

    /// Prints to standard error, after all that came before.
    #[inline]
    fn print_aside(&mut self, diagnostics: &[Diagnostic], lines: Lines) {
        if diagnostics.is_empty() {
            return;
        }
        self.flush();
        progress::hush();
        let mut page = Page::new(self.glyphs());
        diagnostics.iter().for_each(|each| diagnostic::diagnostic(&mut page, each, lines, self.width));
        let _ = io::stderr().write_all(Theme::for_stream(&io::stderr()).painted(&self.fitted(&page)).as_bytes());
    }

    /// Flushes, and returns whether all went well. A closed pipe is no failure.
    pub fn finish(mut self) -> bool {
        self.flush();
        if let Some(error) = self.broken.take().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            self.is_json = false;
            self.refuse(&[Diagnostic::io("cannot write the output", &error)], Lines::Cited, None);
        }
        !self.has_failed
    }

    fn fitted<'p>(&self, page: &'p Page) -> Cow<'p, Page> {
        if self.width == usize::MAX {
            return Cow::Borrowed(page);
        }
        let mut wrapped = Page::new(page.glyphs());
        put_wrapped(&mut wrapped, page, Size { width: self.width.max(20), height: usize::MAX });
        Cow::Owned(wrapped)
    }

    #[inline]
    fn drain(&mut self, page: &mut Page) -> Flow {
        if self.width == usize::MAX {
            self.raw(|out| out.write_all(page.as_str().as_bytes()));
        } else {
            let text = self.theme.painted(&self.fitted(page));
            self.raw(|out| out.write_all(text.as_bytes()));
        }
        page.clear();
        if self.is_broken() { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
