//! From a line to a [`Command`]. Nothing here changes the session.

use super::arguments::{Arguments, after, after_rule, is_comment};
use super::declarations;
use super::table::{self, Spec};
use super::{Change, Command, PriorityChange, definitions, names, rules};
use crate::formats;
use crate::language::{self, Diagnostic, ErrorKind, Fault, Statement, assumption, cite, span_of, spell};
use crate::logic::{Line, Lit, Priority, State, Weight};
use crate::optimise::Aim;
use crate::solve::textbook::Algorithm;
use crate::workbench::problems;
use crate::workbench::session::slips::are_constraint_numbers;
use crate::workbench::session::{
    Claim, FixQuery, Picture, Query, Reading, Reasons, Session, TableFile, examples, problem,
};

pub type ParseResult = Result<Command, Diagnostic>;

impl Session {
    /// `None` if the line is a statement.
    pub fn parse(&self, line: &str) -> Option<ParseResult> {
        if Statement::starts_with_ordered(line, &self.formula().vars) {
            return None;
        }
        let find = if self.settings.helps_typing { table::find_typed } else { table::find_scripted };
        Some(self.parse_found(line, misplaced(line).map(Err).or_else(|| find(line))?))
    }

    pub(in crate::workbench::session) fn parse_found(
        &self,
        line: &str,
        found: Result<(&'static Spec, &str), Fault>,
    ) -> ParseResult {
        match found {
            Ok((spec, text)) => (spec.parse)(Arguments::new(line, text, self, spec)),
            Err(fault) => Err(fault.locate(line, self.line)),
        }
    }
}

/// A fault if the line belongs in a file or at the shell, or is `:weigh` by the language's word.
fn misplaced(line: &str) -> Option<Fault> {
    if formats::is_dimacs_header(line) {
        let fault = Fault::new(span_of(line, line.trim()), "this is the header of a DIMACS file, not a statement");
        Some(fault.help("read the file with `:load FILE` or `twosat solve FILE`"))
    } else if line.starts_with("judge ") && line.split_whitespace().nth(1).and_then(problems::find).is_some() {
        let fault = Fault::new(0.."judge".len(), "`judge` is a command of the shell: `twosat judge NAME FILE`");
        Some(fault.help("here, `:load FILE --problem NAME` opens such an input"))
    } else if let Some(numbers) = line.trim().strip_prefix("weight ").map(str::trim)
        && numbers.contains(' ')
        && are_constraint_numbers(numbers)
    {
        let fault = Fault::new(span_of(line, line.trim()), "`weight` ends a statement, as in `a -> b weight 3`");
        Some(fault.help(format!("to weigh a constraint by its number, write {}", cite(&format!(":weigh {numbers}")))))
    } else {
        None
    }
}

/// A command that takes no more words.
pub fn plain(arguments: Arguments<'_>, command: Command) -> ParseResult {
    arguments.finish().map(|()| command)
}

/// A query that takes no more words but `--time-limit`.
pub fn ask(mut arguments: Arguments<'_>, query: Query) -> ParseResult {
    let limit = arguments.option("time-limit")?;
    plain(arguments, Command::Ask(query, limit))
}

/// A query for models, which also takes `--csv`.
fn ask_for_models(mut arguments: Arguments<'_>, parse: fn(Arguments<'_>) -> ParseResult) -> ParseResult {
    let is_csv = arguments.switch("--csv");
    let is_redirected = arguments.text.contains('>') && (is_csv || arguments.text.ends_with(".csv"));
    let advise = |error: Diagnostic| match is_redirected {
        true => error.help("`>` is the shell's; here, `:export csv FILE` writes the best model to a file"),
        false => error,
    };
    match parse(arguments).map_err(advise)? {
        Command::Ask(query, limit) if is_csv => Ok(Command::AskForCsv(query, limit)),
        command => Ok(command),
    }
}

pub fn redundant(mut arguments: Arguments<'_>) -> ParseResult {
    let unfold = arguments.flag("unfold");
    ask(arguments, Query::Redundant { unfold })
}

pub fn switch(arguments: Arguments<'_>, state: State) -> ParseResult {
    Ok(Command::Change(Change::Switch(arguments.ids(arguments.text)?, state)))
}

pub fn drop(arguments: Arguments<'_>) -> ParseResult {
    if let Some((place, rest)) = empty_rule(&arguments)? {
        let number = arguments.session.formula().empty_rule_number(place);
        return alone(&arguments, rest, Change::DropEmptyRule(number));
    }
    if let Some((place, rest)) = declarations::named(&arguments) {
        return alone(&arguments, rest, Change::Undeclare(place));
    }
    match definitions::named(&arguments)? {
        Some((name, rest)) => alone(&arguments, rest, Change::Undefine(name.into())),
        None => switch(arguments, State::Dropped),
    }
}

