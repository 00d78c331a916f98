//! Writes a session into the text of one of its files, and leaves alone every line that did not change.

mod rules;

use foldhash::{HashMap, HashSet};

use super::outline::{Outline, is_written_alike, tables, with_tables};
use super::rewrite::{self, Revision};
use super::write::{self, Saved, SessionWriter, is_line_end};
use crate::formats::{self, Format};
use crate::language::directive::{self, Directive};
use crate::language::{TokenKind, clean, lex, number_line, span_of, spell};
use crate::logic::{
    Bits, Constraint, ConstraintId, Definition, DefinitionKind, Entry, Formula, Line, Name, Rule, Signal, SourceId,
    State,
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

/// The session as a revision of the file. `None` if the file's format cannot hold it.
pub fn revise(original: Original<'_>, formula: &Formula, signal: &Signal) -> Option<Saved> {
    if original.outline.has_header {
        return None;
    }
    // A file with the format line holds its tables' rows, and any other leaves them in their own files.
    let tables = tables(formula);
    let choices = [FormatLine::AsItIs, FormatLine::Added].into_iter().take(if tables.is_empty() { 2 } else { 1 });
    choices.into_iter().find_map(|format_line| {
        let saved = Reviser::new(original, formula, format_line).run();
        read_back(&saved, original.format, &tables, formula, signal).map(|_| saved)
    })
}

/// The same for another file, which is a saved session in full. `None` if numbers or the counting order would differ.
pub fn copy(original: Original<'_>, formula: &Formula, signal: &Signal) -> Option<Saved> {
    if original.outline.has_header || !tables(formula).is_empty() {
        return None;
    }
    let saved = Reviser::new(original, formula, FormatLine::Added).run();
    let read = read_back(&saved, None, &[], formula, signal)?;
    let (vars, read_vars) = (&formula.vars, &read.vars);
    let is_exact = read.next_id() == formula.next_id()
        && read.ids().eq(saved.places.iter().map(|&(id, _)| id))
        && read_vars.shown().map(|var| read_vars.name(var)).eq(vars.shown().map(|var| vars.name(var)));
    is_exact.then_some(saved)
}

/// What the text gives when it is loaded, if that is the session's constraints and assumptions.
pub(super) fn read_back(
    saved: &Saved,
    format: Option<Format>,
    tables: &[Definition],
    formula: &Formula,
    signal: &Signal,
) -> Option<Formula> {
    let mut read = with_tables(tables);
    formats::read(&clean(&saved.text), format, SourceId::UNNAMED, &mut read, signal).ok()?;
    let is_same = |(got, &(id, _)): (Constraint<'_>, &(ConstraintId, Line))| {
        let is_it = |wanted: Constraint<'_>| {
            got.state == wanted.state && is_written_alike((&read.vars, &got), (&formula.vars, &wanted))
        };
        formula.get(id).is_some_and(is_it)
    };
    let assumed = |formula: &Formula| formula.named_assumptions().collect::<HashSet<(Name, bool)>>();
    let is_right = read.len() == formula.len()
        && read.constraints().zip(&saved.places).all(is_same)
        && assumed(&read) == assumed(formula);
    is_right.then_some(read)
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
    /// For each constraint of the old text that stays, by its number there: that in the session and in the new text.
    renumbered: HashMap<ConstraintId, (ConstraintId, ConstraintId)>,
    /// The session's constraints that are off and that no line switches off yet, with their numbers in the new text.
    unswitched: HashMap<ConstraintId, ConstraintId>,
    /// The session's assumptions, and whether the new text has each yet.
    assumed: HashMap<(Name, bool), bool>,
    /// The session's `let`s and rules that the new text does not have yet.
    unwritten_definitions: Vec<&'a Definition>,
    unwritten_rules: Vec<&'a Rule>,
    /// Whether the `:instances` lines of the rule above are right as they stand.
    keeps_instance_lines: bool,
}

