//! Writing a file changes its content and nothing else, and never costs the input or the rest of the output.
#![cfg(all(feature = "cli", unix))]

mod common;

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use common::program::{Home, Run};

const FORMULA: &str = "p cnf 1 2\n1 0\n-1 0\n";
const PROOF: &str = "-1 0\n0\n";
const NOBODY: u32 = 65534;
/// Each way to write a file, with a line that it leaves there.
const WRITERS: [(&str, &str); 3] = [
    ("\"$0\" solve f.cnf --proof OUT", "0"),
    ("printf 'p\\n:save! OUT\\n' | \"$0\" repl", "p"),
    ("printf 'p\\n:export! dimacs OUT\\n' | \"$0\" repl", "1 0"),
];

fn home() -> Home {
    let home = Home::new();
    home.write("f.cnf", FORMULA);
    home
}

fn facts(home: &Home, name: &str) -> fs::Metadata {
    fs::symlink_metadata(home.path(name)).unwrap()
}

fn set_mode(home: &Home, name: &str, mode: u32) {
    fs::set_permissions(home.path(name), Permissions::from_mode(mode)).unwrap();
}

fn is_root(home: &Home) -> bool {
    facts(home, "f.cnf").uid() == 0
}

/// Runs a line of shell as a user whom permissions bind, as they do not bind root.
fn unprivileged(home: &Home, line: &str) -> Run {
    if !is_root(home) {
        return home.shell(line, "");
    }
    // That user may not reach the build folder. A copy made by this process could be held open by another test's fork.
    assert_eq!(home.shell("test -e twosat || cp \"$0\" twosat; chmod a+rx . twosat f.cnf", "").code, 0);
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", line, "./twosat"]).current_dir(home.path("")).uid(NOBODY).gid(NOBODY).output();
    let (output, text) = (output.unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// A home with the file `folder/out`.
fn home_with(folder_mode: u32, file_mode: u32) -> Home {
    let home = home();
    fs::create_dir(home.path("folder")).unwrap();
    home.write("folder/out", "old\n".repeat(20));
    set_mode(&home, "folder/out", file_mode);
    set_mode(&home, "folder", folder_mode);
    home
}

#[track_caller]
fn assert_written(run: &Run, text: &str, line: &str) {
    assert_eq!(run.err, "");
    assert!(text.lines().any(|each| each == line) && !text.contains("old"), "{text}");
}

#[test]
fn a_proof_joins_the_stream_that_it_is_sent_to() {
    let home = home();
    let both = format!("{PROOF}s UNSATISFIABLE\n");
    for (ending, added) in [
        ("- >> log", &*both),
        ("/dev/stdout >> log", &both),
        ("log >> log", &both),
        ("/dev/stderr 2>> log", PROOF),
        ("/dev/fd/3 3>> log", PROOF),
    ] {
        home.write("log", "earlier\n");
        assert_eq!(home.shell(&format!("\"$0\" solve f.cnf --proof {ending}"), "").code, 20, "{ending}");
        assert_eq!(home.read("log"), format!("earlier\n{added}"), "{ending}");
    }
    home.shell("\"$0\" solve f.cnf --proof /dev/stdout > log", "");
    assert_eq!(home.read("log"), both);
    assert_eq!(home.run(&["solve", "f.cnf", "--proof", "/dev/null"], "").out, "s UNSATISFIABLE\n");
    assert!(!home.path("-").exists());
}

#[test]
fn a_session_writes_to_standard_output_in_order() {
    for command in [":export text -", ":export! text /dev/stdout", ":save -", ":save! /dev/stdout"] {
        let home = home();
        home.write("log", "earlier\n");
        assert_eq!(home.shell("\"$0\" repl >> log", format!("p\n{command}\nq\n")).err, "");
        let log = home.read("log");
        let places = ["earlier\n", "#1", "\np\n", "#2"].map(|part| log.find(part).expect(&log));
        assert!(places.is_sorted() && !home.path("-").exists(), "{command}: {log}");
    }
}

#[test]
fn a_proof_spares_the_formula_under_any_name() {
    let home = home();
    symlink("f.cnf", home.path("soft")).unwrap();
    fs::hard_link(home.path("f.cnf"), home.path("hard")).unwrap();
    for input in ["f.cnf", "soft", "< f.cnf", "- < f.cnf", "/dev/stdin < f.cnf"] {
        for proof in ["f.cnf", "soft", "hard"] {
            home.shell(&format!("\"$0\" solve --proof {proof} {input}"), "").assert_refused("would overwrite");
        }
    }
    home.shell("\"$0\" solve --proof /dev/stdin < f.cnf", "").assert_refused("would overwrite");
    assert_eq!(home.read("f.cnf"), FORMULA);
}

#[test]
fn links_stay_links() {
    for (writer, line) in WRITERS {
        let home = home_with(0o755, 0o640);
        symlink("folder/next", home.path("dangling")).unwrap();
        symlink("new", home.path("folder/next")).unwrap();
        symlink("folder/out", home.path("soft")).unwrap();
        for (link, file, mode) in [("dangling", "folder/new", 0o644), ("soft", "folder/out", 0o640)] {
            let run = home.shell(&format!("umask 022; {}", writer.replace("OUT", link)), "");
            assert_written(&run, &home.read(file), line);
            assert!(facts(&home, link).is_symlink());
            assert_eq!(facts(&home, file).mode() & 0o777, mode);
        }
        home.write("folder/out", "old\n");
        fs::hard_link(home.path("folder/out"), home.path("hard")).unwrap();
        assert_written(&home.shell(&writer.replace("OUT", "hard"), ""), &home.read("folder/out"), line);
        for (link, target) in [("loop", "loop"), ("astray", "nowhere/file")] {
            symlink(target, home.path(link)).unwrap();
            home.shell(&writer.replace("OUT", link), "").assert_refused("cannot write");
            assert!(facts(&home, link).is_symlink());
        }
    }
}

#[test]
fn the_longest_name_will_do() {
    let (home, name) = (home(), "n".repeat(255));
    for (writer, line) in WRITERS {
        assert_written(&home.shell(&writer.replace("OUT", &name), ""), &home.read(&name), line);
    }
    assert_eq!(home.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn a_file_that_the_user_may_not_write_is_left_alone() {
    // In the second, its group may write it, but neither its owner nor a stranger.
    for mode in [0o444, 0o464] {
        let home = home_with(0o777, mode);
        for (writer, _) in WRITERS {
            unprivileged(&home, &writer.replace("OUT", "folder/out")).assert_refused("permission denied");
            assert_eq!(home.read("folder/out"), "old\n".repeat(20));
        }
    }
}

#[test]
fn a_file_that_the_user_may_write_is_written_in_any_folder_and_keeps_its_owner() {
    for folder_mode in [0o555, 0o777, 0o1777] {
        let home = home_with(folder_mode, 0o666);
        let owner = facts(&home, "folder/out").uid();
        for (writer, line) in WRITERS {
            home.write("folder/out", "old\n".repeat(20));
            assert_written(&unprivileged(&home, &writer.replace("OUT", "folder/out")), &home.read("folder/out"), line);
            assert_eq!(facts(&home, "folder/out").uid(), owner);
            assert_eq!(home.path("folder").read_dir().unwrap().count(), 1);
        }
        set_mode(&home, "folder", 0o755);
    }
    let home = home_with(0o755, 0o600);
    if is_root(&home) {
        chown(home.path("folder/out"), Some(NOBODY), Some(NOBODY)).unwrap();
        assert_eq!(home.run(&["solve", "f.cnf", "--proof", "folder/out"], "").code, 20);
        assert_eq!((facts(&home, "folder/out").uid(), home.read("folder/out").as_str()), (NOBODY, PROOF));
    }
}

#[test]
fn a_failed_write_in_place_puts_the_old_content_back() {
    let home = home_with(0o555, 0o666);
    home.write("script", format!("{}:save! folder/out\n", "first | second\n".repeat(500)));
    set_mode(&home, "script", 0o644);
    for old in ["old\n".into(), "old\n".repeat(5_000)] {
        home.write("folder/out", &old);
        unprivileged(&home, "ulimit -f 1 && \"$0\" repl < script").assert_refused("file too large");
        assert_eq!(home.read("folder/out"), old);
    }
    set_mode(&home, "folder", 0o755);
}
