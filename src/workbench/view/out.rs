//! A page that is handed over as it fills, so that a reply of any length takes little memory.

use std::ops::ControlFlow;

use crate::logic::{Fact, Vars};
use crate::report::{Page, Tag};

/// `Break` once the reader wants no more.
pub type Flow<T = ()> = ControlFlow<(), T>;

/// The page is handed over when it has this many bytes.
const FULL: usize = 1 << 15;

/// Where replies are read, which decides what goes without saying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    Script,
    Prompt,
    Panes,
}

pub struct Out<'a> {
    pub page: &'a mut Page,
    pub manner: Manner,
    /// The width of the screen; `usize::MAX` if there is none.
    pub width: usize,
    /// Gets the page when it is full. It may empty it.
    pub drain: &'a mut dyn FnMut(&mut Page) -> Flow,
}

impl<'a> Out<'a> {
    pub fn new(page: &'a mut Page, width: usize, drain: &'a mut dyn FnMut(&mut Page) -> Flow) -> Self {
        Self { page, manner: Manner::Script, width, drain }
    }

    /// Finishes the row.
    pub fn end(&mut self) -> Flow {
        self.page.end();
        self.spill()
    }

    pub fn spill(&mut self) -> Flow {
        if self.page.as_str().len() < FULL { Flow::Continue(()) } else { (self.drain)(self.page) }
    }

    /// Goes on with the row and further ones, indented by `indent`. With no screen it stays one row.
    pub fn facts<'v>(&mut self, vars: &Vars, facts: impl IntoIterator<Item = Fact<'v>>, indent: usize) -> Flow {
        // `math = tue` has spaces of its own.
        let comma = if vars.all_ordered().is_empty() { "" } else { "," };
        let mut item = Page::new(self.page.glyphs());
        let mut column = self.page.column();
        for (place, fact) in facts.into_iter().enumerate() {
            item.clear();
            let width = item.fact(Tag::Name, vars, fact).column() + comma.len();
            self.page.plain(if place > 0 { comma } else { "" });
            if place > 0 && column + 1 + width > self.width {
                self.end()?;
                column = indent;
                self.page.pad_to(indent);
            } else if place > 0 {
                self.page.plain(" ");
                column += 1;
            }
            let tag = match fact {
                Fact::Lit(lit) if vars.bound(lit).is_none() => {
                    if lit.is_positive() {
                        Tag::Good
                    } else {
                        Tag::False
                    }
                }
                _ => Tag::Name,
            };
            self.page.fact(tag, vars, fact);
            column += width;
        }
        self.end()
    }
}
