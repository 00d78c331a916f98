//! Union-find over small indices.

/// A partition of the indices below a bound, each class known by its least member.
pub struct UnionFind(Vec<u32>);

impl UnionFind {
    /// Every index in a class of its own.
    pub fn new(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    pub fn leader(&mut self, mut index: usize) -> usize {
        while self.0[index] as usize != index {
            self.0[index] = self.0[self.0[index] as usize];
            index = self.0[index] as usize;
        }
        index
    }

    /// Returns the leader of the united class.
    pub fn unite(&mut self, a: usize, b: usize) -> usize {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a.min(b)
    }
}
