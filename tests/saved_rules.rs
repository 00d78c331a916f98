//! Rules, `let`s and tables in saved files, and on reload.
#![cfg(feature = "cli")]

mod common;

use common::pick;
use common::program::Home;
use fastrand::Rng;

/// Runs a script that must not fail, and returns all that it printed.
fn run(home: &Home, script: &str) -> String {
    let ran = home.script(script);
    assert!(ran.replies().iter().all(|reply| reply.get("error").is_none()), "{script}\n{}{}", ran.out, ran.err);
    ran.out + &ran.err
}

/// The session's text after the script, without its first line.
fn saved_after(home: &Home, script: &str) -> String {
    run(home, &format!("{script}\n:save! out\n"));
    home.read("out").replace("# twosat session, format 2\n", "")
}

/// Loads `before`, makes the changes, takes in `after` as the file's new text, and saves into it.
/// Returns the file and the reload's reply and notices.
fn reloaded(before: &str, changes: &str, after: &str) -> (String, String) {
    let home = Home::new();
    home.write("f", before);
    let mut talk = home.talk_with_errors_to(&[], std::fs::File::create(home.path("notes")).unwrap().into());
    for line in format!(":load f\n{changes}").lines() {
        let reply = talk.ask(line);
        assert!(reply.get("error").is_none(), "{line}: {reply}");
    }
    home.write("f", after);
    let reply = talk.ask(":reload");
    talk.ask(":save");
    (home.read("f"), reply.to_string() + &home.read("notes"))
}

#[test]
fn the_fixture_opens_and_is_saved_as_it_is() {
    let (home, fixture) = (Home::new(), include_str!("fixtures/format-2-rules.2sat"));
    home.write("old", fixture);
    let replies = home.script(":load old\n:save again\n").replies();
    assert_eq!(replies[0]["constraints"], 7);
    assert_eq!(home.read("again"), fixture);
    for (claim, status) in [("p[3], !q", "unsat"), ("p[2], !p[3]", "sat"), ("!r[2]", "unsat"), ("!r[3]", "sat")] {
        assert_eq!(home.script(&format!(":load old\n{claim}\n")).replies()[1]["status"], status, "{claim}");
    }
}

#[test]
fn a_rule_is_one_line_whatever_became_of_its_instances() {
    let rule = "let n = 500\nfor i in 1..n: p[i] -> p[i+1]\n";
    for (changes, lines) in [
        (":drop 7 9", ":instances (7) (9) drop\n"),
        (":off 1-500", ":instances all off\n"),
        (":drop 1\n:wish 2-500", ":instances all wish\n:instances (1) drop\n"),
        (":edit 2 1 -2", ":instances (2) edit 1 -2\n"),
    ] {
        assert_eq!(saved_after(&Home::new(), &format!("{rule}{changes}")), format!("{rule}{lines}"));
    }
}

#[test]
fn a_session_with_rules_comes_back_whole() {
    const LINES: &[&str] = &[
        "let n = 3",
        "let m = n + 1  # one more",
        "let g = {ann, \"Aunt May\", ann}",
        "for i in 1..n: p[i] -> p[i+1]  # step {i}",
        "for i in 1..m: prefer q[i] weight i",
        "for i in 3..1: never[i]",
        "for a in g: a | host, !a | cake",
        "for (a, b) in pairs: north[a] != north[b]",
        "atmost(1, p[i] for i in 1..n)",
        "!p[n]",
        "a | b",
        ":load one",
        ":load two",
        ":load three",
        ":table pairs pairs.csv",
        ":undo",
        ":save! kept",
    ];
    for seed in 0..30 {
        let (home, rng) = (Home::new(), &mut Rng::with_seed(seed));
        home.write("one", "let n = 2\n\nfor i in 1..n:\n  r[i] | s[n]\n");
        home.write("two", "let n = 4\nfor i in 1..n: must t[i]\n");
        home.write("three", "for i in 1..2: w[n] | u[i]\nw[n] | b\n");
        home.write("pairs.csv", "who,with\nann,\"for \"\"x\"\" # y\"\n-3,in\n");
        let line = |rng: &mut Rng| match (rng.u8(..10), rng.usize(1..10)) {
            (0..6, _) => pick(rng, LINES).to_owned(),
            (6..9, id) => format!(":{} {id}", pick(rng, &["drop", "off", "keep", "wish", "plain"])),
            (_, id) => format!(":edit {id} {}", pick(rng, &["c & d", "-3 4", "# why", "prefer e weight 2"])),
        };
        let work: String = (0..16).map(|_| line(rng) + "\n").collect();
        let questions = ":count\n:models 3\nnext\n";
        let answers = |script: &str| {
            let replies = home.script(&format!("{script}{questions}")).replies();
            let [saved, count, models, next] = &replies[replies.len() - 4..] else { unreachable!() };
            assert!(saved.get("error").is_none(), "{script}{saved}");
            (models["models"].clone(), next["added"].clone(), next["constraints"].clone(), count["count"].clone())
        };
        let before = answers(&format!("{work}:save! all\n"));
        let text = home.read("all");
        assert_eq!(answers(":load all\n:save! again\n"), before, "{work}{text}");
        assert_eq!(home.read("again"), text, "{work}");
    }
}

