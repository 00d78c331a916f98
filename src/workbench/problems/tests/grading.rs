//! An output is accepted exactly if the search through the story found it.

use std::num::NonZeroUsize;

use fastrand::Rng;

use super::brute::{Sample, join, random_input};
use super::load;
use crate::solve::solve;
use crate::workbench::answers::Answer;
use crate::workbench::problems::{ALL, find};

fn accepted(sample: &Sample) -> &[String] {
    if sample.right.is_empty() { std::slice::from_ref(&sample.no) } else { &sample.right }
}

fn tidy(text: &str) -> String {
    join("\n", text.lines().map(|line| join(" ", line.split_whitespace()))).trim_end().into()
}

/// A right output, the "no", an output for another input, or a right one with a slip.
fn attempt(rng: &mut Rng, sample: &Sample, other: &Sample) -> String {
    const SLIPS: [(&str, &str); 10] = [
        ("0", "1"),
        ("1", "0"),
        ("1", "2"),
        ("3", "4"),
        ("+", "-"),
        ("R", "B"),
        ("w", "h"),
        ("-", ""),
        (" ", "\n"),
        ("\n", " "),
    ];
    let right = rng.choice(accepted(sample)).unwrap().clone();
    match rng.u8(..6) {
        0 => sample.no.clone(),
        1 => rng.choice(accepted(other)).unwrap().clone(),
        2 | 3 => {
            let slips: Vec<_> =
                SLIPS.iter().flat_map(|&(from, to)| right.match_indices(from).map(move |it| (it.0, to))).collect();
            rng.choice(slips).map_or(right.clone(), |(at, to)| [&right[..at], to, &right[at + 1..]].concat())
        }
        _ => right.replace(' ', " \t").replace('\n', " \r\n"),
    }
}

#[test]
fn every_checker_agrees_with_its_story() {
    for problem in ALL {
        let (name, mut rng, mut seen) = (problem.name, Rng::with_seed(16), [false; 2]);
        for _ in 0..100 {
            let ((text, samples), (_, others)) = (random_input(problem, &mut rng), random_input(problem, &mut rng));
            let output = join("\n", samples.iter().map(|sample| attempt(&mut rng, sample, &others[0])));
            let wholes = samples.iter().fold(vec![String::new()], |starts, sample| {
                starts
                    .iter()
                    .flat_map(|start| accepted(sample).iter().map(move |it| format!("{start}{it}\n")))
                    .collect()
            });
            let tidied = tidy(&output);
            let is_right = wholes.iter().any(|whole| whole.trim_end() == tidied);
            let (results, mistake) = problem.grade(&text, &output, None, solve).unwrap();
            assert_eq!(mistake.is_none(), is_right, "{name}\n{text}answered\n{output}\n{mistake:?}");
            seen[usize::from(is_right)] = true;
            if let Some(Ok(Answer::Model(model))) = mistake {
                let formula = load(name, &text, results.wrong[0].get()).unwrap();
                assert!(formula.active_clauses().iter().any(|&clause| !model.satisfies(clause)), "{name}\n{text}");
            }
        }
        assert_eq!(seen, [true; 2], "{name}");
    }
}

#[test]
fn each_wrong_case_is_named_and_one_can_be_judged_alone() {
    let text = "3\n1 1\n1 1\n1 1\n1 1\n1 1\n1 1\n";
    let wrong = |output, only| -> Vec<usize> {
        let graded = find("rosalind-2sat").unwrap().grade(text, output, NonZeroUsize::new(only), solve);
        graded.unwrap().0.wrong.iter().map(|case| case.get()).collect()
    };
    assert_eq!(wrong("0\n1 1\n1 -1\n", 0), [1, 3]);
    assert_eq!(wrong("0\n1 1\n1 -1\n", 3), [3]);
    assert!(wrong("0\n1 1\n1 -1\n", 2).is_empty());
    assert_eq!(wrong("1 1\n1 2\n0\n", 0), [2]);
}
