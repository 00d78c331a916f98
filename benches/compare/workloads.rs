//! Seeded formulas, and their files.

use std::fmt::Write;
use std::path::PathBuf;

use fastrand::Rng;

pub const MILLION: usize = 1_000_000;

pub type Clause = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Random, with this many clauses for ten variables.
    Random(usize),
    /// Random among the clauses that a hidden model satisfies, four to a variable.
    Planted,
    Ring,
    ShuffledRing,
}

pub const FAMILIES: [Family; 5] =
    [Family::Random(9), Family::Random(12), Family::Planted, Family::Ring, Family::ShuffledRing];

pub struct Workload {
    pub name: String,
    pub vars: usize,
    pub clauses: Vec<Clause>,
}

impl Workload {
    pub fn new(family: Family, vars: usize) -> Self {
        let (mut rng, last) = (Rng::with_seed(7), vars as i32);
        let mut random =
            std::iter::repeat_with(|| [(); 2].map(|()| rng.i32(1..=last) * if rng.bool() { 1 } else { -1 }));
        let (name, clauses) = match family {
            Family::Random(tenths) => {
                (format!("random {}.{}", tenths / 10, tenths % 10), random.by_ref().take(vars * tenths / 10).collect())
            }
            Family::Planted => {
                let mut hidden = Rng::with_seed(8);
                let model: Vec<bool> = (0..=vars).map(|_| hidden.bool()).collect();
                let holds = |clause: &Clause| clause.iter().any(|&lit| model[lit.unsigned_abs() as usize] == (lit > 0));
                ("planted".into(), random.filter(holds).take(4 * vars).collect())
            }
            Family::Ring => ("ring".into(), ring(last)),
            Family::ShuffledRing => {
                let mut names: Vec<i32> = (1..=last).map(|k| if rng.bool() { k } else { -k }).collect();
                rng.shuffle(&mut names);
                let rename = |clause: Clause| clause.map(|lit| lit.signum() * names[lit.unsigned_abs() as usize - 1]);
                let mut clauses: Vec<Clause> = ring(last).into_iter().map(rename).collect();
                rng.shuffle(&mut clauses);
                ("shuffled ring".into(), clauses)
            }
        };
        Self { name, vars, clauses }
    }

    /// The first million clauses.
    pub fn cut(mut self) -> Self {
        self.clauses.truncate(MILLION);
        self
    }

    pub fn dimacs(&self) -> PathBuf {
        self.write("cnf", &format!("p cnf {} {}\n", self.vars, self.clauses.len()), " 0")
    }

    /// Bare number lines.
    pub fn script(&self) -> PathBuf {
        self.write("lines", "", "")
    }

    /// Lines such as `v1 | !v2`.
    pub fn named(&self) -> PathBuf {
        let name = |lit: i32| format!("{}v{}", if lit < 0 { "!" } else { "" }, lit.abs());
        let text: String = self.clauses.iter().map(|&[a, b]| format!("{} | {}\n", name(a), name(b))).collect();
        crate::write(&format!("{}-named.2sat", self.name.replace(' ', "-")), &text)
    }

    /// Whether the output of a solver says "satisfiable". Its model must then be one.
    pub fn check(&self, output: &str) -> bool {
        let Some(values) = output.strip_prefix("s SATISFIABLE\n") else {
            assert_eq!(output, "s UNSATISFIABLE\n");
            return false;
        };
        let values: Vec<i32> = values.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        assert!(
            values.iter().map(|lit| lit.unsigned_abs() as usize).eq((1..=self.vars).chain([0])),
            "not one value for each variable"
        );
        let holds = |clause: &Clause| clause.iter().any(|&lit| values[lit.unsigned_abs() as usize - 1] == lit);
        assert!(self.clauses.iter().all(holds), "the model of {} breaks a clause", self.name);
        true
    }

    fn write(&self, kind: &str, header: &str, ending: &str) -> PathBuf {
        let path = crate::scratch().join(format!("{}-{}.{kind}", self.name.replace(' ', "-"), self.clauses.len()));
        let mut text = String::from(header);
        self.clauses.iter().for_each(|[a, b]| writeln!(text, "{a} {b}{ending}").expect("a string takes all"));
        if std::fs::read_to_string(&path).ok().is_none_or(|before| before != text) {
            std::fs::write(&path, text).expect("a writable scratch folder");
        }
        path
    }
}

/// x1 leads through half of the variables to ¬x1, and that through the others back. Every clause is needed.
fn ring(last: i32) -> Vec<Clause> {
    let stops: Vec<i32> = (1..=last / 2).chain([-1]).chain(last / 2 + 1..=last).chain([1]).collect();
    stops.windows(2).map(|pair| [-pair[0], pair[1]]).collect()
}
