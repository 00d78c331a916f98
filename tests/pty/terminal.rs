//! A terminal with one program in it: keys go in, and a screen comes out.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::os::unix::fs::OpenOptionsExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::{self, JoinHandle};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{self, OptionalActions, SpecialCodeIndex};
use vt100::{MouseProtocolMode, Parser, Screen};

use super::eventually;

const ROWS: NonZeroU16 = NonZeroU16::new(30).unwrap();
const COLUMNS: NonZeroU16 = NonZeroU16::new(120).unwrap();
/// Both front ends ask for bracketed pastes once they read keys, and the REPL again at each prompt.
const READY: &str = "\x1b[?2004h";

struct Seen {
    parser: Parser,
    bytes: Vec<u8>,
    parsed: usize,
}

impl Seen {
    /// Parses only on demand, so that a flood of output costs little.
    fn screen(&mut self) -> &mut Screen {
        self.parser.process(&self.bytes[self.parsed..]);
        self.parsed = self.bytes.len();
        self.parser.screen_mut()
    }
}

/// The side that a terminal emulator holds. The terminal is closed when all of it is gone.
struct Emulator {
    master: Box<dyn MasterPty + Send>,
    keys: mpsc::Sender<Vec<u8>>,
    reader: JoinHandle<()>,
    is_closing: Arc<AtomicBool>,
}

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    emulator: Option<Emulator>,
    seen: Arc<Mutex<Seen>>,
    first_modes: String,
}

