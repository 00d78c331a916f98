//! Random keys at random sizes.

use super::*;

#[test]
fn random_keys_at_random_sizes_cause_no_panic() {
    // No line names a file, and random letters cannot spell a command that writes one.
    const LINES: &[&str] = &[
        "example conflict",
        "example notation",
        "example flags",
        "example ring",
        "example release",
        "example seating",
        "example banquet",
        "example doors",
        "let n = 3",
        "for i in 1..n: p[i] != p[i % n + 1]",
        "for i in 1..0: q[i]",
        "edit rule 3 for i in 1..2: a",
        "prefer a, !a, a & b weight 0",
        "best --max",
        "fix --limit 2",
        "clear",
        "undo",
        "redo",
        "drop 2",
        "off 1-3",
        "assume a !b",
        "assume -1",
        "unassume",
        "a xor b",
        "!a",
        "a",
        "false",
        "1 2",
        "-1 -2",
        "(a |",
        "tour",
        "atmost(1, a, b, c, d, e, f, g, 日本)",
        "graph",
        "graph cycle",
        "graph a",
        "trace marking",
        "trace closure",
        "why a",
        "fix",
        "explain --all",
        "models",
        "count",
        "forced",
        "list",
        "edit 1 q",
        "edit 1",
        "help",
        "example",
    ];
    let keys: Vec<char> = "\n\n\t\t\t⎋⌫↑↑↓↓↓⇦⇨⇨⇞⇟⇱⇲  ffgggvvtzbmpwooOy[]]+-cadeunNx/?i:¬상(\"\\".chars().collect();
    let rounds = 30 * std::env::var("TWOSAT_FUZZ").map_or(1, |times| times.parse().unwrap());
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        with_panes((80, 24), |panes| {
            for _ in 0..120 {
                let (column, row) = (rng.u16(..130), rng.u16(..40));
                match rng.u8(..20) {
                    0 => panes.size = (column, row),
                    1 => panes.size = (column % 14, row % 9),
                    2 => _ = panes.mouse(MouseEventKind::Down(MouseButton::Left), column, row),
                    3 => {
                        _ = panes.mouse(
                            if rng.bool() { MouseEventKind::ScrollUp } else { MouseEventKind::ScrollDown },
                            column,
                            row,
                        )
                    }
                    4 => panes.send(Event::Key(KeyEvent::new(
                        KeyCode::Char(rng.choice("cuwkay".chars().collect::<Vec<_>>()).unwrap()),
                        KeyModifiers::CONTROL,
                    ))),
                    5 => panes.send(Event::Paste([(); 2].map(|()| *rng.choice(LINES).unwrap()).join("\n"))),
                    6..=8 => panes.app.submit(rng.choice(LINES).unwrap()),
                    _ => panes.send(Event::Key(code(*rng.choice(&keys).unwrap()).into())),
                }
                if rng.bool() {
                    panes.settle();
                }
                if rng.u8(..4) > 0 {
                    assert!(panes.draw().content.iter().all(|cell| !cell.symbol().contains(char::is_control)));
                    assert!(SLOTS.iter().all(|&slot| panes.state().area(slot).bottom() <= panes.size.1));
                }
            }
        });
    }
}
