//! Screens after real key presses.

mod driver;
mod fuzz;
mod priorities;
mod prompt;
mod room;
mod rules;
mod values;

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;
use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

use self::driver::{Driver, code, with_look, with_panes};
use super::app::App;
use super::keys;
use super::panes::{Panes, SLOTS, Slot};
use crate::report::Glyphs;
use crate::workbench::console::history::History;
use crate::workbench::console::theme::Theme;
use crate::workbench::session::{Session, Settings, commands::table};

/// A test of the screen after some keys.
macro_rules! screens {
    ($($name:ident: $size:expr, $keys:expr;)*) => {$(
        #[test]
        fn $name() {
            with_panes($size, |panes| assert_snapshot!(stringify!($name), panes.press($keys).screen()));
        }
    )*};
}

const CHAIN: &str = "top_table[ann] # she is the mother of the bride
top_table[ann] -> top_table[bob] # he pushes her wheelchair
top_table[bob] -> !top_table[carol] # they have not spoken since the divorce
top_table[carol] | top_table[dev] # somebody has to give the toast
!top_table[dev] # he asked to sit near the door
";
const RING: &str = "garden[ann] != garden[bob] # they were married once
garden[bob] != garden[carol] # he owes her a lot of money
garden[carol] != garden[dev] # rivals at the tennis club
garden[dev] != garden[eve] # she reviewed his novel
garden[eve] != garden[ann] # both want to hold the baby
";

#[test]
fn five_commented_rules_fit_whole_and_each_is_told_once() {
    for rules in [CHAIN, RING] {
        with_panes((80, 24), |panes| {
            let screen = panes.press(rules).screen();
            let pane = |row: &str| Some(row.trim_end().strip_suffix('│')?.rsplit('│').next()?.trim().to_string());
            let told = screen.lines().filter_map(pane).collect::<Vec<_>>().join(" ");
            for comment in rules.lines().filter_map(|rule| rule.split(" # ").nth(1)) {
                assert_eq!(told.matches(comment).count(), 1, "{comment}\n{screen}");
            }
            assert!(told.contains("So ") && told.contains("mends it."), "{screen}");
        });
    }
}

#[test]
fn long_names_stay_apart_wherever_they_are_cut() {
    let [ann, bob] =
        ["ann", "bob"].map(|who| format!("the_seat_that_we_give_to_{who}_on_the_day_of_the_wedding_dinner"));
    for rules in [format!("{ann} -> {bob}\n"), format!("{ann}, {bob} in 1..2\n{ann} < {bob}\n")] {
        for command in ["", "graph components\n"] {
            with_panes((80, 24), |panes| {
                let screen = panes.press(&rules).press(command).screen();
                assert!(screen.contains("ann") && screen.contains("bob"), "{screen}");
            });
        }
    }
}

#[test]
fn a_proof_that_cannot_fit_starts_with_its_conclusion() {
    with_panes((80, 24), |panes| {
        panes.send(Event::Paste((1..22).map(|k| format!("-{k} {}\n", k + 1)).chain(["1\n-22\n".into()]).collect()));
        let screen = panes.settle().screen();
        assert!(screen.contains("As shown below, x") && screen.contains("given "), "{screen}");
    });
}

#[test]
fn the_header_names_no_constraint_outside_the_conflict_on_show() {
    with_panes((80, 24), |panes| {
        let screen = panes.press("example flags\n").screen();
        assert!(screen.contains("one of several") && !screen.contains("since"), "{screen}");
        assert!(panes.press("drop 9\n").screen().contains("unsatisfiable since #6"));
    });
}

