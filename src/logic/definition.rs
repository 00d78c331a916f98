//! What a `let`, a table or a declaration names: a whole number, a list of values, or ordered variables.

use std::fmt;
use std::sync::Arc;

use super::{ConstraintId, Domain, Name, Origin, Renaming, Words};

/// What a list holds, and a loop binds. It displays bare, without quotes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Number(i64),
    Name(Arc<str>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => f.write_str(name),
        }
    }
}

/// Rows of equally many values. A plain list has one in each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    arity: usize,
    values: Vec<Value>,
}

impl List {
    /// The list whose rows, one after the other, are `values`.
    pub fn new(arity: usize, values: Vec<Value>) -> Self {
        debug_assert!(arity > 0 && values.len().is_multiple_of(arity));
        Self { arity, values }
    }

    pub fn arity(&self) -> usize {
        self.arity
    }

    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.values.len() / self.arity
    }

    /// The rows, one after the other.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    #[cfg(feature = "cli")]
    pub fn rows(&self) -> std::slice::ChunksExact<'_, Value> {
        self.values.chunks_exact(self.arity)
    }
}

/// What a defined name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defined {
    Number(i64),
    List(Arc<List>),
    Variables(Arc<[Declared]>),
}

/// An ordered variable in terms that any formula understands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    pub name: Name,
    pub domain: Arc<Domain>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    Let,
    Table,
    /// A statement that declares ordered variables, perhaps in a loop. Its name is empty.
    Declaration,
}

/// A `let`, a table or a declaration. It is no constraint, and has no number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: Box<str>,
    pub value: Defined,
    pub kind: DefinitionKind,
    pub origin: Origin,
    /// The whole statement as it was written, and its comment. For a table, the name of its file.
    pub words: Words,
    /// The constraint that it stands before: the formula's next number when it was defined.
    pub before: ConstraintId,
    /// What a declaration's variables have been through, by which it is still known in its file.
    pub renamings: Vec<Renaming>,
}

impl Definition {
    /// The variables of a declaration; otherwise none.
    pub fn declared(&self) -> &[Declared] {
        match &self.value {
            Defined::Variables(variables) => variables,
            _ => &[],
        }
    }

    /// Its name, or else its first few variables: `math, art`.
    pub fn title(&self) -> Box<str> {
        const MOST_NAMED: usize = 4;
        let names = |all: &[Declared]| all.iter().map(|it| it.name.as_ref().to_string()).collect::<Vec<_>>().join(", ");
        match self.declared() {
            _ if self.kind != DefinitionKind::Declaration => self.name.clone(),
            [] => "no variables".into(),
            all if all.len() <= MOST_NAMED => names(all).into(),
            all => format!("{} and {} more", names(&all[..MOST_NAMED - 1]), all.len() - (MOST_NAMED - 1)).into(),
        }
    }

    /// Whether both declare some variable, if under another name by now.
    #[cfg(feature = "cli")]
    pub fn overlaps(&self, other: &Self) -> bool {
        let names: foldhash::HashSet<&Name> = self.declared().iter().map(|it| &it.name).collect();
        other.declared().iter().any(|it| names.contains(&it.name)) || self.came_from(other) || other.came_from(self)
    }

    #[cfg(feature = "cli")]
    fn came_from(&self, other: &Self) -> bool {
        let is_first = |it: &Declared| self.renamings.iter().any(|step| step.apply(it.name.as_ref()).is_some());
        other.renamings.is_empty() && other.declared().iter().any(is_first)
    }
}
