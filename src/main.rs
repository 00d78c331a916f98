//! The `twosat` command.

fn main() {}
