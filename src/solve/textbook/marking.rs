//! Decides a formula by supposing each variable false, and marking all that follows.

use super::run::Run;
use super::{Halt, MarkingStep, Observer, Step};
use crate::graph::Graph;
use crate::logic::{Bits, Lit, Model, Var};

pub fn solve(run: &mut Run<'_, impl Observer>, vars: &[Var]) -> Result<Option<Model>, Halt> {
    let graph = Graph::new(run.instance.vars, &run.instance.clauses);
    let mut marks = Marks { graph: &graph, marked: Bits::new(2 * graph.vars()), trying: Vec::new() };
    let mut model = Model::new(graph.vars());
    for (done, &var) in vars.iter().enumerate() {
        run.budget.examining(done, vars.len());
        if let Some(lit) = [var.negative(), var.positive()].into_iter().find(|&lit| marks.has(lit)) {
            run.emit(Step::Marking(MarkingStep::Skip(lit)))?;
        } else if !marks.suppose(var.negative(), run)? && !marks.suppose(var.positive(), run)? {
            return Ok(None);
        }
        model.make_true(var.is(marks.has(var.positive())));
    }
    Ok(Some(model))
}

struct Marks<'a> {
    graph: &'a Graph,
    marked: Bits,
    /// The marks of the current try, in the order made.
    trying: Vec<Lit>,
}

impl Marks<'_> {
    fn has(&self, lit: Lit) -> bool {
        self.marked.get(lit.index())
    }

    fn mark(&mut self, lit: Lit) {
        self.marked.set(lit.index(), true);
        self.trying.push(lit);
    }

    /// Marks `lit` and all that follows. On a clash it takes those marks back, and returns false.
    fn suppose(&mut self, lit: Lit, run: &mut Run<'_, impl Observer>) -> Result<bool, Halt> {
        self.trying.clear();
        self.mark(lit);
        run.emit(Step::Marking(MarkingStep::Suppose(lit)))?;
        let mut next = 0;
        while let Some(&from) = self.trying.get(next) {
            run.spend(self.graph.arcs(from).len())?;
            for &arc in self.graph.arcs(from) {
                if self.has(!arc.to) {
                    run.emit(Step::Marking(MarkingStep::Clash(from, arc)))?;
                    self.trying.iter().for_each(|lit| self.marked.set(lit.index(), false));
                    return run.emit(Step::Marking(MarkingStep::Unmark(lit))).map(|()| false);
                }
                if !self.has(arc.to) {
                    self.mark(arc.to);
                    run.emit(Step::Marking(MarkingStep::Mark(from, arc)))?;
                }
            }
            next += 1;
        }
        run.emit(Step::Marking(MarkingStep::Keep(lit))).map(|()| true)
    }
}
