//! Conflicts, fixes and what-ifs against brute force; how a proof is worded; and DRAT.

mod common;

use common::oracle::{self, Known, Table, number, table};
use common::solver;
use fastrand::Rng;
use twosat::{Conflict, ConstraintId, Solver, Step, Why};

struct Case {
    solver: Solver,
    constraints: Vec<Known>,
    assumptions: Vec<i32>,
}

impl Case {
    fn new(seed: u64, most: usize, draw: fn(&mut Rng) -> Known) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let constraints: Vec<Known> = (0..rng.usize(most / 2..=most)).map(|_| draw(rng)).collect();
        let mut solver = solver(&oracle::statements(&constraints));
        let mut variables = oracle::variables(&constraints);
        rng.shuffle(&mut variables);
        let assumptions: Vec<i32> =
            variables.iter().take(seed as usize % 3).map(|&var| if rng.bool() { var } else { -var }).collect();
        assumptions.iter().for_each(|&lit| solver.assume(lit).unwrap());
        Self { solver, constraints, assumptions }
    }

    fn tables(&self) -> Vec<Table> {
        self.constraints.iter().map(|known| known.table).collect()
    }

    fn assumed(&self) -> impl Iterator<Item = Table> {
        self.assumptions.iter().map(|&lit| table(lit))
    }

    /// The models that there are without these constraints.
    fn without(&self, ids: &[ConstraintId]) -> Table {
        let mut tables = self.tables();
        ids.iter().for_each(|id| tables[id.number() - 1] = Table::MAX);
        oracle::all(tables.into_iter().chain(self.assumed()))
    }

    fn check_chain(&self, chain: &[Step]) {
        assert!(chain.windows(2).all(|pair| pair[0].to == pair[1].from), "{chain:?}");
        for step in chain {
            let (from, to) = (number(&step.from), number(&step.to));
            match step.by {
                Some(id) => assert_eq!(self.constraints[id.number() - 1].table & table(from) & table(-to), 0),
                None => assert!(self.assumptions.contains(&to) && from == -to, "{step:?}"),
            }
        }
    }

    /// Checks that it is minimal and that its chains prove it. Returns its size.
    fn check_conflict(&self, conflict: &Conflict) -> usize {
        let constraints = conflict.constraints().iter().map(|id| self.constraints[id.number() - 1].table);
        let core: Vec<Table> = constraints.chain(conflict.assumptions().iter().map(|it| table(number(it)))).collect();
        assert_eq!(oracle::all(core.clone()), 0, "{conflict}");
        for spared in 0..core.len() {
            assert_ne!(oracle::all([&core[..spared], &core[spared + 1..]].concat()), 0, "{conflict}");
        }
        if let [there, back] = conflict.chains() {
            let ends = |chain: &[Step]| (number(&chain[0].from), number(&chain[chain.len() - 1].to));
            let start = ends(there).0;
            assert_eq!([ends(there), ends(back)], [(start, -start), (-start, start)]);
            [there, back].into_iter().for_each(|chain| self.check_chain(chain));
            assert!(there.iter().chain(back).filter_map(|step| step.by).all(|id| conflict.constraints().contains(&id)));
        } else {
            assert_eq!(core, [0]);
        }
        assert!(!conflict.to_string().contains("helper"), "{conflict}");
        core.len()
    }
}

/// For each subset of the tables, its size and the models that it leaves of `start`.
fn subsets(start: Table, tables: &[Table]) -> Vec<(usize, Table)> {
    tables.iter().fold(vec![(0, start)], |subsets, table| {
        subsets.iter().flat_map(|&(size, models)| [(size, models), (size + 1, models & table)]).collect()
    })
}

#[test]
fn a_conflict_is_minimal_and_smallest_when_it_says_so() {
    let mut conflicts = 0;
    for seed in 0..600 {
        let is_plain = seed % 2 == 0;
        let case = Case::new(seed, 13, if is_plain { Known::clause } else { Known::any });
        let found = case.solver.explain();
        assert_eq!(found.is_some(), case.without(&[]) == 0, "seed {seed}");
        let Some(conflict) = found else { continue };
        let size = case.check_conflict(&conflict);
        let premises: Vec<Table> = case.tables().into_iter().chain(case.assumed()).collect();
        let least = subsets(Table::MAX, &premises).into_iter().filter(|(_, models)| *models == 0).min().unwrap().0;
        assert!(if conflict.is_smallest() { size == least } else { !is_plain }, "seed {seed}: {conflict}");
        conflicts += 1;
    }
    assert!(conflicts > 150, "only {conflicts} conflicts");
}