impl<'a> Reviser<'a> {
    fn new(original: Original<'a>, formula: &'a Formula, format_line: FormatLine) -> Self {
        let first_line = written_lines(original.text).next().unwrap_or("");
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_line.ends_with(end)).unwrap_or("\n");
        let (mut out, is_saved) = (SessionWriter::new(line_end), super::is_saved(&clean(original.text)) == Ok(true));
        if format_line == FormatLine::Added && !is_saved {
            out.line(&write::format_line());
        }
        let kept = || rules::links(original, formula).map(|(_, id)| id).filter(|&id| formula.get(id).is_some());
        let linked: Bits = kept().map(ConstraintId::index).collect();
        // An instance that the file drops and the session has is written with its rule.
        let in_file: Bits = kept().filter_map(|id| Some(formula.rule_of(id)?.range().start.index())).collect();
        let is_in_file = |id: &ConstraintId| {
            linked.get(id.index()) || formula.rule_of(*id).is_some_and(|rule| in_file.get(rule.range().start.index()))
        };
        let is_in_order = kept().chain(formula.ids().filter(|id| !is_in_file(id))).is_sorted();
        tables(formula).iter().for_each(|table| out.scope.define(table));
        Self {
            original,
            formula,
            out,
            linked,
            keeps_numbers: is_in_order && (is_saved || format_line == FormatLine::Added),
            next: 0,
            renumbered: HashMap::default(),
            unswitched: HashMap::default(),
            assumed: formula.named_assumptions().map(|named| (named, false)).collect(),
            unwritten_definitions: formula.definitions().iter().filter(|it| it.kind == DefinitionKind::Let).collect(),
            unwritten_rules: formula.rules().iter().collect(),
            keeps_instance_lines: true,
        }
    }

    fn run(mut self) -> Saved {
        let (outline, formula) = (self.original.outline, self.formula);
        let lines: Vec<&str> = written_lines(self.original.text).collect();
        let links: HashMap<ConstraintId, ConstraintId> = rules::links(self.original, formula).collect();
        let is_written =
            |entry: &Entry<'_>| !matches!(entry, Entry::Definition(it) if it.kind == DefinitionKind::Table);
        let mut entries = outline.formula.entries().filter(is_written).peekable();
        let mut done = 0;
        while let Some(entry) = entries.next() {
            let range = outline.statement_at(entry.origin().line);
            let end = (range.end().0 as usize).clamp(done, lines.len());
            let start = (range.start().0 as usize - 1).clamp(done, end);
            let (before, own) = (&lines[done..start], &lines[start..end]);
            done = end;
            match entry {
                Entry::Definition(old) => self.old_definition(before, own, old),
                Entry::Rule(old) => self.old_rule(before, own, old, old.ids().find_map(|id| links.get(&id).copied())),
                Entry::Constraint(first) => {
                    let revision = |old: Constraint<'a>| (old, links.get(&old.id).and_then(|&id| formula.get(id)));
                    let mut statement = vec![revision(first)];
                    while let Some(Entry::Constraint(old)) = entries.next_if(|it| range.contains(&it.origin().line)) {
                        statement.push(revision(old));
                    }
                    self.statement(before, own, *range.start(), &statement);
                }
            }
        }
        lines[done..].iter().for_each(|line| self.other_line(line));
        self.additions(&lines);
        self.out.finish()
    }

    /// Writes the lines `before` a statement, and then its own, which start at `first`.
    fn statement(&mut self, before: &[&str], lines: &[&str], first: Line, revisions: &[Revision<'_>]) {
        let (in_file, now) = (&self.original.outline.formula.vars, &self.formula.vars);
        let is_unchanged =
            revisions.iter().all(|(old, new)| new.is_some_and(|new| is_written_alike((in_file, old), (now, &new))));
        self.lines_before(before, is_unchanged);
        let kept: Vec<(ConstraintId, Constraint<'_>)> =
            revisions.iter().filter_map(|(old, new)| Some((old.id, (*new)?))).collect();
        if is_unchanged {
            self.number(&kept, revisions.iter().map(|(old, _)| (old.origin.line.0 - first.0) as usize));
            return lines.iter().for_each(|line| self.out.verbatim(line));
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
            return text.lines().for_each(|line| self.out.line(line));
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
        for (old, new) in kept {
            self.give_number(Some(old), &new);
            self.out.constraint(now, &new, indent);
        }
    }

    /// The lines before a statement. Those that tell how to read it go, unless it stays as it is.
    fn lines_before(&mut self, lines: &[&str], stays: bool) {
        let is_about_it = |line: &str| {
            matches!(directive_of(&clean(line)), Some((Directive::Whole | Directive::Told | Directive::Without, _)))
        };
        lines.iter().filter(|line| stays || !is_about_it(line)).for_each(|line| self.other_line(line));
    }

    /// Numbers the constraints of the statement that is written next, which start this many lines into it.
    fn number(&mut self, kept: &[(ConstraintId, Constraint<'_>)], offsets: impl Iterator<Item = usize>) {
        kept.iter().for_each(|(old, new)| self.give_number(Some(*old), new));
        kept.iter().zip(offsets).for_each(|((_, new), offset)| self.out.place(new.id, offset));
    }

    fn give_number(&mut self, old: Option<ConstraintId>, constraint: &Constraint<'_>) {
        self.skip_to(constraint.id);
        let number = ConstraintId::from_index(self.next);
        self.next += 1;
        self.renumbered.extend(old.map(|old| (old, (constraint.id, number))));
        if constraint.state == State::Off {
            self.unswitched.insert(constraint.id, number);
        }
    }

    fn skip_to(&mut self, id: ConstraintId) {
        if self.keeps_numbers && id.index() > self.next {
            self.out.line(&format!(":next {}", id.number()));
            self.next = id.index();
        }
    }

    /// A line outside the statements: only a switch or an assumption may have to change.
    fn other_line(&mut self, written: &str) {
        let line = clean(written.trim_end_matches(is_line_end));
        let items = match directive_of(&line) {
            Some((Directive::Switch(state), arguments)) => self.switched(&line, arguments, state),
            Some((Directive::Instances, _)) if !self.keeps_instance_lines => return,
            Some((Directive::Assume, arguments)) => self.assumed(&line, arguments),
            Some((Directive::Next, arguments)) => {
                let ranges = directive::id_ranges(&line, arguments).unwrap_or_default();
                self.next = ranges.first().map_or(self.next, |(_, range)| range.start().index().max(self.next));
                None
            }
            _ => None,
        };
        match items {
            None => self.out.verbatim(written),
            Some(NewArguments { items, .. }) if items.is_empty() => {}
            Some(NewArguments { items, start, end }) => {
                self.out.line(&[&line[..start], &items.join(" "), &line[end..]].concat())
            }
        }
    }

    /// What `:off` or `:on` is to list; `None` if it is right as it stands.
    fn switched(&mut self, line: &str, arguments: &str, state: State) -> Option<NewArguments> {
        let ranges = directive::id_ranges(line, arguments).ok()?;
        let in_file = &self.original.outline.formula;
        let (mut numbers, mut is_right) = (Vec::new(), true);
        for old in ranges.iter().flat_map(|(_, range)| range.start().index()..=range.end().index()) {
            let old = ConstraintId::from_index(old);
            let Some(&(id, number)) = self.renumbered.get(&old) else {
                // A number that the file itself passes over does no harm, as long as it stays unused.
                is_right &= in_file.get(old).is_none() && self.keeps_numbers && old.index() < self.next;
                continue;
            };
            // A line that a later one overrules is the user's all the same.
            let stays = [state, in_file.state(old)].contains(&self.formula.state(id));
            if stays && state == State::Off {
                self.unswitched.remove(&id);
            }
            is_right &= stays && number == old;
            numbers.extend(stays.then_some(number));
        }
        let (start, end) = (ranges.first()?.0.start, ranges.last()?.0.end);
        (!is_right).then(|| NewArguments { items: runs(&numbers), start, end })
    }

    /// What `:assume` is to list; `None` if it is right as it stands.
    fn assumed(&mut self, line: &str, arguments: &str) -> Option<NewArguments> {
        let definitions: Vec<Definition> = self.out.scope.mentioned(arguments).into_iter().cloned().collect();
        let literals = directive::literals_after(&definitions, line, arguments).ok()?;
        let is_assumed = |literal: &&directive::WrittenLit| {
            let is_written = self.assumed.get_mut(&(literal.name.clone(), literal.is_positive));
            is_written.map(|is_written| *is_written = true).is_some()
        };
        let spelled = |literal: &directive::WrittenLit| {
            format!("{}{}", if literal.is_positive { "" } else { "!" }, &line[literal.span.clone()])
        };
        let items: Vec<String> = literals.iter().filter(is_assumed).map(spelled).collect();
        let start = span_of(line, arguments).start;
        let end = lex::tokens(line, start, false).flatten().filter(|token| token.kind != TokenKind::Comment).last()?;
        (items.len() < literals.len()).then(|| NewArguments { items, start, end: end.span().end })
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

        let comments: HashSet<String> =
            lines.iter().filter(|line| line.contains(['#', '/'])).map(|line| clean(line).trim().to_owned()).collect();
        let mut remarks = formula.remarks().iter().filter(|(_, remark)| !comments.contains(&**remark)).peekable();
        for entry in formula.entries() {
            let is_new = match entry {
                Entry::Definition(it) => self.unwritten_definitions.iter().any(|&new| std::ptr::eq(new, it)),
                Entry::Rule(it) => self.unwritten_rules.iter().any(|&new| std::ptr::eq(new, it)),
                Entry::Constraint(it) => !self.linked.get(it.id.index()),
            };
            if !is_new {
                continue;
            }
            while let Some((_, remark)) = remarks.next_if(|(before, _)| *before <= entry.start()) {
                self.out.line(remark);
            }
            match entry {
                Entry::Definition(definition) => self.out.definition(definition),
                Entry::Rule(rule) => self.new_rule(rule),
                Entry::Constraint(constraint) => {
                    self.give_number(None, &constraint);
                    self.out.constraint(vars, &constraint, "");
                }
            }
        }
        remarks.for_each(|(_, remark)| self.out.line(remark));
        self.skip_to(formula.next_id());

        let mut off: Vec<ConstraintId> = self.unswitched.values().copied().collect();
        off.sort_unstable();
        self.out.list(":off", off.iter().map(|number| number.number().to_string()));
        let assumptions = formula.assumptions().iter().zip(formula.named_assumptions());
        let new = assumptions.filter(|(_, named)| self.assumed.get(named) != Some(&true));
        self.out.list(":assume", new.map(|(&lit, _)| spell::assumption(formula, lit)));
    }
}

/// The new arguments of a directive, for the bytes of its line from `start` to `end`.
struct NewArguments {
    items: Vec<String>,
    start: usize,
    end: usize,
}

fn directive_of(line: &str) -> Option<(Directive, &str)> {
    line.trim_start().starts_with(':').then(|| directive::split(line).ok())?
}

/// `3`, `5-9`
fn runs(numbers: &[ConstraintId]) -> Vec<String> {
    let spell = |run: &[ConstraintId]| match run {
        [first, _, .., last] => format!("{}-{}", first.number(), last.number()),
        _ => run.iter().map(|id| id.number().to_string()).collect::<Vec<String>>().join(" "),
    };
    numbers.chunk_by(|a, b| a.number() == b.index()).map(spell).collect()
}

/// The lines of a text that is not cleaned, each with its end. They correspond to those of the clean text.
fn written_lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let rest = text.trim_start_matches(|c| !is_line_end(c));
        let ending = ["\r\r\n", "\r\n"].into_iter().find(|ending| rest.starts_with(ending)).map(str::len);
        let end = text.len() - rest.len() + ending.or(rest.chars().next().map(char::len_utf8)).unwrap_or(0);
        let line;
        (line, text) = text.split_at(end);
        (end > 0).then_some(line)
    })
}
