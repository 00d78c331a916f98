//! Mutated statements, commands and files cause no panic and no hang. `TWOSAT_FUZZ=N` runs N times the rounds.

mod common;

use common::pick;
use fastrand::Rng;
use twosat::Solver;

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "(¬x1 ∨ x₂) ∧ (p v q) ^ r # note", "-1 2 0", "[[1, -2], [3]]", "{p, ¬q}, {r}", "f(p, q) = (p + q')(r)", "p=1 or q = false | r",
    "atmost(1, p, q, r, s, t, u, !w, 3)", "\\overline{x}_1 \\lor \\text{a b} \\to \\left(q\\right)", "m[0][1] xor \"é\\u{1b}\"",
    "p <-> (q nand\n r)", "!p", "q", "r -> exactly(1, p, q)", "g := $p \\land \\top$.",
    "And(Or(p, Not(q)),\n Implies[q, r], Xor([p, s]), Nor())", "[Equivalent(p, q | r), Or(s),]", "same(p, !q, ui.dark, m[0].up)",
    "C1: p | q", "3. -1 2", "p\nOr(q)", "same(p, q) = Equivalent[p, q]",
    "let n = 3\nfor i, j in 1..n where i < j and not j % 2 = 0: p[i+1] -> m[abs(i - j)][j / 2] # {i}",
    "let l = {(p, 1),\n (\"é b\", -2)}\nfor (a, b) in l:\n  prefer a | b, m[a].up weight b * b",
    "for k in {0, 1}: atmost(k, !m[i] for i in k..2, x1..x3), same(i for i in {p, q})",
    "a, b in 1..4\n3 <= 2*a + b <= 7, a != 2\nprefer p -> -(a - 1) ≥ 4/2 weight 2", "a < b | a = 1 -> q & q -> b > 2",
    "c, v ∈ {mon, \"é b\",\n wed}\nc + 1 <= v\nv - 1 != c | mon", "x1 in {3, 1}\nx_{1} = 3 <-> 2",
    "for i in 1..2: s[i] in 0..i\nfor i in 1..2: !(s[i] = i % 2) | s[1] > 0, atmost(1, p, q)", "colour = red, colour = blue",
];

#[rustfmt::skip]
const FILES: &[&[u8]] = &[
    b"c note\np cnf 3 3\n1 -2 0\n2\n3 0\n-1 0\n%\n0\n", b"3 2\r\n1 -2\r\n\"2\",\"3\"\r\n", b"\xff\xfep\0 \0|\0q\0\n\0", b"\xacp | \xe9t\xe9\n",
    b"c twosat names, format 1\nc var 1 p\nc var 2 \"q r\"\nc helper 3\np cnf 3 2\n-1 3 0\n-3 -2 0\n",
    include_bytes!("fixtures/format-1.2sat"), include_bytes!("fixtures/format-2.2sat"),
    include_bytes!("fixtures/two-members.cnf.gz"),
    include_bytes!("fixtures/two-members.cnf.xz"), include_bytes!("fixtures/two-members.cnf.bz2"),
    include_bytes!("fixtures/two-members.cnf.zst"),
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "\"", "\\", "'", "-", "--", "+", "=", ":=", "!", ",", "#", ":", ".", "?", "_", " ", " v ", "\n",
    "\r", "\t", "0", "1", "2147483647", "99999999999999999999", "¬", "눈", "\u{301}", "\u{200d}", "\u{1b}", "\u{a0}", "true",
    "Or(", "same(", "And[", "..", ": ", ". ", "for i in ", " where ", "let ", "%", "/", "//", "<", "[i", " weight ",
    " in ", " <= ", ">", "*", " a ", " mon ", "9223372036854775807", "abs(",
];

fn seeds(rounds: u64) -> impl Iterator<Item = Rng> {
    let factor = std::env::var("TWOSAT_FUZZ").map_or(1, |factor| factor.parse().expect("TWOSAT_FUZZ is a number"));
    (0..rounds * factor).map(Rng::with_seed)
}