screens! {
    empty: (80, 24), "";
    model_with_a_preview: (80, 24), "example first\nx1\nx2 -> !x4";
    a_wrong_line_before_enter: (80, 24), "a | | b";
    a_wrong_line_after_enter: (80, 24), "a -> b\n(a | b & (c & d))]\n";
    a_step_lights_its_constraint_and_component: (80, 24), "example conflict\n\t\t↓";
    a_component_lights_its_steps: (80, 24), "example conflict\n\t\t\t⇱↓";
    the_constraint_just_added: (80, 24), "a -> b # why not\nb -> c\na\n!c\n";
    a_fix_previewed: (80, 24), "example flags\n\tf";
    why_on_a_value: (80, 24), "example timetable\n\t\t↓↓\n";
    a_flip: (80, 24), "example labels\n\t\t ";
    ordered_values: (80, 24), "example sums\nrain\nslot in {am, pm}";
    ordered_values_in_conflict: (80, 24), "a, b in 1..3\na + 2 <= b\nb < a + 1\n";
    assumptions: (80, 24), "a -> b, c | d\nassume c a !b\n";
    help: (80, 24), "?";
    the_picker: (80, 24), "example\n↓";
    stacked: (50, 30), "example conflict\n";
    tiny: (30, 7), "example conflict\n";
    wide: (160, 50), "example party\n\t↓";
    zoomed: (80, 24), "example party\n\tz";
    wide_characters: (80, 24), "상근 -> \"e\u{301}\u{1b}[2J\"  # \u{7}\n日本語の名前 | 상근\n\t";
    graph_components: (80, 24), "example components\ngraph\n";
    graph_cycle: (160, 50), "example conflict\n\t\tg";
    graph_literals: (80, 24), "example components\ngraph all\n";
    graph_literals_of_a_conflict: (120, 35), "example conflict\n\t\tggg";
    graph_neighbours: (80, 24), "example first\ngraph x2\n⇨";
    trace_tarjan: (80, 24), "example components\ntrace\n⇟⇨⇨⇦";
    trace_closure: (160, 50), "example conflict\ntrace\n\ttt⇟⇟";
    priorities_and_the_cheapest_fix: (80, 24), "example release\n\tf";
    the_next_fix: (120, 35), "example release\n\tfo";
    a_constraint_kept_from_a_fix: (80, 24), "example release\n\tf↓m";
    no_fix_for_musts: (80, 24), "must a, !b\na -> b\n\tfm";
    the_best_model: (80, 24), "example seating\n\t\t";
    why_a_wish_is_given_up: (80, 24), "example seating\n\t\ty";
    best_with_its_reasons: (120, 35), "example towns\n\tb";
    rules_closed: (80, 24), "example banquet\n\t↓↓↓↓↓";
    a_rule_opened_at_its_conflict: (80, 24), "example banquet\n\t]]]]";
    a_fix_inside_a_rule: (120, 35), "example banquet\n\tf";
    five_rules_in_a_chain: (80, 24), CHAIN;
    five_rules_in_a_ring: (80, 24), RING;
    five_rules_with_more_room: (120, 35), RING;
    a_chase_is_folded: (80, 24), "a, b in 1..100\na < b\nb < a\n";
    a_refused_line_with_a_suggestion: (80, 24), "umbrella | coat\nwhy umbrela -> coat\n";
    help_on_a_form: (120, 35), "help for\n";
    the_tour_in_the_panes: (80, 24), "tour\nann -> bob\nbob -> !cy\nann\nwhy !cy\ncy\nexplain\ngraph cycle\n\t";
    tour: (80, 24), "tour\nann -> bob\n";
}

#[test]
fn space_switches_the_constraint_of_a_step_off_and_on() {
    with_panes((80, 24), |panes| {
        assert!(panes.press("example conflict\n\t\t ").screen().contains("✓ satisfiable"));
        assert!(panes.press(" ").screen().contains("✗ unsatisfiable since #8"));
    });
}

#[test]
fn an_assumption_goes_only_by_a_key_that_says_so() {
    with_panes((80, 24), |panes| {
        let assumed = |panes: &mut Driver| panes.session().formula().assumptions().len();
        let screen = panes.press("a | b\nassume a b\n\t⇲\ne").screen();
        assert!(screen.contains("no text to edit") && screen.contains("Space unassume"), "{screen}");
        assert_eq!(assumed(panes), 2);
        assert_eq!(assumed(panes.press("d ")), 0);
    });
}

#[test]
fn esc_and_a_quick_letter_go_back_and_start_a_line() {
    for place in ["", "\t", "\t\t", "\tz", "\tg", "\tf", "\tx", "\t?", "\t/a", "half a line"] {
        for letter in "dxuq e".chars() {
            with_panes((80, 24), |panes| {
                let revision = panes.press("example conflict\n").press(place).session().workspace().revision();
                assert_eq!(panes.alt(letter).press("rop 2").line(), format!("{letter}rop 2"), "after {place:?}");
                assert_eq!(panes.session().workspace().revision(), revision);
                assert!(panes.app.parts().2.is_none() && panes.state().shows_verdict());
            });
        }
    }
}

#[test]
fn alt_b_and_alt_f_move_by_words_where_there_are_any() {
    with_panes((80, 24), |panes| {
        assert_eq!(panes.alt('b').press("ob | cy").alt('b').press("!").line(), "bob | !cy");
        assert_eq!(panes.press("⇱").alt('f').press("!").line(), "bob | !!cy");
    });
}

