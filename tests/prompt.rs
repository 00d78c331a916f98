//! The REPL's line editor in a real terminal.
#![cfg(all(feature = "cli", unix))]

mod pty;

use pty::{CTRL_C, CTRL_D, Face, Home, Terminal, UP, pasted};
use vt100::Color;

#[track_caller]
fn wait_for_line(terminal: &Terminal, text: &str) {
    terminal.wait_until(&format!("the line has {text:?}"), |terminal| terminal.line().contains(text));
}

fn dumb(home: &Home, face: Face) -> Terminal {
    let mut command = home.twosat(face, &[]);
    command.env("TERM", "dumb");
    let terminal = Terminal::spawn(command);
    wait_for_line(&terminal, "›");
    terminal
}

#[test]
fn a_line_is_highlighted_and_hinted_as_it_is_typed() {
    let home = Home::new();
    let terminal = home.start(Face::Repl, &[]);
    terminal.send("rain -> wet");
    wait_for_line(&terminal, "¬rain ∨ wet");
    let (row, column) = terminal.find("-> wet");
    let colour = |column| terminal.screen().cell(row, column).unwrap().fgcolor();
    assert_ne!(colour(column), Color::Default);
    assert_eq!(colour(column + 3), Color::Default);
    // The right arrow takes a hint into the line in other programs.
    assert!(terminal.exchange("\x1b[C\r").contains("#1"));
}

#[test]
fn tab_completes_commands_variables_paths_and_symbols() {
    let home = Home::new();
    home.write("plans/summer.2sat", "a\n");
    let terminal = home.start(Face::Repl, &["-e", "umbrella | coat"]);
    for (keys, line) in [
        (":unas\t", ":unassume"),
        ("coat -> umb\t", "coat -> umbrella"),
        ("load pl\tsu\t", "load plans/summer.2sat"),
        ("coat \\and\t", "coat ∧"),
    ] {
        terminal.send(keys);
        wait_for_line(&terminal, line);
        terminal.exchange(CTRL_C);
    }
}

#[test]
fn history_outlasts_a_session_and_is_shared_with_the_panes() {
    let home = Home::new();
    let mut first = home.start(Face::Repl, &[]);
    first.send(&(0..150).map(|number| format!("old{number} | b\r")).collect::<String>());
    first.wait_for("#150");
    first.kill();
    for face in Face::BOTH {
        let terminal = home.start(face, &[]);
        terminal.send(&UP.repeat(150));
        wait_for_line(&terminal, "old0 | b");
    }
}

#[test]
fn ctrl_c_clears_the_line_and_keeps_the_session() {
    let home = Home::new();
    let terminal = home.start(Face::Repl, &[]);
    terminal.exchange("kept | b\r");
    terminal.exchange(&format!("lost | b{CTRL_C}"));
    terminal.exchange("unfinished ->\r");
    terminal.exchange(CTRL_C);
    assert!(terminal.exchange("next\r").contains("#2"));
    let state = home.state_of(&terminal);
    assert!(state.contains("kept") && !state.contains("lost") && !state.contains("unfinished"), "{state}");
}

#[test]
fn a_statement_goes_on_in_the_next_line() {
    let home = Home::new();
    let terminal = home.start(Face::Repl, &[]);
    terminal.exchange("rain ->\r");
    wait_for_line(&terminal, "..");
    terminal.exchange("wet\r");
    terminal.wait_for("#1  ¬rain ∨ wet");
}

#[test]
fn edit_puts_the_constraint_in_the_line() {
    let home = Home::new();
    let terminal = home.start(Face::Repl, &["-e", "rain -> wet"]);
    terminal.exchange(":edit 1\r");
    wait_for_line(&terminal, ":edit 1 rain -> wet");
    terminal.exchange("ter\r");
    assert!(home.state_of(&terminal).contains("rain -> wetter"));
}

