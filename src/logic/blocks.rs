//! Stores constraints by runs, so that a file of number lines costs only its clauses.

use std::ops::Range;
use std::sync::Arc;

use super::{Clause, Line, Origin, Record, SourceId, Words, WordsRef, WrittenRun};

/// The content of constraints, by index. Their clauses lie side by side in the same order.
#[derive(Clone, Debug, Default)]
pub struct Blocks {
    blocks: Vec<Block>,
    clauses: Vec<Clause>,
    len: usize,
}

/// A run of constraints. It ends where the next block starts.
#[derive(Clone, Debug)]
struct Block {
    first: u32,
    first_clause: u32,
    origin: Origin,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    /// Constraints of one clause each, `stride` lines apart.
    Plain { stride: u32 },
    /// Instances of a rule, of `width` clauses each.
    Instances { width: u32 },
    /// The constraints of a run, from its place `from` on.
    Written { run: Arc<WrittenRun>, from: u32 },
    /// One constraint.
    Single(Option<Words>),
    /// Numbers that no constraint has.
    Gap,
}

/// One constraint's content, borrowed.
pub type Content<'a> = (Origin, Option<WordsRef<'a>>, &'a [Clause]);

impl Blocks {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }

    /// Adds a constraint for each clause, the first at `origin` and each next `stride` lines on.
    #[inline]
    pub fn extend_plain(&mut self, origin: Origin, stride: u32, clauses: &[Clause]) {
        if !clauses.is_empty() && !self.continue_run(origin, stride, clauses.len()) {
            self.open(origin, Kind::Plain { stride });
        }
        self.clauses.extend_from_slice(clauses);
        self.len += clauses.len();
    }

    /// Like [`extend_plain`](Self::extend_plain) with a stride of one, but with no copy if these are the first.
    pub fn adopt_plain(&mut self, origin: Origin, clauses: Vec<Clause>) {
        if self.len > 0 || clauses.is_empty() {
            return self.extend_plain(origin, 1, &clauses);
        }
        self.open(origin, Kind::Plain { stride: 1 });
        (self.len, self.clauses) = (clauses.len(), clauses);
    }

    /// Adds one constraint, whose clauses `fill` appends.
    pub fn push(&mut self, origin: Origin, words: Option<Words>, fill: impl FnOnce(&mut Vec<Clause>)) {
        self.open(origin, Kind::Single(words));
        fill(&mut self.clauses);
        self.len += 1;
    }

    /// Adds the constraints of a run, which starts at `origin` and has these clauses.
    pub fn extend_written(&mut self, origin: Origin, run: WrittenRun, clauses: &[Clause]) {
        let count = run.len();
        self.open(origin, Kind::Written { run: Arc::new(run), from: 0 });
        self.clauses.extend_from_slice(clauses);
        self.len += count;
    }

    /// Adds an instance of a rule, whose clauses `fill` appends. It joins the run before it if it is as wide.
    pub fn push_instance(&mut self, origin: Origin, fill: impl FnOnce(&mut Vec<Clause>)) {
        let first_clause = self.clauses.len() as u32;
        fill(&mut self.clauses);
        let width = self.clauses.len() as u32 - first_clause;
        let goes_on = |last: &Block| {
            last.origin == origin && matches!(last.kind, Kind::Instances { width: same } if same == width)
        };
        if !self.blocks.last().is_some_and(goes_on) {
            self.blocks.push(Block { first: self.len as u32, first_clause, origin, kind: Kind::Instances { width } });
        }
        self.len += 1;
    }

    /// Adds one constraint, to a run if it is a plain number line.
    #[cfg(feature = "cli")]
    pub fn add(&mut self, origin: Origin, words: Option<Words>, clauses: &[Clause]) {
        match (&words, clauses) {
            (None, [_]) => self.extend_plain(origin, 1, clauses),
            _ => self.push(origin, words, |all| all.extend_from_slice(clauses)),
        }
    }

    /// Gives each constraint the origin that `place` tells, given its index and its present one.
    #[cfg(feature = "cli")]
    pub fn relocate(&mut self, mut place: impl FnMut(usize, Origin) -> Origin) {
        let Self { blocks, clauses, len } = std::mem::take(self);
        let mut blocks = blocks.into_iter().peekable();
        while let Some(Block { first, first_clause, origin, kind }) = blocks.next() {
            let (end, clauses_end) =
                blocks.peek().map_or((len, clauses.len()), |next| (next.first as usize, next.first_clause as usize));
            let (first, clauses) = (first as usize, &clauses[first_clause as usize..clauses_end]);
            match kind {
                Kind::Gap => self.skip(end - first),
                Kind::Single(words) => self.add(place(first, origin), words, clauses),
                Kind::Written { run, from } => {
                    // The place in the run at which the last block starts, and its origin.
                    let (from, mut last) = (from as usize, None::<(usize, Origin)>);
                    for at in from..from + end - first {
                        let below = |start, origin: Origin| Origin {
                            line: origin.line.plus(run.lines_between(start, at)),
                            ..origin
                        };
                        let new = place(self.len, below(from, origin));
                        if last.is_none_or(|(start, origin)| below(start, origin) != new) {
                            self.open(new, Kind::Written { run: Arc::clone(&run), from: at as u32 });
                            last = Some((at, new));
                        }
                        let own = &clauses[run.clauses_before(at) - run.clauses_before(from)..];
                        self.clauses.extend(&own[..run.clauses_before(at + 1) - run.clauses_before(at)]);
                        self.len += 1;
                    }
                }
                Kind::Instances { width } => {
                    for index in first..end {
                        let own = &clauses[(index - first) * width as usize..][..width as usize];
                        self.push_instance(place(index, origin), |all| all.extend_from_slice(own));
                    }
                }
                Kind::Plain { stride } => {
                    for (offset, &clause) in clauses.iter().enumerate() {
                        let line = origin.line.plus(stride as usize * offset);
                        self.extend_plain(place(first + offset, Origin { line, ..origin }), 1, &[clause]);
                    }
                }
            }
        }
    }

    pub fn skip(&mut self, count: usize) {
        if count > 0 {
            self.open(Origin { source: SourceId::TYPED, line: Line::FIRST }, Kind::Gap);
            self.len += count;
        }
    }

    pub fn reserve(&mut self, clauses: usize) {
        self.clauses.reserve(clauses);
    }

    #[inline]
    pub fn get(&self, index: usize) -> Content<'_> {
        self.content(self.place_of(index), index)
    }

    /// The constraints from `index` on that share its block, if that is of a run.
    #[cfg(feature = "cli")]
    pub fn run_from(&self, index: usize) -> Option<super::RunPart<'_>> {
        let place = self.place_of(index);
        let Block { first, kind: Kind::Written { run, from }, .. } = self.blocks.get(place)? else { return None };
        let end = self.blocks.get(place + 1).map_or(self.len, |next| next.first as usize);
        let [start, end] = [index, end].map(|index| *from as usize + index - *first as usize);
        (start < end).then(|| super::RunPart {
            run,
            places: start..end,
            clauses: &self.clauses[self.first_clause(index)..],
        })
    }

    /// The constraints in `range`, without a search for each.
    pub fn iter(&self, range: Range<usize>) -> impl Iterator<Item = Content<'_>> {
        let mut place = self.place_of(range.start);
        range.map(move |index| {
            if self.blocks.get(place + 1).is_some_and(|next| next.first as usize <= index) {
                place += 1;
            }
            self.content(place, index)
        })
    }

    /// Where the clauses of the constraint at `index` start; their end, if there is none.
    #[inline]
    pub fn first_clause(&self, index: usize) -> usize {
        if index >= self.len { self.clauses.len() } else { self.clause_range(self.place_of(index), index).start }
    }

    /// Takes away the constraints from `index` on.
    pub fn split_off(&mut self, index: usize) -> Self {
        let place = self.cut(index);
        let first_clause = self.first_clause(index);
        let mut blocks = self.blocks.split_off(place);
        for block in &mut blocks {
            block.first -= index as u32;
            block.first_clause -= first_clause as u32;
        }
        let len = std::mem::replace(&mut self.len, index) - index;
        Self { blocks, clauses: self.clauses.split_off(first_clause), len }
    }

    pub fn append(&mut self, tail: Self) {
        let (first, first_clause) = (self.len as u32, self.clauses.len() as u32);
        let moved = |block: Block| Block {
            first: block.first + first,
            first_clause: block.first_clause + first_clause,
            ..block
        };
        self.blocks.extend(tail.blocks.into_iter().map(moved));
        self.clauses.extend(tail.clauses);
        self.len += tail.len;
    }

    /// Puts `record` at `index`, and returns what was there.
    pub fn replace(&mut self, index: usize, record: Record) -> Record {
        let place = self.cut(index);
        self.cut(index + 1);
        let (origin, words, _) = self.content(place, index);
        let words = words.map(WordsRef::to_words);
        let range = self.clause_range(place, index);
        let growth = (record.clauses.len() as u32).wrapping_sub(range.len() as u32);
        let clauses = self.clauses.splice(range, record.clauses).collect();
        self.blocks[place].origin = record.origin;
        self.blocks[place].kind = Kind::Single(record.words);
        if growth != 0 {
            for block in &mut self.blocks[place + 1..] {
                block.first_clause = block.first_clause.wrapping_add(growth);
            }
        }
        Record { origin, words, clauses }
    }

    /// Whether the last block takes `count` more plain constraints. A run of one adopts any stride.
    #[inline]
    fn continue_run(&mut self, origin: Origin, wanted: u32, count: usize) -> bool {
        let Some(Block { first, origin: start, kind: Kind::Plain { stride }, .. }) = self.blocks.last_mut() else {
            return false;
        };
        let Some(distance) = origin.line.0.checked_sub(start.line.0).filter(|_| start.source == origin.source) else {
            return false;
        };
        let held = self.len as u32 - *first;
        if held == 1 {
            *stride = distance;
        }
        stride.checked_mul(held) == Some(distance) && (count == 1 || *stride == wanted)
    }

    fn open(&mut self, origin: Origin, kind: Kind) {
        self.blocks.push(Block { first: self.len as u32, first_clause: self.clauses.len() as u32, origin, kind });
    }

    #[inline]
    fn place_of(&self, index: usize) -> usize {
        match self.blocks.last() {
            Some(last) if last.first as usize <= index => self.blocks.len() - 1,
            _ => self.blocks.partition_point(|block| block.first as usize <= index).saturating_sub(1),
        }
    }

    #[inline]
    fn clause_range(&self, place: usize, index: usize) -> Range<usize> {
        let block = &self.blocks[place];
        let start = block.first_clause as usize;
        let width = match block.kind {
            Kind::Plain { .. } => 1,
            Kind::Instances { width } => width as usize,
            Kind::Written { ref run, from } => {
                let (from, offset) = (from as usize, index - block.first as usize);
                let at = |place: usize| start + run.clauses_before(place) - run.clauses_before(from);
                return at(from + offset)..at(from + offset + 1);
            }
            Kind::Single(_) | Kind::Gap => {
                return start..self.blocks.get(place + 1).map_or(self.clauses.len(), |next| next.first_clause as usize);
            }
        };
        let start = start + (index - block.first as usize) * width;
        start..start + width
    }

    #[inline]
    fn content(&self, place: usize, index: usize) -> Content<'_> {
        let block = &self.blocks[place];
        let (start, offset) = (block.origin.line, index - block.first as usize);
        let (line, words) = match &block.kind {
            Kind::Plain { stride } => (start.plus(*stride as usize * offset), None),
            Kind::Written { run, from } => {
                let (from, at) = (*from as usize, *from as usize + offset);
                (start.plus(run.lines_between(from, at)), Some(run.words(at)))
            }
            Kind::Single(words) => (start, words.as_ref().map(Words::as_ref)),
            Kind::Instances { .. } | Kind::Gap => (start, None),
        };
        let origin = Origin { line, ..block.origin };
        (origin, words, &self.clauses[self.clause_range(place, index)])
    }

    /// Makes a block start at `index`, and returns its place.
    fn cut(&mut self, index: usize) -> usize {
        if index >= self.len {
            return self.blocks.len();
        }
        let place = self.place_of(index);
        if self.blocks[place].first as usize == index {
            return place;
        }
        let first_clause = self.clause_range(place, index).start as u32;
        let (origin, mut kind) = (self.content(place, index).0, self.blocks[place].kind.clone());
        if let Kind::Written { from, .. } = &mut kind {
            *from += index as u32 - self.blocks[place].first;
        }
        self.blocks.insert(place + 1, Block { first: index as u32, first_clause, origin, kind });
        place + 1
    }
}
