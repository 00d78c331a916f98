//! The cheapest fixes and the best model: the library's calls, the program's words, and Ctrl-C.

mod common;
#[cfg(all(feature = "cli", unix))]
mod pty;

use common::solver;
use twosat::{Aim, ConstraintId};

/// Dropping any one mends it.
const CONFLICT: &str = "R1: a weight 5\nR2: a -> b weight 2\nR3: !b weight 3\n";
const WISHES: &str = "a -> !b\nprefer a weight 2\nprefer b weight 3\n";

fn numbers(ids: &[ConstraintId]) -> Vec<usize> {
    ids.iter().map(|id| id.number()).collect()
}

#[test]
fn fixes_come_cheapest_first_and_spare_what_is_kept() {
    let solver = solver(CONFLICT);
    let ids: Vec<ConstraintId> = solver.constraints().map(|constraint| constraint.id).collect();
    let listed = |limit, keep: &[ConstraintId]| -> Vec<_> {
        let fixes = solver.fixes(limit, keep).unwrap();
        assert!(fixes.is_cheapest);
        fixes.found.iter().map(|fix| (numbers(fix.constraints()), fix.cost())).collect()
    };
    assert_eq!(listed(9, &[]), [(vec![2], 2), (vec![3], 3), (vec![1], 5)]);
    assert_eq!(listed(1, &ids[1..2]), [(vec![3], 3)]);
    assert!(listed(9, &ids).is_empty() && listed(0, &[]).is_empty());
    assert!(common::solver("a").fixes(1, &ids).is_err());
}

#[test]
fn the_best_model_gives_up_the_lighter_wish() {
    let wishes = solver(WISHES);
    let best = wishes.best().unwrap();
    assert_eq!((numbers(best.broken()), best.cost(), best.lower_bound(), best.is_optimal()), (vec![2], 2, 2, true));
    assert_eq!(best.reasons().iter().map(|(wish, _)| wish.number()).collect::<Vec<_>>(), [2]);
    assert!(solver(CONFLICT).best().is_none());
}

#[test]
fn an_aim_decides_only_between_models_of_equal_cost() {
    let broken = |text, aim| numbers(solver(text).best_with(aim).unwrap().broken());
    let tied = "a = b\nprefer a\nprefer !b\n";
    assert_eq!((broken(tied, Aim::MostTrue), broken(tied, Aim::FewestTrue)), (vec![3], vec![2]));
    assert_eq!(broken("a = b\nprefer a weight 2\nprefer !b\n", Aim::FewestTrue), [3]);
}

#[cfg(feature = "cli")]
mod printed {
    use super::common::assert_has;
    use super::common::program::run;
    use super::{CONFLICT, WISHES};

    #[test]
    fn best_tells_what_it_gives_up_and_why() {
        let text = run(&["best"], WISHES).out;
        assert_has(&text, "The best model gives up 1 of the 2 wishes at a cost of 2. That is optimal.");
        assert_has(&text, "It cannot hold with rule #1 and the kept wish #3:");
        assert_has(&run(&["best"], CONFLICT).out, "`explain` says why, and `fix` what to drop.");
    }

    #[test]
    fn best_gives_every_reason_only_when_asked() {
        let wishes = "!a, !b, !c, !d, !e\nprefer a, b, c, d, e\n";
        let (few, all) = (run(&["best"], wishes).out, run(&["best", "--why"], wishes).out);
        assert_has(&few, "`best --why` gives the reason for the other 2 too.");
        assert_eq!([few, all].map(|text| text.matches("It cannot hold with rule").count()), [3, 5]);
    }

    #[test]
    fn a_list_of_fixes_says_whether_it_has_them_all() {
        let two = run(&["fix", "--limit", "2"], CONFLICT).out;
        assert_has(&two, "The 2 cheapest fixes with no needless drop.");
        assert_has(&two, "Fix 2: drop 1 constraint, at a cost of 3.\n  #3");
        assert_has(&run(&["fix", "--limit", "4"], CONFLICT).out, "There are just 3 fixes");
    }

    #[test]
    fn a_model_that_passes_over_the_wishes_says_so() {
        for command in
            [&["solve", "--first"][..], &["solve", "--algorithm", "tarjan"], &["solve", "--first", "--strict"]]
        {
            let noted = run(command, WISHES);
            assert_has(&noted.err, "take no account of wishes");
            assert_eq!((noted.code, run(command, "a | b\n").err.as_str()), (10, ""));
        }
        assert_eq!(run(&["solve"], WISHES).err, "");
    }

    #[test]
    fn a_label_in_place_of_a_number_is_told_its_number() {
        run(&["fix", "--keep", "1 R2"], CONFLICT).assert_refused("`R2` is the label of #2");
        let session = run(&["repl"], format!("{CONFLICT}:keep R1\n"));
        assert_has(&(session.out + &session.err), "`R1` is the label of #1");
        assert!(!run(&["fix", "--keep", "R4"], CONFLICT).err.contains("label"));
    }
}

#[cfg(all(feature = "cli", unix))]
mod interrupted {
    use super::pty::{CTRL_C, Face, Home, Terminal};

    /// A session on random clauses, so dense that no search proves an optimum while a test runs.
    fn dense(home: &Home, priority: &str) -> Terminal {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut lit = || format!("{}x{}", if rng.bool() { "!" } else { "" }, rng.usize(..200));
        home.write("dense.2sat", &(0..3000).map(|_| format!("{priority}{} | {}\n", lit(), lit())).collect::<String>());
        home.start(Face::Repl, &["dense.2sat"])
    }

    fn interrupt(terminal: &Terminal, command: &str) {
        let mark = terminal.mark();
        terminal.send(&format!("{command} --time-limit 600\r"));
        terminal.wait_for_output(mark, " stops)");
        terminal.send(CTRL_C);
        terminal.wait_for_output(mark, "You ended the search");
    }

    #[test]
    fn best_shows_its_best_so_far() {
        let home = Home::new();
        let terminal = dense(&home, "prefer ");
        let mark = terminal.mark();
        interrupt(&terminal, ":best");
        terminal.wait_for_output(mark, "The best model found gives up");
    }
}
