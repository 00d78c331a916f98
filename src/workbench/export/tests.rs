//! Each format stays well formed, whatever the formula and its names.

use std::io::{self, Write};

use fastrand::Rng;

use super::{dot, latex, svg};
use crate::explain::{Conflict, Explanation, Step};
use crate::language::Statement;
use crate::logic::{ConstraintId, Formula, Line, Lit, Premise};
use crate::report::proof::{ProofWriter, WITHHELD};
use crate::report::{Glyphs, Page};
use crate::testing;
use crate::workbench::picture::samples::{self, Fixture};
use crate::workbench::picture::{Side, SolvedGraph};

type Drawer = fn(&SolvedGraph<'_>, &mut dyn Write) -> io::Result<()>;

fn text(export: Drawer, fixture: &Fixture) -> String {
    let mut out = Vec::new();
    export(&fixture.solved(), &mut out).unwrap();
    let text = String::from_utf8(out).unwrap();
    assert!(!text.contains("helper") && !text.contains(|c: char| c.is_control() && c != '\n'));
    text
}

fn all_kinds() -> impl Iterator<Item = Fixture> {
    let odd = [samples::awkward(), Fixture::story(&[]), Fixture::story(&["false"]), samples::long_loop(300)];
    odd.into_iter().chain((0..20).map(|seed| samples::random(&mut Rng::with_seed(seed))))
}

#[test]
fn svg_is_well_formed() {
    for picture in all_kinds().map(|fixture| text(svg, &fixture)) {
        let mut open = Vec::new();
        for piece in picture.split('<').skip(2) {
            let (tag, content) = piece.split_once('>').unwrap();
            assert!(!tag.contains("NaN") && !tag.contains("inf") && !content.contains(['>', '\u{ffff}']));
            assert!(
                content.split('&').skip(1).all(|rest| ["amp;", "lt;", "gt;"].iter().any(|it| rest.starts_with(it)))
            );
            match tag.strip_prefix('/') {
                Some(name) => assert_eq!(open.pop(), Some(name)),
                None => open.extend(tag.split(' ').next().filter(|_| !tag.ends_with('/'))),
            }
        }
        assert!(open.is_empty() && picture.ends_with("</svg>\n"));
    }
}

#[test]
fn svg_keeps_names_as_text() {
    let picture = text(svg, &samples::awkward());
    for name in [">a&lt;b&gt;&amp;amp;c<", ">]]&gt; -- &lt;!--<", ">back\\slash\\<", ">상근이와 선영이<"] {
        assert!(picture.contains(name), "{name}");
    }
}

#[test]
fn svg_says_what_it_leaves_out() {
    let picture = text(svg, &samples::long_loop(300));
    assert!(picture.contains("Only the contradiction is drawn: 20 of 600 literals") && picture.contains("141 steps"));
    assert!(text(svg, &samples::hub(300)).contains("Only a part is drawn"));
    assert!(!text(svg, &samples::party()).contains("left out"));
}

#[test]
fn svg_draws_ten_variables_and_twenty_five_clauses_whole() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..8 {
        let mut number = || rng.i32(1..=10) * if rng.bool() { 1 } else { -1 };
        let picture = text(svg, &Fixture::numbered(10, (0..25).map(|_| (number(), number()))));
        assert!(picture.contains("The implication graph: 20 literals"));
    }
}

#[test]
fn latex_lets_a_name_of_code_points_break() {
    let document = text(latex, &Fixture::story(&["下雨 -> дождь"]));
    assert!(document.contains(r"[U+4E0B]}}\penalty2000\textit{") && !document.contains("[U+04"), "{document}");
}

#[test]
fn dot_of_a_story() {
    insta::assert_snapshot!(text(dot, &samples::party()));
}

