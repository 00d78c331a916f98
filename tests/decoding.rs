//! Guessed and named encodings, padded archives, and the formats and comments of other solvers.

mod common;

use common::{assert_has, texts};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, IBM866, ISO_8859_2, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1257,
};
use twosat::Solver;

fn read(bytes: impl AsRef<[u8]>) -> Result<(Solver, String), String> {
    let mut solver = Solver::new();
    let notes = solver.read(bytes.as_ref()).map_err(|error| error.to_string())?;
    Ok((solver, notes.join("\n")))
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read(bytes).expect_err("it was read")
}

fn encode(page: &'static Encoding, text: &str) -> Vec<u8> {
    let (bytes, _, has_losses) = page.encode(text);
    assert!(!has_losses, "{} lacks some of {text}", page.name());
    bytes.into_owned()
}

const DOUBT: &str = "other operators";

#[test]
fn operators_stay_operators_whatever_the_comments_and_names() {
    let western = ["¬p | q\np", "a\n¬a", "¬rain -> dry", "(a + ¬b)·(b + c)", "¬W\n¬W -> W\n¬W", "¬W | ¬a\nW"];
    let eastern = ["p ∨ q\np → r", "a∧b", "(p∨q)∧(q→r)", "W → a\nW∨a"];
    let negated = ["a\n￢a", "￢p∨q", "￢W → a\nW"];
    let pages: [(&Encoding, &[&str], &[&str]); 14] = [
        (WINDOWS_1252, &["naïve", "été", "Größe", "señor", "þú", "à", "crème_brûlée"], &western),
        (WINDOWS_1250, &["żółw", "příliš", "tűzoltó", "łąka"], &western),
        (WINDOWS_1251, &["да", "дождь", "мокрая_дорога", "НОЧЬ"], &western),
        (WINDOWS_1253, &["βροχή", "ναι"], &western),
        (WINDOWS_1254, &["yağmur", "ışık"], &western),
        (WINDOWS_1257, &["žąsis", "lietū"], &western),
        (SHIFT_JIS, &["雨", "あめがふる", "表示"], &eastern),
        (SHIFT_JIS, &["雨", "あめがふる"], &negated),
        (EUC_JP, &["雨", "あめがふる"], &eastern),
        (GBK, &["雨", "今天下雨", "行走"], &eastern),
        (EUC_KR, &["비", "오늘은비가온다"], &eastern),
        (EUC_KR, &["비", "우산"], &negated),
        (BIG5, &["雨", "今天下雨"], &["p → q", "W→a\nW"]),
        (GBK, &["雨"], &["（p | q），r"]),
    ];
    let mut wrong = Vec::new();
    for (page, words, formulas) in pages {
        for (word, formula) in words.iter().flat_map(|word| formulas.iter().map(move |formula| (word, formula))) {
            let commented = format!("{}  # {word}\n", formula.replace('W', "w"));
            let is_named = formula.contains('W');
            for text in [Some(commented), is_named.then(|| formula.replace('W', word))].into_iter().flatten() {
                let meant = read(&text).unwrap().0.count().to_u128();
                let found = read(encode(page, &text)).map(|(solver, notes)| (solver.count().to_u128(), notes));
                let is_sure = |notes: &str| !notes.contains(DOUBT) || !text.contains('#');
                if !found.as_ref().is_ok_and(|(count, notes)| *count == meant && is_sure(notes)) {
                    wrong.push(format!("{} {text:?}: {found:?}", page.name()));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn letters_stay_letters() {
    for (page, text) in [
        (WINDOWS_1251, "НОЧЬ -> темно_на_улице"),
        (WINDOWS_1251, "¬дождь -> сухая_дорога"),
        (IBM866, "мы -> хорошая_погода"),
        (KOI8_R, "завтра_выходной -> хорошая_погода"),
        (BIG5, "是 -> 今天下雨了我們不出門"),
        (GBK, "行走 -> 今天没有下雨"),
        (SHIFT_JIS, "夜 -> あめがふる"),
    ] {
        let (solver, notes) = read(encode(page, text)).unwrap();
        assert_eq!(texts(&solver), [text]);
        assert!(!notes.contains(DOUBT), "{text}: {notes}");
    }
}

#[test]
fn a_byte_that_may_be_a_letter_or_an_operator_gets_a_warning() {
    let (_, notes) = read(encode(ISO_8859_2, "Źródło -> woda  # płynie stąd świeża woda")).unwrap();
    assert_has(&notes, DOUBT);
    assert_has(&notes, "ISO-8859-2");
}

#[cfg(feature = "cli")]
#[test]
fn a_named_encoding_is_never_guessed_and_has_its_usual_names() {
    let home = common::program::Home::new();
    home.run(&["solve", "--encoding", "utf-8"], b"a\n\xaca\n").assert_refused("not valid UTF-8");
    for (page, word, names) in [
        (EUC_KR, "똠", &["cp949", "MS949", "euc_kr"][..]),
        (SHIFT_JIS, "雨", &["cp932", "Shift-JIS", "932"]),
        (GBK, "雨", &["cp936"]),
        (BIG5, "雨", &["cp950"]),
        (WINDOWS_1252, "é", &["latin-1", "latin_1", "ISO8859_1", "win1252", "cp-1252"]),
    ] {
        for name in names {
            assert_eq!(
                home.run(&["forced", "--json", "--encoding", name], encode(page, word)).last()["forced"][0],
                word
            );
        }
    }
}

#[test]
fn archives_may_be_padded_with_zeros_and_damage_gets_plain_words() {
    for (kind, bytes) in [
        ("gzip", &include_bytes!("fixtures/two-members.cnf.gz")[..]),
        ("xz", include_bytes!("fixtures/two-members.cnf.xz")),
        ("bzip2", include_bytes!("fixtures/two-members.cnf.bz2")),
        ("zstd", include_bytes!("fixtures/two-members.cnf.zst")),
    ] {
        for zeros in [1, 3, 4, 511, 10240] {
            assert_eq!(texts(&read([bytes, &vec![0; zeros]].concat()).unwrap().0), ["-1 2", "-2 -3", "1"], "{kind}");
        }
        let damaged = format!("this {kind} file is damaged or cut short");
        assert_eq!(refusal([bytes, b"\0\0\0\0more"].concat()), damaged);
        assert_eq!(refusal([&bytes[..20], &[0; 512]].concat()), damaged);
        for at in 8..bytes.len() {
            let mut changed = bytes.to_vec();
            changed[at] ^= 0x55;
            let error = read(changed).err().unwrap_or_default();
            assert!(!error.contains(['{', '(']), "{error}");
        }
    }
    assert_has(&refusal(b"\x28\xb5\x2f\xfd\x00\xa8\x01\0\0"), "needs a window of 2048 MiB, and the limit is 128 MiB");
}

#[test]
fn a_wide_dimacs_clause_is_read_if_it_is_always_true() {
    for clause in ["1 -1 2 0", "2 3 1 4 -3 0", "1 1 2 3 4 -4", "1 2\n3 -1 0"] {
        let (solver, notes) = read(format!("p cnf 4 1\n{clause}\n")).unwrap();
        assert_eq!((solver.count().to_u128(), notes.as_str()), (Some(16), ""), "{clause}");
    }
    assert_eq!(read("p cnf 2 1\n1 2 2 1 2 0\n").unwrap().0.count().to_u128(), Some(3));
    assert_has(&refusal("p cnf 4 1\n1 2 3 3 -4 0\n"), "beyond 2-SAT");
    assert_has(&refusal("p cnf 3 2\n1 2\n-1 3 0\n"), "is the `0` missing");
}

#[test]
fn other_solvers_formats_are_named_in_one_sentence() {
    for (text, what) in [
        ("(assert a)", "SMT-LIB"),
        ("; two rules of ours\n(set-logic QF_UF)\n(declare-const a Bool)\n", "SMT-LIB"),
        ("(assert (or a (not b)))\n(check-sat)\n", "SMT-LIB"),
        ("c made today\np inccnf\n1 2 0\na 1 0\n", "incremental"),
        ("p cnf 2 2\nx1 2 0\nx-1 2 0\n", "XOR"),
        ("p cnf 3 2\n1 2 0\nx -1 2 3 0\n", "XOR"),
    ] {
        let error = refusal(text);
        assert_has(&error, what);
        assert_eq!(error.matches("line ").count(), 1, "{error}");
    }
    for statement in ["(assert | b)", "(assert or b)", "(assert )", "(assert v (b))", "x1 = 0"] {
        assert!(read(statement).is_ok(), "{statement}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn only_counts_and_lists_of_models_say_that_projection_and_weights_are_ignored() {
    let home = common::program::Home::new();
    let said = |command, file: &str| home.run(&[command], file).err;
    for (comment, what) in
        [("c ind 1 0", "projection"), ("c p show 2 0", "projection"), ("c p weight -1 0.3 0", "weights")]
    {
        for file in [format!("{comment}\np cnf 2 1\n1 2 0\n"), format!("p cnf 2 1\n1 2 0\n{comment}\n")] {
            assert_has(&said("count", &file), what);
            assert_has(&said("models", &file), what);
            home.run(&["count", "--strict"], &file).assert_refused(what);
            assert_eq!(said("solve", &file) + &said("forced", &file), "");
        }
    }
    for comment in ["c ind 1 0\nc ind 2 0", "c independent of 1", "c show this to 2 people", "c weights are not used"] {
        assert_eq!(said("count", &format!("{comment}\np cnf 2 1\n1 2 0\n")), "");
    }
}
