//! Random cases of the stories about people and their wishes, solved as told.

use fastrand::Rng;

use super::brute::{Sample, join, several, table};

/// A decision, from 0, and one of its two options.
type Choice = (usize, usize);

/// The number of decisions, and rows of choices among them.
fn rows<const WIDTH: usize>(rng: &mut Rng, rows_per_decision: usize) -> (usize, Vec<[Choice; WIDTH]>) {
    let n = rng.usize(1..=6);
    (n, several(rng, rows_per_decision * n, |rng| [(); WIDTH].map(|()| (rng.usize(..n), rng.usize(..2)))))
}

/// How many choices of the row the pick makes.
fn made(pick: &[usize], row: &[Choice]) -> usize {
    row.iter().filter(|&&(decision, option)| pick[decision] == option).count()
}

fn spelled(separator: &str, pick: &[usize], options: [char; 2]) -> String {
    join(separator, pick.iter().map(|&option| options[option]))
}

/// The nine stories in which one of each two wishes must come true.
pub fn wishes(rng: &mut Rng, name: &str) -> Sample {
    let (n, pairs) = rows::<2>(rng, 4);
    let header = match name {
        "boj-2207" | "cses-1684" => format!("{} {n}", pairs.len()),
        "library-checker" => format!("p cnf {n} {}", pairs.len()),
        _ => format!("{n} {}", pairs.len()),
    };
    let wish = |(decision, option): Choice| match name {
        "boj-3747" => format!("{}{}", ["-", "+"][option], decision + 1),
        "cses-1684" => format!("{} {}", ["-", "+"][option], decision + 1),
        "luogu-p4782" => format!("{} {option}", decision + 1),
        _ => format!("{}{}", ["-", ""][option], decision + 1),
    };
    let end = if name == "library-checker" { " 0" } else { "" };
    let text = table(header, &pairs, |pair| join(" ", pair.map(wish)) + end);
    let answers = |pick: &[usize]| match name {
        "boj-11280" | "boj-3747" => ("1".into(), "0"),
        "boj-11281" => (format!("1\n{}", join(" ", pick)), "0"),
        "rosalind-2sat" => (format!("1 {}", join(" ", pick.iter().copied().enumerate().map(wish))), "0"),
        "boj-2207" => ("^_^".into(), "OTL"),
        "boj-3648" => ("yes".into(), "no"),
        "cses-1684" => (spelled(" ", pick, ['-', '+']), "IMPOSSIBLE"),
        "luogu-p4782" => (format!("POSSIBLE\n{}", join(" ", pick)), "IMPOSSIBLE"),
        "library-checker" => {
            (format!("s SATISFIABLE\nv {} 0", join(" ", pick.iter().copied().enumerate().map(wish))), "s UNSATISFIABLE")
        }
        _ => panic!("{name} has no brute force"),
    };
    Sample::search(text, [n, 2], answers(&[]).1, |pick| {
        let granted = pairs.iter().all(|pair| made(pick, pair) > 0);
        (granted && (name != "boj-3648" || pick[0] == 1)).then(|| answers(pick).0)
    })
}

pub fn and_or(rng: &mut Rng) -> Sample {
    let n = rng.usize(1..=5);
    let rules = several(rng, 8, |rng| [rng.usize(..3), rng.usize(..n), rng.usize(..n)]);
    Sample::search(table(format!("{n} {}", rules.len()), &rules, |rule| join(" ", rule)), [n, 2], "NO", |pick| {
        rules.iter().all(|&[k, x, y]| pick[x] + pick[y] >= if k == 0 { 2 } else { 1 }).then(|| "YES".into())
    })
}

pub fn bugs(rng: &mut Rng, scenario: usize) -> Sample {
    let (n, pairs) = rows::<2>(rng, 1);
    let text = table(format!("{n} {}", pairs.len()), &pairs, |pair| join(" ", pair.map(|(bug, _)| bug + 1)));
    let heading = format!("{}Scenario #{scenario}:\n", if scenario == 1 { "" } else { "\n" });
    Sample::search(text, [n, 2], &format!("{heading}Suspicious bugs found!"), |sex| {
        pairs.iter().all(|[(a, _), (b, _)]| sex[*a] != sex[*b]).then(|| format!("{heading}No suspicious bugs found!"))
    })
}

/// A story in which no pair may be chosen together.
fn apart(rng: &mut Rng, row: fn(&[Choice; 2]) -> String, no: &str, yes: fn(&[usize]) -> String) -> Sample {
    let (n, pairs) = rows(rng, 4);
    Sample::search(table(format!("{n} {}", pairs.len()), &pairs, row), [n, 2], no, |pick| {
        pairs.iter().all(|pair| made(pick, pair) < 2).then(|| yes(pick))
    })
}

pub fn party(rng: &mut Rng) -> Sample {
    apart(rng, |[(a, c), (b, d)]| format!("{a} {b} {c} {d}"), "NO", |_| "YES".into())
}

pub fn commission(rng: &mut Rng) -> Sample {
    fn deputy((party, which): Choice) -> usize {
        2 * party + which + 1
    }
    apart(
        rng,
        |pair| join(" ", pair.map(deputy)),
        "NIE",
        |pick| join("\n", pick.iter().copied().enumerate().map(deputy)),
    )
}

pub fn wedding(rng: &mut Rng) -> Sample {
    let (n, pairs) = rows::<2>(rng, 3);
    let gap = if rng.bool() { " " } else { "" };
    let person = |(couple, partner): Choice| format!("{couple}{}", ['w', 'h'][partner]);
    let text = table(format!("{n} {}", pairs.len()), &pairs, |pair| join(gap, pair.map(person)));
    Sample::search(text, [n, 2], "bad luck", |seen| {
        let beside_bride = seen.iter().enumerate().skip(1).map(|(couple, partner)| person((couple, 1 - partner)));
        (seen[0] == 1 && pairs.iter().all(|pair| made(seen, pair) < 2)).then(|| join(" ", beside_bride))
    })
}

pub fn lamps(rng: &mut Rng) -> Sample {
    let (n, players) = rows::<3>(rng, 1);
    let guess = |(lamp, colour): Choice| format!("{} {}", lamp + 1, ['R', 'B'][colour]);
    let text = table(format!("{n} {}", players.len()), &players, |guesses| join(" ", guesses.map(guess)));
    Sample::search(text, [n, 2], "-1", |pick| {
        players.iter().all(|guesses| made(pick, guesses) >= 2).then(|| spelled("", pick, ['R', 'B']))
    })
}
