//! A recorded run, to play forwards and backwards a screen at a time.

use super::input::TraceInput;
use super::state::{AlgorithmState, TraceEvent, initial_state};
use super::writer::TraceWriter;
use crate::logic::{Formula, Model};
use crate::report::{Page, RowLink, Tag};
use crate::solve::textbook::{Algorithm, Step};
use crate::workbench::session::Recording;
use crate::workbench::view::layout::{Size, put_clipped, put_row, put_wrapped};

/// From this width on, the state goes beside the words rather than below them.
const WIDE: usize = 120;
const WORDS_WIDTH: usize = 52;
const GUTTER: usize = 3;
/// Most sentences fit into these rows, so what is below them does not move from step to step.
const SENTENCE_ROWS: usize = 3;
const WIDE_SENTENCE_ROWS: usize = 6;

/// The screens of a run: the idea, each step, and the verdict.
#[derive(Clone, Debug)]
pub struct Playback {
    algorithm: Algorithm,
    input: TraceInput,
    steps: Vec<Step>,
    model: Option<Model>,
    position: usize,
}

impl Playback {
    /// Stands at the first screen.
    pub fn new(Recording { instance, algorithm, steps, model }: Recording) -> Self {
        Self { algorithm, input: TraceInput::new(&instance), steps, model, position: 0 }
    }

    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// How many screens there are: two at least.
    pub fn len(&self) -> usize {
        self.steps.len() + 2
    }

    /// The current screen, from 0.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Goes to a screen, or to the last if there are not so many.
    pub fn seek(&mut self, position: usize) {
        self.position = position.min(self.len() - 1);
    }

    /// What the current step is about.
    pub fn link(&self) -> RowLink {
        self.event(self.position).link(&self.input)
    }

    /// Appends the current screen: at most `height` rows of at most `width` cells. `formula` gives the names.
    pub fn draw(&self, formula: &Formula, page: &mut Page, width: usize, height: usize) {
        let writer = TraceWriter { formula, input: &self.input, page: Page::new(page.glyphs()) };
        let is_wide = width >= WIDE;
        let (state, mut sentences) = self.replay(&writer, if is_wide { height / 2 } else { 0 });
        // The verdict leaves the state as the last step did.
        let (_, focus) = self.event(self.position.min(self.steps.len())).subject(&self.input);

        let mut words = self.heading(Page::new(page.glyphs()));
        let room = Size { width: if is_wide { WORDS_WIDTH } else { width }, height };
        let most = if self.position == 0 || is_wide { height } else { (height / 3).max(SENTENCE_ROWS) };
        put_wrapped(&mut words, &sentences.pop().unwrap_or_default(), Size { height: most, ..room });
        let top = (words.len() + 1).max(2 + if is_wide { WIDE_SENTENCE_ROWS } else { SENTENCE_ROWS });
        (words.len()..top).for_each(|_| _ = words.end());

        let mut diagram = writer.blank();
        let screen = if is_wide {
            put_history(&mut words, &sentences, room);
            diagram.page.end().end();
            state.draw(
                focus,
                &mut diagram,
                Size { width: width - WORDS_WIDTH - GUTTER, height: height.saturating_sub(2) },
            );
            side_by_side(&words, &diagram.page)
        } else {
            diagram.page = words;
            state.draw(focus, &mut diagram, Size { width, height: height.saturating_sub(top) });
            diagram.page
        };
        for row in screen.rows().take(height) {
            put_clipped(page, row, width);
            page.link(row.link()).end();
        }
    }

    fn event(&self, position: usize) -> TraceEvent<'_> {
        let Some(index) = position.checked_sub(1) else { return TraceEvent::Opening };
        self.steps.get(index).map_or(TraceEvent::Verdict(self.model.as_ref()), |&step| TraceEvent::Step(step))
    }

    /// The state after the current screen, and the sentences of that and of the `earlier` screens before it.
    fn replay(&self, writer: &TraceWriter<'_>, earlier: usize) -> (Box<dyn AlgorithmState>, Vec<Page>) {
        let mut state = initial_state(self.algorithm, &self.input);
        let mut sentences = Vec::new();
        for position in 0..=self.position {
            let event = self.event(position);
            if self.position - position <= earlier {
                let mut blank = writer.blank();
                event.tell(&*state, &mut blank);
                sentences.push(blank.page);
            }
            if let TraceEvent::Step(step) = event {
                state.apply(step, &self.input);
            }
        }
        (state, sentences)
    }

    fn heading(&self, mut page: Page) -> Page {
        page.put(Tag::Strong, self.event(self.position).stage());
        let (name, last) = (self.algorithm.name(), self.len() - 1);
        page.show(Tag::Faint, format_args!(" · {name}, step {} of {last}", self.position)).end();
        page
    }
}

/// Fills the page up to `size.height` with as many whole sentences as fit, the latest first.
fn put_history(page: &mut Page, sentences: &[Page], size: Size) {
    if !sentences.is_empty() {
        page.line(Tag::Strong, "Before that");
    }
    for sentence in sentences.iter().rev() {
        let mut rows = Page::new(page.glyphs());
        put_wrapped(&mut rows, sentence, Size { width: size.width - 2, ..size });
        if page.len() + rows.len() > size.height {
            break;
        }
        for (place, row) in rows.rows().enumerate() {
            page.put(Tag::Faint, if place == 0 { "· " } else { "  " }).line(Tag::Faint, row.text());
        }
    }
}

fn side_by_side(left: &Page, right: &Page) -> Page {
    let mut page = Page::new(left.glyphs());
    for index in 0..left.len().max(right.len()) {
        put_row(&mut page, left, index);
        if let Some(row) = right.row(index).filter(|row| !row.text().is_empty()) {
            page.pad_to(WORDS_WIDTH + GUTTER).copy(row);
        }
        page.link(left.row(index).map(|row| row.link()).unwrap_or_default()).end();
    }
    page
}
