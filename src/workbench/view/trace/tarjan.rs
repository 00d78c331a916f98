//! Tarjan's algorithm in words, with its indices, low-links, stack and components.

use super::input::TraceInput;
use super::state::AlgorithmState;
use super::table::{LitTable, draw_tail};
use super::writer::{TraceWriter, Word, say};
use crate::graph::{Arc, Condensation};
use crate::logic::{Lit, Var};
use crate::report::Tag;
use crate::solve::textbook::{Move, Step, TarjanStep};
use crate::workbench::picture::PictureIndex;
use crate::workbench::view::layout::{Size, put_wrapped};
use crate::workbench::view::listing;

#[derive(Clone, Copy, Default)]
struct NodeState {
    index: Option<u32>,
    low: u32,
    /// Components are numbered from 1 as they pop.
    component: Option<u32>,
    value: Option<bool>,
}

pub struct TarjanState {
    clauses: usize,
    entries: Vec<NodeState>,
    /// For each literal, the row of its component in the list of components.
    rows: Vec<Option<usize>>,
    stack: Vec<Lit>,
    components: Vec<Vec<Lit>>,
    /// The component that holds a variable and its negation.
    contradictory: Option<u32>,
}

impl TarjanState {
    pub fn new(input: &TraceInput) -> Self {
        let entries = vec![NodeState::default(); 2 * input.instance.vars];
        let condensation = Condensation::new(input.instance.clone());
        let index = PictureIndex::new(&condensation);
        let row = |lit| index.row_of(condensation.place(condensation.components.of(lit))?);
        let rows = Lit::all(input.instance.vars).map(row).collect();
        Self { clauses: 0, entries, rows, stack: Vec::new(), components: Vec::new(), contradictory: None }
    }

    fn entry(&self, lit: Lit) -> NodeState {
        self.entries[lit.index()]
    }

    fn component(&self, lit: Lit) -> u32 {
        self.entry(lit).component.unwrap_or_default()
    }

    /// The letter that the literal's component has in the list. One that has no row there goes by its `number`.
    fn label_as(&self, lit: Lit, number: u32) -> String {
        self.rows[lit.index()].map_or_else(|| number.to_string(), listing::label)
    }

    /// The label of a component that has popped.
    fn label(&self, lit: Lit) -> String {
        self.label_as(lit, self.component(lit))
    }

    fn stack_place(&self, lit: Lit) -> usize {
        self.stack.iter().rposition(|&other| other == lit).unwrap_or_default()
    }

    fn tell_move(&self, step: Move, writer: &mut TraceWriter<'_>) {
        match step {
            Move::Enter { lit, index, by } => {
                match by {
                    None => say!(writer, "Start a search at {}, which has not been visited.", lit),
                    Some((from, clause)) => say!(writer, "Follow {} → {}, by {}.", from, lit, clause),
                }
                say!(writer, " {} gets index and low-link {}, and goes on the stack.", lit, index);
            }
            Move::Meet { from, arc, low } => self.tell_meeting(from, arc, low, writer),
            Move::Return { from, to, low } => {
                let own = self.entry(from).low;
                say!(writer, "{} has no implications left, and stays on the stack: its low-link {} ", from, own);
                say!(writer, "shows that it leads to an earlier literal there. Back at {}, ", to);
                self.tell_low(to, low, writer);
            }
            Move::Pop { root } => {
                let (members, number) = (&self.stack[self.stack_place(root)..], self.components.len() as u32 + 1);
                let label = self.label_as(root, number);
                say!(writer, "{} has no implications left, and its low-link equals its index: ", root);
                say!(writer, "it leads to nothing earlier on the stack. ");
                if members.len() == 1 {
                    say!(writer, "Pop it as component {}.", &label);
                } else {
                    say!(writer, "Pop {}, which all imply each other, as component {}.", Word::Lits(members), &label);
                }
            }
        }
    }

    fn tell_meeting(&self, from: Lit, arc: Arc, low: u32, writer: &mut TraceWriter<'_>) {
        say!(writer, "Look at {} → {}, by {}. ", from, arc.to, arc.clause);
        let NodeState { index, component, .. } = self.entry(arc.to);
        if component.is_some() {
            let label = self.label(arc.to);
            say!(writer, "{} is in the finished component {}, so no path leads back from it.", arc.to, &label);
        } else {
            say!(writer, "{} is still on the stack, with index {}. At {}, ", arc.to, index.unwrap_or_default(), from);
            self.tell_low(from, low, writer);
        }
    }

    fn tell_low(&self, lit: Lit, low: u32, writer: &mut TraceWriter<'_>) {
        match self.entry(lit).low {
            before if before == low => say!(writer, "the low-link stays {}.", low),
            before => say!(writer, "the low-link drops from {} to {}.", before, low),
        }
    }

    fn tell_test(&self, var: Var, writer: &mut TraceWriter<'_>) {
        let (yes, no) = (var.positive(), var.negative());
        if self.component(yes) == self.component(no) {
            say!(writer, "{} and {} are both in component {}, so each implies the other. ", yes, no, &self.label(no));
            say!(writer, "{} can be neither true nor false.", var);
        } else {
            say!(writer, "{} is in component {} and {} in component {}", yes, &self.label(yes), no, &self.label(no));
            say!(writer, ", so they do not imply each other both ways.");
        }
    }

