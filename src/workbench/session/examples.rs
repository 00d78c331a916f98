//! The examples that are built into the program.

use super::Document;
use crate::language;

#[derive(Debug)]
pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    pub text: &'static str,
}

macro_rules! formula {
    ($name:literal, $about:literal) => {
        Example { name: $name, about: $about, text: include_str!(concat!("../../../examples/", $name, ".2sat")) }
    };
}

pub static ALL: &[Example] = &[
    formula!("first", "five textbook clauses, and a model"),
    formula!("conflict", "a counted file in which four of eight clauses conflict"),
    formula!("components", "a cycle of implications, and four components"),
    formula!("notation", "one language, many ways to write it"),
    formula!("party", "a guest list that cannot work"),
    formula!("timetable", "six lectures in two slots, with forced choices"),
    formula!("flags", "feature flags with two separate conflicts"),
    formula!("labels", "map labels above or below their towns"),
    formula!("knights", "a puzzle of knights and knaves, with one answer"),
    formula!("ring", "an odd ring of rivals that two teams cannot hold"),
    formula!("release", "the feature flags with musts and weights, and their cheapest fix"),
    formula!("seating", "two tables, and more wishes than can be kept"),
    formula!("towns", "as many map labels as there is room for"),
    formula!("banquet", "a seating plan from lists, which a spreadsheet can replace"),
    formula!("map", "map labels from the coordinates of their towns"),
    formula!("conference", "a schedule of talks that cannot be met, with wishes"),
    formula!("sums", "whole numbers with bounded sums, and the range of each"),
    formula!("poles", "a contest problem: flags that keep their distance"),
    formula!("doors", "a contest problem: switches that cannot open every door"),
];

impl Example {
    pub fn document(&self) -> Document {
        Document { name: Some(self.name.into()), ..Document::pasted(self.text) }
    }
}

pub fn find(name: &str) -> Result<&'static Example, String> {
    let name = name.trim_end_matches(".2sat");
    ALL.iter().find(|example| example.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = || ALL.iter().map(|example| example.name);
        match language::closest(name, names()) {
            Some(meant) => format!("there is no such example; did you mean `{meant}`?"),
            None => format!("there is no such example; there are {}", names().collect::<Vec<&str>>().join(", ")),
        }
    })
}
