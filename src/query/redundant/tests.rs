use fastrand::Rng;

use super::{Redundancy, redundant};
use crate::logic::{Budget, Clause, ConstraintId, Formula, Lit, Part, Priority, State, Stop, Weight};
use crate::testing::{add, brute_models, formula, lit, no_time, random_lit};

const VARS: usize = 7;

fn random_formula(rng: &mut Rng) -> Formula {
    let mut formula = formula(VARS, &[]);
    let used = rng.usize(3..=VARS);
    // Mostly one sign, so that many formulas are satisfiable, and lists often follow from one another.
    let is_negative = rng.bool();
    for index in 0..rng.usize(..12) {
        let mut lits: Vec<Lit> = (1..=VARS as i32).map(lit).collect();
        rng.shuffle(&mut lits);
        if !is_negative || rng.u8(..4) == 0 {
            (0..3).for_each(|place| lits[place] = random_lit(rng, used));
        }
        add(&mut formula, |draft| match rng.u8(..10) {
            0 => draft.force(!lits[0]),
            1..=5 => draft.not_both(lits[0], lits[1]),
            6 => draft.differ(lits[0], lits[1]),
            7 => draft.at_most_one(&lits[..3]),
            _ => draft.at_most_one(&lits),
        });
        let id = ConstraintId::from_index(index);
        match rng.u8(..12) {
            0 => _ = formula.replace_priority(id, Priority::Must),
            1 => _ = formula.replace_priority(id, Priority::Wish(Weight::ONE)),
            2 => _ = formula.set_state(id, State::Off),
            _ => {}
        }
    }
    formula.assume(&[random_lit(rng, VARS)]);
    formula
}

/// The assignments that satisfy a constraint, one bit each.
fn truth_table(formula: &Formula, id: ConstraintId) -> u128 {
    let parts: Vec<Part> = Part::all(formula.get(id).unwrap().clauses, &formula.vars).collect();
    brute_models(VARS, &[]).fold(0, |table, model| {
        let holds = parts.iter().all(|part| match part {
            Part::Clause(clause) => model.satisfies(*clause),
            Part::AtMostOne(lits) => lits.iter().filter(|&&lit| model.holds(lit)).count() <= 1,
        });
        table << 1 | u128::from(holds)
    })
}

#[test]
fn agrees_with_deletion_by_truth_tables() {
    let (mut rng, mut total) = (Rng::with_seed(13), 0);
    for _ in 0..1500 {
        let formula = random_formula(&mut rng);
        let mut kept: Vec<ConstraintId> = formula.constraints().filter(|it| it.is_in_force()).map(|it| it.id).collect();
        let tables: Vec<u128> = formula.constraints().map(|it| truth_table(&formula, it.id)).collect();
        let models = |ids: &[ConstraintId]| ids.iter().fold(u128::MAX, |all, id| all & tables[id.index()]);
        let (all, found) = (models(&kept), redundant(&formula, &Budget::default()).unwrap());
        assert_eq!(found.is_none(), all == 0);
        let Some(found) = found else { continue };
        let mut gone = Vec::new();
        for place in (0..kept.len()).rev() {
            let id = kept.remove(place);
            if formula.priority(id) != Priority::Must && models(&kept) == all {
                gone.insert(0, id);
            } else {
                kept.insert(place, id);
            }
        }
        assert_eq!(found.redundant.iter().map(|it| it.id).collect::<Vec<_>>(), gone, "{formula:?}");
        assert_eq!((found.unexamined, found.stop), (0, None));
        for it in &found.redundant {
            assert!(it.implied_by.iter().all(|id| kept.contains(id)), "{it:?} cites what goes");
            assert_eq!(models(&it.implied_by) & !tables[it.id.index()], 0, "{it:?} does not follow");
        }
        total += gone.len();
    }
    assert!(total > 1000, "only {total} were redundant");
}

#[test]
fn says_how_many_the_time_limit_left() {
    let formula = formula(2, &[Clause::new(lit(1), lit(2)); 3]);
    let expected = Redundancy { redundant: Vec::new(), unexamined: 3, stop: Some(Stop::Time) };
    assert_eq!(redundant(&formula, &no_time()), Ok(Some(expected)));
}

#[test]
fn long_chains_and_hubs_take_few_steps() {
    const SIZE: i32 = 5_000;
    let mut chain = formula(SIZE as usize + 1, &[]);
    (1..=SIZE).for_each(|k| add(&mut chain, |draft| draft.differ(lit(k), lit(k + 1))));
    let spokes = (3..SIZE).flat_map(|k| [Clause::new(lit(-1), lit(k)), Clause::new(lit(-k), lit(2))]);
    let budget = || Budget::default().capped(100 * SIZE as u64);
    assert_eq!(redundant(&chain, &budget()), Ok(Some(Redundancy::default())));
    let shortcut = Clause::new(lit(-1), lit(2));
    let hubs = formula(SIZE as usize, &spokes.chain([shortcut]).collect::<Vec<_>>());
    let found = redundant(&hubs, &budget()).unwrap().unwrap();
    let [only] = &found.redundant[..] else { panic!("{found:?}") };
    assert_eq!((only.id.number(), only.implied_by.len(), found.stop), (hubs.len(), 2, None));
}

#[test]
fn a_ring_takes_few_steps_once_it_is_opened() {
    const SIZE: i32 = 5_000;
    let mut ring = formula(SIZE as usize, &[]);
    (1..=SIZE).for_each(|k| add(&mut ring, |draft| draft.differ(lit(k), lit(k % SIZE + 1))));
    let found = redundant(&ring, &Budget::default().capped(100 * SIZE as u64)).unwrap().unwrap();
    let [only] = &found.redundant[..] else { panic!("{found:?}") };
    assert_eq!((only.id.number(), only.implied_by.len(), found.stop), (ring.len(), ring.len() - 1, None));
}
