//! Files: unpacking, decoding, and the reader and writer of each format. It solves nothing.

mod decode;
mod dimacs;
mod file;
mod foreign;
mod named_dimacs;
mod notice;
mod number_file;
mod outline;
mod quick;
pub mod revise;
mod rewrite;
pub mod saved;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod unpack;

pub use decode::{Encoding, Stored, decode, has_plain_lines};
pub use dimacs::is_header as is_dimacs_header;
pub use file::{Format, read};
pub use named_dimacs::{Numbering, write_dimacs};
pub use notice::{decode_input, with_notice};
pub use outline::{Outline, is_same_constraint};
pub use unpack::{is_packed, line_too_long, read_bytes};
