//! The variables that a long loop has met lately, by their indices, so that their names are not spelled again.

use super::body::Literals;
use super::evaluate::Bindings;
use super::variable::{Segment, Variable};
use crate::language::diagnostic::Fault;
use crate::logic::{Lit, Value, Vars};

/// How many it keeps. A loop that has asked for fewer keeps none.
const SLOTS: usize = 1 << 12;
const MOST_INDICES: usize = 3;
const MOST_MENTIONS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    /// The first mention that has the same text around its indices.
    family: usize,
    indices: [i64; MOST_INDICES],
}

/// For the mentions of one body.
#[derive(Default)]
pub struct RecentVariables {
    asked: usize,
    families: Vec<usize>,
    slots: Vec<Option<(Key, Lit)>>,
    name: String,
}

impl RecentVariables {
    /// What [`Variable::lit`] gives for the mention at this place.
    #[inline]
    pub fn lit(
        &mut self,
        mentions: &[Literals<'_>],
        place: usize,
        bindings: &mut Bindings<'_>,
        vars: &mut Vars,
    ) -> Result<Lit, Fault> {
        self.asked += 1;
        if self.asked == SLOTS {
            self.start(&mentions[..mentions.len().min(MOST_MENTIONS)]);
        }
        let variable = &mentions[place].variable;
        let Some(key) = self.families.get(place).and_then(|&family| Key::new(family, variable, bindings)) else {
            return variable.lit(bindings, vars, &mut self.name);
        };
        match &mut self.slots[key.slot()] {
            Some((known, lit)) if *known == key => Ok(*lit),
            slot => Ok(slot.insert((key, variable.lit(bindings, vars, &mut self.name)?)).1),
        }
    }

    #[cold]
    fn start(&mut self, mentions: &[Literals<'_>]) {
        let texts: Vec<_> = mentions.iter().map(|it| texts(&it.variable)).collect();
        self.families = texts.iter().filter_map(|own| texts.iter().position(|other| other == own)).collect();
        self.slots = vec![None; SLOTS];
    }
}

/// The segments of its name, with `None` for each index.
fn texts(variable: &Variable) -> Vec<Option<&str>> {
    let Variable::Indexed(segments) = variable else { return Vec::new() };
    segments.iter().map(|segment| if let Segment::Text(text) = segment { Some(&**text) } else { None }).collect()
}

impl Key {
    /// `None` unless the variable has a few indices, and all are numbers.
    #[inline(always)]
    fn new(family: usize, variable: &Variable, bindings: &mut Bindings<'_>) -> Option<Self> {
        let Variable::Indexed(segments) = variable else { return None };
        let ([mut first, mut second, mut last], mut count) = ([0; MOST_INDICES], 0);
        for segment in segments {
            if let Segment::Index(index) = segment {
                let Ok(Value::Number(number)) = bindings.value(index) else { return None };
                (first, second, last, count) = (second, last, number, count + 1);
            }
        }
        (count <= MOST_INDICES).then_some(Self { family, indices: [first, second, last] })
    }

    /// The last index moves fastest, so its values lie side by side.
    #[inline(always)]
    fn slot(self) -> usize {
        const ROW: i64 = 1021;
        self.indices.iter().fold(self.family as i64, |slot, &index| slot.wrapping_mul(ROW).wrapping_add(index)) as usize
            % SLOTS
    }
}
