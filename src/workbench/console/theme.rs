//! How each tag looks. Only the terminal's own palette is used, without its white, black and yellow,
//! so that it reads on light and dark backgrounds alike.

use std::io::IsTerminal;

use anstyle::{AnsiColor, Style};

use crate::report::{Page, Tag};
use crate::workbench::platform::terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Colour,
    /// Bold, dim and reverse only.
    Monochrome,
    /// No escape sequences at all.
    Plain,
}

impl Theme {
    /// The theme for lines that are printed to this stream.
    pub fn for_stream(stream: &impl IsTerminal) -> Self {
        if stream.is_terminal() && terminal::is_capable() && !wants_no_colour() { Self::Colour } else { Self::Plain }
    }

    pub fn for_panes() -> Self {
        if wants_no_colour() { Self::Monochrome } else { Self::Colour }
    }

    pub fn style(self, tag: Tag) -> Style {
        let (plain, bold, dim) = (Style::new(), Style::new().bold(), Style::new().dimmed());
        let (style, colour) = match tag {
            Tag::Plain | Tag::Name => (plain, None),
            Tag::Faint => (dim, None),
            Tag::Comment => (plain.italic(), None),
            Tag::Strong => (bold, None),
            Tag::Operator | Tag::Id => (plain, Some(AnsiColor::Cyan)),
            Tag::Good => (plain, Some(AnsiColor::Green)),
            Tag::False => (plain, Some(AnsiColor::Magenta)),
            Tag::Bad => (bold, Some(AnsiColor::Red)),
            Tag::Warning => (bold, Some(AnsiColor::Magenta)),
            Tag::Fresh | Tag::Key => (bold, Some(AnsiColor::Cyan)),
        };
        match self {
            Self::Colour => style.fg_color(colour.map(Into::into)),
            Self::Monochrome => style,
            Self::Plain => plain,
        }
    }

    /// Appends the pieces with their escape sequences.
    pub fn paint<'a>(self, out: &mut String, pieces: impl IntoIterator<Item = (Tag, &'a str)>) {
        for (tag, text) in pieces {
            let style = self.style(tag);
            out.push_str(&format!("{style}{text}{style:#}"));
        }
    }

    pub fn painted(self, page: &Page) -> String {
        let mut out = String::new();
        for row in page.rows() {
            self.paint(&mut out, row.spans());
            out.push('\n');
        }
        out
    }
}

fn wants_no_colour() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}