#[test]
fn a_save_into_a_file_changes_only_the_lines_that_changed() {
    let rule = "let n   = 3   # size\n\nfor i in 1..n:\n    p[i]  ->  q[i]\n";
    for (changes, saved) in [
        ("", format!("{rule}z\n")),
        (":off 2\n:drop 3", format!("{rule}:instances (3) drop\n:instances (2) off\nz\n")),
        (":drop 2\n:save\n:undo", format!("{rule}z\n")),
        (":drop 1-3", "let n   = 3   # size\n\nz\n".into()),
        ("let m = n * 2\nfor j in n..m: r[j]", format!("{rule}z\nlet m = n * 2\nfor j in n..m: r[j]\n")),
        ("for j in 1..2: r[j]\n:save\n:undo\ny", format!("{rule}z\ny\n")),
        ("y\n:save\n:undo\nfor j in 1..2: r[j]", format!("{rule}z\nfor j in 1..2: r[j]\n")),
        ("let m = 2\n:save\n:undo", format!("{rule}z\n")),
    ] {
        let home = Home::new();
        home.write("f", format!("{rule}z\n"));
        run(&home, &format!(":load f\n{changes}\n:save\n"));
        assert_eq!(home.read("f"), saved, "{changes}");
    }
}

#[test]
fn below_a_rule_no_line_names_a_number() {
    let rule = "for i in 1..2: p[i]\n";
    let fresh = saved_after(&Home::new(), &format!("a\n{rule}b, c, d\n1 2\n:off 1 4 7\n:drop 5 6"));
    assert_eq!(fresh, format!("a\n{rule}b\n:off above\n:next +2\n1 2\n:off above\n:off 1\n"));
    for (before, changes, after) in [
        ("a, b, c\n", ":off 3 5", "a, b, c\n:off above 1 3\n"),
        ("a, b, c\n:off above 2  # for now\n", "z", "a, b, c\n:off above 2  # for now\nz\n"),
        ("a, b, c\n:off above 2\n", ":drop 3", "b, c\n:off above 1\n"),
        ("a\n:off above\nb\n", ":on 3\n:off 4", "a\nb\n:off above\n"),
        ("a\nb\n:off above\n", ":drop 4", "a\n"),
        ("a\n:off above\n", ":edit 3 b", "b\n:off above\n"),
        ("a\nb\n:off 4\n", "c\n:off 5", "a\nb\n:off 4\nc\n:off above\n"),
    ] {
        let home = Home::new();
        home.write("f", format!("{rule}{before}"));
        run(&home, &format!(":load f\n{changes}\n:save\n"));
        assert_eq!(home.read("f"), format!("{rule}{after}"), "{before}{changes}");
    }
}

#[test]
fn a_line_that_counts_from_its_place_needs_format_2() {
    for (line, changes, after) in [(":off above", "c", "b\nc\n"), (":next +2", ":drop 4", ":next 5\n")] {
        let home = Home::new();
        home.write("f", format!("a\n{line}\nb\n"));
        run(&home, &format!(":load f\n{changes}\n:save copy\n"));
        assert_eq!(home.read("copy"), format!("# twosat session, format 2\na\n{line}\n{after}"));
    }
}

