//! A formula's name that is taken for a variable, and a variable that is taken for a formula's name.

use foldhash::HashSet;

use super::Accepted;
use crate::language::diagnostic::{Fault, cite};
use crate::language::lex::{self, Binary, Bracket, TokenKind};
use crate::language::parse::tree::{NodeKind, Shape, Tree, TreeNode};
use crate::logic::{Name, NameRef};

/// Names that books give to formulas, and hardly ever to variables. In lower case.
const TELLING_NAMES: [&str; 9] = ["kb", "φ", "ϕ", "ψ", "phi", "psi", "formula", "cnf", "expr"];

/// `KB = (p ∨ q) ∧ ¬p`. A variable that equals a formula is 2-SAT only if the formula comes to a constant or a literal,
/// so whoever wrote a longer one hardly meant that.
pub fn taken_for_variable(statement: &Accepted<'_>) -> Option<Fault> {
    let tree = statement.tree;
    let Shape::Formulas(nodes) = &tree.shape else { return None };
    let (mut rest, mut first) = (nodes.as_slice(), None);
    while let Some(root) = rest.last() {
        let formula;
        (rest, formula) = rest.split_at(rest.len() - root.size);
        if matches!(root.kind, NodeKind::Binary(Binary::Same | Binary::Differ)) {
            first = defined_variable(statement, formula).or(first);
        }
    }
    let at = first?;
    let name = tree.input.spelling(at);
    let message = format!("{} is read as a variable that equals the formula, so the formula need not hold", cite(name));
    let help = format!("to name the formula, start a line with `{name} :=`; for a variable, write `{name} <->`");
    Some(tree.input.fault(at, message).help(help))
}

/// The token of the name before `=` that starts this formula, if it looks like the name of the rest.
fn defined_variable(statement: &Accepted<'_>, formula: &[TreeNode]) -> Option<usize> {
    let Tree { input, mentions, .. } = statement.tree;
    let (NodeKind::Var { mention }, tokens) = (&formula[0].kind, &formula.last()?.tokens) else { return None };
    let (at, sign) = (tokens.start, input.spelling(tokens.start + 1));
    let is_value = matches!(formula[1].kind, NodeKind::Is(_));
    if input.kind(at) != Some(TokenKind::Name) || !matches!(sign, "=" | "==" | "≡" | "\\equiv") || is_value {
        return None;
    }
    let is_telling = is_telling_name(input.spelling(at));
    let operators = formula.iter().filter(|node| matches!(node.kind, NodeKind::Binary(_) | NodeKind::Count(_))).count();
    let looks_named = if operators > 1 {
        let compares = |at: usize| matches!(input.kind(at), Some(TokenKind::Equals(_)));
        let is_code =
            input.kind(at + 2) == Some(TokenKind::Name) && (sign == "==" || (at + 2..tokens.end).any(compares));
        is_telling || !is_code && statement.is_new(&mentions[*mention])
    } else {
        let has_constant = formula.iter().any(|node| matches!(node.kind, NodeKind::Constant(_)));
        input.kind(at + 2) == Some(TokenKind::Open(Bracket::Curly))
            || is_telling && !has_constant && !is_telling_name(input.spelling(tokens.end - 1))
    };
    let others = || formula[1..].iter().flat_map(TreeNode::mentions);
    if !looks_named || others().any(|other| mentions[other].name == mentions[*mention].name) {
        return None;
    }
    Some(at)
}

/// Whether the formula starts with its name, which cannot be the left side of a comparison like `a = b`.
pub fn is_surely_named(statement: &Accepted<'_>, formula: &[TreeNode]) -> bool {
    let input = statement.tree.input;
    defined_variable(statement, formula).is_some_and(|at| {
        let name = input.spelling(at);
        name.starts_with(char::is_uppercase) || is_telling_name(name) || input.kind(at + 2) != Some(TokenKind::Name)
    })
}

pub fn is_telling_name(spelling: &str) -> bool {
    let name = if spelling.starts_with('\\') { lex::lexer::name_text(spelling) } else { spelling.into() };
    let stem = name.trim_end_matches(|c: char| c.is_numeric() || c == '_');
    matches!(stem, "Φ" | "Ψ" | "Γ" | "Σ" | "Δ") || TELLING_NAMES.iter().any(|name| stem.eq_ignore_ascii_case(name))
}

/// The names that formulas have been given.
#[derive(Clone, Debug, Default)]
pub struct Titles(HashSet<Name>);

impl Titles {
    pub fn has(&self, name: NameRef<'_>) -> bool {
        !self.0.is_empty() && name.to_name().is_some_and(|name| self.0.contains(&name))
    }

    /// One name for both a formula and a variable, in either order: the two have nothing to do with each other.
    pub fn check(&mut self, statement: &Accepted<'_>) -> Option<Fault> {
        let used = self.used_as_variable(statement);
        self.record(statement).or(used)
    }

    fn used_as_variable(&self, statement: &Accepted<'_>) -> Option<Fault> {
        if self.0.is_empty() {
            return None;
        }
        let title = statement.new_names().filter_map(|name| name.to_name()).find(|name| self.0.contains(name))?;
        let (input, at) = (statement.tree.input, statement.token_of(&title)?);
        let message =
            format!("{} is read as a new variable, not as the formula of that name", cite(input.spelling(at)));
        Some(input.fault(at, message).help("write the formula out here, or give the variable another name"))
    }

    fn record(&mut self, statement: &Accepted<'_>) -> Option<Fault> {
        let &Tree { input, start, .. } = statement.tree;
        let at = start.checked_sub(2)?;
        if input.kind(at) != Some(TokenKind::Name) || !matches!(input.spelling(at + 1), "=" | ":=" | "≔") {
            return None;
        }
        let (name, title) = (input.spelling(at), lex::name(input.spelling(at)));
        let Some(var) = statement.vars.find(title.as_ref()) else {
            self.0.insert(title);
            return None;
        };
        // In `F = (A | B) & (E | F)` the letters have merely run into each other.
        if var.index() >= statement.first_new {
            return None;
        }
        let message = format!("{} only names the formula here, and says nothing of the variable", cite(name));
        Some(
            input
                .fault(at, message)
                .help(format!("for the variable, write `{name} <->`; or give the formula another name")),
        )
    }
}
