//! A temporary home, and the ways to start the program in it.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;

use portable_pty::CommandBuilder;
use tempfile::TempDir;

use super::Terminal;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_twosat");

/// One of the two interactive front ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Face {
    Panes,
    Repl,
}

impl Face {
    pub const BOTH: [Self; 2] = [Self::Panes, Self::Repl];

    pub fn arguments(self) -> &'static [&'static str] {
        if self == Self::Repl { &["repl"] } else { &[] }
    }
}

pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Replaces the file in one step, so that a watcher never sees half of it.
    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path("draft"), text).unwrap();
        fs::rename(self.path("draft"), self.path(name)).unwrap();
    }

    /// The files in the state folder, other than the history.
    pub fn journals(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.path("state/twosat")).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("history")).collect()
    }

    /// A command that sees nothing of the tester's environment but its `PATH`.
    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> CommandBuilder {
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(self.0.path());
        command.env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command.env("HOME", self.0.path());
        command.env("XDG_STATE_HOME", self.path("state"));
        command.env("TERM", "xterm-256color");
        command
    }

    pub fn twosat(&self, face: Face, arguments: &[&str]) -> CommandBuilder {
        self.command(PROGRAM, &[face.arguments(), arguments].concat())
    }

    /// Starts a session, and waits until it reads keys.
    pub fn start(&self, face: Face, arguments: &[&str]) -> Terminal {
        Terminal::ready(self.twosat(face, arguments))
    }

    /// The same, in a process that a line of shell has prepared.
    pub fn start_after(&self, setup: &str, face: Face, arguments: &[&str]) -> Terminal {
        let script = format!("{setup}; exec \"$0\" \"$@\"");
        Terminal::ready(self.command("sh", &[&["-c", &script, PROGRAM], face.arguments(), arguments].concat()))
    }

    /// All that the session holds, once it has answered the keys that were sent before.
    pub fn state_of(&self, terminal: &Terminal) -> String {
        let path = self.path("probe.2sat");
        // Removed just after a save, it might be gone before the session has noted that save.
        let _ = fs::remove_file(&path);
        terminal.send(":save! probe.2sat\r");
        terminal.wait_until("the session is saved", |_| path.exists());
        fs::read_to_string(path).unwrap()
    }
}
