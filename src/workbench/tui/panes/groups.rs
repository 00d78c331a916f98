//! A model's variables, grouped by their values.

use foldhash::HashMap;

use crate::language::spell;
use crate::logic::{Model, Rank, Var, Variable, Vars};

pub enum Entry {
    /// A value as it is written, and how many variables have it.
    Value(Box<(String, usize)>),
    /// An ordered one is there as its first bound.
    Variable(Var),
}

/// The true, the false, and then those of each named value and each number, from the least.
pub fn by_value(vars: &Vars, model: &Model) -> Vec<Entry> {
    let mut truths = [Vec::new(), Vec::new()];
    let mut values: HashMap<String, ((bool, i64), Vec<Var>)> = HashMap::default();
    for variable in vars.variables() {
        match variable {
            Variable::Truth(var) => truths[usize::from(!model.value(var))].push(var),
            Variable::Ordered(of) => {
                let (rank, mut value) = (of.bounds.rank_in(model), String::new());
                spell::push_value(&mut value, &of.domain.value(rank));
                let order = (of.domain.names().is_empty(), of.domain.number(rank));
                values.entry(value).or_insert((order, Vec::new())).1.push(of.bounds.at_least(Rank::LEAST).var());
            }
        }
    }
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_unstable_by(|(a, (a_order, _)), (b, (b_order, _))| (a_order, a).cmp(&(b_order, b)));
    let truths = ["true", "false"].map(String::from).into_iter().zip(truths);
    let groups = truths.chain(values.into_iter().map(|(value, (_, members))| (value, members)));
    let entries = |(value, members): (String, Vec<Var>)| {
        [Entry::Value(Box::new((value, members.len())))].into_iter().chain(members.into_iter().map(Entry::Variable))
    };
    groups.filter(|(_, members)| !members.is_empty()).flat_map(entries).collect()
}
