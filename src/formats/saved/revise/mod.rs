//! Writes a session into the text of one of its files, and leaves alone every line that did not change.

mod directives;
mod rules;
mod tables;

use foldhash::{HashMap, HashSet};

use self::directives::{is_about_next, runs};
use super::known::Passed;
use super::outline::{Outline, is_written_alike, tables};
use super::read_back::read_back;
use super::rewrite::{self, Revision};
use super::write::{self, Saved, SessionWriter, is_line_end};
use crate::formats::Format;
use crate::language::{TokenKind, clean, lex, number_line, spell};
use crate::logic::{
    Bits, Constraint, ConstraintId, Definition, DefinitionKind, Entry, Formula, Line, Lit, Name, NamedLit, Rule,
    RunPart, Signal, State,
};

/// A file as the session last read or wrote it.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    /// Not cleaned.
    pub text: &'a str,
    pub format: Option<Format>,
    pub outline: &'a Outline,
    /// The session's number for each constraint of the outline.
    pub ids: &'a [Option<ConstraintId>],
}

impl Original<'_> {
    fn is_saved(&self) -> bool {
        super::is_saved(&clean(self.text)) == Ok(true)
    }
}

/// The session as a revision of the file. `None` if the file's format cannot hold it.
pub fn revise(original: Original<'_>, formula: &Formula, signal: &Signal) -> Option<Saved> {
    if original.outline.has_header {
        return None;
    }
    // A file with the format line holds its tables' rows, and any other leaves them in their own files.
    let (tables, is_saved) = (tables(formula), original.is_saved());
    let choices = if tables.is_empty() && !is_saved { 2 } else { 1 };
    let revised = [FormatLine::AsItIs, FormatLine::Added].into_iter().take(choices).find_map(|format_line| {
        let saved = Reviser::new(original, formula, format_line).run();
        let read = read_back(&saved, original.format, if is_saved { &[] } else { &tables }, formula, signal)?;
        Some(saved.in_format_of(read.edition()))
    });
    if revised.is_none() && is_saved && !tables.is_empty() { write::text(formula, signal).ok() } else { revised }
}