#[test]
fn a_rule_that_was_edited_whole_is_saved_with_its_changes() {
    let (home, edited) = (Home::new(), "for i in 1..3: q[i]\n:instances (2) off\n");
    home.write("f", "a\n\nfor i in 1..2:\n  p[i]\n:instances (2) off\n\nb\n:off above\n");
    let list = |script: &str| {
        let list = &home.script(&format!("{script}\n:list\n")).last()["list"];
        list.as_array().unwrap().iter().map(|it| it["text"].to_string()).collect::<Vec<String>>()
    };
    let before = list(":load f\n:edit rule 2 for i in 1..3: q[i]\n:save\n:save copy");
    assert_eq!(home.read("f"), format!("a\n\n\nb\n:off above\n{edited}"));
    assert_eq!(before.len(), 5);
    assert_eq!((list(":load f"), list(":load copy")), (before.clone(), before));
}

#[test]
fn a_table_is_saved_as_its_rows_but_not_over_a_file_s_sample() {
    let (home, file) = (Home::new(), "let t = {p}\nfor a in t: comes[a]\n");
    home.write("f", file);
    home.write("t.csv", "who\nann\nbob\n");
    let printed = run(&home, ":table t t.csv\n:load f\n:off 2\n:save\n:save all\n");
    assert!(printed.contains("stay in their own file"), "{printed}");
    assert_eq!(home.read("f"), format!("{file}:instances (bob) off\n"));
    let rows = "let t = {\"ann\", \"bob\"}\nfor a in t: comes[a]\n:instances (bob) off\n";
    assert_eq!(home.read("all"), format!("# twosat session, format 2\n{rows}"));
}

#[test]
fn changes_follow_an_instance_by_its_values() {
    let rule = "for a in g: comes[a]\n";
    let (before, after) = (format!("let g = {{ann, bob, cy}}\n{rule}"), format!("let g = {{zoe, cy, ann}}\n{rule}"));
    for (changes, lines, notice) in [
        (":drop 1\n:keep 3", ":instances (ann) drop\n:instances (cy) must\n", ""),
        (":edit 3 x | y", ":instances (cy) edit x | y\n", ""),
        (":off 1-3", ":instances all off\n", ""),
        ("for b in g: r[b]\n:undo\nx | y", "x | y\n", ""),
        (":off 2", "", "has lost 1"),
        (":edit 2 x | y", "x | y\n", "no longer has (bob)"),
        ("for b in g: !b\n:off 4", "for b in g: !b\n:instances (ann) off\n", ""),
    ] {
        let (saved, notes) = reloaded(&before, changes, &after);
        assert_eq!(saved, format!("{after}{lines}"), "{changes}");
        assert!(notes.contains(notice), "{changes}: {notes}");
    }
    let rewritten = before.replace("comes[a]", "comes[a] | away[a]");
    let (saved, notes) = reloaded(&before, ":drop 2", &rewritten);
    assert_eq!(saved, format!("{rewritten}:instances (bob) drop\n"));
    assert!(notes.contains("was rewritten"), "{notes}");
}

#[test]
fn what_was_typed_is_read_again_with_the_new_lets() {
    let typed = "let m = n + 1\nfor i in 1..m: p[i]\n";
    let (saved, notes) = reloaded("let n = 2\n", typed, "let n = 5\n");
    assert_eq!(saved, format!("let n = 5\n{typed}"));
    assert!(notes.contains("\"constraints\":6"), "{notes}");
    let (saved, notes) = reloaded("let n = 2\n", typed, "a\n");
    assert_eq!(saved, format!("a\nlet n = 2\n{typed}"));
    assert!(notes.contains("it stays for"), "{notes}");
    let (_, notes) = reloaded("let n = 2\n", "for i in 1..4/n: p[i]", "let n = 0\n");
    assert!(notes.contains("fails after this change"), "{notes}");
}

