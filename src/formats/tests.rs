//! Compares the tuned reader of named lines with the plain one.

use fastrand::Rng;

use super::numbers::LineParser;
use super::reader::FileReader;
use crate::language::{Context, UsualLines, spell};
use crate::logic::{ConstraintId, Formula, Line, Signal, SourceId, Var};

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "b", "c", "p", "q", "s", "c_1", "svc_1", "pvq", "ab", "abvab", "svg", "g", "f", "F", "T", "yes", "no", "kb", "x1",
    "x_1", "x2", "x0", "x1vx2", "v", "V", "must", "weight", "same", "in", "n", "up[n]", "up[1,2]", "ui.dark", "h[0].up",
    "Equivalent[a,b]", "v[1]", "not[a]", "é", "\"-a\"", "\"and\"", "atmost", "rain",
    "a_name_that_is_so_long_that_two_of_its_kind_fill_all_of_a_window", "up[1]b", "2b", "b\u{1}",
];
#[rustfmt::skip]
const PATTERNS: &[&str] = &[
    "@", "!@", "@ -> @", "@ -> !@", "¬@ ∨ @", "(@ | @)", "!(@ & @)", "@ != @", "@ = @", "@ = (@)", "@ <-> @;", "@ v @",
    "not @ or @", "@ & @", "@, @", "@ |- @", "(@) (@)", "-@\t+  @'", "  @ xor @", "| @", "@ ->", "prefer @", "Or(@, @)",
    "@ := @", "@ | @ weight 2", "", "@                    -> @", "@  @", "@ <- @", "not not not not not @", "@ / @",
    "(+@)", "(@ ^ @)",
];
const OTHERS: &[&str] = &[
    "# a heading",
    "  // aside ",
    "1 -2",
    ":off 2",
    ":assume job_1",
    ":order job_3 job_2",
    ":declare job_4 x2",
    "let n = 2",
    ":whole",
    ":off above",
    "for i in 1..2:\n  up[i]",
    "d in 1..2",
];

pub fn file(rng: &mut Rng) -> String {
    let pick = |rng: &mut Rng, all: &[&'static str], most: usize| {
        Vec::from_iter((0..rng.usize(1..=most)).map(|_| all[rng.usize(..all.len())]))
    };
    let (names, patterns, end) = (pick(rng, NAMES, 6), pick(rng, PATTERNS, 3), ["\n", "\r\n"][rng.usize(..2)]);
    let (mut text, most) = (String::new(), if rng.u8(..20) == 0 { 200 } else { 12 });
    for _ in 0..rng.usize(2..most) {
        let pattern =
            if rng.u8(..12) == 0 { OTHERS[rng.usize(..OTHERS.len())] } else { patterns[rng.usize(..patterns.len())] };
        for c in pattern.chars() {
            match c {
                '@' if rng.bool() => text += names[rng.usize(..names.len())],
                '@' => text += &format!("job_{}", rng.u8(..40)),
                c => text.push(c),
            }
        }
        text.extend([["", "", "  # why: é ", "// it", " #"][rng.usize(..5)], end]);
    }
    text
}

/// All that can be seen of a formula.
fn describe(formula: &Formula) -> Vec<String> {
    let vars = &formula.vars;
    let constraints = formula.constraints().map(|it| {
        format!(
            "{} {:?} {} {} {:?} {:?}",
            it.id,
            it.state,
            it.origin.line,
            spell::text(vars, &it),
            it.comment(),
            it.clauses
        )
    });
    let names = (0..vars.slots()).map(Var::from_index).map(|var| format!("{} {}", vars.name(var), vars.is_shown(var)));
    constraints.chain(names).collect()
}

#[test]
fn the_tuned_reader_reads_what_the_plain_one_does() {
    let mut accepted = 0;
    for seed in 0..2000 {
        let text = file(&mut Rng::with_seed(seed));
        let [tuned, plain] = [LineParser::Tuned, LineParser::Plain].map(|line_parser| {
            let (mut formula, signal) = (Formula::default(), Signal::default());
            let reader = FileReader::new(&mut formula, SourceId::UNNAMED, &signal);
            #[cfg(feature = "cli")]
            let mut survey = super::reader::Survey::default();
            #[cfg(feature = "cli")]
            let reader = FileReader { survey: Some(&mut survey), ..reader };
            let messages = FileReader { line_parser, is_read_alone: true, ..reader }.read(&text, None);
            #[cfg(feature = "cli")]
            let messages = (messages, formula.remarks().to_vec(), survey.edition, survey.long_statements);
            (describe(&formula), messages)
        });
        assert_eq!(tuned, plain, "{text}");
        accepted += usize::from(!tuned.0.is_empty());
    }
    assert!(accepted > 1000, "{accepted} files were accepted");
}

#[test]
fn it_reads_all_but_the_last_of_the_usual_lines() {
    let text = "svc_12 -> !feature_9  # rule 7\n\n# more\n(¬a ∨ up[1])\r\nui.dark != a\nnot a\n| b\n";
    let (mut formula, mut context) = (Formula::default(), Context::default());
    let left = UsualLines::default().read((Line::FIRST, text), &mut context, &mut formula, (SourceId::UNNAMED, None));
    assert_eq!(left.ok(), Some((Line(6), "not a\n| b\n")));
    let second = formula.get(ConstraintId::from_index(1)).unwrap();
    assert_eq!((second.origin.line, &*spell::text(&formula.vars, &second)), (Line(4), "¬a ∨ up[1]"));
}
