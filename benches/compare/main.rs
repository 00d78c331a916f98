//! Runs twosat and its peers side by side, checks every answer, and prints the figures of `docs/speed.md`.
//!
//! `cargo bench` runs it all; `cargo bench -- solve repl` runs the parts that are named.

mod batch;
mod best;
mod everyday;
mod forms;
mod loops;
mod measure;
mod panes;
mod plain;
mod session;
mod steps;
mod values;
mod workloads;

use std::path::{Path, PathBuf};
use std::process::Command;

/// The program under test.
const TWOSAT: &str = env!("CARGO_BIN_EXE_twosat");

const PARTS: [(&str, fn()); 14] = [
    ("solve", batch::solve),
    ("forms", forms::compare),
    ("peers", batch::other_peers),
    ("scale", batch::scale),
    ("plain", plain::compare),
    ("steps", steps::compare),
    ("repl", batch::repl),
    ("session", session::measure),
    ("loops", loops::compare),
    ("values", values::measure),
    ("explain", batch::explain),
    ("best", best::measure),
    ("panes", panes::measure),
    ("start", batch::start),
];

/// Where the workloads and the peers' programs are kept between runs.
fn scratch() -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare");
    std::fs::create_dir_all(&folder).expect("a scratch folder");
    folder
}

fn write(name: &str, text: &str) -> PathBuf {
    let path = scratch().join(name);
    std::fs::write(&path, text).expect("a writable scratch folder");
    path
}

fn peer(name: &str) -> PathBuf {
    scratch().join("release").join(name)
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if arguments.first().is_some_and(|first| first == measure::LAUNCH) {
        return measure::launch(&arguments[1..]);
    }
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/Cargo.toml");
    let build = ["build", "--release", "--locked", "--quiet", "--manifest-path", manifest, "--target-dir"];
    let built = Command::new(env!("CARGO")).args(build).arg(scratch()).status().expect("cargo");
    assert!(built.success(), "the peers do not build; they need a C++ compiler");
    let names = PARTS.map(|(name, _)| name);
    assert!(arguments.iter().all(|argument| names.contains(&argument.as_str())), "the parts are {names:?}");
    for (name, run) in
        PARTS.into_iter().filter(|(name, _)| arguments.is_empty() || arguments.iter().any(|wanted| wanted == name))
    {
        println!("\n## {name}\n");
        run();
    }
}
