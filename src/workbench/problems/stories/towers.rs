//! Tower defence: turn the towers so that one volley hits every attacker and no tower.

use std::fmt;

use super::{Case, Cases, Diagnostic, Problem, Reader, Rows, Submission, by_sign, wishes};
use crate::logic::{Clause, Line, Lit, Model, Var};

pub const PROBLEM: Problem = Problem {
    name: "boj-3153",
    title: "Tower defence",
    input: "`R S`, then R rows of S squares: `T` tower, `n` attacker, `#` castle, `.` empty",
    cases: Cases::One,
    rows: Rows::Own(|text| text.contains(['T', 'n'])),
    story,
};

/// A tower has a cannon for each axis, and a variable for each cannon: true if it fires left, or up.
#[derive(Clone, Copy)]
enum Axis {
    Row,
    Column,
}

const AXES: [Axis; 2] = [Axis::Row, Axis::Column];

/// The values of a tower's variables that the output writes as `1` to `4`.
const TURNS: [[bool; 2]; 4] = [[true, false], [false, false], [false, true], [true, true]];

/// A tower or an attacker.
struct Piece {
    row: usize,
    column: usize,
    line: Line,
    /// One for each axis.
    spots: [Spot; 2],
}

/// Where a piece stands in a lane.
#[derive(Clone, Copy)]
struct Spot {
    lane: usize,
    /// How many of the lane's towers come before it.
    before: usize,
}

#[derive(Default)]
struct Map<'a> {
    rows: Vec<&'a str>,
    towers: Vec<Piece>,
    attackers: Vec<Piece>,
    /// The cannons along each stretch of a row or column that no castle interrupts, in reading order.
    lanes: Vec<Vec<Var>>,
}

fn story(input: &mut Reader, case: &mut Case) -> Result<(), Diagnostic> {
    let map = Map::read(input)?;
    case.declare(AXES.len() * map.towers.len(), |cannon| map.shot("fires", cannon.positive()))?;
    for tower in &map.towers {
        for Spot { lane, before } in tower.spots.into_iter().filter(|spot| spot.before > 0) {
            let (earlier, later) = (map.lanes[lane][before - 1], map.lanes[lane][before]);
            for (shot, target) in [(earlier.negative(), later), (later.positive(), earlier)] {
                let sentence = || format!("{} would hit tower {}", map.shot("firing", shot), map.owner(target));
                case.rule(tower.line, |draft| draft.force(!shot), sentence)?;
            }
        }
    }
    for attacker in &map.attackers {
        // Two towers in one lane must fire away from each other, so a lane offers at most one shot.
        let shots = attacker.spots.map(|Spot { lane, before }| match map.lanes[lane].as_slice() {
            [first, ..] if before == 0 => Some(first.positive()),
            [.., last] if before == map.lanes[lane].len() => Some(last.negative()),
            _ => None,
        });
        let Some((a, b)) = shots[0].or(shots[1]).zip(shots[1].or(shots[0])) else {
            let sentence = || format!("no tower has a safe shot at attacker {attacker}");
            case.rule(attacker.line, |draft| draft.clause(Clause::EMPTY), sentence)?;
            continue;
        };
        let sentence = || {
            let shots = wishes::one_of(a, b, |shot| map.shot("firing", shot));
            format!("attacker {attacker} can be safely hit only by {shots}")
        };
        case.rule(attacker.line, |draft| draft.either(a, b), sentence)?;
    }
    // The judge promises a solution, so this word is not the judge's.
    case.arrangement(
        "impossible",
        |model, out| {
            let mut turns = (0..map.towers.len()).map(|tower| turn(model, tower));
            for row in &map.rows {
                out.row("", row.chars().filter_map(|square| if square == 'T' { turns.next() } else { Some(square) }));
            }
        },
        |answer| map.read_turns(answer),
    )
}

fn cannon(tower: usize, axis: Axis) -> Var {
    Var::from_index(AXES.len() * tower + axis as usize)
}

fn turn(model: &Model, tower: usize) -> char {
    let shots = AXES.map(|axis| model.value(cannon(tower, axis)));
    char::from(b'1' + TURNS.iter().take_while(|&&turn| turn != shots).count() as u8)
}

impl<'a> Map<'a> {
    fn read(input: &mut Reader<'a>) -> Result<Self, Diagnostic> {
        let height = input.size("the number of rows")?;
        let width = input.size("the number of columns")?;
        let mut map = Self::default();
        let mut column_lanes = Vec::new();
        for row in 1..=height {
            let squares = input.word();
            if squares.is_empty() || squares.len() != width || !squares.chars().all(|square| "Tn#.".contains(square)) {
                return Err(input.expected(format_args!("row {row} of the map ({width} of `T`, `n`, `#` and `.`)")));
            }
            map.rows.push(squares);
            column_lanes.resize(width, None);
            let mut row_lane = None;
            for ((square, column_lane), column) in squares.chars().zip(&mut column_lanes).zip(1..) {
                match square {
                    '.' => {}
                    '#' => (row_lane, *column_lane) = (None, None),
                    _ => {
                        let spots = [map.enter(&mut row_lane), map.enter(column_lane)];
                        let piece = Piece { row, column, line: input.line(), spots };
                        if square == 'T' { map.add_tower(piece) } else { map.attackers.push(piece) }
                    }
                }
            }
        }
        Ok(map)
    }

    /// Reads the same map with a turn in place of each tower.
    fn read_turns(&self, answer: &mut Submission) -> Result<(), Diagnostic> {
        let mut tower = 0;
        for row in &self.rows {
            for square in row.matches(|_| true) {
                if square != "T" {
                    answer.letter(square)?;
                    continue;
                }
                for (axis, value) in AXES.into_iter().zip(TURNS[answer.letter("1234")?]) {
                    answer.model.make_true(cannon(tower, axis).is(value));
                }
                tower += 1;
            }
            answer.text("\n")?;
        }
        Ok(())
    }

    /// The next spot of a lane, which its first piece opens.
    fn enter(&mut self, lane: &mut Option<usize>) -> Spot {
        let lane = *lane.get_or_insert_with(|| {
            self.lanes.push(Vec::new());
            self.lanes.len() - 1
        });
        Spot { lane, before: self.lanes[lane].len() }
    }

    fn add_tower(&mut self, tower: Piece) {
        for (axis, Spot { lane, .. }) in AXES.into_iter().zip(tower.spots) {
            self.lanes[lane].push(cannon(self.towers.len(), axis));
        }
        self.towers.push(tower);
    }

    fn owner(&self, cannon: Var) -> &Piece {
        &self.towers[cannon.index() / AXES.len()]
    }

    /// "tower (2, 5) {verb} left"
    fn shot(&self, verb: &str, shot: Lit) -> String {
        let way = match AXES[shot.var().index() % AXES.len()] {
            Axis::Row => by_sign(shot, "left", "right"),
            Axis::Column => by_sign(shot, "up", "down"),
        };
        format!("tower {} {verb} {way}", self.owner(shot.var()))
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.row, self.column)
    }
}
