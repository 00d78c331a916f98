//! Checks every problem against a search through all the choices that its story offers.

use fastrand::Rng;

use super::{choices, is_satisfiable, judge, load, spaces};
use crate::workbench::problems::problem::Cases;
use crate::workbench::problems::{ALL, Problem};

const ROUNDS: usize = 150;

/// One random case, and what may be said of it.
pub struct Sample {
    text: String,
    /// The output for each arrangement that works.
    pub right: Vec<String>,
    pub no: String,
}

impl Sample {
    /// Tries every pick of one of `options` for each of `decisions`. `answer` words those that work.
    pub fn search(
        text: String,
        [decisions, options]: [usize; 2],
        no: &str,
        answer: impl Fn(&[usize]) -> Option<String>,
    ) -> Self {
        let pick = |code: usize| (0..decisions).map(|at| code / options.pow(at as u32) % options).collect::<Vec<_>>();
        let right = (0..options.pow(decisions as u32)).filter_map(|code| answer(&pick(code))).collect();
        Self { text, right, no: no.into() }
    }
}

pub fn join(separator: &str, items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(separator)
}

/// The header, then a line for each row.
pub fn table<T>(header: String, rows: &[T], row: impl Fn(&T) -> String) -> String {
    join("\n", std::iter::once(header).chain(rows.iter().map(row))) + "\n"
}

/// From none to `most` things.
pub fn several<T>(rng: &mut Rng, most: usize, mut make: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}

fn sample(name: &str, rng: &mut Rng, number: usize) -> Sample {
    match name {
        "and-or" => choices::and_or(rng),
        "atcoder-practice2-h" => spaces::flags(rng),
        "boj-1739" => spaces::roads(rng),
        "boj-2519" => spaces::sticks(rng),
        "boj-3153" => spaces::towers(rng),
        "boj-7535" => choices::bugs(rng, number),
        "hdu-3062" => choices::party(rng),
        "luogu-p5782" => choices::commission(rng),
        "poj-3648" => choices::wedding(rng),
        "poj-3683" => spaces::priest(rng),
        "tv-show-game" => choices::lamps(rng),
        _ => choices::wishes(rng, name),
    }
}

/// A whole input, and its cases.
pub fn random_input(problem: &Problem, rng: &mut Rng) -> (String, Vec<Sample>) {
    let count = if let Cases::One = problem.cases { 1 } else { rng.usize(1..=3) };
    let samples: Vec<Sample> = (1..=count).map(|number| sample(problem.name, rng, number)).collect();
    let body = join("", samples.iter().map(|sample| &sample.text));
    let text = match problem.cases {
        Cases::One | Cases::UntilEnd => body,
        Cases::Counted => format!("{count}\n{body}"),
        Cases::UntilZeros => format!("{body}0 0\n"),
    };
    (text, samples)
}

#[test]
fn every_problem_agrees_with_its_story() {
    for problem in ALL {
        let (name, mut rng) = (problem.name, Rng::with_seed(19));
        let mut seen = [false; 2];
        for _ in 0..ROUNDS {
            let (text, samples) = random_input(problem, &mut rng);
            let output = judge(name, &text).unwrap();
            let mut rest = output.as_str();
            for (sample, number) in samples.iter().zip(1..) {
                let possible = !sample.right.is_empty();
                seen[usize::from(possible)] = true;
                let answers = if possible { &sample.right } else { std::slice::from_ref(&sample.no) };
                let after = answers.iter().find_map(|answer| rest.strip_prefix(answer)?.strip_prefix('\n'));
                rest = after.unwrap_or_else(|| panic!("{name}, case {number} of\n{text}gave\n{output}"));
                let formula = load(name, &text, number).unwrap();
                assert_eq!(is_satisfiable(&formula), possible, "{name}, case {number} of\n{text}");
                assert!(formula.constraints().all(|constraint| constraint.clauses.len() == 1));
            }
            assert_eq!(rest, "", "{name}\n{text}");
        }
        assert_eq!(seen, [name != "and-or", true], "{name} should meet both verdicts");
    }
}
