//! An order of branching that cuts paths, trees and other thin formulas into balanced parts.
//!
//! Each round removes variables that have few neighbours and are not next to each other, and joins the neighbours
//! of each. Branching on the last removed first then leaves parts that touch only a few assigned variables, so the
//! cache meets each part in only a few shapes; and there are O(log n) rounds.

use std::ops::Range;

use super::reduced::Reduced;
use crate::logic::{Bits, Budget, Stop, Var};

/// A part may take two to this power shapes.
const MOST_NEIGHBOURS: usize = 14;

/// The round that removed a variable. Higher ranks are branched on first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BranchRank(u16);

impl BranchRank {
    /// Of a variable that no round removed.
    pub const UNREMOVED: Self = Self(u16::MAX);
}

/// The rank of every variable.
pub fn ranks(reduced: &Reduced, budget: &Budget) -> Result<Vec<BranchRank>, Stop> {
    let mut ranks = vec![BranchRank::UNREMOVED; reduced.graph.vars()];
    // Nothing branches on a helper, so it cuts nothing apart, and nor do the variables around it.
    let is_plain = |var: Var| reduced.is_shown(var) && reduced.neighbours(var).all(|other| reduced.is_shown(other));
    let mut left: Vec<Var> = reduced.vars().filter(|&var| reduced.graph.degree(var) > 0 && is_plain(var)).collect();
    // The neighbours of a removed variable become neighbours of each other.
    let mut cliques = Cliques::new(ranks.len());
    let mut around = Vec::new();
    let (mut round, mut most) = (0, 2);
    while !left.is_empty() && most <= MOST_NEIGHBOURS {
        let mut touched = Bits::new(ranks.len());
        for &var in &left {
            if touched.get(var.index()) {
                continue;
            }
            around.clear();
            let mut steps = 1;
            for other in reduced.neighbours(var).chain(cliques.with(var)) {
                steps += 1;
                if other != var && ranks[other.index()] == BranchRank::UNREMOVED && !around.contains(&other) {
                    around.push(other);
                    if around.len() > most {
                        break;
                    }
                }
            }
            budget.spend(steps)?;
            if around.len() <= most {
                ranks[var.index()] = BranchRank(round);
                around.iter().for_each(|other| touched.set(other.index(), true));
                cliques.join(&around);
            }
        }
        let before = left.len();
        left.retain(|var| ranks[var.index()] == BranchRank::UNREMOVED);
        most += usize::from((before - left.len()) * 16 < before);
        round += 1;
    }
    Ok(ranks)
}

/// Groups of variables, with a linked list for each variable of the groups that it is in.
struct Cliques {
    members: Vec<Var>,
    newest: Vec<Option<u32>>,
    links: Vec<Membership>,
}

struct Membership {
    group: Range<u32>,
    older: Option<u32>,
}

impl Cliques {
    fn new(vars: usize) -> Self {
        Self { members: Vec::new(), newest: vec![None; vars], links: Vec::new() }
    }

    fn join(&mut self, vars: &[Var]) {
        let group = self.members.len() as u32..(self.members.len() + vars.len()) as u32;
        self.members.extend(vars);
        for var in vars {
            let older = self.newest[var.index()].replace(self.links.len() as u32);
            self.links.push(Membership { group: group.clone(), older });
        }
    }

    /// The members of the groups that `var` is in, with repeats.
    fn with(&self, var: Var) -> impl Iterator<Item = Var> {
        let link = |place: Option<u32>| place.map(|place| &self.links[place as usize]);
        std::iter::successors(link(self.newest[var.index()]), move |newer| link(newer.older))
            .flat_map(|link| self.members[link.group.start as usize..link.group.end as usize].iter().copied())
    }
}
