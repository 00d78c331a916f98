//! Ordered variables: every search against brute force over the values.

mod common;

use std::rc::Rc;

use common::{pick, solver};
use fastrand::Rng;
use twosat::{Aim, ConstraintId, Solver, Why};

const DECLARATIONS: &str = "p in 1..4\nq in 0..3\nr in -1..3\ns in {1, 2, 4}\n";
const NAMES: [&str; 4] = ["p", "q", "r", "s"];
const DOMAINS: [&[i64]; 4] = [&[1, 2, 3, 4], &[0, 1, 2, 3], &[-1, 0, 1, 2, 3], &[1, 2, 4]];
/// The place of the true/false variable `rain` in a [`Row`].
const RAIN: usize = 4;

/// A value for each variable.
type Row = [i64; 5];

/// A constraint's text, and what it means.
#[derive(Clone)]
struct Known {
    text: String,
    holds: Rc<dyn Fn(&Row) -> bool>,
}

fn known(text: String, holds: impl Fn(&Row) -> bool + 'static) -> Known {
    Known { text, holds: Rc::new(holds) }
}

/// In counting order.
fn rows() -> Vec<Row> {
    let mut rows = vec![[0; 5]];
    for (place, values) in DOMAINS.into_iter().chain([&[0, 1][..]]).enumerate() {
        let with = |row: Row, value| std::array::from_fn(|other| if other == place { value } else { row[other] });
        rows = rows.into_iter().flat_map(|row| values.iter().map(move |&value| with(row, value))).collect();
    }
    rows
}

fn random_constraint(rng: &mut Rng) -> Known {
    let a = rng.usize(..4);
    let b = (a + rng.usize(1..4)) % 4;
    let (x, y, j, k) = (NAMES[a], NAMES[b], rng.i64(0..4), rng.i64(0..5));
    type Test = fn(&i64, &i64) -> bool;
    let (sign, test) = pick::<(&str, Test)>(rng, &[("<", i64::lt), ("<=", i64::le), (">", i64::gt), (">=", i64::ge)]);
    match rng.u8(..12) {
        0 | 1 => known(format!("{x} {sign} {y}"), move |v| test(&v[a], &v[b])),
        2 => known(format!("{x} + {y} {sign} {}", j + k), move |v| test(&(v[a] + v[b]), &(j + k))),
        3 => known(format!("2*{x} - {y} {sign} {k}"), move |v| test(&(2 * v[a] - v[b]), &k)),
        4 => known(format!("{j} <= {x} + {y} <= {}", j + k), move |v| (j..=j + k).contains(&(v[a] + v[b]))),
        5 => known(format!("{x} - {y} = {}", j - 1), move |v| v[a] - v[b] == j - 1),
        6 => known(format!("{x} != {k}"), move |v| v[a] != k),
        7 => known(format!("{x} >= {j} -> {y} {sign} {k}"), move |v| v[a] < j || test(&v[b], &k)),
        8 => known(format!("rain -> {x} = {k}"), move |v| v[RAIN] == 0 || v[a] == k),
        9 => known(format!("rain | {x} {sign} {k}"), move |v| v[RAIN] == 1 || test(&v[a], &k)),
        10 => known(format!("{x} {sign} {j}"), move |v| test(&v[a], &j)),
        _ => known(format!("{x} <= {y} + {j}"), move |v| v[a] <= v[b] + j),
    }
}

/// Random constraints. A set of them is a bit mask.
struct Case {
    constraints: Vec<Known>,
    /// Each row, and the constraints that it satisfies.
    table: Vec<(Row, u32)>,
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        let constraints: Vec<Known> = (0..rng.usize(1..=9)).map(|_| random_constraint(rng)).collect();
        let met = |row: &Row| constraints.iter().rev().fold(0, |set, it| 2 * set + u32::from((it.holds)(row)));
        Self { table: rows().into_iter().map(|row| (row, met(&row))).collect(), constraints }
    }

    fn text(&self) -> String {
        self.text_by(|_, text| text.into())
    }

    fn text_by(&self, line: impl Fn(usize, &str) -> String) -> String {
        let lines = self.constraints.iter().enumerate().map(|(place, it)| line(place, &it.text) + "\n");
        format!("{DECLARATIONS}{}must rain | !rain\n", lines.collect::<String>())
    }

    fn all(&self) -> u32 {
        (1 << self.constraints.len()) - 1
    }

    fn models(&self, set: u32) -> impl Iterator<Item = Row> {
        self.table.iter().filter(move |(_, met)| met & set == set).map(|&(row, _)| row)
    }

    fn allows(&self, set: u32) -> bool {
        self.models(set).next().is_some()
    }

    fn is_conflict(&self, set: u32) -> bool {
        !self.allows(set) && members(set).all(|place| self.allows(set ^ 1 << place))
    }
}

fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..32).filter(move |place| set >> place & 1 == 1)
}

fn set_of(ids: &[ConstraintId]) -> u32 {
    ids.iter().map(|id| 1 << (id.number() - 1)).sum()
}

