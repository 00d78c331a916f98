//! Runs the program in a temporary folder, which is also its home.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_twosat");
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Home(TempDir);

#[derive(Debug, PartialEq)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// An object for each line.
    pub fn replies(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    #[track_caller]
    pub fn last(&self) -> Value {
        self.replies().pop().expect(&self.err)
    }

    #[track_caller]
    pub fn assert_refused(&self, reason: &str) {
        assert_eq!(self.code, 1, "{self:?}");
        super::assert_has(&self.err, reason);
    }
}

impl Home {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        finish(self.command(PROGRAM, arguments), input.as_ref())
    }

    /// Runs a line of shell, in which `"$0"` is the program.
    #[cfg(unix)]
    pub fn shell(&self, line: &str, input: impl AsRef<[u8]>) -> Run {
        finish(self.command("sh", &["-c", line, PROGRAM]), input.as_ref())
    }

    pub fn script(&self, lines: &str) -> Run {
        self.run(&["repl", "--json"], lines)
    }

    /// Starts `repl --json` with more arguments.
    pub fn talk(&self, arguments: &[&str]) -> Talk {
        self.talk_with_errors_to(arguments, Stdio::null())
    }

    pub fn talk_with_errors_to(&self, arguments: &[&str], errors: Stdio) -> Talk {
        let mut command = self.command(PROGRAM, &[&["repl", "--json"], arguments].concat());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(errors).spawn().unwrap();
        Talk { replies: BufReader::new(child.stdout.take().unwrap()), child }
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.0).env_clear().env("PATH", "/usr/bin:/bin").env("LANG", "C.UTF-8");
        command.env("HOME", self.0.path()).env("XDG_STATE_HOME", self.path("state"));
        command.env("USERPROFILE", self.0.path()).env("LOCALAPPDATA", self.path("state"));
        command
    }
}

/// One run in a home of its own.
pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Home::new().run(arguments, input)
}

fn finish(command: Command, input: &[u8]) -> Run {
    let output = assert_cmd::Command::from_std(command).write_stdin(input).timeout(PATIENCE).output().unwrap();
    let (out, err) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    Run { code: output.status.code().expect(&err), out, err }
}

/// A session that answers line by line.
pub struct Talk {
    child: Child,
    replies: BufReader<ChildStdout>,
}

impl Talk {
    pub fn ask(&mut self, line: &str) -> Value {
        writeln!(self.child.stdin.as_mut().unwrap(), "{line}").unwrap();
        let mut reply = String::new();
        self.replies.read_line(&mut reply).unwrap();
        serde_json::from_str(&reply).expect(line)
    }
}

impl Drop for Talk {
    fn drop(&mut self) {
        // Waiting closes its input, which ends the script.
        let _ = self.child.wait();
    }
}

/// One field of each object in a list.
pub fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|object| object[field].clone()).collect()
}
