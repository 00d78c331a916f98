//! Draws the three panes.

use ratatui::buffer::Buffer;

use super::paint::{self, Border, Emphasis};
use crate::report::words::grouped;
use crate::report::{Link, Page, Tag};
use crate::workbench::tui::app::{App, MARGINS, Main, Pane};
use crate::workbench::view::View;

pub fn draw(buffer: &mut Buffer, pane: Pane, app: &mut App<'_>) {
    let area = app.areas[pane as usize];
    if area.is_empty() {
        return;
    }
    let (len, is_focused) = (app.len(pane), app.focus == Some(pane));
    let window = app.cursor(pane).window(len, usize::from(area.height).saturating_sub(2));
    let note = match window.len() < len {
        true => format!("{}–{} of {}", grouped(window.start + 1), grouped(window.end), grouped(len)),
        false => String::new(),
    };
    let inside =
        paint::frame(buffer, area, Border { title: &title(pane, app), note: &note, is_focused }, app.theme, app.glyphs);
    let text = paint::indented(inside, 1);
    let (mut page, width, height) =
        (Page::new(app.glyphs), usize::from(area.width).saturating_sub(MARGINS), usize::from(inside.height));
    match (pane, &app.main, app.scene()) {
        (Pane::Main, Main::Trace(playback), _) => playback.draw(app.session.formula(), &mut page, width, height),
        (Pane::Main, Main::Graph(view), Some(scene)) => view.draw(&scene, &mut page, width, height),
        (Pane::Main, Main::Graph(_), None) | (Pane::Components, _, None) => _ = page.line(Tag::Faint, "Working…"),
        _ => {
            app.rows(pane, window.clone(), &mut page);
            paint::rows(buffer, text, &page, app.theme);
            let cursor = app.link_under_cursor(pane);
            for ((row, place), area) in page.rows().zip(window).zip(inside.rows()) {
                let is_at = place == app.cursors[pane as usize].at;
                if is_focused && is_at {
                    paint::emphasise(buffer, area, Emphasis::Cursor);
                } else if if is_focused {
                    cursor != Link::default() && row.link() == cursor
                } else {
                    app.is_lit(pane, row.link())
                } {
                    paint::emphasise(buffer, area, Emphasis::Lit);
                }
            }
            return;
        }
    }
    paint::rows(buffer, text, &page, app.theme);
}

fn title(pane: Pane, app: &App<'_>) -> String {
    match (pane, &app.main) {
        (Pane::Clauses, _) => "Clauses".into(),
        (Pane::Components, _) => "Components".into(),
        (_, Main::Answer(answer)) => answer.title.into(),
        (_, Main::Trace(playback)) => format!("Trace · {}", playback.algorithm().name()),
        (_, Main::Graph(view)) => match view.view() {
            View::Components => "Graph · components",
            View::Cycle => "Graph · cycle",
            View::Neighbours => "Graph · neighbours",
        }
        .into(),
        _ if app.shows_model() => app.analysis.forced.as_ref().map_or("Model".into(), |forced| {
            format!("Model · {} forced, {} free", grouped(forced.count), grouped(app.len(pane) - forced.count))
        }),
        _ if app.session.workspace().model().is_some() => "Welcome".into(),
        _ if app.analysis.is_searching => "Contradiction · seeking a smaller one…".into(),
        _ if app
            .analysis
            .explanation
            .as_ref()
            .is_some_and(|explanation| explanation.outlook == crate::explain::Outlook::More) =>
        {
            "Contradiction · one of several".into()
        }
        _ => "Contradiction".into(),
    }
}
