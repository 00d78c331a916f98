//! Divides the screen, whatever its size.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use crate::workbench::tui::app::{App, Main, Pane};

/// Narrower than this, the panes are stacked; lower than this, only one shows.
const SIDE_BY_SIDE: u16 = 66;
const SEVERAL_HIGH: u16 = 9;
const STACKED_HIGH: u16 = 15;
/// A graph or a trace needs this many columns before it leaves room for the other panes.
const DRAWING_BESIDE: u16 = 120;

pub struct Regions {
    pub header: Rect,
    /// All the panes together.
    pub body: Rect,
    /// Empty for a pane that does not show.
    pub panes: [Rect; 3],
    pub message: Rect,
    pub input: Rect,
    pub footer: Rect,
}

pub fn regions(area: Rect, message_rows: usize, app: &App<'_>) -> Regions {
    let row_from = |height: u16| Length(u16::from(area.height >= height));
    let message = Length((message_rows.max(1) as u16).min(area.height.saturating_sub(6)));
    let [header, body, message, input, footer] =
        Layout::vertical([row_from(2), Fill(1), message, row_from(1), row_from(6)]).areas(area);
    Regions { header, body, panes: panes(body, app), message, input, footer }
}

fn panes(body: Rect, app: &App<'_>) -> [Rect; 3] {
    let focused = app.steered().unwrap_or(Pane::Main);
    let is_drawing = matches!(app.main, Main::Graph(_) | Main::Trace(_)) && focused == Pane::Main;
    let is_cramped = body.height < if body.width < SIDE_BY_SIDE { STACKED_HIGH } else { SEVERAL_HIGH };
    if app.is_zoomed || is_cramped || is_drawing && body.width < DRAWING_BESIDE {
        return Pane::ALL.map(|pane| if pane == focused { body } else { Rect::default() });
    }
    if body.width < SIDE_BY_SIDE {
        return Layout::vertical([Fill(3), Fill(5), Fill(2)]).areas(body);
    }
    let [left, main] = Layout::horizontal([Length((body.width / 8 * 3).min(60)), Fill(1)]).areas(body);
    let [clauses, components] = Layout::vertical([Fill(5), Fill(3)]).areas(left);
    [clauses, main, components]
}
