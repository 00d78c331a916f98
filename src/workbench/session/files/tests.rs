//! The laws between a session and its files, under random work on both sides.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::PathBuf;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tempfile::TempDir;

use crate::language::spell;
use crate::workbench::session::journal::Journal;
use crate::workbench::session::{Outcome, Reply, Session, Settings};

const FILES: [&str; 3] = ["one", "two", "new"];
/// `N` stands for a name that occurs nowhere else. The others make equal lines.
const STATEMENTS: &[&str] = &[
    "a",
    "a",
    "!a",
    "a -> b",
    "N | a",
    "N   ->  b    # why",
    "  N",
    "(N | a) & (N | b)  # both",
    "N &\n  # inside\n  !N",
    "2 1",
    "-1 2",
    "N xor a, b",
    "must a",
    "must:  N & b",
    "prefer N & a,  !b   weight 3  # why",
    "2 1 weight 2",
    "for i in 1..3: N[i] | a  # at {i}",
    "for i in {1, 1}: prefer p[i]",
];
const OTHER_LINES: &[&str] =
    &["", "## N", "// N", ":off 1", ":off 1-2  # for now", ":on 2", ":assume a", ":assume !b a"];

#[derive(Clone, Debug)]
enum UserAction {
    Type(&'static str),
    /// A command, the place of the constraint that it is about, and what follows the number.
    Change(&'static str, usize, &'static str),
    Command(&'static str),
    Load(usize),
    Save(Option<usize>),
    Reload,
    Resume,
    Insert(usize, usize, &'static str),
    Delete(usize, usize),
}

fn step() -> impl Strategy<Value = UserAction> {
    use prop::sample::select;
    let (file, place) = (|| 0..FILES.len(), || 0..12usize);
    let changes = [
        ("drop", ""),
        ("off", ""),
        ("on", ""),
        ("edit", "N"),
        ("edit", "a & !b"),
        ("edit", "# N"),
        ("keep", ""),
        ("plain", ""),
        ("wish", ""),
        ("weigh", "4"),
        ("edit", "prefer N"),
    ];
    let commands = [":undo", ":undo", ":undo", ":redo", ":assume b", ":assume a", ":unassume", ":unassume a"];
    prop_oneof![
        3 => select(STATEMENTS).prop_map(UserAction::Type),
        9 => (select(changes.to_vec()), place()).prop_map(|((command, rest), at)| UserAction::Change(command, at, rest)),
        4 => select(commands.to_vec()).prop_map(UserAction::Command),
        1 => select(vec![":clear", ":example party"]).prop_map(UserAction::Command),
        1 => file().prop_map(UserAction::Load),
        5 => prop::option::of(file()).prop_map(UserAction::Save),
        4 => Just(UserAction::Reload),
        1 => Just(UserAction::Resume),
        3 => (file(), place(), line()).prop_map(|(file, at, line)| UserAction::Insert(file, at, line)),
        2 => (file(), place()).prop_map(|(file, at)| UserAction::Delete(file, at)),
    ]
}

fn line() -> impl Strategy<Value = &'static str> {
    prop::sample::select([STATEMENTS, OTHER_LINES].concat())
}

type Listed = (String, Option<String>, String);

/// Text, comment, state and priority of each constraint, in order, and the assumptions.
fn state(session: &Session) -> (Vec<Listed>, Vec<String>) {
    let formula = session.formula();
    let row = |it: crate::logic::Constraint<'_>| {
        (
            spell::text(&formula.vars, &it).into(),
            it.comment().map(String::from),
            format!("{:?} {:?}", it.state, it.priority),
        )
    };
    let mut assumptions: Vec<String> =
        formula.assumptions().iter().map(|&lit| spell::lit(&formula.vars, lit)).collect();
    assumptions.sort();
    (formula.constraints().map(row).collect(), assumptions)
}

fn sorted((mut rows, assumptions): (Vec<Listed>, Vec<String>)) -> (Vec<Listed>, Vec<String>) {
    rows.sort();
    (rows, assumptions)
}

fn run(session: &mut Session, text: &str) -> bool {
    let mut is_done = true;
    text.lines()
        .for_each(|line| session.enter(line, &mut |_: &Session, outcome: Outcome| is_done &= outcome.reply.is_ok()));
    is_done
}

/// The names that stand for `N` in a text.
fn names(text: &str) -> HashSet<String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.starts_with("n0")).map(String::from).collect()
}