fn alone(arguments: &Arguments<'_>, rest: &str, change: Change) -> ParseResult {
    if rest.is_empty() || is_comment(rest) {
        return Ok(Command::Change(change));
    }
    Err(arguments.refuse(rest, "what has no number is dropped one at a time"))
}

/// The place of the rule that a leading `empty 2` names, and the text after that.
fn empty_rule<'a>(arguments: &Arguments<'a>) -> Result<Option<(usize, &'a str)>, Diagnostic> {
    let Some((word, rest)) = after("empty", arguments.text).map(language::split_word) else { return Ok(None) };
    let Ok(number) = word.parse::<usize>() else { return Ok(None) };
    match number.checked_sub(1).and_then(|before| arguments.session.formula().empty_rules().nth(before)) {
        Some((place, _)) => Ok(Some((place, rest))),
        None => {
            let fault = Fault::on(arguments.line, word, format!("there is no empty rule {number}"));
            Err(arguments.locate(fault.help("`:list` numbers the rules that have no instances")))
        }
    }
}

pub fn prioritise(arguments: Arguments<'_>, change: PriorityChange) -> ParseResult {
    let text = arguments.text.trim();
    let ids = arguments.ids(arguments.text).map_err(|error| match change {
        PriorityChange::Must => or_statement(error, text, &format!("must {text}")),
        PriorityChange::Wish => or_statement(error, text, &format!("prefer {text}")),
        _ => error,
    })?;
    Ok(Command::Change(Change::Prioritise(ids, change)))
}

/// Points to `statement`, if `text` is a formula where numbers were expected.
fn or_statement(error: Diagnostic, text: &str, statement: &str) -> Diagnostic {
    let is_formula = text.starts_with(|c: char| !c.is_ascii_digit() && c != '#')
        && after_rule(text).is_none()
        && Statement::within(statement, 0, Line::FIRST).parse().is_ok();
    // A known label has been told its number already.
    if !is_formula || error.kind == ErrorKind::UnknownConstraint {
        return error;
    }
    error.help(format!("to add a new constraint, write {}; `:list` shows the numbers of the others", cite(statement)))
}

/// The last word is the weight.
pub fn weigh(mut arguments: Arguments<'_>) -> ParseResult {
    let (Some(word), false) = (arguments.last(), arguments.is_empty()) else {
        return Err(arguments.refuse(arguments.text, "expected a constraint's number, and then its weight"));
    };
    let weight = word.parse().ok().and_then(Weight::new);
    let weight = weight.ok_or_else(|| arguments.refuse(word, "a weight is a whole number below 2^63"))?;
    let text = arguments.rest();
    let ids = arguments.ids(text).map_err(|error| or_statement(error, text, &format!("{text} weight {weight}")))?;
    if let Some(must) = ids.iter().find(|&&id| arguments.session.formula().priority(id) == Priority::Must) {
        let fault = Fault::on(arguments.line, arguments.rest(), format!("{must} is a must, which has no weight"));
        return Err(arguments.locate(fault.help(format!("`:plain {}` lets a fix drop it", must.number()))));
    }
    Ok(Command::Change(Change::Prioritise(ids, PriorityChange::Weight(weight))))
}

pub fn list(mut arguments: Arguments<'_>) -> ParseResult {
    if arguments.flag("all") {
        let ids = arguments.session.formula().ids().collect();
        plain(arguments, Command::ListEach(ids))
    } else if arguments.is_empty() {
        Ok(Command::List)
    } else {
        arguments.ids(arguments.text).map(Command::ListEach).or_else(|error| names::list(&arguments, error))
    }
}

/// The place of the rule that a leading `rule 3` or `empty 2` names, and the text after that.
fn one_rule<'a>(arguments: &Arguments<'a>) -> Result<Option<(usize, &'a str)>, Diagnostic> {
    let Some((word, text)) = after_rule(arguments.text).map(language::split_word) else { return empty_rule(arguments) };
    let [rule] = arguments.session.rules_in(arguments.line, word).map_err(|fault| arguments.locate(fault))?[..] else {
        return Err(arguments.refuse(word, "`:edit` takes one rule at a time"));
    };
    let rules = arguments.session.formula().rules();
    Ok(Some((rules.partition_point(|other| other.range().end <= rule.range().start), text)))
}

