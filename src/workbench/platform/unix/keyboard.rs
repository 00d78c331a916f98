//! Waits for what a Unix terminal sends: bytes, or the signal of a new size.

use std::io::{self, Read};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use crossterm::event::Event;
use filedescriptor::{POLLIN, pollfd};
use rustix::io::Errno;
use rustix::stdio::stdin;
use rustix::termios;
use signal_hook::consts::SIGWINCH;

use super::tty::Modes;
use crate::workbench::platform::keystrokes::{Decoder, ESC_PAUSE, PASTE_PAUSE};

pub struct Keyboard {
    decoder: Decoder,
    /// Gets a byte whenever the terminal changes its size.
    resizes: UnixStream,
}

impl Keyboard {
    pub fn open() -> io::Result<Self> {
        let (resizes, sender) = UnixStream::pair()?;
        signal_hook::low_level::pipe::register(SIGWINCH, sender)?;
        Ok(Self { decoder: Decoder::default(), resizes })
    }

    /// The next event, if it comes within `wait`.
    pub fn next(&mut self, wait: Duration) -> io::Result<Option<Event>> {
        let (started, mut block) = (Instant::now(), [0; 1024]);
        loop {
            if let Some(event) = self.decoder.pop() {
                return Ok(Some(event));
            }
            let wait = if self.decoder.is_undecided() { ESC_PAUSE } else { wait.saturating_sub(started.elapsed()) };
            match readable([&stdin(), &self.resizes], wait)? {
                [true, _] => match read(&mut block)? {
                    [] => return Ok(None),
                    bytes => self.decoder.feed(bytes),
                },
                [_, true] => {
                    let _ = self.resizes.read(&mut block)?;
                    let size = termios::tcgetwinsize(stdin())?;
                    return Ok(Some(Event::Resize(size.ws_col, size.ws_row)));
                }
                _ => {
                    self.decoder.decide();
                    return Ok(self.decoder.pop());
                }
            }
        }
    }
}

/// Throws away the input that is still arriving, such as the rest of a paste.
pub fn discard_burst() -> io::Result<()> {
    let found = Modes::current()?;
    found.raw().apply()?;
    while readable([&stdin()], PASTE_PAUSE)? == [true] && !read(&mut [0; 1024])?.is_empty() {}
    found.apply()
}

fn read(block: &mut [u8]) -> io::Result<&[u8]> {
    match rustix::io::read(stdin(), &mut *block) {
        Ok(count) => Ok(&block[..count]),
        Err(Errno::INTR | Errno::AGAIN) => Ok(&[]),
        Err(error) => Err(error.into()),
    }
}

/// Unlike the system's `poll`, this one works on the terminals of macOS too.
fn readable<const N: usize>(sources: [&dyn AsRawFd; N], wait: Duration) -> io::Result<[bool; N]> {
    let mut polled = sources.map(|source| pollfd { fd: source.as_raw_fd(), events: POLLIN, revents: 0 });
    loop {
        match filedescriptor::poll(&mut polled, Some(wait)) {
            Ok(_) => return Ok(polled.map(|source| source.revents != 0)),
            Err(filedescriptor::Error::Poll(error) | filedescriptor::Error::Io(error))
                if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}
