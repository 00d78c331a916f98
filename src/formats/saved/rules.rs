//! Writes `let`s, tables, declarations and rules: a line each, and `:instances` lines for what the user changed.

use super::instances::keys;
use super::outline::is_same_constraint;
use super::scope::statement_line;
use super::write::{ROW, SessionWriter, one_line};
use crate::language::{Diagnostic, Edition, cite, spell};
use crate::logic::{
    Constraint, Declared, Defined, Definition, DefinitionKind, Domain, Formula, Ordered, Priority, Rank, Rule, State,
    Value, Vars, Weight,
};

impl SessionWriter {
    pub fn definition(&mut self, definition: &Definition) {
        if self.scope.is_replaced(definition) {
            return;
        }
        self.edition = self.edition.max(Edition::Second);
        let as_written = (definition.kind != DefinitionKind::Table).then(|| self.scope.evaluate(definition)).flatten();
        match as_written {
            Some(read) => {
                self.without(&read.without, "");
                self.line(&statement_line(&definition.words));
            }
            None if definition.kind == DefinitionKind::Declaration => self.declare(definition.declared()),
            None => {
                self.without(std::slice::from_ref(&definition.name), "");
                self.line(&let_of_value(definition));
            }
        }
        self.scope.define(definition);
    }

    /// Declares those of the variables that the text does not have yet, with their values spelled out.
    pub fn declare(&mut self, variables: &[Declared]) {
        let new: Vec<&Declared> = variables.iter().filter(|it| !self.scope.is_declared(&it.name)).collect();
        for row in new.chunk_by(|a, b| a.domain == b.domain).flat_map(|alike| alike.chunks(ROW)) {
            self.edition = self.edition.max(Edition::Second);
            let names: Vec<String> = row.iter().map(|it| quoted(&it.name.as_ref().to_string())).collect();
            self.line(&format!("{} in {}", names.join(", "), spell_domain(&row[0].domain)));
        }
        new.into_iter().for_each(|variable| self.scope.declare(variable));
    }

    /// `false`, with nothing written but a notice, if its text would no longer give its instances.
    pub fn rule(&mut self, formula: &Formula, rule: &Rule) -> bool {
        let Some(read) = self.scope.expand(formula, rule) else {
            let text = cite(rule.template.words.text());
            self.note(Diagnostic::notice(format!("{text} would read differently here, so its instances are saved")));
            return false;
        };
        for edited in rule.ids().filter_map(|id| formula.get(id)).filter(|it| it.instance.is_none()) {
            self.declare_for(&formula.vars, &edited);
        }
        self.without(&read.without, "");
        self.place_rule(formula, rule);
        self.line(&statement_line(&rule.template.words));
        instance_lines(formula, rule, &read.formula).iter().for_each(|line| self.line(line));
        true
    }

    /// A reload may have left an edited constraint above a declaration that it needs.
    pub fn declare_for(&mut self, vars: &Vars, constraint: &Constraint<'_>) {
        self.declare(&vars.ordered_in(constraint.clauses).into_iter().map(Ordered::declared).collect::<Vec<_>>());
    }

    /// Notes that the rule starts on the next line to be written.
    pub fn place_rule(&mut self, formula: &Formula, rule: &Rule) {
        (self.numbers_may_shift, self.edition) = (true, self.edition.max(Edition::Second));
        rule.ids().filter(|&id| formula.state(id) != State::Dropped).for_each(|id| self.place(id, 0));
    }

    /// Keeps the next statement from seeing those of these names that are defined.
    pub fn without(&mut self, names: &[Box<str>], indent: &str) {
        let names: Vec<&str> = names.iter().map(|name| &**name).filter(|name| self.scope.has(name)).collect();
        if !names.is_empty() {
            self.line(&format!("{indent}:without {}", names.join(" ")));
        }
    }
}

/// A `let` that spells out the value.
pub fn let_of_value(definition: &Definition) -> String {
    format!("let {} = {}", definition.name, spell_defined(&definition.value))
}

/// The lines that turn `expanded`, a formula of just this rule, into the rule as `formula` has it.
pub fn instance_lines(formula: &Formula, rule: &Rule, expanded: &Formula) -> Vec<String> {
    let live = || rule.ids().filter_map(|id| formula.get(id));
    let is_all_off = live().count() > 1 && live().all(|it| it.state == State::Off);
    let is_reweighed = rule
        .ids()
        .zip(expanded.constraints())
        .any(|(id, was)| formula.get(id).is_some_and(|now| now.priority != was.priority));
    let common = live()
        .next()
        .map(|first| first.priority)
        .filter(|&priority| is_reweighed && live().count() > 1 && live().all(|it| it.priority == priority));
    let mut lines: Vec<String> = Vec::new();
    lines.extend(is_all_off.then(|| ":instances all off".into()));
    lines.extend(common.map(|priority| format!(":instances all {}", spell_priority(priority))));

    let mut changes: Vec<(String, String)> = Vec::new();
    for ((key, id), was) in keys(rule).zip(expanded.constraints()) {
        let Some(now) = formula.get(id) else {
            changes.push(("drop".into(), key));
            continue;
        };
        if now.instance.is_none() && !is_same_constraint((&expanded.vars, &was), (&formula.vars, &now)) {
            let comment = now.comment().map(|comment| format!("  # {}", one_line(&comment))).unwrap_or_default();
            lines.push(format!(":instances {key} edit {}{comment}", one_line(&spell::text(&formula.vars, &now))));
        }
        if now.state == State::Off && !is_all_off {
            changes.push(("off".into(), key.clone()));
        }
        if now.priority != was.priority && common.is_none() {
            changes.push((spell_priority(now.priority), key));
        }
    }
    changes.sort_by(|a, b| a.0.cmp(&b.0));
    for row in changes.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| alike.chunks(ROW)) {
        let keys: Vec<&str> = row.iter().map(|(_, key)| key.as_str()).collect();
        lines.push(format!(":instances {} {}", keys.join(" "), row[0].0));
    }
    lines
}

fn spell_priority(priority: Priority) -> String {
    match priority {
        Priority::Must => "must".into(),
        Priority::Plain(Weight::ONE) => "plain".into(),
        Priority::Wish(Weight::ONE) => "wish".into(),
        Priority::Plain(weight) => format!("plain {weight}"),
        Priority::Wish(weight) => format!("wish {weight}"),
    }
}

/// Names are in quotes, so that none is taken for a keyword or a `let`.
fn quoted(name: &str) -> String {
    let mut out = String::new();
    spell::push_quoted(&mut out, name);
    out
}

fn spell_value(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Name(name) => quoted(name),
    }
}

fn spell_domain(domain: &Domain) -> String {
    let values = (0..domain.end().0).map(|rank| spell_value(&domain.value(Rank(rank))));
    match *domain {
        Domain::Interval { least, len } => format!("{least}..{}", domain.number(Rank(len - 1))),
        _ => format!("{{{}}}", values.collect::<Vec<String>>().join(", ")),
    }
}

fn spell_defined(defined: &Defined) -> String {
    let spell_row = |row: &[Value]| match row {
        [one] => spell_value(one),
        _ => format!("({})", row.iter().map(spell_value).collect::<Vec<String>>().join(", ")),
    };
    match defined {
        Defined::Number(number) => number.to_string(),
        Defined::Variables(_) => String::new(),
        Defined::List(list) => format!("{{{}}}", list.rows().map(spell_row).collect::<Vec<String>>().join(", ")),
    }
}
