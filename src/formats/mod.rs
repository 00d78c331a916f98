//! Files: unpacking, decoding, and the reader and writer of each format. It solves nothing.

mod dimacs;
mod input;
mod lines;
mod numbers;
mod reader;
pub mod saved;
mod shapes;
#[cfg(feature = "cli")]
pub mod table;
#[cfg(test)]
mod tests;
mod text;

#[cfg(feature = "cli")]
pub use self::{
    dimacs::is_header as is_dimacs_header,
    input::decode::{Encoding, decode},
    input::stored::{StoredText, has_plain_lines, is_packed},
    input::unpack::line_too_long,
    reader::{FileReader, is_wcnf},
    saved::outline::{Outline, Source, has_same_clauses, is_same_constraint},
    shapes::cases::{CONVINCING_COUNT, OnContestInput, is_about_counts},
};
pub use dimacs::{Numbering, write_dimacs, write_wcnf};
pub use input::{decode_input, unpack::read_bytes, with_notice};
pub use reader::{Format, read};
