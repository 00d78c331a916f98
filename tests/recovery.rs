//! The journal: work outlasts a crash, and a journal that cannot be kept does not stop the work.
#![cfg(all(feature = "cli", unix))]

mod pty;

use std::fs;
use std::path::Path;

use pty::{Face, Home, PROGRAM, Terminal, eventually, pasted};

const OFFER: &str = ":resume";
const WARNING: &str = "cannot keep a journal";
const FORMAT_1: &str = include_str!("journals/format-1.journal");
const LEFTOVER: &str = "state/twosat/1-1.journal";

/// A session that has answered these lines, the last of which adds this constraint.
fn working(home: &Home, face: Face, keys: &str, last: &str) -> Terminal {
    let terminal = home.start(face, &[]);
    terminal.send(keys);
    terminal.wait_for(last);
    terminal
}

fn resumed_state(home: &Home) -> String {
    let mut terminal = home.start(Face::Repl, &["--resume"]);
    let state = home.state_of(&terminal);
    terminal.quit();
    state
}

fn is_offered(home: &Home) -> bool {
    home.start(Face::Repl, &[]).text().contains(OFFER)
}

/// The state now, after a redo, and after each undo until nothing is left.
fn history(home: &Home, terminal: &Terminal) -> Vec<String> {
    let mut states = vec![home.state_of(terminal)];
    for line in ["redo\r"].into_iter().chain(["undo\r"; 20]) {
        terminal.send(line);
        states.push(home.state_of(terminal));
    }
    states
}

/// Makes every kind of change, and then alters the files that were loaded.
fn work_in_every_way(home: &Home, face: Face) -> Terminal {
    home.write("first.2sat", "opened | early\n");
    home.write("plan.cnf", "p cnf 2 1\n1 2 0\n");
    let terminal = home.start(face, &["first.2sat"]);
    terminal.send("example party\rload plan.cnf\r");
    home.state_of(&terminal);
    home.write("plan.cnf", "p cnf 3 2\n1 2 0\n-2 3 0\n");
    terminal.send("reload\r-1 3\rrain ->\rwet # a comment\rnot | | well\redit 1 sun | rain\roff 2\rdrop 3\r");
    terminal.send(&format!("{}\r{}\r", pasted("p | q\nq | r\n"), pasted("s | t\n:off 4\nt | u\n")));
    terminal.send("v; !v\rfix --apply\rassume rain\rregret\rundo\r");
    home.state_of(&terminal);
    home.write("plan.cnf", "something else");
    fs::remove_file(home.path("first.2sat")).unwrap();
    terminal
}

#[test]
fn every_answered_line_is_restored_with_its_undo_history() {
    // A fix switches constraints off in the panes, and drops them in the REPL.
    let [in_panes, in_repl] = Face::BOTH.map(|face| {
        let home = Home::new();
        history(&home, &work_in_every_way(&home, face))
    });
    assert!(in_panes[1].contains("regret") && in_panes.iter().any(|state| state.contains("opened | early")));
    for (face, arguments, keys) in
        [(Face::Panes, &["--resume"][..], ""), (Face::Repl, &["--resume"], ""), (Face::Panes, &[], ":resume\r")]
    {
        let home = Home::new();
        work_in_every_way(&home, face).kill();
        let terminal = home.start(face, arguments);
        terminal.send(keys);
        let expected = if face == Face::Panes { &in_panes } else { &in_repl };
        assert_eq!(&history(&home, &terminal), expected, "{face:?} {arguments:?}");
    }
}

#[test]
fn rules_and_what_was_made_of_them_are_restored() {
    let keys =
        "let n = 3\rfor i in 1..n: p[i] # no {i}\r:off 2\r:edit rule 1 for i in 0..n: !p[i]\r:wish rule 4\r:edit 7 q\r";
    let (home, other) = (Home::new(), Home::new());
    let expected = history(&other, &working(&other, Face::Repl, keys, "Changed #7"));
    assert!(expected[0].contains("for i in 0..n: !p[i]"), "{}", expected[0]);
    working(&home, Face::Repl, keys, "Changed #7").kill();
    assert_eq!(history(&home, &home.start(Face::Repl, &["--resume"])), expected);
}

#[test]
fn work_is_offered_back_after_a_kill_or_a_closed_terminal() {
    for face in Face::BOTH {
        for end in [Terminal::kill, Terminal::hang_up] {
            let home = Home::new();
            let mut terminal = home.start_after("trap '' HUP", face, &[]);
            terminal.send("rain -> wet\r");
            terminal.wait_for("#1");
            end(&mut terminal);
            terminal.finish();
            let next = home.start(face, &[]);
            next.wait_for(OFFER);
            next.send(":resume\r");
            assert!(home.state_of(&next).contains("rain -> wet"));
        }
    }
}

