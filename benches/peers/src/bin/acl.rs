//! The `TwoSat` of ac-library-rs.

fn main() {
    twosat_peers::answer(|vars, clauses| {
        let mut solver = ac_library::TwoSat::new(vars);
        for [a, b] in clauses {
            solver.add_clause(a.unsigned_abs() as usize - 1, a > 0, b.unsigned_abs() as usize - 1, b > 0);
        }
        solver.satisfiable().then(|| solver.answer().to_vec())
    });
}
