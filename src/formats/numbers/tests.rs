//! Compares the tuned reader of number files with the plain one.

use fastrand::Rng;

use super::{Gap, Layout, LineParser, tuned};
use crate::formats::reader::{FileReader, Format};
use crate::language::{Diagnostic, clean, spell};
use crate::logic::{Formula, Signal, SourceId};

type Messages = Result<(Format, Vec<Diagnostic>), Vec<Diagnostic>>;

/// The messages, the number of variables, and all about each constraint.
fn read(text: &str, line_parser: LineParser) -> (Messages, usize, Vec<String>) {
    let (mut formula, signal) = (Formula::default(), Signal::default());
    let messages =
        FileReader { line_parser, ..FileReader::new(&mut formula, SourceId::UNNAMED, &signal) }.read(text, None);
    let vars = &formula.vars;
    let constraints = formula.constraints().map(|it| {
        let clauses = spell::clauses(vars, it.clauses);
        format!("{} {} {} {:?} {clauses}", it.id, it.origin.line, spell::text(vars, &it), it.comment())
    });
    (messages, vars.shown_count(), constraints.collect())
}

fn number_file(rng: &mut Rng) -> String {
    let (count, end) = (rng.usize(1..40), ["\n", "\r\n"][rng.usize(..2)]);
    let (mut text, zero, digits) = match rng.u8(..6) {
        0 => (format!("p cnf 999 {count}{end}"), " 0", 3),
        1 => (format!("p cnf 9 {count}{end}"), "", 9),
        2 => (format!("999 {count}{end}"), "", 3),
        3 => (String::new(), " 0", 9),
        4 => (String::new(), "", 2),
        _ => (String::new(), "", 9),
    };
    const GAPS: [&str; 10] =
        [" ", " ", "\t", ",", ";", ", ", " \t ", "        ,", ";         ", "                    "];
    let (mut gaps, is_ragged) = ([" "; 4], rng.u8(..3) == 0);
    for line in 0..count {
        if line == 0 || is_ragged {
            gaps = [0.3, 1.0, 1.0, 0.3].map(|share| if rng.f64() < share { GAPS[rng.usize(..GAPS.len())] } else { "" });
        }
        let mut number = || {
            let bound = 10i32.pow(rng.u32(1..=digits));
            rng.i32(1..bound) * if rng.bool() { 1 } else { -1 }
        };
        let [lead, gap, last_gap, trail] = gaps;
        text += &format!("{lead}{}{gap}{}{}{trail}{end}", number(), number(), zero.replace(' ', last_gap));
    }
    text
}

#[test]
fn the_tuned_reader_reads_what_the_plain_one_does() {
    const PIECES: [&str; 18] = [
        "", "", "0", " 0", "-", "+", " ", "\t", "\n", "\r\n", "\nc x\n", "\n%\n", " # y", ",", "7", "é", ":", "\n5 5\n",
    ];
    let mut accepted = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = number_file(rng);
        for _ in 0..rng.usize(..4) {
            // The header stays, since a slip there may declare millions of variables.
            let at = rng.usize(text.find('\n').map_or(0, |at| at + 1)..=text.len());
            let end = at + rng.usize(..2);
            if text.get(at..end).is_some() {
                text.replace_range(at..end, PIECES[rng.usize(..PIECES.len())]);
            }
        }
        let text = clean(&text);
        let tuned = read(&text, LineParser::Tuned);
        assert_eq!(tuned, read(&text, LineParser::Plain), "{text:?}");
        accepted += usize::from(tuned.0.is_ok());
    }
    assert!((1000..2900).contains(&accepted), "{accepted} files were accepted");
}

#[test]
fn ordinary_lines_take_the_tuned_reader() {
    for (line, numbers, gap, is_closed) in [
        ("1 -2\n", "1 -2", Gap::Blank, false),
        ("1,-2\r\n", "1,-2", Gap::Punctuated, false),
        ("-1; 2;0;\n", "-1; 2", Gap::Punctuated, true),
        ("          -1\t       2\t0 \r\n", "-1\t       2", Gap::Any, true),
    ] {
        let (text, mut read) = (line.repeat(100), Vec::new());
        tuned::read(text.as_bytes(), Layout { gap, is_closed }, |_, span| read.push(&text[span]));
        assert!(read.len() > 80 && read.iter().all(|it| *it == numbers), "{line:?}");
    }
}

#[test]
fn more_lines_with_commas_than_one_run_holds_keep_their_clauses() {
    use crate::logic::{Formula, RunDraft, Signal, SourceId};

    let (count, mut formula) = (RunDraft::BYTES, Formula::default());
    crate::formats::read(&"1,2\n".repeat(count), None, SourceId::UNNAMED, &mut formula, &Signal::default()).unwrap();
    assert_eq!(formula.constraints().filter(|constraint| constraint.clauses.len() == 1).count(), count);
}