#[test]
fn a_bad_line_under_a_rule_is_refused_with_its_cause() {
    for (line, cause) in [
        (":instances", "expected `all`"),
        (":instances (1", "expected `all`"),
        (":instances (1) lose", "expected `drop`"),
        (":instances (1) wish much", "expected the end"),
        (":instances (1) edit let k = 2", "one constraint belongs"),
        (":instances (1) edit for j in 1..1: q[j]", "one constraint belongs"),
        (":instances (9) off", "has no instance"),
        (":off above", "must follow a constraint"),
        ("a, b\n:off above 3", "has no constraint 3"),
        ("a\n:off above all", "expected a constraint's number"),
        (":next +", "expected a constraint's number"),
    ] {
        let home = Home::new();
        home.write("f", format!("for i in 1..2: p[i]\n{line}\n"));
        let ran = home.script(":load f\n");
        assert!(ran.out.contains(cause) || ran.err.contains(cause), "{line}: {}{}", ran.out, ran.err);
    }
}

fn count_after(home: &Home, script: &str) -> String {
    home.script(&format!("{script}\n:count\n")).last()["count"].as_str().unwrap().into()
}

#[test]
fn the_fixture_of_values_opens_and_is_saved_and_exported_as_it_is() {
    let (home, fixture) = (Home::new(), include_str!("fixtures/format-2-values.2sat"));
    home.write("old", fixture);
    run(&home, ":load old\n:save again\n:export dimacs f.cnf\n:export wcnf f.wcnf\n");
    assert_eq!(home.read("again"), fixture);
    assert!(home.read("f.cnf").contains(" \"art>=wed\"\n"));
    for file in ["old", "f.cnf", "f.wcnf"] {
        assert_eq!(count_after(&home, &format!(":load {file}")), "2", "{file}");
    }
    assert_eq!(count_after(&home, ":load old\n:unassume art, rain"), "12");
    assert_eq!(count_after(&home, ":load old\n:edit math, art in {mon, tue, wed, thu}"), "2");
}

#[test]
fn what_cannot_be_done_with_ordered_variables_is_refused_and_changes_nothing() {
    let home = Home::new();
    home.write("clash", "z\nb in 1..2\n");
    for (line, cause) in [
        (":assume a < b", "leaves a choice"),
        (":assume p, a != 2", "leaves a choice"),
        (":assume a", "has values"),
        (":unassume a", "nothing is assumed"),
        (":unassume a >= 2", "is not assumed"),
        (":drop b", "cannot go while"),
        (":drop c", "is not declared"),
        (":edit a in 1..9", "`b` is not declared"),
        (":edit a < b", "expected a declaration"),
        (":edit c, p in 1..2", "true/false variable too"),
        (":edit c, a in 1..2", "declared already"),
        (":edit 1 a = 1", "declared after #1"),
        (":edit 1 p -> a > 7", "declared after #1"),
        (":load clash", "declared already"),
    ] {
        let replies = home.script(&format!("p\na, b in 1..3\nc in 1..2\na < b\nc = c\n{line}\n:count\n")).replies();
        assert!(replies[5]["error"].to_string().contains(cause), "{line}: {}", replies[5]);
        assert_eq!(replies[6]["count"], "6", "{line}");
    }
}

#[test]
fn a_changed_declaration_is_merged() {
    let before = "# top\na, b in 1..3   # two\n\na  <  b\n";
    let (wider, longer) = (before.replace('3', "5"), format!("{before}c in 1..2\n"));
    for (changes, after, saved, notice) in [
        ("a != 1\n:assume b = 3", &*wider, format!("{wider}a != 1\n:assume b = 3\n"), ""),
        (":edit 1 a <= b", &wider, wider.replace("  <  ", " <= "), ""),
        (":edit a, b in 1..6\nb = 6", &longer, longer.replace("3 ", "6") + "b = 6\n", "your `a, b in 1..6` stays"),
        ("c in 1..2", &longer, longer.clone(), ""),
        ("c in 1..3", &longer, longer.clone(), "declared already"),
        ("c | d", &longer, longer.clone(), "has values"),
        ("a = b", "x\n", "x\n".into(), "is not declared"),
        (":assume a = 1", "x\n", "x\n".into(), "no longer fits"),
    ] {
        let (got, notes) = reloaded(before, changes, after);
        assert_eq!(got, saved, "{changes}");
        assert!(notes.contains(notice), "{changes}: {notes}");
    }
}