#[test]
fn all_conflicts_share_no_constraint_and_leave_a_satisfiable_rest() {
    for seed in 0..150 {
        let case = Case::new(seed, 30, Known::any);
        let mut taken = Vec::new();
        for conflict in case.solver.conflicts() {
            case.check_conflict(&conflict);
            assert!(conflict.constraints().iter().all(|id| !taken.contains(id)), "seed {seed}");
            taken.extend(conflict.constraints());
        }
        assert_ne!(case.without(&taken), 0, "seed {seed}");
    }
}

#[test]
fn a_fix_drops_the_fewest_constraints() {
    for seed in 0..200 {
        let case = Case::new(seed, 14, Known::any);
        let fix = case.solver.fix().unwrap();
        let kept = subsets(oracle::all(case.assumed()), &case.tables()).into_iter().filter(|(_, models)| *models != 0);
        let fewest = case.constraints.len() - kept.max().unwrap().0;
        assert_ne!(case.without(fix.constraints()), 0, "seed {seed}");
        assert_eq!(
            (fix.constraints().len(), fix.lower_bound(), fix.is_fewest()),
            (fewest, fewest, true),
            "seed {seed}"
        );
    }
}

#[test]
fn models_counts_forced_literals_and_flips_are_those_of_the_truth_table() {
    for seed in 0..300 {
        let case = Case::new(seed, 7, Known::any);
        let (solver, variables) = (&case.solver, oracle::variables(&case.constraints));
        let models = oracle::models(case.without(&[]), &variables);
        assert_eq!(solver.models().map(|model| oracle::row_of(&model)).collect::<Vec<u32>>(), models, "seed {seed}");
        assert_eq!(solver.count().to_u128(), Some(models.len() as u128), "seed {seed}");
        let is_forced = |lit: &i32| !models.is_empty() && models.iter().all(|&row| oracle::holds(*lit, row));
        let mut forced: Vec<i32> = solver.forced().iter().map(number).collect();
        forced.sort_by_key(|lit| lit.abs());
        assert_eq!(forced, variables.iter().flat_map(|&var| [var, -var]).filter(is_forced).collect::<Vec<i32>>());
        let Some(now) = solver.model().map(|model| oracle::row_of(&model)) else { continue };
        for &var in &variables {
            let changes = models.iter().map(|row| row ^ now).filter(|&change| oracle::holds(var, change));
            let flipped = solver.flip(var).map(|lits| oracle::row(lits.iter().map(|lit| number(lit).abs())));
            assert_eq!(flipped, changes.min_by_key(|change| change.count_ones()), "seed {seed}");
        }
    }
}

#[test]
fn why_gives_a_chain_or_a_model_in_which_the_claim_fails() {
    for seed in 0..300 {
        let (case, rng) = (Case::new(seed, 9, Known::any), &mut Rng::with_seed(!seed));
        let variables = oracle::variables(&case.constraints);
        for _ in 0..6 {
            let [a, b] = [(); 2].map(|()| common::pick(rng, &variables) * common::pick(rng, &[1, -1]));
            let failures = case.without(&[]) & table(a) & table(-b);
            match case.solver.why(&format!("{} -> {}", oracle::spell(a), oracle::spell(b))).unwrap() {
                Why::Fails(model) => assert_eq!(failures >> oracle::row_of(&model) & 1, 1, "seed {seed}"),
                Why::Holds(chains) => {
                    assert!(failures == 0 && (a == b || !chains.is_empty()), "seed {seed}");
                    chains.iter().for_each(|chain| case.check_chain(chain));
                }
            }
        }
    }
}

