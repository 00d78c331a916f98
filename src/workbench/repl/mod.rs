//! The line-by-line session: at a prompt, or on a script.

mod ahead;
mod helper;
mod prompt;
mod script;

pub use prompt::run;
pub use script::{ScriptEncoding, run as run_script};
