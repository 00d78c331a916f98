//! Finds the first cores in the implication graph, as short paths from a literal to its negation and back.
//!
//! A SAT solver names any core, but a long one takes weight from many literals for the gain of a short one, and makes
//! the later cores harder. So the weights are shared out among short cores: in fractions by multiplicative weights
//! (Garg and Könemann), then rounded, and what is left shortest first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::objective::Objective;
use crate::graph::Rows;
use crate::logic::{Budget, Clause, Lit, Stop, Var, in_time};
use crate::optimise::maxsat::Cost;

/// A clause, and the soft literal that makes it hold. A hard clause has none.
pub type Guarded = (Clause, Option<Lit>);

type Length = u64;

const FIRST_LENGTH: Length = 1 << 16;
/// The sharing ends at a core this long, well before a sum of lengths could overflow.
const LAST_LENGTH: Length = 1 << 40;
/// How much longer a literal gets when a core uses its whole weight.
const GROWTH: f64 = 0.3;
const CORES_PER_START: usize = 40;
const STEPS_TO_SHARE: u64 = 12_000_000;
const STEPS_TO_FILL: u64 = 2_000_000;

/// Cores through the variables of `starts`, each with a weight. Together they take no more than a literal has.
pub fn pack(
    vars: usize,
    clauses: &[Guarded],
    starts: &[Var],
    objective: &Objective,
    budget: &Budget,
) -> Result<Vec<(Vec<Lit>, Cost)>, Stop> {
    let mut packer = Packer::new(vars, clauses, objective);
    let shares = packer.share(starts, &budget.capped(STEPS_TO_SHARE))?;
    let mut cores = Vec::new();
    let rounded = shares.iter().map(|(core, share)| (core, share.round() as Cost));
    for (core, most) in rounded.chain(shares.iter().map(|(core, _)| (core, Cost::MAX))) {
        cores.extend(packer.take(core, most));
    }
    let (mut agenda, budget) = (agenda(starts), budget.capped(STEPS_TO_FILL));
    while let Some(core) = in_time(packer.next_core(&mut agenda, &budget))?.flatten() {
        cores.extend(packer.take(&core, Cost::MAX));
    }
    Ok(cores)
}

/// Variables by the length of their last core. It can only have grown since.
type Agenda = BinaryHeap<Reverse<(Length, Var)>>;

fn agenda(starts: &[Var]) -> Agenda {
    starts.iter().map(|&var| Reverse((0, var))).collect()
}

/// The other end of an implication, and its clause's soft literal.
#[derive(Clone, Copy)]
struct Link {
    lit: Lit,
    guard: Option<Lit>,
}

/// All of its lists are by the index of a literal.
struct Packer {
    implied: Rows<Link>,
    weight_left: Vec<Cost>,
    length: Vec<Length>,
    /// How far the current search has come to each literal, and from where.
    reached: Vec<Option<(Length, Link)>>,
    touched: Vec<Lit>,
    in_core: Vec<bool>,
}

impl Packer {
    fn new(vars: usize, clauses: &[Guarded], objective: &Objective) -> Self {
        let links =
            |&(clause, guard): &Guarded| clause.arcs().map(move |(from, lit)| (from.index(), Link { lit, guard }));
        Self {
            implied: Rows::new(2 * vars, clauses.iter().flat_map(links)),
            weight_left: Lit::all(vars).map(|lit| objective.weight(lit)).collect(),
            length: vec![FIRST_LENGTH; 2 * vars],
            reached: vec![None; 2 * vars],
            touched: Vec::new(),
            in_core: vec![false; 2 * vars],
        }
    }

    /// Cores with fractional weights that about fit, the heaviest first. Each use makes a core's literals longer, so
    /// that the next goes round them.
    fn share(&mut self, starts: &[Var], budget: &Budget) -> Result<Vec<(Vec<Lit>, f64)>, Stop> {
        let (mut agenda, mut used) = (agenda(starts), Vec::new());
        while used.len() < CORES_PER_START * starts.len()
            && let Some(core) = in_time(self.next_core(&mut agenda, budget))?.flatten()
            && self.length_of(&core) < LAST_LENGTH
        {
            let weight = self.least_weight(&core) as f64;
            for lit in &core {
                let growth = GROWTH * weight / self.weight_left[lit.index()] as f64;
                self.length[lit.index()] += (self.length[lit.index()] as f64 * growth) as Length;
            }
            used.push((core, weight));
        }
        let (mut shares, mut loads) = (BTreeMap::<_, f64>::new(), vec![0.0; self.length.len()]);
        // The first were chosen before the lengths said much.
        for (core, weight) in used.split_off(used.len() / 3) {
            core.iter().for_each(|lit| loads[lit.index()] += weight / self.weight_left[lit.index()] as f64);
            *shares.entry(core).or_default() += weight;
        }
        loads.retain(|&load| load > 0.0);
        loads.sort_by(f64::total_cmp);
        // Scaling by the greatest load would leave most literals with weight to spare.
        let scale = loads.get(loads.len() * 4 / 5).copied().unwrap_or(1.0);
        let mut shares: Vec<_> = shares.into_iter().map(|(core, weight)| (core, weight / scale)).collect();
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(shares)
    }

