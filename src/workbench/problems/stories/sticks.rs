//! Sticks: each student picks up at most one of three, and those left may not cross.

use super::clashes::{self, Occupant};
use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, Submission, choices, limits, ordinal};
use crate::logic::Var;

pub const PROBLEM: Problem = Problem {
    name: "boj-2519",
    title: "Sticks",
    input: "`N`, then 3N sticks `X1 Y1 X2 Y2`, three for each student",
    cases: Cases::One,
    rows: Rows::OF_FOUR,
    story,
};

const PER_STUDENT: usize = 3;

#[derive(Clone, Copy)]
struct Point {
    x: i64,
    y: i64,
}

struct Stick(Point, Point);

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let count = PER_STUDENT * input.within("the number of students", 0..=limits::COMPARED)?;
    case.declare(count, |stick| format!("stick {} is picked up", ordinal(stick)))?;
    let mut sticks = Vec::new();
    for index in 0..count {
        let mut point =
            || Ok::<_, Diagnostic>(Point { x: input.integer("an x coordinate")?, y: input.integer("a y coordinate")? });
        let room = Stick(point()?, point()?);
        let (stick, student) = (Var::from_index(index), index / PER_STUDENT);
        sticks.push(Occupant { present: stick.negative(), line: input.line(), room });
        for other in (student * PER_STUDENT..index).map(Var::from_index) {
            let sentence = || {
                format!(
                    "student {} cannot pick up both stick {} and stick {}",
                    student + 1,
                    ordinal(other),
                    ordinal(stick)
                )
            };
            case.rule(input.line(), |draft| draft.not_both(other.positive(), stick.positive()), sentence)?;
        }
    }
    let describe = |stick: &Occupant<Stick>| format!("stick {}", ordinal(stick.present.var()));
    clashes::keep_apart(case, &sticks, |a, b| a.separates_ends_of(b) && b.separates_ends_of(a), "crosses", describe)?;
    case.arrangement(
        "-1",
        |model, out| {
            let picked: Vec<usize> =
                choices(model, count).filter(|lit| lit.is_positive()).map(|lit| ordinal(lit.var())).collect();
            out.line(picked.len());
            if !picked.is_empty() {
                out.row(" ", picked);
            }
        },
        |answer| read_picks(answer, count),
    )
}

/// How many of `count` sticks are picked up, and then which, in ascending order.
fn read_picks(answer: &mut Submission, count: usize) -> Result<(), Diagnostic> {
    let picked = answer.number(format_args!("`-1`, or a number of sticks (0 to {count})"), 0..=count)?;
    answer.text("\n")?;
    let mut stick = 0;
    for _ in 0..picked {
        stick = answer.number(format_args!("a stick (1 to {count}, in ascending order)"), stick + 1..=count)?;
        answer.model.make_true(Var::from_index(stick - 1).positive());
    }
    answer.text("\n").map(drop)
}

impl Stick {
    /// Whether the ends of `other` lie strictly on opposite sides of the line through this stick.
    #[inline]
    fn separates_ends_of(&self, other: &Self) -> bool {
        self.side(other.0) * self.side(other.1) < 0
    }

    /// 1 to the left, -1 to the right, 0 on the line. The reader's bound on numbers keeps this exact.
    #[inline]
    fn side(&self, point: Point) -> i8 {
        let Self(from, to) = self;
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        product(to.x - from.x, point.y - from.y).cmp(&product(to.y - from.y, point.x - from.x)) as i8
    }
}
