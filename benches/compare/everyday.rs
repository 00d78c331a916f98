//! Seeded problems of musts and weighted wishes, such as people bring.

use fastrand::Rng;

use crate::workloads::Clause;

/// Variables are numbered from 1, and a unit clause holds its literal twice.
#[derive(Default)]
pub struct Problem {
    pub name: String,
    pub vars: i32,
    pub musts: Vec<Clause>,
    /// Musts too.
    pub at_most_one: Vec<Vec<i32>>,
    /// Each is kept whole or not at all.
    pub wishes: Vec<(Vec<Clause>, u64)>,
}

/// Each town's name may stand at one of its four corners, and no two names overlap. Half of the towns crowd round
/// cities. A name is worth more for a larger town, and a little more at the upper right.
pub fn labels(towns: i32, seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let side = f64::from(towns).sqrt() * 45.0;
    let cities: Vec<[f64; 2]> = (0..towns / 50).map(|_| [(); 2].map(|()| rng.f64() * side)).collect();
    let mut problem = Problem { name: format!("labels for {towns} towns"), vars: 4 * towns, ..Problem::default() };
    let mut boxes: Vec<[f64; 4]> = Vec::new();
    for town in 0..towns {
        let [x, y] = match rng.choice(&cities) {
            Some(city) if rng.bool() => city.map(|centre| centre + (rng.f64() + rng.f64() - 1.0) * 150.0),
            _ => [(); 2].map(|()| rng.f64() * side),
        };
        let (width, height) = (f64::from(rng.u8(4..=12)) * 5.0, 10.0);
        let worth = (10.0 / (0.01 + rng.f64()).powf(0.7)) as u64;
        for (left, bottom, bonus) in [(x, y, 3), (x - width, y, 2), (x, y - height, 1), (x - width, y - height, 0)] {
            let label = boxes.len() as i32 + 1;
            for (other, [l, b, r, t]) in (1..=4 * town).zip(&boxes) {
                if left < *r && *l < left + width && bottom < *t && *b < bottom + height {
                    problem.musts.push([-other, -label]);
                }
            }
            boxes.push([left, bottom, left + width, bottom + height]);
            problem.wishes.push((vec![[label; 2]], worth + bonus));
        }
        problem.at_most_one.push((4 * town + 1..=4 * town + 4).collect());
    }
    problem
}

/// Each package needs a few older ones, most often the oldest, and costs its size. A fifth are wanted, and some clash.
pub fn packages(count: i32, seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let mut problem = Problem { name: format!("{count} packages"), vars: count, ..Problem::default() };
    for package in 1..=count {
        for _ in 0..rng.i32(0..=5).min(package - 1) {
            problem.musts.push([-package, 1 + (rng.f64().powi(2) * f64::from(package - 1)) as i32]);
        }
        problem.wishes.push((vec![[-package; 2]], rng.u64(1..=40)));
        if rng.u8(..5) == 0 {
            problem.wishes.push((vec![[package; 2]], rng.u64(20..=300)));
        }
    }
    for _ in 0..count / 50 {
        problem.musts.push(two_of(count, &mut rng).map(|package| -package));
    }
    problem
}

/// Each guest sits in one of two rooms. Couples must share one and a few must not. Each guest has two wishes:
/// to be with somebody or away from them, mostly within their own circle, or to be in one of the rooms.
pub fn guests(count: i32, seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let mut problem = Problem { name: format!("{count} guests"), vars: count, ..Problem::default() };
    let together = |a: i32, b: i32| vec![[-a, b], [a, -b]];
    for first in (1..count).step_by(10) {
        problem.musts.extend(together(first, if rng.u8(..4) == 0 { -first - 1 } else { first + 1 }));
    }
    for guest in (1..=count).chain(1..=count) {
        let distance = if rng.u64(..100) < 25 { rng.i32(1..count) } else { rng.i32(1..15) };
        let other = (guest - 1 + distance) % count + 1;
        let clauses = match rng.u8(..10) {
            0 => vec![[if rng.bool() { guest } else { -guest }; 2]],
            1..=3 => together(guest, -other),
            _ => together(guest, other),
        };
        problem.wishes.push((clauses, rng.u64(1..=10)));
    }
    problem
}

/// Two different numbers from 1 to `last`.
fn two_of(last: i32, rng: &mut Rng) -> [i32; 2] {
    let first = rng.i32(1..=last);
    [first, (first - 1 + rng.i32(1..last)) % last + 1]
}
