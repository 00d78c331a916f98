//! Compressed sparse rows: many short lists in one allocation.

/// A list for each index below a bound.
#[derive(Clone, Debug)]
pub struct Rows<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Rows<T> {
    /// A counting sort of `(row, item)` entries, so each row keeps their order. Linear time.
    #[inline]
    pub fn new(rows: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Counted two places on, a row's cursor ends its filling as the start of the next row.
        let mut starts = vec![0u32; rows + 2];
        entries.clone().for_each(|(row, _)| starts[row + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut items = entries.clone().next().map_or_else(Vec::new, |(_, any)| vec![any; total as usize]);
        entries.for_each(|(row, item)| {
            items[starts[row + 1] as usize] = item;
            starts[row + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.items[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    /// All rows, end to end.
    #[cfg(feature = "cli")]
    pub fn items(&self) -> &[T] {
        &self.items
    }
}
