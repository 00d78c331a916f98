//! Linux, macOS and their kin.

pub mod files;
pub mod keyboard;
pub mod process;
pub mod tty;
