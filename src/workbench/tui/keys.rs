//! The one table of keys, behind their actions, the footer and the help.

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, Delete, Down, End, Enter, Esc, F, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use crossterm::event::{Event, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;
use tui_input::InputRequest;

use super::app::App;
use super::popup::PopupKind;
use crate::report::{Page, Tag};
use crate::solve::textbook::Algorithm;
use crate::workbench::session::{Change, Command, FixQuery, PriorityChange, Query, Reasons};
use crate::workbench::view::{Direction, help};

#[derive(Clone, Debug)]
pub enum Action {
    Type(char),
    /// Esc, and then a character for the input line.
    BackAndType(char),
    Edit(InputRequest),
    Paste(String),
    Submit,
    Complete,
    /// Replaces a refused line by what its error suggests.
    TakeSuggestion,
    Recall(isize),
    Move(Direction),
    Page(isize),
    /// To the first row, or the last.
    Jump(isize),
    NextPane(isize),
    /// To the input line, with this typed.
    Write(&'static str),
    Back,
    Interrupt,
    Zoom,
    StartSearch,
    Search {
        is_forwards: bool,
    },
    Open(PopupKind),
    /// Enter, which each pane reads in its own way.
    Choose,
    /// Opens or closes a rule.
    Fold,
    /// To the next constraint that is marked, or the one before.
    NextMarked(isize),
    Toggle,
    Drop,
    Rewrite,
    Assume,
    Flip,
    /// Lists the model by value, or by variable again.
    GroupValues,
    ApplyFlip,
    ApplyFix,
    NextFix,
    PreviousFix,
    Prioritise(PriorityChange),
    /// Adds this to the weight.
    Weigh(i64),
    /// Why the selected wish was given up, or else the first one.
    WhyGivenUp,
    /// Ends the search in the background with the best that it has.
    Settle,
    Graph,
    /// The next view of the graph, or the next algorithm of the trace.
    NextView,
    /// Runs a command of the session.
    Run(Command),
    Click(Position),
    Scroll(Position, isize),
    Reload,
    Repaint,
    Suspend,
}

impl Action {
    pub fn may_be_slow(&self) -> bool {
        use Action::{ApplyFix, Choose, Drop, Flip, NextView, Paste, Reload, Run, Search, Submit, Toggle};
        matches!(self, Paste(_) | Submit | Search { .. } | Run(_) | Reload)
            || matches!(self, Choose | Toggle | Drop | Flip | Self::ApplyFlip | ApplyFix | NextView)
            || matches!(self, Self::NextFix | Self::Prioritise(_) | Self::Weigh(_) | Self::WhyGivenUp)
    }

    /// What the last row says while it is carried out, if that takes a while.
    pub fn doing(&self) -> &'static str {
        match self {
            Self::Toggle | Self::Drop | Self::ApplyFix | Self::Run(Command::Change(_)) => "working out the verdict",
            Self::NextFix | Self::Run(Command::Ask(Query::Fix(_), _)) => "looking for a fix",
            Self::Search { .. } => "searching the pane",
            Self::Reload => "reading the files again",
            _ => "working",
        }
    }

    pub fn is_typing(&self) -> bool {
        matches!(self, Self::Type(_) | Self::Edit(_) | Self::Submit | Self::Paste(_) | Self::Complete | Self::Recall(_))
            || matches!(self, Self::TakeSuggestion)
    }
}

/// Where a key applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    /// A popup takes the keys that are not text.
    Popup,
    /// A popup takes all keys.
    Modal,
    Picker,
    Searching,
    /// Text goes to the input line or to a search.
    Editing,
    /// The line being edited is not empty.
    Words,
    Typing,
    /// The input line has the focus, and is empty or not.
    Blank,
    Written,
    /// The line was refused with a suggestion.
    Suggested,
    /// The last answer previews a flip.
    FlipPreview,
    /// The input line is empty, and the arrows move in what is shown.
    BlankOver(Shown),
    Pane,
    Unsatisfiable,
    Clauses,
    Components,
    /// A value of the model is selected.
    Model,
    /// The model pane has the focus.
    Values,
    /// The main window shows something that Esc closes.
    Asked,
    Folded,
    /// A `let` or a table is selected.
    Definition,
    ClosedRule,
    OpenRule,
    /// The cursor is on an open rule, or on one of its instances.
    InRule,
    /// Some constraint is in the conflict or the fix on show, or is given up.
    Marked,
    /// The clause pane has the focus, and such a constraint is an instance of a rule.
    MarkedInRule,
    /// A constraint, a rule or an assumption is selected.
    Premise,
    Assumption,
    Constraint,
    /// A constraint is selected beside the verdict, and some constraint has a priority.
    Prioritised,
    /// The model gives up a wish.
    GivenUp,
    /// It is satisfiable, and has wishes.
    Wishes,
    FixPreview,
    /// A fix is previewed, and a constraint that it drops is selected.
    ToDrop,
    Graph,
    Trace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Graph,
    Trace,
    Components,
    /// More rows than the pane has room for.
    Long,
    /// Anything that Esc closes.
    Asked,
    /// A model that is still being improved.
    Improving,
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Plain(KeyCode),
    Ctrl(char),
}

