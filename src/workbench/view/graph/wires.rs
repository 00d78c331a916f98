//! Routes the arrows between two layers of boxes, so that following a line never leads to a wrong box.
//!
//! Lines fork on the row that they leave and merge on the row that they reach, and on any one row every fork lies
//! left of every merge. Where lines only cross, the upright one is drawn unbroken.

use std::collections::BTreeMap;
use std::ops::{BitOr, RangeInclusive};

/// The sides of a cell that a line touches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Joint(u8);

impl Joint {
    pub const UP: Self = Self(1);
    pub const DOWN: Self = Self(2);
    pub const LEFT: Self = Self(4);
    pub const RIGHT: Self = Self(8);

    /// The cell at `row` of an upright line over `rows`.
    pub fn upright(row: usize, rows: &RangeInclusive<usize>) -> Self {
        Self::UP.when(row > *rows.start()) | Self::DOWN.when(row < *rows.end())
    }

    pub fn when(self, present: bool) -> Self {
        if present { self } else { Self::default() }
    }

    pub fn glyph(self) -> &'static str {
        [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"][usize::from(self.0)]
    }
}

impl BitOr for Joint {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// An arrow from a row on the left to a row on the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire {
    pub from: usize,
    pub to: usize,
    pub is_lit: bool,
}

/// Wires that can share an upright line: they fan out from one row, or in to one.
#[derive(Clone, Debug)]
struct Bundle {
    wires: Vec<Wire>,
    rows: RangeInclusive<usize>,
    track: usize,
    /// It is one wire, which starts at a fork and ends at a merge.
    joins_junctions: bool,
}

impl Bundle {
    fn must_precede(&self, other: &Self) -> bool {
        self.wires.iter().any(|mine| other.wires.iter().any(|theirs| mine.from == theirs.to))
    }
}

/// By row and column: the lines in a cell, and whether a lit wire is among them.
pub type Cells = BTreeMap<(usize, usize), (Joint, bool)>;

/// The wires between two layers.
#[derive(Clone, Debug)]
pub struct Channel {
    straight: Vec<Wire>,
    bundles: Vec<Bundle>,
    /// Columns from one track to the next.
    pitch: usize,
}

impl Channel {
    /// `None` if wires swap rows with one another, which no order of tracks can show.
    pub fn new(wires: &[Wire], pitch: usize) -> Option<Self> {
        let (straight, bent): (Vec<Wire>, Vec<Wire>) = wires.iter().partition(|wire| wire.from == wire.to);
        let mut groups: BTreeMap<(Option<usize>, Option<usize>), Vec<Wire>> = BTreeMap::new();
        for wire in bent {
            let owns_end = wires.iter().all(|other| other.to != wire.to || other.from == wire.from);
            let owns_start = wires.iter().all(|other| other.from != wire.from || other.to == wire.to);
            let key = ((owns_end || !owns_start).then_some(wire.from), (!owns_end).then_some(wire.to));
            groups.entry(key).or_default().push(wire);
        }
        let bundle = |(key, wires): ((Option<usize>, Option<usize>), Vec<Wire>)| {
            let joins_junctions = key.0.and(key.1).is_some();
            let rows = wires.iter().flat_map(|wire| [wire.from, wire.to]);
            Some(Bundle { rows: rows.clone().min()?..=rows.max()?, wires, track: 0, joins_junctions })
        };
        let mut waiting: Vec<Bundle> = groups.into_iter().filter_map(bundle).collect();
        // Of lines that run side by side, the one that is further ahead turns first.
        waiting.sort_by_key(|bundle| {
            let Wire { from, to, .. } = bundle.wires[0];
            if from < to { (true, usize::MAX - from - to) } else { (false, from + to) }
        });
        let mut bundles: Vec<Bundle> = Vec::new();
        while !waiting.is_empty() {
            let is_free = |&at: &usize| (0..waiting.len()).all(|i| i == at || !waiting[i].must_precede(&waiting[at]));
            let mut next = waiting.remove((0..waiting.len()).find(is_free)?);
            let overlaps =
                |other: &&Bundle| other.rows.start() <= next.rows.end() && next.rows.start() <= other.rows.end();
            next.track = bundles.iter().filter(overlaps).map(|other| other.track + 1).max().unwrap_or(0);
            bundles.push(next);
        }
        Some(Self { straight, bundles, pitch })
    }

    /// In cells, the last of which is for the arrowheads.
    pub fn width(&self) -> usize {
        self.bundles.iter().map(|bundle| self.column(bundle) + 3).max().unwrap_or(3)
    }

