//! A formula and its reason as files for other programs: SVG, DOT and LaTeX.

mod dot;
mod latex;
mod style;
mod svg;
#[cfg(test)]
mod tests;

pub use dot::dot;
pub use latex::latex;
pub use svg::svg;