use Key::{Ctrl, Plain};

struct Binding {
    when: When,
    keys: &'static [Key],
    action: Action,
    /// The key's name, the word in the footer, and the line in the help. Either of those may be empty.
    words: (&'static str, &'static str, &'static str),
}

const fn bind(
    when: When,
    keys: &'static [Key],
    action: Action,
    words: (&'static str, &'static str, &'static str),
) -> Binding {
    Binding { when, keys, action, words }
}

const UNLISTED: (&str, &str, &str) = ("", "", "");
const BEST: Action = Action::Run(Command::ask(Query::Best { aim: None, reasons: Reasons::Few }));
const ENTER: &[Key] = &[Plain(Enter), Ctrl('j')];

/// The first binding that applies wins, and the footer lists them in this order.
#[rustfmt::skip]
static BINDINGS: &[Binding] = &[
    bind(When::Picker, ENTER, Action::Choose, ("Enter", "open", "")),
    bind(When::Popup, &[Plain(Up)], Action::Move(Direction::Up), ("↑↓", "move", "")),
    bind(When::Popup, &[Plain(Down)], Action::Move(Direction::Down), UNLISTED),
    bind(When::Popup, &[Plain(PageDown)], Action::Page(1), ("PgUp PgDn", "scroll", "")),
    bind(When::Popup, &[Plain(Esc), Plain(Char('?')), Plain(Enter), Plain(F(1))], Action::Back, ("Esc", "close", "")),
    bind(When::Modal, &[Plain(Char('k'))], Action::Move(Direction::Up), UNLISTED),
    bind(When::Modal, &[Plain(Char('j'))], Action::Move(Direction::Down), UNLISTED),
    bind(When::Modal, &[Plain(Char(' '))], Action::Page(1), UNLISTED),
    bind(When::Modal, &[Plain(Char('q'))], Action::Back, UNLISTED),
    bind(When::Searching, ENTER, Action::Search { is_forwards: true }, ("Enter", "find", "")),
    bind(When::Searching, &[Plain(Esc)], Action::Back, ("Esc", "cancel", "")),
    bind(When::Suggested, &[Plain(Tab)], Action::TakeSuggestion, ("Tab", "take the suggestion", "in a refused line: take what the error suggests")),
    bind(When::FlipPreview, ENTER, Action::ApplyFlip, ("Enter", "apply the flip", "")),
    bind(When::Written, ENTER, Action::Submit, ("Enter", "add or run", "")),
    bind(When::Written, &[Plain(Tab)], Action::Complete, ("Tab", "complete", "in a line: complete a word, a path, or \\and")),
    bind(When::Written, &[Plain(Esc)], Action::Back, ("Esc", "clear", "")),
    bind(When::BlankOver(Shown::Graph), &[Plain(Left)], Action::Move(Direction::Left), ("←↑↓→", "walk", "")),
    bind(When::BlankOver(Shown::Graph), &[Plain(Right)], Action::Move(Direction::Right), UNLISTED),
    bind(When::BlankOver(Shown::Graph), &[Plain(Up)], Action::Move(Direction::Up), UNLISTED),
    bind(When::BlankOver(Shown::Graph), &[Plain(Down)], Action::Move(Direction::Down), UNLISTED),
    bind(When::BlankOver(Shown::Trace), &[Plain(Left)], Action::Move(Direction::Left), ("←→", "step", "")),
    bind(When::BlankOver(Shown::Trace), &[Plain(Right)], Action::Move(Direction::Right), UNLISTED),
    bind(When::BlankOver(Shown::Trace), &[Plain(PageDown)], Action::Page(1), ("PgUp PgDn", "skip", "")),
    bind(When::BlankOver(Shown::Components), &[Plain(Up)], Action::Move(Direction::Up), ("↑↓", "move", "")),
    bind(When::BlankOver(Shown::Components), &[Plain(Down)], Action::Move(Direction::Down), UNLISTED),
    bind(When::BlankOver(Shown::Asked), &[Plain(Esc)], Action::Back, ("Esc", "back", "")),
    bind(When::BlankOver(Shown::Improving), &[Plain(Esc)], Action::Settle, ("Esc", "stop the search", "")),
    bind(When::Blank, ENTER, Action::Submit, UNLISTED),
    bind(When::Blank, &[Plain(Tab)], Action::NextPane(1), ("Tab", "panes", "on an empty line, or in a pane: the next pane")),
    bind(When::BlankOver(Shown::Long), &[Plain(PageDown)], Action::Page(1), ("PgUp PgDn", "scroll", "")),
    bind(When::BlankOver(Shown::Graph), &[Ctrl('p')], Action::Recall(1), ("Ctrl-P", "history", "the line before, even where ↑ moves in a view")),
    bind(When::BlankOver(Shown::Components), &[Ctrl('p')], Action::Recall(1), ("Ctrl-P", "history", "")),
    bind(When::Typing, &[Plain(Up), Ctrl('p')], Action::Recall(1), ("↑↓", "history", "")),
    bind(When::Typing, &[Plain(Down), Ctrl('n')], Action::Recall(-1), UNLISTED),
    bind(When::Blank, &[Plain(Char('?'))], Action::Open(PopupKind::Help), ("?", "help", "")),
    bind(When::Blank, &[Ctrl('d')], Action::Run(Command::Quit), ("Ctrl-D", "quit", "")),
    bind(When::FixPreview, &[Plain(Enter), Plain(Char('f'))], Action::ApplyFix, ("Enter", "apply", "")),
    bind(When::FixPreview, &[Plain(Char('o'))], Action::NextFix, ("o", "other fix", "")),
    bind(When::FixPreview, &[Plain(Char('O'))], Action::PreviousFix, UNLISTED),
    bind(When::ToDrop, &[Plain(Char('m'))], Action::Prioritise(PriorityChange::Must), ("m", "keep this one", "")),
    bind(When::FixPreview, &[Plain(Esc)], Action::Back, ("Esc", "back", "")),
    bind(When::GivenUp, &[Plain(Char('y'))], Action::WhyGivenUp, ("y", "why given up", "")),
    bind(When::Trace, &[Plain(Right), Plain(Char(' ')), Plain(Enter)], Action::Move(Direction::Right), ("←→", "step", "")),
    bind(When::Trace, &[Plain(Char('t'))], Action::NextView, ("t", "next algorithm", "")),
    bind(When::Graph, &[Plain(Right)], Action::Move(Direction::Right), ("←↑↓→", "walk", "")),
    bind(When::Graph, &[Plain(Char('g'))], Action::NextView, ("g", "next view", "")),
    bind(When::Graph, ENTER, Action::Choose, ("Enter", "neighbours", "")),
    bind(When::Model, ENTER, Action::Choose, ("Enter", "why", "on a value: why it must hold, or a model without it")),
    bind(When::Model, &[Plain(Char(' '))], Action::Flip, ("Space", "flip", "on a value: what must change with it; Enter then applies that")),
    bind(When::Model, &[Plain(Char('a'))], Action::Assume, ("a", "assume", "on a value: assume another")),
    bind(When::Values, &[Plain(Char('v'))], Action::GroupValues, ("v", "by value", "in the model: group the variables by value, or back")),
    bind(When::Folded, ENTER, Action::Choose, ("Enter", "unfold", "")),
    bind(When::ClosedRule, ENTER, Action::Fold, ("Enter", "open", "on a rule: show its instances; ← closes it")),
    bind(When::OpenRule, ENTER, Action::Fold, ("Enter", "close", "")),
    bind(When::MarkedInRule, &[Plain(Char(']'))], Action::NextMarked(1), ("]", "next ✗", "")),
    bind(When::Components, ENTER, Action::Choose, ("Enter", "neighbours", "")),
    bind(When::Assumption, &[Plain(Char(' '))], Action::Drop, ("Space", "unassume", "")),
    bind(When::Premise, &[Plain(Char(' '))], Action::Toggle, ("Space", "on/off", "on a constraint or a rule: switch it off or on")),
    bind(When::Unsatisfiable, &[Plain(Char('f'))], Action::Run(Command::ask(Query::Fix(FixQuery::CHEAPEST))), ("f", "fix", "preview the cheapest fix; Enter switches it off, o and O step through the others")),
    bind(When::InRule, &[Plain(Left), Plain(Char('h'))], Action::Fold, ("←", "close", "")),
    bind(When::Wishes, &[Plain(Char('b'))], BEST, ("b", "best", "the best model; y says why the selected wish, or else the first, was given up")),
    bind(When::Prioritised, &[Plain(Char('m'))], Action::Prioritise(PriorityChange::Must), ("m p w", "must/plain/wish", "")),
    bind(When::Prioritised, &[Plain(Char('+'))], Action::Weigh(1), ("+ -", "weight", "")),
    bind(When::Unsatisfiable, &[Plain(Char('c'))], Action::Run(Command::ask(Query::Explain { all: true, unfold: false })), ("c", "conflicts", "all conflicts that share no constraint")),
    bind(When::Clauses, &[Plain(Char('e')), Plain(Enter)], Action::Rewrite, ("e", "edit", "edit the selected constraint")),
    bind(When::Premise, &[Plain(Char('e'))], Action::Rewrite, UNLISTED),
    bind(When::Premise, &[Plain(Char('d')), Plain(Delete)], Action::Drop, ("d", "drop", "drop the selected constraint")),
    bind(When::Definition, &[Plain(Char('e'))], Action::Rewrite, ("e", "edit", "")),
    bind(When::Definition, &[Plain(Char('d')), Plain(Delete)], Action::Drop, ("d", "drop", "")),
    bind(When::Definition, &[Plain(Char(' '))], Action::Toggle, UNLISTED),
    bind(When::Asked, &[Plain(Esc)], Action::Back, ("Esc", "back", "")),
    bind(When::Pane, &[Plain(Tab)], Action::NextPane(1), ("Tab", "next", "")),
    bind(When::Pane, &[Plain(Char('g'))], Action::Graph, ("g", "graph", "the graph; again for its other views")),
    bind(When::Pane, &[Plain(Char('u'))], Action::Run(Command::Change(Change::Undo)), ("u", "undo", "undo")),
    bind(When::Constraint, &[Plain(Char('m'))], Action::Prioritise(PriorityChange::Must), ("m p w", "must/plain/wish", "make the constraint a must, plain or a wish; a fix on show is sought again")),
    bind(When::Constraint, &[Plain(Char('p'))], Action::Prioritise(PriorityChange::Plain), UNLISTED),
    bind(When::Constraint, &[Plain(Char('w'))], Action::Prioritise(PriorityChange::Wish), UNLISTED),
    bind(When::Constraint, &[Plain(Char('+')), Plain(Char('='))], Action::Weigh(1), ("+ -", "weight", "raise or lower its weight by one")),
    bind(When::Constraint, &[Plain(Char('-'))], Action::Weigh(-1), UNLISTED),
    bind(When::Pane, &[Plain(Char('b'))], BEST, UNLISTED),
    bind(When::Pane, &[Plain(Char('r')), Ctrl('r')], Action::Run(Command::Change(Change::Redo)), ("r", "", "redo")),
    bind(When::Pane, &[Plain(Char('f'))], Action::Run(Command::ask(Query::Fix(FixQuery::CHEAPEST))), UNLISTED),
    bind(When::Pane, &[Plain(Char('t'))], Action::Run(Command::ask(Query::Trace(Algorithm::Tarjan))), ("t", "trace", "step through an algorithm")),
    bind(When::Pane, &[Plain(Char('z'))], Action::Zoom, ("z", "zoom", "let the pane fill the screen")),
    bind(When::Pane, &[Plain(Char('/'))], Action::StartSearch, ("/", "search", "search the pane; #12 goes to a constraint")),
    bind(When::Pane, &[Plain(Char('n'))], Action::Search { is_forwards: true }, ("n, N", "", "the next match, or the one before")),
    bind(When::Pane, &[Plain(Char('N'))], Action::Search { is_forwards: false }, UNLISTED),
    bind(When::Marked, &[Plain(Char(']'))], Action::NextMarked(1), ("], [", "", "the next constraint marked ✗ or [drop], or the one before")),
    bind(When::Marked, &[Plain(Char('['))], Action::NextMarked(-1), UNLISTED),
    bind(When::Pane, &[Plain(Char('x'))], Action::Open(PopupKind::Examples), ("x", "", "pick an example")),
    bind(When::Pane, &[Plain(Char('i'))], Action::Write(""), ("i, :", "", "go to the input line")),
    bind(When::Pane, &[Plain(Char(':'))], Action::Write(":"), UNLISTED),
    bind(When::Pane, &[Plain(Char('q')), Ctrl('d')], Action::Run(Command::Quit), ("q", "", "quit; so does Ctrl-D")),
    bind(When::Pane, &[Plain(Up), Plain(Char('k'))], Action::Move(Direction::Up), ("↑ ↓ PgUp PgDn Home End", "", "move; so do j, k and the mouse")),
    bind(When::Pane, &[Plain(Down), Plain(Char('j'))], Action::Move(Direction::Down), UNLISTED),
    bind(When::Pane, &[Plain(Left), Plain(Char('h'))], Action::Move(Direction::Left), UNLISTED),
    bind(When::Pane, &[Plain(Right), Plain(Char('l'))], Action::Move(Direction::Right), UNLISTED),
    bind(When::Pane, &[Plain(Char('?'))], Action::Open(PopupKind::Help), ("?", "help", "")),
    bind(When::Always, &[Plain(Esc)], Action::Back, ("Esc", "", "stop a search; else go back, as far as the input line")),
    bind(When::Always, &[Plain(F(1))], Action::Open(PopupKind::Help), UNLISTED),
    bind(When::Always, &[Plain(BackTab)], Action::NextPane(-1), UNLISTED),
    bind(When::Always, &[Plain(PageUp)], Action::Page(-1), UNLISTED),
    bind(When::Always, &[Plain(PageDown)], Action::Page(1), UNLISTED),
    bind(When::Always, &[Ctrl('c')], Action::Interrupt, UNLISTED),
    bind(When::Always, &[Ctrl('l')], Action::Repaint, UNLISTED),
    bind(When::Always, &[Ctrl('z')], Action::Suspend, UNLISTED),
];

fn key(event: &KeyEvent) -> Key {
    match event.code {
        Char(c) if event.modifiers.contains(KeyModifiers::CONTROL) => Ctrl(c),
        code => Plain(code),
    }
}

/// A terminal sends Esc and a quick character just as it sends Alt and that character.
fn after_esc(event: &KeyEvent) -> Option<char> {
    event.code.as_char().filter(|_| event.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT)
}

pub fn action(event: Event, app: &App<'_>) -> Option<Action> {
    let event = match event {
        Event::Key(event) if event.kind != KeyEventKind::Release => event,
        Event::Paste(text) => return Some(Action::Paste(text)),
        Event::Mouse(mouse) => {
            let position = Position::new(mouse.column, mouse.row);
            return match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => Some(Action::Click(position)),
                MouseEventKind::ScrollUp => Some(Action::Scroll(position, -3)),
                MouseEventKind::ScrollDown => Some(Action::Scroll(position, 3)),
                _ => None,
            };
        }
        _ => return None,
    };
    let has_words = app.applies(When::Words);
    // A letter typed right after Esc is text, never a hotkey: the user has not yet seen where Esc led.
    match after_esc(&event) {
        Some('b' | 'f') if has_words => return editing(&event),
        Some('?') | None => {}
        Some(c) => return Some(Action::BackAndType(c)),
    }
    let bound = BINDINGS.iter().find(|binding| binding.keys.contains(&key(&event)) && app.applies(binding.when));
    bound.map(|binding| binding.action.clone()).or_else(|| match event.code {
        Home if !has_words && !app.applies(When::Searching) => Some(Action::Jump(-1)),
        End if !has_words && !app.applies(When::Searching) => Some(Action::Jump(1)),
        _ if app.applies(When::Editing) => editing(&event),
        _ => None,
    })
}

/// The usual keys of a line editor.
fn editing(event: &KeyEvent) -> Option<Action> {
    let by_word = event.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
    Some(Action::Edit(match (key(event), by_word) {
        (Plain(Left | Char('b')), true) => InputRequest::GoToPrevWord,
        (Plain(Right | Char('f')), true) => InputRequest::GoToNextWord,
        (Plain(Backspace), true) | (Ctrl('w'), _) => InputRequest::DeletePrevWord,
        (Plain(Left) | Ctrl('b'), _) => InputRequest::GoToPrevChar,
        (Plain(Right) | Ctrl('f'), _) => InputRequest::GoToNextChar,
        (Plain(Home) | Ctrl('a'), _) => InputRequest::GoToStart,
        (Plain(End) | Ctrl('e'), _) => InputRequest::GoToEnd,
        (Plain(Backspace) | Ctrl('h'), _) => InputRequest::DeletePrevChar,
        (Plain(Delete) | Ctrl('d'), _) => InputRequest::DeleteNextChar,
        (Ctrl('u'), _) => InputRequest::DeleteFromStart,
        (Ctrl('k'), _) => InputRequest::DeleteTillEnd,
        (Ctrl('y'), _) => InputRequest::Yank,
        (Plain(Char(c)), _) => return Some(Action::Type(c)),
        _ => return None,
    }))
}

/// The keys that act at once while a command runs.
pub fn while_busy(event: &Event) -> Option<Action> {
    let event = event.as_key_press_event()?;
    if let Some(c) = after_esc(&event) {
        return Some(Action::BackAndType(c));
    }
    match key(&event) {
        Plain(Esc) | Ctrl('c') => Some(Action::Interrupt),
        Ctrl('z') => Some(Action::Suspend),
        _ => None,
    }
}

/// Appends the keys that apply now, as many as fit. The one for help always does.
pub fn footer(page: &mut Page, app: &App<'_>, width: usize) {
    let mut shown: Vec<(&str, &str)> = Vec::new();
    let mut taken: Vec<Key> = Vec::new();
    for Binding { keys, words: (name, word, _), .. } in BINDINGS.iter().filter(|binding| app.applies(binding.when)) {
        let is_shadowed = keys.first().is_some_and(|key| taken.contains(key));
        if !word.is_empty() && !is_shadowed && shown.iter().all(|(other, _)| other != name) {
            shown.push((name, word));
        }
        taken.extend(*keys);
    }
    let cells =
        |shown: &[(&str, &str)]| shown.iter().map(|(name, word)| name.chars().count() + word.len() + 4).sum::<usize>();
    while let Some(last) = shown.iter().rposition(|&(name, _)| name != "?").filter(|_| cells(&shown) > width + 2) {
        shown.remove(last);
    }
    for (place, (name, word)) in shown.into_iter().enumerate() {
        page.put(Tag::Faint, if place > 0 { " · " } else { " " }).put(Tag::Key, name).plain(" ").put(Tag::Faint, word);
    }
}

pub fn help(page: &mut Page) {
    page.put(Tag::Strong, "Keys").line(Tag::Faint, " (letters act while a pane has the focus)");
    for (name, _, meaning) in BINDINGS.iter().map(|binding| binding.words).filter(|words| !words.2.is_empty()) {
        help::entry(page, name, meaning);
    }
}
