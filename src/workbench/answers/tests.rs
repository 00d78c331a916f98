//! Random formulas and assignments, in every spelling, against the plain meaning of the constraints.

use fastrand::Rng;

use super::{Finding, read};
use crate::workbench::session::{Document, Session, Settings};

fn session(text: &str) -> Session {
    let mut session = Session::new(Settings::SCRIPT);
    assert!(session.load(Document::pasted(text)).reply.is_ok(), "{text}");
    session
}

fn check(session: &Session, answer: &str) -> Finding {
    Finding::new(read(answer, &session.formula().vars), session.workspace())
}

/// The lines of the broken constraints, and of the broken wishes.
fn broken(session: &Session, answer: &str) -> [Vec<u32>; 2] {
    match check(session, answer) {
        Finding::Model(_, it) => [it.constraints, it.wishes]
            .map(|ids| ids.iter().map(|&id| session.formula().get(id).unwrap().origin.line.0).collect()),
        other => panic!("{answer:?} gave {other:?}"),
    }
}

fn spellings(values: &[bool]) -> Vec<String> {
    let each = |separator: &str, word: &dyn Fn(usize, bool) -> String| {
        values.iter().zip(1..).map(|(&value, number)| word(number, value)).collect::<Vec<_>>().join(separator)
    };
    let signed = |number, value| format!("{}{number}", if value { "" } else { "-" });
    let digit = |_, value| u8::from(value).to_string();
    let object = each(", ", &|number, value| format!("\"x{number}\": {value}"));
    vec![
        format!("c by hand\ns SATISFIABLE\nv {} 0\n", each("\nv ", &signed)),
        format!("SAT\r\n{} 0\r\n", each(" ", &signed)),
        format!("[{}]", each(", ", &signed)),
        each(" ", &digit),
        each("", &digit),
        format!("o 3\ns OPTIMUM FOUND\nv {}", each("", &digit)),
        each(" ", &|_, value| if value { "+" } else { "-" }.into()),
        each(" ", &|number, value| format!("{}x{number}", if value { "" } else { "¬" })),
        each("\n", &|number, value| format!("x{number} = {value}  # why")),
        format!("{{{object}}}"),
        format!("{{\"status\": \"sat\", \"model\": {{{object}}}}}"),
        format!("variable,value\n{}", each("\n", &|number, value| format!("x{number},{value}"))),
    ]
}

#[test]
fn every_spelling_breaks_the_lines_that_its_values_break() {
    let mut rng = Rng::with_seed(16);
    let mut verdicts = [0; 2];
    for _ in 0..150 {
        let count = rng.usize(1..=10);
        // Each row says that at most one of its literals holds: two make a clause, and seven need helpers.
        let mut rows: Vec<(bool, Vec<(usize, bool)>)> = Vec::new();
        for _ in 0..rng.usize(..=2 * count) {
            let mut vars: Vec<usize> = (0..count).collect();
            rng.shuffle(&mut vars);
            vars.truncate(if rng.u8(..4) == 0 { 8 } else { 2 });
            rows.push((rng.u8(..4) == 0, vars.into_iter().map(|var| (var, rng.u8(..5) > 0)).collect()));
        }
        let lit = |&(var, sign): &(usize, bool)| format!("{}x{}", if sign { "" } else { "!" }, var + 1);
        let line = |(is_wish, lits): &(bool, Vec<_>)| {
            let lits: Vec<_> = lits.iter().map(lit).collect();
            format!("{}atmost(1, {})\n", if *is_wish { "prefer " } else { "" }, lits.join(", "))
        };
        let mentions = (1..=count).map(|number| format!("x{number} | !x{number}\n"));
        let session = session(&rows.iter().map(line).chain(mentions).collect::<String>());
        let expected = |values: &[bool], wishes: bool| -> Vec<u32> {
            let fails = |lits: &[(usize, bool)]| lits.iter().filter(|&&(var, sign)| values[var] == sign).count() > 1;
            rows.iter().zip(1..).filter(|(row, _)| row.0 == wishes && fails(&row.1)).map(|(_, line)| line).collect()
        };
        let values: Vec<bool> = (0..count).map(|_| rng.u8(..4) == 0).collect();
        for answer in spellings(&values) {
            assert_eq!(broken(&session, &answer), [expected(&values, false), expected(&values, true)], "{answer}");
            assert_eq!(check(&session, &answer).is_right(), expected(&values, false).is_empty());
            // No part of an answer may panic.
            let cut: String = answer.chars().filter(|_| rng.u8(..8) > 0).collect();
            check(&session, &cut);
        }
        verdicts[usize::from(expected(&values, false).is_empty())] += 1;
        let all = (0..1 << count).map(|code| (0..count).map(|var| code >> var & 1 == 1).collect::<Vec<_>>());
        let has_model = all.into_iter().any(|values| expected(&values, false).is_empty());
        assert_eq!(check(&session, "s UNSATISFIABLE").is_right(), !has_model);
    }
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn ordered_variables_take_values() {
    let session = session("math in {mon, tue, wed}\nn in {-1, 3, 7}\nmath >= tue\nn <= 3\n");
    for (day, n) in ["mon", "tue", "wed"].into_iter().flat_map(|day| [-1, 3, 7].map(|n| (day, n))) {
        let lines: Vec<u32> = [(day == "mon").then_some(3), (n == 7).then_some(4)].into_iter().flatten().collect();
        for answer in [format!("n = {n}, math={day}"), format!(r#"{{"math": "{day}", "n": {n}}}"#)] {
            assert_eq!(broken(&session, &answer)[0], lines);
        }
    }
}

#[test]
fn a_faulty_answer_gets_its_cause_and_place() {
    let session = session("day in {mon, tue}\nrain | wet\nx1 | rain\n");
    for (answer, cause, place) in [
        ("", "is empty", None),
        ("SAT", "gives no values", None),
        ("rain 1", "no value for `day` and `wet`", None),
        ("rain\n  !rain", "already given `rain` another value", Some((2, 3))),
        ("day=mon day=tue", "already given `day` another value", Some((1, 13))),
        ("day=sun", "`sun` is no value of `day`, which is mon or tue", Some((1, 5))),
        ("rain=2", "true or false", Some((1, 6))),
        ("rain day", "`day` needs a value", Some((1, 6))),
        ("rain =", "`=` needs", Some((1, 6))),
        ("rian", "no variable `rian`", Some((1, 1))),
        ("1 -99", "no variable `99`", Some((1, 3))),
        ("1 0 rain", "after its closing 0", Some((1, 5))),
        ("1 0 1 1", "need names", Some((1, 1))),
        ("1 -2 3 -4 5 6", "give `day` no one value", None),
        ("UNSAT\nrain", "yet goes on", Some((2, 1))),
        ("SAT\nUNSAT", "the opposite", Some((2, 1))),
        ("s UNKNOWN", "does not know", Some((1, 1))),
        (r#"{"rain": true, "rain": false}"#, "another value", Some((1, 16))),
        ("{\"rain\":\n tru}", "not JSON", Some((2, 5))),
        ("variable,value\r\nrain,true\r\nwet,maybe\r\n", "`maybe` is no value", Some((3, 1))),
    ] {
        let Finding::Unreadable(fault) = check(&session, answer) else { panic!("{answer:?} was read") };
        assert!(fault.message.contains(cause), "{answer:?}: {}", fault.message);
        assert_eq!(fault.place.map(|place| (place.line.0, place.column)), place, "{answer:?}");
    }
}
