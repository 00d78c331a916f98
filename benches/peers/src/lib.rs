//! What the peers share: reading DIMACS the way a contest program would, and printing a model.

use std::io::{BufWriter, Write};

/// Enough for a recursive search through ten million variables.
const STACK_BYTES: usize = 8 << 30;

/// The file named by the first argument.
pub fn text() -> String {
    std::fs::read_to_string(std::env::args().nth(1).expect("a file")).expect("a readable file")
}

/// The number of variables, and the clauses one by one.
pub fn parse(text: &str) -> (usize, impl Iterator<Item = [i32; 2]>) {
    let mut numbers = text.split_ascii_whitespace().skip(2).map(|word| word.parse::<i32>().expect("a number"));
    let vars = numbers.next().expect("a header") as usize;
    numbers.next();
    (vars, std::iter::from_fn(move || Some([numbers.next()?, numbers.next()?]).inspect(|_| _ = numbers.next())))
}

/// Solves the file on a thread with a large stack, and answers as a SAT solver does.
pub fn answer(solve: fn(usize, &mut dyn Iterator<Item = [i32; 2]>) -> Option<Vec<bool>>) {
    let work = move || {
        let text = text();
        let (vars, mut clauses) = parse(&text);
        let mut out = BufWriter::new(std::io::stdout().lock());
        let Some(model) = solve(vars, &mut clauses) else { return writeln!(out, "s UNSATISFIABLE") };
        write!(out, "s SATISFIABLE\nv")?;
        (1..).zip(model).try_for_each(|(k, value): (i32, bool)| write!(out, " {}", if value { k } else { -k }))?;
        writeln!(out, " 0")
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).expect("a thread");
    thread.join().expect("no panic").expect("writable output");
}
