//! The one selection that all panes share.

use super::context::Context;
use crate::logic::{Bound, ConstraintId, Lit};
use crate::report::{Page, RowLink, Tag, constraint};
use crate::workbench::view::{clause_form, rules};

/// Highlighting looks at no more of a constraint's literals than these.
const MOST_LITS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    #[default]
    None,
    /// With the literal that it gives in the proof, or else one of its own.
    Constraint(ConstraintId, Option<Lit>),
    /// The component of this literal.
    Component(Lit),
    /// A value of the model, or an assumption.
    Value(Lit),
    /// This and the next by their place in the formula.
    Rule(usize),
    Definition(usize),
}

impl Selection {
    pub fn lit(self) -> Option<Lit> {
        match self {
            Self::None | Self::Rule(_) | Self::Definition(_) => None,
            Self::Constraint(_, lit) => lit,
            Self::Component(lit) | Self::Value(lit) => Some(lit),
        }
    }

    pub fn constraint(self) -> Option<ConstraintId> {
        if let Self::Constraint(id, _) = self { Some(id) } else { None }
    }

    /// Whether the selection involves the variable of `lit`.
    pub fn has_var_of(self, cx: &Context, lit: Lit) -> bool {
        match self {
            Self::None | Self::Rule(_) | Self::Definition(_) => false,
            Self::Constraint(id, _) => shown_lits(cx, id).any(|own| share_variable(cx, own, lit)),
            Self::Component(member) => share_component(cx, lit, member) || share_component(cx, !lit, member),
            Self::Value(value) => share_variable(cx, lit, value),
        }
    }

    /// Whether the selection involves the constraint or the step that a row links to.
    pub fn has(self, cx: &Context, link: RowLink) -> bool {
        match (self, link.lit, link.constraint) {
            (Self::Constraint(id, _), _, linked) => linked == Some(id),
            (Self::Rule(index), _, Some(id)) => cx.formula().rules()[index].range().contains(&id),
            (Self::Component(member), Some(lit), _) => share_component(cx, lit, member),
            (_, Some(lit), _) => self.has_var_of(cx, lit),
            (_, None, linked) => linked.is_some_and(|id| shown_lits(cx, id).any(|lit| self.has_var_of(cx, lit))),
        }
    }

    /// Appends the selected statement in full, for the line under the panes.
    pub fn describe(self, cx: &Context, page: &mut Page) {
        let formula = cx.formula();
        let origin = match self {
            Self::Rule(index) => {
                let rule = &formula.rules()[index];
                page.put(Tag::Id, &rules::numbers(&rule.range())).plain(if rule.len() > 0 { "  " } else { "" });
                rules::statement(page, &rule.template.words);
                rule.origin
            }
            Self::Definition(index) => {
                let definition = &formula.definitions()[index];
                rules::definition(page, definition);
                definition.origin
            }
            _ => {
                let Some(selected) = self.constraint().and_then(|id| formula.get(id)) else { return };
                clause_form::with_reading(page.id(selected.id).plain("  "), &formula.vars, &selected);
                selected.origin
            }
        };
        let origin = constraint::origin(formula, origin);
        page.line(Tag::Faint, &origin.map(|origin| format!("  ({origin})")).unwrap_or_default());
    }
}

/// All the bounds of an ordered variable count as that one variable.
pub fn share_variable(cx: &Context, a: Lit, b: Lit) -> bool {
    let has_b = |bound: Bound<'_>| bound.of.bounds.indices().contains(&b.var().index());
    a.var() == b.var() || cx.formula().vars.bound(a).is_some_and(has_b)
}

pub fn share_component(cx: &Context, a: Lit, b: Lit) -> bool {
    cx.solved().is_some_and(|solved| solved.components.of(a) == solved.components.of(b))
}

/// The literals of a constraint, without those of helper variables.
pub fn shown_lits(cx: &Context, id: ConstraintId) -> impl Iterator<Item = Lit> {
    let formula = cx.formula();
    let all = formula.get(id).into_iter().flat_map(|constraint| constraint.clauses).flat_map(|clause| clause.lits());
    all.take(MOST_LITS).filter(|lit| formula.vars.is_shown(lit.var()))
}
