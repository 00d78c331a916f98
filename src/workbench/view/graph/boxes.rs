//! One component as a box that lists its literals.

use super::canvas::{Canvas, Viewport};
use super::label::{self, StyledText};
use crate::graph::ComponentId;
use crate::logic::Lit;
use crate::report::Tag;
use crate::workbench::picture::{SolvedGraph, Status, grouped};

/// A larger component is listed a page at a time.
const PAGE: usize = 60;
const MOST_LINES: usize = 9;

/// How much room a box takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Density {
    Roomy,
    /// A box of one line has brackets for a border, and names are cut shorter.
    Tight,
}

/// The text of a box.
#[derive(Clone, Debug)]
pub struct Listing {
    lines: Vec<StyledText>,
    status: Status,
    has_focus: bool,
    has_border: bool,
}

impl Listing {
    pub fn new(solved: &SolvedGraph<'_>, id: ComponentId, focus: Lit, viewport: Viewport, density: Density) -> Self {
        let members = solved.condensation.members(id);
        let (status, has_focus) = (solved.status(members[0]), solved.components.of(focus) == id);
        let place = if has_focus { solved.index.rank(focus) - solved.index.rank(members[0]) } else { 0 };
        let cells =
            if density == Density::Roomy { viewport.name_cells() } else { (viewport.name_cells() * 3).div_ceil(4) };
        let page = members[place - place % PAGE..].iter().take(PAGE);
        // A bound has spaces within it, so one more does not set it off.
        let comma =
            |lit| if Some(&lit) != members.last() && solved.formula.vars.bound(lit).is_some() { "," } else { "" };
        let word =
            |&lit: &Lit| viewport.label().cursor(lit == focus).lit(solved, lit, cells).put(Tag::Faint, comma(lit));
        let words: Vec<StyledText> = page.map(word).collect();

        // Cells are tall, so a box looks square when it is a few times as wide as it is high.
        let area: usize = words.iter().map(StyledText::width).sum();
        let width = (area * 9).isqrt().max(12).min(viewport.width / 3);
        let mut lines: Vec<(StyledText, usize)> = Vec::new();
        let mut focus_line = 0;
        for (at, word) in words.into_iter().enumerate() {
            let line = lines.pop_if(|(line, _)| line.width() + word.width() <= width);
            let (line, count) = line.unwrap_or((viewport.label(), 0));
            focus_line = if at == place % PAGE { lines.len() } else { focus_line };
            lines.push((line.join(word), count + 1));
        }

        let room = viewport.body_rows().saturating_sub(2).clamp(1, MOST_LINES);
        if lines.len() > room || members.len() > PAGE {
            let room = (room - 1).max(1);
            lines = lines.into_iter().skip(focus_line - focus_line % room).take(room).collect();
            let hidden = members.len() - lines.iter().map(|(_, count)| count).sum::<usize>();
            lines.push((viewport.say(Tag::Faint, &format!(" and {} more", grouped(hidden))), 0));
        }
        let margin = |at| if at == 0 { viewport.label().mark(status) } else { viewport.say(Tag::Plain, " ") };
        let lines: Vec<StyledText> =
            lines.into_iter().enumerate().map(|(at, (line, _))| margin(at).join(line)).collect();
        let has_border = density == Density::Roomy || lines.len() > 1 || status == Status::Contradictory;
        Self { has_border: has_border && viewport.body_rows() >= 3, lines, status, has_focus }
    }

    pub fn width(&self) -> usize {
        self.lines.iter().map(StyledText::width).max().unwrap_or(0) + if self.has_border { 4 } else { 2 }
    }

    pub fn height(&self) -> usize {
        self.lines.len() + if self.has_border { 2 } else { 0 }
    }

    /// A side at which arrows are left out is dotted.
    pub fn draw(&self, canvas: &mut Canvas, (top, left): (usize, usize), width: usize, is_cut: [bool; 2]) {
        let tag = if self.status == Status::Unvalued { Tag::Faint } else { label::tag(self.status) };
        let [top_left, top_right, bottom_left, bottom_right, level, upright] = match self.status {
            Status::Contradictory => ["╔", "╗", "╚", "╝", "═", "║"],
            _ if self.has_focus => ["┏", "┓", "┗", "┛", "━", "┃"],
            _ => ["╭", "╮", "╰", "╯", "─", "│"],
        };
        let inset = usize::from(self.has_border);
        if self.has_border {
            let level = level.repeat(width - 2);
            canvas.put(top, left, tag, &[top_left, &level, top_right].concat());
            canvas.put(top + self.height() - 1, left, tag, &[bottom_left, &level, bottom_right].concat());
        }
        let sides = if self.has_border { [upright; 2] } else { ["[", "]"] };
        for (line, row) in self.lines.iter().zip(top + inset..) {
            for (side, column) in [left, left + width - 1].into_iter().enumerate() {
                canvas.put(row, column, tag, if is_cut[side] { "⋮" } else { sides[side] });
            }
            canvas.place(row, left + 1 + inset, line.clone());
        }
    }
}
