//! Files as people bring them: formats, headers, encodings, compression, and what is no formula at all.

mod common;

use common::{assert_has, solver, strings, texts};
use twosat::Solver;

/// Each holds the same DIMACS file, packed in two halves.
const PACKED: [(&str, &[u8]); 4] = [
    ("gzip", include_bytes!("fixtures/two-members.cnf.gz")),
    ("xz", include_bytes!("fixtures/two-members.cnf.xz")),
    ("bzip2", include_bytes!("fixtures/two-members.cnf.bz2")),
    ("zstd", include_bytes!("fixtures/two-members.cnf.zst")),
];

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> (Solver, String) {
    let mut solver = Solver::new();
    let notes = solver.read(bytes.as_ref()).unwrap();
    (solver, notes.join("\n"))
}

/// Checks the constraints and a part of the notes. An empty `note` means that there are none.
#[track_caller]
fn assert_reads(file: impl AsRef<[u8]>, constraints: &[&str], note: &str) {
    let (solver, notes) = read(file);
    assert_eq!(texts(&solver), constraints);
    assert_eq!(notes.is_empty(), note.is_empty(), "{notes}");
    assert_has(&notes, note);
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> twosat::Error {
    Solver::new().read(bytes.as_ref()).unwrap_err()
}

#[test]
fn a_file_that_may_be_cut_short_or_hold_several_cases_gets_a_word() {
    assert_reads("p cnf 2 2\n-1 0\n1", &["-1", "1"], "cut short");
    assert_reads("2 1\n1 2\n3 1\n-1 3\n", &["2 1", "1 2", "3 1", "-1 3"], "several cases");
    assert_reads("2 1\n1 2\n3 2\n-1 3\n", &["2 1", "1 2", "3 2", "-1 3"], "");
}

#[test]
fn dimacs_reads_with_all_its_habits() {
    for file in [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c made today\n\ncomment\nP  CNF\t3 2\nC more\n 1  -2  0 \n3 0",
        "p cnf 3 2\n1 -2 0 3 0\n",
        "p cnf 3 2\n1\nc between\n-2\n0\n3\n0\n",
        "p cnf 3 2\n1 -2 0\n3\n",
        "p cnf 3 2\n1 -2\n3\n",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n",
        "p cnf 3 2\n1 -2 1 0\n3 0 c forced\n",
    ] {
        assert_reads(file, &["1 -2", "3"], "");
    }
    assert!(!read("p cnf 1 2\n1 0\n0\n").0.is_satisfiable());
    assert_eq!(read("p cnf 5 1\n1 2 0\n").0.count().to_u128(), Some(24));
    assert_reads("p cnf 2 7\n1 2 0\n", &["1 2"], "promises 7 clauses");
    assert_reads("p cnf 2 1\n1 8 0\n", &["1 8"], "variable 8 is used");
    assert_has(refusal("p cnf 2\n1 2 0\n").message(), "lacks the number of clauses");
    assert_has(refusal("p cnf 2 1\n1 2 0\np cnf 2 1\n").message(), "a second header");
}

#[test]
fn a_first_line_is_a_header_when_the_rest_agrees() {
    assert_reads("5 2\n1 -2\n2 3\n", &["1 -2", "2 3"], "read as a header of 5 variables and 2 clauses");
    assert_eq!(read("5 2\n1 -2\n2 3\n").0.count().to_u128(), Some(16));
    assert_reads("2\n1 -2\n2 1\n", &["1 -2", "2 1"], "read as a header");
    assert_reads("5 3\n1 -2\n2 3\n", &["5 3", "1 -2", "2 3"], "the clause x5 ∨ x3; it could be a header");
    assert_reads("2 2\n1 -2\n2 3\n", &["2 2", "1 -2", "2 3"], "");
    assert_reads("-5 2\n1 -2\n2 3\n", &["-5 2", "1 -2", "2 3"], "");
    assert_reads("1\n-1\n", &["1", "-1"], "");
    assert_eq!(texts(&solver("5 2\n1 -2\n2 3\n")), ["5 2", "1 -2", "2 3"]);
}

#[cfg(feature = "cli")]
#[test]
fn the_content_decides_the_format_unless_it_is_named() {
    let home = common::program::Home::new();
    let constraints = |arguments: &[&str], input| home.run(&[&["count", "--json"], arguments].concat(), input).last();
    home.write("misnamed.cnf", "p | q\n");
    assert_eq!(constraints(&["misnamed.cnf"], "")["count"], "3");
    assert_eq!(constraints(&[], "2 1\n1 2\n")["constraints"], 1);
    assert_eq!(constraints(&["--format", "text"], "2 1\n1 2\n")["constraints"], 2);
    assert_eq!(constraints(&["-e", "2 1\n1 2"], "")["constraints"], 2);
    assert_eq!(constraints(&["--format", "counted"], "2 9\n1 2\n")["constraints"], 1);
    assert_eq!(home.script("2 1\n1 2\n").last()["constraints"], 2);
    home.run(&["solve", "--format", "dimacs"], "1 2\n").assert_refused("header is missing");
    home.run(&["solve", "."], "").assert_refused("a folder");
    home.run(&["solve", "misnamd.cnf"], "").assert_refused("did you mean `misnamed.cnf`?");
    assert_eq!(home.run(&["forced", "--json", "--encoding", "koi8-r"], b"\xc4\xc1").last()["forced"][0], "да");
}

#[test]
fn among_numbers_a_c_line_is_a_comment_only_if_it_is_no_statement() {
    assert_reads("c two clauses\n-1 2\n-2 3\n", &["-1 2", "-2 3"], "");
    assert_reads("c -> x1\n-1 2\n", &["c -> x1", "-1 2"], "");
}

#[test]
fn encodings_line_ends_and_invisible_characters_read_like_the_clean_file() {
    for clean in ["p cnf 3 2\n1 -2 0\n3 0\n", "3 2\n1 -2\n2 3\n", "-1 2\n3 1\n", "été -> ¬눈 # für\n눈 | x\n"] {
        let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
            [mark, clean].concat().encode_utf16().flat_map(unit).collect()
        };
        let respelled = [
            format!("\u{feff}{clean}"),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', "\r\r\n"),
            clean.replace('\n', "\u{2028}"),
            clean.replace(' ', "\u{a0}"),
            clean.replace(' ', "\u{200b} \u{200d}"),
            clean.trim_end().into(),
            format!("{clean}\u{1a}"),
        ];
        let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
        let wide = [utf16("\u{feff}", little), utf16("\u{feff}", big), utf16("", little), utf16("", big)];
        let content = |(solver, notes): (Solver, String)| (solver.constraints().collect::<Vec<_>>(), notes);
        for bytes in respelled.map(String::into_bytes).into_iter().chain(wide) {
            assert_eq!(content(read(&bytes)), content(read(clean)), "{bytes:?}");
        }
    }
}

