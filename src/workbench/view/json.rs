//! Replies and errors as JSON, one object on one line, written as they are found.

use std::io::{self, Write};

use super::{Flow, Out, reply};
use crate::explain::Reason;
use crate::explain::{Chain, Conflict};
use crate::language::{Diagnostic, spell};
use crate::logic::{Constraint, ConstraintId, Formula, Line, Lit, Model, NameRef, Premise, State, Stop, Var};
use crate::query::Models;
use crate::report::page::is_hazard;
use crate::report::{Glyphs, Page, diagnostic};
use crate::workbench::session::{Picture, Reply, Session};

type Written = io::Result<()>;

/// `line` is where a fault that has no place of its own was typed.
pub fn error(out: &mut dyn Write, error: &Diagnostic, line: Option<Line>) -> Written {
    write!(out, r#"{{"error":{{"message":"#)?;
    string(out, &error.message)?;
    match (&error.place, line) {
        (Some(place), _) => write!(out, r#","line":{},"column":{}"#, place.line, place.column)?,
        (None, line) => write!(out, r#","line":{},"column":1"#, line.unwrap_or(Line::FIRST))?,
    }
    optional(out, "file", error.file.as_deref())?;
    optional(out, "help", error.help.as_deref())?;
    writeln!(out, "}}}}")
}

/// Returns why the reply ended early, as [`Out::cut`] does.
pub fn reply(out: &mut dyn Write, session: &Session, reply: &Reply, glyphs: Glyphs) -> io::Result<Option<Diagnostic>> {
    let mut json = Json::open(out, session)?;
    json.fields(session, reply, glyphs)?;
    json.raw("}\n")?;
    Ok(json.cut)
}

/// An object with only the fields that every reply has.
pub fn verdict(out: &mut dyn Write, session: &Session) -> Written {
    Json::open(out, session)?.raw("}\n").map(drop)
}

/// An object for output that is about no formula.
pub fn text(out: &mut dyn Write, text: &str) -> Written {
    write!(out, r#"{{"text":"#)?;
    string(out, text)?;
    writeln!(out, "}}")
}

/// A JSON string in which nothing could act on a terminal.
fn string(out: &mut dyn Write, text: &str) -> Written {
    out.write_all(b"\"")?;
    let mut start = 0;
    for (at, c) in text.char_indices().filter(|&(_, c)| matches!(c, '"' | '\\') || is_hazard(c)) {
        out.write_all(&text.as_bytes()[start..at])?;
        start = at + c.len_utf8();
        match c {
            '"' | '\\' => write!(out, "\\{c}")?,
            '\n' => write!(out, "\\n")?,
            _ => write!(out, "\\u{:04x}", u32::from(c))?,
        }
    }
    out.write_all(&text.as_bytes()[start..])?;
    out.write_all(b"\"")
}

fn optional(out: &mut dyn Write, name: &str, text: Option<&str>) -> Written {
    text.map_or(Ok(()), |text| write!(out, r#","{name}":"#).and_then(|()| string(out, text)))
}

struct Json<'a> {
    out: &'a mut dyn Write,
    formula: &'a Formula,
    cut: Option<Diagnostic>,
}

impl<'a> Json<'a> {
    fn open(out: &'a mut dyn Write, session: &'a Session) -> io::Result<Self> {
        let formula = session.formula();
        let mut json = Self { out, formula, cut: None };
        json.raw(if session.workspace().model().is_some() { r#"{"status":"sat""# } else { r#"{"status":"unsat""# })?;
        json.field("variables")?.number(formula.vars.shown_count())?;
        json.field("constraints")?.number(formula.len())?;
        Ok(json)
    }

    fn fields(&mut self, session: &Session, reply: &Reply, glyphs: Glyphs) -> Written {
        match reply {
            Reply::Added { ids, .. } | Reply::Loaded { ids, .. } => {
                let added = (ids.start.index()..ids.end.index()).map(ConstraintId::from_index);
                let formula = self.formula;
                self.field("added")?
                    .list(added.filter(|&id| formula.state(id) != State::Dropped), |json, id| json.number(id.number()))
            }
            Reply::Assumed { follows } => self.field("follows")?.lits(follows),
            Reply::List => {
                self.field("list")?
                    .list(session.formula().constraints(), |json, constraint| json.constraint(&constraint, true))?;
                self.field("assumptions")?.lits(session.formula().assumptions())
            }
            Reply::Model(Some(model)) => self.field("model")?.model(model),
            Reply::Explained { explanation, .. } => {
                let none = Conflict { core: Vec::new(), chains: None, smallest: false };
                self.raw(",")?.conflict(explanation.as_ref().map_or(&none, |explanation| &explanation.conflict))
            }
            Reply::Conflicts { explanations, .. } => {
                self.field("conflicts")?.list(explanations, |json, explanation| {
                    json.raw("{")?.conflict(&explanation.conflict)?;
                    json.raw("}").map(drop)
                })
            }
            Reply::Fix { fix, .. } => {
                self.field("drop")?.list(&fix.drop, |json, id| json.number(id.number()))?;
                self.field("fewest")?.truth(fix.is_fewest())?;
                let cause = fix.stop.map(|stop| if stop == Stop::Cap { "cap" } else { "time" });
                optional(self.out, "stopped_by", cause)?;
                self.field("at_least")?.number(fix.at_least)
            }
            Reply::Why { reason, .. } => {
                self.field("holds")?.truth(!matches!(reason, Reason::Fails(_)))?;
                match reason {
                    Reason::Holds(chains) => self.field("chains")?.list(chains, Self::chain),
                    Reason::Vacuous(explanation) => self.contradiction(&explanation.conflict),
                    Reason::Fails(model) => self.field("model")?.model(model),
                }
            }
            Reply::Flipped { lit, with } => self
                .field("flips")?
                .list(with.iter().flat_map(|with| [lit].into_iter().chain(with)), |json, &lit| json.lit(lit)),
            Reply::Components(condensation) => {
                self.field("components")?;
                self.list(condensation.groups(), Self::lits)
            }
            Reply::Forced(forced) => {
                self.field("forced")?.lits(&forced.lits)?;
                self.field("complete")?.truth(forced.complete)
            }
            Reply::Count(count) => {
                string(self.field("count")?.out, &count.models.to_string())?;
                self.field("exact")?.truth(count.exact)
            }
            Reply::Models { instance, limit, budget } => {
                let (mut models, mut count) = (Models::new(instance), 0);
                self.field("models")?.raw("[")?;
                loop {
                    match budget.check().and_then(|()| models.next(budget)) {
                        Ok(Some(model)) if Some(count) != *limit => {
                            self.raw(if count > 0 { "," } else { "" })?.model(model)?
                        }
                        Err(stop) if Some(count) != *limit => {
                            self.cut = Some(diagnostic::cut_short(stop, count, "model"));
                            return self.raw("]")?.field("complete")?.truth(false);
                        }
                        found => return self.raw("]")?.field("complete")?.truth(matches!(found, Ok(None))),
                    }
                    count += 1;
                }
            }
            Reply::Picture(Picture::Export(kind, None), condensation, conflict) => {
                let mut bytes = Vec::new();
                super::export::write(&mut bytes, *kind, session, condensation, conflict.as_ref())?;
                string(self.field("text")?.out, &String::from_utf8_lossy(&bytes))
            }
            Reply::Trace { .. }
            | Reply::Picture(Picture::Components | Picture::Cycle | Picture::Neighbours(_), ..)
            | Reply::Help(_)
            | Reply::Examples
            | Reply::Draft(_) => {
                let mut page = Page::new(glyphs);
                let mut keep = |_: &mut Page| Flow::Continue(());
                let mut out = Out::new(&mut page, usize::MAX, &mut keep);
                let _ = reply::reply(&mut out, session, reply);
                self.cut = out.cut;
                if let Reply::Trace { .. } = reply {
                    let is_complete = self.cut.is_none();
                    self.field("complete")?.truth(is_complete)?;
                }
                string(self.field("text")?.out, page.as_str())
            }
            _ => Ok(()),
        }
    }

    fn raw(&mut self, text: &str) -> io::Result<&mut Self> {
        self.out.write_all(text.as_bytes()).map(|()| self)
    }

    /// Starts a field that is not the first of its object.
    fn field(&mut self, name: &str) -> io::Result<&mut Self> {
        self.raw(",\"")?.raw(name)?.raw("\":")
    }

    fn number(&mut self, number: usize) -> Written {
        self.raw(itoa::Buffer::new().format(number)).map(drop)
    }

    fn truth(&mut self, value: bool) -> Written {
        self.raw(if value { "true" } else { "false" }).map(drop)
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T) -> Written,
    ) -> Written {
        self.raw("[")?;
        for (place, each) in items.into_iter().enumerate() {
            item(self.raw(if place > 0 { "," } else { "" })?, each)?;
        }
        self.raw("]").map(drop)
    }

    fn name(&mut self, sign: &str, var: Var) -> Written {
        match self.formula.vars.name(var) {
            NameRef::Number(number) => {
                self.raw("\"")?.raw(sign)?.raw("x")?.number(number.get())?;
                self.raw("\"").map(drop)
            }
            name => string(self.out, &format!("{sign}{name}")),
        }
    }

    fn lit(&mut self, lit: Lit) -> Written {
        let sign = if lit.is_positive() { "" } else { "-" };
        match self.formula.vars.name(lit.var()) {
            // Bare, such a name would read as a negation.
            NameRef::Text(text) if text.starts_with('-') => {
                string(self.out, &format!("{sign}{}", spell::name(&self.formula.vars, lit.var())))
            }
            _ => self.name(sign, lit.var()),
        }
    }

    fn lits(&mut self, lits: &[Lit]) -> Written {
        self.list(lits.iter().copied(), Self::lit)
    }

    fn model(&mut self, model: &Model) -> Written {
        self.raw("{")?;
        for (place, var) in self.formula.vars.shown().enumerate() {
            self.raw(if place > 0 { "," } else { "" })?.name("", var)?;
            self.raw(":")?.truth(model.value(var))?;
        }
        self.raw("}").map(drop)
    }

    fn constraint(&mut self, constraint: &Constraint<'_>, with_state: bool) -> Written {
        self.raw(r#"{"id":"#)?.number(constraint.id.number())?;
        self.field("line")?.number(constraint.origin.line.0 as usize)?;
        optional(self.out, "text", Some(&spell::text(&self.formula.vars, constraint)))?;
        optional(self.out, "comment", constraint.comment())?;
        optional(self.out, "file", self.formula.source_name(constraint.origin.source))?;
        if with_state {
            self.field("on")?.truth(constraint.state == State::On)?;
        }
        self.raw("}").map(drop)
    }

    fn chain(&mut self, chain: &Chain) -> Written {
        self.list(chain, |json, step| {
            json.raw(r#"{"from":"#)?.lit(step.from)?;
            json.field("to")?.lit(step.to)?;
            match step.by.constraint() {
                Some(id) => json.field("by")?.number(id.number())?,
                None => _ = json.field("by")?.raw("null")?,
            }
            json.raw("}").map(drop)
        })
    }

    fn contradiction(&mut self, conflict: &Conflict) -> Written {
        if conflict.is_withheld() {
            self.field("withheld")?.truth(true)?;
        }
        self.field("chains")?.list(conflict.chains.iter().flatten(), Self::chain)
    }

    /// The fields of a conflict, without braces.
    fn conflict(&mut self, conflict: &Conflict) -> Written {
        let formula = self.formula;
        let core = conflict.core.iter().filter_map(|premise| formula.get(premise.constraint()?));
        self.raw(r#""core":"#)?.list(core, |json, constraint| json.constraint(&constraint, false))?;
        self.field("smallest")?.truth(conflict.smallest)?;
        self.contradiction(conflict)?;
        self.field("assumptions")?.list(conflict.core.iter().copied().filter_map(Premise::assumption), Self::lit)
    }
}
