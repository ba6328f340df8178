//! The rule for every format. A reader yields named fields, and this decides what each is: by the
//! user's choice, then by its name, then by its content. `docs/formats.md` states it for users.

mod amounts;
mod constraints;
mod decision;
mod dependencies;
mod edge_rows;
mod ends;
mod families;
mod graph;
mod ids;
mod interpret;
mod label_numbers;
mod names;
mod numbers;
mod outline;
mod records;
mod task_rows;
mod tasks;
mod units;
pub mod vocabulary;
mod weights;

pub use super::reading::Role;
pub use ends::kind_of;
pub use graph::{Ends, Graph, attribute_title, role_in_graph};
pub use ids::{Ids, no_such_task};
pub use interpret::{interpret, preview_undecided};
pub use names::{Claim, Kind, Name};
pub use numbers::{Decimals, Numbers, evident_mark, is_blank, looks_numeric, number};
pub use records::{Field, Hint, MOST_FIELDS, Records, SAMPLE, list, shown, unnamed_title};
pub use units::{Unit, is_quantity};