struct Fixture {
    folder: TempDir,
    session: Session,
    fresh_names: usize,
    /// The names in whatever the user has removed, here or in the editor.
    removed: HashSet<String>,
}

impl Fixture {
    fn new(files: &[Vec<&str>]) -> Self {
        let (folder, session) = (TempDir::new().unwrap(), Session::new(Settings::SCRIPT));
        let mut fixture = Self { folder, session, fresh_names: 0, removed: HashSet::new() };
        File::create(fixture.journal()).unwrap();
        fixture.session.journal =
            Journal::continuing(fixture.journal(), fixture.open_journal(), 0, &Journal::default());
        for (file, lines) in files.iter().enumerate() {
            let text = fixture.with_names(&format!("a | b\nb | N\n{}\n", lines.join("\n")));
            fs::write(fixture.path(file), text).unwrap();
            fixture.take(&UserAction::Load(file));
        }
        fixture
    }

    fn path(&self, file: usize) -> PathBuf {
        self.folder.path().join(FILES[file])
    }

    fn journal(&self) -> PathBuf {
        self.folder.path().join("work.journal")
    }

    fn open_journal(&self) -> File {
        File::options().read(true).append(true).open(self.journal()).unwrap()
    }

    fn disk(&self) -> [String; 3] {
        [0, 1, 2].map(|file| fs::read_to_string(self.path(file)).unwrap_or_default())
    }

    fn with_names(&mut self, text: &str) -> String {
        let mut pieces = text.split('N');
        pieces.by_ref().take(1).collect::<String>()
            + &pieces.map(|piece| format!("n0{}{piece}", self.next_name())).collect::<String>()
    }

    fn next_name(&mut self) -> usize {
        self.fresh_names += 1;
        self.fresh_names
    }

    fn take(&mut self, step: &UserAction) {
        match *step {
            UserAction::Type(text) | UserAction::Command(text) => self.change(text),
            UserAction::Change(command, place, rest) => {
                let ids: Vec<_> = self.session.formula().ids().collect();
                if let Some(id) = ids.get(place % ids.len().max(1)) {
                    self.change(&format!(":{command} {} {rest}", id.number()));
                }
            }
            UserAction::Load(file) => {
                let command = format!(":load {}", self.path(file).display());
                run(&mut self.session, &command);
            }
            UserAction::Save(file) => self.save(file),
            UserAction::Reload if run(&mut self.session, ":reload") => self.check_reload("a second reload"),
            UserAction::Reload => {}
            UserAction::Resume => {
                let mut resumed = Session::new(Settings::SCRIPT);
                resumed.keep_journal();
                assert!(resumed.resume_from(self.journal(), self.open_journal()).unwrap().notes.is_empty());
                assert_eq!(state(&resumed), state(&self.session));
                self.session = resumed;
            }
            UserAction::Insert(file, place, line) => {
                let line = self.with_names(line);
                self.edit(file, |lines| lines.insert(place % (lines.len() + 1), line));
            }
            UserAction::Delete(file, place) => self.edit(file, |lines| {
                if !lines.is_empty() {
                    lines.remove(place % lines.len());
                }
            }),
        }
    }