fn mutate(rng: &mut Rng, sample: &[u8]) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + pick(rng, &[0, 0, 1, 1, 3, 99])).min(bytes.len());
        let other = pick(rng, STATEMENTS).as_bytes();
        let new = match rng.u8(..6) {
            0 => Vec::new(),
            1 => vec![rng.u8(..)],
            2 => other[rng.usize(..other.len())..].into(),
            _ => pick(rng, PIECES).into(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

fn mutated(rng: &mut Rng, samples: &[&str]) -> String {
    let sample = pick(rng, samples);
    String::from_utf8_lossy(&mutate(rng, sample.as_bytes())).replace('\u{fffd}', "")
}

/// Whatever was accepted can be explained and written out, and means the same when it is read back.
fn exercise(solver: &Solver) {
    assert_eq!(solver.explain().is_none(), solver.is_satisfiable());
    let (mut dimacs, mut copy) = (Vec::new(), Solver::new());
    solver.write_dimacs(&mut dimacs).unwrap();
    let text = String::from_utf8_lossy(&dimacs);
    copy.read(dimacs.as_slice()).unwrap_or_else(|error| panic!("{text}{error}"));
    assert_eq!(copy.count().to_string(), solver.count().to_string(), "{text}");
}

#[test]
fn statements_and_claims() {
    for mut rng in seeds(1500) {
        let mut solver = Solver::new();
        for _ in 0..4 {
            let text = mutated(&mut rng, STATEMENTS);
            let errors = [solver.add(&text).err(), solver.why(&text).err()];
            assert!(errors.iter().flatten().all(|error| !error.to_string().contains('\u{1b}')), "{text:?}");
        }
        exercise(&solver);
    }
}

#[test]
fn files() {
    for mut rng in seeds(3000) {
        let (sample, mut solver) = (pick(&mut rng, FILES), Solver::new());
        match solver.read(mutate(&mut rng, sample).as_slice()) {
            Ok(_) => exercise(&solver),
            Err(error) => assert!(!error.to_string().is_empty() && solver.constraints().next().is_none()),
        }
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_script_of_statements_and_commands() {
    // None of these writes a file, or lists models without end.
    #[rustfmt::skip]
    const COMMANDS: &[&str] = &[
        ":drop 1-2", "off #3", ":on 1..3", ":edit 2 p | q", "edit 1", "assume p, !q=0", ":unassume p", "undo", "redo", ":clear",
        "explain --all", ":explain --time-limit=1", "fix --apply", "why p -> q?", "why --unfold !r", "flip p", ":solve --first",
        "solve --algorithm closure", "forced", "count", "list", "components", "graph cycle", "graph -p", "trace marking",
        ":example party", ":load --format text missing", "reload", "help why", "tour",
    ];
    let home = common::program::Home::new();
    for arguments in [&["repl"][..], &["repl", "--json"]] {
        let mut script = String::new();
        for mut rng in seeds(60) {
            for _ in 0..40 {
                let samples = pick(&mut rng, &[STATEMENTS, COMMANDS]);
                let text = mutated(&mut rng, samples);
                // A slip must not turn a line into a short form of `:quit` or `:save`.
                let is_risky = |word: &str| matches!(word.to_lowercase().as_str(), "q" | "w");
                if !text.split(':').skip(1).any(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).any(is_risky)) {
                    script += &format!("{text}\n");
                }
            }
            script += ":clear\n";
        }
        let run = home.run(arguments, script + "the_end\n");
        assert_eq!(run.code, 1, "{}", run.err.lines().rev().take(5).collect::<String>());
        if arguments.contains(&"--json") {
            assert_eq!(run.last()["constraints"], 1);
        } else {
            common::assert_has(&run.out, "the_end");
        }
    }
}
