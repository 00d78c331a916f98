//! The program in a real terminal: keys, the mouse, signals, job control, floods of input, and every way out.
#![cfg(all(feature = "cli", unix))]

mod pty;

use pty::{CTRL_C, CTRL_D, CTRL_Z, ESC, Face, Home, PROGRAM, Terminal, grid, pasted};
use rustix::process::Signal;

const SHELL_PROMPT: &str = "shell>";

fn with_conflict(terminal: Terminal) -> Terminal {
    terminal.send("a -> b\ra\r!b\r");
    terminal.wait_for("unsatisfiable");
    terminal
}

fn home_with_grid() -> Home {
    let home = Home::new();
    home.write("grid.2sat", &grid());
    home
}

fn start_search(terminal: &Terminal) {
    terminal.send("count --time-limit 600\r");
    terminal.wait_for(" stops)");
}

fn many_lines() -> String {
    (1..=20_000).map(|number| format!("!x{number}\n")).collect()
}

/// A shell with job control, in which the line has started the program.
fn shell_running(home: &Home, line: &str) -> Terminal {
    let mut command = home.command("sh", &["-i"]);
    command.env("PS1", SHELL_PROMPT);
    command.env("TWOSAT", PROGRAM);
    let terminal = Terminal::spawn(command);
    terminal.wait_for(SHELL_PROMPT);
    terminal.send(&format!("{line}\r"));
    terminal.wait_for("twosat");
    terminal.wait_until("it reads keys", |terminal| terminal.screen().bracketed_paste());
    terminal
}

fn suspend(terminal: &Terminal) {
    let mark = terminal.mark();
    terminal.send(CTRL_Z);
    terminal.wait_for_output(mark, SHELL_PROMPT);
    assert!(!terminal.screen().alternate_screen());
    // Where `sh` is bash, its own line editor has the terminal now.
    terminal.send("echo is $((6 * 7)); read reply\r");
    terminal.wait_for_output(mark, "is 42");
    terminal.assert_restored();
    let mark = terminal.mark();
    terminal.send("\r");
    terminal.wait_for_output(mark, SHELL_PROMPT);
}

#[test]
fn a_conflict_is_typed_and_switched_off_and_the_terminal_is_restored() {
    let home = Home::new();
    let mut terminal = with_conflict(home.start(Face::Panes, &[]));
    let taken = terminal.disorder();
    assert!(["termios", "alternate screen", "mouse", "bracketed paste"].iter().all(|part| taken.contains(part)));
    terminal.send("\t ");
    terminal.wait_for("(1 off)");
    terminal.wait_for("✓ satisfiable");
    terminal.send("q");
    terminal.assert_ends_well();
}

#[test]
fn keys_that_quit_restore_the_terminal() {
    for (face, keys) in [(Face::Panes, CTRL_D), (Face::Panes, &CTRL_C.repeat(2)), (Face::Repl, CTRL_D)] {
        let home = Home::new();
        let mut terminal = home.start(face, &[]);
        terminal.send(keys);
        terminal.assert_ends_well();
    }
}

#[test]
fn fatal_signals_restore_the_terminal() {
    for (face, signal) in [(Face::Panes, Signal::TERM), (Face::Panes, Signal::INT), (Face::Repl, Signal::TERM)] {
        let home = Home::new();
        let mut terminal = home.start(face, &["-e", "a | b"]);
        if face == Face::Panes {
            terminal.send("\t");
            terminal.wait_until("the cursor is hidden", |terminal| terminal.screen().hide_cursor());
        }
        terminal.signal(signal);
        assert!(terminal.finish().signal().is_some());
        terminal.assert_restored();
    }
}