/// The test runs its own binary, where it is the whole program beside a thread that panics. Its name is the one
/// argument, which the test runner takes as a filter and the program as a file.
#[test]
fn a_panic_restores_the_terminal_and_keeps_the_work() {
    const NAME: &str = "a_panic_restores_the_terminal_and_keeps_the_work";
    if let Some(trigger) = std::env::var_os("PANIC_AT_FILE") {
        std::thread::spawn(move || assert!(!eventually(|| Path::new(&trigger).exists()), "on purpose"));
        twosat::program::main();
        return;
    }
    let home = Home::new();
    home.write(NAME, "");
    let mut command = home.command(std::env::current_exe().unwrap(), &[NAME]);
    command.env("PANIC_AT_FILE", home.path("now"));
    command.env("RUST_TEST_NOCAPTURE", "1");
    let mut terminal = Terminal::ready(command);
    terminal.send("rain -> wet\r\t");
    terminal.wait_for("#1");
    assert!(terminal.screen().alternate_screen());
    home.write("now", "");
    assert_eq!(terminal.finish().exit_code(), 101);
    terminal.assert_restored();
    terminal.wait_for("on purpose");
    assert!(is_offered(&home));
    assert!(resumed_state(&home).contains("rain -> wet"));
}

#[test]
fn work_that_was_quit_is_kept_unless_it_was_saved_and_is_not_offered() {
    let home = Home::new();
    let mut terminal = working(&home, Face::Panes, "rain -> wet\r", "#1");
    terminal.quit();
    terminal.wait_for("--resume");
    assert!(!is_offered(&home));
    assert!(resumed_state(&home).contains("rain -> wet"));
    assert!(home.journals().is_empty());
    working(&home, Face::Panes, &pasted("a | b\n:save kept.2sat\n"), "kept.2sat").quit();
    assert!(home.journals().is_empty());
}

#[test]
fn a_torn_last_line_is_left_out_and_the_journal_goes_on() {
    let home = Home::new();
    home.write(LEFTOVER, &format!("{FORMAT_1}{{\"statement\":\"torn"));
    let mut terminal = home.start(Face::Repl, &["--resume"]);
    terminal.exchange("later\r");
    assert!(!terminal.text().contains("warning"));
    terminal.kill();
    let state = resumed_state(&home);
    assert!(state.contains("coat") && state.contains("later") && !state.contains("torn"), "{state}");
}

#[test]
fn a_damaged_journal_is_restored_up_to_the_damage_and_goes_on() {
    let home = Home::new();
    let damaged = format!("{FORMAT_1}nonsense\n{{\"statement\":\"beyond\"}}\n");
    home.write(LEFTOVER, &damaged);
    let mut terminal = home.start(Face::Repl, &["--resume"]);
    terminal.wait_for("damaged");
    terminal.exchange("later\r");
    terminal.kill();
    let state = resumed_state(&home);
    assert!(state.contains("coat") && state.contains("later") && !state.contains("beyond"), "{state}");
    assert!(!is_offered(&home));
    assert!(home.journals().iter().any(|path| fs::read_to_string(path).unwrap() == damaged));
}

#[test]
fn two_sessions_at_once_keep_apart() {
    let home = Home::new();
    let mut first = working(&home, Face::Panes, "left\r", "#1");
    let mut second = home.start(Face::Repl, &[]);
    assert!(!second.text().contains(OFFER));
    assert!(second.exchange(":resume\r").contains("no earlier work"));
    second.exchange("right\r");
    first.send("left -> more\r");
    first.wait_for("#2");
    first.kill();
    second.kill();
    let resumed = [home.start(Face::Repl, &["--resume"]), home.start(Face::Panes, &["--resume"])];
    let [newer, older] = resumed.each_ref().map(|terminal| home.state_of(terminal));
    let (one, two) = if newer.contains("right") { (older, newer) } else { (newer, older) };
    assert!(one.contains("left -> more") && !one.contains("right"), "{one}");
    assert!(two.contains("right") && !two.contains("more"), "{two}");
}

#[test]
fn scripts_and_batch_commands_keep_no_journal() {
    let home = Home::new();
    let script = "echo 'a | b' | \"$0\" repl; echo 'a | b' | \"$0\"; \"$0\" solve -e 'a | b'";
    assert_eq!(Terminal::spawn(home.command("sh", &["-c", script, PROGRAM])).finish().exit_code(), 10);
    assert!(!home.path("state").exists());
}