    fn look(&self, lit: Lit) -> Tag {
        match self.entry(lit) {
            NodeState { value: Some(true), .. } => Tag::Good,
            NodeState { value: Some(false), .. } => Tag::False,
            NodeState { component, .. } if component.is_some() && component == self.contradictory => Tag::Bad,
            _ => Tag::Name,
        }
    }

    /// Newest first, which is topological order.
    fn draw_components(&self, writer: &mut TraceWriter<'_>, size: Size) {
        let mut list = writer.blank();
        list.page.put(Tag::Strong, "Components").hang("Components ".len());
        if self.components.is_empty() {
            list.page.put(Tag::Faint, " none yet");
        }
        for members in self.components.iter().rev() {
            list.page.show(Tag::Faint, format_args!(" {}:{{", self.label(members[0])));
            for (place, &lit) in members.iter().enumerate() {
                list.page.plain(if place == 0 { "" } else { " " });
                list.lit(self.look(lit), lit);
            }
            list.page.put(Tag::Faint, "}");
        }
        put_wrapped(&mut writer.page, list.page.end(), size);
    }
}

impl AlgorithmState for TarjanState {
    fn introduce(&self, writer: &mut TraceWriter<'_>) {
        say!(writer, "Tarjan's algorithm finds the components: groups of literals that all imply each other. ");
        say!(writer, "The formula is satisfiable unless one holds a literal and its negation. ");
        say!(writer, "A literal's index says when the search reached it, and its low-link is the lowest index ");
        say!(writer, "on the stack that it has been seen to lead to. ");
        say!(writer, "Components have the same letters as in their list");
        let is_unlisted = |var: &Var| self.rows[var.positive().index()].is_none();
        let has_numbers = writer.input.vars.iter().any(is_unlisted);
        writer.page.plain(if has_numbers { "; those that it leaves out are numbered." } else { "." });
    }

    fn tell(&self, step: Step, writer: &mut TraceWriter<'_>) {
        let Step::Tarjan(step) = step else { return };
        match step {
            TarjanStep::Search(step) => self.tell_move(step, writer),
            TarjanStep::Apart(var) | TarjanStep::Together(var) => self.tell_test(var, writer),
            TarjanStep::Order => {
                say!(
                    writer,
                    "No component holds a literal and its negation. Take them in topological order, the last "
                );
                say!(
                    writer,
                    "popped first: no implication leads backwards. Make the side met first false, and nothing "
                );
                say!(writer, "true can imply something false.");
            }
            TarjanStep::Value(lit) => {
                let (first, second) = (&self.label(!lit), &self.label(lit));
                say!(writer, "{} (component {}) comes before {} (component {}), ", !lit, first, lit, second);
                say!(writer, "so {} is false and {} is true.", !lit, lit);
            }
        }
    }

    fn apply(&mut self, step: Step, _: &TraceInput) {
        match step {
            Step::Implications(clause) => self.clauses = clause.get() + 1,
            Step::Tarjan(TarjanStep::Search(Move::Enter { lit, index, .. })) => {
                self.entries[lit.index()] = NodeState { index: Some(index), low: index, ..NodeState::default() };
                self.stack.push(lit);
            }
            Step::Tarjan(TarjanStep::Search(Move::Meet { from: lit, low, .. } | Move::Return { to: lit, low, .. })) => {
                self.entries[lit.index()].low = low;
            }
            Step::Tarjan(TarjanStep::Search(Move::Pop { root })) => {
                let members = self.stack.split_off(self.stack_place(root));
                let number = Some(self.components.len() as u32 + 1);
                members.iter().for_each(|lit| self.entries[lit.index()].component = number);
                self.components.push(members);
            }
            Step::Tarjan(TarjanStep::Together(var)) => self.contradictory = self.entry(var.positive()).component,
            Step::Tarjan(TarjanStep::Value(lit)) => {
                self.entries[lit.index()].value = Some(true);
                self.entries[(!lit).index()].value = Some(false);
            }
            _ => {}
        }
    }

    fn draw(&self, focus: Option<Lit>, writer: &mut TraceWriter<'_>, size: Size) {
        let last = writer.page.len().saturating_add(size.height);
        let table = LitTable { headings: ["index", "low", "comp", " "], focus, clauses: self.clauses };
        let below = (size.height / 3).max(2);
        table.draw(writer, Size { height: size.height.saturating_sub(below), ..size }, |lit| {
            let NodeState { index, low, component, value } = self.entry(lit);
            let number = |number: Option<u32>| number.map_or_else(|| "·".into(), |number| number.to_string());
            let value = value.map_or("", |value| if value { "T" } else { "F" });
            let label = component.map_or_else(|| "·".into(), |_| self.label(lit));
            (self.look(lit), [number(index), number(index.and(Some(low))), label, value.into()])
        });
        if writer.page.len() + 3 < last {
            writer.page.end();
        }
        draw_tail(writer, "Stack     ", &self.stack, size.width);
        self.draw_components(writer, Size { height: last.saturating_sub(writer.page.len()), ..size });
    }
}
