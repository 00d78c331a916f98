//! The table of literals that Tarjan's search and the marking algorithm both fill in.

use unicode_width::UnicodeWidthStr;

use super::writer::TraceWriter;
use crate::graph::Graph;
use crate::logic::Lit;
use crate::report::{Page, Row, Tag};
use crate::workbench::view::layout::{Size, clipped, put_row, widest, window};

/// More of a literal's implications than this fit on no screen.
const MOST_ARCS: usize = 40;
const GAP: usize = 2;
const WIDEST_HALF: usize = 80;
/// The least room for the implications that makes two halves worth having.
const LEAST_IMPLIES: usize = 7;

/// A row for each variable with its two literals side by side, or a row for each literal if space is short.
pub struct LitTable<'a, const COLUMNS: usize> {
    pub headings: [&'a str; COLUMNS],
    pub focus: Option<Lit>,
    /// Only the implications of this many clauses are known so far.
    pub clauses: usize,
}

impl<const COLUMNS: usize> LitTable<'_, COLUMNS> {
    /// `entry` gives the look of a literal, and its cells, which are no wider than their headings.
    pub fn draw(&self, writer: &mut TraceWriter<'_>, size: Size, entry: impl Fn(Lit) -> (Tag, [String; COLUMNS])) {
        let input = writer.input;
        let lits: Vec<Lit> = input.vars.iter().flat_map(|var| [var.positive(), var.negative()]).collect();
        let names = writer.labels(lits.iter().map(|&lit| (entry(lit).0, lit)));
        let name_end = GAP + widest(&names);
        let fixed = name_end + self.headings.iter().map(|heading| 1 + heading.len()).sum::<usize>() + GAP;
        let halves = if size.width >= 2 * (fixed + LEAST_IMPLIES) + GAP { 2 } else { 1 };
        let half = (size.width.saturating_sub(GAP * (halves - 1)) / halves).min(WIDEST_HALF);

        let rows = lits.len() / halves;
        let room = size.height.saturating_sub(if rows < size.height { 1 } else { 2 });
        let focus = lits.iter().position(|&lit| Some(lit) == self.focus).unwrap_or(0);
        let visible = window(rows, focus / halves, room);

        let graph = Graph::new(input.instance.vars, &input.instance.clauses);
        let mut entries = writer.blank();
        for _ in 0..halves {
            self.cells(entries.page.pad_to(name_end), Tag::Faint, self.headings);
            entries.page.pad_to(fixed).line(Tag::Faint, "implies");
        }
        for (place, &lit) in lits.iter().enumerate().take(visible.end * halves).skip(visible.start * halves) {
            let (tag, cells) = entry(lit);
            entries.page.put(Tag::Fresh, if Some(lit) == self.focus { "> " } else { "  " });
            put_row(&mut entries.page, &names, place);
            let tag = if tag == Tag::Name { Tag::Plain } else { tag };
            self.cells(entries.page.pad_to(name_end), tag, cells.each_ref().map(String::as_str));
            let known = graph.arcs(lit).iter().take(MOST_ARCS).filter(|arc| arc.clause.get() < self.clauses);
            entries.page.pad_to(fixed - 1);
            entries.spaced(Tag::Name, known.map(|arc| arc.to));
            entries.page.end();
        }
        let entries = clipped(&entries.page, half);
        for first in (0..entries.len()).step_by(halves) {
            for side in 0..halves {
                put_row(writer.page.pad_to(side * (half + GAP)), &entries, first + side);
            }
            writer.page.end();
        }
        if visible.len() < rows {
            let (above, below) = (visible.start, rows - visible.end);
            writer.page.show(Tag::Faint, format_args!("  rows not shown: {above} above, {below} below")).end();
        }
    }

    fn cells(&self, page: &mut Page, tag: Tag, cells: [&str; COLUMNS]) {
        for (cell, heading) in cells.into_iter().zip(self.headings) {
            page.show(tag, format_args!(" {cell:>width$}", width = heading.len()));
        }
    }
}

/// A row with a label and as many of the last `lits` as fit.
pub fn draw_tail(writer: &mut TraceWriter<'_>, label: &str, lits: &[Lit], width: usize) {
    let names = writer.labels(lits.iter().rev().map(|&lit| (Tag::Name, lit)));
    let mut room = width.saturating_sub(label.len() + " ...".len());
    let fits = |row: &Row<'_>| {
        let Some(left) = room.checked_sub(1 + row.text().width()) else { return false };
        room = left;
        true
    };
    let count = names.rows().take_while(fits).count();
    writer.page.put(Tag::Strong, label);
    if lits.is_empty() {
        writer.page.put(Tag::Faint, " empty");
    } else if count < lits.len() {
        writer.page.put(Tag::Faint, " …");
    }
    (0..count).rev().for_each(|place| put_row(writer.page.plain(" "), &names, place));
    writer.page.end();
}
