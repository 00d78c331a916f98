//! What follows from assumptions that are made one after another.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::graph::{Graph, Implied};
use crate::logic::{Instance, Lit};

/// Literals in counting order. A copy costs nothing.
#[derive(Clone, Debug, Default)]
pub struct Follows(Arc<BTreeMap<u32, Lit>>);

impl Follows {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Lit> {
        self.0.values()
    }
}

/// Linear to make; after that an assumption costs what it newly implies.
pub struct Consequences {
    instance: Instance,
    graph: Graph,
    /// Each shown variable's place in counting order.
    places: Vec<Option<u32>>,
    implied: Implied,
    /// How many assumptions were followed.
    followed: usize,
    follows: Follows,
}

impl Consequences {
    /// The instance's own assumptions play no part, as they may be taken back.
    pub fn new(instance: Instance) -> Self {
        let mut places = vec![None; instance.vars];
        instance.shown.iter().zip(0..).for_each(|(var, place)| places[var.index()] = Some(place));
        let stated = instance.premises.partition_point(|premise| premise.assumption().is_none());
        let (graph, implied) = (Graph::new(instance.vars, &instance.clauses[..stated]), Implied::new(instance.vars));
        Self { instance, graph, places, implied, followed: 0, follows: Follows::default() }
    }

    /// Forgets the assumptions so far.
    pub fn restart(&mut self) {
        self.implied.truncate(0);
        (self.followed, self.follows) = (0, Follows::default());
    }

    /// The shown literals that `given` lead to by implications, without `given`. Of the bounds on one side of an
    /// ordered variable, it gives the tightest.
    ///
    /// `given` must hold in some model, and start with those of the last call.
    pub fn of(&mut self, given: &[Lit]) -> Follows {
        let Self { instance, graph, places, implied, .. } = self;
        let new = &given[std::mem::replace(&mut self.followed, given.len())..];
        let known = implied.trail().len();
        new.iter().for_each(|&lit| _ = implied.add(graph, lit));
        let follows = Arc::make_mut(&mut self.follows.0);
        let mut outdated: Vec<usize> = new.iter().map(|lit| lit.var().index()).collect();
        for &lit in &implied.trail()[known..] {
            let index = lit.var().index();
            if instance.is_tightest(lit, |other| implied.contains(other)) {
                follows.extend(places[index].map(|place| (place, lit)));
            }
            let looser = if lit.is_positive() { index.wrapping_sub(1) } else { index + 1 };
            if instance.bounds_of(lit.var()).is_some_and(|bounds| bounds.indices().contains(&looser)) {
                outdated.push(looser);
            }
        }
        outdated.into_iter().filter_map(|index| places[index]).for_each(|place| _ = follows.remove(&place));
        self.follows.clone()
    }
}