#[test]
fn the_line_after_any_typed_command_is_a_line() {
    // These would write files, or end the session.
    let others = table::ALL.iter().map(|it| it.name).filter(|name| !["save", "export", "quit"].contains(name));
    for command in others.chain(["graph cycle", "graph x1", "trace closure", "explain --all", "why x1", "help fix"]) {
        for example in ["first", "conflict"] {
            with_panes((80, 24), |panes| {
                panes.press(&format!("example {example}\n:{command}\n"));
                assert_eq!(panes.state().focus(), None, "{command}");
                // One that lacks its arguments stays, to be completed.
                if panes.line() == format!(":{command}") {
                    panes.press("⎋");
                }
                let before = panes.session().formula().len();
                assert_eq!(panes.press("x1 | quick").line(), "x1 | quick", "{command}");
                assert_eq!(panes.press("\n").session().formula().len(), before + 1, "{command}");
                assert!(panes.app.parts().2.is_none());
            });
        }
    }
}

#[test]
fn a_typed_view_is_driven_from_the_input_line_as_the_footer_says() {
    let views = [
        ("graph x2", "←↑↓→ walk", "⇨"),
        ("trace", "←→ step", "⇨"),
        ("trace", "PgUp PgDn skip", "⇟"),
        ("components", "↑↓ move", "↓"),
        ("models 30", "PgUp PgDn scroll", "⇟"),
        ("help", "PgUp PgDn scroll", "⇟"),
        ("example", "↑↓ move", "↓"),
    ];
    for (command, hint, key) in views {
        with_panes((80, 16), |panes| {
            let home = panes.press("example first\np | q\nr | s\n\n").screen();
            let opened = panes.press(&format!("{command}\n")).screen();
            let footer = opened.lines().last().unwrap();
            assert!(footer.contains(hint) && footer.contains("Esc"), "{opened}");
            assert_ne!(panes.press(key).screen(), opened);
            assert_eq!((panes.state().focus(), panes.line().as_str()), (None, ""), "{command}");
            assert_eq!(panes.press("⎋").screen().lines().last(), home.lines().last());
        });
    }
}

#[test]
fn tab_enters_a_typed_view_and_esc_never_leaves_the_input_line() {
    with_panes((80, 24), |panes| {
        assert_eq!(panes.press("example first\ncomponents\n\t").state().focus(), Some(Slot::Components));
        assert_eq!(panes.press("gitrace\n⎋").state().focus(), None);
        assert_eq!(panes.press("graph\n\t").state().focus(), Some(Slot::Main));
        assert!(panes.press("⎋example\n↓\n").screen().contains("twosat · conflict"));
        assert!(panes.press("?jq").app.parts().2.is_none() && panes.line().is_empty());
    });
}

#[test]
fn a_fix_is_applied_as_one_undo_step() {
    with_panes((80, 24), |panes| {
        assert!(panes.press("example flags\n").screen().contains("one of several"));
        for keys in ["fix --apply\n\t", "f\n"] {
            assert!(panes.press(keys).screen().contains("10 constraints (2 off)"), "{keys}");
            assert!(panes.screen().contains("✓ satisfiable"));
            assert_eq!(panes.press("u").session().formula().off_count(), 0);
        }
    });
}

#[test]
fn the_tour_leads_from_a_first_clause_to_a_fix() {
    with_panes((80, 24), |panes| {
        let mut screen = panes.press("tour\n").screen();
        let mut was_unsatisfiable = false;
        for _ in 0..10 {
            let after = |verb| screen.split(verb).nth(1).and_then(|rest: &str| rest.lines().next());
            let keys = match after("Type:  ") {
                Some(line) => format!("{line}\n"),
                None => after("Press:  ").unwrap().replace("Tab", "\t").replace("Enter", "\n"),
            };
            screen = panes.press(&keys).screen();
            was_unsatisfiable |= screen.contains("✗ unsatisfiable");
        }
        assert!(was_unsatisfiable && screen.contains("Tour done") && screen.contains("✓ satisfiable"), "{screen}");
    });
}

#[test]
fn the_tour_waits_out_a_typo_and_a_slip_of_a_command_gets_a_warning() {
    with_panes((80, 24), |panes| {
        assert!(panes.press("tour\nann -> bbo\n").screen().contains("Tour 1/10"));
        assert!(panes.press("ann -> bob\n").screen().contains("Tour 2/10"));
        assert!(panes.press("hlep\n").screen().contains("the command is `:help`"));
    });
}

#[test]
fn a_number_line_is_found_as_the_file_spells_it() {
    with_panes((80, 24), |panes| {
        panes.press("example conflict\n\t/-4 -5\n");
        assert_eq!(panes.state().selection().constraint().map(|id| id.number()), Some(3));
    });
}

