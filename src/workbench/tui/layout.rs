//! Divides the screen, whatever its size.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::paint::MARGINS;

/// Narrower than this, the panes are stacked.
const SIDE_BY_SIDE_WIDTH: u16 = 66;
/// Lower than these, only one pane shows.
const SIDE_BY_SIDE_HEIGHT: u16 = 9;
const STACKED_HEIGHT: u16 = 15;
/// On a lower screen, long rows are cut rather than given the whole width.
const WIDE_ROWS_HEIGHT: u16 = 20;
/// A graph or a trace needs this many columns before it leaves room for the other panes.
const PICTURE_WIDTH: u16 = 120;
const USUAL_LEFT_WIDTH: u16 = 30;
/// The legend of the components still fits.
const LEAST_LEFT_WIDTH: u16 = 28;
/// The left column grows by this much at a time, so that few new lines move it.
const WIDTH_STEP: usize = 10;
/// One row in its frame.
const LEAST_HEIGHT: u16 = 3;

/// What is left beside the header, the input line, the footer and one row of a pane in its frame.
pub fn most_message_rows(screen: Rect) -> u16 {
    screen.height.saturating_sub(6)
}

/// The header, the panes, the message, the input line and the footer.
pub fn screen(area: Rect, message_rows: usize) -> [Rect; 5] {
    let row_from = |height: u16| Length(u16::from(area.height >= height));
    let message = Length((message_rows.max(1) as u16).min(most_message_rows(area)));
    Layout::vertical([row_from(2), Fill(1), message, row_from(1), row_from(6)]).areas(area)
}

/// The rows that each pane has to show.
#[derive(Clone, Copy)]
pub struct Rows {
    pub clauses: usize,
    pub main: usize,
    pub components: usize,
}

/// How the three panes share the screen.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrangement {
    SideBySide,
    Stacked,
    /// There is room for only one.
    Alone,
}

pub fn arrangement(body: Rect, is_picture_active: bool) -> Arrangement {
    match body.width {
        ..PICTURE_WIDTH if is_picture_active => Arrangement::Alone,
        ..SIDE_BY_SIDE_WIDTH if body.height >= STACKED_HEIGHT => Arrangement::Stacked,
        SIDE_BY_SIDE_WIDTH.. if body.height >= SIDE_BY_SIDE_HEIGHT => Arrangement::SideBySide,
        _ => Arrangement::Alone,
    }
}

/// The width of the left column for rows of so many cells: up to half the screen.
pub fn left_width(body: Rect, cells: usize) -> u16 {
    let wanted = (cells + MARGINS).next_multiple_of(WIDTH_STEP).min((body.width / 2).into()) as u16;
    wanted.max(body.width / 4).max(USUAL_LEFT_WIDTH)
}

/// What the left column keeps when the main pane needs the room.
pub fn least_left_width(body: Rect) -> u16 {
    (body.width.saturating_sub(10) / 5 * 2).max(LEAST_LEFT_WIDTH)
}

/// The clauses, the main pane and the components.
pub fn side_by_side(body: Rect, left_width: u16, rows: Rows) -> [Rect; 3] {
    let [left, main] = Layout::horizontal([Length(left_width), Fill(1)]).areas(body);
    // The components have a quarter, and up to half if the clauses leave it.
    let spare = (body.height - framed(rows.clauses, body.height)).min(body.height / 2);
    let components = framed(rows.components, spare.max(body.height / 4).max(LEAST_HEIGHT));
    let [clauses, components] = Layout::vertical([Fill(1), Length(components)]).areas(left);
    [clauses, main, components]
}

/// The same, one above the other. The main pane is served first.
pub fn stacked(body: Rect, rows: Rows) -> [Rect; 3] {
    let components = framed(rows.components, body.height / 5);
    let main = framed(rows.main, body.height - components - framed(rows.clauses, body.height / 3));
    let clauses = framed(rows.clauses, body.height - components - main);
    Layout::vertical([Length(clauses), Fill(1), Length(components)]).areas(body)
}

/// Whether rows of so many cells lose too much in a left column of this width, and the screen can stack them.
pub fn needs_whole_width(screen: Rect, left_width: u16, cells: usize) -> bool {
    screen.height >= WIDE_ROWS_HEIGHT && cells * 5 > usize::from(left_width).saturating_sub(MARGINS) * 7
}

/// The rows that are kept from a main pane of the whole width: above it for the clauses, and below for the components.
#[derive(Clone, Copy)]
pub struct Strips {
    pub clauses: u16,
    pub components: u16,
}

impl Strips {
    /// The best, the usual and the least.
    pub fn choices(body: Rect, clauses: usize) -> [Self; 3] {
        let heights = [body.height / 2, body.height / 3, LEAST_HEIGHT];
        heights.map(|most| Self { clauses: framed(clauses, most.max(LEAST_HEIGHT)), components: LEAST_HEIGHT })
    }

    /// For a proof that shows whole only with their rows. It quotes its constraints.
    pub const YIELDED: [Self; 2] = [Self { clauses: LEAST_HEIGHT, components: 0 }, Self { clauses: 0, components: 0 }];

    pub fn height(self) -> u16 {
        self.clauses + self.components
    }
}

/// The clauses above the main pane, and the components below it. Rows that it leaves go to the clauses first.
pub fn between_strips(body: Rect, strips: Strips, rows: Rows) -> [Rect; 3] {
    let rest = body.height - framed(rows.main, body.height.saturating_sub(strips.height()));
    let within = |rows: usize, most: u16| if most < LEAST_HEIGHT { 0 } else { framed(rows, most) };
    let clauses = within(rows.clauses, rest.saturating_sub(strips.components));
    let components = within(rows.components, rest - clauses);
    Layout::vertical([Length(clauses), Fill(1), Length(components)]).areas(body)
}

/// The height of a frame around these rows, or around one if there is none, up to `most`.
fn framed(rows: usize, most: u16) -> u16 {
    rows.max(1).saturating_add(2).min(most.into()) as u16
}