#[test]
fn a_legacy_code_page_is_detected_with_a_notice() {
    for (encoding, text) in [
        (encoding_rs::WINDOWS_1252, "¬fenêtre | école_fermée"),
        (encoding_rs::WINDOWS_1251, "сегодня_дождь -> мокрая_дорога"),
        (encoding_rs::EUC_KR, "오늘은비가온다 -> 우산을가져간다"),
        (encoding_rs::SHIFT_JIS, "あめがふる -> かさをもっていく"),
    ] {
        assert_reads(encoding.encode(text).0, &[text], encoding.name());
    }
    assert_has(&refusal(b"p | q\nr \x81\n").to_string(), "not UTF-8");
}

#[test]
fn compressed_files_are_read_to_their_last_member() {
    for (kind, bytes) in PACKED {
        assert_reads(bytes, &["-1 2", "-2 -3", "1"], "");
        assert_has(refusal(&bytes[..bytes.len() - 6]).message(), &format!("this {kind} file is damaged or cut short"));
    }
}

#[test]
fn a_foreign_file_gets_one_sentence() {
    for (bytes, what) in [
        (&b"p cnf 3 3\n1 2 3 0\n-1 2 3 0\n1 -2 3 0\n"[..], "3-CNF"),
        (b"p cnf 2 2\nh 1 2 0\n3 -1 0\n", "weighted"),
        (b"p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "quantified"),
        (b"p edge 2 1\ne 1 2\n", "`edge`"),
        (b"%PDF-1.4\n%\xe2\xe3\n", "PDF"),
        (b"PK\x03\x04\x14\0", "ZIP"),
        (b"<!DOCTYPE html>\n<p>\n", "web page"),
        (b"\x01\0\0\x02\x03\xf0\0\0\x07\x08", "binary data"),
    ] {
        let error = refusal(bytes);
        assert_has(error.message(), what);
        assert!(!error.to_string().contains("error: "), "{error}");
    }
}

#[test]
fn an_empty_file_gets_a_warning() {
    assert_reads("", &[], "this input is empty");
    assert_reads("\u{feff}\r\n", &[], "this input is empty");
}

#[test]
fn a_file_loads_whole_or_not_at_all_and_shows_twenty_errors() {
    for (start, good, bad) in [("fresh\n", "kept | new\n", "p q\n"), ("p cnf 9 60\n", "1 2 0\n", "1 ? 0\n")] {
        let mut solver = solver("kept");
        let error = solver.read([start, &[good, bad].concat().repeat(30)].concat().as_bytes()).unwrap_err();
        let shown = error.to_string();
        let lines: Vec<usize> = (1..70).filter(|line| shown.contains(&format!("line {line},"))).collect();
        assert_eq!(lines, (3..=41).step_by(2).collect::<Vec<usize>>());
        assert_eq!(strings(solver.model().unwrap().literals()), ["kept"]);
        assert_eq!(solver.add("next").unwrap()[0].number(), 2);
    }
}

#[test]
fn a_file_may_switch_and_assume_but_not_reach_other_files() {
    let mut solver = solver("first");
    solver.read("p -> q\n!q\n:off 2\n:assume p\n".as_bytes()).unwrap();
    assert_eq!(solver.constraints().map(|it| it.enabled).collect::<Vec<bool>>(), [true, true, false]);
    assert_eq!(solver.model().unwrap().value("q"), Some(true));
    for command in [":load other", ":save other", ":export svg other"] {
        assert_has(refusal(format!("p\n{command}\n")).message(), "a file cannot run");
    }
}
