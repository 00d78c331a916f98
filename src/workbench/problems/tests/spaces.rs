//! Random cases of the stories set in space or time, solved as told.

use std::collections::HashSet;

use fastrand::Rng;

use super::brute::{Sample, join, several, table};

pub fn flags(rng: &mut Rng) -> Sample {
    let (n, distance) = (rng.usize(1..=6), rng.i64(0..5));
    let flags: Vec<[i64; 2]> = (0..n).map(|_| [rng.i64(-3..12), rng.i64(-3..12)]).collect();
    Sample::search(table(format!("{n} {distance}"), &flags, |flag| join(" ", flag)), [n, 2], "No", |pick| {
        let mut points: Vec<i64> = flags.iter().zip(pick).map(|(flag, &option)| flag[option]).collect();
        let answer = format!("Yes\n{}", join("\n", &points));
        points.sort();
        points.windows(2).all(|pair| pair[1] - pair[0] >= distance).then_some(answer)
    })
}

pub fn priest(rng: &mut Rng) -> Sample {
    let (n, dawn) = (rng.usize(1..=5), [0, 1420][rng.usize(..2)]);
    let mut wedding = || {
        let (start, minutes) = (dawn + 5 * rng.usize(..8), 5 * rng.usize(1..=3));
        [start, start + minutes + 5 * rng.usize(..6), minutes]
    };
    let weddings: Vec<[usize; 3]> = (0..n).map(|_| wedding()).collect();
    let clock = |times: [usize; 2]| join(" ", times.map(|time| format!("{:02}:{:02}", time / 60, time % 60)));
    let text = table(n.to_string(), &weddings, |&[start, end, minutes]| format!("{} {minutes}", clock([start, end])));
    Sample::search(text, [n, 2], "NO", |pick| {
        let day = weddings.iter().zip(pick).map(|(&[s, t, d], &option)| [[s, s + d], [t - d, t]][option]);
        let mut busy = HashSet::new();
        let fits = day.clone().flat_map(|[from, to]| from..to).all(|minute| busy.insert(minute));
        fits.then(|| format!("YES\n{}", join("\n", day.map(clock))))
    })
}

pub fn roads(rng: &mut Rng) -> Sample {
    let (n, m) = (rng.usize(1..=3), rng.usize(1..=3));
    let buses = several(rng, 7, |rng| [n, m, n, m].map(|most| rng.usize(1..=most)));
    Sample::search(table(format!("{n} {m} {}", buses.len()), &buses, |bus| join(" ", bus)), [n + m, 2], "No", |ways| {
        let open = |road: usize, from: usize, to: usize| from == to || (ways[road - 1] == 1) == (from < to);
        let runs =
            |&[a, b, c, d]: &[usize; 4]| open(a, b, d) && open(n + d, a, c) || open(n + b, a, c) && open(c, b, d);
        buses.iter().all(runs).then(|| "Yes".into())
    })
}

pub fn sticks(rng: &mut Rng) -> Sample {
    let n = rng.usize(1..=3);
    let sticks: Vec<[i64; 4]> = (0..3 * n).map(|_| [(); 4].map(|()| rng.i64(-5..=5))).collect();
    // Scaling changes no crossing, and takes the coordinates to the greatest that are accepted.
    let scale = [1, 200_000_000_000_000_000][rng.usize(..2)];
    let text = table(n.to_string(), &sticks, |stick| join(" ", stick.map(|coordinate| coordinate * scale)));
    // By Cramer's rule: the lines meet at a fraction strictly between 0 and 1 of each stick.
    let cross = |[ax, ay, bx, by]: [i64; 4], [cx, cy, dx, dy]: [i64; 4]| {
        let whole = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx);
        let parts = [(cx - ax) * (dy - cy) - (cy - ay) * (dx - cx), (cx - ax) * (by - ay) - (cy - ay) * (bx - ax)];
        parts.iter().all(|part| (1..whole.abs()).contains(&(part * whole.signum())))
    };
    Sample::search(text, [n, 4], "-1", |pick| {
        let (gone, left): (Vec<usize>, Vec<usize>) = (0..3 * n).partition(|stick| pick[stick / 3] == stick % 3);
        let clear = left.iter().all(|&a| left.iter().all(|&b| !cross(sticks[a], sticks[b])));
        clear.then(|| format!("{}\n{}", gone.len(), join(" ", gone.iter().map(|stick| stick + 1))).trim_end().into())
    })
}

pub fn towers(rng: &mut Rng) -> Sample {
    let (height, width) = (rng.usize(1..=4), rng.usize(1..=4));
    let mut map = vec![vec!['.'; width]; height];
    for (square, most) in [('#', 3), ('n', 4), ('T', 3), ('T', 1)] {
        several(rng, most, |rng| map[rng.usize(..height)][rng.usize(..width)] = square);
    }
    let all = |wanted: char| -> Vec<(usize, usize)> {
        let squares = (0..height).flat_map(|row| (0..width).map(move |column| (row, column)));
        squares.filter(|&(row, column)| map[row][column] == wanted).collect()
    };
    let (towers, attackers) = (all('T'), all('n'));
    let text = table(format!("{height} {width}"), &map, |row| join("", row));
    Sample::search(text, [towers.len(), 4], "impossible", |pick| {
        const LEFT_DOWN_RIGHT_UP: [(isize, isize); 4] = [(0, -1), (1, 0), (0, 1), (-1, 0)];
        let (mut hit, mut turned) = (HashSet::new(), map.clone());
        for (&tower, &turn) in towers.iter().zip(pick) {
            turned[tower.0][tower.1] = ['1', '2', '3', '4'][turn];
            for (down, right) in [LEFT_DOWN_RIGHT_UP[turn], LEFT_DOWN_RIGHT_UP[(turn + 1) % 4]] {
                let fly = |&(row, column): &(usize, usize)| {
                    let (row, column) = (row.checked_add_signed(down)?, column.checked_add_signed(right)?);
                    (*map.get(row)?.get(column)? != '#').then_some((row, column))
                };
                hit.extend(std::iter::successors(fly(&tower), fly));
            }
        }
        let works = attackers.iter().all(|at| hit.contains(at)) && !towers.iter().any(|at| hit.contains(at));
        works.then(|| join("\n", turned.iter().map(|row| join("", row))))
    })
}
