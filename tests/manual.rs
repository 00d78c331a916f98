//! Runs every `console` block of the README and the manual, and holds its output to what is printed there.
#![cfg(all(feature = "cli", unix))]

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// Each `$ command` of the page, with its continuation lines, and the output under it.
fn transcripts(page: &str) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next()) {
        for line in block.lines() {
            match (line.strip_prefix("$ "), line.strip_prefix("> "), found.last_mut()) {
                (Some(command), ..) => found.push((command.into(), String::new())),
                (_, Some(more), Some((command, output))) if output.is_empty() => command.extend(["\n", more]),
                (.., Some((_, output))) => output.extend([line, "\n"]),
                _ => panic!("a console block starts with a command: {line}"),
            }
        }
    }
    found
}

#[test]
fn the_manual_prints_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let programs = Path::new(env!("CARGO_BIN_EXE_twosat")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in
        pages.filter(|page| page.extension().is_some_and(|ending| ending == "md")).chain([root.join("README.md")])
    {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
        for (command, shown) in transcripts(&fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("exec 2>&1\n{command}")]).current_dir(&folder).stdin(Stdio::null());
            let output = shell.env("PATH", &path).env("HOME", folder.path()).output().unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap(), shown, "{}: {command}", page.display());
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} commands were found");
}

#[test]
fn the_picture_in_the_readme_is_what_the_program_draws() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut export = Command::new(env!("CARGO_BIN_EXE_twosat"));
    let drawn = export.args(["export", "--to", "svg", "examples/party.2sat"]).current_dir(root).output().unwrap();
    assert!(drawn.stdout == fs::read(root.join("docs/party.svg")).unwrap(), "export docs/party.svg again");
}
