//! Damaged inputs get an answer or a placed error, never a panic.

use fastrand::Rng;

use super::brute::random_input;
use super::{judge, load};
use crate::workbench::problems::ALL;

const INPUTS: usize = 20;
const MUTANTS: usize = 20;
const SCRAPS: &str = "0|1|-|+|−|:|\n|\r\n| |\u{2003}|\x1a|\0|é|T|n|#|R|h|0 0|100000000|4294967296|1000000000000000000|\
                      -1000000000000000000|18446744073709551616";

fn mutate(text: &str, rng: &mut Rng) -> String {
    let scraps: Vec<&str> = SCRAPS.split('|').collect();
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..=3) {
        let start = rng.usize(..=chars.len());
        let end = if rng.u8(..10) == 0 { chars.len() } else { chars.len().min(start + rng.usize(..3)) };
        let scrap = if rng.u8(..4) == 0 { "" } else { scraps[rng.usize(..scraps.len())] };
        chars.splice(start..end, scrap.chars());
    }
    chars.into_iter().collect()
}

#[test]
fn mutated_inputs_never_panic() {
    let factor: usize = std::env::var("TWOSAT_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    let mut rng = Rng::with_seed(2);
    for problem in ALL.iter().cycle().take(ALL.len() * INPUTS * factor) {
        let (text, _) = random_input(problem, &mut rng);
        for _ in 0..MUTANTS {
            let mutant = mutate(&text, &mut rng);
            let loaded = load(problem.name, &mutant, 0);
            if let Err(error) = judge(problem.name, &mutant) {
                let place = error.place.unwrap_or_else(|| panic!("no place for {mutant:?}"));
                assert!(place.excerpt.get(place.fault).is_some(), "{mutant:?}");
                assert!(loaded.is_err() || error.message.starts_with("too many"), "{mutant:?}");
            }
        }
    }
}
