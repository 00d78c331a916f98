//! Writes any text as ASCII that pdflatex sets in its default fonts.

use unicode_normalization::UnicodeNormalization;

use crate::workbench::picture::clip;

/// TeX holds a line of input, and a paragraph, in memory of a fixed size.
pub const MOST_CELLS: usize = 2000;
/// A longer word may be broken anywhere.
const LONGEST_WORD: usize = 24;

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
/// The capitals from alpha on. Those that look like Latin letters have no command.
const GREEK_CAPITALS: [&str; 25] = [
    "A",
    "B",
    "\\Gamma",
    "\\Delta",
    "E",
    "Z",
    "H",
    "\\Theta",
    "I",
    "K",
    "\\Lambda",
    "M",
    "N",
    "\\Xi",
    "O",
    "\\Pi",
    "P",
    "?",
    "\\Sigma",
    "T",
    "\\Upsilon",
    "\\Phi",
    "X",
    "\\Psi",
    "\\Omega",
];

/// The letters of the AMS Cyrillic font, each at its place. A space stands for any other glyph.
const CYRILLIC: &str = concat!(
    "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя",
    "                                ",
    " АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ",
    " абцдефгхијклмнопчрстувщшыз   ьъ",
);

/// Where [`text`] lets a line break inside a word.
pub const BREAK: &str = "\\allowbreak{}";

/// For text mode. A character that the fonts lack becomes its code point, such as `[U+4E2D]`.
pub fn text(text: &str) -> String {
    let (mut out, mut word) = (String::new(), 0);
    for (place, c) in clip(text, MOST_CELLS, "…").nfc().take(MOST_CELLS).enumerate() {
        word = if c == ' ' { 0 } else { word + 1 };
        if word > LONGEST_WORD || word > 1 && out.ends_with("]}") {
            out.push_str(BREAK);
        }
        if place % 100 == 99 {
            out.push_str("%\n{}");
        }
        // A ligature would turn two hyphens into a dash, and two apostrophes into a quotation mark.
        if matches!(c, '-' | '\'') && out.ends_with(c) {
            out.push_str("{}");
        }
        out.push_str(&character(c));
    }
    out
}

/// The math command for a logical symbol.
pub fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '¬' => "\\lnot",
        '∧' => "\\land",
        '∨' => "\\lor",
        '⊕' => "\\oplus",
        '→' | '⇒' => "\\rightarrow",
        '←' => "\\leftarrow",
        '↔' | '⇔' | '≡' => "\\leftrightarrow",
        '≠' => "\\neq",
        '≤' => "\\leq",
        '≥' => "\\geq",
        '⊤' => "\\top",
        '⊥' => "\\bot",
        '±' => "\\pm",
        '×' => "\\times",
        '·' => "\\cdot",
        _ => return None,
    })
}

fn character(c: char) -> String {
    let in_math = |command: &str| format!("\\ensuremath{{{command}}}");
    let plain = match c {
        '#' | '%' | '&' | '_' | '{' | '}' => return format!("\\{c}"),
        '$' => return in_math("\\$"),
        // The roman font has other glyphs in these places, or only accents.
        '"' | '^' | '~' | '`' => return format!("{{\\upshape\\ttfamily\\char{}}}", c as u32),
        'α'..='ω' if c != 'ο' => return in_math(&format!("\\{}", GREEK[c as usize - 'α' as usize])),
        'Α'..='Ω' => return in_math(GREEK_CAPITALS[c as usize - 'Α' as usize]),
        '₀'..='₉' => return in_math(&format!("{{}}_{}", c as u32 - '₀' as u32)),
        '\\' => "\\textbackslash{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        ' '..='~' => return c.into(),
        '\t' | '\n' | '\u{a0}' => " ",
        'ο' => "o",
        'ї' => "\\\"{\\i}",
        'Ї' => "\\\"{I}",
        'ß' => "\\ss{}",
        'æ' => "\\ae{}",
        'Æ' => "\\AE{}",
        'œ' => "\\oe{}",
        'Œ' => "\\OE{}",
        'ø' => "\\o{}",
        'Ø' => "\\O{}",
        'ł' => "\\l{}",
        'Ł' => "\\L{}",
        'ı' => "\\i{}",
        '…' => "\\dots{}",
        '–' | '−' => "\\textendash{}",
        '—' => "\\textemdash{}",
        '‘' => "\\textquoteleft{}",
        '’' => "\\textquoteright{}",
        '“' => "\\textquotedblleft{}",
        '”' => "\\textquotedblright{}",
        _ => {
            let known = symbol(c).map(in_math).or_else(|| accented(c)).or_else(|| cyrillic(c));
            return known.unwrap_or_else(|| format!("{{\\scriptsize[U+{:04X}]}}", c as u32));
        }
    };
    plain.into()
}

fn cyrillic(c: char) -> Option<String> {
    CYRILLIC.chars().position(|letter| letter == c).map(|place| format!("\\cyr{{{place}}}"))
}

/// `\'{e}` for a Latin letter with one accent.
fn accented(c: char) -> Option<String> {
    let [letter, mark] = std::iter::once(c).nfd().collect::<Vec<char>>()[..] else { return None };
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{323}\u{327}";
    let (_, command) = marks.chars().zip("`'^~=u.\"rHvdc".chars()).find(|&(known, _)| known == mark)?;
    letter.is_ascii_alphabetic().then(|| format!("\\{command}{{{letter}}}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn specials_accents_and_missing_characters() {
        assert_eq!(text("5% a_b & {c} --"), r"5\% a\_b \& \{c\} -{}-");
        assert_eq!(text(r"\input"), r"\textbackslash{}input");
        assert_eq!(text("cafe\u{301} Ωβ"), r"caf\'{e} \ensuremath{\Omega}\ensuremath{\beta}");
        assert_eq!(text("Яд ь"), r"\cyr{23}\cyr{100} \cyr{126}");
        assert_eq!(text("中\u{1b}"), r"{\scriptsize[U+4E2D]}\allowbreak{}{\scriptsize[U+001B]}");
    }
}
