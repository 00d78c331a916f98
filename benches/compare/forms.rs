//! One formula in each of the ways that people write it.

use std::path::PathBuf;

use crate::measure::{Job, race, table};
use crate::workloads::{Clause, Family, MILLION, Workload};
use crate::{TWOSAT, peer, scratch, write};

pub fn compare() {
    let workload = Workload::new(Family::Random(9), MILLION);
    let counts = format!("{} {}", workload.vars, workload.clauses.len());
    let file = |name: &str, header: &str, line: &dyn Fn(usize, Clause) -> String| {
        let lines = workload.clauses.iter().enumerate().map(|(place, &clause)| line(place + 1, clause));
        write(name, &std::iter::once(header.into()).chain(lines).collect::<String>())
    };
    let pairs = file("pairs", &format!("{counts}\n"), &|_, [a, b]| format!("{a} {b}\n"));
    let padded = file("padded", &format!("p cnf {counts}\r\n"), &|_, [a, b]| format!("{a:>8}\t{b:>8}\t0 \r\n"));
    let commas = file("commas", "", &|_, [a, b]| format!("{a},{b}\r\n"));
    let named = file("named", "", &|rule, [a, b]| format!("{} -> {}  # rule {rule}\n", name(-a), name(b)));
    table(&["Form", "twosat", "ac-library-rs", "Faster by", "Share of memory"]);
    for (form, ours, program, theirs) in [
        ("`N M`, then plain pairs", &pairs, "acl", &pairs),
        ("plain pairs, with no header", &workload.script(), "acl", &pairs),
        ("DIMACS", &workload.dimacs(), "acl", &pairs),
        ("DIMACS with CRLF, tabs and padding", &padded, "acl", &pairs),
        ("`1,-2` with CRLF, and no header", &commas, "acl", &pairs),
        ("`svc_12 -> !feature_9  # rule 7`", &named, "acl-names", &named),
    ] {
        let [ours, theirs] = race([Job::new(TWOSAT, &["solve"], ours), Job::new(peer(program), &[], theirs)], 7);
        [&ours, &theirs].into_iter().for_each(|cost| check(&workload, &cost.output));
        let (faster, share) = (theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes);
        println!("| {form} | {ours} | {theirs} | {faster:.1}× | {share:.2} |");
    }
    println!();
    save(&workload, named);
}

fn name(lit: i32) -> String {
    format!("{}{}_{}", if lit < 0 { "!" } else { "" }, if lit % 2 == 0 { "svc" } else { "feature" }, lit.abs())
}

/// The output must be a model. It may give names, and leave out the variables that no clause has.
fn check(workload: &Workload, output: &str) {
    let mut values = vec![None; workload.vars + 1];
    for word in output.strip_prefix("s SATISFIABLE\n").expect("a model").split_whitespace().filter(|word| *word != "v")
    {
        let number: usize = word.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().expect("a variable");
        assert!(values[number].replace(!word.starts_with('-')).is_none(), "{word} has two values");
    }
    let holds = |clause: &Clause| clause.iter().any(|&lit| values[lit.unsigned_abs() as usize] == Some(lit > 0));
    assert!(workload.clauses.iter().all(holds), "the model breaks a clause");
}

fn save(workload: &Workload, named: PathBuf) {
    let (saved, load) = (scratch().join("saved.2sat"), format!(":load {}\n", named.display()));
    let session = |name, script: &str| Job::new(TWOSAT, &["repl"], &write(name, script)).piped();
    // The first line is typed again, so that the saved formula has the same models.
    let [a, b] = workload.clauses[0];
    let first = format!("{} | {}\n", name(a), name(b));
    table(&[
        "Before the `:save` to a new file",
        "`:load`",
        "`:load`, that, and `:save`",
        "What they add, over `:load`",
    ]);
    for (what, changes) in [
        ("nothing", String::new()),
        ("an `:off`, an `:edit` and a new line", format!("{first}:off 1\n:edit 700000 # new\n")),
        ("a new line, and a `:drop` that changes the order of first mention", format!("{first}:drop 1\n")),
    ] {
        let saving = session("load-and-save", &format!("{load}{changes}:save {}\n", saved.display())).making(&saved);
        let [loading, saving] = race([session("load", &load), saving], 7);
        let [reopened] = race([Job::new(TWOSAT, &["solve"], &saved)], 1);
        check(workload, &reopened.output);
        println!("| {what} | {loading} | {saving} | {:.2} |", saving.seconds / loading.seconds - 1.0);
    }
}
