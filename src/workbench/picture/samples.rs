//! Solved formulas for the tests of the pictures.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fastrand::Rng;
use foldhash::HashMap;

use super::{PictureIndex, Side, SolvedGraph};
use crate::explain::{Chain, Conflict, Step};
use crate::graph::Condensation;
use crate::logic::{Clause, Formula, Line, Lit, Model, Name, Origin, Premise, SourceId, Words};
use crate::solve::solve;
use crate::testing;

/// Names that are wide, long, or mean something to one of the formats.
pub const AWKWARD: [&str; 12] = [
    "say \"hi\"",
    "a<b>&amp;c",
    "back\\slash\\",
    "100%_of_$5",
    "{open #1 ~^",
    "]]> -- <!--",
    "bell\u{7}\u{1b}[31m\n\u{202e}\u{ffff}",
    "상근이와 선영이",
    "Zoë q\u{301}\u{323} Łß α",
    "👩‍👩‍👧 → ¬x…",
    "a_very_long_name_that_goes_on_and_on_until_it_ends_in_17",
    "",
];

/// Everything that a solved graph borrows.
pub struct Fixture {
    formula: Formula,
    condensation: Condensation,
    index: PictureIndex,
    model: Option<Model>,
    pub conflict: Option<Conflict>,
}

impl Fixture {
    /// The conflict is a shortest way there and back, which need not be minimal.
    pub fn new(formula: Formula) -> Self {
        let condensation = Condensation::new(formula.instance());
        let (index, model) = (PictureIndex::new(&condensation), condensation.components.model());
        let mut fixture = Self { formula, condensation, index, model, conflict: None };
        fixture.conflict = conflict(fixture.solved());
        fixture
    }

    /// Number lines.
    pub fn numbered(vars: usize, pairs: impl IntoIterator<Item = (i32, i32)>) -> Self {
        let clauses = pairs.into_iter().map(|(a, b)| Clause::new(testing::lit(a), testing::lit(b)));
        Self::new(testing::formula(vars, &clauses.collect::<Vec<Clause>>()))
    }

    /// Each rule is `a`, `a | b`, `a -> b`, `a xor b`, `atmost a b …`, `assume a` or `false`, then perhaps ` # why`.
    pub fn story(rules: &[&str]) -> Self {
        let mut formula = Formula::default();
        for rule in rules {
            let (text, comment) = rule.split_once(" # ").unwrap_or((rule, ""));
            let words: Vec<&str> = text.split(' ').collect();
            let names = words.iter().filter(|word| !["|", "->", "xor", "atmost", "assume", "false"].contains(word));
            let lits: Vec<Lit> = names.map(|word| signed(word, |name| formula.vars.intern(name).positive())).collect();
            if words[0] == "assume" {
                formula.assume(&[lits[0]]);
                continue;
            }
            let text = if words[0] == "atmost" { format!("atmost(1, {})", words[1..].join(", ")) } else { text.into() };
            let added = formula.add(TYPED, Words::typed(&text, comment), |draft| match words[..] {
                ["false"] => draft.clause(Clause::EMPTY),
                ["atmost", ..] => draft.at_most_one(&lits),
                [_, "|", _] => draft.either(lits[0], lits[1]),
                [_, "->", _] => draft.either(!lits[0], lits[1]),
                [_, "xor", _] => draft.differ(lits[0], lits[1]),
                _ => draft.force(lits[0]),
            });
            added.unwrap();
        }
        Self::new(formula)
    }

    pub fn solved(&self) -> SolvedGraph<'_> {
        let Self { formula, condensation, index, model, conflict } = self;
        let Condensation { instance, graph, components, .. } = condensation;
        SolvedGraph {
            formula,
            instance,
            graph,
            components,
            condensation,
            index,
            model: model.as_ref(),
            conflict: conflict.as_ref(),
        }
    }

    /// `a` or `!a`.
    pub fn lit(&self, word: &str) -> Lit {
        signed(word, |name| self.formula.vars.find(name.as_ref()).unwrap().positive())
    }

    /// Checks with the solver that the step follows from its premise alone.
    pub fn assert_follows(&self, step: Step) {
        let mut clauses = match step.by {
            Premise::Constraint(id) => self.formula.get(id).unwrap().clauses.to_vec(),
            Premise::Range => self.formula.vars.all_ordered().iter().flat_map(|it| it.bounds.clauses()).collect(),
            Premise::Assumption(lit) => vec![Clause::unit(lit)],
        };
        clauses.extend([Clause::unit(step.from), Clause::unit(!step.to)]);
        assert!(solve(self.condensation.instance.vars, &clauses).is_none(), "{step:?}");
        assert!(self.solved().is_shown(step.from) && self.solved().is_shown(step.to));
    }

    /// Whether a path of arcs leads from one to the other.
    pub fn reaches(&self, from: Lit, to: Lit) -> bool {
        from == to || chain(self.solved(), from, to).is_some()
    }
}

pub const TYPED: Origin = Origin { source: SourceId::TYPED, line: Line::FIRST };

