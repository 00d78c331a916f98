//! Writes shapes and text as SVG elements. It uses no style sheet and no markers, which slide programs tend to drop.

use std::io::{self, Write};

use unicode_width::UnicodeWidthChar;

use super::figure::EdgeRole;
use super::geometry::{Point, Rect, along, trim_and_reverse};
use crate::workbench::export::style::{ALARM, MUTED};
use crate::workbench::picture::harmless;

#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub size: f64,
    is_bold: bool,
}

impl Font {
    pub const fn plain(size: f64) -> Self {
        Self { size, is_bold: false }
    }

    pub const fn bold(size: f64) -> Self {
        Self { size, is_bold: true }
    }

    /// A generous guess, as the viewer chooses the typeface.
    pub fn width(self, text: &str) -> f64 {
        let ems = |c: char| match c {
            'i' | 'j' | 'l' | 'I' | 't' | 'f' | ' ' | '.' | ',' | ':' | '!' | '|' | '(' | ')' | '[' | ']' => 0.34,
            'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '→' => 0.95,
            c if c.is_uppercase() => 0.72,
            c => [0.0, 0.59, 1.1][c.width().unwrap_or(0).min(2)],
        };
        text.chars().map(ems).sum::<f64>() * self.size * if self.is_bold { 1.08 } else { 1.0 }
    }
}

/// Which point of a text is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
}

/// Elements, a line each.
#[derive(Default)]
pub struct Markup {
    lines: Vec<String>,
    extent: Point,
}

impl Markup {
    /// How far right and down its text reaches.
    pub fn extent(&self) -> Point {
        self.extent
    }

    /// `at` is level with the middle of the letters.
    pub fn text(&mut self, at: Point, anchor: Anchor, font: Font, colour: &str, text: &str) {
        let (share, anchor) = if anchor == Anchor::Middle { (0.5, " text-anchor=\"middle\"") } else { (1.0, "") };
        self.extent = self.extent.max(at + Point::new(font.width(&harmless(text)) * share, font.size / 2.0));
        let weight = if font.is_bold { " font-weight=\"bold\"" } else { "" };
        let (x, y, size, text) = (at.x, at.y + font.size * 0.35, font.size, escaped(text));
        self.lines.push(format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\"{anchor}{weight}>{text}</text>"
        ));
    }

    /// An outline is a colour and a width.
    pub fn rect(&mut self, rect: Rect, radius: f64, fill: &str, outline: Option<(&str, f64)>) {
        let (Point { x, y }, Point { x: width, y: height }) = (rect.min, rect.size());
        let place = format!("x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius:.1}\"");
        let outline = outline.map(|(colour, width)| stroke(colour, width)).unwrap_or_default();
        self.lines.push(format!("<rect {place} fill=\"{fill}\"{outline}/>"));
    }

    pub fn arrow(&mut self, line: &[Point], role: EdgeRole, is_mutual: bool) {
        let (colour, width, head) = if role == EdgeRole::Plain { (MUTED, 1.4, 10.0) } else { (ALARM, 3.0, 14.0) };
        let mut line = line.to_vec();
        for has_head in [is_mutual, true] {
            let (tip, base) = (along(&line, 0.0), along(&line, head));
            if has_head {
                let wing = (tip - base).unit().turned() * (head * 0.42);
                let corners = points(&[tip, base + wing, base - wing]);
                self.lines.push(format!("<polygon points=\"{corners}\" fill=\"{colour}\"/>"));
            }
            trim_and_reverse(&mut line, |point| has_head && (point - tip).length() < head - 1.0);
        }
        let dashes = if role == EdgeRole::Gap { " stroke-dasharray=\"4 5\"" } else { "" };
        let (line, stroke) = (points(&corners(&line)), stroke(colour, width));
        self.lines.push(format!("<polyline points=\"{line}\" fill=\"none\"{stroke}{dashes}/>"));
    }

    pub fn append(&mut self, other: &Self, shift: Point) {
        self.lines.push(format!("<g transform=\"translate({:.1} {:.1})\">", shift.x, shift.y));
        self.lines.extend(other.lines.iter().cloned().chain(["</g>".into()]));
    }

    pub fn write_document(&self, out: &mut dyn Write, size: Point, title: &str) -> io::Result<()> {
        let (width, height) = (size.x.ceil(), size.y.ceil());
        let size = format!("width=\"{width}\" height=\"{height}\"");
        writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
        write!(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {width} {height}\"")?;
        writeln!(out, " font-family=\"Helvetica, Arial, sans-serif\">")?;
        writeln!(out, "<title>{}</title>\n<rect {size} fill=\"#ffffff\"/>", escaped(title))?;
        self.lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        writeln!(out, "</svg>")
    }
}

fn stroke(colour: &str, width: f64) -> String {
    format!(" stroke=\"{colour}\" stroke-width=\"{width}\"")
}

fn points(points: &[Point]) -> String {
    points.iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)).collect::<Vec<String>>().join(" ")
}

/// The line without the points at which it goes straight on.
fn corners(line: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for &point in line {
        if let [.., a, b] = kept[..]
            && (b - a).length() + (point - b).length() - (point - a).length() < 1e-4
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}

fn escaped(text: &str) -> String {
    harmless(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
