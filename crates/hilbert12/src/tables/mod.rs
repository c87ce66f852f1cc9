//! Tables of results: written so that no work is lost, split over machines, merged and verified.
//!
//! The machinery knows nothing of the mathematics, which is in `kinds`. docs/files.md gives the format.

mod format;
mod input;
mod kinds;
mod merge;
mod run;
mod selection;
pub(crate) mod sheet;
mod store;
mod verify;

pub use format::Encoding;
pub use input::Input;
pub(crate) use kinds::lseries::{SeriesRow, read_series};
pub(crate) use kinds::units::{UnitRow, read_units};
pub use merge::merge;
pub use run::{Summary, Table, WrongRow};
pub use selection::{Primes, Shard};
pub use store::Destination;
pub use verify::{Verification, VerifyOptions, verify};