#[test]
fn a_file_may_compare_what_another_declares() {
    let home = Home::new();
    home.write("values", "a, b in 1..3\n");
    home.write("rules", "a < b\n");
    let mut talk = home.talk(&[]);
    talk.ask(":load values");
    talk.ask(":load rules");
    for (file, text, count) in
        [("rules", "a <= b\n", "6"), ("values", "a, b in 1..4\n", "10"), ("rules", "a = b\n", "4")]
    {
        home.write(file, text);
        talk.ask(":reload");
        assert_eq!(talk.ask(":count")["count"], count, "{text}");
    }
}

#[test]
fn variables_keep_their_order_around_declarations() {
    let script = "q | p\na in 1..2\ns | r\n:edit 1 p | q\n:edit 2 r | s";
    assert_eq!(saved_after(&Home::new(), script), ":order q p\np | q\na in 1..2\n:order s r\nr | s\n");
}

#[test]
fn random_sessions_with_declarations_keep_their_count() {
    type Test = Box<dyn Fn([i32; 3]) -> bool>;
    const NAMES: [&str; 3] = ["a", "s[1]", "s[2]"];
    for seed in 0..25 {
        let (home, mut rng) = (Home::new(), Rng::with_seed(seed));
        let file = |n: i32| format!("let n = {n}\n\nfor i in 1..2: s[i] in 1..n\n");
        home.write("f", file(3));
        let (mut talk, mut tests, mut top) = (home.talk(&[]), Vec::<Test>::new(), 3);
        let mut ask = |line: &str| {
            let reply = talk.ask(line);
            assert!(reply.get("error").is_none(), "seed {seed}, {line}: {reply}");
            reply
        };
        ask(":load f");
        ask("a in 0..3");
        for _ in 0..rng.usize(2..7) {
            let (i, j, k) = (rng.usize(..3), rng.usize(..3), rng.i32(1..4));
            let (x, y) = (NAMES[i], NAMES[j]);
            let (line, test): (String, Test) = match rng.u8(..7) {
                0 => (format!("{x} <= {y}"), Box::new(move |v| v[i] <= v[j])),
                1 => (format!("{x} != {}", k + 1), Box::new(move |v| v[i] != k + 1)),
                2 => (format!("{x} > {k} -> {y} < 4"), Box::new(move |v| v[i] <= k || v[j] < 4)),
                3 => (format!("for i in 1..2: s[i] <= a + {k}"), Box::new(move |v| v[1].max(v[2]) <= v[0] + k)),
                4 => (format!(":assume {x} = {k}"), Box::new(move |v| v[i] == k)),
                5 => (format!(":assume {x} >= {k}, {y} <= 3"), Box::new(move |v| v[i] >= k && v[j] <= 3)),
                _ => {
                    top = rng.i32(3..6);
                    (format!(":edit a in 0..{top}"), Box::new(|_| true))
                }
            };
            ask(&line);
            tests.push(test);
        }
        let count = |n: i32| {
            let all = (0..=top).flat_map(|a| (1..=n).flat_map(move |s| (1..=n).map(move |t| [a, s, t])));
            all.filter(|&values| tests.iter().all(|test| test(values))).count().to_string()
        };
        assert_eq!(ask(":count")["count"], count(3), "seed {seed}");
        home.write("f", file(5));
        ask(":reload");
        for (line, n) in [(":undo", 3), (":redo", 5), (":save", 5), (":export text t", 5), (":export wcnf w", 5)] {
            ask(line);
            assert_eq!(ask(":count")["count"], count(n), "seed {seed}, {line}");
        }
        for saved in ["f", "t", "w"] {
            ask(":clear");
            ask(&format!(":load {saved}"));
            assert_eq!(ask(":count")["count"], count(5), "seed {seed}: {}", home.read(saved));
        }
    }
}
