//! Walks past helper variables, which users never see, to the shown neighbours behind them.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashSet;

/// The shown items of `first`, then those `behind` its helpers, breadth first. It works only as far as it is asked.
///
/// The items are arcs or components. Each helper is passed once, but a shown item comes once for each way to it.
pub fn past_helpers<'a, T: Copy + Eq + Hash>(
    first: &'a [T],
    is_shown: impl Fn(T) -> bool,
    mut behind: impl FnMut(T) -> &'a [T],
) -> impl Iterator<Item = T> {
    let (mut items, mut helpers, mut seen) = (first.iter(), VecDeque::new(), HashSet::default());
    std::iter::from_fn(move || {
        loop {
            match items.next() {
                Some(&item) if is_shown(item) => return Some(item),
                Some(&helper) if seen.insert(helper) => helpers.push_back(helper),
                Some(_) => {}
                None => items = behind(helpers.pop_front()?).iter(),
            }
        }
    })
}
