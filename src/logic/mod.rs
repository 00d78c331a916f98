//! The vocabulary of every other module: literals, clauses, models, and the constraints that users wrote.

pub mod at_most_one;
mod bits;
mod blocks;
mod budget;
mod clause;
mod constraint;
mod definition;
mod draft;
mod fact;
mod formula;
mod instance;
pub mod limits;
mod lit;
pub mod memory;
mod model;
mod name;
mod numbers;
mod ordered;
mod priority;
mod random;
mod renaming;
mod rule;
mod signal;
mod texts;
mod vars;
mod written;

pub use at_most_one::Part;
pub use bits::Bits;
pub use budget::{Budget, Stop, TIME_LIMIT, in_time};
pub use clause::Clause;
pub use constraint::{Constraint, ConstraintId, Line, Origin, Record, SourceId, State, Words, WordsRef};
pub use definition::{Declared, Defined, Definition, DefinitionKind, List, Value};
pub use draft::Draft;
#[cfg(feature = "cli")]
pub use fact::{Fact, Within};
pub use formula::{Counting, Formula, Mark, Tail};
#[cfg(feature = "cli")]
pub use formula::{Entry, NamedLit, Remark};
pub use instance::{Instance, Premise};
pub use lit::{Lit, Var};
pub use model::Model;
pub use name::{Name, NameRef, Number};
pub use ordered::{Bound, Bounds, Domain, Ordered, OrderedId, Rank, Relation};
pub use priority::{Priority, Weight};
pub use random::Random;
pub use renaming::Renaming;
pub use rule::{Piece, Rule, RuleInstance, Template};
pub use signal::{Progress, Signal};
pub use texts::{Lookup, TextKey};
#[cfg(feature = "cli")]
pub use vars::Variable;
pub use vars::Vars;
#[cfg(feature = "cli")]
pub use written::RunPart;
pub use written::{RunDraft, SharedText, WrittenRun};
