//! Divides the screen, whatever its size.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

/// Narrower than this, the panes are stacked.
const SIDE_BY_SIDE_WIDTH: u16 = 66;
/// Lower than these, only one pane shows.
const SIDE_BY_SIDE_HEIGHT: u16 = 9;
const STACKED_HEIGHT: u16 = 15;
/// A graph or a trace needs this many columns before it leaves room for the other panes.
const PICTURE_WIDTH: u16 = 120;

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

/// The clauses, the main pane and the components, or `None` if there is room for only one.
pub fn panes(body: Rect, is_picture_active: bool) -> Option<[Rect; 3]> {
    if is_picture_active && body.width < PICTURE_WIDTH {
        return None;
    }
    if body.width < SIDE_BY_SIDE_WIDTH {
        return (body.height >= STACKED_HEIGHT).then(|| Layout::vertical([Fill(3), Fill(5), Fill(2)]).areas(body));
    }
    let [left, main] = Layout::horizontal([Length((body.width / 8 * 3).min(60)), Fill(1)]).areas(body);
    let [clauses, components] = Layout::vertical([Fill(5), Fill(3)]).areas(left);
    (body.height >= SIDE_BY_SIDE_HEIGHT).then_some([clauses, main, components])
}