fn signed(word: &str, positive: impl FnOnce(&Name) -> Lit) -> Lit {
    let lit = positive(&Name::new(word.trim_start_matches('!')));
    if word.starts_with('!') { !lit } else { lit }
}

fn conflict(solved: SolvedGraph<'_>) -> Option<Conflict> {
    if let Some(empty) = solved.instance.clauses.iter().position(|clause| clause.is_empty()) {
        return Some(Conflict {
            core: vec![solved.instance.premises[empty]],
            chains: None,
            minimal: true,
            smallest: true,
        });
    }
    let lit = solved.default_focus().filter(|_| solved.model.is_none())?;
    let chains = [chain(solved, lit, !lit)?, chain(solved, !lit, lit)?];
    let mut core: Vec<Premise> = chains.iter().flatten().map(|step| step.by).collect();
    core.sort();
    core.dedup();
    Some(Conflict { core, chains: Some(chains), minimal: false, smallest: false })
}

fn chain(solved: SolvedGraph<'_>, from: Lit, to: Lit) -> Option<Chain> {
    let (mut reached, mut queue) = (HashMap::default(), VecDeque::from([from]));
    while !reached.contains_key(&to) {
        for step in solved.steps(queue.pop_front()?, Side::After) {
            if let Entry::Vacant(entry) = reached.entry(step.to) {
                queue.push_back(entry.insert(step).to);
            }
        }
    }
    let back = std::iter::successors(Some(reached[&to]), |step| (step.from != from).then(|| reached[&step.from]));
    Some(back.collect::<Chain>().into_iter().rev().collect())
}

pub fn four_components() -> Fixture {
    Fixture::numbered(4, [(1, -2), (2, -3), (3, -1), (-4, -2)])
}

pub fn satisfiable() -> Fixture {
    Fixture::numbered(6, [(-1, 2), (3, -2), (-4, -5), (-5, 1), (3, 6)])
}

pub fn unsatisfiable() -> Fixture {
    Fixture::numbered(6, [(-1, 2), (3, -2), (-4, -5), (-3, 1), (4, -2), (4, -5), (5, 6), (-6, 5)])
}

pub fn flags() -> Fixture {
    Fixture::story(&[
        "new_checkout -> payments_v2 # the new page calls the new API",
        "payments_v2 xor legacy_billing",
        "dark_mode -> new_theme",
        "atmost sqlite postgres mysql",
        "payments_v2 -> postgres",
        "offline -> sqlite",
        "new_checkout | dark_mode",
    ])
}

pub fn party() -> Fixture {
    Fixture::story(&[
        "Ann -> Bob # Ann needs a lift",
        "Bob xor Cleo # they have fallen out",
        "atmost Bob Dev Eve # one spare bed",
        "Ann -> Dev",
        "Cleo -> Ann",
        "Fay -> Eve",
        "assume Ann",
    ])
}

/// `x1 → … → ¬x1 → … → x1`, over this many variables.
pub fn long_loop(vars: i32) -> Fixture {
    let half = vars / 2;
    let links = (1..vars).filter(|&var| var != half).map(|var| (-var, var + 1));
    Fixture::numbered(vars as usize, links.chain([(-half, -1), (1, half + 1), (-vars, 1)]))
}

/// `x1` implies each of the others.
pub fn hub(vars: i32) -> Fixture {
    Fixture::numbered(vars as usize, (2..=vars).map(|var| (-1, var)))
}

/// A contradiction through every awkward name, with the names as prose and as comments too.
pub fn awkward() -> Fixture {
    let mut formula = Formula::default();
    let lits = AWKWARD.map(|name| formula.vars.intern(&Name::new(name)).positive());
    testing::add(&mut formula, |draft| draft.force(lits[0]));
    for (place, name) in AWKWARD.iter().enumerate() {
        let next = lits.get(place + 1).copied().unwrap_or(!lits[0]);
        if place % 2 == 0 {
            testing::add(&mut formula, |draft| draft.either(!lits[place], next));
        } else {
            formula
                .add(TYPED, Words::prose(name, AWKWARD[place - 1]), |draft| draft.either(!lits[place], next))
                .unwrap();
        }
    }
    Fixture::new(formula)
}

/// Up to 30 variables, some with awkward names, under every kind of constraint.
pub fn random(rng: &mut Rng) -> Fixture {
    let mut formula = Formula::default();
    let vars = rng.usize(1..31);
    for var in 0..vars {
        let awkward = AWKWARD.get(var).filter(|_| rng.u8(..4) == 0);
        formula.vars.declare(&awkward.map_or(Name::indexed(var as u64 + 1), |name| Name::new(name)));
    }
    for _ in 0..rng.usize(..2 * vars) {
        let lits: Vec<Lit> = (0..rng.usize(3..10)).map(|_| testing::random_lit(rng, vars)).collect();
        match rng.u8(..40) {
            0 => formula.assume(&lits[..1]),
            1 => testing::add(&mut formula, |draft| draft.at_most_one(&lits)),
            2..6 => testing::add(&mut formula, |draft| draft.differ(lits[0], lits[1])),
            _ => testing::add(&mut formula, |draft| draft.either(lits[0], lits[1])),
        }
    }
    Fixture::new(formula)
}