#[test]
fn why_takes_the_shortest_way() {
    let solver = solver("p -> q\nq -> r\nr -> s\np -> t\nt -> s");
    let Why::Holds(chains) = solver.why("p -> s").unwrap() else { panic!("it holds") };
    assert_eq!(chains.concat().iter().map(|step| step.by.unwrap().number()).collect::<Vec<usize>>(), [4, 5]);
}

#[cfg(feature = "cli")]
mod printed {
    use super::common::assert_has;
    use super::common::program::{Home, run};
    use super::{Case, Known, oracle};

    #[test]
    fn a_conflict_of_facts_is_told_from_the_facts() {
        let home = Home::new();
        home.write("trip.2sat", "hike  # booked\nhike -> boots\nmap | phone\nboots -> !light  # heavy\nlight\n");
        insta::assert_snapshot!(home.run(&["explain", "trip.2sat"], "").out);
    }

    #[test]
    fn a_shared_stretch_is_told_once() {
        let statements = "p -> q\np -> !q\n!p -> r\nr -> s\ns -> t\nt -> u\nt -> !u\n";
        insta::assert_snapshot!(run(&["explain"], statements).out);
    }

    #[test]
    fn the_newest_constraint_and_the_assumptions_are_singled_out() {
        insta::assert_snapshot!(run(&["repl"], "p -> q\nq -> r\nassume p\n!r | !p\nexplain\nfix\nwhy q\n").out);
    }

    #[test]
    fn a_long_chain_folds_and_unfolds() {
        let chain: String = (1..60).map(|link| format!("x{link} -> x{}\n", link + 1)).collect();
        let statements = format!("x1\n{chain}!x60\n");
        insta::assert_snapshot!(run(&["explain"], &statements).out);
        let unfolded = run(&["explain", "--unfold"], &statements).out;
        chain.lines().for_each(|link| assert_has(&unfolded, link));
    }

    fn clauses(text: &str) -> Vec<Vec<dratify::Lit>> {
        let lit = |number: i32| 2 * (number.unsigned_abs() - 1) + u32::from(number < 0);
        let numbers = |line: &str| -> Vec<dratify::Lit> {
            line.split_whitespace().map(|word| word.parse().unwrap()).take_while(|&it| it != 0).map(lit).collect()
        };
        text.lines().filter(|line| !line.starts_with(['c', 'p'])).map(numbers).collect()
    }

    fn is_refutation(dimacs: &str, proof: &str) -> bool {
        let (formula, proof) = (clauses(dimacs), clauses(proof));
        let variables = formula.iter().chain(&proof).flatten().map(|lit| lit / 2 + 1).max().unwrap_or(0);
        let mut checker = dratify::Checker::new(variables as _, &formula, true, true);
        proof.last().is_some_and(Vec::is_empty) && proof.iter().all(|step| checker.check_step(false, step))
    }

    #[test]
    fn an_outside_checker_accepts_the_proof_and_no_wrong_one() {
        let home = Home::new();
        let dimacs = "p cnf 3 5\n1 2 0\n-1 2 0\n-2 3 0\n-2 -3 0\n1 3 0\n";
        assert_eq!(home.run(&["solve", "--proof", "drat"], dimacs).code, 20);
        assert!(is_refutation(dimacs, &home.read("drat")));
        assert!(!is_refutation(dimacs, "0\n"));
        assert!(!is_refutation(&dimacs.replace("-2 -3", "2 -3"), &home.read("drat")));
    }

    #[test]
    fn the_proof_of_named_variables_fits_the_exported_dimacs() {
        let home = Home::new();
        for seed in (0..90).step_by(3) {
            let case = Case::new(seed, 24, Known::any);
            let spelled: Vec<Known> = case.constraints.iter().filter(|it| it.text.contains('x')).cloned().collect();
            let statements = oracle::statements(&spelled).replace("x2", "two").replace("x5", "five");
            let is_unsatisfiable = home.run(&["solve", "--proof", "drat"], &statements).code == 20;
            assert_eq!(is_unsatisfiable, oracle::all(spelled.iter().map(|known| known.table)) == 0);
            let dimacs = home.run(&["export", "--to", "dimacs"], &statements).out;
            assert_eq!(is_refutation(&dimacs, &home.read("drat")), is_unsatisfiable, "{statements}");
        }
    }
}
