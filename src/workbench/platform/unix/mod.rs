//! Linux, macOS and their kin.

pub mod files;
#[cfg(feature = "cli")]
pub mod keyboard;
#[cfg(feature = "cli")]
pub mod process;
#[cfg(feature = "cli")]
pub mod tty;