/// The same for another file, which is a saved session in full. `None` if numbers or the counting order would differ.
pub fn copy(original: Original<'_>, formula: &Formula, signal: &Signal) -> Option<Saved> {
    if original.outline.has_header {
        return None;
    }
    let saved = Reviser::new(original, formula, FormatLine::Added).run();
    let read = read_back(&saved, None, &[], formula, signal)?;
    let is_exact = read.formula.next_id() == formula.next_id()
        && read.formula.ids().eq(saved.places.iter().map(|&(id, _)| id))
        && read.has_order_of(formula);
    is_exact.then(|| saved.in_format_of(read.edition()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FormatLine {
    AsItIs,
    Added,
}

struct Reviser<'a> {
    original: Original<'a>,
    formula: &'a Formula,
    out: SessionWriter,
    /// The session's constraints that the file has.
    linked: Bits,
    /// Whether `:next` lines keep the session's numbers, as they do in a saved session.
    keeps_numbers: bool,
    /// The index that the next constraint gets when the new text is read.
    next: usize,
    /// For each constraint of the old text that stays, by its index there: its number in the session and in the new text.
    renumbered: Vec<Option<(ConstraintId, ConstraintId)>>,
    /// The session's constraints that are off and that no line switches off yet, with their numbers in the new text.
    unswitched: HashMap<ConstraintId, ConstraintId>,
    /// The session's assumptions, and whether the new text has each yet.
    assumed: HashMap<NamedLit, bool>,
    /// The session's `let`s, declarations and rules that the new text does not have yet.
    unwritten_definitions: Vec<&'a Definition>,
    unwritten_rules: Vec<&'a Rule>,
    /// Whether the `:instances` lines of the rule above are right as they stand.
    keeps_instance_lines: bool,
    /// The same for the `:off above` lines of the statement above.
    keeps_switches_above: bool,
    /// The tables whose rows the new text is to hold, and those that it does not have yet.
    held_tables: Vec<Definition>,
    unwritten_tables: Vec<Definition>,
}

impl<'a> Reviser<'a> {
    fn new(original: Original<'a>, formula: &'a Formula, format_line: FormatLine) -> Self {
        let first_line = written_lines(original.text).next().unwrap_or("");
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_line.ends_with(end)).unwrap_or("\n");
        let (mut out, is_saved) = (SessionWriter::new(line_end), original.is_saved());
        if format_line == FormatLine::Added && !is_saved {
            out.line(&write::format_line());
        }
        let kept =
            || rules::links(original, formula).map(|(_, id)| id).filter(|&id| formula.state(id) != State::Dropped);
        let linked: Bits = kept().map(ConstraintId::index).collect();
        // An instance that the file drops and the session has is written with its rule.
        let with_rules = kept().take_while(|_| !formula.rules().is_empty());
        let in_file: Bits = with_rules.filter_map(|id| Some(formula.rule_of(id)?.range().start.index())).collect();
        let is_in_file = |id: &ConstraintId| {
            linked.get(id.index()) || formula.rule_of(*id).is_some_and(|rule| in_file.get(rule.range().start.index()))
        };
        let is_in_order = kept().chain(formula.ids().filter(|id| !is_in_file(id))).is_sorted();
        let (tables, has_format_line) = (tables(formula), is_saved || format_line == FormatLine::Added);
        tables.iter().for_each(|table| out.scope.define(table));
        let held_tables = if has_format_line { tables } else { Vec::new() };
        Self {
            original,
            formula,
            out,
            linked,
            keeps_numbers: is_in_order && has_format_line,
            next: 0,
            renumbered: vec![None; original.outline.formula.next_id().index()],
            unswitched: HashMap::default(),
            assumed: formula.named_assumptions().map(|named| (named, false)).collect(),
            unwritten_definitions: formula.definitions().iter().filter(|it| it.kind != DefinitionKind::Table).collect(),
            unwritten_rules: formula.rules().iter().collect(),
            keeps_instance_lines: true,
            keeps_switches_above: true,
            unwritten_tables: held_tables.clone(),
            held_tables,
        }
    }

    fn run(mut self) -> Saved {
        let (outline, formula) = (self.original.outline, self.formula);
        let lines: Vec<&str> = written_lines(self.original.text).collect();
        let mut links = rules::links(self.original, formula).peekable();
        let mut link_of = |old: ConstraintId| {
            while links.next_if(|link| link.0 < old).is_some() {}
            links.next_if(|link| link.0 == old).map(|(_, id)| id)
        };
        let is_written =
            |entry: &Entry<'_>| !matches!(entry, Entry::Definition(it) if it.kind == DefinitionKind::Table);
        let entries_from =
            |index| outline.formula.entries_from(ConstraintId::from_index(index)).filter(is_written).peekable();
        let (mut entries, mut passed) = (entries_from(0), outline.passed.iter().peekable());
        let mut done = 0;
        while let Some(entry) = entries.next() {
            // No definition or rule comes before such lines.
            if let Some(known) = passed.next_if(|it| it.indices.start == entry.start().index()) {
                done = self.known_lines(&lines, done, entry.origin().line, known);
                entries = entries_from(known.indices.end);
                continue;
            }
            let range = outline.statement_at(entry.origin().line);
            let end = (range.end().0 as usize).clamp(done, lines.len());
            let start = (range.start().0 as usize - 1).clamp(done, end);
            let (before, own) = (&lines[done..start], &lines[start..end]);
            done = end;
            if matches!(entry, Entry::Definition(old) if self.replace_by_table(before, own, old)) {
                continue;
            }
            let before = self.tables_for(before, own);
            match entry {
                Entry::Definition(old) => self.old_definition(before, own, old),
                Entry::Rule(old) => self.old_rule(before, own, old, old.ids().find_map(&mut link_of)),
                Entry::Constraint(first) => {
                    let mut revision = |old: Constraint<'a>| (old, link_of(old.id).and_then(|id| formula.get(id)));
                    let mut statement = vec![revision(first)];
                    while let Some(Entry::Constraint(old)) = entries.next_if(|it| range.contains(&it.origin().line)) {
                        statement.push(revision(old));
                    }
                    self.statement(before, own, *range.start(), &statement);
                }
            }
        }
        lines[done..].iter().for_each(|line| self.other_line(line));
        self.remaining_tables();
        self.additions(&lines);
        self.out.finish()
    }

    /// What [`statement`](Self::statement) comes to for the lines from `first` on that the outline passed over.
    /// Takes and returns how many lines are done.
    fn known_lines(&mut self, lines: &[&str], mut done: usize, first: Line, known: &Passed) -> usize {
        let part = self.formula.run_from(known.first);
        let places = part.iter().flat_map(RunPart::line_offsets).map(|offset| first.0 as usize - 1 + offset);
        for ((old, index), place) in known.indices.clone().zip(known.first.index()..).zip(places) {
            let [old, id] = [old, index].map(ConstraintId::from_index);
            let Some((line, before)) = lines.get(done..=place).and_then(<[&str]>::split_last) else { break };
            self.lines_before(before, true);
            self.keeps_switches_above = self.original.outline.formula.state(old) == State::On;
            self.give_number(Some(old), id);
            self.out.place(id, 0);
            self.out.verbatim(line);
            done = place + 1;
        }
        done
    }

    /// Writes the lines `before` a statement, and then its own, which start at `first`.
    fn statement(&mut self, before: &[&str], lines: &[&str], first: Line, revisions: &[Revision<'_>]) {
        let (in_file, now) = (&self.original.outline.formula.vars, &self.formula.vars);
        let is_unchanged =
            revisions.iter().all(|(old, new)| new.is_some_and(|new| is_written_alike((in_file, old), (now, &new))));
        self.lines_before(before, is_unchanged);
        let kept: Vec<(ConstraintId, Constraint<'_>)> =
            revisions.iter().filter_map(|(old, new)| Some((old.id, (*new)?))).collect();
        self.keeps_switches_above = revisions.iter().all(|(old, new)| new.is_some_and(|new| new.state == old.state));
        if is_unchanged {
            self.number(&kept, revisions.iter().map(|(old, _)| (old.origin.line.0 - first.0) as usize));
            lines.iter().for_each(|line| self.out.verbatim(line));
            return self.switch_statement(&kept);
        }
        let text = clean(&lines.concat()).into_owned();
        let is_using = |text: &str| !self.out.scope.mentioned(text).is_empty();
        let uses_lets = kept.iter().any(|(_, new)| is_using(&spell::text(now, new)));
        // A `:next` cannot stand inside a statement.
        let has_gap = self.keeps_numbers && kept.windows(2).any(|two| two[0].1.id.number() != two[1].1.id.index());
        if let Some((text, offsets)) =
            rewrite::in_place(&text, in_file, now, revisions).filter(|_| !has_gap && !uses_lets)
        {
            self.number(&kept, offsets.into_iter());
            text.lines().for_each(|line| self.out.line(line));
            return self.switch_statement(&kept);
        }
        let indent = &text[..text.len() - text.trim_start().len()];
        let is_told =
            |comment: &str| revisions.iter().any(|(old, _)| old.comment().is_some_and(|it| it.contains(comment)));
        for line in text.lines() {
            let (_, line) = lex::split_label(line);
            let line = lex::split_priority_word(line, 0).map_or(line, |(_, rest)| lex::split_label(rest).1);
            let comment = lex::tokens(line, 0, false).flatten().find(|token| token.kind == TokenKind::Comment);
            if let Some(comment) = comment.map(|token| &line[token.span()])
                && (line.trim() == comment.trim() || !number_line::comment(comment).is_ok_and(|(_, it)| is_told(it)))
            {
                self.out.line(&format!("{indent}{comment}"));
            }
        }
        self.keeps_switches_above = false;
        kept.iter().for_each(|(old, new)| self.single(Some(*old), new, indent));
    }

    /// Writes a constraint as a statement of its own.
    fn single(&mut self, old: Option<ConstraintId>, constraint: &Constraint<'_>, indent: &str) {
        self.give_number(old, constraint.id);
        self.out.constraint(&self.formula.vars, constraint, indent);
        if self.out.numbers_may_shift && self.unswitched.remove(&constraint.id).is_some() {
            self.out.line(&format!("{indent}:off above"));
        }
    }

    /// Switches off what is off in the statement just written, unless the file does that or a number can.
    fn switch_statement(&mut self, kept: &[(ConstraintId, Constraint<'_>)]) {
        if !self.keeps_switches_above && !self.out.numbers_may_shift {
            return;
        }
        let is_off = |&place: &usize| self.unswitched.remove(&kept[place].1.id).is_some();
        let off: Vec<ConstraintId> = (0..kept.len()).filter(is_off).map(ConstraintId::from_index).collect();
        match off.len() {
            _ if self.keeps_switches_above => {}
            0 => {}
            all if all == kept.len() => self.out.line(":off above"),
            _ => self.out.line(&format!(":off above {}", runs(&off).join(" "))),
        }
    }

    /// The lines before a statement. Those that tell how to read it go, unless it stays as it is.
    fn lines_before(&mut self, lines: &[&str], stays: bool) {
        lines.iter().filter(|line| stays || !is_about_next(&clean(line))).for_each(|line| self.other_line(line));
    }

    /// Numbers the constraints of the statement that is written next, which start this many lines into it.
    fn number(&mut self, kept: &[(ConstraintId, Constraint<'_>)], offsets: impl Iterator<Item = usize>) {
        kept.iter().for_each(|(old, new)| self.give_number(Some(*old), new.id));
        kept.iter().zip(offsets).for_each(|((_, new), offset)| self.out.place(new.id, offset));
    }

    fn give_number(&mut self, old: Option<ConstraintId>, id: ConstraintId) {
        self.skip_to(id);
        let number = ConstraintId::from_index(self.next);
        self.next += 1;
        if let Some(old) = old {
            self.renumbered[old.index()] = Some((id, number));
        }
        if self.formula.state(id) == State::Off {
            self.unswitched.insert(id, number);
        }
    }

    fn skip_to(&mut self, id: ConstraintId) {
        if self.keeps_numbers && id.index() > self.next {
            self.out.skip(self.next, id);
            self.next = id.index();
        }
    }

    /// Appends what the session has beyond the file.
    fn additions(&mut self, lines: &[&str]) {
        let (formula, in_file) = (self.formula, &self.original.outline.formula);
        let vars = &formula.vars;
        if vars.prefix() > in_file.vars.prefix() {
            self.out.line(&format!(":declare x1..x{}", vars.prefix()));
        }
        let mut declared: HashSet<Name> = in_file.vars.pinned_names().collect();
        let is_new = |name: &Name| !in_file.vars.is_in_prefix(name) && declared.insert(name.clone());
        let names: Vec<Name> = vars.pinned_names().filter(is_new).collect();
        self.out.list(
            ":declare",
            names.iter().filter_map(|name| Some(spell::stored_name(vars, vars.find(name.as_ref())?))),
        );

        let may_be_comment = |line: &&&str| !line.starts_with(|c: char| c.is_ascii_graphic() && !"#/".contains(c));
        let lines = if formula.remarks().is_empty() { &[] } else { lines };
        let comments: HashSet<String> =
            lines.iter().filter(may_be_comment).map(|line| clean(line).trim().to_owned()).collect();
        let mut remarks = formula.remarks().iter().filter(|remark| !comments.contains(&*remark.text)).peekable();
        let first_new = formula.ids().find(|id| !self.linked.get(id.index())).unwrap_or(formula.next_id());
        for entry in formula.entries_from(first_new) {
            let is_new = match entry {
                Entry::Definition(it) => self.unwritten_definitions.iter().any(|&new| std::ptr::eq(new, it)),
                Entry::Rule(it) => self.unwritten_rules.iter().any(|&new| std::ptr::eq(new, it)),
                Entry::Constraint(it) => !self.linked.get(it.id.index()),
            };
            if !is_new {
                continue;
            }
            while let Some(remark) = remarks.next_if(|remark| remark.before <= entry.start()) {
                self.out.line(&remark.text);
            }
            match entry {
                Entry::Definition(definition) => self.out.definition(definition),
                Entry::Rule(rule) => self.new_rule(rule),
                Entry::Constraint(constraint) => self.single(None, &constraint, ""),
            }
        }
        remarks.for_each(|remark| self.out.line(&remark.text));
        self.skip_to(formula.next_id());

        let mut off: Vec<ConstraintId> = self.unswitched.values().copied().collect();
        off.sort_unstable();
        self.out.list(":off", off.iter().map(|number| number.number().to_string()));
        let assumptions = formula.assumptions().iter().zip(formula.named_assumptions());
        let new = assumptions.filter(|(_, named)| self.assumed.get(named) != Some(&true));
        let new: Vec<Lit> = new.map(|(&lit, _)| lit).collect();
        self.out.assume(formula, &new);
    }
}

/// The lines of a text that is not cleaned, each with its end. They correspond to those of the clean text.
fn written_lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let plain = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
        let rest = if text[..plain].is_ascii() { &text[plain..] } else { text.trim_start_matches(|c| !is_line_end(c)) };
        let ending = ["\r\r\n", "\r\n"].into_iter().find(|ending| rest.starts_with(ending)).map(str::len);
        let end = text.len() - rest.len() + ending.or(rest.chars().next().map(char::len_utf8)).unwrap_or(0);
        let line;
        (line, text) = text.split_at(end);
        (end > 0).then_some(line)
    })
}