#[test]
fn the_panes_follow_the_size_of_the_terminal() {
    let home = Home::new();
    let mut terminal = with_conflict(home.start(Face::Panes, &[]));
    for (rows, columns) in [(24, 80), (20, 40), (5, 12), (2, 3), (1, 1), (1, 100), (25, 1), (0, 0), (50, 200)] {
        let mark = terminal.mark();
        terminal.resize(rows, columns);
        terminal.wait_until("it is drawn again", |terminal| terminal.mark() > mark);
        home.state_of(&terminal);
    }
    terminal.wait_until("the width is used", |terminal| terminal.screen().rows(190, 10).any(|row| !row.is_empty()));
    terminal.wait_for("unsatisfiable");
    terminal.quit();
}

/// The parameters of the sequences that set a colour.
fn colours(output: &str) -> Vec<u8> {
    let styles = output.split("\x1b[").filter_map(|rest| Some(rest.split_once('m')?.0));
    let codes = styles.filter_map(|style| style.split(';').map(|code| code.parse().ok()).collect::<Option<Vec<u8>>>());
    codes.flatten().filter(|code| matches!(code, 30..=38 | 40..=48 | 90..=107)).collect()
}

#[test]
fn no_color_sends_no_colours() {
    for face in Face::BOTH {
        for (value, is_coloured) in [("", true), ("1", false)] {
            let home = Home::new();
            let mut command = home.twosat(face, &[]);
            command.env("NO_COLOR", value);
            let mut terminal = with_conflict(Terminal::ready(command));
            terminal.quit();
            assert_eq!(!colours(&terminal.output_since(0)).is_empty(), is_coloured, "{face:?}");
        }
    }
}

#[test]
fn ascii_sends_only_ascii() {
    for face in Face::BOTH {
        let home = Home::new();
        let mut terminal = with_conflict(home.start(face, &["--ascii"]));
        // Ctrl-C closes a popup.
        for (line, shown, way_back) in [("help", "atmost", CTRL_C), ("a ->-> b", "error", "")] {
            let mark = terminal.mark();
            terminal.send(&format!("{line}\r"));
            let has_shown = |it: &Terminal| it.text().contains(shown) || it.output_since(mark).contains(shown);
            terminal.wait_until("the reply shows", has_shown);
            terminal.send(if face == Face::Panes { way_back } else { "" });
        }
        // The refused line is back, and Ctrl-D quits only on an empty one.
        terminal.wait_until("the line is back", |it| it.line().contains("> a ->-> b"));
        terminal.send("\x05\x15");
        terminal.quit();
        assert_eq!(terminal.output_since(0).matches(|c: char| !c.is_ascii()).collect::<String>(), "", "{face:?}");
    }
}

#[test]
fn a_click_selects_a_row() {
    let home = Home::new();
    let terminal = home.start(Face::Panes, &["-e", "a | b; c | d; e | f"]);
    let (row, column) = terminal.find("c | d");
    terminal.send(&format!("\x1b[<0;{0};{1}M\x1b[<0;{0};{1}mdi", column + 1, row + 1));
    let state = home.state_of(&terminal);
    assert!(state.contains("a | b") && !state.contains("c | d") && state.contains("e | f"), "{state}");
}