#[test]
fn a_journal_of_format_1_is_resumed() {
    let home = Home::new();
    home.write(LEFTOVER, FORMAT_1);
    let terminal = home.start(Face::Repl, &["--resume"]);
    let states = history(&home, &terminal);
    for text in ["rain -> wet", "wet -> cold", "the warm one", "x1 | x2", "rain | sun", "assume"] {
        assert!(states[0].contains(text), "{text} is not in {}", states[0]);
    }
    assert!(!states[0].contains("regret") && states[1].contains("regret"));
    assert!(!states[3].contains("sun") && states[3].contains("x1 | x2"), "merged steps are undone as one");
}

#[test]
fn a_journal_of_a_newer_format_is_refused_and_left_alone() {
    let home = Home::new();
    let newer = "{\"twosat journal\":3}\n{\"statement\":\"a\"}\n";
    home.write(LEFTOVER, newer);
    let mut terminal = Terminal::spawn(home.twosat(Face::Panes, &["--resume"]));
    assert_eq!(terminal.finish().exit_code(), 1);
    terminal.wait_for("newer twosat");
    assert_eq!(fs::read_to_string(home.path(LEFTOVER)).unwrap(), newer);
}

#[test]
fn a_journal_that_cannot_be_kept_warns_once_and_the_work_goes_on() {
    // A file where the folder should be stops even root. An unset HOME would mean the tester's own.
    for setup in ["ulimit -f 0", "ulimit -f 1", ": > state", "unset XDG_STATE_HOME; HOME=\"$HOME/gone\""] {
        let home = Home::new();
        let mut terminal = home.start_after(setup, Face::Repl, &[]);
        terminal.send(&(1..=60).map(|number| format!("a{number} | b\r")).collect::<String>());
        terminal.wait_for("#60");
        assert!(!is_offered(&home), "{setup}: the session still runs");
        terminal.quit();
        let output = terminal.output_since(0);
        assert_eq!((output.matches("warning").count(), output.matches(WARNING).count()), (1, 1), "{setup}");
        assert!(!output.contains("--resume") && !is_offered(&home) && !home.path("gone").exists(), "{setup}");
    }
}

#[test]
fn the_panes_warn_once_too() {
    let home = Home::new();
    let mut terminal = home.start_after("ulimit -f 0", Face::Panes, &[]);
    terminal.send("a | b\r");
    terminal.wait_for(WARNING);
    terminal.send("b | c\r");
    terminal.wait_for("#2");
    terminal.wait_for_no(WARNING);
    terminal.quit();
    assert!(home.journals().is_empty());
}