fn for_cases(count: u64, check: impl Fn(&Case, &mut Rng)) {
    let times = std::env::var("TWOSAT_FUZZ").map_or(1, |times| times.parse().unwrap());
    for mut rng in (0..count * times).map(Rng::with_seed) {
        let case = Case::new(&mut rng);
        check(&case, &mut rng);
    }
}

fn count(solver: &Solver) -> usize {
    solver.count().to_u128().unwrap() as usize
}

#[test]
fn verdicts_and_counts_follow_additions_undo_and_redo() {
    for_cases(100, |case, _| {
        let (mut solver, text) = (solver(DECLARATIONS), case.text());
        solver.add("rain | !rain").unwrap();
        let check = |solver: &Solver, added: usize| {
            let models = case.models((1 << added) - 1).count();
            assert_eq!((solver.is_satisfiable(), count(solver)), (models > 0, models), "{added} of {text}");
        };
        for (place, constraint) in case.constraints.iter().enumerate() {
            solver.add(&constraint.text).unwrap();
            check(&solver, place + 1);
        }
        for left in (0..case.constraints.len()).rev() {
            assert!(solver.undo());
            check(&solver, left);
        }
        while solver.undo() {}
        assert_eq!(count(&solver), 1);
        while solver.redo() {}
        check(&solver, case.constraints.len());
    });
}

#[test]
fn a_conflict_is_the_smallest_and_has_its_proof() {
    for_cases(400, |case, _| {
        let text = case.text();
        let conflict = solver(&text).explain();
        assert_eq!(conflict.is_none(), case.allows(case.all()), "{text}");
        let Some(conflict) = conflict else { return };
        let core = set_of(conflict.constraints());
        assert!(case.is_conflict(core) && conflict.is_smallest(), "{text}");
        assert!((0..case.all()).all(|set| set.count_ones() >= core.count_ones() || case.allows(set)), "{text}");
        assert!(core.count_ones() == 1 || conflict.chains().len() == 2, "{text}");
    });
}

#[test]
fn conflicts_share_nothing_and_leave_the_rest_satisfiable() {
    for_cases(200, |case, _| {
        let (text, mut left) = (case.text(), case.all());
        for core in solver(&text).conflicts().iter().map(|conflict| set_of(conflict.constraints())) {
            assert!(case.is_conflict(core) && left & core == core, "{text}");
            left ^= core;
        }
        assert!(case.allows(left), "{text}");
    });
}

#[test]
fn fixes_are_all_found_cheapest_first() {
    for_cases(150, |case, rng| {
        let weights: Vec<u64> = case.constraints.iter().map(|_| rng.u64(1..4)).collect();
        let text = case.text_by(|place, text| format!("{text} weight {}", weights[place]));
        let is_fix = |&set: &u32| {
            case.allows(case.all() ^ set) && members(set).all(|place| !case.allows(case.all() ^ set | 1 << place))
        };
        let mut costs: Vec<u64> =
            (1..=case.all()).filter(is_fix).map(|set| members(set).map(|place| weights[place]).sum()).collect();
        costs.sort_unstable();
        costs.truncate(5);
        if !costs.is_empty() {
            let fixes = solver(&text).fixes(5, &[]).unwrap();
            assert!(fixes.found.iter().all(|fix| is_fix(&set_of(fix.constraints()))), "{text}");
            assert_eq!(fixes.found.iter().map(|fix| fix.cost()).collect::<Vec<_>>(), costs, "{text}");
        }
    });
}

#[test]
fn the_best_model_gives_up_the_least_and_says_why() {
    for_cases(200, |case, rng| {
        let weights: Vec<u64> = case.constraints.iter().map(|_| rng.u64(1..4)).collect();
        let text = case.text_by(|place, text| format!("prefer {text} weight {}", weights[place]));
        let cost = |met: u32| members(case.all() ^ met).map(|place| weights[place]).sum::<u64>();
        let (aim, sign) = pick(rng, &[(Aim::MostTrue, -1), (Aim::FewestTrue, 1)]);
        let wanted = case.table.iter().map(|&(row, met)| (cost(met), sign * row[RAIN])).min().unwrap();
        let solver = solver(&text);
        let best = solver.best_with(aim).unwrap();
        assert_eq!((best.cost(), sign * i64::from(best.model().value("rain").unwrap())), wanted, "{text}");
        let kept = case.all() ^ set_of(best.broken());
        assert!(best.is_optimal() && case.allows(kept) && cost(kept) == wanted.0, "{text}");
        for (wish, conflict) in best.reasons() {
            let core = set_of(conflict.constraints());
            assert!(case.is_conflict(core) && core & !kept == set_of(&[wish]), "{text}");
        }
    });
}

#[test]
fn what_is_redundant_follows_from_the_rest_and_the_ranges() {
    for_cases(300, |case, _| {
        let text = case.text();
        let Some(found) = solver(&text).redundant() else { return assert!(!case.allows(case.all()), "{text}") };
        let implies = |set: u32, other: u32| case.models(set).count() == case.models(set | other).count();
        let stays = case.all() ^ found.redundant.iter().map(|it| set_of(&[it.id])).sum::<u32>();
        for it in &found.redundant {
            let reason = set_of(&it.implied_by);
            assert!(reason & stays == reason && implies(reason, set_of(&[it.id])), "{text}");
        }
        assert!(members(stays).all(|place| !implies(stays ^ 1 << place, stays)), "{text}");
    });
}

