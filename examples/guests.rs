//! Plans a dinner with the library: a model, a contradiction with its reason, and the way out.
//!
//! Run it with `cargo run --example guests`.

use twosat::{Error, Literal, Rule, Solver};

fn main() -> Result<(), Error> {
    let mut solver = Solver::new();
    solver.add("ann -> bob  # he drives her")?;
    solver.require(Rule::at_most_one(["bob", "cy", "dev"]).because("there is one seat left"))?;
    solver.add_clause("cy", !Literal::from("eve"))?;
    solver.require(Rule::force("ann").because("it is her birthday"))?;
    println!("A guest list: {:?}", solver.model());
    println!("Components: {:?}\n", solver.components());

    solver.require(Rule::force("eve").because("she cooks"))?;
    if let Some(conflict) = solver.explain() {
        println!("{conflict}\n");
    }

    if let Some(fix) = solver.fix() {
        for &id in fix.constraints() {
            println!("Dropping {id}");
            solver.remove(id)?;
        }
    }
    println!("A guest list: {:?}", solver.model());
    Ok(())
}