    /// The cells, and how many of them are crossings.
    pub fn cells(&self) -> (Cells, usize) {
        let mut cells = Cells::new();
        let mut add = |row, column, joint, is_lit| {
            let cell = cells.entry((row, column)).or_default();
            *cell = (cell.0 | joint, cell.1 | is_lit);
        };
        let bent = self.bundles.iter().flat_map(|bundle| bundle.wires.iter().map(|wire| (wire, self.column(bundle))));
        for (&Wire { from, to, is_lit }, turn) in bent.chain(self.straight.iter().map(|wire| (wire, 0))) {
            (0..=turn).for_each(|at| add(from, at, Joint::LEFT | Joint::RIGHT.when(at < turn), is_lit));
            (turn..self.width()).for_each(|at| add(to, at, Joint::RIGHT | Joint::LEFT.when(at > turn), is_lit));
            let rows = from.min(to)..=from.max(to);
            rows.clone().for_each(|row| add(row, turn, Joint::upright(row, &rows), is_lit));
        }
        let mut crossings = 0;
        for bundle in &self.bundles {
            for row in bundle.rows.clone().filter(|&row| bundle.wires.iter().all(|it| it.from != row && it.to != row)) {
                let passes = |wire: &Wire| wire.is_lit && (wire.from < row) != (wire.to < row);
                let cell = (Joint::UP | Joint::DOWN, bundle.wires.iter().any(passes));
                let under = cells.insert((row, self.column(bundle)), cell);
                crossings += usize::from(under.is_some_and(|(joint, _)| joint != cell.0));
            }
        }
        (cells, crossings)
    }

    /// The places where a reader must take care: crossings, and lines from a fork to a merge.
    pub fn crossings(&self) -> usize {
        self.cells().1 + self.bundles.iter().filter(|bundle| bundle.joins_junctions).count()
    }

    /// Arrowheads for the upright lines that run from a fork to a merge, and so might be read backwards.
    pub fn pointers(&self) -> BTreeMap<(usize, usize), &'static str> {
        let pointer = |bundle: &Bundle| {
            let Wire { from, to, .. } = bundle.wires[0];
            let (row, glyph) = if from < to { (to - 1, "▼") } else { (to + 1, "▲") };
            let mut wires = self.bundles.iter().flat_map(|other| &other.wires).chain(&self.straight);
            // On a row that another line uses, an arrowhead would look like a turn.
            (bundle.joins_junctions && wires.all(|wire| wire.from != row && wire.to != row))
                .then_some(((row, self.column(bundle)), glyph))
        };
        self.bundles.iter().filter_map(pointer).collect()
    }

    fn column(&self, bundle: &Bundle) -> usize {
        1 + bundle.track * self.pitch
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;

    use super::*;

    /// The rows that a reader gets to from `start`, who never goes against a line, and never turns at a crossing.
    fn follow(channel: &Channel, start: usize) -> BTreeSet<usize> {
        let (cells, _) = channel.cells();
        let (mut ends, mut seen, mut open) = (BTreeSet::new(), BTreeSet::new(), vec![(start, 0, Joint::LEFT)]);
        while let Some((row, column, entry)) = open.pop() {
            if column == channel.width() {
                ends.insert(row);
            } else if seen.insert((row, column, entry.0)) {
                let joint = cells[&(row, column)].0;
                let has = |side: Joint| joint | side == joint;
                open.extend((has(Joint::RIGHT) || !has(entry)).then_some((row, column + 1, Joint::LEFT)));
                let here = channel.bundles.iter().filter(|bundle| has(entry) && channel.column(bundle) == column);
                for wire in here.flat_map(|bundle| &bundle.wires) {
                    let (up, down) = (wire.to < row && row <= wire.from, wire.from <= row && row < wire.to);
                    open.extend((up && has(Joint::UP)).then(|| (row - 1, column, Joint::DOWN)));
                    open.extend((down && has(Joint::DOWN)).then_some((row + 1, column, Joint::UP)));
                }
            }
        }
        ends
    }

    #[test]
    fn the_lines_lead_to_just_the_right_rows() {
        let mut rng = Rng::with_seed(2);
        for _ in 0..1500 {
            let pairs: BTreeSet<(usize, usize)> = (0..rng.u8(..9)).map(|_| (rng.usize(..7), rng.usize(..7))).collect();
            let wires: Vec<Wire> = pairs.iter().map(|&(from, to)| Wire { from, to, is_lit: false }).collect();
            let Some(channel) = Channel::new(&wires, rng.usize(1..3)) else { continue };
            for &(start, _) in &pairs {
                let ends = pairs.iter().filter(|pair| pair.0 == start).map(|pair| pair.1);
                assert_eq!(follow(&channel, start), ends.collect(), "{pairs:?}");
            }
        }
    }
}
