//! CaDiCaL, in one batch.

fn main() {
    twosat_peers::answer(|vars, clauses| {
        let mut solver: cadical::Solver = cadical::Solver::new();
        clauses.for_each(|clause| solver.add_clause(clause));
        let known = solver.max_variable();
        solver.solve()?.then(|| (1..=vars as i32).map(|k| k <= known && solver.value(k) == Some(true)).collect())
    });
}
