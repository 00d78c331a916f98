//! Decides a formula by the strongly connected components of its implications.

use super::run::Run;
use super::{Halt, Observer, Step, TarjanStep};
use crate::graph::{Components, Graph};
use crate::logic::{Model, Var};

pub fn solve(run: &mut Run<'_, impl Observer>, vars: &[Var]) -> Result<Option<Model>, Halt> {
    let graph = Graph::new(run.instance.vars, &run.instance.clauses);
    run.emit_implications()?;
    let mut tell = |step| run.emit(Step::Tarjan(step));
    let components = Components::search(&graph, vars.iter().copied(), |step| tell(TarjanStep::Search(step)))?;
    for &var in vars {
        if components.is_contradictory(var) {
            return tell(TarjanStep::Together(var)).map(|()| None);
        }
        tell(TarjanStep::Apart(var))?;
    }
    tell(TarjanStep::Order)?;
    let mut model = Model::new(graph.vars());
    for lit in vars.iter().map(|&var| components.later(var)) {
        model.make_true(lit);
        tell(TarjanStep::Value(lit))?;
    }
    Ok(Some(model))
}
