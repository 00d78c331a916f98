//! The `TwoSat` of ac-library-rs, on lines such as `svc_12 -> !feature_9  # rule 7`.

use std::collections::HashMap;
use std::io::Write;

fn main() {
    twosat_peers::run(|text, out| {
        let (mut places, mut names, mut clauses) = (HashMap::new(), Vec::new(), Vec::new());
        for line in text.lines() {
            let rule = line.split_once('#').map_or(line, |(rule, _)| rule);
            let (from, to) = rule.split_once("->").expect("an implication");
            clauses.push([from.trim(), to.trim()].map(|literal| {
                let name = literal.trim_start_matches('!');
                let place = *places.entry(name).or_insert_with(|| {
                    names.push(name);
                    names.len() - 1
                });
                (place, name.len() == literal.len())
            }));
        }
        let mut solver = ac_library::TwoSat::new(names.len());
        for [(from, is_from), (to, is_to)] in clauses {
            solver.add_clause(from, !is_from, to, is_to);
        }
        if !solver.satisfiable() {
            return writeln!(out, "s UNSATISFIABLE");
        }
        write!(out, "s SATISFIABLE\nv")?;
        for (name, &value) in names.iter().zip(solver.answer()) {
            write!(out, " {}{name}", if value { "" } else { "-" })?;
        }
        writeln!(out, " 0")
    });
}
