//! Presses keys, and reads the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::*;

pub struct Driver<'s> {
    pub app: App<'s>,
    pub size: (u16, u16),
}

pub fn with_panes(size: (u16, u16), test: impl FnOnce(&mut Driver)) {
    with_look(size, Theme::Colour, Glyphs::Unicode, test);
}

pub fn with_look(size: (u16, u16), theme: Theme, glyphs: Glyphs, test: impl FnOnce(&mut Driver)) {
    let mut session = Session::new(Settings { time_limit: Some(Duration::from_millis(500)), ..Settings::INTERACTIVE });
    test(&mut Driver { app: App::new(&mut session, History::default(), theme, glyphs).unwrap(), size });
}

pub fn code(c: char) -> KeyCode {
    match c {
        '\n' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '⎋' => KeyCode::Esc,
        '⌫' => KeyCode::Backspace,
        '↑' => KeyCode::Up,
        '↓' => KeyCode::Down,
        '⇦' => KeyCode::Left,
        '⇨' => KeyCode::Right,
        '⇞' => KeyCode::PageUp,
        '⇟' => KeyCode::PageDown,
        '⇱' => KeyCode::Home,
        '⇲' => KeyCode::End,
        c => KeyCode::Char(c),
    }
}

impl Driver<'_> {
    pub fn send(&mut self, event: Event) {
        keys::action(event, &self.app).into_iter().for_each(|action| self.app.act(action));
    }

    /// Presses keys at a person's pace: all is worked out and drawn after each that is not just typing.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for c in keys.chars() {
            if self.state().focus().is_some() || code(c) != KeyCode::Char(c) {
                self.settle().draw();
            }
            self.send(Event::Key(code(c).into()));
        }
        self.settle()
    }

    pub fn alt(&mut self, c: char) -> &mut Self {
        self.send(Event::Key(KeyEvent::new(KeyCode::Char(c), KeyModifiers::ALT)));
        self
    }

    pub fn line(&self) -> String {
        self.app.parts().1.input().whole()
    }

    pub fn state(&self) -> &Panes {
        self.app.parts().0
    }

    pub fn session(&self) -> &Session {
        self.app.context().session
    }

    pub fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.draw();
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self
    }

    pub fn settle(&mut self) -> &mut Self {
        self.app.put_back_refused();
        self.app.analyse();
        while !self.app.context().analysis.is_complete {
            self.app.receive_analysis(Duration::from_millis(100));
        }
        self
    }

    pub fn draw(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.app.draw(&mut buffer);
        buffer
    }

    pub fn screen(&mut self) -> String {
        let buffer = self.draw();
        let mut screen = String::new();
        for row in buffer.content.chunks(usize::from(self.size.0).max(1)) {
            let mut line = String::new();
            while let Some(cell) = row.get(line.width()) {
                line.push_str(cell.symbol());
            }
            screen.extend([line.trim_end(), "\n"]);
        }
        screen
    }
}
