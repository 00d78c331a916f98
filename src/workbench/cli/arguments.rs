//! The command line's grammar, from which its help, its completions and its man page are made.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueHint};

use crate::formats::{Encoding, Format};
use crate::language::Diagnostic;
use crate::logic::Line;
use crate::optimise::Aim;
use crate::solve::textbook::Algorithm;
use crate::workbench::problems::Problem;
use crate::workbench::session::{
    self, Command, Export, FixLimit, FixQuery, Query, Reading, Reasons, Seconds, Session, Settings, Strictness,
    TableFile,
};

const AFTER_HELP: &str = "\
Try:
  twosat                          open the panes, and type `tour`
  twosat solve -e 'a | b, !a'     solve statements
  twosat examples party | twosat explain

Exit codes: `solve` and `explain` give 10 for satisfiable and 20 for unsatisfiable, and
other commands 0. With wishes, `solve` gives 30 for a model that is proved the best.
`check` gives 3 for a wrong answer. Bad input gives 1, and bad usage 2.";

/// A workbench for 2-SAT that says why a formula is unsatisfiable.
///
/// With no command it opens the panes, or acts as `repl` if there is no terminal.
#[derive(Parser)]
#[command(name = "twosat", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Subcommand>,
    #[command(flatten)]
    pub session: SessionArguments,
    #[command(flatten)]
    pub options: Options,
    /// Why some of them have no effect.
    #[arg(skip)]
    pub unused: Vec<String>,
}

#[derive(Args)]
pub struct SessionArguments {
    /// Files to load first
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Restore the work of the last session that was cut off, or quit unsaved
    #[arg(long)]
    pub resume: bool,
    /// Read the files again whenever they change
    #[arg(long)]
    pub watch: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Shared options")]
pub struct Options {
    /// Statements, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub statements: Vec<String>,
    /// Try values without changing the formula, as in --assume 'a !b'
    #[arg(long, value_name = "LITERALS", allow_hyphen_values = true)]
    pub assume: Vec<String>,
    /// Name the rows of a CSV or TSV file, for loops
    #[arg(long = "table", value_name = "NAME=FILE")]
    pub tables: Vec<TableFile>,
    /// Print each reply as one JSON object on one line
    #[arg(long)]
    pub json: bool,
    /// Refuse input that gets a warning
    #[arg(long)]
    pub strict: bool,
    /// Use ASCII for operators, marks and borders
    #[arg(long)]
    pub ascii: bool,
    /// Bound a search or a list [default: 3 for explain, fix, best, redundant and count]
    #[arg(long, value_name = "SECONDS")]
    pub time_limit: Option<Seconds>,
    /// Read this format, whatever the content suggests
    #[arg(long, value_parser = one_of::<Format>(Format::ALL.map(Format::name)))]
    pub format: Option<Format>,
    /// Read this encoding, such as windows-1252 or euc-kr
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Read the input of a contest problem; `twosat judge` lists them
    #[arg(long, value_name = "NAME", value_parser = session::problem)]
    pub problem: Option<&'static Problem>,
    /// Which of the problem's cases, from 1
    #[arg(long, value_name = "K")]
    pub case: Option<NonZeroUsize>,
}

impl Options {
    pub fn session(&self, settings: Settings) -> Session {
        Session::new(Settings {
            time_limit: self.time_limit.map(|seconds| seconds.0),
            strictness: self.strictness(),
            ..settings
        })
    }

    pub fn strictness(&self) -> Strictness {
        if self.strict { Strictness::Refuse } else { Strictness::Warn }
    }

