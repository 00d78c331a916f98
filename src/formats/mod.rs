//! Files: unpacking, decoding, and the reader and writer of each format. It solves nothing.

mod dimacs;
mod input;
mod lines;
mod numbers;
mod reader;
pub mod saved;
mod text;

pub use dimacs::is_header as is_dimacs_header;
pub use dimacs::{Numbering, write_dimacs};
pub use input::{
    decode::{Encoding, decode},
    stored::{StoredText, has_plain_lines, is_packed},
    unpack::line_too_long,
};
pub use input::{decode_input, unpack::read_bytes, with_notice};
pub use reader::{Format, read};
pub use saved::outline::{Outline, is_same_constraint};