#[test]
fn closing_the_terminal_ends_the_process() {
    for face in Face::BOTH {
        for (setup, is_busy) in [(":", false), ("trap '' HUP", false), ("trap '' HUP", true)] {
            let home = home_with_grid();
            let mut terminal = home.start_after(setup, face, &["grid.2sat"]);
            if is_busy {
                start_search(&terminal);
            }
            terminal.hang_up();
            assert!(!terminal.finish().success());
        }
    }
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_back() {
    // The last is how `cargo run` or a wrapper script starts it: another process is the shell's job.
    for line in ["\"$TWOSAT\"", "\"$TWOSAT\" repl", "sh -c '\"$TWOSAT\"; true'"] {
        let home = Home::new();
        let terminal = shell_running(&home, line);
        for count in 1..=2 {
            terminal.send(&format!("a | b{count}"));
            terminal.wait_for(&format!("a ∨ b{count}"));
            suspend(&terminal);
            terminal.exchange("fg\r");
            assert_eq!(terminal.screen().alternate_screen(), !line.ends_with("repl"));
            terminal.send("\r");
            terminal.wait_for(&format!("#{count}"));
        }
    }
}

#[test]
fn a_search_can_be_suspended_and_then_stopped() {
    for line in ["\"$TWOSAT\" grid.2sat", "\"$TWOSAT\" repl grid.2sat"] {
        let home = home_with_grid();
        let terminal = shell_running(&home, line);
        start_search(&terminal);
        suspend(&terminal);
        let mark = terminal.mark();
        terminal.send("fg\r");
        terminal.wait_for_output(mark, "stops)");
        terminal.send(CTRL_C);
        terminal.wait_until("the search is over", |terminal| !terminal.line().contains("stops)"));
        terminal.send("left | right\r");
        terminal.wait_for("#3121");
    }
}

#[test]
fn a_suspended_session_can_be_killed() {
    for line in ["\"$TWOSAT\"", "\"$TWOSAT\" repl"] {
        let home = Home::new();
        let terminal = shell_running(&home, line);
        suspend(&terminal);
        terminal.send("kill %1; bg; while kill -0 %1; do sleep 0.1; done; echo is $((7 * 8))\r");
        terminal.wait_for("is 56");
        assert!(!terminal.screen().alternate_screen());
    }
}

#[test]
fn ctrl_z_does_nothing_where_no_shell_could_continue() {
    for face in Face::BOTH {
        let home = Home::new();
        let terminal = home.start(face, &[]);
        terminal.send(CTRL_Z);
        with_conflict(terminal).quit();
    }
}

#[test]
fn a_paste_of_twenty_thousand_lines_is_one_step() {
    for face in Face::BOTH {
        let home = Home::new();
        let terminal = home.start(face, &["-e", "a | b"]);
        let before = home.state_of(&terminal);
        terminal.send(&pasted(&many_lines()));
        terminal.send(if face == Face::Repl { "\r" } else { "" });
        assert_eq!(home.state_of(&terminal).lines().count(), before.lines().count() + 20_000);
        terminal.send("undo\r");
        assert_eq!(home.state_of(&terminal), before);
    }
}

/// It starts on the grid, since a small formula gets a remark on each line, which is slow in a debug build.
fn type_twenty_thousand_lines(face: Face) {
    let home = home_with_grid();
    let terminal = home.start(face, &["grid.2sat"]);
    terminal.send(&many_lines().replace('\n', "\r"));
    let typed = home.state_of(&terminal);
    let arrived: Vec<&str> = typed.lines().filter(|line| line.starts_with('!')).collect();
    assert_eq!(arrived.len(), 20_000);
    assert!(arrived.iter().zip(1..).all(|(line, number)| *line == format!("!x{number}")));
}

#[test]
fn a_burst_of_twenty_thousand_lines_arrives_in_the_panes() {
    type_twenty_thousand_lines(Face::Panes);
}

#[test]
fn a_burst_of_twenty_thousand_lines_arrives_in_the_repl() {
    type_twenty_thousand_lines(Face::Repl);
}

#[test]
fn a_long_search_shows_progress_and_stops_with_the_session_intact() {
    for (face, key) in [(Face::Panes, ESC), (Face::Panes, CTRL_C), (Face::Repl, CTRL_C)] {
        let home = home_with_grid();
        // In a session of its own, since a slow save shows progress too.
        let before = home.state_of(&home.start(face, &["grid.2sat"]));
        let mut terminal = home.start(face, &["grid.2sat"]);
        start_search(&terminal);
        terminal.resize(3, 10);
        terminal.resize(30, 100);
        terminal.send(key);
        terminal.wait_for("topped");
        terminal.wait_for_no(" stops)");
        assert_eq!(home.state_of(&terminal), before);
        terminal.quit();
    }
}

#[test]
fn a_long_loop_shows_progress_and_stops_with_nothing_added() {
    for (face, key) in [(Face::Panes, ESC), (Face::Repl, CTRL_C)] {
        let home = Home::new();
        home.write("plan.2sat", "a -> b\n");
        let before = home.state_of(&home.start(face, &["plan.2sat"]));
        let mut terminal = home.start(face, &["plan.2sat"]);
        terminal.send("for i, j in 1..14000 where i % 7 + j % 9 + i * j / 3 < 9: p[i]\r");
        terminal.wait_for("expanding a loop: ");
        terminal.send(key);
        terminal.wait_for("topped");
        terminal.wait_for_no(" stops)");
        assert_eq!(home.state_of(&terminal), before);
        terminal.quit();
    }
}

#[test]
fn keys_typed_during_a_search_wait_for_it_in_the_panes() {
    let home = home_with_grid();
    let terminal = home.start(Face::Panes, &["grid.2sat"]);
    start_search(&terminal);
    terminal.send("left | right\r");
    terminal.wait_for(" stops) · 13 keys kept");
    terminal.send(CTRL_C);
    terminal.wait_for("3,121 constraints");
}

#[test]
fn a_watched_file_shows_its_edits_and_a_broken_one_keeps_the_formula() {
    for face in Face::BOTH {
        let home = Home::new();
        home.write("plan.2sat", "a -> b\n");
        let terminal = home.start(face, &["--watch", "plan.2sat"]);
        // The REPL looks at the files when a line is entered, be it empty.
        let edit = |terminal: &Terminal, text, shown| {
            home.write("plan.2sat", text);
            terminal.send(if face == Face::Repl { "\r" } else { "" });
            terminal.wait_for(shown);
        };
        edit(&terminal, "a -> b\na\n!b\n", "unsatisfiable");
        let good = home.state_of(&terminal);
        edit(&terminal, "a -> b\na | | b\n", "plan.2sat:2");
        assert_eq!(home.state_of(&terminal), good);
        edit(&terminal, "a -> b\nb -> mended\n", "2 constraints");
        assert!(home.state_of(&terminal).contains("mended"));
    }
}

#[test]
fn a_line_that_is_not_utf8_is_refused_in_the_panes() {
    let lines: [&[u8]; 6] = [
        b"\xaca | b\r",
        b"a | caf\xe9\r",
        b"a | \"\xe9\" # \xe9t\xe9\r",
        b"a |\r\xacb\r",
        b"\x1b[200~a | b # \xac\x1b[201~\r",
        b"\x1b[200~a | b\rc # \xac\rlist\r\x1b[201~",
    ];
    for line in lines {
        let home = Home::new();
        let terminal = home.start(Face::Panes, &["-e", "kept"]);
        let before = home.state_of(&terminal);
        terminal.send_bytes(line);
        terminal.wait_for("not UTF-8");
        assert_eq!(home.state_of(&terminal), before, "{}", line.escape_ascii());
    }
}

#[test]
fn esc_and_a_quick_command_leave_the_pane_and_run_the_command() {
    let home = Home::new();
    let terminal = home.start(Face::Panes, &["-e", "a | b; c | d; e | f"]);
    terminal.send(&format!("\t{ESC}drop 2\r"));
    let state = home.state_of(&terminal);
    assert!(state.contains("a | b") && !state.contains("c | d") && state.contains("e | f"), "{state}");
}

#[test]
fn esc_and_a_quick_line_stop_a_search_and_enter_the_line() {
    let home = home_with_grid();
    let terminal = home.start(Face::Panes, &["grid.2sat"]);
    start_search(&terminal);
    terminal.send(&format!("{ESC}left | right\r"));
    terminal.wait_for("#3121  left ∨ right");
}

#[test]
fn lines_typed_after_a_view_are_not_hotkeys() {
    let home = Home::new();
    let terminal = home.start(Face::Panes, &["-e", "a | b; c | d"]);
    terminal.send("graph\rx1 | x2\rtrace\rdrop 2\rhelp\rq | r\r");
    let state = home.state_of(&terminal);
    assert!(["a | b", "x1 | x2", "q | r"].iter().all(|line| state.contains(line)), "{state}");
    assert!(!state.contains("c | d"), "{state}");
}