    fn least_weight(&self, core: &[Lit]) -> Cost {
        core.iter().map(|lit| self.weight_left[lit.index()]).min().unwrap_or(0)
    }

    fn length_of(&self, core: &[Lit]) -> Length {
        core.iter().map(|lit| self.length[lit.index()]).sum()
    }

    /// Gives a core as much weight as is left for it, up to `most`. `None` if that is nothing.
    fn take(&mut self, core: &[Lit], most: Cost) -> Option<(Vec<Lit>, Cost)> {
        let weight = self.least_weight(core).min(most);
        core.iter().for_each(|lit| self.weight_left[lit.index()] -= weight);
        (weight > 0).then(|| (core.to_vec(), weight))
    }

    /// A core that is nearly the shortest, with its literals in order.
    fn next_core(&mut self, agenda: &mut Agenda, budget: &Budget) -> Result<Option<Vec<Lit>>, Stop> {
        while let Some(Reverse((before, var))) = agenda.pop() {
            let Some(mut core) = self.core(var, budget)?.filter(|core| !core.is_empty()) else { continue };
            let length = self.length_of(&core);
            agenda.push(Reverse((length, var)));
            if length <= before + before / 8 {
                core.sort_unstable();
                return Ok(Some(core));
            }
        }
        Ok(None)
    }

    /// Soft literals with weight left that rule out both values of `var`.
    fn core(&mut self, var: Var, budget: &Budget) -> Result<Option<Vec<Lit>>, Stop> {
        let mut core = Vec::new();
        let is_core = match self.refute(var.positive(), &mut core, budget) {
            Ok(true) => self.refute(var.negative(), &mut core, budget),
            other => other,
        };
        core.iter().for_each(|lit| self.in_core[lit.index()] = false);
        Ok(is_core?.then_some(core))
    }

    /// Adds to `core` what a shortest path from `start` to its negation needs beyond it, by Dijkstra's search.
    fn refute(&mut self, start: Lit, core: &mut Vec<Lit>, budget: &Budget) -> Result<bool, Stop> {
        self.touched.drain(..).for_each(|lit| self.reached[lit.index()] = None);
        self.reached[start.index()] = Some((0, Link { lit: start, guard: None }));
        self.touched.push(start);
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        // A path to both `lit` and its negation goes on, by contraposition, to the negation of `start`. So the search
        // meets itself half way.
        let mut shortest: Option<(Length, Lit)> = None;
        while let Some(Reverse((distance, lit))) = queue.pop() {
            if shortest.is_some_and(|(length, _)| length <= 2 * distance) {
                break;
            }
            if self.reached[lit.index()].is_some_and(|(least, _)| least < distance) {
                continue;
            }
            budget.spend(4 + self.implied.row(lit.index()).len())?;
            for &Link { lit: next, guard } in self.implied.row(lit.index()) {
                let further = match guard {
                    Some(soft) if self.weight_left[soft.index()] == 0 => continue,
                    Some(soft) if !self.in_core[soft.index()] => distance + self.length[soft.index()],
                    _ => distance,
                };
                if self.reached[next.index()].is_some_and(|(least, _)| least <= further) {
                    continue;
                }
                self.reached[next.index()] = Some((further, Link { lit, guard }));
                self.touched.push(next);
                queue.push(Reverse((further, next)));
                if let Some((back, _)) = self.reached[(!next).index()]
                    && shortest.is_none_or(|(length, _)| further + back < length)
                {
                    shortest = Some((further + back, next));
                }
            }
        }
        let Some((_, middle)) = shortest else { return Ok(false) };
        for mut lit in [middle, !middle] {
            while let Some((_, link)) = self.reached[lit.index()].filter(|_| lit != start) {
                core.extend(link.guard.filter(|soft| !std::mem::replace(&mut self.in_core[soft.index()], true)));
                lit = link.lit;
            }
        }
        Ok(true)
    }
}
