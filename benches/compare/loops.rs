//! A rule of a million instances, beside the same million lines in a file.

use crate::measure::{Job, race, table};
use crate::workloads::MILLION;
use crate::{TWOSAT, write};

/// A name, a rule, and the line that its instance `k` stands for, counting from 0.
type Rule = (&'static str, &'static str, fn(usize) -> String);

const RULES: [Rule; 3] = [
    ("a chain", "for i in 1..1000000: p[i] -> p[i+1]", |k| format!("p[{}] -> p[{}]", k + 1, k + 2)),
    ("all pairs", "for i, j in 0..999: !(a[i] & b[j])", |k| format!("!(a[{}] & b[{}])", k / 1000, k % 1000)),
    ("a grid", "for i, j in 0..999: g[i][j] != g[i][j+1]", |k| {
        format!("g[{0}][{1}] != g[{0}][{2}]", k / 1000, k % 1000, k % 1000 + 1)
    }),
];

pub fn compare() {
    table(&["A million instances", "The rule", "Its lines", "Share of time", "Share of memory"]);
    for (name, rule, line) in RULES {
        let lines: String = (0..MILLION).map(|k| line(k) + "\n").collect();
        let files = [write("rule.2sat", rule), write("lines.2sat", &lines)];
        let [rule, lines] = race(files.map(|file| Job::new(TWOSAT, &["solve"], &file)), 5);
        assert!(rule.output.starts_with("s SATISFIABLE\n"), "{name} has a model");
        assert!(rule.output == lines.output, "the answers on {name} differ");
        let (time, memory) = (rule.seconds / lines.seconds, rule.megabytes / lines.megabytes);
        println!("| {name} | {rule} | {lines} | {time:.2} | {memory:.2} |");
    }
}