    pub fn reading(&self) -> Reading {
        Reading { format: self.format, encoding: self.encoding, problem: self.problem, case: self.case }
    }
}

#[derive(Args)]
pub struct Input {
    /// The formula; `-` or nothing for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Check {
    /// The formula, or with --problem the input; left out with -e
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// A solver's output, literals, 0s and 1s, or JSON; with --problem, the output for that judge; `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub answer: Option<PathBuf>,
    /// Show every step of a long chain
    #[arg(long)]
    pub unfold: bool,
}

impl Check {
    /// The formula's file, if there is one, and the answer's.
    pub fn paths(&self) -> (Option<&Path>, &Path) {
        match &self.answer {
            Some(answer) => (Some(&self.file), answer),
            None => (None, &self.file),
        }
    }
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Work line by line; piped input is a script
    Repl(SessionArguments),
    #[command(flatten)]
    Question(Question),
    /// Judge somebody's answer: a model, or that there is none
    Check(Check),
    /// Answer a contest problem in its judge's format, or list the problems
    Judge {
        /// The problem
        #[arg(value_parser = session::problem)]
        name: Option<&'static Problem>,
        /// Its input; `-` or nothing for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: Option<PathBuf>,
    },
    /// List the built-in examples, or print one
    Examples {
        /// The example
        name: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

// The subcommands that read one input and run one of the session's commands on it.
#[derive(clap::Subcommand)]
pub enum Question {
    /// Find a model, and print it as SAT solvers do
    Solve {
        #[command(flatten)]
        input: Input,
        /// Give the first model in counting order
        #[arg(long)]
        first: bool,
        /// Solve by a textbook algorithm
        #[arg(long, value_name = "NAME", value_parser = algorithms())]
        algorithm: Option<Algorithm>,
        /// Also write a DRAT proof of unsatisfiability; `-` is standard output
        #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
        proof: Option<PathBuf>,
        /// Print CSV: a row for each variable
        #[arg(long)]
        csv: bool,
    },
    /// Say why it is unsatisfiable
    Explain {
        #[command(flatten)]
        input: Input,
        /// List conflicts that share no constraint, until the rest is satisfiable
        #[arg(long)]
        all: bool,
        /// Show every step of a long chain
        #[arg(long)]
        unfold: bool,
    },
    /// Find what to drop to make it satisfiable, at the least cost
    Fix {
        #[command(flatten)]
        input: Input,
        /// Treat these constraints as musts, as in --keep '3 7-9'
        #[arg(long, value_name = "NUMBERS")]
        keep: Vec<String>,
        /// List this many fixes, cheapest first
        #[arg(long, value_name = "K")]
        limit: Option<FixLimit>,
    },
    /// Find the model that keeps the most wishes
    Best {
        #[command(flatten)]
        input: Input,
        /// Give the reason for every wish that is given up
        #[arg(long)]
        why: bool,
        /// Of the best models, give one with the most true variables
        #[arg(long, conflicts_with = "min")]
        max: bool,
        /// Of the best models, give one with the fewest true variables
        #[arg(long)]
        min: bool,
        /// Print CSV: a row for each variable
        #[arg(long, conflicts_with = "why")]
        csv: bool,
    },
    /// Say whether a claim must hold, and why
    Why {
        /// A literal, a clause or a comparison: x, -x, 'a -> b', 'math <= tue'. For "not h" write '!h', or put `--`
        /// before -h, which otherwise asks for this help
        #[arg(allow_hyphen_values = true)]
        claim: String,
        #[command(flatten)]
        input: Input,
        /// Show every step of a long chain
        #[arg(long)]
        unfold: bool,
    },
    /// List the strongly connected components, in topological order
    Components(Input),
    /// List the literals that are true in every model
    Forced(Input),
    /// List the constraints that the others imply
    Redundant {
        #[command(flatten)]
        input: Input,
        /// Show every constraint of a long reason
        #[arg(long)]
        unfold: bool,
    },
    /// Count the models
    Count(Input),
    /// List the models, in counting order
    Models {
        #[command(flatten)]
        input: Input,
        /// Stop after this many
        #[arg(long, value_name = "N")]
        limit: Option<usize>,
        /// Print CSV: a row for each model
        #[arg(long)]
        csv: bool,
    },
    /// Tell an algorithm's steps in words
    Trace {
        #[command(flatten)]
        input: Input,
        /// Whose steps
        #[arg(long, value_name = "NAME", value_parser = algorithms(), default_value = "tarjan")]
        algorithm: Algorithm,
    },
    /// Write the formula, or a picture of its graph
    Export {
        #[command(flatten)]
        input: Input,
        /// What to write
        #[arg(long, value_name = "KIND", value_parser = one_of::<Export>(Export::ALL.map(|kind| kind.names()[0])))]
        to: Export,
    },
}

impl Question {
    pub fn input(&self) -> &Input {
        let (Self::Solve { input, .. }
        | Self::Explain { input, .. }
        | Self::Fix { input, .. }
        | Self::Best { input, .. }
        | Self::Why { input, .. }
        | Self::Components(input)
        | Self::Forced(input)
        | Self::Redundant { input, .. }
        | Self::Count(input)
        | Self::Models { input, .. }
        | Self::Trace { input, .. }
        | Self::Export { input, .. }) = self;
        input
    }

    /// `session` has read the input, whose variables a claim names.
    pub fn command(&self, session: &Session) -> Result<Command, Diagnostic> {
        let query = match *self {
            Self::Solve { first: true, algorithm: None | Some(Algorithm::Tarjan), .. } => Query::FirstModel,
            Self::Solve { algorithm, .. } => algorithm.map_or(Query::Model, Query::ModelBy),
            Self::Explain { all, unfold, .. } => Query::Explain { all, unfold },
            Self::Fix { ref keep, limit, .. } => {
                let ids = |text: &String| session.ids_in(text, text).map_err(|fault| fault.locate(text, Line::FIRST));
                Query::Fix(FixQuery { keep: keep.iter().map(ids).collect::<Result<Vec<_>, _>>()?.concat(), limit })
            }
            Self::Best { why, max, min, .. } => Query::Best {
                aim: if max { Some(Aim::MostTrue) } else { min.then_some(Aim::FewestTrue) },
                reasons: if why { Reasons::All } else { Reasons::Few },
            },
            Self::Why { ref claim, unfold, .. } => Query::Why { claim: session.claim(claim)?, unfold },
            Self::Components(_) => Query::Components,
            Self::Forced(_) => Query::Forced,
            Self::Redundant { unfold, .. } => Query::Redundant { unfold },
            Self::Count(_) => Query::Count,
            Self::Models { limit, .. } => Query::Models { limit },
            Self::Trace { algorithm, .. } => Query::Trace(algorithm),
            Self::Export { to, .. } => return Ok(Command::Export { kind: to, path: None, is_forced: false }),
        };
        Ok(match self {
            Self::Solve { csv: true, .. } | Self::Best { csv: true, .. } | Self::Models { csv: true, .. } => {
                Command::AskForCsv(query, None)
            }
            _ => Command::ask(query),
        })
    }
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    one_of(Algorithm::ALL.map(Algorithm::name))
}

/// Parses by `FromStr`, and tells help and completion the names.
fn one_of<T>(names: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err: ToString> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>().map_err(|error| error.to_string()))
}