#[test]
fn tab_completes_and_the_arrows_recall() {
    with_panes((80, 24), |panes| {
        let mut line = |keys: &str| panes.press(keys).line();
        assert_eq!(line("rainy \\and\t rainbow\n↑"), "rainy ∧ rainbow");
        assert_eq!(line("↓!r\t"), "!rain");
        assert_eq!(line("\t\t"), "!rainbow");
        assert_eq!(line("⎋:unas\t"), ":unassume");
        assert_eq!(line("⎋load Cargo.to\t"), "load Cargo.toml");
        assert_eq!(line("⎋edit 2\n"), ":edit 2 rainbow");
    });
}

#[test]
fn search_and_the_mouse_move_the_selection() {
    with_panes((80, 24), |panes| {
        let selected = |panes: &mut Driver| panes.state().selection().constraint().map(|id| id.number());
        panes.send(Event::Paste((1..=300).map(|k| format!("v{k} -> v{}  # rule {k}\n", k + 1)).collect()));
        assert_eq!(selected(panes.press("\t/RULE 27\n")), Some(27));
        assert_eq!(selected(panes.press("n")), Some(270));
        assert_eq!(selected(panes.press("N/#150\n")), Some(150));
        assert_eq!(selected(panes.press("⇱").mouse(MouseEventKind::Down(MouseButton::Left), 9, 4)), Some(3));
        assert!(panes.mouse(MouseEventKind::ScrollDown, 9, 4).screen().contains("4–16 of 300"));
        assert_eq!(panes.press("u").session().formula().len(), 0);
    });
}

#[test]
fn a_search_goes_both_ways_round_a_long_list() {
    with_panes((80, 24), |panes| {
        let comment = |k| if [1, 1_200, 1_201, 2_500].contains(&k) { "here" } else { "" };
        panes.send(Event::Paste((1..=2_500).map(|k| format!("a{k} | b # {}\n", comment(k))).collect()));
        let found = ["\t⇱/here\n", "n", "n", "n", "N", "N", "N", "N"]
            .map(|keys| panes.press(keys).state().selection().constraint().unwrap().number());
        assert_eq!(found, [1_200, 1_201, 2_500, 1, 2_500, 1_201, 1_200, 1]);
    });
}

#[test]
fn a_long_chain_unfolds_on_enter() {
    with_panes((100, 60), |panes| {
        panes.send(Event::Paste((1..40).map(|k| format!("-{k} {}\n", k + 1)).chain(["1\n-40\n".into()]).collect()));
        assert!(panes.settle().screen().contains("24 more steps"));
        let unfolded = panes.press("\t\t/more steps\n\n").screen();
        assert!(!unfolded.contains("more steps (") && unfolded.contains("by #20 "), "{unfolded}");
    });
}

#[test]
fn nothing_out_of_date_is_shown() {
    with_panes((80, 24), |panes| {
        assert!(panes.press("a, a -> b\n").screen().contains("2 forced"));
        panes.app.submit("drop 1");
        let screen = panes.screen();
        assert!(!screen.contains("forced") && screen.contains("Working…"), "{screen}");
        assert!(panes.settle().screen().contains("0 forced"));
    });
}

#[test]
fn without_colour_or_unicode_the_selection_still_shows() {
    with_look((80, 24), Theme::Monochrome, Glyphs::Ascii, |panes| {
        let screen = panes.press("example conflict\n\t\t").screen();
        assert!(screen.is_ascii());
        assert_snapshot!("ascii", screen);
        let cells = panes.draw().content;
        assert!(cells.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
        assert!(cells.iter().any(|cell| cell.symbol() == ">" && cell.modifier.contains(Modifier::REVERSED)));
    });
}

#[test]
fn warnings_show_whole_or_in_a_pane_that_scrolls() {
    with_panes((80, 24), |panes| {
        let screen = panes.press("mum_bride, dad_bride, the_groom\nmum_brid, dad_brid, the_grom\n").screen();
        for name in ["mum_brid", "dad_brid", "the_grom"] {
            assert!(screen.contains(&format!("or `\"{name}\"` if they are two")), "{screen}");
        }
        let doubtful = "\"~a\" | a\n\"~b\" | b\n\"~c\" | c\np | q\npvq | r\nqvr\nrain | 7\nrain | 8\nrain | 9\n";
        panes.send(Event::Paste(doubtful.into()));
        assert!(panes.settle().screen().contains("The large pane has 8 messages"));
        assert!(panes.press("⇟⇟⇟⇟").screen().contains("x9"));
    });
}
