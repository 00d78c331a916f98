//! The `twosat` program.

#[global_allocator]
static ALLOCATOR: twosat::program::Allocator = twosat::program::Allocator;

fn main() -> std::process::ExitCode {
    twosat::program::main()
}
