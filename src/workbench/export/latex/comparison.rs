//! Sets ordered variables as mathematics: their ranges, and the constraints that compare them.

use super::{escape, math};
use crate::logic::{Domain, Name, NameRef, Ordered, Rank, Relation, Value};

/// Signs that stay as they were typed, be they arithmetic or logic. Each comes before those that it starts with.
const SIGNS: [(&str, &str); 14] = [
    ("<=>", "\\leftrightarrow"),
    ("<->", "\\leftrightarrow"),
    ("->", "\\rightarrow"),
    ("=>", "\\rightarrow"),
    ("<=", "\\leq"),
    (">=", "\\geq"),
    ("==", "="),
    ("=", "="),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "\\cdot"),
    (")", ")"),
];

/// `art \geq wed`.
pub fn with_value(of: &Ordered, relation: Relation, value: &Value) -> String {
    let sign = relation.sign().chars().next().and_then(escape::symbol).unwrap_or(relation.ascii());
    format!("{} {sign} {}", math::name(of.name.as_ref()), self::value(value))
}

/// `a, b \in \{1, \dots, 9\}`, for one or more variables with the same values.
pub fn declaration(alike: &[Ordered]) -> String {
    const COMMA: &str = ",\\allowbreak\n  ";
    let domain = &*alike[0].domain;
    let (count, at) = (domain.end().0, |rank| value(&domain.value(Rank(rank))));
    let values = match domain {
        Domain::Interval { .. } if count > 3 => format!("{}, \\dots, {}", at(0), at(count - 1)),
        _ => math::joined((0..count).map(at), COMMA),
    };
    format!("{} \\in \\{{{values}\\}}", math::joined(alike.iter().map(|of| math::name(of.name.as_ref())), COMMA))
}

/// The text token for token. `None` if one has no plain counterpart, such as a function or `%`.
pub fn typed(text: &str) -> Option<String> {
    let mut rest = Some(text.trim()).filter(|text| text.len() <= escape::MOST_CELLS)?;
    let (mut out, mut after_name) = (Vec::<String>::new(), false);
    while !rest.is_empty() {
        let word = &rest[..math::word_length(rest)];
        let sign = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign));
        let (token, length, is_name) = if let Some((sign, set)) = sign {
            (set.to_string(), sign.len(), false)
        } else if let Some((symbol, length)) = math::operator(rest, word) {
            (escape::symbol(symbol)?.into(), length, false)
        } else if after_name {
            return None;
        } else if rest.starts_with('(') {
            ("(".into(), 1, false)
        } else if word.parse::<u64>().is_ok() {
            (word.into(), word.len(), true)
        } else if let Some(inner) = rest.strip_prefix('"') {
            let (name, _) = inner.split_once('"').filter(|(name, _)| !name.contains('\\'))?;
            (math::name(Name::new(name).as_ref()), name.len() + 2, true)
        } else {
            let length = if word.contains('[') { rest.find(']')?.max(word.len() - 1) + 1 } else { word.len() };
            let name = Some(rest[..length].replace(", ", ",")).filter(|name| math::is_plain(name))?;
            (math::name(Name::new(&name).as_ref()), length, true)
        };
        out.push(token);
        (rest, after_name) = (rest[length..].trim_start(), is_name);
    }
    Some(out.join(" "))
}

fn value(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Name(text) => math::name(NameRef::Text(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_arithmetic_and_logic_and_declines_the_rest() {
        assert_eq!(typed("3<=2*a-b").unwrap(), r"3 \leq 2 \cdot a - b");
        assert_eq!(typed("!r->(a!=2 or b<-1)").unwrap(), r"\lnot r \rightarrow ( a \neq 2 \lor b < - 1 )");
        assert_eq!(typed("at[1, 2] ≥ 3").unwrap(), r"\textit{at[1,2]} \geq 3");
        for text in ["a < abs(2)", "a < 7 % 2", r"a < \input{b}", "a < $", "a[ < 2"] {
            assert_eq!(typed(text), None, "{text}");
        }
    }
}
