//! A LaTeX document: the numbered constraints, then the contradiction as a derivation, or the model.

mod comparison;
mod escape;
mod math;

use std::io::{self, Write};

use crate::explain::{Chain, Conflict};
use crate::logic::{Constraint, Model, Premise, Relation, State};
use crate::report::proof::WITHHELD;
use crate::workbench::picture::{SolvedGraph, counted};

/// Each row is a paragraph of its own, so that a list of any length breaks across pages in constant memory.
const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\raggedright
% \row{margin}{statement}{aside}
\newcommand{\row}[3]{\par\smallskip\hangindent=5.5em\makebox[4.5em][r]{#1}\hspace{1em}%
  #2\nobreak\hfill\penalty50\hspace{1em}\hspace*{\fill}{\small #3}\par}
% \cyr{place}: a letter of the Cyrillic font that comes with amssymb
\DeclareFontFamily{U}{wncy}{}
\DeclareFontShape{U}{wncy}{m}{n}{<->wncyr10}{}
\DeclareFontShape{U}{wncy}{m}{it}{<->wncyi10}{}
\newcommand{\cyr}[1]{{\fontencoding{U}\fontfamily{wncy}\selectfont\char#1}}
\begin{document}";
/// Literals or numbers in one paragraph.
const PER_PARAGRAPH: usize = 200;

/// The document is ASCII, and needs only `amsmath` and `amssymb`. Linear time.
pub fn latex(solved: &SolvedGraph<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}\n\n\\section*{{The formula}}")?;
    let sizes = [counted(solved.formula.len(), "constraint"), counted(solved.formula.vars.shown_count(), "variable")];
    writeln!(out, "It has {} over {}.\\medskip", sizes[0], sizes[1])?;
    for alike in solved.formula.vars.all_ordered().chunk_by(|a, b| a.domain == b.domain) {
        for some in alike.chunks(math::MOST_ITEMS) {
            row(out, "", &format!("${}$", comparison::declaration(some)), "")?;
        }
    }
    for constraint in solved.formula.constraints() {
        let number = format!("({})", constraint.id.number());
        row(out, &number, &math::constraint(&solved.formula.vars, &constraint), &aside(&constraint))?;
    }
    for &lit in solved.formula.assumptions() {
        row(out, "assume", &format!("${}$", math::lit(&solved.formula.vars, lit)), "")?;
    }
    match (solved.model, solved.conflict) {
        (Some(model), _) => satisfiable(solved, model, out)?,
        (None, Some(conflict)) => unsatisfiable(solved, conflict, out)?,
        (None, None) => writeln!(out, "\n\\section*{{It is unsatisfiable}}\nNo assignment satisfies all of it.")?,
    }
    writeln!(out, "\n\\end{{document}}")
}

fn row(out: &mut dyn Write, margin: &str, statement: &str, aside: &str) -> io::Result<()> {
    writeln!(out, "\\row{{{margin}}}{{{statement}}}{{{aside}}}")
}

fn aside(constraint: &Constraint<'_>) -> String {
    let comment = constraint.comment().map(|comment| format!("\\textit{{{}}}", escape::text(&comment)));
    let off = (constraint.state == State::Off).then(|| "(switched off)".to_string());
    comment.into_iter().chain(off).collect::<Vec<String>>().join(" ")
}

fn satisfiable(solved: &SolvedGraph<'_>, model: &Model, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n\\section*{{It is satisfiable}}")?;
    if solved.instance.shown.is_empty() {
        return writeln!(out, "There is no variable to give a value to.");
    }
    let aside = if solved.formula.has_wishes() { ", wishes aside" } else { "" };
    writeln!(out, "This assignment satisfies all of it{aside}.\\medskip")?;
    for value in [true, false] {
        let vars = solved
            .instance
            .shown
            .iter()
            .filter(|&&var| model.value(var) == value && solved.instance.bounds_of(var).is_none());
        let names = vars.map(|var| format!("${}$", math::lit(&solved.formula.vars, var.positive())));
        list(out, &format!("{value}:"), names)?;
    }
    let ordered = solved.formula.vars.all_ordered().iter();
    list(
        out,
        "values:",
        ordered.map(|of| format!("${}$", comparison::with_value(of, Relation::Equal, &of.value_in(model)))),
    )
}

fn unsatisfiable(solved: &SolvedGraph<'_>, conflict: &Conflict, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n\\section*{{It is unsatisfiable}}")?;
    let cited = conflict.core.iter().map(|&premise| match premise {
        Premise::Range => "the ranges".into(),
        Premise::Constraint(id) => format!("({})", id.number()),
        Premise::Assumption(lit) => format!("the assumption ${}$", math::lit(&solved.formula.vars, lit)),
    });
    let Some(chains) = solved.chains() else {
        writeln!(out, "{}", if conflict.is_withheld() { WITHHELD } else { "One constraint is false by itself." })?;
        return list(out, "", cited);
    };
    writeln!(out, "These cannot all hold:")?;
    list(out, "", cited)?;
    chains.iter().try_for_each(|chain| derivation(solved, chain, out))?;
    let (vars, pivot) = (&solved.formula.vars, chains[0][0].from.var().positive());
    let [yes, no] = [pivot, !pivot].map(|lit| math::lit(vars, lit));
    let conclusion = match vars.bound(pivot) {
        Some(_) => format!("neither ${yes}$ nor ${no}$ can hold, yet one of them must"),
        None => format!("${yes}$ can be neither true nor false"),
    };
    writeln!(out, "\n\\bigskip So {conclusion}.\\hfill$\\blacksquare$")
}

fn derivation(solved: &SolvedGraph<'_>, chain: &Chain, out: &mut dyn Write) -> io::Result<()> {
    let vars = &solved.formula.vars;
    writeln!(out, "\n\\bigskip")?;
    row(out, "Suppose", &format!("${}$.", math::lit(vars, chain[0].from)), "")?;
    for step in chain {
        let reason = match step.by.constraint().and_then(|id| solved.formula.get(id)) {
            Some(constraint) => format!("by ({}), {}", constraint.id.number(), math::brief(vars, &constraint)),
            None if step.by == Premise::Range => "by its range".into(),
            None => "by assumption".into(),
        };
        row(out, "$\\Longrightarrow$", &format!("${}$", math::lit(vars, step.to)), &reason)?;
    }
    Ok(())
}

/// Items between commas, with `margin` beside the first.
fn list(out: &mut dyn Write, mut margin: &str, mut items: impl Iterator<Item = String>) -> io::Result<()> {
    loop {
        let paragraph: Vec<String> = items.by_ref().take(PER_PARAGRAPH).collect();
        if paragraph.is_empty() {
            return Ok(());
        }
        row(out, std::mem::take(&mut margin), &paragraph.join(",\n  "), "")?;
    }
}
