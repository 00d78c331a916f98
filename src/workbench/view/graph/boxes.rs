//! One component as a box that lists its literals.

use super::canvas::{Frame, Sheet};
use super::label::{self, Label};
use crate::graph::ComponentId;
use crate::logic::Lit;
use crate::report::Tag;
use crate::workbench::view::picture::{Scene, Status, grouped};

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
    lines: Vec<Label>,
    status: Status,
    has_focus: bool,
    has_border: bool,
}

impl Listing {
    pub fn new(scene: &Scene<'_>, id: ComponentId, focus: Lit, frame: Frame, density: Density) -> Self {
        let members = scene.condensation.members(id);
        let (status, has_focus) = (scene.status(members[0]), scene.components.of(focus) == id);
        let place = if has_focus { scene.index.rank(focus) - scene.index.rank(members[0]) } else { 0 };
        let cells = if density == Density::Roomy { frame.name_cells() } else { (frame.name_cells() * 3).div_ceil(4) };
        let page = members[place - place % PAGE..].iter().take(PAGE);
        let words: Vec<Label> = page.map(|&lit| frame.label().cursor(lit == focus).lit(scene, lit, cells)).collect();

        // Cells are tall, so a box looks square when it is a few times as wide as it is high.
        let area: usize = words.iter().map(Label::width).sum();
        let width = (area * 9).isqrt().max(12).min(frame.width / 3);
        let mut lines: Vec<(Label, usize)> = Vec::new();
        let mut focus_line = 0;
        for (at, word) in words.into_iter().enumerate() {
            let line = lines.pop_if(|(line, _)| line.width() + word.width() <= width);
            let (line, count) = line.unwrap_or((frame.label(), 0));
            focus_line = if at == place % PAGE { lines.len() } else { focus_line };
            lines.push((line.join(word), count + 1));
        }

        let room = frame.body_rows().saturating_sub(2).clamp(1, MOST_LINES);
        if lines.len() > room || members.len() > PAGE {
            let room = (room - 1).max(1);
            lines = lines.into_iter().skip(focus_line - focus_line % room).take(room).collect();
            let hidden = members.len() - lines.iter().map(|(_, count)| count).sum::<usize>();
            lines.push((frame.say(Tag::Faint, &format!(" and {} more", grouped(hidden))), 0));
        }
        let margin = |at| if at == 0 { frame.label().mark(status) } else { frame.say(Tag::Plain, " ") };
        let lines: Vec<Label> = lines.into_iter().enumerate().map(|(at, (line, _))| margin(at).join(line)).collect();
        let has_border = density == Density::Roomy || lines.len() > 1 || status == Status::Contradictory;
        Self { has_border: has_border && frame.body_rows() >= 3, lines, status, has_focus }
    }

    pub fn width(&self) -> usize {
        self.lines.iter().map(Label::width).max().unwrap_or(0) + if self.has_border { 4 } else { 2 }
    }

    pub fn height(&self) -> usize {
        self.lines.len() + if self.has_border { 2 } else { 0 }
    }

    /// A side at which arrows are left out is dotted.
    pub fn draw(&self, sheet: &mut Sheet, (top, left): (usize, usize), width: usize, is_cut: [bool; 2]) {
        let tag = if self.status == Status::Unvalued { Tag::Faint } else { label::tag(self.status) };
        let [top_left, top_right, bottom_left, bottom_right, level, upright] = match self.status {
            Status::Contradictory => ["╔", "╗", "╚", "╝", "═", "║"],
            _ if self.has_focus => ["┏", "┓", "┗", "┛", "━", "┃"],
            _ => ["╭", "╮", "╰", "╯", "─", "│"],
        };
        let inset = usize::from(self.has_border);
        if self.has_border {
            let level = level.repeat(width - 2);
            sheet.put(top, left, tag, &[top_left, &level, top_right].concat());
            sheet.put(top + self.height() - 1, left, tag, &[bottom_left, &level, bottom_right].concat());
        }
        let sides = if self.has_border { [upright; 2] } else { ["[", "]"] };
        for (line, row) in self.lines.iter().zip(top + inset..) {
            for (side, column) in [left, left + width - 1].into_iter().enumerate() {
                sheet.put(row, column, tag, if is_cut[side] { "⋮" } else { sides[side] });
            }
            sheet.place(row, left + 1 + inset, line.clone());
        }
    }
}
