//! Windows 10 and later, whose console reads and writes the escape sequences of a Unix terminal when asked to.

pub mod files;
pub mod keyboard;
pub mod process;
pub mod tty;
