//! The keys that change a constraint, an assumption or a whole rule, whichever pane it is selected in.

use super::outline::{Row, assumed_with};
use super::pane::Request;
use crate::logic::{ConstraintId, DefinitionKind, Formula, Premise, Priority, State, Weight};
use crate::workbench::session::{Change, Command, PriorityChange};
use crate::workbench::tui::Action;

const NO_INSTANCES: Request = Request::Notice("This rule has no instances.");

/// The constraints that a row stands for.
fn constraints(formula: &Formula, row: Row) -> Vec<ConstraintId> {
    match row {
        Row::Rule(index) => formula.instances_left(&formula.rules()[index]).collect(),
        Row::Premise(Premise::Constraint(id)) => vec![id],
        Row::Premise(Premise::Range | Premise::Assumption(_)) | Row::Definition(_) | Row::Heading(_) => Vec::new(),
    }
}

/// Switches, drops or edits. A rule goes off if any of its instances is on.
pub fn change(formula: &Formula, row: Row, action: &Action) -> Request {
    let ids = constraints(formula, row);
    let is_on = ids.iter().any(|&id| formula.state(id) == State::On);
    let is_declaration = |place: usize| formula.definitions()[place].kind == DefinitionKind::Declaration;
    Request::Run(match (row, action) {
        (Row::Definition(place), Action::Drop) if is_declaration(place) => Command::Change(Change::Undeclare(place)),
        (Row::Definition(place), Action::Rewrite) if is_declaration(place) => Command::DraftDeclaration(place),
        (Row::Definition(place), Action::Drop) => {
            Command::Change(Change::Undefine(formula.definitions()[place].name.clone()))
        }
        (Row::Definition(place), Action::Rewrite) => {
            Command::DraftDefinition(formula.definitions()[place].name.clone())
        }
        (Row::Definition(_), _) => {
            return Request::Notice("A `let`, a table or a declaration is no constraint, and has no switch.");
        }
        (Row::Rule(place), Action::Rewrite) => Command::DraftRule(place),
        (Row::Rule(place), Action::Drop) if ids.is_empty() => {
            Command::Change(Change::DropEmptyRule(formula.empty_rule_number(place)))
        }
        (Row::Premise(Premise::Assumption(_)), Action::Rewrite) => {
            return Request::Notice("An assumption has no text to edit; `d` takes it back.");
        }
        (Row::Premise(Premise::Assumption(lit)), _) => Command::Change(Change::Unassume(assumed_with(formula, lit))),
        _ if ids.is_empty() => return NO_INSTANCES,
        (_, Action::Toggle) => Command::Change(Change::Switch(ids, if is_on { State::Off } else { State::On })),
        (_, Action::Drop) => Command::Change(Change::Switch(ids, State::Dropped)),
        _ => Command::Draft(ids[0]),
    })
}

/// Changes a priority or a weight. A key that would change nothing takes no undo step.
pub fn prioritise(formula: &Formula, row: Row, action: &Action) -> Option<Request> {
    let ids = constraints(formula, row);
    if ids.is_empty() {
        return Some(NO_INSTANCES);
    }
    let mut priorities = ids.iter().map(|&id| formula.priority(id));
    let change = match *action {
        Action::Prioritise(change) => match change {
            PriorityChange::Must if priorities.all(|it| it == Priority::Must) => Err("It is a must already."),
            PriorityChange::Plain if priorities.all(|it| matches!(it, Priority::Plain(_))) => {
                Err("It is plain already.")
            }
            PriorityChange::Wish if priorities.all(Priority::is_wish) => Err("It is a wish already."),
            _ => Ok(change),
        },
        Action::Weigh(by) => weigh(priorities.filter_map(Priority::weight), by),
        _ => return None,
    };
    Some(change.map_or_else(Request::Notice, |change| Request::Run(Command::Change(Change::Prioritise(ids, change)))))
}

fn weigh(mut weights: impl Iterator<Item = Weight>, by: i64) -> Result<PriorityChange, &'static str> {
    let weight = weights.next().ok_or("A must has no weight; `p` makes it plain, and `w` a wish.")?;
    if weights.any(|other| other != weight) {
        return Err("Its instances differ in weight; Enter opens it, and `:weigh` sets one for all.");
    }
    let changed = weight.get().checked_add_signed(by).and_then(Weight::new);
    changed.map(PriorityChange::Weight).ok_or("A weight is at least 0, and below 2^63.")
}
