//! The variables whose names are no numbers: all names in one string, and a hash table over them.
//!
//! The table is our own so that [`TextTable::prefetch`] can overlap the cache misses of many lookups, which is most
//! of the time that a large file of names takes.

use std::hash::{BuildHasher, Hasher};
use std::hint::black_box;

use foldhash::fast::RandomState;

use super::Var;

/// A name is nearly always within this many slots of its first choice.
const NEAR: usize = 4;

/// A name's place, in the order of entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextId(u32);

/// A name, with its hash in the table that made the key.
#[derive(Clone, Copy, Default)]
pub struct TextKey<'t> {
    pub text: &'t str,
    hash: u32,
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

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.entries.len() as u32).map(|place| self.text(TextId(place)))
    }

    #[inline]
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

    /// Brings into the cache what looking these names up will read. No load of a pass waits for another.
    pub fn prefetch<const N: usize>(&self, keys: &[TextKey<'_>; N]) {
        if self.is_empty() {
            return;
        }
        let last = self.slots.len() - NEAR;
        let homes = keys.each_ref().map(|key| self.home(key.hash).min(last));
        black_box(homes.iter().fold(0, |all, &home| all | self.slots[home].taken | self.slots[home + NEAR - 1].taken));
        let ids: [TextId; N] = std::array::from_fn(|place| {
            let near = self.slots[homes[place]..][..NEAR].iter();
            let taken = near.map(|slot| slot.taken * u32::from(slot.hash == keys[place].hash)).fold(0, u32::max);
            TextId(taken.saturating_sub(1))
        });
        let end = |place: u32| self.entries[place as usize].end;
        let ends = ids.map(|id| [end(id.0.saturating_sub(1)), end(id.0).saturating_sub(1)]);
        let bytes = ends.as_flattened().iter().filter_map(|&at| self.joined.as_bytes().get(at));
        black_box(bytes.fold(0, |all, byte| all | byte));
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
            && slot.id().is_some_and(|id| slot.hash != hash || self.text(id) != text)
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
        let old = std::mem::replace(&mut self.slots, slots);
        old.into_iter().filter(|slot| slot.taken != 0).for_each(|slot| self.insert(slot));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_what_a_list_of_names_does() {
        let (mut rng, mut table, mut list) = (fastrand::Rng::with_seed(1), TextTable::default(), Vec::new());
        for _ in 0..20_000 {
            let name = "n".repeat(rng.usize(..3)) + &rng.u8(..).to_string();
            let key = table.key(&name);
            table.prefetch(&[key]);
            let place = list.iter().position(|known| *known == name);
            assert_eq!(table.get(key), place.map(Var::from_index));
            if rng.u8(..3) == 0 {
                assert_eq!(table.pop(), list.pop());
            } else if place.is_none() {
                table.push(key, Var::from_index(list.len()));
                list.push(name);
            }
        }
        assert!(list.len() > 100 && table.iter().eq(&list));
    }
}