#[test]
fn pasted_control_characters_never_reach_the_terminal() {
    let hazards = ["\x1b]0;", "\x07", "\x0e", "\u{9b}", "\u{202e}"];
    let line = format!("a | b # {}.", hazards.concat());
    let long = format!("{line}{}", " and so on".repeat(300));
    for face in Face::BOTH {
        let home = Home::new();
        let mut terminal = home.start(face, &[]);
        for text in [&line, &long, &format!("{line}\n{line}"), &line.replace('#', "|"), &line.replace("b # ", "\"")] {
            for keys in [&format!("{}\r", pasted(text)), "\r", "list\r"] {
                // Between two prompts it is the terminal itself that echoes.
                if face == Face::Repl { _ = terminal.exchange(keys) } else { terminal.send(keys) }
            }
        }
        terminal.wait_for("a | b");
        terminal.quit();
        let output = terminal.output_since(0);
        assert_eq!(hazards.iter().find(|hazard| output.contains(**hazard)), None, "{face:?}");
    }
}

#[test]
fn a_dumb_terminal_gets_a_plain_prompt() {
    for face in Face::BOTH {
        let home = Home::new();
        let mut terminal = dumb(&home, face);
        terminal.send("rain -> wet\r:edit 1\r");
        terminal.wait_for(":edit 1 rain -> wet");
        terminal.send(CTRL_D);
        terminal.assert_ends_well();
        assert!(!terminal.output_since(0).contains('\x1b'));
    }
}

#[test]
fn no_part_of_a_line_that_is_not_utf8_is_taken() {
    let long = [b"\x1b[200~a\r\xacb\r", "c | d\r".repeat(3_000).as_bytes(), b"\x1b[201~"].concat();
    // What comes at once, and what is typed after it.
    let lines: [(&[u8], &str); 6] = [
        (b"\xac", "a | b\r"),
        (b"\xaca | b\r", "\r"),
        (b"a # caf\xe9 ", "noir\r"),
        (b"a |\r\xac", "b\r"),
        (b"\x1b[200~\xaca | b\x1b[201~", "\r"),
        (&long, "\r"),
    ];
    for (start, rest) in lines {
        let home = Home::new();
        let terminal = home.start(Face::Repl, &["-e", "kept"]);
        let before = home.state_of(&terminal);
        terminal.send_bytes(start);
        wait_for_line(&terminal, "not UTF-8");
        assert!(terminal.exchange(rest).contains("not UTF-8"));
        assert_eq!(home.state_of(&terminal), before, "{rest}");
    }
}

#[test]
fn a_dumb_terminal_refuses_just_the_line_that_is_not_utf8() {
    let home = Home::new();
    let terminal = dumb(&home, Face::Repl);
    terminal.send_bytes(b"c |\r\xaca | b\rnext\r");
    terminal.wait_for("not UTF-8");
    terminal.wait_for("#1  next");
}

#[test]
fn with_wishes_a_reply_points_to_best_in_place_of_a_model() {
    let home = Home::new();
    let terminal = home.start(Face::Repl, &[]);
    terminal.exchange("!a\r");
    terminal.exchange("prefer e\r");
    let text = terminal.text();
    assert!(text.contains("satisfiable: ¬a") && text.contains("satisfiable · `best` weighs the wishes"), "{text}");
    assert!(!text.contains("¬e"), "{text}");
}

#[test]
fn a_refused_line_stays_to_be_mended_and_tab_takes_the_suggestion() {
    for face in Face::BOTH {
        let home = Home::new();
        let terminal = home.start(face, &[]);
        terminal.send("a & & b\r");
        terminal.wait_for("the suggestion");
        terminal.send("\t\rc | | d\r");
        terminal
            .wait_until("the line is back", |it| it.text().contains("`c | d`") && it.text().contains("the suggestion"));
        terminal.wait_until("the cursor is at the fault", |it| it.line().contains("c | | d"));
        terminal.send("\x1b[3~!\r");
        let state = home.state_of(&terminal);
        assert!(state.contains("a\nb\n") && state.contains("c | ! d"), "{state}");
    }
}

#[test]
fn a_statement_of_several_lines_is_one_line_of_the_history() {
    let home = Home::new();
    let terminal = home.start(Face::Repl, &[]);
    terminal.exchange("rain ->  # of course\r");
    terminal.exchange("wet\r");
    terminal.send(UP);
    wait_for_line(&terminal, "rain -> wet  # of course");
}

#[test]
fn a_line_that_was_typed_ahead_stays_out_of_a_refused_one() {
    for face in Face::BOTH {
        let home = Home::new();
        let terminal = home.start(face, &[]);
        terminal.send("a | | b\rnext\r");
        terminal.wait_for("#1  next");
    }
}