    fn change(&mut self, text: &str) {
        let held = |session: &Session| names(&format!("{:?}", state(session)));
        let (before, epoch) = (held(&self.session), self.session.workspace().epoch());
        let text = self.with_names(text);
        run(&mut self.session, &text);
        // To clear the session, or to undo a reload, is not to remove a file's lines.
        if self.session.workspace().epoch() == epoch {
            self.removed.extend(before.difference(&held(&self.session)).cloned());
        }
    }

    fn edit(&mut self, file: usize, change: impl FnOnce(&mut Vec<String>)) {
        let before = self.disk()[file].clone();
        let mut lines: Vec<String> = before.lines().map(|line| format!("{line}\n")).collect();
        change(&mut lines);
        let after: String = lines.iter().map(|line| format!("{}\n", line.trim_end_matches('\n'))).collect();
        self.removed.extend(names(&before).difference(&names(&after)).cloned());
        fs::write(self.path(file), after).unwrap();
    }

    fn check_reload(&mut self, what: &str) {
        let seen = |session: &Session| (state(session), session.formula().ids().collect::<Vec<_>>());
        let before = seen(&self.session);
        assert!(run(&mut self.session, ":reload"));
        assert_eq!(seen(&self.session), before, "{what} changed the session");
    }

    fn save(&mut self, file: Option<usize>) {
        let before = self.disk();
        let mut target = None;
        let command = format!(":save {}", file.map(|file| self.path(file).display().to_string()).unwrap_or_default());
        self.session.enter(&command, &mut |_: &Session, outcome: Outcome| {
            if let Ok(Reply::Saved(path)) = outcome.reply {
                target = Some(path);
            }
        });
        let Some(target) = target else { return assert_eq!(self.disk(), before, "a refused save wrote") };
        let mut fresh = Session::new(Settings::SCRIPT);
        assert!(run(&mut fresh, &format!(":load {}", target.display())), "{:?}", self.disk());
        assert_eq!(sorted(state(&fresh)), sorted(state(&self.session)), "{before:?} became {:?}", self.disk());
        for (old, new) in before.iter().zip(self.disk()) {
            let kept = names(&new);
            for line in old.lines().filter(|line| !new.lines().any(|it| it == *line)) {
                let lost: Vec<_> = names(line).into_iter().filter(|name| !kept.contains(name)).collect();
                assert!(
                    lost.iter().all(|name| self.removed.contains(name)),
                    "{line:?} is gone: {old:?} became {new:?}"
                );
                assert!(!line.trim().is_empty(), "a blank line is gone: {old:?} became {new:?}");
            }
        }
        let written = self.disk();
        assert!(run(&mut self.session, ":save"));
        assert_eq!(self.disk(), written, "a second save changed the file");
    }
}

fn cases() -> u32 {
    200 * std::env::var("TWOSAT_FUZZ").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: cases(), rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn nothing_is_lost_between_a_session_and_its_files(
        files in prop::collection::vec(prop::collection::vec(line(), 0..6), 0..3),
        steps in prop::collection::vec(step(), 0..30),
    ) {
        let mut fixture = Fixture::new(&files);
        steps.iter().for_each(|step| fixture.take(step));
    }

    #[test]
    fn a_change_outlasts_any_edit_of_other_lines(
        lines in prop::collection::vec(prop::sample::select(STATEMENTS), 0..6),
        inserted in prop::collection::vec(prop::sample::select(STATEMENTS), 1..4),
        place in 0..12usize,
        command in prop::sample::select(vec!["off", "keep", "wish"]),
    ) {
        let mut fixture = Fixture::new(&[lines]);
        fixture.take(&UserAction::Change(command, place, ""));
        fixture.check_reload("a reload of an unchanged file");
        let (before, _) = state(&fixture.session);
        let heading = fixture.with_names(&format!("{}\n## The old part", inserted.join("\n")));
        fixture.edit(0, |lines| lines.insert(0, heading));
        prop_assert!(run(&mut fixture.session, ":reload"));
        prop_assert!(state(&fixture.session).0.ends_with(&before));
    }
}