#[test]
fn dot_closes_its_strings_and_has_just_the_implications() {
    let lit = |node: &str| testing::lit(node.replace('p', "").replace('n', "-").parse().unwrap());
    for fixture in all_kinds() {
        let (graph, solved) = (text(dot, &fixture), fixture.solved());
        let mut edges = Vec::new();
        for line in graph.lines() {
            assert!(line.replace("\\\\", "").replace("\\\"", "").matches('"').count().is_multiple_of(2), "{line}");
            if let [from, "->", to, label, ..] = line.split_whitespace().collect::<Vec<&str>>()[..] {
                let id = label.split(['#', '"']).nth(2).and_then(|number| ConstraintId::new(number.parse().ok()?));
                let (from, to) = (lit(from), lit(to));
                fixture.assert_follows(Step { from, to, by: id.map_or(Premise::Assumption(to), Premise::Constraint) });
                edges.push((from, to));
            }
        }
        let mut steps = solved.condensation.lits().iter().flat_map(|&lit| solved.steps(lit, Side::After));
        assert!(steps.all(|step| edges.contains(&(step.from, step.to))));
    }
    assert!(text(dot, &samples::awkward()).contains(r#"[label="a<b>&amp;amp;c"]"#));
}

#[test]
fn dot_of_a_large_at_most_one_is_linear() {
    let mut formula = Formula::default();
    formula.vars.declare_numbers(500).unwrap();
    testing::add(&mut formula, |draft| draft.at_most_one(&(1..=500).map(testing::lit).collect::<Vec<Lit>>()));
    assert_eq!(text(dot, &Fixture::new(formula)).matches(" -> ").count(), 1000);
}

#[test]
fn latex_of_a_contradiction_and_of_a_model() {
    insta::assert_snapshot!([samples::party(), samples::satisfiable()].map(|fixture| text(latex, &fixture)).concat());
}

#[test]
fn latex_is_ascii_with_its_groups_closed() {
    for document in all_kinds().map(|fixture| text(latex, &fixture)) {
        let body = document.split_once("\\begin{document}").unwrap().1.replace("%\n", "");
        let bare = ["\\{", "\\}", "\\$", "\\%", "\\#", "\\&"].iter().fold(body, |body, it| body.replace(it, ""));
        assert!(document.is_ascii() && !bare.contains(['%', '#', '&']));
        for row in bare.split("\\row") {
            assert_eq!(row.matches('{').count(), row.matches('}').count(), "{row}");
            assert!(row.matches('$').count().is_multiple_of(2), "{row}");
        }
    }
}

#[test]
fn a_failed_write_is_reported() {
    for export in [svg, dot, latex] {
        assert!(export(&samples::party().solved(), &mut [0u8; 300].as_mut_slice()).is_err());
    }
}

#[test]
fn a_withheld_proof_is_said_to_be_so() {
    let fixture = Fixture::story(&["p", "p -> q", "!q"]);
    let conflict = Conflict { chains: None, ..fixture.solved().conflict.unwrap().clone() };
    let solved = SolvedGraph { conflict: Some(&conflict), ..fixture.solved() };
    let written = |export: Drawer| {
        let mut out = Vec::new();
        export(&solved, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    };
    assert!(written(latex).contains(WITHHELD));
    assert!([latex as Drawer, dot, svg].into_iter().all(|export| !written(export).contains("by itself")));

    let (formula, mut page) = (solved.formula, Page::new(Glyphs::Unicode));
    let writer =
        ProofWriter { formula, fresh: formula.next_id()..formula.next_id(), ends: 1, unfold_hint: "", width: 80 };
    writer.explanation(&mut page, &Explanation::plain(conflict.clone()));
    assert!(page.as_str().contains(WITHHELD));
}

#[test]
fn bounds_are_named_as_in_chains_and_their_values_stay_text() {
    let declaration = r#"art, gym in {mon, "<b>&$", wed}"#;
    for last in ["gym >= mon", "gym <= art"] {
        let mut formula = Formula::default();
        for line in [declaration, "art < gym", last] {
            let mut statement = Statement::default();
            statement.push(line, Line::FIRST);
            statement.sample(&mut formula).unwrap();
        }
        let fixture = Fixture::new(formula);
        let [dot, svg, latex] = [dot as Drawer, svg, latex].map(|export| text(export, &fixture));
        assert!(dot.contains("art ≤ mon") && dot.contains("its range") && dot.contains("<b>&amp;$"), "{dot}");
        assert!(svg.contains("its range") && svg.contains("&lt;b&gt;&amp;$") && !svg.contains("<b>"), "{svg}");
        assert!(latex.contains(r"$\textit{art} < \textit{gym}$") && !latex.contains("<b>"), "{latex}");
        assert!(
            latex.contains(if fixture.conflict.is_some() { "by its range" } else { r"\textit{art} = " }),
            "{latex}"
        );
        assert!(latex.contains(r"\textit{gym} \in \{\textit{mon},"), "{latex}");
        assert_eq!(latex.contains("yet one of them must"), fixture.conflict.is_some());
        for wrong in ["¬", "lnot", "assum", "true nor false"] {
            assert!(![&dot, &svg, &latex].iter().any(|it| it.contains(wrong)), "{wrong}");
        }
    }
}
