//! What the tour says at each stage.

use crate::report::{Page, Tag};
use crate::workbench::session::tour::TourStage;

const STAGES: usize = 8;

pub fn stage(page: &mut Page, stage: TourStage) {
    let (lesson, next) = match stage {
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
        TourStage::Fix => ("Those rules conflict, and you can check each step. Ask for a way out.", "fix"),
        TourStage::Mend => ("Without that, the rest can all hold. Drop it.", "fix --apply"),
        TourStage::Done => {
            page.put(Tag::Fresh, "Tour done  ").hang(2);
            page.line(Tag::Plain, "It is satisfiable again. `undo` brings the conflict back, `graph` draws it, `example` has more, and `help` lists the rest.");
            return;
        }
    };
    page.put(Tag::Fresh, &format!("Tour {}/{STAGES}  ", stage as usize + 1)).hang(2).line(Tag::Plain, lesson);
    page.plain("  Type:  ").line(Tag::Key, next);
}
