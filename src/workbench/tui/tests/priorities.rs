//! The keys for priorities, the list of fixes, and the best model.

use super::*;
use crate::logic::{Priority, State, Weight};

impl Driver<'_> {
    fn priorities(&self) -> Vec<Priority> {
        self.session().formula().constraints().map(|it| it.priority).collect()
    }

    fn off(&self) -> Vec<u32> {
        self.session()
            .formula()
            .constraints()
            .filter(|it| it.state == State::Off)
            .map(|it| it.id.number() as _)
            .collect()
    }

    /// The wishes that the session's model breaks are those that the panes mark.
    fn given_up(&self) -> Vec<u32> {
        let (formula, model) = (self.session().formula(), self.session().workspace().model().unwrap());
        let on = formula.constraints().filter(|it| it.state == State::On);
        let broken: Vec<_> = on.filter(|it| !it.clauses.iter().all(|&c| model.satisfies(c))).map(|it| it.id).collect();
        assert_eq!(broken, self.app.context().analysis.given_up());
        broken.iter().map(|id| id.number() as _).collect()
    }
}

#[test]
fn keys_set_a_priority_and_only_a_change_is_an_undo_step() {
    let weight = |weight| Weight::new(weight).unwrap();
    with_panes((80, 24), |panes| {
        assert_eq!(panes.press("a | b\n\t++").priorities(), [Priority::Plain(weight(3))]);
        assert_eq!(panes.press("ww-").priorities(), [Priority::Wish(weight(2))]);
        assert!(panes.press("mm+").screen().contains("A must has no weight"));
        assert_eq!(panes.press("uuu").priorities(), [Priority::Plain(weight(3))]);
        assert_eq!(panes.press("mp--").priorities(), [Priority::Plain(Weight::ZERO)]);
    });
}

#[test]
fn the_fixes_come_cheapest_first_and_then_round_again() {
    let fixes = [("", [2, 9]), ("o", [1, 9]), ("oo", [2, 7]), ("ooo", [1, 7]), ("oooo", [2, 9]), ("ooO", [1, 9])];
    for (keys, off) in fixes {
        with_panes((80, 24), |panes| {
            assert_eq!(panes.press("example release\n\tf").press(keys).press("\n").off(), off)
        });
    }
}

#[test]
fn what_a_typed_question_spares_is_spared_by_the_keys_that_follow() {
    for (keys, off) in [("o\n", [1, 7]), ("oo\n", [2, 7]), ("m\n", [1, 7]), ("++\n", [1, 7])] {
        with_panes((80, 24), |panes| {
            assert_eq!(panes.press("example release\nfix --keep 9\n\t").press(keys).off(), off, "{keys}");
        });
    }
}

#[test]
fn the_model_follows_the_wishes_as_they_change() {
    with_panes((80, 24), |panes| {
        assert_eq!(panes.press("example seating\n").given_up(), [5, 8]);
        assert_eq!(panes.press("\t/#5\n++").given_up(), [4, 8]);
        assert_eq!(panes.press("uu⎋assume fay\n").given_up(), [5, 7]);
        assert!(panes.press("off 4-8\n").given_up().is_empty() && !panes.screen().contains("best model"));
    });
}

#[test]
fn a_model_that_was_asked_for_stays_on_show() {
    with_panes((80, 24), |panes| {
        let screen = panes.press("a -> b, c | d\nbest --max\n⎋").screen();
        assert!(screen.contains("4 of 4") && !screen.contains("  false"), "{screen}");
        assert!(!panes.press("!c\n").screen().contains("4 of 4"));
    });
}

#[test]
fn esc_ends_the_search_in_the_background_with_the_best_so_far() {
    let mut rng = Rng::with_seed(1);
    // Far too dense for any proof.
    let text =
        (0..3_000).map(|k| format!("prefer v{} {} v{}\n", rng.u8(..128), ["==", "!="][k % 2], rng.u8(128..))).collect();
    let mut session = Session::new(Settings { time_limit: Some(Duration::MAX), ..Settings::INTERACTIVE });
    let app = App::new(&mut session, History::default(), Theme::Colour, Glyphs::Unicode).unwrap();
    let mut panes = Driver { app, size: (200, 24) };
    panes.send(Event::Paste(text));
    panes.app.analyse();
    while panes.app.context().analysis.best.is_none() {
        panes.app.receive_analysis(Duration::from_millis(10));
    }
    let screen = panes.screen();
    assert!(screen.contains("The best model so far") && screen.contains("Esc stop the search"), "{screen}");
    panes.send(Event::Key(KeyCode::Esc.into()));
    let screen = panes.settle().screen();
    assert!(screen.contains("You ended the search") && !screen.contains("optimal"), "{screen}");
    assert!(!panes.given_up().is_empty());
}