/// `text` is the rule's new text or comment.
fn edit_rule(arguments: &Arguments<'_>, place: usize, text: &str) -> ParseResult {
    let (line, session) = (arguments.line, arguments.session);
    let rule = &session.formula().rules()[place];
    if text.trim().is_empty() {
        return Ok(Command::DraftRule(place));
    }
    let within = |line: &str, start: usize| Statement::within(line, start, session.line());
    let typed = within(line, span_of(line, text).start);
    let statement = match (typed.is_blank(), typed.has_comment(), rule.template.words.comment()) {
        (true, false, _) => return Err(arguments.refuse(text.trim(), "the rule's new text is missing")),
        (true, true, _) => {
            let old = rules::edit_line(session.formula(), place);
            within(&format!("{old}  {text}"), old.len() - rule.template.words.text().len())
        }
        (false, false, Some(comment)) => within(&format!("{line}  # {comment}"), span_of(line, text).start),
        (false, ..) => typed,
    };
    Ok(Command::Change(Change::EditRule(place, Box::new(statement))))
}

pub fn edit(arguments: Arguments<'_>) -> ParseResult {
    if let Some((name, rest)) = definitions::named(&arguments)? {
        return definitions::edit(&arguments, name, rest);
    }
    if let Some(command) = declarations::edit(&arguments) {
        return command;
    }
    if let Some((place, text)) = one_rule(&arguments)? {
        return edit_rule(&arguments, place, text);
    }
    let (word, text) = language::split_word(arguments.text);
    let ids = arguments.ids(word)?;
    let [id] = ids[..] else {
        let error = arguments.refuse(word, "`:edit` takes one constraint at a time");
        return Err(match arguments.session.formula().rule_of(ids[0]) {
            Some(_) => error.help(format!("`:edit rule {}` rewrites their rule", ids[0].number())),
            None => error,
        });
    };
    if text.trim().is_empty() {
        return Ok(Command::Draft(id));
    }
    let statement = Statement::within(arguments.line, span_of(arguments.line, text).start, arguments.session.line());
    if statement.is_blank() && !statement.has_comment() {
        return Err(arguments.refuse(text.trim(), "the constraint's new text is missing"));
    }
    Ok(Command::Change(Change::Edit(id, Box::new(statement))))
}

pub fn assume(arguments: Arguments<'_>) -> ParseResult {
    Ok(Command::Change(Change::Assume(arguments.lits()?)))
}

/// A variable's name takes back either of its values, or all of its bounds.
pub fn unassume(arguments: Arguments<'_>) -> ParseResult {
    let formula = arguments.session.formula();
    let mut going = if arguments.is_empty() { formula.assumptions().to_vec() } else { to_unassume(&arguments)? };
    for lit in going.iter_mut().filter(|lit| !formula.is_assumed(**lit)) {
        if !lit.is_positive() || formula.vars.bound(*lit).is_some() || !formula.is_assumed(!*lit) {
            return Err(arguments.refuse(arguments.text, format!("{} is not assumed", spell::lit(&formula.vars, *lit))));
        }
        *lit = !*lit;
    }
    Ok(Command::Change(Change::Unassume(going)))
}

fn to_unassume(arguments: &Arguments<'_>) -> Result<Vec<Lit>, Diagnostic> {
    let (line, formula) = (arguments.line, arguments.session.formula());
    let items = assumption::items(line, arguments.text, &formula.vars);
    if !items.iter().any(|item| item.is_comparison) {
        return arguments.lits();
    }
    let mut lits = Vec::new();
    for text in items.into_iter().map(|item| &line[item.span]) {
        let Some((of, "")) = assumption::leading_variable(line, text, formula.definitions(), &formula.vars) else {
            lits.extend(language::known_lits(line, text, formula).map_err(|fault| arguments.locate(fault))?);
            continue;
        };
        let before = lits.len();
        lits.extend(formula.assumptions().iter().filter(|lit| of.bounds.indices().contains(&lit.var().index())));
        if lits.len() == before {
            return Err(arguments.refuse(text, format!("nothing is assumed of {}", language::cite(text))));
        }
    }
    Ok(lits)
}

pub fn solve(arguments: Arguments<'_>) -> ParseResult {
    ask_for_models(arguments, one_model)
}

fn one_model(mut arguments: Arguments<'_>) -> ParseResult {
    let limit = arguments.option("time-limit")?;
    let query = match (arguments.flag("first"), arguments.value("algorithm")?) {
        (true, None | Some(Algorithm::Tarjan)) => Query::FirstModel,
        (_, Some(algorithm)) => Query::ModelBy(algorithm),
        (false, None) => Query::Model,
    };
    plain(arguments, Command::Ask(query, limit))
}

pub fn explain(mut arguments: Arguments<'_>) -> ParseResult {
    let query = Query::Explain { all: arguments.flag("all"), unfold: arguments.flag("unfold") };
    ask(arguments, query)
}

pub fn fix(mut arguments: Arguments<'_>) -> ParseResult {
    let (applies, seconds) = (arguments.flag("apply"), arguments.option("time-limit")?);
    let query = FixQuery { limit: arguments.option("limit")?, keep: arguments.ids_after("keep")? };
    if applies && query.limit.is_some() {
        return Err(
            arguments.refuse(arguments.text, "`--apply` takes the cheapest fix, and does not go with `--limit`")
        );
    }
    plain(
        arguments,
        if applies { Command::FindAndApplyFix(query, seconds) } else { Command::Ask(Query::Fix(query), seconds) },
    )
}

