//! What the peers share: reading DIMACS or `N M` and pairs the way a contest program would, and printing a model.

use std::io::{self, BufWriter, StdoutLock, Write};

/// Enough for a recursive search through ten million variables.
const STACK_BYTES: usize = 8 << 30;

/// The file named by the first argument.
pub fn text() -> String {
    std::fs::read_to_string(std::env::args().nth(1).expect("a file")).expect("a readable file")
}

/// The number of variables, and the clauses one by one.
pub fn parse(text: &str) -> (usize, impl Iterator<Item = [i32; 2]>) {
    let is_dimacs = text.starts_with('p');
    let words = text.split_ascii_whitespace().skip(if is_dimacs { 2 } else { 0 });
    let mut numbers = words.map(|word| word.parse::<i32>().expect("a number"));
    let vars = numbers.next().expect("a header") as usize;
    numbers.next();
    let clause = move || Some([numbers.next()?, numbers.next()?]).inspect(|_| _ = is_dimacs.then(|| numbers.next()));
    (vars, std::iter::from_fn(clause))
}

/// Gives `work` the file and the output, on a thread with a large stack.
pub fn run(work: impl FnOnce(&str, &mut BufWriter<StdoutLock<'_>>) -> io::Result<()> + Send + 'static) {
    let work = move || work(&text(), &mut BufWriter::new(io::stdout().lock()));
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).expect("a thread");
    thread.join().expect("no panic").expect("writable output");
}

/// Solves the file, and answers as a SAT solver does.
pub fn answer(solve: fn(usize, &mut dyn Iterator<Item = [i32; 2]>) -> Option<Vec<bool>>) {
    run(move |text, out| {
        let (vars, mut clauses) = parse(text);
        let Some(model) = solve(vars, &mut clauses) else { return writeln!(out, "s UNSATISFIABLE") };
        write!(out, "s SATISFIABLE\nv")?;
        (1..).zip(model).try_for_each(|(k, value): (i32, bool)| write!(out, " {}", if value { k } else { -k }))?;
        writeln!(out, " 0")
    });
}