#[test]
fn a_reload_in_format_1_numbers_as_it_did() {
    let home = Home::new();
    let document = |text: &str| format!(r#"{{"name":"f","path":"/nowhere/f","text":"{text}"}}"#);
    let (old, new) = (document("a\\nb\\nc\\n"), document("z\\na\\nb\\nc\\n"));
    let entries = [
        r#"{"twosat journal":1}"#,
        &format!(r#"{{"load":{old}}}"#),
        r#"{"command":"edit 1 edited"}"#,
        r#"{"command":"drop 2"}"#,
        &format!(r#"{{"reload":[{new}]}}"#),
        r#"{"command":"off 5"}"#,
    ];
    home.write(LEFTOVER, &(entries.join("\n") + "\n"));
    assert_eq!(resumed_state(&home), "# twosat session, format 1\nz\n:next 4\nc\nedited\n:off 5\n");
}

#[test]
fn a_journal_of_format_2_is_resumed_with_its_files() {
    let home = Home::new();
    let path = home.path("plan.2sat");
    home.write(
        LEFTOVER,
        &include_str!("journals/format-2.journal").replace("/nowhere/plan.2sat", path.to_str().unwrap()),
    );
    home.write("plan.2sat", "## Weather\nrain  -> wet\nwet -> cold\ncoat\n");
    let terminal = home.start(Face::Repl, &["--resume"]);
    assert!(terminal.exchange("save\r").contains("Saved"));
    assert_eq!(fs::read_to_string(path).unwrap(), "## Weather\nrain  -> wet\ncoat\n");
}

#[test]
fn a_journal_names_format_2_only_for_text_that_needs_it() {
    for (line, is_newer) in [
        ("Not(a) | \"b.c\"", false),
        ("assume \"ui.dark\"", false),
        ("must -> prefer", false),
        ("must a", true),
        ("keep #1", true),
        (":load older", false),
        ("Or(a, b)", true),
        ("assume ui.dark", true),
        ("edit 1 C1: a", true),
        (":load newer", true),
        (":load plain", false),
        (":load weighted", true),
        (":load wide", true),
        (":load several --problem rosalind-2sat", true),
    ] {
        let home = Home::new();
        home.write("older", "a  # C1: Or(a, b.c)\n");
        home.write("newer", ":declare a.b\n");
        home.write("plain", "p cnf 2 1\n1 2 1 0\n");
        home.write("weighted", "h 1 2 0\n3 -1 0\n");
        home.write("wide", "p cnf 2 1\n1 -1 2 0\n");
        home.write("several", "1\n2 1\n1 2\n");
        let mut terminal = working(&home, Face::Repl, &format!("\"ui.dark\"\r{line}\rlast & !last\r"), "unsatisfiable");
        terminal.kill();
        let files = fs::read_dir(home.path("state/twosat")).unwrap().map(|entry| entry.unwrap().path());
        let journal = files.filter(|path| path.extension().is_some_and(|it| it == "journal"));
        let text: String = journal.map(|path| fs::read_to_string(path).unwrap()).collect();
        assert_eq!(text.contains(r#"{"twosat journal":2}"#), is_newer, "{text}");
        assert!(resumed_state(&home).contains("!last"), "{line}");
    }
}

#[test]
fn a_large_file_from_the_start_gets_the_lowest_format_too() {
    for (last, is_newer) in [("a | b", false), ("Or(a, b)", true)] {
        let home = Home::new();
        home.write("large", &format!("{}{last}\n", "# A long preamble.\n".repeat(6_000)));
        let mut terminal = home.start(Face::Repl, &["large"]);
        terminal.exchange("last\r");
        terminal.kill();
        let text = fs::read_to_string(&home.journals()[0]).unwrap();
        assert_eq!(text.contains(r#"{"twosat journal":2}"#), is_newer);
        assert!(resumed_state(&home).contains("last"));
    }
}

#[test]
fn a_resumed_session_knows_its_files() {
    for (keys, file) in [("typed\r", "mine.2sat"), ("save other.2sat\rtyped\r", "other.2sat")] {
        let home = Home::new();
        home.write("mine.2sat", "a  ->  b\n");
        let mut terminal = home.start(Face::Repl, &["mine.2sat"]);
        terminal.send(keys);
        terminal.wait_for("#2");
        terminal.kill();
        assert!(home.start(Face::Repl, &["--resume"]).exchange("save\r").contains("Saved"));
        assert!(fs::read_to_string(home.path(file)).unwrap().ends_with("a  ->  b\ntyped\n"));
    }
}

#[test]
fn resume_brings_back_the_session_that_was_promised() {
    let home = Home::new();
    let mut quitting = working(&home, Face::Repl, "promised\r", "#1");
    working(&home, Face::Repl, "killed\r", "#1").kill();
    quitting.quit();
    quitting.wait_for("--resume");
    let offered = home.start(Face::Repl, &[]);
    assert!(offered.text().contains(OFFER) && !offered.text().contains("--resume"));
    assert!(resumed_state(&home).contains("promised"));
    offered.send(":resume\r");
    assert!(home.state_of(&offered).contains("killed"));
}

#[test]
fn a_strict_session_restores_lines_that_got_a_warning() {
    let home = Home::new();
    let mut first = working(&home, Face::Repl, "mum_bride\rmum_brid\rrain | 1\r", "#3");
    let state = home.state_of(&first);
    first.kill();
    assert_eq!(home.state_of(&home.start(Face::Repl, &["--resume", "--strict"])), state);
}

#[test]
fn declarations_and_assumed_bounds_are_restored() {
    let home = Home::new();
    let keys =
        "a, b in 1..3\rc in 1..2\ra < b\rassume b = 3, a <= 2\runassume a\redit a, b in 1..5\rdrop c\rlast | one\r";
    let mut terminal = working(&home, Face::Repl, keys, "#2");
    let state = home.state_of(&terminal);
    assert_eq!(state, "# twosat session, format 2\na, b in 1..5\na < b\nlast | one\n:assume b = 3\n");
    terminal.kill();
    assert_eq!(resumed_state(&home), state);
}

#[test]
fn renamings_are_restored_with_their_undo_history() {
    let keys = "a, b in 1..3\ra < b\rfor i in 1..2: p[i] | x\r:rename x \"x y\"\r:rename p q\r:rename a c\r";
    let (home, other) = (Home::new(), Home::new());
    let expected = history(&other, &working(&other, Face::Repl, keys, "Renamed a to c"));
    assert!(expected[0].contains("c < b") && expected[0].contains("q[i] | \"x y\""), "{}", expected[0]);
    working(&home, Face::Repl, keys, "Renamed a to c").kill();
    assert_eq!(history(&home, &home.start(Face::Repl, &["--resume"])), expected);
}
