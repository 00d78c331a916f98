//! Piped sessions at two sizes. If a command costs what it touches, ten times the size takes ten times as long.

use crate::measure::{Job, race, table};
use crate::{TWOSAT, write};

struct Script {
    name: &'static str,
    /// The smaller size.
    size: usize,
    formula: fn(usize) -> String,
    /// For each size and each `k` from 1.
    command: fn(usize, usize) -> String,
    commands: fn(usize) -> usize,
    /// What the answer to each command says.
    answer: fn(usize) -> String,
}

const DROP: Script = Script {
    name: "`:drop`, while it stays unsatisfiable",
    size: 5_000,
    formula: |size| tree(size - 3) + "a\na -> b\n!b\n",
    command: |_, k| format!(":drop {}", 2 * k),
    commands: |size| size * 2 / 5,
    answer: |_| "✗ unsatisfiable".into(),
};

const SCRIPTS: [Script; 6] = [
    Script {
        name: "`:why` on a tree of implications",
        formula: tree,
        command: |size, k| format!(":why p1 -> p{}", size + 2 - k),
        answer: |_| "holds in every model".into(),
        ..DROP
    },
    Script {
        name: "`:assume`, one literal after another",
        formula: |size| (1..=size).map(|k| format!("p{k} -> q{k}\n")).collect(),
        command: |_, k| format!(":assume p{k}"),
        answer: |_| "Then q1".into(),
        ..DROP
    },
    Script {
        name: "`:count` of one at-most-one list",
        size: 1_000,
        formula: |size| format!("atmost(1, {})\n", (1..=size).map(|k| format!("p{k}")).collect::<Vec<_>>().join(", ")),
        command: |_, _| ":count".into(),
        commands: |_| 1,
        answer: |size| format!("\n{} models", size + 1),
    },
    DROP,
    Script { name: "`:off`, likewise", command: |_, k| format!(":off {}", 2 * k), ..DROP },
    Script { name: "`:edit`, likewise", command: |_, k| format!(":edit {} p{k} | p{}", 2 * k, k + 1), ..DROP },
];

/// So many implications, from each node of a binary tree to its children.
fn tree(size: usize) -> String {
    (2..size + 2).map(|k| format!("p{} -> p{k}\n", k / 2)).collect()
}

impl Script {
    fn job(&self, size: usize) -> Job {
        let formula = write(&format!("session-{size}.2sat"), &(self.formula)(size));
        let commands: String = (1..=(self.commands)(size)).map(|k| (self.command)(size, k) + "\n").collect();
        let script = write(&format!("session-{size}.txt"), &format!(":load {}\n{commands}", formula.display()));
        Job::new(TWOSAT, &["repl"], &script).piped()
    }
}

pub fn measure() {
    table(&["Commands", "Small", "Ten times the size", "Time grows by"]);
    for script in SCRIPTS {
        let (name, sizes) = (script.name, [script.size, 10 * script.size]);
        let [small, large] = race(sizes.map(|size| script.job(size)), 5);
        for (size, cost) in sizes.into_iter().zip([&small, &large]) {
            let answers = cost.output.matches(&(script.answer)(size)).count();
            assert!(answers >= (script.commands)(size), "{name}: only {answers} right answers at {size}");
        }
        println!("| {name} | {small} | {large} | {:.1}× |", large.seconds / small.seconds);
    }
}
