//! The whole implication graph, for Graphviz.

use std::io::{self, Write};

use foldhash::HashSet;

use super::style::{ALARM, Colours, MUTED, colours, label, verdict};
use crate::logic::{Lit, Part, Premise};
use crate::workbench::picture::{SolvedGraph, Status, cite};

/// Far more than is readable, and far less than the 16 kB at which Graphviz refuses a string.
const NAME_CELLS: usize = 200;
/// An "at most one" of more literals is one box, as its edges grow with the square of their number.
const MOST_PAIRED: usize = 100;

/// Components are clusters, and each edge is labelled with its constraint. Linear time.
pub fn dot(solved: &SolvedGraph<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph implications {{")?;
    writeln!(out, "  label={}; labelloc=t; rankdir=LR; fontname=Helvetica;", quoted(&verdict(solved, NAME_CELLS)))?;
    writeln!(out, "  node [shape=box, style=\"rounded,filled\", fontname=Helvetica];")?;
    writeln!(out, "  edge [color=\"{MUTED}\", fontcolor=\"{MUTED}\", fontname=Helvetica, fontsize=11];")?;
    for (members, number) in solved.condensation.groups().zip(1..) {
        cluster(solved, members, number, out)?;
    }
    edges(solved, out)?;
    writeln!(out, "}}")
}

fn cluster(solved: &SolvedGraph<'_>, members: &[Lit], number: usize, out: &mut dyn Write) -> io::Result<()> {
    let status = solved.status(members[0]);
    let Colours { fill, line, text, ground } = colours(status);
    let caption = match status {
        Status::True => "true",
        Status::False => "false",
        Status::Contradictory => "contradictory",
        Status::Unvalued => "",
    };
    writeln!(out, "  subgraph cluster_{number} {{")?;
    writeln!(out, "    label=\"{caption}\"; fontsize=11; style=\"rounded,filled\"; color=\"{ground}\";")?;
    writeln!(out, "    node [fillcolor=\"{fill}\", color=\"{line}\", fontcolor=\"{text}\"];")?;
    for &lit in members {
        writeln!(out, "    {} [label={}];", node(lit), quoted(&label(solved, lit, NAME_CELLS)))?;
    }
    writeln!(out, "  }}")
}

fn edges(solved: &SolvedGraph<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut picked = HashSet::default();
    for step in solved.chains().into_iter().flatten().flatten() {
        if picked.insert((step.from, step.to, step.by)) {
            let look = format!(", color=\"{ALARM}\", fontcolor=\"{ALARM}\", penwidth=2.5");
            edge(out, step.from, step.to, step.by, &look)?;
        }
    }
    let (mut start, mut boxes) = (0, 0);
    for run in solved.instance.premises.chunk_by(|a, b| a == b) {
        let (by, clauses) = (run[0], &solved.instance.clauses[start..start + run.len()]);
        start += run.len();
        for part in Part::all(clauses, &solved.formula.vars) {
            let mut plain =
                |(from, to)| if picked.contains(&(from, to, by)) { Ok(()) } else { edge(out, from, to, by, "") };
            match part {
                Part::Clause(clause) => clause.arcs().try_for_each(plain)?,
                Part::AtMostOne(lits) if lits.len() <= MOST_PAIRED => {
                    let pairs = (0..lits.len()).flat_map(|a| (0..lits.len()).map(move |b| (a, b)));
                    pairs.filter(|(a, b)| a != b).try_for_each(|(a, b)| plain((lits[a], !lits[b])))?;
                }
                Part::AtMostOne(lits) => {
                    boxes += 1;
                    let text = format!("{}: each implies\\nthe negation of every other", cite(by));
                    writeln!(out, "  rule{boxes} [label=\"{text}\", style=dashed];")?;
                    for lit in lits {
                        writeln!(out, "  {} -> rule{boxes} -> {} [style=dashed];", node(lit), node(!lit))?;
                    }
                }
            }
        }
    }
    Ok(())
}

fn edge(out: &mut dyn Write, from: Lit, to: Lit, by: Premise, look: &str) -> io::Result<()> {
    writeln!(out, "  {} -> {} [label=\"{}\"{look}];", node(from), node(to), cite(by))
}

/// Names stay out of identifiers, where two could be cut to the same.
fn node(lit: Lit) -> String {
    format!("{}{}", if lit.is_positive() { 'p' } else { 'n' }, lit.var().index() + 1)
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
