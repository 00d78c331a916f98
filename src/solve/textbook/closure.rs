//! Decides a formula by working out everything that each literal implies, after Floyd and Warshall.

use super::run::Run;
use super::{ClosureStep, Halt, Matrix, Observer, Step};
use crate::logic::{Bits, Model, Var};

/// The matrix then takes 4.5 MB, and a full one takes seconds. `docs/algorithms.md` states the same figure.
pub const MOST_VARS: usize = 3000;

pub fn solve(run: &mut Run<'_, impl Observer>, vars: &[Var]) -> Result<Option<Model>, Halt> {
    let mut matrix = Matrix::new(vars);
    run.instance.clauses.iter().for_each(|&clause| matrix.add_implications(clause));
    run.emit_implications()?;
    let lits = matrix.lits().to_vec();
    for (done, &via) in lits.iter().enumerate() {
        run.budget.examining(done / 2, vars.len());
        run.spend(lits.len())?;
        run.emit(Step::Closure(ClosureStep::Via(via)))?;
        for &from in &lits {
            if matrix.reaches(from, via) && matrix.join(from, via) {
                run.emit(Step::Closure(ClosureStep::Join { from, via }))?;
            }
        }
    }
    for &var in vars {
        if matrix.reaches(var.positive(), var.negative()) && matrix.reaches(var.negative(), var.positive()) {
            return run.emit(Step::Closure(ClosureStep::Together(var))).map(|()| None);
        }
        run.emit(Step::Closure(ClosureStep::Apart(var)))?;
    }
    let (mut model, mut valued) = (Model::new(run.instance.vars), Bits::default());
    for &var in vars {
        if !valued.get(var.index()) {
            let lit = var.is(matrix.reaches(var.negative(), var.positive()));
            for each in matrix.row(lit).chain([lit]) {
                model.make_true(each);
                valued.set(each.var().index(), true);
            }
            run.spend(lits.len())?;
            run.emit(Step::Closure(ClosureStep::Value(lit)))?;
        }
    }
    Ok(Some(model))
}
