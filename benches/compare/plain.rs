//! The library's plain solver and ac-library-rs, in one process.

use std::time::Instant;

use crate::measure::{median, table};
use crate::workloads::{FAMILIES, MILLION, Workload};

/// The peer's search recurses as deep as the ring is long.
const STACK_BYTES: usize = 2 << 30;

/// Seconds from `new` to `answer`, and the verdict. The two solvers share their calls, but no trait.
macro_rules! time {
    ($solver:ty, $workload:expr) => {{
        let started = Instant::now();
        let mut solver = <$solver>::new($workload.vars);
        let index = |lit: i32| lit.unsigned_abs() as usize - 1;
        $workload.clauses.iter().for_each(|&[a, b]| solver.add_clause(index(a), a > 0, index(b), b > 0));
        let (verdict, values) = (solver.satisfiable(), solver.answer());
        let seconds = started.elapsed().as_secs_f64();
        let holds = |clause: &[i32; 2]| clause.iter().any(|&lit| values[index(lit)] == (lit > 0));
        assert!(!verdict || $workload.clauses.iter().all(holds), "the model breaks a clause");
        (seconds, verdict)
    }};
}

fn race(workload: &Workload) {
    let rounds = [(); 7].map(|()| [time!(twosat::TwoSat, workload), time!(ac_library::TwoSat, workload)]);
    assert!(rounds.iter().all(|[ours, theirs]| ours.1 == theirs.1), "the verdicts on {} differ", workload.name);
    let [ours, theirs] = [0, 1].map(|solver| median(rounds.iter().map(|round| round[solver].0).collect()));
    println!("| {} | {:.0} ms | {:.0} ms | {:.1}× |", workload.name, ours * 1e3, theirs * 1e3, theirs / ours);
}

pub fn compare() {
    table(&["Workload", "`twosat::TwoSat`", "ac-library-rs", "Faster by"]);
    let work = || FAMILIES.into_iter().for_each(|family| race(&Workload::new(family, MILLION)));
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).expect("a thread").join().expect("no panic");
}
