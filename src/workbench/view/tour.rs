//! What the tour says at each stage.

use crate::report::{Page, Tag};
use crate::workbench::session::tour::TourStage;

const STAGES: usize = TourStage::Done as usize;

/// Where the user's keys go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Seat {
    Repl,
    InputLine,
    Pane,
}

/// The lesson and the key of a stage that the panes do by a key.
fn by_key(stage: TourStage, seat: Seat) -> Option<(&'static str, &'static str)> {
    Some(match (stage, seat) {
        (TourStage::Panes, Seat::InputLine) => (
            "The arrows lead from a literal to its opposite and back. On an empty line, one key enters the panes.",
            "Tab",
        ),
        (TourStage::Fix, Seat::Pane) => (
            "Tab goes through the panes: your rules, the reason, the components. The arrows move, Esc goes back, and letters act. Ask for a way out.",
            "f",
        ),
        (TourStage::Mend, Seat::Pane) => ("Without what `f` shows, the rest can all hold. Switch it off.", "Enter"),
        _ => return None,
    })
}

pub fn stage(page: &mut Page, stage: TourStage, seat: Seat) {
    let typed = match stage {
        TourStage::FirstRule => (
            "Plan a dinner (`undo` mends a slip, `tour stop` leaves). A name is true if that guest comes. Ann comes only with Bob.",
            "ann -> bob",
        ),
        TourStage::SecondRule => (
            "That became a clause: Ann stays home, or Bob comes. Now Bob avoids Cy, and `!` means not.",
            "bob -> !cy  # they quarrelled",
        ),
        TourStage::Fact => ("It is satisfiable: even an empty table keeps both rules. Now insist on Ann.", "ann"),
        TourStage::Why => ("That left no choice: their three values are forced. Ask why Cy cannot come.", "why !cy"),
        TourStage::Break => ("Each step cites one of your rules. Now invite Cy all the same.", "cy"),
        TourStage::Explain => ("No guest list works any more: it is unsatisfiable. Ask for the reason.", "explain"),
        TourStage::Graph => {
            ("Those rules conflict, and you can check each step. See the same steps as arrows.", "graph cycle")
        }
        TourStage::Panes => (
            "The arrows lead from a literal to its opposite and back. Literals that imply each other form a component.",
            "components",
        ),
        TourStage::Fix => {
            ("One component holds a literal and its opposite, so no model exists. Ask for a way out.", "fix")
        }
        TourStage::Mend => ("Without that, the rest can all hold. Drop it.", "fix --apply"),
        TourStage::Done => {
            page.put(Tag::Fresh, "Tour done  ").hang(2);
            page.line(Tag::Plain, "It is satisfiable again. `undo` brings the conflict back, `example` has more, and `help` lists the rest.");
            return;
        }
    };
    let pressed = by_key(stage, seat);
    let (lesson, next) = pressed.unwrap_or(typed);
    let verb = match (pressed, seat) {
        (Some(_), _) => "  Press:  ",
        (None, Seat::Pane) => "  Press i, and type:  ",
        (None, _) => "  Type:  ",
    };
    page.put(Tag::Fresh, &format!("Tour {}/{STAGES}  ", stage as usize + 1)).hang(2).line(Tag::Plain, lesson);
    page.plain(verb).line(Tag::Key, next);
}
