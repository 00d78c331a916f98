//! Waits for the console's input records, and reads their characters as a terminal's bytes.
//!
//! Crossterm's own reader knows no pastes here, so each pasted letter would act as a key.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::Event;
use crossterm_winapi::{Console, Handle, InputRecord, KeyEventRecord};

use crate::workbench::platform::keystrokes::{Decoder, ESC_PAUSE, PASTE_PAUSE};

const VK_TAB: u16 = 0x09;
const VK_MENU: u16 = 0x12;
const LEFT_ALT_PRESSED: u32 = 0x2;
const CTRL_PRESSED: u32 = 0x4 | 0x8;
const SHIFT_PRESSED: u32 = 0x10;

pub struct Keyboard {
    decoder: Decoder,
    /// A thread fills it, since a read of the console cannot time out.
    records: Receiver<io::Result<Vec<InputRecord>>>,
    /// The first half of a character whose second is still to come.
    high_surrogate: Option<u16>,
}

impl Keyboard {
    pub fn open() -> io::Result<Self> {
        // A handle of its own, or the waiting read would hold up every other use of standard input.
        let console = Console::from(Handle::current_in_handle()?);
        let (sender, records) = mpsc::sync_channel(1);
        thread::Builder::new().spawn(move || while sender.send(read(&console)).is_ok() {})?;
        Ok(Self { decoder: Decoder::default(), records, high_surrogate: None })
    }

    /// The next event, if it comes within `wait`.
    pub fn next(&mut self, wait: Duration) -> io::Result<Option<Event>> {
        let started = Instant::now();
        loop {
            if let Some(event) = self.decoder.pop() {
                return Ok(Some(event));
            }
            let wait = if self.decoder.is_undecided() { ESC_PAUSE } else { wait.saturating_sub(started.elapsed()) };
            let records = match self.records.recv_timeout(wait) {
                Ok(records) => records?,
                Err(RecvTimeoutError::Disconnected) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Err(RecvTimeoutError::Timeout) => {
                    self.decoder.decide();
                    return Ok(self.decoder.pop());
                }
            };
            let mut resize = None;
            for record in records {
                match record {
                    InputRecord::KeyEvent(key) => (0..key.repeat_count.max(1)).for_each(|_| self.feed(&key)),
                    InputRecord::WindowBufferSizeEvent(_) => resize = Some(crossterm::terminal::size()?),
                    _ => {}
                }
            }
            if let Some((columns, rows)) = resize {
                return Ok(Some(Event::Resize(columns, rows)));
            }
        }
    }

    fn feed(&mut self, key: &KeyEventRecord) {
        // A character that is typed by its number comes with the release of Alt. No other release counts.
        if !key.key_down && key.virtual_key_code != VK_MENU {
            return;
        }
        if let Some(sequence) = unspelled(key) {
            return self.decoder.feed(sequence);
        }
        if key.u_char == 0 {
            return;
        }
        // AltGr is Ctrl and Alt at once, and types a plain character.
        let held = |keys| key.control_key_state.has_state(keys);
        if key.key_down && key.virtual_key_code != 0 && held(LEFT_ALT_PRESSED) && !held(CTRL_PRESSED) {
            self.decoder.feed(b"\x1b");
        }
        let mut units = Vec::from_iter(self.high_surrogate.take());
        match key.u_char {
            0xD800..0xDC00 => self.high_surrogate = Some(key.u_char),
            unit => units.push(unit),
        }
        self.decoder.feed(String::from_utf16_lossy(&units).as_bytes());
    }
}

/// The sequence of a key that the console has left as a key code, as Wine's does.
fn unspelled(key: &KeyEventRecord) -> Option<&'static [u8]> {
    Some(match (key.virtual_key_code, key.u_char) {
        (VK_TAB, _) if key.control_key_state.has_state(SHIFT_PRESSED) => b"\x1b[Z",
        (0x21, 0) => b"\x1b[5~", // PgUp
        (0x22, 0) => b"\x1b[6~", // PgDn
        (0x23, 0) => b"\x1b[F",  // End
        (0x24, 0) => b"\x1b[H",  // Home
        (0x25, 0) => b"\x1b[D",  // Left
        (0x26, 0) => b"\x1b[A",  // Up
        (0x27, 0) => b"\x1b[C",  // Right
        (0x28, 0) => b"\x1b[B",  // Down
        (0x2E, 0) => b"\x1b[3~", // Delete
        (0x70, 0) => b"\x1bOP",  // F1
        _ => return None,
    })
}

/// Waits for a record, and takes all that came with it.
fn read(console: &Console) -> io::Result<Vec<InputRecord>> {
    let mut records = vec![console.read_single_input_event()?];
    records.extend(console.read_console_input()?);
    Ok(records)
}

/// Throws away the input that is still arriving, such as the rest of a paste.
pub fn discard_burst() -> io::Result<()> {
    let console = Console::from(Handle::input_handle()?);
    loop {
        thread::sleep(PASTE_PAUSE);
        if console.read_console_input()?.is_empty() {
            return Ok(());
        }
    }
}
