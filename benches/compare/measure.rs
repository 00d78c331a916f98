//! Time and peak memory of whole processes.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// A child's peak memory starts from its parent's, so a fresh copy of this program launches each.
pub const LAUNCH: &str = "--launch";

pub struct Job {
    words: Vec<OsString>,
    stdin: PathBuf,
    makes: Option<PathBuf>,
}

#[derive(Clone, Default)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
    /// Of the last run.
    pub output: String,
}

impl Job {
    pub fn new(program: impl Into<OsString>, arguments: &[&str], file: &Path) -> Self {
        let words = [program.into()].into_iter().chain(arguments.iter().map(Into::into)).chain([file.into()]).collect();
        Self { words, stdin: "/dev/null".into(), makes: None }
    }

    /// The same with its file as standard input.
    pub fn piped(mut self) -> Self {
        self.stdin = self.words.pop().expect("a file").into();
        self
    }

    /// The same with a file that it makes, and that is removed before each run.
    pub fn making(self, file: &Path) -> Self {
        Self { makes: Some(file.into()), ..self }
    }

    fn run(&self) -> Cost {
        self.makes.iter().for_each(|file| _ = std::fs::remove_file(file));
        let launcher = std::env::current_exe().expect("our own path");
        let launched =
            Command::new(launcher).arg(LAUNCH).arg(&self.stdin).args(&self.words).stderr(Stdio::inherit()).output();
        let report = String::from_utf8(launched.expect("the launcher").stdout).expect("two numbers");
        let (seconds, bytes) = report.trim().split_once(' ').expect("two numbers");
        let output = std::fs::read_to_string(output_file()).expect("the output");
        Cost {
            seconds: seconds.parse().expect("seconds"),
            megabytes: bytes.parse::<f64>().expect("bytes") / 1e6,
            output,
        }
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.0} ms, {:.0} MB", self.seconds * 1e3, self.megabytes)
    }
}

fn output_file() -> PathBuf {
    crate::scratch().join("output")
}

pub fn launch(arguments: &[String]) {
    let [stdin, program, words @ ..] = arguments else { panic!("usage: {LAUNCH} STDIN PROGRAM…") };
    // Some file systems flush a file on closing if it was truncated, but not if it is new.
    let _ = std::fs::remove_file(output_file());
    let mut command = Command::new(program);
    command
        .args(words)
        .stdin(File::open(stdin).expect("the input"))
        .stdout(File::create(output_file()).expect("the output"));
    let started = Instant::now();
    let ended = command.spawn().and_then(|mut child| child.wait4()).expect("the program");
    assert!(matches!(ended.status.code(), Some(0 | 10 | 20)), "{program}: {}", ended.status);
    println!("{} {}", started.elapsed().as_secs_f64(), ended.rusage.maxrss);
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The medians of `rounds` runs of each job, taken in turns.
pub fn race<const N: usize>(jobs: [Job; N], rounds: usize) -> [Cost; N] {
    let runs: Vec<[Cost; N]> = (0..rounds).map(|_| jobs.each_ref().map(Job::run)).collect();
    std::array::from_fn(|job| Cost {
        seconds: median(runs.iter().map(|round| round[job].seconds).collect()),
        megabytes: median(runs.iter().map(|round| round[job].megabytes).collect()),
        output: runs[rounds - 1][job].output.clone(),
    })
}

pub fn table(titles: &[&str]) {
    println!("| {} |\n|{}", titles.join(" | "), "---|".repeat(titles.len()));
}
