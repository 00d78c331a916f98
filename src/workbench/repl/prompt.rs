//! The session at a rustyline prompt.

use std::cell::RefCell;
use std::io;
use std::sync::{Arc, OnceLock};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor, Event, EventHandler};

use super::ahead::TypedAhead;
use super::helper::Assistant;
use crate::language::Diagnostic;
use crate::report::diagnostic::Lines;
use crate::report::{Glyphs, Tag};
use crate::workbench::console::entry::{self, Refused};
use crate::workbench::console::history::{self, History};
use crate::workbench::console::printer::Printer;
use crate::workbench::console::theme::Theme;
use crate::workbench::console::{self, progress};
use crate::workbench::platform::{self, terminal};
use crate::workbench::session::{Command, Outcome, Query, Reply, Session, Watch};

/// Up to this many clauses, the line that makes a formula unsatisfiable is answered with the reason.
const EXPLAINED_AT_ONCE: usize = 5_000;

/// Runs until the user quits.
pub fn run(
    session: &mut Session,
    opening: Vec<Outcome>,
    offer: Option<Diagnostic>,
    watches: bool,
    printer: &mut Printer,
) -> io::Result<()> {
    terminal::guard(terminal::Extent::Line)?;
    let signal = session.signal().clone();
    // While a line is read, Ctrl-C is a key. While it is answered, it is this signal.
    platform::flag_interrupts(signal.flag())?;
    if !printer.is_json() {
        printer.text(|page| {
            _ = page
                .put(Tag::Strong, "twosat")
                .line(Tag::Faint, "  Type a constraint such as `a -> !b`, or `tour`, `example` or `help`.")
        });
    }
    opening.into_iter().for_each(|outcome| print(session, outcome, printer));
    printer.tell(offer.as_slice(), Lines::Cited);
    let mut history = History::open();
    let session = RefCell::new(session);
    let mut editor = editor(&history).map_err(io::Error::other)?;
    editor.set_helper(Some(Assistant {
        session: &session,
        theme: Theme::for_stream(&io::stdout()),
        glyphs: printer.glyphs(),
        refused: None,
    }));
    let (mut draft, mut refused) = (String::new(), None::<Refused>);
    loop {
        printer.flush();
        let prompt = match (session.borrow().pending(), printer.glyphs()) {
            (None, Glyphs::Unicode) => "› ",
            (None, Glyphs::Ascii) => "> ",
            (Some(_), _) => ".. ",
        };
        // What was typed ahead is the next line, and must not land inside this one.
        let kept = refused.take().filter(|_| terminal::is_capable() && !terminal::has_input_waiting());
        editor.helper_mut().into_iter().for_each(|helper| helper.refused.clone_from(&kept));
        let start = kept.as_ref().map_or((draft.as_str(), ""), |it| it.line.split_at(it.cursor));
        let ahead = Arc::new(OnceLock::new());
        if kept.is_some() {
            editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(TypedAhead::from_now(&ahead))));
        }
        let read = editor.readline_with_initial(prompt, start);
        editor.unbind_sequence(Event::Any);
        if let Some(typed) = ahead.get() {
            draft.clone_from(typed);
            continue;
        }
        draft.clear();
        let session = &mut **session.borrow_mut();
        match read {
            Ok(line) => {
                let known = history.lines().len();
                signal.reset();
                printer.refit();
                match progress::watch(&signal, || answer(session, &line, watches, &mut history, printer)) {
                    Next::Blank => {}
                    Next::Mend(line) => refused = Some(line),
                    Next::Draft(next) if next.is_empty() || terminal::is_capable() => draft = next,
                    Next::Draft(next) => {
                        let notice = Diagnostic::notice("this terminal cannot edit a line; type it anew");
                        printer.tell(&[notice.help(next)], Lines::Obvious);
                    }
                    Next::Quit => return Ok(()),
                }
                for line in &history.lines()[known..] {
                    editor.add_history_entry(line).map_err(io::Error::other)?;
                }
            }
            Err(ReadlineError::Interrupted) => session.forget_pending(),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                refuse(session, console::not_utf8(), printer);
                // The editor gives up in mid-line, and the rest must not pass for a line of its own. What is on its
                // way is thrown away, and what is yet to be typed follows a mark that has it refused.
                if terminal::is_capable() {
                    platform::discard_burst()?;
                    draft = char::REPLACEMENT_CHARACTER.into();
                    let notice = Diagnostic::notice("the rest of that line is refused too; Ctrl-C starts a new one");
                    printer.tell(&[notice], Lines::Obvious);
                }
            }
            // A terminal that has closed reads as the end of input too, but is no farewell.
            Err(ReadlineError::Eof) if terminal::is_interactive() => return Ok(()),
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

fn editor<'a, 's>(history: &History) -> rustyline::Result<Editor<Assistant<'a, 's>, DefaultHistory>> {
    // The highlighter also makes pasted text harmless, so it runs even where the theme has no colours.
    let config = Config::builder()
        .max_history_size(history::MOST_LINES)?
        .completion_type(CompletionType::List)
        .color_mode(ColorMode::Forced);
    let mut editor = Editor::with_config(config.build())?;
    history.lines().iter().try_for_each(|line| editor.add_history_entry(line).map(drop))?;
    Ok(editor)
}

/// Prints an outcome that no line asked for, with all that the session adds to one.
fn print(session: &mut Session, outcome: Outcome, printer: &mut Printer) {
    session.answer(outcome, &mut |session: &Session, outcome: Outcome| printer.outcome(session, outcome));
}

/// The statement that the line was to go on with goes too, or the line after it would complete that.
fn refuse(session: &mut Session, refusal: Diagnostic, printer: &mut Printer) {
    session.forget_pending();
    print(session, refusal.into(), printer);
}

/// What the next prompt starts with.
enum Next {
    Blank,
    Draft(String),
    Mend(Refused),
    Quit,
}

fn answer(session: &mut Session, line: &str, watches: bool, history: &mut History, printer: &mut Printer) -> Next {
    if let Some(refusal) = console::garbled(line) {
        refuse(session, refusal, printer);
        return Next::Blank;
    }
    let (mut next, was_satisfiable) = (Next::Blank, session.workspace().model().is_some());
    match if watches { session.watch(line) } else { Watch::Unchanged } {
        Watch::Unchanged => {}
        Watch::Postponed(notice) => printer.tell(&[notice], Lines::Obvious),
        Watch::Reloaded(outcome) => print(session, outcome, printer),
    }
    let refused = entry::submit(session, line, history, &mut |session: &Session, outcome: Outcome| {
        if let Ok(Reply::Quit) = outcome.reply {
            next = Next::Quit;
        } else if let Ok(Reply::Draft(line)) = outcome.reply {
            next = Next::Draft(line);
        } else {
            printer.outcome(session, outcome);
        }
    });
    let is_wanted =
        was_satisfiable && session.workspace().model().is_none() && session.tour().is_none() && !printer.is_json();
    if is_wanted && session.formula().stored_clauses() <= EXPLAINED_AT_ONCE {
        printer.text(|page| _ = page.end());
        let outcome = session.run(Command::ask(Query::Explain { all: false, unfold: false }));
        printer.outcome(session, outcome);
    }
    refused.map_or(next, Next::Mend)
}