#[test]
fn a_claim_holds_if_every_model_meets_it() {
    for_cases(200, |case, rng| {
        let text = case.text();
        let solver = solver(&text);
        for claim in (0..6).map(|_| random_constraint(rng)) {
            let holds = matches!(solver.why(&claim.text).unwrap(), Why::Holds(_));
            assert_eq!(holds, case.models(case.all()).all(|row| (claim.holds)(&row)), "{} in {text}", claim.text);
        }
    });
}

#[test]
fn wide_ranges_are_counted_and_explained() {
    assert_eq!(count(&solver("a, b in 1..1000\na < b")), 1000 * 999 / 2);
    assert_eq!(count(&solver("a in 1..100000\na != 7")), 99_999);
    let conflict = solver("a, b, c in 1..3000\na < b\nc <= a\nb < a").explain().unwrap();
    assert_eq!((set_of(conflict.constraints()), conflict.is_smallest()), (0b101, true));
}

/// A set of rows is a 2-CNF over the bounds just if it holds the median of any three of them.
fn is_closed_under_medians(models: &[Row]) -> bool {
    let median = |[a, b, c]: [&Row; 3]| -> Row { std::array::from_fn(|i| c[i].clamp(a[i].min(b[i]), a[i].max(b[i]))) };
    let has = |row: Row| models.binary_search(&row).is_ok();
    (0..models.len()).all(|i| (0..i).all(|j| (0..j).all(|k| has(median([i, j, k].map(|place| &models[place]))))))
}

#[test]
fn just_the_2_cnfs_over_the_bounds_are_accepted() {
    // Of two variables and `rain`, so that all triples of rows are few.
    let rows: Vec<Row> = rows().into_iter().filter(|row| row[2..4] == [0, 1]).collect();
    let mut seen = [0; 2];
    for mut rng in (0..200).map(Rng::with_seed) {
        let is_small = |it: &Known| !it.text.replace("rain", "").contains(['r', 's']);
        let [a, b] = [(); 2].map(|()| std::iter::repeat_with(|| random_constraint(&mut rng)).find(is_small).unwrap());
        type Connective = fn(bool, bool) -> bool;
        let connectives: [(&str, Connective); 4] =
            [("|", |a, b| a | b), ("&", |a, b| a & b), ("->", |a, b| !a | b), ("<->", |a, b| a == b)];
        let (sign, joins) = pick(&mut rng, &connectives);
        let text = format!("({}) {sign} ({})", a.text, b.text);
        let models: Vec<Row> = rows.iter().copied().filter(|row| joins((a.holds)(row), (b.holds)(row))).collect();
        let mut solver = solver("p in 1..4\nq in 0..3\nrain | !rain");
        let is_accepted = solver.add(&text).is_ok();
        assert_eq!(is_accepted, is_closed_under_medians(&models), "{text}");
        assert_eq!(count(&solver), if is_accepted { models.len() } else { rows.len() }, "{text}");
        seen[usize::from(is_accepted)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[cfg(feature = "cli")]
mod program {
    use serde_json::{Value, json};

    use super::common::program::{Home, run};
    use super::{NAMES, RAIN, Row, for_cases};

    fn object(row: &Row) -> Value {
        json!({"p": row[0], "q": row[1], "r": row[2], "s": row[3], "rain": row[RAIN] == 1})
    }

    #[test]
    fn models_come_low_values_first_and_ranges_are_their_extremes() {
        for_cases(40, |case, _| {
            let (text, models) = (case.text(), case.models(case.all()).collect::<Vec<Row>>());
            let replies = Home::new().script(&format!("{text}:models 1000\n:forced\n")).replies();
            let [.., listed, forced] = &replies[..] else { panic!("{text}") };
            assert_eq!(listed["models"], models.iter().map(object).collect::<Value>(), "{text}");
            for (place, name) in NAMES.into_iter().enumerate().filter(|_| !models.is_empty()) {
                let values = || models.iter().map(|row| row[place]);
                assert_eq!(forced["ranges"][name], json!([values().min(), values().max()]), "{text}");
            }
        });
    }

    #[test]
    fn assumed_bounds_conflict_by_their_range_alone() {
        let script = "a, b in 1..9\na < b\n:assume a >= 6\n:assume a <= 2\n:explain --all\n";
        let reply = run(&["repl", "--json"], script).last();
        let [conflict] = &reply["conflicts"].as_array().unwrap()[..] else { panic!("{reply}") };
        assert_eq!((&conflict["core"], &conflict["assumptions"]), (&json!([]), &json!(["a>=6", "a<=2"])));
    }

    #[test]
    fn a_fix_keeps_what_an_assumed_bound_implies() {
        let reply = run(&["repl", "--json"], "a in 1..9\na <= 3\na <= 8\n:assume a >= 6\n:fix\n").last();
        assert_eq!(reply["drop"], json!([1]));
    }
}
