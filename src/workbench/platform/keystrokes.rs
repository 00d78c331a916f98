//! Turns the bytes that a terminal sends into keys, clicks and pastes.
//!
//! Crossterm's own reader drops what is not UTF-8, which would turn a Latin-1 `¬a` into `a`. Here it becomes U+FFFD.

use std::collections::VecDeque;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

/// How long the rest of an arrow key may take to follow its Esc.
pub const ESC_PAUSE: Duration = Duration::from_millis(25);
/// A paste is taken to be over after this much silence.
pub const PASTE_PAUSE: Duration = Duration::from_millis(200);

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Default)]
pub struct Decoder {
    /// The start of something that is not complete yet.
    held: Vec<u8>,
    events: VecDeque<Event>,
}

/// What some bytes mean, if anything, and how many they are.
type Decoded = (Option<Event>, usize);

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.held.push(byte);
            while let Some((event, len)) = decode(&self.held) {
                self.events.extend(event);
                self.held.drain(..len);
            }
        }
    }

    /// Whether what is held is a key as it stands, and also the start of a longer one.
    pub fn is_undecided(&self) -> bool {
        matches!(self.held[..], [ESC] | [ESC, b'[' | b'O'])
    }

    /// Takes what is undecided as it stands, since nothing has followed it.
    pub fn decide(&mut self) {
        match self.held[..] {
            [ESC] => self.events.push_back(key(KeyCode::Esc, KeyModifiers::NONE)),
            [ESC, byte @ (b'[' | b'O')] => self.events.push_back(alt(byte)),
            _ => return,
        }
        self.held.clear();
    }

    pub fn pop(&mut self) -> Option<Event> {
        self.events.pop_front()
    }
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Event {
    Event::Key(KeyEvent::new(code, modifiers))
}

fn alt(byte: u8) -> Event {
    key(KeyCode::Char(byte.into()), KeyModifiers::ALT)
}

/// The first event in `bytes`; `None` if it needs more of them.
fn decode(bytes: &[u8]) -> Option<Decoded> {
    if let Some(rest) = bytes.strip_prefix(PASTE_START) {
        let text = String::from_utf8_lossy(rest.strip_suffix(PASTE_END)?);
        return Some((Some(Event::Paste(text.into())), bytes.len()));
    }
    Some(match *bytes {
        [] | [ESC] | [ESC, b'O'] => return None,
        [ESC, b'[', ..] => return sequence(bytes),
        [ESC, b'O', last, ..] => match lettered(last) {
            Some(code) => (Some(key(code, KeyModifiers::NONE)), 3),
            None => (Some(alt(b'O')), 2),
        },
        // Esc and a control key, or Esc and an arrow, are two keys.
        [ESC, ..b' ', ..] => (Some(key(KeyCode::Esc, KeyModifiers::NONE)), 1),
        [ESC, ..] => {
            let (c, len) = character(&bytes[1..])?;
            (Some(typed(c, KeyModifiers::ALT)), 1 + len)
        }
        _ => {
            let (c, len) = character(bytes)?;
            (Some(typed(c, KeyModifiers::NONE)), len)
        }
    })
}

fn character(bytes: &[u8]) -> Option<(char, usize)> {
    match str::from_utf8(bytes) {
        Err(error) if error.valid_up_to() == 0 => Some((char::REPLACEMENT_CHARACTER, error.error_len()?)),
        _ => bytes.utf8_chunks().next()?.valid().chars().next().map(|c| (c, c.len_utf8())),
    }
}

fn typed(c: char, modifiers: KeyModifiers) -> Event {
    match c {
        '\r' => key(KeyCode::Enter, modifiers),
        '\t' => key(KeyCode::Tab, modifiers),
        '\x1b' => key(KeyCode::Esc, modifiers),
        '\x7f' => key(KeyCode::Backspace, modifiers),
        ..' ' => key(KeyCode::Char((c as u8 | 0x60).into()), modifiers | KeyModifiers::CONTROL),
        _ => key(KeyCode::Char(c), modifiers),
    }
}

