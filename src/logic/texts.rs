//! The variables whose names are no numbers: all names in one string, and a hash table over them.
//!
//! The table is our own so that [`TextTable::prefetch`] can hide the cache misses of a lookup, which are most of
//! the time that a large file of names would take.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use prefetch_index::prefetch_index;

use super::Var;

/// A name is nearly always within this many slots of its first choice.
const NEAR: usize = 4;

/// A name's place, in the order of entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextId(u32);

/// A name, with its hash in the table that made the key.
#[derive(Clone, Copy)]
pub struct TextKey<'t> {
    pub text: &'t str,
    hash: u32,
}

/// What a lookup reads, in this order. Each tells where the next lies.
#[derive(Clone, Copy)]
pub enum Lookup {
    Slot,
    Entry,
    Text,
}

#[derive(Clone, Debug, Default)]
pub struct TextTable {
    joined: String,
    entries: Vec<Entry>,
    /// Open addressing with linear probing.
    slots: Vec<Slot>,
    hasher: RandomState,
}

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
struct Entry {
    /// Where the name ends in `joined`.
    end: usize,
    var: Var,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    hash: u32,
    /// One more than the name's place; zero if the slot is free.
    taken: u32,
}

impl Slot {
    fn id(self) -> Option<TextId> {
        self.taken.checked_sub(1).map(TextId)
    }
}

impl TextTable {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn text(&self, id: TextId) -> &str {
        &self.joined[self.start(id)..self.entries[id.0 as usize].end]
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Var)> {
        let mut start = 0;
        self.entries.iter().map(move |&Entry { end, var }| (&self.joined[std::mem::replace(&mut start, end)..end], var))
    }

    #[inline(always)]
    pub fn key<'t>(&self, text: &'t str) -> TextKey<'t> {
        // `p[10]` to `p[19]` lie close together, so that a loop over them misses the cache once.
        let (stem, digit) = match text.as_bytes() {
            [stem @ .., digit @ b'0'..=b'9', b']'] => (stem, u32::from(digit - b'0') + 1),
            whole => (whole, 0),
        };
        let mut hasher = self.hasher.build_hasher();
        hasher.write(stem);
        TextKey { text, hash: ((hasher.finish() >> 32) as u32).wrapping_add(digit << 12) }
    }

    #[inline]
    pub fn get(&self, key: TextKey<'_>) -> Option<Var> {
        let id = self.slots.get(self.search(key))?.id()?;
        Some(self.entries[id.0 as usize].var)
    }

    /// Adds a name that it does not have.
    #[inline]
    pub fn push(&mut self, key: TextKey<'_>, var: Var) -> TextId {
        if self.entries.len() * 8 >= self.slots.len() * 5 {
            self.grow();
        }
        self.joined.push_str(key.text);
        self.entries.push(Entry { end: self.joined.len(), var });
        self.insert(Slot { hash: key.hash, taken: self.entries.len() as u32 });
        TextId(self.entries.len() as u32 - 1)
    }

    /// Takes away the last name.
    pub fn pop(&mut self) -> Option<String> {
        let id = TextId((self.entries.len() as u32).checked_sub(1)?);
        let mut at = self.search(self.key(self.text(id)));
        self.slots[at] = Slot::default();
        // Those after it may have been pushed past it.
        loop {
            at = self.after(at);
            match std::mem::take(&mut self.slots[at]) {
                Slot { taken: 0, .. } => break,
                slot => self.insert(slot),
            }
        }
        let text = self.joined.split_off(self.start(id));
        self.entries.pop();
        Some(text)
    }

    /// Starts to bring into the cache what looking the name up will read, without waiting for it.
    #[inline(always)]
    pub fn prefetch(&self, key: TextKey<'_>, step: Lookup) {
        let home = self.home(key.hash);
        let likeliest = || {
            let near = self.slots.get(home..).and_then(<[Slot]>::first_chunk::<NEAR>).into_iter().flatten();
            near.map(|slot| slot.taken * u32::from(slot.hash == key.hash)).fold(0, u32::max) as usize
        };
        match step {
            Lookup::Slot => [home, home + NEAR - 1].into_iter().for_each(|at| prefetch_index(&self.slots, at)),
            Lookup::Entry => {
                let taken = likeliest();
                [2, 0].into_iter().for_each(|before| prefetch_index(&self.entries, taken.saturating_sub(before)));
            }
            Lookup::Text => {
                let end = self.entries.get(likeliest().saturating_sub(1)).map_or(0, |entry| entry.end);
                [key.text.len(), 1].into_iter().for_each(|back| prefetch_index(&self.joined, end.saturating_sub(back)));
            }
        }
    }

    /// Whether this is the name. Most names take two comparisons, and no call.
    #[inline]
    fn is_at(&self, id: TextId, text: &str) -> bool {
        let (own, text) = (&self.joined.as_bytes()[self.start(id)..self.entries[id.0 as usize].end], text.as_bytes());
        let ends = |bytes: &[u8]| Some([*bytes.first_chunk::<8>()?, *bytes.last_chunk()?].map(u64::from_ne_bytes));
        if own.len() == text.len() && (8..=16).contains(&own.len()) { ends(own) == ends(text) } else { own == text }
    }

    #[inline]
    fn start(&self, id: TextId) -> usize {
        id.0.checked_sub(1).map_or(0, |before| self.entries[before as usize].end)
    }

    /// By the high bits, so that growing writes the new slots in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        if at + 1 == self.slots.len() { 0 } else { at + 1 }
    }

    /// The slot of the name, or else a free one.
    #[inline]
    fn search(&self, TextKey { text, hash }: TextKey<'_>) -> usize {
        let mut at = self.home(hash);
        while let Some(slot) = self.slots.get(at)
            && slot.id().is_some_and(|id| slot.hash != hash || !self.is_at(id, text))
        {
            at = self.after(at);
        }
        at
    }

    #[inline]
    fn insert(&mut self, slot: Slot) {
        let mut at = self.home(slot.hash);
        while self.slots[at].taken != 0 {
            at = self.after(at);
        }
        self.slots[at] = slot;
    }

    fn grow(&mut self) {
        let slots = vec![Slot::default(); (self.slots.len() * 2).max(8)];
        let (mut old, mut taken) = (std::mem::replace(&mut self.slots, slots), 0);
        // Which slots are free cannot be predicted, so the others are gathered with no branch.
        for at in 0..old.len() {
            old[taken] = old[at];
            taken += usize::from(old[at].taken != 0);
        }
        old[..taken].iter().for_each(|&slot| self.insert(slot));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_what_a_list_of_names_does() {
        let (mut rng, mut table, mut list) = (fastrand::Rng::with_seed(1), TextTable::default(), Vec::new());
        for _ in 0..20_000 {
            let name = "n".repeat(7 * rng.usize(..3)) + &rng.u8(..).to_string() + ["", "_and_more"][rng.usize(..2)];
            let key = table.key(&name);
            [Lookup::Slot, Lookup::Entry, Lookup::Text].into_iter().for_each(|step| table.prefetch(key, step));
            let place = list.iter().position(|known| *known == name);
            assert_eq!(table.get(key), place.map(Var::from_index));
            if rng.u8(..3) == 0 {
                assert_eq!(table.pop(), list.pop());
            } else if place.is_none() {
                table.push(key, Var::from_index(list.len()));
                list.push(name);
            }
        }
        assert!(list.len() > 100 && table.iter().map(|(text, _)| text).eq(&list));
    }
}