impl Terminal {
    pub fn spawn(command: CommandBuilder) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize { rows: ROWS.get(), cols: COLUMNS.get(), ..PtySize::default() })
            .unwrap();
        let first_modes = modes(&*pair.master);
        let child = pair.slave.spawn_command(command).unwrap();
        let seen = Arc::new(Mutex::new(Seen { parser: Parser::new(ROWS, COLUMNS, 0), bytes: Vec::new(), parsed: 0 }));
        let is_closing = Arc::new(AtomicBool::new(false));
        let (mut output, mut input) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        let (shared, stops) = (Arc::clone(&seen), Arc::clone(&is_closing));
        let reader = thread::spawn(move || {
            let mut block = vec![0; 1 << 16];
            while let (Ok(count @ 1..), false) = (output.read(&mut block), stops.load(Ordering::SeqCst)) {
                shared.lock().unwrap().bytes.extend_from_slice(&block[..count]);
            }
        });
        // On a thread, so that a program that stops reading fails its test and does not hang it.
        let (keys, typed) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || typed.iter().try_for_each(|keys| input.write_all(&keys)));
        Self { child, emulator: Some(Emulator { master: pair.master, keys, reader, is_closing }), seen, first_modes }
    }

    /// Spawns the command, and waits until it reads keys.
    pub fn ready(command: CommandBuilder) -> Self {
        let terminal = Self::spawn(command);
        terminal.wait_for_output(0, READY);
        terminal
    }

    fn emulator(&self) -> &Emulator {
        self.emulator.as_ref().expect("the terminal is open")
    }

    pub fn send(&self, keys: &str) {
        self.send_bytes(keys.as_bytes());
    }

    pub fn send_bytes(&self, keys: &[u8]) {
        self.emulator().keys.send(keys.into()).unwrap();
    }

    /// Sends the keys, and waits until the program begins to read keys anew. Returns what it sent meanwhile.
    #[track_caller]
    pub fn exchange(&self, keys: &str) -> String {
        let mark = self.mark();
        self.send(keys);
        self.wait_for_output(mark, READY);
        self.output_since(mark)
    }

    pub fn screen(&self) -> Screen {
        self.seen.lock().unwrap().screen().clone()
    }

    pub fn text(&self) -> String {
        self.screen().contents()
    }

    /// The row that the cursor is in.
    pub fn line(&self) -> String {
        let screen = self.screen();
        screen.rows(0, screen.size().1.get()).nth(screen.cursor_position().0.into()).unwrap_or_default()
    }

    /// The row and the column where this text first shows.
    #[track_caller]
    pub fn find(&self, text: &str) -> (u16, u16) {
        let mut found = None;
        self.wait_until(&format!("{text:?} shows"), |terminal| {
            let screen = terminal.screen();
            let column = |row: &str| Some(row[..row.find(text)?].chars().count() as u16);
            found =
                screen.rows(0, screen.size().1.get()).zip(0..).find_map(|(row, number)| Some((number, column(&row)?)));
            found.is_some()
        });
        found.unwrap()
    }

    /// How much the program has sent so far.
    pub fn mark(&self) -> usize {
        self.seen.lock().unwrap().bytes.len()
    }

    /// What the program sent, escape sequences and all.
    pub fn output_since(&self, mark: usize) -> String {
        String::from_utf8_lossy(&self.seen.lock().unwrap().bytes[mark..]).into()
    }

    #[track_caller]
    pub fn wait_until(&self, what: &str, mut holds: impl FnMut(&Self) -> bool) {
        assert!(eventually(|| holds(self)), "waited in vain until {what}; the screen is:\n{}", self.text());
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) {
        self.find(text);
    }

    #[track_caller]
    pub fn wait_for_no(&self, text: &str) {
        self.wait_until(&format!("{text:?} is gone"), |terminal| !terminal.text().contains(text));
    }

    #[track_caller]
    pub fn wait_for_output(&self, mark: usize, text: &str) {
        self.wait_until(&format!("{text:?} is sent"), |terminal| terminal.output_since(mark).contains(text));
    }

    pub fn resize(&self, rows: u16, cols: u16) {
        // The emulated screen cannot be as tiny as the program is told that it is.
        let at_least = |least: NonZeroU16, size| NonZeroU16::new(size).map_or(least, |size| size.max(least));
        self.seen.lock().unwrap().screen().set_size(at_least(ROWS, rows), at_least(COLUMNS, cols));
        self.emulator().master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap(), signal).unwrap();
    }

    /// Closes the terminal, as closing its window does.
    pub fn hang_up(&mut self) {
        let emulator = self.emulator.take().unwrap();
        let mut device =
            File::options().write(true).custom_flags(libc::O_NOCTTY).open(emulator.master.tty_name().unwrap()).unwrap();
        // Else portable-pty would type Ctrl-D as it lets go, which is a farewell.
        let mut modes = termios::tcgetattr(&device).unwrap();
        modes.special_codes[SpecialCodeIndex::VEOF] = 0;
        termios::tcsetattr(&device, OptionalActions::Now, &modes).unwrap();
        emulator.is_closing.store(true, Ordering::SeqCst);
        // This wakes the reader, unless the program has done so already.
        let _ = device.write_all(b" ");
    }

    /// Waits until the program has ended, and all its output is read.
    #[track_caller]
    pub fn finish(&mut self) -> ExitStatus {
        let has_ended = eventually(|| self.child.try_wait().unwrap().is_some());
        assert!(has_ended, "the program goes on; the screen is:\n{}", self.text());
        self.wait_until("all is read", |terminal| terminal.emulator.as_ref().is_none_or(|it| it.reader.is_finished()));
        self.child.wait().unwrap()
    }

    pub fn kill(&mut self) {
        self.signal(Signal::KILL);
        self.finish();
    }

    #[track_caller]
    pub fn quit(&mut self) {
        self.send(":quit\r");
        self.assert_ends_well();
    }

    #[track_caller]
    pub fn assert_ends_well(&mut self) {
        let status = self.finish();
        assert!(status.success(), "{status}; the screen is:\n{}", self.text());
        self.assert_restored();
    }

    /// What is not as a shell needs it.
    pub fn disorder(&self) -> Vec<&'static str> {
        let screen = self.screen();
        let faults = [
            ("termios", modes(&*self.emulator().master) != self.first_modes),
            ("alternate screen", screen.alternate_screen()),
            ("hidden cursor", screen.hide_cursor()),
            ("mouse", screen.mouse_protocol_mode() != MouseProtocolMode::None),
            ("bracketed paste", screen.bracketed_paste()),
        ];
        faults.into_iter().filter_map(|(name, is_so)| is_so.then_some(name)).collect()
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        assert_eq!(self.disorder(), [""; 0], "the terminal is not restored");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::KILL);
            let _ = self.child.wait();
        }
    }
}

fn modes(master: &dyn MasterPty) -> String {
    format!("{:?}", master.get_termios().unwrap())
}