/// A control sequence: `ESC [`, numbers between semicolons, and a last byte that says what they mean.
fn sequence(bytes: &[u8]) -> Option<Decoded> {
    match bytes[2..] {
        // A mouse report of a terminal that lacks the newer form.
        [b'M', button, column, row] => {
            let [button, column, row] = [button, column, row].map(|byte| u16::from(byte.saturating_sub(32)));
            return Some((mouse(button, column, row), 6));
        }
        // The function keys of the Linux console.
        [b'[', last] => return Some(((last == b'A').then(|| key(KeyCode::F(1), KeyModifiers::NONE)), 4)),
        [b'M' | b'[', ..] | [] | [.., b'0'..=b'?'] => return None,
        _ => {}
    }
    let (&last, body) = bytes[2..].split_last()?;
    if !matches!(last, b'@'..=b'~' | b'$') {
        return Some((Some(alt(b'[')), 2));
    }
    let body = String::from_utf8_lossy(body);
    let numbers: Vec<u16> = body.trim_start_matches('<').split(';').map(|text| text.parse().unwrap_or(0)).collect();
    let held = numbers.get(1).map_or(0, |number| number.saturating_sub(1));
    let mut modifiers = KeyModifiers::NONE;
    modifiers.set(KeyModifiers::ALT, held & 2 != 0);
    modifiers.set(KeyModifiers::CONTROL, held & 4 != 0);
    let event = match (last, &numbers[..]) {
        (b'M', &[button, column, row]) => mouse(button, column, row),
        (b'~', &[number, ..]) => numbered(number).map(|code| key(code, modifiers)),
        (b'u', &[code @ ..128, ..]) => Some(typed((code as u8).into(), modifiers)),
        _ => lettered(last).map(|code| key(code, modifiers)),
    };
    Some((event, bytes.len()))
}

fn lettered(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        b'Z' => KeyCode::BackTab,
        _ => return None,
    })
}

fn numbered(number: u16) -> Option<KeyCode> {
    Some(match number {
        1 | 7 => KeyCode::Home,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        11 => KeyCode::F(1),
        _ => return None,
    })
}

fn mouse(button: u16, column: u16, row: u16) -> Option<Event> {
    const SHIFT_ALT_CTRL: u16 = 0b11100;
    let kind = match button & !SHIFT_ALT_CTRL {
        0 => MouseEventKind::Down(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        _ => return None,
    };
    let (column, row) = (column.saturating_sub(1), row.saturating_sub(1));
    Some(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The events, in short.
    fn read(bytes: &[u8]) -> String {
        let mut decoder = Decoder::default();
        decoder.feed(bytes);
        decoder.decide();
        let word = |event| match event {
            Event::Key(KeyEvent { code, modifiers, .. }) => {
                let held: String = modifiers.iter_names().map(|(name, _)| format!("{name}-")).collect();
                held + &code.as_char().map_or(format!("{code:?}"), String::from)
            }
            Event::Mouse(MouseEvent { kind, column, row, .. }) => format!("{kind:?}@{column},{row}"),
            other => format!("{other:?}"),
        };
        decoder.events.into_iter().map(word).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn keys_and_clicks_are_read_in_each_terminals_spelling() {
        assert_eq!(read("a¬상\r\n\t\x7f\x03".as_bytes()), "a ¬ 상 Enter CONTROL-j Tab Backspace CONTROL-c");
        assert_eq!(read(b"\x1b[A\x1bOB\x1b[1;5C\x1b[1;3D\x1b[Z"), "Up Down CONTROL-Right ALT-Left BackTab");
        assert_eq!(read(b"\x1b[H\x1b[1~\x1b[8~\x1b[3~\x1b[5~\x1b[6~"), "Home Home End Delete PageUp PageDown");
        assert_eq!(read(b"\x1bOP\x1b[11~\x1b[[A\x1b[99;5u"), "F(1) F(1) F(1) CONTROL-c");
        assert_eq!(read(b"\x1b[<0;3;4M\x1b[<0;3;4m\x1b[<65;1;1M"), "Down(Left)@2,3 ScrollDown@0,0");
        assert_eq!(read(b"\x1b[M \xe9$\x1b[24~\x1b[3$a"), "Down(Left)@200,3 a");
    }

    #[test]
    fn esc_takes_nothing_from_the_next_key() {
        assert_eq!(read(b"\x1bd\x1b\x7f\x1b\x1b"), "ALT-d ALT-Backspace Esc Esc");
        assert_eq!(read(b"\x1b\x1b[A\x1b\r\x1bOx\x1b[\r\x1bO"), "Esc Up Esc Enter ALT-O x ALT-[ Enter ALT-O");
    }

    #[test]
    fn what_is_not_utf8_leaves_a_mark_and_spares_its_neighbours() {
        assert_eq!(read(b"\xaca\xe9\r\xe2\x88\xc2\xac\xe9\x1b[A"), "� a � Enter � ¬ � Up");
        assert_eq!(read(b"\x1b[200~\xaca\x1b[201~b"), "Paste(\"�a\") b");
    }

    #[test]
    fn random_bytes_cause_no_panic() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..20_000 {
            let bytes = [(); 12].map(|()| *rng.choice(b"\x1b\x1b\x1b[[[OM<;0299~uA\0\r\xac\xe2\xf0\xff").unwrap());
            read(&bytes);
        }
    }
}