pub fn best(arguments: Arguments<'_>) -> ParseResult {
    ask_for_models(arguments, best_model)
}

fn best_model(mut arguments: Arguments<'_>) -> ParseResult {
    let reasons = if arguments.flag("why") { Reasons::All } else { Reasons::Few };
    let aim = match (arguments.flag("max"), arguments.flag("min")) {
        (true, true) => return Err(arguments.refuse(arguments.text, "`--max` does not go with `--min`")),
        (true, false) => Some(Aim::MostTrue),
        (false, true) => Some(Aim::FewestTrue),
        (false, false) => None,
    };
    ask(arguments, Query::Best { aim, reasons })
}

pub fn why(mut arguments: Arguments<'_>) -> ParseResult {
    let session = arguments.session;
    if arguments.is_empty() && session.workspace.model().is_none() {
        return explain(arguments);
    }
    let (unfold, limit) = (arguments.switch("--unfold"), arguments.option("time-limit")?);
    let text = arguments.rest().trim_end_matches('?');
    let line = &arguments.line[..span_of(arguments.line, text).end];
    let claim = language::claim(line, text, session.line(), session.formula())?;
    Ok(Command::Ask(Query::Why { claim: Claim::typed(claim, text), unfold }, limit))
}

pub fn flip(mut arguments: Arguments<'_>) -> ParseResult {
    let applies = arguments.switch("--apply");
    let var = arguments.one_lit()?.var();
    Ok(if applies { Command::ApplyFlip(var) } else { Command::ask(Query::Flip(var)) })
}

pub fn models(arguments: Arguments<'_>) -> ParseResult {
    ask_for_models(arguments, all_models)
}

fn all_models(mut arguments: Arguments<'_>) -> ParseResult {
    let limit = arguments.option("limit")?.or_else(|| arguments.leading()).or(arguments.session.settings.models);
    ask(arguments, Query::Models { limit })
}

pub fn trace(mut arguments: Arguments<'_>) -> ParseResult {
    let limit = arguments.option("time-limit")?;
    let algorithm = arguments.value("algorithm")?.unwrap_or_default();
    plain(arguments, Command::Ask(Query::Trace(algorithm), limit))
}

pub fn graph(mut arguments: Arguments<'_>) -> ParseResult {
    if arguments.flag("cycle") {
        ask(arguments, Query::Picture(Picture::Cycle))
    } else if arguments.flag("components") {
        ask(arguments, Query::Picture(Picture::Components))
    } else if arguments.is_empty() {
        ask(arguments, Query::Picture(Picture::ByVerdict))
    } else if arguments.switch("--all") || arguments.one_lit().is_err() && arguments.flag("all") {
        // A variable that is called `all` keeps its picture.
        ask(arguments, Query::Picture(Picture::Literals))
    } else {
        Ok(Command::ask(Query::Picture(Picture::Neighbours(arguments.one_lit()?))))
    }
}

pub fn load(mut arguments: Arguments<'_>) -> ParseResult {
    let problem = arguments.option::<String>("problem")?.map(|name| problem(&name)).transpose();
    let reading = Reading {
        problem: problem.map_err(|message| arguments.refuse(arguments.text, message))?,
        format: arguments.option("format")?,
        encoding: arguments.option("encoding")?,
        case: arguments.option("case")?,
    };
    let path = arguments.path()?.ok_or_else(|| arguments.refuse(arguments.rest(), "the file's name is missing"))?;
    Ok(Command::Load(path, reading))
}

pub fn table_file(mut arguments: Arguments<'_>) -> ParseResult {
    let encoding = arguments.option("encoding")?;
    let (Some(name), Some(path)) = (arguments.leading(), arguments.path()?) else {
        return Err(arguments.refuse(arguments.text, "expected one word that names the table, and then its file"));
    };
    Ok(Command::Table(TableFile { name, path }, encoding))
}

pub fn example(arguments: Arguments<'_>) -> ParseResult {
    if arguments.is_empty() {
        return Ok(Command::Examples);
    }
    let name = arguments.rest();
    examples::find(name).map(Command::OpenExample).map_err(|why| {
        let replacement = language::closest(name, examples::ALL.iter().map(|it| it.name)).map(Into::into);
        arguments.locate(Fault { replacement, ..Fault::on(arguments.line, name, why).help("`:example` lists them") })
    })
}

pub fn tour(mut arguments: Arguments<'_>) -> ParseResult {
    let command = if arguments.flag("stop") { Command::StopTour } else { Command::StartTour };
    plain(arguments, command)
}
