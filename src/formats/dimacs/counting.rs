//! Notices the comments by which a file asks a model counter for a projected or a weighted count.

use foldhash::HashSet;

use crate::logic::Counting;

#[derive(Default)]
pub struct CountingComments {
    shown: Option<HashSet<u64>>,
    has_weights: bool,
}

impl CountingComments {
    /// Takes note of `c ind 1 2 0`, `c p show 1 2 0`, `c p weight 1 0.3 0` and their like.
    pub fn read(&mut self, line: &str) {
        let Some(comment) = line.trim_ascii_start().strip_prefix(['c', 'C']) else { return };
        let mut words = comment.split_ascii_whitespace().skip_while(|word| *word == "p");
        let keyword = words.next();
        let is_number = |word: &str| word.split('/').all(|part| part.parse::<f64>().is_ok());
        let has_numbers = || words.clone().next().is_some() && words.clone().all(is_number);
        match keyword {
            Some("ind" | "show") if has_numbers() => {
                self.shown.get_or_insert_default().extend(words.filter_map(|word| word.parse::<u64>().ok()));
            }
            Some("w" | "weight" | "weights") if has_numbers() => self.has_weights = true,
            _ => {}
        }
    }

    /// What they ask of a formula of this many variables. To show them all is no projection.
    pub fn finish(self, variables: u64) -> Counting {
        let is_projected = self.shown.is_some_and(|shown| !(1..=variables).all(|number| shown.contains(&number)));
        match (is_projected, self.has_weights) {
            (false, false) => Counting::Plain,
            (true, false) => Counting::Projected,
            (false, true) => Counting::Weighted,
            (true, true) => Counting::ProjectedAndWeighted,
        }
    }
}
